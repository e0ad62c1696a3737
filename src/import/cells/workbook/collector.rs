//! Collects the sheets of a workbook as its reader finds them, within the limits.

use std::path::Path;

use super::error::{FEWER_SHEETS, ReadError};
use crate::import::cells::sheet::{CellCounter, Sheet};
use crate::scenario::Fault;

/// Far more sheets than anyone keeps in one workbook. Each takes memory, however little it holds.
const SHEETS: usize = 10_000;

#[derive(Debug, Default)]
pub struct Workbook {
    /// The visible sheets that hold something.
    pub sheets: Vec<Sheet>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

/// A workbook while it is being read.
pub struct Collector<'a> {
    pub path: &'a Path,
    /// The extension that its content calls for, once that is known.
    pub kind: Option<&'static str>,
    /// The sheet that is being read.
    pub title: Option<String>,
    sheet_count: usize,
    pub cell_counter: CellCounter,
    pub found: Workbook,
}

impl<'a> Collector<'a> {
    pub fn new(path: &'a Path) -> Self {
        Self {
            path,
            kind: None,
            title: None,
            sheet_count: 0,
            cell_counter: CellCounter::default(),
            found: Workbook::default(),
        }
    }

    /// Counts a sheet, hidden or not, against the limit.
    pub fn count_sheet(&mut self, title: &str) -> Result<(), ReadError> {
        self.sheet_count += 1;
        if self.sheet_count > SHEETS {
            return Err(ReadError::TooLarge {
                cause: format!("it has more than {SHEETS} sheets"),
                remedy: FEWER_SHEETS,
            });
        }
        Ok(self.cell_counter.add(self.path, title.len())?)
    }

    pub fn leave_out_hidden(&mut self, title: &str) -> Result<(), ReadError> {
        self.count_sheet(title)?;
        let name = Sheet::new(self.path, Some(title)).name();
        self.found.notes.push(format!("{name}: left out, as it is hidden."));
        Ok(())
    }

    pub fn fault(&self, error: ReadError) -> Fault {
        let name = Sheet::new(self.path, self.title.as_deref()).name();
        match error {
            ReadError::Damaged(error) => {
                let cause = match self.kind {
                    Some(kind) => format!("this is no readable {kind} workbook: {error}"),
                    None => format!("this is no readable workbook: {error}"),
                };
                Fault::new(name, cause, "save it again as .xlsx or .csv")
            }
            ReadError::Password => {
                Fault::new(name, "this workbook is protected by a password", "save a copy without the password")
            }
            ReadError::TooLarge { cause, remedy } => Fault::new(name, cause, remedy),
            ReadError::Worded(fault) => fault,
        }
    }
}
