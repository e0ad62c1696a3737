//! The ant system and its elitist and ranked forms, as in section 4.3 of Bullnheimer, Hartl and Strauss.

use rayon::prelude::*;

use super::{Cities, Walk};
use crate::colony::{ColonyState, Depositors, Rng, Run, Sampling, Trail, mix, roulette, stream};

/// The weight of visibility; that of the trail is 1.
const BETA: i32 = 5;
const PERSISTENCE: f64 = 0.5;
const Q: f64 = 100.0;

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
        Walk { length: super::edges(&order).map(|(from, to)| distances[from * count + to]).sum(), order }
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
            (!run.is_over()).then(|| walk(city, &appeal, &mut stream(mix(mix(run.seed(), generation), city as u64))))
        };
        let mut ants: Vec<Walk> = (0..count)
            .into_par_iter()
            .with_min_len(2_000usize.div_ceil(count * count / 16 + 1))
            .filter_map(send)
            .collect();
        meter.spend(count as u64);
        meter.look();
        ants.sort_by(|a, b| a.length.total_cmp(&b.length));
        best = ants.first().filter(|first| first.length < best.length).unwrap_or(&best).clone();
        trail.evaporate(1.0 - PERSISTENCE);
        for (ant, weight) in depositors.weigh(&ants, &best) {
            for (from, to) in ant.edges().flat_map(|(a, b)| [(a, b), (b, a)]) {
                trail.deposit(from, to, weight * Q / ant.length.max(least));
            }
        }
        appeal
            .iter_mut()
            .enumerate()
            .for_each(|(pair, appeal)| *appeal = trail.get(pair / count, pair % count) * visibility(pair));
        run.show(|| {
            ColonyState::of_paths(&best.order, |city| {
                (0..count).filter(move |&other| other != city).map(|other| (other, trail.get(city, other))).collect()
            })
        });
    }
    best.order
}
