//! Chains in what-if planning.

use std::collections::HashMap;
use std::sync::Arc;

use super::capacity::VisiblePlan;
use super::{Moved, Vary};
use crate::chain::{Chain, ItemId, Order, Plan};
use crate::negotiation::{Case, quantity};

/// For each item of `to`, the item of the same id in `from`.
fn counterparts(from: &Chain, to: &Chain) -> Vec<Option<ItemId>> {
    let known: HashMap<&str, ItemId> = from.item_ids().map(|item| (from.items[item].id.as_str(), item)).collect();
    to.items.iter().map(|item| known.get(item.id.as_str()).copied()).collect()
}

impl Vary for Chain {
    const MOVED_LEGEND: &'static str = "orders, as period: quantity";

    /// The same periods of arrival, with the lots that the other chain's needs call for.
    fn carry(&self, plan: &Plan, to: &Self) -> Option<Plan> {
        let shifted = |(item, old): (&crate::chain::Item, Option<ItemId>)| {
            let Some(old) = old else { return Vec::new() };
            let shift = self.items[old].lead_time as i32 - item.lead_time as i32;
            let orders = plan.orders[old].iter().map(|order| Order { period: order.period + shift, ..*order });
            orders.filter(|order| order.period + item.lead_time as i32 <= to.periods as i32).collect()
        };
        to.refit(&Plan { orders: to.items.iter().zip(counterparts(self, to)).map(shifted).collect() })
    }

    fn moved(&self, plan: &Plan, variant: &Self, other: &Plan) -> Vec<Moved> {
        let mut moved = Vec::new();
        for ((item, new), old) in variant.items.iter().zip(&other.orders).zip(counterparts(self, variant)) {
            let old = old.map_or(&[][..], |old| &plan.orders[old]);
            // Only the orders that differ are listed.
            let list = |orders: &[Order], others: &[Order]| {
                let differing = orders.iter().filter(|order| !others.iter().any(|&other| order.is_like(other)));
                differing
                    .map(|order| format!("{}: {}", order.period, quantity(order.quantity)))
                    .collect::<Vec<String>>()
                    .join(" | ")
            };
            if !Order::are_alike(old, new) {
                moved.push(Moved {
                    id: item.id.clone(),
                    name: item.name.clone(),
                    before: list(old, new),
                    after: list(new, old),
                });
            }
        }
        moved
    }

    fn has_capacity(case: &Case<Self>) -> bool {
        VisiblePlan::has_subject(case)
    }

    fn capacity(case: &Case<Self>, plan: &Arc<Plan>) -> Option<VisiblePlan> {
        VisiblePlan::with_open_books(case, plan)
    }

    fn facts(&self, plan: &Plan) -> Vec<(&'static str, &'static str, f64)> {
        let late = plan.orders.iter().flatten().filter(|order| order.period < 1).count();
        let delivered_late = self.lateness(plan).iter().fold(0.0, |sum, late| sum + late.quantity);
        vec![
            ("order_count", "Orders", plan.order_count() as f64),
            ("past_due_count", "Orders past due", late as f64),
            ("late_quantity", "Units delivered late", (delivered_late * 1e6).round() / 1e6),
            ("emissions", "Emissions", (self.emissions(plan).total() * 1e6).round() / 1e6),
        ]
    }
}
