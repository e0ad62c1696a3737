//! The trucks under negotiation, and the local search's moves: move a load, exchange two, exchange
//! the tails of two trucks, end a trip elsewhere, or base a truck at another depot.

use std::sync::Arc;

use super::change::Change;
use super::ledger::CostEvaluator;
use super::params::{self, Move, OneTruck, TwoTrucks};
use super::route::{Problem, Route, Visit, between};
use super::{LoadId, PlaceId};
use crate::colony::{Rng, Sampling};
use crate::negotiation::{Draft, Neighbourhood};

/// Some visits of a route: its index, the first position, and the position after the last.
type Stretch = (usize, usize, usize);
/// A stretch up to here takes the rest of its route.
const END: usize = usize::MAX;

#[derive(Clone)]
pub struct Fleet<'a> {
    problem: &'a Problem<'a>,
    /// Some may be empty.
    pub routes: Vec<Route>,
    loads: Arc<[LoadId]>,
    /// From 1 on a handful of loads towards 0 on many: how often the search tries what is unlikely to pay.
    pub diversification: f64,
    /// The route of each of those loads, by load.
    route_of: Vec<usize>,
    /// The routes that the last proposal replaces, or all of them.
    staged: [(usize, Route); 2],
    staged_count: usize,
    replacement: Option<Vec<Route>>,
    change: Change,
}

