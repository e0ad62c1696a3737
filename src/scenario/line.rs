//! Reads an assembly line from a scenario file, and its balance from a result.

use serde::Deserialize;

use super::header::PartyRecords;
use super::keys::line::{PARTY, SCHEMA, TASK, TOP};
use super::keys::{Schema, Store};
use super::order::{describe_loop, topological};
use super::{Fault, Field, Fields, Load, Records, ResultFile, limits};
use crate::line::{Balance, Goal, Layout, Ledger, Leg, Line, Place, Station, Task, TaskId, Time};
use crate::negotiation::PartyId;

/// More would bury the rest of the message.
const PINS_NAMED: usize = 8;

impl Load for Line {
    const SCHEMA: Schema = SCHEMA;

    fn read(top: &Fields<'_>, parties: &PartyRecords<'_>) -> Result<(Self, Vec<Ledger>), Fault> {
        let layout = TOP.need(top, "layout")?.choice(&Layout::ALL, Layout::name)?;
        let (goal, records) = (goal(top)?, top.records(TASK.name, limits::TASKS)?);
        if records.ids.is_empty() {
            return Err(top.fault("the line has no tasks", "add a `[[task]]`; `antmoot new line` shows how"));
        }
        let followers = followers(top, &records)?;
        let order = topological(&followers).map_err(|cycle| {
            let cause = format!("it would have to come before itself: {}", describe_loop(&cycle, &records.ids));
            records.tables[cycle[0]].fault(cause, "remove one of these from an `after` list")
        })?;
        let mut place = vec![0; order.len()];
        order.iter().enumerate().for_each(|(index, &position)| place[position] = index);
        let read = |&position: &usize| task(&records.ids[position], &records.tables[position], parties, layout, goal);
        let mut tasks = order.iter().map(read).collect::<Result<Vec<Task>, Fault>>()?;
        for (first, &position) in TaskId::all(order.len()).zip(&order) {
            followers[position].iter().for_each(|&follower| tasks[place[follower]].after.push(first));
        }
        let line = Self::new(layout, goal, tasks, !parties.records.ids.is_empty());
        if line.total_time().units() > Time::MOST {
            return Err(
                top.fault(format!("the task times add up to more than {:e}", Time::MOST), "use a larger unit of time")
            );
        }
        check_pins(top, &line)?;
        Ok((line, ledgers(parties)?))
    }

    fn read_plan(&self, result: &ResultFile) -> Result<Balance, Fault> {
        #[derive(Deserialize)]
        struct Entry {
            front: Vec<String>,
            #[serde(default)]
            back: Vec<String>,
        }
        let index = result.index("task", self.tasks.iter().map(|task| task.id.as_str()));
        let leg = |ids: &[String]| ids.iter().map(|id| index(id).map(TaskId)).collect::<Result<Vec<TaskId>, Fault>>();
        let station = |entry: &Entry| Ok(Station { front: leg(&entry.front)?, back: leg(&entry.back)? });
        let cycle =
            Time::exactly(result.field("cycle_time")?).ok_or_else(|| result.fault("`cycle_time` is no valid time"))?;
        Ok(Balance {
            cycle,
            stations: result.field::<Vec<Entry>>("stations")?.iter().map(station).collect::<Result<_, Fault>>()?,
        })
    }
}

/// Each task's direct followers, by position in the file.
fn followers(top: &Fields<'_>, records: &Records<'_>) -> Result<Vec<Vec<usize>>, Fault> {
    let mut followers = vec![Vec::new(); records.ids.len()];
    for (position, fields) in records.tables.iter().enumerate() {
        TASK.allow(fields)?;
        for field in fields.get("after").map(Field::one_or_more).unwrap_or_default() {
            let first = &mut followers[records.find(field)?];
            if first.last() != Some(&position) {
                first.push(position);
            }
        }
    }
    if followers.iter().map(Vec::len).sum::<usize>() > limits::PRECEDENCES {
        let cause = format!("there are more than {} `after` entries", limits::PRECEDENCES);
        return Err(top.fault(cause, "list only direct predecessors"));
    }
    Ok(followers)
}

