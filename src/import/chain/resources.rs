//! Resources with their capacities, the one that each item loads, and the one that holds its stock.

use std::collections::{BTreeMap, BTreeSet};

use super::items::Items;
use super::operations::Operations;
use super::stores::{self, Candidate, Store};
use crate::import::account::{Account, Choice, Effect, Examples, Refusal, Subject};
use crate::import::catalogue::Catalogue;
use crate::import::mapping::Options;
use crate::import::table::{Field, InputTable, Record};
use crate::import::values::{Bucket, Duration, TimeUnit};
use crate::import::vocabulary::{Concept, Key, Role, Unit, figures_of};
use crate::scenario::keys::chain::RESOURCE;

#[derive(Default)]
pub struct Resource {
    pub name: Option<String>,
    pub party: Option<String>,
    /// In a period; `None` if no table gives it.
    pub capacity: Option<f64>,
    unit: Option<TimeUnit>,
    /// The unit of a capacity that is no time, such as m3.
    measure: Option<Unit>,
    /// Whether its table calls it a warehouse or the like.
    is_location: bool,
    /// Its declared figures, such as the cost of overtime.
    pub figures: BTreeMap<Key, f64>,
}

/// The time that an item's orders take on a resource, in the unit of its capacity.
#[derive(Debug, Clone, Copy)]
pub struct Load {
    pub resource: usize,
    pub unit_time: f64,
    pub setup_time: f64,
}

#[derive(Default)]
pub struct Resources {
    pub all: Catalogue<Resource>,
    /// By item.
    pub loads: BTreeMap<usize, Load>,
    /// By item, the resource that holds its stock.
    pub stores: BTreeMap<usize, Store>,
}

