//! The plain checker of haulage plans, which shares no code with the search.

use super::{Haulage, Plan, Truck};
use crate::negotiation::Violation;
use crate::tolerance;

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
                if stop.pickup.is_nan()
                    || stop.pickup < (clock + time(here, load.from)).max(load.earliest) - tolerance::ABSOLUTE
                {
                    return Err(format!("cannot pick up {} that early", load.name));
                }
                (clock, here) = (stop.pickup + time(load.from, load.to), load.to);
                if clock > load.latest + tolerance::ABSOLUTE {
                    return Err(format!("delivers {} late", load.name));
                }
            }
            clock += time(here, truck.depot);
            if clock - left > self.max_away + tolerance::ABSOLUTE {
                return Err("is away for longer than allowed".to_owned());
            }
        }
        if clock > self.horizon + tolerance::ABSOLUTE { Err("comes home after the horizon".to_owned()) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haulage::{Load, LoadId, Place, PlaceId, Stop};
    use crate::negotiation::PartyId;

    const STEEL: usize = 0;
    const COAL: usize = 1;

    /// A depot, a port and a mill, at 0, 1 and 3 hours along one road. Steel goes from the port to the mill between
    /// 2 and 8, and coal goes back at any time.
    fn haulage() -> Haulage {
        let place = |x: f64, depot: Option<PartyId>| Place { id: String::new(), name: String::new(), x, y: 0.0, depot };
        let load = |name: &str, from: usize, to: usize, earliest: f64, latest: f64| {
            let (from, to) = (PlaceId(from), PlaceId(to));
            Load { id: String::new(), name: name.to_owned(), from, to, earliest, latest, party: PartyId(0) }
        };
        Haulage {
            horizon: 14.0,
            max_away: 7.0,
            speed: 2.0,
            places: vec![place(0.0, Some(PartyId(0))), place(2.0, None), place(6.0, None)],
            loads: vec![load("steel", 1, 2, 2.0, 8.0), load("coal", 2, 1, 0.0, 99.0)],
            carriers: vec![String::new()],
        }
    }

    /// Each trip lists its loads with their pickup times.
    fn truck(depot: usize, trips: &[&[(usize, f64)]]) -> Truck {
        let stop = |&(load, pickup): &(usize, f64)| Stop { load: LoadId(load), pickup };
        Truck { depot: PlaceId(depot), trips: trips.iter().map(|trip| trip.iter().map(stop).collect()).collect() }
    }

    /// The rule that the checker names.
    fn broken(trucks: &[Truck]) -> Option<String> {
        haulage().check_plan(&Plan { trucks: trucks.to_vec() }).err().map(|violation| violation.0)
    }

    fn one_trip(steel: f64, coal: f64) -> Option<String> {
        broken(&[truck(0, &[&[(STEEL, steel), (COAL, coal)]])])
    }

    fn two_trips(steel: f64, coal: f64) -> Option<String> {
        broken(&[truck(0, &[&[(STEEL, steel)], &[(COAL, coal)]])])
    }

    fn two_trucks(steel: f64, coal: f64) -> Option<String> {
        broken(&[truck(0, &[&[(STEEL, steel)]]), truck(0, &[&[(COAL, coal)]])])
    }

    #[test]
    fn every_load_is_carried_once() {
        assert_eq!(broken(&[]).unwrap(), "nobody carries steel");
        assert_eq!(broken(&[truck(0, &[&[(STEEL, 2.0)]])]).unwrap(), "nobody carries coal");
        for extra in [COAL, 2, usize::MAX] {
            let trucks = [truck(0, &[&[(STEEL, 2.0), (COAL, 4.0)]]), truck(0, &[&[(extra, 4.0)]])];
            assert_eq!(broken(&trucks).unwrap(), "a load is unknown, or carried twice");
        }
    }

    #[test]
    fn a_truck_is_based_at_a_depot() {
        for place in [1, 3, usize::MAX] {
            let rule = broken(&[truck(place, &[&[(STEEL, 2.0), (COAL, 4.0)]])]);
            assert_eq!(rule.unwrap(), "truck 1 is not based at a depot");
        }
    }

    #[test]
    fn a_trip_has_a_load() {
        let rule = broken(&[truck(0, &[&[(STEEL, 2.0), (COAL, 4.0)], &[]])]);
        assert_eq!(rule.unwrap(), "truck 1 has a trip without a load");
    }

    #[test]
    fn a_load_keeps_to_its_window() {
        assert_eq!((one_trip(2.0, 4.0), one_trip(6.0, 8.0)), (None, None));
        for pickup in [1.999, f64::NAN, f64::NEG_INFINITY] {
            assert_eq!(one_trip(pickup, 4.0).unwrap(), "truck 1 cannot pick up steel that early");
        }
        for pickup in [6.001, f64::INFINITY] {
            assert_eq!(two_trucks(pickup, 4.0).unwrap(), "truck 1 delivers steel late");
        }
    }

    #[test]
    fn a_truck_needs_time_to_reach_a_pickup() {
        assert_eq!((two_trucks(2.0, 3.0), two_trips(2.0, 10.0)), (None, None));
        assert_eq!(two_trucks(2.0, 2.999).unwrap(), "truck 2 cannot pick up coal that early");
        assert_eq!(one_trip(2.0, 3.999).unwrap(), "truck 1 cannot pick up coal that early");
        assert_eq!(two_trips(2.0, 9.999).unwrap(), "truck 1 cannot pick up coal that early");
    }

    #[test]
    fn waiting_counts_as_time_away() {
        assert_eq!(one_trip(2.0, 5.0), None);
        assert_eq!(one_trip(2.0, 5.001).unwrap(), "truck 1 is away for longer than allowed");
    }

    #[test]
    fn a_truck_is_home_by_the_horizon() {
        assert_eq!(two_trips(2.0, 11.0), None);
        assert_eq!(two_trips(2.0, 11.001).unwrap(), "truck 1 comes home after the horizon");
    }
}
