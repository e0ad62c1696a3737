//! The balance that a scenario's `station` keys describe.

use super::{Balance, Goal, Line, Place, Time};
use crate::negotiation::Violation;

impl Line {
    /// Today's assignment, if every task has one, or the rule that it breaks. Without a given cycle
    /// time it has its own.
    pub fn today(&self) -> Result<Option<Balance>, Violation> {
        let Some(places) = self.tasks.iter().map(|task| task.today).collect::<Option<Vec<Place>>>() else {
            return Ok(None);
        };
        let mut balance = Balance::of(Time(1), &places);
        balance.cycle = match self.goal {
            Goal::FewestStations(cycle) => cycle,
            _ => balance.stations.iter().map(|station| self.load(station)).fold(Time(1), Time::max),
        };
        self.check_balance(&balance).map(|()| Some(balance))
    }
}
