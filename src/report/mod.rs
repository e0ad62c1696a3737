//! Results out: one document, written as text, JSON or a file.

mod chain;
mod outcome;
mod save;
mod sheet;
mod text;

use serde_json::{Map, Value};

pub use outcome::{Present, of_outcome, of_plan};
pub use save::save;
pub use sheet::{Cell, Sheet};
pub use text::table;

/// A result as people and scripts read it.
#[derive(Debug, Clone, Default)]
pub struct Report {
    pub title: String,
    /// The findings, a sentence each.
    pub summary: Vec<String>,
    pub sheets: Vec<Sheet>,
    pub warnings: Vec<String>,
    /// Everything but the warnings.
    pub json: Map<String, Value>,
}

impl Report {
    /// One line of JSON. It holds no timings, so equal runs give equal bytes.
    pub fn to_json(&self) -> String {
        let mut json = self.json.clone();
        json.insert("warnings".to_owned(), self.warnings.clone().into());
        format!("{}\n", Value::Object(json))
    }

    /// Adds a field to the JSON.
    pub fn put(&mut self, key: &str, value: impl Into<Value>) {
        self.json.insert(key.to_owned(), value.into());
    }
}
