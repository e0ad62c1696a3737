//! The screens, drawn into memory.

mod capacity;
mod monkey;
mod screens;
mod workshop;

use std::sync::Arc;
use std::time::Duration;

use crossterm::event::{Event, KeyCode};

use super::local_game::LocalGame;
use super::*;
use crate::cli::settings::Settings;
use crate::colony::Budget;
use crate::game::tests::{CHAIN, FULL, HAULAGE, LINE, ME, reopen, room, until_ballot};
use crate::game::{Game, GameStore, Notifier, Session};
use crate::scenario::{Load, Preferences, Scenario, Source, bundled};

const SMALL: (u16, u16) = (80, 24);
const LARGE: (u16, u16) = (120, 36);

/// A runtime and an empty folder for saved games.
struct Stage {
    runtime: tokio::runtime::Runtime,
    folder: tempfile::TempDir,
    launcher: Launcher,
}

impl Stage {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let flags = Preferences { budget: Some(Budget::Effort(2_000)), ..Preferences::default() };
        let settings = Settings::layered(None, false).unwrap().preferences;
        let choices = Choices { flags, settings, local_search: true, colony: true };
        let launcher = Launcher {
            choices,
            pace: Duration::ZERO,
            notifier: Notifier::default(),
            store: GameStore(folder.path().into()),
        };
        Self { runtime: tokio::runtime::Builder::new_current_thread().build().unwrap(), folder, launcher }
    }

    /// The import screen for the sample export, which saves into the stage's folder.
    fn review(&self) -> Box<dyn Scene> {
        let inputs = vec!["assets/sample".into()];
        let files = crate::import::Files::read(&inputs, None).unwrap();
        let targets = Targets::new(inputs, Some(self.folder.path().join("garden.toml")), None);
        Box::new(Review::new(self.launcher.clone(), files, Default::default(), Vec::new(), targets))
    }

    fn facilitator(&self) -> Box<dyn Scene> {
        let invitation = Invitation {
            command: "ssh -p 2222 CODE@127.0.0.1".into(),
            way_to_open: None,
            options: String::new(),
            fingerprint: "SHA256:x".into(),
            links: None,
        };
        Box::new(Facilitator::new(room::<crate::chain::Chain>(self.folder.path(), "bakery", 2, 2), invitation, None))
    }
}

fn app(scene: Box<dyn Scene>) -> App {
    let mut app = App::new(Arc::new(Settings::layered(None, false).unwrap().look), scene);
    app.refresh();
    app
}

fn scenario(name: &str) -> Scenario {
    let cities = "TYPE: TSP\nDIMENSION: 5\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 90 5\n3 40 70\n4 95 60\n5 5 50\n";
    let tasks = r#"format = 1
name = "Three tasks"
kind = "line"
layout = "u"
cycle_time = 7
task = [{ id = "a", time = 3 }, { id = "b", time = 5, after = ["a"] }, { id = "c", time = 4, after = ["b"] }]"#;
    let source = match name {
        "cities.tsp" => Source::from_text(name, cities),
        "tasks.toml" => Source::from_text(name, tasks),
        _ => bundled::find(name).unwrap().source(),
    };
    Scenario::parse(source).unwrap()
}

fn seat<K: Draw>(game: Game<K>) -> Box<dyn Scene> {
    Box::new(LocalGame::new(Session::open(game, None, Duration::ZERO, Notifier::default()), &[ME]))
}

fn saved<K: Draw + Load>(journal: &str) -> Box<dyn Scene> {
    seat(reopen::<K>(journal.as_bytes()).unwrap())
}

/// `\r` is Enter, `\t` Tab and `~` Esc.
fn press(app: &mut App, keys: &str) {
    for key in keys.chars() {
        let code = match key {
            '\r' => KeyCode::Enter,
            '\t' => KeyCode::Tab,
            '~' => KeyCode::Esc,
            _ => KeyCode::Char(key),
        };
        app.handle(&Event::Key(code.into()));
    }
}

fn text(app: &App, size: (u16, u16)) -> String {
    let buffer = app.draw(size);
    let rows = buffer.content.chunks(size.0.into()).map(|row| row.iter().map(|cell| cell.symbol()).collect::<String>());
    rows.map(|row| format!("{}\n", row.trim_end())).collect()
}

/// The screen after each group of keys.
fn walk(app: &mut App, steps: &[&str], size: (u16, u16)) -> String {
    let look = |keys: &&str| {
        press(app, keys);
        format!("\n{keys:?}\n{}", text(app, size))
    };
    steps.iter().map(look).collect()
}

/// Lets a background search get as far as showing a text.
fn await_text(app: &mut App, wanted: &str) {
    for _ in 0..6_000 {
        app.refresh();
        if text(app, LARGE).contains(wanted) {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("no `{wanted}`:\n{}", text(app, LARGE));
}
