//! `antmoot play`, and `antmoot` without a command.

use std::path::PathBuf;

use super::Failure;
use super::options::{AlgorithmArgs, AnyChangeArgs, GameArgs, SearchArgs, TermsArgs};
use super::screen::show;
use super::settings::Settings;
use crate::scenario::{Fault, bundled};
use crate::tui::Start;

/// Take a seat and negotiate
#[derive(clap::Args, Default)]
#[command(after_help = "Examples:
  antmoot play bakery
  antmoot play bakery --as bakery --as mill
  antmoot play e-bikes --as frames --level full
  antmoot play e-bikes --as frames --mechanism veto --rounds 5")]
pub struct Args {
    /// A file, or the name of a bundled scenario [default: choose on the start screen]
    scenario: Option<PathBuf>,
    /// The party to play; repeat it for several players at one keyboard
    #[arg(long = "as", value_name = "PARTY")]
    seats: Vec<String>,
    #[command(flatten)]
    game: GameArgs,
    #[command(flatten)]
    changes: AnyChangeArgs,
    #[command(flatten)]
    terms: TermsArgs,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    algorithm: AlgorithmArgs,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let settings = Settings::load()?;
        let choices = self.game.over(self.search.choices(&self.terms, &settings)?);
        let is_chosen = !self.seats.is_empty() || !self.changes.figures.settings().is_empty();
        let scenario = match &self.scenario {
            Some(name) => Some(self.changes.load(name)?),
            None if is_chosen => Some(self.changes.load(bundled::ALL[0].name.as_ref())?),
            None => None,
        };
        show(settings, choices, "`antmoot solve SCENARIO`", |launcher| match &scenario {
            Some(scenario) if self.algorithm.name() != "auto" => {
                let cause = "a published method holds no negotiation, so there is nothing to play";
                let view = launcher.live_view(scenario, self.algorithm.name())?;
                Ok(view.ok_or_else(|| Fault::new("--algorithm", cause, "use it with `antmoot solve`"))?)
            }
            Some(scenario) => Ok(launcher.open(scenario, &self.seats)?),
            None => Ok(Box::new(Start::new(launcher)?)),
        })
    }
}
