//! The final keys of a table of orders, of forecasts or of their heads.

use std::collections::HashMap;

use super::column::{Column, Evidence};
use super::reading::Reading;
use super::settle_common::choose_id;
use crate::import::vocabulary::Concept::*;
use crate::import::vocabulary::{Key, Role, RowKind, State, plain};

/// What orders and their heads have in common.
pub fn order_heads(table: &mut Reading, is_supply: bool) {
    table.rename(Key::ValidFrom, Key::StartDate);
    table.rename(Key::ValidTo, Key::Date);
    if !is_supply {
        // A seller receives the order, not the goods.
        table.rename_where(Key::DoneDate, Key::OrderDate, |column| {
            RowKind::of(&column.header) == Some(RowKind::Received)
        });
    }
    // A column that every row has filled says nothing of which rows are done.
    let has_due_date = table.has_any(&[Key::Date, Key::Period]);
    for column in table.columns.iter_mut().filter(|column| column.key == Some(Key::DoneDate) && !column.is_said()) {
        if !column.profile.has_gaps() {
            (column.key, column.evidence) = ((!has_due_date).then_some(Key::Date), Evidence::Hint);
        }
    }
    // Beside a due date, a bare "Date" is the day of the order.
    let is_bare = |column: &Column| !column.words.has_any(&[Due, Required, Demand, Receipt, Confirmed, End, Projected]);
    if table.all(Key::Date).any(|column| !is_bare(column) && !column.profile.is_empty()) {
        table.rename_where(Key::Date, Key::OrderDate, |column| is_bare(column) && column.evidence != Evidence::Hint);
    }
    // Supply comes when the supplier says, not when it was asked for.
    let is_promise =
        |column: &Column| column.key == Some(Key::Date) && column.words.has(Confirmed) && !column.profile.has_gaps();
    table.columns.iter_mut().filter(|column| is_supply && is_promise(column)).for_each(|column| column.rank = 0);
    // A type matters where it sets some rows apart as no firm orders.
    let is_no_order = |text: &str| State::of(text) == Some(State::Draft) || RowKind::of(text) == Some(RowKind::NoOrder);
    let is_no_material = |text: &str| RowKind::of(text) == Some(RowKind::NoMaterial);
    let matters = |column: &Column| {
        column.profile.any(is_no_material) || (column.profile.any(is_no_order) && !column.words.has(Item))
    };
    table.rename_where(Key::Type, Key::Ignore, |column| !matters(column));
}

pub fn orders(table: &mut Reading, role: Role) {
    find_document_numbers(table);
    if table.has_any(&[Key::Item, Key::Component, Key::Parent]) {
        choose_id(table, &[Key::Item, Key::Component, Key::Parent], Key::Item, Key::Ignore);
    } else if !table.has(Key::Task) {
        choose_id(table, &[Key::Item, Key::Id, Key::Name], Key::Item, Key::Ignore);
    }
    table.rename(Key::Id, Key::Order);
    table.rename(Key::TotalQuantity, Key::Quantity);
    table.rename(Key::BaseUnit, Key::Unit);
    table.rename(Key::PurchaseUnit, Key::Unit);
    open_quantities(table);
    if table.all(Key::Quantity).count() > 1 {
        table.rename_where(Key::Quantity, Key::UnitFactor, |column| column.words.has_all(&[Per, Unit]));
    }
    if role == Role::Receipts && table.has(Key::Quantity) {
        table.rename(Key::Receipts, Key::Delivered);
        table.rename(Key::BaseQuantity, Key::Delivered);
    }
    order_heads(table, role == Role::Receipts);
    if goes_by_dates(table) {
        [Key::Period, Key::Year].into_iter().for_each(|key| table.rename_where(key, Key::Ignore, |_| true));
    }
    // "Week start" says more than the week's number beside it.
    if table.all(Key::Period).any(|column| column.profile.is_dates) {
        table.rename_where(Key::Period, Key::Ignore, |column| !column.profile.is_dates);
        table.rename_where(Key::Year, Key::Ignore, |_| true);
    }
    mark_versions(table);
}

/// A "N° pièce" is a part in a bill, but beside another column of items it is the number of a document.
fn find_document_numbers(table: &mut Reading) {
    let is_piece = |column: &Column| plain(&column.header).contains("piece") && column.known_items == 0;
    if table.all(Key::Item).any(|column| !is_piece(column) && !column.profile.is_numbers) {
        table.rename_where(Key::Item, Key::Order, is_piece);
    }
}

/// Settles the columns that say how much of an order is left.
fn open_quantities(table: &mut Reading) {
    // What is on backorder is all that is open only once the rest has been shipped.
    if table.has(Key::Quantity) && table.has(Key::Delivered) {
        table.rename_where(Key::Owed, Key::Ignore, |_| true);
    }
    table.rename(Key::Owed, Key::Remaining);
    // Beside a "Quantity", an "Outstanding amount" is money.
    let is_amount = |column: &Column| column.words.has(Amount) && !column.words.has(Quantity);
    if table.all(Key::Quantity).any(|column| !is_amount(column)) {
        for key in [Key::Remaining, Key::Delivered, Key::Cancelled] {
            table.rename_where(key, Key::Ignore, is_amount);
        }
    }
    // An "Open quantity" that the user calls the quantity is net already.
    if table.all(Key::Quantity).any(|column| column.is_said() && column.words.has(Remaining)) {
        for key in [Key::Delivered, Key::Cancelled] {
            table.rename_where(key, Key::Ignore, |_| true);
        }
    }
}

/// Whether a table's dates say more than the periods beside them.
fn goes_by_dates(table: &Reading) -> bool {
    let is_due = table.all(Key::Date).any(|column| column.words.has(Due) && column.profile.is_dates);
    let (Some(dates), Some(periods)) = (table.column(Key::Date), table.column(Key::Period)) else {
        return is_due;
    };
    // The day on which a forecast was made is the same for many months.
    let is_month_of_date =
        periods.words.has_only(&[&[Month, Name, Id]]) && dates.profile.values.len() >= periods.profile.values.len();
    !periods.is_said()
        && (is_due || dates.is_said() || (is_month_of_date && dates.profile.is_dates && !dates.profile.has_gaps()))
}

/// Marks a column such as "Version" or "Scenario", under each of whose values the same items and times come again.
fn mark_versions(table: &mut Reading) {
    /// A plan is seldom kept in more versions.
    const MOST_VERSIONS: usize = 6;
    if table.has(Key::Order) {
        return;
    }
    let keys = [Key::Item, Key::Date, Key::Period, Key::Year, Key::Customer, Key::Location, Key::Measure];
    let identity: Vec<usize> = keys.iter().filter_map(|&key| Some(table.column(key)?.index)).collect();
    for position in 0..table.columns.len() {
        let column = &table.columns[position];
        let is_label = column.key == Some(Key::Version)
            || (column.profile.is_text()
                && (column.is_free() || column.key == Some(Key::Ignore) && column.words.has(Type)));
        if !is_label || column.is_said() || !(2..=MOST_VERSIONS).contains(&column.profile.values.len()) {
            continue;
        }
        let (mut first_values, mut repeats) = (HashMap::new(), 0);
        for row in table.data() {
            let key: Vec<_> = identity.iter().map(|&index| row.at(index).map(|cell| cell.text())).collect();
            let value = row.at(column.index);
            repeats += usize::from(*first_values.entry(key).or_insert(value) != value);
        }
        let is_version = 2 * repeats >= first_values.len();
        table.columns[position].says_more = is_version;
    }
}
