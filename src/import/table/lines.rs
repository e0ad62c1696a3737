//! A line of an order or a bill, with what its heads say: the row above its group, and rows of other tables.

use std::collections::HashMap;

use jiff::civil::Date;

use super::{Field, InputTable, Record};
use crate::import::account::Refusal;
use crate::import::guess::Column;
use crate::import::values::loose;
use crate::import::vocabulary::{Key, State};

/// The rows of the tables that a table joins, by the number of their order or bill, or by their product.
pub struct Heads<'a> {
    link: Key,
    tables: Vec<HashMap<String, Vec<Record<'a>>>>,
}

impl<'a> Heads<'a> {
    pub fn new(lines: &InputTable<'a>, all: &'a [InputTable<'a>]) -> Self {
        let joined = all.iter().filter(|table| lines.reading.heads.contains(&table.reading.place));
        let is_shared = |&key: &Key| lines.has(key) && joined.clone().all(|heads| heads.has(key));
        let link = [Key::Order, Key::Bom].into_iter().find(is_shared).unwrap_or(Key::Parent);
        let index = |table: &'a InputTable<'a>| {
            let mut rows: HashMap<String, Vec<Record<'a>>> = HashMap::new();
            for (field, record) in table.records().filter_map(|record| Some((record.get(link)?, record))) {
                rows.entry(loose(&field.text())).or_default().push(record);
            }
            rows
        };
        Self { link, tables: joined.map(index).collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.tables.is_empty()
    }

    /// For each joined table, the rows that a line refers to.
    pub fn of(&self, line: &Line<'a>) -> impl Iterator<Item = &[Record<'a>]> {
        let number = if self.is_empty() {
            None
        } else {
            line.get(self.link).or_else(|| line.group?.0.get(self.link)).map(|field| loose(&field.text()))
        };
        self.tables.iter().filter_map(move |rows| Some(&rows.get(number.as_ref()?)?[..]))
    }
}

#[derive(Clone)]
pub struct Line<'a> {
    pub own: Record<'a>,
    /// The first row of its group, and the column from which on that row speaks only for itself.
    pub group: Option<(Record<'a>, usize)>,
    pub heads: Vec<Record<'a>>,
}

/// Whether a line counts, by its status and its flags.
#[derive(Debug, Clone, PartialEq)]
pub struct Status {
    pub state: State,
    /// A status that is in no word list.
    pub unknown: Option<String>,
}

impl<'a> Line<'a> {
    pub fn new(own: Record<'a>) -> Self {
        Self { own, group: None, heads: Vec::new() }
    }

    /// What the line and its heads have under a key, the nearest first.
    pub fn all(&self, key: Key) -> impl Iterator<Item = Field<'a>> {
        let from_group = self.group.into_iter().flat_map(move |(row, end)| {
            // A status that is filled as often as the order's number is the order's.
            let orders = row.table.column(Key::Order).map(|column| column.profile.filled);
            let is_of_group = move |column: &Column| {
                column.index < end || (key == Key::Status && orders == Some(column.profile.filled))
            };
            row.all(key).filter(move |field| field.column.is_some_and(is_of_group))
        });
        self.own.all(key).chain(from_group).chain(self.heads.iter().flat_map(move |head| head.all(key)))
    }

    pub fn get(&self, key: Key) -> Option<Field<'a>> {
        if self.group.is_none() && self.heads.is_empty() {
            return self.own.get(key);
        }
        self.own.get(key).or_else(|| self.all(key).next())
    }

    /// A line is closed if it or any of its heads is. `states` remembers the statuses that were looked up.
    pub fn status(&self, states: &mut HashMap<String, Option<State>>) -> Result<Status, Refusal> {
        let mut status = Status { state: State::Open, unknown: None };
        for field in self.all(Key::Status) {
            let text = field.text();
            if !states.contains_key(&*text) {
                states.insert(text.to_string(), State::of(&text));
            }
            match states[&*text] {
                Some(state) => status.state = status.state.max(state),
                None => status.unknown = Some(text.into_owned()),
            }
        }
        // With a column of what is delivered, the date may be that of a first part.
        let counts_parts = self.own.table.has(Key::Delivered) || self.own.table.has(Key::Remaining);
        for field in self.all(Key::DoneDate) {
            if !counts_parts && field.limit()?.is_some() {
                status.state = State::Closed;
            }
        }
        for (key, closing) in [(Key::Active, false), (Key::Closed, true)] {
            for field in self.all(key) {
                if field.flag()? == closing {
                    status.state = State::Closed;
                }
            }
        }
        Ok(status)
    }

    /// The first and the last day on which it applies.
    pub fn validity(&self) -> Result<(Option<Date>, Option<Date>), Refusal> {
        let limits = |key: Key| self.all(key).map(Field::limit).collect::<Result<Vec<Option<Date>>, Refusal>>();
        Ok((limits(Key::ValidFrom)?.into_iter().flatten().max(), limits(Key::ValidTo)?.into_iter().flatten().min()))
    }

    /// How far down it stands among its alternatives: the one marked as preferred first, then by priority.
    pub fn rank(&self) -> Result<(bool, i64), Refusal> {
        let is_preferred = self.get(Key::Preferred).map(Field::flag).transpose()?;
        let priority = self.get(Key::Priority).and_then(|field| field.signed().ok());
        Ok((is_preferred != Some(true), priority.map_or(i64::MAX, |priority| priority as i64)))
    }
}
