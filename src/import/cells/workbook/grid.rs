//! Gathers the cells of one sheet, puts them in order and repeats merged cells in each of their rows.

use super::collector::Collector;
use super::error::{ReadError, damaged};
use super::format::Format;
use super::moment::Epoch;
use crate::import::cells::sheet::{Cell, CellCounter, Row, Sheet, letters};
use crate::negotiation::count;

/// The largest sheet of any spreadsheet program: LibreOffice's "very large" one.
const ROWS: u32 = 1 << 24;
const COLUMNS: u32 = 1 << 14;

pub const UNCALCULATED: Cell<'static> = Cell::Unusable("a formula that was never calculated");

/// A row and a column, both from 0.
pub type Place = (u32, u32);

#[derive(Debug, Clone, Copy)]
pub struct Merge {
    pub first: Place,
    pub last: Place,
}

/// What counts of a cell's style in an Excel workbook.
#[derive(Debug, Clone, Default)]
pub struct Style {
    pub format: Format,
    pub indent: u8,
}

impl Style {
    /// A cell with an unknown style is shown plainly.
    pub fn among(styles: &[Style], index: usize) -> &Style {
        static PLAIN: Style = Style { format: Format::GENERAL, indent: 0 };
        styles.get(index).unwrap_or(&PLAIN)
    }
}

/// Cells that cannot go to the end of the sheet, and are laid over it afterwards.
#[derive(Default)]
struct Overlay {
    /// One cell in each row.
    store: Sheet,
    /// Where cells go, each with the index of its row in the store.
    places: Vec<(Place, u32)>,
}

pub struct Grid<'r, 'a> {
    collector: &'r mut Collector<'a>,
    sheet: Sheet,
    last: Option<Place>,
    late: Overlay,
    merges: Vec<Merge>,
    formulas: usize,
    zero_formulas: usize,
    /// Saves an allocation for each text that is put together.
    scratch: String,
}

impl<'r, 'a> Grid<'r, 'a> {
    pub fn begin(collector: &'r mut Collector<'a>, title: &str) -> Result<Self, ReadError> {
        collector.count_sheet(title)?;
        collector.title = Some(title.to_owned());
        Ok(Self {
            sheet: Sheet::new(collector.path, Some(title)),
            last: None,
            late: Overlay { store: Sheet::new(collector.path, None), places: Vec::new() },
            merges: Vec::new(),
            formulas: 0,
            zero_formulas: 0,
            scratch: String::new(),
            collector,
        })
    }

    pub fn put(&mut self, place: Place, cell: Cell<'_>) -> Result<(), ReadError> {
        check(place)?;
        if Some(place) > self.last {
            self.last = Some(place);
            return push(&mut self.sheet, place, cell, &mut self.collector.cell_counter);
        }
        let index = self.late.store.len();
        push(&mut self.late.store, (index as u32, 0), cell, &mut self.collector.cell_counter)?;
        // A blank text is not stored.
        if self.late.store.len() > index {
            self.late.places.push((place, index as u32));
        }
        Ok(())
    }

    pub fn text(&mut self, place: Place, text: &str, style: &Style) -> Result<(), ReadError> {
        if style.indent == 0 {
            return self.put(place, Cell::Text(text));
        }
        self.put(place, Cell::Text(&indented(text, style.indent.into())))
    }

    pub fn number(&mut self, place: Place, number: f64, format: &Format, epoch: Epoch) -> Result<(), ReadError> {
        let mut scratch = std::mem::take(&mut self.scratch);
        self.put(place, format.show(number, epoch, &mut scratch))?;
        self.scratch = scratch;
        Ok(())
    }

    pub fn boolean(&mut self, place: Place, flag: bool) -> Result<(), ReadError> {
        self.put(place, Cell::Text(if flag { "true" } else { "false" }))
    }

    pub fn error(&mut self, place: Place, error: &str) -> Result<(), ReadError> {
        self.put(place, Cell::Unusable(&format!("the error {error}")))
    }

    pub fn count_formula(&mut self, is_zero: bool) {
        self.formulas += 1;
        self.zero_formulas += usize::from(is_zero);
    }

    pub fn formulas(&self) -> usize {
        self.formulas
    }

    pub fn warn_of_formulas(&mut self, stored_as: &str) {
        self.collector.found.warnings.push(format!(
            "{}: every formula is stored as {stored_as}. If that is wrong, open the workbook and save it again.",
            self.sheet.name()
        ));
    }

