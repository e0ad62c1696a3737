//! Lines in what-if planning.

use std::collections::HashMap;

use super::{Moved, Vary, pooled};
use crate::colony::Run;
use crate::line::{Algorithm, Balance, Goal, Layout, Line, Place, Time};
use crate::negotiation::{Case, Kind, Priced};

fn places_by_id<'a>(line: &'a Line, balance: &Balance) -> HashMap<&'a str, Place> {
    line.tasks.iter().map(|task| task.id.as_str()).zip(balance.places()).collect()
}

impl Vary for Line {
    const MOVED_LEGEND: &'static str = "where each task is done";

    fn carry(&self, balance: &Balance, to: &Self) -> Option<Balance> {
        let known = places_by_id(self, balance);
        let places =
            to.tasks.iter().map(|task| known.get(task.id.as_str()).copied()).collect::<Option<Vec<Place>>>()?;
        let mut carried = Balance::of(Time(1), &places);
        carried.cycle = match to.goal {
            Goal::FewestStations(cycle) => cycle,
            _ if to.has_parties => to.first_plan().cycle,
            _ => carried.stations.iter().map(|station| to.load(station)).fold(Time(1), Time::max),
        };
        match to.goal {
            Goal::BestEfficiency(least, _) if carried.stations.len() < least => None,
            _ => Some(carried),
        }
    }

    fn moved(&self, balance: &Balance, variant: &Self, other: &Balance) -> Vec<Moved> {
        let known = places_by_id(self, balance);
        let words = |line: &Self, place: Place| match line.layout {
            Layout::U => format!("station {}, {}", place.station + 1, place.leg.name()),
            Layout::Straight => format!("station {}", place.station + 1),
        };
        let moved = |(task, place): (&crate::line::Task, Place)| {
            let old = known.get(task.id.as_str()).copied();
            let before = old.map(|old| words(self, old)).unwrap_or_default();
            (old != Some(place)).then(|| Moved {
                id: task.id.clone(),
                name: task.name.clone(),
                before,
                after: words(variant, place),
            })
        };
        variant.tasks.iter().zip(other.places()).filter_map(moved).collect()
    }

    fn facts(&self, balance: &Balance) -> Vec<(&'static str, &'static str, f64)> {
        vec![
            ("station_count", "Stations", balance.stations.len() as f64),
            ("cycle_time", "Cycle time", balance.cycle.units()),
            ("idle_time", "Idle time", self.idle_time(balance).units()),
        ]
    }

    fn is_priced(&self) -> bool {
        self.has_parties
    }

    fn objective(&self, priced: &Priced<Balance>) -> i64 {
        if self.has_parties { priced.total.cents() } else { self.goal.value(&priced.plan) }
    }

    fn replan(case: &Case<Self>, start: Option<&Balance>, aim: Option<&Balance>, run: &Run) -> Option<Balance> {
        if case.model.has_parties {
            return pooled(case, start, aim, run);
        }
        Some(case.model.balance(Algorithm::AUTO, start, run)?.balance)
    }
}
