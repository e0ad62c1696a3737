//! An ant fills one station after another with whole loads, keeping a beam of partial balances.
//!
//! If it never has to leave a load or a partial balance out, its failure proves that none exists.

use std::collections::HashSet;
use std::ops::Range;

use super::ant::Ant;
use super::bounds::{Sizes, all_sizes};
use super::loads::LoadSearch;
use super::params::{BEAM_BOUNDS, FULL_LEEWAY_AT, JITTER, LEAST_LEEWAY};
use super::trail::StationTrail;
use crate::colony::{Rng, Run, Sampling, mix};
use crate::line::available::{Availability, Ready, TaskSet};
use crate::line::constraints::Window;
use crate::line::problem::{Fit, Problem, Question};
use crate::line::{Leg, Place};

pub struct Walk {
    pub fit: Fit,
    /// The tasks and stations of the best partial balance that got furthest.
    pub furthest: Vec<(usize, usize)>,
    /// The steps taken in search of loads.
    pub loads: u64,
}

/// A partial balance, as far as choosing among them goes.
#[derive(Clone)]
struct Candidate {
    parent: usize,
    load: Range<usize>,
    score: f64,
    hash: u64,
    idle: i64,
    /// By bound: the size of the tasks that are not placed.
    left: [i64; BEAM_BOUNDS],
}

/// A partial balance that is kept.
struct State {
    summary: Candidate,
    placed: TaskSet,
    ready: Vec<Ready>,
}

/// The loads of one station's kept states, each with the state that it extends.
#[derive(Default)]
struct Layer {
    links: Vec<(u32, u32)>,
    tasks: Vec<Ready>,
}

/// The station being filled, and the candidates for it so far.
struct Frontier {
    station: usize,
    /// The tasks that the constraints allow no later station.
    due: Vec<usize>,
    candidates: Vec<Candidate>,
    /// The candidates' loads, one after another.
    tasks: Vec<Ready>,
    /// Whether no load and no partial balance has been left out.
    is_exhaustive: bool,
}

/// Lists that each state's search for loads uses again.
#[derive(Default)]
struct Buffers {
    order: Vec<(f64, Ready)>,
    ready: Vec<Ready>,
    load: Vec<Ready>,
}

/// What holds throughout one ant's walk.
struct Beam<'a> {
    ant: Ant,
    problem: &'a Problem<'a>,
    trail: &'a StationTrail,
    question: Question,
    availability: Availability<'a>,
    /// The idle time of a balance that uses all stations.
    slack: i64,
    /// From 0 to 1: how much anything but idle time counts.
    leeway: f64,
    /// By task. The keys of the placed tasks make up a partial balance's hash.
    windows: Vec<Window>,
    worth: Vec<f64>,
    keys: Vec<u64>,
    sizes: Vec<Sizes>,
}

impl Ant {
    pub fn walk(self, problem: &Problem<'_>, question: Question, trail: &StationTrail, run: &Run) -> Walk {
        let (mut meter, mut rng) = (run.meter(), run.rng());
        let beam = Beam::new(self, problem, question, trail, &mut rng);
        let windows = problem.constraints.windows().iter().enumerate();
        let deadlines: Vec<(usize, usize)> =
            windows.filter_map(|(task, window)| Some((task, window.deadline()?))).collect();
        let (mut states, mut layers) = (vec![beam.first_state()], Vec::new());
        let (mut buffers, mut is_exhaustive) = (Buffers::default(), true);
        for station in 0..question.stations {
            let due = deadlines.iter().filter(|&&(_, last)| last == station).map(|&(task, _)| task).collect();
            let mut frontier = Frontier { station, due, candidates: Vec::new(), tasks: Vec::new(), is_exhaustive };
            for (parent, state) in states.iter_mut().enumerate() {
                if !meter.is_running() && self.is_interruptible {
                    return beam.finish(&layers, Fit::Unknown, meter.spent());
                }
                meter.spend(beam.branch(parent, state, &mut frontier, &mut buffers, &mut rng));
            }
            let layer;
            (states, layer) = beam.select(&states, &mut frontier);
            is_exhaustive = frontier.is_exhaustive;
            let Some(best) = states.first() else { break };
            layers.push(layer);
            if best.ready.is_empty() {
                return beam.finish(&layers, Fit::Yes(beam.places(&layers)), meter.spent());
            }
        }
        beam.finish(&layers, if is_exhaustive { Fit::No } else { Fit::Unknown }, meter.spent())
    }
}

