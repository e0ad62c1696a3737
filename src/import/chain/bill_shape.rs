//! How a table of bills is laid out: its levels, its parents, and what tells one bill from another.

use std::collections::{HashMap, HashSet};

use crate::import::table::{Field, InputTable, Record};
use crate::import::values::{loose, parts_with_quantities};
use crate::import::vocabulary::{Concept, Key, meanings};

/// Whether a bill has all of a parent's components in one cell, as textbooks do: "B(2), C(3)".
pub fn lists_parts(table: &InputTable<'_>) -> bool {
    let is_list = |text: &str| parts_with_quantities(text).is_some();
    !table.has(Key::Quantity) && table.column(Key::Component).is_some_and(|column| column.profile.all(is_list))
}

/// Some indented bills repeat the end product on every row, and leave the rest to the level.
pub fn names_direct_parents<'a>(table: &'a InputTable<'a>) -> bool {
    let (Some(parents), Some(components)) = (table.column(Key::Parent), table.column(Key::Component)) else {
        return true;
    };
    let levels = table.records().filter_map(|record| level(record.get(Key::Level)?, false)).filter(|&level| level > 0);
    let is_flat = levels.collect::<HashSet<usize>>().len() < 2;
    let below_top = |record: &Record<'_>| {
        record.get(Key::Parent).is_some() && record.text(Key::Parent) != record.text(Key::Component)
    };
    let made_parts: HashSet<String> =
        table.records().filter(below_top).filter_map(|record| Some(loose(&record.text(Key::Component)?))).collect();
    !parents.profile.is_empty()
        && !components.profile.is_empty()
        && (is_flat || !parents.profile.values.is_disjoint(&made_parts))
}

/// 2, ..2, L2, 1.3 (an outline) and .. all say how deep a row lies.
pub fn level(field: Field<'_>, is_outline: bool) -> Option<usize> {
    let text = field.text();
    if is_outline && text != "0" {
        return Some(text.trim_matches('.').trim_end_matches(".0").split('.').count());
    }
    let digits = text.trim_matches(|letter: char| !letter.is_ascii_digit());
    match digits.strip_suffix(".0").or(digits.strip_suffix(",0")).unwrap_or(digits) {
        "" if !text.contains(char::is_alphabetic) => Some(text.chars().count()),
        digits => digits.parse().ok(),
    }
}

/// The keys whose values tell one of a parent's bills from another.
pub fn label_keys<'a>(table: &'a InputTable<'a>) -> Vec<Key> {
    // A part that stands under two values of one parent shows that they are two bills.
    let parts_repeat = |key: Key| {
        let mut seen: HashMap<[Option<String>; 2], Option<String>> = HashMap::new();
        table.records().any(|record| {
            *seen.entry([Key::Parent, Key::Component].map(|key| record.text(key))).or_insert_with(|| record.text(key))
                != record.text(key)
        })
    };
    let is_label = |&key: &Key| {
        let Some(column) = table.column(key) else { return key != Key::Location };
        let is_before_parts = table.column(Key::Component).is_some_and(|parts| column.index < parts.index);
        let is_marked = table.has(Key::Preferred) || table.has(Key::Active) || table.has(Key::Status);
        // A saved mapping repeats what the header says, and must give the same bills.
        let is_named_so = meanings(&column.header).first().is_some_and(|meaning| meaning.key == key);
        match key {
            _ if column.is_said() && key != Key::Bom && !is_named_so => true,
            // A number that no two rows share is the row's own.
            Key::Bom => {
                !table.has(Key::Parent)
                    || !column.profile.is_unique()
                    || column.profile.has_gaps()
                    || is_marked && !column.profile.is_numbers
                    || parts_repeat(key)
            }
            // A revision or a warehouse beside the component is the component's.
            Key::Version => {
                is_before_parts
                    || column.words.has_any(&[Concept::Bom, Concept::Parent, Concept::Alternative])
                    || parts_repeat(key)
            }
            _ => parts_repeat(key),
        }
    };
    [Key::Bom, Key::Version, Key::Location].into_iter().filter(is_label).collect()
}
