//! The annealing that `acs-annealing` gives each ant (section 4.2.7): insert, swap and repair.

use super::{Builder, Tour};
use crate::colony::{BudgetMeter, Rng, Sampling};
use crate::line::search::Floor;

/// The moves per task. Each ant's annealing counts as one plan per round of moves.
const ROUNDS: usize = 10;

/// Makes full stations fuller, so that the emptiest can close. The thesis gives no schedule; this
/// one falls in a straight line from a twentieth of a squared cycle time.
pub fn anneal(builder: &Builder<'_>, tour: Tour, meter: &mut BudgetMeter, rng: &mut Rng) -> Tour {
    let (tasks, cycle) = (builder.graph().len(), builder.cycle() as f64);
    let mut floor = Floor::new(builder.problem, builder.cycle(), tour.stations, &tour.places);
    for round in (0..ROUNDS).rev() {
        let temperature = 0.05 * round as f64 / ROUNDS as f64;
        for _ in 0..tasks {
            if floor.propose_move(rng.below(tasks), rng) {
                let loss = -floor.change_in_squared_loads() / (cycle * cycle);
                if loss <= 0.0 || rng.chance((-loss / temperature).exp()) {
                    floor.commit_move();
                }
            }
        }
        meter.spend(1);
    }
    let annealed = builder.tour(floor.places());
    if annealed.rank() < tour.rank() { annealed } else { tour }
}
