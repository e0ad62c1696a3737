//! Where a crew may want a task to be done, whatever that costs.

use super::{Balance, Layout, Leg, Line, Place, RedLine, TaskId};
use crate::negotiation::{Kind, PartyId, listed};

pub const REASONS: &[&str] = &["daylight", "tooling", "training", "noise", "supplies", "safety"];

/// A task that must go further would take half the line with it.
const MOST_STATIONS_AWAY: usize = 2;
/// Each exchange that is tried goes through the checker, so longer lines are left to the ants.
const MOST_TASKS_FOR_EXCHANGES: usize = 200;

/// One of the party's tasks at a station nearby. Whoever has no tasks runs the line, and may care about any.
pub fn against(line: &Line, party: PartyId, balance: &Balance) -> Vec<Vec<RedLine>> {
    let has_tasks = line.tasks.iter().any(|task| task.party == Some(party));
    let mut concerns = Vec::new();
    for (task, place) in line.task_ids().zip(balance.places()) {
        if line.tasks[task].pinned || (has_tasks && line.tasks[task].party != Some(party)) {
            continue;
        }
        let is_near = |&station: &usize| (1..=MOST_STATIONS_AWAY).contains(&station.abs_diff(place.station));
        concerns.extend((0..balance.stations.len()).filter(is_near).map(|station| vec![RedLine { task, station }]));
    }
    concerns
}

pub fn text(line: &Line, red_lines: &[RedLine]) -> String {
    let place = |pin: &RedLine| format!("{} at station {}", line.tasks[pin.task].name, pin.station + 1);
    listed(&red_lines.iter().map(place).collect::<Vec<String>>())
}

/// `balance` with the one task that crosses a red line at its station, where at most one other task makes room.
pub fn by_one_exchange(line: &Line, balance: &Balance, red_lines: &[RedLine]) -> Option<Balance> {
    let crossed: Vec<&RedLine> = red_lines.iter().filter(|pin| line.crosses(balance, pin)).collect();
    let [&RedLine { task, station }] = crossed[..] else { return None };
    if line.tasks.len() > MOST_TASKS_FOR_EXCHANGES {
        return None;
    }
    let legs = if line.layout == Layout::U { &Leg::ALL[..] } else { &Leg::ALL[..1] };
    let places = balance.places();
    let mut choices: Vec<Vec<(TaskId, Place)>> = legs.iter().map(|&leg| vec![(task, Place { station, leg })]).collect();
    for &leg in legs {
        for other in balance.stations.get(station)?.tasks() {
            for away in 0..balance.stations.len() {
                let exchange =
                    |&its_leg| vec![(task, Place { station, leg }), (other, Place { station: away, leg: its_leg })];
                choices.extend(legs.iter().map(exchange));
            }
        }
    }
    let moved = |moves: Vec<(TaskId, Place)>| {
        let mut places = places.clone();
        moves.into_iter().for_each(|(task, place)| places[task] = place);
        Balance::of(balance.cycle, &places)
    };
    let keeps = |near: &Balance| line.check(near).is_ok() && !red_lines.iter().any(|pin| line.crosses(near, pin));
    choices.into_iter().map(moved).find(keeps)
}
