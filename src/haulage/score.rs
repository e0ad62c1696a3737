//! Ranks the ants of COMPETants: by the price of their trucks where the mechanism names prices, else by the public
//! counts of trucks and distance.

use super::change::Change;
use super::ledger::CostEvaluator;
use super::route::{Problem, Route};
use crate::negotiation::{Acceptance, Answer, Delegates};

/// Without prices a truck weighs as in the paper: this many times what it could drive.
const TRUCK_WEIGHT: f64 = 2.5;

#[derive(Clone)]
pub struct Scorer(pub Delegates<CostEvaluator>);

impl Scorer {
    /// Lower is better.
    pub fn score(&mut self, problem: &Problem<'_>, route: &Route) -> f64 {
        if self.0.names_prices() {
            let truck = Change(vec![(problem.party(route.depot), 1.0, route.distance)]);
            if let Answer::Price(price) = self.0.ask(&truck, Acceptance::STRICT) {
                return price;
            }
        }
        TRUCK_WEIGHT * problem.haulage.horizon * problem.haulage.speed + route.distance
    }

    /// The post-optimisation of section 3.3: a truck gets the depot that suits its loads best. Returns its score.
    pub fn choose_depot(&mut self, problem: &Problem<'_>, route: &mut Route) -> f64 {
        let (mut least, mut best) = (self.score(problem, route), (route.depot, route.distance));
        for &depot in &problem.depots {
            let Some(distance) = problem.measure(depot, &route.visits) else { continue };
            (route.depot, route.distance) = (depot, distance);
            let score = self.score(problem, route);
            if score < least {
                (least, best) = (score, (depot, distance));
            }
        }
        (route.depot, route.distance) = best;
        least
    }
}
