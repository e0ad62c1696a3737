//! The briefing: who you are, what you want, and what planning alone costs you.

use ratatui::layout::{Margin, Rect};
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::Play;
use crate::negotiation::{Money, capitalised, count};
use crate::tui::kinds::Draw;
use crate::tui::look::row;
use crate::tui::paint::{Bar, Paint, cells, height_of, split_top};

impl<K: Draw> Play<K> {
    pub(super) fn draw_briefing(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, view, amounts) = (paint.look, &self.view, self.amounts());
        let area = area.inner(Margin::new(area.width.saturating_sub(100) / 2, area.height.saturating_sub(28) / 2));
        let money = |amount: Money| amounts.with_currency(amount, &view.about.currency);
        let mut role = vec![row![look.muted(format!(
            "{} {}. {}",
            view.parties[view.me].name,
            view.model.duties(view.me),
            view.model.dependencies(view.me, &view.parties)
        ))]];
        role.extend((!view.role.brief.is_empty()).then(|| row![view.role.brief.clone()]));
        let (top, rest) = split_top(area, (height_of(&role, area.width - 4) + 2).min(area.height.saturating_sub(11)));
        let inner = paint.panel(top, "Your briefing");
        paint.edge_note(top, true, row![look.muted("for your eyes only")]);
        paint.text(inner, role);

        let statement =
            view.alone.as_ref().map(|alone| view.model.statement(&view.ledger, &alone.plan)).unwrap_or_default();
        let goal = [self.goal(money)];
        let (middle, rest) = split_top(rest, cells(statement.len().clamp(2, 4)) + 3 + height_of(&goal, area.width - 4));
        let inner = paint.panel(middle, "What is at stake");
        if let Some(alone) = &view.alone {
            let (first, bars) = split_top(inner, 1);
            paint.line(first, row!["If everybody plans alone, it costs you ", money(alone.cost).bold(), ":"]);
            let bar = |&(cause, cost): &(&str, f64)| Bar {
                label: row![format!("  {cause}")],
                value: cost,
                style: look.theme.party(view.me),
                figure: row![amounts.plain(Money::round(cost))],
            };
            let below = paint.bars(Rect { width: bars.width.min(60), ..bars }, statement.iter().map(bar).collect());
            paint.text(Rect { width: inner.width, ..below }, goal);
        } else {
            paint.line(inner, row!["Working out what everybody would do alone…"]);
        }

        let mechanism = view.rules.terms.mechanism;
        let rules = [
            row![format!(
                "In each of {} you vote on joint plans. One that everybody approves becomes the agreement, \
                 until a later one replaces it.",
                count(view.rules.rounds, "round")
            )],
            row![format!("{}: ", capitalised(mechanism.name())).bold(), mechanism.summary()],
        ];
        let inner = paint.panel(split_top(rest, height_of(&rules, area.width - 4) + 2).0, "How it works");
        paint.text(inner, rules);
    }

    fn goal(&self, money: impl Fn(Money) -> String) -> Line<'static> {
        let view = &self.view;
        let start = view.rounds.first().map(|round| &round.before).or(view.standing.as_ref());
        match (start.filter(|start| view.gain(start) != Money::ZERO), view.role.target) {
            (Some(start), _) => row![
                "But you start from a simple plan, made with no thought to cost. It costs you ",
                money(start.cost).bold(),
                ", and stands unless all agree on a better one."
            ],
            (_, Some(target)) if view.rules.terms.mechanism.has_payments() => {
                row!["Your target: end at least ", money(target).bold(), " better off than that."]
            }
            _ => row!["Your aim: end as far below that as you can."],
        }
    }
}
