//! What the cells say where the headers say too little: which columns hold items, units, states or tasks.

use std::collections::HashMap;

use super::column::{Column, Evidence};
use super::reading::Reading;
use super::task_links::{Links, TaskRows};
use crate::import::values::{PeriodLabel, loose};
use crate::import::vocabulary::{Concept, Key, Measure, Role, Shape};

/// "Set" and "Out" are short for months in Portuguese.
const MONTH_ABBREVIATION: usize = 3;
/// A text of more words is a note, and no label of a row.
const LABEL_WORDS: usize = 5;
/// In a column of predecessors, no more rows than this share one value on average.
const ROWS_PER_PREDECESSOR: usize = 3;
pub const ITEM_KEYS: [Key; 3] = [Key::Item, Key::Component, Key::Parent];
pub const TIME_KEYS: [Key; 4] = [Key::Date, Key::Period, Key::StartDate, Key::OrderDate];
pub const QUANTITY_KEYS: [Key; 5] = [Key::Quantity, Key::Remaining, Key::Forecast, Key::Receipts, Key::TotalQuantity];
/// A shorter number in an unknown column equals some item's by chance.
const TELLING_DIGITS: usize = 4;

/// A longer number is a barcode or the like.
const LONGEST_QUANTITY: usize = 10;

/// The ids that the tables use for items and tasks, each with the places of up to two tables that use it.
pub struct KnownIds(HashMap<String, (usize, usize)>);

impl KnownIds {
    pub fn of(readings: &[Reading]) -> Self {
        let mut known: HashMap<String, (usize, usize)> = HashMap::new();
        for reading in readings.iter().filter(|reading| reading.role != Some(Role::Ignore)) {
            let is_list = reading.all(Key::Item).count() <= 1
                && !reading.has_any(&TIME_KEYS)
                && !reading.has_any(&[Key::Quantity]);
            let names_things = |column: &&Column| match column.key {
                Some(Key::Item | Key::Component | Key::Parent) => true,
                Some(Key::Task) => !reading.has_any(&ITEM_KEYS) && reading.has(Key::Time),
                Some(Key::Id | Key::Name) => is_list && column.profile.is_unique(),
                _ => false,
            };
            for value in reading.columns.iter().filter(names_things).flat_map(|column| &column.profile.values) {
                known.entry(value.clone()).or_insert((reading.place, reading.place)).1 = reading.place;
            }
        }
        Self(known)
    }

    /// Whether a table other than the one at `place` uses an id.
    pub fn has(&self, loose_id: &str, place: usize) -> bool {
        self.0.get(loose_id).is_some_and(|&(first, last)| first != place || last != place)
    }

    /// Counts the known ids in each of a table's columns.
    pub fn mark(&self, reading: &mut Reading) {
        for column in &mut reading.columns {
            let is_id = matches!(column.key, Some(Key::Item | Key::Component | Key::Parent | Key::Id | Key::Task))
                || column.words.has(Concept::Id);
            let is_telling =
                |value: &str| is_id || value.len() >= TELLING_DIGITS || value.contains(char::is_alphabetic);
            let values = column.profile.values.iter();
            column.known_items = values.filter(|value| is_telling(value) && self.has(value, reading.place)).count();
        }
    }
}

pub fn infer(reading: &mut Reading, known: &KnownIds) {
    known.mark(reading);
    drop_stray_periods(reading);
    find_variant_codes(reading);
    find_positions(reading);
    find_measures(reading);
    find_phantom_marks(reading);
    find_task_links(reading);
    let is_about_tasks = reading.has_any(&[Key::After, Key::Followers]) || reading.role == Some(Role::Precedences);
    if !is_about_tasks {
        find_items(reading, known);
        find_dates_and_quantities(reading);
    }
    for (key, test) in
        [(Key::Unit, super::Profile::is_units as fn(&_) -> bool), (Key::Status, super::Profile::is_states)]
    {
        if let Some(position) =
            reading.only(|column| column.is_free() && test(&column.profile) && !reading.is_filter(column))
            && !reading.has(key)
            && !(key == Key::Unit && reading.columns[position].profile.is_flags())
            && !is_about_tasks
        {
            reading.columns[position].set(key, Evidence::Values);
        }
    }
}

