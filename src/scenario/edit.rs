//! Changes figures in a scenario's text, and leaves its comments and layout as they are.

use std::collections::HashSet;

use toml_edit::{Array, DocumentMut, Item, TableLike, Value};

use super::keys::{self, Holds, Key};
use super::writer::number;
use super::{Fault, Fields, Source, did_you_mean};

/// `PATH=VALUE`, such as `item.frame.setup_cost=500`, `item.*.demand=+20%` or `item.frame.demand.3=40`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Setting {
    pub path: String,
    pub value: String,
}

impl std::str::FromStr for Setting {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = text.rsplit_once('=').map(|(path, value)| (path.trim(), value.trim()));
        match parts.filter(|(path, value)| !path.is_empty() && !value.is_empty()) {
            Some((path, value)) => Ok(Self::new(path, value)),
            None => Err("write PATH=VALUE, such as item.frame.setup_cost=500 or item.*.demand=+20%".to_owned()),
        }
    }
}

impl std::fmt::Display for Setting {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}={}", self.path, self.value)
    }
}

/// A line has one goal, so setting either key takes the other away.
const GOALS: [&str; 2] = ["cycle_time", "stations"];
/// No rise is meant that is as large as this, in percent.
const MOST_PERCENT: f64 = 1e9;
/// Bounds the lists that are made for a file whose `periods` the reader has yet to check.
const MOST_PERIODS: i64 = 10_000;

/// What a key holds. One that no kind declares is set as it is given, and refused by the reader.
fn holds(name: &str) -> Holds {
    keys::named(name).map_or(Holds::Other, |key| key.holds)
}

/// What a key counts as where the file leaves it out.
fn default(name: &str) -> Option<f64> {
    keys::named(name).and_then(Key::default)
}

impl Setting {
    pub fn new(path: impl Into<String>, value: impl ToString) -> Self {
        Self { path: path.into(), value: value.to_string() }
    }

    fn fault(&self, cause: impl Into<String>, remedy: impl Into<String>) -> Fault {
        Fault::new(self, cause, remedy)
    }

    /// The last part of the path.
    fn key(&self) -> &str {
        self.path.rsplit('.').next().unwrap_or(&self.path)
    }

    /// The factor and the summand of a signed value such as `+20%` or `-5`.
    fn relative(&self) -> Result<Option<(f64, f64)>, Fault> {
        let is_signed = self.value.starts_with(['+', '-']);
        let holds = holds(self.key());
        let Some(percent) = self.value.strip_suffix('%').map(str::trim) else {
            return match self.value.parse::<f64>() {
                Ok(summand) if summand.is_finite() && is_signed && holds != Holds::Coordinate => {
                    Ok(Some((1.0, summand)))
                }
                _ => Ok(None),
            };
        };
        match percent.parse::<f64>() {
            Ok(change) if is_signed && (-100.0..MOST_PERCENT).contains(&change) => {
                Ok(Some((1.0 + change / 100.0, 0.0)))
            }
            _ if !is_signed && holds == Holds::Share => {
                Err(self.fault("a percentage needs a sign", "set a share like 0.95, or change it like -5%"))
            }
            _ => Err(self.fault("a percentage needs a sign, and cannot go below -100", "write it like +20% or -5%")),
        }
    }

    /// Whether it changes a figure by some amount, rather than setting it.
    pub fn is_relative(&self) -> bool {
        self.relative().is_ok_and(|change| change.is_some())
    }

    /// The value as TOML; anything that is not TOML is text.
    fn literal(&self) -> Value {
        self.value.parse().unwrap_or_else(|_| self.value.as_str().into())
    }

    fn apply(&self, document: &mut DocumentMut) -> Result<(), Fault> {
        let periods = document.get("periods").and_then(Item::as_integer).unwrap_or(0).clamp(0, MOST_PERIODS) as usize;
        let Some((table, rest)) = self.path.split_once('.') else { return self.set_at_top(document, periods) };
        let records = self.records(document, table)?;
        match rest.strip_prefix("*.") {
            Some(key) => self.set_in_all(records, table, key, periods),
            None => self.set_in_one(records, table, rest, periods),
        }
    }

    fn set_at_top(&self, document: &mut DocumentMut, periods: usize) -> Result<(), Fault> {
        if let Some(owner) = keys::kind_with_top_key(&self.path)
            && let Some(kind) = document.get("kind").and_then(Item::as_str)
            && kind != owner
        {
            return Err(self.fault(format!("this applies only to a {owner}"), "leave it out"));
        }
        let old_goal = match GOALS {
            [one, other] | [other, one] if one == self.path => document.remove_entry(other),
            _ => None,
        };
        self.set(document.as_table_mut(), &self.path, periods)?;
        // The new goal takes over the comments of the old.
        if let Some((old_key, Item::Value(old))) = old_goal
            && let Some((mut key, Item::Value(new))) = document.get_key_value_mut(&self.path)
        {
            *key.leaf_decor_mut() = old_key.leaf_decor().clone();
            *new.decor_mut() = old.decor().clone();
        }
        Ok(())
    }

