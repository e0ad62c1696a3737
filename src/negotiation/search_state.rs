//! A plan under negotiation, together with the delegates who follow it.

use super::delegates::{Acceptance, Answer, Delegates};
use super::evaluator::CostEvaluator;
use super::terms::{Rule, Terms};
use crate::colony::Rng;

/// A plan in the form that a search edits. It holds at most one proposed change, which leaves the
/// plan as it is until it is committed.
pub trait Draft: Clone + Send + Sync {
    type CostEvaluator: CostEvaluator;

    /// The proposed change.
    fn change(&self) -> &<Self::CostEvaluator as CostEvaluator>::Change;

    /// Makes the proposed change part of the plan.
    fn commit(&mut self);

    /// Clears what is left of a proposal that was not committed, if it leaves anything.
    fn withdraw(&mut self) {}
}

#[derive(Clone)]
pub struct SearchState<D: Draft> {
    pub draft: D,
    pub delegates: Delegates<D::CostEvaluator>,
}

impl<D: Draft> SearchState<D> {
    /// Asks the parties about the proposed change.
    #[inline]
    pub fn ask(&mut self, acceptance: Acceptance) -> Answer {
        self.delegates.ask(self.draft.change(), acceptance)
    }

    /// Whether the proposed change would pass.
    #[inline]
    pub fn would_pass(&mut self, acceptance: Acceptance, rng: &mut Rng) -> bool {
        self.ask(acceptance).passes(acceptance.temperature, rng)
    }

    /// Asks about the proposed change, and adopts it if it passes.
    #[inline]
    pub fn put_to_vote(&mut self, acceptance: Acceptance, rng: &mut Rng) -> bool {
        let passed = self.would_pass(acceptance, rng);
        if passed {
            self.adopt();
        }
        passed
    }

    /// Makes the change that was last asked about part of the draft.
    #[inline]
    pub fn adopt(&mut self) {
        self.delegates.adopt(self.draft.change());
        self.draft.commit();
    }

    /// Makes the proposed change part of the draft without a vote.
    pub fn impose(&mut self) {
        self.delegates.follow(self.draft.change());
        self.draft.commit();
    }

    /// The ants whose plans are offered to the parties: the voting rule's winner if the terms call
    /// for a ballot among them, and otherwise all.
    pub fn shortlist(mut ants: Vec<Self>, terms: Terms) -> Vec<Self> {
        if terms.rule == Rule::Approval || terms.ballot_size <= 1 {
            return ants;
        }
        let winner = Delegates::elect(ants.iter().map(|ant| &ant.delegates));
        vec![ants.swap_remove(winner.unwrap_or(0))]
    }
}
