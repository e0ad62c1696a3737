//! What a row in a table of keys says, and how a value is read by it.

use crate::chain::{Item, ItemCosts, PerPeriod, ResourceCosts};
use crate::line::Task;
use crate::scenario::{Fault, Field, Fields};

/// One key of a scenario file.
#[derive(Debug, Clone, Copy)]
pub struct Key {
    pub name: &'static str,
    /// What a planner would call it, for the template and the import screen.
    pub label: &'static str,
    /// What else the template says of it; may be empty.
    pub help: &'static str,
    /// A value in TOML, for the template and for the error when a required key is missing.
    pub example: &'static str,
    pub holds: Holds,
    pub absent: Absent,
    pub what_if: Option<WhatIf>,
    pub import: Import,
    pub store: Store,
}

/// The values that a key takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Holds {
    /// A number from 0 up.
    Amount,
    /// A number above 0.
    Positive,
    /// A number of either sign. `--set` still takes `-40` for 40 less.
    Signed,
    /// A number whose sign is part of the value, also for `--set`.
    Coordinate,
    /// A number above 0 and at most 1.
    Share,
    /// A time of a line: from 0 up, with six decimals.
    Time,
    Whole {
        least: usize,
        most: usize,
    },
    /// An amount for all periods, or a list with one for each.
    PerPeriod,
    /// A list with one amount for each period.
    Series,
    /// A text, a flag, an id or anything else that the kind's reader checks itself.
    Other,
}

/// What it means if a file leaves a key out.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Absent {
    Error,
    /// It does not apply, and the model keeps its `Default`.
    Unset,
    /// It has this figure, from which `--set` and what-if can change it.
    Default(f64),
}

/// How the what-if workbench lists a key.
#[derive(Debug, Clone, Copy)]
pub struct WhatIf {
    /// Whether it is also listed, at its [`Absent::Default`], for records that leave it out.
    pub where_absent: bool,
    /// Whether one more entry scales it in all records at once.
    pub all_at_once: bool,
    /// A record's entries go by this, and then by the order of the table.
    pub rank: i8,
}

impl WhatIf {
    /// One entry for each record that has the key.
    pub const EACH: Self = Self { where_absent: false, all_at_once: false, rank: 0 };
    pub const EACH_AND_ALL: Self = Self { all_at_once: true, ..Self::EACH };
}

/// How the importer reads a key's column, which it finds by the key's name or through a mapping.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Import {
    /// A number from 0 up, as it stands.
    Amount,
    /// A quantity of an item, converted to the item's own unit.
    Quantity,
    /// A figure per unit of an item, such as a cost, converted to one per unit of its own.
    PerUnit,
    /// By code of its own in `import`, or not at all.
    Custom,
}

/// Where a key's value goes.
#[derive(Debug, Clone, Copy)]
pub enum Store {
    /// Public.
    Item(fn(&mut Item, Value)),
    /// Private to the item's party.
    ItemCosts(fn(&mut ItemCosts, Value)),
    /// Private to the resource's party.
    ResourceCosts(fn(&mut ResourceCosts, Value)),
    Task(fn(&mut Task, Value)),
    /// The kind's reader takes it by name, as it goes with other keys or is no number.
    Custom,
}

/// What a file gives for a key, within the key's range.
pub struct Value {
    figures: PerPeriod,
    periods: usize,
}

impl Value {
    /// For a key that holds one number.
    pub fn number(&self) -> f64 {
        self.figures.at(1)
    }

    pub fn per_period(self) -> PerPeriod {
        self.figures
    }

    /// One figure for each period.
    pub fn series(self) -> Vec<f64> {
        match self.figures {
            PerPeriod::Flat(figure) => vec![figure; self.periods],
            PerPeriod::Varying(figures) => figures,
        }
    }
}

impl Key {
    /// What a row is where it says nothing else: an optional amount.
    pub const OPTIONAL: Self = Self {
        name: "",
        label: "",
        help: "",
        example: "",
        holds: Holds::Amount,
        absent: Absent::Unset,
        what_if: None,
        import: Import::Custom,
        store: Store::Custom,
    };
    pub const REQUIRED: Self = Self { absent: Absent::Error, ..Self::OPTIONAL };

    /// The two keys of every record.
    pub const ID: Self = Self { absent: Absent::Error, ..Self::other("id", "\"a-short-name\"", "") };
    pub const NAME: Self = Self::other("name", "\"A longer name\"", "for display");

    /// An optional key that is no plain number, and so is left to the kind's reader.
    pub const fn other(name: &'static str, example: &'static str, label: &'static str) -> Self {
        Self { name, example, label, holds: Holds::Other, ..Self::OPTIONAL }
    }

    pub fn default(&self) -> Option<f64> {
        match self.absent {
            Absent::Default(figure) => Some(figure),
            Absent::Error | Absent::Unset => None,
        }
    }

