//! Which way a column's lists of tasks point.

use std::collections::HashMap;

use crate::import::cells::Row;
use crate::import::values::{loose, task_names};

/// The rows of a list of tasks, each known by its id.
pub struct TaskRows<'a> {
    rows: Vec<Row<'a>>,
    places: HashMap<String, usize>,
}

/// How many of the names in a column are those of tasks above their row, of tasks below it, or neither.
#[derive(Default)]
pub struct Links {
    pub above: usize,
    pub below: usize,
    pub unknown: usize,
}

impl<'a> TaskRows<'a> {
    pub fn new(rows: Vec<Row<'a>>, ids: usize) -> Self {
        let places =
            rows.iter().enumerate().filter_map(|(place, row)| Some((loose(&row.at(ids)?.text()), place))).collect();
        Self { rows, places }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn links_in(&self, column: usize) -> Links {
        let mut links = Links::default();
        for (place, row) in self.rows.iter().enumerate() {
            let text = row.at(column).map(|cell| cell.text()).unwrap_or_default();
            for name in task_names(&text, &|name| self.places.contains_key(&loose(name))) {
                match self.places.get(&loose(name)) {
                    Some(&other) if other < place => links.above += 1,
                    Some(&other) if other > place => links.below += 1,
                    _ => links.unknown += 1,
                }
            }
        }
        links
    }
}
