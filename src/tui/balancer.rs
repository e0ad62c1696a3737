//! A line without parties: change the goal, and watch the U and the straight line being balanced side by side.

use std::sync::Arc;

use ratatui::layout::Rect;
use ratatui::style::Stylize;

use super::kinds::{Draw, Picture};
use super::look::row;
use super::paint::{Paint, cells, split_left, split_top};
use super::scene::KeyHint;
use super::{Action, Scene, Step, colony};
use crate::game::{Background, Notifier, Rules};
use crate::line::{Algorithm, Goal, Layout, Line, Solution, Time};
use crate::negotiation::{Case, capitalised, count};

/// One layout's search.
struct Side {
    line: Arc<Line>,
    search: Background<Option<Solution>>,
    /// Shown until the search ends.
    previous: Option<Solution>,
}

impl Side {
    fn solution(&self) -> Option<&Solution> {
        self.search.result().map_or(self.previous.as_ref(), Option::as_ref)
    }
}

pub struct Balancer {
    case: Arc<Case<Line>>,
    rules: Rules,
    algorithm: Algorithm,
    notifier: Notifier,
    goal: Goal,
    /// In the order of [`Layout::ALL`].
    sides: Vec<Side>,
    drawn: usize,
    focus: usize,
    shows_colony: bool,
}

impl Balancer {
    pub fn new(case: Arc<Case<Line>>, rules: Rules, algorithm: Algorithm, notifier: Notifier) -> Self {
        let (goal, drawn) = (case.model.goal, usize::from(case.model.layout == Layout::Straight));
        let mut balancer =
            Self { case, rules, algorithm, notifier, goal, sides: Vec::new(), drawn, focus: 0, shows_colony: false };
        balancer.aim(goal);
        balancer
    }

    fn aim(&mut self, goal: Goal) {
        self.goal = goal;
        let (algorithm, rules) = (self.algorithm, self.rules);
        let budget = rules.budget_or(algorithm.default_effort());
        let side = |(index, layout): (usize, Layout)| {
            let line = Arc::new(self.case.model.with(layout, goal));
            let searched = Arc::clone(&line);
            let search = Background::start(&self.notifier, rules.seed, budget, move |run| {
                searched
                    .balance(algorithm, None, run)
                    .filter(|solution| searched.check_balance(&solution.balance).is_ok())
            });
            Side { line, search, previous: self.sides.get(index).and_then(Side::solution).cloned() }
        };
        self.sides = Layout::ALL.into_iter().enumerate().map(side).collect();
    }

    /// The goal one step up or down.
    fn stepped(&self, direction: isize) -> Goal {
        let line = &self.case.model;
        let stations = |count: usize| count.saturating_add_signed(direction).clamp(1, line.tasks.len());
        match self.goal {
            Goal::FewestStations(Time(cycle)) => {
                let step = 10i64.pow((cycle / 10).max(1).ilog10());
                let least = line.longest_time().max(Time(1));
                Goal::FewestStations(
                    Time(cycle + step * direction as i64).clamp(least, line.total_time().max(least).max(Time(cycle))),
                )
            }
            Goal::ShortestCycle(count) => Goal::ShortestCycle(stations(count)),
            Goal::BestEfficiency(least, most) => Goal::BestEfficiency(stations(least), stations(most)),
        }
    }

    /// The next kind of goal, starting from the balance that is drawn.
    fn switched(&self) -> Option<Goal> {
        let balance = &self.sides[self.drawn].solution()?.balance;
        let stations = balance.stations.len();
        Some(match self.goal {
            Goal::FewestStations(_) => Goal::ShortestCycle(stations),
            Goal::ShortestCycle(_) => {
                Goal::BestEfficiency(stations.saturating_sub(2).max(stations.min(2)), stations + 2)
            }
            Goal::BestEfficiency(..) => Goal::FewestStations(balance.cycle),
        })
    }

