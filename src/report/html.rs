//! A report as one self-contained page. The template escapes every name.

use askama::Template;

use super::{Chart, Report, Sheet};
use crate::negotiation::quantity;

struct Block {
    series: usize,
    x: i32,
    y: i32,
    width: i32,
    height: i32,
}

struct Label {
    x: i32,
    y: i32,
    anchor: &'static str,
    text: String,
}

struct Drawing<'a> {
    title: &'a str,
    height: i32,
    blocks: Vec<Block>,
    labels: Vec<Label>,
}

/// Each cell's text, and whether it is set flush right.
struct Table<'a> {
    title: &'a str,
    header: Vec<(String, bool)>,
    rows: Vec<Vec<(String, bool)>>,
    is_folded: bool,
}

#[derive(Template)]
#[template(path = "report.html", config = "configs/askama.toml")]
struct Page<'a> {
    report: &'a Report,
    charts: Vec<Drawing<'a>>,
    tables: Vec<Table<'a>>,
}

impl Report {
    pub fn to_html(&self) -> Result<String, askama::Error> {
        /// A chart of more bars, or a table of more cells, is of no use on a page.
        const MOST_BARS: usize = 60;
        const MOST_CELLS: usize = 100_000;
        let charts =
            self.charts.iter().filter(|chart| (1..=MOST_BARS).contains(&chart.rows.len()) && !chart.series.is_empty());
        let details = self.details.iter().filter(|sheet| sheet.rows.len() * sheet.header.len() <= MOST_CELLS);
        let tables = self.sheets.iter().map(|sheet| table(sheet, false)).chain(details.map(|sheet| table(sheet, true)));
        Page { report: self, charts: charts.map(draw).collect(), tables: tables.collect() }.render()
    }
}

fn table(sheet: &Sheet, is_folded: bool) -> Table<'_> {
    let numeric: Vec<bool> = (0..sheet.header.len()).map(|column| sheet.is_numeric(column)).collect();
    let rows = sheet.rows.iter().map(|row| row.iter().map(ToString::to_string).zip(numeric.iter().copied()).collect());
    Table {
        title: &sheet.title,
        rows: rows.collect(),
        header: sheet.header.iter().cloned().zip(numeric).collect(),
        is_folded,
    }
}

fn draw(chart: &Chart) -> Drawing<'_> {
    const LEFT: i32 = 190;
    const ROOM: f64 = 570.0;
    const BAR: i32 = 18;
    let extent = |values: &[f64]| {
        if chart.is_stacked { values.iter().sum() } else { values.iter().copied().fold(0.0, f64::max) }
    };
    let high = chart.rows.iter().map(|(_, values)| extent(values)).fold(0.0, f64::max);
    let low = chart.rows.iter().flat_map(|(_, values)| values).copied().fold(0.0, f64::min);
    let x = |value: f64| LEFT + ((value - low) / (high - low).max(f64::MIN_POSITIVE) * ROOM).round() as i32;
    let figure = |value: f64| quantity(if high - low >= 500.0 { value.round() } else { value });
    let (mut blocks, mut labels, mut y) = (Vec::new(), Vec::new(), 4);
    if chart.series.len() > 1 {
        let mut left = LEFT;
        for (series, name) in chart.series.iter().enumerate() {
            blocks.push(Block { series: series % 5, x: left, y, width: 12, height: 12 });
            labels.push(Label { x: left + 17, y: y + 11, anchor: "start", text: name.clone() });
            left += 40 + 7 * name.chars().count() as i32;
        }
        y += 26;
    }
    for (name, values) in &chart.rows {
        let lines = if chart.is_stacked { 1 } else { values.len() as i32 };
        let text =
            if name.chars().count() > 26 { name.chars().take(25).chain(['…']).collect() } else { name.clone() };
        labels.push(Label { x: LEFT - 10, y: y + lines * (BAR + 2) / 2 + 4, anchor: "end", text });
        let mut start = 0.0;
        for (series, &value) in values.iter().enumerate() {
            let (from, to) = (x(start + value.min(0.0)), x(start + value.max(0.0)));
            blocks.push(Block { series: series % 5, x: from, y, width: to - from, height: BAR });
            start += if chart.is_stacked { value } else { 0.0 };
            if !chart.is_stacked || series + 1 == values.len() {
                let text = if chart.is_stacked {
                    values.iter().copied().map(figure).collect::<Vec<_>>().join(" + ")
                } else {
                    figure(value)
                };
                let text = if chart.is_stacked && text.len() > 13 { figure(start) } else { text };
                labels.push(Label { x: to + 6, y: y + 14, anchor: "start", text });
                y += BAR + 2;
            }
        }
        y += 8;
    }
    Drawing { title: &chart.title, height: y, blocks, labels }
}
