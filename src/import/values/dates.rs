//! Dates as people write them.

use std::ops::Range;

use jiff::civil::{Date, ISOWeekDate, Weekday};

use crate::import::vocabulary::plain;

/// Which comes first in 03/04/2027.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// 9999-12-31 and its like, which stand for "no end", lie outside.
pub const YEARS: Range<i16> = 1900..2200;

const MONTHS: [&str; 12] = [
    "january januar janner janvier enero gennaio janeiro januari styczen stycznia ocak январь января",
    "february februar fevrier febrero febbraio fevereiro februari luty lutego subat февраль февраля",
    "march marz maerz mrz mars marzo marco maart mrt marzec marca mart maret март марта",
    "april avril abril aprile kwiecien kwietnia nisan апрель апреля",
    "may mai mayo maggio maio mei maj maja mayis май мая",
    "june juni juin junio giugno junho czerwiec czerwca haziran июнь июня",
    "july juli juillet julio luglio julho lipiec lipca temmuz июль июля",
    "august aout agosto augustus augusti sierpien sierpnia agustos agustus август августа",
    "september septembre septiembre settembre setembro wrzesien wrzesnia eylul сентябрь сентября",
    "october oktober octobre octubre ottobre outubro pazdziernik pazdziernika ekim октябрь октября",
    "november novembre noviembre novembro listopad listopada kasim ноябрь ноября",
    "december dezember decembre diciembre dicembre dezembro desember grudzien grudnia aralik декабрь декабря",
];

/// The month, from 1, that a word names in full or by its first three or four letters.
pub fn month(word: &str) -> Option<i8> {
    if word.starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }
    let word = plain(word);
    // "Sett" is the Italian week, and "set" September.
    let is_short_form = (3..=4).contains(&word.chars().count()) && word != "sett";
    let is_named = |name: &str| {
        let name = if name.is_ascii() { name.into() } else { plain(name) };
        name == word || (is_short_form && name.starts_with(&word))
    };
    MONTHS.iter().position(|names| names.split(' ').any(is_named)).map(|index| index as i8 + 1)
}

/// The runs of digits and of letters in a text.
pub fn parts(text: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    for mut word in text.split(|letter: char| !letter.is_alphanumeric()) {
        while let Some(first) = word.chars().next() {
            let end = word.find(|letter: char| letter.is_ascii_digit() != first.is_ascii_digit());
            let (part, rest) = word.split_at(end.unwrap_or(word.len()));
            parts.push(part);
            word = rest;
        }
    }
    parts
}

/// A year of four digits, or of two in this century.
pub fn year(word: &str) -> Option<i16> {
    let number: i16 = word.parse().ok()?;
    Some(if word.len() == 2 { 2000 + number } else { number }).filter(|year| YEARS.contains(year))
}

/// The day that a spreadsheet counts as this number, if that lies from 1954 to 2119.
pub fn from_serial(number: f64) -> Option<Date> {
    if !(20_000.0..80_000.0).contains(&number) {
        return None;
    }
    jiff::civil::date(1899, 12, 30).checked_add(jiff::Span::new().days(number as i64)).ok()
}

impl DateOrder {
    pub const ALL: [Self; 2] = [Self::DayFirst, Self::MonthFirst];

    pub const fn name(self) -> &'static str {
        match self {
            Self::DayFirst => "dmy",
            Self::MonthFirst => "mdy",
        }
    }

    /// The date that a text is under this order, if any. A month or a week stands for its first day.
    pub fn read(self, text: &str) -> Option<Date> {
        const FILLERS: [&str; 11] = ["st", "nd", "rd", "th", "er", "de", "of", "年", "月", "日", "г"];
        const WEEKDAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
        // A time of day starts with the digits before the first colon.
        let text = text.split_once(':').map_or(text, |(date, _)| {
            date.trim_end_matches(|letter: char| letter.is_ascii_digit()).trim_end_matches(['T', ' ', ','])
        });
        let mut words = parts(text);
        words.retain(|word| !FILLERS.contains(word));
        if words.len() == 4 && WEEKDAYS.iter().any(|day| words[0].to_lowercase().starts_with(day)) {
            words.remove(0);
        }
        let small = |word: &str| word.parse::<i8>().ok();
        let any_month = |word: &str| small(word).or_else(|| month(word));
        let date = |y: &str, month: Option<i8>, day: &str| Date::new(year(y)?, month?, small(day)?).ok();
        let is_long_year = |word: &str| word.len() == 4 && year(word).is_some();
        let is_week = |word: &str| ["w", "wk", "kw", "cw", "week", "s", "sem", "v"].contains(&&*word.to_lowercase());
        match words[..] {
            [digits] if digits.len() == 8 && digits.is_ascii() => {
                date(&digits[..4], small(&digits[4..6]), &digits[6..])
            }
            [y, w, number] | [w, number, y] if is_week(w) && is_long_year(y) => week_start(year(y)?, small(number)?),
            [y, m] if is_long_year(y) => date(y, any_month(m), "1"),
            [m, y] if month(m).is_some() || (is_long_year(y) && text.contains('/')) => date(y, any_month(m), "1"),
            [y, m, d] if is_long_year(y) => date(y, any_month(m), d),
            [d, m, y] if month(m).is_some() => date(y, month(m), d),
            [m, d, y] if month(m).is_some() => date(y, month(m), d),
            // Nobody puts the month first between points.
            [d, m, y] if self == Self::DayFirst || text.contains('.') => date(y, small(m), d),
            [m, d, y] => date(y, small(m), d),
            _ => None,
        }
    }

    /// The one order under which a text is a date, if there is just one.
    pub fn shown_by(text: &str) -> Option<Self> {
        match Self::ALL.map(|order| order.read(text)) {
            [Some(_), None] => Some(Self::DayFirst),
            [None, Some(_)] => Some(Self::MonthFirst),
            _ => None,
        }
    }

    /// Whether a text is a date under either order.
    pub fn is_date(text: &str) -> bool {
        Self::ALL.iter().any(|order| order.read(text).is_some())
    }
}

/// The Monday of a calendar week.
pub fn week_start(year: i16, week: i8) -> Option<Date> {
    Some(ISOWeekDate::new(year, week, Weekday::Monday).ok()?.date())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_spellings_give_one_date() {
        let spellings = [
            "2027-03-04",
            "2027/3/4",
            "4.3.2027",
            "04.03.27",
            "4 Mar 2027",
            "March 4th, 2027",
            "04-MAR-27",
            "4. März 2027",
            "20270304",
            "04MAR2027",
            "2027年3月4日",
            "4 de marzo de 2027",
            "4 марта 2027",
            "2027-03-04T08:30:00",
            "Thu, 4 Mar 2027 8:30 AM",
        ];
        for text in spellings {
            assert_eq!(
                DateOrder::ALL.map(|order| order.read(text)),
                [Some(jiff::civil::date(2027, 3, 4)); 2],
                "{text}"
            );
        }
        assert_ne!(DateOrder::DayFirst.read("03/04/2027"), DateOrder::MonthFirst.read("03/04/2027"));
        assert_eq!(DateOrder::shown_by("13/04/2027"), Some(DateOrder::DayFirst));
        assert_eq!(DateOrder::DayFirst.read("2027-02-30"), None);
    }
}
