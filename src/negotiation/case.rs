//! A whole scenario with open books: the public model, and each party's role and ledger.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Delegates, Kind, Mechanism, Money, Party, PartyId, Role, Stance, Terms, Violation};

/// How a scenario introduces itself.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct About {
    pub name: String,
    pub description: String,
    pub currency: String,
}

/// Everything in a scenario. Only code that may see all costs holds one.
pub struct Case<K: Kind> {
    pub about: About,
    pub model: Arc<K>,
    pub parties: Vec<Party>,
    pub roles: Vec<Role>,
    pub ledgers: Vec<Arc<K::Ledger>>,
}

impl<K: Kind> Clone for Case<K> {
    fn clone(&self) -> Self {
        let (about, parties, roles) = (self.about.clone(), self.parties.clone(), self.roles.clone());
        Self { about, model: Arc::clone(&self.model), parties, roles, ledgers: self.ledgers.clone() }
    }
}

/// A plan that passed the checker, with each party's cost.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Priced<P> {
    pub plan: Arc<P>,
    pub costs: Vec<Money>,
    /// Rounded once from the exact costs, so it can differ from their sum by a few cents.
    pub total: Money,
}

impl<K: Kind> Case<K> {
    pub fn party_ids(&self) -> impl DoubleEndedIterator<Item = PartyId> + Clone + use<K> {
        PartyId::all(self.parties.len())
    }

    pub fn exact_costs(&self, plan: &K::Plan) -> Vec<f64> {
        let cost = |ledger: &Arc<K::Ledger>| self.model.statement(ledger, plan).iter().map(|line| line.1).sum();
        self.ledgers.iter().map(cost).collect()
    }

    /// Checks a plan and prices it for every party.
    pub fn price(&self, plan: K::Plan) -> Result<Priced<K::Plan>, Violation> {
        self.model.check(&plan)?;
        let costs = self.exact_costs(&plan);
        let total: f64 = costs.iter().sum();
        if total.is_nan() || total > Money::MOST {
            return Err(Violation(format!(
                "the plan costs more than {:e}; state the costs in thousands or millions",
                Money::MOST
            )));
        }
        let (plan, total) = (Arc::new(plan), Money::round(total));
        Ok(Priced { plan, costs: costs.into_iter().map(Money::round).collect(), total })
    }

    /// Delegates who follow `start` and measure their claims against `alone`.
    pub fn delegates(
        &self,
        terms: Terms,
        start: &K::Plan,
        alone: &[Money],
        stances: &[Stance],
    ) -> Delegates<K::CostEvaluator> {
        let ledgers: Vec<&K::Ledger> = self.ledgers.iter().map(Arc::as_ref).collect();
        let alone: Vec<f64> = alone.iter().map(|cost| cost.amount()).collect();
        Delegates::new(self.model.evaluator(&ledgers, start), terms, &self.exact_costs(start), &alone, stances)
    }

    /// Delegates who add no margin and set no limit, under plain approval.
    pub fn honest_delegates(&self, mechanism: Mechanism, start: &K::Plan) -> Delegates<K::CostEvaluator> {
        self.honest_delegates_on(Terms::of(mechanism), start)
    }

    /// The same under any terms.
    pub(super) fn honest_delegates_on(&self, terms: Terms, start: &K::Plan) -> Delegates<K::CostEvaluator> {
        let count = self.parties.len();
        self.delegates(terms, start, &vec![Money::ZERO; count], &vec![Stance::default(); count])
    }
}
