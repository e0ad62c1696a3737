//! Random chains of three companies. Holding costs ignore the bill of materials, so a part is often
//! cheaper to hold than its components.

use std::ops::Range;
use std::sync::Arc;

use crate::chain::{
    Caps, Chain, Emissions, Item, ItemCosts, ItemId, Ledger, PerPeriod, Resource, ResourceCosts, ResourceId, Routing,
    Storage, Yield,
};
use crate::colony::{Rng, Sampling, stream};
use crate::negotiation::{Case, Kind, PartyId};
use crate::testing::case_of;

const PARTIES: usize = 3;
/// No stock, minimum lot or multiple of [`with_lot_rules`] is larger.
pub const LARGEST_RULE: usize = 6;
/// Nothing owed and no safety stock is larger.
const LARGEST_STOCK_RULE: usize = 3;

/// A chain with the figures of its one resource, which the first company owns.
pub struct Sample {
    pub case: Case<Chain>,
    pub capacity: f64,
    pub overtime_cost: f64,
}

impl Sample {
    fn new(items: Vec<Item>, periods: usize, has_varying_costs: bool, rng: &mut Rng) -> Self {
        let mut ledgers = vec![Ledger::default(); PARTIES];
        for (id, item) in ItemId::all(items.len()).zip(&items) {
            let mut cost = |step: f64, steps: usize| match has_varying_costs && rng.chance(0.3) {
                true => PerPeriod::Varying((0..periods).map(|_| step * (1 + rng.below(steps)) as f64).collect()),
                false => PerPeriod::Flat(step * (1 + rng.below(steps)) as f64),
            };
            let mut costs = ItemCosts::new(id, cost(3.0, 12), cost(0.5, 6));
            if item.may_wait {
                costs.backorder = cost(0.5, 10);
            }
            ledgers[item.party].add_item(costs);
        }
        let (capacity, overtime_cost) = ((3 + rng.below(6)) as f64, (2 + rng.below(20)) as f64);
        ledgers[0].add_resource(ResourceCosts {
            resource: ResourceId(0),
            capacity: PerPeriod::Flat(capacity),
            overtime: overtime_cost,
        });
        let resource = Resource { id: "press".to_owned(), name: "Press".to_owned(), party: PartyId(0) };
        let chain = Chain::new(periods, "week".to_owned(), items, vec![resource], Caps::default());
        Self { case: case_of(chain, ledgers), capacity, overtime_cost }
    }
}

/// A bill of materials with shared components, and demand in the periods `busy`, the last of the horizon.
fn items(count: usize, busy: Range<usize>, quantities: &[f64], rng: &mut Rng) -> Vec<Item> {
    let mut items: Vec<Item> = Vec::new();
    for number in 0..count {
        let user = rng.below(number);
        for (other, item) in items.iter_mut().enumerate() {
            if other == user || rng.chance(0.2) {
                item.components.push((ItemId(number), quantities[rng.below(quantities.len())]));
            }
        }
        let (id, party) = (format!("item-{number}"), PartyId(rng.below(PARTIES)));
        let (is_sold, most) = (number == 0 || rng.chance(0.3), if number == 0 { 6 } else { 3 });
        let demand = |period: usize| if busy.contains(&period) { rng.below(most) as f64 } else { 0.0 };
        let demand = if is_sold { (0..busy.end).map(demand).collect() } else { Vec::new() };
        items.push(Item { name: id.clone(), id, party, demand, ..Item::default() });
    }
    items
}

fn add_lot_rules(item: &mut Item, periods: usize, rng: &mut Rng) {
    let mut figure = |chance: f64| rng.chance(chance).then(|| (2 + rng.below(LARGEST_RULE - 1)) as f64);
    (item.opening_stock, item.lot_rules.min_lot) = (figure(0.4).unwrap_or(0.0), figure(0.4).unwrap_or(0.0));
    item.receipts = (0..periods).map(|_| figure(0.05).unwrap_or(0.0)).collect();
    let multiple = figure(0.4);
    if item.lot_rules.min_lot == 0.0 {
        item.lot_rules.multiple = multiple;
    }
}

