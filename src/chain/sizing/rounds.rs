//! Anneals the best plan so far again and again, and sizes each result exactly.

use super::anneal::{Annealed, Start, anneal};
use super::branch::{best_orders, is_small};
use super::linear::best_sizes;
use super::params;
use super::problem::Problem;
use super::solution::Solution;
use super::task::{Lots, Task};
use crate::chain::Ledger;
use crate::colony::{BudgetMeter, Rng, Run, Sampling};
use crate::tolerance;

/// Cheaper lots by the costs in `ledgers`, if the run finds any.
pub fn improve(task: &Task<'_>, ledgers: &[Ledger], run: &Run) -> Option<Lots> {
    if task.subjects.is_empty() || run.is_over() {
        return None;
    }
    let mut meter = run.meter();
    let problem = Problem::new(task, ledgers);
    let mut best = Solution::new(&problem, task.start.clone());
    let first_cost = best.cost();
    let moves_per_sweep = (problem.decisions() * params::LANES) as f64;

    // A short, cool round mends the worst, and shows how many moves the budget holds.
    round(&mut best, 0, params::TRIAL_SHARE, &mut meter, |_| Start {
        heat: params::LEAST_HEAT,
        price_floor: params::FIRST_FLOOR,
    });
    // A small problem hurries on to branch and bound, which finds the pattern of setups itself.
    let first_moves = if is_small(&problem) { params::SWEEPS } else { params::FIRST_SWEEPS } * moves_per_sweep;
    let first_start = Start { heat: params::FIRST_HEAT, price_floor: params::FIRST_FLOOR };
    round(&mut best, 1, share_for(first_moves, &meter), &mut meter, |_| first_start);
    if is_small(&problem) && meter.is_running() {
        // Each finds optima that the other misses.
        let (mut branched, (rest, moves_left)) = (best.clone(), meter.remainder(1));
        rayon::join(
            || branch(&mut branched, moves_left, &rest),
            || later_rounds(&mut best, moves_per_sweep, &mut meter),
        );
        best.keep_cheaper(branched);
    } else {
        later_rounds(&mut best, moves_per_sweep, &mut meter);
    }
    let is_cheaper = best.cost() + tolerance::COST_TIE * best.cost().abs() < first_cost;
    is_cheaper.then_some(best.lots)
}

fn later_rounds(best: &mut Solution<'_>, moves_per_sweep: f64, meter: &mut BudgetMeter) {
    let mut number = 2;
    while meter.is_running() {
        round(best, number, share_for(params::SWEEPS * moves_per_sweep, meter), meter, draw_start);
        number += 1;
    }
}

/// The share of what is left of the budget that these moves take; all of it, if little would remain.
fn share_for(moves: f64, meter: &BudgetMeter) -> f64 {
    let (_, left) = meter.remainder(1);
    if left < params::LAST_ROUND * moves { 1.0 } else { moves / left }
}

/// Runs from one plan and at the same prices end alike, so each later one draws its own heat and prices.
fn draw_start(rng: &mut Rng) -> Start {
    Start {
        heat: params::LEAST_HEAT * params::HEAT_RANGE.powf(rng.unit()),
        price_floor: params::FIRST_FLOOR * params::FLOOR_RANGE.powf(rng.unit()),
    }
}

/// A few runs side by side from `best`, on a share of what is left of the budget.
fn round(
    best: &mut Solution<'_>,
    number: u64,
    share: f64,
    meter: &mut BudgetMeter,
    start: impl Fn(&mut Rng) -> Start + Sync,
) {
    let (rest, _) = meter.remainder(1);
    if !meter.is_running() {
        return;
    }
    let from = &*best;
    let found = rest.part(number, share).side_by_side(params::LANES, |_, lane| {
        // The last run leaves time for its linear program.
        let run =
            lane.part(0, if lane.time_left().is_some() && share >= 1.0 { params::LAST_ANNEAL_SHARE } else { 1.0 });
        let Annealed { mut best, last, moves } = anneal(from, start(&mut lane.rng()), &run);
        let is_promising = last.totals.running < from.cost() + params::PROMISING * from.totals.running.abs();
        if is_promising
            && !rest.is_over()
            && let Some(lots) = best_sizes(&last, rest.time_left())
        {
            best.keep_cheaper(Solution::new(last.problem, lots));
        }
        (best, moves)
    });
    for (solution, moves) in found {
        best.keep_cheaper(solution);
        meter.count_elsewhere(moves);
    }
    if share >= 1.0 {
        meter.finish();
    } else {
        // Even a round without a move takes its toll, so that the rounds end.
        meter.spend(1);
        meter.look();
    }
}

/// Branch and bound, for about as long as the rounds beside it take for their moves.
fn branch(best: &mut Solution<'_>, moves: f64, rest: &Run) {
    let most_nodes = ((moves / params::MOVES_PER_NODE) as u64).min(params::MOST_NODES);
    let Some(lots) = best_orders(best, most_nodes, rest.part(0, params::BRANCH_SHARE).time_left()) else { return };
    // The solver's sizes are only as exact as its test for whole numbers.
    let branched = Solution::new(best.problem, lots);
    if let Some(lots) = best_sizes(&branched, rest.time_left()) {
        best.keep_cheaper(Solution::new(best.problem, lots));
    }
    best.keep_cheaper(branched);
}
