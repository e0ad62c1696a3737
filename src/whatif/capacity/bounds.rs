//! What no valid plan can get below. It follows from public figures, and the one capacity that it is held against.
//!
//! Lot-for-lot is no such bound: with needs of 5 and 6 and a minimum lot of 10 it makes 20, where 11 would do.
//! So lot rules round only running totals here. Index 0 is period 1.

use super::profile::{Profile, Subject};
use crate::chain::{Chain, Item, ItemId, Plan, ResourceId};
use crate::tolerance::{ABSOLUTE, PRINTED, RELATIVE};

/// Why every plan has some excess.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Proof {
    /// The work that is due up to the period `until` exceeds the capacity up to then.
    Work { until: usize, least: f64, capacity: f64 },
    /// The stock that must be there at the period's end exceeds the room.
    Stock { least: f64, capacity: f64 },
    /// More is due by the period's end than stock and lead times can supply.
    LeadTimes { due: f64, most: f64 },
}

impl Proof {
    /// The least excess of any plan: summed up to `until` for work, and else in the one period.
    pub fn least_excess(self) -> f64 {
        match self {
            Self::Work { least, capacity, .. } | Self::Stock { least, capacity } => least - capacity,
            Self::LeadTimes { due, most } => due - most,
        }
    }

    fn holds(&self) -> bool {
        let (Self::Work { least: size, .. } | Self::Stock { least: size, .. } | Self::LeadTimes { due: size, .. }) =
            *self;
        self.least_excess() > PRINTED * size.max(1.0)
    }
}

/// For each item, running totals up to each period's end.
pub struct Bounds {
    /// The least that must have arrived, as a quantity ordered.
    least_arrived: Vec<Vec<f64>>,
    /// The most that can have arrived, in good units. It is infinite once the lead times allow any quantity.
    most_arrived: Vec<Vec<f64>>,
    /// Opening stock and receipts, less outside demand and what is owed.
    balance: Vec<Vec<f64>>,
    /// The most that may be ordered before period 1, which loads nothing.
    past_due: Vec<f64>,
}

/// Twice the checker's margin on an item's stock, so that no plan which it passes lies below a bound.
fn slack(size: f64) -> f64 {
    2.0 * (ABSOLUTE + RELATIVE * size)
}

/// The least that orders can add up to if they must reach `quantity`.
fn least_total(item: &Item, quantity: f64) -> f64 {
    if quantity > 0.0 { item.lot_rules.round_up(quantity) } else { 0.0 }
}

fn balance(item: &Item, periods: usize) -> Vec<f64> {
    let mut level = item.opening_stock - item.owed;
    let after = |period: usize| {
        level += item.receipts.get(period).unwrap_or(&0.0) - item.demand.get(period).unwrap_or(&0.0);
        level
    };
    (0..periods).map(after).collect()
}

impl Bounds {
    pub fn of(chain: &Chain) -> Self {
        let lot_for_lot = Plan::lot_for_lot(chain);
        let ordered_by = |id: ItemId, period: i32| -> f64 {
            lot_for_lot.orders[id].iter().filter(|order| order.period <= period).map(|order| order.quantity).sum()
        };
        let mut bounds = Self {
            least_arrived: Vec::new(),
            most_arrived: vec![Vec::new(); chain.items.len()],
            balance: chain.items.iter().map(|item| balance(item, chain.periods)).collect(),
            past_due: chain.item_ids().map(|id| ordered_by(id, 0)).collect(),
        };
        for id in chain.item_ids() {
            let least = bounds.least_arrivals(chain, id);
            bounds.least_arrived.push(least);
        }
        for id in chain.item_ids().rev() {
            let item = &chain.items[id];
            let most_ordered = |arrival: usize| match arrival.checked_sub(item.lead_time) {
                Some(release) => bounds.most_from_components(item, release),
                None => ordered_by(id, arrival as i32 + 1 - item.lead_time as i32),
            };
            let most = (0..chain.periods).map(|arrival| item.order_yield.of(most_ordered(arrival))).collect();
            bounds.most_arrived[id] = most;
        }
        bounds
    }