/// Sometimes stock that is owed, a safety stock that is even or not, and one of `yields`.
fn add_stock_rules(item: &mut Item, periods: usize, yields: &[f64], rng: &mut Rng) {
    if rng.chance(0.3) {
        (item.opening_stock, item.owed) = (0.0, (1 + rng.below(LARGEST_STOCK_RULE)) as f64);
    }
    if rng.chance(0.3) {
        item.safety_stock = vec![(1 + rng.below(LARGEST_STOCK_RULE)) as f64; periods];
    } else if rng.chance(0.3) {
        item.safety_stock = (0..periods).map(|_| rng.below(LARGEST_STOCK_RULE + 1) as f64).collect();
    }
    if rng.chance(0.4) {
        item.order_yield = Yield::new(yields[rng.below(yields.len())]).unwrap();
    }
}

fn put_on_resource(item: &mut Item, rng: &mut Rng) {
    let routing = Routing { resource: ResourceId(0), setup_time: rng.below(3) as f64, unit_time: 1.0 };
    (item.party, item.routing) = (PartyId(0), Some(routing));
}

/// Lets the end product wait, and sometimes keeps an item's stock on the one resource, whoever makes the item.
fn add_waiting_and_stores(items: &mut [Item], spaces: &[f64], rng: &mut Rng) {
    items[0].may_wait = rng.chance(0.8);
    for item in items {
        if rng.chance(0.4) {
            item.storage = Some(Storage { resource: ResourceId(0), unit_space: spaces[rng.below(spaces.len())] });
        }
    }
}

/// Four items with lead times, decimal quantities and costs that vary. Nothing is past due.
pub fn with_lead_times(seed: u64) -> Sample {
    let mut rng = stream(seed);
    let mut items = items(4, 2..7, &[0.5, 1.0, 1.5, 2.0, 3.0], &mut rng);
    (0..2).for_each(|_| items[rng.below(4)].lead_time += 1);
    Sample::new(items, 7, true, &mut rng)
}

/// Four items with lead times, yields and safety stocks that never fall. Only those without a lead
/// time at or below them owe anything, so nothing is past due.
pub fn with_yields_and_lead_times(seed: u64) -> Sample {
    const PERIODS: usize = 6;
    let mut rng = stream(seed);
    let mut items = items(4, 2..PERIODS, &[0.5, 1.0, 2.0], &mut rng);
    let last_slow = rng.below(4);
    items[last_slow].lead_time += 1;
    items[rng.below(last_slow + 1)].lead_time += 1;
    for (number, item) in items.iter_mut().enumerate() {
        add_stock_rules(item, PERIODS, &[0.3, 0.8, 0.95], &mut rng);
        item.safety_stock.sort_by(f64::total_cmp);
        if number <= last_slow {
            item.owed = 0.0;
        }
    }
    Sample::new(items, PERIODS, true, &mut rng)
}

/// Four items with even costs, whose demand starts late.
pub fn after_idle_periods(seed: u64, idle: usize) -> Sample {
    let mut rng = stream(seed);
    Sample::new(items(4, idle..idle + 6, &[0.5, 1.0, 2.0], &mut rng), idle + 6, false, &mut rng)
}

/// Three items in whole units with stock, receipts, minimum lots and multiples. One or two can share a resource.
pub fn with_lot_rules(seed: u64, has_capacity: bool) -> Sample {
    const PERIODS: usize = 5;
    let mut rng = stream(seed);
    let mut items = items(3, 0..PERIODS, &[1.0], &mut rng);
    items.iter_mut().for_each(|item| add_lot_rules(item, PERIODS, &mut rng));
    if has_capacity {
        for _ in 0..2 {
            put_on_resource(&mut items[rng.below(3)], &mut rng);
        }
    }
    Sample::new(items, PERIODS, false, &mut rng)
}

