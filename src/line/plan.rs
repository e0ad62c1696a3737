//! A balance: the tasks of each station.

use serde::{Deserialize, Serialize};

use super::{Line, TaskId, Time};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Leg {
    #[default]
    Front,
    Back,
}

impl Leg {
    pub const ALL: [Self; 2] = [Self::Front, Self::Back];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Front => "front",
            Self::Back => "back",
        }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Place {
    /// From 0.
    pub station: usize,
    pub leg: Leg,
}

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
            if place.leg == Leg::Front { &mut station.front } else { &mut station.back }.push(task);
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

impl Line {
    /// The time that a station works in each cycle.
    pub fn load(&self, station: &Station) -> Time {
        station.tasks().map(|task| self.tasks[task].time).sum()
    }

    /// The time in each cycle for which stations wait.
    pub fn idle_time(&self, balance: &Balance) -> Time {
        Time(balance.cycle.times(balance.stations.len()).0 - self.total_time().0)
    }

    /// The share of all stations' time that is work.
    pub fn efficiency(&self, balance: &Balance) -> f64 {
        self.total_time().units() / balance.cycle.times(balance.stations.len()).units()
    }

    /// `balance` with one task put elsewhere, whatever that breaks. A station that it leaves empty closes,
    /// unless a later one has a pinned task.
    pub fn with_task_at(&self, balance: &Balance, task: TaskId, place: Place) -> Balance {
        let mut places = balance.places();
        let left = std::mem::replace(&mut places[task], place).station;
        let mut moved = Balance::of(balance.cycle, &places);
        let is_held_open = self.pins().into_iter().flatten().any(|pin| pin >= left);
        if !is_held_open && moved.stations.get(left).is_some_and(|station| station.tasks().next().is_none()) {
            moved.stations.remove(left);
        }
        moved
    }
}

/// This task stays at this station, counted from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct RedLine {
    pub task: TaskId,
    pub station: usize,
}
