//! How much more of an item than is needed a cheapest plan can hold.
//!
//! A surplus can pay: components that would be left over may be cheaper to hold once they are built in.
//! Each bound here says when taking a surplus out of a plan costs nothing. So all of them hold at once
//! for the cheapest plan that orders least.

use crate::chain::{Chain, Item, ItemCosts, ItemId, ResourceCosts};
use crate::tolerance;

/// The most lots that are tried for a common multiple. More would give bounds too large for a solver's tolerances.
const MOST_LOTS: u32 = 1_000;

/// The bounds on one item's surplus, in units ordered.
pub struct Surplus {
    /// What it costs to hold the good part of a unit ordered, from each period to the end. Index 0 is period 1.
    holding: Vec<f64>,
    /// The most that holding one unit from each period to the end can cost, outside storage included.
    /// It is infinite if the stock counts against an emission cap.
    dearest_holding: Vec<f64>,
    /// Whether a unit is ever cheaper to hold than its components.
    can_pay: bool,
    /// The most that the stock of this item and all below it can cost more once a surplus above them is taken out.
    leftover_cost: f64,
    /// The most that a surplus can save.
    saving: f64,
    /// What is in stock whatever the plan, or is set free by a falling safety stock.
    given: f64,
    /// The smallest step by which an order can shrink together with all orders below it; 0 if any will do.
    common_step: f64,
    /// Whether `common_step` is one, or only stands in for one that is too large.
    has_common_step: bool,
    /// The most that cannot be taken out together with all that went into it: because some of that was
    /// given, or because a lot rule is in the way.
    tied: f64,
}

impl Surplus {
    /// Each item's. `known_cost` is that of any valid plan.
    pub fn of_all(chain: &Chain, items: &[&ItemCosts], resources: &[&ResourceCosts], known_cost: f64) -> Vec<Self> {
        // Components first, so that each item can look at theirs.
        let mut done: Vec<Self> = Vec::with_capacity(chain.items.len());
        for id in chain.item_ids().rev() {
            let item = &chain.items[id];
            let below = |&(component, quantity): &(ItemId, f64)| (&done[chain.items.len() - 1 - component.0], quantity);
            let components: Vec<(&Self, f64)> = item.components.iter().map(below).collect();
            let storage_cost = item.storage.map_or(0.0, |store| store.unit_space * resources[store.resource].overtime);
            let surplus = Self::new(chain, id, items[id], storage_cost, &components, known_cost);
            done.push(surplus);
        }
        done.reverse();
        done
    }

    fn new(
        chain: &Chain,
        id: ItemId,
        costs: &ItemCosts,
        storage_cost: f64,
        components: &[(&Self, f64)],
        known_cost: f64,
    ) -> Self {
        let item = &chain.items[id];
        let is_capped = chain.caps.any() && item.emissions.per_stock > 0.0;
        let extra_cost = if is_capped { f64::INFINITY } else { storage_cost };
        let holding = to_the_end(chain, |period| item.order_yield.of(costs.holding.at(period)));
        let dearest_holding = to_the_end(chain, |period| costs.holding.at(period) + extra_cost);

        let can_pay = (1..=chain.periods).any(|arrival| {
            let release = arrival.saturating_sub(item.lead_time).max(1);
            let freed = components.iter().map(|(part, quantity)| quantity * part.dearest_holding[release - 1]);
            freed.sum::<f64>() > holding[arrival - 1] * (1.0 + tolerance::LONG_SUM)
        });

        // When its needs fall and its orders follow, an item's stock rises by less than a lot and what is given.
        let given = given(chain, id);
        let leftover = given + item.order_yield.of(smallest_lot(item));
        let own_leftover_cost = if leftover > 0.0 { leftover * dearest_holding[0] } else { 0.0 };
        let leftover_cost_below: f64 = components.iter().map(|(part, _)| part.leftover_cost).sum();

        let mut step = (item.lot_rules.multiple.unwrap_or(0.0), true);
        let mut tied_below = 0.0;
        for (&(component, _), &(part, quantity)) in item.components.iter().zip(components) {
            let share = chain.items[component].order_yield;
            let (multiple, is_common) = common_multiple(step.0, share.of(part.common_step) / quantity);
            step = (multiple, step.1 && is_common && part.has_common_step);
            tied_below += (part.given + share.of(part.tied)) / quantity;
        }
        let (common_step, has_common_step) = step;
        // Each order keeps its minimum lot. It can lose a step to rounding, one where it serves two needs,
        // and one to each component.
        let tied_per_order = item.lot_rules.min_lot + common_step * (2 + components.len()) as f64;
        let most_orders = chain.periods + chain.first_arrival(id) - 1;
        Self {
            holding,
            dearest_holding,
            can_pay,
            leftover_cost: own_leftover_cost + leftover_cost_below,
            saving: leftover_cost_below.min(known_cost),
            given,
            common_step,
            has_common_step,
            tied: tied_below + tied_per_order * most_orders as f64,
        }
    }

    /// The most surplus, beyond what its lot rules round up, that has arrived by a period.
    pub fn most_by(&self, period: i32) -> f64 {
        match self.by_cost(period) {
            Some(most) if self.has_common_step => most.min(self.tied),
            Some(most) => most,
            None => self.tied,
        }
    }

    /// Whether [`Self::most_by`] is certain for every period.
    pub fn is_proven(&self) -> bool {
        self.has_common_step || self.by_cost(self.holding.len() as i32).is_some()
    }

    /// A surplus costs no more to hold than it saves. `None` if it is free to hold.
    fn by_cost(&self, period: i32) -> Option<f64> {
        if !self.can_pay || self.saving == 0.0 {
            return Some(0.0);
        }
        let holding = self.holding[period.max(1) as usize - 1];
        (holding > 0.0).then(|| self.saving / holding)
    }
}

/// The smallest order that an item's lot rules allow; 0 without any.
pub fn smallest_lot(item: &Item) -> f64 {
    item.lot_rules.round_up(0.0)
}

/// The sums of a figure from each period to the last.
fn to_the_end(chain: &Chain, figure: impl Fn(i32) -> f64) -> Vec<f64> {
    let mut sums: Vec<f64> = (1..=chain.periods as i32).map(figure).collect();
    for index in (1..sums.len()).rev() {
        sums[index - 1] += sums[index];
    }
    sums
}

fn given(chain: &Chain, id: ItemId) -> f64 {
    let item = &chain.items[id];
    let fall = |period: i32| (chain.safety_stock(id, period - 1) - chain.safety_stock(id, period)).max(0.0);
    item.opening_stock + item.receipts.iter().sum::<f64>() + (1..=chain.periods as i32).map(fall).sum::<f64>()
}

/// The least common multiple of two steps and `true`, or else the larger step and `false`. A step of 0 fits any.
fn common_multiple(one: f64, other: f64) -> (f64, bool) {
    let (small, large) = (one.min(other), one.max(other));
    if small == 0.0 {
        return (large, true);
    }
    let fits = |multiple: &f64| {
        let steps = multiple / small;
        (steps - steps.round()).abs() <= tolerance::LONG_SUM * steps
    };
    match (1..=MOST_LOTS).map(|lots| f64::from(lots) * large).find(fits) {
        Some(multiple) => (multiple, true),
        None => (large, false),
    }
}
