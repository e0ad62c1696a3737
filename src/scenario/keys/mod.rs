//! The keys of a scenario file, each declared once, in the file of its kind.
//!
//! The reader, the check for unknown keys, `--set`, the templates, the importer and what-if all work from these
//! tables. A new number of an item takes a row in [`chain::ITEM`] and the field that the row stores it in.

pub mod chain;
mod declaration;
pub mod haulage;
pub mod line;
#[cfg(test)]
mod tests;

pub use declaration::{Absent, Holds, Import, Key, Schema, Section, Store, WhatIf};

const SCHEMAS: [Schema; 3] = [chain::SCHEMA, line::SCHEMA, haulage::SCHEMA];

/// The key of this name, in whichever kind and section. Keys that share a name hold the same.
pub fn named(name: &str) -> Option<&'static Key> {
    SCHEMAS.iter().flat_map(|schema| schema.sections).find_map(|section| section.get(name))
}

/// The kind whose files have this key at their top.
pub fn kind_with_top_key(name: &str) -> Option<&'static str> {
    let schema = SCHEMAS.iter().find(|schema| schema.top_keys().contains(&name))?;
    Some(schema.kind)
}
