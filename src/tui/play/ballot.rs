//! The screen titled Table: the ballot, the seat's own standing, and who else is there.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::{Dialog, Play, gain_chart};
use crate::game::RoundView;
use crate::game::wording::{ballot, results, room, talk};
use crate::negotiation::{PartyId, Rule, count, short};
use crate::tui::Look;
use crate::tui::kinds::Draw;
use crate::tui::look::row;
use crate::tui::paint::{Grid, Paint, cells, height_of, right, split_right, split_top};

/// From this width on, the side panels stand beside the ballot. A narrower window gives the ballot its whole width.
const WIDE: u16 = 110;
/// A lower chart shows nothing, so it gives way to the talk.
const LEAST_CHART_HEIGHT: u16 = 7;
/// From this width on, the ballot has room for a gain's two parts beside whole titles.
const WIDTH_FOR_PARTS: u16 = 86;

impl<K: Draw> Play<K> {
    pub(super) fn draw_ballot(&self, paint: &mut Paint<'_>, area: Rect) {
        let proposals = cells(self.marks.approved.len().max(self.view.rules.proposals));
        let is_wide = area.width >= WIDE;
        let (top, bottom) =
            split_top(area, (proposals + if is_wide { 9 } else { 7 }).min(area.height.saturating_sub(6)));
        let (chart, side) = split_right(bottom, if is_wide { 34 } else { 30 });
        let (top, side) =
            if is_wide { (split_right(top, side.width).0, split_right(area, side.width).1) } else { (top, side) };
        match self.view.ballot() {
            Some(round) => self.draw_proposals(paint, top, round),
            None => self.draw_search(paint, top),
        }
        let heard = if self.view.ballot().is_some() {
            paint.look.lines(talk::of_round(&self.view, self.view.round))
        } else {
            Vec::new()
        };
        if !heard.is_empty() && !is_wide && height_of(&heard, chart.width - 4) + 2 > chart.height {
            // The answers matter more than the standing, which the result shows again.
            return super::talk::draw(paint, bottom, &self.view, heard);
        }
        if heard.is_empty() {
            gain_chart::draw(paint, chart, &self.view);
        } else {
            let wanted = height_of(&heard, chart.width - 4) + 2;
            let has_chart = wanted + LEAST_CHART_HEIGHT <= chart.height;
            let (top, rest) = split_top(chart, if has_chart { wanted } else { chart.height });
            super::talk::draw(paint, top, &self.view, heard);
            if has_chart {
                gain_chart::draw(paint, rest, &self.view);
            }
        }
        let rest = self.draw_standing(paint, side);
        if rest.height >= 3 {
            self.draw_others(paint, rest);
        }
    }

