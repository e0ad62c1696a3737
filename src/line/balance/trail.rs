//! Pheromone on placing a task at a station.

use super::params::MOST_COLUMNS;
use crate::colony::{ColonyState, HeatMap, Trail};
use crate::line::Place;

/// Shares from 0 to 1. On a very long line, neighbouring stations share a column.
pub struct StationTrail {
    trail: Trail,
    tasks: usize,
    columns: usize,
    stations_per_column: usize,
}

impl StationTrail {
    pub fn new(tasks: usize, stations: usize) -> Self {
        let stations = stations.clamp(1, 2 * tasks.max(1));
        let stations_per_column = stations.div_ceil(MOST_COLUMNS);
        let columns = stations.div_ceil(stations_per_column);
        Self { trail: Trail::new(tasks, columns, 0.0), tasks, columns, stations_per_column }
    }

    #[inline]
    fn column(&self, station: usize) -> usize {
        (station / self.stations_per_column).min(self.columns - 1)
    }

    #[inline]
    pub fn get(&self, task: usize, station: usize) -> f64 {
        self.trail.get(task, self.column(station))
    }

    /// Moves the trail by the share `rate` towards some tasks' stations.
    pub fn reinforce(&mut self, stations: &[(usize, usize)], rate: f64) {
        self.trail.evaporate(rate);
        for &(task, station) in stations {
            self.trail.deposit(task, self.column(station), rate);
        }
    }

    /// The same towards a whole balance.
    pub fn follow(&mut self, places: &[Place], rate: f64) {
        let stations: Vec<(usize, usize)> = places.iter().map(|place| place.station).enumerate().collect();
        self.reinforce(&stations, rate);
    }

    pub fn state(&self) -> ColonyState {
        let row = |task: usize| (0..self.columns).map(move |column| self.trail.get(task, column));
        let sums: Vec<f64> = (0..self.tasks).map(|task| row(task).sum::<f64>().max(1e-9)).collect();
        let settled =
            (0..self.tasks).map(|task| row(task).fold(0.0, f64::max) / sums[task]).sum::<f64>() / self.tasks as f64;
        ColonyState {
            heat: HeatMap::sample(self.tasks, self.columns, |task, column| self.trail.get(task, column) / sums[task]),
            settled,
            ..ColonyState::default()
        }
    }
}
