//! The final keys of a list of items, of stock or of sources.

use super::column::{Column, Evidence};
use super::reading::Reading;
use super::settle_common::{choose_id, times_of_items, validity};
use crate::import::vocabulary::Concept::*;
use crate::import::vocabulary::{Key, Role, Words, plain};

pub fn master(table: &mut Reading, role: Role) {
    let rest = if role == Role::Sources { Key::Ignore } else { Key::Id };
    // The number by which other tables know the items may stand under any header.
    let is_known_id =
        |column: &Column| column.profile.is_unique() && 2 * column.known_items > column.profile.values.len();
    table.rename_where(Key::Task, Key::Id, is_known_id);
    for column in table.columns.iter_mut().filter(|column| column.is_free() && is_known_id(column)) {
        column.set(Key::Id, Evidence::Values);
    }
    choose_id(table, &[Key::Item, Key::Component, Key::Parent, Key::Id, Key::Name], Key::Item, rest);
    // These change a plan a lot, so a header that only hints at them is not enough.
    let has_units = table.has_any(&[Key::Unit, Key::PurchaseUnit]);
    for column in table.columns.iter_mut().filter(|column| column.evidence == Evidence::Hint) {
        if column.key == Some(Key::Receipts) || column.key == Some(Key::UnitFactor) && !has_units {
            column.key = None;
        }
    }
    if table.all(Key::Item).any(|column| column.words.has(Name)) && role != Role::Sources {
        // The item goes by its name, so a description is only a note.
        table.rename_where(Key::Name, Key::Ignore, |_| true);
    } else if !table.has(Key::Name) {
        // Beside "SKU", "Product" is the name.
        table.rename_where(Key::Id, Key::Name, |column| column.profile.is_text() && !column.words.has(Id));
    }
    if role == Role::Items && !table.has(Key::Store) && table.all(Key::Location).count() > 1 {
        // Beside "Plant" or "Warehouse", a column with the key's own name is meant as that key.
        table.rename_where(Key::Location, Key::Store, |column| plain(&column.header) == Key::Store.name());
    }
    table.rename(Key::BaseUnit, Key::Unit);
    if has_units {
        table.rename_where(Key::Quantity, Key::UnitFactor, |column| column.words.has_all(&[Per, Unit]));
    }
    if role == Role::Sources {
        sources(table);
    }
    if !table.has(Key::Receipts) {
        table.rename_where(Key::Quantity, Key::Receipts, |column| {
            column.words.has(Order) && column.words.has_any(&[Purchase, Work])
        });
    }
    if role == Role::Stock && !table.has(Key::Available) {
        [Key::Quantity, Key::TotalQuantity, Key::Remaining]
            .into_iter()
            .for_each(|key| table.rename(key, Key::OpeningStock));
    }
    if role == Role::Stock && table.has(Key::Reserved) {
        table.rename(Key::Quantity, Key::OpeningStock);
    }
    if !table.has(Key::Receipts) {
        table.rename_where(Key::Date, Key::Ignore, |_| true);
    }
    // What is "available" is net already, under whichever key the user gives it.
    if table.all(Key::OpeningStock).any(|column| column.is_said() && column.words.has(Available)) {
        for key in [Key::Reserved, Key::Blocked] {
            table.rename_where(key, Key::Ignore, |_| true);
        }
    }
    leave_out_price_unit(table);
    if role == Role::Stock {
        // Stock does not expire in a plan, so a day of expiry must be named as not read.
        for column in table.columns.iter_mut().filter(|column| !column.is_said() && column.profile.is_dates) {
            column.says_more = column.words.has(End);
            column.key = column.key.filter(|&key| key != Key::ValidTo);
        }
    }
    weigh_lot_rule(table);
    // "Stock North" and "Stock South".
    let stocks = table.positions(Key::OpeningStock);
    if stocks.len() > 1
        && stocks
            .iter()
            .all(|&position| table.columns[position].words.unknown() > 0 || table.columns[position].words.has_number())
    {
        stocks.into_iter().for_each(|position| table.columns[position].evidence = Evidence::Values);
    }
    times_of_items(table);
}

fn sources(table: &mut Reading) {
    table.rename(Key::Party, Key::Supplier);
    table.rename(Key::Name, Key::Supplier);
    table.rename_where(Key::Name, Key::Ignore, |column| !column.words.has(Item));
    table.rename_where(Key::Id, Key::Ignore, |_| true);
    table.rename(Key::Position, Key::Priority);
    if !table.has(Key::MinLot)
        && let Some(position) = table.only(|column| column.key == Some(Key::Quantity))
    {
        table.columns[position].set(Key::MinLot, Evidence::Hint);
    }
    validity(table);
}

/// Beside a price, "Price unit" is the number of pieces that it is for.
fn leave_out_price_unit(table: &mut Reading) {
    if table.all(Key::UnitCost).count() > 1 {
        let is_price_unit = |column: &&mut Column| {
            column.key == Some(Key::UnitCost)
                && !column.is_said()
                && column.profile.all_numbers(|number| [1.0, 10.0, 100.0, 1000.0].contains(&number))
                && column.profile.any_number(|number| number > 1.0)
        };
        table.columns.iter_mut().filter(is_price_unit).take(1).for_each(|column| column.key = None);
    }
}

/// Beside a column of lot sizes, one of rules is harmless as long as every size belongs to a fixed lot.
fn weigh_lot_rule(table: &mut Reading) {
    let is_size = |column: &Column| column.key == Some(Key::LotSize) && !column.words.has(Type);
    let is_rule = |column: &Column| column.key == Some(Key::LotSize) && column.words.has(Type) && !column.is_said();
    let (Some(sizes), Some(rules)) = (table.only(is_size), table.only(is_rule)) else { return };
    let is_at_odds = table.data().any(|row| {
        let [size, rule] = [sizes, rules].map(|position| row.at(table.columns[position].index).map(|cell| cell.text()));
        let is_fixed = |rule: &str| plain(rule) == "foq" || Words::of(rule).has_any(&[Fixed, Multiple]);
        let has_size = size.is_some_and(|size| size.contains(|digit: char| ('1'..='9').contains(&digit)));
        has_size && rule.is_some_and(|rule| !is_fixed(&rule))
    });
    table.columns[rules].key = Some(Key::Ignore);
    table.columns[rules].says_more = is_at_odds;
}
