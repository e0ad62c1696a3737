//! The import screen's frame, its questions, its tables and its settings.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::choices::{shown, wording};
use super::flat_game::WHY_FLAT;
use super::{Question, Review, Screen};
use crate::import::{Column, Effect, Evidence, Reading, Refusal, Role, Subject, Usage};
use crate::negotiation::{capitalised, count};
use crate::scenario::stem;
use crate::tui::look::row;
use crate::tui::paint::{Grid, Paint, cells, clip, height_of, right, split_bottom, split_top};
use crate::tui::{Action, Look};

impl Review {
    pub(super) fn draw_screens(&self, paint: &mut Paint<'_>, whole: Rect) {
        let (look, account) = (paint.look, &self.import.account);
        let status = match (account.refusals.len(), account.warnings().len()) {
            _ if self.reading.is_some() => look.warning("reading…"),
            (0, 0) => look.good("ready"),
            (0, doubts) => look.warning(format!("ready; {doubts} to look at")),
            (stops, _) => look.bad(format!("{stops} to answer")),
        };
        let area = paint.header(whole, row![stem(&self.targets.scenario), " · import"], row![status]);
        let structure = if self.import.is_line() { "Tasks" } else { "Bill" };
        let area = paint.tabs(area, &["Questions", "Tables", "Settings", structure, "Plan"], self.screen as usize);
        let foot =
            self.notice.as_ref().map_or_else(|| self.plan_in_brief(look), |notice| row![look.warning(notice.clone())]);
        let area = paint.foot(area, vec![foot]);
        match self.screen {
            Screen::Questions => self.draw_questions(paint, area),
            Screen::Tables => self.draw_tables(paint, area),
            Screen::Settings => self.draw_settings(paint, area),
            Screen::Structure => self.draw_structure(paint, area),
            Screen::Plan => self.draw_plan(paint, area),
        }
        if let Some(dialog) = &self.dialog {
            dialog.draw(paint, whole);
        }
    }

    /// A text with its files by name alone, since their folder is the same throughout.
    fn without_folders(&self, text: &str) -> String {
        let folders = self.files.paths.iter().filter_map(|path| path.strip_prefix(".").unwrap_or(path).parent());
        let folders = folders.filter(|folder| !folder.as_os_str().is_empty());
        folders.fold(text.to_owned(), |text, folder| text.replace(&folder.join("").display().to_string(), ""))
    }

    /// A question's mark, its line in the list, and all that there is to say about it.
    fn describe(&self, look: &Look, question: &Question) -> (Span<'static>, String, Vec<Line<'static>>) {
        let press = |what: &str| row![look.key(Action::Confirm), format!(" {what}")];
        let way = |subject: Subject, remedy: &str| match subject {
            Subject::Table(_) => press("shows the table."),
            Subject::Column(..) => press("shows the column."),
            Subject::Choice(choice) => press(&format!("sets it: {}.", self.wording(choice).0.to_lowercase())),
            Subject::EndProduct(_) => press("names the product."),
            Subject::Nowhere => row![look.muted(capitalised(remedy))],
        };
        match question {
            Question::Stop(Refusal { fault, subject, conversion }) => {
                let is_general = matches!(subject, Subject::Choice(_)) && !fault.origin().contains(", cell");
                let text = if is_general {
                    capitalised(fault.cause())
                } else {
                    self.without_folders(&format!("{}: {}", fault.origin(), fault.cause()))
                };
                let mut lines = vec![row![format!("{}.", text.replace('_', " "))]];
                let is_in_table = matches!(subject, Subject::Table(_) | Subject::Column(..));
                if is_in_table && conversion.is_none() && !fault.remedy().starts_with("say") {
                    let in_file = fault.remedy().split(", or give").next().unwrap_or_default();
                    lines.push(row![look.muted(format!("{}.", capitalised(in_file)))]);
                }
                lines.push(if conversion.is_some() { press("says how many.") } else { way(*subject, fault.remedy()) });
                let headline = if let (true, Subject::Choice(choice)) = (is_general, subject) {
                    format!("{}?", self.wording(*choice).0)
                } else {
                    text
                };
                (look.bad("✗"), headline, lines)
            }
            Question::GoOn => {
                let what = self.import.scenario.as_ref().map(|scenario| scenario.blurb()).unwrap_or_default();
                let doubts = if self.import.account.warnings().is_empty() {
                    ""
                } else {
                    " The points marked ! may change the plan, so look at them first."
                };
                (
                    look.good("✓"),
                    "Save, and go on to what-if or a game".to_owned(),
                    vec![row![format!("Your files give this: {what}.{doubts}")], press("goes on.")],
                )
            }
            Question::Flat => (
                look.accent("?"),
                "A game would be flat. Try other settings?".to_owned(),
                vec![row![WHY_FLAT], press("shows what to try.")],
            ),
            Question::Split => {
                let text = "Your files name no companies that could negotiate. For a game, split the chain by supplier or by level.";
                (
                    look.accent("?"),
                    "Split the chain into companies, for a game?".to_owned(),
                    vec![row![text], press("chooses how.")],
                )
            }
            Question::Doubt { subject, text, remedy, effect } => {
                let text = self.without_folders(text);
                let stake = match effect {
                    Effect::Rows => "whole rows",
                    Effect::Quantities => "quantities",
                    Effect::Timing => "timing",
                    Effect::Costs => "costs",
                };
                let mut action = way(*subject, remedy);
                action.spans.insert(0, look.muted(format!("At stake: {stake}. ")));
                (look.warning("!"), text.clone(), vec![row![format!("{text}.")], action])
            }
            Question::Note(text) => {
                (look.muted("·"), self.without_folders(text), vec![row![self.without_folders(text)]])
            }
        }
    }

