//! States a chain's rules and costs as the usual multi-level lot-sizing program, with stock balances.

use std::collections::BTreeMap;

use super::names::{label, name, unique_labels};
use super::order_limits::{OrderLimits, release_periods};
use super::program::{ColumnId, Domain, Program, Sense, Term};
use super::surplus::Surplus;
use crate::chain::{Chain, ItemCosts, ItemId, LotRules, Plan, ResourceCosts, ResourceId};
use crate::negotiation::{Case, Kind};

/// Items, component lines and resources, times their periods. A program of this size takes about 1 GB to write.
const MOST_CELLS: usize = 2_000_000;

/// Solvers take a setup within a millionth of 0 for none, so beyond this a whole unit can be made without one.
const LARGEST_SAFE_ORDER: f64 = 1e6;

const LEGEND: &str = "\
A supply chain with open books, written by antmoot. The objective is the total cost of all parties.
Names end in an item or a resource, and a period. Periods 0, m1, m2, ... are 0, -1, -2, ...: past due.

Columns
  order_I_T     the quantity released in T; a period in which no cheapest plan needs one has none
  setup_I_T     1 if there is an order
  lots_I_T      the order in lot multiples
  stock_I_T     what is left at the end of T; its lower bound is the safety stock
  backlog_I_T   the demand that waits at the end of T
  overtime_R_T  the load above the capacity; for a store, the outside storage
Rows
  balance_I_T   stock and backlog follow from arrivals and needs
  largest_I_T   an order takes a setup, and is no larger than a cheapest plan needs
  smallest_I_T  the minimum lot
  multiple_I_T  the lot multiple
  pastdue_I_T   no more is past due up to T than under lot-for-lot
  load_R_T      times and space fit the capacity and the overtime
  cap_total, cap_period_T  the caps on emissions";

/// A chain whose program would not fit in memory.
#[derive(Debug, thiserror::Error)]
#[error("its items, component lines and resources times their periods are {0}, more than the limit of {MOST_CELLS}")]
pub struct TooLarge(usize);

/// The program whose optimum is the cost of the chain's cheapest plan.
pub fn formulate(case: &Case<Chain>) -> Result<Program, TooLarge> {
    let chain = &*case.model;
    let lot_for_lot = Plan::lot_for_lot(chain);
    check_size(chain, &lot_for_lot)?;
    let mut builder = Builder::new(case);
    let known_cost = case.exact_costs(&chain.first_plan()).iter().sum();
    let surpluses = Surplus::of_all(chain, &builder.item_costs, &builder.resource_costs, known_cost);
    let limits = OrderLimits::of_all(chain, &lot_for_lot, &surpluses);
    for id in chain.item_ids() {
        builder.add_orders(id, &limits[id]);
        builder.add_past_due_limits(id, &lot_for_lot);
        builder.add_stock(id);
    }
    builder.add_capacities();
    builder.add_emission_caps();
    builder.add_warnings(&surpluses);
    builder.add_legend(&case.about.name);
    Ok(builder.program)
}

fn check_size(chain: &Chain, lot_for_lot: &Plan) -> Result<(), TooLarge> {
    let first_release = |id: ItemId| *release_periods(chain, lot_for_lot, id).start();
    let cells_of = |id: ItemId| {
        let first = chain.users[id].iter().map(|&(user, _)| first_release(user)).fold(first_release(id), i32::min);
        (1 + chain.items[id].components.len()) * (chain.periods + first.abs_diff(1) as usize)
    };
    let cells = chain.item_ids().map(cells_of).sum::<usize>() + chain.resources.len() * chain.periods;
    if cells > MOST_CELLS { Err(TooLarge(cells)) } else { Ok(()) }
}

/// The columns of one order.
#[derive(Clone, Copy)]
struct OrderColumns {
    quantity: ColumnId,
    setup: ColumnId,
    largest: f64,
}

struct Builder<'a> {
    chain: &'a Chain,
    item_costs: Vec<&'a ItemCosts>,
    resource_costs: Vec<&'a ResourceCosts>,
    item_labels: Vec<String>,
    resource_labels: Vec<String>,
    /// By item and period, as far as they have been added.
    orders: Vec<BTreeMap<i32, OrderColumns>>,
    stocks: Vec<BTreeMap<i32, ColumnId>>,
    program: Program,
}

impl<'a> Builder<'a> {
    fn new(case: &'a Case<Chain>) -> Self {
        let chain = &*case.model;
        let mut item_costs: Vec<&ItemCosts> = case.ledgers.iter().flat_map(|ledger| ledger.items()).collect();
        item_costs.sort_by_key(|costs| costs.item);
        let mut resource_costs: Vec<&ResourceCosts> =
            case.ledgers.iter().flat_map(|ledger| ledger.resources()).collect();
        resource_costs.sort_by_key(|costs| costs.resource);
        Self {
            chain,
            item_costs,
            resource_costs,
            item_labels: unique_labels(chain.items.iter().map(|item| item.id.as_str())),
            resource_labels: unique_labels(chain.resources.iter().map(|resource| resource.id.as_str())),
            orders: vec![BTreeMap::new(); chain.items.len()],
            stocks: vec![BTreeMap::new(); chain.items.len()],
            program: Program { name: format!("antmoot_{}", label(&case.about.name)), ..Program::default() },
        }
    }