    /// The key's value in a record, or else its default.
    fn read(&self, fields: &Fields<'_>, periods: usize) -> Result<Option<Value>, Fault> {
        let figures = match (fields.get(self.name), self.absent) {
            (Some(field), _) => self.check(field, periods)?,
            (None, Absent::Error) => return Err(fields.missing(self.name, self.example)),
            // The model has an empty list for a series that is not given.
            (None, Absent::Default(figure)) if self.holds != Holds::Series => PerPeriod::Flat(figure),
            (None, _) => return Ok(None),
        };
        Ok(Some(Value { figures, periods }))
    }

    fn check(&self, field: Field<'_>, periods: usize) -> Result<PerPeriod, Fault> {
        let is_list = field.elements().is_some();
        let number = match self.holds {
            Holds::Series => return field.series(periods).map(PerPeriod::Varying),
            Holds::PerPeriod if is_list => return field.series(periods).map(PerPeriod::Varying),
            Holds::Amount | Holds::PerPeriod | Holds::Time => field.amount()?,
            Holds::Positive => field.positive()?,
            Holds::Signed | Holds::Coordinate | Holds::Other => field.number()?,
            Holds::Share => self.share(field)?,
            Holds::Whole { least, most } => field.whole(least..=most)? as f64,
        };
        Ok(PerPeriod::Flat(number))
    }

    fn share(&self, field: Field<'_>) -> Result<f64, Fault> {
        let share = field.number()?;
        if share <= 0.0 || share > 1.0 {
            let cause = format!("`{}` must be above 0 and at most 1", self.name);
            return Err(field.fault(cause, format!("give {}, such as 0.95 for 95%", self.label)));
        }
        Ok(share)
    }
}

/// The keys of each `[[name]]`, or those at the top of the file.
#[derive(Debug, Clone, Copy)]
pub struct Section {
    pub name: &'static str,
    pub keys: &'static [Key],
}

impl Section {
    /// The name of the section at the top of the file.
    pub const TOP: &'static str = "";
    pub const PARTY: &'static str = "party";

    pub fn get(&self, name: &str) -> Option<&'static Key> {
        self.keys.iter().find(|key| key.name == name)
    }

    /// For a name that the program spells out, never one from a file.
    fn declared(&self, name: &'static str) -> &'static Key {
        self.get(name).expect("a reader asks only for declared keys")
    }

    pub fn names(&self) -> Vec<&'static str> {
        self.keys.iter().map(|key| key.name).collect()
    }

    /// Refuses a record with a key that is not declared.
    pub fn allow(&self, fields: &Fields<'_>) -> Result<(), Fault> {
        fields.allow(&[&self.names()])
    }

    /// A record's values, each with its store; those for [`Store::Custom`] are left out.
    pub fn values(&self, fields: &Fields<'_>, periods: usize) -> Result<Vec<(Store, Value)>, Fault> {
        let mut values = Vec::new();
        for key in self.keys.iter().filter(|key| !matches!(key.store, Store::Custom)) {
            if let Some(value) = key.read(fields, periods)? {
                values.push((key.store, value));
            }
        }
        Ok(values)
    }

    /// A key that must be there, unchecked.
    pub fn need<'a>(&self, fields: &'a Fields<'_>, name: &'static str) -> Result<Field<'a>, Fault> {
        fields.need(name, self.declared(name).example)
    }

    /// One number, or `None` if it is [`Absent::Unset`].
    pub fn optional(&self, fields: &Fields<'_>, name: &'static str) -> Result<Option<f64>, Fault> {
        Ok(self.declared(name).read(fields, 1)?.map(|value| value.number()))
    }

    /// One number, or 0 if it is [`Absent::Unset`].
    pub fn number(&self, fields: &Fields<'_>, name: &'static str) -> Result<f64, Fault> {
        Ok(self.optional(fields, name)?.unwrap_or(0.0))
    }
}

/// A kind's own keys, beside those that every scenario has.
#[derive(Debug, Clone, Copy)]
pub struct Schema {
    pub kind: &'static str,
    /// In the order in which what-if lists them.
    pub sections: &'static [Section],
}

impl Schema {
    pub fn section(&self, name: &str) -> Option<&'static Section> {
        self.sections.iter().find(|section| section.name == name)
    }

    /// The keys at the top of the file, with those of the kind's own `[[tables]]`.
    pub fn top_keys(&self) -> Vec<&'static str> {
        let mut names = self.section(Section::TOP).map(Section::names).unwrap_or_default();
        let tables = self.sections.iter().map(|section| section.name);
        names.extend(tables.filter(|&name| name != Section::TOP && name != Section::PARTY));
        names
    }

    pub fn party_keys(&self) -> Vec<&'static str> {
        self.section(Section::PARTY).map(Section::names).unwrap_or_default()
    }
}
