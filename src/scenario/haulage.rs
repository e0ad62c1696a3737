//! Reads haulage from a scenario file, and its plan from a result.

use serde::Deserialize;

use super::header::PartyRecords;
use super::{Fault, Field, Fields, Load, ResultFile, limits};
use crate::haulage::{self, Haulage, Ledger, LoadId, Place, PlaceId, Plan, Stop, Truck};
use crate::negotiation::PartyId;

impl Load for Haulage {
    const KEYS: &'static [&'static str] = &["horizon", "max_away", "speed", "place", "load"];
    const PARTY_KEYS: &'static [&'static str] = &["truck_cost", "distance_cost"];

    fn read(top: &Fields<'_>, party_records: &PartyRecords<'_>) -> Result<(Self, Vec<Ledger>), Fault> {
        let (parties, sites, orders) =
            (&party_records.records, top.records("place", limits::PLACES)?, top.records("load", limits::LOADS)?);
        for (records, noun) in [(parties, "party"), (&sites, "place"), (&orders, "load")] {
            if records.ids.is_empty() {
                return Err(top.fault(format!("there is no `[[{noun}]]`"), "add one; `antmoot new haulage` shows how"));
            }
        }
        let time =
            |field: Field<'_>| match field.positive()? {
                time if time <= limits::HORIZON => Ok(time),
                _ => Err(field
                    .fault(format!("`{}` is above {:e}", field.key(), limits::HORIZON), "use a larger unit of time")),
            };
        let mut haulage = Self {
            horizon: time(top.need("horizon", "8")?)?,
            max_away: top.optional("max_away", Field::positive)?.unwrap_or(f64::INFINITY),
            speed: top.optional("speed", Field::positive)?.unwrap_or(1.0),
            places: Vec::new(),
            loads: Vec::new(),
            carriers: parties
                .ids
                .iter()
                .zip(&parties.tables)
                .map(|(id, fields)| fields.text_or("name", id))
                .collect::<Result<_, Fault>>()?,
        };
        for (id, fields) in sites.ids.iter().zip(&sites.tables) {
            fields.allow(&[&["id", "name", "x", "y", "depot"]])?;
            let depot = fields.optional("depot", |field| parties.find(field))?.map(PartyId);
            haulage.places.push(Place {
                id: id.clone(),
                name: fields.text_or("name", id)?,
                x: fields.need("x", "0.1")?.number()?,
                y: fields.need("y", "0.4")?.number()?,
                depot,
            });
        }
        if haulage.depots().count() > limits::DEPOTS {
            return Err(
                top.fault(format!("there are more than {} depots", limits::DEPOTS), "keep the depots that matter")
            );
        }
        for (id, fields) in orders.ids.iter().zip(&orders.tables) {
            fields.allow(&[&["id", "name", "from", "to", "earliest", "latest", "party"]])?;
            let place = |key: &str| sites.find(fields.need(key, "\"a-place\"")?).map(PlaceId);
            let (earliest, latest) = (
                fields.amount_or_zero("earliest")?,
                fields.optional("latest", Field::amount)?.unwrap_or(haulage.horizon),
            );
            if latest < earliest {
                return Err(
                    fields.fault("its `latest` delivery is before its `earliest` pickup", "swap them, or correct one")
                );
            }
            let (name, party) = (fields.text_or("name", id)?, party_records.owner(fields)?);
            haulage.loads.push(haulage::Load {
                id: id.clone(),
                name,
                from: place("from")?,
                to: place("to")?,
                earliest,
                latest,
                party,
            });
            if let Some((reason, remedy)) = haulage.why_unservable(LoadId(haulage.loads.len() - 1)) {
                return Err(fields.fault(format!("no truck can serve it: {reason}"), remedy));
            }
        }
        let ledger = |(party, fields): (PartyId, &Fields<'_>)| {
            Ok(Ledger::new(
                party,
                fields.need("truck_cost", "20")?.amount()?,
                fields.need("distance_cost", "1")?.amount()?,
            ))
        };
        Ok((haulage, PartyId::all(parties.ids.len()).zip(&parties.tables).map(ledger).collect::<Result<_, Fault>>()?))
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