    /// No cost, time or emission is negative, so a setup without an order gains nothing.
    fn add_orders(&mut self, id: ItemId, limits: &OrderLimits) {
        let (LotRules { min_lot, multiple }, program) = (self.chain.items[id].lot_rules, &mut self.program);
        for (period, largest) in limits.by_period() {
            let name = |kind: &str| name(kind, &self.item_labels[id], period);
            let domain = if multiple == Some(1.0) { Domain::Integer(largest) } else { Domain::AtLeast(0.0) };
            let quantity = program.add_column(name("order"), 0.0, domain);
            let setup = program.add_column(name("setup"), self.item_costs[id].setup.at(period), Domain::Binary);
            program.add_row(name("largest"), vec![(quantity, 1.0), (setup, -largest)], Sense::AtMost, 0.0);
            if min_lot > 0.0 {
                program.add_row(name("smallest"), vec![(quantity, 1.0), (setup, -min_lot)], Sense::AtLeast, 0.0);
            }
            if let Some(step) = multiple
                && step != 1.0
            {
                let lots = program.add_column(name("lots"), 0.0, Domain::Integer((largest / step).round()));
                program.add_row(name("multiple"), vec![(quantity, 1.0), (lots, -step)], Sense::Equal, 0.0);
            }
            self.orders[id].insert(period, OrderColumns { quantity, setup, largest });
        }
    }

    /// The limit rises with each of lot-for-lot's orders, so it takes a row for the last period before the next.
    fn add_past_due_limits(&mut self, id: ItemId, lot_for_lot: &Plan) {
        let (unavoidable, mut allowed) = (&lot_for_lot.orders[id], 0.0);
        for (position, order) in unavoidable.iter().take_while(|order| order.period < 1).enumerate() {
            allowed += order.quantity;
            let until = unavoidable.get(position + 1).map_or(0, |next| (next.period - 1).min(0));
            let terms = self.orders[id].range(..=until).map(|(_, order)| (order.quantity, 1.0)).collect();
            self.program.add_row(name("pastdue", &self.item_labels[id], until), terms, Sense::AtMost, allowed);
        }
    }

    /// The orders of the item and of its users must have been added.
    fn add_stock(&mut self, id: ItemId) {
        let (chain, costs) = (self.chain, self.item_costs[id]);
        let (item, last) = (&chain.items[id], chain.periods as i32);
        let first_order = |id: ItemId| self.orders[id].keys().next().copied().unwrap_or(1);
        let first_use = chain.users[id].iter().map(|&(user, _)| first_order(user)).fold(1, i32::min);
        let first = first_use.min(first_order(id) + item.lead_time as i32);
        // Stock less backlog at the end of the period before.
        let mut carried: Vec<Term> = Vec::new();
        for period in first..=last {
            let name = |kind: &str| name(kind, &self.item_labels[id], period);
            let safety_stock = chain.safety_stock(id, period);
            let holding_cost = if period >= 1 { costs.holding.at(period) } else { 0.0 };
            let stock = self.program.add_column(name("stock"), holding_cost, Domain::AtLeast(safety_stock));
            self.stocks[id].insert(period, stock);
            let mut left = vec![(stock, 1.0)];
            if item.may_wait && safety_stock == 0.0 && (1..last).contains(&period) {
                let backlog =
                    self.program.add_column(name("backlog"), costs.backorder.at(period), Domain::AtLeast(0.0));
                left.push((backlog, -1.0));
            }

            let mut terms = carried;
            if let Some(order) = self.orders[id].get(&(period - item.lead_time as i32)) {
                terms.push((order.quantity, item.order_yield.of(1.0)));
            }
            for &(user, quantity) in &chain.users[id] {
                terms.extend(self.orders[user].get(&period).map(|order| (order.quantity, -quantity)));
            }
            terms.extend(left.iter().map(|&(column, sign)| (column, -sign)));
            let owed = if period == 1 { item.owed } else { 0.0 };
            let opening_stock = if period == first { item.opening_stock } else { 0.0 };
            let need = figure_in(&item.demand, period) + owed - figure_in(&item.receipts, period) - opening_stock;
            self.program.add_row(name("balance"), terms, Sense::Equal, need);
            carried = left;
        }
    }

    /// Past-due orders load nothing.
    fn add_capacities(&mut self) {
        let mut served = vec![Vec::new(); self.chain.resources.len()];
        for (id, item) in self.chain.item_ids().zip(&self.chain.items) {
            let machine = item.routing.map(|routing| routing.resource);
            let store = item.storage.map(|storage| storage.resource).filter(|&store| Some(store) != machine);
            for resource in machine.into_iter().chain(store) {
                served[resource].push(id);
            }
        }
        for (resource, items) in ResourceId::all(served.len()).zip(&served) {
            for period in 1..=self.chain.periods as i32 {
                self.add_capacity(resource, items, period);
            }
        }
    }

