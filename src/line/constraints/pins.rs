//! Pins hold a task at one station, on either leg. A scenario sets them with `pinned`, and a party with a red line.

use super::rule::{Constraint, Window};
use crate::line::{RedLine, Task};

/// The scenario's pinned tasks stay at today's stations.
pub struct Pins<'a>(pub &'a [Task]);

impl Constraint for Pins<'_> {
    fn window(&self, task: usize) -> Window {
        let task = &self.0[task];
        match task.today {
            Some(place) if task.pinned => Window::only(place.station),
            _ => Window::ANY,
        }
    }
}

impl Constraint for RedLine {
    fn window(&self, task: usize) -> Window {
        if task == self.task.0 { Window::only(self.station) } else { Window::ANY }
    }
}