/// A list with a column for the time has no column per period, and a lone "Set" or "Out" is no month.
fn drop_stray_periods(reading: &mut Reading) {
    let is_list = reading.has_any(&[Key::Period, Key::Date]) && reading.has_any(&QUANTITY_KEYS);
    let is_lone = reading.periods().count() == 1;
    for column in &mut reading.columns {
        let is_month = matches!(column.period, Some(PeriodLabel::Month(_)));
        if is_list
            || (is_lone && column.profile.is_text())
            || (is_lone && is_month && column.header.len() <= MONTH_ABBREVIATION)
        {
            column.period = None;
        }
    }
}

/// Some programs call every item a variant, and its number the "product variant code".
fn find_variant_codes(reading: &mut Reading) {
    // A "Size" of L is no litre.
    for column in reading.columns.iter_mut().filter(|column| column.is_free() && column.profile.is_text()) {
        if column.words.has(Concept::Size) && column.words.has_only(&[&[Concept::Size, Concept::Item]]) {
            column.set(Key::Variant, Evidence::Header);
        }
    }
    for (concept, key) in [(Concept::Component, Key::Component), (Concept::Item, Key::Item)] {
        if !reading.has(key) {
            reading.rename_where(Key::Variant, key, |column| column.words.has_all(&[concept, Concept::Id]));
        }
    }
}

/// SAP and CAD programs call the number of a line its "item".
fn find_positions(reading: &mut Reading) {
    let is_dated = reading.has_any(&TIME_KEYS);
    for position in 0..reading.columns.len() {
        let others_name_items = reading.columns.iter().enumerate().any(|(other, column)| {
            other != position
                && (ITEM_KEYS.map(Some).contains(&column.key) || column.key == Some(Key::Name) && !is_dated)
        });
        let has_level = reading.has(Key::Level);
        let has_codes = has_level && reading.all(Key::Id).any(|column| column.profile.is_text());
        let has_other_id = has_codes || ITEM_KEYS.iter().flat_map(|&key| reading.all(key)).count() > 1;
        // The parts of a bill are parents too, and its lines' numbers are not.
        let follows_parents = reading.columns[..position].iter().any(|other| {
            ITEM_KEYS.map(Some).contains(&other.key)
                && !other.profile.values.is_disjoint(&reading.columns[position].profile.values)
        });
        let column = &mut reading.columns[position];
        let may_be_position = matches!(column.key, Some(Key::Item | Key::Id | Key::Position)) || column.is_free();
        if column.is_said() || !may_be_position || !others_name_items {
            continue;
        }
        if column.profile.is_outline() && column.profile.samples[0].len() <= 2 && !is_dated && !has_level {
            column.set(Key::Level, Evidence::Values);
        } else if column.key == Some(Key::Item)
            && has_other_id
            && column.profile.is_positions()
            && column.known_items == 0
            && !follows_parents
        {
            column.set(Key::Position, Evidence::Values);
        }
    }
}

/// A column that says "Phantom" gives a type, even if it is called "Item source".
fn find_phantom_marks(reading: &mut Reading) {
    for column in reading.columns.iter_mut().filter(|column| !column.is_said() && column.known_items == 0) {
        let is_mark = |text: &str| text.eq_ignore_ascii_case("phantom");
        if matches!(column.key, None | Some(Key::Supplier | Key::Bom)) && column.profile.any(is_mark) {
            column.set(Key::Type, Evidence::Values);
        }
    }
}

