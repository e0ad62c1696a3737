//! A cost: each unit of time above a resource's capacity in a period is paid for as overtime, and
//! each unit of space as outside storage. Both are one rule, since one resource can take both loads.

use std::sync::Arc;

use super::rule::{Lot, LotSizing, PlanningRule};
use super::stocks::Stocks;
use crate::chain::change::Change;
use crate::chain::{Chain, Item, Ledger, Plan, Routing, Storage};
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

/// How one item's stock loads its store.
struct Shelf {
    storage: Storage,
    owner: PartyId,
    outside_cost: f64,
}

#[derive(Clone)]
pub struct Overtime {
    periods: usize,
    /// By item.
    operations: Arc<[Option<Operation>]>,
    shelves: Arc<[Option<Shelf>]>,
    /// Of the items with a store.
    stocks: Stocks,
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

impl Shelf {
    /// The place in [`Overtime::excess`] of the stock at the end of `period`.
    fn cell(&self, period: usize, periods: usize) -> usize {
        self.storage.resource.0 * periods + period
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
        if !self.stocks.is_empty() {
            self.apply_to_stores(change, report);
        }
    }

    fn apply_to_stores(&mut self, change: &Change, mut report: impl FnMut(PartyId, f64)) {
        for entry in &change.items {
            let Some(shelf) = &self.shelves[entry.item] else { continue };
            self.stocks.visit(change, entry, |stock| {
                let cell = shelf.cell(stock.period, self.periods);
                let before = self.excess[cell];
                let after = before + shelf.storage.unit_space * stock.more_held();
                self.altered.push((cell, before));
                self.excess[cell] = after;
                report(shelf.owner, shelf.outside_cost * (after.max(0.0) - before.max(0.0)));
            });
        }
    }

    /// The size at which a lot takes all the time that is left on its resource.
    fn lot_that_fills_resource(&self, lot: Lot) -> Option<f64> {
        let operation = self.operations[lot.item].as_ref()?;
        let routing = operation.routing;
        if routing.unit_time <= 0.0 {
            return None;
        }
        let time = routing.load(lot.size) - self.excess[operation.cell(lot.period, self.periods)];
        Some(((time - routing.setup_time) / routing.unit_time).max(0.0))
    }

    /// The size at which what is left of a lot fills its store in the period of its arrival.
    fn lot_that_fills_store(&self, lot: Lot) -> Option<f64> {
        let shelf = self.shelves[lot.item].as_ref()?;
        if !lot.is_built_ahead || shelf.storage.unit_space <= 0.0 {
            return None;
        }
        let room = -self.excess[shelf.cell(lot.period, self.periods)];
        Some((lot.size + room / shelf.storage.unit_space).max(0.0))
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
        for (id, item) in chain.item_ids().zip(&chain.items) {
            let Some(storage) = item.storage else { continue };
            for (cell, stock) in excess[storage.resource.0 * periods..].iter_mut().zip(chain.held(plan, id)) {
                *cell += storage.unit_space * stock;
            }
        }
        let shelf = |item: &Item| {
            let storage = item.storage?;
            Some(Shelf {
                storage,
                owner: chain.resources[storage.resource].party,
                outside_cost: overtime_costs[storage.resource],
            })
        };
        let operation = |item: &Item| {
            let routing = item.routing?;
            Some(Operation {
                routing: Routing { unit_time: item.order_yield.per_good_unit(routing.unit_time), ..routing },
                lead_time: item.lead_time,
                owner: chain.resources[routing.resource].party,
                overtime_cost: overtime_costs[routing.resource],
            })
        };
        Some(Self {
            periods,
            operations: chain.items.iter().map(operation).collect(),
            shelves: chain.items.iter().map(shelf).collect(),
            stocks: Stocks::new(chain, plan, |item| item.storage.is_some()),
            excess,
            altered: Vec::new(),
        })
    }

    fn lot_sizing(_: &Chain, item: &Item) -> LotSizing {
        if item.routing.is_some() || item.storage.is_some() { LotSizing::Split } else { LotSizing::WholeNeeds }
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
        self.stocks.commit(change);
    }

    fn largest_lot(&self, lot: Lot) -> Option<f64> {
        [self.lot_that_fills_resource(lot), self.lot_that_fills_store(lot)].into_iter().flatten().reduce(f64::min)
    }
}
