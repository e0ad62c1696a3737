//! Stage 3: all that can be said about an import, by flags, by a mapping file or on the screen.

mod read;
mod write;

use encoding_rs::Encoding;
use jiff::civil::Date;

use super::cells::Sheet;
use super::values::{Bucket, DateOrder, Decimal};
pub use super::vocabulary::Conversion;
use super::vocabulary::{Key, Role};
use crate::line::Layout;

/// The version of the mapping format that this program writes.
const FORMAT: usize = 1;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Mapping {
    pub options: Options,
    /// Where several fit a table, later ones win.
    pub tables: Vec<TableRule>,
    pub conversions: Vec<Conversion>,
    pub items: Vec<ItemCosts>,
}

/// Who the companies of a chain are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SplitBy {
    Supplier,
    Level,
    None,
}

impl SplitBy {
    pub const ALL: [Self; 3] = [Self::Supplier, Self::Level, Self::None];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Supplier => "supplier",
            Self::Level => "level",
            Self::None => "none",
        }
    }
}

/// What holds for the whole import.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Options {
    pub encoding: Option<&'static Encoding>,
    pub decimal: Option<Decimal>,
    pub date_order: Option<DateOrder>,
    pub bucket: Option<Bucket>,
    pub start: Option<Date>,
    /// Quantities in bills are per end product, not per parent.
    pub cumulative: bool,
    pub whole_units: bool,
    pub split_by: Option<SplitBy>,
    // For items and resources that lack their own.
    pub setup_cost: Option<f64>,
    pub holding_cost: Option<f64>,
    pub holding_rate: Option<f64>,
    /// An assembly's holding cost from a default or a rate is at least that of its components.
    pub roll_up: bool,
    pub overtime_cost: Option<f64>,
    pub lead_time: Option<usize>,
    pub party: Option<String>,
    // For lines.
    pub cycle_time: Option<f64>,
    pub stations: Option<usize>,
    pub layout: Option<Layout>,
}

impl Options {
    /// These options, with `others` where they are silent.
    pub fn or(self, others: Self) -> Self {
        let has_goal = self.cycle_time.is_some() || self.stations.is_some();
        let (cycle_time, stations) =
            if has_goal { (self.cycle_time, self.stations) } else { (others.cycle_time, others.stations) };
        Self {
            encoding: self.encoding.or(others.encoding),
            decimal: self.decimal.or(others.decimal),
            date_order: self.date_order.or(others.date_order),
            bucket: self.bucket.or(others.bucket),
            start: self.start.or(others.start),
            cumulative: self.cumulative || others.cumulative,
            whole_units: self.whole_units || others.whole_units,
            split_by: self.split_by.or(others.split_by),
            setup_cost: self.setup_cost.or(others.setup_cost),
            holding_cost: self.holding_cost.or(others.holding_cost),
            holding_rate: self.holding_rate.or(others.holding_rate),
            roll_up: self.roll_up || others.roll_up,
            overtime_cost: self.overtime_cost.or(others.overtime_cost),
            lead_time: self.lead_time.or(others.lead_time),
            party: self.party.or(others.party),
            cycle_time,
            stations,
            layout: self.layout.or(others.layout),
        }
    }
}

/// A cost or a price, as the user types it.
pub fn amount(text: &str) -> Result<f64, &'static str> {
    let number = text.trim().parse().ok().filter(|amount| (0.0..=crate::scenario::limits::FIGURE).contains(amount));
    number.ok_or("give a number from 0 up, with a decimal point")
}

/// A share per period, as the user types it: 0.5% or 0.005.
pub fn rate(text: &str) -> Result<f64, &'static str> {
    let rate = match text.trim().strip_suffix('%') {
        Some(percent) => amount(percent)? / 100.0,
        None => amount(text)?,
    };
    if rate >= 1.0 {
        return Err("that is 100% or more per period; write a percentage with its sign, such as 2%");
    }
    Ok(rate)
}

