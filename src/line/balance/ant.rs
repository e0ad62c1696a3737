//! What sets one ant's beam search apart: its size, its direction, and what it takes a task to be worth.

use super::bounds::ceiling;
use super::params::{self, Growing, Spread};
use crate::colony::{Rng, Sampling};
use crate::line::Layout;
use crate::line::constraints::Window;
use crate::line::problem::{Problem, Question};

#[derive(Debug, Clone, Copy)]
pub struct Ant {
    /// Partial balances kept per station, loads kept for each, and steps spent on finding them.
    pub(super) width: usize,
    pub(super) branches: usize,
    pub(super) steps: u32,
    /// Whether a straight line is filled from its end.
    pub(super) is_reversed: bool,
    /// Beside a task's time: the weight of its being long, of what it holds up, of chance and of the trail.
    length: f64,
    urgency: f64,
    noise: f64,
    pub(super) pheromone: f64,
    /// The first generation is never cut short, so that there is always a first balance.
    pub(super) is_interruptible: bool,
}

impl Ant {
    /// An ant of an odd `lane` starts from the end of the line, where it can.
    pub fn draw(problem: &Problem<'_>, generation: u32, lane: usize, rng: &mut Rng) -> Self {
        let cells_per_state = problem.graph.len().max(params::LEAST_CELLS_PER_STATE);
        let widest = (params::MOST_CELLS / cells_per_state).max(params::LEAST_WIDTH_LIMIT);
        let growth = params::GROWTH.powi(generation.min(params::LAST_GROWING_GENERATION) as i32);
        let grown = |limit: Growing, factor: f64| (limit.first * factor * growth.powf(limit.exponent)).min(limit.most);
        let mut within = |(low, high): Spread| low * (high / low).powf(rng.unit());
        let depth = if generation == 0 { 1.0 } else { within(params::DEPTH) };
        // Windows count from the start, which a reversed ant does not know until it has finished.
        let can_reverse = problem.layout == Layout::Straight && !problem.constraints.has_windows();
        Self {
            width: ((growth / depth) as usize).clamp(1, widest),
            branches: grown(params::BRANCHES, 1.0) as usize,
            steps: grown(params::STEPS, depth) as u32,
            is_reversed: can_reverse && lane % 2 == 1,
            length: within(params::LENGTH),
            urgency: within(params::URGENCY),
            noise: if generation == 0 { 0.0 } else { within(params::NOISE) },
            is_interruptible: generation > 0,
            pheromone: params::PHEROMONE,
        }
    }

    /// The same ant with this weight on the trail.
    pub fn following(self, pheromone: f64) -> Self {
        Self { pheromone, ..self }
    }

    /// The constraints' windows, cut short so that the work behind each task still has room.
    pub(super) fn windows(&self, problem: &Problem<'_>, Question { stations, cycle }: Question) -> Vec<Window> {
        let window = |(task, window): (usize, &Window)| {
            let behind = match problem.layout {
                Layout::Straight => ceiling(problem.graph.weights[usize::from(self.is_reversed)][task], cycle).max(1),
                Layout::U => 1,
            };
            window.and(Window { first: 0, last: stations.saturating_sub(behind) })
        };
        problem.constraints.windows().iter().enumerate().map(window).collect()
    }

    /// What placing each task is worth, in cycles.
    pub(super) fn worth(&self, problem: &Problem<'_>, cycle: i64, leeway: f64, rng: &mut Rng) -> Vec<f64> {
        let (graph, deadlines) = (problem.graph, deadlines(problem, rng));
        let worth = |task: usize| {
            let share = graph.times[task] as f64 / cycle as f64;
            let holds_up = match problem.layout {
                Layout::Straight => graph.weights[usize::from(self.is_reversed)][task],
                Layout::U => graph.weights[0][task].max(graph.weights[1][task]),
            };
            let due = params::DEADLINE / (1.0 + deadlines[task] as f64);
            let urgency = self.urgency * holds_up as f64 / graph.total.max(1) as f64;
            share * (1.0 + due)
                + params::DEADLINE_SHARE * due
                + leeway * (share * (self.length * share + urgency) + self.noise * (rng.unit() - 0.5))
        };
        (0..graph.len()).map(worth).collect()
    }
}

/// The station by which each task should be placed, for its own window or that of a task which waits for it.
/// On a U that depends on the leg, which is drawn at random.
fn deadlines(problem: &Problem<'_>, rng: &mut Rng) -> Vec<usize> {
    let graph = problem.graph;
    let mut due: [Vec<usize>; 2] = [0, 1].map(|_| vec![usize::MAX; graph.len()]);
    for (task, window) in problem.constraints.windows().iter().enumerate() {
        let Some(deadline) = window.deadline() else { continue };
        let leg = match problem.layout {
            Layout::Straight => 0,
            Layout::U => {
                let lighter = usize::from(graph.weights[0][task] < graph.weights[1][task]);
                if rng.chance(params::OTHER_LEG) { 1 - lighter } else { lighter }
            }
        };
        due[leg][task] = deadline;
    }
    for step in 0..graph.len() {
        for (leg, task) in [(0, graph.len() - 1 - step), (1, step)] {
            for &first in &graph.waits_for[leg][task] {
                due[leg][first] = due[leg][first].min(due[leg][task]);
            }
        }
    }
    due[0].iter().zip(&due[1]).map(|(&front, &back)| front.min(back)).collect()
}
