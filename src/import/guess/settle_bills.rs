//! The final keys of a bill of materials.

use std::collections::HashMap;

use super::column::{Column, Evidence};
use super::reading::Reading;
use super::settle_common::{choose_id, times_of_items, validity};
use crate::import::vocabulary::Concept::*;
use crate::import::vocabulary::{Key, RowKind, Words, plain};

/// No process keeps less than half, so a lower "Yield" above 1 counts what a batch makes.
const LEAST_YIELD_PERCENT: f64 = 50.0;
/// A parent, a component, a quantity and one more. In a wider table, a column of text may be anything.
const SMALL_TABLE: usize = 4;

pub fn bill(table: &mut Reading) {
    find_parent_and_component(table);
    let Some(component) = table.column(Key::Component).map(|column| column.index) else { return };
    let parent = table.column(Key::Parent).map(|column| column.index);
    let is_of_head = |column: &Column| {
        parent.is_some_and(|parent| parent < component)
            && column.index < component
            && !column.words.has_any(&[Component, Line])
    };
    for (line_key, head_key) in [(Key::Quantity, Key::BaseQuantity), (Key::Unit, Key::BaseUnit)] {
        let has_one_bill_each = !table.has_any(&[Key::Bom, Key::Version, Key::Alternative, Key::Level]);
        let varies = |column: &Column| {
            is_of_head(column) && !column.profile.has_gaps() && !is_same_for_each_parent(table, column)
        };
        let is_of_lines = has_one_bill_each && table.all(line_key).any(varies);
        if table.all(line_key).any(|column| !is_of_head(column)) && !table.has(head_key) && !is_of_lines {
            table.rename_where(line_key, head_key, is_of_head);
        }
    }
    if !table.has(Key::BaseQuantity) && table.all(Key::Quantity).any(|column| column.words.has(Line)) {
        table.rename_where(Key::Quantity, Key::BaseQuantity, |column| !column.words.has_any(&[Line, Component]));
    }
    if !table.has(Key::BaseQuantity) {
        let is_batch = |column: &Column| {
            is_of_head(column)
                || column.words.has(Quantity)
                || ["batch", "charge"].iter().any(|word| plain(&column.header).contains(word))
        };
        table.rename_where(Key::LotSize, Key::BaseQuantity, is_batch);
        // A recipe "yields" 12, a process 95% or 0.95.
        let is_count = |column: &Column| {
            !column.words.has(Percent)
                && column.profile.any_number(|number| number > 100.0 || (number > 1.0 && number < LEAST_YIELD_PERCENT))
        };
        table.rename_where(Key::Yield, Key::BaseQuantity, is_count);
    }
    if !table.has(Key::BaseQuantity) {
        table.rename(Key::BaseUnit, Key::Unit);
    }
    if !table.has_any(&[Key::Quantity, Key::TotalQuantity])
        && table.all(Key::BaseQuantity).all(|column| !is_of_head(column))
    {
        table.rename(Key::BaseQuantity, Key::Quantity);
    }
    if table.has(Key::Quantity) {
        table.rename_where(Key::TotalQuantity, Key::Ignore, |_| true);
    }
    if table.all(Key::Name).count() > 1 {
        table.rename_where(Key::Name, Key::Ignore, |column| is_of_head(column) || column.words.has(Parent));
    }
    table.rename_where(Key::Party, Key::Ignore, |column| is_of_head(column) && column.profile.values.len() == 1);
    if parent.is_some() && !table.has(Key::Bom) {
        table.rename_where(Key::Id, Key::Bom, |column| {
            is_of_head(column) && !column.profile.is_unique() || column.profile.has_gaps()
        });
    }
    if !table.has(Key::Version) {
        // Beside the parent, "Alternative" numbers its bills. Beside the component it marks a substitute.
        let numbers_bills = |column: &Column| {
            !column.profile.has_gaps()
                && !column.words.has_any(&[Group, Item, Component])
                && (!column.profile.is_flags() || is_of_head(column))
        };
        table.rename_where(Key::Alternative, Key::Version, numbers_bills);
    }
    // "Quantity type" and "Basis type" say whether a line is for a unit or for a lot.
    for column in table.columns.iter_mut().filter(|column| column.is_free() && column.words.has_any(&[Type, Base])) {
        if column.profile.any(|text| RowKind::of(text) == Some(RowKind::PerLot)) && !column.words.has(Lot) {
            column.set(Key::Type, Evidence::Values);
        }
    }
    weigh_lot_size(table);
    mark_remarks_that_matter(table);
    // A part's colour is no variant of the product.
    table.rename_where(Key::Variant, Key::Ignore, |column| !column.words.has(Variant));
    validity(table);
    times_of_items(table);
}

