//! The best lot sizes for fixed order periods, by a linear program.

use std::time::Duration;

use super::params::MOST_SIZED_LOTS;
use super::program::Program;
use super::solution::Solution;
use super::task::Lots;

/// The solution's lots with their best sizes. Those with a lot multiple keep theirs. `None` if there
/// is nothing to size, the caps cannot be kept, or the time runs out.
pub fn best_sizes(solution: &Solution<'_>, time: Option<Duration>) -> Option<Lots> {
    let (problem, mut program) = (solution.problem, Program::new(solution));
    let mut count = 0;
    for item in by_urgency(solution) {
        let rules = problem.parts[item].rules;
        if rules.multiple.is_some() || count >= MOST_SIZED_LOTS {
            continue;
        }
        for (period, &lot) in solution.lots[item].iter().enumerate() {
            if lot > 0.0 && problem.open[item][period] {
                program.free_lot(item, period, rules.min_lot.min(lot), f64::INFINITY);
                count += 1;
            }
        }
    }
    if count == 0 {
        return None;
    }
    program.complete();
    if let Some(time) = time {
        program.lp.set_time_limit(time);
    }
    let optimum = program.lp.solve().ok()?.into_solution().ok()?;
    Some(program.lots(&optimum))
}

/// The open items, those first whose resource has the dearest excess. A large chain has only its first ones sized.
fn by_urgency(solution: &Solution<'_>) -> Vec<usize> {
    let problem = solution.problem;
    let mut excess_costs = vec![0.0; problem.limits.len().div_ceil(problem.periods)];
    for (index, (limit, &load)) in problem.limits.iter().zip(&solution.loads).enumerate() {
        if limit.excess(load) > 0.0 {
            excess_costs[index / problem.periods] += limit.excess_cost * limit.excess(load);
        }
    }
    let urgency = |item: usize| {
        let usages = problem.parts[item].usages.iter();
        usages.map(|usage| excess_costs[usage.limit(0) / problem.periods]).fold(0.0, f64::max)
    };
    let mut items: Vec<usize> =
        (0..problem.parts.len()).filter(|&item| !problem.parts[item].window.is_empty()).collect();
    items.sort_by(|&a, &b| urgency(b).total_cmp(&urgency(a)));
    items
}
