//! A grid of cells, before anything is made of them. Only filled cells take memory.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use jiff::civil::Date;

use crate::scenario::{Fault, limits, printable, writer};

/// What a filled cell holds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cell<'a> {
    /// On one line, trimmed, and never empty.
    Text(&'a str),
    Number(f64),
    /// A number that a workbook shows as a percentage: 0.02 for 2%.
    Percent(f64),
    Date(Date),
    /// What a workbook holds in place of a value, in words.
    Unusable(&'a str),
}

impl<'a> Cell<'a> {
    pub fn text(self) -> Cow<'a, str> {
        match self {
            Self::Text(text) | Self::Unusable(text) => text.into(),
            Self::Number(number) if number.fract() == 0.0 && number.abs() < 1e15 => (number as i64).to_string().into(),
            Self::Number(number) => writer::number(number).into(),
            Self::Percent(share) => format!("{}%", writer::number(100.0 * share)).into(),
            Self::Date(date) => date.to_string().into(),
        }
    }
}

/// A column as a spreadsheet names it.
pub fn letters(column: usize) -> String {
    let places = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1));
    let letters: Vec<char> = places.map(|place| char::from(b'A' + (place % 26) as u8)).collect();
    letters.into_iter().rev().collect()
}

/// A [`Cell`] whose text lies in its sheet's one string.
#[derive(Debug, Clone, Copy)]
enum Value {
    Text { start: u32, end: u32, indent: u8 },
    Number(f64),
    Percent(f64),
    Date(Date),
    Unusable { start: u32, end: u32 },
}

#[derive(Debug, Clone, Copy)]
struct RowStart {
    number: u32,
    first_cell: u32,
    width: Option<u32>,
}

/// A CSV file, or one sheet of a workbook.
#[derive(Debug, Default)]
pub struct Sheet {
    pub path: PathBuf,
    /// The sheet's name in its workbook.
    pub title: Option<String>,
    /// Whether no other sheet of its workbook holds anything.
    pub is_alone: bool,
    /// Of a CSV file.
    pub delimiter: Option<u8>,
    text: String,
    columns: Vec<u32>,
    values: Vec<Value>,
    rows: Vec<RowStart>,
}

impl Sheet {
    pub fn new(path: &Path, title: Option<&str>) -> Self {
        Self { path: path.to_owned(), title: title.map(printable), ..Self::default() }
    }

    /// What messages call it.
    pub fn name(&self) -> String {
        let path = self.path.strip_prefix(".").unwrap_or(&self.path).display().to_string();
        match self.telling_title() {
            Some(title) => format!("{}, sheet {title}", printable(&path)),
            None => printable(&path),
        }
    }

    /// Its title, where the file's name does not tell it from other sheets.
    pub fn telling_title(&self) -> Option<&str> {
        if self.is_alone { None } else { self.title.as_deref() }
    }

    pub fn file_name(&self) -> String {
        printable(&self.path.file_name().unwrap_or_default().to_string_lossy())
    }

    /// The number of rows that hold something.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// One of the rows that hold something, counted from 0.
    pub fn row(&self, index: usize) -> Row<'_> {
        Row { sheet: self, index }
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator + Clone {
        (0..self.len()).map(|index| self.row(index))
    }

    /// Adds a cell after all others. Rows count from 1 and columns from 0. Text is tidied, and left out if it is blank.
    pub fn push(
        &mut self,
        row: usize,
        column: usize,
        cell: Cell<'_>,
        cell_counter: &mut CellCounter,
    ) -> Result<(), Fault> {
        let start = self.text.len() as u32;
        let value = match cell {
            Cell::Text("") => return Ok(()),
            Cell::Text(text) => {
                cell_counter.add(&self.path, text.len())?;
                push_tidied(&mut self.text, text);
                let indent = text.chars().take_while(|letter| letter.is_whitespace()).take(u8::MAX.into()).count();
                if self.text.len() == start as usize {
                    return Ok(());
                }
                Value::Text { start, end: self.text.len() as u32, indent: indent as u8 }
            }
            Cell::Unusable(what) => {
                cell_counter.add(&self.path, what.len())?;
                self.text.push_str(what);
                Value::Unusable { start, end: self.text.len() as u32 }
            }
            Cell::Number(number) => cell_counter.add(&self.path, 0).map(|()| Value::Number(number))?,
            Cell::Percent(share) => cell_counter.add(&self.path, 0).map(|()| Value::Percent(share))?,
            Cell::Date(date) => cell_counter.add(&self.path, 0).map(|()| Value::Date(date))?,
        };
        if self.rows.last().is_none_or(|last| last.number != row as u32) {
            self.rows.push(RowStart { number: row as u32, first_cell: self.values.len() as u32, width: None });
        }
        self.columns.push(column as u32);
        self.values.push(value);
        Ok(())
    }