/// Like [`with_lot_rules`], with owed stock, safety stocks and a yield of a half on the last item.
/// That is made in pairs, so stocks stay whole.
pub fn with_stock_rules(seed: u64, has_capacity: bool) -> Sample {
    const PERIODS: usize = 4;
    let mut rng = stream(seed);
    let mut items = items(3, 0..PERIODS, &[1.0], &mut rng);
    for (number, item) in items.iter_mut().enumerate() {
        add_lot_rules(item, PERIODS, &mut rng);
        add_stock_rules(item, PERIODS, if number == 2 { &[0.5] } else { &[1.0] }, &mut rng);
        if item.order_yield.has_loss() {
            item.lot_rules.multiple = Some(2.0);
        }
    }
    if has_capacity {
        put_on_resource(&mut items[rng.below(3)], &mut rng);
    }
    Sample::new(items, PERIODS, false, &mut rng)
}

/// Like [`with_lot_rules`], with demand that may wait, a store that can also be a machine, and sometimes a safety stock.
pub fn with_waiting_and_stores(seed: u64, has_capacity: bool) -> Sample {
    const PERIODS: usize = 5;
    let mut rng = stream(seed);
    let mut items = items(3, 0..PERIODS, &[1.0], &mut rng);
    for item in &mut items {
        add_lot_rules(item, PERIODS, &mut rng);
    }
    add_stock_rules(&mut items[0], PERIODS, &[1.0], &mut rng);
    add_waiting_and_stores(&mut items, &[1.0, 2.0], &mut rng);
    if has_capacity {
        put_on_resource(&mut items[rng.below(3)], &mut rng);
    }
    Sample::new(items, PERIODS, false, &mut rng)
}

/// Six items with any cost or rule but a constraint, past-due needs included. Half of these chains have no
/// opening stock, lot rules or capacity, half have no owed stock, safety stock or yield, and half have
/// no store and no demand that may wait.
pub fn with_everything(seed: u64, periods: usize) -> Sample {
    let mut rng = stream(seed);
    let (mut items, has_rules) = (items(6, 0..periods, &[0.1, 0.35, 1.0, 2.0, 7.0], &mut rng), rng.chance(0.5));
    let has_stock_rules = rng.chance(0.5);
    for item in &mut items {
        item.lead_time = rng.below(3) * rng.below(2);
        if has_rules && rng.chance(0.5) {
            add_lot_rules(item, periods, &mut rng);
        }
        if has_rules && rng.chance(0.3) {
            put_on_resource(item, &mut rng);
        }
        if has_stock_rules {
            add_stock_rules(item, periods, &[0.3, 0.8, 0.95], &mut rng);
        }
    }
    if rng.chance(0.5) {
        add_waiting_and_stores(&mut items, &[0.0, 0.3, 1.0, 2.0], &mut rng);
    }
    Sample::new(items, periods, true, &mut rng)
}

/// Like [`with_everything`], with constraints that lot-for-lot keeps to and many other plans break.
pub fn with_constraints(seed: u64, periods: usize) -> Sample {
    let (mut sample, mut rng) = (with_everything(seed, periods), stream(seed));
    let mut items = sample.case.model.items.clone();
    for item in &mut items {
        item.emissions = Emissions { per_order: rng.below(5) as f64, per_unit: rng.unit(), per_stock: rng.unit() };
    }
    let free = Chain::new(periods, "week".to_owned(), items, sample.case.model.resources.clone(), Caps::default());
    let footprint = free.emissions(&free.first_plan());
    let peak = footprint.by_period.iter().copied().fold(0.0, f64::max);
    let caps = Caps { total: Some(1.2 * footprint.total()), per_period: rng.chance(0.5).then_some(1.2 * peak) };
    sample.case.model = Arc::new(free.with_caps(caps));
    sample
}