    fn draw_search(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, snapshot) = (paint.look, &self.snapshot);
        let inner = paint.panel(area, "Proposals");
        let doing = match self.dialog {
            _ if self.table.as_ref().is_some_and(|table| table.is_waiting) => ballot::NOT_STARTED,
            Some(Dialog::Result(_)) => return,
            _ if self.awaits_debrief() && !self.is_local() => {
                paint.text(split_top(inner, 1).1, look.lines(room::books_shut(&self.view)));
                return;
            }
            _ => ballot::activity(self.view.phase),
        };
        let tried = format!(
            "{} plans tried so far; {} this round",
            short(snapshot.evaluated as f64),
            count(self.view.drafts.len(), "draft")
        );
        let gauge = paint.gauge(snapshot.progress, usize::from(inner.width).min(50));
        let paused = if snapshot.is_paused { row![look.warning("Paused.")] } else { row![] };
        paint.lines(inner, [row![], row![doing], row![], gauge, row![look.muted(tried)], paused]);
    }

    /// How the seat has marked a proposal of the open ballot.
    pub(super) fn mark_of(&self, look: &Look, index: usize) -> Option<Span<'static>> {
        let proposal = self.view.ballot()?.proposals.get(index)?;
        Some(look.span(ballot::mark(proposal, *self.marks.approved.get(index)?)?))
    }

    fn draw_proposals(&self, paint: &mut Paint<'_>, area: Rect, round: &RoundView<K::Plan>) {
        let (look, view) = (paint.look, &self.view);
        let inner = paint.panel(area, "Proposals");
        if self.proposal().is_none() {
            paint.text(split_top(inner, 1).1, look.lines(ballot::nothing_found()));
            return;
        }
        let mut header = vec!["", "From"];
        // The sentence below has these figures too, so they give way to the titles.
        let has_parts = view.has_payments() && area.width >= WIDTH_FOR_PARTS;
        if has_parts {
            header.extend(["Cost", "Payment"]);
        }
        header.extend(["You gain", "Vote"]);
        if view.rules.terms.rule == Rule::Borda {
            header.push("Rank");
        }
        let rows = (0..round.proposals.len()).map(|index| self.proposal_row(look, round, index, has_parts)).collect();
        let grid = Grid::new(&header, rows).selected(self.selected);
        let rest = paint.grid(split_top(inner, inner.height.saturating_sub(4)).0, grid);
        let rest = Rect { height: inner.bottom() - rest.y, ..rest };
        let lines = [look.line(ballot::description(view, round, self.selected))];
        let spare = rest.height.saturating_sub(height_of(&lines, rest.width));
        paint.text(split_top(rest, spare.min(1)).1, lines);
        paint.edge_note(area, false, row![look.muted(ballot::missing(view, &self.marks.approved))]);
        let note = match view.full {
            Some(_) if (0..round.proposals.len()).any(|index| ballot::touches_concern(view, round, index)) => {
                row![look.muted("money only · "), look.warning("! changes a concern: see My plan")]
            }
            Some(_) => row![look.muted("money only, for each round from now on")],
            None => row![look.muted("what would change for you")],
        };
        paint.edge_note(area, true, note);
    }

    fn proposal_row(
        &self,
        look: &Look,
        round: &RoundView<K::Plan>,
        index: usize,
        has_parts: bool,
    ) -> Vec<Line<'static>> {
        let (view, amounts, proposal) = (&self.view, self.amounts(), &round.proposals[index]);
        let (now, then) = (&round.before, &proposal.position);
        let mut cells = vec![
            row![ballot::title(index, &proposal.headline)],
            row![look.span(ballot::origin(view, proposal.author))],
        ];
        if has_parts {
            cells.push(right(amounts.signed(then.cost - now.cost)));
            cells.push(right(amounts.signed(then.payment - now.payment)));
        }
        let touches = look.warning(if ballot::touches_concern(view, round, index) { "! " } else { "" });
        cells.push(right(row![touches, look.gain(amounts, round.gain(then))]));
        cells.push(row![self.mark_of(look, index).unwrap_or_else(|| look.muted("·     "))]);
        if view.rules.terms.rule == Rule::Borda
            && let Some(rank) = self.marks.rank_of(index)
        {
            cells.push(right((rank + 1).to_string()));
        }
        cells
    }

    /// Returns the room below.
    fn draw_standing(&self, paint: &mut Paint<'_>, area: Rect) -> Rect {
        let line = |(label, value): (&'static str, _)| vec![row![label], right(paint.look.span(value))];
        let rows: Vec<Vec<Line<'static>>> = ballot::standing(&self.view).into_iter().map(line).collect();
        let wanted = cells(rows.len()) + 2;
        let (top, rest) = split_top(area, if area.height < wanted + 3 { area.height } else { wanted });
        let inner = paint.panel(top, "You");
        paint.grid(inner, Grid::new(&[], rows));
        rest
    }

    fn draw_others(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, view) = (paint.look, &self.view);
        let seat = |party: PartyId| {
            let presence = ballot::presence(view, self.table.as_ref(), party);
            vec![row![look.party(party, &view.parties[party].name)], right(look.span(presence))]
        };
        // Where not all fit, those for whom the table waits matter most.
        let mut others: Vec<PartyId> = view.others().collect();
        if cells(others.len()) + 2 > area.height {
            others.sort_by_key(|party| !view.awaited.contains(party));
        }
        let wanted = cells(others.len()) + 2;
        let (top, rest) = split_top(area, if area.height < wanted + 4 { area.height } else { wanted });
        let inner = paint.panel(top, "At the table");
        let hidden = others.len().saturating_sub(inner.height.into());
        if hidden > 0 {
            paint.edge_note(top, false, row![look.muted(format!("and {hidden} more"))]);
        }
        paint.grid(inner, Grid::new(&[], others.into_iter().take(inner.height.into()).map(seat).collect()));
        if !rest.is_empty() {
            let inner = paint.panel(rest, "Last round");
            paint.text(inner, look.lines(results::of_last_round(view)));
        }
    }
}
