//! Reads haulage from a scenario file, and its plan from a result.

use serde::Deserialize;

use super::header::PartyRecords;
use super::keys::Schema;
use super::keys::haulage::{LOAD, PARTY, PLACE, SCHEMA, TOP};
use super::{Fault, Fields, Load, Records, ResultFile, limits};
use crate::haulage::{self, Haulage, Ledger, LoadId, Place, PlaceId, Plan, Stop, Truck};
use crate::negotiation::PartyId;

impl Load for Haulage {
    const SCHEMA: Schema = SCHEMA;

    fn read(top: &Fields<'_>, parties: &PartyRecords<'_>) -> Result<(Self, Vec<Ledger>), Fault> {
        let carriers = &parties.records;
        let places = top.records(PLACE.name, limits::PLACES)?;
        let loads = top.records(LOAD.name, limits::LOADS)?;
        for (records, noun) in [(carriers, PARTY.name), (&places, PLACE.name), (&loads, LOAD.name)] {
            if records.ids.is_empty() {
                return Err(top.fault(format!("there is no `[[{noun}]]`"), "add one; `antmoot new haulage` shows how"));
            }
        }
        let names = carriers.ids.iter().zip(&carriers.tables).map(|(id, fields)| fields.text_or("name", id));
        let mut haulage = Self {
            horizon: horizon(top)?,
            max_away: TOP.optional(top, "max_away")?.unwrap_or(f64::INFINITY),
            speed: TOP.number(top, "speed")?,
            places: Vec::new(),
            loads: Vec::new(),
            carriers: names.collect::<Result<_, Fault>>()?,
        };
        for (id, fields) in places.ids.iter().zip(&places.tables) {
            haulage.places.push(place(id, fields, carriers)?);
        }
        if haulage.depots().count() > limits::DEPOTS {
            return Err(
                top.fault(format!("there are more than {} depots", limits::DEPOTS), "keep the depots that matter")
            );
        }
        for (id, fields) in loads.ids.iter().zip(&loads.tables) {
            haulage.loads.push(load(id, fields, parties, &places, haulage.horizon)?);
            if let Some((reason, remedy)) = haulage.why_unservable(LoadId(haulage.loads.len() - 1)) {
                return Err(fields.fault(format!("no truck can serve it: {reason}"), remedy));
            }
        }
        let mut ledgers = Vec::new();
        for (party, fields) in PartyId::all(carriers.ids.len()).zip(&carriers.tables) {
            ledgers.push(Ledger::new(
                party,
                PARTY.number(fields, "truck_cost")?,
                PARTY.number(fields, "distance_cost")?,
            ));
        }
        Ok((haulage, ledgers))
    }

    fn read_plan(&self, result: &ResultFile) -> Result<Plan, Fault> {
        #[derive(Deserialize)]
        struct StopEntry {
            load: String,
            pickup: f64,
        }
        #[derive(Deserialize)]
        struct TruckEntry {
            depot: String,
            trips: Vec<Vec<StopEntry>>,
        }
        let places = result.index("place", self.places.iter().map(|place| place.id.as_str()));
        let loads = result.index("load", self.loads.iter().map(|load| load.id.as_str()));
        let trip = |stops: &Vec<StopEntry>| {
            stops.iter().map(|stop| Ok(Stop { load: LoadId(loads(&stop.load)?), pickup: stop.pickup })).collect()
        };
        let truck = |entry: &TruckEntry| {
            Ok(Truck {
                depot: PlaceId(places(&entry.depot)?),
                trips: entry.trips.iter().map(trip).collect::<Result<_, Fault>>()?,
            })
        };
        Ok(Plan { trucks: result.field::<Vec<TruckEntry>>("trucks")?.iter().map(truck).collect::<Result<_, Fault>>()? })
    }
}

fn horizon(top: &Fields<'_>) -> Result<f64, Fault> {
    let horizon = TOP.number(top, "horizon")?;
    if horizon > limits::HORIZON {
        let cause = format!("`horizon` is above {:e}", limits::HORIZON);
        return Err(TOP.need(top, "horizon")?.fault(cause, "use a larger unit of time"));
    }
    Ok(horizon)
}

fn place(id: &str, fields: &Fields<'_>, carriers: &Records<'_>) -> Result<Place, Fault> {
    PLACE.allow(fields)?;
    Ok(Place {
        id: id.to_owned(),
        depot: fields.optional("depot", |field| carriers.find(field))?.map(PartyId),
        name: fields.text_or("name", id)?,
        x: PLACE.number(fields, "x")?,
        y: PLACE.number(fields, "y")?,
    })
}

fn load(
    id: &str,
    fields: &Fields<'_>,
    parties: &PartyRecords<'_>,
    places: &Records<'_>,
    horizon: f64,
) -> Result<haulage::Load, Fault> {
    LOAD.allow(fields)?;
    let earliest = LOAD.number(fields, "earliest")?;
    let latest = LOAD.optional(fields, "latest")?.unwrap_or(horizon);
    if latest < earliest {
        return Err(fields.fault("its `latest` delivery is before its `earliest` pickup", "swap them, or correct one"));
    }
    let place = |key: &'static str| places.find(LOAD.need(fields, key)?).map(PlaceId);
    Ok(haulage::Load {
        id: id.to_owned(),
        name: fields.text_or("name", id)?,
        party: parties.owner(fields)?,
        from: place("from")?,
        to: place("to")?,
        earliest,
        latest,
    })
}
