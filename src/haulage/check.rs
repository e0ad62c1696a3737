//! The plain checker of haulage plans, which shares no code with the search.

use super::{Haulage, Load, Plan, Truck};
use crate::negotiation::{Violation, quantity};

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

    /// Why no truck could carry a load even on its own, and what would help; `None` if one could.
    pub fn why_unservable(&self, id: super::LoadId) -> Option<(String, &'static str)> {
        if self.depots().any(|depot| self.can_serve(depot, id)) {
            return None;
        }
        let &Load { from, to, earliest, latest, .. } = &self.loads[id];
        let time = |from, to| self.distance(from, to) / self.speed;
        let least = |figure: &dyn Fn(super::PlaceId) -> f64| self.depots().map(figure).fold(f64::INFINITY, f64::min);
        let drive = time(from, to);
        let delivery = |depot| time(depot, from).max(earliest) + drive;
        let (arrival, trip, home) = (
            least(&delivery),
            least(&|depot| time(depot, from) + drive + time(to, depot)),
            least(&|depot| delivery(depot) + time(to, depot)),
        );
        Some(if self.depots().next().is_none() {
            ("there is no depot".to_owned(), "give a place `depot = \"PARTY\"`")
        } else if earliest + drive > latest {
            (
                format!(
                    "the drive takes {}, and its window is only {} long",
                    quantity(drive),
                    quantity(latest - earliest)
                ),
                "widen the window",
            )
        } else if arrival > latest {
            (
                format!("from the nearest depot it is delivered at {}, after its latest time", quantity(arrival)),
                "allow a later delivery, or add a depot",
            )
        } else if trip > self.max_away {
            (
                format!("the shortest round trip takes {}, more than `max_away`", quantity(trip)),
                "raise `max_away`, or add a depot",
            )
        } else if home > self.horizon {
            (format!("a truck would be home at {} at best, after the horizon", quantity(home)), "lengthen the horizon")
        } else {
            (
                "no one depot keeps to its window, `max_away` and the horizon together".to_owned(),
                "widen the window, or add a depot",
            )
        })
    }
}
