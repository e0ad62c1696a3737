//! The seat's gain round by round, with the drafts around it.

use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};

use crate::game::{GainCurve, SeatView, letter};
use crate::negotiation::{Kind, Money};
use crate::tui::look::row;
use crate::tui::paint::{Paint, Plot, Point, Series, Stroke};

/// The gaps in a dotted line across the chart.
const DOTTED_GAPS: u32 = 24;

pub fn draw<K: Kind>(paint: &mut Paint<'_>, area: Rect, view: &SeatView<K>) {
    let look = paint.look;
    let inner = paint.panel(area, GainCurve::TITLE);
    let Some(GainCurve { agreement, offers, drafts, target }) = GainCurve::of(view) else { return };
    let last = view.rules.rounds as f64;
    let dotted = |level: Money| -> Vec<Point> {
        (0..=DOTTED_GAPS).map(|step| (last * f64::from(step) / f64::from(DOTTED_GAPS), level.amount())).collect()
    };
    let (target, target_legend) = match target {
        None => (Vec::new(), ""),
        Some((_, false)) => (Vec::new(), "↑ target  "),
        Some((level, true)) => (dotted(level), "⠂⠂ target  "),
    };
    let mut series = vec![
        Series { points: dotted(Money::ZERO), stroke: Stroke::Specks, style: look.theme.faint },
        Series { points: target, stroke: Stroke::Specks, style: Style::new().bold() },
        Series { points: drafts, stroke: Stroke::Specks, style: look.theme.party(view.me) },
        Series { points: agreement, stroke: Stroke::Line, style: look.theme.good },
    ];
    for (index, offer) in offers.into_iter().enumerate() {
        series.push(Series {
            points: vec![offer],
            stroke: Stroke::Letter(letter(index)),
            style: look.theme.warning.bold(),
        });
    }
    let mut x_labels = vec![(0.0, "round".to_owned())];
    x_labels.extend((1..=view.rules.rounds).map(|round| (round as f64, round.to_string())));
    paint.plot(inner, &Plot { series, x_range: [0.0, last], x_labels, unit: "" });
    let legend = row![
        target_legend.bold(),
        look.good("─ agreed"),
        "  ",
        look.warning("A on offer"),
        "  ",
        look.party(view.me, "⠡ drafts")
    ];
    paint.edge_note(area, false, legend);
}
