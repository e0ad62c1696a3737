//! The running figures of the search on lot sizes against the plain checker.

use proptest::prelude::*;

use super::branch::best_orders;
use super::linear::best_sizes;
use super::problem::Problem;
use super::solution::Solution;
use super::{ByPeriod, Lots, Task};
use crate::chain::{Chain, Ledger, Order, Plan, samples};
use crate::colony::{Sampling, stream};
use crate::negotiation::{Case, Kind};
use crate::testing::cases;

/// All of a chain, from its first plan.
fn task(chain: &Chain) -> Task<'_> {
    let (mut start, mut open, plan) = (Lots::new(chain), ByPeriod::new(chain), chain.first_plan());
    for (number, item) in chain.items.iter().enumerate() {
        for order in plan.orders[number].iter().filter(|order| order.period >= 1) {
            start[number][order.period as usize - 1 + item.lead_time] = item.order_yield.of(order.quantity);
        }
        open[number][item.lead_time.min(chain.periods)..chain.periods].fill(true);
    }
    let subjects = (0..chain.items.len()).filter(|&item| open[item].contains(&true)).collect();
    Task { chain, start, open, subjects }
}

fn ledgers(case: &Case<Chain>) -> Vec<Ledger> {
    case.ledgers.iter().map(|ledger| Ledger::clone(ledger)).collect()
}

/// The checker's cost of some lots, or `None` if it finds too much emitted. It must find no other fault.
fn checked_cost(case: &Case<Chain>, lots: &Lots) -> Option<f64> {
    let (chain, mut plan): (&Chain, Plan) = (&case.model, case.model.first_plan());
    for (number, item) in chain.items.iter().enumerate() {
        plan.orders[number].retain(|order| order.period < 1);
        for (arrival, &lot) in lots[number].iter().enumerate().filter(|&(_, &lot)| lot > 0.0) {
            let period = (arrival + 1 - item.lead_time) as i32;
            plan.orders[number].push(Order { period, quantity: item.order_yield.order_for(lot) });
        }
    }
    match chain.check(&plan) {
        Ok(()) => Some(case.exact_costs(&plan).iter().sum()),
        Err(violation) => {
            assert!(violation.0.contains("emits more"), "{violation}");
            None
        }
    }
}

fn sample(seed: u64, periods: usize) -> Case<Chain> {
    if seed.is_multiple_of(3) {
        samples::with_constraints(seed, periods).case
    } else {
        samples::with_everything(seed, periods).case
    }
}

proptest! {
    #![proptest_config(cases(96))]

    #[test]
    fn every_move_keeps_the_plan_valid_and_its_cost_true(seed: u64, periods in 3..14usize) {
        let case = sample(seed, periods);
        let (task, mut rng) = (task(&case.model), stream(seed));
        prop_assume!(!task.subjects.is_empty());
        let problem = Problem::new(&task, &ledgers(&case));
        let mut solution = Solution::new(&problem, task.start.clone());
        let fixed_cost = checked_cost(&case, &task.start).unwrap() - solution.cost();
        for _ in 0..300 {
            let before = solution.lots.clone();
            if !solution.try_move(task.subjects[rng.below(task.subjects.len())], 100.0 * rng.unit(), &mut rng) {
                solution.undo();
                prop_assert_eq!(&solution.lots, &before);
                continue;
            }
            solution.keep();
            match checked_cost(&case, &solution.lots) {
                Some(cost) => prop_assert!((solution.cost() + fixed_cost - cost).abs() <= 1e-6 * (1.0 + cost)),
                None => prop_assert_eq!(solution.cost(), f64::INFINITY),
            }
        }
    }

    #[test]
    fn the_exact_methods_give_valid_plans_that_are_no_dearer(seed: u64, periods in 3..7usize) {
        let case = sample(seed, periods);
        let task = task(&case.model);
        let problem = Problem::new(&task, &ledgers(&case));
        let start = Solution::new(&problem, task.start.clone());
        let first_cost = checked_cost(&case, &task.start).unwrap();
        let branched = best_orders(&start, 50, None);
        for lots in [best_sizes(&start, None), branched].into_iter().flatten() {
            let cost = checked_cost(&case, &lots);
            prop_assert!(cost.is_some_and(|cost| cost <= first_cost * (1.0 + 1e-9) + 1e-6), "{cost:?} from {first_cost}");
        }
    }
}

#[test]
fn the_solvers_noise_is_no_order_of_an_item_that_nothing_needs() {
    let case = sample(3_384_004_587_459_073_813, 3);
    let task = task(&case.model);
    let problem = Problem::new(&task, &ledgers(&case));
    let lots = best_orders(&Solution::new(&problem, task.start.clone()), 50, None).unwrap();
    assert_eq!(checked_cost(&case, &lots), checked_cost(&case, &task.start));
}
