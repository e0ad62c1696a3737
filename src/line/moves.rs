//! The mediator's moves on a balance: shift a task, and make room for it if need be.
//!
//! Stations sit in slots with a spare one between any two, so that a station can open or close
//! without the others being renumbered. The first slots, as far as constraints refer to stations by
//! number, are stations as they stand.

use std::sync::Arc;

use super::params::{LONGEST_MOVE, OVERSTEP, OVERSTEP_SLOTS, REDRAWS, SWAP};
use super::problem::Problem;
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

/// The slots from the last one in use on: itself, and room for the line to grow.
const END_SLOTS: usize = 4;

/// A balance under search, with the last move proposed on it.
#[derive(Clone)]
pub struct Assignment<'a> {
    problem: &'a Problem<'a>,
    cycle: i64,
    most_stations: usize,
    /// The slots that are stations even when empty.
    numbered: usize,
    /// Each task's slot and leg, and each slot's tasks and load.
    places: Vec<Place>,
    tasks: Vec<Vec<usize>>,
    loads: Vec<i64>,
    stations: usize,
    /// The tasks that a move may start from.
    pub movable: Arc<[usize]>,
    pub change: Change,
}

/// The slot of a station, when the first `numbered` keep their numbers.
pub fn slot(station: usize, numbered: usize) -> usize {
    if station < numbered { station } else { 2 * station - numbered + 1 }
}

