//! What a scenario kind provides in order to be negotiated.

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{CostEvaluator, Delegates, Party, PartyId, PlanningAlone, Terms};
use crate::colony::Run;

/// A rule of the scenario that a plan breaks, in the user's words.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Violation(pub String);

/// Turns a request down, with the reason that its sender reads.
pub fn refuse<T>(reason: impl Into<String>) -> Result<T, Violation> {
    Err(Violation(reason.into()))
}

/// What the mediator is asked to do in one search.
pub struct Mandate<'a, K: Kind> {
    pub terms: Terms,
    /// The plan to improve on. The delegates follow it at the start.
    pub start: &'a K::Plan,
    /// The plans agreed so far, oldest first. The pheromone follows them.
    pub agreements: &'a [&'a K::Plan],
    pub red_lines: &'a [K::RedLine],
    /// Roughly how much of the plan may change, from 0 to 1. The part is drawn from the run's seed.
    pub scope: f64,
    /// A distant plan to move towards within the scope.
    pub aim: Option<&'a K::Plan>,
}

impl<'a, K: Kind> Mandate<'a, K> {
    /// Leave to change everything.
    pub fn free(terms: Terms, start: &'a K::Plan) -> Self {
        Self { terms, start, agreements: &[], red_lines: &[], scope: 1.0, aim: None }
    }
}

/// Bounds shared by plans and red lines, which are compared, journalled and sent between threads.
pub trait Record: Debug + Clone + PartialEq + Serialize + DeserializeOwned + Send + Sync + 'static {}

impl<T: Debug + Clone + PartialEq + Serialize + DeserializeOwned + Send + Sync + 'static> Record for T {}

/// A factor on each cause of a party's cost. A kind uses as many as it has causes.
pub type CostFactors = [f64; 4];

/// A rate times its factor, to three significant digits, so that it reads like one from a price list.
pub fn dealt(rate: f64, factor: f64) -> f64 {
    format!("{:.2e}", rate * factor).parse().unwrap_or(rate)
}

/// The public model of a scenario: structure, demand and quantities, but no cost.
pub trait Kind: Sized + Send + Sync + 'static {
    /// The `kind` key of scenario files and results.
    const NAME: &'static str;

    type Plan: Record;
    /// Something that one party rules out.
    type RedLine: Record;
    /// One party's private costs.
    type Ledger: Send + Sync;
    type CostEvaluator: CostEvaluator;

    /// The size of the scenario, such as "15 items over 12 weeks".
    fn outline(&self) -> String;

    /// What a party does, such as "makes Frame and Fork".
    fn duties(&self, party: PartyId) -> String;

    /// A sentence on how a party depends on the others.
    fn dependencies(&self, party: PartyId, parties: &[Party]) -> String;

    /// Checks a plan against the public rules, sharing no code with the search.
    fn check(&self, plan: &Self::Plan) -> Result<(), Violation>;

    /// What a valid plan costs the ledger's owner, by cause. Shares no code with the search.
    fn statement(&self, ledger: &Self::Ledger, plan: &Self::Plan) -> Vec<(&'static str, f64)>;

    /// Lays out all parties' costs for a search that starts at `plan`.
    fn evaluator(&self, ledgers: &[&Self::Ledger], plan: &Self::Plan) -> Self::CostEvaluator;

    /// A valid plan that takes no search.
    fn first_plan(&self) -> Self::Plan;

    /// What the parties would do without each other. `delegates` follow [`Kind::first_plan`].
    fn plan_alone(&self, delegates: Delegates<Self::CostEvaluator>, alone: &PlanningAlone, run: &Run) -> Self::Plan;

    /// The share of a solve's budget that planning alone needs in order to be a fair yardstick.
    const ALONE_SHARE: f64;

    /// What stands when nothing is agreed and no money changes hands.
    fn fallback(&self, alone: &Self::Plan) -> Self::Plan {
        alone.clone()
    }

    /// Searches for a better plan by asking the delegates. Returns `None` if no plan is found
    /// that keeps to the red lines.
    fn mediate(
        &self,
        mandate: &Mandate<'_, Self>,
        delegates: Delegates<Self::CostEvaluator>,
        run: &Run,
    ) -> Option<Self::Plan>;

    /// The number of plans to evaluate when the user sets no budget.
    fn default_effort(&self, terms: Terms) -> u64;

    /// Whether a plan does what a red line rules out.
    fn crosses(&self, plan: &Self::Plan, red_line: &Self::RedLine) -> bool;

    /// The one party that may draw a red line; `None` if it refers to nothing in the scenario.
    fn red_line_owner(&self, red_line: &Self::RedLine) -> Option<PartyId>;

    /// A plan near `plan` that keeps to all these red lines, worked out from public facts alone. It has yet to
    /// pass the checker.
    fn keeping(&self, plan: &Self::Plan, red_lines: &[Self::RedLine]) -> Option<Self::Plan>;

    /// Whether there is such a plan.
    fn can_respect(&self, plan: &Self::Plan, red_lines: &[Self::RedLine]) -> bool {
        self.keeping(plan, red_lines).is_some()
    }

    /// An edit of `base` that breaks a rule, with the other work moved to make room for it.
    fn mended(&self, _base: &Self::Plan, _edited: &Self::Plan) -> Option<Self::Plan> {
        None
    }

    /// A ledger with its rates scaled. Saved games store the factors, so their order must stay.
    fn rescaled(ledger: &Self::Ledger, factors: CostFactors) -> Self::Ledger;

    /// Whether most of a saving comes with a few changes, as when a station closes.
    const SAVES_IN_LEAPS: bool = false;

    /// Why a party might have a concern, in a word each.
    const CONCERN_REASONS: &'static [&'static str];

    /// Sets of red lines that a party could be concerned about, and that `plan` crosses.
    fn concerns_against(&self, party: PartyId, plan: &Self::Plan) -> Vec<Vec<Self::RedLine>>;

    /// One such set in words.
    fn concern_text(&self, red_lines: &[Self::RedLine]) -> String;

    /// Whether a red line refers to something in the scenario.
    fn has_place_for(&self, red_line: &Self::RedLine) -> bool {
        self.red_line_owner(red_line).is_some()
    }

    /// A red line in words, such as "no Frame order in week 4".
    fn red_line_text(&self, red_line: &Self::RedLine) -> String;

    /// Ways to put the change between two plans in a few words, the most telling first. With a reader they speak
    /// of that party's own work.
    fn titles(&self, from: &Self::Plan, to: &Self::Plan, reader: Option<PartyId>) -> Vec<String>;

    /// How one plan differs from another as a whole, such as "5 stations instead of 7".
    fn gist(&self, from: &Self::Plan, to: &Self::Plan) -> String;

    /// A sentence on what changes between two plans, as `reader` is affected. It names no cost.
    fn story(&self, from: &Self::Plan, to: &Self::Plan, reader: PartyId) -> String;
}
