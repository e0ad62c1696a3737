//! `antmoot check`

use std::path::PathBuf;

use super::options::{AnyChangeArgs, SearchArgs, TermsArgs};
use super::settings::Settings;
use super::{Failure, output};
use crate::game::strategy::Study;
use crate::line::Line;
use crate::negotiation::{Case, Kind, Mechanism, Money};
use crate::report::{self, Present, Report};
use crate::scenario::{Fault, Load, Model, ResultFile, Scenario, with_case};
use crate::tour::Cities;

/// Validate a scenario, re-check and price a plan, or try the scenario as a game
#[derive(clap::Args)]
#[command(after_help = "Examples:
  antmoot check mine.toml
  antmoot check mine.toml --plan plan.json
  antmoot check mine.toml --game")]
pub struct Args {
    /// A file, or the name of a bundled scenario
    scenario: PathBuf,
    /// A result of `antmoot solve --json` to check against the scenario
    #[arg(long, value_name = "RESULT.json")]
    plan: Option<PathBuf>,
    /// Play some deals with fixed strategies, and say whether the scenario makes a good game
    #[arg(long, conflicts_with = "plan")]
    game: bool,
    #[command(flatten)]
    changes: AnyChangeArgs,
    #[command(flatten)]
    search: SearchArgs,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let scenario = self.changes.load(&self.scenario)?;
        if self.game {
            return self.check_game(&scenario);
        }
        let Some(path) = &self.plan else {
            scenario.vet_costs()?;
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
            Model::Line(case) if case.model.has_parties => price(case, &result)?,
            Model::Line(case) => check_balance(case, &result)?,
            Model::Haulage(case) => price(case, &result)?,
            Model::Tour(cities) => check_tour(cities, &result)?,
        };
        output::warn(&report.warnings);
        output::print(report.to_text())
    }

    fn check_game(&self, scenario: &Scenario) -> Result<(), Failure> {
        scenario.vet_costs()?;
        if scenario.parties() < 2 {
            return Err(Fault::new(
                &scenario.source.name,
                "a game needs at least two parties",
                "add `[[party]]` tables",
            )
            .into());
        }
        let mut rules = self.search.choices(&TermsArgs::default(), &Settings::load()?)?.rules(scenario);
        (rules.terms.mechanism, rules.budget) = (Mechanism::Compensation, Some(rules.budget_or(Study::EFFORT)));
        let report = with_case!(scenario, "a game", case => report::of_game_check(case, rules))??;
        output::print(report.to_text())
    }
}

fn check_balance(case: &Case<Line>, result: &ResultFile) -> Result<Report, Failure> {
    let balance = case.model.read_plan(result)?;
    case.model.check(&balance).map_err(|violation| result.invalid(&violation))?;
    let mut report = Report::about(Line::NAME, &case.about, &case.model.outline());
    report.summary.push("The balance is valid.".to_owned());
    Line::present(case, &balance, &mut report);
    Ok(report)
}

fn check_tour(cities: &Cities, result: &ResultFile) -> Result<Report, Failure> {
    let tour: Vec<usize> = result.field::<Vec<usize>>("tour")?.into_iter().map(|city| city.wrapping_sub(1)).collect();
    let is_exact = result.has("rounded") && !result.field::<bool>("rounded")?;
    let exact = if is_exact { cities.with_exact_distances() } else { None };
    let cities = exact.as_ref().unwrap_or(cities);
    let mut report = Report::about("tour", &cities.about, &format!("{} cities", cities.len()));
    report::present_tour(cities, &tour, &mut report).map_err(|violation| result.invalid(&violation))?;
    Ok(report)
}

fn price<K: Load + Present>(case: &Case<K>, result: &ResultFile) -> Result<Report, Failure> {
    let priced = case.price(case.model.read_plan(result)?).map_err(|violation| result.invalid(&violation))?;
    let mut report = report::of_plan(case, &priced);
    if !result.has("total_cost") {
        return Ok(report);
    }
    let stated = Money::round(result.field("total_cost")?);
    if (stated - priced.total).abs() > Money::from_cents(1) {
        report.warnings.push(format!(
            "the file states a total of {stated}, but under this scenario the plan costs {}",
            priced.total
        ));
    }
    Ok(report)
}
