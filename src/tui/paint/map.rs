//! Points and lines on a map that keeps its proportions.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::symbols::Marker;
use ratatui::text::Line;
use ratatui::widgets::{Axis, Chart, Dataset, GraphType};

use super::Paint;

pub type Point = (f64, f64);

/// The part of the plane that an area shows.
pub struct Frame {
    area: Rect,
    east: [f64; 2],
    north: [f64; 2],
}

impl Frame {
    /// Fits some points into an area, with `margin` columns to spare on the right for labels.
    pub fn around(area: Rect, points: impl Iterator<Item = Point> + Clone, margin: u16) -> Self {
        let range = |along: fn(Point) -> f64| {
            points.clone().map(along).fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(value), high.max(value)])
        };
        let (east, north) = (range(|point| point.0), range(|point| point.1));
        // A cell is about twice as high as it is wide.
        let (columns, rows) =
            (f64::from(area.width.saturating_sub(margin).max(2) - 1), 2.0 * f64::from(area.height.max(2) - 1));
        let per_column = ((east[1] - east[0]) / columns).max((north[1] - north[0]) / rows).max(1e-9);
        let west = east[0].midpoint(east[1]) - per_column * (columns + 1.0) / 2.0;
        let (middle, half) = (north[0].midpoint(north[1]), per_column * f64::from(area.height));
        Self { area, east: [west, west + per_column * f64::from(area.width)], north: [middle - half, middle + half] }
    }
}

impl Paint<'_> {
    /// Draws paths in the given order, so that later ones lie on top.
    pub fn paths(&mut self, frame: &Frame, paths: &[(Vec<Point>, Style)]) {
        let datasets = paths.iter().map(|(points, style)| {
            Dataset::default().marker(Marker::Braille).graph_type(GraphType::Line).data(points).style(*style)
        });
        if !frame.area.is_empty() {
            self.widget(
                frame.area,
                Chart::new(datasets.collect())
                    .x_axis(Axis::default().bounds(frame.east))
                    .y_axis(Axis::default().bounds(frame.north)),
            );
        }
    }

    /// Writes a label whose first sign marks a point.
    pub fn pin(&mut self, frame: &Frame, (east, north): Point, label: Line<'static>) {
        let column = (east - frame.east[0]) / (frame.east[1] - frame.east[0]) * f64::from(frame.area.width);
        let row = (frame.north[1] - north) / (frame.north[1] - frame.north[0]) * f64::from(frame.area.height);
        let plain = Style::reset();
        let label: Line<'static> =
            label.spans.into_iter().map(|span| span.clone().style(plain.patch(span.style))).collect();
        self.put(frame.area, column as usize, row as usize, label);
    }
}
