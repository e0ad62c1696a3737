//! The real program, run as a user would: as a command, and in a pseudo-terminal.

mod architecture;
mod bad_input;
mod capacity;
mod cases;
mod emissions;
mod export;
mod home;
mod import;
mod import_cases;
mod seat;
#[cfg(unix)]
mod setup;
mod solve;
#[cfg(unix)]
mod terminal;
mod whatif;
