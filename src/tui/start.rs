//! The start screen: the bundled scenarios, recent games, and a way to open a file.

use std::path::PathBuf;

use crossterm::event::Event;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::look::row;
use super::paint::{Grid, Paint, Prompt, cells, centered, split_top};
use super::scene::KeyHint;
use super::{Action, Launcher, Review, Scene, Step};
use crate::game::{self, SaveSummary};
use crate::import::holds_tables;
use crate::scenario::{Fault, Scenario, Source, bundled};

/// The saved games that fit below the scenarios in the smallest window.
const GAMES_LISTED: usize = 3;
/// The latest games that are read to find those. Each one delays the start screen.
const GAMES_READ: usize = 12;
/// Enough for any path that is typed or pasted.
const PATH_LENGTH: usize = 1_000;

enum Entry {
    Bundled(Box<Scenario>),
    File,
    Saved(game::Entry, SaveSummary),
}

pub struct Start {
    launcher: Launcher,
    entries: Vec<Entry>,
    selected: usize,
    prompt: Option<Prompt>,
    fault: Option<Fault>,
    /// Whether the saved games are listed as they are now.
    is_current: bool,
}

impl Start {
    pub fn new(launcher: Launcher) -> Result<Self, Fault> {
        let bundled =
            bundled::ALL.iter().map(|scenario| Ok(Entry::Bundled(Box::new(Scenario::parse(scenario.source())?))));
        let entries = bundled.chain([Ok(Entry::File)]).collect::<Result<_, Fault>>()?;
        Ok(Self { launcher, entries, selected: 0, prompt: None, fault: None, is_current: false })
    }

    /// A scenario starts a game, and tables are imported. A `.txt` file can be either.
    fn open_path(&self, path: PathBuf) -> Result<Box<dyn Scene>, Fault> {
        match Source::find(&path).and_then(Scenario::parse) {
            Ok(scenario) => self.launcher.open(&scenario, &[]),
            Err(_) if path.exists() && holds_tables(&path) => Ok(Box::new(Review::open(self.launcher.clone(), path)?)),
            Err(fault) => Err(fault),
        }
    }

    fn open(&mut self) -> Result<Step, Fault> {
        let scene = match (&self.entries[self.selected], &self.prompt) {
            (Entry::Bundled(scenario), _) => self.launcher.open(scenario, &[])?,
            (Entry::Saved(entry, summary), _) if summary.is_over => self.launcher.replay(entry)?,
            (Entry::Saved(entry, _), _) => self.launcher.resume(entry)?,
            (Entry::File, Some(prompt)) => self.open_path(typed_path(prompt.value()))?,
            (Entry::File, None) => {
                self.prompt = Some(Prompt::new("", PATH_LENGTH));
                return Ok(Step::Stay);
            }
        };
        (self.prompt, self.is_current) = (None, false);
        Ok(Step::Open(scene))
    }
}

/// A path as people type or paste it: in quotes, or from their home folder.
fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    let from_home = text.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    from_home.unwrap_or_else(|| text.into())
}

impl Scene for Start {
    fn act(&mut self, action: Action) -> Step {
        self.fault = None;
        match action {
            Action::Confirm => match self.open() {
                Ok(step) => return step,
                Err(fault) => self.fault = Some(fault),
            },
            Action::Back => self.prompt = None,
            _ if self.prompt.is_none() => self.selected = action.row(self.selected, self.entries.len()),
            _ => {}
        }
        Step::Stay
    }

    fn type_in(&mut self, event: &Event) -> bool {
        self.prompt.as_mut().is_some_and(|prompt| prompt.type_in(event))
    }

    fn is_typing(&self) -> bool {
        self.prompt.is_some()
    }

    fn refresh(&mut self) {
        if !std::mem::replace(&mut self.is_current, true) {
            self.entries.retain(|entry| !matches!(entry, Entry::Saved(..)));
            let games = self.launcher.store.entries().into_iter().filter(|entry| !entry.is_workshop()).take(GAMES_READ);
            let begun = games.filter_map(|entry| {
                entry.summary().filter(|summary| summary.has_ballot).map(|summary| Entry::Saved(entry, summary))
            });
            self.entries.extend(begun.take(GAMES_LISTED));
            self.selected = self.selected.min(self.entries.len() - 1);
        }
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        match self.prompt {
            Some(_) => vec![(Action::Confirm, "open"), (Action::Back, "cancel")],
            None => vec![(Action::Up, "choose"), (Action::Confirm, "start")],
        }
    }

    fn explanation(&self) -> Vec<String> {
        vec![
            "You play one company. A neutral mediator drafts joint plans with an ant colony, and everybody votes. \
             Nobody sees your costs, and you see nobody else's until the end."
                .to_owned(),
            "The scenarios listed here are invented. \"Open a file\" reads your own exports: items, bills of materials, \
             orders and stock, as CSV files or workbooks."
                .to_owned(),
        ]
    }

    fn draw(&self, paint: &mut Paint<'_>, area: Rect) {
        let look = paint.look;
        let area = centered(area, 100, 27);
        let (top, rest) = split_top(area, 4);
        let banner = [
            row![look.accent("   \\ /        ")],
            row![look.accent("    ●─●─●●●   "), "antmoot".bold(), "  Plan together. Keep your costs to yourself."],
            row![
                look.accent("     /|\\      "),
                look.muted("An ant colony proposes joint plans, and you vote on them.")
            ],
        ];
        paint.lines(top, banner);
        let entry = |entry: &Entry| match entry {
            Entry::Bundled(scenario) => {
                let advice = if scenario.source.name == bundled::FIRST_GAME { "new? start here: " } else { "" };
                let blurb =
                    if advice.is_empty() { scenario.blurb() } else { "a small supply chain, with a guide".to_owned() };
                vec![row![scenario.about().name.clone()], row![look.good(advice), look.muted(blurb)]]
            }
            Entry::Saved(_, summary) => {
                vec![
                    row![if summary.is_over { "Replay" } else { "Resume" }],
                    row![look.muted(format!("{}, {}", summary.title, summary.progress()))],
                ]
            }
            Entry::File => {
                vec![row!["Open a file…"], row![look.muted("your own spreadsheets, a folder of them, or a scenario")]]
            }
        };
        let (list, details) = split_top(rest, (cells(self.entries.len()) + 2).min(rest.height.saturating_sub(5)));
        let inner = paint.panel(list, "Choose a scenario");
        paint.grid(inner, Grid::new(&[], self.entries.iter().map(entry).collect()).elastic(1).selected(self.selected));
        let details = split_top(details, 8).0;
        let width = usize::from(details.width.saturating_sub(4));
        let mut lines: Vec<Line<'static>> = match (&self.entries[self.selected], &self.prompt) {
            (Entry::Bundled(scenario), _) => {
                paint.panel(details, &scenario.about().name);
                paint.edge_note(details, false, row![look.muted(format!("antmoot play {}", scenario.source.name))]);
                vec![row![scenario.about().description.clone()]]
            }
            (Entry::Saved(entry, summary), _) => {
                paint.panel(details, &summary.title);
                vec![row![format!("Your saved game {}.", entry.id)]]
            }
            (Entry::File, prompt) => {
                paint.panel(details, "Open a file");
                prompt.as_ref().map_or_else(
                    || vec![row!["Press ", look.key(Action::Confirm), ", then type or paste its path."]],
                    |prompt| vec![prompt.line(look, width)],
                )
            }
        };
        lines.extend(self.fault.iter().map(|fault| row![look.bad(fault.in_brief())]));
        paint.text(details.inner(Margin::new(2, 1)), lines);
    }
}
