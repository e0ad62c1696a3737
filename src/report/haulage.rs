//! A haulage plan in a report.

use serde_json::{Value, json};

use super::{Cell, Chart, Present, Report, Sheet};
use crate::haulage::{Haulage, Plan, Stop};
use crate::negotiation::{Case, count};

pub fn trucks_json(haulage: &Haulage, plan: &Plan) -> Value {
    let stop = |stop: &Stop| json!({"load": haulage.loads[stop.load].id, "pickup": stop.pickup});
    let trips = |trips: &[Vec<Stop>]| trips.iter().map(|trip| trip.iter().map(stop).collect()).collect::<Vec<Value>>();
    plan.trucks
        .iter()
        .map(|truck| json!({"depot": haulage.places[truck.depot].id, "trips": trips(&truck.trips)}))
        .collect()
}

impl Present for Haulage {
    fn present(case: &Case<Self>, plan: &Plan, report: &mut Report) {
        let haulage = &case.model;
        let empty = 100.0 * haulage.empty_share(&plan.trucks);
        report
            .summary
            .push(format!("The plan takes {}, running {empty:.1}% empty.", count(plan.trucks.len(), "truck")));
        report.put("trucks", trucks_json(haulage, plan));

        let mut trucks = Sheet::new("Trucks", ["Truck", "Party", "Depot", "Trips", "Loads", "Loaded", "Empty"])
            .with_note("Loaded and Empty are the distances driven with and without a load.");
        let mut stops =
            Sheet::new("Loads", ["Truck", "Party", "Depot", "Trip", "Load", "Owner", "From", "To", "Pickup"]);
        for (number, truck) in (1usize..).zip(&plan.trucks) {
            let head = [
                number.into(),
                case.parties[haulage.owner(truck)].name.as_str().into(),
                haulage.places[truck.depot].name.as_str().into(),
            ];
            let (loaded, empty) = haulage.mileage([truck]);
            trucks.push(head.clone().into_iter().chain([
                truck.trips.len().into(),
                truck.stops().count().into(),
                Cell::Fixed(loaded, 2),
                Cell::Fixed(empty, 2),
            ]));
            for (trip, stop) in
                (1usize..).zip(&truck.trips).flat_map(|(trip, stops)| stops.iter().map(move |stop| (trip, stop)))
            {
                let load = &haulage.loads[stop.load];
                let words = [
                    &load.id,
                    &case.parties[load.party].name,
                    &haulage.places[load.from].name,
                    &haulage.places[load.to].name,
                ];
                stops.push(
                    head.clone()
                        .into_iter()
                        .chain([trip.into()])
                        .chain(words.map(|text| text.as_str().into()))
                        .chain([stop.pickup.into()]),
                );
            }
        }
        let mut chart = Chart::new("Distance driven", ["Loaded", "Empty"]).stacked();
        for party in case.party_ids() {
            chart.push(&case.parties[party].name, <[f64; 2]>::from(haulage.mileage(haulage.trucks_of(plan, party))));
        }
        report.sheets.push(trucks);
        report.details.push(stops);
        report.charts.push(chart);
        report.warnings.extend(haulage.reach_warnings());
    }
}
