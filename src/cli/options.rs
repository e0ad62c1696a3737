//! The options that several commands share.

use std::path::Path;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};

use super::Failure;
use super::settings::Settings;
use crate::colony::Budget;
use crate::line::Layout;
use crate::negotiation::{Level, Mechanism, Rule};
use crate::scenario::{Fault, Model, Preferences, Scenario, Setting, Source, limits, writer};
use crate::tui::Choices;

/// More is a slip of the hand, and could use up the system's threads.
const MOST_THREADS: usize = 1024;

/// A parser for one of several named values.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let find = move |word: String| all.iter().copied().find(|&value| name(value) == word).ok_or("unknown value");
    PossibleValuesParser::new(all.iter().map(|&value| name(value))).try_map(find)
}

/// A parser for a whole number from 1 to `most`.
pub fn up_to(most: usize) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=most as u64)
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds > 0.0 && seconds <= limits::SECONDS);
    seconds
        .map(Duration::from_secs_f64)
        .ok_or_else(|| format!("give a number of seconds above 0 and up to {}", limits::SECONDS))
}

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Search")]
pub struct SearchArgs {
    /// Same seed, same result, whatever the number of threads [default: 1, or a fresh one for a full game]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The number of plans to evaluate; reproducible [default: follows the scenario's size]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..), conflicts_with = "time_limit")]
    effort: Option<u64>,
    /// Search by the clock instead; decimals are allowed
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// The number of threads [default: every core]
    #[arg(long, value_name = "N", value_parser = up_to(MOST_THREADS))]
    threads: Option<usize>,
}

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Search")]
pub struct AblationArgs {
    /// Use the colony without its local search
    #[arg(long, conflicts_with = "no_colony", hide_short_help = true)]
    pub no_local_search: bool,
    /// Use the local search without the colony
    #[arg(long, hide_short_help = true)]
    pub no_colony: bool,
}

impl SearchArgs {
    pub fn has_budget(&self) -> bool {
        self.effort.is_some() || self.time_limit.is_some()
    }

    /// Sets up the threads, and lays the flags over the settings.
    pub fn choices(&self, terms: &TermsArgs, settings: &Settings) -> Result<Choices, Failure> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.unwrap_or(0));
        pool.build_global().map_err(|error| Failure::Other(format!("cannot start the search threads: {error}")))?;
        let flags = Preferences {
            mechanism: terms.mechanism,
            rule: terms.rule,
            ballot_size: terms.ballot_size,
            seed: self.seed,
            budget: self.effort.map(Budget::Effort).or(self.time_limit.map(Budget::Time)),
            ..Preferences::default()
        };
        Ok(Choices {
            flags,
            settings: settings.preferences,
            local_search: !terms.ablation.no_local_search,
            colony: !terms.ablation.no_colony,
        })
    }
}

#[derive(clap::Args, Default)]
pub struct GameArgs {
    /// basic, or full: concerns, talk and a new deal from each seed [default: the scenario's, else basic]
    #[arg(long, value_parser = one_of(&Level::ALL, Level::name))]
    level: Option<Level>,
    /// The number of rounds [default: the scenario's, else 8]
    #[arg(long, value_name = "N", value_parser = up_to(limits::ROUNDS))]
    rounds: Option<usize>,
}

impl GameArgs {
    pub fn over(&self, choices: Choices) -> Choices {
        Choices { flags: Preferences { level: self.level, rounds: self.rounds, ..choices.flags }, ..choices }
    }
}

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Negotiation")]
pub struct TermsArgs {
    /// What the parties answer: yes unless it costs me, sometimes yes to a loss, or a price [default: compensation]
    #[arg(long, value_parser = one_of(&Mechanism::ALL, Mechanism::name))]
    mechanism: Option<Mechanism>,
    /// How one plan is picked from several [default: approval]
    #[arg(long, value_parser = one_of(&Rule::ALL, Rule::name))]
    rule: Option<Rule>,
    /// The number of ants' plans in each vote inside the search, not of proposals in a game [default: 1]
    #[arg(long, value_name = "N", value_parser = up_to(limits::BALLOT_SIZE), hide_short_help = true)]
    ballot_size: Option<usize>,
    #[command(flatten)]
    ablation: AblationArgs,
}

