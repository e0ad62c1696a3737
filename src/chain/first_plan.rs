//! The valid plan that a search starts from.

use super::pricing::CostEvaluator;
use super::rules::Rules;
use super::{Chain, ItemCosts, Ledger, PerPeriod, Plan, search};
use crate::colony::{Budget, Run};
use crate::negotiation::{Delegates, Mandate, Mechanism, Stance, Terms};

impl Chain {
    /// Whether a planning rule can make a plan invalid. If so, there may be no valid plan at all.
    pub fn has_constraints(&self) -> bool {
        let no_orders = Plan { orders: vec![Vec::new(); self.items.len()] };
        Rules::new(self, &[], &no_orders).has_constraints()
    }

    /// Lot-for-lot, unless that breaks a constraint. The repair can fail, so a reader must check the result.
    pub(super) fn lot_for_lot_or_repaired(&self) -> &Plan {
        let lot_for_lot = &self.network().lot_for_lot;
        if self.has_constraints() && self.check_plan(lot_for_lot).is_err() { self.repaired_plan() } else { lot_for_lot }
    }

    /// The plan with the least stock that keeps the constraints, and so the nearest to lot-for-lot. The cleanest plan
    /// keeps them too, but its few large lots can overload every machine, and vetoes would never undo that.
    fn repaired_plan(&self) -> &Plan {
        self.repaired.get_or_init(|| {
            let cleanest = self.cleanest_plan();
            if self.check_plan(cleanest).is_err() {
                return cleanest.clone();
            }
            let mut ledger = Ledger::default();
            for id in self.item_ids() {
                // Each item's stock counts as a share of all that is made of it.
                let made: f64 = cleanest.orders[id].iter().map(|order| order.quantity).sum();
                let rate = PerPeriod::Flat(if made > 0.0 { 1.0 / made } else { 0.0 });
                ledger
                    .add_item(ItemCosts { backorder: rate.clone(), ..ItemCosts::new(id, PerPeriod::default(), rate) });
            }
            let leanest = self.search_by(&ledger, cleanest);
            if self.check_plan(&leanest).is_ok() { leanest } else { cleanest.clone() }
        })
    }

    /// The plan that comes closest to keeping the constraints, and emits least among those. Both are
    /// public, so the search for it runs on a ledger that holds emission rates in place of costs.
    pub fn cleanest_plan(&self) -> &Plan {
        self.cleanest.get_or_init(|| {
            let mut ledger = Ledger::default();
            for (id, item) in self.item_ids().zip(&self.items) {
                let setup = PerPeriod::Flat(item.emissions.per_order);
                let holding = PerPeriod::Flat(item.emissions.per_stock);
                ledger.add_item(ItemCosts::new(id, setup, holding));
            }
            self.search_by(&ledger, &self.network().lot_for_lot)
        })
    }

    /// Improves on `start` by a ledger of public figures.
    fn search_by(&self, ledger: &Ledger, start: &Plan) -> Plan {
        let terms = Terms::of(Mechanism::Compensation);
        let evaluator = CostEvaluator::new(self, &[ledger], start);
        let delegates = Delegates::new(evaluator, terms, &[0.0], &[0.0], &[Stance::default()]);
        let run = Run::new(0, Budget::Effort(search::repair_effort(self)));
        search::mediate(self, &Mandate::free(terms, start), delegates, &run).unwrap_or_else(|| start.clone())
    }
}
