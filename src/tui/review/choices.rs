//! The settings of an import: how each is asked for, shown and read from typed text.

use crate::import::mapping::{Options, SplitBy, amount, rate};
use crate::import::{Bucket, Choice, DateOrder, Decimal};
use crate::line::Layout;
use crate::scenario::limits;
use crate::scenario::writer::number;

pub const CHAIN_CHOICES: [Choice; 13] = [
    Choice::SetupCost,
    Choice::HoldingCost,
    Choice::HoldingRate,
    Choice::RollUp,
    Choice::OvertimeCost,
    Choice::LeadTime,
    Choice::SplitBy,
    Choice::Bucket,
    Choice::Start,
    Choice::WholeUnits,
    Choice::Cumulative,
    Choice::Decimal,
    Choice::DateOrder,
];
pub const LINE_CHOICES: [Choice; 4] = [Choice::CycleTime, Choice::Stations, Choice::Layout, Choice::Decimal];

/// A choice's name, and the sentence that asks for it.
pub fn wording(choice: Choice) -> (&'static str, &'static str) {
    match choice {
        Choice::SetupCost => (
            "Cost of an order",
            "What does it cost to place one order or set up one run, whatever its size? It holds for the items that have no such cost. A rough figure will do, such as 100.",
        ),
        Choice::HoldingCost => (
            "Cost of holding a unit",
            "What does it cost to keep one unit in stock for one period? Give an amount such as 0.5, or a share of each item's unit cost such as 0.5%.",
        ),
        Choice::HoldingRate => (
            "The same, as a share",
            "What share of an item's unit cost does it take to keep it in stock for one period? 25% a year is about 0.5% a week.",
        ),
        Choice::RollUp => (
            "Holding an assembly",
            "Does an assembly cost at least as much to hold as its parts? If not, the plan may build spare parts into goods that nobody ordered. Amounts in your tables stay as they are.",
        ),
        Choice::OvertimeCost => (
            "Cost of overtime",
            "What does one unit of time beyond a resource's capacity cost, or one of space beyond a store's? A high figure keeps the plan within capacity wherever it can be.",
        ),
        Choice::LeadTime => ("Usual lead time", "How many periods does a component take whose tables do not say?"),
        Choice::SplitBy => ("Companies", "A game needs several companies. Who should they be?"),
        Choice::Bucket => ("Length of a period", "What are dated orders added up into?"),
        Choice::Start => (
            "Start of the plan",
            "On which day does the plan begin? Write it like 2027-03-01. An earlier start leaves time for lead times.",
        ),
        Choice::WholeUnits => (
            "Whole units",
            "Should items without a unit be ordered in whole numbers? Those that are counted in pieces always are.",
        ),
        Choice::Cumulative => ("Quantities in the bill", "What is the quantity on a line of the bill for?"),
        Choice::Decimal => ("Decimal sign", "How do your files write one and a half?"),
        Choice::DateOrder => ("Order of dates", "What does 03/04/2027 mean in your files?"),
        Choice::CycleTime => (
            "Cycle time",
            "How long may one station work on one unit? Give it in the unit of the tasks' times. The line gets as few stations as can be.",
        ),
        Choice::Stations => ("Stations", "How many stations are there? The cycle time gets as short as can be."),
        Choice::Layout => ("Layout", "What shape is the line?"),
    }
}

/// The values that a choice can take, each with its name in a mapping and its meaning. The first leaves it open.
pub fn values(choice: Choice) -> &'static [(&'static str, &'static str)] {
    match choice {
        Choice::SplitBy => &[
            ("", "As the tables name them"),
            ("supplier", "By supplier: each makes what you buy from it"),
            ("level", "By level: one for each level of the bill"),
            ("none", "One company"),
        ],
        Choice::Bucket => &[("", "As the tables suggest"), ("day", "Days"), ("week", "Weeks"), ("month", "Months")],
        Choice::WholeUnits => &[("", "Only where the unit counts"), ("true", "Also where there is no unit")],
        Choice::RollUp => &[("", "May cost less than its parts"), ("true", "Costs at least as much as its parts")],
        Choice::Cumulative => &[("", "For one of the parent"), ("true", "For one end product")],
        Choice::Decimal => {
            &[("", "As each table shows"), ("point", "With a point: 1.5"), ("comma", "With a comma: 1,5")]
        }
        Choice::DateOrder => {
            &[("", "As each table shows"), ("dmy", "Day first: 3 April"), ("mdy", "Month first: 4 March")]
        }
        Choice::Layout => &[("", "Straight"), ("u", "U-shaped")],
        _ => &[],
    }
}

