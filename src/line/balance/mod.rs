//! Balancing for the goal alone: fewest stations, shortest cycle or best efficiency.
//!
//! Every goal comes down to one question, asked again and again: do the tasks fit on so many
//! stations at such a cycle time? Ants that build from whole station loads answer it.

mod beam;
mod bounds;
mod graph;
mod loads;
mod trail;

pub(super) use beam::{Ant, Fit};
pub(super) use graph::{Graph, Problem};
pub(super) use loads::{Bench, Ready, TaskSet};
pub(super) use trail::StationTrail;

use super::thesis::Variant;
use super::{Balance, Goal, Line, Place, Station, Time};
use crate::colony::{BudgetMeter, Run};

/// `auto`, or a method of the thesis.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Algorithm(Option<&'static Variant>);

impl Algorithm {
    pub const AUTO: Self = Self(None);

    pub fn all() -> impl Iterator<Item = Self> + Clone {
        [Self::AUTO].into_iter().chain(Variant::ALL.iter().map(|variant| Self(Some(variant))))
    }

    pub fn name(self) -> &'static str {
        self.0.map_or("auto", |variant| variant.name)
    }

    /// In station loads for `auto`, and in whole balances for the rest.
    pub fn default_effort(self) -> u64 {
        if self == Self::AUTO { 6_000_000 } else { 10_000 }
    }
}

/// The best balance found, and how good it is known to be.
#[derive(Debug, Clone, PartialEq)]
pub struct Solution {
    pub balance: Balance,
    /// No balance has a lower value of the goal.
    pub lower_bound: i64,
}

impl Solution {
    pub fn is_optimal(&self, goal: Goal) -> bool {
        goal.value(&self.balance) <= self.lower_bound
    }
}

/// Do the tasks fit on this many stations at this cycle time?
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Question {
    pub stations: usize,
    pub cycle: i64,
}

/// The best balance so far and the proofs so far, from which the next questions follow.
struct Tally<'a> {
    problem: &'a Problem<'a>,
    goal: Goal,
    best: Option<Balance>,
    /// For each number of stations in question, the least cycle time that is not ruled out. For a
    /// given cycle time, one entry: the least number of stations.
    open: Vec<Question>,
}

