//! Accounts for every column of a table, and turns what was guessed into a rule of a mapping.

use super::column::{Column, Evidence};
use super::reading::Reading;
use crate::import::account::{Account, Effect, Examples, Subject};
use crate::import::mapping::{HeaderRow, TableRule};
use crate::import::vocabulary::{Concept, Key, Role, meanings, plain};
use crate::negotiation::{count, listed};
use crate::scenario::{Fault, printable};

/// More headers would bury the rest of a message.
const HEADERS_NAMED: usize = 12;

/// What becomes of a column.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    Read(Key),
    Period,
    /// Left out, as it cannot change the plan.
    Harmless,
    /// Left out, though it might change the plan.
    Unread,
}

impl Reading {
    pub fn usage(&self, column: &Column) -> Usage {
        let Some(role) = self.role else { return Usage::Unread };

        match column.key {
            Some(key) if role.reads(key) => Usage::Read(key),
            None if column.period.is_some() => Usage::Period,
            _ if column.profile.is_empty() || self.is_filter(column) || role == Role::Ignore => Usage::Harmless,
            _ if column.says_more => Usage::Unread,
            // The plan takes the place of a reorder point, unless that is the only buffer.
            _ if column.words.has(Concept::Reorder) && self.has(Key::SafetyStock) => Usage::Harmless,
            Some(key) if role.can_spare(key) => Usage::Harmless,
            Some(_) if column.is_said() => Usage::Unread,
            // It is switched off, or nothing, in every row.
            _ if column.profile.is_all_off() && self.rows.len() > 1 => Usage::Harmless,
            // A header that is understood should have had figures under it.
            None if column.words.is_understood() && !meanings(&column.header).is_empty() => Usage::Unread,
            _ if column.profile.holds_figures() || column.known_items > 0 => Usage::Unread,
            _ => Usage::Harmless,
        }
    }

    /// The flag that gives a column of this table a key.
    pub fn column_flag(&self, key: &str, column: &Column) -> String {
        let name = if column.header.is_empty() { (column.index + 1).to_string() } else { column.header.clone() };
        format!("--column '{}:{key}={name}'", self.label())
    }

    pub fn role_flag(&self, role: &str) -> String {
        format!("--role '{}={role}'", self.label())
    }

    /// The name by which flags and `join` find the table.
    pub fn label(&self) -> String {
        self.sheet.telling_title().map_or(self.sheet.file_name(), |title| format!("{}/{title}", self.sheet.file_name()))
    }

    /// Why the table has no role.
    pub fn unrecognised(&self) -> Fault {
        if self.sheet.is_empty() {
            return Fault::new(self.sheet.name(), "the file is empty", "export it again, or leave it out");
        }
        let headers: Vec<&str> = self.columns.iter().take(HEADERS_NAMED).map(|column| column.header.as_str()).collect();
        let keys: Vec<&str> = self
            .columns
            .iter()
            .filter_map(|column| column.key)
            .filter(|&key| key != Key::Ignore)
            .map(Key::name)
            .collect();
        let cause = match (self.header, &keys[..]) {
            (None, _) => "it has no header row, and its values do not show what it is".to_owned(),
            (_, []) => format!("no table was recognised by the headers {}", headers.join(", ")),
            _ => format!(
                "no table was recognised by the headers {}; only {} could be told",
                headers.join(", "),
                listed(&keys)
            ),
        };
        let example =
            self.columns.iter().find(|column| column.key.is_none()).map(|column| self.column_flag("KEY", column));
        let remedy = format!(
            "say what it is with {}{}",
            self.role_flag("ROLE"),
            example.map(|flag| format!(" and {flag}")).unwrap_or_default()
        );
        Fault::new(self.sheet.name(), cause, remedy)
    }

    pub(super) fn report(&self, account: &mut Account) {
        let (name, subject) = (self.sheet.name(), Subject::Table(self.place));
        let Some(role) = self.role else {
            let fault = self.unrecognised();
            return account.warn(Effect::Rows, subject, format!("left out {name}: {}", fault.cause()), fault.remedy());
        };
        if role == Role::Ignore {
            return account.note(format!(
                "{name}: left out, {}{}.",
                if self.said.role.is_some() { "" } else { "as " },
                self.why
            ));
        }
        account.summaries.push(printable(&self.summary(role)));
        if let Some(rival) = self.rival {
            let titles: Examples = self.columns.iter().map(Column::title).collect();
            let text = format!("{name} ({titles}) is read as {}, but could be {}", role.meaning(), rival.meaning());
            account.warn(
                Effect::Rows,
                subject,
                text,
                format!("give {} or {}", self.role_flag(role.name()), self.role_flag(rival.name())),
            );
        }
        for column in self.columns.iter().filter(|column| column.scale != 1.0) {
            if matches!(self.usage(column), Usage::Read(_) | Usage::Period) {
                let text = format!("{name}: the figures under {} are multiplied by {}", column.title(), column.scale);
                let remedy = "if they are meant as they stand, change the header";
                account.warn(Effect::Quantities, Subject::Column(self.place, column.index), text, remedy);
            }
        }
        if let Some(column) = self.column(Key::Unit).filter(|column| column.profile.any(|unit| unit.contains("/10"))) {
            let text = format!(
                "{name}: a unit under {} is per 100 or the like, yet its quantity is taken for one",
                column.title()
            );
            account.warn(Effect::Quantities, Subject::Column(self.place, column.index), text, "divide the quantity");
        }
        self.report_guesses(role, account);
    }

