//! The History screen: every ballot, vote and payment as this seat saw it.

use ratatui::layout::Rect;

use super::Play;
use crate::game::wording::{ballot, results};
use crate::tui::kinds::Draw;
use crate::tui::look::row;
use crate::tui::paint::{Grid, Paint, cells, right, split_bottom};

impl<K: Draw> Play<K> {
    /// The round and the place on its ballot of every past proposal, the latest round first.
    pub(super) fn history_rows(&self) -> Vec<(usize, usize)> {
        let rounds = self.view.closed_rounds().iter().enumerate().rev();
        rounds.flat_map(|(number, round)| (0..round.proposals.len()).map(move |index| (number, index))).collect()
    }

    pub(super) fn draw_history(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, view, amounts) = (paint.look, &self.view, self.amounts());
        let rows = self.history_rows();
        let Some(&(number, index)) = rows.get(self.cursor().row) else {
            let inner = paint.panel(area, "Every proposal");
            return paint.line(inner, row![look.muted("Nothing has been voted on yet.")]);
        };
        let line = |&(number, index): &(usize, usize)| {
            let round = &view.rounds[number];
            let proposal = &round.proposals[index];
            vec![
                right(if index == 0 { (number + 1).to_string() } else { String::new() }),
                row![ballot::title(index, &proposal.headline)],
                right(amounts.signed(proposal.position.payment - round.before.payment)),
                right(look.gain(amounts, round.gain(&proposal.position))),
                row![look.span(results::fate(view, round, index))],
            ]
        };
        let (list, detail) = split_bottom(area, (cells(view.parties.len()) + 4).min(area.height / 2));
        let inner = paint.panel(list, "Every proposal");
        let grid = Grid::new(&["Round", "", "Payment", "You gain", "Result"], rows.iter().map(line).collect());
        paint.grid(inner, grid.elastic(1).selected(self.cursor().row));

        let passage = results::of_proposal(view, number, index);
        let origin = ballot::origin(view, view.rounds[number].proposals[index].author);
        let inner = paint.panel(detail, &passage.title);
        paint.edge_note(detail, true, row!["from ", look.span(origin)]);
        paint.text(inner, look.lines(passage.lines));
    }
}
