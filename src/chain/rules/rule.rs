//! What the search needs to know of a cost or a constraint.

use dyn_clone::DynClone;

use crate::chain::change::Change;
use crate::chain::{Chain, Item, Ledger, Plan};
use crate::negotiation::Effects;

/// A cost or a constraint beyond setups, holding and meeting every need. A value of it follows one
/// draft, and is cloned for each ant, so keep what never changes behind an `Arc`.
///
/// It sees a plan as the search does: periods count from 0 and are those of arrival, and a lot is
/// the part of an order that arrives. Orders that are past due never change.
pub trait PlanningRule: DynClone + Send + Sync {
    /// The rule's state under `plan`, or `None` if the scenario does not use the rule. `ledgers` are
    /// in party order. A constraint is public, and must do without them.
    fn new(chain: &Chain, ledgers: &[&Ledger], plan: &Plan) -> Option<Self>
    where
        Self: Sized;

    /// Which lot sizes the search must try for an item, on this rule's account.
    fn lot_sizing(chain: &Chain, item: &Item) -> LotSizing
    where
        Self: Sized;

    /// Whether a plan that breaks the rule is invalid, and not just dearer.
    fn is_constraint(&self) -> bool;

    /// Reports what a change would do: a cost with [`Effects::add`], a constraint with
    /// [`Effects::add_violation`]. This runs for every move, and most moves are refused.
    fn evaluate(&mut self, change: &Change, effects: &mut Effects);

    /// The change that was last evaluated is now part of the draft.
    fn commit(&mut self, _change: &Change) {}

    /// The size at which a lot would just reach the rule's limit. The search then tries that size.
    fn largest_lot(&self, _lot: Lot) -> Option<f64> {
        None
    }
}

dyn_clone::clone_trait_object!(PlanningRule);

/// The lot sizes that can be best, from the quickest to search to the slowest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum LotSizing {
    /// Each lot covers whole periods' needs, so the order periods settle the sizes.
    WholeNeeds,
    /// It can pay to split one period's need over several orders.
    Split,
    /// As `Split`, and the search also tries all lots at their [`PlanningRule::largest_lot`] at once. This
    /// enforces nothing: only the violations that `evaluate` reports do.
    Limited,
}

/// One of the draft's lots.
#[derive(Debug, Clone, Copy)]
pub struct Lot {
    pub item: usize,
    pub period: usize,
    /// 0 where the draft has no order.
    pub size: f64,
    /// Whether what is added to it would still be in stock at the end of the period.
    pub is_built_ahead: bool,
}
