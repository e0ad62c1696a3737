//! The construction that all of the thesis's ants share (section 4.1.3): place one task after
//! another, and open a station when none fits.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::line::Place;
use crate::line::available::{Availability, Ready, TaskSet};
use crate::line::graph::Graph;
use crate::line::problem::Problem;

/// One ant's balance.
#[derive(Debug, Clone)]
pub struct AntBalance {
    pub places: Vec<Place>,
    pub stations: usize,
    /// The sum of the squared loads, as shares of the cycle time.
    pub fullness: f64,
}

impl AntBalance {
    /// Lower is better. Station counts tie all the time, so fuller stations come next.
    pub fn rank(&self) -> (usize, i64) {
        (self.stations, (-1e6 * self.fullness) as i64)
    }

    /// Stands in for the thesis's two labels, which can collide.
    pub fn label(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.places.iter().for_each(|place| (place.station, place.leg as u8).hash(&mut hasher));
        hasher.finish()
    }
}

/// A balance under construction.
#[derive(Clone)]
pub struct Partial {
    pub station: usize,
    idle: i64,
    placed: TaskSet,
    /// In the order of the tasks, as the thesis's roulette takes them.
    ready: Vec<Ready>,
    /// The tasks of the open station that have partners or conflicts.
    linked: Vec<usize>,
    places: Vec<Place>,
}

pub struct Builder<'a> {
    pub problem: &'a Problem<'a>,
    availability: Availability<'a>,
    cycle: i64,
}

impl<'a> Builder<'a> {
    pub fn new(problem: &'a Problem<'a>, cycle: i64) -> Self {
        Self { problem, availability: Availability { graph: problem.graph, legs: problem.legs() }, cycle }
    }

    pub fn graph(&self) -> &'a Graph {
        self.problem.graph
    }

    pub fn cycle(&self) -> i64 {
        self.cycle
    }

    /// Builds a balance; `pick` chooses among the tasks that fit.
    /// Returns `None` if its choices leave no way to keep the constraints.
    pub fn build(&self, pick: impl FnMut(&Partial, &[Ready]) -> usize) -> Option<AntBalance> {
        let (tasks, ready) = (self.graph().len(), self.availability.first_ready());
        let places = vec![Place::default(); tasks];
        let placed = TaskSet::new(tasks);
        self.complete(Partial { station: 0, idle: self.cycle(), placed, ready, linked: Vec::new(), places }, pick)
    }

    fn place(&self, partial: &mut Partial, next: Ready) {
        partial.ready.retain(|&other| other != next);
        let known = partial.ready.len();
        self.availability.place(next, &mut partial.placed, &mut partial.ready);
        if partial.ready.len() > known {
            partial.ready.sort_by_key(|&(task, _)| task);
        }
        if self.problem.constraints.is_linked(next.0 as usize) {
            partial.linked.push(next.0 as usize);
        }
        partial.idle -= self.graph().times[next.0 as usize];
        partial.places[next.0 as usize] = Place { station: partial.station, leg: next.1 };
    }

    /// Lists the tasks that the open station can take. If some of them cannot wait for another, it lists only those.
    fn list_options(&self, partial: &Partial, options: &mut Vec<Ready>) {
        let (times, constraints) = (&self.graph().times, &self.problem.constraints);
        options.clear();
        options.extend(partial.ready.iter().filter(|next| times[next.0 as usize] <= partial.idle));
        if !constraints.has_windows() && !constraints.has_links() {
            return;
        }
        options.retain(|&(task, _)| {
            constraints.windows()[task as usize].contains(partial.station)
                && constraints.may_join(task as usize, partial.linked.iter().copied())
        });
        let is_due = |&(task, _): &Ready| {
            constraints.windows()[task as usize].last == partial.station
                || constraints.partners(task as usize).iter().any(|&partner| partial.placed.has(partner))
        };
        if options.iter().any(is_due) {
            options.retain(is_due);
        }
    }

    /// Opens the next station. Returns false if that cannot lead to a balance.
    fn open_station(&self, partial: &mut Partial) -> bool {
        let constraints = &self.problem.constraints;
        let is_stuck = partial.idle == self.cycle() && partial.station >= constraints.least_stations();
        let mut partners = partial.linked.drain(..).flat_map(|task| constraints.partners(task));
        let has_all_partners = partners.all(|&partner| partial.placed.has(partner));
        (partial.station, partial.idle) = (partial.station + 1, self.cycle());
        has_all_partners && !is_stuck
    }

    fn complete(&self, mut partial: Partial, mut pick: impl FnMut(&Partial, &[Ready]) -> usize) -> Option<AntBalance> {
        let mut options: Vec<Ready> = Vec::new();
        while !partial.ready.is_empty() {
            self.list_options(&partial, &mut options);
            if !options.is_empty() {
                let next = options[pick(&partial, &options)];
                self.place(&mut partial, next);
            } else if !self.open_station(&mut partial) {
                return None;
            }
        }
        Some(self.rate(partial.places))
    }

    /// The balance of some places, with the figures that rank it.
    pub fn rate(&self, places: Vec<Place>) -> AntBalance {
        let stations = places.iter().map(|place| place.station + 1).max().unwrap_or(0);
        let mut balance = AntBalance { stations, places, fullness: 0.0 };
        balance.fullness = self.loads(&balance).iter().map(|&load| (load as f64 / self.cycle() as f64).powi(2)).sum();
        balance
    }

    pub fn loads(&self, balance: &AntBalance) -> Vec<i64> {
        let mut loads = vec![0; balance.stations];
        balance.places.iter().zip(&self.graph().times).for_each(|(place, time)| loads[place.station] += time);
        loads
    }

    fn heaviest(&self, options: &[Ready]) -> usize {
        let weight = |&(task, leg): &Ready| self.graph().weights[leg as usize][task as usize];
        (0..options.len()).min_by_key(|&position| -weight(&options[position])).unwrap_or(0)
    }

    /// The ranked positional weight balance: always the task that holds up most.
    pub fn by_positional_weight(&self) -> Option<AntBalance> {
        self.build(|_, options| self.heaviest(options))
    }

    /// The visibility of a task under section 4.2.8: one over the stations of a quick completion.
    pub fn look_ahead(&self, partial: &Partial, next: Ready) -> f64 {
        let mut imagined = partial.clone();
        self.place(&mut imagined, next);
        self.complete(imagined, |_, options| self.heaviest(options))
            .map_or(0.0, |balance| 1.0 / balance.stations as f64)
    }
}
