//! The signals that end or suspend the program, and stopping it so that a shell can continue it.

#[cfg(not(unix))]
mod other;
#[cfg(unix)]
mod unix;

#[cfg(not(unix))]
pub use other::{EndSignals, JobControl};
#[cfg(unix)]
pub use unix::{EndSignals, JobControl};