    /// Needs the bounds of the item's users.
    fn least_arrivals(&self, chain: &Chain, id: ItemId) -> Vec<f64> {
        let item = &chain.items[id];
        let used = |period: usize| -> f64 {
            chain.users[id].iter().map(|&(user, per_unit)| per_unit * self.least_released(chain, user, period)).sum()
        };
        let slack =
            slack(used(chain.periods - 1) + item.demand.iter().sum::<f64>() + item.owed + item.peak_safety_stock());
        let mut least = 0.0_f64;
        let by_end_of = |period: usize| {
            let safety_stock = chain.safety_stock(id, period as i32 + 1);
            let may_wait = item.may_wait && safety_stock == 0.0 && period + 1 < chain.periods;
            if !may_wait {
                let short = used(period) + safety_stock - self.balance[id][period] - slack;
                least = least.max(least_total(item, item.order_yield.order_for(short)));
            }
            least
        };
        (0..chain.periods).map(by_end_of).collect()
    }

    /// Past-due orders included.
    fn least_released(&self, chain: &Chain, id: ItemId, period: usize) -> f64 {
        self.least_arrived[id][(period + chain.items[id].lead_time).min(chain.periods - 1)]
    }

    /// The most of an item that its components allow to be released up to a period, if nothing else used them.
    fn most_from_components(&self, item: &Item, period: usize) -> f64 {
        let allowed = |&(component, per_unit): &(ItemId, f64)| {
            let there = (self.balance[component][period] + self.most_arrived[component][period]).max(0.0);
            if per_unit > 0.0 { there / per_unit } else { f64::INFINITY }
        };
        item.components.iter().map(allowed).fold(f64::INFINITY, f64::min)
    }

    /// The least time on a resource up to a period's end, with one setup for each item that must run.
    fn least_work(&self, chain: &Chain, id: ItemId, resource: ResourceId, period: usize) -> f64 {
        let item = &chain.items[id];
        let Some(routing) = item.routing.filter(|routing| routing.resource == resource) else { return 0.0 };
        let released = self.least_released(chain, id, period);
        let noise = if self.past_due[id] > 0.0 { item.order_yield.order_for(slack(released)) } else { 0.0 };
        routing.load(least_total(item, released - self.past_due[id] - noise))
    }

    /// The least room that an item takes in a store. A component can always be used up, down to its safety stock.
    fn least_room(&self, chain: &Chain, id: ItemId, resource: ResourceId, period: usize) -> f64 {
        let item = &chain.items[id];
        let Some(storage) = item.storage.filter(|storage| storage.resource == resource) else { return 0.0 };
        let mut least = chain.safety_stock(id, period as i32 + 1);
        if chain.users[id].is_empty() {
            least = least.max(self.balance[id][period] + item.order_yield.of(self.least_arrived[id][period]));
        }
        least * storage.unit_space
    }

    /// The strongest proof that reaches a period, if there is any.
    pub fn proof(&self, chain: &Chain, profile: &Profile, period: usize) -> Option<Proof> {
        let resource = match profile.subject {
            Subject::Machine(resource) | Subject::Store(resource) => resource,
            Subject::Waiting(id) => {
                let item = &chain.items[id];
                let due = item.owed + item.demand.iter().take(period + 1).sum::<f64>();
                let most = due + self.balance[id][period] + self.most_arrived[id][period];
                return Some(Proof::LeadTimes { due, most }).filter(Proof::holds);
            }
        };
        let items = || profile.items.iter().map(|load| load.item);
        let least = items().map(|id| self.least_room(chain, id, resource, period)).sum();
        let mut strongest = Some(Proof::Stock { least, capacity: profile.limit(period) }).filter(Proof::holds);
        let mut capacity: f64 = (0..period).map(|earlier| profile.limit(earlier)).sum();
        for until in period..chain.periods {
            capacity += profile.limit(until);
            let least = items().map(|id| self.least_work(chain, id, resource, until)).sum();
            let proof = Proof::Work { until, least, capacity };
            if proof.holds()
                && strongest.is_none_or(|other| proof.least_excess() > other.least_excess() + PRINTED * least)
            {
                strongest = Some(proof);
            }
        }
        strongest
    }
}