impl<'a> Beam<'a> {
    fn new(ant: Ant, problem: &'a Problem<'a>, question: Question, trail: &'a StationTrail, rng: &mut Rng) -> Self {
        let graph = problem.graph;
        let cycle = (question.cycle / graph.step * graph.step).max(graph.step);
        let question = Question { cycle, ..question };
        let slack = cycle.saturating_mul(question.stations as i64) - graph.total;
        let leeway = (FULL_LEEWAY_AT * slack as f64 / graph.total.max(1) as f64).clamp(LEAST_LEEWAY, 1.0);
        // The first sizes are the times themselves, which the limit on idle time covers.
        let mut sizes: Vec<Sizes> = all_sizes(&graph.times, cycle).skip(1).collect();
        sizes.sort_by(|a, b| b.stations().total_cmp(&a.stations()));
        sizes.truncate(BEAM_BOUNDS);
        let legs = if ant.is_reversed { &[Leg::Back] } else { problem.legs() };
        Self {
            ant,
            problem,
            trail,
            question,
            availability: Availability { graph, legs },
            slack,
            leeway,
            windows: ant.windows(problem, question),
            worth: ant.worth(problem, cycle, leeway, rng),
            keys: (0..graph.len() as u64).map(|task| mix(0, task)).collect(),
            sizes,
        }
    }

    fn first_state(&self) -> State {
        let left = std::array::from_fn(|bound| self.sizes[bound].total());
        let summary = Candidate { parent: 0, load: 0..0, score: 0.0, hash: 0, idle: 0, left };
        State { summary, placed: TaskSet::new(self.problem.graph.len()), ready: self.availability.first_ready() }
    }

    /// A station's number on a line of so many, from its number in the order of filling.
    fn counted_from_start(&self, station: usize, stations: usize) -> usize {
        if self.ant.is_reversed { stations - 1 - station } else { station }
    }

    /// Adds the best loads that extend one state to the frontier. Returns the steps that this took.
    fn branch(
        &self,
        parent: usize,
        state: &mut State,
        frontier: &mut Frontier,
        Buffers { order, ready, load }: &mut Buffers,
        rng: &mut Rng,
    ) -> u64 {
        let (station, Question { stations, cycle }) = (frontier.station, self.question);
        let (column, pheromone) = (self.counted_from_start(station, stations), self.leeway * self.ant.pheromone);
        let value = |task: usize| self.worth[task] + pheromone * self.trail.get(task, column);
        let mut priority = |task: usize| {
            if self.windows[task].last <= station { f64::MAX } else { value(task) * (1.0 + JITTER * rng.unit()) }
        };
        order.clear();
        order.extend(state.ready.iter().map(|&next| (priority(next.0 as usize), next)));
        order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        ready.clear();
        ready.extend(order.iter().map(|&(_, next)| next));

        let Frontier { due, candidates, tasks, is_exhaustive, .. } = frontier;
        let (first, base, mut weakest) = (candidates.len(), &state.summary, 0);
        let (sizes, branches, stations_left) = (&self.sizes, self.ant.branches, (stations - station - 1) as i64);
        let found = |load: &[Ready], placed: &TaskSet, idle: i64| {
            let score = base.score + load.iter().map(|&(task, _)| value(task as usize)).sum::<f64>();
            let is_full = candidates.len() - first == branches;
            *is_exhaustive &= !is_full;
            if is_full && score <= candidates[weakest].score {
                return;
            }
            let used = |bound: usize| load.iter().map(|&(task, _)| sizes[bound].of[task as usize]).sum::<i64>();
            let left: [i64; BEAM_BOUNDS] = std::array::from_fn(|bound| base.left[bound] - used(bound));
            let is_hopeless = |bound: usize| left[bound] > sizes[bound].capacity.saturating_mul(stations_left);
            if (0..BEAM_BOUNDS).any(is_hopeless) || !due.iter().all(|&task| placed.has(task)) {
                return;
            }
            let hash = load.iter().fold(base.hash, |hash, &(task, _)| hash ^ self.keys[task as usize]);
            let span = tasks.len()..tasks.len() + load.len();
            let candidate = Candidate { parent, load: span, score, hash, idle: base.idle + idle, left };
            tasks.extend_from_slice(load);
            if is_full {
                candidates[weakest] = candidate;
            } else {
                candidates.push(candidate);
            }
            if candidates.len() - first == branches {
                let by_score = |&a: &usize, &b: &usize| candidates[a].score.total_cmp(&candidates[b].score);
                weakest = (first..candidates.len()).min_by(by_score).unwrap_or(first);
            }
        };
        let mut search = LoadSearch {
            availability: &self.availability,
            constraints: &self.problem.constraints,
            windows: &self.windows,
            station,
            placed: &mut state.placed,
            ready,
            load,
            most_idle: self.slack - base.idle,
            steps: self.ant.steps,
            found,
        };
        search.run(cycle);
        let steps_left = search.steps;
        *is_exhaustive &= steps_left > 0;
        u64::from(self.ant.steps - steps_left) + 1
    }

