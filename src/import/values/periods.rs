//! Periods by their names: Week 3, Mar, Mar 08, 2027-03-08.

use jiff::civil::Date;

use super::dates::{month, parts};
use super::{Bucket, DateOrder};
use crate::import::vocabulary::{Concept, Words, plain};

/// When something is needed, or arrives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum When {
    /// From 1. Period 0 is the time before the plan.
    Period(usize),
    Date(Date),
}

impl When {
    pub fn date(self) -> Option<Date> {
        match self {
            Self::Date(date) => Some(date),
            Self::Period(_) => None,
        }
    }
}

/// What a header or a cell says of a period.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PeriodLabel {
    /// With the length of a period, if its word gives that away.
    Number(usize, Option<Bucket>),
    /// A month without a year.
    Month(i8),
    /// "Mar 08": a day, or a year.
    MonthAnd(i8, i8),
    /// "08.03.": a day and a month, in either order.
    TwoNumbers(i8, i8),
    Date,
}

impl PeriodLabel {
    pub fn of(text: &str) -> Option<Self> {
        /// No plan is that long, but the user should hear so rather than see the column left out.
        const LARGEST: usize = 10_000_000;
        let text = text.strip_suffix(".0").or(text.strip_suffix(",0")).unwrap_or(text);
        let parts = parts(text);
        let (numbers, words): (Vec<&str>, Vec<&str>) =
            parts.iter().partition(|part| part.starts_with(|first: char| first.is_ascii_digit()));
        let small = |word: &str| word.parse::<i8>().ok();
        match (&numbers[..], &words[..]) {
            ([], [word]) if month(word).is_some() => month(word).map(Self::Month),
            ([], _) => (plain(text) == "pastdue").then_some(Self::Number(0, None)),
            ([number], [word]) if number.len() <= 2 && month(word).is_some() => {
                Some(Self::MonthAnd(month(word)?, small(number)?))
            }
            ([number], ["月"]) => small(number).filter(|month| (1..=12).contains(month)).map(Self::Month),
            ([month, day], ["月", "日"]) => Some(Self::MonthAnd(small(month)?, small(day)?)),
            _ if DateOrder::is_date(text) => Some(Self::Date),
            ([number], _) if !text.starts_with(['-', '.', ',']) => {
                let number = number.parse().ok().filter(|&number| number < LARGEST)?;
                Some(Self::Number(number, length_named(&words.join(" "))?))
            }
            ([first, second], []) if text.contains('/') || text.ends_with('.') => {
                Some(Self::TwoNumbers(small(first)?, small(second)?))
            }
            _ => None,
        }
    }
}

/// The length of a period that the words beside its number give: `Some(None)` for "P" or "Demand", `None` for
/// words that name no period.
fn length_named(text: &str) -> Option<Option<Bucket>> {
    use Concept::*;
    match plain(text).trim_start_matches('第') {
        "" | "p" | "t" | "d" | "m" => return Some(None),
        "w" | "s" | "v" | "周" | "週" => return Some(Some(Bucket::Week)),
        _ => {}
    }
    let words = Words::of(text);
    let is_period = words.has_any(&[Day, Week, Month, Period, Demand, Forecast]);
    let is_nothing_else = words.has_only(&[&[Day, Week, Month, Period, Demand, Forecast, Quantity, Id, Gross]]);
    (is_period && is_nothing_else && words.is_understood()).then(|| Bucket::named_in(&words))
}

