//! A picture of the search: the trail as a heat map, how settled it is, and how fast it goes.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::look::row;
use super::paint::{Grid, Paint, Plot, Series, Stroke, right, split_bottom, split_left, split_top};
use crate::colony::Population;
use crate::game::Snapshot;
use crate::negotiation::short;

/// `label` names the row of the trail that lies a given share of the way down.
pub fn draw(paint: &mut Paint<'_>, area: Rect, snapshot: &Snapshot, title: &str, label: impl Fn(f64) -> Line<'static>) {
    let (look, colony_state) = (paint.look, &snapshot.colony_state);
    let (map, bottom) = split_bottom(area, (area.height / 4).max(6));
    let (rivals, map) = split_top(map, if colony_state.populations.is_empty() { 0 } else { 5 });
    draw_populations(paint, rivals, &colony_state.populations);
    let inner = paint.panel(map, title);
    if colony_state.heat.cells.is_empty() {
        paint.line(inner, row![look.muted("The ants have not set out yet.")]);
    }
    paint.heat(inner, &colony_state.heat, label);
    paint.edge_note(map, false, row![look.muted("pheromone: weak "), look.accent("░▒▓█"), look.muted(" strong")]);

    // A search without parties has nobody to approve anything.
    let has_votes = snapshot.approval.iter().any(|&share| share > 0.0);
    let (figures, chart) = split_left(bottom, if has_votes { 38 } else { bottom.width });
    let approval = snapshot.approval.back().map_or_else(|| "-".to_owned(), |share| format!("{:.1}%", 100.0 * share));
    let mut settled = paint.gauge(colony_state.settled, 10);
    settled.push_span(format!("{:>4.0}%", 100.0 * colony_state.settled));
    let mut rows = vec![
        vec![row!["Trail settled"], right(settled)],
        vec![row!["Plans per second"], right(short(snapshot.plans_per_second))],
        vec![row!["Plans so far"], right(short(snapshot.evaluated as f64))],
    ];
    if has_votes {
        rows.push(vec![row!["Changes approved"], right(approval)]);
    }
    let inner = paint.panel(figures, "The search");
    paint.grid(split_left(inner, 34).0, Grid::new(&[], rows));
    if !has_votes {
        return;
    }

    let inner = paint.panel(chart, "Share of changes approved");
    let points: Vec<(f64, f64)> =
        (0..).zip(&snapshot.approval).map(|(step, share)| (f64::from(step), 100.0 * share)).collect();
    let x_range = [0.0, (points.len() as f64).max(30.0)];
    let series = vec![Series { points, stroke: Stroke::Line, style: look.theme.accent }];
    paint.plot(Rect { height: inner.height + 1, ..inner }, &Plot { series, x_range, x_labels: Vec::new(), unit: "%" });
}

/// Competing colonies: how many ants each has, how many of those spy, and the best that each has just built.
fn draw_populations(paint: &mut Paint<'_>, area: Rect, populations: &[Population]) {
    if populations.is_empty() {
        return;
    }
    let look = paint.look;
    let inner = paint.panel(area, "Two colonies compete for ants");
    paint.edge_note(
        area,
        true,
        row![look.accent("▇ ants  "), look.warning("▒ spies"), look.muted(" read both trails")],
    );
    let total: usize = populations.iter().map(|population| population.ants).sum();
    let line = |population: &Population| {
        let width = |ants: usize| (ants * usize::from(inner.width) / 3).div_ceil(total.max(1));
        let bar = row![
            look.accent("▇".repeat(width(population.ants - population.spies))),
            look.warning("▒".repeat(width(population.spies)))
        ];
        let best = row![population.best.clone(), look.good(if population.is_leading { " ◀" } else { "  " })];
        vec![
            row![population.name],
            right(population.ants.to_string()),
            right(population.spies.to_string()),
            bar,
            right(best),
        ]
    };
    paint.grid(
        inner,
        Grid::new(&["Goes by", "Ants", "Spies", "", "Best plan  "], populations.iter().map(line).collect()).elastic(3),
    );
}
