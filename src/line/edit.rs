//! Changes that a person makes to a balance by hand.

use super::constraints::Constraints;
use super::{Balance, Line, Place, TaskId};

impl Line {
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
