//! One column of a table: its header, its cells, and what it is taken for.

use super::profile::Profile;
use crate::import::cells::letters;
use crate::import::mapping::ColumnName;
use crate::import::values::PeriodLabel;
use crate::import::vocabulary::{Concept, Key, Meaning, Shape, State, Unit, Words, meanings, plain};

/// Whole numbers with so many digits are more often codes than quantities.
const CODE_DIGITS: usize = 4;

/// Why a column is taken for what it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    /// By a flag, a mapping or a key on the screen.
    Said,
    Header,
    Values,
    /// The header or the values only suggest it, so the user is told.
    Hint,
}

#[derive(Debug, Clone)]
pub struct Column {
    /// From 0.
    pub index: usize,
    /// Empty if there is none.
    pub header: String,
    pub words: Words,
    /// The unit of measure that the header gives, as in "Qty (kg)".
    pub unit: Option<Unit>,
    /// What its figures are multiplied by, as in "Qty per 100" or "Demand (000s)".
    pub scale: f64,
    pub profile: Profile,
    pub key: Option<Key>,
    /// Present if the column stands for a period.
    pub period: Option<PeriodLabel>,
    pub evidence: Evidence,
    /// Among columns of one key, the lowest wins.
    pub(super) rank: usize,
    /// How many of its values other tables know as items.
    pub(super) known_items: usize,
    /// Whether its cells show that it might change the plan, though its header looks harmless.
    pub(super) says_more: bool,
}

impl Column {
    pub(super) fn new(index: usize, header: String, profile: Profile) -> Self {
        let (unscaled, scale) = split_off_scale(&header);
        let (name, unit) = split_off_unit(&unscaled);
        let (words, period, meanings) = (Words::of(name), PeriodLabel::of(&unscaled), meanings(name));
        let mut column = Self {
            index,
            header,
            words,
            unit,
            scale,
            profile,
            key: None,
            period,
            evidence: Evidence::Header,
            rank: 0,
            known_items: 0,
            says_more: false,
        };
        let meaning =
            meanings.into_iter().find(|meaning| column.fits(meaning.key) && !column.is_figure_in_disguise(meaning.key));
        if let (Some(Meaning { key, rank, is_hint }), None) = (meaning, period) {
            (column.key, column.rank) = (Some(key), rank);
            // An "Approval status" may be complete while its order is open.
            let closes_rows = key == Key::Status && column.profile.any(|text| State::of(text) == Some(State::Closed));
            if is_hint || (column.words.unknown() > 0 && (needs_every_word(key) || closes_rows)) {
                column.evidence = Evidence::Hint;
            }
        }
        column
    }

    /// Whether a header that is only half understood would pass a column of figures off as names, which count for nothing.
    fn is_figure_in_disguise(&self, key: Key) -> bool {
        let is_label = matches!(
            key,
            Key::Id
                | Key::Order
                | Key::Name
                | Key::Position
                | Key::Party
                | Key::Customer
                | Key::Supplier
                | Key::Location
                | Key::Version
                | Key::Variant
                | Key::Bom
        );
        let is_code = self.profile.is_whole()
            && (self.profile.mean_length() >= CODE_DIGITS || self.words.has(Concept::Id) && self.profile.filled > 2);
        is_label && self.words.unknown() > 0 && self.profile.is_numbers && !is_code
    }

    /// Whether the cells look as they must under a key.
    pub fn fits(&self, key: Key) -> bool {
        let (profile, words) = (&self.profile, &self.words);
        let names_a_time = words.has_any(&[Concept::Date, Concept::Due, Concept::Valid]);
        let is_yes_or_no = profile.is_flags() && profile.all(|text| text.len() > 1 || words.has(Concept::Default));
        match (key, key.shape()) {
            (Key::Ignore, _) => true,
            // "Days" are a length of time, and "Day" a point in it.
            (Key::Period, _)
                if words.has_number()
                    || (words.has(Concept::Day) && words.unknown() > 0)
                    || ["days", "weeks", "tage", "wochen"].contains(&&*plain(&self.header)) =>
            {
                false
            }
            // An empty column of bare "From" or "End" is more likely a date than anything else.
            _ if profile.is_empty() => true,
            (Key::Level, _) => profile.is_levels(),
            (Key::LotSize, _) => !profile.is_dates && !is_yes_or_no,
            // Only rows that are called off have a reason for it, or a mark such as "L".
            (Key::Closed, _) if words.has(Concept::Cancelled) && !profile.is_flags() => {
                profile.has_gaps() && (profile.is_text() || words.has(Concept::Reason))
            }
            (Key::Measure, _) => profile.is_text() && !profile.is_outline(),
            (Key::Status | Key::Alternative | Key::After | Key::Followers | Key::Variant, _) => true,
            (Key::Order | Key::Customer | Key::Supplier | Key::Location | Key::Bom, _) => {
                !is_yes_or_no && (profile.is_numbers || !profile.is_dates)
            }
            (Key::Delivered | Key::Cancelled | Key::Remaining | Key::Blocked, _) => {
                profile.is_numbers && (words.has(Concept::Quantity) || !profile.is_flags())
            }
            (_, Shape::Any) => true,
            (_, Shape::Word) => profile.is_text(),
            (_, Shape::Number) => profile.is_numbers && (!profile.is_dates || !names_a_time),
            (_, Shape::Date) => {
                profile.is_dates || (names_a_time && (profile.is_serial_dates() || profile.is_periods()))
            }
            (_, Shape::Period) => profile.is_dates || profile.is_periods(),
            (_, Shape::Flag) => profile.is_flags(),
            (_, Shape::Unit) => profile.is_units() || (profile.is_text() && words.has(Concept::Unit)),
        }
    }

