//! The reports of what-if planning: columns side by side, and cost against emissions.

use serde_json::{Map, Value, json};

use super::numbers::{json_number, six_decimals};
use super::outcome::with_currency;
use super::{Cell, Chart, Report, Sheet};
use crate::chain::Chain;
use crate::negotiation::{Case, Kind, Money, Party, capitalised, count, quantity};
use crate::whatif::{Column, Frontier, Vary};

/// In characters: two such texts fit side by side in a terminal.
const LONGEST_TEXT: usize = 36;

/// One row per figure, with a cell for each column. A figure that is 0 everywhere is left out.
pub fn side_by_side<K: Vary>(columns: &[&Column<K>]) -> Vec<(String, Vec<Cell>)> {
    let mut rows: Vec<(String, Vec<Cell>)> = Vec::new();
    if columns.iter().any(|column| column.case.model.is_priced()) {
        rows.push(("Total cost".to_owned(), columns.iter().map(|column| column.priced.total.into()).collect()));
        if columns.iter().any(|column| column.case.parties.len() > 1) {
            rows.extend(party_costs(columns));
        }
    }
    let facts: Vec<_> = columns.iter().map(|column| column.case.model.facts(&column.priced.plan)).collect();
    for (index, &(_, label, _)) in facts.first().into_iter().flatten().enumerate() {
        let values: Vec<f64> = facts.iter().map(|facts| facts[index].2).collect();
        if values.iter().any(|&value| value != 0.0) {
            rows.push((label.to_owned(), values.into_iter().map(Cell::from).collect()));
        }
    }
    rows
}

/// A row for each party that any column has.
fn party_costs<K: Vary>(columns: &[&Column<K>]) -> Vec<(String, Vec<Cell>)> {
    let (mut rows, mut known) = (Vec::new(), Vec::new());
    for party in columns.iter().flat_map(|column| &column.case.parties) {
        if known.contains(&&party.id) {
            continue;
        }
        known.push(&party.id);
        let cost = |column: &&Column<K>| {
            let position = column.case.parties.iter().position(|other| other.id == party.id);
            position.map_or(Cell::Empty, |position| column.priced.costs[position].into())
        };
        rows.push((format!("  {}", party.name), columns.iter().map(cost).collect()));
    }
    rows
}

/// The second cell less the first.
pub fn difference(before: &Cell, after: &Cell) -> Cell {
    match (before, after) {
        (&Cell::Money(before), &Cell::Money(after)) => Cell::Change(after - before),
        _ => before
            .value()
            .zip(after.value())
            .map_or(Cell::Empty, |(before, after)| Cell::Number(six_decimals(after - before))),
    }
}

/// What the change does, in a sentence.
pub fn verdict<K: Vary>(base: &Column<K>, variant: &Column<K>) -> String {
    if !variant.case.model.is_priced() {
        let pairs =
            base.case.model.facts(&base.priced.plan).into_iter().zip(variant.case.model.facts(&variant.priced.plan));
        let changes: Vec<String> = pairs
            .filter(|(old, new)| old.2 != new.2)
            .map(|(old, new)| format!("{}: {} instead of {}.", old.1, quantity(new.2), quantity(old.2)))
            .collect();
        return if changes.is_empty() { "Nothing changes.".to_owned() } else { changes.join(" ") };
    }
    let change = variant.priced.total - base.priced.total;
    let amount = format!(
        "{} ({:.1}%)",
        with_currency(change.abs(), &base.case.about.currency),
        100.0 * change.abs().share_of(base.priced.total)
    );
    match change.cmp(&Money::ZERO) {
        std::cmp::Ordering::Less => format!("The total falls by {amount}."),
        std::cmp::Ordering::Equal => "The total stays the same.".to_owned(),
        std::cmp::Ordering::Greater => format!("The total rises by {amount}."),
    }
}

