//! Steps that tables of several roles share when their columns get their final keys.

use std::cmp::Reverse;

use super::column::Column;
use super::reading::Reading;
use crate::import::values::TimeUnit;
use crate::import::vocabulary::Concept::End;
use crate::import::vocabulary::{Key, Role};

/// Makes one of the columns under `keys` the table's `wanted`: the first by key and header, unless other tables know
/// none of its values and do know another's. The others of the same key get `rest`.
pub fn choose_id(table: &mut Reading, keys: &[Key], wanted: Key, rest: Key) {
    if table.all(wanted).any(Column::is_said) || table.constant(wanted).is_some() {
        return table.rename_where(wanted, rest, |column| !column.is_said());
    }
    let candidates = keys
        .iter()
        .enumerate()
        .flat_map(|(order, &key)| table.positions(key).into_iter().map(move |position| (order, position)));
    let score = |&(order, position): &(usize, usize)| {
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
    let Some((_, best)) = candidates.min_by_key(score) else { return };
    table.rename_where(wanted, rest, |_| true);
    table.columns[best].key = Some(wanted);
}

/// Outside orders, starts and ends say when a row applies.
pub fn validity(table: &mut Reading) {
    table.rename(Key::DoneDate, Key::ValidTo);
    table.rename(Key::StartDate, Key::ValidFrom);
    table.rename_where(Key::Date, Key::ValidTo, |column| column.words.has(End));
    if !table.has(Key::ValidTo)
        && let [_, second] = table.positions(Key::ValidFrom)[..]
    {
        table.columns[second].key = Some(Key::ValidTo);
    }
}

/// A bare "Time" is the time on the resource, or a lead time if it counts days or more.
pub fn times_of_items(table: &mut Reading) {
    let is_long = |column: &Column| TimeUnit::of_header(&column.header, TimeUnit::Minute) >= Some(TimeUnit::Day);
    if !table.has(Key::LeadTime) {
        table.rename_where(Key::Time, Key::LeadTime, is_long);
    }
    if table.has(Key::Resource) {
        table.rename(Key::Time, Key::UnitTime);
    }
}
