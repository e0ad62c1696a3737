//! A resource's load against its capacity, or an item's waiting demand, period by period. Index 0 is period 1.

use super::visible::VisiblePlan;
use crate::chain::{Chain, ItemCosts, ItemId, Plan, ResourceCosts, ResourceId};
use crate::negotiation::count;
use crate::tolerance::{ABSOLUTE, RELATIVE};

/// What a profile is of. A resource that any order runs on counts as a machine.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Machine(ResourceId),
    Store(ResourceId),
    Waiting(ItemId),
}

/// One item's part of a resource's load.
#[derive(Debug, Clone)]
pub struct ItemLoad {
    pub item: ItemId,
    pub running: Vec<f64>,
    pub setups: Vec<f64>,
    pub stored: Vec<f64>,
}

impl ItemLoad {
    fn of(chain: &Chain, plan: &Plan, id: ItemId, resource: ResourceId) -> Self {
        let (item, none) = (&chain.items[id], vec![0.0; chain.periods]);
        let mut load = Self { item: id, running: none.clone(), setups: none.clone(), stored: none };
        if let Some(routing) = item.routing.filter(|routing| routing.resource == resource) {
            for order in plan.orders[id].iter().filter(|order| order.period >= 1) {
                load.running[order.period as usize - 1] = routing.unit_time * order.quantity;
                load.setups[order.period as usize - 1] = routing.setup_time;
            }
        }
        if let Some(storage) = item.storage.filter(|storage| storage.resource == resource) {
            let room = |stock: f64| if stock > ABSOLUTE { stock * storage.unit_space } else { 0.0 };
            load.stored = chain.flow(plan, id).stock.into_iter().map(room).collect();
        }
        load
    }

