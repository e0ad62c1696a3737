//! A company's private costs and capacities, and what a plan costs it.
//!
//! The search is never handed a ledger. The statement here is the checker's side of every cost, and
//! shares no code with `pricing` and `rules`.

use super::{Chain, ItemId, Plan, ResourceId};
use crate::negotiation::{CostFactors, dealt, quantity};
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

    fn dealt(&self, factor: f64) -> Self {
        match self {
            Self::Flat(value) => Self::Flat(dealt(*value, factor)),
            Self::Varying(values) => Self::Varying(values.iter().map(|&value| dealt(value, factor)).collect()),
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
    /// Per unit above the capacity: of time on a machine, or of space in a store.
    pub overtime: f64,
}

/// A period in which a resource works overtime, or a store overflows into outside storage.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Overload {
    pub resource: ResourceId,
    pub period: i32,
    pub load: f64,
    /// The part of the load that is stock. The rest is the time of orders.
    pub stored: f64,
    pub limit: f64,
    pub cost: f64,
}

impl Overload {
    /// What is bought beyond the capacity.
    pub fn remedy(&self) -> &'static str {
        if self.stored <= tolerance::ABSOLUTE {
            "overtime"
        } else if self.stored == self.load {
            "outside storage"
        } else {
            "overtime and outside storage"
        }
    }

    /// The part of the cost that is outside storage. Time and stock on one resource share it by their loads.
    fn storage_cost(&self) -> f64 {
        self.cost * (self.stored / self.load)
    }

    /// Names the resource, the period, the load and the limit.
    pub fn describe(&self, chain: &Chain) -> String {
        let (resource, unit) = (&chain.resources[self.resource].id, &chain.period_name);
        let (load, limit) = (quantity(self.load), quantity(self.limit));
        let (remedy, period) = (self.remedy(), self.period);
        format!("{resource}: {remedy} in {unit} {period}, a load of {load} against a capacity of {limit}")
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

    pub fn rescaled(&self, [setup, holding, backorder, overtime]: CostFactors) -> Self {
        let item = |costs: &ItemCosts| ItemCosts {
            item: costs.item,
            setup: costs.setup.dealt(setup),
            holding: costs.holding.dealt(holding),
            backorder: costs.backorder.dealt(backorder),
        };
        let resource =
            |costs: &ResourceCosts| ResourceCosts { overtime: dealt(costs.overtime, overtime), ..costs.clone() };
        Self { items: self.items.iter().map(item).collect(), resources: self.resources.iter().map(resource).collect() }
    }

    pub fn items(&self) -> &[ItemCosts] {
        &self.items
    }

    pub fn resources(&self) -> &[ResourceCosts] {
        &self.resources
    }

    /// The company's cost of an order and of holding a unit in a period, if the item is its own.
    pub fn rates(&self, item: ItemId, period: i32) -> Option<(f64, f64)> {
        let costs = self.items.iter().find(|costs| costs.item == item)?;
        Some((costs.setup.at(period), costs.holding.at(period)))
    }

    /// The company's cost of keeping a unit of demand waiting in a period, if the item is its own.
    pub fn backorder_rate(&self, item: ItemId, period: i32) -> Option<f64> {
        Some(self.items.iter().find(|costs| costs.item == item)?.backorder.at(period))
    }

    /// The space that stock takes in the company's stores, by resource and period.
    fn space_taken(&self, chain: &Chain, plan: &Plan) -> Vec<Vec<f64>> {
        let mut taken = vec![Vec::new(); chain.resources.len()];
        for costs in &self.resources {
            taken[costs.resource] = vec![0.0; chain.periods];
        }
        for (id, item) in chain.item_ids().zip(&chain.items) {
            let Some(storage) = item.storage else { continue };
            let is_own = !taken[storage.resource].is_empty();
            if is_own {
                for (space, stock) in taken[storage.resource].iter_mut().zip(chain.held(plan, id)) {
                    *space += storage.unit_space * stock.max(0.0);
                }
            }
        }
        taken
    }

    /// Where the company's resources are asked for more than they can do in normal time, or can hold.
    pub fn overloads(&self, chain: &Chain, plan: &Plan) -> Vec<Overload> {
        // A stock is a difference of long sums, so an empty or a full store is only nearly so.
        let is_noise =
            |overload: &Overload| overload.stored > 0.0 && overload.load - overload.limit <= tolerance::ABSOLUTE;
        self.excesses(chain, plan).into_iter().filter(|overload| !is_noise(overload)).collect()
    }

    /// The overloads, with those too that are too small to name. At a high price they still add up to cents.
    fn excesses(&self, chain: &Chain, plan: &Plan) -> Vec<Overload> {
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
        let (space_taken, mut overloads) = (self.space_taken(chain, plan), Vec::new());
        for &ResourceCosts { resource, ref capacity, overtime } in &self.resources {
            for (period, (&time, &stored)) in (1..).zip(loads[resource].iter().zip(&space_taken[resource])) {
                let (load, limit) = (time + stored, capacity.at(period));
                if load > limit * (1.0 + tolerance::SEARCH_RELATIVE) {
                    overloads.push(Overload { resource, period, load, stored, limit, cost: (load - limit) * overtime });
                }
            }
        }
        overloads
    }

    /// What a plan costs the company, by cause.
    pub fn statement(&self, chain: &Chain, plan: &Plan) -> Vec<(&'static str, f64)> {
        let (mut setups, mut holding, mut waiting) = (0.0, 0.0, 0.0);
        let priced = |rate: &PerPeriod, amounts: Vec<f64>| -> f64 {
            (1..).zip(amounts).map(|(period, amount)| rate.at(period) * amount).sum()
        };
        for costs in &self.items {
            setups += plan.orders[costs.item].iter().map(|order| costs.setup.at(order.period)).sum::<f64>();
            holding += priced(&costs.holding, chain.held(plan, costs.item));
            if chain.items[costs.item].may_wait {
                let stocks = chain.flow(plan, costs.item).stock;
                waiting += priced(&costs.backorder, stocks.into_iter().map(|stock| (-stock).max(0.0)).collect());
            }
        }
        let mut lines = vec![("Setups", setups), ("Holding", holding.max(0.0))];
        if self.items.iter().any(|costs| chain.items[costs.item].may_wait) {
            lines.push(("Late delivery", waiting));
        }
        lines.extend(self.resource_lines(chain, plan));
        lines
    }

    /// Overtime and outside storage, for a company with resources that can cause them.
    fn resource_lines(&self, chain: &Chain, plan: &Plan) -> Vec<(&'static str, f64)> {
        let (mut is_machine, mut is_store) = (vec![false; chain.resources.len()], vec![false; chain.resources.len()]);
        for item in &chain.items {
            if let Some(routing) = item.routing {
                is_machine[routing.resource] = true;
            }
            if let Some(storage) = item.storage {
                is_store[storage.resource] = true;
            }
        }
        let (overloads, mut lines) = (self.excesses(chain, plan), Vec::new());
        if self.resources.iter().any(|costs| is_machine[costs.resource] || !is_store[costs.resource]) {
            lines.push(("Overtime", overloads.iter().map(|overload| overload.cost - overload.storage_cost()).sum()));
        }
        if self.resources.iter().any(|costs| is_store[costs.resource]) {
            lines.push(("Outside storage", overloads.iter().map(Overload::storage_cost).sum()));
        }
        lines
    }
}
