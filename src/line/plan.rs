//! A balance: the tasks of each station.

use serde::{Deserialize, Serialize};

use super::{Leg, Place, TaskId, Time};

/// Each leg lists its tasks in working order.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Station {
    pub front: Vec<TaskId>,
    pub back: Vec<TaskId>,
}

impl Station {
    pub fn tasks(&self) -> impl Iterator<Item = TaskId> + '_ {
        self.front.iter().chain(&self.back).copied()
    }

    /// Whether its worker serves both legs.
    pub fn is_crossover(&self) -> bool {
        !self.front.is_empty() && !self.back.is_empty()
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Balance {
    pub cycle: Time,
    pub stations: Vec<Station>,
}

impl Balance {
    /// From each task's place. There are as many stations as the places call for.
    pub fn of(cycle: Time, places: &[Place]) -> Self {
        let mut stations = vec![Station::default(); places.iter().map(|place| place.station + 1).max().unwrap_or(0)];
        for (task, place) in TaskId::all(places.len()).zip(places) {
            let station = &mut stations[place.station];
            match place.leg {
                Leg::Front => station.front.push(task),
                Leg::Back => station.back.push(task),
            }
        }
        Self { cycle, stations }
    }

    /// Each task's place. Every task must stand in the balance once.
    pub fn places(&self) -> Vec<Place> {
        let mut places = vec![Place::default(); self.stations.iter().map(|station| station.tasks().count()).sum()];
        for (station, tasks) in self.stations.iter().enumerate() {
            tasks.front.iter().for_each(|&task| places[task] = Place { station, leg: Leg::Front });
            tasks.back.iter().for_each(|&task| places[task] = Place { station, leg: Leg::Back });
        }
        places
    }
}

/// This task stays at this station, counted from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct RedLine {
    pub task: TaskId,
    pub station: usize,
}
