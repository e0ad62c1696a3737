//! The debrief's page on the player's own score, at the full level.

use ratatui::layout::Rect;

use crate::game::wording::{MoneyFormat, coaching as wording};
use crate::game::{Coaching, Debrief, PartyResult};
use crate::negotiation::Money;
use crate::tui::look::row;
use crate::tui::paint::{Bar, Paint, cells, height_of, split_top};

pub fn draw(paint: &mut Paint<'_>, area: Rect, debrief: &Debrief, mine: &PartyResult, coaching: &Coaching) {
    let (look, amounts) = (paint.look, MoneyFormat::around(debrief.alone));
    let verdict = look.lines(wording::verdict(debrief, mine, coaching));
    let (top, rest) = split_top(area, height_of(&verdict, area.width - 4) + 2);
    let inner = paint.panel(top, "How you did");
    paint.edge_note(top, true, row![look.muted(format!("deal {}", debrief.rules.seed))]);
    paint.text(inner, verdict);

    let bar = |(label, amount): (String, Money)| Bar {
        label: row![label],
        value: amount.amount(),
        style: look.tone(amount),
        figure: row![look.gain(amounts, amount)],
    };
    let bars: Vec<Bar> = wording::causes(debrief, coaching).into_iter().map(bar).collect();
    let (middle, bottom) = split_top(rest, cells(bars.len()) + 2);
    let inner = paint.panel(middle, wording::CAUSES_TITLE);
    paint.bars(inner, bars);

    let regrets = look.lines(wording::regrets(debrief, coaching));
    if !regrets.is_empty() {
        let inner = paint.panel(
            split_top(bottom, height_of(&regrets, area.width - 4) + 2).0,
            "Points of score that you left on the table",
        );
        paint.text(inner, regrets);
    }
}
