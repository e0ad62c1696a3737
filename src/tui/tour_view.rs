//! Watches the ants search for a tour: the best so far, and the trail beside it.

use std::sync::Arc;
use std::time::Duration;

use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};

use super::look::row;
use super::paint::{Frame, Paint, Plot, Point, Series, Stroke, split_bottom, split_left};
use super::scene::KeyHint;
use super::{Action, Scene, Step};
use crate::colony::mix;
use crate::game::{Background, Notifier, Rules, Snapshot};
use crate::negotiation::{quantity, short};
use crate::tour::{Algorithm, Cities};

/// Each early snapshot is delayed by this fraction of the pace that is set for a round.
const DELAYS_PER_PACE: u32 = 12;
/// With less room for each, the cities' dots would hide the tour.
const CELLS_PER_CITY: usize = 12;
/// An edge with a larger share of pheromone is highlighted. Lower shows more rivals, and a busier map.
const STRONG_TRAIL: f32 = 0.3;

pub struct TourView {
    cities: Arc<Cities>,
    rules: Rules,
    algorithm: Algorithm,
    notifier: Notifier,
    /// Between two of the colony's first generations, so that they can be followed.
    delay: Duration,
    search: Background<Vec<usize>>,
    snapshot: Snapshot,
    tour: Vec<usize>,
    /// The length of the best tour, by plans evaluated.
    lengths: Vec<Point>,
}

impl TourView {
    pub fn new(cities: Arc<Cities>, rules: Rules, algorithm: Algorithm, notifier: Notifier, pace: Duration) -> Self {
        let (searched, delay) = (Arc::clone(&cities), pace / DELAYS_PER_PACE);
        let search = Background::start(
            &notifier,
            rules.seed,
            rules.budget_or(algorithm.default_effort(cities.len())),
            move |run| algorithm.solve(&searched, run),
        );
        search.monitor.slow_down(delay);
        Self {
            cities,
            rules,
            algorithm,
            notifier,
            delay,
            search,
            snapshot: Snapshot::default(),
            tour: Vec::new(),
            lengths: Vec::new(),
        }
    }

    fn restart(&mut self, rules: Rules, algorithm: Algorithm) {
        *self =
            Self::new(Arc::clone(&self.cities), rules, algorithm, self.notifier.clone(), self.delay * DELAYS_PER_PACE);
    }
}

impl Scene for TourView {
    fn act(&mut self, action: Action) -> Step {
        let monitor = &self.search.monitor;
        match action {
            Action::Back => return Step::Close,
            Action::Pause => monitor.pause(!monitor.is_paused()),
            Action::Skip => monitor.skip(),
            Action::Confirm => self.restart(Rules { seed: mix(self.rules.seed, 0), ..self.rules }, self.algorithm),
            _ => {
                let algorithm = action.among(&Algorithm::ALL, self.algorithm);
                if algorithm != self.algorithm && self.cities.len() <= Algorithm::MOST_PUBLISHED {
                    self.restart(self.rules, algorithm);
                }
            }
        }
        Step::Stay
    }

    fn refresh(&mut self) {
        self.snapshot = self.search.monitor.snapshot();
        let tour = self.search.result().unwrap_or(&self.snapshot.colony_state.path);
        if let Ok(length) = self.cities.check(tour) {
            self.tour.clone_from(tour);
            // Of a flat stretch only its ends are kept.
            if matches!(self.lengths[..], [.., before, last] if before.1 == length && last.1 == length) {
                self.lengths.pop();
            }
            self.lengths.push((self.snapshot.evaluated as f64, length));
        }
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        let pause = if self.snapshot.is_paused { "go on" } else { "pause" };
        vec![
            (Action::Left, "algorithm"),
            (Action::Confirm, "again"),
            (Action::Pause, pause),
            (Action::Skip, "skip"),
            (Action::Back, "back"),
        ]
    }

    fn explanation(&self) -> Vec<String> {
        vec![
            "Ants walk from city to city, and those with short tours lay pheromone that later ants follow. The trail \
             starts as a haze, and settles on the edges that good tours share."
                .to_owned(),
            "as, elitist and ranked are the published methods. auto also polishes every tour.".to_owned(),
        ]
    }

    fn draw(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, cities) = (paint.look, &self.cities);
        let state = match self.search.result() {
            Some(_) => look.good(" done"),
            None => look.warning(if self.snapshot.is_paused { " paused" } else { " searching" }),
        };
        let title = row![format!("{}, {} cities", cities.about.name, cities.len())];
        let area = paint.header(area, title, look.dial(self.algorithm.name()).into_iter().chain([state]).collect());
        let (maps, bottom) = split_bottom(area, (area.height / 4).max(6));
        let (left, right) = split_left(maps, maps.width / 2);
        let points = || (0..cities.len()).map(|city| cities.position(city));

        let inner = paint.panel(left, "The best tour so far");
        let frame = Frame::around(inner, points(), 0);
        paint.paths(
            &frame,
            &[(
                self.tour.iter().chain(self.tour.first()).map(|&city| cities.position(city)).collect(),
                look.theme.accent.not_bold(),
            )],
        );
        if CELLS_PER_CITY * cities.len() < usize::from(inner.width) * usize::from(inner.height) {
            points().for_each(|point| paint.pin(&frame, point, row!["•"]));
        }
        let inner = paint.panel(right, "The trail");
        paint.edge_note(right, false, row![format!("{:.0}% settled", 100.0 * self.snapshot.colony_state.settled)]);
        let mut steps = self.snapshot.colony_state.steps.clone();
        steps.sort_by(|a, b| a.2.total_cmp(&b.2));
        let style = |share: f32| if share > STRONG_TRAIL { look.theme.warning } else { look.theme.faint };
        let paths: Vec<(Vec<Point>, Style)> = steps
            .iter()
            .map(|&(from, to, share)| (vec![cities.position(from), cities.position(to)], style(share)))
            .collect();
        paint.paths(&Frame::around(inner, points(), 0), &paths);

        let inner = paint.panel(bottom, "Length");
        if let Some(&(evaluated, length)) = self.lengths.last() {
            paint.edge_note(
                bottom,
                true,
                row![quantity(length).bold(), look.muted(format!(" after {} plans", short(evaluated)))],
            );
            let series = vec![Series { points: self.lengths.clone(), stroke: Stroke::Line, style: look.theme.accent }];
            paint.plot(
                Rect { height: inner.height + 1, ..inner },
                &Plot { series, x_range: [0.0, evaluated.max(1.0)], x_labels: Vec::new(), unit: "" },
            );
        }
    }
}
