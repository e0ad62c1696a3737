//! One filled cell, as a number, a share, a time, a date or a yes.

use std::borrow::Cow;

use jiff::civil::Date;

use super::{Field, Record};
use crate::import::account::{Choice, Refusal};
use crate::import::cells::Cell;
use crate::import::values::{DateOrder, Decimal, Duration, TimeUnit, from_serial, split_unit};
use crate::import::vocabulary::{Concept, Key, Unit, flag};
use crate::scenario::limits;

impl Record<'_> {
    pub fn number(self, key: Key) -> Result<Option<f64>, Refusal> {
        self.get(key).map(Field::amount).transpose()
    }
}

impl<'a> Field<'a> {
    pub fn text(self) -> Cow<'a, str> {
        self.cell.text()
    }

    pub fn header(self) -> &'a str {
        self.column.map_or("", |column| &column.header)
    }

    pub fn is(self, key: Key) -> bool {
        self.column.is_some_and(|column| column.key == Some(key))
    }

    pub fn header_has(self, concepts: &[Concept]) -> bool {
        self.column.is_some_and(|column| column.words.has_any(concepts))
    }

    pub fn fault(self, cause: impl Into<String>, remedy: impl Into<String>) -> Refusal {
        self.record.table.fault_at(self.record.row, self.column.map(|column| column.index), cause, remedy)
    }

    /// The error for a cell that is not what its column should hold.
    pub fn is_not(self, what: &str) -> Refusal {
        let other_key =
            self.column.map(|column| format!(", or give {}", self.record.table.reading.column_flag("KEY", column)));
        self.fault(format!("`{}` is not {what}", self.text()), format!("correct it{}", other_key.unwrap_or_default()))
    }

    /// A number of either sign, and what follows it in the cell.
    fn figure(self) -> Result<(f64, &'a str), Refusal> {
        let (number, suffix) = match self.cell {
            Cell::Number(number) => (number, ""),
            Cell::Percent(share) => (100.0 * share, "%"),
            Cell::Date(date) => {
                return Err(self.fault(
                    format!("it holds the date {date}, not a number"),
                    "format the cell as a number, and check it",
                ));
            }
            Cell::Text(text) | Cell::Unusable(text) => {
                let (figure, suffix) = split_unit(text);
                (self.parse(figure)?, suffix)
            }
        };
        if number.is_nan() || number.abs() > limits::FIGURE {
            return Err(self.fault(format!("`{}` is too large", self.text()), "correct it, or use a larger unit"));
        }
        Ok((number * self.column.map_or(1.0, |column| column.scale), suffix))
    }

    fn parse(self, figure: &str) -> Result<f64, Refusal> {
        match (Decimal::ALL.map(|decimal| decimal.read(figure)), self.record.table.decimal) {
            ([Some(point), Some(comma)], None) if point != comma => {
                let remedy = "give --decimal point for the first, or --decimal comma";
                let refusal = self.fault(format!("`{figure}` could be {point} or {comma}"), remedy);
                Err(refusal.about(Choice::Decimal))
            }
            ([_, Some(comma)], Some(Decimal::Comma)) => Ok(comma),
            ([point, comma], _) => point.or(comma).ok_or_else(|| self.is_not("a number")),
        }
    }

    /// A plain number of either sign.
    pub fn signed(self) -> Result<f64, Refusal> {
        match self.figure()? {
            (number, "") => Ok(number),
            _ => Err(self.is_not("a plain number")),
        }
    }

    /// A plain number from 0 up.
    pub fn amount(self) -> Result<f64, Refusal> {
        self.not_negative(self.signed()?)
    }

    pub fn not_negative(self, number: f64) -> Result<f64, Refusal> {
        if number < 0.0 {
            return Err(self.fault(format!("`{}` is negative", self.text()), "correct it, or write 0"));
        }
        Ok(number)
    }

    /// A number of either sign, with the unit that the cell or its header gives.
    pub fn quantity(self) -> Result<(f64, Option<Unit>), Refusal> {
        match self.figure()? {
            (_, "%") => Err(self.is_not("a quantity")),
            (number, "") => Ok((number, self.column.and_then(|column| column.unit.clone()))),
            (number, suffix) => Ok((number, Some(Unit::named(suffix)))),
        }
    }

    pub fn is_percentage(self) -> bool {
        matches!(self.cell, Cell::Percent(_)) || self.text().ends_with('%') || self.header_has(&[Concept::Percent])
    }

    /// A share, written as 5%, as 5 under a header with %, or as 0.05.
    pub fn share(self) -> Result<f64, Refusal> {
        let (number, suffix) = self.figure()?;
        let any = |test: fn(f64) -> bool| self.column.map_or(test(number), |column| column.profile.any_number(test));
        // A "Scrap factor" of 1.05 adds 5%.
        let is_multiplier = self.is(Key::Scrap)
            && self.header_has(&[Concept::Factor])
            && !self.is_percentage()
            && !any(|number| !(1.0..2.0).contains(&number));
        if is_multiplier && any(|number| number > 1.0) {
            return Ok(number - 1.0);
        }
        let is_percent = match self.column.and_then(|column| column.key) {
            _ if suffix == "%" => true,
            _ if !suffix.is_empty() => return Err(self.is_not("a percentage")),
            // No yield is 0.95%, and nobody loses all.
            Some(Key::Yield) => any(|number| number > 1.0),
            _ => self.is_percentage() || any(|number| number >= 1.0),
        };
        self.not_negative(if is_percent { number / 100.0 } else { number })
    }

    /// A time, with the unit that the cell, its row or its header gives. `m` is what a bare "m" stands for.
    pub fn duration(self, m: TimeUnit) -> Result<Duration, Refusal> {
        if let Cell::Text(text) = self.cell
            && Decimal::ALL.iter().all(|decimal| decimal.read(text).is_none())
        {
            if let Ok((amount, suffix)) = self.figure()
                && !suffix.contains(char::is_numeric)
            {
                let unit = TimeUnit::of(suffix, m).ok_or_else(|| self.is_not("a length of time"))?;
                return Ok(Duration { amount: self.not_negative(amount)?, unit: Some(unit) });
            }
            // "1:20" is minutes and seconds, unless the header says "h:mm".
            let header = self.header().to_lowercase();
            let lacks_seconds = header.contains("h:mm") && !header.contains(":ss") && text.matches(':').count() == 1;
            let text = &if lacks_seconds { format!("{text}:00") } else { text.to_owned() };
            let decimals = self.record.table.decimal.into_iter().chain(Decimal::ALL);
            let mut times = decimals.filter_map(|decimal| Duration::read(text, decimal, m));
            return times.find(|time| time.amount <= limits::FIGURE).ok_or_else(|| self.is_not("a length of time"));
        }
        let of_row = match self.record.get(Key::TimeUnit) {
            Some(field) => Some(TimeUnit::of(&field.text(), m).ok_or_else(|| field.is_not("a unit of time"))?),
            None => None,
        };
        Ok(Duration { amount: self.amount()?, unit: TimeUnit::of_header(self.header(), m).or(of_row) })
    }

    pub fn flag(self) -> Result<bool, Refusal> {
        let text = self.text();
        // Any reason for a rejection, and any mark of a deletion, is a yes.
        let is_mark = self.is(Key::Closed) && self.header_has(&[Concept::Cancelled]);
        let by_mark = is_mark.then(|| text.contains(|letter: char| letter != '0'));
        flag(&text).or(by_mark).ok_or_else(|| self.is_not("a yes or a no"))
    }

    /// The cell's date; `None` if it holds something else.
    pub fn try_date(self) -> Result<Option<Date>, Refusal> {
        let (table, text) = (self.record.table, self.text());
        if let Cell::Date(date) = self.cell {
            return Ok(Some(date));
        }
        if let Some(&date) = table.dates.borrow().get(&*text) {
            return Ok(Some(date));
        }
        let date = match (DateOrder::ALL.map(|order| order.read(&text)), table.date_order) {
            ([Some(one), Some(other)], None) if one != other => {
                let remedy = "give --date-order dmy for the first, or --date-order mdy";
                let refusal = self.fault(format!("`{text}` could be {one} or {other}"), remedy);
                return Err(refusal.about(Choice::DateOrder));
            }
            ([None, None], _) => Decimal::ALL.iter().find_map(|decimal| from_serial(decimal.read(&text)?)),
            ([_, month_first], Some(DateOrder::MonthFirst)) => month_first,
            ([day_first, _], Some(DateOrder::DayFirst)) => day_first,
            ([day_first, month_first], None) => day_first.or(month_first),
        };
        if let (Some(date), Cell::Text(text)) = (date, self.cell) {
            table.dates.borrow_mut().insert(text, date);
        }
        Ok(date)
    }

    /// The first or last day of something. Programs write 9999-12-31, 00000000 or 1900-01-01 for "no limit".
    pub fn limit(self) -> Result<Option<Date>, Refusal> {
        /// Earlier dates stand for none, and so do later ones.
        const REAL_YEARS: std::ops::Range<i16> = 1971..2099;
        let text = self.text();
        let is_placeholder = ["9999", "2999", "4712", "1753", "0001"].iter().any(|year| text.contains(year))
            || !text.contains(|digit: char| ('1'..='9').contains(&digit)) && text.contains('0');
        match self.try_date()? {
            Some(date) => Ok(Some(date).filter(|date| REAL_YEARS.contains(&date.year()))),
            None if is_placeholder => Ok(None),
            None => Err(self.is_not("a date")),
        }
    }
}
