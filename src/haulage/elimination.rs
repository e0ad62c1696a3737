//! Route elimination: a truck's loads go onto the others, ejecting loads that are easier to place
//! (after Nagata and Bräysy, 2009). This needs no cost: whether it pays is for the carriers to say.

use super::LoadId;
use super::params::{EJECTED_DRIVE, EJECTION_DISTANCE, EJECTION_NOISE, TRUCKS_COMPARED};
use super::route::{Problem, Route, Visit};
use crate::colony::{BudgetMeter, Rng, Sampling};

/// The routes with one truck fewer, or `None` if the meter runs out first.
pub fn empty_a_truck(
    problem: &Problem<'_>,
    routes: &[Route],
    meter: &mut BudgetMeter,
    rng: &mut Rng,
) -> Option<Vec<Route>> {
    let mut routes: Vec<Route> = routes.iter().filter(|route| !route.visits.is_empty()).cloned().collect();
    if routes.len() < 2 {
        return None;
    }
    let drawn = (0..TRUCKS_COMPARED).map(|_| rng.below(routes.len()));
    let shortest = drawn.min_by(|&a, &b| routes[a].distance.total_cmp(&routes[b].distance))?;
    let mut ejection_pool: Vec<LoadId> = routes.swap_remove(shortest).visits.iter().map(|visit| visit.load).collect();
    rng.shuffle(&mut ejection_pool);
    // How often each load has found no room.
    let mut failures = vec![0u32; problem.jobs.len()];
    while let Some(load) = ejection_pool.pop() {
        let mut tried = 1;
        if !problem.insert(&mut routes, load, &mut tried) {
            failures[load] += 1;
            ejection_pool.extend(insert_by_ejection(problem, &mut routes, load, &failures, &mut tried, rng)?);
        }
        meter.spend(tried);
        if !meter.is_running() && !ejection_pool.is_empty() {
            return None;
        }
    }
    Some(routes)
}

/// Puts a load in place of one or two others in a row, and returns those.
fn insert_by_ejection(
    problem: &Problem<'_>,
    routes: &mut [Route],
    load: LoadId,
    failures: &[u32],
    tried: &mut u64,
    rng: &mut Rng,
) -> Option<Vec<LoadId>> {
    let (mut best, mut least, mut visits) = (None, f64::INFINITY, Vec::new());
    let scale = problem.haulage.horizon * problem.haulage.speed;
    for (index, route) in routes.iter().enumerate() {
        for (position, count) in (0..route.visits.len()).flat_map(|position| [(position, 1), (position, 2)]) {
            let Some(ejected) = route.visits.get(position..position + count) else { continue };
            let fits_before = position == 0 || problem.may_follow(route.visits[position - 1].load, load);
            let fits_after = route.visits.get(position + count).is_none_or(|next| problem.may_follow(load, next.load));
            let penalty = ejected.iter().map(|visit| 1.0 + f64::from(failures[visit.load])).sum::<f64>();
            if !fits_before || !fits_after || penalty > least + 1.0 {
                continue;
            }
            visits.clone_from(&route.visits);
            visits.splice(position..position + count, [Visit { load, starts_trip: false }]);
            *tried += 1;
            let Some(distance) = problem.measure(route.depot, &visits) else { continue };
            // Less empty running leaves more room for the rest.
            let loaded: f64 = ejected.iter().map(|visit| problem.jobs[visit.load].drive * problem.haulage.speed).sum();
            let longer = distance + EJECTED_DRIVE * loaded - route.distance;
            let score = penalty + EJECTION_DISTANCE * longer / scale + EJECTION_NOISE * rng.unit();
            if score < least {
                (best, least) = (Some((index, position..position + count, distance)), score);
            }
        }
    }
    let (index, range, distance) = best?;
    routes[index].distance = distance;
    Some(routes[index].visits.splice(range, [Visit { load, starts_trip: false }]).map(|visit| visit.load).collect())
}
