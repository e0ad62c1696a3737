//! Benchmarks: each suite runs the product on public data and prints our figures beside the published ones.

mod chain;
mod chain_data;
mod chain_speed;
pub mod client;
mod context;
mod haulage;
mod line;
mod reference;
mod statistics;
mod suite;
mod tour;
mod workshop;

pub use context::{Bench, Defaults, Failure};
pub use suite::Suite;

use reference::Reference;
use statistics::{gap, mean, peak_memory};
