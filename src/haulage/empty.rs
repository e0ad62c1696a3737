//! Empties a truck. Its loads go onto the others, pushing out loads that are easier to place
//! (after Nagata and Bräysy, 2009). This needs no cost: whether it pays is for the table to say.

use super::LoadId;
use super::route::{Roads, Route, Visit};
use crate::colony::{BudgetMeter, Rng, Sampling};

/// The routes with one truck fewer, or `None` if the meter runs out first.
pub fn empty_a_truck(
    roads: &Roads<'_>,
    routes: &[Route],
    meter: &mut BudgetMeter,
    rng: &mut Rng,
) -> Option<Vec<Route>> {
    let mut routes: Vec<Route> = routes.iter().filter(|route| !route.visits.is_empty()).cloned().collect();
    if routes.len() < 2 {
        return None;
    }
    let lightest =
        (0..4).map(|_| rng.below(routes.len())).min_by(|&a, &b| routes[a].distance.total_cmp(&routes[b].distance))?;
    let mut homeless: Vec<LoadId> = routes.swap_remove(lightest).visits.iter().map(|visit| visit.load).collect();
    rng.shuffle(&mut homeless);
    // How often each load has found no room.
    let mut failures = vec![0u32; roads.jobs.len()];
    while let Some(load) = homeless.pop() {
        let mut tried = 1;
        if !roads.insert(&mut routes, load, &mut tried) {
            failures[load] += 1;
            homeless.extend(push_in(roads, &mut routes, load, &failures, &mut tried, rng)?);
        }
        meter.spend(tried);
        if !meter.is_running() && !homeless.is_empty() {
            return None;
        }
    }
    Some(routes)
}

/// Puts a load in place of one or two others in a row, and returns those.
fn push_in(
    roads: &Roads<'_>,
    routes: &mut [Route],
    load: LoadId,
    failures: &[u32],
    tried: &mut u64,
    rng: &mut Rng,
) -> Option<Vec<LoadId>> {
    let (mut best, mut least, mut visits) = (None, f64::INFINITY, Vec::new());
    let scale = roads.haulage.horizon * roads.haulage.speed;
    for (index, route) in routes.iter().enumerate() {
        for (position, count) in (0..route.visits.len()).flat_map(|position| [(position, 1), (position, 2)]) {
            let Some(pushed) = route.visits.get(position..position + count) else { continue };
            let fits_before = position == 0 || roads.may_follow(route.visits[position - 1].load, load);
            let fits_after = route.visits.get(position + count).is_none_or(|next| roads.may_follow(load, next.load));
            let reluctance = pushed.iter().map(|visit| 1.0 + f64::from(failures[visit.load])).sum::<f64>();
            if !fits_before || !fits_after || reluctance > least + 1.0 {
                continue;
            }
            visits.clone_from(&route.visits);
            visits.splice(position..position + count, [Visit { load, starts_trip: false }]);
            *tried += 1;
            let Some(distance) = roads.measure(route.depot, &visits) else { continue };
            // Less empty running leaves more room for the rest.
            let loaded: f64 = pushed.iter().map(|visit| roads.jobs[visit.load].drive * roads.haulage.speed).sum();
            let demerit = reluctance + 20.0 * (distance + 1.5 * loaded - route.distance) / scale + 0.3 * rng.unit();
            if demerit < least {
                (best, least) = (Some((index, position..position + count, distance)), demerit);
            }
        }
    }
    let (index, range, distance) = best?;
    routes[index].distance = distance;
    Some(routes[index].visits.splice(range, [Visit { load, starts_trip: false }]).map(|visit| visit.load).collect())
}
