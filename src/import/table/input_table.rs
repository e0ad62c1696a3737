//! A table as a whole: its columns by key, its decimal sign and its order of dates.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use jiff::civil::Date;

use crate::import::account::{Account, Choice, Effect, Refusal, Subject};
use crate::import::cells::{Cell, Row, letters};
use crate::import::guess::{Column, Reading, Usage};
use crate::import::mapping::Options;
use crate::import::values::{DateOrder, Decimal, split_unit};
use crate::import::vocabulary::{Key, Role, Shape};
use crate::scenario::Fault;

pub struct InputTable<'a> {
    pub reading: &'a Reading,
    pub role: Role,
    pub name: String,
    /// The columns that the role reads. There are few, so a list is as fast as a map.
    columns: Vec<(Key, &'a Column)>,
    pub(super) decimal: Option<Decimal>,
    pub(super) date_order: Option<DateOrder>,
    /// Long lists repeat few dates, and reading one is slow.
    pub(super) dates: RefCell<HashMap<&'a str, Date>>,
}

/// The one value that all the evidence agrees on.
fn unanimous<T: PartialEq>(evidence: impl IntoIterator<Item = T>) -> Option<T> {
    let mut evidence = evidence.into_iter();
    let first = evidence.next()?;
    evidence.all(|other| other == first).then_some(first)
}

/// The tables that have a role. One whose cells do not show its decimal sign or its order of dates takes them from
/// files with the same delimiter.
pub fn open<'a>(
    readings: &'a [Reading],
    options: &Options,
    account: &mut Account,
) -> Result<Vec<InputTable<'a>>, Refusal> {
    let mut tables: Vec<InputTable<'a>> = Vec::new();
    for reading in readings {
        if let Some(role) = reading.role.filter(|&role| role != Role::Ignore) {
            tables.push(InputTable::new(reading, role, options));
            tables[tables.len() - 1].vet()?;
        }
    }
    let shown: Vec<_> =
        tables.iter().map(|table| (table.reading.sheet.delimiter, table.decimal, table.date_order)).collect();
    for table in &mut tables {
        let alike = shown.iter().filter(|other| other.0 == table.reading.sheet.delimiter);

        if let (None, Some(decimal)) = (table.decimal, unanimous(alike.clone().filter_map(|other| other.1))) {
            let figures = table.figures().map(|text| split_unit(text).0);
            let mut open = figures.filter(|text| Decimal::ALL.iter().all(|decimal| decimal.read(text).is_some()));
            if let Some((text, number)) = open.find_map(|text| Some((text, decimal.read(text)?))) {
                account.note(format!("{}: `{text}` is read as {number}, as in the other tables.", table.name));
            }
            table.decimal = Some(decimal);
        }
        if let (None, Some(order)) = (table.date_order, unanimous(alike.filter_map(|other| other.2))) {
            if let Some((text, date)) = table.open_date(order) {
                account.note(format!("{}: `{text}` is read as {date}, as in the other tables.", table.name));
            }
            table.date_order = Some(order);
        } else if table.date_order.is_none() && table.is_european() {
            if let Some((text, date)) = table.open_date(DateOrder::DayFirst) {
                let text = format!(
                    "{}: `{text}` is read as {date}, as the language of its headers puts the day first",
                    table.name
                );
                account.warn(Effect::Timing, Subject::Choice(Choice::DateOrder), text, "--date-order says otherwise");
            }
            table.date_order = Some(DateOrder::DayFirst);
        }
    }
    Ok(tables)
}

impl<'a> InputTable<'a> {
    fn new(reading: &'a Reading, role: Role, options: &Options) -> Self {
        let keys = role.keys();
        let keyed = reading.columns.iter().filter_map(|column| Some((column.key?, column)));
        let columns = keyed.filter(|(key, _)| keys.contains(key)).collect();
        let name = reading.sheet.name();
        let mut table =
            Self { reading, role, name, columns, decimal: None, date_order: None, dates: RefCell::default() };
        // Where commas part the cells and no figure has one, a point is a decimal point.
        let is_plain = reading.sheet.delimiter == Some(b',') && !table.figures().any(|text| text.contains(','));
        let shown = || unanimous(table.figures().filter_map(|text| Decimal::shown_by(split_unit(text).0)));
        let decimal = reading.said.decimal.or(options.decimal).or(is_plain.then_some(Decimal::Point)).or_else(shown);
        let shown = || unanimous(table.written_dates().into_iter().filter_map(DateOrder::shown_by));
        (table.decimal, table.date_order) = (decimal, reading.said.date_order.or(options.date_order).or_else(shown));
        table
    }

    fn texts(&self, columns: Vec<usize>) -> impl Iterator<Item = &'a str> + use<'a> {
        let cells = self.reading.data().flat_map(|row| row.cells()).filter(move |(column, _)| columns.contains(column));
        cells.filter_map(|(_, cell)| if let Cell::Text(text) = cell { Some(text) } else { None })
    }

    /// The figures with a point or a comma, also those of columns that are not read, such as prices.
    fn figures(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let holds_figures = |column: &&Column| match self.reading.usage(column) {
            Usage::Read(key) => key.shape() == Shape::Number,
            Usage::Period => true,
            Usage::Harmless | Usage::Unread => column.key == Some(Key::UnitCost),
        };
        let columns = self.reading.columns.iter().filter(holds_figures).map(|column| column.index).collect();
        self.texts(columns).filter(|text| text.contains(['.', ',']))
    }

