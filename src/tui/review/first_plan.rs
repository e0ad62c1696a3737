//! A quick plan for the scenario as it stands, so that each answer shows its effect.

use std::sync::Arc;
use std::time::Duration;

use crate::chain::{Chain, Plan};
use crate::colony::{Budget, Run};
use crate::game::Background;
use crate::line::{Balance, Line};
use crate::negotiation::{Case, Kind, Mechanism, Outcome, Terms, solve};
use crate::scenario::{Model, Scenario};
use crate::tui::Launcher;
use crate::whatif::Column;

/// Up to this effort a full search takes about a second, and gives the same plan every time.
const QUICK_EFFORT: u64 = 3_000_000;
const QUICK_TIME: Duration = Duration::from_secs(1);

#[derive(Clone)]
pub enum FirstPlan {
    Chain(Arc<Case<Chain>>, Outcome<Plan>),
    Line(Arc<Case<Line>>, Arc<Balance>),
}

impl FirstPlan {
    pub fn start(scenario: &Scenario, launcher: &Launcher) -> Background<Option<Self>> {
        let (seed, budget) = (launcher.choices.rules(scenario).seed, Self::budget(scenario, launcher));
        let (terms, scenario) = (Terms::of(Mechanism::Compensation), scenario.clone());
        Background::start(&launcher.notifier, seed, budget, move |run: &Run| match &scenario.model {
            Model::Chain(case) => Some(Self::Chain(Arc::clone(case), solve(case, terms, run).ok()?)),
            Model::Line(_) => {
                let column = Column::<Line>::plan("", &scenario.source, &[], None, run).ok()?;
                Some(Self::Line(column.case, column.priced.plan))
            }
            Model::Haulage(_) | Model::Tour(_) => None,
        })
    }

    pub fn budget(scenario: &Scenario, launcher: &Launcher) -> Budget {
        let terms = Terms::of(Mechanism::Compensation);
        let effort = crate::scenario::with_case!(scenario, "", case => case.model.default_effort(terms)).unwrap_or(0);
        let quick = if effort <= QUICK_EFFORT { Budget::Effort(effort) } else { Budget::Time(QUICK_TIME) };
        launcher.choices.rules(scenario).budget.unwrap_or(quick)
    }

    /// Its items with orders, or its stations.
    pub fn row_count(&self) -> usize {
        match self {
            Self::Chain(_, outcome) => outcome.agreed.plan.orders.iter().filter(|orders| !orders.is_empty()).count(),
            Self::Line(_, balance) => balance.stations.len(),
        }
    }

    pub fn periods(&self) -> usize {
        match self {
            Self::Chain(case, _) => case.model.periods,
            Self::Line(..) => 0,
        }
    }
}
