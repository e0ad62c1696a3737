//! The quality of chain plans with capacity or in whole units, and a solve of a very large factory.

use std::time::Instant;

use super::chain_data::{class, load_in_whole_units};
use super::{Bench, Failure, Reference, factory, gap, is_at_best, mean, median, peak_memory};
use crate::chain::{Chain, Plan};
use crate::negotiation::{Case, Kind, Mechanism, Outcome, solve};
use crate::report::{self, Cell, Sheet};
use crate::scenario::{Fault, Source, parse_case};

/// A set of instances, and how it is measured.
struct Class {
    name: &'static str,
    /// The time limit at which `docs/benchmarks.md` states the quality.
    seconds: f64,
    /// The reference table's column with the best cost known.
    best: &'static str,
    /// The gap, in percent, up to which a plan counts as the best.
    allowed_gap: f64,
}

const CLASSES: [Class; 4] = [
    // Its optima are those of the originals, whose capacities were rounded up in the conversion.
    Class { name: "tiny", seconds: 0.2, best: "best", allowed_gap: 0.01 },
    Class { name: "trigeiro", seconds: 2.0, best: "best", allowed_gap: 0.0 },
    Class { name: "plants", seconds: 10.0, best: "best", allowed_gap: 0.0 },
    Class { name: "factories", seconds: 10.0, best: "best", allowed_gap: 0.0 },
];

const WHOLE_UNITS: Class = Class { name: "large", seconds: 2.0, best: "later_best", allowed_gap: 0.0 };

/// The time limit for the generated factory.
const FACTORY_SECONDS: f64 = 30.0;

const COLUMNS: [&str; 7] = ["Class", "Runs", "At best", "Mean", "Median", "Worst", "Longest s"];

pub fn classes(bench: &Bench<'_>) -> Result<Vec<Sheet>, Failure> {
    let mut sheet = Sheet::new("Chains with capacity: gaps to best in %", COLUMNS);
    for class in &CLASSES {
        let rows = bench.references("reference.csv", |row| row.text("class") == class.name)?;
        measure(bench, class, &rows, |row| parse_case(&Source::read(&row.path())?), &mut sheet)?;
    }
    Ok(vec![sheet])
}

pub fn whole_units(bench: &Bench<'_>) -> Result<Vec<Sheet>, Failure> {
    let parties = bench.parties.unwrap_or(5);
    if ![1, 2, 5].contains(&parties) {
        return Err(Fault::new("--parties", "the instances have no such split", "give 1, 2 or 5").into());
    }
    let mut sheet = Sheet::new("Chains in whole units: gaps to later_best in %", COLUMNS);
    let rows = class(bench, WHOLE_UNITS.name)?;
    measure(bench, &WHOLE_UNITS, &rows, |row| load_in_whole_units(row, parties), &mut sheet)?;
    Ok(vec![sheet])
}

/// Solves a class's instances one after another on all cores, and adds its row to the sheet.
fn measure(
    bench: &Bench<'_>,
    class: &Class,
    rows: &[Reference],
    load: impl Fn(&Reference) -> Result<Case<Chain>, Fault>,
    sheet: &mut Sheet,
) -> Result<(), Failure> {
    if rows.is_empty() {
        return Ok(());
    }
    let (mut gaps, mut at_best, mut longest) = (Vec::new(), 0usize, 0.0f64);
    for row in rows {
        let (case, best) = (load(row)?, row.number(class.best)?);
        let Solved { outcome, seconds, plans } = timed_solve(bench, &case, class.seconds)?;
        let (total, overtime) = (outcome.agreed.total, overtime(&case, &outcome.agreed.plan));
        let to_best = gap(total.amount(), best);
        gaps.push(to_best);
        at_best += usize::from(is_at_best(total.amount(), best) || to_best <= class.allowed_gap);
        longest = longest.max(seconds);
        let file = row.text("file");
        (bench.log)(format!("{file}: {total} ({to_best:+.3}% to best, overtime {overtime:.3}, {plans} plans)"));
    }
    let worst = gaps.iter().copied().fold(f64::MIN, f64::max);
    let figures = [mean(gaps.iter().copied()), median(&gaps), worst, longest].map(|figure| Cell::Fixed(figure, 3));
    sheet.push([class.name.into(), rows.len().into(), at_best.into()].into_iter().chain(figures));
    Ok(())
}

/// Generates the factory into the folder, and solves it.
pub fn large_factory(bench: &Bench<'_>) -> Result<Vec<Sheet>, Failure> {
    let path = bench.folder.join(format!("factory-{}.toml", bench.seed));
    std::fs::create_dir_all(&bench.folder)?;
    report::save(&path, factory::generate(bench.seed).as_bytes())?;
    let case: Case<Chain> = parse_case(&Source::read(&path)?)?;
    let Solved { outcome, seconds, .. } = timed_solve(bench, &case, FACTORY_SECONDS)?;

    let mut size = Sheet::new("A generated factory", ["Items", "Resources", "Periods", "Seconds", "Peak MB"]);
    let (chain, memory) = (&case.model, peak_memory().map_or(Cell::Empty, |megabytes| Cell::Fixed(megabytes, 0)));
    let counts = [chain.items.len(), chain.resources.len(), chain.periods].map(Cell::from);
    size.push(counts.into_iter().chain([Cell::Fixed(seconds, 3), memory]));
    let mut plans = Sheet::new("Its plans", ["Plan", "Cost", "Overtime"]);
    let lot_for_lot = case.price(chain.first_plan())?;
    for (name, priced) in [("Lot-for-lot", lot_for_lot), ("Alone", outcome.alone), ("Together", outcome.agreed)] {
        plans.push([name.into(), priced.total.into(), Cell::Fixed(overtime(&case, &priced.plan), 1)]);
    }
    Ok(vec![size, plans])
}

struct Solved {
    outcome: Outcome<Plan>,
    seconds: f64,
    plans: u64,
}

/// A whole solve under compensation, planning alone included.
fn timed_solve(bench: &Bench<'_>, case: &Case<Chain>, time_limit: f64) -> Result<Solved, Failure> {
    let (start, run) = (Instant::now(), bench.timed(time_limit));
    let outcome = solve(case, bench.terms(Mechanism::Compensation), &run)?;
    Ok(Solved { outcome, seconds: start.elapsed().as_secs_f64(), plans: run.evaluations() })
}

/// The load above capacity, over all resources and periods.
fn overtime(case: &Case<Chain>, plan: &Plan) -> f64 {
    let overloads = case.ledgers.iter().flat_map(|ledger| ledger.overloads(&case.model, plan));
    overloads.fold(0.0, |sum, overload| sum + overload.load - overload.limit)
}
