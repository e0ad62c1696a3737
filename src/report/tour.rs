//! A tour in a report.

use super::numbers::{json_number, six_decimals};
use super::{Report, Sheet};
use crate::negotiation::{Violation, quantity};
use crate::tour::{Cities, edges};

/// The start of a tour that fits on one line of the summary.
const LISTED_CITIES: usize = 16;

/// Checks a tour and adds it to a report.
pub fn present_tour(cities: &Cities, tour: &[usize], report: &mut Report) -> Result<(), Violation> {
    let length = six_decimals(cities.check(tour)?);
    let numbers: Vec<usize> = tour.iter().map(|city| city + 1).collect();
    let written: Vec<String> = numbers.iter().map(usize::to_string).collect();
    report.summary.push(format!(
        "The tour is {} long{}.",
        quantity(length),
        if cities.is_rounded() { "" } else { ", without rounding" }
    ));
    report.summary.push(format!(
        "It goes {}{}",
        written[..written.len().min(LISTED_CITIES)].join(" "),
        if written.len() > LISTED_CITIES { " ..." } else { "" }
    ));
    report.put("length", json_number(length));
    report.put("rounded", cities.is_rounded());
    report.put("tour", numbers);
    let mut sheet = Sheet::new("Tour", ["Step", "City", "Distance to the next"]);
    (1usize..)
        .zip(edges(tour))
        .for_each(|(step, (from, to))| sheet.push([step.into(), (from + 1).into(), cities.distance(from, to).into()]));
    report.details.push(sheet);
    let (name, count, section) = (&cities.about.name, tour.len(), written.join("\n"));
    report.tour_file = Some(format!(
        "NAME : {name}.tour\nCOMMENT : Length {length}\nTYPE : TOUR\nDIMENSION : {count}\nTOUR_SECTION\n{section}\n-1\nEOF\n"
    ));
    Ok(())
}
