//! One annealing run on lot sizes.

use super::params;
use super::solution::Solution;
use super::task::Lots;
use crate::colony::{Run, Sampling};
use crate::negotiation::{Cooling, cool_down};

/// How a run starts.
#[derive(Debug, Clone, Copy)]
pub struct Start {
    /// A factor on the temperatures.
    pub heat: f64,
    /// The least that a price may fall to, as a factor on its first value.
    pub price_floor: f64,
}

pub struct Annealed<'a> {
    /// The cheapest solution that the run has seen, by the true cost.
    pub best: Solution<'a>,
    /// Where it has ended. That can exceed some limits by a little, and yet have better order periods.
    pub last: Solution<'a>,
    pub moves: u64,
}

pub fn anneal<'a>(from: &Solution<'a>, start: Start, run: &Run) -> Annealed<'a> {
    let (problem, mut rng) = (from.problem, run.rng());
    let (mut solution, mut record) = (from.clone(), Record::new(from));
    let (mut price_steps, mut moves) = (0.0, 0);
    cool_down(Cooling::new(start.heat, params::COOLING_SHARE), run, |heat, progress| {
        while price_steps <= progress * params::PRICE_STEPS {
            solution.adapt_prices(progress, start.price_floor);
            price_steps += 1.0;
        }
        moves += 1;
        let item = problem.subjects[rng.below(problem.subjects.len())];
        let temperature = heat * params::TEMPERATURE * problem.parts[item].scale;
        // The Metropolis test, drawn before the move so that a hopeless one can be given up early.
        let most_loss = -temperature * (1.0 - rng.unit()).ln();
        let passed = solution.try_move(item, most_loss, &mut rng);
        if passed {
            record.note(&solution);
            solution.keep();
        } else {
            solution.undo();
        }
        passed
    });
    // Both are counted afresh, which drops the rounding errors of all those moves.
    Annealed { best: Solution::new(problem, record.lots), last: Solution::new(problem, solution.lots), moves }
}

/// The cheapest lots that a run has seen.
struct Record {
    cost: f64,
    lots: Lots,
    /// The items whose lots may have changed since, and a flag for each item that says the same.
    stale: Vec<usize>,
    is_stale: Vec<bool>,
}

impl Record {
    fn new(start: &Solution<'_>) -> Self {
        Self {
            cost: start.cost(),
            lots: start.lots.clone(),
            stale: Vec::new(),
            is_stale: vec![false; start.problem.parts.len()],
        }
    }

    /// Looks at a move that is about to be kept.
    #[inline]
    fn note(&mut self, solution: &Solution<'_>) {
        for &item in solution.touched() {
            if !std::mem::replace(&mut self.is_stale[item], true) {
                self.stale.push(item);
            }
        }
        if solution.cost() < self.cost {
            self.cost = solution.cost();
            for item in self.stale.drain(..) {
                self.is_stale[item] = false;
                self.lots[item].copy_from_slice(&solution.lots[item]);
            }
        }
    }
}
