//! Sheets as a workbook or a CSV file. Numbers stay numbers, and names never become formulas.

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError};
use unicode_width::UnicodeWidthStr;

use super::split::{Limits, Part, head};
use super::{Cell, Report, Sheet};

/// Excel's rules for the name of a worksheet.
const NAME_LENGTH: usize = 31;
const FORBIDDEN_IN_NAMES: [char; 8] = ['[', ']', ':', '*', '?', '/', '\\', '\''];

/// A column's width is taken from its first rows: measuring more would slow a long table down.
const MEASURED_ROWS: usize = 200;
/// In characters: room for a bold header, and the most that leaves other columns in view.
const COLUMN_PADDING: usize = 2;
const WIDEST_COLUMN: usize = 100;

impl Report {
    pub fn to_xlsx(&self) -> Result<Vec<u8>, XlsxError> {
        let mut summary = Sheet::new("Summary", [self.title.as_str()]);
        self.summary.iter().for_each(|sentence| summary.push([sentence.as_str().into()]));
        self.warnings.iter().for_each(|warning| summary.push([format!("Warning: {warning}").into()]));
        let mut book = new_workbook()?;
        for sheet in [&summary].into_iter().chain(self.further_details()).chain(&self.sheets) {
            add_sheet(&mut book, Limits::EXCEL, sheet)?;
        }
        if let Some(capacity) = &self.capacity {
            for sheet in [&capacity.overview, &capacity.explained(), &capacity.by_period] {
                add_sheet(&mut book, Limits::EXCEL, sheet)?;
            }
            for chart in &capacity.charts {
                let position = book.worksheets().len();
                add_sheet(&mut book, Limits::EXCEL, &chart.table(&capacity.period_name))?;
                chart.draw(book.worksheet_from_index(position)?)?;
            }
        }
        book.save_to_buffer()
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

/// One worksheet per sheet, or several where it passes Excel's limits. Equal sheets give equal bytes.
pub fn workbook<'a>(sheets: impl IntoIterator<Item = &'a Sheet>) -> Result<Vec<u8>, XlsxError> {
    workbook_within(Limits::EXCEL, sheets)
}

fn workbook_within<'a>(limits: Limits, sheets: impl IntoIterator<Item = &'a Sheet>) -> Result<Vec<u8>, XlsxError> {
    let mut book = new_workbook()?;
    for sheet in sheets {
        add_sheet(&mut book, limits, sheet)?;
    }
    book.save_to_buffer()
}

fn new_workbook() -> Result<Workbook, XlsxError> {
    let mut book = Workbook::new();
    // The default is the present time. This is the date that the files inside the archive carry.
    book.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(1980, 1, 1)?));
    Ok(book)
}

fn add_sheet(book: &mut Workbook, limits: Limits, sheet: &Sheet) -> Result<(), XlsxError> {
    for part in limits.split(sheet) {
        let taken: Vec<String> = book.worksheets().iter().map(Worksheet::name).collect();
        write_part(book.add_worksheet().set_name(free_name(&sheet.title, &taken))?, &part)?;
    }
    Ok(())
}

/// A title as Excel takes it for a worksheet's name, with `(2)`, `(3)` and so on if that is taken.
fn free_name(title: &str, taken: &[String]) -> String {
    let is_taken = |name: &str| taken.iter().any(|other| other.to_lowercase() == name.to_lowercase());
    let allowed = title.replace(FORBIDDEN_IN_NAMES, "");
    let ending_in = |suffix: &str| format!("{}{suffix}", head(&allowed, NAME_LENGTH - suffix.len()));
    let (mut name, mut number) = (ending_in(""), 1);
    while name.is_empty() || is_taken(&name) {
        number += 1;
        name = ending_in(&format!(" ({number})"));
    }
    name
}