    /// Whether its header names a table of lines, as "bom_line_ids/product_id" and "Item Code (Items)" do.
    pub(super) fn is_of_lines(&self) -> bool {
        self.words.has_any(&[Concept::Line, Concept::Bom]) || self.words.mentions(Concept::Item) > 1
    }

    pub fn is_said(&self) -> bool {
        self.evidence == Evidence::Said
    }

    /// Whether nothing is known of it.
    pub(super) fn is_free(&self) -> bool {
        self.key.is_none() && self.period.is_none() && !self.profile.is_empty()
    }

    pub(super) fn set(&mut self, key: Key, evidence: Evidence) {
        (self.key, self.period, self.evidence) = (Some(key), None, evidence);
    }

    /// What messages call it.
    pub fn title(&self) -> String {
        if self.header.is_empty() { format!("column {}", letters(self.index)) } else { format!("\"{}\"", self.header) }
    }

    /// How closely a name fits it, 0 being best.
    pub(super) fn distance_to(&self, name: &ColumnName) -> Option<usize> {
        let is_number = |number: usize| number == self.index + 1;
        let fits = match name {
            ColumnName::Number(number) => [is_number(*number), false, false],
            ColumnName::Header(header) => [
                *header == self.header,
                !plain(header).is_empty() && plain(header) == plain(&self.header),
                header.parse().is_ok_and(is_number) || (self.header.is_empty() && *header == letters(self.index)),
            ],
        };
        fits.iter().position(|&fits| fits)
    }
}

/// A header without its "per 100" or "in thousands", and the factor that this stands for.
fn split_off_scale(header: &str) -> (String, f64) {
    const THOUSANDS: [&str; 9] =
        ["000", "000s", "1000s", "thousand", "thousands", "tsd", "tausend", "milliers", "miles"];
    let words: Vec<&str> = header.split([' ', '_', '(', ')', '[', ']']).filter(|word| !word.is_empty()).collect();
    for (at, word) in words.iter().enumerate().skip(1) {
        let figure = plain(word);
        let is_bracketed = header.contains(&format!("({word})"));
        let divisor = figure.parse::<f64>().ok().filter(|number| [10.0, 100.0, 1000.0].contains(number));
        match divisor {
            Some(divisor) if at > 1 && Words::of(words[at - 1]).has(Concept::Per) => {
                return (words[..at - 1].join(" "), 1.0 / divisor);
            }
            _ if THOUSANDS.contains(&figure.as_str()) || (figure == "1000" && is_bracketed) => {
                return (words[..at].join(" "), 1000.0);
            }
            _ => {}
        }
    }
    (header.to_owned(), 1.0)
}

/// A header without the unit of measure at its end, and that unit.
fn split_off_unit(header: &str) -> (&str, Option<Unit>) {
    let Some((name, last)) = header.trim_end_matches([')', ']']).rsplit_once(['(', '[', ' ', '_']) else {
        return (header, None);
    };
    let words = Words::of(name);
    let is_amount = words.has_any(&[
        Concept::Quantity,
        Concept::Stock,
        Concept::Demand,
        Concept::Amount,
        Concept::Forecast,
        Concept::Lot,
        Concept::Available,
        Concept::Reserved,
        Concept::Remaining,
        Concept::Delivered,
        Concept::Required,
        Concept::Receipt,
    ]);
    // "Quantity (Items)" names its table, "Qty per unit" its parent, and "Stock No" a number.
    let is_other_word =
        Words::of(last).has_any(&[Concept::Item, Concept::Unit, Concept::Id, Concept::To, Concept::Filler])
            || last == "in"
            || plain(last) == "qty";
    match Unit::known(last) {
        Some(unit) if is_amount && !is_other_word && (header.ends_with([')', ']']) || !words.has(Concept::Per)) => {
            (name, Some(unit))
        }
        _ => (header, None),
    }
}

/// Whether one unknown word can change what a header means, as in "Consignment stock".
fn needs_every_word(key: Key) -> bool {
    // A declared figure without a header rule is found by its whole name only.
    let is_unmistakable = matches!(
        key,
        Key::Declared(_)
            | Key::LeadTime
            | Key::SafetyStock
            | Key::UnitCost
            | Key::SetupCost
            | Key::HoldingCost
            | Key::OrderDate
    );
    matches!(key.shape(), Shape::Number | Shape::Date | Shape::Period | Shape::Flag) && !is_unmistakable
}
