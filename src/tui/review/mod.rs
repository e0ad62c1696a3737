//! The import screen: how each table was read, the open questions, and the plan that follows.
//!
//! Every answer changes the mapping, and the import runs again from the cells.

mod answer;
mod ask;
mod choices;
mod dialog;
mod draw;
mod draw_plan;
mod first_plan;
mod flat_game;
mod notes;
mod saving;
mod targets;
mod trial;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crossterm::event::Event;
use ratatui::layout::Rect;

use super::kinds::branches;
use super::paint::Paint;
use super::scene::KeyHint;
use super::{Action, Launcher, Scene, Step};
use crate::colony::Budget;
use crate::game::Background;
use crate::import::mapping::Mapping;
use crate::import::{Choice, Effect, Files, Import, Refusal, Subject};
use crate::negotiation::capitalised;
use crate::scenario::{Model, Setting, stem};
use answer::Answer;
use dialog::{Dialog, Reply};
use first_plan::FirstPlan;
pub use targets::Targets;
use trial::Trial;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Screen {
    Questions,
    Tables,
    Settings,
    Structure,
    Plan,
}

const SCREENS: [Screen; 5] = [Screen::Questions, Screen::Tables, Screen::Settings, Screen::Structure, Screen::Plan];

/// A row of the Questions screen.
#[derive(Clone)]
enum Question {
    /// There is no scenario until it is answered.
    Stop(Refusal),
    GoOn,
    /// A chain of one company is no game.
    Split,
    /// Nor is one in which nothing can be saved.
    Flat,
    Doubt {
        subject: Subject,
        text: String,
        remedy: String,
        effect: Effect,
    },
    Note(String),
}

pub struct Review {
    launcher: Launcher,
    files: Arc<Files>,
    mapping: Mapping,
    /// The mapping before each answer.
    undo: Vec<Mapping>,
    changes: Vec<Setting>,
    targets: Targets,
    import: Import,
    reading: Option<Background<Import>>,
    plan: Option<FirstPlan>,
    /// The plan before the last answer.
    previous: Option<FirstPlan>,
    planning: Option<Background<Option<FirstPlan>>>,
    trial: Option<Trial>,
    screen: Screen,
    /// The selected row of each screen.
    rows: [usize; SCREENS.len()],
    table: usize,
    first_period: usize,
    dialog: Option<Dialog>,
    notice: Option<String>,
    /// The mapping as it was last saved.
    saved: Option<Mapping>,
    is_quit_asked: bool,
}

impl Review {
    pub fn new(launcher: Launcher, files: Files, mapping: Mapping, changes: Vec<Setting>, targets: Targets) -> Self {
        let mut review = Self {
            launcher,
            files: Arc::new(files),
            mapping,
            undo: Vec::new(),
            changes,
            targets,
            import: Import::default(),
            reading: None,
            plan: None,
            previous: None,
            planning: None,
            trial: None,
            screen: Screen::Questions,
            rows: [0; SCREENS.len()],
            table: 0,
            first_period: 0,
            dialog: None,
            notice: None,
            saved: None,
            is_quit_asked: false,
        };
        review.read_again();
        review
    }

    /// Says which mapping is used that the user did not ask for.
    pub fn with_earlier_mapping(self, path: Option<&Path>) -> Self {
        let notice = path.map(|path| format!("Your answers in {} are used.", path.display()));
        Self { notice, ..self }
    }

    fn read_again(&mut self) {
        self.trial = None;
        let (files, mapping, changes) = (Arc::clone(&self.files), self.mapping.clone(), self.changes.clone());
        let name = stem(&self.targets.scenario);
        let read = move |_: &_| Import::of(&files, &mapping, &name, &changes);
        (self.reading, self.planning) =
            (Some(Background::start(&self.launcher.notifier, 0, Budget::Effort(1), read)), None);
    }

    fn change(&mut self, edit: impl FnOnce(&mut Mapping)) {
        self.undo.push(self.mapping.clone());
        edit(&mut self.mapping);
        self.read_again();
    }

    fn is_one_company(&self) -> bool {
        self.import
            .scenario
            .as_ref()
            .is_some_and(|scenario| matches!(scenario.model, Model::Chain(_)) && scenario.parties() < 2)
    }

    /// What must be answered, the way on, what deserves a look, and last what was assumed.
    fn questions(&self) -> Vec<Question> {
        let account = &self.import.account;
        let mut questions: Vec<Question> = account.refusals.iter().cloned().map(Question::Stop).collect();
        if questions.is_empty() && self.import.scenario.is_some() {
            questions.push(Question::GoOn);
        }
        for warning in account.warnings().iter().cloned() {
            questions.push(Question::Doubt {
                subject: warning.subject,
                text: capitalised_sentence(&notes::without_flags(&warning.text)),
                remedy: warning.remedy,
                effect: warning.effect,
            });
        }
        if self.is_one_company() {
            questions.push(Question::Split);
        } else if self.is_flat() {
            questions.push(Question::Flat);
        }
        let scenario = self.import.scenario.as_ref();
        questions.extend(account.notes.iter().map(|note| Question::Note(notes::in_words(note, scenario))));
        questions
    }

