//! The History screen: every ballot, vote and payment as this seat saw it.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::Play;
use crate::game::{CastBy, RoundView, letter};
use crate::negotiation::{PartyId, Reply, listed};
use crate::tui::Look;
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
            let (proposal, vetoers) = (&round.proposals[index], self.vetoers(round, index));
            let result = match vetoers.len() {
                _ if round.winner == Some(index) => look.good("✓ agreed"),
                0 => "passed too".into(),
                1 => look.bad(format!("✗ {}", vetoers[0])),
                several => look.bad(format!("✗ {several} parties")),
            };
            vec![
                right(if index == 0 { (number + 1).to_string() } else { String::new() }),
                row![format!("{}  {}", letter(index), proposal.headline)],
                right(amounts.signed(proposal.position.payment - round.before.payment)),
                right(look.gain(amounts, round.before.net_cost() - proposal.position.net_cost())),
                row![result],
            ]
        };
        let (list, detail) = split_bottom(area, (cells(view.parties.len()) + 4).min(area.height / 2));
        let inner = paint.panel(list, "Every proposal");
        let grid = Grid::new(&["Round", "", "Payment", "You gain", "Result"], rows.iter().map(line).collect());
        paint.grid(inner, grid.elastic(1).selected(self.cursor().row));

        let round = &view.rounds[number];
        let proposal = &round.proposals[index];
        let inner = paint.panel(detail, &format!("Round {}, proposal {}", number + 1, letter(index)));
        paint.edge_note(detail, true, row!["from ", self.origin(look, proposal.author)]);
        let story = row![view.model.story(&round.before.plan, &proposal.position.plan, view.me)];
        paint.text(inner, [story].into_iter().chain(self.replies(look, round, index, |_| true)));
    }

    /// What the parties said about one proposal, with those who said the same on one line.
    pub(super) fn replies(
        &self,
        look: &Look,
        round: &RoundView<K::Plan>,
        index: usize,
        is_shown: impl Fn(bool) -> bool,
    ) -> Vec<Line<'static>> {
        let mut groups: Vec<(Reply, Vec<String>)> = Vec::new();
        for (party, cast) in PartyId::all(round.votes.len()).zip(&round.votes) {
            let Some(cast) = cast else { continue };
            let reply = cast.vote.replies[index];
            let is_stand_in = cast.by == CastBy::Timeout || (cast.by == CastBy::Bot && party == self.view.me);
            let by = if is_stand_in { format!(" ({})", cast.by.name()) } else { String::new() };
            let name = format!("{}{by}", self.view.name(party));
            match groups.iter_mut().find(|group| group.0 == reply) {
                Some(group) => group.1.push(name),
                None => groups.push((reply, vec![name])),
            }
        }
        groups.sort_by_key(|group| group.0.is_yes());
        let line = |(reply, names): (Reply, Vec<String>)| {
            let mark = if reply.is_yes() { look.good("  ✓ ") } else { look.bad("  ✗ ") };
            let words = reply.words().map(|words| format!(": \"{words}\"")).unwrap_or_default();
            row![mark, listed(&names).bold(), words]
        };
        groups.into_iter().filter(|group| is_shown(group.0.is_yes())).map(line).collect()
    }
}
