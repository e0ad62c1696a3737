//! A report as plain text for a terminal.

use unicode_width::UnicodeWidthStr;

use super::{Cell, Chart, Report, Sheet};
use crate::negotiation::quantity;

/// More rows than this would push the findings off the screen.
const MOST_ROWS: usize = 60;
/// In characters: half a terminal of 80, which leaves room for the label and the figure.
const LONGEST_BAR: f64 = 40.0;

impl Report {
    pub fn to_text(&self) -> String {
        let mut text = format!("{}\n\n", self.title);
        self.summary.iter().for_each(|sentence| text.push_str(&format!("{sentence}\n")));
        self.sheets.iter().for_each(|sheet| text.push_str(&format!("\n{}", table(sheet))));
        if let Some(chart) = &self.sketch {
            text.push_str(&format!("\n{}", bars(chart)));
        }
        text
    }
}

/// A chart's first series as bars.
fn bars(chart: &Chart) -> String {
    let longest = chart.rows.iter().map(|(_, values)| values[0]).fold(f64::MIN_POSITIVE, f64::max);
    let width = chart.rows.iter().map(|(label, _)| label.width()).max().unwrap_or(0);
    let bar = |(label, values): &(String, Vec<f64>)| {
        format!(
            "  {label:<width$} |{} {}\n",
            "#".repeat((LONGEST_BAR * values[0] / longest).ceil() as usize),
            quantity(values[0])
        )
    };
    format!("{}\n{}", chart.title, chart.rows.iter().map(bar).collect::<String>())
}

/// A sheet in aligned columns under its title.
pub fn table(sheet: &Sheet) -> String {
    let mut rows: Vec<&Vec<Cell>> = sheet.rows.iter().collect();
    if let Some(column) = sheet.count_column
        && rows.len() > MOST_ROWS
    {
        rows.sort_by_key(|row| row[column].value() == Some(0.0));
    }
    let body = rows.iter().take(MOST_ROWS).map(|row| row.iter().map(ToString::to_string).collect());
    let lines: Vec<Vec<String>> = std::iter::once(sheet.header.clone()).chain(body).collect();
    let width = |column: usize| lines.iter().filter_map(|line| line.get(column)).map(|cell| cell.width()).max();
    let columns: Vec<(usize, bool)> =
        (0..sheet.header.len()).map(|column| (width(column).unwrap_or(0), sheet.is_numeric(column))).collect();
    let mut text = format!("{}\n", sheet.title);
    for line in &lines {
        let padded = line.iter().zip(&columns).map(|(cell, &(width, is_numeric))| {
            let gap = " ".repeat(width - cell.width());
            if is_numeric { format!("  {gap}{cell}") } else { format!("  {cell}{gap}") }
        });
        text.push_str(padded.collect::<String>().trim_end());
        text.push('\n');
    }
    if sheet.rows.len() > MOST_ROWS {
        text.push_str(&format!("  and {} more rows; --output writes them all\n", sheet.rows.len() - MOST_ROWS));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_that_is_cut_keeps_the_rows_that_count() {
        let mut sheet = Sheet { count_column: Some(1), ..Sheet::new("Orders by item", ["Item", "Orders"]) };
        (0..MOST_ROWS).for_each(|_| sheet.push(["idle".into(), 0.0.into()]));
        sheet.push(["busy".into(), 2.0.into()]);
        assert!(table(&sheet).lines().nth(2).unwrap().contains("busy"));
    }
}
