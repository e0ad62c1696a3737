//! Lengths of time: 45 s, 0:00:45, 2 weeks, 14D, P14D.

use super::{Bucket, Decimal};
use crate::import::vocabulary::{Concept, Words, plain};
use crate::tolerance;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum TimeUnit {
    Second,
    Minute,
    Hour,
    Day,
    WorkingDay,
    Week,
    Month,
    /// A period of the plan, however long.
    Period,
}

const DAY: f64 = 86_400.0;
const WORKING_DAYS_A_WEEK: f64 = 5.0;
/// 260 working days a year, rounded up so that "22 working days" is one month.
const WORKING_DAYS_A_MONTH: f64 = 22.0;

impl TimeUnit {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Second => "second",
            Self::Minute => "minute",
            Self::Hour => "hour",
            Self::Day => "day",
            Self::WorkingDay => "working day",
            Self::Week => "week",
            Self::Month => "month",
            Self::Period => "period",
        }
    }

    /// Its length on the calendar.
    pub fn seconds(self) -> Option<f64> {
        match self {
            Self::Second => Some(1.0),
            Self::Minute => Some(60.0),
            Self::Hour => Some(3_600.0),
            Self::Day => Some(DAY),
            Self::WorkingDay => Some(DAY * Bucket::Week.days() / WORKING_DAYS_A_WEEK),
            Self::Week => Some(DAY * Bucket::Week.days()),
            Self::Month => Some(DAY * Bucket::Month.days()),
            Self::Period => None,
        }
    }

    /// The shortest unit that some words name, so "hours per week" are hours.
    fn among(words: &Words) -> Option<Self> {
        let named = [
            (words.has(Concept::Second), Self::Second),
            (words.has(Concept::Minute), Self::Minute),
            (words.has(Concept::Hour), Self::Hour),
            (words.has(Concept::Day) && words.has_any(&[Concept::Working]), Self::WorkingDay),
            (words.has(Concept::Day), Self::Day),
            (words.has(Concept::Week), Self::Week),
            (words.has(Concept::Month), Self::Month),
            (words.has(Concept::Period), Self::Period),
        ];
        named.into_iter().find(|&(is_named, _)| is_named).map(|(_, unit)| unit)
    }

    /// The unit after a number, or in a cell of its own. `m` is what a bare "m" stands for.
    pub fn of(text: &str, m: Self) -> Option<Self> {
        match plain(text).as_str() {
            "s" | "с" | "sn" => Some(Self::Second),
            "min" | "mn" | "dk" => Some(Self::Minute),
            "m" => Some(m),
            "std" => Some(Self::Hour),
            "d" | "t" | "j" | "cd" | "kt" => Some(Self::Day),
            "at" | "bd" | "jo" => Some(Self::WorkingDay),
            "w" | "wo" | "wks" => Some(Self::Week),
            "mo" | "mos" | "mon" => Some(Self::Month),
            _ => Self::among(&Words::of(text)),
        }
    }

    /// The unit that a header gives, in words or by a last letter as in "Time [s]".
    pub fn of_header(header: &str, m: Self) -> Option<Self> {
        /// "s", "min", "hrs".
        const LONGEST_SYMBOL: usize = 3;
        let parts = header.split(|letter: char| !letter.is_alphanumeric()).filter(|part| !part.is_empty()).skip(1);
        let short = parts.filter(|part| part.len() <= LONGEST_SYMBOL).find_map(|part| Self::of(part, m));
        match (Self::among(&Words::of(header)), short) {
            // "Capacity (min/week)" counts minutes, but "Min lead time (days)" starts with another "min".
            (Some(named), Some(short)) if short < Self::Day => Some(named.min(short)),
            (named, short) => named.or(short),
        }
    }
}

/// An amount of time, with its unit where that is known.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Duration {
    pub amount: f64,
    pub unit: Option<TimeUnit>,
}

