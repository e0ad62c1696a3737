//! What the cells of a column look like.

use std::collections::HashSet;

use crate::import::cells::{Cell, Row};
use crate::import::values::{
    DateOrder, Decimal, Duration, PeriodLabel, TimeUnit, from_serial, is_blank, loose, split_code, split_unit,
};
use crate::import::vocabulary::{State, Unit, flag};

/// A plain number of up to so many digits is no date.
const QUANTITY_DIGITS: usize = 6;
/// 99991231 is the shortest way to write the day that stands for "never".
const SHORTEST_NEVER: usize = 8;
/// Yes, no, and one more spelling of either.
const FLAG_SPELLINGS: usize = 3;
/// A text of more words is a note, whatever words it holds, and no status.
const STATUS_WORDS: usize = 4;
/// So many lines may have been deleted from a list that counts in steps.
const SKIPPED_POSITIONS: f64 = 9.0;
/// How many different values are looked at closely. The rest of a long column looks the same.
const SAMPLES: usize = 60;

#[derive(Debug, Clone, Default)]
pub struct Profile {
    /// The rows that were looked at, and those of them with a value.
    pub rows: usize,
    pub filled: usize,
    /// The first different values, as they are written.
    pub samples: Vec<String>,
    /// All different values, spelt loosely.
    pub values: HashSet<String>,
    /// Whether some value stands in two rows that follow each other.
    pub has_runs: bool,
    pub is_numbers: bool,
    pub is_dates: bool,
    /// The samples that are plain numbers.
    numbers: Vec<f64>,
}

fn plain_number(text: &str) -> Option<f64> {
    Decimal::ALL.iter().find_map(|decimal| decimal.read(text))
}

fn is_number(text: &str) -> bool {
    let is_time = |decimal: &Decimal| Duration::read(text, *decimal, TimeUnit::Minute).is_some();
    let (figure, unit) = split_unit(text);
    let has_unit = unit == "%" || Unit::known(unit).is_some();
    (plain_number(figure).is_some() && (unit.is_empty() || has_unit)) || Decimal::ALL.iter().any(is_time)
}

impl Profile {
    pub fn of(rows: &[Row<'_>], column: usize) -> Self {
        let mut profile = Self { rows: rows.len(), ..Self::default() };
        let (mut previous, mut typed_numbers) = (None, 0);
        for row in rows {
            let cell = row.at(column).filter(|cell| !matches!(cell, Cell::Text(text) if is_blank(text)));
            let is_run = cell.is_some() && cell == std::mem::replace(&mut previous, cell);
            let Some(cell) = cell else {
                previous = None;
                continue;
            };
            profile.filled += 1;
            profile.has_runs |= is_run;
            if is_run || matches!(cell, Cell::Unusable(_)) {
                continue;
            }
            let text = cell.text();
            let name = split_code(&text).map_or(&*text, |(_, name)| name);
            if profile.values.insert(loose(name)) && profile.samples.len() < SAMPLES {
                typed_numbers += usize::from(matches!(cell, Cell::Number(_)));
                profile.samples.push(text.into_owned());
            }
        }
        profile.numbers = profile.samples.iter().filter_map(|text| plain_number(text)).collect();
        // "1.1.10" is an outline more often than a date, and 20270304 a date more often than a quantity.
        let is_date =
            |text: &str| DateOrder::is_date(text) && (text.len() > QUANTITY_DIGITS || plain_number(text).is_none());
        profile.is_dates =
            profile.mostly(|text| is_date(text) || text.contains("9999") && text.len() >= SHORTEST_NEVER);
        profile.is_numbers =
            profile.mostly(is_number) && (typed_numbers > 0 || !profile.is_dates || profile.is_whole());
        profile
    }

    pub fn is_empty(&self) -> bool {
        self.samples.is_empty()
    }

    /// Whether at least half of the different values pass a test.
    pub fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        !self.is_empty() && 2 * self.samples.iter().filter(|text| test(text)).count() >= self.samples.len()
    }

    pub fn all(&self, test: impl Fn(&str) -> bool) -> bool {
        !self.is_empty() && self.samples.iter().all(|text| test(text))
    }

    pub fn any(&self, test: impl Fn(&str) -> bool) -> bool {
        self.samples.iter().any(|text| test(text))
    }

