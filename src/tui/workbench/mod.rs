//! The what-if workbench: change a figure, and see the base against the variant.

mod draw;
mod study;

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use crossterm::event::Event;
use ratatui::layout::Rect;

use super::capacity::CapacityScreen;
use super::look::for_shell;
use super::paint::{Paint, Prompt};
use super::scene::KeyHint;
use super::{Action, Scene, Step};
use crate::colony::{Budget, Run};
use crate::game::{Background, Notifier, Rules};
use crate::negotiation::{Case, Mechanism, Terms};
use crate::report;
use crate::scenario::{Fault, Setting, Source, printable, stem};
use crate::whatif::{Column, Parameter, Vary, parameters};
use study::Study;

/// The quick answer takes a part of the full effort, and so is the same every time. Where the full effort is
/// larger than this, that would not feel immediate, and it goes by the clock.
const MOST_EFFORT_FOR_QUICK: u64 = 3_000_000;
const QUICK_EFFORT_DIVISOR: u64 = 4;
const QUICK_TIME: Duration = Duration::from_millis(350);
/// The most characters that can be typed: of a path, and of a figure, a filter or a name that heads a column.
const PATH_LENGTH: usize = 500;
const WORD_LENGTH: usize = 24;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Screen {
    Change,
    Moved,
    Variants,
    Capacity,
}

const SCREENS: [Screen; 4] = [Screen::Change, Screen::Moved, Screen::Variants, Screen::Capacity];

/// What a line of typing is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Asking {
    Value,
    Name,
    File,
    Filter,
}

pub struct Workbench<K: Vary> {
    base: Arc<Source>,
    /// The changes that the base has over its file.
    in_base: Vec<Setting>,
    title: String,
    base_parameters: Vec<Parameter>,
    rules: Rules,
    effort: u64,
    notifier: Notifier,
    settings: Vec<Setting>,
    /// The settings before each change.
    undo: Vec<Vec<Setting>>,
    study: Option<Study<K>>,
    search: Option<Background<Result<Study<K>, Fault>>>,
    screen: Screen,
    /// Those that this scenario has.
    screens: &'static [Screen],
    capacity: CapacityScreen,
    /// The selected row of each screen.
    rows: [usize; SCREENS.len()],
    filter: String,
    prompt: Option<(Asking, Prompt)>,
    notice: Option<String>,
    /// The settings of each variant that was written to a file.
    saved: Vec<Vec<Setting>>,
    is_leave_asked: bool,
    /// Whether there is a scene below it to go back to.
    pub is_on_top: bool,
}

impl<K: Vary> Workbench<K> {
    /// More columns than this would not fit a screen.
    const MOST_KEPT: usize = 4;

    pub fn new(
        (base, case): (Source, &Case<K>),
        in_base: &[Setting],
        settings: Vec<Setting>,
        rules: Rules,
        notifier: Notifier,
    ) -> Result<Self, Fault> {
        let mut workbench = Self {
            base_parameters: parameters(&base, K::SCHEMA)?,
            base: Arc::new(base),
            in_base: in_base.to_vec(),
            title: case.about.name.clone(),
            rules,
            effort: case.model.default_effort(Terms::of(Mechanism::Compensation)),
            screens: if K::has_capacity(case) { &SCREENS } else { &SCREENS[..Screen::Capacity as usize] },
            capacity: CapacityScreen::new(notifier.clone(), rules),
            notifier,
            undo: if settings.is_empty() { Vec::new() } else { vec![Vec::new()] },
            settings,
            study: None,
            search: None,
            screen: Screen::Change,
            rows: [0; SCREENS.len()],
            filter: String::new(),
            prompt: None,
            notice: None,
            saved: Vec::new(),
            is_leave_asked: false,
            is_on_top: false,
        };
        workbench.ask();
        Ok(workbench)
    }

