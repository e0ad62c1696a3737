//! The chain and the costs that are known, laid out for the search on lot sizes.
//!
//! Holding is charged to the lots: a unit that arrives costs its holding to the horizon, less that of
//! the components it uses up. So a move's cost does not depend on the stock, unless that can be a
//! backlog or loads a limit.

use std::ops::Range;

use super::params;
use super::task::{ByPeriod, Task};
use crate::chain::{Chain, Item, ItemCosts, ItemId, Ledger, LotRules};
use crate::tolerance;

/// A resource in one period, or an emission cap.
#[derive(Debug, Clone, Copy)]
pub struct Limit {
    pub capacity: f64,
    /// Per unit above the capacity. It is infinite for a cap.
    pub excess_cost: f64,
    /// The price of a unit of excess at the start of the search.
    pub first_price: f64,
}

impl Limit {
    /// How far a load lies above the capacity, beyond rounding.
    #[inline]
    pub fn excess(&self, load: f64) -> f64 {
        let excess = load - self.capacity;
        if excess > tolerance::SEARCH_RELATIVE * self.capacity { excess } else { 0.0 }
    }
}

/// How an item's lots or its stock load a series of limits.
#[derive(Debug, Clone, Copy)]
pub struct Usage {
    /// The limit of the first period.
    first: usize,
    /// 1 for a limit per period, and 0 for one on the whole horizon.
    stride: usize,
    pub per_order: f64,
    pub per_unit: f64,
}

impl Usage {
    /// The limit that is loaded by an order released in a period, or by the stock at its end.
    #[inline]
    pub fn limit(&self, period: usize) -> usize {
        self.first + self.stride * period
    }

    #[inline]
    pub fn load(&self, lot: f64) -> f64 {
        if lot > 0.0 { self.per_order + self.per_unit * lot } else { 0.0 }
    }
}

/// What is needed where an item's stock costs more than a rate per unit.
pub struct StockTerms {
    /// What turns the slack into the real stock, by period.
    pub offset: Vec<f64>,
    /// Per unit of backlog and period: its own cost, and the holding that the lots' costs take it to save.
    pub backlog_cost: Vec<f64>,
    pub usages: Vec<Usage>,
}

/// One item. Quantities are in good units.
pub struct Part {
    pub lead_time: usize,
    /// Each with the quantity of the component per unit of the user.
    pub components: Vec<(usize, f64)>,
    pub users: Vec<(usize, f64)>,
    pub rules: LotRules,
    /// A quantity up to this is rounding noise.
    pub negligible: f64,
    pub usages: Vec<Usage>,
    pub stock_terms: Option<StockTerms>,
    /// From its first open period to its last.
    pub window: Range<usize>,
    /// About what one move of it changes in cost.
    pub scale: f64,
}

pub struct Problem<'a> {
    pub periods: usize,
    pub open: &'a ByPeriod<bool>,
    pub subjects: &'a [usize],
    pub parts: Vec<Part>,
    pub setup: ByPeriod<f64>,
    /// The cost of holding a unit from a period to the horizon.
    pub carry: ByPeriod<f64>,
    /// The same, less that of the components which the unit uses up.
    pub echelon: ByPeriod<f64>,
    /// The slack without any lot. Slack is how far the stock lies above the least allowed.
    pub base_slack: ByPeriod<f64>,
    /// Those of each resource by period, then the emission cap by period, and then the total one.
    pub limits: Vec<Limit>,
    /// For each series of limits, the items whose lots load it.
    loaders: Vec<Vec<(usize, Usage)>>,
}

impl<'a> Problem<'a> {
    /// An item that no ledger holds costs nothing, and a resource that none holds is no limit.
    pub fn new(task: &'a Task<'a>, ledgers: &[Ledger]) -> Self {
        let chain = task.chain;
        let mut costs: Vec<Option<&ItemCosts>> = vec![None; chain.items.len()];
        for item in ledgers.iter().flat_map(Ledger::items) {
            costs[item.item] = Some(item);
        }
        let limits = limits(chain, ledgers);
        let mut problem = Self {
            periods: chain.periods,
            open: &task.open,
            subjects: &task.subjects,
            parts: chain.item_ids().map(|id| part(task, id, costs[id], &limits)).collect(),
            setup: ByPeriod::new(chain),
            carry: ByPeriod::new(chain),
            echelon: ByPeriod::new(chain),
            base_slack: ByPeriod::new(chain),
            loaders: vec![Vec::new(); limits.len().div_ceil(chain.periods)],
            limits,
        };
        for id in chain.item_ids().rev() {
            problem.set_base_slack(chain, id);
            if let Some(costs) = costs[id] {
                problem.set_costs(costs);
            }
            problem.set_echelon_costs(id.0);
            for &usage in &problem.parts[id].usages {
                problem.loaders[usage.first / chain.periods].push((id.0, usage));
            }
        }
        problem.set_scales(task);
        problem
    }

