//! One ant of COMPETants: it fills one truck after another (sections 3.3 to 3.6 of Doerner, Hartl
//! and Reimann).
//!
//! Times are scaled so that the horizon is the paper's 8 periods. Its visibilities then mean the
//! same in any unit, and stay within the range of a double.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::params::MOST_STORED_PLACES;
use super::route::{Problem, Route, Visit, between};
use super::{LoadId, PlaceId};
use crate::colony::{Rng, Sampling, Trail, roulette};
use crate::tolerance;

/// The paper's horizon.
const PERIODS: f64 = 8.0;
/// Equation 1: how fast a load's visibility falls with its due date, and with the time of its pickup. Equation 2 falls
/// twice as fast as the latter, with the way to the pickup.
const DUE_DECAY: f64 = 4.0;
const PICKUP_DECAY: f64 = 8.0;
/// The weight of the other depots for an ant's first truck. They count only if its own depot has no work.
const LAST_RESORT: f64 = 1e-30;

/// The priority rule of a population.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Priority {
    /// Equation 1: what is due soon and can be picked up soon.
    TimeWindows,
    /// Equation 2: what lies near.
    Distance,
}

/// The way to a place: its time, and the factors that this brings to equations 1 and 2.
#[derive(Clone, Copy)]
struct Way {
    time: f64,
    soon: f64,
    near: f64,
}

/// A load that a truck from one depot could carry.
#[derive(Clone, Copy)]
struct Candidate {
    /// Its row and column in the trail, and where it is picked up.
    node: u32,
    from: u32,
    earliest: f64,
    /// The latest pickup that also gets the truck home by the horizon.
    latest: f64,
    /// From the pickup to being home.
    rest: f64,
    /// The factors of equation 1 for its due date and its earliest pickup.
    due: f64,
    ready: f64,
}

/// Some loads, prepared for the ants. In a trail they come first, then the depots.
pub struct ConstructionGraph<'a> {
    pub problem: &'a Problem<'a>,
    loads: &'a [LoadId],
    scale: f64,
    /// By depot, and the most urgent last, so that missed loads drop off the end.
    candidates: Vec<Vec<Candidate>>,
    /// From each place to all, kept where there are few places.
    ways: Vec<OnceLock<Vec<Way>>>,
}

/// An ant's routes, and the steps that it took as pairs of nodes.
pub struct Walk {
    pub routes: Vec<Route>,
    pub steps: Vec<(u32, u32)>,
}

impl<'a> ConstructionGraph<'a> {
    pub fn new(problem: &'a Problem<'a>, loads: &'a [LoadId]) -> Self {
        let (haulage, scale) = (problem.haulage, PERIODS / problem.haulage.horizon);
        let candidate = |depot: PlaceId, node: usize, load: LoadId| {
            let job = &problem.jobs[load];
            let rest = job.drive + between(job.to, problem.point(depot));
            problem.measure(depot, &[Visit { load, starts_trip: false }])?;
            Some(Candidate {
                node: node as u32,
                from: haulage.loads[load].from.0 as u32,
                earliest: job.earliest,
                latest: job.latest.min(haulage.horizon - rest) + tolerance::NOTHING / 2.0,
                rest,
                due: (-DUE_DECAY * scale * haulage.loads[load].latest.min(haulage.horizon)).exp(),
                ready: (-PICKUP_DECAY * scale * job.earliest).exp(),
            })
        };
        let of_depot = |&depot: &PlaceId| {
            let mut all: Vec<Candidate> =
                loads.iter().enumerate().filter_map(|(node, &load)| candidate(depot, node, load)).collect();
            all.sort_by(|a, b| b.latest.total_cmp(&a.latest));
            all
        };
        let stored = if haulage.places.len() <= MOST_STORED_PLACES { haulage.places.len() } else { 0 };
        let ways = vec![OnceLock::new(); stored];
        Self { problem, loads, scale, candidates: problem.depots.iter().map(of_depot).collect(), ways }
    }

    pub fn loads(&self) -> &[LoadId] {
        self.loads
    }

    pub fn nodes(&self) -> usize {
        self.loads.len() + self.problem.depots.len()
    }

