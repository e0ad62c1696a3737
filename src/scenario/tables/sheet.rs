//! The cells of a CSV file or a workbook, before anything is made of them.

use std::io::{Cursor, Read};
use std::path::Path;

use calamine::{DataRef, Reader, SheetVisible, Xlsx};
use jiff::civil::Date;

use super::Options;
use crate::scenario::text::{decode, read_bytes};
use crate::scenario::{Fault, limits, printable, writer};

#[derive(Debug, Clone, PartialEq)]
pub enum Raw {
    /// Trimmed, and never empty.
    Text(String),
    Number(f64),
    Date(Date),
}

impl Raw {
    fn of_text(text: &str) -> Option<Self> {
        // Excel writes ="007" or '007 to keep leading zeros.
        let text = text.strip_prefix("=\"").and_then(|text| text.strip_suffix('"')).unwrap_or(text);
        let text = text.strip_prefix('\'').filter(|rest| !rest.contains('\'')).unwrap_or(text);
        let words: Vec<String> =
            printable(text).replace(['\u{200b}', '\u{feff}'], "").split_whitespace().map(str::to_owned).collect();
        (!words.is_empty()).then(|| Self::Text(words.join(" ")))
    }

    pub fn text(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number(number) => writer::number(*number),
            Self::Date(date) => date.to_string(),
        }
    }
}

/// A row that is not empty.
#[derive(Debug, Clone, Default)]
pub struct Row {
    /// From 1, as a spreadsheet shows it.
    pub number: usize,
    /// The cells that hold something, by column from 0.
    pub cells: Vec<(usize, Raw)>,
    /// In a CSV file: the number of cells, empty ones included.
    pub width: Option<usize>,
}

impl Row {
    pub fn at(&self, column: usize) -> Option<&Raw> {
        self.cells.binary_search_by_key(&column, |cell| cell.0).ok().map(|position| &self.cells[position].1)
    }
}

#[derive(Debug, Clone)]
pub struct Sheet {
    /// The file, and for a workbook the sheet.
    pub name: String,
    pub rows: Vec<Row>,
    /// Of a CSV file.
    pub delimiter: Option<u8>,
}

pub fn read(path: &Path, options: &Options, notes: &mut Vec<String>) -> Result<Vec<Sheet>, Fault> {
    let (name, bytes) = (path.display().to_string(), read_bytes(path)?);
    if bytes.starts_with(b"PK\x03\x04") {
        return workbook(&name, &bytes);
    }
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(Fault::new(
            name,
            "this is an old .xls workbook, or one with a password",
            "save it as a plain .xlsx or .csv file",
        ));
    }
    let (text, guessed) = decode(&bytes, options.encoding);
    notes.extend(guessed.map(|encoding| {
        format!("{name}: not valid UTF-8 throughout; read as {}. --encoding names another.", encoding.name())
    }));
    Ok(vec![delimited(&name, &text)?])
}

fn too_many_cells(name: &str) -> Fault {
    Fault::new(
        name,
        format!("it holds more than {} cells", limits::CELLS),
        "leave out the columns and sheets that are not needed",
    )
}

fn records(text: &str, delimiter: u8) -> csv::StringRecordsIntoIter<&[u8]> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes())
        .into_records()
}

pub fn delimited(name: &str, text: &str) -> Result<Sheet, Fault> {
    let declared = text.trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    // The delimiter is the one under which some early row has most known headers, then most cells.
    let merit = |&delimiter: &u8| {
        let rows = records(text, delimiter).take(40).flatten();
        rows.map(|row| (row.iter().filter(|cell| super::headers::key_of(cell).is_some()).count(), row.len())).max()
    };
    let delimiter = declared.or([b'|', b',', b';', b'\t'].into_iter().max_by_key(merit)).unwrap_or(b',');
    // A space between the delimiter and an opening quote would make the quote part of the cell.
    let spaced = format!("{} \"", char::from(delimiter));
    let text = if text.contains(&spaced) { &text.replace(&spaced, &spaced.replace(' ', "")) } else { text };
    let (mut rows, mut count) = (Vec::new(), 0);
    for record in records(text, delimiter) {
        let record = record.map_err(|error| Fault::new(name, error.to_string(), "save it again as CSV"))?;
        let start = record.position().map_or(0, |position| position.byte() as usize);
        // The reader counts empty lines with the record that follows them.
        let skipped = text.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count();
        let number = record.position().map_or(0, |position| position.line() as usize) + skipped;
        let cells: Vec<(usize, Raw)> =
            record.iter().enumerate().filter_map(|(column, cell)| Some((column, Raw::of_text(cell)?))).collect();
        if record.iter().any(|cell| cell.matches('\n').count() > 3 && cell.matches(char::from(delimiter)).count() > 3) {
            return Err(Fault::new(
                format!("{name}, row {number}"),
                "a quotation mark is not closed",
                "close it, or remove it",
            ));
        }
        count += cells.len();
        if count > limits::CELLS {
            return Err(too_many_cells(name));
        }
        rows.extend((!cells.is_empty()).then_some(Row { number, cells, width: Some(record.len()) }));
    }
    Ok(Sheet { name: name.to_owned(), rows, delimiter: Some(delimiter) })
}

