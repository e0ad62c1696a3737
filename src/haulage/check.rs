//! The plain checker of haulage plans, which shares no code with the search.

use super::{Haulage, Plan, Truck};
use crate::negotiation::Violation;

/// Times may be off by this much.
const SLACK: f64 = 1e-6;

impl Haulage {
    pub(super) fn check_plan(&self, plan: &Plan) -> Result<(), Violation> {
        let mut is_carried = vec![false; self.loads.len()];
        for (number, truck) in (1..).zip(&plan.trucks) {
            for stop in truck.stops() {
                if is_carried.get_mut(stop.load.0).is_none_or(|carried| std::mem::replace(carried, true)) {
                    return Err(Violation("a load is unknown, or carried twice".to_owned()));
                }
            }
            self.check_truck(truck).map_err(|fault| Violation(format!("truck {number} {fault}")))?;
        }
        match is_carried.iter().position(|carried| !carried) {
            Some(load) => Err(Violation(format!("nobody carries {}", self.loads[load].name))),
            None => Ok(()),
        }
    }

    fn check_truck(&self, truck: &Truck) -> Result<(), String> {
        if self.places.get(truck.depot.0).is_none_or(|place| place.depot.is_none()) {
            return Err("is not based at a depot".to_owned());
        }
        let time = |from, to| self.distance(from, to) / self.speed;
        let mut clock = 0.0;
        for trip in &truck.trips {
            let first = trip.first().ok_or("has a trip without a load")?;
            let (left, mut here) = (first.pickup - time(truck.depot, self.loads[first.load].from), truck.depot);
            for stop in trip {
                let load = &self.loads[stop.load];
                if stop.pickup.is_nan() || stop.pickup < (clock + time(here, load.from)).max(load.earliest) - SLACK {
                    return Err(format!("cannot pick up {} that early", load.name));
                }
                (clock, here) = (stop.pickup + time(load.from, load.to), load.to);
                if clock > load.latest + SLACK {
                    return Err(format!("delivers {} late", load.name));
                }
            }
            clock += time(here, truck.depot);
            if clock - left > self.max_away + SLACK {
                return Err("is away for longer than allowed".to_owned());
            }
        }
        if clock > self.horizon + SLACK { Err("comes home after the horizon".to_owned()) } else { Ok(()) }
    }
}