    /// The periods of all subjects together.
    pub fn decisions(&self) -> usize {
        self.subjects.iter().map(|&item| self.parts[item].window.len()).sum()
    }

    /// The period of a limit, and the items whose orders load it if they are released then.
    #[inline]
    pub fn loaders(&self, limit: usize) -> (usize, &[(usize, Usage)]) {
        (limit % self.periods, &self.loaders[limit / self.periods])
    }

    /// Whether a quantity may move to or from a period. The horizon is always open.
    #[inline]
    pub fn is_open(&self, item: usize, period: usize) -> bool {
        period == self.periods || self.open[item][period]
    }

    fn set_base_slack(&mut self, chain: &Chain, id: ItemId) {
        let network = chain.network();
        let (needs, netting) = (&network.fixed_needs[id], &network.nodes[id].netting);
        let mut level = 0.0;
        for period in 0..self.periods {
            level += netting.as_ref().map_or(0.0, |netting| netting.supply[period]);
            level -= needs.get(period).unwrap_or(&0.0);
            self.base_slack[id.0][period] = level + most_backlog(chain, id, period);
        }
    }

    fn set_costs(&mut self, costs: &ItemCosts) {
        let item = costs.item.0;
        for period in (0..self.periods).rev() {
            let number = period as i32 + 1;
            self.setup[item][period] = costs.setup.at(number - self.parts[item].lead_time as i32);
            self.carry[item][period] = self.carry[item][period + 1] + costs.holding.at(number);
        }
    }

    fn set_echelon_costs(&mut self, item: usize) {
        let part = &self.parts[item];
        for period in part.lead_time..self.periods {
            let release = period - part.lead_time;
            let used: f64 = part.components.iter().map(|&(part, quantity)| quantity * self.carry[part][release]).sum();
            self.echelon[item][period] = self.carry[item][period] - used;
        }
    }

    /// Sets each item's scale of cost, and from those each limit's first price.
    fn set_scales(&mut self, task: &Task<'_>) {
        let periods = self.periods as f64;
        // For each series of limits: the cost of making a period's load one period early, and that load.
        let mut early = vec![(0.0, 0.0); self.loaders.len()];
        for (item, part) in self.parts.iter_mut().enumerate() {
            let per_period = task.start[item].iter().sum::<f64>() / periods;
            let holding = per_period * self.carry[item][0] / periods;
            let setup = self.setup[item].iter().sum::<f64>() / periods;
            part.scale = setup + params::HOLDING_IN_SCALE * holding;
            let stock_usages = part.stock_terms.iter().flat_map(|terms| &terms.usages);
            for usage in part.usages.iter().chain(stock_usages) {
                let (cost, load) = &mut early[usage.first / self.periods];
                *cost += holding.min(part.scale).max(params::LEAST_PRICE_IN_SETUPS * setup);
                *load += usage.load(per_period);
            }
        }
        let logs: Vec<f64> = self
            .subjects
            .iter()
            .map(|&item| self.parts[item].scale)
            .filter(|&scale| scale > 0.0)
            .map(f64::ln)
            .collect();
        let typical = (logs.iter().sum::<f64>() / logs.len().max(1) as f64).exp();
        for part in &mut self.parts {
            let own = if part.scale > 0.0 { part.scale } else { typical };
            part.scale = typical * (own / typical).powf(params::OWN_SCALE);
        }
        for (index, limit) in self.limits.iter_mut().enumerate() {
            let (cost, load) = early[index / self.periods];
            let price = if cost > 0.0 && load > 0.0 { cost / load } else { typical };
            limit.first_price = price.min(limit.excess_cost);
        }
    }
}

