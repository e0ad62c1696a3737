//! The public side of haulage, and its plans.

use serde::{Deserialize, Serialize};

use crate::negotiation::{PartyId, id_type};

id_type!(
    /// A place's position in [`Haulage::places`].
    PlaceId
);

id_type!(
    /// A load's position in [`Haulage::loads`].
    LoadId
);

#[derive(Debug, Clone, PartialEq)]
pub struct Place {
    pub id: String,
    pub name: String,
    pub x: f64,
    pub y: f64,
    /// The party that can base trucks here.
    pub depot: Option<PartyId>,
}

/// Fills a truck.
#[derive(Debug, Clone, PartialEq)]
pub struct Load {
    pub id: String,
    pub name: String,
    pub from: PlaceId,
    pub to: PlaceId,
    /// The earliest pickup, and the latest delivery.
    pub earliest: f64,
    pub latest: f64,
    pub party: PartyId,
}

/// Places and loads. It holds no cost.
#[derive(Debug, Clone)]
pub struct Haulage {
    pub horizon: f64,
    /// The longest trip from the depot and back; infinite if there is no limit.
    pub max_away: f64,
    pub speed: f64,
    pub places: Vec<Place>,
    pub loads: Vec<Load>,
    /// The parties' names, for sentences.
    pub carriers: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Stop {
    pub load: LoadId,
    pub pickup: f64,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Truck {
    pub depot: PlaceId,
    pub trips: Vec<Vec<Stop>>,
}

impl Truck {
    pub fn stops(&self) -> impl Iterator<Item = Stop> + '_ {
        self.trips.iter().flatten().copied()
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Plan {
    pub trucks: Vec<Truck>,
}

/// This load stays on its owner's trucks.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct RedLine {
    pub load: LoadId,
}

/// One drive of a truck.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Leg {
    pub from: PlaceId,
    pub to: PlaceId,
    pub start: f64,
    pub end: f64,
    /// `None` where it runs empty.
    pub load: Option<LoadId>,
}

impl Haulage {
    /// In a straight line.
    #[inline]
    pub fn distance(&self, from: PlaceId, to: PlaceId) -> f64 {
        let (from, to) = (&self.places[from], &self.places[to]);
        ((from.x - to.x).powi(2) + (from.y - to.y).powi(2)).sqrt()
    }

    pub fn load_ids(&self) -> impl DoubleEndedIterator<Item = LoadId> + Clone + use<> {
        LoadId::all(self.loads.len())
    }

    pub fn depots(&self) -> impl Iterator<Item = PlaceId> + '_ {
        PlaceId::all(self.places.len()).filter(|&place| self.places[place].depot.is_some())
    }

    /// The party whose depot a valid plan's truck belongs to.
    pub fn owner(&self, truck: &Truck) -> PartyId {
        self.places[truck.depot].depot.unwrap_or_default()
    }

    /// Who carries each load under a valid plan.
    pub fn carriers_of(&self, plan: &Plan) -> Vec<PartyId> {
        let mut carriers = vec![PartyId::default(); self.loads.len()];
        for truck in &plan.trucks {
            truck.stops().for_each(|stop| carriers[stop.load] = self.owner(truck));
        }
        carriers
    }

    /// A truck's drives. It leaves just in time for a trip's first pickup, and otherwise at once.
    pub fn legs(&self, truck: &Truck) -> Vec<Leg> {
        let mut legs: Vec<Leg> = Vec::new();
        let mut drive = |from: PlaceId, to: PlaceId, start: f64, load: Option<LoadId>| {
            let end = start + self.distance(from, to) / self.speed;
            if load.is_some() || end > start {
                legs.push(Leg { from, to, start, end, load });
            }
            end
        };
        for trip in &truck.trips {
            let (mut here, mut free) = (truck.depot, None);
            for stop in trip {
                let load = &self.loads[stop.load];
                drive(here, load.from, free.unwrap_or(stop.pickup - self.distance(here, load.from) / self.speed), None);
                (here, free) = (load.to, Some(drive(load.from, load.to, stop.pickup, Some(stop.load))));
            }
            drive(here, truck.depot, free.unwrap_or(0.0), None);
        }
        legs
    }

    /// How far some trucks drive loaded, and how far empty.
    pub fn mileage<'a>(&self, trucks: impl IntoIterator<Item = &'a Truck>) -> (f64, f64) {
        let legs = trucks.into_iter().flat_map(|truck| self.legs(truck));
        legs.fold((0.0, 0.0), |(loaded, empty), leg| match (leg.load, self.distance(leg.from, leg.to)) {
            (Some(_), distance) => (loaded + distance, empty),
            (None, distance) => (loaded, empty + distance),
        })
    }

    /// The share of their driving that some trucks do empty.
    pub fn empty_share<'a>(&self, trucks: impl IntoIterator<Item = &'a Truck>) -> f64 {
        let (loaded, empty) = self.mileage(trucks);
        if empty > 0.0 { empty / (loaded + empty) } else { 0.0 }
    }

    /// Whether a load is on its owner's trucks.
    pub fn keeps(&self, plan: &Plan, load: LoadId) -> bool {
        self.trucks_of(plan, self.loads[load].party).any(|truck| truck.stops().any(|stop| stop.load == load))
    }

    pub fn trucks_of<'a>(&'a self, plan: &'a Plan, party: PartyId) -> impl Iterator<Item = &'a Truck> + Clone {
        plan.trucks.iter().filter(move |truck| self.owner(truck) == party)
    }
}
