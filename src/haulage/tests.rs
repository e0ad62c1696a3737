//! Haulage against exhaustive search, and loads that no truck can serve.

use proptest::prelude::*;

use super::{Algorithm, Haulage, Ledger, Load, LoadId, Place, PlaceId, Plan, RedLine};
use crate::colony::{Budget, Run, Sampling, stream};
use crate::negotiation::{Case, Kind, Mandate, Mechanism, PartyId, Terms};
use crate::testing::{assert_promises_kept, case_of, cases, negotiated};

/// What each of the two carriers pays per truck and per unit of distance.
const RATES: [(f64, f64); 2] = [(20.0, 1.0), (12.0, 2.5)];

fn place(x: f64, y: f64, depot: Option<PartyId>) -> Place {
    Place { id: String::new(), name: String::new(), x, y, depot }
}

fn load(from: usize, to: usize, earliest: f64, latest: f64, party: usize) -> Load {
    let (from, to, party) = (PlaceId(from), PlaceId(to), PartyId(party));
    Load { id: String::new(), name: String::new(), from, to, earliest, latest, party }
}

/// Two carriers with three depots, and loads that some depot can serve.
fn carriers(seed: u64, loads: usize) -> Case<Haulage> {
    let mut rng = stream(seed);
    let speed = [1.0, 3.0][rng.below(2)];
    let site =
        |number: usize| place(speed * rng.unit(), speed * rng.unit(), (number < 3).then_some(PartyId(number % 2)));
    let places = (0..6).map(site).collect();
    let max_away = [1.6, 2.5, f64::INFINITY][rng.below(3)];
    let carriers = vec![String::new(); RATES.len()];
    let mut haulage = Haulage { horizon: 6.0, max_away, speed, places, loads: Vec::new(), carriers };
    while haulage.loads.len() < loads {
        let (id, earliest) = (LoadId(haulage.loads.len()), 4.5 * rng.unit());
        haulage.loads.push(load(rng.below(6), rng.below(6), earliest, earliest + 3.0 * rng.unit(), rng.below(2)));
        if haulage.why_unservable(id).is_some() {
            haulage.loads.pop();
        }
    }
    let ledger = |(party, (truck, distance))| Ledger::new(party, truck, distance);
    case_of(haulage, PartyId::all(RATES.len()).zip(RATES).map(ledger).collect())
}

/// Tries every sequence of trips of one truck. Sets of loads are bit masks.
struct Driver<'a> {
    haulage: &'a Haulage,
    depot: PlaceId,
    /// The least distance for each set of loads.
    least: Vec<f64>,
}

impl Driver<'_> {
    /// When a trip that leaves at `clock` is home, and its distance; `None` if it delivers late.
    fn drive(&self, trip: &[LoadId], mut clock: f64) -> Option<(f64, f64)> {
        let (haulage, mut here, mut distance) = (self.haulage, self.depot, 0.0);
        for load in trip.iter().map(|&load| &haulage.loads[load]) {
            let (empty, loaded) = (haulage.distance(here, load.from), haulage.distance(load.from, load.to));
            clock = (clock + empty / haulage.speed).max(load.earliest) + loaded / haulage.speed;
            (here, distance) = (load.to, distance + empty + loaded);
            if clock > load.latest {
                return None;
            }
        }
        let back = haulage.distance(here, self.depot);
        Some((clock + back / haulage.speed, distance + back))
    }

    /// Adds each load in turn to `trip`, which can leave from `ready` on, after `driven` on earlier trips.
    fn extend(&mut self, carried: usize, trip: &[LoadId], ready: f64, driven: f64) {
        let &Haulage { horizon, max_away, .. } = self.haulage;
        for next in self.haulage.load_ids().filter(|load| carried >> load.0 & 1 == 0) {
            let (carried, trip) = (carried | 1 << next.0, [trip, &[next]].concat());
            // Leaving later saves waiting on the way.
            let Some(leaves) = self.drive(&trip, ready).map(|(home, _)| ready.max(home - max_away)) else { continue };
            let Some((home, distance)) = self.drive(&trip, leaves) else { continue };
            if home <= horizon && home - leaves <= max_away + 1e-9 {
                self.least[carried] = self.least[carried].min(driven + distance);
                self.extend(carried, &trip, ready, driven);
                self.extend(carried, &[], home, driven + distance);
            }
        }
    }
}

