//! Gives each column its final key, now that the table's role is known. "Item" and "Quantity" mean one thing in a
//! bill and another in a stock list.

use std::cmp::Reverse;

use super::column::{Column, Evidence};
use super::reading::Reading;
use super::settle_bills::bill;
use super::settle_orders::{order_heads, orders};
use super::settle_tasks::{precedences, tasks};
use crate::import::values::{TimeUnit, loose};
use crate::import::vocabulary::Concept::*;
use crate::import::vocabulary::{Key, Role, Words, plain};

pub fn columns(table: &mut Reading, role: Role) {
    let table_has_two_suppliers = table.all(Key::Supplier).count() > 1;
    match role {
        Role::Items | Role::Stock | Role::Sources => master(table, role),
        Role::Bom => bill(table),
        Role::Demand | Role::Forecast | Role::Receipts => orders(table, role),
        Role::Headers => heads(table),
        Role::Operations => operations(table),
        Role::Resources => {
            [Key::Id, Key::Station, Key::Name].into_iter().for_each(|key| table.rename(key, Key::Resource));
            table.rename(Key::Supplier, Key::Party);
            [Key::Time, Key::Available].into_iter().for_each(|key| table.rename(key, Key::Capacity));
            table.rename(Key::Quantity, Key::Machines);
            if table.all(Key::Resource).any(|column| column.profile.is_text()) && !table.has(Key::Machines) {
                table.rename_where(Key::Resource, Key::Machines, |column| {
                    column.profile.is_whole() && !column.words.has(Id)
                });
            }
        }
        Role::Parties => {
            table.rename_where(Key::Supplier, Key::Name, |column| column.words.has(Name) && table_has_two_suppliers);
            [Key::Supplier, Key::Id, Key::Name].into_iter().for_each(|key| table.rename(key, Key::Party));
        }
        Role::Tasks => tasks(table),
        Role::Precedences => precedences(table),
        Role::Ignore => {}
    }
    if !(role.is_dated() || role == Role::Items) {
        table.columns.iter_mut().for_each(|column| column.period = None);
    }
    keep_best_of_each_key(table, role);
}

/// Where several columns have one key, the others are left out: in silence if they say the same, or only hinted at it.
fn keep_best_of_each_key(table: &mut Reading, role: Role) {
    for key in role.keys().into_iter().filter(|key| !key.may_repeat()) {
        let positions = table.positions(key);
        // Of a name and a description, the shorter is the name.
        let length = |column: &Column| if key == Key::Name { column.profile.mean_length() } else { 0 };
        let merit = |&position: &usize| {
            let column = &table.columns[position];
            (
                !column.is_said(),
                column.profile.is_empty(),
                column.known_items != usize::MAX,
                column.rank + length(column),
            )
        };
        let Some(best) = positions.iter().copied().min_by_key(merit) else { continue };
        let (winner, is_said) = (table.columns[best].index, table.columns[best].is_said());
        for position in positions.into_iter().filter(|&position| position != best) {
            let column = &table.columns[position];
            let adds_up =
                matches!(key, Key::OpeningStock | Key::Quantity) && column.evidence == table.columns[best].evidence;
            if adds_up && (is_said || column.evidence == Evidence::Values) {
                continue;
            }
            let is_same = table.data().all(|row| row.at(column.index).is_none_or(|cell| Some(cell) == row.at(winner)));
            let is_label = role.can_spare(key)
                || matches!(key, Key::UnitCost | Key::Item)
                || column.words.has(Amount) && !column.words.has(Quantity);
            table.columns[position].key = (is_same || is_label).then_some(Key::Ignore);
        }
    }
}

/// Makes one of the columns under `keys` the table's `wanted`: the first by key and header, unless other tables know
/// none of its values and do know another's. The others of the same key get `rest`.
pub(super) fn choose_id(table: &mut Reading, keys: &[Key], wanted: Key, rest: Key) {
    if table.all(wanted).any(Column::is_said) || table.constant(wanted).is_some() {
        return table.rename_where(wanted, rest, |column| !column.is_said());
    }
    let candidates = keys
        .iter()
        .enumerate()
        .flat_map(|(order, &key)| table.positions(key).into_iter().map(move |position| (order, position)));
    let merit = |&(order, position): &(usize, usize)| {
        let column = &table.columns[position];
        // Only a list of items may go by another of its columns. Elsewhere that is the row's own number.
        let is_by_chance =
            order > 0 && !table.role.is_some_and(Role::is_master) && (column.profile.is_numbers || table.has(keys[0]));
        let is_strange = column.known_items == 0 || is_by_chance;
        (
            !column.is_said(),
            column.profile.is_empty(),
            is_strange,
            column.words.unknown() > 0,
            order,
            Reverse(column.known_items),
            column.rank,
        )
    };
    let Some((_, best)) = candidates.min_by_key(merit) else { return };
    table.rename_where(wanted, rest, |_| true);
    table.columns[best].key = Some(wanted);
}

