//! The seat's gain round by round, with the drafts around it.

use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};

use crate::game::{SeatView, letter};
use crate::negotiation::{Kind, Money};
use crate::tui::look::row;
use crate::tui::paint::{Paint, Plot, Point, Series, Stroke};

/// A round's drafts stand side by side in this part of its width, clear of the steps at both ends.
const DRAFTS_START: f64 = 0.05;
const DRAFTS_WIDTH: f64 = 0.8;
/// Later drafts share the last place.
const DRAFT_PLACES: usize = 24;
/// The gaps in a dotted line across the chart.
const DOTTED_GAPS: u32 = 24;
/// While a ballot is open, the chart ends at this multiple of the best offer. A far target would flatten the offers.
const HEADROOM: f64 = 1.3;

pub fn draw<K: Kind>(paint: &mut Paint<'_>, area: Rect, view: &SeatView<K>) {
    let look = paint.look;
    let inner = paint.panel(area, "Your gain over planning alone");
    let (Some(alone), Some(start)) = (&view.alone, view.start()) else { return };
    let mut agreement = vec![(0.0, view.gain(start).amount())];
    let mut offers = Vec::new();
    for (index, round) in view.rounds.iter().enumerate() {
        let end = index as f64 + 1.0;
        agreement.push((end, view.gain(&round.before).amount()));
        agreement.push((end, view.gain(round.after()).amount()));
        if !round.is_closed {
            offers.extend(round.proposals.iter().map(|proposal| (end, view.gain(&proposal.position).amount())));
        }
    }
    let last = view.rules.rounds as f64;
    let dotted = |level: Money| -> Vec<Point> {
        (0..=DOTTED_GAPS).map(|step| (last * f64::from(step) / f64::from(DOTTED_GAPS), level.amount())).collect()
    };
    let best_offer = offers.iter().map(|offer| offer.1).fold(0.0, f64::max);
    let ceiling = if best_offer > 0.0 { HEADROOM * best_offer } else { f64::INFINITY };
    let in_sight = |points: Vec<Point>| points.into_iter().filter(|point| point.1 <= ceiling).collect::<Vec<Point>>();
    // At the full level the target is for a mean over the rounds, which is no height in this chart.
    let level = view.target().filter(|_| view.full.is_none());
    let target = in_sight(level.map(dotted).unwrap_or_default());
    let target_legend = match level {
        None => "",
        Some(_) if target.is_empty() => "↑ target  ",
        Some(_) => "⠂⠂ target  ",
    };
    let mut series = vec![
        Series { points: dotted(Money::ZERO), stroke: Stroke::Specks, style: look.theme.faint },
        Series { points: target, stroke: Stroke::Specks, style: Style::new().bold() },
        Series { points: in_sight(drafts(view, alone.cost)), stroke: Stroke::Specks, style: look.theme.party(view.me) },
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

/// The drafts of every round, and of the search that is under way.
fn drafts<K: Kind>(view: &SeatView<K>, cost_alone: Money) -> Vec<Point> {
    let by_round = view.rounds.iter().map(|round| &round.drafts).chain([&view.drafts]);
    let mut points = Vec::new();
    for (round, costs) in by_round.enumerate() {
        for (number, &cost) in costs.iter().enumerate() {
            let offset = DRAFTS_WIDTH * number.min(DRAFT_PLACES) as f64 / DRAFT_PLACES as f64;
            points.push((round as f64 + DRAFTS_START + offset, (cost_alone - cost).amount()));
        }
    }
    points
}
