//! `antmoot report`

use std::path::PathBuf;

use super::settings::shelf;
use super::{Failure, output};
use crate::game::Entry;
use crate::report;
use crate::scenario::Fault;

/// Write the debrief of a saved game or workshop; several are compared
#[derive(clap::Args)]
#[command(after_help = "Examples:
  antmoot report last --output debrief.html
  antmoot report 1403-city 1420-city --output both.xlsx")]
pub struct Args {
    /// A saved game: its name, a part of its name, its path, or `last`
    #[arg(required = true, value_name = "GAME")]
    games: Vec<PathBuf>,
    /// The file to write: .html, .xlsx, .csv or .json
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print the debrief as JSON
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let entries = self.games.iter().map(|name| shelf().find(name)).collect::<Result<Vec<Entry>, Fault>>()?;
        let file = self
            .output
            .as_deref()
            .map(|path| output::ReportFile::new(path, entries.iter().map(|entry| entry.path.as_path())))
            .transpose()?;
        let plays = entries.iter().map(Entry::books).collect::<Result<Vec<_>, Fault>>()?.concat();
        output::deliver(&report::of_games(&plays), self.json, file)
    }
}
