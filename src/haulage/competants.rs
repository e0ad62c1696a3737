//! COMPETants (Doerner, Hartl and Reimann): a time-window colony and a distance colony compete for
//! ants, and spy on each other's trails.

use rayon::prelude::*;

use super::construct::{Priority, Terrain, Walk};
use super::fleet::Change;
use super::ledger::CostEvaluator;
use super::route::{Roads, Route};
use crate::colony::{BudgetMeter, ColonyState, HeatMap, Population, Run, Sampling, Trail, mix, stream};
use crate::negotiation::{Acceptance, Answer, Delegates, count, quantity};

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
    /// The paper's ants per iteration, and over its 30 iterations.
    pub const ANTS: usize = 160;
    pub const EFFORT: u64 = 30 * Self::ANTS as u64;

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

const PERSISTENCE: f64 = 0.5;
const FIRST_PHEROMONE: f64 = 0.1;
const RULES: [(Priority, &str); 2] = [(Priority::TimeWindows, "Time windows"), (Priority::Distance, "Distance")];

/// Ranks ants by the price of their trucks where the mechanism names prices, else by the public
/// counts of trucks and distance.
#[derive(Clone)]
pub struct Judge(pub Delegates<CostEvaluator>);

impl Judge {
    fn score(&mut self, roads: &Roads<'_>, route: &Route) -> f64 {
        match self
            .0
            .names_prices()
            .then(|| self.0.ask(&Change(vec![(roads.party(route.depot), 1.0, route.distance)]), Acceptance::STRICT))
        {
            Some(Answer::Price(price)) => price,
            // A truck weighs as in the paper: two and a half times what it could drive.
            _ => 2.5 * roads.haulage.horizon * roads.haulage.speed + route.distance,
        }
    }

    /// The post-optimisation of section 3.3: each truck gets the depot that suits its loads best. Returns the
    /// plan's score.
    fn settle(&mut self, roads: &Roads<'_>, routes: &mut [Route]) -> f64 {
        let settle = |route: &mut Route| {
            let mut best = (self.score(roads, route), route.depot, route.distance);
            for &depot in &roads.depots {
                let Some(distance) = roads.measure(depot, &route.visits) else { continue };
                (route.depot, route.distance) = (depot, distance);
                let score = self.score(roads, route);
                best = if score < best.0 { (score, depot, distance) } else { best };
            }
            (route.depot, route.distance) = (best.1, best.2);
            best.0
        };
        routes.iter_mut().map(settle).sum()
    }
}

/// One population after an iteration.
#[derive(Clone, Default)]
struct Standing {
    ants: usize,
    spies: usize,
    mean: f64,
    best: f64,
    best_in_words: String,
}

impl Standing {
    /// How many of the best ants are post-optimised and lay pheromone (Table 4).
    fn ranked(&self) -> usize {
        self.ants.div_ceil(16)
    }
}

pub struct Competants<'a> {
    terrain: Terrain<'a>,
    algorithm: Algorithm,
    trails: [Trail; 2],
    standings: [Standing; 2],
    iteration: u64,
    pub best: Option<(f64, Vec<Route>)>,
}

impl<'a> Competants<'a> {
    pub fn new(terrain: Terrain<'a>, algorithm: Algorithm, ants: usize) -> Self {
        let trails = [0, 1].map(|_| Trail::new(terrain.nodes(), terrain.nodes(), FIRST_PHEROMONE));
        let standings = [0, 1].map(|_| Standing { ants: ants / 2, ..Standing::default() });
        Self { terrain, algorithm, trails, standings, iteration: 0, best: None }
    }

    /// Table 1. Each ant is charged as `weight` plans.
    pub fn search(&mut self, judge: &Judge, weight: u64, run: &Run) {
        let mut meter = run.meter();
        while meter.is_running() || (self.iteration == 0 && self.algorithm != Algorithm::Auto) {
            self.iterate(judge, weight, &mut meter, run);
            run.show(|| self.state());
        }
    }

    /// Tables 2 and 3.
    fn adapt(&mut self, seed: u64) {
        let (mut rng, [one, other]) = (stream(seed), &mut self.standings);
        let total = one.ants + other.ants;
        one.ants = match self.algorithm {
            Algorithm::Single if self.iteration == 1 => {
                if one.mean <= other.mean {
                    total
                } else {
                    0
                }
            }
            Algorithm::Single | Algorithm::Independent => one.ants,
            _ => (0..total).filter(|_| rng.unit() * (other.mean + one.mean) < other.mean).count().clamp(1, total - 1),
        };
        other.ants = total - one.ants;
        if matches!(self.algorithm, Algorithm::Competants | Algorithm::Auto) {
            let mut spies = |own: &Standing, foreign: &Standing| {
                (0..own.ants).filter(|_| rng.unit() * (4.0 * foreign.best + own.best) < own.best).count()
            };
            (one.spies, other.spies) = (spies(one, other), spies(other, one));
        }
    }

