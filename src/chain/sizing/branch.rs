//! The best order periods of a small problem, by branch and bound.
//!
//! Where a few large setups meet tight capacity, the best plan can be one that no annealing run
//! comes near. The bounds on the lots are generous but not proven, so the result is no proof either.

use std::time::Duration;

use microlp::{ComparisonOp, SolveOptions, Variable};

use super::params::{LONGEST_CUT, MOST_BRANCHED};
use super::problem::Problem;
use super::program::{Program, Terms};
use super::solution::Solution;
use super::task::Lots;

/// Whether branch and bound is worth a try.
pub fn is_small(problem: &Problem<'_>) -> bool {
    problem.decisions() <= MOST_BRANCHED
}

/// The best lots found within the limits.
pub fn best_orders(solution: &Solution<'_>, most_nodes: u64, time: Option<Duration>) -> Option<Lots> {
    let (problem, mut program) = (solution.problem, Program::new(solution));
    let (required, totals) = (least_production(solution), most_production(problem));
    let mut present: Terms = Vec::new();
    for &item in problem.subjects {
        let orders = free_orders(&mut program, item, &required[item], totals[item], &mut present);
        tighten(&mut program, item, &required[item], &orders);
    }
    program.complete();
    let mut options = SolveOptions::default();
    (options.node_limit, options.time_limit, options.warm_start) = (Some(most_nodes), time, Some(present));
    let optimum = program.lp.solve_with(options).ok()?.into_solution().ok()?;
    Some(program.lots(&optimum))
}

/// The least of each item that must have arrived before each period, and before the horizon.
fn least_production(solution: &Solution<'_>) -> Lots {
    let problem = solution.problem;
    let mut required = solution.lots.clone();
    for (item, part) in problem.parts.iter().enumerate() {
        required[item][0] = 0.0;
        for period in 0..problem.periods {
            let mut needed = -problem.base_slack[item][period];
            for &(user, per_unit) in &part.users {
                needed += per_unit * required[user][(period + problem.parts[user].lead_time + 1).min(problem.periods)];
            }
            let needed = if needed > part.negligible { part.rules.round_up(needed) } else { 0.0 };
            required[item][period + 1] = needed.max(required[item][period]);
        }
    }
    required
}

/// The most of each item that is worth making: what is needed, and what would use up its components'
/// opening stock and the leftovers of their lot rules. That pays where the item is the cheaper to hold.
fn most_production(problem: &Problem<'_>) -> Vec<f64> {
    let step = |item: usize| problem.parts[item].rules.round_up(0.0);
    let mut spare = vec![0.0; problem.parts.len()];
    for (item, part) in problem.parts.iter().enumerate().rev() {
        for &(component, per_unit) in &part.components {
            let stock = problem.base_slack[component].iter().copied().fold(0.0, f64::max);
            spare[item] = f64::max(spare[item], (stock + step(component) + spare[component]) / per_unit);
        }
    }
    let mut most = vec![0.0; problem.parts.len()];
    for (item, part) in problem.parts.iter().enumerate() {
        let own = -problem.base_slack[item].iter().copied().fold(0.0, f64::min);
        let used: f64 = part.users.iter().map(|&(user, per_unit)| per_unit * most[user]).sum();
        most[item] = own + used + spare[item] + step(item);
    }
    most
}

/// Lets an item order or not in each open period. Returns those choices by period, and adds their present values to `present`.
fn free_orders(
    program: &mut Program<'_>,
    item: usize,
    required: &[f64],
    total: f64,
    present: &mut Terms,
) -> Vec<Option<Variable>> {
    let (solution, problem) = (program.solution, program.solution.problem);
    let (part, lots) = (&problem.parts[item], &solution.lots[item]);

    let mut orders = vec![None; problem.periods];
    for period in part.window.clone() {
        let (lot, still_needed) = (lots[period], total - required[period]);
        if !problem.open[item][period] || still_needed.max(lot) <= part.negligible {
            continue;
        }
        let most = part.rules.round_up(still_needed).max(lot);
        let change = program.free_lot(item, period, 0.0, most);
        let order = program.lp.add_binary_var(problem.setup[item][period]);
        let has_order = if lot > 0.0 { 1.0 } else { 0.0 };
        present.push((order, has_order));
        program.lp.add_constraint([(change, 1.0), (order, -most)], ComparisonOp::Le, -lot);
        if part.rules.min_lot > 0.0 {
            program.lp.add_constraint([(change, 1.0), (order, -part.rules.min_lot)], ComparisonOp::Ge, -lot);
        }
        if let Some(step) = part.rules.multiple {
            let steps = program.lp.add_integer_var(0.0, (0, (most / step).round() as i32));
            present.push((steps, (lot / step).round()));
            program.lp.add_constraint([(change, 1.0), (steps, -step)], ComparisonOp::Eq, -lot);
        }
        for usage in part.usages.iter().filter(|usage| usage.per_order > 0.0) {
            let limit = usage.limit(period - part.lead_time);
            program.loads[limit].push((order, usage.per_order));
            program.rooms[limit] += usage.per_order * has_order;
        }
        orders[period] = Some(order);
    }
    orders
}

/// Adds the (l, S) inequalities of Barany, Van Roy and Wolsey (1984) for runs of periods: what is
/// required by the end of `last` has arrived before `first`, or comes with an order in between.
fn tighten(program: &mut Program<'_>, item: usize, required: &[f64], orders: &[Option<Variable>]) {
    let lots = &program.solution.lots[item];
    for first in 0..orders.len() {
        let earlier = program.changes[item].iter().filter(|&&(period, _)| period < first);
        let earlier: Terms = earlier.map(|&(_, change)| (change, 1.0)).collect();
        let arrived: f64 = lots[..first].iter().sum();
        for last in first..orders.len().min(first + LONGEST_CUT) {
            if orders[last].is_none() && lots[last] > 0.0 {
                break;
            }
            let goal = required[last + 1];
            if goal <= required[last] {
                continue;
            }
            let mut terms = earlier.clone();
            terms.extend((first..=last).filter_map(|period| Some((orders[period]?, goal - required[period]))));
            if !terms.is_empty() {
                program.lp.add_constraint(&terms, ComparisonOp::Ge, goal - arrived);
            }
        }
    }
}
