//! A report apart from its format.

use serde_json::{Map, Value};

use super::{CapacityPages, Chart, Sheet};

/// A result as people and scripts read it.
#[derive(Debug, Clone, Default)]
pub struct Report {
    pub title: String,
    /// The scenario's own words, for a page.
    pub description: String,
    /// The findings, a sentence each.
    pub summary: Vec<String>,
    /// The few figures that a page shows large, with their labels.
    pub figures: Vec<(String, String)>,
    pub sheets: Vec<Sheet>,
    /// Forms too wide for a terminal. On a page each stands in for the sheet of its title.
    pub wide_sheets: Vec<Sheet>,
    /// Long tables, for files only. The first is the plan, row by row.
    pub details: Vec<Sheet>,
    /// On a page each follows the sheet at the same position.
    pub charts: Vec<Chart>,
    /// A chart that the text shows too.
    pub sketch: Option<Chart>,
    /// For a page or a workbook only.
    pub capacity: Option<CapacityPages>,
    /// For a tour: the text of its TSPLIB file.
    pub tour_file: Option<String>,
    pub warnings: Vec<String>,
    /// Everything but the warnings.
    pub json: Map<String, Value>,
}

impl Report {
    /// One line of JSON. It holds no timings, so equal runs give equal bytes.
    pub fn to_json(&self) -> String {
        // The fields are written where they lie: a copy of a large plan would take hundreds of megabytes.
        let warnings = Value::from(self.warnings.clone());
        let fields = self.json.iter().map(|(key, value)| (key.as_str(), value)).chain([("warnings", &warnings)]);
        let fields: Vec<String> = fields.map(|(key, value)| format!("{}:{value}", Value::from(key))).collect();
        format!("{{{}}}\n", fields.join(","))
    }

    /// The details that are not among the sheets already.
    pub(super) fn further_details(&self) -> impl Iterator<Item = &Sheet> {
        self.details.iter().filter(|sheet| !self.sheets.contains(sheet))
    }

    /// Adds a field to the JSON.
    pub fn put(&mut self, key: &str, value: impl Into<Value>) {
        self.json.insert(key.to_owned(), value.into());
    }
}
