//! Bars, plots and heat maps.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Axis, Chart, Dataset, GraphType};

use super::{Paint, cells, split_bottom, split_left, split_top};
use crate::colony::HeatMap;
use crate::negotiation::short;
use crate::tui::look::row;

/// One row of a bar chart.
pub struct Bar {
    pub label: Line<'static>,
    pub value: f64,
    pub style: Style,
    /// Written after the bar.
    pub figure: Line<'static>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    Line,
    /// This letter, a cell further left where another has its place.
    Letter(char),
    /// Dots as fine as the line.
    Specks,
}

pub struct Series {
    pub points: Vec<(f64, f64)>,
    pub stroke: Stroke,
    pub style: Style,
}

pub struct Plot {
    pub series: Vec<Series>,
    pub x_range: [f64; 2],
    /// Labels under the plot, each at its place on the x axis.
    pub x_labels: Vec<(f64, String)>,
    /// Written after the numbers of the y axis.
    pub unit: &'static str,
}

/// Round bounds around some values, with a round middle.
fn round_bounds(low: f64, high: f64) -> [f64; 2] {
    let half = ((high - low) / 2.0).max(high.abs() * if high == low { 1e-2 } else { 1e-4 }).max(1e-3);
    let magnitude = 10f64.powf(half.log10().floor());
    let bounds = |factor: f64| {
        let step = factor * magnitude;
        let floor = (low / (step / 2.0)).floor() * (step / 2.0);
        [floor, floor + 2.0 * step]
    };
    [1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 15.0]
        .map(bounds)
        .into_iter()
        .find(|bounds| bounds[1] >= high)
        .unwrap_or([low, high])
}

