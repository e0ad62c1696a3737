//! Supply chains: when, and how much of, each item of a shared bill of materials is made.
//!
//! | Files | Hold |
//! |---|---|
//! | `item`, `lots`, `emissions`, `model`, `plan` | What everybody knows |
//! | `ledger` | One company's private figures, and what a plan costs it |
//! | `check` | The checker. Like `ledger`, it shares no code with the search |
//! | `network`, `preprocess`, `change` | The chain, and a step between two plans, as the search reads them |
//! | `pricing`, `rules` | The parties' side of the search: what a step costs, and which rules it breaks |
//! | `sizing` | The search on lot sizes, for whoever knows the costs: a party its own, or a mediator all by quotes |
//! | `search` | The mediator's side, which sees no cost |
//! | `mip` | The chain with open books as a mixed-integer program, for other solvers |

mod change;
mod check;
mod concerns;
mod emissions;
mod first_plan;
mod item;
mod lateness;
mod ledger;
mod lot_for_lot;
mod lots;
mod measure;
pub mod mip;
mod model;
mod negotiate;
mod network;
mod order_notes;
mod plan;
mod preprocess;
mod pricing;
mod rules;
mod search;
mod sizing;
mod story;
#[cfg(test)]
mod tests;

pub use emissions::{Caps, Emissions, Footprint};
pub use item::{Item, ItemId, Resource, ResourceId, Routing, Storage};
pub use lateness::Lateness;
pub use ledger::{ItemCosts, Ledger, Overload, PerPeriod, ResourceCosts};
pub use lots::{LotRules, Yield};
pub use measure::Measure;
pub use model::Chain;
pub use order_notes::OrderNotes;
pub use plan::{Order, Plan, RedLine};
#[cfg(test)]
pub use tests::samples;
