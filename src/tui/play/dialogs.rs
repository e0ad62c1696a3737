//! Draws the dialog that lies over a seat's screens.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::{Dialog, Play};
use crate::game::letter;
use crate::game::wording::results::{self, Detail};
use crate::game::wording::{Passage, Words, ballot, delegate, guide, offer, talk};
use crate::tui::Look;
use crate::tui::kinds::Draw;
use crate::tui::look::row;
use crate::tui::paint::{Paint, height_of};

/// The earlier messages above the one being written. They fit the smallest window even if each takes two rows.
const MESSAGES_SHOWN: usize = 8;

impl<K: Draw> Play<K> {
    pub(super) fn draw_dialog(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, view) = (paint.look, &self.view);
        let styled = |passage: Passage| (passage.title, look.lines(passage.lines));
        let (title, lines) = match &self.dialog {
            None | Some(Dialog::Briefing) => return,
            Some(Dialog::Result(index)) => {
                let full = styled(results::of_round(view, *index, Detail::Full));
                let fits = height_of(&full.1, Paint::MESSAGE_WIDTH - 4) + 2 <= area.height;
                if fits { full } else { styled(results::of_round(view, *index, Detail::Brief)) }
            }
            Some(Dialog::Delegate(stance)) => styled(delegate::instructions(view, *stance)),
            Some(Dialog::Counter(counter)) => (offer::title(view).to_owned(), counter.lines(look, view)),
            Some(Dialog::Talk(menu)) => {
                let shown = self.shown().map(|(_, name)| name).unwrap_or_default();
                (format!("Talk: {}", talk::moves_left(view)), menu.lines(look, view, (self.selected, &shown)))
            }
            Some(Dialog::Message(prompt)) => {
                let mut lines = look.lines(ballot::messages(view, MESSAGES_SHOWN));
                lines.push(prompt.line(look, usize::from(Paint::MESSAGE_WIDTH) - 6));
                ("Write to your table".to_owned(), lines)
            }
            Some(Dialog::Hint) => (ballot::HINT_TITLE.to_owned(), self.hint(look)),
            Some(Dialog::End) => styled(guide::end_question()),
        };
        paint.message(area, &title, lines);
    }

    fn hint(&self, look: &Look) -> Vec<Line<'static>> {
        let Some(round) = self.view.ballot() else { return Vec::new() };
        let mut lines = Vec::new();
        for index in 0..round.proposals.len() {
            let (verdict, reason) = ballot::advice(&self.view, round, index);
            let verdict = look.span(Words { text: format!("{:<9}", verdict.text), ..verdict });
            lines.push(row![format!("{}  ", letter(index)).bold(), verdict, reason]);
        }
        lines.push(row![]);
        lines.extend(look.lines(ballot::advice_on_whole(&self.view, round)));
        lines
    }
}
