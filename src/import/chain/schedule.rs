//! Adds orders, forecasts and receipts up into one figure per item and period.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use super::items::Items;
use super::orders::{Entry, Kind, Orders};
use crate::import::account::{Account, Choice, Effect, Examples, Refusal, Subject};
use crate::import::mapping::Options;
use crate::import::values::{Bucket, When};
use crate::import::vocabulary::Key;
use crate::negotiation::{count, quantity};
use crate::scenario::limits;

/// How time is cut into periods.
#[derive(Debug, Clone, Copy)]
pub struct Calendar {
    /// Known where the tables have dates or name their periods, or the user has said.
    pub bucket: Option<Bucket>,
    /// A day in period 1, where the tables have dates.
    pub start: Option<Date>,
}

fn are_months(dates: impl Iterator<Item = Date> + Clone) -> bool {
    let are_all = |day: fn(Date) -> Date| dates.clone().all(|date| date == day(date));
    (are_all(Date::first_of_month) || are_all(Date::last_of_month)) && dates.clone().min() != dates.clone().max()
}

impl Calendar {
    pub fn of(orders: &Orders<'_>, options: &Options, account: &mut Account) -> Result<Self, Refusal> {
        let dates = orders.entries.iter().filter_map(|entry| entry.when.date());
        let named = orders.lengths.first().map(|&(_, length)| length);
        if let Some((table, other)) = orders.lengths.iter().find(|&&(_, other)| Some(other) != named) {
            let (first, length) = orders.lengths[0];
            let cause =
                format!("its periods are {}s, and those of {} are {}s", other.name(), first.name, length.name());
            return Err(table.fault(cause, "give both as dates, or with their year as in 2027-W01 and 2027-03"));
        }
        let Some(first) = dates.clone().min() else {
            if options.start.is_some() {
                account.warn(
                    Effect::Costs,
                    Subject::Choice(Choice::Start),
                    "--start does not move the plan, as no order has a date",
                    "",
                );
            }
            return Ok(Self {
                bucket: named.filter(|&length| length == Bucket::Month).or(options.bucket).or(named),
                start: None,
            });
        };
        let bucket = options.bucket.or(named).unwrap_or(if are_months(dates) { Bucket::Month } else { Bucket::Week });
        if let Some(entry) = orders.entries.iter().find(|entry| matches!(entry.when, When::Period(1..))) {
            let (table, key) = (entry.record.table, Key::Period);
            let Some(start) = options.start else {
                let refusal = entry.record.fault(
                    key,
                    "some orders have dates and some have period numbers",
                    "say with --start on which day period 1 begins",
                );
                return Err(refusal.about(Choice::Start));
            };
            let text = format!("{}: its period 1 is taken as the {} of {start}", table.name, bucket.name());
            account.warn(Effect::Timing, Subject::Choice(Choice::Start), text, "");
        }
        Ok(Self { bucket: Some(bucket), start: Some(options.start.unwrap_or(first)) })
    }

    /// The period from 0, or below that for a time before the start.
    fn index(self, when: When) -> i64 {
        match (when, self.bucket, self.start) {
            (When::Date(date), Some(bucket), Some(start)) => bucket.between(start, date),
            (When::Date(_), ..) => 0,
            (When::Period(period), ..) => period as i64 - 1,
        }
    }
}

#[derive(Default)]
pub struct Schedule {
    pub periods: usize,
    /// By item.
    pub demand: BTreeMap<usize, Vec<f64>>,
    pub receipts: BTreeMap<usize, Vec<f64>>,
    /// What the first receipt of an item in a period is called.
    pub receipt_names: BTreeMap<(usize, usize), String>,
}

fn name(entry: &Entry<'_>, items: &Items<'_>) -> String {
    let what = format!("{} `{}`", quantity(entry.quantity), items.all.ids[entry.item]);
    let record = entry.record;
    let mut order = record.text(Key::Order);
    if order.is_none() && record.table.has(Key::Item) {
        order = record.text(Key::Task);
    }
    match order {
        Some(order) => format!("{order} ({what})"),
        None => what,
    }
}