impl<'a> Fleet<'a> {
    pub fn new(problem: &'a Problem<'a>, routes: Vec<Route>) -> Self {
        let loads: Arc<[LoadId]> = routes.iter().flat_map(|route| &route.visits).map(|visit| visit.load).collect();
        let route_of = vec![0; problem.jobs.len()];
        let mut fleet = Self {
            problem,
            routes: Vec::new(),
            diversification: (params::FEW_LOADS / loads.len() as f64).min(1.0).powi(2),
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

    /// The same loads, each on a truck of its own from any depot that can serve it.
    pub fn scattered(&self, rng: &mut Rng) -> Option<Self> {
        let own_truck = |&load: &LoadId| {
            let (mut depots, visits) = (self.problem.depots.clone(), vec![Visit { load, starts_trip: false }]);
            rng.shuffle(&mut depots);
            let (depot, distance) =
                depots.into_iter().find_map(|depot| Some((depot, self.problem.measure(depot, &visits)?)))?;
            Some(Route { depot, visits, distance })
        };
        Some(Self::new(self.problem, self.loads.iter().map(own_truck).collect::<Option<_>>()?))
    }

    fn locate(&self, load: LoadId) -> (usize, usize) {
        let route = self.route_of[load];
        (route, self.routes[route].visits.iter().position(|visit| visit.load == load).unwrap_or(0))
    }

    fn random_load(&self, rng: &mut Rng) -> LoadId {
        self.loads[rng.below(self.loads.len())]
    }

    /// A load that `load` could follow, the nearer the likelier.
    fn predecessor(&self, load: LoadId, rng: &mut Rng) -> LoadId {
        let (mut best, mut least, mut looks) = (load, f64::INFINITY, 1 + rng.below(params::MOST_COMPARED));
        for _ in 0..params::MOST_DRAWN {
            let other = self.random_load(rng);
            let (job, before) = (&self.problem.jobs[load], &self.problem.jobs[other]);
            let gap = self.problem.haulage.horizon * params::LONGEST_GAP * rng.unit();
            let is_near = before.latest + before.drive + gap >= job.earliest || rng.chance(params::ANY_GAP);
            if other != load && is_near && self.problem.may_follow(other, load) {
                let approach = between(before.to, job.from);
                if approach < least {
                    (best, least) = (other, approach);
                }
                looks -= 1;
                if looks == 0 {
                    break;
                }
            }
        }
        best
    }

    /// Stages a route made of some stretches. Each seam gets a new say on whether a trip ends there.
    fn stage(&mut self, index: usize, depot: PlaceId, parts: &[Stretch], rng: &mut Rng) {
        let new_trips = params::NEW_TRIP + params::MORE_NEW_TRIPS * self.diversification;
        let (staged_index, route) = &mut self.staged[self.staged_count];
        self.staged_count += 1;
        (*staged_index, route.depot) = (index, depot);
        route.visits.clear();
        for &(source, from, to) in parts {
            let (visits, seam) = (&self.routes[source].visits, route.visits.len());
            let from = from.min(visits.len());
            route.visits.extend_from_slice(&visits[from..to.clamp(from, visits.len())]);
            if let Some(Visit { starts_trip, .. }) = route.visits.get_mut(seam) {
                *starts_trip = self.problem.haulage.max_away.is_finite() && rng.chance(new_trips);
            }
        }
    }

    /// Routes are `a` and `b`, and positions on them `i` and `j`.
    fn stage_move(&mut self, rng: &mut Rng) {
        let load = self.random_load(rng);
        let (a, i) = self.locate(load);
        let kind = rng.pick(&params::MOVES);
        let (home, any_depot) = (self.routes[a].depot, self.problem.depots[rng.below(self.problem.depots.len())]);
        let end = i + run_length(rng);
        match kind {
            Move::ChangeDepot => self.stage(a, any_depot, &[(a, 0, i), (a, i, END)], rng),
            Move::RedrawTrips => self.stage(a, home, &[(a, 0, i), (a, i, i + 1), (a, i + 1, END)], rng),
            Move::NewTruck => {
                let end = if rng.chance(params::WHOLE_TAIL) { END } else { end };
                self.stage(a, home, &[(a, 0, i), (a, end, END)], rng);
                self.stage(self.routes.len() - 1, any_depot, &[(a, i, end)], rng);
            }
            Move::Beside(on_one, on_two) => {
                let (b, j) = self.draw_target(load, rng);
                if a == b {
                    self.stage_on_one_truck(on_one, (a, i, end), j, rng);
                } else {
                    self.stage_on_two_trucks(on_two, (a, i, end), (b, j), any_depot, rng);
                }
            }
        }
    }

    /// The route and position that a load is to go to: beside a predecessor or, in a blind move, beside any load.
    #[inline]
    fn draw_target(&self, load: LoadId, rng: &mut Rng) -> (usize, usize) {
        let (neighbour, after) = if rng.chance(params::BLIND_MOVE * self.diversification) {
            (self.random_load(rng), 0.5)
        } else {
            (self.predecessor(load, rng), params::AFTER_PREDECESSOR)
        };
        let (route, position) = self.locate(neighbour);
        (route, position + usize::from(rng.chance(after)))
    }

    /// Stages nothing if the move would change nothing.
    #[inline]
    fn stage_on_one_truck(&mut self, kind: OneTruck, (a, i, end): Stretch, j: usize, rng: &mut Rng) {
        let (home, low, high) = (self.routes[a].depot, i.min(j), i.max(j));
        let parts: &[Stretch] = match kind {
            OneTruck::Relocate if j <= i => &[(a, 0, j), (a, i, end), (a, j, i), (a, end, END)],
            OneTruck::Relocate if j >= end => &[(a, 0, i), (a, end, j), (a, i, end), (a, j, END)],
            OneTruck::Swap if i != j => {
                &[(a, 0, low), (a, high, high + 1), (a, low + 1, high), (a, low, low + 1), (a, high + 1, END)]
            }
            OneTruck::Relocate | OneTruck::Swap => return,
        };
        self.stage(a, home, parts, rng);
    }

    /// Either truck may move to `any_depot` on the way.
    #[inline]
    fn stage_on_two_trucks(
        &mut self,
        kind: TwoTrucks,
        (a, i, end): Stretch,
        (b, j): (usize, usize),
        any_depot: PlaceId,
        rng: &mut Rng,
    ) {
        let (end, taken) = match kind {
            TwoTrucks::Relocate => (end, j),
            TwoTrucks::Exchange => (end, j + run_length(rng)),
            TwoTrucks::SwapTails => (END, END),
        };
        let blind = params::BLIND_MOVE * self.diversification;
        let depot = if rng.chance(blind) { any_depot } else { self.routes[a].depot };
        self.stage(a, depot, &[(a, 0, i), (b, j, taken), (a, end, END)], rng);
        let depot = if rng.chance(params::NEW_DEPOT + blind) { any_depot } else { self.routes[b].depot };
        self.stage(b, depot, &[(b, 0, j), (a, i, end), (b, taken, END)], rng);
    }
}

/// The loads in a short run: one for half of all runs, and any length for the others.
#[inline]
fn run_length(rng: &mut Rng) -> usize {
    1 + rng.below(params::LONGEST_RUN) * rng.below(2)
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
            let Some(distance) = self.problem.measure(route.depot, &route.visits) else { return false };
            route.distance = distance;
            self.change.count(self.problem, route, 1.0);
            self.change.count(self.problem, &self.routes[*index], -1.0);
        }
        self.staged_count > 0
    }

    fn propose_all(&mut self, other: &Self) {
        self.change.0.clear();
        self.routes.iter().for_each(|route| self.change.count(self.problem, route, -1.0));
        other.routes.iter().for_each(|route| self.change.count(self.problem, route, 1.0));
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
            for (index, route) in self.routes.iter().enumerate() {
                route.visits.iter().for_each(|visit| self.route_of[visit.load] = index);
            }
            self.routes.push(Route::default());
        }
    }
}