impl<'a> Assignment<'a> {
    pub fn new(problem: &'a Problem<'a>, cycle: i64, most_stations: usize, places: &[Place]) -> Self {
        let numbered = problem.constraints.numbered_stations();
        let places: Vec<Place> =
            places.iter().map(|&place| Place { station: slot(place.station, numbered), ..place }).collect();
        let last = places.iter().map(|place| place.station).max().unwrap_or(0);
        let slots = last.max(numbered.saturating_sub(1)) + END_SLOTS;
        let (mut tasks, mut loads) = (vec![Vec::new(); slots], vec![0; slots]);
        for (task, place) in places.iter().enumerate() {
            tasks[place.station].push(task);
            loads[place.station] += problem.graph.times[task];
        }
        let beyond = tasks[numbered..].iter().filter(|tasks| !tasks.is_empty()).count();
        let stations = if beyond > 0 { numbered + beyond } else { last + 1 };
        let movable = (0..places.len()).collect();
        Self {
            problem,
            cycle,
            most_stations,
            numbered,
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

    /// Lets moves start only from a random stretch of stations, which is about the share `scope` of the line.
    pub fn narrow_to(&mut self, scope: f64, rng: &mut Rng) {
        let width = ((scope * self.stations as f64).round() as usize).max(1);
        let first = rng.below(self.stations + 1 - width.min(self.stations));
        let places = self.places();
        self.movable =
            (0..places.len()).filter(|&task| (first..first + width).contains(&places[task].station)).collect();
    }

    pub fn stations(&self) -> usize {
        self.stations
    }

    /// Each task's station and leg.
    pub fn places(&self) -> Vec<Place> {
        let mut next = 0;
        let number = |(slot, tasks): (usize, &Vec<usize>)| {
            next += usize::from(slot < self.numbered || !tasks.is_empty());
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
        (turns(Leg::Front).max().unwrap_or(0), turns(Leg::Back).min().unwrap_or(self.last_turn()))
    }

    /// The last turn of the line.
    fn last_turn(&self) -> usize {
        self.problem.legs().len() * self.tasks.len() - 1
    }

    #[inline]
    fn random_place(&self, (first, last): (usize, usize), rng: &mut Rng) -> Place {
        self.place_of_turn(first + rng.below(last - first + 1))
    }

    /// Whether precedence lets a task be at a place, under the proposal so far.
    fn keeps_order(&self, task: usize, place: Place) -> bool {
        let (first, last) = self.freedom(task);
        (first..=last).contains(&self.turn(place))
    }

    /// Adds a move to the proposal. Returns false if it is none, the task's second, or outside its window.
    fn push(&mut self, task: usize, to: Place) -> bool {
        let is_allowed = self.problem.constraints.windows()[task].contains(to.station)
            && self.change.moves.iter().all(|step| step.task != task);
        self.change.moves.push(Move { task, from: self.places[task], to });
        is_allowed && to != self.places[task]
    }

    /// Proposes another place for a task. Tasks in its way come along, and if its new station is
    /// then too full, others leave it. Returns whether the result is feasible.
    pub fn propose_move(&mut self, task: usize, rng: &mut Rng) -> bool {
        self.change.moves.clear();
        let target = self.draw_target(task, rng);
        self.push(task, target)
            && self.pull_along(task, target)
            && self.bring_partners()
            && self.make_room(rng)
            && self.keeps_links()
            && self.count_stations()
    }

    #[inline]
    fn draw_target(&self, task: usize, rng: &mut Rng) -> Place {
        let (mut first, mut last) = self.freedom(task);
        if rng.chance(OVERSTEP) {
            (first, last) = (first.saturating_sub(OVERSTEP_SLOTS), (last + OVERSTEP_SLOTS).min(self.last_turn()));
        }
        let mut target = self.random_place((first, last), rng);
        for _ in 0..REDRAWS {
            if self.tasks[target.station].is_empty() {
                target = self.random_place((first, last), rng);
            }
        }
        target
    }

    /// Takes the predecessors or followers that a task passes on its way to `target` there too.
    #[inline]
    fn pull_along(&mut self, task: usize, target: Place) -> bool {
        let (graph, turn) = (self.problem.graph, self.turn(target));
        let is_later = turn > self.turn(self.places[task]);
        let mut pulled = 0;
        while let Some(step) = self.change.moves.get(pulled).copied() {
            for &other in &graph.waits_for[usize::from(is_later)][step.task] {
                let other_turn = self.turn(self.proposed(other));
                let is_passed = if is_later { other_turn < turn } else { other_turn > turn };
                if is_passed && (!self.push(other, target) || self.change.moves.len() > LONGEST_MOVE) {
                    return false;
                }
            }
            pulled += 1;
        }
        true
    }

    /// Takes the partners of the moved tasks to their station, each on the leg that it has.
    #[inline]
    fn bring_partners(&mut self) -> bool {
        let constraints = &self.problem.constraints;
        if !constraints.has_links() {
            return true;
        }
        let mut brought = 0;
        while let Some(step) = self.change.moves.get(brought).copied() {
            for &partner in constraints.partners(step.task) {
                let place = self.proposed(partner);
                if place.station != step.to.station && !self.push(partner, Place { station: step.to.station, ..place })
                {
                    return false;
                }
            }
            brought += 1;
        }
        self.change.moves.iter().all(|step| self.keeps_order(step.task, step.to))
    }

    /// Pushes random tasks out of the stations that are too full.
    #[inline]
    fn make_room(&mut self, rng: &mut Rng) -> bool {
        while let Some(full) = self.overloaded_slot() {
            let Some(&evicted) = self.tasks[full].get(rng.below(self.tasks[full].len())) else { return false };
            let (first, last) = self.freedom(evicted);
            let vacated = self.change.moves[0].from.station;
            let mut swaps = self.problem.legs().iter().map(|&leg| Place { station: vacated, leg });
            let to = match swaps.find(|&place| (first..=last).contains(&self.turn(place))) {
                Some(swap) if rng.chance(SWAP) => swap,
                _ => self.random_place((first, last), rng),
            };
            if to.station == full || self.change.moves.len() >= LONGEST_MOVE || !self.push(evicted, to) {
                return false;
            }
        }
        true
    }

    #[inline]
    fn overloaded_slot(&self) -> Option<usize> {
        self.change.moves.iter().map(|step| step.to.station).find(|&slot| self.proposed_load(slot) > self.cycle)
    }

    /// Whether each moved task has its partners, and no conflict, at its new station.
    #[inline]
    fn keeps_links(&self) -> bool {
        let constraints = &self.problem.constraints;
        if !constraints.has_links() {
            return true;
        }
        self.change.moves.iter().all(|&Move { task, to, .. }| {
            let is_there = |other: &usize| self.proposed(*other).station == to.station;
            let moved = self.change.moves.iter().map(|step| step.task);
            let others = self.tasks[to.station].iter().copied().chain(moved).filter(is_there);
            constraints.partners(task).iter().all(is_there) && constraints.may_join(task, others)
        })
    }

    /// Proposes that some tasks go to given slots. Returns whether the result is feasible.
    pub fn propose_places(&mut self, moves: &[(usize, Place)]) -> bool {
        self.change.moves.clear();
        moves.iter().all(|&(task, place)| place.station < self.tasks.len() && self.push(task, place))
            && moves.iter().all(|&(task, place)| self.keeps_order(task, place))
            && self.overloaded_slot().is_none()
            && self.keeps_links()
            && self.count_stations()
    }

    /// The slots that a short proposal touches, each once.
    fn touched(&self) -> impl Iterator<Item = usize> + '_ {
        let slots = || self.change.moves.iter().flat_map(|step| [step.from.station, step.to.station]);
        slots()
            .enumerate()
            .filter(move |&(position, slot)| !slots().take(position).any(|other| other == slot))
            .map(|(_, slot)| slot)
    }

    /// Works out how many stations the proposal opens or closes. Returns false if they are then too many.
    fn count_stations(&mut self) -> bool {
        let is_used = |slot: usize| {
            let shift = |step: &Move| isize::from(step.to.station == slot) - isize::from(step.from.station == slot);
            self.tasks[slot].len() as isize + self.change.moves.iter().map(shift).sum::<isize>() > 0
        };
        let opened = |slot: usize| isize::from(is_used(slot)) - isize::from(!self.tasks[slot].is_empty());
        let beyond: isize = self.touched().filter(|&slot| slot >= self.numbered).map(opened).sum();
        let mut stations = self.stations.max(self.numbered).saturating_add_signed(beyond);
        if stations == self.numbered {
            // The line ends with its last task, also among the numbered stations.
            stations = (0..self.numbered).rfind(|&slot| is_used(slot)).map_or(0, |last| last + 1);
        }
        self.change.stations = stations as isize - self.stations as isize;
        stations <= self.most_stations
    }

    /// Proposes all the moves that lead to another balance.
    pub fn propose_step_to(&mut self, other: &Self) {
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
                self.tasks.resize(to.station + END_SLOTS, Vec::new());
                self.loads.resize(to.station + END_SLOTS, 0);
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
