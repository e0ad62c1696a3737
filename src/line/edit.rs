//! Changes that a person makes to a balance by hand.

use super::constraints::Constraints;
use super::{Balance, Line, Place, TaskId};
use crate::negotiation::some_names;

impl Line {
    /// What somebody who moves a task should know of it.
    pub fn task_notes(&self, id: TaskId) -> String {
        let task = &self.tasks[id];
        let before: Vec<&str> = task.after.iter().map(|&first| self.tasks[first].name.as_str()).collect();
        let follows: Vec<&str> =
            self.tasks.iter().filter(|other| other.after.contains(&id)).map(|other| other.name.as_str()).collect();
        let named = |word: &str, names: Vec<&str>| {
            (!names.is_empty()).then(|| format!("{word} {}.", some_names(names.into_iter())))
        };
        let strain = (task.strain > 0.0).then(|| format!("Strain points for its crew: {}.", task.strain));
        [named("After", before), named("Before", follows), strain]
            .into_iter()
            .flatten()
            .collect::<Vec<String>>()
            .join(" ")
    }

    /// `balance` with one task put elsewhere, whatever that breaks. A station that it leaves empty closes,
    /// unless a constraint needs it or a later one.
    pub fn with_task_at(&self, balance: &Balance, task: TaskId, place: Place) -> Balance {
        let mut places = balance.places();
        let left = std::mem::replace(&mut places[task], place).station;
        let mut moved = Balance::of(balance.cycle, &places);
        let is_needed = left < Constraints::of(self).least_stations();
        let is_empty = moved.stations.get(left).is_some_and(|station| station.tasks().next().is_none());
        if is_empty && !is_needed {
            moved.stations.remove(left);
        }
        moved
    }
}
