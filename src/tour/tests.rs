//! Tours against exhaustive search, and the local search against the plain checker.

use proptest::prelude::*;

use super::distances::Distances;
use super::local_search::LocalSearch;
use super::{Algorithm, Cities, Metric};
use crate::colony::{Budget, Run, Sampling, stream};
use crate::negotiation::About;
use crate::testing::cases;

/// Cities under any metric. On the smallest grid many of them share a point.
fn cities(seed: u64, count: usize) -> Cities {
    let mut rng = stream(seed);
    let side = [3, 20, 80][rng.below(3)];
    let points = (0..count).map(|_| [0, 1].map(|_| rng.below(side) as f64)).collect();
    let metric = match rng.below(6) {
        0 => Metric::Ceiling,
        1 => Metric::Att,
        2 => Metric::Geographic,
        3 => {
            let drawn: Vec<f64> = (0..count * count).map(|_| rng.below(side) as f64).collect();
            let weight = |a: usize, b: usize| if a == b { 0.0 } else { drawn[a.min(b) * count + a.max(b)] };
            Metric::Explicit((0..count * count).map(|pair| weight(pair / count, pair % count)).collect())
        }
        other => Metric::Euclidean { is_exact: other == 4 },
    };
    Cities { about: About::default(), metric, points }
}

/// The shortest way from `here` through the cities in the mask `open`, and on to the first city.
fn shortest(cities: &Cities, here: usize, open: u32) -> f64 {
    let through = |next: usize| cities.distance(here, next) + shortest(cities, next, open & !(1 << next));
    let ways = (0..cities.len()).filter(|next| open >> next & 1 == 1).map(through);
    ways.reduce(f64::min).unwrap_or_else(|| cities.distance(here, 0))
}

proptest! {
    #![proptest_config(cases(96))]

    #[test]
    fn small_tours_agree_with_exhaustive_search(seed: u64, count in 1..=9usize) {
        let cities = cities(seed, count);
        let tour = Algorithm::Auto.solve(&cities, &Run::new(seed, Budget::Effort(5_000)));
        let (length, best) = (cities.check(&tour)?, shortest(&cities, 0, (1 << count) - 2));
        prop_assert!((length - best).abs() < 1e-6, "{length} against {best}");
    }

    #[test]
    fn every_algorithm_visits_each_city_once(seed: u64, count in 1..40usize, effort in 0..200u64) {
        let cities = cities(seed, count);
        for algorithm in Algorithm::ALL {
            let tour = algorithm.solve(&cities, &Run::new(seed, Budget::Effort(effort)));
            prop_assert!(cities.check(&tour).is_ok() && tour[0] == 0, "{algorithm:?} gave {tour:?}");
        }
    }

    #[test]
    fn a_kick_never_lengthens_a_tour_and_its_length_is_tracked(seed: u64, count in 4..60usize) {
        let (cities, mut rng) = (cities(seed, count), stream(seed));
        let distances = Distances::new(&cities);
        let mut tour = LocalSearch::new(&distances, (0..count).collect());
        for _ in 0..30 {
            let before = tour.length;
            tour.kick(&mut rng);
            prop_assert!(tour.length <= before && (cities.check(&tour.order)? - tour.length).abs() < 1e-6);
        }
    }
}

#[test]
fn published_ants_learn_from_the_trail() {
    let mut rng = stream(1);
    let points = (0..30).map(|_| [rng.unit(), rng.unit()]).collect();
    let cities = Cities { about: About::default(), metric: Metric::Euclidean { is_exact: true }, points };
    let length = |algorithm: Algorithm, effort: u64| {
        cities.check(&algorithm.solve(&cities, &Run::new(1, Budget::Effort(effort)))).unwrap()
    };
    let best = length(Algorithm::Auto, 50_000);
    for algorithm in [Algorithm::AntSystem, Algorithm::Elitist, Algorithm::Ranked] {
        let (first, last) = (length(algorithm, 30), length(algorithm, 3_000));
        assert!(last < first && last < 1.03 * best, "{algorithm:?}: from {first} to {last}, against {best}");
    }
}
