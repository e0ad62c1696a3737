//! `antmoot play`, and `antmoot` without a command.

use std::path::PathBuf;
use std::sync::Arc;

use super::Failure;
use super::options::{AlgorithmArgs, AnyChangeArgs, SearchArgs, TermsArgs, up_to};
use super::output::print;
use super::settings::{Settings, game_store};
use crate::game::Notifier;
use crate::scenario::{Fault, bundled, limits};
use crate::tui::{App, Choices, Launcher, Scene, Start, terminal};

/// Take a seat and negotiate
#[derive(clap::Args, Default)]
#[command(after_help = "Examples:
  antmoot play bakery
  antmoot play bakery --as bakery --as mill
  antmoot play e-bikes --as frames --mechanism veto --rounds 5")]
pub struct Args {
    /// A file, or the name of a bundled scenario [default: choose on the start screen]
    scenario: Option<PathBuf>,
    /// The party to play; repeat it for several players at one keyboard
    #[arg(long = "as", value_name = "PARTY")]
    seats: Vec<String>,
    /// The number of rounds [default: the scenario's, else 8]
    #[arg(long, value_name = "N", value_parser = up_to(limits::ROUNDS))]
    rounds: Option<usize>,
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
        let mut choices = self.search.choices(&self.terms, &settings)?;
        choices.flags.rounds = self.rounds;
        let is_chosen = !self.seats.is_empty() || !self.changes.figures.settings().is_empty();
        let name = self.scenario.clone().or_else(|| is_chosen.then(|| bundled::ALL[0].name.into()));
        let scenario = name.map(|name| self.changes.load(&name)).transpose()?;
        show(settings, choices, "`antmoot solve SCENARIO`", |launcher| match &scenario {
            Some(scenario) if self.algorithm.name() != "auto" => {
                launcher.live_view(scenario, self.algorithm.name())?.ok_or_else(|| {
                    Fault::new(
                        "--algorithm",
                        "a published method holds no negotiation, so there is nothing to play",
                        "use it with `antmoot solve`",
                    )
                    .into()
                })
            }
            Some(scenario) => Ok(launcher.open(scenario, &self.seats)?),
            None => Ok(Box::new(Start::new(launcher)?)),
        })
    }
}

/// Runs `work` with timers, signals and blocking threads at hand. Searches still under way are not waited for.
pub fn in_runtime<T>(work: impl Future<Output = Result<T, Failure>>) -> Result<T, Failure> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let result = runtime.block_on(work);
    runtime.shutdown_background();
    result
}

/// Shows a scene in the terminal. `instead` names the command that works without one.
pub fn show(
    settings: Settings,
    choices: Choices,
    instead: &str,
    open: impl FnOnce(Launcher) -> Result<Box<dyn Scene>, Failure>,
) -> Result<(), Failure> {
    need_terminal(instead)?;
    in_runtime(async {
        let notifier = Notifier::default();
        let scene = open(Launcher { choices, pace: settings.pace, notifier: notifier.clone(), store: game_store() })?;
        run_scene(settings, scene, &notifier).await
    })
}

pub fn need_terminal(instead: &str) -> Result<(), Fault> {
    let fault =
        || Fault::new("antmoot", "this needs a terminal, and there is none", format!("{instead} works without one"));
    terminal::is_present().then_some(()).ok_or_else(fault)
}

pub async fn run_scene(settings: Settings, scene: Box<dyn Scene>, notifier: &Notifier) -> Result<(), Failure> {
    let farewell = terminal::run(App::new(Arc::new(settings.look), scene), notifier).await?;
    farewell.map_or(Ok(()), |words| print(format!("{words}\n")))
}
