//! One truck's loads in order, and the timing of its trips.

use super::{Haulage, LoadId, PlaceId, Stop, Truck};
use crate::negotiation::PartyId;
use crate::tolerance;

/// A load on a route. A trip also ends wherever it must, or costs nothing to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Visit {
    pub load: LoadId,
    pub starts_trip: bool,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Route {
    pub depot: PlaceId,
    pub visits: Vec<Visit>,
    pub distance: f64,
}

impl Route {
    pub fn of(problem: &Problem<'_>, truck: &Truck) -> Self {
        let visits = truck.trips.iter().flat_map(|trip| {
            trip.iter().enumerate().map(|(position, stop)| Visit { load: stop.load, starts_trip: position == 0 })
        });
        let (loaded, empty) = problem.haulage.mileage([truck]);
        Self { depot: truck.depot, visits: visits.collect(), distance: loaded + empty }
    }
}

/// A load as the search reads it, with places measured in time.
#[derive(Debug, Clone, Copy)]
pub struct Job {
    pub from: [f64; 2],
    pub to: [f64; 2],
    pub drive: f64,
    /// The earliest and the latest pickup.
    pub earliest: f64,
    pub latest: f64,
    /// The party whose trucks must carry it, if any.
    pub kept_by: Option<PartyId>,
}

#[inline]
pub fn between(from: [f64; 2], to: [f64; 2]) -> f64 {
    ((from[0] - to[0]).powi(2) + (from[1] - to[1]).powi(2)).sqrt()
}

/// A trip so far: its least duration, and the departures from the depot that achieve it (Vidal and others, 2013).
#[derive(Clone, Copy)]
struct Trip {
    duration: f64,
    earliest: f64,
    latest: f64,
}

impl Trip {
    #[inline]
    fn then(self, approach: f64, job: &Job) -> Option<Self> {
        let reach = self.duration + approach;
        let wait = (job.earliest - reach - self.latest).max(0.0);
        let trip = Self {
            duration: reach + wait + job.drive,
            earliest: (job.earliest - reach).max(self.earliest) - wait,
            latest: (job.latest - reach).min(self.latest),
        };
        ((self.earliest + reach).max(job.earliest) <= job.latest + tolerance::NOTHING).then_some(trip)
    }
}

/// The loads and depots that a search may use.
#[derive(Clone)]
pub struct Problem<'a> {
    pub haulage: &'a Haulage,
    pub jobs: Vec<Job>,
    pub depots: Vec<PlaceId>,
}

impl<'a> Problem<'a> {
    pub fn new(haulage: &'a Haulage) -> Self {
        let mut problem = Self { haulage, jobs: Vec::new(), depots: haulage.depots().collect() };
        problem.jobs = haulage.load_ids().map(|load| problem.job(load)).collect();
        problem
    }

    fn job(&self, load: LoadId) -> Job {
        let load = &self.haulage.loads[load];
        let (from, to) = (self.point(load.from), self.point(load.to));
        Job {
            from,
            to,
            drive: between(from, to),
            earliest: load.earliest,
            latest: load.latest - between(from, to),
            kept_by: None,
        }
    }

    #[inline]
    pub fn point(&self, place: PlaceId) -> [f64; 2] {
        let place = &self.haulage.places[place];
        [place.x / self.haulage.speed, place.y / self.haulage.speed]
    }

    #[inline]
    pub fn party(&self, depot: PlaceId) -> PartyId {
        self.haulage.places[depot].depot.unwrap_or_default()
    }

    /// The distance of a route, or `None` if it cannot be driven.
    #[inline]
    pub fn measure(&self, depot: PlaceId, visits: &[Visit]) -> Option<f64> {
        self.drive(depot, visits.iter().map(|visit| (&self.jobs[visit.load], visit.starts_trip)), |_, _| ())
    }