    /// Warns of the columns that are read on a hint, and of those that are not read.
    fn report_guesses(&self, role: Role, account: &mut Account) {
        let name = self.sheet.name();
        let unread: Vec<&Column> = self.columns.iter().filter(|column| self.usage(column) == Usage::Unread).collect();
        // A table needs its quantity or its time, so the only column that is called one leaves no doubt.
        let is_forced = |column: &Column| match column.key {
            Some(Key::Quantity) => column.words.has(Concept::Quantity) && unread.is_empty(),
            Some(Key::Time) => column.words.has(Concept::Time) && unread.is_empty(),
            _ => false,
        };
        let is_hinted =
            |column: &&Column| column.evidence == Evidence::Hint && !column.profile.is_empty() && !is_forced(column);
        let hinted: Vec<(&Column, Key)> = (self.columns.iter().filter(is_hinted))
            .filter_map(|column| if let Usage::Read(key) = self.usage(column) { Some((column, key)) } else { None })
            .filter(|&(_, key)| !role.can_spare(key) && key != Key::UnitCost)
            .collect();
        if let Some(&(first, key)) = hinted.first() {
            let guesses: Vec<String> =
                hinted.iter().map(|(column, key)| format!("{} as {}", column.title(), key.meaning())).collect();
            let remedy = format!("confirm it with {}, or give another key", self.column_flag(key.name(), first));
            account.warn(
                Effect::Quantities,
                Subject::Column(self.place, first.index),
                format!("{name}: it is only a guess to read {}", listed(&guesses)),
                remedy,
            );
        }
        if let Some(&first) = unread.first() {
            let titles: Vec<String> = unread.iter().map(|column| column.title()).collect();
            let (verb, pronoun) = if unread.len() == 1 { ("is", "it") } else { ("are", "they") };
            let text = format!(
                "{name}: {} {verb} not read, though {pronoun} might change {}",
                listed(&titles),
                at_stake(role)
            );
            let remedy = format!("give {}, with `ignore` as the KEY if it is harmless", self.column_flag("KEY", first));
            account.warn(Effect::Quantities, Subject::Column(self.place, first.index), text, remedy);
        }
    }

    fn summary(&self, role: Role) -> String {
        let mut read: Vec<String> = Vec::new();
        let mut ignored: Vec<String> = Vec::new();
        for column in &self.columns {
            match self.usage(column) {
                Usage::Read(key) if plain(key.name()) == plain(&column.header) => read.push(key.name().to_owned()),
                Usage::Read(key) => read.push(format!("{} as {}", column.title(), key.name())),
                Usage::Period => {}
                Usage::Harmless | Usage::Unread if column.header.is_empty() => {
                    ignored.push(format!("{} (no header)", column.title()))
                }
                Usage::Harmless | Usage::Unread => ignored.push(column.title()),
            }
        }
        if self.is_grid() {
            read.push(count(self.periods().count(), "period column"));
        }
        if self.left_out.any() {
            ignored.push(self.left_out.to_string());
        }
        let left_out = if ignored.is_empty() { String::new() } else { format!(" Left out: {}.", ignored.join(", ")) };
        format!(
            "{}: {}, {}. Read: {}.{left_out}",
            self.sheet.name(),
            role.meaning(),
            count(self.rows.len(), "row"),
            read.join(", ")
        )
    }

    /// The rule that reads the table this way without a guess. Period columns are not in it, as their headers change
    /// with every export; nor are unread columns, so that they keep their warning.
    pub fn to_rule(&self, all: &[Self]) -> TableRule {
        let entry = |column: &Column| match self.usage(column) {
            Usage::Read(key) => Some((key, self.name_of(column))),
            Usage::Harmless if column.is_said() || column.key.is_some() && !column.profile.is_empty() => {
                Some((Key::Ignore, self.name_of(column)))
            }
            _ => None,
        };
        let is_read = self.role.is_some_and(|role| role != Role::Ignore);
        let header = if self.header.is_none() && is_read { Some(HeaderRow::None) } else { self.said.header };
        let TableRule { file, sheet, .. } = TableRule::for_sheet(&self.sheet);
        TableRule {
            file: self.said.file.clone().filter(|pattern| pattern.contains('*') && pattern.len() > 1).or(file),
            sheet,
            role: self.role,
            header,
            columns: if is_read { self.columns.iter().filter_map(entry).collect() } else { self.said.columns.clone() },
            join: self.heads.iter().map(|&place| all[place].label()).collect(),
            ..self.said.clone()
        }
    }
}

fn at_stake(role: Role) -> &'static str {
    match role {
        Role::Items | Role::Stock | Role::Sources => "stock, lead times or lot sizes",
        Role::Bom => "what a product takes",
        Role::Demand | Role::Forecast | Role::Receipts | Role::Headers => "which rows count, how much or when",
        Role::Tasks | Role::Precedences => "the times or the order of work",
        Role::Operations | Role::Resources | Role::Parties | Role::Ignore => "capacities or costs",
    }
}
