//! Lays a load chart out as stacked columns. Heights are in pixels, and widths in percent, so that the picture
//! narrows to a phone's screen while its text keeps its size.

use super::capacity::{CAPACITY_COLOUR, LoadChart, colour};
use crate::negotiation::quantity;

/// Of the picture's height in `assets/capacity.html`: where the scale's top and its zero lie.
const TOP: f64 = 20.0;
const BASELINE: f64 = 210.0;
/// The share of a period's width that its column takes.
const COLUMN_SHARE: f64 = 0.72;
/// As many period numbers as fit across a phone, and as many figures over columns.
const MOST_NUMBERS: usize = 13;
const MOST_TICKS: f64 = 5.0;
/// From the top of a column to the foot of its figure.
const MARK_GAP: f64 = 5.0;

pub struct Block {
    pub colour: String,
    pub x: String,
    pub y: String,
    pub width: String,
    pub height: String,
    pub tooltip: String,
}

pub struct Label {
    pub x: String,
    pub y: String,
    pub text: String,
}

/// A straight piece of the capacity's stepped line.
pub struct Stroke {
    pub from: (String, String),
    pub to: (String, String),
}

pub struct SvgLoad<'a> {
    pub chart: &'a LoadChart,
    /// Each layer's colour and name.
    pub legend: Vec<(String, &'a str)>,
    pub blocks: Vec<Block>,
    pub capacity_colour: String,
    pub capacity: Vec<Stroke>,
    /// The scale's figures after their y, and the periods' numbers after their x.
    pub ticks: Vec<(String, String)>,
    pub numbers: Vec<(String, String)>,
    /// Over the columns that pass the capacity.
    pub marks: Vec<Label>,
}

fn hex(colour: u32) -> String {
    format!("#{colour:06x}")
}

fn percent(share: f64) -> String {
    format!("{:.2}%", 100.0 * share)
}

fn pixels(length: f64) -> String {
    format!("{length:.1}")
}

/// One, two or five times a power of ten.
fn tick_step(highest: f64) -> f64 {
    let least = highest / MOST_TICKS;
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power).find(|&step| step >= least).unwrap_or(10.0 * power)
}

impl<'a> SvgLoad<'a> {
    pub fn of(chart: &'a LoadChart, period_name: &str) -> Self {
        let (profile, periods) = (&chart.profile, chart.profile.totals.len());
        let highest = profile.totals.iter().chain(profile.capacity.iter().flatten()).copied().fold(0.0, f64::max);
        let highest = if highest > 0.0 { highest } else { 1.0 };
        let y = |figure: f64| BASELINE - (BASELINE - TOP) * figure / highest;
        let x = |position: f64| percent(position / periods as f64);
        let step = tick_step(highest);
        let tick = |number: u32| {
            let figure = f64::from(number) * step;
            (pixels(y(figure)), quantity(figure))
        };
        let mut picture = Self {
            chart,
            legend: chart.layers.iter().map(|layer| (hex(colour(layer)), layer.name.as_str())).collect(),
            blocks: Vec::new(),
            capacity_colour: hex(CAPACITY_COLOUR),
            capacity: Vec::new(),
            ticks: (0..=(highest / step) as u32).map(tick).collect(),
            numbers: Vec::new(),
            marks: Vec::new(),
        };
        for period in 0..periods {
            let (left, mut top) = (period as f64, 0.0);
            for layer in chart.layers.iter().filter(|layer| layer.values[period] > 0.0) {
                let value = layer.values[period];
                top += value;
                picture.blocks.push(Block {
                    colour: hex(colour(layer)),
                    x: x(left + (1.0 - COLUMN_SHARE) / 2.0),
                    y: pixels(y(top)),
                    width: x(COLUMN_SHARE),
                    height: pixels(BASELINE - y(value)),
                    tooltip: format!("{period_name} {}, {}: {}", period + 1, layer.name, quantity(value)),
                });
            }
            if profile.capacity.is_some() {
                let (before, level) = (y(profile.limit(period.saturating_sub(1))), y(profile.limit(period)));
                let start = (x(left), pixels(level));
                if before != level {
                    picture.capacity.push(Stroke { from: (x(left), pixels(before)), to: start.clone() });
                }
                picture.capacity.push(Stroke { from: start, to: (x(left + 1.0), pixels(level)) });
            }
            if period % periods.div_ceil(MOST_NUMBERS) == 0 {
                picture.numbers.push((x(left + 0.5), (period + 1).to_string()));
            }
            let excess = profile.excess(period);
            if excess > 0.0 && profile.capacity.is_some() {
                let has_room = periods <= MOST_NUMBERS && excess >= 1.0;
                let text = if has_room { format!("+{}", quantity(excess.round())) } else { "▲".to_owned() };
                picture.marks.push(Label { x: x(left + 0.5), y: pixels(y(top) - MARK_GAP), text });
            }
        }
        picture
    }
}
