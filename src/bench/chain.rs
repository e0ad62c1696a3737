//! The quality of chain plans under each mechanism.

use std::time::Instant;

use rayon::prelude::*;

use super::chain_data::{CLASSES, class, load};
use super::{Bench, Failure, Reference, gap, is_at_best, mean};
use crate::colony::Run;
use crate::negotiation::{Kind, Mechanism, Rule, Terms, solve};
use crate::report::{Cell, Sheet};

/// Table 6 of the paper: ES, SA, ACO and CACM, by class and for 2 and 5 parties.
const TABLE_6: [[[f64; 4]; 2]; 3] = [
    [[5.92, 1.78, 2.66, 2.21], [18.66, 3.18, 7.63, 8.31]],
    [[18.65, 7.95, 2.77, 1.84], [55.38, 16.55, 8.18, 7.74]],
    [[55.07, 16.84, 13.30, 5.43], [95.93, 46.38, 23.79, 5.17]],
];

/// Table 4: parties, ballot size, Borda and Rawls.
const TABLE_4: [(usize, usize, [f64; 2]); 8] = [
    (2, 1, [2.21, 2.21]),
    (2, 10, [2.14, 2.13]),
    (2, 20, [2.40, 2.31]),
    (2, 100, [2.46, 2.55]),
    (5, 1, [8.31, 8.31]),
    (5, 10, [8.78, 8.98]),
    (5, 20, [8.62, 9.21]),
    (5, 100, [9.22, 9.41]),
];

/// Table 5: the variant, whether it has the colony and the local search, and 1, 2 and 5 parties.
const TABLE_5: [(&str, bool, bool, [f64; 3]); 3] = [
    ("CLS (--no-colony)", false, true, [3.93, 5.29, 9.53]),
    ("CACMex (--no-local-search)", true, false, [1.65, 4.96, 9.15]),
    ("CACM", true, true, [0.07, 2.21, 8.31]),
];

/// The time limit by class, at which `docs/benchmarks.md` states the quality.
const COMPENSATION_SECONDS: [f64; 3] = [0.05, 0.25, 10.0];
const CONCESSION_SECONDS: [f64; 3] = [1.0, 1.0, 10.0];

/// The mean gap to the paper's best-known plans, at the paper's budgets.
fn veto_gap(bench: &Bench<'_>, rows: &[Reference], parties: usize, terms: Terms) -> Result<Cell, Failure> {
    let one = |row: &Reference| -> Result<f64, Failure> {
        let case = load(row, parties)?;
        let run = Run::new(bench.seed, bench.budget_or(case.model.published_effort()));
        let total = case.improve(terms, &case.model.first_plan(), &run)?.total;
        (bench.log)(format!("{} with {parties}: {total}", row.text("file")));
        Ok(gap(total.amount(), row.number("paper_best")?))
    };
    Ok(Cell::Fixed(mean(rows.par_iter().map(one).collect::<Result<Vec<f64>, Failure>>()?), 2))
}

pub fn cacm(bench: &Bench<'_>) -> Result<Vec<Sheet>, Failure> {
    let small = class(bench, "small")?;
    if small.is_empty() {
        return Ok(vec![methods(bench)?]);
    }
    Ok(vec![voting_rules(bench, &small)?, variants(bench, &small)?, methods(bench)?])
}

fn published(figure: f64) -> Cell {
    Cell::Fixed(figure, 2)
}

fn voting_rules(bench: &Bench<'_>, rows: &[Reference]) -> Result<Sheet, Failure> {
    let mut sheet =
        Sheet::new("Table 4: voting rules, mean gap in %", ["Parties", "Ballot", "Borda", "paper", "Rawls", "paper"]);
    for (parties, ballot_size, paper) in TABLE_4 {
        let ours =
            |rule: Rule| veto_gap(bench, rows, parties, Terms { rule, ballot_size, ..Terms::of(Mechanism::Veto) });
        let (borda, rawls) = (ours(Rule::Borda)?, ours(Rule::Rawls)?);
        sheet.push([parties.into(), ballot_size.into(), borda, published(paper[0]), rawls, published(paper[1])]);
    }
    Ok(sheet)
}

