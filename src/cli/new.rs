//! `antmoot new`

use std::path::PathBuf;

use super::options::one_of;
use super::{Failure, output};
use crate::report;
use crate::scenario::bundled::{Bundled, TEMPLATES};
use crate::scenario::{Fault, extension};

/// Print a commented scenario to start from, or write a workbook to fill in
#[derive(clap::Args)]
#[command(after_help = "Examples:
  antmoot new chain > mine.toml
  antmoot new line --output tasks.xlsx")]
pub struct Args {
    /// The kind of scenario
    #[arg(value_parser = one_of(TEMPLATES, |template| template.name))]
    kind: Bundled,
    /// Write to a new file: .toml, or .xlsx for a workbook that `import` reads
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let text = self.kind.source().text;
        let Some(path) = &self.output else { return output::print(text) };
        output::check_target(path, [])?;
        let refuse = |cause: &str, remedy: &str| Err(Fault::new(path.display(), cause, remedy).into());
        match (extension(path).as_str(), report::template(self.kind.name)) {
            _ if path.exists() => refuse("this file exists already", "choose another --output"),
            ("toml", _) => output::save(path, text),
            ("xlsx", Some(sheets)) => {
                output::save(path, report::workbook(&sheets).map_err(|error| Failure::Other(error.to_string()))?)
            }
            ("xlsx", None) => refuse("there is no workbook for this kind", "write a .toml file"),
            _ => refuse("its extension names no format", "end it in .toml or .xlsx"),
        }
    }
}
