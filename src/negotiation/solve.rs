//! A negotiation without people: every party is an honest bot, and the last draft stands.

use super::payments::Settlement;
use super::{Case, Kind, Mandate, Mechanism, Money, PlanningAlone, Priced, Stance, Terms, Violation};
use crate::colony::Run;

/// The end of a negotiation.
#[derive(Debug, Clone)]
pub struct Outcome<P> {
    /// `None` for a plan that one planner made for everybody, without talks.
    pub mechanism: Option<Mechanism>,
    pub alone: Priced<P>,
    pub agreed: Priced<P>,
    /// What each party receives.
    pub payments: Vec<Money>,
}

impl<P: Clone> Outcome<P> {
    /// A plan that was not negotiated, beside planning alone.
    pub fn pooled(alone: Priced<P>, agreed: Priced<P>) -> Self {
        Self { mechanism: None, payments: vec![Money::ZERO; alone.costs.len()], alone, agreed }
    }

    /// Settles `agreed` among honest parties. Under compensation, a plan that saves nothing gives
    /// way to planning alone.
    pub fn settle(mechanism: Mechanism, alone: Priced<P>, agreed: Priced<P>) -> Self {
        let count = alone.costs.len();
        let claims = Settlement::claims(&agreed.costs, &alone.costs, &vec![Stance::default(); count]);
        let funded = Settlement::fund(claims, &Settlement::none(count), &vec![1.0; count]);
        let outcome = if !mechanism.has_payments() {
            Self::pooled(alone, agreed)
        } else if let Some(settlement) = funded
            && agreed.total < alone.total
        {
            Self { payments: settlement.payments(), ..Self::pooled(alone, agreed) }
        } else {
            Self::pooled(alone.clone(), alone)
        };
        Self { mechanism: Some(mechanism), ..outcome }
    }

    /// What planning together saves the group.
    pub fn saving(&self) -> Money {
        self.alone.total - self.agreed.total
    }
}

impl<K: Kind> Case<K> {
    /// The yardstick: what the parties would do without each other.
    pub fn plan_alone(&self, run: &Run) -> Result<Priced<K::Plan>, Violation> {
        let delegates = self.honest_delegates(Mechanism::Compensation, &self.model.first_plan());
        self.price(self.model.plan_alone(delegates, &PlanningAlone(()), run))
    }

    /// What stands if nothing is agreed.
    pub fn fallback(&self, mechanism: Mechanism, alone: &Priced<K::Plan>) -> Result<Priced<K::Plan>, Violation> {
        if mechanism.has_payments() { Ok(alone.clone()) } else { self.price(self.model.fallback(&alone.plan)) }
    }

    /// Lets honest delegates improve on `start`.
    pub fn improve(&self, terms: Terms, start: &K::Plan, run: &Run) -> Result<Priced<K::Plan>, Violation> {
        let delegates = self.honest_delegates_on(terms, start);
        let plan = self.model.mediate(&Mandate::free(terms, start), delegates, run);
        self.price(plan.unwrap_or_else(|| start.clone()))
    }
}

/// Plans alone, negotiates and settles.
pub fn solve<K: Kind>(case: &Case<K>, terms: Terms, run: &Run) -> Result<Outcome<K::Plan>, Violation> {
    if case.parties.len() == 1 && terms.mechanism.has_payments() && K::ALONE_SHARE > 0.0 {
        // A sole party has nobody to plan without, so the whole budget goes to its one plan.
        let best = case.improve(terms, &case.model.first_plan(), run)?;
        return Ok(Outcome::settle(terms.mechanism, best.clone(), best));
    }
    let alone = case.plan_alone(&run.part(0, K::ALONE_SHARE))?;
    let start = case.fallback(terms.mechanism, &alone)?;
    let agreed = case.improve(terms, &start.plan, &run.part(1, 1.0 - K::ALONE_SHARE))?;
    Ok(Outcome::settle(terms.mechanism, alone, agreed))
}
