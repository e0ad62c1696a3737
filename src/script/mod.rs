//! Lets a program play one seat: the seat's view goes out as a line of JSON, and a command comes back as one.
//!
//! It reaches the game through a `SeatHandle`, as a player's screens do.

mod kinds;
mod request;
mod scripted_seat;
mod view;

pub use kinds::Script;
pub use scripted_seat::ScriptedSeat;
