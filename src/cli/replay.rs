//! `antmoot replay`

use std::path::PathBuf;

use super::Failure;
use super::options::SearchArgs;
use super::screen::show;
use super::settings::{Settings, game_store};

/// Step through a saved game or workshop with open books
#[derive(clap::Args)]
#[command(after_help = "Examples:
  antmoot replay
  antmoot replay bakery")]
pub struct Args {
    /// A saved game: its name, a part of its name, its path, or `last`
    #[arg(default_value = "last")]
    game: PathBuf,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let (entry, settings) = (game_store().find_played(&self.game)?, Settings::load()?);
        let choices = SearchArgs::default().choices(&Default::default(), &settings)?;
        show(settings, choices, "`antmoot report GAME --output FILE`", |launcher| Ok(launcher.replay(&entry)?))
    }
}
