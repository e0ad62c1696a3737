//! What a plan emits, and the caps on that.

use super::{Chain, ItemCosts, Ledger, PerPeriod, Plan};
use crate::colony::{Budget, Run};
use crate::negotiation::{Delegates, Kind, Mandate, Mechanism, Stance, Terms};

/// The most that a plan may emit.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Caps {
    pub total: Option<f64>,
    pub per_period: Option<f64>,
}

impl Caps {
    pub fn any(self) -> bool {
        self != Self::default()
    }

    /// All emissions above the caps, beyond `leeway` times the allowance for rounding.
    pub fn excess(self, footprint: &Footprint, leeway: f64) -> f64 {
        let over = |emitted: f64, cap: f64| (emitted - cap - leeway * 1e-9 * (1.0 + cap)).max(0.0);
        let by_period = |cap: f64| footprint.by_period.iter().map(|&emitted| over(emitted, cap)).sum();
        self.total.map_or(0.0, |cap| over(footprint.total(), cap)) + self.per_period.map_or(0.0, by_period)
    }
}

/// Emissions by when they arise.
#[derive(Debug, Clone, PartialEq)]
pub struct Footprint {
    /// From orders that should have been released before period 1.
    pub past_due: f64,
    pub by_period: Vec<f64>,
}

impl Footprint {
    pub fn total(&self) -> f64 {
        self.past_due + self.by_period.iter().sum::<f64>()
    }
}

impl Chain {
    /// About what one move changes in emissions; 1 without caps.
    pub(super) fn typical_emissions(&self) -> f64 {
        if !self.caps.any() {
            return 1.0;
        }
        let orders = self.network().lot_for_lot.orders.iter().zip(&self.items);
        let each = orders.flat_map(|(orders, item)| {
            orders.iter().map(|order| (item.order_yield.of(order.quantity), item.emissions_per_good_unit()))
        });
        let (sum, count) = each.fold((0.0, 0.0), |(sum, count), (quantity, rates)| {
            let per_unit = rates.per_stock + if self.caps.per_period.is_some() { rates.per_unit } else { 0.0 };
            (sum + rates.per_order + quantity * per_unit, count + 1.0)
        });
        if sum > 0.0 { sum / count } else { 1.0 }
    }

    /// The plan that comes closest to the caps, and emits least among those. Emission rates are
    /// public, so the search for it runs on a ledger that holds them in place of costs.
    pub fn cleanest_plan(&self) -> &Plan {
        self.cleanest.get_or_init(|| {
            let mut ledger = Ledger::default();
            for (id, item) in self.item_ids().zip(&self.items) {
                let (setup, holding) =
                    (PerPeriod::Flat(item.emissions.per_order), PerPeriod::Flat(item.emissions.per_stock));
                ledger.add_item(ItemCosts::new(id, setup, holding));
            }
            let (start, terms) = (&self.network().lot_for_lot, Terms::of(Mechanism::Compensation));
            let delegates = Delegates::new(
                self.evaluator(&[&ledger], start),
                terms.mechanism,
                &[0.0],
                &[0.0],
                &[Stance::default()],
            );
            let run = Run::new(0, Budget::Effort(self.default_effort(terms) / 4));
            self.mediate(&Mandate::free(terms, start), delegates, &run).unwrap_or_else(|| start.clone())
        })
    }

    /// An order emits when it is released, and stock at the end of each period.
    pub fn emissions(&self, plan: &Plan) -> Footprint {
        let mut footprint = Footprint { past_due: 0.0, by_period: vec![0.0; self.periods] };
        for id in self.item_ids() {
            let rates = self.items[id].emissions;
            for order in &plan.orders[id] {
                let emitted = rates.per_order + rates.per_unit * order.quantity;
                match usize::try_from(order.period - 1) {
                    Ok(index) => footprint.by_period[index] += emitted,
                    Err(_) => footprint.past_due += emitted,
                }
            }
            if rates.per_stock > 0.0 {
                for (emitted, stock) in footprint.by_period.iter_mut().zip(self.flow(plan, id).stock) {
                    *emitted += rates.per_stock * stock;
                }
            }
        }
        footprint
    }
}