    fn draw_side(&self, paint: &mut Paint<'_>, area: Rect, side: &Side) {
        let look = paint.look;
        let inner = paint.panel(area, &capitalised(side.line.layout.adjective()));
        let status = match side.search.result() {
            None => look.warning("searching…"),
            Some(None) => return paint.line(inner, row![look.bad("No balance keeps the pinned tasks.")]),
            Some(Some(solution)) if solution.is_optimal(self.goal) => look.good("optimal"),
            Some(Some(solution)) => format!("best found; bound {}", self.goal.units(solution.lower_bound)).into(),
        };
        paint.edge_note(area, true, row![status]);
        let Some(Solution { balance, .. }) = side.solution() else { return };
        let (text, bars) = split_top(inner, 2);
        paint.lines(
            text,
            [
                row![format!("{}, cycle time {}", count(balance.stations.len(), "station"), balance.cycle).bold()],
                row![format!(
                    "{:.1}% efficient, {} idle",
                    100.0 * side.line.efficiency(balance),
                    side.line.idle_time(balance)
                )],
            ],
        );
        Picture { line: &side.line, balance, before: None, focus: self.focus }.draw_bars(paint, bars);
    }
}

impl Scene for Balancer {
    fn act(&mut self, action: Action) -> Step {
        let goal = match action {
            Action::Back => return Step::Close,
            Action::Next => self.switched().unwrap_or(self.goal),
            _ if action.sideways() != 0 => self.stepped(action.sideways()),
            _ => self.goal,
        };
        if goal != self.goal {
            self.aim(goal);
        }
        self.drawn ^= usize::from(action == Action::Change);
        self.shows_colony = action.screen().map_or(self.shows_colony, |screen| screen > 0);
        let stations =
            self.sides.iter().filter_map(Side::solution).map(|solution| solution.balance.stations.len()).max();
        self.focus = action.row(self.focus, stations.unwrap_or(0));
        Step::Stay
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        let figure = if let Goal::FewestStations(_) = self.goal { "cycle time" } else { "stations" };
        let mut key_hints = vec![
            (Action::Left, figure),
            (Action::Next, "other goal"),
            (Action::Change, "layout"),
            (Action::Up, "scroll"),
        ];
        key_hints.extend([(Action::Back, "back"), (Action::Screen1, ""), (Action::Screen2, "")]);
        key_hints
    }

    fn explanation(&self) -> Vec<String> {
        vec![
            "Every station gets one cycle time to do its tasks. On a U, a worker can serve both the way in and the \
             way out, which often saves a station or shortens the cycle."
                .to_owned(),
            "Optimal means proven: no balance does better. Otherwise the bound is what no balance can beat.".to_owned(),
        ]
    }

    fn draw(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, side) = (paint.look, &self.sides[self.drawn]);
        let (words, value) = match self.goal {
            Goal::FewestStations(cycle) => ("Fewest stations for a cycle time of ", cycle.to_string()),
            Goal::ShortestCycle(stations) => ("Shortest cycle with stations: ", stations.to_string()),
            Goal::BestEfficiency(least, most) => ("Best efficiency with stations: ", format!("{least} to {most}")),
        };
        let area = paint.header(area, row![self.case.about.name.clone()], row![count(side.line.tasks.len(), "task")]);
        paint.ends(
            split_top(area, 1).0,
            row![],
            [words.into()].into_iter().chain(look.dial(&value)).chain([" ".into()]).collect(),
        );
        let area = paint.tabs(area, &["Line", "Colony"], usize::from(self.shows_colony));
        if self.shows_colony {
            return colony::draw(paint, area, &side.search.monitor.snapshot(), Line::TRAIL, |share| {
                row![side.line.trail_row(share).0]
            });
        }
        let picture = side.solution().map(|solution| Picture {
            line: &side.line,
            balance: &solution.balance,
            before: None,
            focus: self.focus,
        });
        let (top, bottom) =
            split_top(area, (cells(picture.as_ref().map_or(3, Picture::height)) + 2).min(area.height * 2 / 5 + 1));
        let inner = paint.panel(top, &format!("The {} line", side.line.layout.adjective()));
        if let Some(picture) = picture {
            picture.draw_layout(paint, inner);
        }
        let (left, right) = split_left(bottom, bottom.width / 2);
        self.draw_side(paint, left, &self.sides[0]);
        self.draw_side(paint, right, &self.sides[1]);
    }
}
