//! Sheets as a workbook or a CSV file. Numbers stay numbers, and names never become formulas.

use rust_xlsxwriter::{Format, Workbook, XlsxError};
use unicode_width::UnicodeWidthStr;

use super::{Cell, Report, Sheet};

impl Report {
    pub fn to_xlsx(&self) -> Result<Vec<u8>, XlsxError> {
        let mut summary = Sheet::new("Summary", [self.title.as_str()]);
        self.summary.iter().for_each(|sentence| summary.push([sentence.as_str().into()]));
        self.warnings.iter().for_each(|warning| summary.push([format!("Warning: {warning}").into()]));
        workbook([&summary].into_iter().chain(self.further_details()).chain(&self.sheets))
    }

    /// The report's main table.
    pub fn to_csv(&self) -> Result<Vec<u8>, csv::Error> {
        // The byte-order mark is how Excel tells UTF-8.
        let mut writer = csv::WriterBuilder::new().flexible(true).from_writer("\u{feff}".as_bytes().to_vec());
        if let Some(sheet) = self.details.first().or(self.sheets.first()) {
            writer.write_record(sheet.header.iter().map(|title| inert(&title.to_lowercase().replace(' ', "_"))))?;
            for row in &sheet.rows {
                writer
                    .write_record(row.iter().map(|cell| {
                        cell.value().map_or_else(|| inert(&cell.to_string()), |number| number.to_string())
                    }))?;
            }
        }
        writer.into_inner().map_err(|error| error.into_error().into())
    }
}

/// Text that a spreadsheet will not run.
fn inert(text: &str) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text.to_owned() }
}

/// One worksheet per sheet, with a bold header that stays in view.
pub fn workbook<'a>(sheets: impl IntoIterator<Item = &'a Sheet>) -> Result<Vec<u8>, XlsxError> {
    let mut book = Workbook::new();
    let (bold, text) = (Format::new().set_bold(), Format::new().set_num_format("@"));
    let (money, change) =
        (Format::new().set_num_format("#,##0.00"), Format::new().set_num_format("+#,##0.00;-#,##0.00;0.00"));
    for sheet in sheets {
        let name: String = sheet.title.chars().filter(|letter| !"[]:*?/\\'".contains(*letter)).take(31).collect();
        let page = book.add_worksheet().set_name(name)?.set_freeze_panes(1, 0)?;
        for (column, title) in (0..).zip(&sheet.header) {
            let cells = sheet.rows.iter().take(200).filter_map(|row| row.get(usize::from(column)));
            let width = cells.map(|cell| cell.to_string().width()).chain([title.width()]).max().unwrap_or(0);
            page.write_string_with_format(0, column, title, &bold)?
                .set_column_width(column, (width + 2).min(100) as f64)?;
        }
        for (row, cells) in (1..).zip(&sheet.rows) {
            for (column, cell) in (0..).zip(cells) {
                match cell {
                    Cell::Empty => continue,
                    Cell::Text(words) => page.write_string_with_format(row, column, words, &text),
                    Cell::Number(number) | Cell::Fixed(number, _) => page.write_number(row, column, *number),
                    Cell::Money(amount) => page.write_number_with_format(row, column, amount.amount(), &money),
                    Cell::Change(amount) => page.write_number_with_format(row, column, amount.amount(), &change),
                }?;
            }
        }
    }
    book.save_to_buffer()
}
