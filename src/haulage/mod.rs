//! Haulage: full truckloads with time windows, carried by trucks that must come home to their depots.

mod change;
mod check;
mod competants;
mod concerns;
mod construct;
mod edit;
mod elimination;
mod fleet;
mod ledger;
mod model;
mod negotiate;
mod params;
mod reach;
mod route;
mod score;
mod story;
#[cfg(test)]
mod tests;

pub use competants::Algorithm;
pub use ledger::Ledger;
pub use model::{Haulage, Leg, Load, LoadId, Place, PlaceId, Plan, RedLine, Stop, Truck};
