//! What a company may want of its orders, beyond their cost.

use std::collections::BTreeSet;

use super::{Chain, ItemId, Plan, RedLine};
use crate::negotiation::{PartyId, some_names};

pub const REASONS: &[&str] = &["stocktaking", "holidays", "repairs", "training", "inspection", "relocation"];

/// A company with more items would hardly ever stop them all.
const MOST_ITEMS_STOPPED: usize = 6;
/// A single period without an order comes about by chance.
const PAUSE: i32 = 3;

/// A period in which the company orders nothing, or a few in which it does not order one item.
pub fn against(chain: &Chain, party: PartyId, plan: &Plan) -> Vec<Vec<RedLine>> {
    let own: Vec<ItemId> = chain.items_of(party).collect();
    let (mut concerns, mut busy) = (Vec::new(), BTreeSet::new());
    for &item in &own {
        // An order of the first period has nowhere earlier to go.
        for order in plan.orders[item].iter().filter(|order| order.period > 1) {
            let last = (order.period + PAUSE - 1).min(chain.periods as i32);
            concerns.push((order.period..=last).map(|period| RedLine { item, period }).collect());
            busy.insert(order.period);
        }
    }
    if own.len() <= MOST_ITEMS_STOPPED {
        concerns.extend(busy.into_iter().map(|period| own.iter().map(|&item| RedLine { item, period }).collect()));
    }
    concerns
}

pub fn text(chain: &Chain, red_lines: &[RedLine]) -> String {
    let (Some(first), Some(last)) = (red_lines.first(), red_lines.last()) else { return String::new() };
    let unit = &chain.period_name;
    if first.period != last.period {
        return format!("no {} order in {unit}s {} to {}", chain.items[first.item].name, first.period, last.period);
    }
    if red_lines.len() > 1 && red_lines.len() == chain.items_of(chain.items[first.item].party).count() {
        return format!("no orders at all in {unit} {}", first.period);
    }
    let names = some_names(red_lines.iter().map(|line| chain.items[line.item].name.as_str()));
    format!("no {names} order in {unit} {}", first.period)
}
