//! Turns the ways in which workbooks store dates, times and durations into cells.

use jiff::Span;
use jiff::civil::{Date, Time, date};

use crate::import::cells::sheet::Cell;

const SECONDS_PER_DAY: f64 = 86_400.0;
const MILLISECONDS_PER_DAY: u64 = 86_400_000;
/// Beyond the year 9999, with which spreadsheets end.
const MOST_DAYS: f64 = 3e6;
/// Excel counts a 29 February 1900, which never was.
const FALSE_LEAP_DAY: i64 = 60;
/// From here on, a number shown as a time of day is taken for a date with a time, and not for a duration.
const FIRST_TIMESTAMP: f64 = 3_650.0;
const OUT_OF_RANGE: Cell<'static> = Cell::Unusable("a date or time that is out of range");

/// The year from which a workbook counts its days.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Epoch {
    #[default]
    Year1900,
    Year1904,
}

impl Epoch {
    pub fn new(is_1904: bool) -> Self {
        if is_1904 { Self::Year1904 } else { Self::Year1900 }
    }
}

/// The parts of a time that a format shows.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Parts {
    #[default]
    All,
    HoursAndMinutes,
    MinutesAndSeconds,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Clock {
    pub parts: Parts,
    /// The format says that it shows a duration, as `[h]:mm` does.
    pub is_elapsed: bool,
}

impl Clock {
    pub fn show(self, days: f64, text: &mut String) -> Cell<'_> {
        if !(0.0..MOST_DAYS).contains(&days.abs()) {
            return OUT_OF_RANGE;
        }
        let mut milliseconds = in_milliseconds(days.abs());
        if !self.is_elapsed && days >= FIRST_TIMESTAMP {
            milliseconds %= MILLISECONDS_PER_DAY;
        }
        let sign = if days < 0.0 && milliseconds > 0 { "-" } else { "" };
        let (seconds, fraction) = (milliseconds / 1000, milliseconds % 1000);
        let (minutes, hours) = (seconds / 60, seconds / 3600);
        *text = match self.parts {
            Parts::All => format!("{sign}{hours}:{:02}:{:02}", minutes % 60, seconds % 60),
            Parts::HoursAndMinutes => format!("{sign}{hours}:{:02}", minutes % 60),
            Parts::MinutesAndSeconds => format!("{sign}{minutes}:{:02}", seconds % 60),
        };
        if fraction > 0 && self.parts != Parts::HoursAndMinutes {
            text.push_str(format!(".{fraction:03}").trim_end_matches('0'));
        }
        Cell::Text(text)
    }
}

fn in_milliseconds(days: f64) -> u64 {
    (days * MILLISECONDS_PER_DAY as f64).round() as u64
}

/// The date that a count of days stands for. Before the first day there is only a time.
pub fn day(days: f64, epoch: Epoch, text: &mut String) -> Cell<'_> {
    if !(0.0..MOST_DAYS).contains(&days) {
        return OUT_OF_RANGE;
    }
    let whole = (in_milliseconds(days) / MILLISECONDS_PER_DAY) as i64;
    let day_zero = match (epoch, whole) {
        (Epoch::Year1904, _) => date(1904, 1, 1),
        (Epoch::Year1900, 0) => return Clock::default().show(days, text),
        (Epoch::Year1900, FALSE_LEAP_DAY) => return OUT_OF_RANGE,
        (Epoch::Year1900, ..FALSE_LEAP_DAY) => date(1899, 12, 31),
        (Epoch::Year1900, _) => date(1899, 12, 30),
    };
    day_zero.checked_add(Span::new().days(whole)).map_or(OUT_OF_RANGE, Cell::Date)
}

/// An ISO 8601 date, time or duration. `clock` is how the cell's format shows times, if it does.
pub fn from_iso<'a>(iso: &str, clock: Option<Clock>, text: &'a mut String) -> Cell<'a> {
    if let Some(days) = duration_in_days(iso) {
        return clock.unwrap_or_default().show(days, text);
    }
    let iso = iso.trim_end_matches('Z');
    let (day, time) = iso.split_once('T').unwrap_or((iso, iso));
    match (day.parse::<Date>(), time.parse::<Time>(), clock) {
        (Ok(day), _, None) | (Ok(day), Err(_), _) => Cell::Date(day),
        (_, Ok(time), _) => {
            let seconds = time.duration_since(Time::midnight()).as_secs_f64();
            clock.unwrap_or_default().show(seconds / SECONDS_PER_DAY, text)
        }
        (Err(_), Err(_), _) => {
            iso.clone_into(text);
            Cell::Text(text)
        }
    }
}

/// A duration such as `PT36H00M05.5S` or `-P1DT2H`.
fn duration_in_days(iso: &str) -> Option<f64> {
    let sign = if iso.starts_with('-') { -1.0 } else { 1.0 };
    let fields = iso.trim_start_matches('-').strip_prefix('P')?;
    let (days, time) = fields.split_once('T').unwrap_or((fields, ""));
    let mut seconds = 0.0;
    if !days.is_empty() {
        seconds = days.strip_suffix('D')?.parse::<f64>().ok()? * SECONDS_PER_DAY;
    }
    let mut rest = time;
    for (letter, length) in [('H', 3600.0), ('M', 60.0), ('S', 1.0)] {
        if let Some((amount, after)) = rest.split_once(letter) {
            seconds += amount.parse::<f64>().ok()? * length;
            rest = after;
        }
    }
    rest.is_empty().then_some(sign * seconds / SECONDS_PER_DAY)
}
