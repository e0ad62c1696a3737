//! Trying whether other settings give a game something to win.

use std::collections::VecDeque;

use crate::colony::Run;
use crate::game::Background;
use crate::import::Import;
use crate::import::mapping::Options;
use crate::negotiation::{Mechanism, Terms, solve};
use crate::scenario::Model;

/// A smaller share of the cost of planning alone is not worth a negotiation, nor a change of the user's figures.
const LEAST_SAVING: f64 = 0.02;

/// Settings that are being tried, and those that come next.
pub struct Trial {
    pub options: Options,
    pub verdict: Background<bool>,
    pub waiting: VecDeque<Options>,
}

pub fn has_stakes(import: &Import, run: &Run) -> bool {
    let Ok(scenario) = import.finished() else { return false };
    let Model::Chain(case) = &scenario.model else { return false };
    let Ok(outcome) = solve(case, Terms::of(Mechanism::Compensation), run) else { return false };
    outcome.saving().amount() > LEAST_SAVING * outcome.alone.total.amount()
}
