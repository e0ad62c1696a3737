//! How one sheet is read: its rows, its role and its columns.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::column::{Column, Evidence};
use super::layout;
use super::profile::Profile;
use crate::import::account::{Examples, Refusal, Subject};
use crate::import::cells::{Row, Sheet};
use crate::import::mapping::{ColumnName, HeaderRow, TableRule};
use crate::import::values::loose;
use crate::import::vocabulary::{Concept, Key, Role, Words, plain};
use crate::scenario::{Fault, did_you_mean, limits, stem};

/// A title stands in the first so many lines above the header. Later ones tend to be a report's parameters.
const TITLE_LINES: usize = 3;
/// Guesses rest on this many rows, which take in the longest list of items whole.
const PROFILED_ROWS: usize = limits::ITEMS;

#[derive(Debug, Clone)]
pub struct Reading {
    /// Among all sheets.
    pub place: usize,
    pub sheet: Arc<Sheet>,
    /// The header's place among the sheet's rows.
    pub header: Option<usize>,
    /// The places of the rows that count.
    pub rows: Arc<[usize]>,
    /// The other rows, in words.
    pub(super) left_out: Examples,
    pub columns: Vec<Column>,
    /// What the file's name, the sheet's, or a title above the header speaks of.
    pub name: Words,
    /// `None` if it could not be told.
    pub role: Option<Role>,
    /// The evidence for the role.
    pub why: &'static str,
    /// Another role that the evidence leaves open.
    pub(super) rival: Option<Role>,
    /// The places of the tables that hold the heads of its lines.
    pub heads: Vec<usize>,
    /// All that the user said about it.
    pub said: TableRule,
}

impl Reading {
    /// Reads the headers, and takes what the user said. `named` are headers that flags give for any table.
    pub(super) fn new(place: usize, sheet: &Arc<Sheet>, said: TableRule, named: &[String]) -> Result<Self, Refusal> {
        let is_named = |text: &str| {
            let own = said.columns.iter().map(|(_, name)| name.to_string());
            own.chain(named.iter().cloned()).any(|header| plain(&header) == plain(text))
        };
        let header = match said.header {
            None => layout::header_row(sheet, &is_named),
            Some(HeaderRow::None) => None,
            Some(HeaderRow::Number(number)) => {
                Some(sheet.rows().position(|row| row.number() == number).ok_or_else(|| {
                    let fault = Fault::new(
                        &said.origin,
                        format!("row {number} of {} is empty", sheet.name()),
                        "correct `header`",
                    );
                    Refusal::new(fault, Subject::Table(place))
                })?)
            }
        };
        let second = header.map(|header| header + 1).filter(|&second| {
            second + 1 < sheet.len() && layout::continues_header(sheet.row(second), sheet.row(second + 1))
        });
        let first = second.or(header).map_or(0, |last| last + 1);
        let (rows, left_out) = layout::data_rows(sheet, header.map(|header| sheet.row(header)), first);
        let headers: Vec<Row<'_>> = header.into_iter().chain(second).map(|index| sheet.row(index)).collect();
        let mut reading = Self {
            place,
            sheet: Arc::clone(sheet),
            header,
            rows: rows.into(),
            left_out,
            columns: Vec::new(),
            name: name_of(sheet, header),
            role: said.role,
            why: "as you said",
            rival: None,
            heads: Vec::new(),
            said,
        };
        reading.columns = reading.profile(&headers);
        if !reading.said.filters.is_empty() {
            reading.filter()?;
            reading.columns = reading.profile(&headers);
        }
        for (key, name) in reading.said.columns.clone() {
            let position = reading.need_column(&name)?;
            reading.say(position, key);
        }
        Ok(reading)
    }