fn least_cost(haulage: &Haulage) -> f64 {
    let sets = 1 << haulage.loads.len();
    let mut costs = vec![f64::INFINITY; sets];
    for depot in haulage.depots() {
        let mut driver = Driver { haulage, depot, least: vec![f64::INFINITY; sets] };
        driver.extend(0, &[], 0.0, 0.0);
        let (truck, per_distance) = RATES[haulage.places[depot].depot.unwrap().0];
        costs.iter_mut().zip(driver.least).for_each(|(cost, least)| *cost = cost.min(truck + per_distance * least));
    }
    for set in 1..sets {
        let splits = (1..set).filter(|part| part & set == *part).map(|part| costs[part] + costs[set ^ part]);
        costs[set] = splits.fold(costs[set], f64::min);
    }
    costs[sets - 1]
}

proptest! {
    #![proptest_config(cases(64))]

    #[test]
    fn tiny_instances_agree_with_exhaustive_search(seed: u64, loads in 1..=7usize) {
        let case = carriers(seed, loads);
        let found = negotiated(&case, Mechanism::Compensation, seed, 200_000).agreed.total.amount();
        let best = least_cost(&case.model);
        prop_assert!((found - best).abs() < 0.011, "{found} against {best}");
    }

    #[test]
    fn every_mechanism_keeps_its_promises(seed: u64, loads in 1..25usize) {
        assert_promises_kept(&carriers(seed, loads), seed, 4_000);
    }

    #[test]
    fn every_published_variant_gives_a_valid_plan(seed: u64, loads in 1..16usize) {
        let case = carriers(seed, loads);
        for algorithm in Algorithm::ALL.into_iter().filter(|&algorithm| algorithm != Algorithm::Auto) {
            let delegates = case.honest_delegates(Mechanism::Compensation, &Plan { trucks: Vec::new() });
            let plan = case.model.pooled(algorithm, delegates, &Run::new(seed, Budget::Effort(2 * Algorithm::ANTS as u64)));
            prop_assert_eq!(plan.map(|plan| case.model.check(&plan)), Some(Ok(())), "{:?}", algorithm);
        }
    }

    #[test]
    fn a_kept_load_stays_with_its_owner(seed: u64, loads in 2..16usize) {
        let (case, terms) = (carriers(seed, loads), Terms::of(Mechanism::Compensation));
        let (haulage, start) = (&case.model, negotiated(&case, terms.mechanism, seed, 4_000).agreed.plan);
        let lines = haulage.load_ids().step_by(2).map(|load| RedLine { load });
        let red_lines: Vec<RedLine> = lines.filter(|line| !haulage.crosses(&haulage.first_plan(), line)).collect();
        let mandate = Mandate { red_lines: &red_lines, ..Mandate::free(terms, &*start) };
        let run = Run::new(seed, Budget::Effort(4_000));
        let plan = haulage.mediate(&mandate, case.honest_delegates(terms.mechanism, &start), &run).unwrap();
        haulage.check(&plan)?;
        prop_assert!(red_lines.iter().all(|line| !haulage.crosses(&plan, line)));
    }
}

#[test]
fn an_unservable_load_is_refused_with_the_reason() {
    // The depot lies 1 from the pickup and 3 from the delivery.
    let reason = |earliest: f64, latest: f64, max_away: f64, horizon: f64| {
        let places = vec![place(0.0, 0.0, Some(PartyId(0))), place(1.0, 0.0, None), place(3.0, 0.0, None)];
        let loads = vec![load(1, 2, earliest, latest, 0)];
        let haulage = Haulage { horizon, max_away, speed: 1.0, places, loads, carriers: vec![String::new()] };
        haulage.why_unservable(LoadId(0)).map(|(reason, _)| reason)
    };
    assert_eq!(reason(1.0, 3.0, 6.0, 6.0), None);
    assert_eq!(reason(2.0, 3.0, 6.0, 8.0).unwrap(), "the drive takes 2, and its window is only 1 long");
    assert!(reason(0.0, 2.5, 6.0, 6.0).unwrap().contains("delivered at 3"));
    assert!(reason(1.0, 3.0, 5.0, 6.0).unwrap().contains("round trip takes 6"));
    assert!(reason(2.0, 4.0, 6.0, 6.0).unwrap().contains("home at 7"));
}
