//! Solves again from the present plan: with one more unit of capacity, without it, and with the excess priced out.
//!
//! Every plan that is found is priced both with and without the unit, and each side keeps its cheapest. So a
//! saving comes from the unit and not from more search, and lies between nothing and the price of overtime.

use std::sync::Arc;

use super::analysis::{Analysis, Spot};
use super::own_part::OwnPart;
use super::profile::{Profile, Subject};
use super::visible::VisiblePlan;
use crate::chain::{Chain, ItemCosts, Ledger, PerPeriod, Plan, ResourceCosts};
use crate::colony::{Budget, Run};
use crate::negotiation::{Case, Kind, Mechanism, Money, Terms};

/// Shares of the budget, in the order of the searches. Both sides get as much. The last lets the present capacity
/// take up whatever the search with more found that does not depend on it.
const AVOIDING_SHARE: f64 = 0.3;
const BASE_SHARE: f64 = 0.25;
const ROOMIER_SHARE: f64 = 0.35;
const EXCHANGE_SHARE: f64 = 0.1;
/// A price this many times as high makes a search avoid an excess at nearly any other cost.
const DETERRENT: f64 = 1_000.0;

/// The plans for one spot: about a second's worth. A small scenario needs as many, since its best plans are as
/// hard to tell from the next best.
const TRIAL_EFFORT: u64 = 1_500_000;
/// Where the user sets an effort, a spot gets at most that divided by this: it starts from a finished plan.
const EFFORT_DIVISOR: u64 = 4;

/// The plans that solving again takes for one spot, under the budget that the user has set, if any.
pub fn trial_effort(budget: Option<Budget>) -> u64 {
    match budget {
        Some(Budget::Effort(plans)) => (plans / EFFORT_DIVISOR).min(TRIAL_EFFORT),
        Some(Budget::Time(_)) | None => TRIAL_EFFORT,
    }
}

/// What solving again found. Each figure rests on plans that passed the checker.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Trial {
    /// What one more unit of capacity saves, if that was tried.
    pub(super) saving: Option<Money>,
    /// How much less than the present plan the cheapest one costs, with no more capacity.
    pub(super) improvement: Money,
    /// How much more than the present plan the cheapest one costs that has no excess on this profile.
    pub(super) cost_of_avoiding: Option<Money>,
}

/// How far solving again has come for a spot.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Progress {
    NotTried,
    Running,
    Done(Trial),
}

impl Analysis {
    /// Whether solving again could tell anything about a spot.
    pub fn is_worth_trying(&self, spot: Spot) -> bool {
        self.place_to_relieve(spot).is_some() || self.may_be_avoidable(spot)
    }

    fn may_be_avoidable(&self, spot: Spot) -> bool {
        self.profiles[spot.profile].excess(spot.period) > 0.0 && self.proof(spot).is_none()
    }

    /// Searches for the first `tried` of the spots, and answers for all from the plans that turn up. Nothing is tried
    /// from a plan that breaks a rule, and a run that is called off tells nothing.
    pub fn solve_again(&self, spots: &[Spot], tried: usize, run: &Run) -> Vec<Progress> {
        let (visible, base) = (&self.visible, &self.visible.case);
        let untried = vec![Progress::NotTried; spots.len()];
        if spots.is_empty() || run.is_over() || base.model.check(&visible.plan).is_err() {
            return untried;
        }
        let mut found = Found { visible, plans: vec![Plan::clone(&visible.plan)] };
        let (tried, mut searched) = (&spots[..tried.min(spots.len())], 0);
        for (label, &spot) in (0..).zip(tried) {
            if !run.is_over() {
                self.search_around(spot, &mut found, &run.part(label, 1.0 / tried.len() as f64));
                searched += 1;
            }
        }
        if run.is_stopped() {
            return untried;
        }
        let (present, cheapest) = (cost(base, &visible.plan), found.cheapest(base).1);
        let answer = |(position, &spot): (usize, &Spot)| {
            let subject = self.profiles[spot.profile].subject;
            let avoiding = found.plans.iter().filter(|plan| !has_excess(visible, subject, plan));
            let cost_of_avoiding = avoiding.map(|plan| Money::round(cost(base, plan) - present)).min();
            if position >= searched && cost_of_avoiding.is_none() {
                return Progress::NotTried;
            }
            let roomier = if position < searched { self.roomier(spot) } else { None };
            let saving = roomier.map(|roomier| Money::round(cheapest - found.cheapest(&roomier).1));
            Progress::Done(Trial { saving, improvement: Money::round(present - cheapest), cost_of_avoiding })
        };
        spots.iter().enumerate().map(answer).collect()
    }