    fn profile(&self, headers: &[Row<'_>]) -> Vec<Column> {
        let step = self.rows.len().div_ceil(PROFILED_ROWS).max(1);
        let sample: Vec<Row<'_>> = self.rows.iter().step_by(step).map(|&row| self.sheet.row(row)).collect();
        let mut is_filled: Vec<bool> = Vec::new();
        for (index, _) in headers.iter().copied().chain(self.data()).flat_map(Row::cells) {
            is_filled.resize(is_filled.len().max(index + 1), false);
            is_filled[index] = true;
        }
        let column = |index: usize| {
            let parts: Vec<_> = headers.iter().filter_map(|row| Some(row.at(index)?.text())).collect();
            let mut profile = Profile::of(&sample, index);
            if profile.is_empty() && step > 1 {
                let filled: Vec<Row<'_>> =
                    self.data().filter(|row| row.at(index).is_some()).take(PROFILED_ROWS).collect();
                profile = Profile::of(&filled, index);
            }
            Column::new(index, parts.join(" "), profile)
        };
        (0..is_filled.len()).filter(|&index| is_filled[index]).map(column).collect()
    }

    /// Keeps the rows that `where` asks for.
    fn filter(&mut self) -> Result<(), Refusal> {
        for (name, wanted) in self.said.filters.clone() {
            let position = self.need_column(&name)?;
            let column = &self.columns[position];
            let wanted: BTreeSet<String> = wanted.iter().map(|text| loose(text.trim())).collect();
            // A parent or an order may stand on the first row of its group only.
            let leads_groups = matches!(column.key, Some(Key::Parent | Key::Order | Key::Bom)) && !wanted.contains("");
            let mut above = String::new();
            let mut value = |row: Row<'_>| {
                match row.at(column.index) {
                    Some(cell) => above = loose(&cell.text()),
                    None if leads_groups => {}
                    None => above.clear(),
                }
                above.clone()
            };
            let kept: Vec<usize> =
                self.data().filter(|&row| wanted.contains(&value(row))).map(|row| row.index).collect();
            if kept.is_empty() {
                let cause = format!("no row of {} has such a value in {}", self.sheet.name(), column.title());
                let remedy = format!("it holds {}", column.profile.samples.iter().collect::<Examples>());
                return Err(Refusal::new(Fault::new(&self.said.origin, cause, remedy), Subject::Table(self.place)));
            }
            self.left_out.add(format!("{} rows by their {}", self.rows.len() - kept.len(), column.title()));
            self.rows = kept.into();
        }
        Ok(())
    }

    pub(super) fn is_filter(&self, column: &Column) -> bool {
        self.said.filters.iter().any(|(name, _)| column.distance_to(name).is_some())
    }

    pub fn data(&self) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator + Clone {
        self.rows.iter().map(|&row| self.sheet.row(row))
    }

    /// The position among the columns of the one that a name fits best.
    pub(super) fn find_column(&self, name: &ColumnName) -> Option<usize> {
        let distances =
            self.columns.iter().enumerate().filter_map(|(at, column)| Some((column.distance_to(name)?, at)));
        distances.min().map(|(_, position)| position)
    }

    fn need_column(&mut self, name: &ColumnName) -> Result<usize, Refusal> {
        if let Some(position) = self.find_column(name) {
            return Ok(position);
        }
        // A column that is empty in this export is there all the same.
        let width = self.sheet.rows().take(1).filter_map(Row::width).max().unwrap_or(0);
        if let &ColumnName::Number(number) = name
            && number <= width
        {
            self.columns.push(Column::new(number - 1, String::new(), Profile::default()));
            return Ok(self.columns.len() - 1);
        }
        let headers = self.columns.iter().map(|column| column.header.as_str()).filter(|header| !header.is_empty());
        let remedy = match self.header {
            Some(_) => did_you_mean(name.to_string().trim_matches('"'), headers),
            None => "it has no header row, so give the column's number".to_owned(),
        };
        let fault = Fault::new(&self.said.origin, format!("{} has no column {name}", self.sheet.name()), remedy);
        Err(Refusal::new(fault, Subject::Table(self.place)))
    }

    /// Gives a column the key that the user said.
    pub(super) fn say(&mut self, position: usize, key: Key) {
        self.columns[position].set(key, Evidence::Said);
    }