    /// Starts on a quick answer for the present settings, in place of any search under way.
    fn ask(&mut self) {
        let quick = if self.effort <= MOST_EFFORT_FOR_QUICK {
            Budget::Effort(self.effort / QUICK_EFFORT_DIVISOR)
        } else {
            Budget::Time(QUICK_TIME)
        };
        let columns = self.study.as_ref().map(|study| study.columns.clone()).unwrap_or_default();
        let (base, settings) = (Arc::clone(&self.base), self.settings.clone());
        self.search = Some(Background::start(&self.notifier, self.rules.seed, quick, move |run| {
            Study::answer(columns, &base, &settings, run)
        }));
    }

    fn change(&mut self, setting: Setting, replaces: bool) {
        self.undo.push(self.settings.clone());
        if replaces {
            self.settings.pop();
        }
        if setting.value != "+0%" {
            self.settings.push(setting);
        }
        self.ask();
    }

    /// The parameters that pass the filter, as they stand in the variant.
    fn parameters(&self) -> Vec<&Parameter> {
        let all = self.study.as_ref().map_or(&self.base_parameters[..], |study| &study.parameters);
        let filter = self.filter.to_lowercase();
        all.iter()
            .filter(|parameter| filter.split_whitespace().all(|word| parameter.label.to_lowercase().contains(word)))
            .collect()
    }

    fn parameter(&self) -> Option<Parameter> {
        self.parameters().get(self.rows[Screen::Change as usize]).copied().cloned()
    }

    /// The study, if it is about the present settings.
    fn current(&mut self) -> Option<&mut Study<K>> {
        self.study.as_mut().filter(|study| study.columns.last().is_some_and(|column| column.settings == self.settings))
    }

    fn submit(&mut self, asking: Asking, text: &str) -> Result<(), String> {
        match asking {
            Asking::Filter => {}
            Asking::Value => {
                let parameter = self.parameter().ok_or("No figure is selected.")?;
                if !text.ends_with('%') && (parameter.is_sum || text.parse::<f64>().is_err()) {
                    return Err(if parameter.is_sum {
                        "This is a sum, so give a percentage such as +20%."
                    } else {
                        "Type a number such as 12.5, or a percentage such as +20%."
                    }
                    .to_owned());
                }
                self.change(Setting::new(parameter.path, text), false);
            }
            Asking::Name => {
                let study = self.current().ok_or("The variant is still being planned.")?;
                let last = study.columns.len() - 1;
                study.columns.insert(last, Column { name: text.to_owned(), ..study.columns[last].clone() });
                // The next variant starts from the base again.
                self.undo.push(std::mem::take(&mut self.settings));
                self.screen = Screen::Variants;
                self.ask();
            }
            Asking::File => {
                let path = Path::new(text);
                if path.exists() {
                    return Err(format!("{text} exists already; choose another name."));
                }
                let settings = self.shown_variant().map_or(&self.settings, |column| &column.settings).clone();
                let source = self.base.with(&settings).map_err(|fault| fault.in_brief())?;
                report::save(path, source.text.as_bytes()).map_err(|error| format!("Cannot write {text}: {error}."))?;
                self.saved.push(settings);
                self.notice = Some(format!("Saved as {text}. The original is untouched."));
            }
        }
        Ok(())
    }

    /// The kept variant that is selected on the Variants screen.
    fn shown_variant(&self) -> Option<&Column<K>> {
        if self.screen != Screen::Variants {
            return None;
        }
        let columns = &self.study.as_ref()?.columns;
        columns[1..columns.len() - 1].get(self.rows[Screen::Variants as usize])
    }

    fn kept(&self) -> usize {
        self.study.as_ref().map_or(0, |study| study.columns.len() - 2)
    }

    fn has_unsaved_variant(&self) -> bool {
        let kept = self.study.iter().flat_map(|study| &study.columns[1..study.columns.len() - 1]);
        let mut variants = kept.map(|column| &column.settings).chain([&self.settings]);
        variants.any(|settings| !settings.is_empty() && !self.saved.contains(settings))
    }