impl TermsArgs {
    pub fn is_any_given(&self) -> bool {
        let Self { mechanism, rule, ballot_size, ablation } = self;
        mechanism.is_some() || rule.is_some() || ballot_size.is_some() || ablation.no_colony || ablation.no_local_search
    }
}

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Changes to the scenario")]
pub struct ChangeArgs {
    /// Change one figure, such as item.frame.setup_cost=500 or 'item.*.demand=+20%'; may be repeated
    #[arg(long = "set", value_name = "PATH=VALUE")]
    settings: Vec<Setting>,
    /// Lines: the layout
    #[arg(long, value_parser = one_of(&Layout::ALL, Layout::name))]
    layout: Option<Layout>,
    /// Lines: seek the fewest stations for this cycle time
    #[arg(long, value_name = "X", conflicts_with = "stations")]
    cycle_time: Option<f64>,
    /// Lines: seek the shortest cycle for N stations, or the best efficiency for a range such as 4-8
    #[arg(long, value_name = "N", value_parser = stations)]
    stations: Option<String>,
    /// Chains: cap the emissions of the whole horizon
    #[arg(long, value_name = "X")]
    max_emissions: Option<f64>,
    /// Chains: cap the emissions of each period
    #[arg(long, value_name = "X")]
    max_period_emissions: Option<f64>,
}

/// `N` or `LEAST-MOST`, as the TOML value of `stations`.
fn stations(text: &str) -> Result<String, String> {
    let counts = text.split(['-', ',', '.']).filter(|part| !part.is_empty()).map(|part| part.trim().parse::<u32>());
    match counts.collect::<Result<Vec<u32>, _>>().as_deref() {
        Ok([count]) if !text.starts_with('-') => Ok(count.to_string()),
        Ok([least, most]) if !text.contains('.') || text.contains("..") => Ok(format!("[{least}, {most}]")),
        _ => Err("give a whole number such as 5, or a range such as 4-8".to_owned()),
    }
}

impl ChangeArgs {
    pub fn settings(&self) -> Vec<Setting> {
        let figure =
            |key: &str, value: Option<f64>| value.map(|value| Setting::new(key, writer::number(value).to_lowercase()));
        let flags = [
            self.layout.map(|layout| Setting::new("layout", layout.name())),
            figure("cycle_time", self.cycle_time),
            self.stations.as_ref().map(|stations| Setting::new("stations", stations)),
            figure("max_emissions", self.max_emissions),
            figure("max_period_emissions", self.max_period_emissions),
        ];
        flags.into_iter().flatten().chain(self.settings.iter().cloned()).collect()
    }

    /// The cycle time, a single number of stations, and the layout.
    pub fn line_goal(&self) -> (Option<f64>, Option<usize>, Option<Layout>) {
        (self.cycle_time, self.stations.as_ref().and_then(|stations| stations.parse().ok()), self.layout)
    }

    /// The base of a comparison, and the changes to it. A file that is no scenario by itself, as a line
    /// without a goal, takes the flags and then as many of the first changes as it needs; those come last.
    pub fn base_and_changes(&self, source: Source) -> Result<(Scenario, Vec<Setting>, Vec<Setting>), Fault> {
        let mut changes = self.settings();
        let (mut base, mut taken) = (Scenario::parse(source.clone()), 0);
        for count in (changes.len() - self.settings.len()).max(1)..=changes.len() {
            if base.is_err() {
                (base, taken) = (Scenario::changed(&source, &changes[..count]), count);
            }
        }
        let taken = changes.drain(..taken).collect();
        Ok((base?, changes, taken))
    }

    /// Finds a scenario, changes it and reads it.
    pub fn load(&self, name: &Path) -> Result<Scenario, Fault> {
        Scenario::changed(&Source::find(name)?, &self.settings())
    }
}

/// The changes, for the commands that take tours too.
#[derive(clap::Args, Default)]
pub struct AnyChangeArgs {
    #[command(flatten)]
    pub figures: ChangeArgs,
    /// Tours: do not round EUC_2D distances
    #[arg(long)]
    exact_distances: bool,
}

impl AnyChangeArgs {
    pub fn load(&self, name: &Path) -> Result<Scenario, Fault> {
        let mut scenario = self.figures.load(name)?;
        if self.exact_distances {
            let exact = if let Model::Tour(cities) = &scenario.model { cities.with_exact_distances() } else { None };
            let cause = "this applies only to TSPLIB files with EUC_2D distances";
            scenario.model =
                Model::Tour(exact.ok_or_else(|| Fault::new("--exact-distances", cause, "leave it out"))?.into());
        }
        Ok(scenario)
    }
}

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Search")]
pub struct AlgorithmArgs {
    /// auto, or a published method that solves the pooled problem with no negotiation.
    /// Lines: as, elitist, ranked, acs, acs-two-phase, v1, v2, acs-annealing, acs-beam.
    /// Haulage: independent, adaptive, competants, single.
    /// Tours: as, elitist, ranked
    #[arg(long, value_name = "NAME")]
    algorithm: Option<String>,
}

impl AlgorithmArgs {
    pub fn name(&self) -> &str {
        self.algorithm.as_deref().unwrap_or("auto")
    }
}
