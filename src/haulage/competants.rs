//! COMPETants (Doerner, Hartl and Reimann): a time-window colony and a distance colony compete for
//! ants, and spy on each other's trails.

use rayon::prelude::*;

use super::construct::{ConstructionGraph, Priority, Walk};
use super::route::Route;
use super::score::Scorer;
use crate::colony::{BudgetMeter, ColonyState, HeatMap, Population, Rng, Run, Sampling, Trail, mix, stream};
use crate::negotiation::{count, quantity};

/// `auto`, or one of the four cases of the paper's section 4.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Algorithm {
    Auto,
    /// Two populations that never meet.
    Independent,
    /// Their sizes adapt.
    Adaptive,
    /// Their sizes adapt, and they have spies.
    Competants,
    /// All ants follow the rule that did better in the first iteration.
    Single,
}

impl Algorithm {
    pub const ALL: [Self; 5] = [Self::Auto, Self::Independent, Self::Adaptive, Self::Competants, Self::Single];
    /// The paper's ants per iteration, and over all its iterations.
    pub const ANTS: usize = 160;
    pub const EFFORT: u64 = ITERATIONS * Self::ANTS as u64;

    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Independent => "independent",
            Self::Adaptive => "adaptive",
            Self::Competants => "competants",
            Self::Single => "single",
        }
    }
}

// The paper's parameters.

const ITERATIONS: u64 = 30;
/// ρ: the share of a trail that outlasts an iteration.
const PERSISTENCE: f64 = 0.5;
const FIRST_PHEROMONE: f64 = 0.1;
/// One ant in so many is post-optimised and lays pheromone (Table 4).
const ANTS_PER_RANK: usize = 16;
/// The odds against an ant being a spy, when both populations' best plans are equally good.
const ODDS_AGAINST_SPY: f64 = 4.0;
/// The two populations, which the code calls sides.
const RULES: [(Priority, &str); 2] = [(Priority::TimeWindows, "Time windows"), (Priority::Distance, "Distance")];

/// An ant that has built a plan.
struct Ant {
    side: usize,
    score: f64,
    walk: Walk,
}

/// One population after an iteration.
#[derive(Clone, Default)]
struct Statistics {
    ants: usize,
    spies: usize,
    mean: f64,
    best: f64,
    best_in_words: String,
}

impl Statistics {
    /// How many of the best ants are post-optimised and lay pheromone.
    fn ranked(&self) -> usize {
        self.ants.div_ceil(ANTS_PER_RANK)
    }
}

pub struct Competants<'a> {
    graph: ConstructionGraph<'a>,
    algorithm: Algorithm,
    trails: [Trail; 2],
    statistics: [Statistics; 2],
    iteration: u64,
    pub best: Option<(f64, Vec<Route>)>,
}

impl<'a> Competants<'a> {
    pub fn new(graph: ConstructionGraph<'a>, algorithm: Algorithm, ants: usize) -> Self {
        let trails = [0, 1].map(|_| Trail::new(graph.nodes(), graph.nodes(), FIRST_PHEROMONE));
        let statistics = [0, 1].map(|_| Statistics { ants: ants / 2, ..Statistics::default() });
        Self { graph, algorithm, trails, statistics, iteration: 0, best: None }
    }

    /// Table 1. Each ant is charged as `weight` plans.
    pub fn search(&mut self, scorer: &Scorer, weight: u64, run: &Run) {
        let mut meter = run.meter();
        while meter.is_running() || (self.iteration == 0 && self.algorithm != Algorithm::Auto) {
            self.iterate(scorer, weight, &mut meter, run);
            run.show(|| self.state());
        }
    }

    /// Tables 2 and 3.
    fn adapt(&mut self, seed: u64) {
        let (mut rng, [one, other]) = (stream(seed), &mut self.statistics);
        let total = one.ants + other.ants;
        one.ants = match self.algorithm {
            Algorithm::Single if self.iteration == 1 && one.mean <= other.mean => total,
            Algorithm::Single if self.iteration == 1 => 0,
            Algorithm::Single | Algorithm::Independent => one.ants,
            _ => binomial(total, other.mean, other.mean + one.mean, &mut rng).clamp(1, total - 1),
        };
        other.ants = total - one.ants;
        if matches!(self.algorithm, Algorithm::Competants | Algorithm::Auto) {
            let mut spies = |own: &Statistics, foreign: &Statistics| {
                binomial(own.ants, own.best, ODDS_AGAINST_SPY * foreign.best + own.best, &mut rng)
            };
            (one.spies, other.spies) = (spies(one, other), spies(other, one));
        }
    }