    fn choices(&self) -> &'static [Choice] {
        if self.import.is_line() { &choices::LINE_CHOICES } else { &choices::CHAIN_CHOICES }
    }

    fn row(&self) -> usize {
        self.rows[self.screen as usize]
    }

    fn row_count(&self, screen: Screen) -> usize {
        let model = self.import.scenario.as_ref().map(|scenario| &scenario.model);
        match (screen, model) {
            (Screen::Questions, _) => self.questions().len(),
            // The role comes before the columns.
            (Screen::Tables, _) => self.import.readings.get(self.table).map_or(0, |reading| 1 + reading.columns.len()),
            (Screen::Settings, _) => self.choices().len(),
            (Screen::Structure, Some(Model::Chain(case))) => branches(&case.model).len(),
            (Screen::Structure, Some(Model::Line(case))) => case.model.tasks.len(),
            (Screen::Structure, _) => 0,
            (Screen::Plan, _) => self.plan.as_ref().map_or(0, FirstPlan::row_count),
        }
    }

    /// Opens the dialog, or the screen, that settles what is selected.
    fn open_selected(&mut self) {
        let row = self.row();
        match self.screen {
            Screen::Questions => match self.questions().get(row) {
                Some(Question::Stop(Refusal { conversion: Some(conversion), .. })) => self.ask_conversion(conversion),
                Some(&(Question::Stop(Refusal { subject, .. }) | Question::Doubt { subject, .. })) => {
                    self.go_to(subject)
                }
                Some(Question::GoOn) => self.ask_way_on(),
                Some(Question::Split) => self.ask_choice(Choice::SplitBy),
                Some(Question::Flat) => self.ask_about_flat_game(),
                Some(Question::Note(_)) | None => {}
            },
            Screen::Tables => match row.checked_sub(1) {
                None => self.ask_role(self.table),
                Some(position) => self.ask_key(self.table, position),
            },
            Screen::Settings => {
                if let Some(&choice) = self.choices().get(row) {
                    self.ask_choice(choice);
                }
            }
            Screen::Structure => self.ask_item_costs(row),
            Screen::Plan => self.ask_way_on(),
        }
    }

    fn go_to(&mut self, subject: Subject) {
        let (table, column) = match subject {
            Subject::Choice(choice) => return self.ask_choice(choice),
            Subject::EndProduct(table) => return self.ask_end_product(table),
            Subject::Nowhere => {
                return self.notice = Some("This is for you to check; no answer here changes it.".to_owned());
            }
            Subject::Table(table) => (table, None),
            Subject::Column(table, column) => (table, Some(column)),
        };
        let Some(reading) = self.import.readings.get(table) else { return };
        let position = reading.columns.iter().position(|known| Some(known.index) == column);
        (self.screen, self.table) = (Screen::Tables, table);
        self.rows[Screen::Tables as usize] = position.map_or(0, |position| position + 1);
    }
}

/// A warning starts with a file's name as often as with a word, and only a word takes a capital.
fn capitalised_sentence(text: &str) -> String {
    let first = text.split(' ').next().unwrap_or_default();
    if first.chars().all(char::is_alphabetic) { capitalised(text) } else { text.to_owned() }
}

impl Scene for Review {
    fn act(&mut self, action: Action) -> Step {
        (self.notice, self.is_quit_asked) = (None, false);
        if let Some(mut dialog) = self.dialog.take() {
            match dialog.act(action) {
                Reply::Stay => self.dialog = Some(dialog),
                Reply::Cancelled => {}
                Reply::Given(answer, text) => match self.take(answer, &text) {
                    Ok(step) => return step,
                    Err(reason) => self.dialog = Some(dialog.refused(reason)),
                },
            }
            return Step::Stay;
        }
        match action {
            Action::Back if self.screen != Screen::Questions => self.screen = Screen::Questions,
            Action::Back if self.saved.as_ref() != Some(&self.mapping) && !self.undo.is_empty() => self.ask_to_leave(),
            Action::Back => return Step::Close,
            // What is selected may be about to change.
            Action::Confirm | Action::Change | Action::Save if self.reading.is_some() => {}
            Action::Confirm | Action::Change => self.open_selected(),
            Action::Save => self.ask_way_on(),
            Action::Undo if let Some(mapping) = self.undo.pop() => {
                self.mapping = mapping;
                self.read_again();
            }
            Action::Next => self.screen = SCREENS[(self.screen as usize + 1) % SCREENS.len()],
            Action::Left | Action::Right if self.screen == Screen::Tables => {
                self.table = action.column(self.table, self.import.readings.len());
                self.rows[Screen::Tables as usize] = 0;
            }
            Action::Left | Action::Right if self.screen == Screen::Plan => {
                self.first_period = action.column(self.first_period, self.plan.as_ref().map_or(0, FirstPlan::periods));
            }
            _ => {
                self.rows[self.screen as usize] = action.row(self.row(), self.row_count(self.screen));
                self.screen = *action.screen().and_then(|index| SCREENS.get(index)).unwrap_or(&self.screen);
            }
        }
        Step::Stay
    }

