//! The plain checker of balances, which shares no code with the search.

use super::{Balance, Goal, Layout, Line};
use crate::negotiation::Violation;

impl Line {
    /// Finds the first rule that a balance breaks.
    pub fn check_balance(&self, balance: &Balance) -> Result<(), Violation> {
        let broken = |rule: String| Err(Violation(rule));
        let (count, cycle) = (balance.stations.len(), balance.cycle);
        if cycle.0 <= 0 || matches!(self.goal, Goal::FewestStations(allowed) if cycle > allowed) {
            return broken(format!("the cycle time of {cycle} is not the scenario's"));
        }
        if count > self.goal.most_stations() {
            return broken(format!("{count} stations are more than the {} allowed", self.goal.most_stations()));
        }
        // Where each task comes on a unit's way: the leg's turn, the place within the leg, and the station.
        let mut turns: Vec<Option<(usize, usize, usize)>> = vec![None; self.tasks.len()];
        for (number, station) in balance.stations.iter().enumerate() {
            if self.layout == Layout::Straight && !station.back.is_empty() {
                return broken("a straight line has no back leg".to_owned());
            }
            for (turn, leg) in [(number, &station.front), (2 * count - 1 - number, &station.back)] {
                for (position, task) in leg.iter().enumerate() {
                    if turns.get_mut(task.0).is_none_or(|known| known.replace((turn, position, number)).is_some()) {
                        return broken("a task is unknown, or placed twice".to_owned());
                    }
                }
            }
        }
        for (task, turn) in self.tasks.iter().zip(&turns) {
            let Some((_, _, station)) = turn else { return broken(format!("{} is at no station", task.name)) };
            if let Some(pin) = task.today
                && task.pinned
                && pin.station != *station
            {
                return broken(format!("{} is pinned to station {}", task.name, pin.station + 1));
            }
            if let Some(&first) = task.after.iter().find(|&&first| turns[first] > *turn) {
                return broken(format!("{} would come before {}", task.name, self.tasks[first].name));
            }
        }
        for (number, station) in (1..).zip(&balance.stations) {
            let load = self.load(station);
            if load > cycle {
                return broken(format!("station {number} would need {load}, and the cycle time is {cycle}"));
            }
        }
        Ok(())
    }
}
