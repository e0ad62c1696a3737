//! The mediator's moves on a balance: shift a task, and make room for it if need be.
//!
//! Stations sit in slots with a spare one between any two, so that a station can open or close
//! without the others being renumbered. Slots up to the last pinned task are stations as they stand.

use std::sync::Arc;

use super::balance::Problem;
use super::{Leg, Place};
use crate::colony::{Rng, Sampling};

/// A task that changes its slot or leg.
#[derive(Debug, Clone, Copy)]
pub struct Move {
    pub task: usize,
    pub from: Place,
    pub to: Place,
}

/// The public description of a step between two balances.
#[derive(Debug, Clone, Default)]
pub struct Change {
    pub moves: Vec<Move>,
    /// More stations; fewer if negative.
    pub stations: isize,
}

#[derive(Clone)]
pub struct Floor<'a> {
    problem: &'a Problem<'a>,
    cycle: i64,
    most_stations: usize,
    /// The slots that are stations even when empty.
    fixed: usize,
    /// Each task's slot and leg, and each slot's tasks and load.
    places: Vec<Place>,
    tasks: Vec<Vec<usize>>,
    loads: Vec<i64>,
    stations: usize,
    /// The tasks that a move may start from.
    pub movable: Arc<[usize]>,
    pub change: Change,
}

/// The slot of a station, when the first `fixed` keep their numbers.
pub fn slot(station: usize, fixed: usize) -> usize {
    if station < fixed { station } else { 2 * station - fixed + 1 }
}

impl<'a> Floor<'a> {
    pub fn new(problem: &'a Problem<'a>, cycle: i64, most_stations: usize, places: &[Place]) -> Self {
        let fixed = problem.pinned_stations();
        let places: Vec<Place> =
            places.iter().map(|&place| Place { station: slot(place.station, fixed), ..place }).collect();
        let slots = places.iter().map(|place| place.station).max().unwrap_or(0) + 4;
        let (mut tasks, mut loads) = (vec![Vec::new(); slots], vec![0; slots]);
        for (task, place) in places.iter().enumerate() {
            tasks[place.station].push(task);
            loads[place.station] += problem.graph.times[task];
        }
        let stations = fixed + tasks[fixed..].iter().filter(|tasks| !tasks.is_empty()).count();
        let movable = (0..places.len()).collect();
        Self {
            problem,
            cycle,
            most_stations,
            fixed,
            places,
            tasks,
            loads,
            stations,
            movable,
            change: Change::default(),
        }
    }

    /// Another balance of the same problem.
    pub fn with_places(&self, places: &[Place]) -> Self {
        Self { movable: Arc::clone(&self.movable), ..Self::new(self.problem, self.cycle, self.most_stations, places) }
    }

    pub fn stations(&self) -> usize {
        self.stations
    }

    /// Each task's station and leg.
    pub fn places(&self) -> Vec<Place> {
        let mut next = 0;
        let number = |(slot, tasks): (usize, &Vec<usize>)| {
            next += usize::from(slot < self.fixed || !tasks.is_empty());
            next.saturating_sub(1)
        };
        let numbers: Vec<usize> = self.tasks.iter().enumerate().map(number).collect();
        self.places.iter().map(|&place| Place { station: numbers[place.station], ..place }).collect()
    }

    /// Each task's slot and leg.
    pub fn slots(&self) -> &[Place] {
        &self.places
    }

    /// When a unit passes a place.
    #[inline]
    fn turn(&self, place: Place) -> usize {
        if place.leg == Leg::Front { place.station } else { 2 * self.tasks.len() - 1 - place.station }
    }

    #[inline]
    fn place_of_turn(&self, turn: usize) -> Place {
        match turn.checked_sub(self.tasks.len()) {
            None => Place { station: turn, leg: Leg::Front },
            Some(back) => Place { station: self.tasks.len() - 1 - back, leg: Leg::Back },
        }
    }

    /// Where a task is under the proposal so far.
    #[inline]
    fn proposed(&self, task: usize) -> Place {
        self.change.moves.iter().find(|step| step.task == task).map_or(self.places[task], |step| step.to)
    }

    fn proposed_load(&self, slot: usize) -> i64 {
        let shift = |step: &Move| {
            self.problem.graph.times[step.task]
                * (i64::from(step.to.station == slot) - i64::from(step.from.station == slot))
        };
        self.loads[slot] + self.change.moves.iter().map(shift).sum::<i64>()
    }

    /// The turns between a task's predecessors and its followers.
    fn freedom(&self, task: usize) -> (usize, usize) {
        let turns = |leg: Leg| {
            self.problem.graph.waits_for[leg as usize][task].iter().map(|&other| self.turn(self.proposed(other)))
        };
        let last = self.problem.legs().len() * self.tasks.len() - 1;
        (turns(Leg::Front).max().unwrap_or(0), turns(Leg::Back).min().unwrap_or(last))
    }

    fn push(&mut self, task: usize, to: Place) -> bool {
        let is_allowed = self.problem.pins[task].is_none_or(|pin| pin == to.station)
            && self.change.moves.iter().all(|step| step.task != task);
        self.change.moves.push(Move { task, from: self.places[task], to });
        is_allowed && to != self.places[task]
    }

