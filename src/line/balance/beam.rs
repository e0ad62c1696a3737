//! An ant that fills one station after another with whole loads, keeping a beam of partial balances.
//!
//! If it never has to leave a load or a partial balance out, its failure proves that none exists.

use std::collections::HashSet;
use std::ops::Range;

use super::bounds::{Sizes, all_sizes, ceiling};
use super::loads::{Bench, Ready, Search, TaskSet};
use super::{Problem, Question, StationTrail};
use crate::colony::{Rng, Run, Sampling, mix};
use crate::line::{Layout, Leg, Place};

/// The answer to a [`Question`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Fit {
    /// Each task's place.
    Yes(Vec<Place>),
    No,
    Unknown,
}

pub struct Walk {
    pub fit: Fit,
    /// The tasks and stations of the best partial balance that got furthest.
    pub furthest: Vec<(usize, usize)>,
    /// The steps taken in search of loads.
    pub loads: u64,
}

/// How one ant searches.
#[derive(Debug, Clone, Copy)]
pub struct Ant {
    /// Partial balances kept per station, loads kept for each, and steps spent on finding them.
    width: usize,
    branches: usize,
    steps: u32,
    /// Whether a straight line is filled from its end.
    is_reversed: bool,
    /// Beside a task's time: the weight of its being long, of what it holds up, of chance and of the trail.
    length: f64,
    urgency: f64,
    noise: f64,
    pheromone: f64,
    /// The first generation is never cut short, so that there is always a first balance.
    is_interruptible: bool,
}

/// The bin-packing sizes that partial balances are held to.
const BOUNDS: usize = 2;

/// A partial balance, as far as choosing among them goes.
#[derive(Clone)]
struct Candidate {
    parent: usize,
    load: Range<usize>,
    score: f64,
    hash: u64,
    idle: i64,
    left: [i64; BOUNDS],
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

impl Ant {
    pub fn draw(problem: &Problem<'_>, generation: u32, lane: usize, rng: &mut Rng) -> Self {
        // What the kept states and their history may take stays below about 100 MB.
        let widest = (6_000_000 / problem.graph.len().max(100)).max(4);
        let growth = 1.5f64.powi(generation.min(60) as i32);
        let scale = |rng: &mut Rng, low: f64, high: f64| low * (high / low).powf(rng.unit());
        // Some ants keep many partial balances, and others look harder for each one's loads.
        let depth = if generation == 0 { 1.0 } else { scale(rng, 1.0 / 3.0, 3.0) };
        Self {
            width: ((growth / depth) as usize).clamp(1, widest),
            branches: (4.0 * growth.powf(0.3)).min(400.0) as usize,
            steps: (450.0 * depth * growth.powf(0.35)).min(2e5) as u32,
            is_reversed: lane % 2 == 1 && problem.layout == Layout::Straight && problem.pinned_stations() == 0,
            length: scale(rng, 0.02, 0.6),
            urgency: scale(rng, 0.005, 0.4),
            noise: if generation == 0 { 0.0 } else { scale(rng, 0.001, 0.01) },
            is_interruptible: generation > 0,
            pheromone: 0.003,
        }
    }

    /// The same ant with this weight on the trail.
    pub fn following(self, pheromone: f64) -> Self {
        Self { pheromone, ..self }
    }

    /// The first and the last station that each task can be at.
    fn windows(&self, problem: &Problem<'_>, Question { stations, cycle }: Question) -> Vec<(usize, usize)> {
        let graph = problem.graph;
        let window = |task: usize| {
            let behind = match problem.layout {
                Layout::Straight => ceiling(graph.weights[usize::from(self.is_reversed)][task], cycle).max(1),
                Layout::U => 1,
            };
            let last = stations.saturating_sub(behind);
            problem.pins[task].map_or((0, last), |pin| (pin, pin.min(last)))
        };
        (0..graph.len()).map(window).collect()
    }

