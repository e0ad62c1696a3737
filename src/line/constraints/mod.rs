//! The planning rules of a line, gathered into the few answers that the searches need.
//!
//! A rule is one file that implements [`Constraint`], and one entry in [`Constraints::with_red_lines`]. The searches
//! ask only [`Constraints`]. The checker has its own code for each rule.

mod pins;
mod rule;

pub use rule::{Constraint, Window};

use super::{Line, RedLine};

/// Some rules, with their answers about single tasks worked out once.
pub struct Constraints<'a> {
    rules: Vec<Box<dyn Constraint + 'a>>,
    windows: Vec<Window>,
    /// Both tasks of a pair list each other.
    partners: Vec<Vec<usize>>,
    is_linked: Vec<bool>,
    has_links: bool,
    least_stations: usize,
    numbered_stations: usize,
}

impl<'a> Constraints<'a> {
    /// The scenario's own rules.
    pub fn of(line: &'a Line) -> Self {
        Self::with_red_lines(line, &[])
    }

    pub fn with_red_lines(line: &'a Line, red_lines: &[RedLine]) -> Self {
        let mut rules: Vec<Box<dyn Constraint>> = vec![Box::new(pins::Pins(&line.tasks))];
        for &red_line in red_lines {
            rules.push(Box::new(red_line));
        }
        Self::new(line.tasks.len(), rules)
    }

    pub fn new(tasks: usize, rules: Vec<Box<dyn Constraint + 'a>>) -> Self {
        let (mut windows, mut partners) = (vec![Window::ANY; tasks], vec![Vec::new(); tasks]);
        let mut is_linked = vec![false; tasks];
        for rule in &rules {
            for task in 0..tasks {
                windows[task] = windows[task].and(rule.window(task));
                is_linked[task] |= rule.has_conflicts(task);
                for partner in rule.partners(task) {
                    partners[task].push(partner);
                    partners[partner].push(task);
                    (is_linked[task], is_linked[partner]) = (true, true);
                }
            }
        }
        let (mut least_stations, mut numbered_stations) = (0, 0);
        for window in windows.iter().filter(|&&window| window != Window::ANY) {
            least_stations = least_stations.max(window.first + 1);
            numbered_stations = numbered_stations.max(window.deadline().unwrap_or(window.first) + 1);
        }
        let has_links = is_linked.contains(&true);
        Self { rules, windows, partners, is_linked, has_links, least_stations, numbered_stations }
    }

    /// By task: where it may stand.
    #[inline]
    pub fn windows(&self) -> &[Window] {
        &self.windows
    }

    /// Whether any task is kept from any station.
    #[inline]
    pub fn has_windows(&self) -> bool {
        self.least_stations > 0
    }

    /// Whether the rules leave some task no station at all.
    pub fn has_empty_window(&self) -> bool {
        self.windows.iter().any(|window| window.first > window.last)
    }

    /// The stations that the windows call for, even if some of them stand empty.
    #[inline]
    pub fn least_stations(&self) -> usize {
        self.least_stations
    }

    /// The first stations, which must keep their numbers. Beyond them, one can open or close without breaking a rule.
    pub fn numbered_stations(&self) -> usize {
        self.numbered_stations
    }

    /// More stations than this could only stand empty.
    pub fn most_useful_stations(&self) -> usize {
        self.least_stations + self.windows.iter().filter(|window| window.last >= self.least_stations).count()
    }

    /// Whether any task has partners or conflicts. If none has, the questions below need not be asked.
    #[inline]
    pub fn has_links(&self) -> bool {
        self.has_links
    }

    /// Whether it matters to a task which others share its station.
    #[inline]
    pub fn is_linked(&self, task: usize) -> bool {
        self.is_linked[task]
    }

    /// The tasks that must share its station.
    pub fn partners(&self, task: usize) -> &[usize] {
        &self.partners[task]
    }

    /// Whether a task may stand at one station with some others.
    pub fn may_join(&self, task: usize, others: impl IntoIterator<Item = usize>) -> bool {
        let may_share = |other: usize| other == task || self.rules.iter().all(|rule| rule.may_share(task, other));
        !self.is_linked[task] || others.into_iter().all(may_share)
    }
}
