//! The briefing: who you are, what you want, and what planning alone costs you.

use ratatui::layout::Rect;

use super::Play;
use crate::game::wording::briefing;
use crate::negotiation::Money;
use crate::tui::kinds::Draw;
use crate::tui::look::row;
use crate::tui::paint::{Bar, Paint, cells, centered, height_of, split_top};

/// A long brief leaves this many rows for the stakes and the rules.
const ROWS_BELOW_ROLE: u16 = 11;

impl<K: Draw> Play<K> {
    pub(super) fn draw_briefing(&self, paint: &mut Paint<'_>, area: Rect) {
        let look = paint.look;
        let area = centered(area, 100, 28);
        let role = briefing::role(&self.view);
        let lines = look.lines(role.lines);
        let (top, rest) =
            split_top(area, (height_of(&lines, area.width - 4) + 2).min(area.height.saturating_sub(ROWS_BELOW_ROLE)));
        let inner = paint.panel(top, &role.title);
        paint.edge_note(top, true, row![look.muted(briefing::PRIVATE)]);
        paint.text(inner, lines);

        let rules = briefing::rules(&self.view);
        let lines = look.lines(rules.lines);
        let room = rest.height.saturating_sub(height_of(&lines, area.width - 4) + 2);
        let rest = self.draw_stakes(paint, rest, room);
        // The help has the mechanism too, so its paragraph gives way whole.
        let fits = height_of(&lines, area.width - 4) + 2 <= rest.height;
        let lines = &lines[..if fits { lines.len() } else { 1 }];
        let inner = paint.panel(split_top(rest, height_of(lines, area.width - 4) + 2).0, &rules.title);
        paint.text(inner, lines.to_vec());
    }

    /// The costs by cause get a bar each if `room` has that many rows. Returns the room below.
    fn draw_stakes(&self, paint: &mut Paint<'_>, area: Rect, room: u16) -> Rect {
        let (look, view, amounts) = (paint.look, &self.view, self.amounts());
        let statement =
            view.alone.as_ref().map(|alone| view.model.statement(&view.ledger, &alone.plan)).unwrap_or_default();
        let goal = look.lines([vec![briefing::goal(view)], briefing::concerns(view)].concat());
        let height = cells(statement.len().max(2)) + 3 + height_of(&goal, area.width - 4);
        if let Some(alone) = &view.alone
            && height > room
        {
            let lines = [vec![look.line(briefing::cost_alone(view, alone.cost, "."))], goal].concat();
            let (top, rest) = split_top(area, height_of(&lines, area.width - 4) + 2);
            let inner = paint.panel(top, briefing::STAKES_TITLE);
            paint.text(inner, lines);
            return rest;
        }
        let (top, rest) = split_top(area, height);
        let inner = paint.panel(top, briefing::STAKES_TITLE);
        let Some(alone) = &view.alone else {
            paint.line(inner, row![briefing::PREPARING]);
            return rest;
        };
        let (first, bars) = split_top(inner, 1);
        paint.line(first, look.line(briefing::cost_alone(view, alone.cost, ":")));
        let bar = |&(cause, cost): &(&str, f64)| Bar {
            label: row![format!("  {cause}")],
            value: cost,
            style: look.theme.party(view.me),
            figure: row![amounts.plain(Money::round(cost))],
        };
        let below = paint.bars(Rect { width: bars.width.min(60), ..bars }, statement.iter().map(bar).collect());
        paint.text(Rect { width: inner.width, ..below }, goal);
        rest
    }
}
