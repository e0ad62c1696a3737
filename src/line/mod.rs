//! Assembly lines, U-shaped and straight: which station and leg does each task.

mod available;
mod balance;
mod baseline;
mod check;
mod concerns;
mod constraints;
mod edit;
mod goal;
mod graph;
mod ledger;
mod model;
mod moves;
mod negotiate;
mod params;
mod plan;
mod problem;
mod story;
mod task;
#[cfg(test)]
mod tests;
mod thesis;
mod time;
mod today;

pub use balance::Algorithm;
pub use goal::{Goal, Solution};
pub use ledger::Ledger;
pub use model::{Layout, Line};
pub use plan::{Balance, RedLine, Station};
pub use task::{Leg, Place, Task, TaskId};
pub use time::Time;
