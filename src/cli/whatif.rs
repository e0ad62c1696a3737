//! `antmoot whatif`

use std::path::PathBuf;

use super::Failure;
use super::options::{ChangeArgs, SearchArgs, TermsArgs};
use super::screen::show;
use super::settings::Settings;
use crate::scenario::Source;

/// Change figures with open books, and see the base against the variant
#[derive(clap::Args)]
#[command(after_help = "Examples:
  antmoot whatif e-bikes
  antmoot whatif mine.toml --set 'item.*.demand=+20%'")]
pub struct Args {
    /// A file, or the name of a bundled scenario
    scenario: PathBuf,
    #[command(flatten)]
    changes: ChangeArgs,
    #[command(flatten)]
    search: SearchArgs,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let settings = Settings::load()?;
        let choices = self.search.choices(&TermsArgs::default(), &settings)?;
        let (base, changes, taken) = self.changes.base_and_changes(Source::find(&self.scenario)?)?;
        show(settings, choices, "`antmoot compare SCENARIO --set ...`", |launcher| {
            Ok(launcher.workbench(&base, &taken, changes)?)
        })
    }
}
