//! `antmoot solve`

use std::path::{Path, PathBuf};

use super::options::{AlgorithmArgs, AnyChangeArgs, SearchArgs, TermsArgs};
use super::settings::Settings;
use super::{Failure, capacity, output, progress};
use crate::chain::mip;
use crate::colony::Budget;
use crate::game::Rules;
use crate::haulage::{self, Haulage};
use crate::line::{self, Line};
use crate::negotiation::{Case, Kind, Mechanism, Outcome, Rule, Violation, solve};
use crate::report::{self, Present, Report};
use crate::scenario::{Fault, Model, Scenario, algorithm, extension, tour_algorithm};
use crate::tour::{self, Cities};
use crate::whatif::Vary;

/// Negotiate or plan without a screen: every party is an honest bot
#[derive(clap::Args)]
#[command(after_help = "Examples:
  antmoot solve e-bikes
  antmoot solve mine.toml --mechanism veto --json
  antmoot solve mine.toml --time-limit 5 --output plan.html
  antmoot solve line.IN2 --layout u --cycle-time 36 --algorithm v2
  antmoot solve cities.tsp --output cities.tour
  antmoot solve mine.toml --output model.lp

An --output that ends in .lp or .mps gets a chain as a mixed-integer program, for another solver.
No search follows then, unless you give --json, --effort or --time-limit.

Ctrl-C stops the search and gives the best plan so far.")]
pub struct Args {
    /// A file, or the name of a bundled scenario
    scenario: PathBuf,
    #[command(flatten)]
    result: output::ReportArgs,
    #[command(flatten)]
    changes: AnyChangeArgs,
    #[command(flatten)]
    terms: TermsArgs,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    algorithm: AlgorithmArgs,
}

impl Args {
    pub fn run(mut self) -> Result<(), Failure> {
        let choices = self.search.choices(&self.terms, &Settings::load()?)?;
        let scenario = self.changes.load(&self.scenario)?;
        let program_file = self.result.take_program_file();
        self.result.check_target(scenario.source.path.as_deref(), matches!(scenario.model, Model::Tour(_)))?;
        scenario.vet_costs()?;
        if let Some(path) = program_file {
            write_program(&scenario, &path)?;
            if !self.result.is_json() && !self.search.has_budget() {
                return Ok(());
            }
        }
        let rules = choices.rules(&scenario);
        let chosen = self.algorithm.name();
        let has_parties = match &scenario.model {
            Model::Chain(_) | Model::Haulage(_) => true,
            Model::Line(case) => case.model.has_parties,
            Model::Tour(_) => false,
        };
        if self.terms.is_any_given() && (chosen != "auto" || !has_parties) {
            output::note("warning: nothing is negotiated here, so the options for that make no difference");
        } else if rules.terms.rule != Rule::Approval && rules.terms.ballot_size == 1 {
            output::note("warning: without a --ballot-size above 1, the rule makes no difference to `solve`");
        }
        let report = match &scenario.model {
            Model::Chain(case) => {
                algorithm(chosen, [()], |()| "auto")?;
                negotiate(case, rules, &self.result)?
            }
            Model::Line(case) => match algorithm(chosen, line::Algorithm::all(), line::Algorithm::name)? {
                line::Algorithm::AUTO if case.model.has_parties => negotiate(case, rules, &self.result)?,
                algorithm => balance(&scenario, case, algorithm, rules)?,
            },
            Model::Haulage(case) => match algorithm(chosen, haulage::Algorithm::ALL, haulage::Algorithm::name)? {
                haulage::Algorithm::Auto => negotiate(case, rules, &self.result)?,
                variant => pool(case, variant, rules)?,
            },
            Model::Tour(cities) => find_tour(cities, tour_algorithm(chosen, cities)?, rules)?,
        };
        self.result.deliver(&report)
    }
}