/// A column of labels such as "Gross requirements" and "Scheduled receipts".
fn find_measures(reading: &mut Reading) {
    let has_time = reading.is_grid() || reading.has_any(&TIME_KEYS);
    let is_measure = |text: &str| Measure::of(text).is_some_and(|measure| measure != Measure::Order);
    let has_two_measures = |column: &Column| {
        let measures: Vec<Measure> = column.profile.samples.iter().filter_map(|text| Measure::of(text)).collect();
        let has_demand = measures
            .iter()
            .any(|measure| matches!(measure, Measure::Demand | Measure::GrossRequirements | Measure::Forecast));
        has_demand
            && measures.iter().any(|&measure| measure != measures[0])
            && 2 * measures.len() >= column.profile.samples.len()
    };
    let is_labels = |column: &Column| {
        let may_be = matches!(column.key, None | Some(Key::Type | Key::Measure | Key::Unit | Key::Name | Key::Ignore));
        // "Demand 12" is an order's name, and a note may speak of a customer.
        let is_label =
            |text: &str| is_measure(text) && !text.contains(char::is_numeric) && text.split(' ').count() <= LABEL_WORDS;
        let is_note =
            column.words.has(Concept::Note) || (column.key == Some(Key::Name) && column.profile.samples.len() < 2);
        // An item's type may be "Stock" or "Purchased" in any table.
        let is_of_supply = |text: &str| Measure::of(text) == Some(Measure::Receipts);
        let is_of_demand = |text: &str| {
            matches!(Measure::of(text), Some(Measure::Demand | Measure::GrossRequirements | Measure::Forecast))
        };
        let may_be_supply = reading.role.is_none()
            && !reading.has(Key::Customer)
            && !reading.name.has_any(&[Concept::Sales, Concept::Demand, Concept::Customer]);
        let is_item_type = column.words.has_all(&[Concept::Item, Concept::Type]);
        has_time
            && !is_item_type
            && (column.profile.any(is_of_demand) || may_be_supply && column.profile.any(is_of_supply))
            && may_be
            && !is_note
            && !column.is_said()
            && column.known_items == 0
            && (column.profile.all(is_label) || has_two_measures(column))
    };
    let found = reading.columns.iter().position(is_labels);
    if !reading.has(Key::Unit) {
        reading.rename_where(Key::Measure, Key::Unit, |column| !column.is_said() && column.profile.is_units());
    }
    reading.rename_where(Key::Measure, Key::Ignore, |column| !column.is_said());
    if let Some(position) = found
        && !reading.has(Key::Measure)
    {
        reading.columns[position].set(Key::Measure, Evidence::Values);
    }
}

/// In a list of timed things, a column that lists some of them. Those above come first, and those below follow.
fn find_task_links(reading: &mut Reading) {
    if reading.has_any(&[Key::After, Key::Followers, Key::Quantity]) || reading.is_grid() || reading.has(Key::Item) {
        return;
    }
    let is_id =
        |column: &&Column| column.profile.is_unique() && !column.profile.has_gaps() && column.key != Some(Key::Time);
    let Some(ids) = reading.columns.iter().find(is_id).map(|column| column.index) else { return };
    let rows = TaskRows::new(reading.data().take(crate::scenario::limits::TASKS).collect(), ids);
    let mut found = Vec::new();
    for (position, column) in reading.columns.iter().enumerate().filter(|(_, column)| {
        (column.is_free()
            || column.key.is_some_and(|key| !Role::Tasks.reads(key) && key.shape() != Shape::Any)
                && column.profile.is_text())
            && column.index != ids
    }) {
        let Links { above, below, unknown } = rows.links_in(column.index);
        // A column of 0 and 1 names few tasks, and a second column of predecessors may too.
        let is_varied = ROWS_PER_PREDECESSOR * column.profile.values.len() >= rows.len() || !column.profile.is_numbers;
        if unknown == 0 && is_varied && above + below > 0 && (above == 0 || below == 0 || !column.profile.is_numbers) {
            found.push((position, if above > 0 { Key::After } else { Key::Followers }));
        }
    }
    found.into_iter().for_each(|(position, key)| reading.columns[position].set(key, Evidence::Hint));
}

