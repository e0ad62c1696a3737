//! A report as one self-contained page. The template escapes every name.

use askama::Template;

use super::capacity_svg::SvgLoad;
use super::svg::SvgChart;
use super::{Cell, Report, Sheet};

/// A chart of more bars, or a table of more cells, is of no use on a page.
const MOST_BARS: usize = 60;
const MOST_CELLS: usize = 100_000;

/// Each cell's text, and whether it is set flush right.
struct HtmlTable<'a> {
    sheet: &'a Sheet,
    header: Vec<(String, bool)>,
    rows: Vec<Vec<(String, bool)>>,
    is_folded: bool,
}

#[derive(Template)]
#[template(path = "report.html", config = "configs/askama.toml")]
struct Page<'a> {
    report: &'a Report,
    parts: Vec<(Option<HtmlTable<'a>>, Option<SvgChart<'a>>)>,
    /// The charts of capacity and their notes follow the part at this position.
    loads_after: usize,
    loads: Vec<SvgLoad<'a>>,
    load_notes: &'a [String],
}

impl Report {
    pub fn to_html(&self) -> Result<String, askama::Error> {
        let part = |position: usize| {
            let sheet = self.sheets.get(position);
            let wide = self.wide_sheets.iter().find(|wide| sheet.is_some_and(|sheet| sheet.title == wide.title));
            let chart = self.charts.get(position);
            let chart = chart.filter(|chart| (1..=MOST_BARS).contains(&chart.rows.len()) && !chart.series.is_empty());
            (wide.or(sheet).map(|sheet| html_table(sheet, false)), chart.map(SvgChart::of))
        };
        let details =
            self.further_details().filter(|sheet| (1..=MOST_CELLS).contains(&(sheet.rows.len() * sheet.header.len())));
        let mut parts: Vec<_> = (0..self.sheets.len().max(self.charts.len())).map(part).collect();
        let (loads_after, mut loads, mut load_notes) = (parts.len(), Vec::new(), &[][..]);
        if let Some(capacity) = &self.capacity {
            parts.push((Some(html_table(&capacity.overview, false)), None));
            loads.extend(capacity.charts.iter().map(|chart| SvgLoad::of(chart, &capacity.period_name)));
            load_notes = &capacity.notes;
        }
        parts.extend(details.map(|sheet| (Some(html_table(sheet, true)), None)));
        Page { report: self, parts, loads_after, loads, load_notes }.render()
    }
}

fn html_table(sheet: &Sheet, is_folded: bool) -> HtmlTable<'_> {
    let is_empty = |column: usize| sheet.rows.iter().all(|row| row.get(column) == Some(&Cell::Empty));
    let numeric: Vec<bool> =
        (0..sheet.header.len()).map(|column| column > 0 && (sheet.is_numeric(column) || is_empty(column))).collect();
    let rows = sheet.rows.iter().map(|row| row.iter().map(ToString::to_string).zip(numeric.iter().copied()).collect());
    HtmlTable { sheet, rows: rows.collect(), header: sheet.header.iter().cloned().zip(numeric).collect(), is_folded }
}
