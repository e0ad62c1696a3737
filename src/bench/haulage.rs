//! The study of the COMPETants paper on generated instances, and `auto` against COMPETants in equal time.

use std::time::Instant;

use rayon::prelude::*;

use super::statistics::MeanEstimate;
use super::{Bench, Failure, gap, mean};
use crate::colony::{Budget, Run, Sampling, mix, stream};
use crate::haulage::{Algorithm, Haulage};
use crate::negotiation::{Case, Kind, Mechanism, Terms, Violation, solve};
use crate::report::{Cell, Sheet};
use crate::scenario::writer::Writer;
use crate::scenario::{Source, parse_case};

const RUNS: u64 = 5;
/// With fewer instances, the approximation in [`MeanEstimate`] is too rough for a test.
const LEAST_PAIRS: usize = 3;
/// The paper's cases in its order, with their sample means.
const CASES: [(Algorithm, f64); 4] = [
    (Algorithm::Independent, 666.523),
    (Algorithm::Adaptive, 660.832),
    (Algorithm::Competants, 655.272),
    (Algorithm::Single, 654.688),
];
/// Its three hypotheses: which two cases, and whether it found them different.
const TESTS: [(usize, usize, &str); 3] = [(0, 1, "differ"), (1, 2, "differ"), (2, 3, "no difference")];

/// An instance as section 4 describes it: 8 centres, 8 periods, and whole windows of a given mean length.
/// The paper gives no map and no longest trip; ours are a square of side 0.6, and 2 periods.
fn instance(class: u64, window: usize, loads: usize) -> String {
    let (mut map, mut times) = (stream(mix(class, loads as u64)), stream(mix(class, 1_000_000 + window as u64)));
    let mut file = Writer::new(
        "Generated after Doerner, Hartl and Reimann.",
        "haulage",
        &format!("{}{window}", char::from(b'A' + class as u8)),
    );
    file.number("horizon", 8.0).number("max_away", 2.0);
    file.record("party", "carrier").number("truck_cost", 20.0).number("distance_cost", 1.0);
    for centre in 0..8 {
        let mut coordinate = || (600.0 * map.unit()).round() / 1_000.0;
        file.record("place", &format!("c{centre}"))
            .number("x", coordinate())
            .number("y", coordinate())
            .text("depot", "carrier");
    }
    for load in 0..loads {
        let (from, spread) = (map.below(8), (window - 1).min(8 - window));
        let (to, length) = ((from + 1 + map.below(7)) % 8, window - spread + times.below(2 * spread + 1));
        let earliest = times.below(9 - length);
        file.record("load", &format!("l{load}")).text("from", &format!("c{from}")).text("to", &format!("c{to}"));
        file.number("earliest", earliest as f64).number("latest", (earliest + length) as f64);
    }
    file.finish()
}

/// The chosen instances of one size. Each is also written to the folder.
fn instances(bench: &Bench<'_>, loads: usize) -> Result<Vec<Case<Haulage>>, Failure> {
    std::fs::create_dir_all(&bench.folder)?;
    let all = (0..5).flat_map(|class| {
        (1..=8).map(move |window| (format!("{}{window}-{loads}.toml", char::from(b'A' + class as u8)), class, window))
    });
    let read = |(name, class, window): (String, u64, usize)| {
        let text = instance(class, window, loads);
        crate::report::save(&bench.folder.join(&name), text.as_bytes())?;
        Ok(parse_case(&Source::from_text(name, text))?)
    };
    all.filter(|(name, ..)| bench.chooses(name)).step_by(bench.every).map(read).collect()
}

fn pooled(case: &Case<Haulage>, algorithm: Algorithm, run: &Run) -> Result<f64, Failure> {
    let delegates = case.honest_delegates(Mechanism::Compensation, &crate::haulage::Plan { trucks: Vec::new() });
    let plan =
        case.model.pooled(algorithm, delegates, run).ok_or_else(|| Violation("the ants built no plan".to_owned()))?;
    Ok(case.price(plan)?.total.amount())
}

pub fn study(bench: &Bench<'_>) -> Result<Vec<Sheet>, Failure> {
    let mut results: Vec<Vec<f64>> = Vec::new();
    for case in instances(bench, 512)? {
        let run = |number: u64| {
            let algorithm = CASES[(number / RUNS) as usize].0;
            pooled(&case, algorithm, &Run::new(mix(bench.seed, number), bench.budget_or(Algorithm::EFFORT)))
        };
        let totals = (0..4 * RUNS).into_par_iter().map(run).collect::<Result<Vec<f64>, Failure>>()?;
        results.push(totals.chunks(RUNS as usize).map(|runs| mean(runs.iter().copied())).collect());
        (bench.log)(format!("{}: {:.3?}", case.about.name, results[results.len() - 1]));
    }
    let mut means = Sheet::new(
        format!("Mean total cost over {} instances, {RUNS} runs each", results.len()),
        ["Case", "Ours", "Paper"],
    );
    for (index, (algorithm, published)) in CASES.into_iter().enumerate() {
        means.push([
            algorithm.name().into(),
            Cell::Fixed(mean(results.iter().map(|result| result[index])), 3),
            Cell::Fixed(published, 3),
        ]);
    }
    let mut tests = Sheet::new("Paired t-tests", ["Cases", "Mean difference", "95% from", "to", "t", "Ours", "Paper"]);
    if results.len() < LEAST_PAIRS {
        return Ok(vec![means]);
    }
    for (one, other, published) in TESTS {
        let differences: Vec<f64> = results.iter().map(|result| result[one] - result[other]).collect();
        let MeanEstimate { centre, error, reach } = MeanEstimate::of(&differences);
        let figures = [centre, centre - reach, centre + reach, centre / error].map(|figure| Cell::Fixed(figure, 2));
        let verdicts = [if centre.abs() > reach { "differ" } else { "no difference" }, published].map(Cell::from);
        let cases = format!("{} - {}", CASES[one].0.name(), CASES[other].0.name());
        tests.push([cases.into()].into_iter().chain(figures).chain(verdicts));
    }
    Ok(vec![means, tests])
}

/// `auto` runs at its default effort, and COMPETants then gets as long as that took.
pub fn auto(bench: &Bench<'_>) -> Result<Vec<Sheet>, Failure> {
    let mut sheet = Sheet::new(
        "auto against competants in equal time",
        ["Loads", "Runs", "Mean % cheaper", "Least % cheaper", "Longest s"],
    );
    let terms = Terms { colony: bench.colony, local_search: bench.local_search, ..Terms::of(Mechanism::Compensation) };
    for loads in [32, 128, 512] {
        let (mut savings, mut longest) = (Vec::new(), 0.0f64);
        for case in instances(bench, loads)? {
            let start = Instant::now();
            let ours = solve(&case, terms, &Run::new(bench.seed, bench.budget_or(case.model.default_effort(terms))))?
                .agreed
                .total
                .amount();
            let time = start.elapsed();
            let theirs = pooled(&case, Algorithm::Competants, &Run::new(bench.seed, Budget::Time(time)))?;
            (bench.log)(format!("{} with {loads} loads: {ours} against {theirs} in {time:.2?}", case.about.name));
            savings.push(-gap(ours, theirs));
            longest = longest.max(time.as_secs_f64());
        }
        if let Some(least) = savings.iter().copied().reduce(f64::min) {
            sheet.push([
                loads.into(),
                savings.len().into(),
                Cell::Fixed(mean(savings), 1),
                Cell::Fixed(least, 1),
                Cell::Fixed(longest, 2),
            ]);
        }
    }
    Ok(vec![sheet])
}