impl Duration {
    /// Reads a clock time, or numbers that each have a unit. Several parts are added up in seconds.
    pub fn read(text: &str, decimal: Decimal, m: TimeUnit) -> Option<Self> {
        // ISO 8601 writes P1M for a month and PT1M for a minute.
        let (mut rest, mut m) = (text, m);
        if let Some(iso) = text.strip_prefix("PT") {
            (rest, m) = (iso, TimeUnit::Minute);
        } else if let Some(iso) = text.strip_prefix('P') {
            rest = iso;
        }
        let mut parts: Vec<Self> = Vec::new();
        while !rest.is_empty() {
            let is_of_figure = |letter: char| letter.is_ascii_digit() || ".,:".contains(letter);
            let (figure, after) = rest.split_at(rest.find(|letter| !is_of_figure(letter)).unwrap_or(rest.len()));
            let (word, next) =
                after.split_at(after.find(|letter: char| letter.is_ascii_digit()).unwrap_or(after.len()));
            parts.push(if figure.contains(':') {
                Self { amount: clock_seconds(figure, decimal)?, unit: Some(TimeUnit::Second) }
            } else if word == " " && next.contains(':') {
                // "7 00:00:00"
                Self { amount: decimal.read(figure)?, unit: Some(TimeUnit::Day) }
            } else {
                let unit = TimeUnit::of(word.strip_suffix("DT").map_or(word, |_| "d"), m)?;
                Self { amount: decimal.read(figure)?, unit: Some(unit) }
            });
            rest = next;
        }
        match parts[..] {
            [] => None,
            [only] => Some(only),
            _ => {
                let seconds: Option<f64> = parts.iter().map(|part| part.seconds()).sum();
                Some(Self { amount: seconds?, unit: Some(TimeUnit::Second) })
            }
        }
    }

    pub fn seconds(self) -> Option<f64> {
        Some(self.amount * self.unit?.seconds()?)
    }

    /// The whole periods that it takes; `None` if their length is needed and unknown. Without a unit it counts periods.
    pub fn periods(self, bucket: Option<Bucket>) -> Option<f64> {
        let exact = match (self.unit, bucket) {
            (None | Some(TimeUnit::Period), _) => self.amount,
            _ if self.amount == 0.0 => 0.0,
            (Some(TimeUnit::WorkingDay), Some(Bucket::Month)) => self.amount / WORKING_DAYS_A_MONTH,
            (_, bucket) => self.seconds()? / (DAY * bucket?.days()),
        };
        // Rounding noise must not add a period.
        Some((exact - tolerance::NOTHING).ceil().max(0.0))
    }
}

/// Minutes and seconds, with or without hours before them.
fn clock_seconds(text: &str, decimal: Decimal) -> Option<f64> {
    let parts: Vec<f64> = text.split(':').map(|part| decimal.read(part)).collect::<Option<_>>()?;
    (parts.len() <= 3).then(|| parts.iter().fold(0.0, |sum, part| 60.0 * sum + part))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<Duration> {
        Duration::read(text, Decimal::Point, TimeUnit::Minute)
    }

    #[test]
    fn every_spelling_gives_the_same_time() {
        for text in ["90 s", "90 Sek.", "1:30", "0:01:30", "1.5 min", "1m30s", "PT1M30S", "1分30秒"] {
            assert_eq!(read(text).and_then(Duration::seconds), Some(90.0), "{text}");
        }
        for text in ["2 weeks", "14D", "P14D", "10 Arbeitstage", "14 days, 0:00:00", "14 00:00:00", "336 h"] {
            assert_eq!(read(text).unwrap().periods(Some(Bucket::Week)), Some(2.0), "{text}");
        }
        assert_eq!(["2-3 weeks", "5 kg", "soon", "12"].map(read), [None; 4]);
    }

    #[test]
    fn a_header_gives_its_unit() {
        let headers = ["Time [s]", "Capacity (min/week)", "Min lead time (days)", "Lieferzeit (AT)", "Lead time"];
        let expected = [TimeUnit::Second, TimeUnit::Minute, TimeUnit::Day, TimeUnit::WorkingDay].map(Some);
        assert_eq!(
            headers.map(|header| TimeUnit::of_header(header, TimeUnit::Month))[..],
            [&expected[..], &[None]].concat()
        );
    }
}
