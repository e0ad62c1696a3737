//! `antmoot report`

use std::path::PathBuf;

use super::settings::game_store;
use super::{Failure, output};
use crate::game::Entry;
use crate::report;
use crate::scenario::Fault;

/// Write the debrief of a saved game or workshop; several are compared
#[derive(clap::Args)]
#[command(after_help = "Examples:
  antmoot report last --output debrief.html
  antmoot report 1403-e-bikes 1420-e-bikes --output both.xlsx")]
pub struct Args {
    /// A saved game: its name, a part of its name, its path, or `last`
    #[arg(required = true, value_name = "GAME")]
    games: Vec<PathBuf>,
    #[command(flatten)]
    result: output::ReportArgs,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let entries =
            self.games.iter().map(|name| game_store().find_played(name)).collect::<Result<Vec<Entry>, Fault>>()?;
        self.result.check_target(entries.iter().map(|entry| entry.path.as_path()), false)?;
        let plays = entries.iter().map(Entry::debriefs).collect::<Result<Vec<_>, Fault>>()?.concat();
        self.result.deliver(&report::of_games(&plays))
    }
}
