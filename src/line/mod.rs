//! Assembly lines, U-shaped and straight: which station and leg does each task.

mod balance;
mod check;
mod ledger;
mod model;
mod negotiate;
mod plan;
mod search;
mod story;
#[cfg(test)]
mod tests;
mod thesis;
mod time;

pub use balance::{Algorithm, Solution};
pub use ledger::Ledger;
pub use model::{Goal, Layout, Line, Task, TaskId};
pub use plan::{Balance, Leg, Place, RedLine, Station};
pub use time::Time;
