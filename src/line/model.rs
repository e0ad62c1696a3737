//! The public side of an assembly line: tasks, their order, and the goal.

use std::sync::{Arc, OnceLock};

use super::graph::Graph;
use super::{Balance, Goal, Solution, Station, Task, TaskId, Time};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// A unit passes the front legs of all stations, then their back legs in reverse.
    U,
    Straight,
}

impl Layout {
    pub const ALL: [Self; 2] = [Self::U, Self::Straight];

    pub const fn name(self) -> &'static str {
        match self {
            Self::U => "u",
            Self::Straight => "straight",
        }
    }

    /// As it stands in a sentence.
    pub const fn adjective(self) -> &'static str {
        match self {
            Self::U => "U-shaped",
            Self::Straight => "straight",
        }
    }
}

/// Tasks, a layout and a goal. It holds no cost.
#[derive(Debug)]
pub struct Line {
    pub layout: Layout,
    pub goal: Goal,
    /// Every task comes after those that it must follow.
    pub tasks: Arc<[Task]>,
    /// Without parties the goal is all that counts.
    pub has_parties: bool,
    graph: Arc<OnceLock<Graph>>,
    pub(super) settled: OnceLock<Option<Solution>>,
}

impl Line {
    pub fn new(layout: Layout, goal: Goal, tasks: Vec<Task>, has_parties: bool) -> Self {
        Self { layout, goal, tasks: tasks.into(), has_parties, graph: Arc::default(), settled: OnceLock::new() }
    }

    /// The same tasks with another layout or goal.
    pub fn with(&self, layout: Layout, goal: Goal) -> Self {
        let (tasks, graph) = (Arc::clone(&self.tasks), Arc::clone(&self.graph));
        Self { layout, goal, tasks, has_parties: self.has_parties, graph, settled: OnceLock::new() }
    }

    pub fn task_ids(&self) -> impl DoubleEndedIterator<Item = TaskId> + Clone + use<> {
        TaskId::all(self.tasks.len())
    }

    pub fn total_time(&self) -> Time {
        self.tasks.iter().map(|task| task.time).sum()
    }

    pub fn longest_time(&self) -> Time {
        self.tasks.iter().map(|task| task.time).max().unwrap_or_default()
    }

    /// The time that a station works in each cycle.
    pub fn load(&self, station: &Station) -> Time {
        station.tasks().map(|task| self.tasks[task].time).sum()
    }

    /// The time in each cycle for which stations wait.
    pub fn idle_time(&self, balance: &Balance) -> Time {
        Time(balance.cycle.times(balance.stations.len()).0 - self.total_time().0)
    }

    /// The share of all stations' time that is work.
    pub fn efficiency(&self, balance: &Balance) -> f64 {
        self.total_time().units() / balance.cycle.times(balance.stations.len()).units()
    }

    pub(super) fn graph(&self) -> &Graph {
        self.graph.get_or_init(|| Graph::new(&self.tasks))
    }
}
