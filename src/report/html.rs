//! A report as one self-contained page. The template escapes every name.

use askama::Template;

use super::{Cell, Chart, Report, Sheet};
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
    sheet: &'a Sheet,
    header: Vec<(String, bool)>,
    rows: Vec<Vec<(String, bool)>>,
    is_folded: bool,
}

#[derive(Template)]
#[template(path = "report.html", config = "configs/askama.toml")]
struct Page<'a> {
    report: &'a Report,
    parts: Vec<(Option<Table<'a>>, Option<Drawing<'a>>)>,
}

impl Report {
    pub fn to_html(&self) -> Result<String, askama::Error> {
        /// A chart of more bars, or a table of more cells, is of no use on a page.
        const MOST_BARS: usize = 60;
        const MOST_CELLS: usize = 100_000;
        let part = |position: usize| {
            let sheet = self.sheets.get(position);
            let wide = self.wide_sheets.iter().find(|wide| sheet.is_some_and(|sheet| sheet.title == wide.title));
            let chart = self.charts.get(position);
            let chart = chart.filter(|chart| (1..=MOST_BARS).contains(&chart.rows.len()) && !chart.series.is_empty());
            (wide.or(sheet).map(|sheet| table(sheet, false)), chart.map(draw))
        };
        let details =
            self.further_details().filter(|sheet| (1..=MOST_CELLS).contains(&(sheet.rows.len() * sheet.header.len())));
        let parts = (0..self.sheets.len().max(self.charts.len())).map(part);
        Page { report: self, parts: parts.chain(details.map(|sheet| (Some(table(sheet, true)), None))).collect() }
            .render()
    }
}

fn table(sheet: &Sheet, is_folded: bool) -> Table<'_> {
    let is_empty = |column: usize| sheet.rows.iter().all(|row| row.get(column) == Some(&Cell::Empty));
    let numeric: Vec<bool> =
        (0..sheet.header.len()).map(|column| column > 0 && (sheet.is_numeric(column) || is_empty(column))).collect();
    let rows = sheet.rows.iter().map(|row| row.iter().map(ToString::to_string).zip(numeric.iter().copied()).collect());
    Table { sheet, rows: rows.collect(), header: sheet.header.iter().cloned().zip(numeric).collect(), is_folded }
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
    // Of two bars side by side the first is the yardstick, and so gets the grey.
    let colour = |series: usize| if !chart.is_stacked && chart.series.len() == 2 { 1 - series % 2 } else { series % 5 };
    // Where all bars are equally long, only their parts tell anything.
    let shows_parts =
        chart.rows.len() > 1 && chart.rows.iter().all(|(_, values)| figure(extent(values)) == figure(high));
    let (mut blocks, mut labels, mut y) = (Vec::new(), Vec::new(), 4);
    if chart.series.len() > 1 {
        let mut left = LEFT;
        for (series, name) in chart.series.iter().enumerate() {
            blocks.push(Block { series: colour(series), x: left, y, width: 12, height: 12 });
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
            blocks.push(Block { series: colour(series), x: from, y, width: to - from, height: BAR });
            start += if chart.is_stacked { value } else { 0.0 };
            if !chart.is_stacked || series + 1 == values.len() {
                let text = match chart.is_stacked {
                    true if shows_parts => values.iter().copied().map(figure).collect::<Vec<_>>().join(" + "),
                    true => figure(start),
                    false => figure(value),
                };
                labels.push(Label { x: to + 6, y: y + 14, anchor: "start", text });
                y += BAR + 2;
            }
        }
        y += 8;
    }
    Drawing { title: &chart.title, height: y, blocks, labels }
}