    fn iterate(&mut self, judge: &Judge, weight: u64, meter: &mut BudgetMeter, run: &Run) {
        let seed = mix(run.seed(), self.iteration);
        if self.iteration > 0 {
            self.adapt(seed);
        }
        self.iteration += 1;
        let roads = self.terrain.roads;
        let ants: Vec<(usize, usize)> =
            (0..2).flat_map(|side| (0..self.standings[side].ants).map(move |number| (side, number))).collect();
        let send = |&(side, number): &(usize, usize)| {
            // Whatever the clock says, the first ant of each population walks, so that there is a plan.
            if number > 0 && run.is_over() {
                return None;
            }
            let foreign = if number < self.standings[side].spies { 1 - side } else { side };
            let mut rng = stream(mix(seed, (2 * number + side) as u64));
            let walk =
                self.terrain.walk(RULES[side].0, [&self.trails[side], &self.trails[foreign]], number, &mut rng)?;
            let mut judge = judge.clone();
            Some((side, walk.routes.iter().map(|route| judge.score(roads, route)).sum(), walk))
        };
        let mut walks: Vec<(usize, f64, Walk)> = ants.par_iter().filter_map(send).collect();
        meter.spend(weight * walks.len().max(1) as u64);
        meter.look();
        walks.sort_by(|a, b| a.1.total_cmp(&b.1));
        for (side, standing) in self.standings.iter().enumerate() {
            for (_, score, walk) in walks.iter_mut().filter(|walk| walk.0 == side).take(standing.ranked()) {
                *score = judge.clone().settle(roads, &mut walk.routes);
            }
        }
        walks.sort_by(|a, b| a.1.total_cmp(&b.1));
        for (side, (trail, standing)) in self.trails.iter_mut().zip(&mut self.standings).enumerate() {
            let own: Vec<&(usize, f64, Walk)> = walks.iter().filter(|walk| walk.0 == side).collect();
            let Some((_, score, walk)) = own.first() else { continue };
            (standing.best, standing.mean) = (*score, own.iter().map(|walk| walk.1).sum::<f64>() / own.len() as f64);
            let distance: f64 = walk.routes.iter().map(|route| route.distance).sum();
            standing.best_in_words = format!(
                "{}, distance {}",
                count(walk.routes.len(), "truck"),
                quantity(if distance > 100.0 { distance.round() } else { distance })
            );
            // Equations 5 and 6.
            let ranked = standing.ranked();
            trail.evaporate(1.0 - PERSISTENCE);
            for (rank, (.., walk)) in own.iter().take(ranked).enumerate() {
                walk.steps.iter().for_each(|&(from, to)| {
                    trail.deposit(from as usize, to as usize, 1.0 - rank as f64 / ranked as f64)
                });
            }
        }
        if let Some((_, score, walk)) =
            walks.into_iter().next().filter(|first| self.best.as_ref().is_none_or(|best| first.1 < best.0))
        {
            self.best = Some((score, walk.routes));
        }
    }

    /// The heat map has all of the scenario's loads, in their order, and is blank where this search has none.
    pub fn state(&self) -> ColonyState {
        let mut node_of = vec![None; self.terrain.roads.jobs.len()];
        self.terrain.loads().iter().enumerate().for_each(|(node, &load)| node_of[load] = Some(node));
        let level = |from: usize, to: usize| self.trails[0].get(from, to) + self.trails[1].get(from, to);
        let rows: Vec<(f64, f64)> = (0..self.terrain.loads().len())
            .map(|from| {
                (0..self.terrain.nodes())
                    .map(|to| level(from, to))
                    .fold((0.0, 0.0), |(most, sum): (f64, f64), level| (most.max(level), sum + level))
            })
            .collect();
        let share = |from: usize, to: usize| {
            node_of[from].zip(node_of[to]).map_or(0.0, |(from, to)| level(from, to) / rows[from].0)
        };
        let population = |side: usize| {
            let (own, other) = (&self.standings[side], &self.standings[1 - side]);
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
