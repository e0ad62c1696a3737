//! The largest orders that a cheapest plan needs: the echelon needs still to come, and a [`Surplus`].

use std::ops::RangeInclusive;

use super::surplus::{Surplus, smallest_lot};
use crate::chain::{Chain, ItemId, Plan};
use crate::tolerance;

/// The periods in which an item can be ordered. Those before 1 start with lot-for-lot's first order.
pub fn release_periods(chain: &Chain, lot_for_lot: &Plan, id: ItemId) -> RangeInclusive<i32> {
    let first = lot_for_lot.orders[id].first().map_or(1, |order| order.period.min(1));
    first..=chain.periods as i32 - chain.items[id].lead_time as i32
}

/// One item's limits, for each of its release periods.
pub struct OrderLimits {
    first_release: i32,
    /// On the order of that period.
    single: Vec<f64>,
    /// On all orders from that period on.
    remaining: Vec<f64>,
}

impl OrderLimits {
    /// Each item's.
    pub fn of_all(chain: &Chain, lot_for_lot: &Plan, surpluses: &[Surplus]) -> Vec<Self> {
        let mut done: Vec<Self> = Vec::with_capacity(chain.items.len());
        for id in chain.item_ids() {
            let limits = Self::new(chain, id, release_periods(chain, lot_for_lot, id), &surpluses[id], &done);
            done.push(limits);
        }
        done
    }

    /// `above` holds the limits of every item that uses this one.
    fn new(chain: &Chain, id: ItemId, releases: RangeInclusive<i32>, surplus: &Surplus, above: &[Self]) -> Self {
        let (item, last) = (&chain.items[id], chain.periods as i32);
        let needs_from = |period: i32| {
            let demand: f64 = item.demand.iter().skip(period.max(1) as usize - 1).sum();
            let used = chain.users[id].iter().map(|&(user, quantity)| quantity * above[user].remaining_from(period));
            demand + used.sum::<f64>() + if period <= 1 { item.owed } else { 0.0 }
        };
        let uncovered = needs_from(i32::MIN) - item.opening_stock;
        let mut limits = Self { first_release: *releases.start(), single: Vec::new(), remaining: Vec::new() };
        for release in releases {
            let arrival = release + item.lead_time as i32;
            let stock_before = chain.safety_stock(id, arrival - 1);
            let can_be_behind = item.may_wait && stock_before == 0.0;
            let needs = if can_be_behind { uncovered } else { uncovered.min(needs_from(arrival) - stock_before) };
            let safety_stock = (arrival.max(1)..=last).map(|period| chain.safety_stock(id, period)).fold(0.0, f64::max);
            let wanted = item.order_yield.order_for(needs + safety_stock);

            let is_needed = wanted > tolerance::NOTHING;
            let one_lot = if is_needed { item.lot_rules.round_up(wanted) } else { 0.0 };
            // The last of several lots can be a minimum lot for next to no need.
            let last_lot = if is_needed && item.lot_rules.min_lot > 0.0 { smallest_lot(item) } else { 0.0 };
            let single = item.lot_rules.round_down(one_lot + surplus.most_by(arrival));
            limits.single.push(if single < smallest_lot(item) * (1.0 - tolerance::RELATIVE) { 0.0 } else { single });
            limits.remaining.push(item.lot_rules.round_down(one_lot + last_lot + surplus.most_by(last)));
        }
        limits
    }

    /// Each period in which a cheapest plan can need an order, and the largest such order.
    pub fn by_period(&self) -> impl Iterator<Item = (i32, f64)> + '_ {
        (self.first_release..).zip(self.single.iter().copied()).filter(|&(_, most)| most > 0.0)
    }

    fn remaining_from(&self, period: i32) -> f64 {
        let index = period.max(self.first_release) - self.first_release;
        self.remaining.get(index as usize).copied().unwrap_or(0.0)
    }
}