    /// Times a route. `trip_ends` hears, for each trip, how many loads are done with it and when it leaves.
    #[inline]
    fn drive<'j>(
        &self,
        depot: PlaceId,
        jobs: impl Iterator<Item = (&'j Job, bool)>,
        mut trip_ends: impl FnMut(usize, f64),
    ) -> Option<f64> {
        let (home, party, &Haulage { horizon, max_away, speed, .. }) =
            (self.point(depot), self.party(depot), self.haulage);
        let leaving = |earliest: f64| Trip { duration: 0.0, earliest, latest: horizon.max(earliest) };
        let (mut trip, mut here, mut way_home, mut driven, mut done) = (leaving(0.0), home, 0.0, 0.0, 0);
        for (job, starts_trip) in jobs {
            if job.kept_by.is_some_and(|keeper| keeper != party) {
                return None;
            }
            let (approach, back) = (between(here, job.from), between(job.to, home));
            let gets_home = |trip: &Trip| trip.duration + back <= max_away + tolerance::NOTHING;
            let goes_on = done == 0 || !(starts_trip || here == home || job.from == home);
            trip = match trip.then(approach, job) {
                Some(longer) if goes_on && gets_home(&longer) => {
                    driven += approach;
                    longer
                }
                _ if done == 0 => return None,
                _ => {
                    trip_ends(done, trip.earliest);
                    let out = between(home, job.from);
                    driven += way_home + out;
                    leaving(trip.earliest + trip.duration + way_home).then(out, job).filter(gets_home)?
                }
            };
            (here, way_home, driven, done) = (job.to, back, driven + job.drive, done + 1);
        }
        trip_ends(done, trip.earliest);
        (trip.earliest + trip.duration + way_home <= horizon + tolerance::NOTHING)
            .then_some((driven + way_home) * speed)
    }

    /// A route that can be driven, with its trips and pickup times.
    pub fn truck(&self, route: &Route) -> Truck {
        let (mut trips, mut first) = (Vec::new(), 0);
        let jobs = route.visits.iter().map(|visit| (&self.jobs[visit.load], visit.starts_trip));
        self.drive(route.depot, jobs, |end, departure| {
            let (mut clock, mut here) = (departure, self.point(route.depot));
            let stop = |visit: &Visit| {
                let job = &self.jobs[visit.load];
                let pickup = (clock + between(here, job.from)).max(job.earliest);
                (clock, here) = (pickup + job.drive, job.to);
                Stop { load: visit.load, pickup: (pickup * 1e9).round() / 1e9 }
            };
            trips.push(route.visits[first..end].iter().map(stop).collect());
            first = end;
        });
        Truck { depot: route.depot, trips }
    }

    /// A truck for just this load, from the depot that makes that shortest.
    pub fn own_truck(&self, load: LoadId) -> Option<Route> {
        let visits = vec![Visit { load, starts_trip: false }];
        let options = self.depots.iter().filter_map(|&depot| Some((depot, self.measure(depot, &visits)?)));
        options.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(depot, distance)| Route { depot, visits, distance })
    }

    /// Whether the windows alone let `second` follow `first`.
    #[inline]
    pub fn may_follow(&self, first: LoadId, second: LoadId) -> bool {
        let (first, second) = (&self.jobs[first], &self.jobs[second]);
        first.earliest + first.drive <= second.latest + tolerance::NOTHING
    }

    /// The route and position where a load adds least distance, with that route's new distance.
    /// `tried` counts the routes measured.
    fn best_insertion(&self, routes: &[Route], load: LoadId, tried: &mut u64) -> Option<(usize, usize, f64)> {
        let (mut best, mut least, mut visits) = (None, f64::INFINITY, Vec::new());
        for (index, route) in routes.iter().enumerate().filter(|(_, route)| !route.visits.is_empty()) {
            let first = route
                .visits
                .iter()
                .rposition(|visit| !self.may_follow(load, visit.load))
                .map_or(0, |position| position + 1);
            let last =
                route.visits.iter().position(|visit| !self.may_follow(visit.load, load)).unwrap_or(route.visits.len());
            for position in first..=last {
                visits.clone_from(&route.visits);
                visits.insert(position, Visit { load, starts_trip: false });
                *tried += 1;
                if let Some(distance) = self.measure(route.depot, &visits)
                    && distance - route.distance < least
                {
                    (best, least) = (Some((index, position, distance)), distance - route.distance);
                }
            }
        }
        best
    }

    /// Puts a load where it adds least distance. Returns false if it fits on none of the routes.
    pub fn insert(&self, routes: &mut [Route], load: LoadId, tried: &mut u64) -> bool {
        let Some((index, position, distance)) = self.best_insertion(routes, load, tried) else { return false };
        routes[index].visits.insert(position, Visit { load, starts_trip: false });
        routes[index].distance = distance;
        true
    }
}

impl Haulage {
    /// Whether a truck from this depot could carry just this load.
    pub fn can_serve(&self, depot: PlaceId, load: LoadId) -> bool {
        let problem = Problem { haulage: self, jobs: Vec::new(), depots: Vec::new() };
        problem.drive(depot, [(&problem.job(load), false)].into_iter(), |_, _| ()).is_some()
    }
}