    fn open_prompt(&mut self, asking: Asking, text: &str) {
        self.prompt = Some((asking, Prompt::new(text, if asking == Asking::File { PATH_LENGTH } else { WORD_LENGTH })));
    }
}

impl<K: Vary> Scene for Workbench<K> {
    fn act(&mut self, action: Action) -> Step {
        self.notice = None;
        let was_leave_asked = std::mem::take(&mut self.is_leave_asked);
        if let Some((asking, prompt)) = self.prompt.take() {
            match action {
                Action::Back if asking == Asking::Filter => self.filter.clear(),
                Action::Back => {}
                Action::Confirm if asking == Asking::Filter || !prompt.value().trim().is_empty() => {
                    if let Err(reason) = self.submit(asking, prompt.value().trim()) {
                        (self.notice, self.prompt) = (Some(reason), Some((asking, prompt)));
                    }
                }
                _ => self.prompt = Some((asking, prompt)),
            }
            return Step::Stay;
        }
        match action {
            Action::Back if self.screen != Screen::Change => self.screen = Screen::Change,
            Action::Back if self.filter.is_empty() && self.is_on_top => {
                if was_leave_asked || !self.has_unsaved_variant() {
                    return Step::Close;
                }
                self.notice = Some("A variant is not saved. Go back again to lose it.".to_owned());
                self.is_leave_asked = true;
            }
            Action::Back => self.filter.clear(),
            Action::Confirm | Action::Change if self.screen == Screen::Change => self.open_prompt(Asking::Value, ""),
            Action::Confirm if let Some(settings) = self.shown_variant().map(|column| column.settings.clone()) => {
                self.undo.push(std::mem::replace(&mut self.settings, settings));
                self.screen = Screen::Change;
                self.ask();
            }
            Action::Find => {
                self.screen = Screen::Change;
                self.open_prompt(Asking::Filter, &self.filter.clone());
            }
            Action::Undo if let Some(settings) = self.undo.pop() => {
                self.settings = settings;
                self.ask();
            }
            Action::KeepVariant if self.settings.is_empty() => self.notice = Some("Change something first.".to_owned()),
            Action::KeepVariant if self.kept() >= Self::MOST_KEPT => {
                self.notice = Some("No more variants fit side by side; you can still save this one.".to_owned())
            }
            Action::KeepVariant => self.open_prompt(Asking::Name, ""),
            Action::Save => {
                let name = self.shown_variant().map_or("variant".to_owned(), |column| {
                    column.name.replace(|letter: char| !letter.is_alphanumeric(), "-")
                });
                self.open_prompt(Asking::File, &format!("{}-{name}.toml", stem(Path::new(&self.base.name))));
            }
            _ if self.screen == Screen::Capacity && action.screen().is_none() => self.capacity.act(action),
            _ if self.screen == Screen::Change && action.sideways() != 0 => {
                if let Some((setting, replaces)) =
                    self.parameter().map(|parameter| parameter.step(action.sideways(), self.settings.last()))
                {
                    self.change(setting, replaces);
                }
            }
            _ => {
                let moved = || {
                    self.study
                        .as_ref()
                        .map_or(0, |study| study.columns[study.columns.len() - 1].moved_from(&study.columns[0]).len())
                };
                let count = match self.screen {
                    Screen::Change => self.parameters().len(),
                    Screen::Moved => moved(),
                    Screen::Variants => self.kept(),
                    Screen::Capacity => 0,
                };
                let row = &mut self.rows[self.screen as usize];
                *row = action.row(*row, count);
                if let Some(&screen) = action.screen().and_then(|index| self.screens.get(index)) {
                    self.screen = screen;
                }
            }
        }
        Step::Stay
    }