/// Writes a bold header that stays in view, and the rows under it.
fn write_part(worksheet: &mut Worksheet, part: &Part<'_>) -> Result<(), XlsxError> {
    let (bold, text) = (Format::new().set_bold(), Format::new().set_num_format("@"));
    let money = Format::new().set_num_format("#,##0.00");
    let change = Format::new().set_num_format("+#,##0.00;-#,##0.00;0.00");
    worksheet.set_freeze_panes(1, 0)?;
    for (row, cells) in (0..).zip(&part.rows) {
        let text = if row == 0 { &bold } else { &text };
        for (column, cell) in (0..).zip(cells) {
            match &**cell {
                Cell::Empty => continue,
                Cell::Text(words) => worksheet.write_string_with_format(row, column, words, text),
                Cell::Number(number) | Cell::Fixed(number, _) => worksheet.write_number(row, column, *number),
                Cell::Money(amount) => worksheet.write_number_with_format(row, column, amount.amount(), &money),
                Cell::Change(amount) => worksheet.write_number_with_format(row, column, amount.amount(), &change),
            }?;
        }
    }
    for (column, index) in (0..).zip(0..part.rows.first().map_or(0, Vec::len)) {
        let cells = part.rows.iter().take(1 + MEASURED_ROWS).filter_map(|row| row.get(index));
        let widest = cells.map(|cell| cell.to_string().width()).max().unwrap_or(0);
        worksheet.set_column_width(column, (widest + COLUMN_PADDING).min(WIDEST_COLUMN) as f64)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use calamine::{Reader, Xlsx};

    use super::*;

    const SMALL: Limits = Limits { rows: 3, columns: 3, cell_length: 8 };

    fn sheet(title: &str, lines: &[&str]) -> Sheet {
        let mut sheet = Sheet::new(title, lines[0].split('|'));
        for line in &lines[1..] {
            sheet.push(line.split('|').map(|text| text.parse::<f64>().map_or(text.into(), Cell::Number)));
        }
        sheet
    }

    /// Each worksheet's name and rows, as a spreadsheet program reads them.
    fn read_back(limits: Limits, sheets: &[Sheet]) -> Vec<String> {
        let mut book = Xlsx::new(std::io::Cursor::new(workbook_within(limits, sheets).unwrap())).unwrap();
        let mut worksheets = Vec::new();
        for name in book.sheet_names() {
            let range = book.worksheet_range(&name).unwrap();
            let rows = range.rows().map(|row| row.iter().map(ToString::to_string).collect::<Vec<_>>().join("|"));
            worksheets.push(format!("{name}: {}", rows.collect::<Vec<_>>().join(" / ")));
        }
        worksheets
    }

    #[test]
    fn a_table_at_the_limits_stays_whole() {
        let sheets = [sheet("Full", &["id|a|b", "x|1|abcdefgh", "y|3|4"]), sheet("Empty", &["id|a"])];
        assert_eq!(read_back(SMALL, &sheets), ["Full: id|a|b / x|1|abcdefgh / y|3|4", "Empty: id|a"]);
    }

    #[test]
    fn further_rows_and_columns_go_on_under_the_same_header_and_beside_the_same_first_column() {
        assert_eq!(
            read_back(SMALL, &[sheet("Grid", &["id|a|b|c", "x|1|2|3", "y|4|5|6", "z|7|8|9"])]),
            [
                "Grid: id|a|b / x|1|2 / y|4|5",
                "Grid (2): id|c / x|3 / y|6",
                "Grid (3): id|a|b / z|7|8",
                "Grid (4): id|c / z|9"
            ]
        );
    }

    #[test]
    fn a_long_text_goes_on_in_the_cells_below() {
        let sheets = [sheet("Tasks", &["id|a long title", "1|ab, cd, ef, gh", "2|abcdefg🐜h"])];
        assert_eq!(
            read_back(Limits { rows: 9, ..SMALL }, &sheets),
            ["Tasks: id|a long  / |title / 1|ab, cd,  / |ef, gh / 2|abcdefg / |🐜h"]
        );
    }

    #[test]
    fn excel_takes_what_is_split_at_its_own_limits() {
        let mut wide = Sheet::new("Wide", (0..=Limits::EXCEL.columns).map(|column| column.to_string()));
        wide.push(["é".repeat(Limits::EXCEL.cell_length + 1).into()]);
        let worksheets = read_back(Limits::EXCEL, &[wide]);
        assert!(worksheets[1].starts_with("Wide (2): 0|16384 / éé") && worksheets[1].ends_with(" / é|"));

        let mut long = Sheet::new("Long", ["id"]);
        long.rows = vec![Vec::new(); Limits::EXCEL.rows];
        long.rows[Limits::EXCEL.rows - 2] = vec!["last".into()];
        assert!(workbook([&long]).is_ok());
    }

    #[test]
    fn worksheets_get_names_that_differ_and_fit() {
        let taken = ["Orders".to_owned(), "x".repeat(NAME_LENGTH)];
        assert_eq!(free_name("[orders]", &taken), "orders (2)");
        assert_eq!(free_name(&"x".repeat(40), &taken), format!("{} (2)", "x".repeat(NAME_LENGTH - 4)));
    }
}
