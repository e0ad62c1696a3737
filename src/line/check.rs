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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::line::{Leg, Place, Station, Task, TaskId, Time};

    const CUT: usize = 0;
    const WELD: usize = 1;
    const PACK: usize = 2;

    fn time(units: usize) -> Time {
        Time(Time::PER_UNIT).times(units)
    }

    /// Cut, weld and pack, in this order. They take 3, 5 and 4.
    fn tasks() -> Vec<Task> {
        let task = |name: &str, units: usize, after: &[usize]| Task {
            name: name.to_owned(),
            time: time(units),
            after: after.iter().copied().map(TaskId).collect(),
            ..Task::default()
        };
        vec![task("cut", 3, &[]), task("weld", 5, &[CUT]), task("pack", 4, &[WELD])]
    }

    fn line(layout: Layout) -> Line {
        Line::new(layout, Goal::FewestStations(time(9)), tasks(), false)
    }

    /// The rule that the checker names. Each station is given as its front and its back leg.
    fn broken(line: &Line, cycle: usize, stations: &[[&[usize]; 2]]) -> Option<String> {
        let leg = |tasks: &[usize]| tasks.iter().copied().map(TaskId).collect();
        let stations = stations.iter().map(|&[front, back]| Station { front: leg(front), back: leg(back) }).collect();
        line.check_balance(&Balance { cycle: time(cycle), stations }).err().map(|violation| violation.0)
    }

    const STRAIGHT: &[[&[usize]; 2]] = &[[&[CUT, WELD], &[]], [&[PACK], &[]]];
    const U_SHAPED: &[[&[usize]; 2]] = &[[&[CUT], &[PACK]], [&[WELD], &[]]];

    #[test]
    fn only_a_u_has_a_back_leg() {
        assert_eq!(broken(&line(Layout::Straight), 9, STRAIGHT), None);
        assert_eq!(broken(&line(Layout::U), 9, U_SHAPED), None);
        assert_eq!(broken(&line(Layout::Straight), 9, U_SHAPED).unwrap(), "a straight line has no back leg");
    }

    #[test]
    fn the_cycle_time_is_positive_and_at_most_the_scenarios() {
        let line = line(Layout::U);
        assert_eq!(broken(&line, 10, STRAIGHT).unwrap(), "the cycle time of 10 is not the scenario's");
        let free = line.with(Layout::U, Goal::ShortestCycle(2));
        assert_eq!(broken(&free, 10, STRAIGHT), None);
        assert_eq!(broken(&free, 0, STRAIGHT).unwrap(), "the cycle time of 0 is not the scenario's");
    }

    #[test]
    fn the_goal_limits_the_stations() {
        for goal in [Goal::ShortestCycle(2), Goal::BestEfficiency(1, 2)] {
            let three: &[[&[usize]; 2]] = &[[&[CUT], &[]], [&[WELD], &[]], [&[PACK], &[]]];
            let rule = broken(&line(Layout::U).with(Layout::U, goal), 9, three);
            assert_eq!(rule.unwrap(), "3 stations are more than the 2 allowed");
        }
    }

    #[test]
    fn every_task_is_placed_once() {
        let line = line(Layout::U);
        assert_eq!(broken(&line, 9, &[]).unwrap(), "cut is at no station");
        assert_eq!(broken(&line, 9, &[[&[CUT, WELD], &[]]]).unwrap(), "pack is at no station");
        for extra in [PACK, 3, usize::MAX] {
            let rule = broken(&line, 9, &[[&[CUT, WELD], &[]], [&[PACK], &[extra]]]);
            assert_eq!(rule.unwrap(), "a task is unknown, or placed twice");
        }
    }

    #[test]
    fn a_unit_meets_the_tasks_in_their_order() {
        let line = line(Layout::U);
        let cases: [(&str, &[[&[usize]; 2]]); 5] = [
            ("along the front", &[[&[WELD], &[]], [&[CUT, PACK], &[]]]),
            ("within a front leg", &[[&[WELD, CUT], &[]], [&[PACK], &[]]]),
            ("across a station", &[[&[], &[PACK]], [&[WELD], &[CUT]]]),
            ("within a back leg", &[[&[], &[PACK]], [&[], &[WELD, CUT]]]),
            ("along the back", &[[&[], &[CUT, PACK]], [&[], &[WELD]]]),
        ];
        for (case, stations) in cases {
            assert_eq!(broken(&line, 9, stations).as_deref(), Some("weld would come before cut"), "{case}");
        }
    }

    #[test]
    fn a_pinned_task_keeps_its_station_on_either_leg() {
        let mut tasks = tasks();
        tasks[PACK].today = Some(Place { station: 0, leg: Leg::Front });
        let line = |tasks: &[Task]| Line::new(Layout::U, Goal::ShortestCycle(2), tasks.to_vec(), false);
        assert_eq!(broken(&line(&tasks), 9, STRAIGHT), None);
        tasks[PACK].pinned = true;
        assert_eq!(broken(&line(&tasks), 9, U_SHAPED), None);
        assert_eq!(broken(&line(&tasks), 9, STRAIGHT).unwrap(), "pack is pinned to station 1");
    }

    #[test]
    fn both_legs_of_a_station_fit_in_the_cycle() {
        let line = line(Layout::U);
        assert_eq!(broken(&line, 7, U_SHAPED), None);
        assert_eq!(broken(&line, 6, U_SHAPED).unwrap(), "station 1 would need 7, and the cycle time is 6");
    }
}
