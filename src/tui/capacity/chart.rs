//! Stacked columns against a line of capacity. Each layer has a pattern of its own, so none needs colour.

use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};

use crate::negotiation::{PartyId, short};
use crate::tui::Look;
use crate::tui::look::row;
use crate::tui::paint::{Paint, clip, right, split_bottom, split_left, window_start};
use crate::whatif::capacity::{Layer, LayerKind, Profile};

/// The items that get a pattern of their own.
pub const ITEM_PATTERNS: [&str; 3] = ["█", "▓", "▒"];
/// A figure of the scale, and the axis.
pub const SCALE_WIDTH: u16 = 6;
/// A period's column, with the gap after it.
const COLUMN_WIDTHS: (usize, usize) = (2, 9);
/// A legend's names are cut to fit, but no shorter than this.
const SHORTEST_NAME: usize = 5;

fn pattern(look: &Look, kind: LayerKind, width: usize) -> Span<'static> {
    let (glyph, style) = match kind {
        LayerKind::Item(rank) => (ITEM_PATTERNS[rank], look.theme.party(PartyId(rank))),
        LayerKind::Others => ("░", Style::new()),
        LayerKind::Setups => ("╳", Style::new()),
    };
    Span::styled(glyph.repeat(width), style)
}

/// Lies at the foot of its row, and so exactly on top of a full column.
fn capacity_line(look: &Look, width: usize) -> Span<'static> {
    look.warning(if look.is_ascii { "_" } else { "▁" }.repeat(width))
}

/// The marks that every chart shares.
pub fn key(look: &Look, profile: &Profile, layers: &[Layer]) -> Line<'static> {
    let mut spans = Vec::new();
    if profile.capacity.is_some() {
        spans.extend([look.warning("──"), Span::raw(" Capacity  ")]);
    }
    if let Some(setups) = layers.iter().find(|layer| layer.kind == LayerKind::Setups) {
        spans.extend([pattern(look, setups.kind, 1), Span::raw(format!(" {}", setups.name))]);
    }
    Line::from(spans)
}

/// The items' patterns and names.
pub fn legend(look: &Look, layers: &[Layer], width: usize) -> Line<'static> {
    let items = layers.iter().filter(|layer| layer.kind != LayerKind::Setups);
    let entries: Vec<(Span<'static>, &str)> =
        items.map(|layer| (pattern(look, layer.kind, 1), layer.name.as_str())).collect();
    let within = |longest: usize| -> Line<'static> {
        let entry = |(mark, name): &(Span<'static>, &str)| {
            let name = clip(row![(*name).to_owned()], longest);
            [Span::raw(" "), mark.clone(), Span::raw(" ")].into_iter().chain(name.spans).chain([Span::raw(" ")])
        };
        entries.iter().flat_map(entry).collect()
    };
    (SHORTEST_NAME..width).rev().map(within).find(|line| line.width() <= width).unwrap_or(within(SHORTEST_NAME))
}

/// Turns figures into rows.
struct Scale {
    per_row: f64,
    rows: usize,
}

impl Scale {
    /// The largest capacity falls on the edge of a row where it can.
    fn of(profile: &Profile, rows: usize) -> Self {
        let capacity = profile.capacity.iter().flatten().copied().fold(0.0, f64::max);
        let highest = profile.totals.iter().copied().fold(capacity, f64::max).max(f64::MIN_POSITIVE);
        let rows_within = (rows as f64 * (capacity / highest)).floor();
        Self { per_row: if rows_within >= 1.0 { capacity / rows_within } else { highest / rows as f64 }, rows }
    }

    fn rows_for(&self, figure: f64) -> usize {
        ((figure / self.per_row).round() as usize).max(usize::from(figure > 0.0)).min(self.rows)
    }

