//! What people see in a terminal.
//!
//! A key becomes an [`Action`], the [`Scene`] on top updates itself, and drawing changes nothing.
//! [`App`] turns scenes into bytes, for the local terminal or any other.

mod action;
mod app;
mod balancer;
mod capacity;
mod colony;
mod debrief;
mod demo;
mod keymap;
mod kinds;
mod launch;
mod local_game;
mod look;
mod overview;
mod paint;
mod play;
mod replay;
mod review;
mod scene;
mod seating;
pub mod signals;
mod start;
pub mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod tour_view;
mod workbench;
mod workshop;

pub use action::Action;
pub use app::App;
pub use keymap::Keymap;
pub use kinds::Draw;
pub use launch::{Choices, Launcher};
pub use look::Look;
pub use review::{Review, Targets};
pub use scene::{Scene, Step};
pub use start::Start;
pub use theme::Theme;
pub use workshop::{Facilitator, Guest, Invitation};