    fn written_dates(&self) -> HashSet<&'a str> {
        let holds_dates =
            |column: &&Column| column.profile.is_dates && column.key.is_none_or(|key| key.shape() != Shape::Any);
        let columns = self.reading.columns.iter().filter(holds_dates).map(|column| column.index).collect();
        self.texts(columns).chain(self.reading.periods().map(|column| column.header.as_str())).collect()
    }

    /// A date that depends on the order, and what it is under this one.
    fn open_date(&self, order: DateOrder) -> Option<(&'a str, Date)> {
        let is_open = |text: &&str| DateOrder::DayFirst.read(text) != DateOrder::MonthFirst.read(text);
        let text = self.written_dates().into_iter().filter(is_open).min()?;
        Some((text, order.read(text)?))
    }

    /// Whether its headers are in a European language other than English. All of those put the day before the month.
    fn is_european(&self) -> bool {
        const WORDS: [&str; 9] =
            ["datum", "fecha", "termin", "livraison", "consegna", "entrega", "menge", "cantidad", "aantal"];
        let is_european = |letter: char| letter.is_alphabetic() && ('À'..'\u{530}').contains(&letter);
        let mut headers = self.reading.columns.iter().map(|column| column.header.to_lowercase());
        headers.any(|header| {
            header.contains(is_european)
                || header
                    .split(|letter: char| !letter.is_alphabetic())
                    .any(|word| WORDS.iter().any(|known| word.ends_with(known)))
        })
    }

    /// Refuses a table that would be read without complaint, but wrongly.
    fn vet(&self) -> Result<(), Refusal> {
        let has_header =
            |name: &&str| self.reading.columns.iter().any(|column| column.header.eq_ignore_ascii_case(name));
        if ["name", "party", "period", "arrival"].iter().all(has_header) {
            return Err(self.fault("this is a plan that antmoot wrote, not demand", "leave this file out"));
        }
        let is_needed = |index: usize| {
            let column = self.reading.columns.iter().find(|column| column.index == index);
            column.is_some_and(|column| match self.reading.usage(column) {
                Usage::Read(key) => !matches!(key, Key::Name | Key::Customer),
                usage => usage == Usage::Period,
            })
        };
        let header = self.reading.header.map(|header| self.reading.sheet.row(header));
        let width = header.and_then(Row::width).unwrap_or(usize::MAX);
        // Among period columns, a header without a value would drop a period.
        let headers = if self.reading.is_grid() { header } else { None };
        for row in self.reading.data().chain(headers) {
            for (column, cell) in row.cells() {
                let fault = |cause: String, remedy: &str| Err(self.fault_at(row, Some(column), cause, remedy));
                match cell {
                    Cell::Unusable(what) if is_needed(column) || Some(row.index) == self.reading.header => {
                        return fault(
                            format!("it holds {what}"),
                            "put a plain value there, or recalculate the workbook and save it",
                        );
                    }
                    _ if column >= width
                        && self.reading.columns.iter().any(|known| known.index == column && !known.is_said()) =>
                    {
                        let remedy = "put quotes around a cell that holds the delimiter, as in \"1,5\", or give the column a header";
                        return fault(format!("`{}` stands beyond the last header", cell.text()), remedy);
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    pub fn column(&self, key: Key) -> Option<&'a Column> {
        self.columns_of(key).next()
    }

    pub(super) fn columns_of(&self, key: Key) -> impl Iterator<Item = &'a Column> {
        self.columns.iter().filter(move |(known, _)| *known == key).map(|&(_, column)| column)
    }

    pub fn has(&self, key: Key) -> bool {
        self.column(key).is_some() || self.reading.constant(key).is_some()
    }

    pub fn subject(&self) -> Subject {
        Subject::Table(self.reading.place)
    }

    /// A key's column as the subject of a warning, and its header in quotes.
    pub fn cite(&self, key: Key) -> (Subject, String) {
        match self.column(key) {
            Some(column) => (Subject::Column(self.reading.place, column.index), column.title()),
            None => (self.subject(), format!("the {}", key.name())),
        }
    }

    /// The flag that gives a key's column another key.
    pub fn flag_for(&self, key: Key, other: &str) -> String {
        match self.column(key) {
            Some(column) => self.reading.column_flag(other, column),
            None => format!("--column '{}:{other}=HEADER'", self.reading.label()),
        }
    }

    pub fn fault(&self, cause: impl Into<String>, remedy: impl Into<String>) -> Refusal {
        Refusal::new(Fault::new(&self.name, cause, remedy), self.subject())
    }

    /// Refuses a table without a column for any of these keys.
    pub fn need_column(&self, keys: &[Key]) -> Result<(), Refusal> {
        if keys.iter().any(|&key| self.has(key)) {
            return Ok(());
        }
        let cause = format!("it is read as {}, but no column gives {}", self.role.meaning(), keys[0].meaning());
        let remedy =
            format!("give {}, or {}", self.flag_for(keys[0], keys[0].name()), self.reading.role_flag("ignore"));
        Err(self.fault(cause, remedy))
    }

    /// An error that names a cell as a spreadsheet does, or the row if there is no column.
    pub(super) fn fault_at(
        &self,
        row: Row<'_>,
        column: Option<usize>,
        cause: impl Into<String>,
        remedy: impl Into<String>,
    ) -> Refusal {
        let (place, subject) = match column {
            Some(column) => {
                (format!("cell {}{}", letters(column), row.number()), Subject::Column(self.reading.place, column))
            }
            None => (format!("row {}", row.number()), self.subject()),
        };
        Refusal::new(Fault::new(format!("{}, {place}", self.name), cause, remedy), subject)
    }
}
