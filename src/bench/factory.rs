//! Generates a large factory: tiers of items with stock and lot rules, on machines whose capacity binds.

use std::f64::consts::TAU;
use std::ops::Range;

use crate::colony::{Rng, Sampling, stream};
use crate::scenario::writer::Writer;

/// Each is a party, and takes its components from the next.
const TIERS: usize = 5;
const ITEMS_PER_TIER: usize = 1_000;
const ITEMS: usize = TIERS * ITEMS_PER_TIER;
/// That makes 200 machines.
const ITEMS_PER_MACHINE: usize = 25;
const PERIODS: usize = 52;

/// An end product's mean demand per period.
const DEMAND: Range<f64> = 20.0..100.0;
/// Demand peaks in mid-year, this share above its mean. That is more than the machines have spare.
const SEASON: f64 = 0.25;
/// A period's demand as a multiple of the season's.
const NOISE: Range<f64> = 0.5..1.5;
/// What an item costs to hold beyond its components.
const ADDED_HOLDING_COST: Range<f64> = 0.1..1.0;
/// The periods between orders that the setup cost would call for without capacity.
const ORDER_CYCLE: Range<f64> = 1.5..5.0;
/// In periods of mean need. It covers the last tier's lead time.
const OPENING_STOCK: Range<f64> = 1.0..2.5;
/// The share of the items with a minimum lot, and likewise with a multiple.
const LOT_RULE_SHARE: f64 = 0.15;
const LOT_MULTIPLE: f64 = 10.0;
const UNIT_TIME: Range<f64> = 0.5..1.5;
/// As a share of the time that one period's mean need takes.
const SETUP_TIME: Range<f64> = 0.1..0.5;
/// A machine's mean load at those order cycles, as a share of its capacity.
const UTILISATION: f64 = 0.85;
/// Far above the cost of making a unit some periods earlier, so a good plan has next to no overtime.
const OVERTIME_COST: f64 = 200.0;

#[derive(Clone, Default)]
struct Part {
    components: Vec<usize>,
    /// Per period.
    mean_need: f64,
    added_holding_cost: f64,
    holding_cost: f64,
}

/// The text of a scenario.
pub fn generate(seed: u64) -> String {
    let mut rng = stream(seed);
    let parts = bill_of_materials(&mut rng);
    let mut file = Writer::new("Generated: all figures are made up.", "chain", &format!("Factory {seed}"));
    file.number("periods", PERIODS as f64);
    for tier in 0..TIERS {
        file.record("party", &party_id(tier * ITEMS_PER_TIER));
    }
    let mut loads = vec![0.0; ITEMS / ITEMS_PER_MACHINE];
    for (item, part) in parts.iter().enumerate() {
        loads[item / ITEMS_PER_MACHINE] += write_item(&mut file, item, part, &mut rng);
    }
    for (machine, load) in loads.into_iter().enumerate() {
        let item = machine * ITEMS_PER_MACHINE;
        file.record("resource", &machine_id(item)).text("party", &party_id(item));
        file.number("capacity", (load / UTILISATION).round()).number("overtime_cost", OVERTIME_COST);
    }
    file.finish()
}

/// Above the last tier, each item takes the item straight below it, and one other of that tier.
fn bill_of_materials(rng: &mut Rng) -> Vec<Part> {
    let mut parts = vec![Part::default(); ITEMS];
    for item in 0..ITEMS - ITEMS_PER_TIER {
        if item < ITEMS_PER_TIER {
            parts[item].mean_need = draw(DEMAND, rng);
        }
        let next_tier = (item / ITEMS_PER_TIER + 1) * ITEMS_PER_TIER;
        let other = (item + 1 + rng.below(ITEMS_PER_TIER - 1)) % ITEMS_PER_TIER;
        for component in [item + ITEMS_PER_TIER, next_tier + other] {
            parts[item].components.push(component);
            parts[component].mean_need += parts[item].mean_need;
        }
    }
    for item in (0..ITEMS).rev() {
        let below: f64 = parts[item].components.iter().map(|&component| parts[component].holding_cost).sum();
        parts[item].added_holding_cost = draw(ADDED_HOLDING_COST, rng);
        parts[item].holding_cost = below + parts[item].added_holding_cost;
    }
    parts
}

/// Returns the item's mean load per period.
fn write_item(file: &mut Writer, item: usize, part: &Part, rng: &mut Rng) -> f64 {
    let (need, cycle, unit_time) = (part.mean_need, draw(ORDER_CYCLE, rng), draw(UNIT_TIME, rng));
    let setup_time = (need * unit_time * draw(SETUP_TIME, rng)).round();
    file.record("item", &item_id(item)).text("party", &party_id(item));
    // The economic order quantity, solved for the setup cost.
    file.number("setup_cost", (part.added_holding_cost * need * cycle * cycle / 2.0).round());
    file.number("holding_cost", part.holding_cost).number("opening_stock", (need * draw(OPENING_STOCK, rng)).round());
    file.text("resource", &machine_id(item)).number("unit_time", unit_time).number("setup_time", setup_time);
    if item < ITEMS_PER_TIER {
        let season = |period: usize| 1.0 - SEASON * (TAU * period as f64 / PERIODS as f64).cos();
        let demand: Vec<f64> = (0..PERIODS).map(|period| (need * season(period) * draw(NOISE, rng)).round()).collect();
        file.numbers("demand", &demand);
    }
    if part.components.is_empty() {
        file.number("lead_time", 1.0);
    }
    if rng.chance(LOT_RULE_SHARE) {
        file.number("min_lot", need.round());
    }
    if rng.chance(LOT_RULE_SHARE) {
        file.number("lot_multiple", LOT_MULTIPLE);
    }
    let components: Vec<String> = part.components.iter().copied().map(item_id).collect();
    file.quantities("components", components.iter().map(|id| (id.as_str(), 1.0)));
    need * unit_time + setup_time / cycle
}

/// With two decimals.
fn draw(range: Range<f64>, rng: &mut Rng) -> f64 {
    (100.0 * (range.start + rng.unit() * (range.end - range.start))).round() / 100.0
}

fn item_id(item: usize) -> String {
    format!("item-{}", item + 1)
}

fn machine_id(item: usize) -> String {
    format!("machine-{}", item / ITEMS_PER_MACHINE + 1)
}

fn party_id(item: usize) -> String {
    format!("tier-{}", item / ITEMS_PER_TIER + 1)
}