impl Resources {
    pub fn read<'a>(
        tables: &'a [InputTable<'a>],
        (items, operations): (&Items<'a>, &Operations<'a>),
        bucket: Option<Bucket>,
        options: &Options,
        account: &mut Account,
    ) -> Result<Self, Refusal> {
        let mut resources = Self::default();
        for table in tables.iter().filter(|table| table.role == Role::Resources) {
            table.need_column(&[Key::Resource])?;
            table.records().try_for_each(|record| resources.describe(record, bucket, account))?;
        }
        let time = |item: usize, key: Key| items.all[item].times.get(&key).map(|&(time, _)| time);
        let own = (0..items.all.len()).filter_map(|item| {
            Some((item, items.all[item].resource?, [time(item, Key::UnitTime), time(item, Key::SetupTime)]))
        });
        let steps = operations.in_use().flat_map(|(item, step)| {
            step.resources.iter().map(move |&field| (item, field, [step.unit_time, step.setup_time]))
        });
        let mut loads: BTreeMap<usize, BTreeMap<usize, [f64; 2]>> = BTreeMap::new();
        let (mut unlimited, mut unsure) = (Examples::default(), Examples::default());
        for (item, field, times) in own.chain(steps) {
            let position = resources.all.named(field)?;
            let resource = &mut resources.all[position];
            let times = times.map(|time| time.filter(|time| time.amount > 0.0));
            if resource.capacity.is_none() {
                if times.iter().any(Option::is_some) {
                    unlimited.add(format!("`{}`", field.text()));
                }
                continue;
            }
            // Times without a unit are in that of the capacity, and a capacity without one in that of the times.
            let has_unit = resource.unit.is_some();
            resource.unit = resource.unit.or(times.iter().flatten().find_map(|time| time.unit));
            if times.iter().flatten().any(|time| time.unit.is_some() != has_unit) {
                unsure.add(format!("`{}`", field.text()));
            }
            let in_its_unit = |time: Duration| {
                time.seconds()
                    .zip(resource.unit.and_then(TimeUnit::seconds))
                    .map_or(time.amount, |(seconds, unit)| seconds / unit)
            };
            let sums = loads.entry(item).or_default().entry(position).or_default();
            (0..2).for_each(|which| sums[which] += times[which].map_or(0.0, in_its_unit));
        }
        let machines: BTreeSet<usize> = loads.values().flat_map(BTreeMap::keys).copied().collect();
        resources.keep_bottlenecks(loads, items, account);
        resources.assign_stores(tables, items, &machines, account);
        let untimed: Examples = items
            .all
            .entries
            .iter()
            .zip(&items.all.ids)
            .filter(|(item, _)| {
                item.resource.is_none() && item.times.get(&Key::UnitTime).is_some_and(|(time, _)| time.amount > 0.0)
            })
            .map(|(_, id)| format!("`{id}`"))
            .collect();
        for (examples, text, remedy) in [
            (
                unlimited,
                "no table gives a capacity, so these resources limit nothing",
                "add a table with resource and capacity",
            ),
            (untimed, "no resource is named, so the time for a unit limits nothing", "add a column of resources"),
            (
                unsure,
                "the capacity and the times on it are taken to be in one unit",
                "give both a unit in their headers, such as (hours)",
            ),
        ] {
            if examples.any() {
                account.warn(Effect::Timing, Subject::Nowhere, format!("{text}: {examples}"), remedy);
            }
        }
        resources.price_overtime(options, account);
        Ok(resources)
    }

    /// The items whose orders or stock load a resource.
    pub fn users(&self, resource: usize) -> impl Iterator<Item = usize> {
        let on_machines = self.loads.iter().map(|(&item, load)| (item, load.resource));
        let in_stores = self.stores.iter().map(|(&item, store)| (item, store.resource));
        on_machines.chain(in_stores).filter(move |&(_, used)| used == resource).map(|(item, _)| item)
    }

    fn assign_stores<'a>(
        &mut self,
        tables: &'a [InputTable<'a>],
        items: &Items<'a>,
        machines: &BTreeSet<usize>,
        account: &mut Account,
    ) {
        let find = |name: &str| {
            let resource = self.all.peek(name).filter(|&resource| self.all[resource].capacity.is_some())?;
            let is_machine = self.all[resource].unit.is_some() || machines.contains(&resource);
            Some(Candidate { resource, is_machine, measure: self.all[resource].measure.clone() })
        };
        self.stores = stores::assign(tables, items, find, account);
        let is_idle = |&resource: &usize| self.all[resource].is_location && self.users(resource).next().is_none();
        let idle: Examples =
            (0..self.all.len()).filter(is_idle).map(|resource| format!("`{}`", self.all.ids[resource])).collect();
        if idle.any() {
            let text = format!("no item has these as its store, so their capacity limits nothing: {idle}");
            account.warn(Effect::Quantities, Subject::Nowhere, text, "add a column \"store\" to the items");
        }
    }

    fn describe(&mut self, record: Record<'_>, bucket: Option<Bucket>, account: &mut Account) -> Result<(), Refusal> {
        let (table, position) = (record.table, self.all.named(record.need(Key::Resource)?)?);
        let no_length = |field: Field<'_>| {
            let refusal = field.fault(
                "the capacity of a period is needed, but its length is unknown",
                "give --bucket day, week or month",
            );
            refusal.about(Choice::Bucket)
        };
        let is_location = record.need(Key::Resource)?.header_has(&[Concept::Location]);
        let (capacity, unit) = match (record.get(Key::Capacity), record.get(Key::Machines)) {
            // A store's space may come in any unit, such as "90 pallets".
            (Some(field), _) if is_location && field.duration(TimeUnit::Minute).is_err() => {
                (Some(field.not_negative(field.quantity()?.0)?), None)
            }
            (Some(field), _) => {
                let time = field.duration(TimeUnit::Minute)?;
                let per = field
                    .column
                    .and_then(|column| Bucket::named_in(&column.words))
                    .filter(|&per| Some(per) != bucket && bucket.is_some());
                let scale = per.zip(bucket).map_or(1.0, |(per, bucket)| working_days(bucket) / working_days(per));
                if per == Some(Bucket::Day) {
                    let (subject, header) = table.cite(Key::Capacity);
                    account.warn(
                        Effect::Timing,
                        subject,
                        format!("{}: {header} counts for five days a week", table.name),
                        "",
                    );
                }
                let machines = machines_that_count(record, field, account)?;
                (Some(time.amount * scale * machines), time.unit.filter(|&unit| unit < TimeUnit::Day))
            }
            (None, Some(field)) => {
                let (subject, header) = table.cite(Key::Machines);
                let text = format!("{}: {header} is read as machines that work around the clock", table.name);
                account.warn(Effect::Timing, subject, text, "add a column \"Capacity (hours)\" for shifts");
                (Some(field.amount()? * 24.0 * bucket.ok_or_else(|| no_length(field))?.days()), Some(TimeUnit::Hour))
            }
            (None, None) => (None, None),
        };
        let resource = &mut self.all[position];
        if resource.capacity.is_some() && capacity.is_some() && resource.capacity != capacity {
            return Err(record.fault(
                Key::Capacity,
                "the resource already has another capacity",
                "keep one row for it, or make them agree",
            ));
        }
        let mut figures = BTreeMap::new();
        for key in figures_of(RESOURCE).map(|figure| figure.key) {
            if let Some(figure) = record.number(key)? {
                figures.insert(key, figure);
            }
        }
        *resource = Resource {
            name: record.text(Key::Name),
            party: record.text(Key::Party),
            capacity: capacity.or(resource.capacity),
            unit,
            measure: record.get(Key::Capacity).and_then(stores::measure_of),
            is_location,
            figures,
        };
        if let Some(name) = record.text(Key::Name) {
            self.all.add_alias(position, &name);
        }
        Ok(())
    }

    /// An item loads one resource, so it gets the one of which a unit takes the largest share.
    fn keep_bottlenecks(
        &mut self,
        loads: BTreeMap<usize, BTreeMap<usize, [f64; 2]>>,
        items: &Items<'_>,
        account: &mut Account,
    ) {
        let mut choices = Examples::default();
        for (item, loads) in loads {
            let share = |&(&resource, times): &(&usize, &[f64; 2])| {
                times[0] / self.all[resource].capacity.unwrap_or(f64::INFINITY)
            };
            let Some((&resource, &[unit_time, setup_time])) =
                loads.iter().rev().max_by(|one, other| share(one).total_cmp(&share(other)))
            else {
                continue;
            };
            if loads.len() > 1 {
                choices.add(format!("`{}` for `{}`", self.all.ids[resource], items.all.ids[item]));
            }
            self.loads.insert(item, Load { resource, unit_time, setup_time });
        }
        if choices.any() {
            account.warn(
                Effect::Timing,
                Subject::Nowhere,
                format!("an item can load only one resource, so the tightest is used: {choices}"),
                "",
            );
        }
    }

    fn price_overtime(&mut self, options: &Options, account: &mut Account) {
        let (mut free, mut filled) = (Examples::default(), false);
        let used: BTreeSet<usize> = self
            .loads
            .values()
            .map(|load| load.resource)
            .chain(self.stores.values().map(|store| store.resource))
            .collect();
        for (position, resource) in self.all.entries.iter_mut().enumerate() {
            if resource.figures.contains_key(&Key::OvertimeCost) {
                continue;
            }
            resource.figures.insert(Key::OvertimeCost, options.overtime_cost.unwrap_or(0.0));
            if used.contains(&position) {
                filled = true;
                free.add(format!("`{}`", self.all.ids[position]));
            }
        }
        match (options.overtime_cost, filled) {
            (None, true) => {
                let beyond = if self.stores.is_empty() { "overtime on" } else { "overtime or outside storage for" };
                let text = format!("no table prices {beyond} {free}, so the plan may pass their capacity for free");
                account.warn(Effect::Timing, Subject::Choice(Choice::OvertimeCost), text, "give --overtime-cost X");
            }
            (Some(_), true) => account.note(format!("The overtime_cost of {free} comes from the flags.")),
            (Some(_), false) => account.note("--overtime-cost is not used, as no resource lacks one."),
            (None, false) => {}
        }
    }
}

fn working_days(bucket: Bucket) -> f64 {
    /// Five days a week.
    const A_YEAR: f64 = 260.0;
    if bucket == Bucket::Day { 1.0 } else { A_YEAR / bucket.per_year() }
}

/// What a capacity is multiplied by: the number of machines, if its header says that it is that of one.
fn machines_that_count(record: Record<'_>, capacity: Field<'_>, account: &mut Account) -> Result<f64, Refusal> {
    let machines = record.number(Key::Machines)?.unwrap_or(1.0);
    if capacity.header_has(&[Concept::Per]) && capacity.header_has(&[Concept::Resource]) {
        return Ok(machines);
    }
    if machines > 1.0 {
        let (table, (subject, header)) = (record.table, record.table.cite(Key::Machines));
        let text = format!("{}: {} is taken for all of {header} together", table.name, table.cite(Key::Capacity).1);
        account.warn(Effect::Timing, subject, text, "if it is for one, add \"per machine\" to its header");
    }
    Ok(1.0)
}
