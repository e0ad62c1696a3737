//! The text of a file with the name that messages call it by.

use std::path::{Path, PathBuf};

use super::{Fault, limits, printable, read_text};

/// The text of a TOML file, and where it came from.
#[derive(Debug, Clone, PartialEq)]
pub struct Source {
    /// What messages call it: its path, or the name of a bundled scenario.
    pub name: String,
    pub text: String,
    pub path: Option<PathBuf>,
}

impl Source {
    pub fn from_text(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), path: None }
    }

    pub fn read(path: &Path) -> Result<Self, Fault> {
        let (name, text) = (path.display().to_string(), read_text(path)?);
        if text.bytes().filter(|byte| b",=[{\n".contains(byte)).count() > limits::VALUES {
            let cause = format!("the file holds more than {} values and lines", limits::VALUES);
            return Err(Fault::new(name, cause, "use longer periods, or split the scenario"));
        }
        Ok(Self { name, text, path: Some(path.to_owned()) })
    }
}

/// A path's extension in lower case.
pub fn extension(path: &Path) -> String {
    path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).unwrap_or_default()
}

/// A path's file name without its extension.
pub fn stem(path: &Path) -> String {
    printable(&path.file_stem().unwrap_or_default().to_string_lossy())
}
