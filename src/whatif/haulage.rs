//! Haulage in what-if planning.

use std::collections::HashMap;

use super::{Moved, Vary};
use crate::haulage::{Haulage, LoadId, PlaceId, Plan, Stop, Truck};

/// For each load by id: its carrier's depot and the load before it.
fn assignments<'a>(haulage: &'a Haulage, plan: &Plan) -> HashMap<&'a str, String> {
    let mut found = HashMap::new();
    for truck in &plan.trucks {
        let mut before: Option<LoadId> = None;
        for stop in truck.stops() {
            let turn = before
                .replace(stop.load)
                .map_or("first".to_owned(), |load| format!("after {}", haulage.loads[load].name));
            found.insert(
                haulage.loads[stop.load].id.as_str(),
                format!("{} from {}, {turn}", haulage.carriers[haulage.owner(truck)], haulage.places[truck.depot].name),
            );
        }
    }
    found
}

impl Vary for Haulage {
    const MOVED_LEGEND: &'static str = "who carries each load";

    fn carry(&self, plan: &Plan, to: &Self) -> Option<Plan> {
        let places: HashMap<&str, PlaceId> = to.depots().map(|place| (to.places[place].id.as_str(), place)).collect();
        let loads: HashMap<&str, LoadId> = to.load_ids().map(|load| (to.loads[load].id.as_str(), load)).collect();
        let stop = |stop: &Stop| Some(Stop { load: *loads.get(self.loads[stop.load].id.as_str())?, ..*stop });
        let truck = |truck: &Truck| {
            let trips = truck.trips.iter().map(|trip| trip.iter().filter_map(stop).collect()).collect();
            Some(Truck { depot: *places.get(self.places[truck.depot].id.as_str())?, trips })
        };
        to.refit(&Plan { trucks: plan.trucks.iter().filter_map(truck).collect() })
    }

    fn moved(&self, plan: &Plan, variant: &Self, other: &Plan) -> Vec<Moved> {
        let (mut old, mut new) = (assignments(self, plan), assignments(variant, other));
        let moved = |load: &crate::haulage::Load| {
            let [before, after] = [&mut old, &mut new].map(|known| known.remove(load.id.as_str()).unwrap_or_default());
            (before != after).then(|| Moved { id: load.id.clone(), name: load.name.clone(), before, after })
        };
        variant.loads.iter().filter_map(moved).collect()
    }

    fn facts(&self, plan: &Plan) -> Vec<(&'static str, &'static str, f64)> {
        let (_, empty) = self.mileage(&plan.trucks);
        vec![
            ("truck_count", "Trucks", plan.trucks.len() as f64),
            ("empty_distance", "Empty distance", (empty * 100.0).round() / 100.0),
        ]
    }
}
