//! Which question to ask next on the way to a goal.

use super::bounds;
use super::params::{MOST_FULL_BOUNDS, STRIDE_GROWTH};
use crate::line::problem::{Fit, Problem, Question};
use crate::line::{Balance, Goal, Place, Solution, Station, Time};

/// The best balance so far and the proofs so far, from which the next questions follow.
pub struct Questions<'a> {
    problem: &'a Problem<'a>,
    goal: Goal,
    best: Option<Balance>,
    /// For each number of stations in question, the least cycle time that is not ruled out. For a
    /// given cycle time, one entry: the least number of stations.
    open: Vec<Question>,
}

impl<'a> Questions<'a> {
    pub fn new(problem: &'a Problem<'a>, goal: Goal) -> Self {
        let shortest = |stations: usize| Question { stations, cycle: bounds::least_cycle(problem, stations) };
        let useful = problem.constraints.most_useful_stations();
        let open = match goal {
            Goal::FewestStations(cycle) => {
                vec![Question { stations: bounds::least_stations(problem, cycle.0), cycle: cycle.0 }]
            }
            Goal::ShortestCycle(stations) => vec![shortest(stations.min(useful))],
            Goal::BestEfficiency(least, most) => {
                let counts = least.max(problem.constraints.least_stations())..=most.min(useful).max(least);
                let is_few = counts.clone().count() * problem.graph.len() <= MOST_FULL_BOUNDS;
                let rough = |stations: usize| Question { stations, cycle: bounds::rough_cycle(problem, stations) };
                counts.map(|stations| if is_few { shortest(stations) } else { rough(stations) }).collect()
            }
        };
        Self { problem, goal, best: None, open }
    }

    fn value(&self, question: Question) -> i64 {
        match self.goal {
            Goal::FewestStations(_) => question.stations as i64,
            Goal::ShortestCycle(_) => question.cycle,
            Goal::BestEfficiency(..) => question.cycle.saturating_mul(question.stations as i64),
        }
    }

    /// The easiest question of an open entry whose answer could beat the best balance; `None` if there is none.
    fn easiest(&self, entry: Question) -> Option<Question> {
        let (graph, best) = (self.problem.graph, self.best.as_ref().map(|best| self.goal.value(best)));
        let question = match (self.goal, best) {
            (Goal::FewestStations(_), None) => {
                Question { stations: self.problem.constraints.most_useful_stations(), ..entry }
            }
            (Goal::FewestStations(_), Some(best)) => Question { stations: best as usize - 1, ..entry },
            (_, None) => Question { cycle: graph.total.max(graph.step), ..entry },
            (Goal::ShortestCycle(_), Some(best)) => Question { cycle: (best - 1) / graph.step * graph.step, ..entry },
            (_, Some(best)) => {
                Question { cycle: (best - 1) / entry.stations as i64 / graph.step * graph.step, ..entry }
            }
        };
        (question.stations >= entry.stations && question.cycle >= entry.cycle).then_some(question)
    }

    /// The open entries, those with the most room first.
    pub fn promising(&self) -> Vec<usize> {
        let mut entries: Vec<usize> =
            (0..self.open.len()).filter(|&entry| self.easiest(self.open[entry]).is_some()).collect();
        entries.sort_by_key(|&entry| (self.value(self.open[entry]), entry));
        entries
    }

    /// Keeps a balance if it is the best so far.
    pub fn record(&mut self, places: &[Place]) {
        let mut balance = Balance::of(Time(0), places);
        let load = |station: &Station| station.tasks().map(|task| self.problem.graph.times[task]).sum::<i64>();
        let longest = Time(balance.stations.iter().map(load).max().unwrap_or(0).max(self.problem.graph.step));
        balance.cycle = if let Goal::FewestStations(cycle) = self.goal { cycle } else { longest };
        if let Goal::BestEfficiency(least, _) = self.goal {
            balance.stations.resize(balance.stations.len().max(least), Station::default());
        }
        if self.best.as_ref().is_none_or(|best| self.goal.value(&balance) < self.goal.value(best)) {
            self.best = Some(balance);
        }
    }

    /// Asks about one entry until an answer is not yes. Cycle times are tried by halving, so a
    /// failure far below the best is followed by an easier question.
    pub fn tighten(&mut self, entry: usize, mut ask: impl FnMut(Question) -> Fit) {
        let step = self.problem.graph.step;
        let mut shortest = self.open[entry].cycle;
        let mut stride = if self.best.is_some() { 0 } else { i64::MAX };
        while let Some(mut question) = self.easiest(self.open[entry])
            && question.cycle >= shortest
        {
            if self.best.is_some() {
                question.cycle -= stride.min((question.cycle - shortest) / 2) / step * step;
            }
            match (ask(question), self.goal) {
                (Fit::Yes(places), _) => {
                    self.record(&places);
                    stride = stride.saturating_mul(STRIDE_GROWTH).max(step);
                }
                (Fit::No, Goal::FewestStations(_)) => {
                    self.open[entry].stations = question.stations + 1;
                    return;
                }
                (Fit::Unknown, Goal::FewestStations(_)) => return,
                (Fit::No, _) => {
                    shortest = question.cycle + step;
                    self.open[entry].cycle = shortest;
                }
                (Fit::Unknown, _) => shortest = question.cycle + step,
            }
        }
    }

    pub fn has_balance(&self) -> bool {
        self.best.is_some()
    }

    /// The stations of the first open entry.
    pub fn least_stations(&self) -> usize {
        self.open.first().map_or(1, |entry| entry.stations)
    }

    pub fn solution(self) -> Option<Solution> {
        let bound = self.open.iter().map(|&entry| self.value(entry)).min();
        let balance = self.best?;
        Some(Solution { lower_bound: bound.unwrap_or(0).min(self.goal.value(&balance)), balance })
    }
}