pub fn of_comparison<K: Vary>(base: &Column<K>, variant: &Column<K>) -> Report {
    let mut report = Report::about(K::NAME, &base.case.about, &format!("the base against {}", variant.name));
    let moved = variant.moved_from(base);
    report.summary.push(verdict(base, variant));
    report.put("base", column_json(base));
    report.put("variant", column_json(variant));
    report.put("moved", moved.iter().map(|moved| moved.id.as_str()).collect::<Vec<&str>>());

    let mut figures = Sheet::new("Base against variant", ["Figure", "Base", "Variant", "Change"]);
    let mut chart = Chart::new("Costs", ["Base", "Variant"]);
    for (label, cells) in side_by_side(&[base, variant]) {
        if let [Cell::Money(before), Cell::Money(after)] = cells[..] {
            chart.push(label.trim(), [before.amount(), after.amount()]);
        }
        let change = difference(&cells[0], &cells[1]);
        figures.push([label.into()].into_iter().chain(cells).chain([change]));
    }
    let mut list =
        Sheet::new("What moved", ["Name", "Base", "Variant"]).with_note(format!("{}.", capitalised(K::MOVED_LEGEND)));
    let mut uncut = list.clone();
    let mut whole = Sheet::new("What moved, in full", ["Id", "Base", "Variant"]);
    for moved in &moved {
        list.push([moved.name.clone(), shortened(&moved.before), shortened(&moved.after)].map(Cell::from));
        uncut.push([&moved.name, &moved.before, &moved.after].map(|text| text.as_str().into()));
        whole.push([&moved.id, &moved.before, &moved.after].map(|text| text.as_str().into()));
    }
    if let Some([label, cells @ ..]) = figures.rows.first().map(Vec::as_slice) {
        let card = |(column, cell): (&String, &Cell)| (format!("{label}: {}", column.to_lowercase()), cell.to_string());
        report.figures.extend(figures.header[1..].iter().zip(cells).map(card));
    }
    report.details = vec![figures.clone(), whole];
    report.sheets.push(figures);
    report.wide_sheets.push(uncut);
    if moved.is_empty() {
        report.summary.push("Nothing in the plan moves.".to_owned());
    } else {
        report.sheets.push(list);
    }
    report.charts.push(chart);
    report
}

fn column_json<K: Vary>(column: &Column<K>) -> Map<String, Value> {
    let Column { case, priced, .. } = column;
    let mut json = Map::new();
    if case.model.is_priced() {
        let party = |(party, cost): (&Party, &Money)| json!({"id": party.id, "cost": cost.amount()});
        json.insert("total_cost".to_owned(), priced.total.amount().into());
        json.insert("parties".to_owned(), case.parties.iter().zip(&priced.costs).map(party).collect());
    }
    for (key, _, value) in case.model.facts(&priced.plan) {
        json.insert(key.to_owned(), json_number(value));
    }
    json
}

/// Cuts between words, since half a number reads as another number.
fn shortened(text: &str) -> String {
    match text[..text.floor_char_boundary(LONGEST_TEXT - "...".len())].rsplit_once(' ') {
        Some((head, _)) if text.chars().count() > LONGEST_TEXT => format!("{head} ..."),
        _ => text.to_owned(),
    }
}

pub fn of_frontier(case: &Case<Chain>, frontier: &Frontier) -> Report {
    let mut report = Report::about(Chain::NAME, &case.about, "cost against emissions");
    let points = &frontier.points;
    let json = |point: &crate::whatif::Point| {
        json!({
            "total_cost": point.priced.total.amount(),
            "emissions": six_decimals(point.emissions),
            "orders": super::chain::orders_json(&case.model, &point.priced.plan),
        })
    };
    report.put("plans", points.iter().map(json).collect::<Vec<Value>>());
    let mut sheet =
        Sheet::new("Efficient plans", ["Plan", "Total cost", "Emissions", "Extra cost", "Per unit avoided"]);
    let mut chart = Chart::new("What it costs to emit less", ["Extra cost"]);
    for (index, point) in points.iter().enumerate() {
        let (extra, avoided) = (point.priced.total - points[0].priced.total, points[0].emissions - point.emissions);
        let rate = if index == 0 { Cell::Empty } else { Cell::Fixed(extra.amount() / avoided, 2) };
        sheet.push([
            (index + 1).into(),
            point.priced.total.into(),
            six_decimals(point.emissions).into(),
            Cell::Change(extra),
            rate,
        ]);
        chart.push(format!("Emitting {}", quantity(point.emissions)), [extra.amount()]);
    }
    if let [first, .., last] = &points[..] {
        report.summary.push(format!(
            "{} found. The cleanest emits {:.1}% less than the cheapest, and costs {} more.",
            count(points.len(), "efficient plan"),
            100.0 * (1.0 - last.emissions / first.emissions),
            with_currency(last.priced.total - first.priced.total, &case.about.currency)
        ));
        if !frontier.is_complete {
            let hint = "There may be more, or better ones; `solve --max-emissions` searches harder for any one.";
            report.summary.push(hint.to_owned());
        }
        report.sketch = Some(chart.clone());
    } else {
        report.summary.push("The cheapest plan is also the cleanest.".to_owned());
    }
    report.sheets.push(sheet);
    report.charts.push(chart);
    report
}
