//! Benchmarks: each suite runs the product on public data and prints our figures beside the published ones.

pub mod browser;
mod capacity;
mod chain;
mod chain_data;
mod chain_speed;
pub mod client;
mod context;
mod factory;
mod haulage;
mod line;
mod play;
mod reference;
mod statistics;
mod suite;
mod tour;
mod workshop;
mod workshop_guests;

pub use context::{Bench, Defaults, Failure};
pub use suite::Suite;

use reference::Reference;
use statistics::{gap, is_at_best, mean, median, peak_memory};
