//! The difference between two balances in a crew's words, from public facts alone.

use super::{Balance, Line, Place, TaskId};
use crate::negotiation::{PartyId, capitalised, count, listed};

/// Enough to give each proposal of a ballot a task of its own.
const TASKS_IN_TITLES: usize = 6;

/// The tasks that change station or leg, the longest first, each with where it was and where it goes.
pub fn moved(line: &Line, from: &Balance, to: &Balance) -> Vec<(TaskId, Place, Place)> {
    let places = line.task_ids().zip(from.places().into_iter().zip(to.places()));
    let mut moved: Vec<_> =
        places.filter(|(_, (old, new))| old != new).map(|(task, (old, new))| (task, old, new)).collect();
    moved.sort_by_key(|&(task, ..)| std::cmp::Reverse(line.tasks[task].time));
    moved
}

/// The stations at which a party has a task.
fn staffed(line: &Line, balance: &Balance, party: PartyId) -> usize {
    let is_own = |task: TaskId| line.tasks[task].party == Some(party);
    balance.stations.iter().filter(|station| station.tasks().any(is_own)).count()
}

pub fn titles(line: &Line, from: &Balance, to: &Balance, reader: Option<PartyId>) -> Vec<String> {
    let mut moved = moved(line, from, to);
    let all_moved = count(moved.len(), "task");
    let is_resized = from.stations.len() != to.stations.len();
    let mut changes = Vec::new();
    match reader.map(|party| (party, staffed(line, from, party), staffed(line, to, party))) {
        // Whoever has no tasks runs the whole line.
        None | Some((_, 0, _)) if moved.len() > 1 => changes.push(format!("{all_moved} move")),
        None | Some((_, 0, _)) => {}
        Some((party, before, after)) => {
            moved.retain(|&(task, ..)| line.tasks[task].party == Some(party));
            if before != after {
                let unit = if is_resized {
                    ""
                } else if after == 1 {
                    " station"
                } else {
                    " stations"
                };
                changes.push(format!("you staff {after}{unit}, not {before}"));
            }
            match moved.len() {
                0 => changes.extend(["your tasks stay".to_owned(), format!("others move {all_moved}")]),
                1 => {}
                several => changes.push(format!("{several} of your tasks move")),
            }
        }
    }
    let more = if moved.len() > 1 { format!(" and {} more move", moved.len() - 1) } else { " moves".to_owned() };
    changes.extend(moved.iter().take(TASKS_IN_TITLES).map(|&(task, ..)| format!("{}{more}", line.tasks[task].name)));
    let stations = count(to.stations.len(), "station");
    let title = |change: String| if is_resized { format!("{stations}; {change}") } else { capitalised(&change) };
    changes.into_iter().map(title).collect()
}

pub fn gist(line: &Line, from: &Balance, to: &Balance) -> String {
    let tasks = count(moved(line, from, to).len(), "task");
    match (from.stations.len(), to.stations.len()) {
        (before, after) if before == after => format!("{tasks} in other places"),
        (before, after) => format!("{} instead of {before}, with {tasks} in other places", count(after, "station")),
    }
}

pub fn sentence(line: &Line, from: &Balance, to: &Balance, reader: PartyId) -> String {
    let moved = moved(line, from, to);
    let is_own = |task: TaskId| line.tasks[task].party == Some(reader);
    let Some(first) = moved.first() else { return "Every task stays where it is.".to_owned() };
    // The longest task comes first, then one of the reader's own.
    let own = moved.iter().find(|&&(task, ..)| is_own(task));
    let mut named = vec![first];
    if let Some(own) = own
        && own != first
    {
        named.push(own);
    }
    let mut text = match (from.stations.len(), to.stations.len()) {
        (before, after) if before == after => String::new(),
        (before, after) => format!("{} instead of {before}. ", count(after, "station")),
    };
    let phrase = |&&(task, old, new): &&(TaskId, Place, Place)| {
        if old.station == new.station {
            format!("{} moves to the {} leg", line.tasks[task].name, new.leg.name())
        } else {
            format!("{} moves from station {} to {}", line.tasks[task].name, old.station + 1, new.station + 1)
        }
    };
    text.push_str(&listed(&named.iter().map(phrase).collect::<Vec<String>>()));
    if moved.len() > named.len() {
        text.push_str(&format!(", with {}", count(moved.len() - named.len(), "other task")));
    }
    match (staffed(line, from, reader), staffed(line, to, reader)) {
        (0, _) => text.push('.'),
        (before, after) if before != after => {
            text.push_str(&format!("; you staff {} instead of {before}.", count(after, "station")))
        }
        _ if own.is_some() => text.push('.'),
        _ => text.push_str("; your own tasks stay."),
    }
    text
}
