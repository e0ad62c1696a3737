//! `antmoot resume`

use std::path::PathBuf;

use super::host::HostingArgs;
use super::options::SearchArgs;
use super::screen::show;
use super::settings::{Settings, game_store};
use super::{Failure, output};
use crate::game::{Entry, Saved, WorkshopChoice};
use crate::report::{self, Sheet};
use crate::scenario::Fault;

/// Go on with a saved game or workshop
#[derive(clap::Args)]
#[command(after_help = "Examples:
  antmoot resume
  antmoot resume --list
  antmoot resume kettles")]
pub struct Args {
    /// A saved game: its name, a part of its name, or its path [default: the latest unfinished one]
    game: Option<PathBuf>,
    /// List the saved games instead
    #[arg(long, conflicts_with = "game")]
    list: bool,
    #[command(flatten)]
    hosting: HostingArgs,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let store = game_store();
        if self.list {
            let mut sheet = Sheet::new(format!("Saved in {}", store.0.display()), ["Game", "Scenario", "State"]);
            for entry in store.entries() {
                let Some(summary) = entry.summary() else { continue };
                sheet.push([entry.id.into(), summary.title.as_str().into(), summary.progress().into()]);
            }
            return output::print(report::table(&sheet));
        }
        let is_open = |entry: &Entry| entry.summary().is_some_and(|summary| !summary.is_over);
        let entry = match &self.game {
            Some(name) => store.find(name)?,
            None => store
                .entries()
                .into_iter()
                .find(is_open)
                .ok_or_else(|| Fault::new("resume", "there is no unfinished game", "start one with `antmoot`"))?,
        };
        let settings = Settings::load()?;
        if !entry.is_workshop() {
            let choices = SearchArgs::default().choices(&Default::default(), &settings)?;
            return show(settings, choices, "`antmoot report GAME --output FILE`", |launcher| {
                Ok(launcher.resume(&entry)?)
            });
        }
        let first = entry.journals().into_iter().flatten().next();
        let saved = Saved::read(&first.ok_or_else(|| {
            Fault::new(entry.path.display(), "this folder holds no saved workshop", "see `antmoot resume --list`")
        })?)?;
        self.hosting.host(settings, &saved.scenario, saved.rules, WorkshopChoice::Resumed(entry))
    }
}
