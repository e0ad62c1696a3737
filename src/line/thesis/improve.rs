//! The annealing that `acs-annealing` gives each ant (section 4.2.7): insert, swap and repair.

use super::construct::{AntBalance, Builder};
use super::params::{ANNEALING_ROUNDS, FIRST_TEMPERATURE};
use crate::colony::{BudgetMeter, Rng, Sampling};
use crate::line::moves::Assignment;

/// Makes full stations fuller, so that the emptiest can close.
pub fn anneal(builder: &Builder<'_>, start: AntBalance, meter: &mut BudgetMeter, rng: &mut Rng) -> AntBalance {
    let (tasks, cycle) = (builder.graph().len(), builder.cycle() as f64);
    let mut assignment = Assignment::new(builder.problem, builder.cycle(), start.stations, &start.places);
    for round in (0..ANNEALING_ROUNDS).rev() {
        let temperature = FIRST_TEMPERATURE * round as f64 / ANNEALING_ROUNDS as f64;
        for _ in 0..tasks {
            if assignment.propose_move(rng.below(tasks), rng) {
                let loss = -assignment.change_in_squared_loads() / (cycle * cycle);
                if loss <= 0.0 || rng.chance((-loss / temperature).exp()) {
                    assignment.commit_move();
                }
            }
        }
        meter.spend(1);
    }
    let annealed = builder.rate(assignment.places());
    if annealed.rank() < start.rank() { annealed } else { start }
}
