//! Line balancing against the published bounds.

use std::time::Instant;

use rayon::prelude::*;

use super::{Bench, Failure, Reference, gap, mean, peak_memory};
use crate::colony::Run;
use crate::line::{Algorithm, Layout, Line};
use crate::negotiation::Violation;
use crate::report::{Cell, Sheet};
use crate::scenario::{Fault, Setting, Source, parse_case};

/// A table of reference values, and how to read it.
pub struct Set {
    title: &'static str,
    file: &'static str,
    layout: Layout,
    seconds: f64,
    /// The columns with the published lower and upper bound.
    bounds: [&'static str; 2],
}

pub const FEWEST_STATIONS: Set = Set {
    title: "Straight lines, fewest stations",
    file: "straight-fewest-stations.csv",
    layout: Layout::Straight,
    seconds: 2.0,
    bounds: ["stations_lb", "stations_ub"],
};
pub const U_LINES: Set =
    Set { title: "U-lines, fewest stations", file: "u-thesis.csv", layout: Layout::U, seconds: 1.0, ..FEWEST_STATIONS };
pub const OTTO: Set =
    Set { title: "Otto's lines, fewest stations", file: "straight-otto.csv", seconds: 10.0, ..FEWEST_STATIONS };
pub const SHORTEST_CYCLE: Set = Set {
    title: "Straight lines, shortest cycle",
    file: "straight-shortest-cycle.csv",
    bounds: ["cycle_lb", "cycle_ub"],
    ..FEWEST_STATIONS
};
pub const BEST_EFFICIENCY: Set = Set {
    title: "Straight lines, best efficiency",
    file: "straight-best-efficiency.csv",
    bounds: ["idle_lb", "idle_ub"],
    ..FEWEST_STATIONS
};

/// One instance's result beside its published bounds.
struct Score {
    tasks: usize,
    value: f64,
    bounds: [f64; 2],
    is_proven: bool,
    seconds: f64,
}

fn score(
    bench: &Bench<'_>,
    set: &Set,
    row: &Reference,
    algorithm: Algorithm,
    run: impl Fn() -> Run,
) -> Result<Score, Failure> {
    let goal = match (row.text("cycle_time"), row.text("stations")) {
        ("", "") => Setting::new("stations", format!("[{}, {}]", row.text("stations_min"), row.text("stations_max"))),
        ("", stations) => Setting::new("stations", stations),
        (cycle, _) => Setting::new("cycle_time", cycle),
    };
    let source = Source::find(&row.path())?.with(&[Setting::new("layout", set.layout.name()), goal.clone()])?;
    let line = parse_case::<Line>(&source)?.model;
    // The efficiency table gives idle times, and the goal counts all of the stations' time.
    let offset = if set.bounds[0] == "idle_lb" { line.total_time().units() } else { 0.0 };
    let bounds = [row.number(set.bounds[0])? + offset, row.number(set.bounds[1])? + offset];
    let start = Instant::now();
    let solution = line
        .balance(algorithm, None, &run())
        .ok_or_else(|| Fault::new(&source.name, "no balance was found", "raise the budget"))?;
    let seconds = start.elapsed().as_secs_f64();
    line.check_balance(&solution.balance)?;
    let value = line.goal.units(line.goal.value(&solution.balance));
    if line.goal.units(solution.lower_bound) > bounds[1] {
        return Err(
            Violation(format!("{} {goal}: our lower bound lies above a published balance", row.text("file"))).into()
        );
    }
    (bench.log)(format!(
        "{} {goal} {}: {value} (published {} to {}) in {seconds:.2} s",
        row.text("file"),
        algorithm.name(),
        bounds[0],
        bounds[1]
    ));
    Ok(Score { tasks: line.tasks.len(), value, bounds, is_proven: solution.is_optimal(line.goal), seconds })
}

pub fn auto(bench: &Bench<'_>, set: &Set) -> Result<Vec<Sheet>, Failure> {
    let rows = bench.references(set.file, |_| true)?;
    let scores = rows
        .iter()
        .map(|row| score(bench, set, row, Algorithm::AUTO, || bench.timed(set.seconds)))
        .collect::<Result<Vec<Score>, Failure>>()?;
    let header =
        ["Instances", "Runs", "At best known", "Better", "At lower bound", "Proven", "Mean gap %", "Longest s"];
    let mut sheet = Sheet::new(set.title, header);
    type Filter = fn(&Score) -> bool;
    let groups: [(&str, Filter); 4] = [
        ("all", |_| true),
        ("with a known optimum", |score| score.bounds[0] == score.bounds[1]),
        ("open", |score| score.bounds[0] < score.bounds[1]),
        ("of 1,000 tasks", |score| score.tasks >= 1_000),
    ];
    for (name, belongs) in groups {
        let group: Vec<&Score> = scores.iter().filter(|score| belongs(score)).collect();
        let count = |holds: fn(&Score) -> bool| Cell::from(group.iter().filter(|score| holds(score)).count());
        let counts = [
            count(|_| true),
            count(|score| score.value <= score.bounds[1]),
            count(|score| score.value < score.bounds[1]),
            count(|score| score.value <= score.bounds[0]),
            count(|score| score.is_proven),
        ];
        let mean_gap = Cell::Fixed(mean(group.iter().map(|score| gap(score.value, score.bounds[1]))), 3);
        let longest = Cell::Fixed(group.iter().map(|score| score.seconds).fold(0.0, f64::max), 2);
        if !group.is_empty() {
            sheet.push([name.into()].into_iter().chain(counts).chain([mean_gap, longest]));
        }
    }
    if let Some(megabytes) = peak_memory() {
        sheet.title.push_str(&format!(" (peak memory {megabytes:.0} MB)"));
    }
    Ok(vec![sheet])
}

/// Each method of the thesis, with the count that the thesis's own tables give for the same rows.
pub fn variants(bench: &Bench<'_>) -> Result<Vec<Sheet>, Failure> {
    let rows = bench.references(U_LINES.file, |row| row.text("stations_lb") == row.text("stations_ub"))?;
    let mut sheet =
        Sheet::new(format!("Known optima reached, of {}", rows.len()), ["Algorithm", "Ours", "Thesis", "Mean s"]);
    for algorithm in Algorithm::all().filter(|&algorithm| algorithm != Algorithm::AUTO) {
        let run = || Run::new(bench.seed, bench.budget_or(algorithm.default_effort()));
        let scores = rows
            .par_iter()
            .map(|row| score(bench, &U_LINES, row, algorithm, run))
            .collect::<Result<Vec<Score>, Failure>>()?;
        let column = [("elitist", "as_elite"), ("v1", "version1"), ("v2", "version2")]
            .into_iter()
            .find(|pair| pair.0 == algorithm.name());
        let column = column.map_or(algorithm.name(), |pair| pair.1);
        let published = rows.iter().filter(|row| row.text(column) == row.text("stations_ub")).count();
        sheet.push([
            algorithm.name().into(),
            scores.iter().filter(|score| score.value <= score.bounds[1]).count().into(),
            if rows.iter().all(|row| row.text(column).is_empty()) { Cell::Empty } else { published.into() },
            Cell::Fixed(mean(scores.iter().map(|score| score.seconds)), 2),
        ]);
    }
    Ok(vec![sheet])
}
