//! The trucks under negotiation, and the local search's moves: move a load, exchange two, exchange
//! the tails of two trucks, end a trip elsewhere, or base a truck at another depot.

use std::sync::Arc;

use super::ledger::CostEvaluator;
use super::route::{Roads, Route, Visit, between};
use super::{LoadId, PlaceId};
use crate::colony::{Rng, Sampling};
use crate::negotiation::{Draft, Neighbourhood, PartyId};

/// The public description of a step: for some parties, more trucks and more distance.
#[derive(Debug, Clone, Default)]
pub struct Change(pub Vec<(PartyId, f64, f64)>);

impl Change {
    /// Counts a route in, or with a negative sign out.
    #[inline]
    pub fn count(&mut self, roads: &Roads<'_>, route: &Route, sign: f64) {
        if !route.visits.is_empty() {
            self.0.push((roads.party(route.depot), sign, sign * route.distance));
        }
    }
}

#[derive(Clone)]
pub struct Fleet<'a> {
    roads: &'a Roads<'a>,
    /// Some may be empty.
    pub routes: Vec<Route>,
    loads: Arc<[LoadId]>,
    /// The route of each of those loads, by load.
    route_of: Vec<usize>,
    /// The routes that the last proposal replaces, or all of them.
    staged: [(usize, Route); 2],
    staged_count: usize,
    replacement: Option<Vec<Route>>,
    change: Change,
}

impl<'a> Fleet<'a> {
    pub fn new(roads: &'a Roads<'a>, routes: Vec<Route>) -> Self {
        let loads = routes.iter().flat_map(|route| &route.visits).map(|visit| visit.load).collect();
        let route_of = vec![0; roads.jobs.len()];
        let mut fleet = Self {
            roads,
            routes: Vec::new(),
            loads,
            route_of,
            staged: Default::default(),
            staged_count: 0,
            replacement: Some(routes),
            change: Change::default(),
        };
        fleet.commit();
        fleet
    }

    pub fn loads(&self) -> &[LoadId] {
        &self.loads
    }

    /// From 1 on a handful of loads towards 0 on many. Few loads leave few feasible moves, and their good
    /// plans lie far apart, so the search must try what would be a waste on more.
    pub fn boldness(&self) -> f64 {
        (7.0 / self.loads.len() as f64).min(1.0).powi(2)
    }

    /// The same loads, each on a truck of its own from any depot that can serve it.
    pub fn scattered(&self, rng: &mut Rng) -> Option<Self> {
        let own_truck = |&load: &LoadId| {
            let (mut depots, visits) = (self.roads.depots.clone(), vec![Visit { load, starts_trip: false }]);
            rng.shuffle(&mut depots);
            let (depot, distance) =
                depots.into_iter().find_map(|depot| Some((depot, self.roads.measure(depot, &visits)?)))?;
            Some(Route { depot, visits, distance })
        };
        Some(Self::new(self.roads, self.loads.iter().map(own_truck).collect::<Option<_>>()?))
    }

    fn locate(&self, load: LoadId) -> (usize, usize) {
        let route = self.route_of[load];
        (route, self.routes[route].visits.iter().position(|visit| visit.load == load).unwrap_or(0))
    }

    /// A load that `load` could follow, the nearer the likelier.
    fn forerunner(&self, load: LoadId, rng: &mut Rng) -> LoadId {
        let (mut best, mut least, mut looks) = (load, f64::INFINITY, 1 + rng.below(6));
        for _ in 0..24 {
            let other = self.loads[rng.below(self.loads.len())];
            let (job, before) = (&self.roads.jobs[load], &self.roads.jobs[other]);
            // One that must be done long before leaves a gap that others fill.
            let is_near = before.latest + before.drive + self.roads.haulage.horizon * 0.15 * rng.unit() >= job.earliest
                || rng.chance(0.1);
            if other != load && is_near && self.roads.may_follow(other, load) {
                let approach = between(before.to, job.from);
                (best, least) = if approach < least { (other, approach) } else { (best, least) };
                looks -= 1;
                if looks == 0 {
                    break;
                }
            }
        }
        best
    }

    /// Stages a route made of some stretches. Each seam gets a new say on whether a trip ends there.
    fn stage(&mut self, index: usize, depot: PlaceId, parts: &[(usize, usize, usize)], rng: &mut Rng) {
        let new_trips = 0.12 + 0.28 * self.boldness();
        let (staged_index, route) = &mut self.staged[self.staged_count];
        self.staged_count += 1;
        (*staged_index, route.depot) = (index, depot);
        route.visits.clear();
        for &(source, from, to) in parts {
            let (visits, seam) = (&self.routes[source].visits, route.visits.len());
            route
                .visits
                .extend_from_slice(&visits[from.min(visits.len())..to.clamp(from.min(visits.len()), visits.len())]);
            if let Some(Visit { starts_trip, .. }) = route.visits.get_mut(seam) {
                *starts_trip = self.roads.haulage.max_away.is_finite() && rng.chance(new_trips);
            }
        }
    }

