//! My plan: the kind's own picture, with the seat's costs by cause beneath it.

use ratatui::layout::Rect;
use ratatui::style::Stylize;

use super::Play;
use crate::negotiation::Money;
use crate::tui::kinds::{Draw, PlanContext};
use crate::tui::look::row;
use crate::tui::paint::{Grid, Paint, cells, right, split_bottom, split_left};

impl<K: Draw> Play<K> {
    pub(super) fn draw_plan(&self, context: &PlanContext<'_, K>, paint: &mut Paint<'_>, area: Rect) {
        let (look, amounts) = (paint.look, self.amounts());
        let name = self.shown().map(|(_, name)| name).unwrap_or_default();
        let now = context.model.statement(context.ledger, context.standing);
        let (top, bottom) = split_bottom(area, cells(now.len()) + 4);
        let (costs, detail) = split_left(bottom, (bottom.width / 2).min(50));
        let inner = paint.panel(top, &name);
        if self.edits.is_empty()
            && let Some(mark) = self.mark_of(look, self.selected)
        {
            paint.put(top, name.len() + 3, 0, row![mark.not_dim(), " "]);
        }
        if context.plan != context.standing {
            paint.edge_note(top, true, row![look.warning(K::CHANGE_LEGEND)]);
        }
        K::draw_plan(context, paint, inner, detail);

        let inner = paint.panel(costs, "Your costs, before payments");
        // Only an edit can break a rule; everything else has passed the checker.
        if let Some(Err(violation)) = self.edits.last().map(|plan| context.model.check(plan)) {
            paint.text(inner, [row![look.bad(format!("This cannot be done: {violation}."))]]);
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
