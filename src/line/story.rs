//! The difference between two balances in a crew's words, from public facts alone.

use super::{Balance, Line, Place, TaskId};
use crate::negotiation::{PartyId, count, listed};

/// The tasks that change station or leg, the longest first, each with where it was and where it goes.
pub fn moved(line: &Line, from: &Balance, to: &Balance) -> Vec<(TaskId, Place, Place)> {
    let places = line.task_ids().zip(from.places().into_iter().zip(to.places()));
    let mut moved: Vec<_> =
        places.filter(|(_, (old, new))| old != new).map(|(task, (old, new))| (task, old, new)).collect();
    moved.sort_by_key(|&(task, ..)| std::cmp::Reverse(line.tasks[task].time));
    moved
}

pub fn headline(line: &Line, from: &Balance, to: &Balance) -> String {
    match moved(line, from, to).first() {
        _ if from.stations.len() != to.stations.len() => {
            format!("{}, not {}", count(to.stations.len(), "station"), from.stations.len())
        }
        Some(&(task, ..)) => format!("Move {}", line.tasks[task].name),
        None => "Same balance".to_owned(),
    }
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
    // The headline's task comes first, then one of the reader's own.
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
    let staffed = |balance: &Balance| balance.stations.iter().filter(|station| station.tasks().any(is_own)).count();
    match (staffed(from), staffed(to)) {
        (0, _) => text.push('.'),
        (before, after) if before != after => {
            text.push_str(&format!("; you staff {} instead of {before}.", count(after, "station")))
        }
        _ if own.is_some() => text.push('.'),
        _ => text.push_str("; your own tasks stay."),
    }
    text
}