    /// The records of `[[table]]`, of which there must be some.
    fn records<'a>(&self, document: &'a mut DocumentMut, table: &str) -> Result<Vec<&'a mut dyn TableLike>, Fault> {
        let mut lists: Vec<String> = Vec::new();
        for (key, item) in document.iter_mut() {
            if !records_of(item).is_empty() {
                lists.push(key.get().to_owned());
            }
        }
        let records = document.get_mut(table).map(records_of).unwrap_or_default();
        if records.is_empty() {
            let remedy = match table {
                "negotiation" => "--set changes figures only; `solve` and `play` have flags for the rest".to_owned(),
                _ => did_you_mean(table, lists.iter().map(String::as_str)),
            };
            return Err(self.fault(format!("the scenario has no `[[{table}]]`"), remedy));
        }
        Ok(records)
    }

    fn set_in_all(
        &self,
        mut records: Vec<&mut dyn TableLike>,
        table: &str,
        key: &str,
        periods: usize,
    ) -> Result<(), Fault> {
        let name = key.split('.').next().unwrap_or(key);
        if let Some(remedy) = keep_those_that_can_have(name, &mut records)
            && records.is_empty()
        {
            return Err(self.fault(format!("no {table} can have `{name}`"), remedy));
        }
        if !self.reaches_records_without(name) {
            records.retain(|record| record.contains_key(name));
        }
        if records.is_empty() {
            return Err(self.fault(format!("no {table} has `{name}`"), "check the key's spelling"));
        }
        records.into_iter().try_for_each(|record| self.set(record, key, periods))
    }

    /// Whether `*` also stands for the records that leave a key out.
    fn reaches_records_without(&self, name: &str) -> bool {
        // Only items that are sold have demand.
        if holds(name) == Holds::Series {
            return false;
        }
        if self.value.ends_with('%') {
            return default(name).is_some_and(|default| default != 0.0);
        }
        !self.is_relative() || default(name).is_some()
    }

    /// `rest` is the record's id, a dot and the key.
    fn set_in_one(
        &self,
        mut records: Vec<&mut dyn TableLike>,
        table: &str,
        rest: &str,
        periods: usize,
    ) -> Result<(), Fault> {
        let ids: Vec<String> = records.iter().map(|record| id_of(&**record)).collect();
        // An id may hold dots itself, so the longest that fits is taken.
        let keys = ids
            .iter()
            .enumerate()
            .filter_map(|(position, id)| Some((position, rest.strip_prefix(id.as_str())?.strip_prefix('.')?)));
        if let Some((position, key)) = keys.min_by_key(|(_, key)| key.len()) {
            return self.set(records.swap_remove(position), key, periods);
        }
        if ids.iter().any(|id| id == rest) {
            return Err(self.fault("the path names no figure", format!("add one, as in {table}.{rest}.KEY")));
        }
        let name = rest.split('.').next().unwrap_or(rest);
        let is_named = |record: &&mut dyn TableLike| {
            record.get("name").and_then(Item::as_str).is_some_and(|known| known.eq_ignore_ascii_case(name))
        };
        let remedy = match records.iter().position(is_named) {
            Some(position) => format!("that is a name; use its id, `{}`", ids[position]),
            None => did_you_mean(name, ids.iter().map(String::as_str)),
        };
        Err(self.fault(format!("there is no {table} `{name}`"), remedy))
    }

    /// Sets `key`, `key.PERIOD` or `components.ID` in a table.
    fn set(&self, table: &mut dyn TableLike, key: &str, periods: usize) -> Result<(), Fault> {
        let (name, part) = key.split_once('.').map_or((key, None), |(name, part)| (name, Some(part)));
        if let ("components", Some(component)) = (name, part) {
            let components = table.entry(name).or_insert(Value::InlineTable(Default::default()).into());
            let components = components
                .as_table_like_mut()
                .ok_or_else(|| self.fault("`components` is no table", "correct the file"))?;
            let old = components.get(component).and_then(Item::as_value).cloned();
            put(components, component, self.changed(name, old.as_ref())?);
            return Ok(());
        }
        let old = table.get(name).and_then(Item::as_value).cloned();
        let spread = |value: Option<&Value>| -> Array {
            let each = || value.map_or_else(|| 0.into(), |value| value.clone().decorated("", ""));
            let mut list: Array = value
                .and_then(Value::as_array)
                .cloned()
                .unwrap_or_else(|| std::iter::repeat_with(each).take(periods).collect());
            if value.is_none_or(|value| !value.is_array()) {
                list.fmt();
            }
            list
        };
        let new = match part {
            // The other periods would get a cost of 0, which is not what leaving the key out means.
            Some(_) if old.is_none() && holds(name) == Holds::PerPeriod && default(name).is_none() => {
                return Err(self.fault(format!("`{name}` has no figure to change"), "set it for all periods first"));
            }
            Some(period) => {
                let mut list = spread(old.as_ref());
                let index = period.parse::<usize>().ok().filter(|period| (1..=list.len()).contains(period));
                let index = index
                    .ok_or_else(|| self.fault(format!("`{period}` is no period"), format!("use 1 to {periods}")))?
                    - 1;
                list.replace(index, self.changed(name, list.get(index))?);
                list.into()
            }
            None if holds(name) == Holds::Series => spread(Some(&self.changed(name, old.as_ref())?)).into(),
            None => self.changed(name, old.as_ref())?,
        };
        put(table, name, new);
        Ok(())
    }

    /// What a value becomes.
    fn changed(&self, name: &str, old: Option<&Value>) -> Result<Value, Fault> {
        let Some((factor, summand)) = self.relative()? else { return Ok(self.literal()) };
        if let Some(Value::Array(list)) = old {
            let mut list = list.clone();
            for index in 0..list.len() {
                list.replace(index, self.changed(name, list.get(index))?);
            }
            return Ok(list.into());
        }
        let figure = match old {
            Some(old) => old.as_float().or(old.as_integer().map(|whole| whole as f64)),
            // A percentage of nothing would change nothing.
            None => default(name).filter(|&default| default != 0.0 || factor == 1.0),
        };
        let Some(figure) = figure else {
            return Err(self.fault(format!("`{name}` has no figure to change"), "give a number without a sign"));
        };
        let figure = figure * factor + summand;
        let figure = match holds(name) {
            Holds::Whole { .. } => figure.round(),
            Holds::Share => figure.min(1.0),
            Holds::Time => (figure * 1e6).round() / 1e6,
            _ => figure,
        };
        Ok(number(figure).parse().unwrap_or_else(|_| figure.into()))
    }
}

