//! `antmoot compare`

use std::path::PathBuf;

use super::options::{ChangeArgs, SearchArgs, TermsArgs};
use super::settings::Settings;
use super::{Failure, capacity, output, progress};
use crate::game::Rules;
use crate::negotiation::{Case, Mechanism, Terms};
use crate::report::{self, Report};
use crate::scenario::{Setting, Source, with_case};
use crate::whatif::{Column, Vary, exchange_plans};

/// Two scenarios are planned, so the default effort is that of two solves.
const SOLVES: u64 = 2;
/// The budget's shares. The variant needs less, as it starts from the base's plan. The rest is for
/// each side to try the other's plan.
const BASE_SHARE: f64 = 0.45;
const VARIANT_SHARE: f64 = 0.4;
const EXCHANGE_SHARE: f64 = 0.15;

/// Hold a scenario against a changed one, with open books
#[derive(clap::Args)]
#[command(after_help = "Examples:
  antmoot compare e-bikes --set 'item.*.demand=+20%'
  antmoot compare kettles --cycle-time 54 --json
  antmoot compare mine.toml mine-variant.toml --output change.html")]
pub struct Args {
    /// The base: a file, or the name of a bundled scenario
    scenario: PathBuf,
    /// The variant [default: the base]. Any changes apply to it
    other: Option<PathBuf>,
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
        let (base, changes, _) = self.changes.base_and_changes(Source::find(&self.scenario)?)?;
        let other = self.other.as_deref().map(Source::find).transpose()?;
        let inputs = [&base.source].into_iter().chain(&other).filter_map(|source| source.path.as_deref());
        self.result.check_target(inputs, false)?;
        let rules = choices.rules(&base);
        let report = with_case!(&base, "compare", case => compare(case, &base.source, other.as_ref(), &changes, rules, &self.result))??;
        self.result.deliver(&report)
    }
}

fn compare<K: Vary>(
    case: &Case<K>,
    base: &Source,
    other: Option<&Source>,
    changes: &[Setting],
    rules: Rules,
    result: &output::ReportArgs,
) -> Result<Report, Failure> {
    let words: Vec<String> =
        other.map(|other| other.name.clone()).into_iter().chain(changes.iter().map(Setting::to_string)).collect();
    let name = if words.is_empty() { "itself".to_owned() } else { crate::scenario::printable(&words.join(", ")) };
    // A slip in the variant should not wait for the base to be planned.
    crate::scenario::parse_case::<K>(&other.unwrap_or(base).with(changes)?)?;
    let effort = SOLVES * case.model.default_effort(Terms::of(Mechanism::Compensation));
    let budget = rules.budget_or(effort);
    progress::watched(rules.seed, budget, |whole| {
        let run = capacity::main_search(case, result, budget, whole);
        let first = Column::<K>::plan("the base", base, &[], None, &run.part(0, BASE_SHARE))?;
        let second = Column::plan(&name, other.unwrap_or(base), changes, Some(&first), &run.part(1, VARIANT_SHARE))?;
        let mut columns = [first, second];
        exchange_plans(&mut columns, &run.part(2, EXCHANGE_SHARE));
        let [base, variant] = &columns;
        let capacity = capacity::pages(&variant.case, &variant.priced.plan, result, rules.budget, whole)
            .map(|pages| pages.titled("Capacity in the variant"));
        Ok(Report { capacity, ..report::of_comparison(base, variant) })
    })
}