    pub fn without_setup(&self, period: usize) -> f64 {
        self.running[period] + self.stored[period]
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LayerKind {
    /// By its rank, from 0.
    Item(usize),
    Others,
    Setups,
}

/// One band of a stacked chart.
#[derive(Debug, Clone, PartialEq)]
pub struct Layer {
    pub kind: LayerKind,
    pub name: String,
    pub values: Vec<f64>,
}

#[derive(Debug, Clone)]
pub struct Profile {
    pub(super) subject: Subject,
    pub name: String,
    /// The load, or the demand that waits at the period's end.
    pub totals: Vec<f64>,
    /// `None` for waiting demand, all of which is excess.
    pub capacity: Option<Vec<f64>>,
    /// What a unit of excess costs.
    prices: Vec<f64>,
    /// The largest over the horizon first.
    pub(super) items: Vec<ItemLoad>,
}

impl Profile {
    /// Those of all that the reader may see, the worst first.
    pub(super) fn all(visible: &VisiblePlan) -> Vec<Self> {
        let (chain, plan) = (visible.chain(), &*visible.plan);
        let may_wait = visible.items().filter(|costs| chain.items[costs.item].may_wait);
        let mut profiles: Vec<Self> = (visible.resources().map(|costs| Self::of_resource(chain, plan, costs)))
            .chain(may_wait.map(|costs| Self::of_waiting(chain, plan, costs)))
            .collect();
        let badness = |profile: &Self| (profile.total_cost(), profile.total_excess(), profile.mean_use());
        profiles.sort_by(|one, other| {
            let (one, other) = (badness(one), badness(other));
            other.0.total_cmp(&one.0).then(other.1.total_cmp(&one.1)).then(other.2.total_cmp(&one.2))
        });
        profiles
    }

    pub(super) fn of_resource(chain: &Chain, plan: &Plan, costs: &ResourceCosts) -> Self {
        let resource = costs.resource;
        let runs_here = |&id: &ItemId| chain.items[id].routing.is_some_and(|routing| routing.resource == resource);
        let lies_here = |&id: &ItemId| chain.items[id].storage.is_some_and(|storage| storage.resource == resource);
        let here: Vec<ItemId> = chain.item_ids().filter(|id| runs_here(id) || lies_here(id)).collect();
        let is_store = !here.is_empty() && !here.iter().any(runs_here);
        let mut items: Vec<ItemLoad> = here.iter().map(|&id| ItemLoad::of(chain, plan, id, resource)).collect();
        let size = |load: &ItemLoad| load.running.iter().chain(&load.stored).sum::<f64>();
        items.sort_by(|one, other| size(other).total_cmp(&size(one)));
        let total = |period| items.iter().fold(0.0, |sum, load| sum + load.without_setup(period) + load.setups[period]);
        Self {
            subject: if is_store { Subject::Store(resource) } else { Subject::Machine(resource) },
            name: chain.resources[resource].name.clone(),
            totals: (0..chain.periods).map(total).collect(),
            capacity: Some((1..=chain.periods as i32).map(|period| costs.capacity.at(period)).collect()),
            prices: vec![costs.overtime; chain.periods],
            items,
        }
    }

    pub(super) fn of_waiting(chain: &Chain, plan: &Plan, costs: &ItemCosts) -> Self {
        let flow = chain.flow(plan, costs.item);
        let noise = ABSOLUTE + RELATIVE * flow.needs.iter().sum::<f64>();
        Self {
            subject: Subject::Waiting(costs.item),
            name: chain.items[costs.item].name.clone(),
            totals: flow.stock.iter().map(|&stock| if stock < -noise { -stock } else { 0.0 }).collect(),
            capacity: None,
            prices: (1..=chain.periods as i32).map(|period| costs.backorder.at(period)).collect(),
            items: Vec::new(),
        }
    }

    pub fn limit(&self, period: usize) -> f64 {
        self.capacity.as_ref().map_or(0.0, |capacity| capacity[period])
    }

    /// The overtime, the stock stored outside, or the demand that waits.
    pub fn excess(&self, period: usize) -> f64 {
        let excess = self.totals[period] - self.limit(period);
        if excess > ABSOLUTE + RELATIVE * self.limit(period) { excess } else { 0.0 }
    }

    pub fn cost(&self, period: usize) -> f64 {
        self.excess(period) * self.prices[period]
    }

    pub fn total_excess(&self) -> f64 {
        (0..self.totals.len()).map(|period| self.excess(period)).sum()
    }

    pub fn total_cost(&self) -> f64 {
        (0..self.totals.len()).map(|period| self.cost(period)).sum()
    }

    /// The load as a share of the capacity; 0 without any.
    pub(super) fn use_in(&self, period: usize) -> f64 {
        if self.limit(period) > 0.0 { self.totals[period] / self.limit(period) } else { 0.0 }
    }

    /// The same over the whole horizon.
    pub fn mean_use(&self) -> f64 {
        let capacity: f64 = self.capacity.iter().flatten().sum();
        if capacity > 0.0 { self.totals.iter().sum::<f64>() / capacity } else { 0.0 }
    }

    /// The periods with an excess, earliest first.
    pub fn excess_periods(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.totals.len()).filter(|&period| self.excess(period) > 0.0)
    }

    /// The first period with the largest excess, or else the busiest.
    pub fn worst_period(&self) -> usize {
        let worst_first = |&one: &usize, &other: &usize| {
            self.excess(other).total_cmp(&self.excess(one)).then(self.use_in(other).total_cmp(&self.use_in(one)))
        };
        (0..self.totals.len()).min_by(worst_first).unwrap_or(0)
    }

    /// From the bottom up: the `named` largest items, the others together, and the setups. None is empty throughout.
    pub fn layers(&self, chain: &Chain, named: usize) -> Vec<Layer> {
        let periods = 0..self.totals.len();
        if self.capacity.is_none() {
            let name = "Demand that waits".to_owned();
            return vec![Layer { kind: LayerKind::Item(0), name, values: self.totals.clone() }];
        }
        let sum = |loads: &[ItemLoad], part: fn(&ItemLoad, usize) -> f64| -> Vec<f64> {
            periods.clone().map(|period| loads.iter().map(|load| part(load, period)).sum()).collect()
        };
        let is_used = |load: &&ItemLoad| periods.clone().any(|period| load.without_setup(period) > 0.0);
        let used = self.items.iter().take_while(is_used).count();
        let (largest, others) = self.items[..used].split_at(named.min(used));
        let mut layers = Vec::new();
        for (rank, load) in largest.iter().enumerate() {
            let values = periods.clone().map(|period| load.without_setup(period)).collect();
            layers.push(Layer { kind: LayerKind::Item(rank), name: chain.items[load.item].name.clone(), values });
        }
        let name = match others {
            [only] => chain.items[only.item].name.clone(),
            _ => count(others.len(), "other item"),
        };
        layers.push(Layer { kind: LayerKind::Others, name, values: sum(others, ItemLoad::without_setup) });
        let values = sum(&self.items, |load, period| load.setups[period]);
        layers.push(Layer { kind: LayerKind::Setups, name: "Setups".to_owned(), values });
        layers.retain(|layer| layer.values.iter().any(|&value| value > 0.0));
        layers
    }
}