    /// Notes how many cells a line of a CSV file has, empty ones included.
    pub fn set_width(&mut self, row: usize, width: usize) {
        if let Some(last) = self.rows.last_mut().filter(|last| last.number == row as u32) {
            last.width = Some(width as u32);
        }
    }

    fn cell(&self, position: usize) -> Cell<'_> {
        match self.values[position] {
            Value::Text { start, end, .. } => Cell::Text(&self.text[start as usize..end as usize]),
            Value::Unusable { start, end } => Cell::Unusable(&self.text[start as usize..end as usize]),
            Value::Number(number) => Cell::Number(number),
            Value::Percent(share) => Cell::Percent(share),
            Value::Date(date) => Cell::Date(date),
        }
    }
}

/// Appends a text on one line, without control codes or the marks with which Excel keeps leading zeros.
fn push_tidied(all: &mut String, text: &str) {
    let text = text.trim();
    let text = text.strip_prefix("=\"").and_then(|text| text.strip_suffix('"')).unwrap_or(text);
    let text = text.strip_prefix('\'').filter(|rest| !rest.contains('\'')).unwrap_or(text).trim();
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) && !text.contains("  ") {
        return all.push_str(text);
    }
    let visible = printable(text).replace(['\u{200b}', '\u{feff}', '\u{ad}'], "");
    all.push_str(&visible.split_whitespace().collect::<Vec<&str>>().join(" "));
}

/// A row that holds something.
#[derive(Debug, Clone, Copy)]
pub struct Row<'a> {
    sheet: &'a Sheet,
    /// Its place among those rows.
    pub index: usize,
}

impl<'a> Row<'a> {
    /// From 1, as a spreadsheet shows it.
    pub fn number(self) -> usize {
        self.sheet.rows[self.index].number as usize
    }

    /// In a CSV file: the number of cells, empty ones included.
    pub fn width(self) -> Option<usize> {
        self.sheet.rows[self.index].width.map(|width| width as usize)
    }

    fn span(self) -> std::ops::Range<usize> {
        let end = self.sheet.rows.get(self.index + 1).map_or(self.sheet.values.len(), |next| next.first_cell as usize);
        self.sheet.rows[self.index].first_cell as usize..end
    }

    fn position(self, column: usize) -> Option<usize> {
        let span = self.span();
        let offset = self.sheet.columns[span.clone()].binary_search(&u32::try_from(column).ok()?).ok()?;
        Some(span.start + offset)
    }

    pub fn at(self, column: usize) -> Option<Cell<'a>> {
        self.position(column).map(|position| self.sheet.cell(position))
    }

    /// The spaces that stood before a cell's text.
    pub fn indent(self, column: usize) -> usize {
        match self.position(column).map(|position| self.sheet.values[position]) {
            Some(Value::Text { indent, .. }) => indent.into(),
            _ => 0,
        }
    }

    /// The filled cells with their columns.
    pub fn cells(self) -> impl DoubleEndedIterator<Item = (usize, Cell<'a>)> + ExactSizeIterator + Clone {
        self.span().map(move |position| (self.sheet.columns[position] as usize, self.sheet.cell(position)))
    }
}

/// Counts a file's cells against the limit, before any memory is taken for them.
#[derive(Debug, Default)]
pub struct CellCounter(usize);

impl CellCounter {
    /// A workbook can repeat one long text very often, so this many bytes of text count as one more cell.
    const BYTES_PER_CELL: usize = 32;

    pub fn add(&mut self, file: &Path, bytes: usize) -> Result<(), Fault> {
        self.0 += 1 + bytes / Self::BYTES_PER_CELL;
        let cause = if bytes > limits::CELL_BYTES {
            format!("a cell holds more than {} bytes", limits::CELL_BYTES)
        } else if self.0 > limits::CELLS {
            format!("it holds more than {} cells", limits::CELLS)
        } else {
            return Ok(());
        };
        Err(Fault::new(file.display(), cause, "leave out the columns and sheets that are not needed"))
    }
}
