//! The part of a plan that one seat can change by itself, as a scenario of its own.
//!
//! Its customers' orders stay as they are, and so become demand. Its suppliers follow at no cost, within their lead
//! times. Past-due orders stay too. Items keep their ids.

use std::sync::Arc;

use crate::chain::{Caps, Chain, Item, ItemCosts, ItemId, Ledger, Order, PerPeriod, Plan, ResourceCosts, ResourceId};
use crate::negotiation::{Case, Kind, PartyId, Role};

pub struct OwnPart {
    pub case: Case<Chain>,
    /// The orders that may change.
    pub start: Plan,
    fixed: Plan,
    is_frozen: Vec<bool>,
}

impl OwnPart {
    /// Reads no ledger of `whole` but the seat's.
    pub fn of(whole: &Case<Chain>, seat: PartyId, plan: &Plan) -> Self {
        let chain = &*whole.model;
        let is_own: Vec<bool> = chain.items.iter().map(|item| item.party == seat).collect();
        let (mut goes_into_own, mut is_made_of_own) = (is_own.clone(), is_own.clone());
        for id in chain.item_ids() {
            goes_into_own[id] |= chain.users[id].iter().any(|&(user, _)| goes_into_own[user]);
        }
        for id in chain.item_ids().rev() {
            is_made_of_own[id] |= chain.items[id].components.iter().any(|&(part, _)| is_made_of_own[part]);
        }
        let is_frozen: Vec<bool> =
            chain.item_ids().map(|id| !is_own[id] && (is_made_of_own[id] || !goes_into_own[id])).collect();
        let split = |id: ItemId| plan.orders[id].iter().partition(|order| is_frozen[id] || order.period < 1);
        let (fixed, open): (Vec<Vec<Order>>, Vec<Vec<Order>>) = chain.item_ids().map(split).unzip();
        let fixed = Plan { orders: fixed };

        let mut ledger = Ledger::clone(&whole.ledgers[seat]);
        // An order that costs more than the whole plan is never placed.
        let deterrent = 1.0 + chain.statement(&ledger, plan).iter().map(|line| line.1).sum::<f64>();
        let mut items = Vec::new();
        for id in chain.item_ids() {
            let mut item = if goes_into_own[id] { with_fixed_orders(chain, &fixed, id) } else { Item::default() };
            if is_frozen[id] {
                item.components.clear();
            }
            if !is_own[id] {
                (item.routing, item.storage) = (None, None);
                let setup = PerPeriod::Flat(if is_frozen[id] { deterrent } else { 0.0 });
                ledger.add_item(ItemCosts::new(id, setup, PerPeriod::default()));
            }
            items.push(Item { party: PartyId(0), ..item });
        }
        let mut resources = chain.resources.clone();
        for (resource, model) in ResourceId::all(resources.len()).zip(&mut resources) {
            if ledger.resources().iter().all(|costs| costs.resource != resource) {
                ledger.add_resource(ResourceCosts { resource, ..ResourceCosts::default() });
            }
            model.party = PartyId(0);
        }
        let case = Case {
            about: whole.about.clone(),
            model: Arc::new(Chain::new(chain.periods, chain.period_name.clone(), items, resources, Caps::default())),
            parties: vec![whole.parties[seat].clone()],
            roles: vec![Role::default()],
            ledgers: vec![Arc::new(ledger)],
        };
        Self { case, start: Plan { orders: open }, fixed, is_frozen }
    }

    /// A plan for the whole chain, which has yet to pass its checker.
    pub fn merged(mut self, part: Plan) -> Plan {
        for ((orders, new), is_frozen) in self.fixed.orders.iter_mut().zip(part.orders).zip(self.is_frozen) {
            if !is_frozen {
                orders.extend(new);
            }
        }
        self.fixed
    }
}

/// The item with what fixed orders bring as receipts, and what they use up as demand.
fn with_fixed_orders(chain: &Chain, fixed: &Plan, id: ItemId) -> Item {
    let mut item = chain.items[id].clone();
    item.receipts.resize(chain.periods, 0.0);
    for order in &fixed.orders[id] {
        let arriving = item.order_yield.of(order.quantity);
        match usize::try_from(order.period - 1 + item.lead_time as i32) {
            Ok(period) => item.receipts[period] += arriving,
            Err(_) => item.opening_stock += arriving,
        }
    }
    for &(user, per_unit) in &chain.users[id] {
        for order in &fixed.orders[user] {
            if let Ok(period) = usize::try_from(order.period - 1) {
                item.demand.resize(chain.periods, 0.0);
                item.demand[period] += order.quantity * per_unit;
            } else {
                item.opening_stock -= order.quantity * per_unit;
            }
        }
    }
    // With fewer lead times below it, a safety stock would bind sooner.
    for (period, level) in (1..).zip(&mut item.safety_stock) {
        *level = chain.safety_stock(id, period);
    }
    item.opening_stock = item.opening_stock.max(0.0);
    item
}