/// Outside orders, starts and ends say when a row applies.
pub(super) fn validity(table: &mut Reading) {
    table.rename(Key::DoneDate, Key::ValidTo);
    table.rename(Key::StartDate, Key::ValidFrom);
    table.rename_where(Key::Date, Key::ValidTo, |column| column.words.has(End));
    if let ([_, second], false) = (&table.positions(Key::ValidFrom)[..], table.has(Key::ValidTo)) {
        table.columns[*second].key = Some(Key::ValidTo);
    }
}

/// A bare "Time" is the time on the resource, or a lead time if it counts days or more.
pub(super) fn times_of_items(table: &mut Reading) {
    let is_long = |column: &Column| TimeUnit::of_header(&column.header, TimeUnit::Minute) >= Some(TimeUnit::Day);
    if !table.has(Key::LeadTime) {
        table.rename_where(Key::Time, Key::LeadTime, is_long);
    }
    if table.has(Key::Resource) {
        table.rename(Key::Time, Key::UnitTime);
    }
}

fn master(table: &mut Reading, role: Role) {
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
    table.rename(Key::BaseUnit, Key::Unit);
    if has_units {
        table.rename_where(Key::Quantity, Key::UnitFactor, |column| column.words.has_all(&[Per, Unit]));
    }
    if role == Role::Sources {
        table.rename(Key::Party, Key::Supplier);
        table.rename(Key::Name, Key::Supplier);
        table.rename_where(Key::Name, Key::Ignore, |column| !column.words.has(Item));
        table.rename_where(Key::Id, Key::Ignore, |_| true);
        table.rename(Key::Position, Key::Priority);
        if let (Some(position), false) =
            (table.only(|column| column.key == Some(Key::Quantity)), table.has(Key::MinLot))
        {
            table.columns[position].set(Key::MinLot, Evidence::Hint);
        }
        validity(table);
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
    // Beside a price, "Price unit" is the number of pieces that it is for.
    if table.all(Key::UnitCost).count() > 1 {
        let is_price_unit = |column: &&mut Column| {
            column.key == Some(Key::UnitCost)
                && !column.is_said()
                && column.profile.all_numbers(|number| [1.0, 10.0, 100.0, 1000.0].contains(&number))
                && column.profile.any_number(|number| number > 1.0)
        };
        table.columns.iter_mut().filter(is_price_unit).take(1).for_each(|column| column.key = None);
    }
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

fn heads(table: &mut Reading) {
    if table.has(Key::Order) && !table.has(Key::Bom) {
        return order_heads(table, table.has(Key::Supplier));
    }
    choose_id(table, &[Key::Parent, Key::Item], Key::Parent, Key::Ignore);
    for column in table
        .columns
        .iter_mut()
        .filter(|column| column.key == Some(Key::Quantity) && !column.words.has(Quantity) && !column.is_said())
    {
        column.key = None;
    }
    for (from, to) in [
        (Key::Quantity, Key::BaseQuantity),
        (Key::LotSize, Key::BaseQuantity),
        (Key::Unit, Key::BaseUnit),
        (Key::Alternative, Key::Version),
    ] {
        table.rename(from, to);
    }
    validity(table);
}

fn operations(table: &mut Reading) {
    choose_id(table, &[Key::Task, Key::Id, Key::Name], Key::Task, Key::Ignore);
    table.rename(Key::Parent, Key::Item);
    // The "owner" of a step is the operation that it is part of.
    let own = table.column(Key::Task).map(|column| column.profile.values.clone()).unwrap_or_default();
    table.rename_where(Key::Party, Key::Parent, |column| column.profile.all(|text| own.contains(&loose(text))));
    if table.has(Key::Resource) {
        table.rename(Key::Time, Key::UnitTime);
    }
    table.rename_where(Key::Quantity, Key::Ignore, |column| column.profile.all_numbers(|number| number == 1.0));
    table.rename(Key::Scrap, Key::Loss);
}
