//! Where a chain plan strains its resources or delivers late, and why. Screens and reports show it alike.
//!
//! | File | Gives |
//! |---|---|
//! | `visible` | The plan with the ledgers that its reader may see. Nothing else here holds a ledger |
//! | `profile` | Each resource's load, and each item's waiting demand, by period |
//! | `pegging` | The demand, safety stock or surplus that a load is for |
//! | `bounds` | What no plan can get below |
//! | `analysis` | Those three for one plan |
//! | `trial`, `own_part` | What solving again finds, for everybody or for one seat |
//! | `wording` | The sentences |

mod analysis;
mod bounds;
mod own_part;
mod pegging;
mod profile;
#[cfg(test)]
mod tests;
mod trial;
mod visible;
mod wording;

pub use analysis::{Analysis, Spot};
pub use profile::{Layer, LayerKind, Profile};
pub use trial::{Progress, trial_effort};
pub use visible::VisiblePlan;
pub use wording::Explanation;
