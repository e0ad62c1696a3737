//! A constraint: a plan may emit no more than its caps, over the horizon and in each period.

use std::sync::Arc;

use super::rule::{Lot, LotSizing, PlanningRule};
use super::stocks::Stocks;
use crate::chain::change::Change;
use crate::chain::{Caps, Chain, Emissions, Footprint, Item, Ledger, Plan};
use crate::negotiation::Effects;
use crate::tolerance;

/// The search takes half the checker's tolerance, so that rounding cannot carry a plan over it.
const LEEWAY: f64 = 0.5;

/// Keeps a draft's emissions against their caps.
#[derive(Clone)]
pub struct EmissionTracker {
    caps: Caps,
    /// Each item's rates per unit that arrives, and its lead time, since an order emits when it is released.
    items: Arc<[(Emissions, usize)]>,
    /// About what one move changes: the unit of a violation.
    typical: f64,
    /// Under the draft, and under the last change evaluated.
    now: Footprint,
    then: Footprint,
    /// Of the items that may wait and emit in stock, since a backlog takes no emissions back.
    stocks: Stocks,
    /// Scratch: by how much the emissions from stock step up in each period.
    steps: Vec<f64>,
}

impl PlanningRule for EmissionTracker {
    fn new(chain: &Chain, _: &[&Ledger], plan: &Plan) -> Option<Self> {
        if !chain.caps.any() {
            return None;
        }
        let footprint = chain.emissions(plan);
        Some(Self {
            caps: chain.caps,
            items: chain.items.iter().map(|item| (per_good_unit(item), item.lead_time)).collect(),
            typical: typical_emissions(chain),
            then: footprint.clone(),
            now: footprint,
            stocks: Stocks::new(chain, plan, |item| item.may_wait && item.emissions.per_stock > 0.0),
            steps: vec![0.0; chain.periods],
        })
    }

    fn lot_sizing(chain: &Chain, item: &Item) -> LotSizing {
        match chain.caps.per_period {
            None => LotSizing::WholeNeeds,
            Some(_) if item.emissions.per_unit > 0.0 => LotSizing::Limited,
            Some(_) => LotSizing::Split,
        }
    }

    fn is_constraint(&self) -> bool {
        true
    }

    fn evaluate(&mut self, change: &Change, effects: &mut Effects) {
        let emitted = &mut self.then.by_period;
        emitted.copy_from_slice(&self.now.by_period);
        for entry in &change.items {
            let (rates, lead_time) = self.items[entry.item];
            for need in change.needs_of(entry) {
                self.steps[need.period] -= rates.per_stock * need.by;
            }
            for lot in change.lots_of(entry) {
                let more = lot.after - lot.before;
                self.steps[lot.period] += rates.per_stock * more;
                emitted[lot.period - lead_time] += rates.per_order * lot.orders() + rates.per_unit * more;
            }
        }
        if !self.stocks.is_empty() {
            for entry in &change.items {
                let per_stock = self.items[entry.item].0.per_stock;
                self.stocks.visit(change, entry, |stock| emitted[stock.period] += per_stock * stock.more_waiting());
            }
        }
        let mut from_stock = 0.0;
        for (emitted, step) in emitted.iter_mut().zip(&mut self.steps) {
            from_stock += std::mem::take(step);
            *emitted += from_stock;
        }
        let (before, after) = (self.caps.excess(&self.now, LEEWAY), self.caps.excess(&self.then, LEEWAY));
        if (after - before).abs() > tolerance::LONG_SUM * before {
            effects.add_violation((after - before) / self.typical);
        }
    }

    fn commit(&mut self, change: &Change) {
        self.stocks.commit(change);
        std::mem::swap(&mut self.now, &mut self.then);
    }

    fn largest_lot(&self, lot: Lot) -> Option<f64> {
        let cap = self.caps.per_period?;
        let (rates, lead_time) = self.items[lot.item];
        let per_unit = rates.per_unit + if lot.is_built_ahead { rates.per_stock } else { 0.0 };
        if per_unit <= 0.0 {
            return None;
        }
        let new_order = if lot.size > 0.0 { 0.0 } else { rates.per_order };
        let room = cap - self.now.by_period[lot.period - lead_time] - new_order;
        Some(lot.size + room / per_unit)
    }
}

/// An item's rates, with what the lost share of an order emits charged to the units that arrive.
fn per_good_unit(item: &Item) -> Emissions {
    Emissions { per_unit: item.order_yield.per_good_unit(item.emissions.per_unit), ..item.emissions }
}

/// What moving an average order of the lot-for-lot plan changes in the emissions that are capped.
fn typical_emissions(chain: &Chain) -> f64 {
    let lot_for_lot = Plan::lot_for_lot(chain);
    let mut sum = 0.0;
    for (item, orders) in chain.items.iter().zip(&lot_for_lot.orders) {
        let rates = per_good_unit(item);
        let per_unit = rates.per_stock + if chain.caps.per_period.is_some() { rates.per_unit } else { 0.0 };
        for order in orders {
            sum += rates.per_order + item.order_yield.of(order.quantity) * per_unit;
        }
    }
    if sum > 0.0 { sum / lot_for_lot.order_count() as f64 } else { 1.0 }
}
