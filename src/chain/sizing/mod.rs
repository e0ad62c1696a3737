//! The search on lot sizes, for chains in which the order periods do not settle them.
//!
//! It needs the costs in the open. So it is run by one party on its own ledger, or under
//! compensation by the mediator on the parties' quotes. What it finds is only a proposal: the
//! delegates judge it like any other.
//!
//! 1. `problem` lays out the chain and the costs. Machines, stores and emission caps are all limits.
//! 2. In `rounds`, a few runs side by side `anneal` the best `solution` so far.
//! 3. One of the `moves` takes a quantity of one item from one period to another. `repair` pulls
//!    its components earlier or lets them follow, and by an `exchange` other items give way on a limit.
//! 4. A limit may be exceeded at one of the `prices`, which rises while it is and falls while it is not.
//! 5. A `linear` program then finds the best sizes for the order periods that a run ends with.
//! 6. A small problem is also given to `branch` and bound. Both build on `program`.
//!
//! All tuned numbers are in `params`.

mod anneal;
mod branch;
mod exchange;
mod linear;
mod moves;
mod params;
mod prices;
mod problem;
mod program;
mod repair;
mod rounds;
mod solution;
mod task;
#[cfg(test)]
mod tests;

pub use rounds::improve;
pub use task::{ByPeriod, Lots, Task};
