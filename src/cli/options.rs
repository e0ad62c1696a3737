//! The options that several commands share.

use std::time::Duration;

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};

use super::Failure;
use super::settings::Settings;
use crate::colony::Budget;
use crate::negotiation::{Mechanism, Rule};
use crate::scenario::{Preferences, limits};
use crate::tui::Choices;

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
    /// Same seed, same result, whatever the number of threads [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The number of plans to evaluate; reproducible [default: follows the scenario's size]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..), conflicts_with = "time_limit")]
    effort: Option<u64>,
    /// Search by the clock instead; decimals are allowed
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
    /// The number of threads [default: every core]
    #[arg(long, value_name = "N", value_parser = up_to(1024))]
    threads: Option<usize>,
    /// Use the colony without its local search
    #[arg(long, conflicts_with = "no_colony")]
    no_local_search: bool,
    /// Use the local search without the colony
    #[arg(long)]
    no_colony: bool,
}

impl SearchArgs {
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
            local_search: !self.no_local_search,
            colony: !self.no_colony,
        })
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
    /// The number of ants' plans in each vote inside the search [default: 1]
    #[arg(long, value_name = "N", value_parser = up_to(limits::BALLOT_SIZE))]
    ballot_size: Option<usize>,
}
