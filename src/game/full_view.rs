//! What a seat sees of the full level: its own concerns, its moves, and the talk that it has heard.

use super::state::Game;
use super::talk::{Answer, Talk};
use crate::negotiation::{Concern, Kind, Money, PartyId};

pub struct ConcernView<R> {
    pub concern: Concern<R>,
    /// If so, it can only be lost.
    pub holds_alone: bool,
    pub is_told: bool,
}

/// A concern that has come up in talk. Its worth stays private.
#[derive(Debug, Clone, PartialEq)]
pub struct NamedConcern {
    pub id: String,
    pub text: String,
}

/// Something that the seat has heard.
#[derive(Debug, Clone, PartialEq)]
pub struct Heard {
    /// From 1.
    pub round: usize,
    /// Of another party's charges it holds only this seat's.
    pub talk: Talk,
    pub concern: Option<NamedConcern>,
}

pub struct FullView<R> {
    pub concerns: Vec<ConcernView<R>>,
    /// The concerns of others that the seat has heard of, without their worths.
    pub known: Vec<(PartyId, Concern<R>)>,
    pub moves_left: usize,
    pub audit_fee: Money,
    /// What the seat is paid for told concerns in each further round on what stands, less what it pays.
    pub charges: Money,
    pub heard: Vec<Heard>,
    /// Who waits for the seat's answer, and about which proposal.
    pub question: Option<(PartyId, usize)>,
}

impl<R> FullView<R> {
    /// What a party last said to the seat about a proposal of a round.
    pub fn answer(&self, round: usize, party: PartyId, about: usize) -> Option<&Answer> {
        self.heard.iter().rev().find_map(|heard| match &heard.talk {
            Talk::Answered { by, proposal, answer, .. } if (heard.round, *by, *proposal) == (round, party, about) => {
                Some(answer)
            }
            _ => None,
        })
    }
}

impl<K: Kind> Game<K> {
    pub(super) fn full_view(&self, me: PartyId) -> Option<FullView<K::RedLine>> {
        let (setup, baseline) = self.setup.as_ref().zip(self.baseline.as_ref())?;
        let concern = |(index, concern): (usize, &Concern<K::RedLine>)| ConcernView {
            concern: concern.clone(),
            holds_alone: concern.holds(&*self.case.model, &baseline.alone.plan),
            is_told: self.told().any(|told| told == (me, index)),
        };
        let mut heard: Vec<Heard> = Vec::new();
        for (number, round) in (1..).zip(&self.rounds) {
            heard.extend(
                round.talk.iter().filter(|talk| talk.is_heard_by(me)).map(|talk| self.as_heard(number, talk, me)),
            );
        }
        let mut named: Vec<(PartyId, usize)> = heard.iter().filter_map(|heard| heard.talk.concern()).collect();
        named.retain(|&(party, _)| party != me);
        named.sort_unstable();
        named.dedup();
        let known = |(party, index): (PartyId, usize)| {
            (party, Concern { worth: Money::ZERO, ..self.concerns(party)[index].clone() })
        };
        Some(FullView {
            known: named.into_iter().map(known).collect(),
            concerns: self.concerns(me).iter().enumerate().map(concern).collect(),
            moves_left: self.moves_left(me),
            audit_fee: setup.audit_fee(),
            charges: self.charges(self.rounds.len(), self.standing()?, me),
            heard,
            question: self.open_question(me),
        })
    }

    fn as_heard(&self, round: usize, talk: &Talk, me: PartyId) -> Heard {
        let mut talk = talk.clone();
        if let Talk::Told { by, charges, .. } = &mut talk {
            // The charges would give away what the concern is worth.
            let unseen = self.case.party_ids().filter(|&party| *by != me && party != me);
            unseen.for_each(|party| charges[party] = Money::ZERO);
        }
        let concern = talk.concern().map(|(party, index)| &self.concerns(party)[index]);
        let concern =
            concern.map(|concern| NamedConcern { id: concern.id.clone(), text: concern.text(&*self.case.model) });
        Heard { round, talk, concern }
    }
}