impl<'a> Tally<'a> {
    fn new(problem: &'a Problem<'a>, goal: Goal) -> Self {
        let shortest = |stations: usize| Question { stations, cycle: bounds::least_cycle(problem, stations) };
        let useful = problem.most_useful_stations();
        let open = match goal {
            Goal::FewestStations(cycle) => {
                vec![Question { stations: bounds::least_stations(problem, cycle.0), cycle: cycle.0 }]
            }
            Goal::ShortestCycle(stations) => vec![shortest(stations.min(useful))],
            Goal::BestEfficiency(least, most) => {
                let counts = least.max(problem.pinned_stations())..=most.min(useful).max(least);
                // The full bound for each of very many counts would take longer than the search.
                let is_few = counts.clone().count() * problem.graph.len() <= 50_000;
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
            (Goal::FewestStations(_), None) => Question { stations: self.problem.most_useful_stations(), ..entry },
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
    fn promising(&self) -> Vec<usize> {
        let mut entries: Vec<usize> =
            (0..self.open.len()).filter(|&entry| self.easiest(self.open[entry]).is_some()).collect();
        entries.sort_by_key(|&entry| (self.value(self.open[entry]), entry));
        entries
    }

    fn record(&mut self, places: &[Place]) {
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
    fn press(&mut self, entry: usize, mut ask: impl FnMut(Question) -> Fit) {
        let step = self.problem.graph.step;
        let mut floor = self.open[entry].cycle;
        let mut stride = if self.best.is_some() { 0 } else { i64::MAX };
        while let Some(mut question) = self.easiest(self.open[entry]).filter(|question| question.cycle >= floor) {
            if self.best.is_some() {
                question.cycle -= stride.min((question.cycle - floor) / 2) / step * step;
            }
            match (ask(question), self.goal) {
                (Fit::Yes(places), _) => {
                    self.record(&places);
                    stride = stride.saturating_mul(4).max(step);
                }
                (Fit::No, Goal::FewestStations(_)) => return self.open[entry].stations = question.stations + 1,
                (Fit::Unknown, Goal::FewestStations(_)) => return,
                (fit, _) => {
                    floor = question.cycle + step;
                    if fit == Fit::No {
                        self.open[entry].cycle = floor;
                    }
                }
            }
        }
    }

    fn solution(self) -> Option<Solution> {
        let bound = self.open.iter().map(|&entry| self.value(entry)).min();
        let balance = self.best?;
        Some(Solution { lower_bound: bound.unwrap_or(0).min(self.goal.value(&balance)), balance })
    }
}

impl Line {
    /// The best balance for the goal that the run finds; `None` if pinned tasks leave none.
    /// `start` is a valid balance to improve on.
    pub fn balance(&self, algorithm: Algorithm, start: Option<&Balance>, run: &Run) -> Option<Solution> {
        let problem = Problem::new(self, self.pins());
        let mut tally = Tally::new(&problem, self.goal);
        if let Some(variant) = algorithm.0 {
            let entries = tally.promising();
            // Halving a range of cycle times takes about this many questions.
            let questions = if let Goal::FewestStations(_) = self.goal { 1 } else { 12 * entries.len() };
            let mut asked = 0;
            for entry in entries {
                tally.press(entry, |question| {
                    asked += 1;
                    let is_last = matches!(self.goal, Goal::FewestStations(_));
                    if is_last && asked > 1 {
                        return Fit::Unknown;
                    }
                    let enough =
                        if is_last { bounds::least_stations(&problem, question.cycle) } else { question.stations };
                    variant.search(&problem, question, enough, &run.part(asked, 1.0 / questions as f64))
                });
            }
            return tally.solution();
        }
        let today = self.today().ok().flatten();
        start.or(today.as_ref()).into_iter().for_each(|balance| tally.record(&balance.places()));
        let mut trail = StationTrail::new(problem.graph.len(), tally.open.first().map_or(1, |entry| entry.stations));
        let mut meter = run.meter();
        for generation in 0.. {
            let entries = tally.promising();
            if entries.is_empty() || (generation > 0 && !meter.is_running()) {
                break;
            }
            for entry in entries {
                let has_best = tally.best.is_some();
                tally.press(entry, |question| match meter.is_running() || !has_best {
                    true => send_ants(&problem, question, generation, &mut trail, &mut meter),
                    false => Fit::Unknown,
                });
                run.show(|| trail.state());
            }
        }
        tally.solution()
    }
}

/// Two ants try a question side by side. Each generation's beams are wider than the last's.
fn send_ants(
    problem: &Problem<'_>,
    question: Question,
    generation: u32,
    trail: &mut StationTrail,
    meter: &mut BudgetMeter,
) -> Fit {
    if bounds::least_stations(problem, question.cycle) > question.stations {
        return Fit::No;
    }
    let (run, _) = meter.remainder(2);
    let run = run.part(meter.spent(), 1.0);
    let walks = run.side_by_side(2, |lane, run| {
        Ant::draw(problem, generation, lane, &mut run.rng()).walk(problem, question, trail, &run)
    });
    meter.count_elsewhere(walks.iter().map(|walk| walk.loads).sum());
    meter.look();
    walks.iter().for_each(|walk| trail.reinforce(&walk.furthest, 0.2));
    let stations = |fit: &Fit| match fit {
        Fit::Yes(places) => places.iter().map(|place| place.station).max().unwrap_or(0),
        Fit::No => usize::MAX - 1,
        Fit::Unknown => usize::MAX,
    };
    walks.into_iter().map(|walk| walk.fit).min_by_key(stations).unwrap_or(Fit::Unknown)
}
