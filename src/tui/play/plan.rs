//! My plan: the kind's own picture, with the seat's costs by cause beneath it.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Stylize;

use super::Play;
use crate::game::wording::{concerns, offer};
use crate::negotiation::Money;
use crate::tui::kinds::{Draw, PlanContext};
use crate::tui::look::row;
use crate::tui::paint::{Grid, Paint, cells, right, split_bottom, split_left, split_top};

impl<K: Draw> Play<K> {
    pub(super) fn draw_plan(&self, context: &PlanContext<'_, K>, paint: &mut Paint<'_>, area: Rect) {
        let (look, amounts) = (paint.look, self.amounts());
        let name = self.shown().map(|(_, name)| name).unwrap_or_default();
        let now = context.model.statement(context.ledger, context.standing);
        // A plan that breaks a rule may lack what a concern is about.
        let is_valid = self.edits.is_empty() || context.model.check(context.plan).is_ok();
        let concerns = if is_valid { look.lines(concerns::in_plan(&self.view, context.plan)) } else { Vec::new() };
        let (head, area) = split_top(area, cells(context.concerns.len()));
        paint.lines(head.inner(Margin::new(1, 0)), concerns);
        let (top, bottom) = split_bottom(area, cells(now.len()) + 4);
        let (costs, detail) = split_left(bottom, (bottom.width / 2).min(50));
        let inner = paint.panel(top, &name);
        if self.edits.is_empty()
            && let Some(mark) = self.mark_of(look, self.selected)
        {
            paint.put(top, name.len() + 3, 0, row![mark.not_dim(), " "]);
        }
        if context.plan != context.standing {
            let concern = if context.concerns.is_empty() { "" } else { "  ! concern" };
            paint.edge_note(top, true, row![look.warning(K::CHANGE_LEGEND), look.warning(concern)]);
        }
        K::draw_plan(context, paint, inner, detail);

        let inner = paint.panel(costs, "Your costs, before payments");
        // Only an edit can break a rule; everything else has passed the checker.
        if let Some(Err(violation)) = self.edits.last().map(|plan| context.model.check(plan)) {
            paint.text(inner, [row![look.bad(offer::impossible(&violation))]]);
            return;
        }
        let then = context.model.statement(context.ledger, context.plan);
        let total = |statement: &[(&str, f64)]| statement.iter().map(|line| line.1).sum::<f64>();
        let causes = now.iter().zip(&then).map(|(now, then)| (now.0.into(), now.1, then.1));
        let line = |(cause, now, then): (ratatui::text::Span<'static>, f64, f64)| {
            let (now, then) = (Money::round(now), Money::round(then));
            let change = ratatui::text::Span::styled(amounts.signed(then - now), look.tone(now - then));
            vec![row![cause], right(amounts.plain(now)), right(amounts.plain(then)), right(change)]
        };
        let rows = causes.chain([("Total".bold(), total(&now), total(&then))]).map(line).collect();
        paint.grid(inner, Grid::new(&["", "Now", "Then", "Change"], rows));
    }
}
