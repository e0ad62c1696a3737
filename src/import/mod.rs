//! Turns a planner's exports into a scenario, and accounts for every file, row and column.
//!
//! 1. `cells`: files become sheets of cells.
//! 2. `guess`: each table gets a role, and each column a key. `vocabulary` and `values` know the words and spellings.
//! 3. `mapping`: what the user says comes before any guess, and every guess can be written down.
//! 4. `chain` and `line`: the tables, read through `table`, become the text of a scenario.
//! 5. `account`: all along, what was read, assumed and left is noted.

mod account;
mod catalogue;
mod cells;
mod chain;
mod guess;
mod line;
pub mod mapping;
mod parties;
mod table;
#[cfg(test)]
mod tests;
mod values;
mod vocabulary;

pub use account::{Account, Choice, Effect, Examples, Refusal, Subject};
pub use cells::{Files, holds_tables};
pub use guess::{Column, Evidence, Reading, Usage};
pub use values::{Bucket, DateOrder, Decimal};
pub use vocabulary::{Key, Role, key_named};

use crate::scenario::writer::Writer;
use crate::scenario::{Fault, Model, Scenario, Setting, Source};
use mapping::{Mapping, Options};

/// The first line of an imported scenario.
const MADE_BY: &str = "Made by `antmoot import`.";

/// The outcome of an import, which has an account even where it has no scenario.
#[derive(Clone, Default)]
pub struct Import {
    /// One for each sheet; none if the mapping does not fit the files.
    pub readings: Vec<Reading>,
    pub account: Account,
    /// Costs that are missing count as 0 in it, so it is for use only if the account has no refusal.
    pub scenario: Option<Scenario>,
}

impl Import {
    /// `name` is that of the scenario, and `changes` are made to it before it is read.
    pub fn of(files: &Files, mapping: &Mapping, name: &str, changes: &[Setting]) -> Self {
        let mut import = Self { account: files.account.clone(), ..Self::default() };
        if let Err(refusal) = import.build(files, mapping, name, changes) {
            import.account.refusals.insert(0, refusal);
        }
        import
    }

    /// The scenario, if nothing stands in its way.
    pub fn finished(&self) -> Result<&Scenario, &Fault> {
        match (self.account.refusals.first(), &self.scenario) {
            (Some(refusal), _) => Err(&refusal.fault),
            (None, scenario) => Ok(scenario.as_ref().expect("an import ends in a scenario or a refusal")),
        }
    }

    pub fn is_line(&self) -> bool {
        self.readings.iter().any(|reading| reading.role == Some(Role::Tasks))
    }

    /// All that was guessed or said, for the next export.
    pub fn full_mapping(&self, said: &Mapping) -> Mapping {
        let tables = self.readings.iter().map(|reading| reading.to_rule(&self.readings)).collect();
        Mapping { tables, ..said.clone() }
    }

    fn build(&mut self, files: &Files, mapping: &Mapping, name: &str, changes: &[Setting]) -> Result<(), Refusal> {
        self.readings = guess::tables(files, mapping, &mut self.account)?;
        let (is_line, account) = (self.is_line(), &mut self.account);
        let unrecognised = |reading: &Reading| Refusal::new(reading.unrecognised(), Subject::Table(reading.place));
        for path in &files.named {
            let own: Vec<&Reading> = self.readings.iter().filter(|reading| reading.sheet.path == *path).collect();
            if !own.is_empty() && own.iter().all(|reading| reading.role.is_none()) {
                return Err(unrecognised(own[0]));
            }
        }
        let tables = table::open(&self.readings, &mapping.options, account)?;
        let first = files.paths.first().map(|path| path.display().to_string()).unwrap_or_default();
        // A table that was left out may be why something is missing.
        let lacking = |cause: &str, remedy: &str| match self.readings.iter().find(|reading| reading.role.is_none()) {
            Some(reading) => unrecognised(reading),
            None => Fault::new(tables.first().map_or(&first, |table| &table.name), cause, remedy).into(),
        };
        let is_chain =
            tables.iter().any(|table| table.role.is_master() || table.role.is_dated() || table.role == Role::Bom);
        let (text, receipts) = match tables.iter().find(|table| table.role == Role::Tasks) {
            Some(tasks) if is_chain => {
                let remedy =
                    format!("import a line and a chain one at a time, or give {}", tasks.reading.role_flag("ignore"));
                return Err(tasks.fault("there are both tasks and items here", remedy));
            }
            Some(_) => (
                line::write(&tables, &mapping.options, Writer::new(MADE_BY, "line", name), account)?,
                Default::default(),
            ),
            None if is_chain => {
                let no_demand = lacking(
                    "there is no demand that is still open",
                    "add a table with item, period or date, and quantity",
                );
                chain::write(&tables, mapping, Writer::new(MADE_BY, "chain", name), no_demand, account)?
            }
            None => return Err(lacking("it holds no items and no tasks", "see docs/import.md")),
        };
        for table in tables.iter().filter(|table| {
            table.role == Role::Precedences && !is_line
                || is_line && matches!(table.role, Role::Operations | Role::Resources | Role::Headers)
        }) {
            let text = format!(
                "left out {}: {} are no part of a {}",
                table.name,
                table.role.meaning(),
                if is_line { "line" } else { "chain" }
            );
            account.warn(Effect::Rows, table.subject(), text, format!("give {}", table.reading.role_flag("ROLE")));
        }
        report_unused_options(&mapping.options, is_line, account);
        let source = Source::from_text(format!("the scenario made from {first}"), text);
        let scenario = Scenario::parse(source.with(changes)?).map_err(|fault| {
            let is_about_goal = is_line && (fault.cause().contains("goal") || fault.cause().contains("cycle time"));
            Refusal::new(fault, if is_about_goal { Subject::Choice(Choice::CycleTime) } else { Subject::Nowhere })
        })?;
        match &scenario.model {
            Model::Chain(case) => chain::findings::report(&case.model, &receipts, account),
            _ => scenario.warnings().iter().for_each(|text| account.warn(Effect::Timing, Subject::Nowhere, text, "")),
        }
        self.scenario = Some(scenario);
        Ok(())
    }
}

fn report_unused_options(options: &Options, is_line: bool, account: &mut Account) {
    let for_chains = [
        ("--bucket", options.bucket.is_some()),
        ("--start", options.start.is_some()),
        ("--cumulative", options.cumulative),
        ("--whole-units", options.whole_units),
        ("--split-by", options.split_by.is_some()),
        ("--setup-cost", options.setup_cost.is_some()),
        ("--holding-cost", options.holding_cost.is_some()),
        ("--holding-rate", options.holding_rate.is_some()),
        ("--roll-up", options.roll_up),
        ("--overtime-cost", options.overtime_cost.is_some()),
        ("--lead-time", options.lead_time.is_some()),
        ("--party", options.party.is_some()),
    ];
    let unused: Vec<&str> =
        for_chains.into_iter().filter(|&(_, is_given)| is_given && is_line).map(|(flag, _)| flag).collect();
    if !unused.is_empty() {
        account.warn(
            Effect::Costs,
            Subject::Nowhere,
            format!("a line has no use for {}", crate::negotiation::listed(&unused)),
            "",
        );
    }
}