    pub fn all_numbers(&self, test: impl Fn(f64) -> bool) -> bool {
        !self.is_empty() && self.numbers.len() == self.samples.len() && self.numbers.iter().all(|&number| test(number))
    }

    pub fn any_number(&self, test: impl Fn(f64) -> bool) -> bool {
        self.numbers.iter().any(|&number| test(number))
    }

    pub fn mean_length(&self) -> usize {
        self.samples.iter().map(String::len).sum::<usize>() / self.samples.len().max(1)
    }

    pub fn is_whole(&self) -> bool {
        self.all_numbers(|number| number.fract() == 0.0)
    }

    pub fn is_text(&self) -> bool {
        !self.is_empty() && !self.is_numbers && !self.is_dates
    }

    pub fn is_unique(&self) -> bool {
        self.values.len() == self.filled
    }

    pub fn has_gaps(&self) -> bool {
        self.filled < self.rows
    }

    /// Yes and no, or 1 and 0.
    pub fn is_flags(&self) -> bool {
        self.samples.len() <= FLAG_SPELLINGS && self.all(|text| flag(text).is_some())
    }

    /// Nothing but no and 0.
    pub fn is_all_off(&self) -> bool {
        self.all(|text| flag(text) == Some(false)) || self.all_numbers(|number| number == 0.0)
    }

    pub fn is_units(&self) -> bool {
        let known = self.samples.iter().filter(|text| Unit::known(text).is_some());
        // One letter is a unit by chance as often as not.
        self.is_text()
            && (self.all(|text| Unit::known(text).is_some())
                || 2 * known.filter(|text| text.len() > 1).count() >= self.samples.len())
    }

    pub fn is_states(&self) -> bool {
        self.is_text() && self.all(|text| text.split(' ').count() <= STATUS_WORDS && State::of(text).is_some())
    }

    pub fn is_periods(&self) -> bool {
        self.mostly(|text| PeriodLabel::of(text).is_some() || text.starts_with(|first: char| first.is_ascii_digit()))
    }

    pub fn is_serial_dates(&self) -> bool {
        self.all_numbers(|number| from_serial(number).is_some())
    }

    /// 1, 1.1, 1.2, 2: each number with a point follows the one that it belongs to.
    pub fn is_outline(&self) -> bool {
        let is_numbered = |text: &str| text.split('.').all(|part| part.parse::<u16>().is_ok());
        let mut below = self.samples.iter().filter_map(|text| text.trim_end_matches('.').rsplit_once('.')).peekable();
        let has_above = |(above, last): (&str, &str)| last != "0" && self.values.contains(&loose(above));
        self.all(|text| is_numbered(text.trim_end_matches('.'))) && below.peek().is_some() && below.all(has_above)
    }

    /// 1, 2, 3 or 10, 20, 30.
    pub fn is_positions(&self) -> bool {
        let count = self.values.len() as f64;
        let counts_up = self.all_numbers(|number| number.fract() == 0.0 && (0.0..=count + 1.0).contains(&number));
        // Business Central counts lines in steps of 10,000.
        let counts_by =
            |step: f64| self.all_numbers(|number| number % step == 0.0 && number <= step * (count + SKIPPED_POSITIONS));
        counts_up || counts_by(10.0) || counts_by(10_000.0) || self.is_outline()
    }

    /// 0, 1, 2 or .1, ..2 or an outline.
    pub fn is_levels(&self) -> bool {
        /// No bill is deeper.
        const DEEPEST: u8 = 30;
        let is_level = |text: &str| {
            let digits = text.trim_matches(|letter: char| !letter.is_ascii_digit()).trim_end_matches(".0");
            (digits.is_empty() && !text.contains(char::is_alphabetic))
                || digits.parse().is_ok_and(|level: u8| level < DEEPEST)
        };
        // Levels leave no gaps. 5, 10, 15 are the numbers of lines.
        let is_dense = !self.is_whole() || self.all_numbers(|level| level <= self.samples.len() as f64 + 1.0);
        self.mostly(is_level) && is_dense
            || self.mostly(|text| text.split('.').all(|part| part.parse::<u16>().is_ok()) && text.contains('.'))
    }

    /// Whether dropping the column could change a plan, whatever its header says.
    pub fn holds_figures(&self) -> bool {
        self.is_numbers || self.is_dates || self.is_flags() || self.is_units() || self.is_states()
    }
}