    fn type_in(&mut self, event: &Event) -> bool {
        let Some((asking, prompt)) = &mut self.prompt else { return false };
        let is_taken = prompt.type_in(event);
        if *asking == Asking::Filter {
            (self.filter, self.rows[Screen::Change as usize]) = (prompt.value().to_owned(), 0);
        }
        is_taken
    }

    fn is_typing(&self) -> bool {
        self.prompt.is_some()
    }

    fn refresh(&mut self) {
        match self.search.as_ref().and_then(Background::result) {
            None => {}
            Some(Ok(study)) => {
                let (columns, parameters, is_provisional) =
                    (study.columns.clone(), Arc::clone(&study.parameters), study.is_provisional);
                self.study =
                    Some(Study { columns: columns.clone(), parameters: Arc::clone(&parameters), is_provisional });
                let budget = self.rules.budget_or(self.effort);
                let refine = move |run: &Run| Ok(Study::refined(columns, parameters, run));
                self.search =
                    is_provisional.then(|| Background::start(&self.notifier, self.rules.seed, budget, refine));
            }
            Some(Err(fault)) => {
                self.notice = Some(format!("That change was taken back: {}.", fault.cause()));
                self.search = None;
                if let Some(settings) = self.undo.pop() {
                    self.settings = settings;
                    self.ask();
                }
            }
        }
        let variant = self.study.as_ref().and_then(|study| study.columns.last());
        self.capacity.follow(match variant {
            Some(variant) if self.screen == Screen::Capacity => K::capacity(&variant.case, &variant.priced.plan),
            _ => None,
        });
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        let mut key_hints = match (&self.prompt, self.screen) {
            (Some(_), _) => return vec![(Action::Confirm, "done"), (Action::Back, "cancel")],
            (None, Screen::Change) => {
                vec![(Action::Left, "change"), (Action::Confirm, "type"), (Action::Find, "find"), (Action::Up, "")]
            }
            (None, Screen::Capacity) => self.capacity.key_hints(),
            (None, Screen::Moved) => vec![(Action::Up, "scroll")],
            (None, Screen::Variants) => vec![(Action::Up, "choose"), (Action::Confirm, "work on it")],
        };
        key_hints.extend([
            (Action::Undo, "undo"),
            (Action::KeepVariant, "keep"),
            (Action::Save, "save"),
            (Action::Back, if self.is_on_top { "back" } else { "" }),
        ]);
        key_hints.extend(Action::SCREENS[..self.screens.len()].iter().map(|&screen| (screen, "")));
        key_hints
    }

    fn explanation(&self) -> Vec<String> {
        if self.screen == Screen::Capacity {
            return self.capacity.explanation();
        }
        vec![
            "Change any figure, and the plan is redone from the last one. The books are open: each column shows the \
             cheapest plan for all parties together, before any payments."
                .to_owned(),
            "Both columns get each other's plans to try, so a difference comes from your change and not from luck. \
             The base may therefore get a little better as you work."
                .to_owned(),
        ]
    }

    fn draw(&self, paint: &mut Paint<'_>, area: Rect) {
        self.draw_screens(paint, area);
    }

    /// Variants are not saved unasked, so the way back to each is printed.
    fn farewell(&self) -> Option<String> {
        let kept = self.study.iter().flat_map(|study| &study.columns[1..study.columns.len() - 1]);
        let variants =
            kept.map(|column| (column.name.as_str(), &column.settings)).chain([("Last variant", &self.settings)]);
        let line = |(name, settings): (&str, &Vec<Setting>)| {
            let flags: String = self
                .in_base
                .iter()
                .chain(settings)
                .map(|setting| format!(" --set {}", for_shell(&setting.to_string())))
                .collect();
            (!settings.is_empty()).then(|| format!("{name}: antmoot whatif {}{flags}", for_shell(&self.base.name)))
        };
        let lines: Vec<String> = variants.filter_map(line).map(|line| printable(&line)).collect();
        (!lines.is_empty()).then(|| format!("To come back to your variants:\n  {}", lines.join("\n  ")))
    }
}
