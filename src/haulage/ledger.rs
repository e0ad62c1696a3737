//! A carrier's private costs. The search sees only [`CostEvaluator`] wrapped in the negotiation's delegates.

use std::sync::Arc;

use super::change::Change;
use super::{Haulage, Plan};
use crate::negotiation::{self, CostFactors, Effects, PartyId};

#[derive(Debug, Clone)]
pub struct Ledger {
    party: PartyId,
    truck: f64,
    distance: f64,
}

impl Ledger {
    pub fn new(party: PartyId, truck_cost: f64, distance_cost: f64) -> Self {
        Self { party, truck: truck_cost, distance: distance_cost }
    }

    pub fn rescaled(&self, [truck, distance, ..]: CostFactors) -> Self {
        Self::new(self.party, negotiation::dealt(self.truck, truck), negotiation::dealt(self.distance, distance))
    }

    /// What a plan costs the carrier, by cause.
    pub fn statement(&self, haulage: &Haulage, plan: &Plan) -> Vec<(&'static str, f64)> {
        let trucks = haulage.trucks_of(plan, self.party);
        let (loaded, empty) = haulage.mileage(trucks.clone());
        vec![
            ("Trucks", self.truck * trucks.count() as f64),
            ("Driving loaded", self.distance * loaded),
            ("Driving empty", self.distance * empty),
        ]
    }
}

/// The private side of a search, in party order.
#[derive(Debug, Clone)]
pub struct CostEvaluator(Arc<[Ledger]>);

impl CostEvaluator {
    pub fn new(ledgers: &[&Ledger]) -> Self {
        Self(ledgers.iter().copied().cloned().collect())
    }
}

impl negotiation::CostEvaluator for CostEvaluator {
    type Change = Change;
    type Request<'a> = ();
    type Suggestion = ();

    #[inline]
    fn evaluate(&mut self, change: &Change, effects: &mut Effects) {
        for &(party, trucks, distance) in &change.0 {
            effects.add(party, self.0[party].truck * trucks + self.0[party].distance * distance);
        }
    }

    fn suggest(&self, (): ()) {}
}
