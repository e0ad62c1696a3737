//! `auto`: ranked ants that choose among near cities, each tour polished by the local search.

use super::polish::{Map, Polisher};
use super::{Cities, Walk};
use crate::colony::{ColonyState, Depositors, Rng, Run, Sampling, Trail, roulette};

const ANTS: usize = 8;
const RANKS: Depositors = Depositors::Ranked(4);
const EVAPORATION: f64 = 0.3;
/// The least pheromone, where an edge that every ranked ant takes tends to 1.
const FLOOR: f64 = 0.01;

struct Colony<'a> {
    map: Map<'a>,
    /// By city and rank among its near ones.
    trail: Trail,
}

impl Colony<'_> {
    fn walk(&self, rng: &mut Rng) -> Vec<usize> {
        let count = self.map.near.len();
        let (mut order, mut position): (Vec<usize>, Vec<usize>) = ((0..count).collect(), (0..count).collect());
        let mut weights: Vec<f64> = Vec::new();
        for step in 0..count {
            let next = step.checked_sub(1).map_or(rng.below(count), |last| {
                let (here, near) = (order[last], &self.map.near[order[last]]);
                // Ranks stand in for distances, which can be 0 or lie far apart.
                let weight = |(rank, &city): (usize, &usize)| {
                    if position[city] < step {
                        0.0
                    } else {
                        self.trail.get(here, rank) / ((rank + 2) * (rank + 2)) as f64
                    }
                };
                weights.clear();
                weights.extend(near.iter().enumerate().map(weight));
                let chosen = roulette(&weights, rng.unit());
                let nearest = || {
                    order[step..]
                        .iter()
                        .map(|&city| (self.map.distance(here, city), city))
                        .min_by(|a, b| a.0.total_cmp(&b.0))
                };
                if weights[chosen] > 0.0 { near[chosen] } else { nearest().map_or(here, |nearest| nearest.1) }
            });
            let from = position[next];
            order.swap(step, from);
            position[order[from]] = from;
            position[next] = step;
        }
        order
    }

    /// An ant polishes its own tour, or `start`, and then kicks it for as many steps as it has.
    fn send(&self, start: Option<&Walk>, steps: u64, run: &Run) -> (Walk, u64) {
        let (mut meter, mut rng) = (run.meter(), run.rng());
        let mut tour = Polisher::new(&self.map, start.map_or_else(|| self.walk(&mut rng), |walk| walk.order.clone()));
        tour.polish();
        meter.spend(tour.steps);
        while tour.steps < steps && meter.is_running() {
            tour.kick(&mut rng);
            meter.spend(tour.steps - meter.spent());
        }
        let length = super::edges(&tour.order).map(|(from, to)| self.map.distance(from, to)).sum();
        (Walk { order: tour.order, length }, tour.steps)
    }

    fn learn(&mut self, ants: &[Walk], best: &Walk) {
        let total: f64 = RANKS.weigh(ants, best).map(|(_, weight)| weight).sum();
        self.trail.evaporate(EVAPORATION);
        for (ant, weight) in RANKS.weigh(ants, best) {
            for (from, to) in ant.edges().flat_map(|(a, b)| [(a, b), (b, a)]) {
                if let Some(rank) = self.map.near[from].iter().position(|&near| near == to) {
                    self.trail.deposit(from, rank, EVAPORATION * weight / total);
                }
            }
        }
        self.trail.clamp(FLOOR, 1.0);
    }
}

pub fn solve(cities: &Cities, run: &Run) -> Vec<usize> {
    let mut colony = Colony { map: Map::new(cities), trail: Trail::new(cities.len(), Map::NEAR, 0.3) };
    let mut meter = run.meter();
    let (mut best, steps) = colony.send(None, 0, &run.part(0, 1.0));
    meter.count_elsewhere(steps);
    let count = cities.len() as u64;
    for generation in 1.. {
        if !meter.is_running() {
            break;
        }
        // On a long tour a fresh ant cannot catch up with the best, so more of the time goes to kicking that.
        let (own_steps, best_steps) = (count * 40, count * 40 * (1 + count / 300));
        let send = |number: usize, lane: Run| match number {
            0 | 1 => Some(colony.send(Some(&best), best_steps, &lane)),
            _ => (!run.is_over()).then(|| colony.send(None, own_steps.min(100_000), &lane)),
        };
        let results = meter.remainder(2).0.part(generation, 1.0).side_by_side(ANTS, send);
        let (mut ants, steps): (Vec<Walk>, Vec<u64>) = results.into_iter().flatten().unzip();
        meter.count_elsewhere(steps.iter().sum());
        meter.look();
        ants.sort_by(|a, b| a.length.total_cmp(&b.length));
        best = ants.first().filter(|first| first.length <= best.length).unwrap_or(&best).clone();
        colony.learn(&ants, &best);
        run.show(|| {
            ColonyState::of_paths(&best.order, |city| {
                colony.map.near[city]
                    .iter()
                    .enumerate()
                    .map(|(rank, &other)| (other, colony.trail.get(city, rank)))
                    .collect()
            })
        });
    }
    best.order
}