    fn iterate(&mut self, scorer: &Scorer, weight: u64, meter: &mut BudgetMeter, run: &Run) {
        let seed = mix(run.seed(), self.iteration);
        if self.iteration > 0 {
            self.adapt(seed);
        }
        self.iteration += 1;
        let mut ants = self.send_ants(scorer, seed, run);
        meter.spend(weight * ants.len().max(1) as u64);
        meter.look();
        ants.sort_by(|a, b| a.score.total_cmp(&b.score));
        for (side, statistics) in self.statistics.iter().enumerate() {
            for ant in ants.iter_mut().filter(|ant| ant.side == side).take(statistics.ranked()) {
                let mut scorer = scorer.clone();
                ant.score =
                    ant.walk.routes.iter_mut().map(|route| scorer.choose_depot(self.graph.problem, route)).sum();
            }
        }
        ants.sort_by(|a, b| a.score.total_cmp(&b.score));
        for side in 0..RULES.len() {
            let own: Vec<&Ant> = ants.iter().filter(|ant| ant.side == side).collect();
            self.learn(side, &own);
        }
        if let Some(first) = ants.into_iter().next()
            && self.best.as_ref().is_none_or(|best| first.score < best.0)
        {
            self.best = Some((first.score, first.walk.routes));
        }
    }

    /// Both populations build their plans.
    fn send_ants(&self, scorer: &Scorer, seed: u64, run: &Run) -> Vec<Ant> {
        let ants: Vec<(usize, usize)> = (0..RULES.len())
            .flat_map(|side| (0..self.statistics[side].ants).map(move |number| (side, number)))
            .collect();
        let send = |&(side, number): &(usize, usize)| {
            // Whatever the clock says, the first ant of each population walks, so that there is a plan.
            if number > 0 && run.is_over() {
                return None;
            }
            let foreign = if number < self.statistics[side].spies { 1 - side } else { side };
            let mut rng = stream(mix(seed, (2 * number + side) as u64));
            let walk = self.graph.walk(RULES[side].0, [&self.trails[side], &self.trails[foreign]], number, &mut rng)?;
            let mut scorer = scorer.clone();
            let score = walk.routes.iter().map(|route| scorer.score(self.graph.problem, route)).sum();
            Some(Ant { side, score, walk })
        };
        ants.par_iter().filter_map(send).collect()
    }

    /// Notes how a population's ants did, and lays their pheromone (equations 5 and 6). The best comes first.
    fn learn(&mut self, side: usize, ants: &[&Ant]) {
        let (trail, statistics) = (&mut self.trails[side], &mut self.statistics[side]);
        let Some(best) = ants.first() else { return };
        statistics.best = best.score;
        statistics.mean = ants.iter().map(|ant| ant.score).sum::<f64>() / ants.len() as f64;
        statistics.best_in_words = in_words(&best.walk.routes);
        let ranked = statistics.ranked();
        trail.evaporate(1.0 - PERSISTENCE);
        for (rank, ant) in ants.iter().take(ranked).enumerate() {
            for &(from, to) in &ant.walk.steps {
                trail.deposit(from as usize, to as usize, 1.0 - rank as f64 / ranked as f64);
            }
        }
    }

    /// The heat map has all of the scenario's loads, in their order, and is blank where this search has none.
    pub fn state(&self) -> ColonyState {
        let mut node_of = vec![None; self.graph.problem.jobs.len()];
        self.graph.loads().iter().enumerate().for_each(|(node, &load)| node_of[load] = Some(node));
        let level = |from: usize, to: usize| self.trails[0].get(from, to) + self.trails[1].get(from, to);
        let rows: Vec<(f64, f64)> = (0..self.graph.loads().len())
            .map(|from| {
                (0..self.graph.nodes())
                    .map(|to| level(from, to))
                    .fold((0.0, 0.0), |(most, sum): (f64, f64), level| (most.max(level), sum + level))
            })
            .collect();
        let share = |from: usize, to: usize| {
            node_of[from].zip(node_of[to]).map_or(0.0, |(from, to)| level(from, to) / rows[from].0)
        };
        let population = |side: usize| {
            let (own, other) = (&self.statistics[side], &self.statistics[1 - side]);
            Population {
                name: RULES[side].1,
                ants: own.ants,
                spies: own.spies,
                best: own.best_in_words.clone(),
                is_leading: own.best < other.best,
            }
        };
        ColonyState {
            heat: HeatMap::sample(node_of.len(), node_of.len(), share),
            settled: rows.iter().map(|(most, sum)| most / sum).sum::<f64>() / rows.len().max(1) as f64,
            populations: vec![population(0), population(1)],
            ..ColonyState::default()
        }
    }
}

/// How many of so many trials succeed, each with a chance of `part` in `whole`.
fn binomial(trials: usize, part: f64, whole: f64, rng: &mut Rng) -> usize {
    (0..trials).map(|_| usize::from(rng.unit() * whole < part)).sum()
}

fn in_words(routes: &[Route]) -> String {
    /// Above this, decimals say nothing and take room.
    const ROUNDED_ABOVE: f64 = 100.0;
    let distance: f64 = routes.iter().map(|route| route.distance).sum();
    let distance = if distance > ROUNDED_ABOVE { distance.round() } else { distance };
    format!("{}, distance {}", count(routes.len(), "truck"), quantity(distance))
}
