//! What is said and done before a vote. All but messages belongs to the full level.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::negotiation::{Money, PartyId};

/// What a person has written to the table.
#[derive(Debug, Clone, PartialEq)]
pub struct Message {
    /// From 1.
    pub round: usize,
    pub by: PartyId,
    pub text: Arc<str>,
}

/// What a party says about a proposal. It binds nobody.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub would_sign: bool,
    /// The further payment that it says it needs; negative if it would sign for less.
    pub need: Option<Money>,
    /// The concern of its own that is in the way.
    pub concern: Option<usize>,
    pub remark: String,
}

/// Proposals and concerns go by their positions. An offer is no talk: it joins the ballot.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Talk {
    Asked {
        by: PartyId,
        party: PartyId,
        proposal: usize,
    },
    Answered {
        by: PartyId,
        to: PartyId,
        proposal: usize,
        answer: Answer,
    },
    /// From the next round on, each party is paid its charge whenever the concern holds.
    Told {
        by: PartyId,
        concern: usize,
        charges: Vec<Money>,
    },
    /// `returned` is what padding has brought the party so far, or `None` if its claims are true.
    Audited {
        by: PartyId,
        party: PartyId,
        returned: Option<Money>,
    },
    /// The party's prices are said to look high. That may be untrue.
    Rumour {
        about: PartyId,
    },
}

impl Talk {
    /// The party that spends a move on it.
    pub const fn mover(&self) -> Option<PartyId> {
        match *self {
            Self::Asked { by, .. } | Self::Told { by, .. } | Self::Audited { by, .. } => Some(by),
            Self::Answered { .. } | Self::Rumour { .. } => None,
        }
    }

    /// The concern that it names, with its party.
    pub fn concern(&self) -> Option<(PartyId, usize)> {
        match self {
            Self::Told { by, concern, .. } => Some((*by, *concern)),
            Self::Answered { by, answer, .. } => answer.concern.map(|concern| (*by, concern)),
            Self::Asked { .. } | Self::Audited { .. } | Self::Rumour { .. } => None,
        }
    }

    /// Questions and answers stay between two parties. The whole table hears the rest.
    pub fn is_heard_by(&self, seat: PartyId) -> bool {
        match *self {
            Self::Asked { by, party: other, .. } | Self::Answered { by, to: other, .. } => seat == by || seat == other,
            Self::Told { .. } | Self::Audited { .. } | Self::Rumour { .. } => true,
        }
    }
}

/// How a person answers a question with one key.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum QuickReply {
    WouldSign,
    NeedsMore,
    HasConcern,
}

impl QuickReply {
    pub const ALL: [Self; 3] = [Self::WouldSign, Self::NeedsMore, Self::HasConcern];

    pub const fn words(self) -> &'static str {
        match self {
            Self::WouldSign => "It is fine as it is.",
            Self::NeedsMore => "It must bring us more.",
            Self::HasConcern => "A concern of ours is in the way.",
        }
    }
}

/// One of a seat's moves in a round. `P` is the kind's plan.
pub enum Move<P> {
    Ask {
        party: PartyId,
        proposal: usize,
    },
    Offer(Offer<P>),
    /// One of the seat's own concerns.
    Tell(usize),
    Audit(PartyId),
}

/// A plan with payments of the seat's choice.
pub struct Offer<P> {
    pub plan: P,
    /// What the seat itself is paid.
    pub payment: Money,
    /// The proposal whose shares the others start from, or else those that stand. They get their `extras`, by party,
    /// and then divide what is left or missing equally.
    pub base: Option<usize>,
    pub extras: Vec<Money>,
}
