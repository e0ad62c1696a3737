//! The balance that a negotiation starts from, and that gains are measured against.

use super::constraints::{Constraints, Window};
use super::problem::Problem;
use super::thesis::Builder;
use super::{Balance, Goal, Line, Task, Time};

impl Line {
    /// The cycle time at which parties negotiate.
    fn cycle(&self) -> Time {
        match self.goal {
            Goal::FewestStations(cycle) => cycle,
            _ => self.settled().map_or(self.total_time(), |solution| solution.balance.cycle),
        }
    }

    /// Why today's assignment is not the yardstick, if the scenario gives one.
    pub fn baseline_notice(&self) -> Option<String> {
        let reason = match self.today() {
            Err(violation) => violation.0,
            Ok(Some(today)) if self.has_parties && today.cycle > self.cycle() => {
                format!("its cycle time is {}, not {}", today.cycle, self.cycle())
            }
            Ok(None) if self.has_unused_station() => "some tasks have no `station`".to_owned(),
            Ok(_) => return None,
        };
        Some(format!("today's assignment gives way to a computed balance: {reason}"))
    }

    /// Whether some task has a `station` that no constraint holds it to. That only counts if all tasks have one.
    fn has_unused_station(&self) -> bool {
        let is_unused =
            |(task, &window): (&Task, &Window)| task.today.is_some_and(|place| window != Window::only(place.station));
        self.tasks.iter().zip(Constraints::of(self).windows()).any(is_unused)
    }

    /// Today's assignment, else the ranked positional weight balance, else the best for the goal.
    pub(super) fn baseline(&self) -> Balance {
        let cycle = self.cycle();
        if let Ok(Some(today)) = self.today()
            && today.cycle <= cycle
        {
            return Balance { cycle, ..today };
        }
        if let Some(ranked) = Builder::new(&Problem::of(self), cycle.0).by_positional_weight() {
            let balance = Balance::of(cycle, &ranked.places);
            if self.check_balance(&balance).is_ok() {
                return balance;
            }
        }
        match self.settled() {
            Some(solution) => solution.balance.clone(),
            None => Balance { cycle, stations: Vec::new() },
        }
    }
}
