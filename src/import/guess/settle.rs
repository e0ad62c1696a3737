//! Gives each column its final key, now that the table's role is known. "Item" and "Quantity" mean one thing in a
//! bill and another in a stock list.

use super::column::{Column, Evidence};
use super::reading::Reading;
use super::settle_bills::bill;
use super::settle_common::{choose_id, validity};
use super::settle_items::master;
use super::settle_orders::{order_heads, orders};
use super::settle_tasks::{precedences, tasks};
use crate::import::values::loose;
use crate::import::vocabulary::Concept::*;
use crate::import::vocabulary::{Key, Role};

pub fn columns(table: &mut Reading, role: Role) {
    let table_has_two_suppliers = table.all(Key::Supplier).count() > 1;
    if role != Role::Items {
        table.rename(Key::Store, Key::Location);
    }
    match role {
        Role::Items | Role::Stock | Role::Sources => master(table, role),
        Role::Bom => bill(table),
        Role::Demand | Role::Forecast | Role::Receipts => orders(table, role),
        Role::Headers => heads(table),
        Role::Operations => operations(table),
        Role::Resources => {
            // Beside a machine's name, a location is only where it stands.
            if table.is_list_of_locations() {
                table.rename(Key::Location, Key::Resource);
            }
            [Key::Id, Key::Station, Key::Name, Key::Location]
                .into_iter()
                .for_each(|key| table.rename(key, Key::Resource));
            table.rename(Key::Supplier, Key::Party);
            [Key::Time, Key::Available, Key::UnitSpace].into_iter().for_each(|key| table.rename(key, Key::Capacity));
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
        let score = |&position: &usize| {
            let column = &table.columns[position];
            (
                !column.is_said(),
                column.profile.is_empty(),
                column.known_items != usize::MAX,
                column.rank + length(column),
            )
        };
        let Some(best) = positions.iter().copied().min_by_key(score) else { continue };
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