fn id_of(record: &dyn TableLike) -> String {
    let Some(id) = record.get("id") else { return String::new() };
    id.as_str().map_or_else(|| id.to_string(), str::to_owned).trim().to_owned()
}

/// For a key that only some items can have, drops the others and returns what to do if none is left.
fn keep_those_that_can_have(name: &str, items: &mut Vec<&mut dyn TableLike>) -> Option<&'static str> {
    match name {
        "unit_space" => {
            items.retain(|item| item.contains_key("store"));
            Some("set a `store` first")
        }
        "backorder_cost" => {
            let bills = items.iter().filter_map(|item| item.get("components")?.as_table_like());
            let components: HashSet<String> =
                bills.flat_map(|bill| bill.iter().map(|(id, _)| id.trim().to_owned())).collect();
            items.retain(|item| !components.contains(&id_of(&**item)));
            Some("it is only for an item that is no component")
        }
        _ => None,
    }
}

/// The tables of `[[key]]`, or of a list of inline tables.
fn records_of(item: &mut Item) -> Vec<&mut dyn TableLike> {
    match item {
        Item::ArrayOfTables(tables) => tables.iter_mut().map(|table| table as &mut dyn TableLike).collect(),
        Item::Value(Value::Array(list)) => {
            list.iter_mut().filter_map(Value::as_inline_table_mut).map(|table| table as &mut dyn TableLike).collect()
        }
        _ => Vec::new(),
    }
}

/// Replaces a value and keeps the comment beside it.
fn put(table: &mut dyn TableLike, key: &str, mut value: Value) {
    match table.get_mut(key).and_then(Item::as_value_mut) {
        Some(old) => {
            *value.decor_mut() = old.decor().clone();
            *old = value;
        }
        None => {
            table.insert(key, value.decorated(" ", "").into());
        }
    }
}

impl Source {
    /// The same file with some figures changed. It has yet to be read as a scenario.
    pub fn with(&self, settings: &[Setting]) -> Result<Self, Fault> {
        if settings.is_empty() {
            return Ok(self.clone());
        }
        if super::tsplib::is_tsplib(self) {
            return Err(settings[0].fault("a TSPLIB file has no figures to set", "leave this option out"));
        }
        let mut document = self.text.parse::<DocumentMut>().map_err(|error| {
            Fields::parse(self, |_| Ok(()))
                .err()
                .unwrap_or_else(|| Fault::new(&self.name, error.to_string(), "correct the file"))
        })?;
        settings.iter().try_for_each(|setting| setting.apply(&mut document))?;
        Ok(Self { text: document.to_string(), ..self.clone() })
    }
}
