//! How each kind's plans, edits and red lines are written in JSON. Things go by their ids, and count from 1.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::chain::{self, Chain, ItemId};
use crate::haulage::{self, Haulage, LoadId};
use crate::line::{self, Balance, Leg, Line, Place, TaskId};
use crate::negotiation::{Kind, PartyId, Violation};
use crate::report::{orders_json, stations_json, trucks_json};
use crate::scenario::did_you_mean;

pub trait Script: Kind {
    /// A place in a plan, which an edit changes and a red line bars or pins.
    type Spot: DeserializeOwned;

    /// With the fields of a result of `solve`.
    fn plan_json(&self, plan: &Self::Plan) -> Value;
    /// The ids of a party's own items, tasks or loads.
    fn work_of(&self, party: PartyId) -> Vec<&str>;
    fn red_line_json(&self, red_line: &Self::RedLine) -> Value;
    fn red_line_at(&self, spot: &Self::Spot) -> Result<Self::RedLine, Violation>;
    /// What the key for an edit does at this spot on My plan.
    fn edited_at(&self, plan: &Self::Plan, spot: &Self::Spot, me: PartyId) -> Result<Self::Plan, Violation>;
}

/// The position of an id among those of some things.
pub fn position<'a>(what: &str, id: &str, ids: impl Iterator<Item = &'a str> + Clone) -> Result<usize, Violation> {
    let unknown = || Violation(format!("there is no {what} `{id}`; {}", did_you_mean(id, ids.clone())));
    ids.clone().position(|other| other == id).ok_or_else(unknown)
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OrderSpot {
    item: String,
    period: i32,
}

impl Script for Chain {
    type Spot = OrderSpot;

    fn plan_json(&self, plan: &chain::Plan) -> Value {
        json!({"orders": orders_json(self, plan)})
    }

    fn work_of(&self, party: PartyId) -> Vec<&str> {
        self.items_of(party).map(|item| self.items[item].id.as_str()).collect()
    }

    fn red_line_json(&self, red_line: &chain::RedLine) -> Value {
        json!({"item": self.items[red_line.item].id, "period": red_line.period})
    }

    fn red_line_at(&self, spot: &OrderSpot) -> Result<chain::RedLine, Violation> {
        let item = ItemId(position("item", &spot.item, self.items.iter().map(|item| item.id.as_str()))?);
        if !(1..=self.periods as i32).contains(&spot.period) {
            return Err(Violation(format!("the periods run from 1 to {}", self.periods)));
        }
        Ok(chain::RedLine { item, period: spot.period })
    }

    fn edited_at(&self, plan: &chain::Plan, spot: &OrderSpot, me: PartyId) -> Result<chain::Plan, Violation> {
        let chain::RedLine { item, period } = self.red_line_at(spot)?;
        if self.items[item].party != me {
            return Err(Violation("You can edit only your own orders.".to_owned()));
        }
        self.toggle_order(plan, item, period)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TaskSpot {
    task: String,
    station: usize,
    /// An edit without one keeps the task's leg.
    leg: Option<String>,
}

impl Script for Line {
    type Spot = TaskSpot;

    fn plan_json(&self, balance: &Balance) -> Value {
        json!({"stations": stations_json(self, balance)})
    }

    fn work_of(&self, party: PartyId) -> Vec<&str> {
        self.tasks.iter().filter(|task| task.party == Some(party)).map(|task| task.id.as_str()).collect()
    }

    fn red_line_json(&self, red_line: &line::RedLine) -> Value {
        json!({"task": self.tasks[red_line.task].id, "station": red_line.station + 1})
    }

    fn red_line_at(&self, spot: &TaskSpot) -> Result<line::RedLine, Violation> {
        let task = TaskId(position("task", &spot.task, self.tasks.iter().map(|task| task.id.as_str()))?);
        let red_line = line::RedLine { task, station: spot.station.wrapping_sub(1) };
        if self.has_place_for(&red_line) {
            Ok(red_line)
        } else {
            Err(Violation(format!("there is no station {}", spot.station)))
        }
    }

    fn edited_at(&self, balance: &Balance, spot: &TaskSpot, _: PartyId) -> Result<Balance, Violation> {
        let line::RedLine { task, station } = self.red_line_at(spot)?;
        let leg = match &spot.leg {
            Some(name) => Leg::ALL[position("leg", name, Leg::ALL.into_iter().map(Leg::name))?],
            None => balance.places()[task].leg,
        };
        Ok(self.with_task_at(balance, task, Place { station, leg }))
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LoadSpot {
    load: String,
}

impl Script for Haulage {
    type Spot = LoadSpot;

    fn plan_json(&self, plan: &haulage::Plan) -> Value {
        json!({"trucks": trucks_json(self, plan)})
    }

    fn work_of(&self, party: PartyId) -> Vec<&str> {
        self.loads.iter().filter(|load| load.party == party).map(|load| load.id.as_str()).collect()
    }

    fn red_line_json(&self, red_line: &haulage::RedLine) -> Value {
        json!({"load": self.loads[red_line.load].id})
    }

    fn red_line_at(&self, spot: &LoadSpot) -> Result<haulage::RedLine, Violation> {
        Ok(haulage::RedLine {
            load: LoadId(position("load", &spot.load, self.loads.iter().map(|load| load.id.as_str()))?),
        })
    }

    fn edited_at(&self, plan: &haulage::Plan, spot: &LoadSpot, me: PartyId) -> Result<haulage::Plan, Violation> {
        self.toggle_load(plan, self.red_line_at(spot)?.load, me)
    }
}
