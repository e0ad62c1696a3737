//! The parties' side of picking a ballot: they know what a round's drafts cost them, and answer
//! the mediator only as the mechanism allows.

use super::{Mechanism, Money, PartyId, Settlement, Stance};

/// The parties, asked about drafts by their position in the round's list.
pub struct Panel<'a> {
    mechanism: Mechanism,
    /// Each party's cost under each draft, under what stands, and when planning alone.
    drafts: Vec<&'a [Money]>,
    standing: &'a [Money],
    alone: &'a [Money],
    stances: &'a [Stance],
}

impl<'a> Panel<'a> {
    pub fn new(
        mechanism: Mechanism,
        drafts: Vec<&'a [Money]>,
        standing: &'a [Money],
        alone: &'a [Money],
        stances: &'a [Stance],
    ) -> Self {
        Self { mechanism, drafts, standing, alone, stances }
    }

    /// Each party's claim for a draft; `None` where nobody names a price.
    pub fn claims(&self, draft: usize) -> Option<Vec<Money>> {
        self.claims_for(self.drafts[draft])
    }

    /// How many parties would say no to a draft.
    pub fn objections(&self, draft: usize) -> usize {
        no_votes(self.standing, self.drafts[draft])
    }

    /// Whether the parties' answers cannot tell two drafts apart.
    pub fn are_twins(&self, one: usize, other: usize) -> bool {
        self.answer_alike(self.drafts[one], self.drafts[other])
    }

    /// Whether they cannot tell a draft from what stands.
    pub fn changes_nothing(&self, draft: usize) -> bool {
        self.answer_alike(self.drafts[draft], self.standing)
    }

    /// The draft that a bot offers in its own name: its cheapest, if it gains by it. It says nothing of the rest.
    pub fn offer(&self, party: PartyId, drafts: impl Iterator<Item = usize>) -> Option<usize> {
        let cost = |&draft: &usize| self.drafts[draft][party];
        drafts.min_by_key(cost).filter(|draft| cost(draft) < self.standing[party])
    }

    fn claims_for(&self, costs: &[Money]) -> Option<Vec<Money>> {
        self.mechanism.has_payments().then(|| Settlement::claims(costs, self.alone, self.stances))
    }

    /// Equal claims, or else two votes in which nobody minds the step in either direction.
    fn answer_alike(&self, one: &[Money], other: &[Money]) -> bool {
        if self.mechanism.has_payments() {
            return self.claims_for(one) == self.claims_for(other);
        }
        no_votes(one, other) == 0 && no_votes(other, one) == 0
    }
}

/// How many parties a step would hurt.
fn no_votes(from: &[Money], to: &[Money]) -> usize {
    from.iter().zip(to).filter(|(from, to)| to > from).count()
}
