//! Lays a chart over the rounds out as the parts of an SVG picture. Lengths are in the picture's pixels.

use crate::negotiation::short;

/// The picture is 340 by 190, as in `assets/web/blocks.html`. The rest of it is for the labels.
const LEFT: f64 = 44.0;
const WIDTH: f64 = 280.0;
const TOP: f64 = 12.0;
const HEIGHT: f64 = 150.0;
const MOST_ROUND_LABELS: usize = 10;
/// Letters that would be closer than this step aside.
const LETTER_ROOM: f64 = 12.0;

type Point = (f64, f64);

pub struct Label {
    pub x: f64,
    pub y: f64,
    pub text: String,
}

/// A point is a number of rounds and an amount.
#[derive(Default)]
pub struct Series {
    pub line: Vec<Point>,
    pub specks: Vec<Point>,
    pub letters: Vec<(char, Point)>,
    /// An amount to draw a dashed line at.
    pub level: Option<f64>,
}

pub struct LineChart {
    /// The picture in words, for a screen reader, and what its strokes mean.
    pub summary: String,
    pub legend: String,
    /// As the data of SVG paths.
    pub line: String,
    pub specks: String,
    pub zero: String,
    pub level: String,
    pub letters: Vec<Label>,
    pub amounts: Vec<Label>,
    pub rounds: Vec<Label>,
}

impl LineChart {
    pub fn new(series: &Series, rounds: usize, summary: String, legend: String) -> Self {
        let points = series.line.iter().chain(&series.specks).chain(series.letters.iter().map(|(_, point)| point));
        let values = || points.clone().map(|point| point.1).chain(series.level);
        let (low, high) = (values().fold(0.0, f64::min), values().fold(0.0, f64::max));
        let x = |round: f64| (LEFT + WIDTH * round / rounds.max(1) as f64).round();
        let y = |amount: f64| (TOP + HEIGHT * (1.0 - (amount - low) / (high - low).max(f64::MIN_POSITIVE))).round();
        let across = |amount: f64| format!("M{LEFT} {}h{WIDTH}", y(amount));
        let corners: Vec<String> =
            series.line.iter().map(|&(round, amount)| format!("{} {}", x(round), y(amount))).collect();

        let mut letters: Vec<Label> = Vec::new();
        for &(letter, (round, amount)) in &series.letters {
            let crowd = letters.iter().filter(|other| (other.y - y(amount)).abs() < LETTER_ROOM).count();
            letters.push(Label { x: x(round) - LETTER_ROOM * crowd as f64, y: y(amount), text: letter.to_string() });
        }
        let mut amounts: Vec<Label> = Vec::new();
        for amount in [0.0, high, low] {
            if amounts.iter().all(|other| (other.y - y(amount)).abs() >= LETTER_ROOM) {
                amounts.push(Label { x: LEFT - 6.0, y: y(amount), text: short(amount) });
            }
        }
        let round_label = |round: usize| Label {
            x: x(round as f64),
            y: TOP + HEIGHT + 16.0,
            text: if round == 0 { "round".to_owned() } else { round.to_string() },
        };
        Self {
            summary,
            legend,
            line: if corners.is_empty() { String::new() } else { format!("M{}", corners.join("L")) },
            specks: series.specks.iter().map(|&(round, amount)| format!("M{} {}h0", x(round), y(amount))).collect(),
            zero: across(0.0),
            level: series.level.map(across).unwrap_or_default(),
            letters,
            amounts,
            rounds: (0..=rounds).step_by(rounds.div_ceil(MOST_ROUND_LABELS).max(1)).map(round_label).collect(),
        }
    }
}
