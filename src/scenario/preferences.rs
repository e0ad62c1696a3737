//! The `[negotiation]` table, as it stands in a scenario, in the user's settings and in the defaults.

use std::time::Duration;

use super::{Fault, Field, Fields, limits};
use crate::colony::Budget;
use crate::negotiation::{Level, Mechanism, Rule};

/// One layer of choices. What it leaves open falls to the next layer.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Preferences {
    pub level: Option<Level>,
    pub mechanism: Option<Mechanism>,
    pub rule: Option<Rule>,
    pub ballot_size: Option<usize>,
    pub rounds: Option<usize>,
    pub proposals: Option<usize>,
    pub seed: Option<u64>,
    pub budget: Option<Budget>,
}

impl Preferences {
    pub fn read(table: &Fields<'_>) -> Result<Self, Fault> {
        table.allow(&[&[
            "level",
            "mechanism",
            "rule",
            "ballot_size",
            "rounds",
            "proposals",
            "seed",
            "effort",
            "time_limit",
        ]])?;
        let whole = |key: &str, least: usize, most: usize| table.optional(key, |field| field.whole(least..=most));
        let effort = whole("effort", 1, usize::MAX)?.map(|plans| Budget::Effort(plans as u64));
        let seconds = table.optional("time_limit", Field::positive)?.map(|seconds| seconds.min(limits::SECONDS));
        if effort.is_some() && seconds.is_some() {
            return Err(table.fault("both `effort` and `time_limit` are set", "keep one of them"));
        }
        Ok(Self {
            level: table.optional("level", |field| field.choice(&Level::ALL, Level::name))?,
            mechanism: table.optional("mechanism", |field| field.choice(&Mechanism::ALL, Mechanism::name))?,
            rule: table.optional("rule", |field| field.choice(&Rule::ALL, Rule::name))?,
            ballot_size: whole("ballot_size", 1, limits::BALLOT_SIZE)?,
            rounds: whole("rounds", 1, limits::ROUNDS)?,
            proposals: whole("proposals", 1, limits::PROPOSALS)?,
            seed: whole("seed", 0, usize::MAX)?.map(|seed| seed as u64),
            budget: effort.or(seconds.map(|seconds| Budget::Time(Duration::from_secs_f64(seconds)))),
        })
    }

    /// These choices, with the gaps filled from `fallback`.
    pub fn or(self, fallback: Self) -> Self {
        Self {
            level: self.level.or(fallback.level),
            mechanism: self.mechanism.or(fallback.mechanism),
            rule: self.rule.or(fallback.rule),
            ballot_size: self.ballot_size.or(fallback.ballot_size),
            rounds: self.rounds.or(fallback.rounds),
            proposals: self.proposals.or(fallback.proposals),
            seed: self.seed.or(fallback.seed),
            budget: self.budget.or(fallback.budget),
        }
    }
}