pub fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes()).ok_or("give a name such as windows-1252 or shift_jis")
}

/// A column, by its header or by its number from 1.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ColumnName {
    Header(String),
    Number(usize),
}

impl std::fmt::Display for ColumnName {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Header(header) => write!(f, "\"{header}\""),
            Self::Number(number) => write!(f, "{number}"),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HeaderRow {
    None,
    /// From 1, as a spreadsheet shows it.
    Number(usize),
}

/// What is said about some tables. Whatever it leaves open is guessed.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct TableRule {
    /// The flag, or the place in a file, that said it.
    pub origin: String,
    /// `*` matches any text. Without a file, the rule is for the tables that have its columns.
    pub file: Option<String>,
    pub sheet: Option<String>,
    pub role: Option<Role>,
    pub header: Option<HeaderRow>,
    pub columns: Vec<(Key, ColumnName)>,
    /// Only rows with one of these values count.
    pub filters: Vec<(ColumnName, Vec<String>)>,
    /// What every row has for a key without a column.
    pub values: Vec<(Key, String)>,
    /// The files or sheets that hold the heads of its lines.
    pub join: Vec<String>,
    pub decimal: Option<Decimal>,
    pub date_order: Option<DateOrder>,
}

impl TableRule {
    /// An empty rule for just this sheet.
    pub fn for_sheet(sheet: &Sheet) -> Self {
        Self {
            origin: sheet.name(),
            file: Some(sheet.file_name()),
            sheet: sheet.telling_title().map(str::to_owned),
            ..Self::default()
        }
    }

    /// Whether the rule names this sheet.
    pub fn names(&self, sheet: &Sheet) -> bool {
        let Some(file) = &self.file else { return false };
        let title = sheet.title.as_deref().unwrap_or_default();
        match &self.sheet {
            Some(pattern) => is_file(file, sheet) && matches(pattern, title),
            None => is_called(file, sheet),
        }
    }
}

fn is_file(pattern: &str, sheet: &Sheet) -> bool {
    let path = sheet.path.to_string_lossy();
    let names = [&*path, path.trim_start_matches("./"), &sheet.file_name(), &crate::scenario::stem(&sheet.path)];
    names.iter().any(|name| matches(pattern, name)) || sheet.path.ends_with(pattern)
}

/// Whether a pattern fits a sheet's file, its title, or both as `FILE/SHEET`.
pub fn is_called(pattern: &str, sheet: &Sheet) -> bool {
    let is_title =
        |title: &String| matches(pattern, title) || matches(pattern, &format!("{}/{title}", sheet.file_name()));
    is_file(pattern, sheet) || sheet.title.iter().any(is_title)
}

/// Whether a text fits a pattern in which `*` stands for any text. Letter case does not matter.
fn matches(pattern: &str, text: &str) -> bool {
    let (pattern, text) = (pattern.to_lowercase(), text.to_lowercase());
    let Some((head, tail)) = pattern.split_once('*') else { return pattern == text };
    let (middle, end) = tail.rsplit_once('*').unwrap_or(("", tail));
    let Some(mut rest) = text.strip_prefix(head).and_then(|rest| rest.strip_suffix(end)) else { return false };
    for part in middle.split('*') {
        let Some((_, after)) = rest.split_once(part) else { return false };
        rest = after;
    }
    true
}

/// Costs of one item, which come before those in the tables.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ItemCosts {
    pub id: String,
    pub setup_cost: Option<f64>,
    pub holding_cost: Option<f64>,
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn a_star_matches_any_text() {
        assert!(matches("orders*.CSV", "Orders 2027-03.csv") && matches("*a*b*", "xaxbx") && matches("*", ""));
        assert!(!matches("orders*.csv", "old orders.csv") && !matches("ab*bc", "abc") && !matches("*b*a*", "ab"));
    }
}
