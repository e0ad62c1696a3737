//! A load chart in a workbook: a table of its layers, and the spreadsheet's own chart of that table.

use rust_xlsxwriter::{Chart, ChartLegendPosition, ChartLine, ChartSolidFill, ChartType, Color, Worksheet, XlsxError};

use super::capacity::{CAPACITY_COLOUR, CapacityPages, LoadChart, colour};
use super::numbers::six_decimals;
use super::{Cell, Sheet};

/// In pixels.
const CHART_SIZE: (u32, u32) = (760, 400);
/// Between two columns, in percent of one's width.
const COLUMN_GAP: u16 = 40;
/// In points.
const LINE_WIDTH: f64 = 2.25;

impl CapacityPages {
    /// The sentences, one a row.
    pub(super) fn explained(&self) -> Sheet {
        let mut sheet = Sheet::new("Capacity explained", ["Name", "Question", "Answer"]);
        for chart in &self.charts {
            let mut add = |question: &str, answer: &str| {
                sheet.push([chart.profile.name.as_str(), question, answer].map(Cell::from))
            };
            add("Overall", &chart.summary);
            for explanation in &chart.explanations {
                add("When", &explanation.headline);
                explanation.answers.iter().for_each(|(question, answer)| add(question, answer));
            }
        }
        for note in &self.notes {
            sheet.push([Cell::Empty, "Note".into(), note.as_str().into()]);
        }
        sheet
    }
}

impl LoadChart {
    /// A row for each period: its number, the layers, and for a resource the capacity and the excess.
    pub(super) fn table(&self, period_name: &str) -> Sheet {
        let (profile, names) = (&self.profile, self.layers.iter().map(|layer| layer.name.as_str()));
        let title = format!("{} {}", if profile.capacity.is_some() { "Load" } else { "Late" }, profile.name);
        let mut sheet = Sheet::new(title, [period_name].into_iter().chain(names));
        if profile.capacity.is_some() {
            sheet.header.extend(["Capacity", "Over"].map(str::to_owned));
        }
        for period in 0..profile.totals.len() {
            let mut figures: Vec<f64> = self.layers.iter().map(|layer| layer.values[period]).collect();
            if profile.capacity.is_some() {
                figures.extend([profile.limit(period), profile.excess(period)]);
            }
            sheet.push(
                [(period + 1).into()].into_iter().chain(figures.into_iter().map(|figure| six_decimals(figure).into())),
            );
        }
        sheet
    }

    /// Draws beside the table that the worksheet holds. A resource without any load gets no chart.
    pub(super) fn draw(&self, worksheet: &mut Worksheet) -> Result<(), XlsxError> {
        if self.layers.is_empty() {
            return Ok(());
        }
        let (name, last_row) = (worksheet.name(), self.profile.totals.len() as u32);
        let cells = |column: u16| (name.as_str(), 1, column, last_row, column);
        let mut chart = Chart::new(ChartType::ColumnStacked);
        for (column, layer) in (1..).zip(&self.layers) {
            let series = chart.add_series().set_name((name.as_str(), 0, column)).set_gap(COLUMN_GAP);
            series.set_categories(cells(0)).set_values(cells(column));
            series.set_format(ChartSolidFill::new().set_color(Color::RGB(colour(layer))));
        }
        let mut column = 1 + self.layers.len() as u16;
        if self.profile.capacity.is_some() {
            let mut line = Chart::new(ChartType::Line);
            let series = line.add_series().set_name((name.as_str(), 0, column));
            series.set_categories(cells(0)).set_values(cells(column));
            series.set_format(ChartLine::new().set_color(Color::RGB(CAPACITY_COLOUR)).set_width(LINE_WIDTH));
            chart.combine(&line);
            column += 2;
        }
        // The library reads a text such as `a!B2` as a reference, so names reach the chart through cells only.
        worksheet.write_string(0, column + 1, &self.title)?;
        worksheet.write_string(1, column + 1, &self.summary)?;
        chart.title().set_name((name.as_str(), 0, column + 1));
        chart.x_axis().set_name((name.as_str(), 0, 0));
        chart.y_axis().set_name(self.profile.unit());
        chart.legend().set_position(ChartLegendPosition::Bottom);
        worksheet.insert_chart(3, column + 1, chart.set_width(CHART_SIZE.0).set_height(CHART_SIZE.1))?;
        Ok(())
    }
}
