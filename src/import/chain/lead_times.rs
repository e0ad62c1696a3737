//! Each item's lead time in periods, from its own times or those of its operations.

use std::collections::{BTreeMap, BTreeSet};

use super::items::Items;
use super::operations::Operations;
use super::schedule::Calendar;
use crate::import::account::{Account, Choice, Effect, Refusal, Subject};
use crate::import::mapping::Options;
use crate::import::table::Field;
use crate::import::values::{Bucket, Duration, TimeUnit};
use crate::import::vocabulary::Key;
use crate::negotiation::count;

pub fn lead_times<'a>(
    items: &Items<'a>,
    operations: &Operations<'a>,
    calendar: Calendar,
    options: &Options,
    account: &mut Account,
) -> Result<Vec<f64>, Refusal> {
    let components: BTreeSet<usize> =
        items.all.entries.iter().flat_map(|item| item.components.iter().map(|part| part.0)).collect();
    let of_operations = fixed_times(operations, account);
    let mut periods: Vec<f64> = Vec::new();
    let mut bare: Vec<(Field<'a>, f64)> = Vec::new();
    let mut converted: BTreeMap<TimeUnit, usize> = BTreeMap::new();
    let mut supplied: usize = 0;
    let mut none: usize = 0;
    for (position, item) in items.all.entries.iter().enumerate() {
        let order =
            if item.components.is_empty() { [Key::LeadTime, Key::MakeTime] } else { [Key::MakeTime, Key::LeadTime] };
        let own: Vec<(Duration, Field<'a>)> = order.iter().filter_map(|key| item.times.get(key).copied()).collect();
        let given = own.iter().find(|(time, _)| time.amount > 0.0).or(of_operations.get(&position)).or(own.first());
        periods.push(match (given, options.lead_time) {
            _ if item.is_phantom && !item.components.is_empty() => 0.0,
            (Some(&(time, field)), _) => {
                match time.unit {
                    None if time.amount > 0.0 => bare.push((field, time.amount)),
                    None | Some(TimeUnit::Period) => {}
                    Some(unit) => *converted.entry(unit).or_default() += 1,
                }
                time.periods(calendar.bucket).ok_or_else(|| {
                    let cause = format!(
                        "lead times are in {}s, but the length of a period is unknown",
                        time.unit.map_or("", TimeUnit::name)
                    );
                    field.fault(cause, "give --bucket day, week or month").about(Choice::Bucket)
                })?
            }
            (None, Some(usual)) if components.contains(&position) => {
                supplied += 1;
                usual as f64
            }
            (None, _) => {
                none += 1;
                0.0
            }
        });
    }
    for (unit, number) in converted {
        account.note(format!(
            "The lead_time of {} is in {}s, and was rounded up to whole periods.",
            count(number, "item"),
            unit.name()
        ));
    }
    for (number, what) in [(supplied, "comes from the flags"), (none, "is not given, and counts as 0")] {
        if number > 0 {
            account.note(format!("The lead_time of {} {what}.", count(number, "item")));
        }
    }
    if options.lead_time.is_some() && supplied == 0 {
        account.note("--lead-time is not used, as no component lacks a lead time.");
    }
    doubt_bare_lead_times(&bare, calendar, account);
    Ok(periods)
}

/// A bare "Lead time" counts periods, but beside dates it often means days.
fn doubt_bare_lead_times(bare: &[(Field<'_>, f64)], calendar: Calendar, account: &mut Account) {
    /// Beside numbered periods, a lead time that is longer than this is more likely days.
    const USUAL_PERIODS: f64 = 6.0;
    let is_doubtful = |&&(_, amount): &&(Field<'_>, f64)| {
        calendar.bucket != Some(Bucket::Day) && (calendar.start.is_some() || amount > USUAL_PERIODS)
    };
    for (field, column) in bare.iter().filter(is_doubtful).filter_map(|(field, _)| Some((field, field.column?))) {
        let (table, unit) = (field.record.table, calendar.bucket.map_or("period", Bucket::name));
        let text = format!("{}: {} has no unit and is read as {unit}s, but may mean days", table.name, column.title());
        let remedy = format!(
            "give {}, or lead_time_periods if {unit}s are right",
            table.reading.column_flag("lead_time_days", column)
        );
        account.warn(Effect::Timing, Subject::Column(table.reading.place, column.index), text, remedy);
    }
}

/// By item, the time that its operations take whatever the lot. Work that ends on the day it starts needs no lead time.
fn fixed_times<'a>(operations: &Operations<'a>, account: &mut Account) -> BTreeMap<usize, (Duration, Field<'a>)> {
    let mut sums: BTreeMap<usize, (Duration, Field<'a>)> = BTreeMap::new();
    for (item, (time, field)) in operations.in_use().filter_map(|(item, operation)| Some((item, operation.fixed_time?)))
    {
        match time.seconds() {
            Some(seconds) => {
                sums.entry(item).or_insert((Duration { amount: 0.0, unit: Some(TimeUnit::Second) }, field)).0.amount +=
                    seconds
            }
            None if time.amount > 0.0 => {
                let (table, (subject, header)) = (field.record.table, field.record.table.cite(Key::Time));
                let text = format!("{}: {header} has no unit, so it adds nothing to lead times", table.name);
                account.warn(
                    Effect::Timing,
                    subject,
                    text,
                    "give it in a mapping: `values = { time_unit = \"hours\" }`",
                );
            }
            None => {}
        }
    }
    let is_short = |time: &Duration| Some(time.amount) < TimeUnit::Day.seconds();
    if sums.values().any(|(time, _)| time.amount > 0.0 && is_short(time)) {
        account.note("Operations that take less than a day in all add no lead time.");
    }
    sums.retain(|_, (time, _)| !is_short(time));
    sums
}