    /// What placing each task is worth, in cycles.
    fn worth(&self, problem: &Problem<'_>, cycle: i64, leeway: f64, rng: &mut Rng) -> Vec<f64> {
        let graph = problem.graph;
        // The station by which a pin needs each task placed, if the pinned task is reached from a random leg.
        let mut due: [Vec<usize>; 2] = [0, 1].map(|_| vec![usize::MAX; graph.len()]);
        for (task, pin) in problem.pins.iter().enumerate().filter_map(|(task, pin)| Some((task, (*pin)?))) {
            let lighter = usize::from(graph.weights[0][task] < graph.weights[1][task]);
            due[if problem.layout == Layout::U { lighter ^ usize::from(rng.chance(0.25)) } else { 0 }][task] = pin;
        }
        for step in 0..graph.len() {
            for (leg, task) in [(0, graph.len() - 1 - step), (1, step)] {
                graph.waits_for[leg][task]
                    .iter()
                    .for_each(|&first| due[leg][first] = due[leg][first].min(due[leg][task]));
            }
        }
        let worth = |task: usize| {
            let share = graph.times[task] as f64 / cycle as f64;
            let holds_up = match problem.layout {
                Layout::Straight => graph.weights[usize::from(self.is_reversed)][task],
                Layout::U => graph.weights[0][task].max(graph.weights[1][task]),
            };
            let pinned = 8.0 / (1.0 + due[0][task].min(due[1][task]) as f64);
            let urgency = self.urgency * holds_up as f64 / graph.total.max(1) as f64;
            share * (1.0 + pinned)
                + 0.01 * pinned
                + leeway * (share * (self.length * share + urgency) + self.noise * (rng.unit() - 0.5))
        };
        (0..graph.len()).map(worth).collect()
    }

