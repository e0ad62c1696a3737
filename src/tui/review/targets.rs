//! The files that an import reads and writes.

use std::path::{Path, PathBuf};

use crate::scenario::{printable, stem};
use crate::tui::look::for_shell;

/// What is imported, and where it is saved.
pub struct Targets {
    pub inputs: Vec<PathBuf>,
    pub scenario: PathBuf,
    pub mapping: PathBuf,
    /// Whether the mapping keeps its name when the scenario gets another.
    has_own_mapping: bool,
}

fn mapping_beside(scenario: &Path) -> PathBuf {
    scenario.with_extension("mapping.toml")
}

impl Targets {
    /// Files that are not given are named after the first input, in the current folder.
    pub fn new(inputs: Vec<PathBuf>, scenario: Option<PathBuf>, mapping: Option<PathBuf>) -> Self {
        let first = inputs
            .first()
            .and_then(|path| path.canonicalize().ok())
            .map(|path| stem(&path))
            .filter(|name| !name.is_empty());
        let scenario = scenario.unwrap_or_else(|| format!("{}.toml", first.as_deref().unwrap_or("imported")).into());
        Self {
            has_own_mapping: mapping.is_some(),
            mapping: mapping.unwrap_or_else(|| mapping_beside(&scenario)),
            inputs,
            scenario,
        }
    }

    /// The mapping that an earlier visit saved beside the scenario.
    pub fn earlier_mapping(&self) -> Option<PathBuf> {
        Some(mapping_beside(&self.scenario)).filter(|path| path.is_file())
    }

    /// Where the mapping goes if the scenario is saved at `scenario`.
    pub fn mapping_for(&self, scenario: &Path) -> PathBuf {
        if self.has_own_mapping { self.mapping.clone() } else { mapping_beside(scenario) }
    }

    /// The commands that come back to the scenario, and that import the next export.
    pub fn way_back(&self) -> String {
        let word = |path: &PathBuf| printable(&for_shell(&path.display().to_string()));
        let (inputs, scenario, mapping) = (
            self.inputs.iter().map(word).collect::<Vec<String>>().join(" "),
            word(&self.scenario),
            word(&self.mapping),
        );
        format!(
            "Your scenario is {scenario}.\n  To plan:        antmoot solve {scenario}\n  To import anew: antmoot import {inputs} --mapping {mapping} --output {scenario}"
        )
    }
}
