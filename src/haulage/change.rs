//! What the carriers are told about a move.

use super::route::{Problem, Route};
use crate::negotiation::PartyId;

/// The public description of a step: for some parties, more trucks and more distance.
#[derive(Debug, Clone, Default)]
pub struct Change(pub Vec<(PartyId, f64, f64)>);

impl Change {
    /// Counts a route in, or with a negative sign out.
    #[inline]
    pub fn count(&mut self, problem: &Problem<'_>, route: &Route, sign: f64) {
        if !route.visits.is_empty() {
            self.0.push((problem.party(route.depot), sign, sign * route.distance));
        }
    }
}