    pub fn walk(&self, problem: &Problem<'_>, question: Question, trail: &StationTrail, run: &Run) -> Walk {
        let graph = problem.graph;
        let question = Question { cycle: (question.cycle / graph.step * graph.step).max(graph.step), ..question };
        let Question { stations, cycle } = question;
        let (mut meter, mut rng) = (run.meter(), run.rng());
        let slack = cycle.saturating_mul(stations as i64) - graph.total;
        // The less idle time there is to spare, the less anything but idle time may count.
        let leeway = (20.0 * slack as f64 / graph.total.max(1) as f64).clamp(0.03, 1.0);
        let (windows, worth) = (self.windows(problem, question), self.worth(problem, cycle, leeway, &mut rng));
        let keys: Vec<u64> = (0..graph.len() as u64).map(|task| mix(0, task)).collect();
        let mut sizes: Vec<Sizes> = all_sizes(&graph.times, cycle).skip(1).collect();
        sizes.sort_by(|a, b| b.stations().total_cmp(&a.stations()));
        sizes.truncate(BOUNDS);
        let legs = if self.is_reversed { &[Leg::Back] } else { problem.legs() };
        let mut bench = Bench { graph, legs, cycle, station: 0, windows: &windows };
        let left = std::array::from_fn(|bound| sizes[bound].total());
        let summary = Candidate { parent: 0, load: 0..0, score: 0.0, hash: 0, idle: 0, left };
        let mut states = vec![State { summary, placed: TaskSet::new(graph.len()), ready: bench.first_ready() }];
        let (mut layers, mut is_exhaustive): (Vec<Layer>, bool) = (Vec::new(), true);
        let (mut order, mut ready, mut load) = (Vec::new(), Vec::new(), Vec::new());

        let all_pinned: Vec<usize> = (0..graph.len()).filter(|&task| problem.pins[task].is_some()).collect();
        for station in 0..stations {
            bench.station = station;
            let pinned: Vec<usize> =
                all_pinned.iter().copied().filter(|&task| problem.pins[task] == Some(station)).collect();
            let seen_from_start = if self.is_reversed { stations - 1 - station } else { station };
            let value = |task: usize| worth[task] + leeway * self.pheromone * trail.get(task, seen_from_start);
            let (mut candidates, mut tasks): (Vec<Candidate>, Vec<Ready>) = (Vec::new(), Vec::new());
            for (parent, state) in states.iter_mut().enumerate() {
                if !meter.is_running() && self.is_interruptible {
                    return self.finish(&layers, Fit::Unknown, stations, meter.spent());
                }
                let key = |task: usize, rng: &mut Rng| {
                    if windows[task].1 <= station { f64::MAX } else { value(task) * (1.0 + JITTER * rng.unit()) }
                };
                order.clear();
                order.extend(state.ready.iter().map(|&next| (key(next.0 as usize, &mut rng), next)));
                order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
                ready.clear();
                ready.extend(order.iter().map(|&(_, next)| next));
                let (first, base, mut weakest) = (candidates.len(), &state.summary, 0);
                let found = |load: &[Ready], placed: &TaskSet, idle: i64| {
                    let score = base.score + load.iter().map(|&(task, _)| value(task as usize)).sum::<f64>();
                    let is_full = candidates.len() - first == self.branches;
                    is_exhaustive &= !is_full;
                    if is_full && score <= candidates[weakest].score {
                        return;
                    }
                    let used = |bound: usize| load.iter().map(|&(task, _)| sizes[bound].of[task as usize]).sum::<i64>();
                    let left: [i64; BOUNDS] = std::array::from_fn(|bound| base.left[bound] - used(bound));
                    let is_hopeless = |bound: usize| {
                        left[bound] > sizes[bound].capacity.saturating_mul((stations - station - 1) as i64)
                    };
                    if (0..BOUNDS).any(is_hopeless) || !pinned.iter().all(|&task| placed.has(task)) {
                        return;
                    }
                    let hash = load.iter().fold(base.hash, |hash, &(task, _)| hash ^ keys[task as usize]);
                    let candidate = Candidate {
                        parent,
                        load: tasks.len()..tasks.len() + load.len(),
                        score,
                        hash,
                        idle: base.idle + idle,
                        left,
                    };
                    tasks.extend_from_slice(load);
                    if is_full {
                        candidates[weakest] = candidate
                    } else {
                        candidates.push(candidate)
                    }
                    if candidates.len() - first == self.branches {
                        weakest = (first..candidates.len())
                            .min_by(|&a, &b| candidates[a].score.total_cmp(&candidates[b].score))
                            .unwrap_or(first);
                    }
                };
                let most_idle = slack - base.idle;
                let mut search = Search {
                    bench: &bench,
                    placed: &mut state.placed,
                    ready: &mut ready,
                    load: &mut load,
                    most_idle,
                    steps: self.steps,
                    found,
                };
                search.extend(0, cycle, i64::MAX);
                let steps_left = search.steps;
                is_exhaustive &= steps_left > 0;
                meter.spend(u64::from(self.steps - steps_left) + 1);
            }
            // A balance that is complete has no idle time beyond what its stations must have.
            let is_complete =
                |candidate: &Candidate| cycle.saturating_mul(station as i64 + 1) - candidate.idle == graph.total;
            candidates.sort_unstable_by(|a, b| {
                is_complete(b)
                    .cmp(&is_complete(a))
                    .then(b.score.total_cmp(&a.score))
                    .then(a.load.start.cmp(&b.load.start))
            });
            let mut seen = HashSet::with_capacity(self.width.min(candidates.len()));
            let kept: Vec<Candidate> =
                candidates.into_iter().filter(|candidate| seen.insert(candidate.hash)).take(self.width + 1).collect();
            is_exhaustive &= kept.len() <= self.width;
            let mut layer = Layer::default();
            let grow = |summary: Candidate| {
                let (parent, load) = (&states[summary.parent], &tasks[summary.load.clone()]);
                let (mut placed, mut ready) = (parent.placed.clone(), parent.ready.clone());
                load.iter().for_each(|&next| bench.place(next, &mut placed, &mut ready));
                ready.retain(|&(task, _)| !placed.has(task as usize));
                layer.tasks.extend_from_slice(load);
                layer.links.push((summary.parent as u32, layer.tasks.len() as u32));
                State { summary, placed, ready }
            };
            states = kept.into_iter().take(self.width).map(grow).collect();
            if states.is_empty() {
                break;
            }
            layers.push(layer);
            if states[0].ready.is_empty() {
                let mut places = vec![Place::default(); graph.len()];
                for (station, (task, leg)) in trace(&layers) {
                    let reversed = Place { station: layers.len() - 1 - station, leg: Leg::Front };
                    places[task as usize] = if self.is_reversed { reversed } else { Place { station, leg } };
                }
                return self.finish(&layers, Fit::Yes(places), layers.len(), meter.spent());
            }
        }
        self.finish(&layers, if is_exhaustive { Fit::No } else { Fit::Unknown }, stations, meter.spent())
    }

    fn finish(&self, layers: &[Layer], fit: Fit, stations: usize, loads: u64) -> Walk {
        let from_start = |station: usize| if self.is_reversed { stations - 1 - station } else { station };
        Walk {
            fit,
            furthest: trace(layers)
                .into_iter()
                .map(|(station, (task, _))| (task as usize, from_start(station)))
                .collect(),
            loads,
        }
    }
}

/// How much the order in which tasks are tried varies between partial balances.
const JITTER: f64 = 0.3;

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
