//! What every search shares: seeded random numbers, budgets, pheromone trails and progress reports.
//!
//! Nothing here knows a scenario kind, a terminal or a file.

mod random;
mod run;
mod select;
mod trail;
mod watch;

pub use random::{Rng, Sampling, mix, stream};
pub use run::{Budget, BudgetMeter, Run};
pub use select::{Depositors, choose, roulette};
pub use trail::Trail;
pub use watch::{ColonyState, HeatMap, Population, Unwatched, Watcher};
