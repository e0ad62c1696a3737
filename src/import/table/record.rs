//! The rows of a table, and their cells by key.

use super::InputTable;
use crate::import::account::Refusal;
use crate::import::cells::{Cell, Row};
use crate::import::guess::Column;
use crate::import::values::is_blank;
use crate::import::vocabulary::Key;

/// A row of a table.
#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub table: &'a InputTable<'a>,
    pub row: Row<'a>,
}

/// A filled cell of a row.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub record: Record<'a>,
    /// `None` for a value that the mapping gives every row.
    pub column: Option<&'a Column>,
    pub cell: Cell<'a>,
}

impl<'a> InputTable<'a> {
    pub fn records(&'a self) -> impl Iterator<Item = Record<'a>> + Clone {
        self.reading.data().map(|row| Record { table: self, row })
    }
}

impl<'a> Record<'a> {
    /// What the row has under a key, unless that is blank.
    pub fn get(self, key: Key) -> Option<Field<'a>> {
        let own = self.table.column(key).and_then(|column| self.at(column));
        own.or_else(|| Some(Field { record: self, column: None, cell: Cell::Text(self.table.reading.constant(key)?) }))
    }

    /// The same for a key that may have several columns.
    pub fn all(self, key: Key) -> impl Iterator<Item = Field<'a>> {
        let others = self.table.columns_of(key).skip(1);
        self.get(key).into_iter().chain(others.filter_map(move |column| self.at(column)))
    }

    pub fn at(self, column: &'a Column) -> Option<Field<'a>> {
        // A part may be called NA.
        let names_things =
            matches!(column.key, Some(Key::Item | Key::Component | Key::Task | Key::After | Key::Followers));
        match self.row.at(column.index)? {
            Cell::Text(text)
                if is_blank(text) && !(names_things && text != "NULL" && text.chars().all(char::is_alphabetic)) =>
            {
                None
            }
            Cell::Unusable(_) => None,
            cell => Some(Field { record: self, column: Some(column), cell }),
        }
    }

    pub fn text(self, key: Key) -> Option<String> {
        self.get(key).map(|field| field.cell.text().into_owned())
    }

    /// A cell that must hold something.
    pub fn need(self, key: Key) -> Result<Field<'a>, Refusal> {
        self.get(key)
            .ok_or_else(|| self.fault(key, format!("the {} is missing", key.name()), "fill it in, or delete the row"))
    }

    /// An error about the row's cell under a key.
    pub fn fault(self, key: Key, cause: impl Into<String>, remedy: impl Into<String>) -> Refusal {
        self.table.fault_at(self.row, self.table.column(key).map(|column| column.index), cause, remedy)
    }
}
