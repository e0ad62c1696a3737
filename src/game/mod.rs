//! A running negotiation: seats, rounds, and the search in the background.
//!
//! [`Game`] is a state machine: commands go in, events come out, and the events alone rebuild it.
//! [`Session`] shares one game between its seats and runs its searches.
//! A player gets a [`SeatHandle`], and never the session.
//!
//! The full level adds a deal (`setup`), `talk` by the rules in `moves`, `bots` that take part in it, a `score` over
//! all rounds, and `coaching`. Its numbers are in `params`, and `strategy` measures them.

mod admission;
mod background;
mod bots;
mod coaching;
mod commands;
mod debrief;
mod door;
mod event;
mod full_view;
mod gain_curve;
mod guest;
mod hosted_table;
mod job;
mod journal;
mod marks;
mod monitor;
mod moves;
mod offer_draft;
mod pace;
mod params;
#[cfg(test)]
mod payment_tests;
mod room;
mod round;
mod score;
mod seat;
mod session;
mod setup;
mod state;
mod store;
pub mod strategy;
mod talk;
#[cfg(test)]
pub mod tests;
mod view;
mod voice;
pub mod wording;
mod workshop;
mod workshop_choice;

pub use background::Background;
pub use coaching::Coaching;
pub use commands::{BALLOT_CHANGED, Command, MESSAGE_INTERVAL, MESSAGE_LENGTH, SeatCommand};
pub use debrief::{Debrief, PartyResult, ProposalResult, Turnout};
pub use door::{TableSeat, Ticket};
pub use event::{Cast, CastBy, Event};
pub use full_view::{ConcernView, Heard};
pub use gain_curve::GainCurve;
pub use guest::{GuestSeat, TableStatus};
pub use hosted_table::{HostedTable, Reading, Timing};
pub use journal::{Journal, SaveSummary, Saved};
pub use marks::Marks;
pub use monitor::{Notifier, SearchMonitor, Snapshot};
pub use offer_draft::OfferDraft;
pub use room::Room;
pub use seat::SeatHandle;
pub use session::{Recorder, Session};
pub use state::{Game, Phase, Rules};
pub use store::{Entry, GameStore};
pub use talk::{Answer, Message, Move, Offer, QuickReply, Talk};
pub use view::{Position, ProposalView, RoundView, SeatView};
pub use workshop::{LONGEST_TYPED, Workshop, random_letters, write_secret};
pub use workshop_choice::WorkshopChoice;

pub use crate::negotiation::letter;