impl Schedule {
    /// `lead_times` are by item, in periods.
    pub fn of(
        orders: &Orders<'_>,
        calendar: Calendar,
        items: &Items<'_>,
        lead_times: &[f64],
        account: &mut Account,
    ) -> Result<Self, Refusal> {
        let index = |entry: &Entry<'_>| {
            calendar.index(entry.when) + if entry.kind == Kind::Release { lead_times[entry.item] as i64 } else { 0 }
        };
        let last = orders.entries.iter().max_by_key(|entry| index(entry));
        let periods = last.map_or(0, index).max(0) as usize + 1;
        let is_too_long = periods > limits::PERIODS || periods * items.all.len() > limits::ITEM_PERIODS;
        if is_too_long && let Some(last) = last {
            let cause =
                format!("the demand spans {periods} periods for {}, which is too many", count(items.all.len(), "item"));
            let refusal = last.record.fault(
                Key::Date,
                cause,
                "look for a mistyped year, or give a longer --bucket or a later --start",
            );
            return Err(refusal.about(Choice::Bucket));
        }
        if let (Some(bucket), Some(start)) = (calendar.bucket, calendar.start) {
            let (periods, start) = (count(periods, bucket.name()), bucket.start(start));
            account.note(format!("Dates were added up into {periods} from {start}. --bucket and --start change that."));
        }
        let components: BTreeSet<usize> =
            items.all.entries.iter().flat_map(|item| item.components.iter().map(|part| part.0)).collect();
        let mut schedule = Self { periods, ..Self::default() };
        let mut forecasts: Vec<&Entry<'_>> = Vec::new();
        let mut early = Examples::default();
        let mut overdue = Examples::default();
        let mut derived = Examples::default();
        for entry in orders.entries.iter().filter(|entry| entry.quantity > 0.0) {
            let (period, is_early) = (index(entry).max(0) as usize, index(entry) < 0 && entry.when != When::Period(0));
            let series = match entry.kind {
                Kind::Forecast => {
                    forecasts.push(entry);
                    continue;
                }
                Kind::Gross if components.contains(&entry.item) => {
                    derived.add(format!("`{}`", items.all.ids[entry.item]));
                    continue;
                }
                Kind::Demand | Kind::Gross => &mut schedule.demand,
                Kind::Receipt | Kind::Release => {
                    schedule.receipt_names.entry((entry.item, period)).or_insert_with(|| name(entry, items));
                    &mut schedule.receipts
                }
            };
            series.entry(entry.item).or_insert_with(|| vec![0.0; periods])[period] += entry.quantity;
            if is_early && entry.is_supply() {
                overdue.add(name(entry, items));
            } else if is_early {
                early.add(name(entry, items));
            }
        }
        schedule.consume(&forecasts, orders, calendar, account);
        let start = Subject::Choice(Choice::Start);
        if overdue.any() {
            account.warn(
                Effect::Timing,
                start,
                format!("supply is overdue, and its receipt is taken to be in period 1: {overdue}"),
                "",
            );
        }
        if early.any() {
            account.warn(
                Effect::Timing,
                start,
                format!("demand from before the start is planned for period 1: {early}"),
                "",
            );
        }
        if derived.any() {
            let text = format!(
                "the gross requirements of {derived} are worked out from the bill, so their own rows are left out"
            );
            account.warn(Effect::Quantities, Subject::Nowhere, text, "label a row of spare parts \"Demand\"");
        }
        report_overlaps(orders, items, account);
        report_repeated_orders(orders, account);
        Ok(schedule)
    }

    /// Orders consume the forecast of their period, or of their month where a monthly forecast meets shorter periods.
    fn consume(&mut self, forecasts: &[&Entry<'_>], orders: &Orders<'_>, calendar: Calendar, account: &mut Account) {
        let days =
            orders.entries.iter().filter(|entry| entry.kind == Kind::Forecast).filter_map(|entry| entry.when.date());
        let is_by_month = |entry: &&Entry<'_>| {
            entry
                .record
                .table
                .column(Key::Period)
                .is_some_and(|column| Bucket::named_in(&column.words) == Some(Bucket::Month))
        };
        let is_monthly = calendar.bucket != Some(Bucket::Month)
            && calendar.start.is_some()
            && (are_months(days) || forecasts.first().is_some_and(is_by_month));
        let window = |entry: &Entry<'_>| match entry.when {
            When::Date(date) if is_monthly => (entry.item, i64::from(date.year()) * 12 + i64::from(date.month())),
            when => (entry.item, calendar.index(when).max(0)),
        };
        // For each item and window: the period of its forecast, and what is left of that.
        let mut left: BTreeMap<(usize, i64), (usize, f64)> = BTreeMap::new();
        let is_past = |entry: &Entry<'_>| {
            calendar.index(entry.when) < 0
                && !(is_monthly
                    && calendar
                        .start
                        .is_some_and(|start| entry.when.date().is_some_and(|date| date.last_of_month() >= start)))
        };
        for &entry in forecasts.iter().filter(|entry| !is_past(entry)) {
            left.entry(window(entry)).or_insert((calendar.index(entry.when).max(0) as usize, 0.0)).1 += entry.quantity;
        }
        let mut is_consumed = false;
        for entry in orders.entries.iter().filter(|entry| entry.kind < Kind::Forecast && !forecasts.is_empty()) {
            if let Some((_, rest)) = left.get_mut(&window(entry)) {
                (*rest, is_consumed) = (*rest - entry.quantity, true);
            }
        }
        for ((item, _), (period, rest)) in left.into_iter().filter(|(_, (_, rest))| *rest > 0.0) {
            self.demand.entry(item).or_insert_with(|| vec![0.0; self.periods])[period] += rest;
        }
        if forecasts.iter().any(|entry| is_past(entry)) {
            account.note("The forecast for times before the start is left out.");
        }
        if is_monthly && !forecasts.is_empty() {
            let text = "the forecast is by month and the plan is not, so what a month's orders leave of it falls on the forecast's own date";
            account.warn(Effect::Timing, Subject::Choice(Choice::Bucket), text, "--bucket month plans by month");
        } else if is_consumed {
            account.note("Orders consume the forecast: in each period, the larger of the two counts.");
        }
    }
}

