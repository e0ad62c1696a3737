//! The parties' side of a search: what a small change does to each party's cost.

use super::{Mechanism, PartyId};
use crate::tolerance;

/// All parties' costs in the form that a search needs: quick to ask about a small change.
pub trait CostEvaluator: Clone + Send + Sync {
    /// A public description of the step from the draft to another plan.
    type Change;
    /// A public request for a move that one party works out from its own figures.
    type Request<'a>;
    /// That move. It holds no cost, but can give away figures that it was worked out from.
    type Suggestion;

    /// Tells `effects` what the change does to each party's cost.
    fn evaluate(&mut self, change: &Self::Change, effects: &mut Effects);

    /// Notes that the change, which was the last one evaluated, is now part of the draft.
    fn adopt(&mut self, _change: &Self::Change) {}

    fn suggest(&self, request: Self::Request<'_>) -> Self::Suggestion;

    /// Whether the parties answer a request under a mechanism. `Mechanism::reveals` must say what they do.
    #[inline]
    fn is_answered(_request: &Self::Request<'_>, mechanism: Mechanism) -> bool {
        mechanism != Mechanism::Veto
    }

    /// Whether some changes break a constraint; see [`Effects::add_violation`].
    fn has_constraints(&self) -> bool {
        false
    }
}

/// What a change does, added up term by term.
#[derive(Debug, Clone)]
pub struct Effects {
    costs: Vec<Effect>,
    violation: f64,
}

#[derive(Debug, Clone, Copy, Default)]
struct Effect {
    sum: f64,
    size: f64,
}

impl Effects {
    pub(super) fn new(parties: usize) -> Self {
        Self { costs: vec![Effect::default(); parties], violation: 0.0 }
    }

    /// A party's cost rises by `amount`, or falls if that is negative.
    #[inline]
    pub fn add(&mut self, party: PartyId, amount: f64) {
        let effect = &mut self.costs[party];
        effect.sum += amount;
        effect.size += amount.abs();
    }

    /// The plan breaks a constraint by `amount` more, or less if that is negative. Scale it so that
    /// a typical move comes to about 1: the annealer turns it into a penalty near its temperature.
    #[inline]
    pub fn add_violation(&mut self, amount: f64) {
        self.violation += amount;
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.costs.fill(Effect::default());
        self.violation = 0.0;
    }

    /// A party's change in cost.
    #[inline]
    pub(super) fn cost_of(&self, party: PartyId) -> f64 {
        self.costs[party].net()
    }

    /// Each party's change in cost.
    #[inline]
    pub(super) fn costs(&self) -> impl Iterator<Item = f64> {
        self.costs.iter().map(|effect| effect.net())
    }

    #[inline]
    pub(super) fn violation(&self) -> f64 {
        self.violation
    }
}

impl Effect {
    /// The sum, with terms that cancel up to rounding counted as an exact tie.
    #[inline]
    fn net(self) -> f64 {
        if self.sum.abs() <= tolerance::COST_TIE * self.size { 0.0 } else { self.sum }
    }
}