fn check_pins(top: &Fields<'_>, line: &Line) -> Result<(), Fault> {
    let pinned: Vec<&str> =
        line.tasks.iter().filter(|task| task.pinned).take(PINS_NAMED).map(|task| task.id.as_str()).collect();
    if pinned.is_empty() || matches!(line.today(), Ok(Some(_))) || line.settled().is_some() {
        return Ok(());
    }
    let cause = format!("no balance was found that keeps the pinned tasks ({}) at their stations", pinned.join(", "));
    Err(top.fault(cause, "unpin a task, or allow a longer cycle time or more stations"))
}

fn ledgers(parties: &PartyRecords<'_>) -> Result<Vec<Ledger>, Fault> {
    let mut ledgers = vec![Ledger::default(); parties.count()];
    for (party, fields) in PartyId::all(ledgers.len()).zip(&parties.records.tables) {
        let mut rates = [0.0; PARTY.keys.len()];
        for (rate, key) in rates.iter_mut().zip(PARTY.keys) {
            *rate = PARTY.number(fields, key.name)?;
        }
        ledgers[party] = Ledger::new(party, rates);
    }
    Ok(ledgers)
}

fn time(field: Field<'_>) -> Result<Time, Fault> {
    Time::exactly(field.amount()?).ok_or_else(|| {
        field.fault(
            format!("`{}` has more than six decimals, or is above {:e}", field.key(), Time::MOST),
            "round it, or use another unit of time",
        )
    })
}

fn goal(top: &Fields<'_>) -> Result<Goal, Fault> {
    match (top.get("cycle_time"), top.get("stations")) {
        (Some(cycle), None) => cycle.positive().and_then(|_| time(cycle)).map(Goal::FewestStations),
        (None, Some(stations)) => {
            let counts = stations.one_or_more().into_iter().map(|count| count.whole(1..=limits::TASKS));
            match counts.collect::<Result<Vec<usize>, Fault>>()?[..] {
                [count] => Ok(Goal::ShortestCycle(count)),
                [least, most] if least <= most => Ok(Goal::BestEfficiency(least, most)),
                _ => Err(stations.fault("`stations` must be a number or a range", "write it like 5 or [4, 8]")),
            }
        }
        (Some(_), Some(stations)) => {
            Err(stations.key_fault("both `cycle_time` and `stations` are set", "keep one of them"))
        }
        (None, None) => Err(top.fault(
            "the line has no goal",
            "give --cycle-time X or --stations N; a TOML scenario may also set `cycle_time` or `stations`",
        )),
    }
}

fn task(id: &str, fields: &Fields<'_>, parties: &PartyRecords<'_>, layout: Layout, goal: Goal) -> Result<Task, Fault> {
    let field = TASK.need(fields, "time")?;
    let time = time(field)?;
    if let Goal::FewestStations(cycle) = goal
        && time > cycle
    {
        return Err(field.fault(
            format!("it takes {time}, longer than the cycle time of {cycle}"),
            "split the task, or raise the cycle time",
        ));
    }
    let station = fields.optional("station", |field| field.whole(1..=limits::TASKS))?;
    let given_leg = fields.optional("leg", |field| field.choice(&Leg::ALL, Leg::name))?;
    let leg = match given_leg {
        Some(leg) if layout == Layout::U => leg,
        _ => Leg::default(),
    };
    let pinned = fields.optional("pinned", Field::flag)?.unwrap_or(false);
    if pinned && station.is_none() {
        return Err(fields.fault("it is pinned, but has no `station`", "add `station = 1`, or remove `pinned`"));
    }
    let mut task = Task {
        id: id.to_owned(),
        name: fields.text_or("name", id)?,
        time,
        party: fields.optional("party", |field| parties.records.find(field))?.map(PartyId),
        today: station.map(|station| Place { station: station - 1, leg }),
        pinned,
        ..Task::default()
    };
    // A line has no periods.
    for (store, value) in TASK.values(fields, 1)? {
        match store {
            Store::Task(store) => store(&mut task, value),
            _ => unreachable!("a task's keys are stored in the task"),
        }
    }
    Ok(task)
}
