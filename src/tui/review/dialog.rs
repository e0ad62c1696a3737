//! A question over the import screen: a list to choose from, or a line to type.

use crossterm::event::Event;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::answer::Answer;
use crate::tui::Action;
use crate::tui::look::row;
use crate::tui::paint::{Grid, Paint, Prompt, split_bottom};
use crate::tui::scene::KeyHint;

/// A label, a few words about it, and what choosing it means.
pub type Entry = (String, String, Answer);

/// A longer list gets a line to narrow it down by typing.
const SHORT_LIST: usize = 14;
/// The most characters that can be typed: a few words to narrow a list, and an answer, which may be a path.
const FILTER_LENGTH: usize = 40;
const ANSWER_LENGTH: usize = 500;

pub struct Dialog {
    title: String,
    help: String,
    /// Empty where the answer is typed.
    entries: Vec<Entry>,
    selected: usize,
    /// The answer, or the words that narrow the list.
    prompt: Option<Prompt>,
    /// What a typed answer is for.
    purpose: Answer,
    refusal: Option<String>,
}

/// How well an entry fits what is typed, the best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    Exact,
    Prefix,
    Elsewhere,
}

impl Match {
    fn of(text: &str, typed: &str) -> Self {
        let (text, typed) = (bare(text), bare(typed));
        if text == typed {
            Self::Exact
        } else if text.starts_with(&typed) {
            Self::Prefix
        } else {
            Self::Elsewhere
        }
    }
}

/// The words of a key or a meaning, without what nobody would type.
fn bare(text: &str) -> String {
    let words = text.to_lowercase().replace('_', " ");
    words.trim_start_matches("the ").to_owned()
}

pub enum Reply {
    Stay,
    Cancelled,
    /// With the text that was typed.
    Given(Answer, String),
}

impl Dialog {
    pub fn menu(title: &str, help: &str, entries: Vec<Entry>, selected: usize) -> Self {
        let prompt = (entries.len() > SHORT_LIST).then(|| Prompt::new("", FILTER_LENGTH));
        Self {
            title: title.to_owned(),
            help: help.to_owned(),
            entries,
            selected,
            prompt,
            purpose: Answer::Nothing,
            refusal: None,
        }
    }

    pub fn typed(title: &str, help: &str, text: &str, purpose: Answer) -> Self {
        Self { prompt: Some(Prompt::new(text, ANSWER_LENGTH)), purpose, ..Self::menu(title, help, Vec::new(), 0) }
    }

    pub fn refused(self, reason: String) -> Self {
        Self { refusal: Some(reason), ..self }
    }

    fn text(&self) -> &str {
        self.prompt.as_ref().map_or("", |prompt| prompt.value().trim())
    }

    fn shown(&self) -> Vec<&Entry> {
        let words = self.text().to_lowercase();
        let fits = |(label, about, _): &&Entry| {
            words.split(' ').all(|word| format!("{label} {about}").to_lowercase().contains(word))
        };
        let mut shown: Vec<&Entry> = self.entries.iter().filter(fits).collect();
        if !words.is_empty() {
            shown.sort_by_key(|(label, about, _)| Match::of(label, &words).min(Match::of(about, &words)));
        }
        shown
    }

    pub fn act(&mut self, action: Action) -> Reply {
        match action {
            Action::Back => return Reply::Cancelled,
            Action::Confirm if self.entries.is_empty() => {
                return Reply::Given(self.purpose.clone(), self.text().to_owned());
            }
            Action::Confirm if let Some((.., answer)) = self.shown().get(self.selected) => {
                return Reply::Given(answer.clone(), String::new());
            }
            _ => self.selected = action.row(self.selected, self.shown().len()),
        }
        Reply::Stay
    }

    pub fn type_in(&mut self, event: &Event) -> bool {
        let is_taken = self.prompt.as_mut().is_some_and(|prompt| prompt.type_in(event));
        if is_taken {
            (self.selected, self.refusal) = (0, None);
        }
        is_taken
    }

    pub fn is_typing(&self) -> bool {
        self.prompt.is_some()
    }

    pub fn key_hints(&self) -> Vec<KeyHint> {
        let mut hints = vec![(Action::Confirm, "done"), (Action::Back, "cancel")];
        if !self.entries.is_empty() {
            hints.insert(0, (Action::Up, "choose"));
        }
        hints
    }

    pub fn draw(&self, paint: &mut Paint<'_>, area: Rect) {
        let look = paint.look;
        let mut lines: Vec<Line<'static>> = Vec::new();
        if !self.help.is_empty() {
            lines.extend([row![self.help.clone()], row![]]);
        }
        if let Some(prompt) = &self.prompt {
            let mut line = prompt.line(look, usize::from(Paint::MESSAGE_WIDTH) - 6);
            if !self.entries.is_empty() && self.text().is_empty() {
                line.push_span(look.muted("type to narrow the list"));
            }
            lines.push(line);
        }
        lines.extend(self.refusal.iter().map(|reason| row![look.bad(crate::negotiation::capitalised(reason))]));
        let list_rows = self.entries.len().min(SHORT_LIST);
        let room = [lines.clone(), vec![row![]; list_rows]].concat();
        let inner = paint.dialog(area, &self.title, Paint::MESSAGE_WIDTH, &room);
        let list = paint.text(inner, lines);
        let rows = self
            .shown()
            .into_iter()
            .map(|(label, about, _)| vec![row![label.clone()], row![look.muted(about.clone())]])
            .collect();
        paint.grid(split_bottom(list, 0).0, Grid::new(&[], rows).elastic(1).selected(self.selected));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exact_match_comes_first_and_then_a_prefix() {
        let entry = |key: &str| (String::new(), key.to_owned(), Answer::Nothing);
        let entries = ["base_quantity", "quantity_left", "quantity"].map(entry).into();
        let dialog = Dialog { prompt: Some(Prompt::new("quantity", 40)), ..Dialog::menu("", "", entries, 0) };
        let keys: Vec<&str> = dialog.shown().iter().map(|(_, key, _)| key.as_str()).collect();
        assert_eq!(keys, ["quantity", "quantity_left", "base_quantity"]);
    }
}