    fn search_around(&self, spot: Spot, found: &mut Found<'_>, run: &Run) {
        let base = &self.visible.case;
        if self.may_be_avoidable(spot) {
            found.search(&with_deterrent(base, self.profiles[spot.profile].subject), &run.part(0, AVOIDING_SHARE));
        }
        found.search(base, &run.part(1, BASE_SHARE));
        if let Some(roomier) = self.roomier(spot) {
            found.search(&roomier, &run.part(2, ROOMIER_SHARE));
            found.search(base, &run.part(3, EXCHANGE_SHARE));
        }
    }

    /// The scenario with one more unit of capacity for a spot.
    fn roomier(&self, spot: Spot) -> Option<Case<Chain>> {
        let place = self.place_to_relieve(spot)?;
        Some(with_one_more(&self.visible.case, self.profiles[place.profile].subject, place.period))
    }
}

/// Valid plans, the present one first.
struct Found<'a> {
    visible: &'a VisiblePlan,
    plans: Vec<Plan>,
}

impl Found<'_> {
    fn cheapest(&self, case: &Case<Chain>) -> (&Plan, f64) {
        let priced = self.plans.iter().map(|plan| (plan, cost(case, plan)));
        priced.min_by(|one, other| one.1.total_cmp(&other.1)).unwrap_or((&self.visible.plan, 0.0))
    }

    /// Searches on from the plan that is cheapest under the ledgers of `case`.
    fn search(&mut self, case: &Case<Chain>, run: &Run) {
        if run.is_over() {
            return;
        }
        let start = self.cheapest(case).0;
        let plan = match self.visible.seat {
            None => improved(case, start, run),
            Some(seat) => {
                let part = OwnPart::of(case, seat, start);
                improved(&part.case, &part.start, run).map(|plan| part.merged(plan))
            }
        };
        self.plans.extend(plan.filter(|plan| case.model.check(plan).is_ok()));
    }
}

fn improved(case: &Case<Chain>, start: &Plan, run: &Run) -> Option<Plan> {
    case.model.check(start).ok()?;
    let priced = case.improve(Terms::of(Mechanism::Compensation), start, run).ok()?;
    Some(Arc::unwrap_or_clone(priced.plan))
}

fn cost(case: &Case<Chain>, plan: &Plan) -> f64 {
    case.exact_costs(plan).iter().sum()
}

fn is_resource(subject: Subject, costs: &ResourceCosts) -> bool {
    subject == Subject::Machine(costs.resource) || subject == Subject::Store(costs.resource)
}

fn has_excess(visible: &VisiblePlan, subject: Subject, plan: &Plan) -> bool {
    let chain = visible.chain();
    let resources = visible.resources().filter(|costs| is_resource(subject, costs));
    let items = visible.items().filter(|costs| subject == Subject::Waiting(costs.item));
    (resources.map(|costs| Profile::of_resource(chain, plan, costs)))
        .chain(items.map(|costs| Profile::of_waiting(chain, plan, costs)))
        .any(|profile| profile.total_excess() > 0.0)
}

/// The same scenario with other figures for one resource or item.
fn edited(
    case: &Case<Chain>,
    subject: Subject,
    edit_resource: impl Fn(&mut ResourceCosts),
    edit_item: impl Fn(&mut ItemCosts),
) -> Case<Chain> {
    let copy = |old: &Arc<Ledger>| {
        let mut ledger = Ledger::default();
        for mut costs in old.resources().iter().cloned() {
            if is_resource(subject, &costs) {
                edit_resource(&mut costs);
            }
            ledger.add_resource(costs);
        }
        for mut costs in old.items().iter().cloned() {
            if subject == Subject::Waiting(costs.item) {
                edit_item(&mut costs);
            }
            ledger.add_item(costs);
        }
        Arc::new(ledger)
    };
    Case { ledgers: case.ledgers.iter().map(copy).collect(), ..case.clone() }
}

fn with_one_more(case: &Case<Chain>, subject: Subject, period: usize) -> Case<Chain> {
    let widen = |costs: &mut ResourceCosts| {
        let mut capacity: Vec<f64> = (1..=case.model.periods as i32).map(|each| costs.capacity.at(each)).collect();
        capacity[period] += 1.0;
        costs.capacity = PerPeriod::Varying(capacity);
    };
    edited(case, subject, widen, |_| {})
}

fn with_deterrent(case: &Case<Chain>, subject: Subject) -> Case<Chain> {
    let raise_waiting = |costs: &mut ItemCosts| {
        let dearest = (1..=case.model.periods as i32).map(|period| costs.backorder.at(period)).fold(1.0, f64::max);
        costs.backorder = PerPeriod::Flat(DETERRENT * dearest);
    };
    edited(case, subject, |costs| costs.overtime = DETERRENT * costs.overtime.max(1.0), raise_waiting)
}
