//! The difference between two haulage plans in a dispatcher's words, from public facts alone.

use super::{Haulage, Plan, Truck};
use crate::negotiation::{PartyId, count};

/// How many loads a carrier hands over, and how many it takes on.
fn traded(haulage: &Haulage, from: &Plan, to: &Plan, carrier: PartyId) -> (usize, usize) {
    let (mut handed_over, mut taken_on) = (0, 0);
    for (old, new) in haulage.carriers_of(from).into_iter().zip(haulage.carriers_of(to)) {
        handed_over += usize::from(old == carrier && new != carrier);
        taken_on += usize::from(old != carrier && new == carrier);
    }
    (handed_over, taken_on)
}

pub fn titles(haulage: &Haulage, from: &Plan, to: &Plan, reader: Option<PartyId>) -> Vec<String> {
    let Some(reader) = reader else { return public_titles(haulage, from, to) };
    let [before, after] = [from, to].map(|plan| haulage.trucks_of(plan, reader).collect::<Vec<&Truck>>());
    let mut titles = Vec::new();
    if before.len() != after.len() {
        titles.push(format!("You run {}, not {}", count(after.len(), "truck"), before.len()));
    }
    titles.push(match traded(haulage, from, to, reader) {
        (0, 0) if before.len() == after.len() && after.iter().all(|truck| before.contains(truck)) => {
            "Your routes stay as they are".to_owned()
        }
        (0, 0) => "Your loads, on other routes".to_owned(),
        (0, taken) => format!("You take on {}", count(taken, "load")),
        (given, 0) => format!("You hand over {}", count(given, "load")),
        (given, taken) => format!("You give {}, and take {taken}", count(given, "load")),
    });
    let [before, after] = [before, after].map(|trucks| (100.0 * haulage.empty_share(trucks)).round());
    if before != after {
        titles.push(format!("You run {after}% empty, not {before}%"));
    }
    titles
}

fn public_titles(haulage: &Haulage, from: &Plan, to: &Plan) -> Vec<String> {
    let carriers = haulage.carriers_of(from).into_iter().zip(haulage.carriers_of(to));
    let traded = carriers.filter(|(old, new)| old != new).count();
    let mut titles = Vec::new();
    if from.trucks.len() != to.trucks.len() {
        titles.push(format!("{}, not {}", count(to.trucks.len(), "truck"), from.trucks.len()));
    }
    titles.push(if traded > 0 { format!("Trade {}", count(traded, "load")) } else { "Other routes".to_owned() });
    titles.push(format!("Trucks run {:.0}% empty", 100.0 * haulage.empty_share(&to.trucks)));
    titles
}

pub fn gist(haulage: &Haulage, from: &Plan, to: &Plan) -> String {
    let [before, after] = [from, to].map(|plan| (100.0 * haulage.empty_share(&plan.trucks)).round());
    let trucks = count(to.trucks.len(), "truck");
    format!("{trucks} running {after}% empty, instead of {} running {before}% empty", from.trucks.len())
}

pub fn sentence(haulage: &Haulage, from: &Plan, to: &Plan, reader: PartyId) -> String {
    if from == to {
        return "The routes stay as they are.".to_owned();
    }
    let mut text = match traded(haulage, from, to, reader) {
        (0, 0) => "You carry the same loads".to_owned(),
        (0, taken) => format!("You take on {}", count(taken, "load")),
        (given, 0) => format!("You hand over {}", count(given, "load")),
        (given, taken) => format!("You hand over {} and take on {taken}", count(given, "load")),
    };
    let [before, after] = [from, to].map(|plan| haulage.trucks_of(plan, reader));
    if before.clone().count() != after.clone().count() {
        text.push_str(&format!(
            ", with {} instead of {}",
            count(after.clone().count(), "truck"),
            before.clone().count()
        ));
    }
    let [before, after] = [before, after].map(|trucks| (100.0 * haulage.empty_share(trucks)).round());
    if before != after {
        text.push_str(&format!("; you run {after}% empty instead of {before}%"));
    }
    format!("{text}.")
}
