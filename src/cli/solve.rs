//! `antmoot solve`

use std::path::PathBuf;

use super::options::{SearchArgs, TermsArgs};
use super::settings::Settings;
use super::{Failure, output, progress};
use crate::colony::Budget;
use crate::game::Rules;
use crate::negotiation::{Case, solve};
use crate::report::{self, Present, Report};
use crate::scenario::{Model, Scenario, Source};

/// Negotiate without a screen: every party is simulated and honest
#[derive(clap::Args)]
#[command(after_help = "Examples:
  antmoot solve e-bikes
  antmoot solve mine.toml --mechanism veto --json
  antmoot solve mine.toml --time-limit 5 --output plan.json")]
pub struct Args {
    /// A file, or the name of a bundled scenario
    scenario: PathBuf,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Write the result to a .json file
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    terms: TermsArgs,
    #[command(flatten)]
    search: SearchArgs,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let choices = self.search.choices(&self.terms, &Settings::load()?)?;
        let scenario = Scenario::parse(Source::find(&self.scenario)?)?;
        if let Some(path) = &self.output {
            output::vet(path, scenario.source.path.as_deref())?;
        }
        let rules = choices.rules(&scenario);
        let report = match &scenario.model {
            Model::Chain(case) => negotiate(case, rules)?,
        };
        output::warn(&report.warnings);
        if let Some(path) = &self.output {
            output::save(path, report.to_json())?;
        }
        output::print(if self.json { report.to_json() } else { report.to_text() })
    }
}

fn negotiate<K: Present>(case: &Case<K>, rules: Rules) -> Result<Report, Failure> {
    let budget = rules.budget.unwrap_or(Budget::Effort(case.model.default_effort(rules.terms)));
    progress::watched(rules.seed, budget, |run| Ok(report::of_outcome(case, &solve(case, rules.terms, run)?, run)))
}
