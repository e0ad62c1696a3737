//! The rules of the four moves, which are the same for people and bots.

use super::round::Round;
use super::state::Game;
use super::talk::{Answer, Move, QuickReply, Talk};
use super::{Event, params};
use crate::negotiation::{Author, Concern, Kind, Money, PartyId, Violation, refuse};

impl<K: Kind> Game<K> {
    /// The moves that a seat still has on the open ballot.
    pub(super) fn moves_left(&self, seat: PartyId) -> usize {
        let (Some(round), Some(_)) = (self.open_round(), &self.setup) else { return 0 };
        let offers = round.proposals.iter().filter(|proposal| proposal.author == Author::Counter(seat));
        let talk = round.talk.iter().filter(|talk| talk.mover() == Some(seat));
        params::MOVES_PER_ROUND.saturating_sub(offers.count() + talk.count())
    }

    pub(super) fn event_for_move(
        &self,
        seat: PartyId,
        chosen: Move<K::Plan>,
    ) -> Result<Event<K::Plan, K::RedLine>, Violation> {
        if self.rules.level.is_basic() {
            return refuse("That move belongs to the full level.");
        }
        let Some(round) = self.open_round().filter(|round| round.votes[seat].is_none()) else {
            return refuse("You can make a move while you have a ballot to fill in.");
        };
        if self.moves_left(seat) == 0 {
            return refuse("You have made both your moves for this round.");
        }
        let is_other = |party: PartyId| party != seat && party.0 < self.seats.len();
        Ok(match chosen {
            Move::Ask { party, .. } | Move::Audit(party) if !is_other(party) => return refuse("Choose another party."),
            Move::Ask { proposal, .. } if proposal >= round.proposals.len() => {
                return refuse("There is no such proposal.");
            }
            Move::Ask { party, proposal } => Event::Talked(Talk::Asked { by: seat, party, proposal }),
            Move::Offer(offer) => Event::Countered { proposal: self.counter(seat, offer)? },
            Move::Tell(concern) => Event::Talked(self.telling(seat, concern)?),
            Move::Audit(party) => Event::Talked(self.audit(seat, party)?),
        })
    }

    /// A party's concerns; none at the basic level.
    pub(super) fn concerns(&self, party: PartyId) -> &[Concern<K::RedLine>] {
        self.setup.as_ref().map_or(&[], |setup| &setup.hands[party].concerns)
    }

    /// What each of a party's concerns adds to a round that runs on `plan`, over one that runs on `other`.
    pub(super) fn concern_gains(&self, party: PartyId, plan: &K::Plan, other: &K::Plan) -> impl Iterator<Item = Money> {
        self.concerns(party).iter().map(move |concern| concern.gain(&*self.case.model, plan, other))
    }

    /// Each concern that has been told, with its party.
    pub(super) fn told(&self) -> impl Iterator<Item = (PartyId, usize)> {
        self.rounds.iter().flat_map(|round| &round.talk).filter_map(|talk| match *talk {
            Talk::Told { by, concern, .. } => Some((by, concern)),
            _ => None,
        })
    }

    /// All that the mediator's drafts keep to: red lines, and the concerns that have been told.
    pub(super) fn heeded(&self) -> Vec<K::RedLine> {
        let told = self.told().flat_map(|(party, concern)| self.concerns(party)[concern].lines.iter().cloned());
        self.red_lines().into_iter().chain(told).collect()
    }

    pub(super) fn telling(&self, by: PartyId, index: usize) -> Result<Talk, Violation> {
        let (Some(concern), Some(standing)) = (self.concerns(by).get(index), self.standing()) else {
            return refuse("You have no such concern.");
        };
        if self.told().any(|told| told == (by, index)) {
            return refuse("The table knows of that concern already.");
        }
        if !self.case.model.can_respect(&standing.priced.plan, &[self.heeded(), concern.lines.clone()].concat()) {
            return refuse("No plan could keep that concern beside all that the mediator heeds already.");
        }
        let is_paid = self.rules.terms.mechanism.has_payments();
        let charge = |party: PartyId| {
            let is_other_bot = party != by && !self.seats[party].is_person;
            if is_paid && is_other_bot { params::charge(self.case.roles[party].persona) } else { 0.0 }
        };
        let charges = self.case.party_ids().map(|party| concern.worth.scaled(charge(party)).rounded_up()).collect();
        Ok(Talk::Told { by, concern: index, charges })
    }

    pub(super) fn audit(&self, by: PartyId, party: PartyId) -> Result<Talk, Violation> {
        if !self.rules.terms.mechanism.has_payments() {
            return refuse("Nobody names a price under this mechanism, so there is nothing to audit.");
        }
        let has_audit = |round: &Round<K::Plan>| round.audits().any(|(_, audited, _)| audited == party);
        if self.open_round().is_some_and(has_audit) {
            return refuse("That party has been audited in this round.");
        }
        // An earlier audit has settled all that came before it.
        let unsettled = &self.rounds[self.rounds.iter().rposition(has_audit).unwrap_or(0)..];
        let closed = unsettled.iter().filter(|round| round.is_closed);
        let returned: Money = closed.map(|round| self.profit_of_padding(round.after(), party)).sum();
        let is_padded = returned > Money::ZERO || self.padding_on_ballot(party) > Money::ZERO;
        Ok(Talk::Audited { by, party, returned: is_padded.then_some(returned) })
    }

    /// The most by which a party's claim is padded, in what stands or in an open proposal.
    pub(super) fn padding_on_ballot(&self, party: PartyId) -> Money {
        let Some(round) = self.open_round() else { return Money::ZERO };
        let deals = round.proposals.iter().map(|proposal| &proposal.deal).chain([&round.before]);
        deals.map(|deal| self.padding(deal, party)).max().unwrap_or_default()
    }

    /// The oldest question that a seat has yet to answer on the open ballot: who asked, and about which proposal.
    /// An offer asks everybody.
    pub(super) fn open_question(&self, seat: PartyId) -> Option<(PartyId, usize)> {
        let (round, _) = self.open_round().zip(self.setup.as_ref())?;
        let asked = round.talk.iter().filter_map(|talk| match *talk {
            Talk::Asked { by, party, proposal } if party == seat => Some((by, proposal)),
            _ => None,
        });
        let offered = round.proposals.iter().enumerate().filter_map(|(index, proposal)| match proposal.author {
            Author::Counter(by) if by != seat => Some((by, index)),
            _ => None,
        });
        let is_answered = |question: (PartyId, usize)| {
            let answers = |talk: &Talk| matches!(*talk, Talk::Answered { by, to, proposal, .. } if by == seat && (to, proposal) == question);
            round.talk.iter().any(answers)
        };
        asked.chain(offered).find(|&question| !is_answered(question))
    }

    /// A reply costs no move.
    pub(super) fn quick_reply(&self, by: PartyId, reply: QuickReply) -> Result<Talk, Violation> {
        let Some((to, proposal)) = self.open_question(by) else { return refuse("Nobody waits for your answer.") };
        let answer = Answer {
            would_sign: reply == QuickReply::WouldSign,
            need: None,
            concern: None,
            remark: reply.words().to_owned(),
        };
        Ok(Talk::Answered { by, to, proposal, answer })
    }
}