/// A choice as it is typed; empty if it is left open.
pub fn written(choice: Choice, options: &Options) -> String {
    let text = match choice {
        Choice::SetupCost => options.setup_cost.map(number),
        Choice::HoldingCost => options.holding_cost.map(number),
        Choice::HoldingRate => options.holding_rate.map(|rate| format!("{}%", number(100.0 * rate))),
        Choice::OvertimeCost => options.overtime_cost.map(number),
        Choice::LeadTime => options.lead_time.map(|periods| periods.to_string()),
        Choice::SplitBy => options.split_by.map(|split| split.name().to_owned()),
        Choice::Bucket => options.bucket.map(|bucket| bucket.name().to_owned()),
        Choice::Start => options.start.map(|start| start.to_string()),
        Choice::WholeUnits => options.whole_units.then(|| true.to_string()),
        Choice::RollUp => options.roll_up.then(|| true.to_string()),
        Choice::Cumulative => options.cumulative.then(|| true.to_string()),
        Choice::Decimal => options.decimal.map(|decimal| decimal.name().to_owned()),
        Choice::DateOrder => options.date_order.map(|order| order.name().to_owned()),
        Choice::CycleTime => options.cycle_time.map(number),
        Choice::Stations => options.stations.map(|stations| stations.to_string()),
        Choice::Layout => options.layout.map(|layout| layout.name().to_owned()),
    };
    text.unwrap_or_default()
}

/// A choice as the Settings screen shows it, and whether the user has made it.
pub fn shown(choice: Choice, options: &Options) -> (String, bool) {
    let text = written(choice, options);
    let named = values(choice).iter().find(|(name, _)| *name == text).or(values(choice).first());
    let words = named.map_or(if text.is_empty() { "not given" } else { &text }, |(_, meaning)| meaning);
    (words.to_owned(), !text.is_empty())
}

/// Nothing typed leaves a figure open.
pub fn parsed<T>(text: &str, parse: impl Fn(&str) -> Result<T, &'static str>) -> Result<Option<T>, String> {
    if text.is_empty() {
        return Ok(None);
    }
    parse(text).map(Some).map_err(str::to_owned)
}

/// A number above 0, or a fraction of two.
pub fn factor(text: &str) -> Option<f64> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let factor = amount(above).ok()? / amount(below).ok()?;
    (factor > 0.0 && factor <= limits::FIGURE).then_some(factor)
}

pub fn set(choice: Choice, text: &str, options: &mut Options) -> Result<(), String> {
    let whole =
        |most: usize| move |text: &str| text.parse().ok().filter(|&number| number <= most).ok_or("give a whole number");
    match choice {
        Choice::SetupCost => options.setup_cost = parsed(text, amount)?,
        Choice::HoldingCost if !text.ends_with('%') => options.holding_cost = parsed(text, amount)?,
        Choice::HoldingCost | Choice::HoldingRate => options.holding_rate = parsed(text, rate)?,
        Choice::OvertimeCost => options.overtime_cost = parsed(text, amount)?,
        Choice::LeadTime => options.lead_time = parsed(text, whole(limits::PERIODS))?,
        Choice::SplitBy => options.split_by = SplitBy::ALL.into_iter().find(|split| split.name() == text),
        Choice::Bucket => options.bucket = Bucket::ALL.into_iter().find(|bucket| bucket.name() == text),
        Choice::Start => options.start = parsed(text, |text| text.parse().map_err(|_| "write it like 2027-03-01"))?,
        Choice::WholeUnits => options.whole_units = !text.is_empty(),
        Choice::RollUp => options.roll_up = !text.is_empty(),
        Choice::Cumulative => options.cumulative = !text.is_empty(),
        Choice::Decimal => options.decimal = Decimal::ALL.into_iter().find(|decimal| decimal.name() == text),
        Choice::DateOrder => options.date_order = DateOrder::ALL.into_iter().find(|order| order.name() == text),
        Choice::CycleTime => (options.cycle_time, options.stations) = (parsed(text, amount)?, None),
        Choice::Stations => (options.stations, options.cycle_time) = (parsed(text, whole(limits::TASKS))?, None),
        Choice::Layout => options.layout = Layout::ALL.into_iter().find(|layout| layout.name() == text),
    }
    // One figure for all items would make most assemblies cheaper to hold than their parts.
    if matches!(choice, Choice::HoldingCost | Choice::HoldingRate) && !text.is_empty() {
        options.roll_up = true;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_factor_may_be_a_fraction() {
        assert_eq!(["12", "1 / 8"].map(factor), [Some(12.0), Some(0.125)]);
        assert_eq!(["0", "1/0", "0/0", "1/", "1/2/3"].map(factor), [None; 5]);
    }

    #[test]
    fn a_typed_holding_cost_is_rolled_up() {
        let mut options = Options::default();
        set(Choice::HoldingCost, "1%", &mut options).unwrap();
        assert!(options.roll_up);
    }
}
