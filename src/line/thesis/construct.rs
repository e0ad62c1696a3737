//! The construction that all of the thesis's ants share (section 4.1.3): place one task after
//! another, and open a station when none fits.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::line::Place;
use crate::line::balance::{Bench, Graph, Problem, Ready, TaskSet};

/// One ant's balance.
#[derive(Debug, Clone)]
pub struct Tour {
    pub places: Vec<Place>,
    pub stations: usize,
    /// The sum of the squared loads, as shares of the cycle time.
    pub fullness: f64,
}

impl Tour {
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
    places: Vec<Place>,
}

pub struct Builder<'a> {
    pub problem: &'a Problem<'a>,
    bench: Bench<'a>,
}

impl<'a> Builder<'a> {
    pub fn new(problem: &'a Problem<'a>, cycle: i64) -> Self {
        Self { problem, bench: Bench { graph: problem.graph, legs: problem.legs(), cycle, station: 0, windows: &[] } }
    }

    pub fn graph(&self) -> &'a Graph {
        self.problem.graph
    }

    pub fn cycle(&self) -> i64 {
        self.bench.cycle
    }

    /// Builds a balance; `pick` chooses among the tasks that fit. Returns `None` if a pinned task misses its station.
    pub fn build(&self, pick: impl FnMut(&Partial, &[Ready]) -> usize) -> Option<Tour> {
        let (tasks, ready) = (self.graph().len(), self.bench.first_ready());
        let places = vec![Place::default(); tasks];
        self.complete(Partial { station: 0, idle: self.cycle(), placed: TaskSet::new(tasks), ready, places }, pick)
    }

    fn place(&self, partial: &mut Partial, next: Ready) {
        partial.ready.retain(|&other| other != next);
        let known = partial.ready.len();
        self.bench.place(next, &mut partial.placed, &mut partial.ready);
        if partial.ready.len() > known {
            partial.ready.sort_by_key(|&(task, _)| task);
        }
        partial.idle -= self.graph().times[next.0 as usize];
        partial.places[next.0 as usize] = Place { station: partial.station, leg: next.1 };
    }

    fn complete(&self, mut partial: Partial, mut pick: impl FnMut(&Partial, &[Ready]) -> usize) -> Option<Tour> {
        let (times, pins, pinned_stations) = (&self.graph().times, &self.problem.pins, self.problem.pinned_stations());
        let mut options: Vec<Ready> = Vec::new();
        while !partial.ready.is_empty() {
            let pin = |&(task, _): &Ready| pins[task as usize];
            let fits = |next: &Ready| {
                times[next.0 as usize] <= partial.idle && pin(next).is_none_or(|pin| pin == partial.station)
            };
            options.clear();
            options.extend(partial.ready.iter().copied().filter(fits));
            if pinned_stations > 0 && options.iter().any(|next| pin(next).is_some()) {
                options.retain(|next| pin(next).is_some());
            }
            if !options.is_empty() {
                let next = options[pick(&partial, &options)];
                self.place(&mut partial, next);
            } else if partial.idle == self.cycle() && partial.station >= pinned_stations {
                return None;
            } else {
                (partial.station, partial.idle) = (partial.station + 1, self.cycle());
            }
        }
        Some(self.tour(partial.places))
    }

    pub fn tour(&self, places: Vec<Place>) -> Tour {
        let mut tour =
            Tour { stations: places.iter().map(|place| place.station + 1).max().unwrap_or(0), places, fullness: 0.0 };
        tour.fullness = self.loads(&tour).iter().map(|&load| (load as f64 / self.cycle() as f64).powi(2)).sum();
        tour
    }

    pub fn loads(&self, tour: &Tour) -> Vec<i64> {
        let mut loads = vec![0; tour.stations];
        tour.places.iter().zip(&self.graph().times).for_each(|(place, time)| loads[place.station] += time);
        loads
    }

    fn heaviest(&self, options: &[Ready]) -> usize {
        let weight = |&(task, leg): &Ready| self.graph().weights[leg as usize][task as usize];
        (0..options.len()).min_by_key(|&position| -weight(&options[position])).unwrap_or(0)
    }

    /// The ranked positional weight balance: always the task that holds up most.
    pub fn by_positional_weight(&self) -> Option<Tour> {
        self.build(|_, options| self.heaviest(options))
    }

    /// The visibility of a task under section 4.2.8: one over the stations of a quick completion.
    pub fn look_ahead(&self, partial: &Partial, next: Ready) -> f64 {
        let mut imagined = partial.clone();
        self.place(&mut imagined, next);
        self.complete(imagined, |_, options| self.heaviest(options)).map_or(0.0, |tour| 1.0 / tour.stations as f64)
    }
}
