//! A plan, with the ledgers that its reader may see.

use std::sync::Arc;

use crate::chain::{Chain, ItemCosts, Ledger, Plan, ResourceCosts};
use crate::negotiation::{About, Case, Party, PartyId, Role};

#[derive(Clone)]
pub struct VisiblePlan {
    /// For a seat, every other party's ledger is empty.
    pub(super) case: Case<Chain>,
    /// `None` with open books.
    pub(super) seat: Option<PartyId>,
    pub(super) plan: Arc<Plan>,
}

impl VisiblePlan {
    /// `None` if the chain has no resource, and no item that may wait.
    pub fn with_open_books(case: &Case<Chain>, plan: &Arc<Plan>) -> Option<Self> {
        Self::has_subject(case).then(|| Self { case: case.clone(), seat: None, plan: Arc::clone(plan) })
    }

    /// `None` if the seat has no resource, and no item that may wait.
    pub fn for_seat(
        about: &About,
        chain: &Arc<Chain>,
        parties: &[Party],
        (seat, ledger): (PartyId, &Arc<Ledger>),
        plan: &Arc<Plan>,
    ) -> Option<Self> {
        let mut ledgers = vec![Arc::default(); parties.len()];
        ledgers[seat] = Arc::clone(ledger);
        let roles = vec![Role::default(); parties.len()];
        let case = Case { about: about.clone(), model: Arc::clone(chain), parties: parties.to_vec(), roles, ledgers };
        Self::has_subject(&case).then(|| Self { case, seat: Some(seat), plan: Arc::clone(plan) })
    }

    /// Whether the ledgers hold a resource, or an item that may wait.
    pub fn has_subject(case: &Case<Chain>) -> bool {
        let may_wait = |costs: &ItemCosts| case.model.items[costs.item].may_wait;
        case.ledgers.iter().any(|ledger| !ledger.resources().is_empty() || ledger.items().iter().any(may_wait))
    }

    /// Whether both show the same plan of the same version of a scenario.
    pub fn is_same_as(&self, other: &Self) -> bool {
        let is_same_plan = Arc::ptr_eq(&self.plan, &other.plan) || self.plan == other.plan;
        Arc::ptr_eq(&self.case.model, &other.case.model) && self.seat == other.seat && is_same_plan
    }

    pub fn chain(&self) -> &Chain {
        &self.case.model
    }

    pub(super) fn resources(&self) -> impl Iterator<Item = &ResourceCosts> {
        self.case.ledgers.iter().flat_map(|ledger| ledger.resources())
    }

    pub(super) fn items(&self) -> impl Iterator<Item = &ItemCosts> {
        self.case.ledgers.iter().flat_map(|ledger| ledger.items())
    }
}