    fn ways_from(&self, place: PlaceId) -> Cow<'_, [Way]> {
        let all = || {
            let way = |to: PlaceId| {
                let time = between(self.problem.point(place), self.problem.point(to));
                let soon = (-PICKUP_DECAY * self.scale * time).exp();
                Way { time, soon, near: soon * soon }
            };
            PlaceId::all(self.problem.haulage.places.len()).map(way).collect::<Vec<Way>>()
        };
        match self.ways.get(place.0) {
            Some(stored) => Cow::Borrowed(stored.get_or_init(all)),
            None => Cow::Owned(all()),
        }
    }

    /// Builds a plan. A spy reads the mean of two trails (equation 4); any other ant is given its own twice.
    pub fn walk(&self, priority: Priority, trails: [&Trail; 2], first_depot: usize, rng: &mut Rng) -> Option<Walk> {
        let (count, depots) = (self.loads.len(), &self.problem.depots);
        let mut walk = Walk { routes: Vec::new(), steps: Vec::with_capacity(count + count / 4) };
        let (mut is_placed, mut left) = (vec![false; count], count);
        let (mut open, mut weights): (Vec<Candidate>, Vec<f64>) = Default::default();
        let (mut last, mut has_work): (Option<u32>, Vec<bool>) = (None, vec![true; depots.len()]);
        while left > 0 {
            let pheromone = |depot: usize| match last {
                _ if !has_work[depot] => 0.0,
                Some(last) => trails.iter().map(|trail| trail.get(last as usize, count + depot)).sum(),
                None if depot == first_depot % depots.len() => 1.0,
                None => LAST_RESORT,
            };
            weights.clear();
            weights.extend((0..depots.len()).map(pheromone));
            let depot = roulette(&weights, rng.unit());
            if !has_work[depot] {
                return None;
            }
            open.clear();
            open.extend(self.candidates[depot].iter().filter(|candidate| !is_placed[candidate.node as usize]));
            let taken = self.fill(priority, trails, depot, &mut open, &mut weights, rng);
            has_work[depot] = !taken.is_empty();
            let nodes = || taken.iter().map(|&(node, _)| node);
            let Some(end) = nodes().next_back() else { continue };
            let base = (count + depot) as u32;
            if let Some(last) = last {
                walk.steps.push((last, base));
            }
            last = Some(end);
            walk.steps.extend([base].into_iter().chain(nodes()).zip(nodes()));
            nodes().for_each(|node| is_placed[node as usize] = true);
            left -= taken.len();
            let visits: Vec<Visit> = taken
                .iter()
                .map(|&(node, starts_trip)| Visit { load: self.loads[node as usize], starts_trip })
                .collect();
            walk.routes.push(Route {
                distance: self.problem.measure(depots[depot], &visits)?,
                depot: depots[depot],
                visits,
            });
        }
        Some(walk)
    }

    /// Fills one truck from `open`. Returns its loads, each with whether the truck goes home before it.
    fn fill(
        &self,
        priority: Priority,
        trails: [&Trail; 2],
        depot: usize,
        open: &mut Vec<Candidate>,
        weights: &mut Vec<f64>,
        rng: &mut Rng,
    ) -> Vec<(u32, bool)> {
        let (home, max_away) = (self.problem.depots[depot], self.problem.haulage.max_away);
        let from_home = self.ways_from(home);
        let (mut taken, mut node, mut here) = (Vec::new(), self.loads.len() + depot, home);
        // The time, and by when the truck must be home from this trip.
        let (mut now, mut home_by) = (0.0, f64::MIN);
        loop {
            let (ways, (own, other)) = (self.ways_from(here), (trails[0].row(node), trails[1].row(node)));
            let (ways, from_home): (&[Way], &[Way]) = (&ways, &from_home);
            let (via_home, passed) = (ways[home], (-PICKUP_DECAY * self.scale * now).exp());
            // The pickup time, and whether the truck can go there directly. Choices are made by index and
            // by comparison alone, as branches here cannot be predicted.
            let later = |one: f64, other: f64| if one > other { one } else { other };
            let reach = |candidate: &Candidate| {
                let direct = later(now + ways[candidate.from as usize].time, candidate.earliest);
                let is_direct = direct + candidate.rest <= home_by;
                let round = later(now + via_home.time + from_home[candidate.from as usize].time, candidate.earliest);
                ([round, direct][usize::from(is_direct)], is_direct)
            };
            open.truncate(open.partition_point(|candidate| candidate.latest >= now));
            weights.clear();
            weights.extend(open.iter().map(|candidate| {
                let ((pickup, is_direct), way) = (reach(candidate), &ways[candidate.from as usize]);
                let visibility = match priority {
                    Priority::Distance => way.near,
                    Priority::TimeWindows => {
                        let round = via_home.soon * from_home[candidate.from as usize].soon;
                        let soon = passed * [round, way.soon][usize::from(is_direct)];
                        candidate.due * if soon < candidate.ready { soon } else { candidate.ready }
                    }
                };
                let pheromone = f64::from(own[candidate.node as usize] + other[candidate.node as usize]);
                pheromone * visibility * f64::from(u8::from(pickup <= candidate.latest))
            }));
            let chosen = roulette(weights, rng.unit());
            if weights.get(chosen).is_none_or(|&weight| weight == 0.0) {
                return taken;
            }
            let candidate = open.remove(chosen);
            let ((pickup, is_direct), load) = (reach(&candidate), self.loads[candidate.node as usize]);
            if !is_direct {
                home_by = pickup - from_home[candidate.from as usize].time + max_away;
            }
            taken.push((candidate.node, !is_direct));
            (now, node, here) =
                (pickup + self.problem.jobs[load].drive, candidate.node as usize, self.problem.haulage.loads[load].to);
        }
    }
}
