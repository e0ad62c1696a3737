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
    let inner = paint.panel(top, wording::VERDICT_TITLE);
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

    let (regrets, Some(advice)) = wording::regrets(debrief, coaching) else { return };
    let mut lines = look.lines(regrets);
    lines.push(look.line(advice));
    // The least regrets give way to the advice.
    while lines.len() > 2 && height_of(&lines, area.width - 4) + 2 > bottom.height {
        lines.remove(lines.len() - 2);
    }
    let inner = paint.panel(split_top(bottom, height_of(&lines, area.width - 4) + 2).0, wording::REGRETS_TITLE);
    paint.text(inner, lines);
}
