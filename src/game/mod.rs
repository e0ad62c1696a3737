//! A running negotiation: seats, rounds, and the search in the background.
//!
//! [`Game`] is a state machine: commands go in, events come out, and the events alone rebuild it.
//! [`Session`] shares one game between its seats and runs its searches.
//! A player gets a [`SeatHandle`], and never the session.

mod background;
mod commands;
mod debrief;
mod event;
mod guest;
mod hosted_table;
mod job;
mod journal;
mod monitor;
#[cfg(test)]
mod payment_tests;
mod room;
mod seat;
mod session;
mod state;
mod store;
#[cfg(test)]
pub mod tests;
mod view;
pub mod wording;
mod workshop;
mod workshop_choice;

pub use background::Background;
pub use commands::{Command, MESSAGE_LENGTH, SeatCommand};
pub use debrief::{Debrief, PartyResult, ProposalResult};
pub use event::{Cast, CastBy, Event};
pub use guest::{GuestSeat, TableStatus};
pub use hosted_table::{HostedTable, Timing};
pub use journal::{Journal, SaveSummary, Saved};
pub use monitor::{Notifier, SearchMonitor, Snapshot};
pub use room::Room;
pub use seat::SeatHandle;
pub use session::{Recorder, Session};
pub use state::{Game, Phase, Rules};
pub use store::{Entry, GameStore};
pub use view::{Position, ProposalView, RoundView, SeatView};
pub use workshop::{Workshop, write_secret};
pub use workshop_choice::WorkshopChoice;

pub use crate::negotiation::letter;
