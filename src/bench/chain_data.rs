//! The lot-sizing instances of a benchmark folder.

use super::{Bench, Reference};
use crate::chain::Chain;
use crate::negotiation::Case;
use crate::scenario::{Fault, Source, parse_case, req};

pub const CLASSES: [&str; 3] = ["small", "medium", "large"];

pub fn class(bench: &Bench<'_>, size: &str) -> Result<Vec<Reference>, Fault> {
    bench.references("reference.csv", |row| row.text("size") == size)
}

fn scenario_text(row: &Reference, parties: usize) -> Result<String, Fault> {
    let choices = req::Choices { parties, lead_time: row.number("lead_time")? as usize };
    req::convert(&Source::read(&row.path())?, row.text("file"), choices)
}

pub fn load(row: &Reference, parties: usize) -> Result<Case<Chain>, Fault> {
    parse_case(&Source::from_text(row.text("file"), scenario_text(row, parties)?))
}

/// An instance with `lot_multiple = 1` on every item.
pub fn load_in_whole_units(row: &Reference, parties: usize) -> Result<Case<Chain>, Fault> {
    let text = scenario_text(row, parties)?.replace("[[item]]\n", "[[item]]\nlot_multiple = 1\n");
    parse_case(&Source::from_text(row.text("file"), text))
}

/// One chain made of several copies of an instance, shared among the same five parties.
pub fn load_copies(row: &Reference, copies: usize) -> Result<Case<Chain>, Fault> {
    let text = scenario_text(row, 5)?;
    let (head, items) = text.split_at(text.find("[[item]]").unwrap_or(0));
    let rename = |copy: usize, line: &str| match line.split_once(" = ") {
        Some(("id", _)) => line.replace("= \"", &format!("= \"c{copy}-")),
        Some(("components", _)) => line.replace("{ ", &format!("{{ c{copy}-")).replace(", ", &format!(", c{copy}-")),
        _ => line.to_owned(),
    };
    let lines: Vec<String> = (0..copies).flat_map(|copy| items.lines().map(move |line| rename(copy, line))).collect();
    parse_case(&Source::from_text(row.text("file"), format!("{head}{}", lines.join("\n"))))
}
