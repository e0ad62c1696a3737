//! Opens a screen for the commands that have one.

use std::sync::Arc;

use super::Failure;
use super::output::print;
use super::settings::{Settings, game_store};
use crate::game::Notifier;
use crate::scenario::Fault;
use crate::tui::{App, Choices, Launcher, Scene, terminal};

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
    if terminal::is_present() {
        return Ok(());
    }
    Err(Fault::new("antmoot", "this needs a terminal, and there is none", format!("{instead} works without one")))
}

pub async fn run_scene(settings: Settings, scene: Box<dyn Scene>, notifier: &Notifier) -> Result<(), Failure> {
    let farewell = terminal::run(App::new(Arc::new(settings.look), scene), notifier).await?;
    farewell.map_or(Ok(()), |words| print(format!("{words}\n")))
}
