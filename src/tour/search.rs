//! `auto`: ranked ants that choose among near cities, each tour improved by the local search.

use super::Cities;
use super::distances::Distances;
use super::local_search::LocalSearch;
use super::model::Tour;
use super::params::{
    ANTS, ANTS_ON_BEST, CITIES_PER_EXTRA_SHARE, DEPOSITORS, EVAPORATION, FIRST_PHEROMONE, LEAST_PHEROMONE,
    MOST_FRESH_STEPS, NEIGHBOURS, STEPS_PER_CITY,
};
use crate::colony::{ColonyState, Rng, Run, Sampling, Trail, roulette};

struct Colony<'a> {
    distances: Distances<'a>,
    /// By city and rank among its near ones.
    trail: Trail,
}

impl Colony<'_> {
    /// Builds a tour. The cities visited so far stand at the start of `order`.
    fn walk(&self, rng: &mut Rng) -> Vec<usize> {
        let count = self.distances.near.len();
        let (mut order, mut position): (Vec<usize>, Vec<usize>) = ((0..count).collect(), (0..count).collect());
        let mut weights: Vec<f64> = Vec::new();
        for step in 0..count {
            // Only the first step uses this draw. Leaving the others out would change the tour of every seed.
            let mut next = rng.below(count);
            if step > 0 {
                let here = order[step - 1];
                let near = self.choose_near(here, |city| position[city] < step, &mut weights, rng);
                next = near.unwrap_or_else(|| self.nearest_of(here, &order[step..]));
            }
            let from = position[next];
            order.swap(step, from);
            position[order[from]] = from;
            position[next] = step;
        }
        order
    }

    /// One of the near cities, by the trail; `None` if all have been visited.
    fn choose_near(
        &self,
        here: usize,
        is_visited: impl Fn(usize) -> bool,
        weights: &mut Vec<f64>,
        rng: &mut Rng,
    ) -> Option<usize> {
        let near = &self.distances.near[here];
        // Ranks stand in for distances, which can be 0 or lie far apart.
        let weight = |(rank, &city): (usize, &usize)| {
            if is_visited(city) { 0.0 } else { self.trail.get(here, rank) / ((rank + 2) * (rank + 2)) as f64 }
        };
        weights.clear();
        weights.extend(near.iter().enumerate().map(weight));
        let chosen = roulette(weights, rng.unit());
        (weights[chosen] > 0.0).then(|| near[chosen])
    }

    fn nearest_of(&self, here: usize, cities: &[usize]) -> usize {
        let distances = cities.iter().map(|&city| (self.distances.between(here, city), city));
        distances.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(here, |(_, city)| city)
    }

    /// An ant improves its own tour, or `start`, and then kicks it for as many steps as it has.
    fn send(&self, start: Option<&Tour>, steps: u64, run: &Run) -> (Tour, u64) {
        let (mut meter, mut rng) = (run.meter(), run.rng());
        let order = start.map_or_else(|| self.walk(&mut rng), |tour| tour.order.clone());
        let mut search = LocalSearch::new(&self.distances, order);
        search.descend();
        meter.spend(search.steps);
        while search.steps < steps && meter.is_running() {
            search.kick(&mut rng);
            meter.spend(search.steps - meter.spent());
        }
        (Tour { length: self.distances.around(&search.order), order: search.order }, search.steps)
    }

    fn learn(&mut self, ants: &[Tour], best: &Tour) {
        let total: f64 = DEPOSITORS.weigh(ants, best).map(|(_, weight)| weight).sum();
        self.trail.evaporate(EVAPORATION);
        for (ant, weight) in DEPOSITORS.weigh(ants, best) {
            for (from, to) in ant.edges_both_ways() {
                if let Some(rank) = self.distances.near[from].iter().position(|&near| near == to) {
                    self.trail.deposit(from, rank, EVAPORATION * weight / total);
                }
            }
        }
        self.trail.clamp(LEAST_PHEROMONE, 1.0);
    }

    fn state(&self, best: &Tour) -> ColonyState {
        ColonyState::of_paths(&best.order, |city| {
            let near = self.distances.near[city].iter().enumerate();
            near.map(|(rank, &other)| (other, self.trail.get(city, rank))).collect()
        })
    }
}

pub fn solve(cities: &Cities, run: &Run) -> Vec<usize> {
    let trail = Trail::new(cities.len(), NEIGHBOURS, FIRST_PHEROMONE);
    let mut colony = Colony { distances: Distances::new(cities), trail };
    let mut meter = run.meter();
    let (mut best, steps) = colony.send(None, 0, &run.part(0, 1.0));
    meter.count_elsewhere(steps);
    let count = cities.len() as u64;
    let fresh_steps = (count * STEPS_PER_CITY).min(MOST_FRESH_STEPS);
    let best_steps = count * STEPS_PER_CITY * (1 + count / CITIES_PER_EXTRA_SHARE);
    for generation in 1.. {
        if !meter.is_running() {
            break;
        }
        let send = |number: usize, lane: Run| {
            if number < ANTS_ON_BEST {
                return Some(colony.send(Some(&best), best_steps, &lane));
            }
            if run.is_over() {
                return None;
            }
            Some(colony.send(None, fresh_steps, &lane))
        };
        let (rest, _) = meter.remainder(ANTS);
        let results = rest.part(generation, 1.0).side_by_side(ANTS, send);
        let (mut ants, steps): (Vec<Tour>, Vec<u64>) = results.into_iter().flatten().unzip();
        meter.count_elsewhere(steps.iter().sum());
        meter.look();
        ants.sort_by(|a, b| a.length.total_cmp(&b.length));
        if let Some(first) = ants.first()
            && first.length <= best.length
        {
            best = first.clone();
        }
        colony.learn(&ants, &best);
        run.show(|| colony.state(&best));
    }
    best.order
}
