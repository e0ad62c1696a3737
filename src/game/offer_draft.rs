//! A counter-proposal in the making. The player says what they want to gain, and the payment follows.

use std::sync::Arc;

use super::{Answer, Move, Offer, ProposalView, RoundView, SeatCommand, SeatView};
use crate::negotiation::{Kind, Money, PartyId};

pub struct OfferDraft<K: Kind> {
    pub plan: Arc<K::Plan>,
    /// What the plan costs the seat, and what the seat asks to be paid.
    pub cost: Money,
    pub payment: Money,
    /// The proposal that it answers.
    pub base: Option<usize>,
    /// At the full level, under compensation: each other party with its extra.
    pub extras: Vec<(PartyId, Money)>,
    /// The seat's net cost under what stands, from which the gain is counted.
    standing_cost: Money,
}

impl<K: Kind> Clone for OfferDraft<K> {
    fn clone(&self) -> Self {
        Self { plan: Arc::clone(&self.plan), extras: self.extras.clone(), ..*self }
    }
}

impl<K: Kind> OfferDraft<K> {
    /// It opens with the payment of the proposal at `base`, so an edit's cost shows in the gain. `plan` must be valid.
    pub fn new(view: &SeatView<K>, ballot: &RoundView<K::Plan>, plan: Arc<K::Plan>, base: usize) -> Self {
        let proposal = ballot.proposals.get(base);
        let has_extras = view.full.is_some() && view.has_payments();
        Self {
            cost: view.cost_of(&plan),
            plan,
            payment: ballot.position(base).payment,
            base: proposal.map(|_| base),
            extras: view.others().filter(|_| has_extras).map(|party| (party, Money::ZERO)).collect(),
            standing_cost: ballot.before.net_cost(),
        }
    }

    pub fn proposal<'a>(&self, view: &'a SeatView<K>) -> Option<&'a ProposalView<K::Plan>> {
        view.ballot()?.proposals.get(self.base?)
    }

    /// Whether its plan differs from the one that it started from.
    pub fn is_edited(&self, view: &SeatView<K>) -> bool {
        self.proposal(view).is_none_or(|proposal| proposal.position.plan != self.plan)
    }

    pub fn gain(&self) -> Money {
        self.standing_cost - self.cost + self.payment
    }

    pub fn set_gain(&mut self, gain: Money) {
        self.payment += gain - self.gain();
    }

    /// An extra comes out of the seat's own payment. `other` is a place in `extras`.
    pub fn set_extra(&mut self, other: usize, extra: Money) {
        self.payment = self.payment - extra + std::mem::replace(&mut self.extras[other].1, extra);
    }

    /// What a party has said about the proposal that this answers.
    pub fn answer<'a>(&self, view: &'a SeatView<K>, party: PartyId) -> Option<&'a Answer> {
        view.full.as_ref()?.answer(view.round, party, self.base?)
    }

    /// Whether anybody has named an amount for the proposal that this answers.
    pub fn has_answers(&self, view: &SeatView<K>) -> bool {
        self.extras.iter().any(|&(party, _)| self.answer(view, party).is_some_and(|answer| answer.need.is_some()))
    }

    /// Starts again from the proposal, and gives each party just what it has said that it needs.
    pub fn meet_answers(&mut self, view: &SeatView<K>) {
        let Some(proposal) = self.proposal(view) else { return };
        for other in 0..self.extras.len() {
            let need = self.answer(view, self.extras[other].0).and_then(|answer| answer.need);
            self.extras[other].1 = need.unwrap_or_default();
        }
        self.payment = proposal.position.payment - self.all_extras();
    }

    fn all_extras(&self) -> Money {
        self.extras.iter().map(|&(_, extra)| extra).sum()
    }

    /// How much more than in the proposal a party gets. After an edit that hangs on its costs, and is unknown.
    pub fn net_change(&self, view: &SeatView<K>, other: usize) -> Option<Money> {
        if self.is_edited(view) {
            return None;
        }
        let demand = self.payment + self.all_extras() - self.proposal(view)?.position.payment;
        Some(self.extras[other].1 - demand.scaled(1.0 / self.extras.len() as f64))
    }

    pub fn command(&self, view: &SeatView<K>) -> SeatCommand<K> {
        let (plan, payment) = (K::Plan::clone(&self.plan), self.payment);
        if view.full.is_none() {
            return SeatCommand::Counter { plan, payment };
        }
        let mut extras = vec![Money::ZERO; view.parties.len()];
        self.extras.iter().for_each(|&(party, extra)| extras[party] = extra);
        SeatCommand::Move(Move::Offer(Offer { plan, payment, base: self.base, extras }))
    }
}