    /// The heights of a period's column and of its capacity. Any excess shows above the line, and nothing else does.
    fn heights(&self, profile: &Profile, period: usize) -> (usize, usize) {
        let (load, limit) = (self.rows_for(profile.totals[period]), self.rows_for(profile.limit(period)));
        if profile.excess(period) > 0.0 {
            let limit = limit.min(self.rows - 1);
            (load.max(limit + 1), limit)
        } else {
            (load.min(limit), limit)
        }
    }
}

/// The layer at a share of a column's height.
fn layer_at(layers: &[Layer], period: usize, share: f64) -> Option<&Layer> {
    let mut below = share * layers.iter().map(|layer| layer.values[period]).sum::<f64>();
    layers.iter().find(|layer| {
        below -= layer.values[period];
        below < 0.0
    })
}

/// A period's excess in at most `width` characters, if it can be told in so few.
fn excess_figure(profile: &Profile, period: usize, width: usize) -> Option<String> {
    let (excess, sign) = (profile.excess(period), if profile.capacity.is_some() { "+" } else { "" });
    let figures = [short(excess), short(excess.round())].into_iter();
    let signed = |figure: String| if figure == "0" { "<1".to_owned() } else { format!("{sign}{figure}") };
    figures.map(signed).find(|figure| figure.len() <= width)
}

/// Draws as many periods as fit around the selected one, and returns them.
pub fn draw(
    paint: &mut Paint<'_>,
    area: Rect,
    profile: &Profile,
    layers: &[Layer],
    selected: usize,
) -> std::ops::Range<usize> {
    let (look, periods) = (paint.look, profile.totals.len());
    let (above, numbers) = split_bottom(area, 1);
    let ((axis, plot), numbers) = (split_left(above, SCALE_WIDTH), split_left(numbers, SCALE_WIDTH).1);
    let step = (usize::from(plot.width) / periods).clamp(COLUMN_WIDTHS.0, COLUMN_WIDTHS.1);
    let visible = (usize::from(plot.width) / step).min(periods);
    let start = window_start(selected, visible, periods);
    // The top row is for the figure over the highest column.
    let rows = usize::from(plot.height).saturating_sub(1).max(1);
    let scale = Scale::of(profile, rows);

    for y in 0..=rows {
        paint.put(axis, usize::from(SCALE_WIDTH) - 1, y, row![look.muted("│")]);
    }
    let marked = if profile.capacity.is_some() { profile.limit(selected) } else { 0.0 };
    if let Some(place) = axis.rows().nth(rows - scale.heights(profile, selected).1) {
        paint.line(split_left(place, SCALE_WIDTH - 1).0, right(look.warning(short(marked))));
    }
    let has_figures = profile.excess_periods().all(|period| excess_figure(profile, period, step - 1).is_some());
    let number_width = periods.to_string().len();
    let numbered_every = (number_width + 1).div_ceil(step);
    for (x, period) in (0..).step_by(step).zip(start..start + visible) {
        let ((height, limit), width) = (scale.heights(profile, period), step - 1);
        if profile.capacity.is_some() {
            let hidden = if height > limit { width } else { 0 };
            paint.put(plot, x + hidden, rows - limit, capacity_line(look, step - hidden));
        }
        for level in 0..height {
            if let Some(layer) = layer_at(layers, period, (level as f64 + 0.5) / height as f64) {
                paint.put(plot, x, rows - level, pattern(look, layer.kind, width));
            }
        }
        if profile.excess(period) > 0.0 {
            let figure = if has_figures { excess_figure(profile, period, width) } else { None };
            let mark = figure.unwrap_or_else(|| "▲".to_owned());
            paint.put(plot, x, rows - height, look.bad(format!("{mark:^width$}")).bold());
        }
        let number = format!("{:^width$}", period + 1);
        if period == selected {
            paint.put(numbers, x, 0, Span::styled(number, look.theme.selected).bold());
        } else if period.abs_diff(selected) % numbered_every == 0 {
            paint.put(numbers, x, 0, look.muted(number));
        }
    }
    start..start + visible
}
