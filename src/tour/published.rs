//! The ant system and its elitist and ranked forms, as in section 4.3 of Bullnheimer, Hartl and Strauss.

use rayon::prelude::*;

use super::model::Tour;
use super::{Cities, edges};
use crate::colony::{ColonyState, Depositors, Rng, Run, Sampling, Trail, mix, roulette, stream};

// The paper's parameters.

/// The weight of visibility; that of the trail is 1.
const BETA: i32 = 5;
/// ρ: the share of the trail that outlasts a generation.
const PERSISTENCE: f64 = 0.5;
/// An ant lays this much, divided by the length of its tour.
const Q: f64 = 100.0;
/// σ = 6: the best tour and the five best ants lay pheromone under `ranked`.
pub const RANKED: Depositors = Depositors::Ranked(6);

// Ours.

/// The default effort in generations, in each of which every city sends an ant.
const GENERATIONS: u64 = 1_000;
/// An ant weighs every pair of cities. The default effort stops at this many pairs, which bounds the wait.
const MOST_PAIRS: u64 = 2_000_000_000;
/// A thread takes enough ants for this many pairs, since handing over less work costs more than it saves.
const PAIRS_PER_THREAD: usize = 32_000;

/// In tours, and at least one generation.
pub fn default_effort(cities: u64) -> u64 {
    (GENERATIONS * cities).min(MOST_PAIRS / (cities * cities).max(1)).max(cities)
}

pub fn solve(cities: &Cities, depositors: Depositors, run: &Run) -> Vec<usize> {
    let count = cities.len();
    let distances: Vec<f64> = (0..count * count).map(|pair| cities.distance(pair / count, pair % count)).collect();
    // Two cities at one point would be infinitely visible, so they count as half the least distance apart.
    let least = distances.iter().copied().filter(|&distance| distance > 0.0).fold(f64::MAX, f64::min).min(1e15) / 2.0;
    let walk = |start: usize, appeal: &[f64], rng: &mut Rng| {
        let (mut order, mut weights): (Vec<usize>, Vec<f64>) = ((0..count).collect(), Vec::with_capacity(count));
        order.swap(0, start);
        for step in 1..count {
            let row = &appeal[order[step - 1] * count..][..count];
            weights.clear();
            weights.extend(order[step..].iter().map(|&city| row[city]));
            order.swap(step, step + roulette(&weights, rng.unit()));
        }
        Tour { length: edges(&order).map(|(from, to)| distances[from * count + to]).sum(), order }
    };
    // The paper leaves the first level open. This is what one generation of middling tours would lay.
    let visibility = |pair: usize| (least / distances[pair].max(least)).powi(BETA);
    let mut appeal: Vec<f64> = (0..count * count).map(visibility).collect();
    let mut best = walk(0, &appeal, &mut run.rng());
    let mut trail = Trail::new(count, count, count as f64 * Q / best.length.max(least));
    let mut meter = run.meter();
    for generation in 0.. {
        if !meter.is_running() {
            break;
        }
        let send = |city: usize| {
            if run.is_over() {
                return None;
            }
            let mut rng = stream(mix(mix(run.seed(), generation), city as u64));
            Some(walk(city, &appeal, &mut rng))
        };
        let mut ants: Vec<Tour> = (0..count)
            .into_par_iter()
            .with_min_len(PAIRS_PER_THREAD.div_ceil(count * count))
            .filter_map(send)
            .collect();
        meter.spend(count as u64);
        meter.look();
        ants.sort_by(|a, b| a.length.total_cmp(&b.length));
        if let Some(first) = ants.first()
            && first.length < best.length
        {
            best = first.clone();
        }
        trail.evaporate(1.0 - PERSISTENCE);
        for (ant, weight) in depositors.weigh(&ants, &best) {
            for (from, to) in ant.edges_both_ways() {
                trail.deposit(from, to, weight * Q / ant.length.max(least));
            }
        }
        for (pair, appeal) in appeal.iter_mut().enumerate() {
            *appeal = trail.get(pair / count, pair % count) * visibility(pair);
        }
        run.show(|| {
            ColonyState::of_paths(&best.order, |city| {
                (0..count).filter(move |&other| other != city).map(|other| (other, trail.get(city, other))).collect()
            })
        });
    }
    best.order
}