fn limits(chain: &Chain, ledgers: &[Ledger]) -> Vec<Limit> {
    let periods = chain.periods;
    let limit = |capacity: f64, excess_cost: f64| Limit { capacity, excess_cost, first_price: 0.0 };
    let mut limits = vec![limit(f64::INFINITY, 0.0); chain.resources.len() * periods];
    for costs in ledgers.iter().flat_map(Ledger::resources) {
        for period in 0..periods {
            limits[costs.resource.0 * periods + period] = limit(costs.capacity.at(period as i32 + 1), costs.overtime);
        }
    }
    limits.extend(vec![limit(chain.caps.per_period.unwrap_or(f64::INFINITY), f64::INFINITY); periods]);
    let left = |cap: f64| (cap - chain.emissions(&chain.network().lot_for_lot).past_due).max(0.0);
    limits.push(limit(chain.caps.total.map_or(f64::INFINITY, left), f64::INFINITY));
    limits
}

fn part(task: &Task<'_>, id: ItemId, costs: Option<&ItemCosts>, limits: &[Limit]) -> Part {
    let (chain, open) = (task.chain, &task.open[id.0]);
    let first_open = open.iter().position(|&is_open| is_open).unwrap_or(0);
    let end = open.iter().rposition(|&is_open| is_open).map_or(0, |last| last + 1);
    let (item, node) = (&chain.items[id], &chain.network().nodes[id]);
    let user = |&(user, quantity): &(ItemId, f64)| (user.0, chain.items[user].order_yield.per_good_unit(quantity));
    let (mut usages, mut stock_usages) = usages(chain, item);
    for usages in [&mut usages, &mut stock_usages] {
        usages.retain(|usage| limits[usage.first].capacity.is_finite() && usage.per_order + usage.per_unit > 0.0);
    }
    let has_stock_terms = item.may_wait || !stock_usages.is_empty();
    let offset = |period: usize| chain.safety_stock(id, period as i32 + 1) - most_backlog(chain, id, period);
    let backlog_cost = |period: i32| costs.map_or(0.0, |costs| costs.backorder.at(period) + costs.holding.at(period));
    Part {
        lead_time: item.lead_time,
        components: node.links.iter().map(|link| (link.component, link.quantity)).collect(),
        users: chain.users[id].iter().map(user).collect(),
        rules: node.lot_rules(),
        negligible: node
            .netting
            .as_ref()
            .map_or(0.0, |netting| netting.negligible)
            .max(params::NOISE_IN_ROUNDINGS * node.rounding.tolerance()),
        usages,
        stock_terms: has_stock_terms.then(|| StockTerms {
            offset: (0..chain.periods).map(offset).collect(),
            backlog_cost: (1..=chain.periods as i32).map(backlog_cost).collect(),
            usages: stock_usages,
        }),
        window: first_open..end,
        scale: 0.0,
    }
}

/// The limits that an item's lots load, and those that its stock does.
fn usages(chain: &Chain, item: &Item) -> (Vec<Usage>, Vec<Usage>) {
    let usage = |series: usize, stride: usize, per_order: f64, per_unit: f64| Usage {
        first: series * chain.periods,
        stride,
        per_order,
        per_unit,
    };
    let (mut of_lots, mut of_stock) = (Vec::new(), Vec::new());
    if let Some(routing) = item.routing {
        of_lots.push(usage(
            routing.resource.0,
            1,
            routing.setup_time,
            item.order_yield.per_good_unit(routing.unit_time),
        ));
    }
    if let Some(storage) = item.storage {
        of_stock.push(usage(storage.resource.0, 1, 0.0, storage.unit_space));
    }
    let (emissions, caps) = (item.emissions, chain.resources.len());
    for (series, stride) in [(caps, 1), (caps + 1, 0)] {
        of_lots.push(usage(series, stride, emissions.per_order, item.order_yield.per_good_unit(emissions.per_unit)));
        of_stock.push(usage(series, stride, 0.0, emissions.per_stock));
    }
    (of_lots, of_stock)
}

/// How much of an item's demand may be waiting at the end of a period: all of it, or none.
fn most_backlog(chain: &Chain, id: ItemId, period: usize) -> f64 {
    let item = &chain.items[id];
    if chain.may_wait(id, period as i32 + 1) { item.demand.iter().sum::<f64>() + item.owed } else { 0.0 }
}
