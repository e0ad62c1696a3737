//! The screens of a hosted workshop: the facilitator's, and a guest's.

mod facilitator;
mod guest;
mod room_screens;

use std::time::Duration;

pub use facilitator::{Facilitator, Invitation};
pub use guest::Guest;

/// Minutes and seconds, rounded up.
fn clock(time: Duration) -> String {
    let seconds = time.as_millis().div_ceil(1_000);
    format!("{}:{:02}", seconds / 60, seconds % 60)
}
