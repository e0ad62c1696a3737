//! `antmoot check`

use std::path::PathBuf;

use super::{Failure, output};
use crate::negotiation::{Case, Money};
use crate::report::{self, Present, Report};
use crate::scenario::{Load, Model, ResultFile, Scenario, Source};

/// Validate a scenario, or re-check and price a plan
#[derive(clap::Args)]
#[command(after_help = "Examples:
  antmoot check mine.toml
  antmoot check mine.toml --plan plan.json")]
pub struct Args {
    /// A file, or the name of a bundled scenario
    scenario: PathBuf,
    /// A result of `antmoot solve --json` to check against the scenario
    #[arg(long, value_name = "RESULT.json")]
    plan: Option<PathBuf>,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let scenario = Scenario::parse(Source::find(&self.scenario)?)?;
        let Some(path) = &self.plan else {
            output::warn(&scenario.warnings());
            return output::print(format!(
                "{} is valid: {}, {}.\n",
                scenario.source.name,
                scenario.about().name,
                scenario.blurb()
            ));
        };
        let result = ResultFile::read(path)?;
        let report = match &scenario.model {
            Model::Chain(case) => price(case, &result)?,
        };
        output::warn(&report.warnings);
        output::print(report.to_text())
    }
}

fn price<K: Load + Present>(case: &Case<K>, result: &ResultFile) -> Result<Report, Failure> {
    let priced = case
        .price(case.model.read_plan(result)?)
        .map_err(|violation| result.fault(format!("the plan is not valid: {violation}")))?;
    let mut report = report::of_plan(case, &priced);
    let stated = result.has("total_cost").then(|| result.field("total_cost").map(Money::round)).transpose()?;
    if let Some(stated) = stated.filter(|&stated| (stated - priced.total).abs() > Money::from_cents(1)) {
        report.warnings.push(format!(
            "the file states a total of {stated}, but under this scenario the plan costs {}",
            priced.total
        ));
    }
    Ok(report)
}