    fn add_capacity(&mut self, resource: ResourceId, items: &[ItemId], period: i32) {
        let (costs, label) = (self.resource_costs[resource], &self.resource_labels[resource]);
        let capacity = costs.capacity.at(period);
        let overtime = self.program.add_column(name("overtime", label, period), costs.overtime, Domain::AtLeast(0.0));
        let mut load = Vec::new();
        for &id in items {
            let item = &self.chain.items[id];
            if let Some(storage) = item.storage
                && storage.resource == resource
            {
                load.push((self.stocks[id][&period], storage.unit_space));
            }
            if let (Some(routing), Some(order)) = (item.routing, self.orders[id].get(&period))
                && routing.resource == resource
            {
                load.extend([(order.setup, routing.setup_time), (order.quantity, routing.unit_time)]);
            }
        }
        load.push((overtime, -1.0));
        self.program.add_row(name("load", label, period), load, Sense::AtMost, capacity);
    }

    /// Past-due orders count towards the total, but towards no period.
    fn add_emission_caps(&mut self) {
        let caps = self.chain.caps;
        if !caps.any() {
            return;
        }
        let mut by_period: BTreeMap<i32, Vec<Term>> = BTreeMap::new();
        for id in self.chain.item_ids() {
            let rates = self.chain.items[id].emissions;
            for (&period, order) in &self.orders[id] {
                let terms = [(order.setup, rates.per_order), (order.quantity, rates.per_unit)];
                by_period.entry(period).or_default().extend(terms);
            }
            for (&period, &stock) in self.stocks[id].range(1..) {
                by_period.entry(period).or_default().push((stock, rates.per_stock));
            }
        }
        if let Some(cap) = caps.total {
            let terms = by_period.values().flatten().copied().collect();
            self.program.add_row("cap_total".to_owned(), terms, Sense::AtMost, cap);
        }
        if let Some(cap) = caps.per_period {
            for (period, terms) in by_period.split_off(&1) {
                self.program.add_row(name("cap", "period", period), terms, Sense::AtMost, cap);
            }
        }
    }

    fn add_warnings(&mut self, surpluses: &[Surplus]) {
        let chain = self.chain;
        if let Some(id) = chain.item_ids().find(|&id| !surpluses[id].is_proven()) {
            self.program.warnings.push(format!(
                "{}: it is free to hold and its components' lot multiples hardly ever come out even, \
                 so a cheaper plan could order more of it than the program allows",
                chain.items[id].id
            ));
        }
        let can_be_huge = |id: ItemId| self.orders[id].values().any(|order| order.largest > LARGEST_SAFE_ORDER);
        if let Some(id) = chain.item_ids().find(|&id| can_be_huge(id)) {
            self.program.warnings.push(format!(
                "{}: an order can be above {LARGEST_SAFE_ORDER}, so a solver may order without a setup \
                 unless its integrality tolerance is lowered",
                chain.items[id].id
            ));
        }
    }

    /// Says what the names mean, and which id each label stands for where the two differ.
    fn add_legend(&mut self, title: &str) {
        let mut lines = vec![in_ascii(title)];
        lines.extend(LEGEND.lines().map(str::to_owned));
        let item_ids = self.chain.items.iter().map(|item| &item.id);
        let resource_ids = self.chain.resources.iter().map(|resource| &resource.id);
        lines.extend(renamed("Items", item_ids.zip(&self.item_labels)));
        lines.extend(renamed("Resources", resource_ids.zip(&self.resource_labels)));
        lines.extend(self.program.warnings.iter().map(|warning| format!("Warning: {}", in_ascii(warning))));
        self.program.legend = lines;
    }
}

/// The labels that differ from their ids under a heading, if there are any.
fn renamed<'a>(heading: &str, ids_and_labels: impl Iterator<Item = (&'a String, &'a String)>) -> Vec<String> {
    let changed = ids_and_labels.filter(|(id, label)| id != label);
    let mut lines: Vec<String> = changed.map(|(id, label)| format!("  {label} is {}", in_ascii(id))).collect();
    if !lines.is_empty() {
        lines.insert(0, format!("{heading} whose ids are spelt otherwise"));
    }
    lines
}

/// A text for a comment: with escapes for all but printable ASCII, and cut to fit a line that every reader takes.
fn in_ascii(text: &str) -> String {
    const LONGEST: usize = 400;
    let escape = |letter: char| match letter {
        ' '..='~' => letter.to_string(),
        _ => letter.escape_unicode().to_string(),
    };
    let mut escaped: String = text.chars().map(escape).collect();
    escaped.truncate(LONGEST);
    escaped
}

/// A period's entry in a list that may be empty. Nothing falls before period 1.
fn figure_in(figures: &[f64], period: i32) -> f64 {
    usize::try_from(period - 1).ok().and_then(|index| figures.get(index)).copied().unwrap_or(0.0)
}
