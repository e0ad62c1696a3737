//! Balancing for the goal alone: fewest stations, shortest cycle or best efficiency.
//!
//! Every goal comes down to one question, asked again and again: do the tasks fit on so many
//! stations at such a cycle time? Ants that build from whole station loads answer it.

mod ant;
mod beam;
mod bounds;
mod loads;
mod params;
mod questions;
mod trail;

pub(super) use ant::Ant;
use questions::Questions;
pub(super) use trail::StationTrail;

use super::problem::{Fit, Problem, Question};
use super::thesis::Variant;
use super::{Balance, Goal, Line, Solution};
use crate::colony::{Budget, BudgetMeter, Run};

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
        if self == Self::AUTO { params::DEFAULT_EFFORT } else { Variant::DEFAULT_EFFORT }
    }

    /// The best balance that the run finds. Only `auto` makes use of `start`, a valid balance to improve on.
    pub(super) fn solve(
        self,
        problem: &Problem<'_>,
        goal: Goal,
        start: Option<&Balance>,
        run: &Run,
    ) -> Option<Solution> {
        match self.0 {
            Some(variant) => solve_by_variant(variant, problem, goal, run),
            None => solve_by_beams(problem, goal, start, run),
        }
    }
}

impl Line {
    /// The best balance for the goal that the run finds; `None` if it finds none within the constraints.
    /// `start` is a valid balance to improve on.
    pub fn balance(&self, algorithm: Algorithm, start: Option<&Balance>, run: &Run) -> Option<Solution> {
        let today = self.today().ok().flatten();
        algorithm.solve(&Problem::of(self), self.goal, start.or(today.as_ref()), run)
    }

    /// The best balance for the goal, by a search with a fixed seed and effort. It settles the
    /// cycle time where the scenario gives stations instead. `None` if the constraints leave no balance.
    pub fn settled(&self) -> Option<&Solution> {
        let search = || self.balance(Algorithm::AUTO, None, &Run::new(0, Budget::Effort(params::SETTLING_EFFORT)));
        self.settled.get_or_init(search).as_ref()
    }
}

/// Each question gets an equal share of the budget. For a given cycle time there is only one: the variant's search
/// goes on by itself towards the lower bound.
fn solve_by_variant(variant: &Variant, problem: &Problem<'_>, goal: Goal, run: &Run) -> Option<Solution> {
    let mut questions = Questions::new(problem, goal);
    let entries = questions.promising();
    let has_cycle = matches!(goal, Goal::FewestStations(_));
    let shares = if has_cycle { 1 } else { params::QUESTIONS_PER_RANGE * entries.len() };
    let mut asked = 0;
    for entry in entries {
        questions.tighten(entry, |question| {
            asked += 1;
            if has_cycle && asked > 1 {
                return Fit::Unknown;
            }
            let enough = if has_cycle { bounds::least_stations(problem, question.cycle) } else { question.stations };
            variant.search(problem, question, enough, &run.part(asked, 1.0 / shares as f64))
        });
    }
    questions.solution()
}

/// Each generation takes up every open question, until none is left or the run is over.
fn solve_by_beams(problem: &Problem<'_>, goal: Goal, start: Option<&Balance>, run: &Run) -> Option<Solution> {
    let mut questions = Questions::new(problem, goal);
    if let Some(start) = start {
        questions.record(&start.places());
    }
    let mut trail = StationTrail::new(problem.graph.len(), questions.least_stations());
    let mut meter = run.meter();
    for generation in 0.. {
        let entries = questions.promising();
        if entries.is_empty() || (generation > 0 && !meter.is_running()) {
            break;
        }
        for entry in entries {
            let has_balance = questions.has_balance();
            questions.tighten(entry, |question| {
                if !meter.is_running() && has_balance {
                    return Fit::Unknown;
                }
                send_ants(problem, question, generation, &mut trail, &mut meter)
            });
            run.show(|| trail.state());
        }
    }
    questions.solution()
}

/// Ants try a question side by side. Each generation's beams are wider than the last's.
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
    let (run, _) = meter.remainder(params::ANTS);
    let run = run.part(meter.spent(), 1.0);
    let walks = run.side_by_side(params::ANTS, |lane, run| {
        Ant::draw(problem, generation, lane, &mut run.rng()).walk(problem, question, trail, &run)
    });
    meter.count_elsewhere(walks.iter().map(|walk| walk.loads).sum());
    meter.look();
    walks.iter().for_each(|walk| trail.reinforce(&walk.furthest, params::EVAPORATION));
    let stations = |fit: &Fit| match fit {
        Fit::Yes(places) => places.iter().map(|place| place.station).max().unwrap_or(0),
        Fit::No => usize::MAX - 1,
        Fit::Unknown => usize::MAX,
    };
    walks.into_iter().map(|walk| walk.fit).min_by_key(stations).unwrap_or(Fit::Unknown)
}
