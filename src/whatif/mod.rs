//! What-if planning with open books: a base scenario against variants of it.
//!
//! A difference must come from the change, not from the search. So every plan is carried over to
//! every other column, and kept there if it is better. An unchanged scenario then shows no
//! difference, and a pure cost cut never shows a higher total.

pub mod capacity;
mod chain;
mod frontier;
mod haulage;
mod line;
mod parameters;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use capacity::VisiblePlan;
pub use frontier::{Frontier, Point, frontier};
pub use parameters::{Parameter, parameters};

use crate::colony::Run;
use crate::negotiation::{Case, Mandate, Mechanism, Priced, Terms, Violation, solve};
use crate::scenario::{Fault, Load, Setting, Source, parse_case};

const POOLED: Terms = Terms::of(Mechanism::Compensation);

/// Something that is done differently in the variant.
#[derive(Debug, Clone, PartialEq)]
pub struct Moved {
    /// The id of the item, task or load.
    pub id: String,
    pub name: String,
    pub before: String,
    pub after: String,
}

/// How a kind takes part in what-if planning.
pub trait Vary: Load {
    /// How to read what moved.
    const MOVED_LEGEND: &'static str;

    /// The nearest thing to `plan` in another version of the scenario. It need not be valid there.
    fn carry(&self, plan: &Self::Plan, to: &Self) -> Option<Self::Plan>;

    fn moved(&self, plan: &Self::Plan, variant: &Self, other: &Self::Plan) -> Vec<Moved>;

    /// Figures of a plan beside its cost, each with its JSON key and its label.
    fn facts(&self, plan: &Self::Plan) -> Vec<(&'static str, &'static str, f64)>;

    /// Whether the scenario has anything for a Capacity screen or page.
    fn has_capacity(_case: &Case<Self>) -> bool {
        false
    }

    /// What such a screen or page is about.
    fn capacity(_case: &Case<Self>, _plan: &Arc<Self::Plan>) -> Option<VisiblePlan> {
        None
    }

    /// Whether costs are what counts.
    fn is_priced(&self) -> bool {
        true
    }

    /// What the search makes small.
    fn objective(&self, priced: &Priced<Self::Plan>) -> i64 {
        priced.total.cents()
    }

    /// The best plan that the run finds from `start`, which is valid, drawing on `aim` as well.
    fn replan(
        case: &Case<Self>,
        start: Option<&Self::Plan>,
        aim: Option<&Self::Plan>,
        run: &Run,
    ) -> Option<Self::Plan> {
        pooled(case, start, aim, run)
    }
}

/// The cheapest plan for all parties together.
fn pooled<K: Load>(case: &Case<K>, start: Option<&K::Plan>, aim: Option<&K::Plan>, run: &Run) -> Option<K::Plan> {
    let Some(start) = start else { return Some(K::Plan::clone(&solve(case, POOLED, run).ok()?.agreed.plan)) };
    case.model.mediate(
        &Mandate { aim, ..Mandate::free(POOLED, start) },
        case.honest_delegates(POOLED.mechanism, start),
        run,
    )
}

/// One version of the scenario with its plan.
pub struct Column<K: Vary> {
    pub name: String,
    pub settings: Vec<Setting>,
    pub source: Arc<Source>,
    pub case: Arc<Case<K>>,
    pub priced: Priced<K::Plan>,
}

impl<K: Vary> Clone for Column<K> {
    fn clone(&self) -> Self {
        let (source, case) = (Arc::clone(&self.source), Arc::clone(&self.case));
        Self { name: self.name.clone(), settings: self.settings.clone(), source, case, priced: self.priced.clone() }
    }
}

impl<K: Vary> Column<K> {
    /// Reads a version, and plans it from the plan of `previous` where that carries over.
    pub fn plan(
        name: &str,
        base: &Source,
        settings: &[Setting],
        previous: Option<&Self>,
        run: &Run,
    ) -> Result<Self, Fault> {
        let source = base.with(settings)?;
        let case = Arc::new(parse_case::<K>(&source)?);
        let failed = |Violation(cause)| Fault::new(&source.name, cause, "change the figures less");
        let priced = case.price(case.model.first_plan()).map_err(failed)?;
        let mut column =
            Self { name: name.to_owned(), settings: settings.to_vec(), source: Arc::new(source), case, priced };
        let carried = previous.and_then(|previous| column.carried(previous));
        let is_warm = carried.is_some();
        column.priced = carried.unwrap_or(column.priced);
        let start = is_warm.then(|| Arc::clone(&column.priced.plan));
        column.offer(K::replan(&column.case, start.as_deref(), None, run));
        Ok(column)
    }

    /// Searches on from the present plan.
    pub fn refine(&mut self, run: &Run) {
        self.offer(K::replan(&self.case, Some(&self.priced.plan), None, run));
    }

    /// Another column's plan, if it is valid here.
    fn carried(&self, other: &Self) -> Option<Priced<K::Plan>> {
        let as_it_is = other.source.text == self.source.text;
        let plan = if as_it_is {
            K::Plan::clone(&other.priced.plan)
        } else {
            other.case.model.carry(&other.priced.plan, &self.case.model)?
        };
        self.case.price(plan).ok()
    }

    fn objective(&self, priced: &Priced<K::Plan>) -> i64 {
        self.case.model.objective(priced)
    }

    /// Takes a plan if it is valid and better.
    fn offer(&mut self, plan: Option<K::Plan>) {
        let better = plan
            .and_then(|plan| self.case.price(plan).ok())
            .filter(|priced| self.objective(priced) < self.objective(&self.priced));
        if let Some(priced) = better {
            self.priced = priced;
        }
    }

    pub fn moved_from(&self, base: &Self) -> Vec<Moved> {
        base.case.model.moved(&base.priced.plan, &self.case.model, &self.priced.plan)
    }
}

/// Lets the columns learn from each other. The first is the base.
pub fn exchange_plans<K: Vary>(columns: &mut [Column<K>], run: &Run) {
    let Some((base, variants)) = columns.split_first_mut() else { return };
    // What a variant's search found may hold parts that are better for the base too.
    let share = 1.0 / variants.len().max(1) as f64;
    for (label, variant) in (0..).zip(&*variants) {
        if let Some(aim) = base.carried(variant).filter(|aim| aim.plan != base.priced.plan) {
            base.offer(K::replan(&base.case, Some(&base.priced.plan), Some(&aim.plan), &run.part(label, share)));
        }
    }
    while adopt_better_plans(columns) {}
}

/// Offers each column the plan of every other. Returns whether any got a better one.
fn adopt_better_plans<K: Vary>(columns: &mut [Column<K>]) -> bool {
    let mut has_improved = false;
    for to in 0..columns.len() {
        for from in (0..columns.len()).filter(|&from| from != to) {
            let Some(carried) = columns[to].carried(&columns[from]) else { continue };
            let (new, old) = (columns[to].objective(&carried), columns[to].objective(&columns[to].priced));
            // Where it makes no difference a variant keeps the base's plan, so that nothing seems to move.
            if new < old || (new == old && from == 0) {
                has_improved |= new < old;
                columns[to].priced = carried;
            }
        }
    }
    has_improved
}
