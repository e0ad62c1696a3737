//! A company's private costs and capacities, and what a plan costs it.
//!
//! The search is never handed a ledger. The statement here is the checker's side of every cost, and
//! shares no code with `pricing` and `rules`.

use super::{Chain, ItemId, Plan, ResourceId};
use crate::negotiation::quantity;
use crate::tolerance;

/// A figure that is the same in every period, or given for each.
#[derive(Debug, Clone, PartialEq)]
pub enum PerPeriod {
    Flat(f64),
    Varying(Vec<f64>),
}

impl PerPeriod {
    /// The figure for a period counted from 1. Earlier periods take period 1's.
    pub fn at(&self, period: i32) -> f64 {
        match self {
            Self::Flat(value) => *value,
            Self::Varying(values) => values[period.max(1) as usize - 1],
        }
    }
}

impl Default for PerPeriod {
    fn default() -> Self {
        Self::Flat(0.0)
    }
}

/// What one item costs its maker.
#[derive(Debug, Clone, Default)]
pub struct ItemCosts {
    pub item: ItemId,
    /// Per order.
    pub setup: PerPeriod,
    /// Per unit left at the end of a period.
    pub holding: PerPeriod,
    /// Per unit of demand that is still waiting at the end of a period.
    pub backorder: PerPeriod,
}

impl ItemCosts {
    /// An item with no costs but these two.

    pub fn new(item: ItemId, setup: PerPeriod, holding: PerPeriod) -> Self {
        Self { item, setup, holding, ..Self::default() }
    }
}

/// What one resource can do, and what more costs.
#[derive(Debug, Clone, Default)]
pub struct ResourceCosts {
    pub resource: ResourceId,
    pub capacity: PerPeriod,
    /// Per unit of time above the capacity.
    pub overtime: f64,
}

/// A period in which a resource works overtime.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Overload {
    pub resource: ResourceId,
    pub period: i32,
    pub load: f64,
    pub limit: f64,
    pub cost: f64,
}

impl Overload {
    /// Names the resource, the period, the load and the limit.
    pub fn describe(&self, chain: &Chain) -> String {
        let (resource, unit) = (&chain.resources[self.resource].id, &chain.period_name);
        let (load, limit) = (quantity(self.load), quantity(self.limit));
        format!("{resource}: overtime in {unit} {}, a load of {load} against a capacity of {limit}", self.period)
    }
}

/// One company's private figures.
#[derive(Debug, Clone, Default)]
pub struct Ledger {
    items: Vec<ItemCosts>,
    resources: Vec<ResourceCosts>,
}

impl Ledger {
    pub fn add_item(&mut self, costs: ItemCosts) {
        self.items.push(costs);
    }

    pub fn add_resource(&mut self, costs: ResourceCosts) {
        self.resources.push(costs);
    }

    pub(super) fn items(&self) -> &[ItemCosts] {
        &self.items
    }

    pub(super) fn resources(&self) -> &[ResourceCosts] {
        &self.resources
    }

    /// The company's cost of an order and of holding a unit in a period, if the item is its own.
    pub fn rates(&self, item: ItemId, period: i32) -> Option<(f64, f64)> {
        let costs = self.items.iter().find(|costs| costs.item == item)?;
        Some((costs.setup.at(period), costs.holding.at(period)))
    }

    /// Where the company's resources are asked for more than they can do in normal time.
    pub fn overloads(&self, chain: &Chain, plan: &Plan) -> Vec<Overload> {
        if self.resources.is_empty() {
            return Vec::new();
        }
        let mut loads = vec![vec![0.0; chain.periods]; chain.resources.len()];
        for (item, orders) in chain.items.iter().zip(&plan.orders) {
            let Some(routing) = item.routing else { continue };
            for order in orders.iter().filter(|order| order.period >= 1) {
                loads[routing.resource][order.period as usize - 1] += routing.load(order.quantity);
            }
        }
        let mut overloads = Vec::new();
        for &ResourceCosts { resource, ref capacity, overtime } in &self.resources {
            for (period, &load) in (1..).zip(&loads[resource]) {
                let limit = capacity.at(period);
                if load > limit * (1.0 + tolerance::SEARCH_RELATIVE) {
                    overloads.push(Overload { resource, period, load, limit, cost: (load - limit) * overtime });
                }
            }
        }
        overloads
    }

    /// What a plan costs the company, by cause.
    pub fn statement(&self, chain: &Chain, plan: &Plan) -> Vec<(&'static str, f64)> {
        let (mut setups, mut holding) = (0.0, 0.0);
        for costs in &self.items {
            setups += plan.orders[costs.item].iter().map(|order| costs.setup.at(order.period)).sum::<f64>();
            let stock = chain.flow(plan, costs.item).stock;
            holding += (1..).zip(stock).map(|(period, stock)| costs.holding.at(period) * stock).sum::<f64>();
        }
        let mut lines = vec![("Setups", setups), ("Holding", holding.max(0.0))];
        if !self.resources.is_empty() {
            lines.push(("Overtime", self.overloads(chain, plan).iter().map(|overload| overload.cost).sum()));
        }
        lines
    }
}
