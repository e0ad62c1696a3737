//! Reads one table's periods and dates, and gives weeks and months the year that they lack.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use jiff::civil::Date;

use crate::import::account::{Account, Choice, Effect, Refusal, Subject};
use crate::import::cells::Cell;
use crate::import::guess::Column;
use crate::import::table::{Field, InputTable, Record};
use crate::import::values::{Bucket, PeriodLabel, When, times_of_columns, week_start};
use crate::import::vocabulary::Key;
use crate::scenario::limits;

/// The 20 of "Mar 20" may well be a year. Below it, a day is likelier than a plan for so long ago.
const FIRST_LIKELY_YEAR: i8 = 20;
/// Weeks at both ends of a year, and none in its middle, are a plan that passes a new year.
const EARLY_WEEKS: RangeInclusive<usize> = 1..=8;
const MIDDLE_WEEKS: RangeInclusive<usize> = 20..=36;
const LATE_WEEKS: RangeInclusive<usize> = 48..=53;
/// A spreadsheet's number for any day since 1927 has five digits. A shorter number is a period.
const SERIAL_DIGITS: usize = 5;

pub struct Clock<'a> {
    table: &'a InputTable<'a>,
    /// The first date in the tables read so far, or else the start.
    near: Option<Date>,
    /// Whether other tables have dates, which these periods must fit.
    must_be_dates: bool,
    /// What each period column stands for.
    pub columns: Vec<When>,
    /// The length of the table's numbered periods.
    length: Option<Bucket>,
    /// The cells that were read, by their text and their year.
    known: HashMap<(String, Option<i16>), When>,
    /// In a list by month: its first month, which is period 1.
    first_month: Option<i8>,
    /// A period as it was written, and the day that it was taken for.
    dated: Option<(String, Date)>,
}

impl<'a> Clock<'a> {
    pub fn has_dates(table: &InputTable<'_>) -> bool {
        let lists_dates = [Key::Date, Key::Period]
            .into_iter()
            .filter_map(|key| table.column(key))
            .any(|column| column.profile.is_dates);
        lists_dates
            || !table.reading.heads.is_empty()
            || table.reading.periods().any(|column| column.period == Some(PeriodLabel::Date))
    }

    pub fn new(
        table: &'a InputTable<'a>,
        first_date: Option<Date>,
        start: Option<Date>,
        account: &mut Account,
    ) -> Result<Self, Refusal> {
        let mut clock = Self {
            table,
            near: first_date.or(start),
            must_be_dates: first_date.is_some(),
            columns: Vec::new(),
            length: None,
            known: HashMap::new(),
            first_month: None,
            dated: None,
        };
        let (Some(header), columns) = (table.reading.header, table.reading.periods().collect::<Vec<&Column>>()) else {
            return Ok(clock);
        };
        let record = Record { table, row: table.reading.sheet.row(header) };
        let field = |at: usize| Field { record, column: Some(columns[at]), cell: Cell::Text(&columns[at].header) };
        let labels: Vec<PeriodLabel> = columns.iter().filter_map(|column| column.period).collect();
        let near = clock.near.unwrap_or_else(|| jiff::ZonedDateTime::now().date());
        let read_date = |at: usize| field(at).try_date()?.ok_or_else(|| field(at).is_not("a date"));
        let fault =
            |at: usize, cause: &str| field(at).fault(cause, "write it with its year, as in 2027-W01 or 2027-03-01");
        let year = table.reading.constant(Key::Year).and_then(|year| year.parse().ok());
        let (times, length) = times_of_columns(&labels, near, read_date, fault)?;
        for (at, (&when, &label)) in times.iter().zip(&labels).enumerate() {
            let when = match (when, label) {
                (When::Period(_), PeriodLabel::Month(month)) if clock.must_be_dates || year.is_some() => {
                    clock.numbered(field(at), month as usize, Some(Bucket::Month), year)?
                }
                (When::Period(period), _) => clock.numbered(field(at), period, length, year)?,
                (When::Date(date), PeriodLabel::MonthAnd(_, day) | PeriodLabel::TwoNumbers(_, day))
                    if at == 0 && clock.near.is_none() && date.year() != 2000 + i16::from(day) =>
                {
                    let text = format!("{}: {} has no year, and is taken as {date}", table.name, columns[0].title());
                    account.warn(Effect::Timing, Subject::Choice(Choice::Start), text, "--start gives the year");
                    when
                }
                _ => when,
            };
            clock.columns.push(when);
        }
        Ok(clock)
    }

    /// The time in a cell. `year` is the row's cell for that, if it has one.
    pub fn read(&mut self, field: Field<'a>, year: Option<Field<'a>>) -> Result<When, Refusal> {
        if let Cell::Date(date) = field.cell {
            return Ok(When::Date(date));
        }
        let year = year.map(Field::amount).transpose()?.map(|year| year as i16);
        let key = (field.text().into_owned(), year);
        if let Some(&when) = self.known.get(&key) {
            return Ok(when);
        }
        let when = self.work_out(field, year)?;
        self.known.insert(key, when);
        Ok(when)
    }

