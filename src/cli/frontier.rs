//! `antmoot frontier`

use std::path::PathBuf;

use super::options::{ChangeArgs, SearchArgs, TermsArgs};
use super::settings::Settings;
use super::{Failure, output, progress};
use crate::chain::Emissions;
use crate::negotiation::{Kind, Mechanism, Terms};
use crate::report;
use crate::scenario::{Fault, Model};
use crate::whatif::frontier;

/// The default effort, in whole solves, that all emission caps share. More finds more plans, and takes longer.
const SOLVES: u64 = 12;
/// Bounds the wait on a large chain.
const MOST_EFFORT: u64 = 60_000_000;

/// List and chart the plans that no other beats in both cost and emissions
#[derive(clap::Args)]
#[command(after_help = "Examples:
  antmoot frontier e-bikes
  antmoot frontier mine.toml --output frontier.html")]
pub struct Args {
    /// A supply chain with emission rates: a file, or the name of a bundled scenario
    scenario: PathBuf,
    #[command(flatten)]
    result: output::ReportArgs,
    #[command(flatten)]
    changes: ChangeArgs,
    #[command(flatten)]
    search: SearchArgs,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let choices = self.search.choices(&TermsArgs::default(), &Settings::load()?)?;
        let scenario = self.changes.load(&self.scenario)?;
        self.result.check_target(scenario.source.path.as_deref(), false)?;
        let case = match &scenario.model {
            Model::Chain(case) if case.model.items.iter().any(|item| item.emissions != Emissions::default()) => case,
            _ => {
                let remedy = "give some items of a chain `setup_emissions`, `unit_emissions` or `holding_emissions`";
                return Err(Fault::new(&scenario.source.name, "nothing in it emits anything", remedy).into());
            }
        };
        let rules = choices.rules(&scenario);
        let effort = (SOLVES * case.model.default_effort(Terms::of(Mechanism::Compensation))).min(MOST_EFFORT);
        let found = progress::watched(rules.seed, rules.budget_or(effort), |run| frontier(case, run))?;
        self.result.deliver(&report::of_frontier(case, &found))
    }
}
