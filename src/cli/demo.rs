//! `antmoot demo`

use std::path::PathBuf;

use super::Failure;
use super::options::{ChangeArgs, SearchArgs, TermsArgs};
use super::screen::show;
use super::settings::Settings;
use crate::scenario::bundled;

/// Show a three-minute story: what planning alone costs, and who pays whom
#[derive(clap::Args)]
#[command(after_help = "Examples:
  antmoot demo
  antmoot demo mine.toml")]
pub struct Args {
    /// A file, or the name of a bundled scenario
    #[arg(default_value = bundled::ALL[0].name)]
    scenario: PathBuf,
    #[command(flatten)]
    changes: ChangeArgs,
    #[command(flatten)]
    search: SearchArgs,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let settings = Settings::load()?;
        let (choices, scenario) =
            (self.search.choices(&TermsArgs::default(), &settings)?, self.changes.load(&self.scenario)?);
        show(settings, choices, "`antmoot solve SCENARIO --output FILE.html`", |launcher| Ok(launcher.demo(&scenario)?))
    }
}