impl Paint<'_> {
    /// Horizontal bars from a common zero, which lies in the middle if some are negative. Returns the room below.
    pub fn bars(&mut self, area: Rect, bars: Vec<Bar>) -> Rect {
        self.growing_bars(area, bars, 1.0)
    }

    /// The same, at the share `growth` of their length.
    pub fn growing_bars(&mut self, area: Rect, bars: Vec<Bar>, growth: f64) -> Rect {
        let widest = |width: fn(&Bar) -> usize| bars.iter().map(width).max().unwrap_or(0);
        let label_width = widest(|bar| bar.label.width()).min(usize::from(area.width) / 2);
        let figure_width = widest(|bar| bar.figure.width());
        let room = usize::from(area.width).saturating_sub(label_width + figure_width + 3) as f64;
        let (low, high) =
            bars.iter().fold((0.0f64, 0.0f64), |(low, high), bar| (low.min(bar.value), high.max(bar.value)));
        let scale = if high > low { room / (high - low) } else { 0.0 };
        let zero = (-low * scale).round() as usize;
        let rest = split_top(area, cells(bars.len())).1;
        for (place, bar) in area.rows().zip(bars) {
            let (label, plot) = split_left(place, cells(label_width + 1));
            self.line(split_left(label, cells(label_width)).0, bar.label);
            let length = ((bar.value.abs() * scale * growth).round() as usize).max(usize::from(bar.value != 0.0));
            let start = if bar.value < 0.0 { zero.saturating_sub(length) } else { zero };
            self.put(plot, start, 0, Span::styled("▇".repeat(length), bar.style));
            self.put(plot, start + length + 1, 0, bar.figure);
        }
        rest
    }

    pub fn plot(&mut self, area: Rect, plot: &Plot) {
        let heights = || plot.series.iter().flat_map(|series| &series.points).map(|point| point.1);
        let Some((low, high)) = heights().reduce(f64::min).zip(heights().reduce(f64::max)) else { return };
        let bounds = round_bounds(low, high);
        let (body, foot) = split_bottom(area, 1);
        let last_row = usize::from(body.height.saturating_sub(1));
        let mut marks = vec![(0, bounds[1]), (last_row, bounds[0])];
        if last_row >= 2 && last_row.is_multiple_of(2) {
            marks.push((last_row / 2, f64::midpoint(bounds[0], bounds[1])));
        }
        // Short numbers would all read the same on a narrow range far from zero.
        let is_narrow = bounds[1] - bounds[0] < bounds[1].abs() / 20.0;
        let label = |value: f64| {
            format!("{}{}", if is_narrow { crate::negotiation::quantity(value) } else { short(value) }, plot.unit)
        };
        let width = marks.iter().map(|&(_, value)| label(value).len()).max().unwrap_or(0);
        for y in 0..=last_row {
            let mark = marks.iter().find(|mark| mark.0 == y);
            let text =
                mark.map_or_else(|| format!("{:width$} │", ""), |&(_, value)| format!("{:>width$} ┤", label(value)));
            self.put(body, 0, y, self.look.muted(text));
        }
        let canvas = split_left(body, cells(width + 2)).1;
        let dataset = |series: &'_ Series| match series.stroke {
            Stroke::Line => Dataset::default().marker(Marker::Braille).graph_type(GraphType::Line),
            Stroke::Specks | Stroke::Letter(_) => {
                Dataset::default().marker(Marker::Braille).graph_type(GraphType::Scatter)
            }
        };
        let drawn = plot.series.iter().filter(|series| !matches!(series.stroke, Stroke::Letter(_)));
        let datasets = drawn.map(|series| dataset(series).data(&series.points).style(series.style));
        if !canvas.is_empty() {
            let axis = |bounds: [f64; 2]| Axis::default().bounds(bounds);
            self.widget(canvas, Chart::new(datasets.collect()).x_axis(axis(plot.x_range)).y_axis(axis(bounds)));
        }
        self.letters(canvas, plot, bounds);
        let mut free = 0;
        for (x, text) in &plot.x_labels {
            let share = (x - plot.x_range[0]) / (plot.x_range[1] - plot.x_range[0]).max(f64::MIN_POSITIVE);
            let centre = width + 2 + (share * f64::from(canvas.width)) as usize;
            let start = centre.saturating_sub(text.len() / 2).min(usize::from(foot.width).saturating_sub(text.len()));
            if start >= free {
                self.put(foot, start, 0, self.look.muted(text.clone()));
                free = start + text.len() + 1;
            }
        }
    }

    /// The plot's letters, from the last to the first, so that those of one row stand in their order.
    fn letters(&mut self, canvas: Rect, plot: &Plot, y_range: [f64; 2]) {
        let cell = |value: f64, [low, high]: [f64; 2], count: u16| {
            (((value - low) / (high - low) * f64::from(count)) as usize).min(usize::from(count.saturating_sub(1)))
        };
        let mut taken: Vec<(usize, usize)> = Vec::new();
        for series in plot.series.iter().rev() {
            let Stroke::Letter(letter) = series.stroke else { continue };
            for &(x, y) in &series.points {
                let (mut column, row) =
                    (cell(x, plot.x_range, canvas.width), cell(y, [y_range[1], y_range[0]], canvas.height));
                while column > 0 && taken.contains(&(column, row)) {
                    column -= 1;
                }
                taken.push((column, row));
                self.put(canvas, column, row, Span::styled(letter.to_string(), series.style));
            }
        }
    }

    /// A trail, darker where it is stronger, with a label on each row. `label` gets the row's share of the way down.
    pub fn heat(&mut self, area: Rect, heat: &HeatMap, label: impl Fn(f64) -> Line<'static>) {
        let (rows, columns) = (heat.rows(), heat.columns);
        let height = usize::from(area.height).min(rows);
        let labels: Vec<Line<'static>> =
            (0..height).map(|y| label(((y * rows / height) as f64 + 0.5) / rows as f64)).collect();
        let label_width = labels.iter().map(Line::width).max().unwrap_or(0).min(18);
        let (margin, map) = split_left(area, cells(label_width + 1));
        self.lines(split_left(margin, cells(label_width)).0, labels);
        let room = usize::from(map.width);
        let width = if columns <= room { room / columns.max(1) * columns } else { room };
        for y in 0..height {
            let shade = |x: usize| match heat.cells[y * rows / height * columns + x * columns / width] {
                ..0.2 => ' ',
                ..0.4 => '░',
                ..0.65 => '▒',
                ..0.9 => '▓',
                _ => '█',
            };
            self.put(map, 0, y, self.look.accent((0..width).map(shade).collect::<String>()));
        }
    }

    /// A bar that fills `share` of `width`.
    pub fn gauge(&self, share: f64, width: usize) -> Line<'static> {
        let full = (share.clamp(0.0, 1.0) * width as f64).round() as usize;
        row![self.look.accent("█".repeat(full)), self.look.muted("░".repeat(width.saturating_sub(full)))]
    }
}