    fn stage_move(&mut self, rng: &mut Rng) {
        const END: usize = usize::MAX;
        let load = self.loads[rng.below(self.loads.len())];
        let (a, i) = self.locate(load);
        let (home, kind) = (self.routes[a].depot, rng.below(100));
        let any_depot = self.roads.depots[rng.below(self.roads.depots.len())];
        let spare = self.routes.len() - 1;
        let length = 1 + rng.below(3) * rng.below(2);
        if kind < 3 {
            return self.stage(a, any_depot, &[(a, 0, i), (a, i, END)], rng);
        } else if kind < 8 {
            return self.stage(a, home, &[(a, 0, i), (a, i, i + 1), (a, i + 1, END)], rng);
        } else if kind < 9 {
            let end = if rng.chance(0.5) { END } else { i + length };
            self.stage(a, home, &[(a, 0, i), (a, end, END)], rng);
            return self.stage(spare, any_depot, &[(a, i, end)], rng);
        }
        // The load goes after its forerunner or, now and then, before it. A bold move puts it beside any load.
        let bold = 0.5 * self.boldness();
        let (neighbour, after) = match rng.chance(bold) {
            true => (self.loads[rng.below(self.loads.len())], 0.5),
            false => (self.forerunner(load, rng), 0.9),
        };
        let (b, j) = self.locate(neighbour);
        let (j, other) = (j + usize::from(rng.chance(after)), self.routes[b].depot);
        let end = i + length;
        if a == b {
            match (kind < 70, j <= i) {
                (true, true) => self.stage(a, home, &[(a, 0, j), (a, i, end), (a, j, i), (a, end, END)], rng),
                (true, false) if j >= end => {
                    self.stage(a, home, &[(a, 0, i), (a, end, j), (a, i, end), (a, j, END)], rng)
                }
                (false, _) if i != j => {
                    let (low, high) = (i.min(j), i.max(j));
                    self.stage(
                        a,
                        home,
                        &[(a, 0, low), (a, high, high + 1), (a, low + 1, high), (a, low, low + 1), (a, high + 1, END)],
                        rng,
                    );
                }
                _ => {}
            }
            return;
        }
        let (end, taken) = match kind {
            ..40 => (end, j),
            40..75 => (end, j + 1 + rng.below(3) * rng.below(2)),
            _ => (END, END),
        };
        self.stage(a, if rng.chance(bold) { any_depot } else { home }, &[(a, 0, i), (b, j, taken), (a, end, END)], rng);
        self.stage(
            b,
            if rng.chance(0.05 + bold) { any_depot } else { other },
            &[(b, 0, j), (a, i, end), (b, taken, END)],
            rng,
        );
    }
}

impl Neighbourhood for Fleet<'_> {
    fn size(&self) -> usize {
        self.loads.len()
    }

    fn propose(&mut self, rng: &mut Rng) -> bool {
        (self.staged_count, self.replacement) = (0, None);
        self.stage_move(rng);
        self.change.0.clear();
        // The route that takes on a load is the likelier to fail, and comes last.
        for (index, route) in self.staged[..self.staged_count].iter_mut().rev() {
            let Some(distance) = self.roads.measure(route.depot, &route.visits) else { return false };
            route.distance = distance;
            self.change.count(self.roads, route, 1.0);
            self.change.count(self.roads, &self.routes[*index], -1.0);
        }
        self.staged_count > 0
    }

    fn propose_all(&mut self, other: &Self) {
        self.change.0.clear();
        self.routes.iter().for_each(|route| self.change.count(self.roads, route, -1.0));
        other.routes.iter().for_each(|route| self.change.count(self.roads, route, 1.0));
        self.replacement = Some(other.routes.clone());
    }
}

impl Draft for Fleet<'_> {
    type CostEvaluator = CostEvaluator;

    fn change(&self) -> &Change {
        &self.change
    }

    /// Keeps one empty route at the end, for a move that needs another truck.
    fn commit(&mut self) {
        let mut is_reordered = self.replacement.is_some();
        match self.replacement.take() {
            Some(routes) => self.routes = routes,
            None => {
                for (index, route) in &mut self.staged[..self.staged_count] {
                    std::mem::swap(&mut self.routes[*index], route);
                    is_reordered |= route.visits.is_empty() || self.routes[*index].visits.is_empty();
                    self.routes[*index].visits.iter().for_each(|visit| self.route_of[visit.load] = *index);
                }
            }
        }
        if is_reordered {
            self.routes.retain(|route| !route.visits.is_empty());
            self.routes
                .iter()
                .enumerate()
                .for_each(|(index, route)| route.visits.iter().for_each(|visit| self.route_of[visit.load] = index));
            self.routes.push(Route::default());
        }
    }
}