    /// Proposes another place for a task. Tasks in its way come along, and if its new station is
    /// then too full, others leave it. Returns whether the result is feasible.
    pub fn propose_move(&mut self, task: usize, rng: &mut Rng) -> bool {
        const LONGEST: usize = 5;
        self.change.moves.clear();
        let (mut first, mut last) = self.freedom(task);
        if rng.chance(0.2) {
            (first, last) = (first.saturating_sub(2), (last + 2).min(self.problem.legs().len() * self.tasks.len() - 1));
        }
        let mut draw = |floor: &Self| floor.place_of_turn(first + rng.below(last - first + 1));
        let mut target = draw(self);
        // An empty slot is a new station, which is seldom wanted.
        for _ in 0..2 {
            target = if self.tasks[target.station].is_empty() { draw(self) } else { target };
        }
        if !self.push(task, target) {
            return false;
        }
        let (graph, turn) = (self.problem.graph, self.turn(target));
        let is_later = turn > self.turn(self.places[task]);
        let mut pulled = 0;
        while let Some(step) = self.change.moves.get(pulled).copied() {
            for &other in &graph.waits_for[usize::from(is_later)][step.task] {
                let other_turn = self.turn(self.proposed(other));
                if if is_later { other_turn < turn } else { other_turn > turn }
                    && (!self.push(other, target) || self.change.moves.len() > LONGEST)
                {
                    return false;
                }
            }
            pulled += 1;
        }
        while let Some(full) =
            self.change.moves.iter().map(|step| step.to.station).find(|&slot| self.proposed_load(slot) > self.cycle)
        {
            let Some(&evicted) = self.tasks[full].get(rng.below(self.tasks[full].len())) else { return false };
            let (first, last) = self.freedom(evicted);
            let vacated = self.change.moves[0].from.station;
            let mut swaps = self.problem.legs().iter().map(|&leg| Place { station: vacated, leg });
            let swap = swaps.find(|&place| (first..=last).contains(&self.turn(place))).filter(|_| rng.chance(0.7));
            let to = swap.unwrap_or_else(|| self.place_of_turn(first + rng.below(last - first + 1)));
            if to.station == full || self.change.moves.len() >= LONGEST || !self.push(evicted, to) {
                return false;
            }
        }
        self.count_stations()
    }

    /// Proposes that some tasks go to given slots. Returns whether the result is feasible.
    pub fn propose_places(&mut self, moves: &[(usize, Place)]) -> bool {
        self.change.moves.clear();
        let is_allowed = moves.iter().all(|&(task, place)| place.station < self.tasks.len() && self.push(task, place));
        let holds = |&(task, place): &(usize, Place)| {
            let (first, last) = self.freedom(task);
            (first..=last).contains(&self.turn(place)) && self.proposed_load(place.station) <= self.cycle
        };
        is_allowed && moves.iter().all(holds) && self.count_stations()
    }

    /// The slots that a short proposal touches, each once.
    fn touched(&self) -> impl Iterator<Item = usize> + '_ {
        let slots = || self.change.moves.iter().flat_map(|step| [step.from.station, step.to.station]);
        slots()
            .enumerate()
            .filter(move |&(position, slot)| !slots().take(position).any(|other| other == slot))
            .map(|(_, slot)| slot)
    }

    fn count_stations(&mut self) -> bool {
        let opened = |slot: usize| {
            let shift = |step: &Move| isize::from(step.to.station == slot) - isize::from(step.from.station == slot);
            let before = self.tasks[slot].len() as isize;
            isize::from(before + self.change.moves.iter().map(shift).sum::<isize>() > 0) - isize::from(before > 0)
        };
        self.change.stations = self.touched().filter(|&slot| slot >= self.fixed).map(opened).sum();
        self.stations.saturating_add_signed(self.change.stations) <= self.most_stations
    }

    /// Proposes all the moves that lead to another balance.
    pub fn propose_floor(&mut self, other: &Self) {
        let steps = self.places.iter().zip(&other.places).enumerate().filter(|(_, (from, to))| from != to);
        self.change.moves = steps.map(|(task, (&from, &to))| Move { task, from, to }).collect();
        self.change.stations = other.stations as isize - self.stations as isize;
    }

    pub fn change_in_squared_loads(&self) -> f64 {
        self.touched().map(|slot| (self.proposed_load(slot) as f64).powi(2) - (self.loads[slot] as f64).powi(2)).sum()
    }

    pub fn commit_move(&mut self) {
        for &Move { task, from, to } in &self.change.moves {
            if to.station >= self.tasks.len() {
                self.tasks.resize(to.station + 4, Vec::new());
                self.loads.resize(to.station + 4, 0);
            }
            self.tasks[from.station].retain(|&other| other != task);
            self.tasks[to.station].push(task);
            self.loads[from.station] -= self.problem.graph.times[task];
            self.loads[to.station] += self.problem.graph.times[task];
            self.places[task] = to;
        }
        self.stations = self.stations.saturating_add_signed(self.change.stations);
    }
}
