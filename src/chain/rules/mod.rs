//! The planning rules: costs and constraints beyond setups, holding and meeting every need.
//!
//! A rule is one file that implements [`PlanningRule`], and one line in [`ALL`]. The search names
//! none of them. `overtime` is the model for a cost, and `emission_caps` for a constraint.
//! `stocks` serves those that need the level of a stock.

mod backorders;
mod emission_caps;
mod overtime;
mod rule;
mod stocks;

pub use rule::{Lot, LotSizing};

use super::change::Change;
use super::{Chain, Item, Ledger, Plan};
use crate::negotiation::Effects;
use rule::PlanningRule;

const ALL: &[Registered] = &[
    register::<overtime::Overtime>(),
    register::<backorders::Backorders>(),
    register::<emission_caps::EmissionTracker>(),
];

/// The functions of a rule that need no value of it.
struct Registered {
    new: fn(&Chain, &[&Ledger], &Plan) -> Option<AnyRule>,
    lot_sizing: fn(&Chain, &Item) -> LotSizing,
}

type AnyRule = Box<dyn PlanningRule>;

const fn register<R: PlanningRule + 'static>() -> Registered {
    Registered { new: |chain, ledgers, plan| Some(Box::new(R::new(chain, ledgers, plan)?)), lot_sizing: R::lot_sizing }
}

/// The lot sizes that the rules together call for.
pub fn lot_sizing(chain: &Chain, item: &Item) -> LotSizing {
    ALL.iter().map(|rule| (rule.lot_sizing)(chain, item)).fold(LotSizing::WholeNeeds, LotSizing::max)
}

/// Which rules limit a lot.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Limits {
    Constraints,
    /// Those too that can be exceeded at a cost.
    All,
}

/// The rules that a scenario uses, following one draft.
#[derive(Clone)]
pub struct Rules(Vec<AnyRule>);

impl Rules {
    pub fn new(chain: &Chain, ledgers: &[&Ledger], plan: &Plan) -> Self {
        Self(ALL.iter().filter_map(|rule| (rule.new)(chain, ledgers, plan)).collect())
    }

    pub fn has_constraints(&self) -> bool {
        self.0.iter().any(|rule| rule.is_constraint())
    }

    #[inline]
    pub fn evaluate(&mut self, change: &Change, effects: &mut Effects) {
        for rule in &mut self.0 {
            rule.evaluate(change, effects);
        }
    }

    #[inline]
    pub fn commit(&mut self, change: &Change) {
        for rule in &mut self.0 {
            rule.commit(change);
        }
    }

    /// The size at which a lot reaches the first of its limits, if it has any.
    pub fn largest_lot(&self, lot: Lot, limits: Limits) -> Option<f64> {
        let rules = self.0.iter().filter(|rule| limits == Limits::All || rule.is_constraint());
        rules.filter_map(|rule| rule.largest_lot(lot)).reduce(f64::min)
    }
}