/// Writes a chain as a mixed-integer program, in the format that the file's extension names.
fn write_program(scenario: &Scenario, path: &Path) -> Result<(), Failure> {
    output::check_target(path, scenario.source.path.as_deref())?;
    let Model::Chain(case) = &scenario.model else {
        let cause = "only a supply chain can be written as a mixed-integer program";
        return Err(Fault::new(path.display(), cause, "end it in .html, .xlsx, .csv or .json").into());
    };
    let program = mip::formulate(case).map_err(|size| {
        let cause = format!("it is too large to write as a program: {size}");
        Fault::new(&scenario.source.name, cause, "use longer periods, or split the chain")
    })?;
    output::warn(&program.warnings);
    output::save(path, if extension(path) == "lp" { program.to_lp() } else { program.to_mps() })
}

fn negotiate<K: Present + Vary>(case: &Case<K>, rules: Rules, result: &output::ReportArgs) -> Result<Report, Failure> {
    let budget = rules.budget_or(case.model.default_effort(rules.terms));
    progress::watched(rules.seed, budget, |run| {
        let outcome = solve(case, rules.terms, &capacity::main_search(case, result, budget, run))?;
        let report = report::of_outcome(case, &outcome, run, |report| K::present(case, &outcome.agreed.plan, report));
        Ok(Report { capacity: capacity::pages(case, &outcome.agreed.plan, result, rules.budget, run), ..report })
    })
}

fn find_tour(cities: &Cities, algorithm: tour::Algorithm, rules: Rules) -> Result<Report, Failure> {
    progress::watched(rules.seed, rules.budget_or(algorithm.default_effort(cities.len())), |run| {
        let (tour, mut checked) = (algorithm.solve(cities, run), Ok(()));
        let outline = format!("{} cities", cities.len());
        let report = report::of_search("tour", &cities.about, &outline, run, |report| {
            checked = report::present_tour(cities, &tour, report)
        });
        checked?;
        Ok(report)
    })
}

/// Balances a line for its goal alone.
fn balance(
    scenario: &Scenario,
    case: &Case<Line>,
    algorithm: line::Algorithm,
    rules: Rules,
) -> Result<Report, Failure> {
    progress::watched(rules.seed, rules.budget_or(algorithm.default_effort()), |run| {
        let solution = case.model.balance(algorithm, None, run).ok_or_else(|| {
            let cause =
                format!("`{}` found no balance that keeps the pinned tasks at their stations", algorithm.name());
            Fault::new(&scenario.source.name, cause, "use --algorithm auto, or a larger --effort")
        })?;
        let present = |report: &mut Report| report::present_solution(case, &solution, report);
        if case.model.has_parties {
            let outcome = Outcome::pooled(case.price(case.model.first_plan())?, case.price(solution.balance.clone())?);
            return Ok(report::of_outcome(case, &outcome, run, present));
        }
        case.model.check(&solution.balance)?;
        Ok(report::of_search(Line::NAME, &case.about, &case.model.outline(), run, present))
    })
}

/// A published method's plan for all carriers' loads, beside planning alone.
fn pool(case: &Case<Haulage>, variant: haulage::Algorithm, rules: Rules) -> Result<Report, Failure> {
    let budget = rules.budget_or(haulage::Algorithm::EFFORT);
    progress::watched(rules.seed, budget, |run| {
        // An effort counts the variant's ants, so planning alone gets its usual one; a time limit covers both.
        let is_shared = case.parties.len() > 1;
        let (alone, rest) = match budget {
            Budget::Effort(_) => (run.capped(case.model.default_effort(rules.terms)), 1.0),
            Budget::Time(_) => (run.clone(), if is_shared { 1.0 - Haulage::ALONE_SHARE } else { 1.0 }),
        };
        let alone = if is_shared { Some(case.plan_alone(&alone.part(0, Haulage::ALONE_SHARE))?) } else { None };
        let delegates = case.honest_delegates(Mechanism::Compensation, &haulage::Plan { trucks: Vec::new() });
        let plan = case
            .model
            .pooled(variant, delegates, &run.part(1, rest))
            .ok_or_else(|| Violation("the ants built no plan".to_owned()))?;
        let agreed = case.price(plan)?;
        let outcome = Outcome::pooled(alone.unwrap_or_else(|| agreed.clone()), agreed);
        Ok(report::of_outcome(case, &outcome, run, |report| Haulage::present(case, &outcome.agreed.plan, report)))
    })
}
