//! The items, tasks and parties that the tables name, each known however its name is typed.

use std::collections::{BTreeMap, HashMap};

use unicode_normalization::UnicodeNormalization;

use super::sheet::Row;
use super::table::{Role, Table};
use crate::scenario::writer::{Writer, number, quoted};
use crate::scenario::{Fault, did_you_mean, limits};

/// The figures that a table can give for an item.
pub const ITEM_FIGURES: [&str; 14] = [
    "setup_cost",
    "holding_cost",
    "unit_cost",
    "lead_time",
    "lead_time_days",
    "lead_time_weeks",
    "opening_stock",
    "min_lot",
    "lot_multiple",
    "unit_time",
    "setup_time",
    "setup_emissions",
    "unit_emissions",
    "holding_emissions",
];
pub const ITEM_WORDS: [&str; 3] = ["name", "party", "resource"];
pub const PARTY_KEYS: [&str; 8] =
    ["name", "brief", "persona", "station_cost", "presence_cost", "crossover_cost", "strain_limit", "strain_cost"];

pub fn is_item_key(key: &str) -> bool {
    ITEM_FIGURES.contains(&key) || ITEM_WORDS.contains(&key)
}

#[derive(Debug, Clone, Default)]
pub struct Entry {
    pub id: String,
    pub words: BTreeMap<&'static str, String>,
    pub figures: BTreeMap<&'static str, f64>,
}

/// Entries in the order in which they were first met.
#[derive(Default)]
pub struct Catalogue {
    pub entries: Vec<Entry>,
    exact: HashMap<String, usize>,
    /// By lower case, in one Unicode form and without leading zeros; `None` where two entries share that.
    loose: HashMap<String, Option<usize>>,
    /// Spellings that were taken for another, with that other.
    pub matched: BTreeMap<String, String>,
}

fn loose(id: &str) -> String {
    if id.bytes().all(|byte| byte.is_ascii_digit()) {
        id.trim_start_matches('0').to_owned()
    } else {
        id.nfkc().collect::<String>().to_lowercase()
    }
}

impl Catalogue {
    /// The entry of this name, or the only one that differs just in letter case or leading zeros.
    pub fn find(&mut self, id: &str) -> Option<usize> {
        self.exact.get(id).copied().or_else(|| {
            let found = self.loose.get(&loose(id)).copied().flatten()?;
            self.matched.insert(id.to_owned(), self.entries[found].id.clone());
            Some(found)
        })
    }

    /// The entry of exactly this name, which is made if need be. In a master list 007 and 7 are two parts.
    pub fn declare(&mut self, id: &str) -> usize {
        *self.exact.entry(id.to_owned()).or_insert_with(|| {
            let position = self.entries.len();
            self.loose.entry(loose(id)).and_modify(|shared| *shared = None).or_insert(Some(position));
            self.entries.push(Entry { id: id.to_owned(), ..Entry::default() });
            position
        })
    }

    pub fn find_or_add(&mut self, id: &str) -> usize {
        self.find(id).unwrap_or_else(|| self.declare(id))
    }

    /// The error for a cell that names no entry.
    pub fn unknown(&self, table: &Table, row: &Row, key: &str, noun: &str, id: &str) -> Fault {
        let remedy = did_you_mean(id, self.entries.iter().map(|entry| entry.id.as_str()));
        table.fault(row, table.column(key), format!("there is no {noun} `{id}`"), remedy)
    }

    /// Takes what a row says about an entry. A figure that contradicts an earlier one is an error.
    pub fn describe(
        &mut self,
        position: usize,
        table: &Table,
        row: &Row,
        words: &[&'static str],
        figures: &[&'static str],
    ) -> Result<(), Fault> {
        if self.entries.len() > limits::ITEMS {
            return Err(table.fault(
                row,
                None,
                format!("there are more than {} different names", limits::ITEMS),
                "split the data",
            ));
        }
        let entry = &mut self.entries[position];
        let clash = |key: &str, id: &str, known: &dyn std::fmt::Display| {
            table.fault(
                row,
                table.column(key),
                format!("`{id}` already has the {key} {known}"),
                "keep one row for it, or make them agree",
            )
        };
        for &key in words {
            let Some(text) = table.text(row, key) else { continue };
            let known = entry.words.entry(key).or_insert_with(|| text.clone());
            if key != "name" && known.to_lowercase() != text.to_lowercase() {
                return Err(clash(key, &entry.id, known));
            }
        }
        for &key in figures {
            let Some(figure) = table.number(row, key)? else { continue };
            let known = entry.figures.entry(key).or_insert(figure);
            if *known != figure {
                return Err(clash(key, &entry.id, known));
            }
        }
        Ok(())
    }

    /// A note on the spellings that were matched.
    pub fn note(&self) -> Option<String> {
        let (typed, known) = self.matched.iter().next()?;
        Some(format!(
            "Names that differ only in letter case or leading zeros were matched: {} in all, such as \
             `{typed}` with `{known}`.",
            self.matched.len()
        ))
    }
}

/// The parties of a Parties table, if there is one.
pub fn parties(tables: &[Table]) -> Result<Catalogue, Fault> {
    let mut parties = Catalogue::default();
    for table in tables.iter().filter(|table| table.role == Role::Parties) {
        for row in &table.rows {
            let position = parties.find_or_add(&table.need(row, "party")?);
            parties.describe(position, table, row, &PARTY_KEYS[..3], &PARTY_KEYS[3..])?;
        }
    }
    Ok(parties)
}

/// Writes the parties, and lists them so that a misspelt one shows.
pub fn write_parties(parties: &Catalogue, file: &mut Writer, notes: &mut Vec<String>) {
    parties.entries.iter().for_each(|party| party.write(file, "party", &PARTY_KEYS));
    let ids: Vec<&str> = parties.entries.iter().map(|party| party.id.as_str()).collect();
    notes.extend((ids.len() > 1).then(|| format!("The parties are: {}", ids.join(", "))));
}

impl Entry {
    /// Writes the entry as a `[[table]]` with those of `keys` that it has.
    pub fn write(&self, file: &mut Writer, table: &str, keys: &[&str]) {
        file.record(table, &self.id);
        for &key in keys {
            if let Some(value) =
                self.words.get(key).map(|text| quoted(text)).or(self.figures.get(key).copied().map(number))
            {
                file.raw(key, &value);
            }
        }
    }

    /// Spells its party as the list of parties does, and adds it to that list if it is new.
    pub fn enrol(&mut self, parties: &mut Catalogue) {
        if let Some(party) = self.words.get_mut("party") {
            let position = parties.find_or_add(party);
            party.clone_from(&parties.entries[position].id);
        }
    }
}