/// What each of a table's period columns stands for, and the length of a period if they show it. `read_date` gives
/// the date in a column. Days without a year fall as near to `near` as they can. The error names a column.
pub fn times_of_columns<E>(
    labels: &[PeriodLabel],
    near: Date,
    read_date: impl Fn(usize) -> Result<Date, E>,
    fault: impl Fn(usize, &str) -> E,
) -> Result<(Vec<When>, Option<Bucket>), E> {
    let days = |order: DateOrder| days_without_year(labels, order, near);
    let span = |dates: &Vec<Date>| dates.last().zip(dates.first()).map(|(last, first)| last.duration_since(*first));
    if let Some(dates) = DateOrder::ALL.into_iter().filter_map(days).min_by_key(span) {
        return Ok((dates.into_iter().map(When::Date).collect(), None));
    }
    let (mut times, mut length, mut last_month) = (Vec::new(), None, None);
    for (column, &label) in labels.iter().enumerate() {
        times.push(match (label, times.last()) {
            (PeriodLabel::Number(1, _), Some(When::Period(52 | 53))) => {
                return Err(fault(column, "the week numbers start again here"));
            }
            (PeriodLabel::Number(number, named), _) => {
                length = length.or(named);
                When::Period(number)
            }
            // Months without a year count on from the first.
            (PeriodLabel::Month(month), previous) => {
                length = Some(Bucket::Month);
                match (previous, last_month.replace(month)) {
                    (Some(When::Period(period)), Some(last)) => {
                        When::Period(period + 1 + (month - last - 1).rem_euclid(12) as usize)
                    }
                    _ => When::Period(1),
                }
            }
            (PeriodLabel::MonthAnd(month, year), _) => {
                When::Date(Date::new(2000 + i16::from(year), month, 1).map_err(|_| fault(column, "this is no month"))?)
            }
            (PeriodLabel::TwoNumbers(..), _) => return Err(fault(column, "this is no day of the year")),
            (PeriodLabel::Date, _) => When::Date(read_date(column)?),
        });
    }
    Ok((times, length))
}

/// The dates of headers such as "Mar 01, Mar 08", unless they are months with their years, as "Dec 26, Jan 27".
fn days_without_year(labels: &[PeriodLabel], order: DateOrder, near: Date) -> Option<Vec<Date>> {
    /// Nobody plans for a year before this one, so a lower number is a day.
    const FIRST_YEAR: i8 = 10;
    let month_and_day = |label: &PeriodLabel| match (*label, order) {
        (PeriodLabel::MonthAnd(month, day), _) | (PeriodLabel::TwoNumbers(month, day), DateOrder::MonthFirst) => {
            Some((month, day))
        }
        (PeriodLabel::TwoNumbers(day, month), DateOrder::DayFirst) => Some((month, day)),
        _ => None,
    };
    let pairs: Vec<(i8, i8)> = labels.iter().map(month_and_day).collect::<Option<_>>()?;
    let &(first_month, first_day) = pairs.first()?;
    let counts_years = pairs.windows(2).all(|pair| pair[1].1 - pair[0].1 == i8::from(pair[1].0 <= pair[0].0))
        && pairs.windows(2).all(|pair| pair[1].0 != pair[0].0);
    if counts_years && first_day >= FIRST_YEAR && matches!(labels[0], PeriodLabel::MonthAnd(..)) {
        return None;
    }
    let years = (near.year() - 1..=near.year() + 1).filter_map(|year| Date::new(year, first_month, first_day).ok());
    let mut dates = vec![years.min_by_key(|date| date.duration_since(near).abs())?];
    for &(month, day) in &pairs[1..] {
        let last = dates[dates.len() - 1];
        let mut candidates =
            [last.year(), last.year() + 1].into_iter().filter_map(|year| Date::new(year, month, day).ok());
        dates.push(candidates.find(|&date| date > last)?);
    }
    Some(dates)
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    fn times(headers: &str) -> Vec<When> {
        let labels: Vec<PeriodLabel> = headers.split(',').map(|header| PeriodLabel::of(header).unwrap()).collect();
        times_of_columns(&labels, date(2027, 1, 4), |_| Err(()), |_, _| ()).unwrap().0
    }

    #[test]
    fn a_number_after_a_month_is_a_day_unless_it_counts_years() {
        let dates = |dates: [Date; 2]| dates.map(When::Date);
        assert_eq!(times("Dec 28,Jan 04"), dates([date(2026, 12, 28), date(2027, 1, 4)]));
        assert_eq!(times("Dec 26,Jan 27"), dates([date(2026, 12, 1), date(2027, 1, 1)]));
        assert_eq!(times("01.03.,08.03."), dates([date(2027, 3, 1), date(2027, 3, 8)]));
        assert_eq!(times("3/1,3/8"), dates([date(2027, 3, 1), date(2027, 3, 8)]));
    }

    #[test]
    fn periods_are_numbered_in_any_language() {
        assert_eq!(times("Past due,Semaine 1,KW2,第3周,4"), [0, 1, 2, 3, 4].map(When::Period));
        assert_eq!(["Predecessor 1", "Level 2", "-3", "Overdue"].map(PeriodLabel::of), [None; 4]);
    }
}
