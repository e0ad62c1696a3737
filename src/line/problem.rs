//! A line as the searches read it, and the question that they answer.

use super::constraints::Constraints;
use super::graph::Graph;
use super::{Layout, Leg, Line, Place};

pub struct Problem<'a> {
    pub graph: &'a Graph,
    pub layout: Layout,
    pub constraints: Constraints<'a>,
}

impl<'a> Problem<'a> {
    /// Under the scenario's own rules.
    pub fn of(line: &'a Line) -> Self {
        Self::new(line, Constraints::of(line))
    }

    pub fn new(line: &'a Line, constraints: Constraints<'a>) -> Self {
        Self { graph: line.graph(), layout: line.layout, constraints }
    }

    pub fn legs(&self) -> &'static [Leg] {
        if self.layout == Layout::U { &Leg::ALL } else { &[Leg::Front] }
    }
}

/// Do the tasks fit on this many stations at this cycle time?
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Question {
    pub stations: usize,
    pub cycle: i64,
}

/// The answer to a [`Question`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Fit {
    /// Each task's place.
    Yes(Vec<Place>),
    /// Proven.
    No,
    Unknown,
}