    fn work_out(&mut self, field: Field<'a>, year: Option<i16>) -> Result<When, Refusal> {
        let (text, length) = (field.text(), field.column.and_then(|column| Bucket::named_in(&column.words)));
        if field.is(Key::Period)
            && let Some((number, year)) = number_and_year(&text)
        {
            return self.numbered(field, number, length.or(Some(Bucket::Month)), Some(year));
        }
        let serial = if field.is(Key::Period) && text.len() < SERIAL_DIGITS { None } else { field.try_date()? };
        match (serial, PeriodLabel::of(&text)) {
            (Some(date), _) => Ok(When::Date(date)),
            (_, Some(PeriodLabel::Number(number, named))) => self.numbered(field, number, named.or(length), year),
            (_, Some(PeriodLabel::Month(month))) if year.is_some() || self.must_be_dates => {
                self.numbered(field, month as usize, Some(Bucket::Month), year)
            }
            (_, Some(PeriodLabel::Month(month))) => {
                self.length = Some(Bucket::Month);
                let first = *self.first_month.get_or_insert_with(|| first_month(field.column, month));
                Ok(When::Period(1 + (month - first).rem_euclid(12) as usize))
            }
            _ => Err(field.fault(
                format!("`{text}` is no period or date"),
                "write a number such as 3, or a date from 1900 to 2199 such as 2027-03-04",
            )),
        }
        .and_then(|when| self.vet_day(field, when))
    }

    /// "Mar 08" in a list is a day whose year is missing, but reads as March 2008.
    fn vet_day(&self, field: Field<'a>, when: When) -> Result<When, Refusal> {
        let is_day_like = |text: &str| matches!(PeriodLabel::of(text), Some(PeriodLabel::MonthAnd(_, number)) if number < FIRST_LIKELY_YEAR);
        if field.column.is_some_and(|column| column.profile.any(is_day_like)) {
            return Err(field.fault(
                format!("`{}` could be a day or a month", field.text()),
                "write the dates with their year, as in 2027-03-08",
            ));
        }
        Ok(when)
    }

    /// A numbered week or month is a date if its year is given, or if it falls near the other tables' dates.
    fn numbered(
        &mut self,
        field: Field<'a>,
        number: usize,
        length: Option<Bucket>,
        year: Option<i16>,
    ) -> Result<When, Refusal> {
        let day = |year: i16| match (length?, i8::try_from(number).ok()?) {
            (Bucket::Week, week) => week_start(year, week),
            (Bucket::Month, month) => Date::new(year, month, 1).ok(),
            (Bucket::Day, _) => None,
        };
        if let Some(year) = year {
            return day(year).map(When::Date).ok_or_else(|| field.is_not(&format!("a week or a month of {year}")));
        }
        if let (true, Some(near), 1..) = (self.must_be_dates, self.near, number) {
            // The table's first period lies near the first date, and the others follow it.
            let from =
                self.dated.as_ref().map_or(near, |(_, first)| *first).saturating_sub(jiff::Span::new().days(NEAR_DAYS));
            let date = (from.year()..=from.year() + 1).filter_map(day).find(|&date| date >= from);
            let is_near = |date: &Date| {
                self.dated.is_some() || self.length.is_none() && date.duration_since(near).as_hours() <= 24 * NEAR_DAYS
            };
            if let Some(date) = date.filter(is_near) {
                self.dated.get_or_insert((field.text().into_owned(), date));
                return Ok(When::Date(date));
            }
        }
        if number > limits::PERIODS {
            return Err(field.fault(
                format!("{number} is no period from 1 to {}", limits::PERIODS),
                "number the periods from 1, or save dates as dates",
            ));
        }
        self.length = self.length.or(length);
        Ok(When::Period(number))
    }

    /// Reports what was assumed, and gives the length of the table's numbered periods.
    pub fn finish(self, account: &mut Account) -> Option<Bucket> {
        let (name, (subject, header)) = (&self.table.name, self.table.cite(Key::Period));
        if let Some((text, date)) = self.dated {
            let text = format!("{name}: `{text}` has no year, and is taken from the calendar, as starting on {date}");
            account.warn(Effect::Timing, subject, text, "give the year in a mapping: `values = { year = 2027 }`");
        }
        let has_week = |weeks: RangeInclusive<usize>| {
            self.known.values().any(|when| matches!(when, When::Period(week) if weeks.contains(week)))
        };
        if self.length == Some(Bucket::Week) && has_week(EARLY_WEEKS) && has_week(LATE_WEEKS) && !has_week(MIDDLE_WEEKS)
        {
            let text = format!("{name}: {header} seems to pass a new year, yet week 1 is planned before week 48");
            account.warn(Effect::Timing, subject, text, "write weeks with their year, as in 2027-W01");
        }
        self.length
    }
}

/// The month that a list by month begins with: the one that makes it shortest, and else that of its first row.
fn first_month(column: Option<&Column>, of_first_row: i8) -> i8 {
    let month =
        |text: &String| if let Some(PeriodLabel::Month(month)) = PeriodLabel::of(text) { Some(month) } else { None };
    let months: Vec<i8> = column.iter().flat_map(|column| &column.profile.samples).filter_map(month).collect();
    let span = |first: &i8| months.iter().map(|month| (month - first).rem_euclid(12)).max();
    months.iter().copied().min_by_key(span).unwrap_or(of_first_row)
}

/// Two tables of one export begin within about two months of each other.
const NEAR_DAYS: i64 = 62;

/// The week or month and the year of 202710, 2027-10, 10.2027 or 10/2027.
fn number_and_year(text: &str) -> Option<(usize, i16)> {
    let (one, other) = match text.split_once(['-', '.', '/', ' ']) {
        Some(parts) => parts,
        None if text.len() == 6 && text.is_ascii() => text.split_at(4),
        None => return None,
    };
    let (year, number) = if one.len() == 4 { (one, other) } else { (other, one) };
    let year = year.parse().ok().filter(|year| (1990..2200).contains(year))?;
    if number.len() > 2 {
        return None;
    }
    Some((number.parse().ok()?, year))
}
