//! The History screen: every ballot, vote, payment and message as this seat saw it.

use std::cmp::Reverse;

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::Play;
use crate::game::wording::{ballot, results};
use crate::tui::Look;
use crate::tui::kinds::Draw;
use crate::tui::look::row;
use crate::tui::paint::{Grid, Paint, cells, right, split_bottom};

/// What a row is about, within its round.
#[derive(Clone, Copy)]
pub(super) enum Entry {
    /// By its place on the ballot.
    Proposal(usize),
    /// By its place among all messages.
    Message(usize),
}

impl<K: Draw> Play<K> {
    /// Each with the index of its round. The latest round comes first, and in it the latest message.
    pub(super) fn history_rows(&self) -> Vec<(usize, Entry)> {
        let mut rows = Vec::new();
        for (number, round) in self.view.closed_rounds().iter().enumerate() {
            rows.extend((0..round.proposals.len()).map(|index| (number, Entry::Proposal(index))));
        }
        let messages = self.view.messages.iter().enumerate().rev();
        rows.extend(messages.map(|(index, message)| (message.round - 1, Entry::Message(index))));
        rows.sort_by_key(|&(number, _)| Reverse(number));
        rows
    }

    fn history_cells(&self, look: &Look, number: usize, entry: Entry) -> Vec<Line<'static>> {
        let (view, amounts) = (&self.view, self.amounts());
        let index = match entry {
            Entry::Proposal(index) => index,
            Entry::Message(index) => {
                let message = look.line(ballot::message(view, &view.messages[index]));
                return vec![message, right(""), right(""), row![look.muted("message")]];
            }
        };
        let round = &view.rounds[number];
        let proposal = &round.proposals[index];
        vec![
            row![ballot::title(index, &proposal.headline)],
            right(amounts.signed(proposal.position.payment - round.before.payment)),
            right(look.gain(amounts, round.gain(&proposal.position))),
            row![look.span(results::fate(view, round, index))],
        ]
    }

    pub(super) fn draw_history(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, view, rows) = (paint.look, &self.view, self.history_rows());
        let title = if view.messages.is_empty() { "Every proposal" } else { "Every proposal and message" };
        let Some(&(number, entry)) = rows.get(self.cursor().row) else {
            let inner = paint.panel(area, title);
            return paint.line(inner, row![look.muted(results::NO_HISTORY)]);
        };
        let line = |(place, &(number, entry)): (usize, &(usize, Entry))| {
            let is_first = place == 0 || rows[place - 1].0 != number;
            let round = right(if is_first { (number + 1).to_string() } else { String::new() });
            [vec![round], self.history_cells(look, number, entry)].concat()
        };
        let (list, detail) = split_bottom(area, (cells(view.parties.len()) + 4).min(area.height / 2));
        let inner = paint.panel(list, title);
        let grid =
            Grid::new(&["Round", "", "Payment", "You gain", "Result"], rows.iter().enumerate().map(line).collect());
        paint.grid(inner, grid.elastic(1).selected(self.cursor().row));

        match entry {
            Entry::Proposal(index) => {
                let passage = results::of_proposal(view, number, index);
                let origin = ballot::origin(view, view.rounds[number].proposals[index].author);
                let inner = paint.panel(detail, &passage.title);
                paint.edge_note(detail, true, row!["from ", look.span(origin)]);
                paint.text(inner, look.lines(passage.lines));
            }
            Entry::Message(index) => {
                let inner = paint.panel(detail, &format!("Round {}, message", number + 1));
                paint.text(inner, [look.line(ballot::message(view, &view.messages[index]))]);
            }
        }
    }
}