    fn type_in(&mut self, event: &Event) -> bool {
        self.dialog.as_mut().is_some_and(|dialog| dialog.type_in(event))
    }

    fn is_typing(&self) -> bool {
        self.dialog.as_ref().is_some_and(Dialog::is_typing)
    }

    fn may_quit(&mut self) -> bool {
        let is_safe = self.undo.is_empty() || self.saved.as_ref() == Some(&self.mapping);
        self.notice = Some("Your answers are not saved. Quit again to lose them.".to_owned());
        is_safe || std::mem::replace(&mut self.is_quit_asked, true)
    }

    fn refresh(&mut self) {
        // An open question was asked of the settings as they are.
        if self.dialog.is_none() {
            self.follow_trial();
        }
        if let Some(import) = self.reading.as_ref().and_then(Background::result) {
            (self.import, self.reading) = (import.clone(), None);
            self.previous = self.plan.take().or(self.previous.take());
            self.planning = self.import.finished().ok().map(|scenario| FirstPlan::start(scenario, &self.launcher));
            self.table = self.table.min(self.import.readings.len().saturating_sub(1));
            self.rows = SCREENS.map(|screen| self.rows[screen as usize].min(self.row_count(screen).saturating_sub(1)));
            self.rows[Screen::Questions as usize] = 0;
        }
        if let Some(plan) = self.planning.as_ref().and_then(Background::result) {
            (self.plan, self.planning) = (plan.clone(), None);
        }
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        if let Some(dialog) = &self.dialog {
            return dialog.key_hints();
        }
        let mut key_hints = match self.screen {
            Screen::Questions => vec![(Action::Up, "choose"), (Action::Confirm, "answer")],
            Screen::Tables => vec![(Action::Left, "table"), (Action::Up, "column"), (Action::Confirm, "correct")],
            Screen::Settings => vec![(Action::Up, "choose"), (Action::Confirm, "change")],
            Screen::Structure if self.import.is_line() => vec![(Action::Up, "scroll")],
            Screen::Structure => vec![(Action::Up, "choose"), (Action::Confirm, "its costs")],
            Screen::Plan => vec![(Action::Up, "scroll"), (Action::Left, "periods")],
        };
        key_hints.extend([
            (Action::Save, "save and go on"),
            (Action::Undo, "undo"),
            (Action::Next, ""),
            (Action::Back, ""),
        ]);
        key_hints.extend(Action::SCREENS[..SCREENS.len()].iter().map(|&screen| (screen, "")));
        key_hints
    }

    fn explanation(&self) -> Vec<String> {
        vec![
            "antmoot has guessed what each of your tables and columns is. Questions marked ✗ must be answered. Those \
             marked ! may change the plan, the weightiest first, so look at each."
                .to_owned(),
            "Your files are never changed. Saving writes a scenario, and a mapping with all your answers, so that next \
             week's export needs none."
                .to_owned(),
        ]
    }

    fn draw(&self, paint: &mut Paint<'_>, area: Rect) {
        self.draw_screens(paint, area);
    }

    fn farewell(&self) -> Option<String> {
        self.saved.as_ref().map(|_| self.targets.way_back())
    }
}

impl Review {
    /// The screen for a file or a folder, with the mapping that an earlier visit saved for it.
    pub fn open(launcher: Launcher, path: PathBuf) -> Result<Self, crate::scenario::Fault> {
        let targets = Targets::new(vec![path], None, None);
        let earlier = targets.earlier_mapping();
        let mapping = match &earlier {
            Some(path) => Mapping::read(&crate::scenario::Source::read(path)?)?,
            None => Mapping::default(),
        };
        let files = Files::read(&targets.inputs, mapping.options.encoding)?;
        Ok(Self::new(launcher, files, mapping, Vec::new(), targets).with_earlier_mapping(earlier.as_deref()))
    }

    fn ask_to_leave(&mut self) {
        let options = vec![
            ("Stay".to_owned(), String::new(), Answer::Nothing),
            ("Leave".to_owned(), "and lose them".to_owned(), Answer::Leave),
        ];
        self.dialog = Some(Dialog::menu("Your answers are not saved", "", options, 0));
    }
}
