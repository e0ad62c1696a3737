//! Tours against their known optima, and the published variants against the paper's Table 1.

use rayon::prelude::*;

use super::{Bench, Failure, gap, mean};
use crate::colony::{Run, mix};
use crate::report::{Cell, Sheet};
use crate::scenario::{Source, tsplib};
use crate::tour::{Algorithm, Cities, Metric};

/// The mean, best and worst of 30 runs on Oliver30 in Table 1.
const TABLE_1: [(Algorithm, [f64; 3]); 3] = [
    (Algorithm::AntSystem, [426.24, 423.91, 431.29]),
    (Algorithm::Elitist, [426.08, 423.74, 438.38]),
    (Algorithm::Ranked, [425.72, 423.74, 431.29]),
];

pub fn auto(bench: &Bench<'_>) -> Result<Vec<Sheet>, Failure> {
    let mut sheet =
        Sheet::new("auto on TSPLIB", ["Cities", "Runs", "Seconds each", "Mean gap %", "Largest gap %", "Optimal"]);
    for (name, is_large, seconds) in [("up to 442", false, 2.0), ("more", true, 10.0)] {
        let mut gaps: Vec<f64> = Vec::new();
        for row in bench
            .references("optima.csv", |row| row.number("cities").is_ok_and(|cities| (cities > 442.0) == is_large))?
        {
            let cities = tsplib::read(&Source::read(&row.path())?)?;
            let length = cities.check(&Algorithm::Auto.solve(&cities, &bench.timed(seconds)))?;
            gaps.push(gap(length, row.number("optimum")?));
            (bench.log)(format!("{}: {length} ({:+.3}%)", row.text("file"), gaps[gaps.len() - 1]));
        }
        if let Some(largest) = gaps.iter().copied().reduce(f64::max) {
            let optimal = gaps.iter().filter(|&&gap| gap <= 0.0).count();
            let limit = if bench.budget.is_some() { Cell::Empty } else { seconds.into() };
            sheet.push([
                name.into(),
                gaps.len().into(),
                limit,
                Cell::Fixed(mean(gaps), 3),
                Cell::Fixed(largest, 3),
                optimal.into(),
            ]);
        }
    }
    Ok(vec![sheet])
}

pub fn variants(bench: &Bench<'_>) -> Result<Vec<Sheet>, Failure> {
    let cities = Cities {
        metric: Metric::Euclidean { is_exact: true },
        ..tsplib::read(&Source::read(&bench.folder.join("oliver30.tsp"))?)?
    };
    let mut sheet = Sheet::new(
        "Oliver30 with exact distances, 30 runs",
        ["Algorithm", "Mean", "paper", "Best", "paper", "Worst", "paper"],
    );
    for (algorithm, published) in TABLE_1 {
        let budget = bench.budget_or(algorithm.default_effort(cities.len()));
        let run = |number: u64| cities.check(&algorithm.solve(&cities, &Run::new(mix(bench.seed, number), budget)));
        let lengths = (0..30u64).into_par_iter().map(run).collect::<Result<Vec<f64>, _>>()?;
        let ours = [
            mean(lengths.iter().copied()),
            lengths.iter().copied().fold(f64::MAX, f64::min),
            lengths.iter().copied().fold(0.0, f64::max),
        ];
        sheet.push(
            [algorithm.name().into()]
                .into_iter()
                .chain(ours.into_iter().zip(published).flat_map(<[f64; 2]>::from).map(|length| Cell::Fixed(length, 2))),
        );
    }
    Ok(vec![sheet])
}