    /// The name under which a mapping finds a column again.
    pub fn name_of(&self, column: &Column) -> ColumnName {
        let is_telling = self.columns.iter().filter(|other| other.header == column.header).count() == 1;
        if is_telling && !column.header.is_empty() {
            ColumnName::Header(column.header.clone())
        } else {
            ColumnName::Number(column.index + 1)
        }
    }

    pub fn all(&self, key: Key) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(move |column| column.key == Some(key))
    }

    pub fn column(&self, key: Key) -> Option<&Column> {
        self.all(key).next()
    }

    /// What the mapping gives every row for a key.
    pub fn constant(&self, key: Key) -> Option<&str> {
        self.said.values.iter().rev().find(|(known, _)| *known == key).map(|(_, value)| value.as_str())
    }

    pub fn has(&self, key: Key) -> bool {
        self.column(key).is_some() || self.constant(key).is_some()
    }

    pub fn has_any(&self, keys: &[Key]) -> bool {
        keys.iter().any(|&key| self.has(key))
    }

    pub fn periods(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().filter(|column| column.period.is_some())
    }

    pub fn is_grid(&self) -> bool {
        self.periods().next().is_some()
    }

    /// The positions of a key's columns.
    pub(super) fn positions(&self, key: Key) -> Vec<usize> {
        (0..self.columns.len()).filter(|&position| self.columns[position].key == Some(key)).collect()
    }

    /// Gives the columns of one key another, unless the table has that already. A key that the user said stays if
    /// the table's role reads it.
    pub(super) fn rename(&mut self, from: Key, to: Key) {
        if !self.has(to) {
            self.rename_where(from, to, |_| true);
        }
    }

    pub(super) fn rename_where(&mut self, from: Key, to: Key, test: impl Fn(&Column) -> bool) {
        let is_kept = self.role.is_some_and(|role| role.reads(from));
        for column in self.columns.iter_mut().filter(|column| column.key == Some(from)) {
            if test(column) && !(column.is_said() && is_kept) {
                column.key = Some(to);
            }
        }
    }

    /// Whether it is called a list of warehouses or the like, and has a row for each under no other number.
    pub(super) fn is_list_of_locations(&self) -> bool {
        let title = self.sheet.telling_title().map_or_else(|| self.sheet.file_name(), |title| title.to_string());
        let has_row_for_each = self.all(Key::Location).any(|column| column.profile.is_unique());
        Words::of(&title).has(Concept::Location)
            && has_row_for_each
            && !self.has_any(&[Key::Resource, Key::Id, Key::Station])
    }

    /// The position of the one column that passes a test.
    pub(super) fn only(&self, test: impl Fn(&Column) -> bool) -> Option<usize> {
        let mut found = (0..self.columns.len()).filter(|&position| test(&self.columns[position]));
        match (found.next(), found.next()) {
            (Some(only), None) => Some(only),
            _ => None,
        }
    }
}

/// The sheet's title where it tells something; else the file's name, unless other sheets share it; else the lines
/// above the header.
fn name_of(sheet: &Sheet, header: Option<usize>) -> Words {
    use Concept::*;
    const TELLING: &[Concept] = &[
        Item,
        Stock,
        Supplier,
        Bom,
        Sales,
        Customer,
        Demand,
        Forecast,
        Purchase,
        Receipt,
        Order,
        Resource,
        Task,
        Component,
        Predecessor,
        Party,
        Capacity,
    ];
    let above = sheet.rows().take(header.unwrap_or(0)).filter_map(|row| Some(title_in(&row.cells().next()?.1.text())));
    let names = sheet
        .title
        .clone()
        .into_iter()
        .chain(sheet.telling_title().is_none().then(|| stem(&sheet.path)))
        .chain(above.take(TITLE_LINES));
    names.map(|name| Words::of(&name)).find(|words| words.has_any(TELLING)).unwrap_or_default()
}

/// What a line above the header says of the table. In "Source: ERP" and "Customer: all" the first word is only a label.
fn title_in(line: &str) -> String {
    match line.trim_start_matches(['#', ' ']).split_once(':') {
        Some((label, rest)) if !label.trim().contains(' ') => rest.to_owned(),
        _ => line.to_owned(),
    }
}