fn find_items(reading: &mut Reading, known: &KnownIds) {
    let is_timed = reading.is_grid() || reading.has_any(&TIME_KEYS);
    let named = ITEM_KEYS.iter().flat_map(|&key| reading.all(key)).count();
    // A bill has two columns of items, and any other table one.
    let is_bill_like = !is_timed && !reading.has_any(&[Key::OpeningStock, Key::Level]);
    let wanted = usize::from(is_bill_like) + 1;
    // Cells that are all known items say more than a header that is read as something else.
    let holds_items = |column: &Column| {
        let is_misread =
            matches!(column.key, Some(Key::Alternative | Key::Variant | Key::Type)) && column.words.has(Concept::Item);
        column.known_items > 0 && (column.is_free() || is_misread && !column.profile.has_gaps() && !column.is_said())
    };
    let mut candidates: Vec<usize> =
        (0..reading.columns.len()).filter(|&position| holds_items(&reading.columns[position])).collect();
    candidates.sort_by_key(|&position| std::cmp::Reverse(reading.columns[position].known_items));
    for position in candidates.into_iter().take(wanted.saturating_sub(named)) {
        reading.columns[position].set(Key::Item, Evidence::Values);
    }
    if reading.has_any(&ITEM_KEYS) {
        return;
    }
    let is_named_item = |column: &Column| column.profile.is_numbers && known.has(&loose(&column.header), reading.place);
    if reading.has_any(&[Key::Date, Key::Period]) && reading.columns.iter().any(is_named_item) {
        // Periods run down, and each item has a column.
        let free = reading.columns.iter_mut().filter(|column| column.is_free() && column.profile.is_numbers);
        free.for_each(|column| column.set(Key::Quantity, Evidence::Values));
    } else if let Some(position) = reading.only(|column| column.is_free() && column.profile.is_text())
        && is_timed
        && !reading.has_any(&[Key::Id, Key::Name, Key::Task, Key::Order, Key::Resource])
    {
        let evidence = if reading.is_grid() { Evidence::Values } else { Evidence::Hint };
        reading.columns[position].set(Key::Item, evidence);
    }
}

fn find_dates_and_quantities(reading: &mut Reading) {
    use Concept::*;
    if reading.is_grid() {
        return;
    }
    let is_of_orders =
        reading.name.has_any(&[Order, Demand, Forecast, Sales, Receipt]) || reading.role.is_some_and(Role::is_dated);
    let is_bill =
        reading.name.has(Bom) || reading.has_any(&[Key::Component, Key::Parent]) || reading.role == Some(Role::Bom);
    let has_terms = reading.has_any(&[Key::LeadTime, Key::SafetyStock, Key::MinLot, Key::SetupCost]);
    let is_master = has_terms || reading.has(Key::OpeningStock) || reading.name.has(Stock);
    if !reading.has_any(&[Key::Date, Key::Period]) && !is_bill && !is_master {
        let is_named_period = |text: &str| matches!(PeriodLabel::of(text), Some(PeriodLabel::Number(_, Some(_))));
        if let Some(position) = reading.only(|column| column.is_free() && column.profile.is_dates) {
            reading.columns[position].set(Key::Date, Evidence::Hint);
        } else if let Some(position) = reading.only(|column| column.is_free() && column.profile.all(is_named_period)) {
            reading.columns[position].set(Key::Period, Evidence::Values);
        }
    }
    let is_timed = reading.has_any(&[Key::Date, Key::Period]);
    if is_timed && !reading.has(Key::Quantity) {
        // Beside a forecast, "Orders" are a quantity and no order's number.
        let is_count = |column: &Column| column.profile.is_numbers && !column.words.has(Id) && column.header.len() > 2;
        if reading.has(Key::Forecast) || !reading.has_any(&QUANTITY_KEYS) {
            reading.rename_where(Key::Order, Key::Quantity, is_count);
        }
    }
    let is_pair = reading.all(Key::Item).count() == 2;
    let wants_quantity =
        is_timed || is_of_orders || is_bill || is_pair || reading.name.has(Stock) || reading.role == Some(Role::Stock);
    if let Some(position) = reading.only(|column| {
        column.is_free()
            && column.profile.is_numbers
            && !column.words.is_understood()
            && column.profile.mean_length() < LONGEST_QUANTITY
    }) && wants_quantity
        && (is_bill || !has_terms)
        && !reading.has_any(&QUANTITY_KEYS)
        && (is_bill || !reading.has_any(&[Key::OpeningStock, Key::Available]))
    {
        reading.columns[position].set(Key::Quantity, Evidence::Hint);
    }
}
