//! Lays a bar chart out as the rectangles and texts of an SVG picture. Lengths are in the picture's pixels.

use super::Chart;
use crate::negotiation::quantity;

/// Of the picture's width in `assets/report.html`: the room for the rows' names, and for the bars. The rest is for their figures.
const NAMES_WIDTH: i32 = 190;
const BARS_WIDTH: f64 = 570.0;
/// The letters of a name that fit its room, and the width of an average one.
const LONGEST_NAME: usize = 26;
const LETTER_WIDTH: i32 = 7;
const BAR_HEIGHT: i32 = 18;
const LINE_HEIGHT: i32 = BAR_HEIGHT + 2;
const ROW_GAP: i32 = 8;
const TOP_MARGIN: i32 = 4;
const LEGEND_HEIGHT: i32 = 26;
const SWATCH_SIZE: i32 = 12;
/// The colours that the page's style sheet has for series.
const COLOURS: usize = 5;
/// In a chart that spans this much, decimals are clutter.
const WHOLE_FROM: f64 = 500.0;

pub struct Block {
    pub series: usize,
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

pub struct Label {
    pub x: i32,
    pub y: i32,
    pub anchor: &'static str,
    pub text: String,
}

pub struct SvgChart<'a> {
    pub title: &'a str,
    pub height: i32,
    pub blocks: Vec<Block>,
    pub labels: Vec<Label>,
}

/// The values at the two ends of the bars' room.
struct Scale {
    low: f64,
    high: f64,
}

impl Scale {
    fn of(chart: &Chart) -> Self {
        let low = chart.rows.iter().flat_map(|(_, values)| values).copied().fold(0.0, f64::min);
        let high = chart.rows.iter().map(|(_, values)| extent(chart, values)).fold(0.0, f64::max);
        Self { low, high }
    }

    fn x(&self, value: f64) -> i32 {
        let share = (value - self.low) / (self.high - self.low).max(f64::MIN_POSITIVE);
        NAMES_WIDTH + (share * BARS_WIDTH).round() as i32
    }

    fn figure(&self, value: f64) -> String {
        quantity(if self.high - self.low >= WHOLE_FROM { value.round() } else { value })
    }
}

/// How far a row's bars reach.
fn extent(chart: &Chart, values: &[f64]) -> f64 {
    if chart.is_stacked { values.iter().sum() } else { values.iter().copied().fold(0.0, f64::max) }
}

/// Of two bars side by side the first is the baseline, and so gets the grey.
fn colour(chart: &Chart, series: usize) -> usize {
    if !chart.is_stacked && chart.series.len() == 2 { 1 - series % 2 } else { series % COLOURS }
}

fn shortened(name: &str) -> String {
    if name.chars().count() <= LONGEST_NAME {
        return name.to_owned();
    }
    name.chars().take(LONGEST_NAME - 1).chain(['…']).collect()
}

impl<'a> SvgChart<'a> {
    pub fn of(chart: &'a Chart) -> Self {
        let mut picture = Self { title: &chart.title, height: TOP_MARGIN, blocks: Vec::new(), labels: Vec::new() };
        if chart.series.len() > 1 {
            picture.add_legend(chart);
        }
        picture.add_rows(chart);
        picture
    }

    fn add_legend(&mut self, chart: &Chart) {
        let (mut x, y) = (NAMES_WIDTH, self.height);
        for (series, name) in chart.series.iter().enumerate() {
            self.blocks.push(Block { series: colour(chart, series), x, y, width: SWATCH_SIZE, height: SWATCH_SIZE });
            self.labels.push(Label {
                x: x + SWATCH_SIZE + 5,
                y: y + SWATCH_SIZE - 1,
                anchor: "start",
                text: name.clone(),
            });
            x += 40 + LETTER_WIDTH * name.chars().count() as i32;
        }
        self.height += LEGEND_HEIGHT;
    }

    fn add_rows(&mut self, chart: &Chart) {
        let scale = Scale::of(chart);
        // Where all bars are equally long, only their parts tell anything.
        let is_longest = |values: &[f64]| scale.figure(extent(chart, values)) == scale.figure(scale.high);
        let shows_parts = chart.rows.len() > 1 && chart.rows.iter().all(|(_, values)| is_longest(values));
        for (name, values) in &chart.rows {
            let lines = if chart.is_stacked { 1 } else { values.len() as i32 };
            let middle = self.height + lines * LINE_HEIGHT / 2;
            self.labels.push(Label { x: NAMES_WIDTH - 10, y: middle + 4, anchor: "end", text: shortened(name) });
            let mut start = 0.0;
            for (series, &value) in values.iter().enumerate() {
                let (x, end) = (scale.x(start + value.min(0.0)), scale.x(start + value.max(0.0)));
                let y = self.height;
                self.blocks.push(Block { series: colour(chart, series), x, y, width: end - x, height: BAR_HEIGHT });
                if !chart.is_stacked {
                    self.end_line(end, scale.figure(value));
                    continue;
                }
                start += value;
                if series + 1 == values.len() {
                    let parts: Vec<String> = values.iter().map(|&part| scale.figure(part)).collect();
                    self.end_line(end, if shows_parts { parts.join(" + ") } else { scale.figure(start) });
                }
            }
            self.height += ROW_GAP;
        }
    }

    /// Writes a figure after the bar that ends at `x`, and moves down a line.
    fn end_line(&mut self, x: i32, text: String) {
        self.labels.push(Label { x: x + 6, y: self.height + BAR_HEIGHT - 4, anchor: "start", text });
        self.height += LINE_HEIGHT;
    }
}
