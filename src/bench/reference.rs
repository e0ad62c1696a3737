//! Tables of published reference values.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::scenario::{Fault, read_text};

/// No cost or length comes near this, and up to it an `f64` holds whole numbers exactly.
const LARGEST_FIGURE: f64 = 1e15;

/// One line of a table of reference values.
pub struct Reference {
    table: PathBuf,
    cells: HashMap<String, String>,
}

impl Reference {
    pub fn read_all(table: &Path) -> Result<Vec<Self>, Fault> {
        let text = read_text(table)?;
        let mut rows = Vec::new();
        for cells in csv::Reader::from_reader(text.as_bytes()).deserialize() {
            let cells =
                cells.map_err(|error| Fault::new(table.display(), error.to_string(), "use an unchanged table"))?;
            rows.push(Self { table: table.to_owned(), cells });
        }
        Ok(rows)
    }

    pub fn text(&self, column: &str) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn number(&self, column: &str) -> Result<f64, Fault> {
        self.text(column).parse::<f64>().ok().filter(|number| (0.0..LARGEST_FIGURE).contains(number)).ok_or_else(|| {
            let cause = format!("the row of `{}` has no number in the column `{column}`", self.text("file"));
            Fault::new(self.table.display(), cause, "see docs/benchmarks.md for the folder's layout")
        })
    }

    /// The instance that the row is about.
    pub fn path(&self) -> PathBuf {
        self.table.parent().unwrap_or(Path::new("")).join(self.text("file"))
    }
}
