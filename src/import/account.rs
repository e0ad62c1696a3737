//! The account of an import: what was read and assumed, what deserves a look, and what must still be said.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::vocabulary::Conversion;
use crate::negotiation::listed;
use crate::scenario::{Fault, printable};

/// How far a doubt can move the plan, the furthest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// Whole tables or rows may be missing, or mean something else.
    Rows,
    Quantities,
    Timing,
    Costs,
}

/// A choice that holds for the whole import.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    SetupCost,
    HoldingCost,
    HoldingRate,
    RollUp,
    OvertimeCost,
    LeadTime,
    Bucket,
    Start,
    WholeUnits,
    Cumulative,
    SplitBy,
    CycleTime,
    Stations,
    Layout,
    Decimal,
    DateOrder,
}

/// Where a doubt can be settled.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    /// By its place among the sheets.
    Table(usize),
    Column(usize, usize),
    /// The product of a bill without its top row.
    EndProduct(usize),
    Choice(Choice),
    Nowhere,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Warning {
    pub effect: Effect,
    pub subject: Subject,
    pub text: String,
    /// The flag or the mapping line that settles it; may be empty.
    pub remedy: String,
}

impl Warning {
    pub fn is_about_a_table(&self) -> bool {
        matches!(self.subject, Subject::Table(_) | Subject::Column(..))
    }

    /// On one line, for a terminal without a screen.
    pub fn in_full(&self) -> String {
        if self.remedy.is_empty() { self.text.clone() } else { format!("{}; {}", self.text, self.remedy) }
    }
}

/// Why there is no scenario.
#[derive(Debug, Clone, PartialEq)]
pub struct Refusal {
    pub fault: Fault,
    pub subject: Subject,
    /// Two units, if all that is lacking is the factor between them.
    pub conversion: Option<Box<Conversion>>,
}

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Self {
        Self::new(fault, Subject::Nowhere)
    }
}

impl Refusal {
    pub fn new(fault: Fault, subject: Subject) -> Self {
        Self { fault, subject, conversion: None }
    }

    /// The same, to be settled by a choice.
    pub fn about(self, choice: Choice) -> Self {
        Self { subject: Subject::Choice(choice), ..self }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Account {
    /// One for each table that is read.
    pub summaries: Vec<String>,
    pub notes: Vec<String>,
    warnings: Vec<Warning>,
    /// The first is the one that the command line reports.
    pub refusals: Vec<Refusal>,
}

impl Account {
    pub fn note(&mut self, text: impl AsRef<str>) {
        self.notes.push(printable(text.as_ref()));
    }

    pub fn warn(&mut self, effect: Effect, subject: Subject, text: impl AsRef<str>, remedy: impl AsRef<str>) {
        let warning = Warning { effect, subject, text: printable(text.as_ref()), remedy: printable(remedy.as_ref()) };
        if !self.warnings.contains(&warning) {
            self.warnings.insert(self.warnings.partition_point(|known| known.effect <= effect), warning);
        }
    }

    /// By their effect on the plan.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// The cases of one kind that a single sentence will report.
#[derive(Debug, Clone, Default)]
pub struct Examples {
    first: Vec<String>,
    /// Hashes stand for the texts, of which a large table can give one for each row.
    seen: HashSet<u64>,
    /// Repeats are not counted.
    pub count: usize,
}

impl Examples {
    /// More would bury the sentence.
    const MOST: usize = 4;

    pub fn add(&mut self, example: impl Into<String>) {
        let example = example.into();
        let mut hasher = DefaultHasher::new();
        example.hash(&mut hasher);
        if !self.seen.insert(hasher.finish()) {
            return;
        }
        self.count += 1;
        if self.first.len() < Self::MOST {
            self.first.push(example);
        }
    }

    pub fn any(&self) -> bool {
        self.count > 0
    }
}

impl<T: Into<String>> FromIterator<T> for Examples {
    fn from_iter<I: IntoIterator<Item = T>>(all: I) -> Self {
        let mut examples = Self::default();
        all.into_iter().for_each(|example| examples.add(example));
        examples
    }
}

impl std::fmt::Display for Examples {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.count - self.first.len() {
            0 => f.write_str(&listed(&self.first)),
            more => write!(f, "{} and {more} more", self.first.join(", ")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Examples;

    #[test]
    fn a_repeated_case_counts_once() {
        let examples: Examples = "a b c d e e f a e".split(' ').collect();
        assert_eq!(examples.to_string(), "a, b, c, d and 2 more");
    }
}
