//! What can go wrong in reading a workbook.

use std::fmt::Display;

use crate::scenario::Fault;

pub const FEWER_SHEETS: &str = "save only the sheets that are needed";

/// Why a workbook cannot be read. It becomes a [`Fault`] once the file and the sheet are added.
#[derive(Debug)]
pub enum ReadError {
    Damaged(String),
    Password,
    TooLarge { cause: String, remedy: &'static str },
    Worded(Fault),
}

impl From<Fault> for ReadError {
    fn from(fault: Fault) -> Self {
        Self::Worded(fault)
    }
}

pub fn damaged(error: impl Display) -> ReadError {
    ReadError::Damaged(error.to_string())
}