fn variants(bench: &Bench<'_>, rows: &[Reference]) -> Result<Sheet, Failure> {
    let mut sheet =
        Sheet::new("Table 5: local search, mean gap in %", ["Variant", "1 party", "paper", "2", "paper", "5", "paper"]);
    for (name, colony, local_search, paper) in TABLE_5 {
        let terms = Terms { colony, local_search, ..Terms::of(Mechanism::Veto) };
        let mut row = vec![name.into()];
        for (parties, paper) in [1, 2, 5].into_iter().zip(paper) {
            row.extend([veto_gap(bench, rows, parties, terms)?, published(paper)]);
        }
        sheet.push(row);
    }
    Ok(sheet)
}

fn methods(bench: &Bench<'_>) -> Result<Sheet, Failure> {
    let mut sheet =
        Sheet::new("Table 6: methods, mean gap in %", ["Class", "Parties", "Ours", "CACM", "ES", "SA", "ACO"]);
    for (size, figures) in CLASSES.into_iter().zip(TABLE_6) {
        let rows = class(bench, size)?;
        if rows.is_empty() {
            continue;
        }
        for (parties, [es, sa, aco, cacm]) in [2, 5].into_iter().zip(figures) {
            let ours = veto_gap(bench, &rows, parties, Terms::of(Mechanism::Veto))?;
            sheet.push([size.into(), parties.into(), ours].into_iter().chain([cacm, es, sa, aco].map(published)));
        }
    }
    Ok(sheet)
}

/// Whole solves, planning alone included, one after another on all cores.
pub fn mechanism(bench: &Bench<'_>, mechanism: Mechanism) -> Result<Vec<Sheet>, Failure> {
    let seconds = if mechanism.has_payments() { COMPENSATION_SECONDS } else { CONCESSION_SECONDS };
    let terms = bench.terms(mechanism);
    let mut sheet = Sheet::new(
        format!("{}: mean gaps in %; best is the optimum, or for large later_best", mechanism.name()),
        ["Class", "Parties", "Runs", "To paper_best", "Table 6", "To best", "At best", "Longest s"],
    );
    for ((size, seconds), figures) in CLASSES.into_iter().zip(seconds).zip(TABLE_6) {
        let rows = class(bench, size)?;
        let is_wanted = |parties: usize| !rows.is_empty() && bench.parties.is_none_or(|only| only == parties);
        for (parties, published) in [2, 5].into_iter().zip(figures).filter(|&(parties, _)| is_wanted(parties)) {
            let (mut to_paper, mut to_best, mut at_best, mut longest) = (Vec::new(), Vec::new(), 0usize, 0.0f64);
            for row in &rows {
                let case = load(row, parties)?;
                let (start, run) = (Instant::now(), bench.timed(seconds));
                let total = solve(&case, terms, &run)?.agreed.total.amount();
                longest = longest.max(start.elapsed().as_secs_f64());
                let best = row.number("optimum").or_else(|_| row.number("later_best"))?;
                to_paper.push(gap(total, row.number("paper_best")?));
                to_best.push(gap(total, best));
                at_best += usize::from(is_at_best(total, best));
                let (file, plans) = (row.text("file"), run.evaluations());
                (bench.log)(format!(
                    "{file} with {parties}: {total} ({:+.3}% to best, {plans} plans)",
                    gap(total, best)
                ));
            }
            sheet.push([
                size.into(),
                parties.into(),
                rows.len().into(),
                Cell::Fixed(mean(to_paper), 3),
                Cell::Fixed(published.into_iter().fold(f64::MAX, f64::min), 2),
                Cell::Fixed(mean(to_best), 3),
                at_best.into(),
                Cell::Fixed(longest, 3),
            ]);
        }
    }
    Ok(vec![sheet])
}