    fn draw_questions(&self, paint: &mut Paint<'_>, area: Rect) {
        /// The detail keeps one height for all but the longest texts, so that the list does not jump.
        const DETAIL_ROWS: u16 = 4;
        let (look, questions) = (paint.look, self.questions());
        let Some(selected) = questions.get(self.row()) else {
            paint.panel(area, "Reading your files…");
            return;
        };
        let detail = self.describe(look, selected).2;
        let (top, bottom) =
            split_bottom(area, height_of(&detail, area.width - 4).clamp(DETAIL_ROWS, area.height / 2) + 2);
        let line = |question: &Question| {
            let (mark, text, _) = self.describe(look, question);
            vec![
                row![mark],
                row![if matches!(question, Question::Note(_)) { look.muted(text) } else { Span::raw(text) }],
            ]
        };
        let inner = paint.panel(top, "Open questions, then what was assumed");
        paint.grid(inner, Grid::new(&[], questions.iter().map(line).collect()).elastic(1).selected(self.row()));
        let inner = paint.panel(bottom, "");
        paint.text(inner, detail);
    }

    fn draw_tables(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, readings) = (paint.look, &self.import.readings);
        let Some(reading) = readings.get(self.table) else {
            paint.panel(area, "No table could be read");
            return;
        };
        let (top, bottom) = split_top(area, cells(readings.len()).min(area.height / 3) + 2);
        let line = |reading: &Reading| {
            let is_own = |subject: Subject| matches!(subject, Subject::Table(place) | Subject::Column(place, _) | Subject::EndProduct(place) if place == reading.place);
            let account = &self.import.account;
            let mark = if account.refusals.iter().any(|refusal| is_own(refusal.subject)) {
                look.bad("✗")
            } else if account.warnings().iter().any(|warning| is_own(warning.subject)) {
                look.warning("!")
            } else {
                look.good("✓")
            };
            vec![
                row![mark],
                row![reading.label()],
                row![role(look, reading)],
                right(look.muted(count(reading.rows.len(), "row"))),
            ]
        };
        let inner = paint.panel(top, "Your tables");
        paint.grid(inner, Grid::new(&[], readings.iter().map(line).collect()).elastic(1).selected(self.table));
        paint.edge_note(
            top,
            false,
            row![
                look.key(Action::Left),
                look.key(Action::Right),
                look.muted(format!(" {} of {}", self.table + 1, readings.len()))
            ],
        );

        let inner = paint.panel(bottom, &reading.label());
        let third = usize::from(inner.width) / 3;
        let why = if reading.role.is_some() { reading.why } else { "say what it is, and then its columns" };
        let whole = vec![row!["The whole table".italic()], row![role(look, reading)], row![look.muted(why)]];
        let line = |column: &Column| {
            let values = column.profile.samples.iter().take(8).map(String::as_str).collect::<Vec<&str>>().join(" · ");
            let header = if column.header.is_empty() { column.title() } else { column.header.clone() };
            vec![
                clip(row![header], third - 2),
                clip(row![meaning(look, reading, column)], third + 6),
                row![look.muted(values)],
            ]
        };
        let rows = [whole].into_iter().chain(reading.columns.iter().map(line)).collect();
        paint.grid(inner, Grid::new(&["Column", "Read as", "Values"], rows).elastic(2).selected(self.row()));
    }

    fn draw_settings(&self, paint: &mut Paint<'_>, area: Rect) {
        let look = paint.look;
        let (top, bottom) = split_bottom(area, 5);
        let line = |&choice: &_| {
            let (value, is_given) = shown(choice, &self.mapping.options);
            let is_needed =
                self.import.account.refusals.iter().any(|refusal| refusal.subject == Subject::Choice(choice));
            let value = if is_needed {
                look.bad(format!("✗ {value}"))
            } else if is_given {
                value.bold()
            } else {
                look.muted(value)
            };
            vec![row![wording(choice).0], row![value]]
        };
        let inner = paint.panel(top, "What your files leave open");
        paint.grid(inner, Grid::new(&[], self.choices().iter().map(line).collect()).elastic(1).selected(self.row()));
        let inner = paint.panel(bottom, "");
        paint.text(inner, self.choices().get(self.row()).map(|&choice| row![wording(choice).1]));
    }
}

fn role(look: &Look, reading: &Reading) -> Span<'static> {
    match reading.role {
        None => look.warning("not recognised"),
        Some(Role::Ignore) => look.muted("left out"),
        Some(role) => look.accent(role.meaning()),
    }
}

fn meaning(look: &Look, reading: &Reading, column: &Column) -> Span<'static> {
    match reading.usage(column) {
        Usage::Read(key) if column.evidence == Evidence::Hint => look.warning(format!("{}?", key.meaning())),
        Usage::Read(key) => Span::raw(key.meaning()),
        Usage::Period => Span::raw("a period"),
        Usage::Harmless => look.muted("not needed"),
        Usage::Unread => look.warning("! not read"),
    }
}