    pub fn merge(&mut self, merge: Merge) -> Result<(), ReadError> {
        if merge.last.0 > merge.first.0 {
            check(merge.last)?;
            self.collector.cell_counter.add(self.collector.path, 0)?;
            self.merges.push(merge);
        }
        Ok(())
    }

    /// Adds the sheet to the workbook, unless it is empty.
    pub fn finish(mut self) -> Result<(), ReadError> {
        // Some export libraries store 0 as the result of every formula.
        if self.formulas > 0 && self.zero_formulas == self.formulas {
            self.warn_of_formulas("0");
        }
        std::mem::take(&mut self.late).lay_over(&mut self.sheet)?;
        self.spread_down()?;
        if !self.sheet.is_empty() {
            self.collector.found.sheets.push(self.sheet);
        }
        self.collector.title = None;
        Ok(())
    }

    /// Repeats a cell that is merged over several rows in each of them.
    fn spread_down(&mut self) -> Result<(), ReadError> {
        if self.merges.is_empty() {
            return Ok(());
        }
        let row_numbers: Vec<usize> = self.sheet.rows().map(Row::number).collect();
        let mut copies = Overlay::default();
        let mut spread = Vec::new();
        for merge in &self.merges {
            let (top, column) = merge.first;
            let Ok(row_index) = row_numbers.binary_search(&(top as usize + 1)) else { continue };
            let row = self.sheet.row(row_index);
            let Some(cell) = row.at(column as usize) else { continue };
            let bytes = cell.text().len();
            let index = copies.store.len() as u32;
            copy(&mut copies.store, (index, 0), cell, row.indent(column as usize))?;
            if copies.store.len() as u32 == index {
                continue;
            }
            for below in top + 1..=merge.last.0 {
                self.collector.cell_counter.add(self.collector.path, bytes)?;
                copies.places.push(((below, column), index));
            }
            spread.push(merge);
        }
        if let Some(example) = spread.first() {
            self.collector.found.notes.push(format!(
                "{}: {}, such as {}:{}, counted in full in every row.",
                self.sheet.name(),
                count(spread.len(), "merged cell"),
                address(example.first),
                address(example.last)
            ));
        }
        copies.lay_over(&mut self.sheet)
    }
}

impl Overlay {
    /// Builds the sheet anew. These cells hide whatever stood in their places.
    fn lay_over(mut self, sheet: &mut Sheet) -> Result<(), ReadError> {
        if self.places.is_empty() {
            return Ok(());
        }
        self.places.sort_unstable();
        self.places.dedup_by_key(|(place, _)| *place);
        let old = std::mem::replace(sheet, Sheet::new(&sheet.path, sheet.title.as_deref()));
        let mut pending = self.places.iter().peekable();
        for row in old.rows() {
            for (column, cell) in row.cells() {
                let place = (row.number() as u32 - 1, column as u32);
                let mut is_hidden = false;
                while let Some(&(due, index)) = pending.next_if(|(due, _)| *due <= place) {
                    self.copy_to(sheet, due, index)?;
                    is_hidden = due == place;
                }
                if !is_hidden {
                    copy(sheet, place, cell, row.indent(column))?;
                }
            }
        }
        pending.try_for_each(|&(place, index)| self.copy_to(sheet, place, index))
    }

    fn copy_to(&self, sheet: &mut Sheet, place: Place, index: u32) -> Result<(), ReadError> {
        let row = self.store.row(index as usize);
        row.cells().try_for_each(|(column, cell)| copy(sheet, place, cell, row.indent(column)))
    }
}

fn check((row, column): Place) -> Result<(), ReadError> {
    if row >= ROWS || column >= COLUMNS {
        return Err(damaged("a cell lies outside the sheet"));
    }
    Ok(())
}

fn push(
    sheet: &mut Sheet,
    (row, column): Place,
    cell: Cell<'_>,
    cell_counter: &mut CellCounter,
) -> Result<(), ReadError> {
    Ok(sheet.push(row as usize + 1, column as usize, cell, cell_counter)?)
}

/// Pushes a cell that has already been counted against the limit.
fn copy(sheet: &mut Sheet, place: Place, cell: Cell<'_>, indent: usize) -> Result<(), ReadError> {
    let uncounted = &mut CellCounter::default();
    match cell {
        Cell::Text(text) if indent > 0 => push(sheet, place, Cell::Text(&indented(text, indent)), uncounted),
        _ => push(sheet, place, cell, uncounted),
    }
}

fn indented(text: &str, indent: usize) -> String {
    " ".repeat(indent) + text
}

fn address((row, column): Place) -> String {
    format!("{}{}", letters(column as usize), row + 1)
}