fn workbook(name: &str, bytes: &[u8]) -> Result<Vec<Sheet>, Fault> {
    let damaged = |error: &dyn std::fmt::Display| {
        Fault::new(name, format!("this is no readable .xlsx workbook: {error}"), "save it again as .xlsx or .csv")
    };
    // The sizes that an archive declares can lie, so its contents are counted as they unpack.
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let mut room = limits::UNPACKED_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|error| damaged(&error))?;
        let size = match entry.size() {
            declared if declared > room => declared,
            _ => std::io::copy(&mut entry.take(room + 1), &mut std::io::sink()).map_err(|error| damaged(&error))?,
        };
        room = room.checked_sub(size).ok_or_else(|| {
            Fault::new(
                name,
                format!("it unpacks to more than {} MB", limits::UNPACKED_BYTES >> 20),
                "save only the sheets that are needed",
            )
        })?;
    }
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
    let is_shown = |sheet: &&calamine::Sheet| {
        sheet.visible == SheetVisible::Visible && sheet.typ == calamine::SheetType::WorkSheet
    };
    let titles: Vec<String> = book.sheets_metadata().iter().filter(is_shown).map(|sheet| sheet.name.clone()).collect();
    let (mut sheets, mut count) = (Vec::new(), 0);
    for title in titles {
        // Cell by cell: a whole range would take memory for every empty cell before a stray far-off one.
        let mut reader = book.worksheet_cells_reader(&title).map_err(|error| damaged(&error))?;
        let mut cells: Vec<((u32, u32), Raw)> = Vec::new();
        while let Some(cell) = reader.next_cell().map_err(|error| damaged(&error))? {
            let Some(value) = raw(cell.get_value()) else { continue };
            count += 1 + if let Raw::Text(text) = &value { text.len() / 64 } else { 0 };
            if count > limits::CELLS {
                return Err(too_many_cells(name));
            }
            cells.push((cell.get_position(), value));
        }
        cells.sort_by_key(|cell| cell.0);
        let mut rows: Vec<Row> = Vec::new();
        for ((row, column), value) in cells {
            match rows.last_mut() {
                Some(last) if last.number == row as usize + 1 => last.cells.push((column as usize, value)),
                _ => rows.push(Row { number: row as usize + 1, cells: vec![(column as usize, value)], width: None }),
            }
        }
        sheets.extend((!rows.is_empty()).then(|| Sheet {
            name: format!("{name}, sheet {title}"),
            rows,
            delimiter: None,
        }));
    }
    Ok(sheets)
}

fn raw(value: &DataRef<'_>) -> Option<Raw> {
    match value {
        DataRef::Empty => None,
        DataRef::Int(whole) => Some(Raw::Number(*whole as f64)),
        DataRef::Float(number) => Some(Raw::Number(*number)),
        DataRef::Bool(flag) => Some(Raw::Text(flag.to_string())),
        DataRef::SharedString(text) => Raw::of_text(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => Raw::of_text(text),
        DataRef::Error(error) => Some(Raw::Text(error.to_string())),
        DataRef::DateTime(moment) => {
            let is_day = moment.is_datetime() && (1.0..3e6).contains(&moment.as_f64());
            let day = is_day
                .then(|| moment.to_ymd_hms_milli())
                .and_then(|(year, month, day, ..)| Date::new(year as i16, month as i8, day as i8).ok());
            Some(day.map_or_else(|| Raw::Text("a time of day or a duration".to_owned()), Raw::Date))
        }
    }
}