    /// Takes the best distinct candidates off the frontier. Returns their states, the best first, and their loads.
    fn select(&self, parents: &[State], frontier: &mut Frontier) -> (Vec<State>, Layer) {
        let (mut candidates, width) = (std::mem::take(&mut frontier.candidates), self.ant.width);
        // A balance that is complete has no idle time beyond what its stations must have.
        let least_idle = self.question.cycle.saturating_mul(frontier.station as i64 + 1) - self.problem.graph.total;
        let is_complete = |candidate: &Candidate| candidate.idle == least_idle;
        candidates.sort_unstable_by(|a, b| {
            is_complete(b).cmp(&is_complete(a)).then(b.score.total_cmp(&a.score)).then(a.load.start.cmp(&b.load.start))
        });
        let mut seen = HashSet::with_capacity(width.min(candidates.len()));
        let kept: Vec<Candidate> =
            candidates.into_iter().filter(|candidate| seen.insert(candidate.hash)).take(width + 1).collect();
        frontier.is_exhaustive &= kept.len() <= width;
        let mut layer = Layer::default();
        let grow = |summary: Candidate| {
            let (parent, load) = (&parents[summary.parent], &frontier.tasks[summary.load.clone()]);
            let (mut placed, mut ready) = (parent.placed.clone(), parent.ready.clone());
            load.iter().for_each(|&next| self.availability.place(next, &mut placed, &mut ready));
            ready.retain(|&(task, _)| !placed.has(task as usize));
            layer.tasks.extend_from_slice(load);
            layer.links.push((summary.parent as u32, layer.tasks.len() as u32));
            State { summary, placed, ready }
        };
        let states = kept.into_iter().take(width).map(grow).collect();
        (states, layer)
    }

    /// Each task's place, once the best state of the last layer is complete.
    fn places(&self, layers: &[Layer]) -> Vec<Place> {
        let mut places = vec![Place::default(); self.problem.graph.len()];
        for (station, (task, leg)) in trace(layers) {
            let leg = if self.ant.is_reversed { Leg::Front } else { leg };
            places[task as usize] = Place { station: self.counted_from_start(station, layers.len()), leg };
        }
        places
    }

    fn finish(&self, layers: &[Layer], fit: Fit, loads: u64) -> Walk {
        let stations = if let Fit::Yes(_) = fit { layers.len() } else { self.question.stations };
        let placed = trace(layers).into_iter();
        let furthest = placed.map(|(station, (task, _))| (task as usize, self.counted_from_start(station, stations)));
        Walk { fit, furthest: furthest.collect(), loads }
    }
}

/// The stations and tasks of the best state of the last layer.
fn trace(layers: &[Layer]) -> Vec<(usize, Ready)> {
    let (mut state, mut placed) = (0, Vec::new());
    for (station, layer) in layers.iter().enumerate().rev() {
        let start = if state == 0 { 0 } else { layer.links[state - 1].1 };
        placed.extend(layer.tasks[start as usize..layer.links[state].1 as usize].iter().map(|&task| (station, task)));
        state = layer.links[state].0 as usize;
    }
    placed
}
