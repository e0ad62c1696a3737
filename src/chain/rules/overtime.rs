//! A cost: each unit of time above a resource's capacity in a period is paid for as overtime.

use std::sync::Arc;

use super::rule::{Lot, LotSizing, PlanningRule};
use crate::chain::change::Change;
use crate::chain::{Chain, Item, Ledger, Plan, Routing};
use crate::negotiation::{Effects, PartyId};

/// How one item's lots load its resource.
struct Operation {
    /// Per unit that arrives.
    routing: Routing,
    /// An order loads its resource when it is released, this long before it arrives.
    lead_time: usize,
    owner: PartyId,
    overtime_cost: f64,
}

#[derive(Clone)]
pub struct Overtime {
    periods: usize,
    /// By item.
    operations: Arc<[Option<Operation>]>,
    /// Load less capacity under the draft, by resource and period.
    excess: Vec<f64>,
    /// The cells of `excess` that the last change altered, with their old values.
    altered: Vec<(usize, f64)>,
}

impl Operation {
    /// The place in [`Overtime::excess`] of a lot that arrives in `period`.
    fn cell(&self, period: usize, periods: usize) -> usize {
        self.routing.resource.0 * periods + period - self.lead_time
    }
}

impl Overtime {
    /// Applies a change to the loads, and reports each rise or fall in cost.
    fn apply(&mut self, change: &Change, mut report: impl FnMut(PartyId, f64)) {
        self.altered.clear();
        for entry in &change.items {
            let Some(operation) = &self.operations[entry.item] else { continue };
            for lot in change.lots_of(entry) {
                let cell = operation.cell(lot.period, self.periods);
                let before = self.excess[cell];
                let after = before + operation.routing.load(lot.after) - operation.routing.load(lot.before);
                self.altered.push((cell, before));
                self.excess[cell] = after;
                report(operation.owner, operation.overtime_cost * (after.max(0.0) - before.max(0.0)));
            }
        }
    }
}

impl PlanningRule for Overtime {
    fn new(chain: &Chain, ledgers: &[&Ledger], plan: &Plan) -> Option<Self> {
        if ledgers.iter().all(|ledger| ledger.resources().is_empty()) {
            return None;
        }
        let periods = chain.periods;
        let mut excess = vec![0.0; chain.resources.len() * periods];
        let mut overtime_costs = vec![0.0; chain.resources.len()];
        for costs in ledgers.iter().flat_map(|ledger| ledger.resources()) {
            overtime_costs[costs.resource] = costs.overtime;
            for (period, cell) in (1..).zip(&mut excess[costs.resource.0 * periods..][..periods]) {
                *cell = -costs.capacity.at(period);
            }
        }
        for (item, orders) in chain.items.iter().zip(&plan.orders) {
            let Some(routing) = item.routing else { continue };
            for order in orders.iter().filter(|order| order.period >= 1) {
                excess[routing.resource.0 * periods + order.period as usize - 1] += routing.load(order.quantity);
            }
        }
        let operation = |item: &Item| {
            let routing = item.routing?;
            Some(Operation {
                routing: Routing { unit_time: item.order_yield.per_good_unit(routing.unit_time), ..routing },
                lead_time: item.lead_time,
                owner: chain.resources[routing.resource].party,
                overtime_cost: overtime_costs[routing.resource],
            })
        };
        Some(Self { periods, operations: chain.items.iter().map(operation).collect(), excess, altered: Vec::new() })
    }

    fn lot_sizing(_: &Chain, item: &Item) -> LotSizing {
        if item.routing.is_some() { LotSizing::Split } else { LotSizing::WholeNeeds }
    }

    fn is_constraint(&self) -> bool {
        false
    }

    /// Several lots of one change can share a cell, so the change is applied and then taken back.
    fn evaluate(&mut self, change: &Change, effects: &mut Effects) {
        self.apply(change, |party, cost| effects.add(party, cost));
        for &(cell, before) in self.altered.iter().rev() {
            self.excess[cell] = before;
        }
    }

    fn commit(&mut self, change: &Change) {
        self.apply(change, |_, _| ());
    }

    fn largest_lot(&self, lot: Lot) -> Option<f64> {
        let operation = self.operations[lot.item].as_ref()?;
        let routing = operation.routing;
        if routing.unit_time <= 0.0 {
            return None;
        }
        let time = routing.load(lot.size) - self.excess[operation.cell(lot.period, self.periods)];
        Some(((time - routing.setup_time) / routing.unit_time).max(0.0))
    }
}
