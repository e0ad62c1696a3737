//! What can happen in a game. An event holds its results, not the way to work them out again.

use serde::{Deserialize, Serialize};

use super::marks::Marks;
use super::setup::Setup;
use super::talk::Talk;
use crate::negotiation::{Kind, Money, PartyId, Priced, Proposal, Reply, Stance, Vote};

/// Who or what cast a vote.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum CastBy {
    Person,
    /// Time ran out, or the person was away: their marks count, or without any their delegate votes.
    Timeout,
    Bot,
}

impl CastBy {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Person => "person",
            Self::Timeout => "timeout",
            Self::Bot => "bot",
        }
    }

    /// Whether a person decided on a reply that was cast like this, if only by a mark.
    pub fn is_own_choice(self, reply: Reply) -> bool {
        self == Self::Person || matches!(reply, Reply::Approved | Reply::Vetoed)
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Cast {
    pub by: CastBy,
    #[serde(flatten)]
    pub vote: Vote,
}

/// The parties whose votes do not approve a proposal.
pub(super) fn vetoers(votes: &[Option<Cast>], proposal: usize) -> Vec<PartyId> {
    let refuses = |&party: &PartyId| votes[party].as_ref().is_some_and(|cast| !cast.vote.replies[proposal].is_yes());
    PartyId::all(votes.len()).filter(refuses).collect()
}

pub(super) type Events<K> = Vec<Event<<K as Kind>::Plan, <K as Kind>::RedLine>>;

/// `P` is the kind's plan, and `R` its red line.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Event<P, R> {
    /// A person takes a seat, or leaves it to a bot.
    Seated {
        seat: PartyId,
        person: bool,
    },
    Opened {
        alone: Priced<P>,
        fallback: Priced<P>,
        /// The deal, at the full level. All prices are at its costs.
        #[serde(skip_serializing_if = "Option::is_none")]
        setup: Option<Setup<R>>,
    },
    Instructed {
        seat: PartyId,
        stance: Stance,
    },
    /// A red line is drawn or, if it was there, lifted.
    RedLine {
        seat: PartyId,
        line: R,
    },
    /// A round's ballot, with each party's net cost under every draft that the search came up with.
    Tabled {
        proposals: Vec<Proposal<P>>,
        drafts: Vec<Vec<Money>>,
    },
    /// A counter-proposal joins the ballot, and everybody votes anew.
    Countered {
        proposal: Proposal<P>,
    },
    Talked(Talk),
    /// In a workshop: what a person has marked so far. It becomes their vote if time runs out.
    Marked {
        seat: PartyId,
        marks: Marks,
    },
    Voted {
        seat: PartyId,
        cast: Cast,
    },
    Closed {
        winner: Option<usize>,
    },
    Said {
        seat: PartyId,
        text: String,
    },
    /// No more rounds. A ballot that is still open lapses.
    Ended,
    /// The best plan found with open books.
    Reviewed {
        best: Priced<P>,
        /// At the full level, each party's score had every person approved every gain.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        approving: Vec<Money>,
    },
}
