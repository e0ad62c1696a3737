//! Which resource holds each item's stock.
//!
//! Most exports name a warehouse for every item, and mean nothing by it for the plan. So a location becomes a store
//! only where a table gives it a capacity.

use std::collections::{BTreeMap, BTreeSet};

use super::items::{Items, rows_by_item};
use crate::import::account::{Account, Effect, Examples, Subject};
use crate::import::table::{Field, InputTable};
use crate::import::values::loose;
use crate::import::vocabulary::{Key, Unit, plain};

/// What the tables say of the resource that a cell names.
pub struct Candidate {
    pub resource: usize,
    /// Whether its capacity is time, or orders load it.
    pub is_machine: bool,
    /// The unit of measure of its capacity, if one is given.
    pub measure: Option<Unit>,
}

/// Where an item's stock is held.
#[derive(Debug, Clone, Copy)]
pub struct Store {
    pub resource: usize,
    /// What turns the item's space into the unit of the capacity.
    pub space_factor: f64,
}

/// The store of each item that has one. `find` gives the resource of a name, if it has a capacity.
pub fn assign<'a>(
    tables: &'a [InputTable<'a>],
    items: &Items<'a>,
    find: impl Fn(&str) -> Option<Candidate>,
    account: &mut Account,
) -> BTreeMap<usize, Store> {
    let mut stores = BTreeMap::new();
    let mut doubts = Doubts::default();
    for (item, places) in places(tables, items) {
        let id = &items.all.ids[item];
        let as_store = |&place: &Field<'a>| {
            let candidate = find(&place.text())?;
            (!candidate.is_machine || is_called_store(place)).then_some((place, candidate))
        };
        let Some((place, candidate)) = places.iter().find_map(as_store) else {
            if let Some(place) = places.first().filter(|place| place.is(Key::Store)) {
                doubts.unlimited.add(format!("`{}`", place.text()));
            }
            continue;
        };
        let space = items.all[item].facts.get(&Key::UnitSpace);
        let own_measure = space.and_then(|space| measure_of(space.field));
        let mut space_factor = 1.0;
        if let (Some(own), Some(of_store)) = (own_measure, &candidate.measure) {
            match own.in_terms_of(of_store) {
                Some(factor) => space_factor = factor,
                None => doubts.mismatched.add(format!("`{}` for `{id}` against `{}`", own.name, of_store.name)),
            }
        }
        stores.insert(item, Store { resource: candidate.resource, space_factor });
        let names: BTreeSet<String> = places.iter().map(|place| loose(&place.text())).collect();
        if names.len() > 1 && !place.is(Key::Store) {
            doubts.scattered.add(format!("`{}` for `{id}`", place.text()));
        }
        if items.all[item].figure(Key::UnitSpace).is_none() && !is_called_store(place) {
            doubts.unmeasured.add(format!("`{id}` in `{}`", place.text()));
        }
    }
    for (position, item) in items.all.entries.iter().enumerate() {
        if item.figure(Key::UnitSpace) > Some(0.0) && !stores.contains_key(&position) {
            doubts.homeless.add(format!("`{}`", items.all.ids[position]));
        }
    }
    doubts.report(account);
    stores
}

/// For each item, the cells that name its store, or else those that name its locations.
fn places<'a>(tables: &'a [InputTable<'a>], items: &Items<'a>) -> BTreeMap<usize, Vec<Field<'a>>> {
    let mut places: BTreeMap<usize, Vec<Field<'a>>> = BTreeMap::new();
    for key in [Key::Store, Key::Location] {
        let settled: BTreeSet<usize> = places.keys().copied().collect();
        for table in tables.iter().filter(|table| table.role.is_master() && table.has(key)) {
            for (id, record) in rows_by_item(table) {
                if let Some(item) = id.ok().and_then(|id| items.all.peek(&id.text()))
                    && let Some(place) = record.get(key)
                    && !settled.contains(&item)
                {
                    places.entry(item).or_default().push(place);
                }
            }
        }
    }
    places
}

/// The unit that a figure of space has in its cell, or in brackets at the end of its header.
pub fn measure_of(field: Field<'_>) -> Option<Unit> {
    let of_header = || Unit::known(field.header().strip_suffix([')', ']'])?.rsplit_once(['(', '['])?.1);
    field.quantity().ok()?.1.or_else(of_header)
}

fn is_called_store(place: Field<'_>) -> bool {
    place.is(Key::Store) || plain(place.header()) == Key::Store.name()
}

#[derive(Default)]
struct Doubts {
    /// Stores without a capacity.
    unlimited: Examples,
    /// Items with stock in several locations.
    scattered: Examples,
    /// Items in a store, without a space of their own.
    unmeasured: Examples,
    /// Items whose space does not convert into the unit of their store.
    mismatched: Examples,
    /// Items with a space, and no store.
    homeless: Examples,
}

impl Doubts {
    fn report(self, account: &mut Account) {
        for (examples, text, remedy) in [
            (
                self.unlimited,
                "no table gives a capacity, so these stores limit nothing",
                "add a table with store and capacity",
            ),
            (
                self.scattered,
                "an item has one store, so all its stock counts against one of its locations",
                "add a column \"store\" to the items",
            ),
            (
                self.unmeasured,
                "no table gives the space of a unit, so each takes 1",
                "add a column \"unit_space\" to the items",
            ),
            (
                self.mismatched,
                "the space of a unit and the store's capacity are in different units, and are taken as they stand",
                "give both in one unit",
            ),
            (
                self.homeless,
                "no store with a capacity is named, so the space of a unit limits nothing",
                "add a column \"store\" to the items, and a table with store and capacity",
            ),
        ] {
            if examples.any() {
                account.warn(Effect::Quantities, Subject::Nowhere, format!("{text}: {examples}"), remedy);
            }
        }
    }
}
