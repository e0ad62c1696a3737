//! The screens of a hosted workshop: the facilitator's, and a guest's.

mod facilitator;
mod guest;
mod projector;
mod room_screens;

pub use facilitator::{Facilitator, Invitation};
pub use guest::Guest;