/// A "Lot size" in a bill is the component's, or the batch of the parent if all the parent's lines have the same.
fn weigh_lot_size(table: &mut Reading) {
    let is_size = |column: &Column| column.key == Some(Key::LotSize) && column.profile.is_numbers && !column.is_said();
    let (Some(position), Some(parents)) = (table.only(is_size), table.column(Key::Parent)) else { return };
    let column = &table.columns[position];
    if table.has(Key::BaseQuantity) || column.words.has_any(&[Component, Order]) {
        return;
    }
    let has_several_lines = !parents.profile.is_unique();
    if is_same_for_each_parent(table, column) {
        table.columns[position].set(if has_several_lines { Key::BaseQuantity } else { Key::LotSize }, Evidence::Hint);
    }
}

fn is_same_for_each_parent(table: &Reading, column: &Column) -> bool {
    let Some(parents) = table.column(Key::Parent) else { return true };
    let mut first = HashMap::new();
    table.data().all(|row| {
        let cell = row.at(column.index);
        *first.entry(row.at(parents.index).map(|parent| parent.text())).or_insert(cell) == cell
    })
}

/// A remark may call a line a substitute, and a length to cut may be what the quantity counts.
fn mark_remarks_that_matter(table: &mut Reading) {
    const CUT: [&str; 5] = ["cut", "zuschnitt", "coupe", "corte", "taglio"];
    for column in table.columns.iter_mut().filter(|column| column.key == Some(Key::Ignore) && !column.is_said()) {
        let names_substitute = column.words.has(Note) && column.profile.any(|text| Words::of(text).has(Alternative));
        let is_cut = column.profile.is_numbers && CUT.iter().any(|word| plain(&column.header).contains(word));
        column.says_more = names_substitute || is_cut;
    }
}

fn find_parent_and_component(table: &mut Reading) {
    let items = table.positions(Key::Item);
    if let [first, second, ..] = &items[..]
        && !table.has_any(&[Key::Parent, Key::Component])
    {
        let (one, other) = (&table.columns[*first], &table.columns[*second]);
        let depth = |column: &Column| (column.is_of_lines(), column.profile.values.len());
        let is_one_to_one = one.profile.values.len() == other.profile.values.len() && one.profile.values.len() > 1;
        let is_chained =
            !one.profile.values.is_disjoint(&other.profile.values) && one.profile.samples != other.profile.samples;
        let is_other_number = is_one_to_one || other.profile.has_gaps() || other.words.unknown() > 0;
        if is_chained || !((table.has(Key::Level) || !table.heads.is_empty()) && is_other_number) {
            let is_reversed = depth(one).0 && !depth(other).0
                || depth(one).0 == depth(other).0
                    && other.profile.has_runs
                    && !one.profile.has_runs
                    && depth(one) > depth(other);
            let (parent, component) = if is_reversed { (*second, *first) } else { (*first, *second) };
            (table.columns[parent].key, table.columns[component].key) = (Some(Key::Parent), Some(Key::Component));
        }
    }
    if table.has(Key::Component) && !table.has(Key::Parent) {
        choose_id(table, &[Key::Item], Key::Parent, Key::Ignore);
    } else if table.has(Key::Component) {
        choose_id(table, &[Key::Component], Key::Component, Key::Ignore);
    } else {
        choose_id(table, &[Key::Item, Key::Id, Key::Name], Key::Component, Key::Ignore);
    }
    choose_id(table, &[Key::Parent], Key::Parent, Key::Ignore);
    table.rename_where(Key::Item, Key::Ignore, |_| true);
    // With headers in no known language, the other column of text is the other side.
    if let Some(position) = table.only(|column| column.is_free() && column.profile.is_text())
        && (table.columns.len() <= SMALL_TABLE || table.columns[position].known_items > 0)
        && !table.has_any(&[Key::Parent, Key::Level, Key::Bom, Key::Task, Key::Position])
        && let [known] = table.positions(Key::Component)[..]
    {
        let is_parent = position < known;
        table.columns[position].set(if is_parent { Key::Parent } else { Key::Component }, Evidence::Hint);
        table.columns[known].key = Some(if is_parent { Key::Component } else { Key::Parent });
    }
}