/// Exports of two days hold many of the same orders.
fn report_repeated_orders(orders: &Orders<'_>, account: &mut Account) {
    let numbered = || orders.entries.iter().filter(|entry| entry.quantity > 0.0 && entry.record.table.has(Key::Order));
    let tables: BTreeSet<(Kind, usize)> =
        numbered().map(|entry| (entry.kind, entry.record.table.reading.place)).collect();
    let has_several = |kind: Kind| tables.iter().filter(|table| table.0 == kind).count() > 1;
    let mut first: BTreeMap<(Kind, usize, String), &Entry<'_>> = BTreeMap::new();
    for entry in numbered().filter(|entry| has_several(entry.kind)) {
        let Some(order) = entry.record.text(Key::Order) else { continue };
        let earlier = first.entry((entry.kind, entry.item, order.clone())).or_insert(entry).record.table;
        let table = entry.record.table;
        if !std::ptr::eq(earlier, table) {
            let text = format!("{} and {} both hold the order `{order}`, which counts twice", earlier.name, table.name);
            let remedy = format!("if one is an older export, give {}", table.reading.role_flag("ignore"));
            return account.warn(Effect::Rows, table.subject(), text, remedy);
        }
    }
}

/// Two tables of demand add up, which is wrong if one is a forecast by another name.
fn report_overlaps(orders: &Orders<'_>, items: &Items<'_>, account: &mut Account) {
    let mut first: BTreeMap<usize, &Entry<'_>> = BTreeMap::new();
    let has_orders = |entry: &Entry<'_>| {
        entry.record.table.has(Key::Order)
            || entry.record.table.has(Key::Customer)
            || entry.record.table.reading.said.role.is_some()
    };
    for entry in orders.entries.iter().filter(|entry| entry.kind == Kind::Demand && entry.quantity > 0.0) {
        let earlier = *first.entry(entry.item).or_insert(entry);
        let is_other_table = !std::ptr::eq(earlier.record.table, entry.record.table);
        let are_both_orders = has_orders(earlier) && has_orders(entry);
        if is_other_table && !are_both_orders {
            let (unsure, other) = if has_orders(entry) {
                (earlier.record.table, entry.record.table)
            } else {
                (entry.record.table, earlier.record.table)
            };
            let text = format!(
                "{} and {} both hold demand for `{}`, which is added up",
                unsure.name, other.name, items.all.ids[entry.item]
            );
            let remedy =
                format!("if one is a forecast or supply, give {} or =receipts", unsure.reading.role_flag("forecast"));
            return account.warn(Effect::Rows, unsure.subject(), text, remedy);
        }
    }
}
