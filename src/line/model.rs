//! The public side of an assembly line: tasks, their order, and the goal.

use std::sync::{Arc, OnceLock};

use super::balance::Graph;
use super::{Balance, Place, Solution, Time};
use crate::negotiation::{PartyId, id_type};

id_type!(
    /// A task's place in [`Line::tasks`].
    TaskId
);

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

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// The fewest stations for this cycle time.
    FewestStations(Time),
    /// The shortest cycle with at most this many stations.
    ShortestCycle(usize),
    /// The least product of stations and cycle time, with stations in this range.
    BestEfficiency(usize, usize),
}

impl Goal {
    /// What the goal makes small, in millionths where it is a time.
    pub fn value(self, balance: &Balance) -> i64 {
        match self {
            Self::FewestStations(_) => balance.stations.len() as i64,
            Self::ShortestCycle(_) => balance.cycle.0,
            Self::BestEfficiency(..) => balance.cycle.times(balance.stations.len()).0,
        }
    }

    /// A value of the goal in the scenario's units.
    pub fn units(self, value: i64) -> f64 {
        if let Self::FewestStations(_) = self { value as f64 } else { Time(value).units() }
    }

    pub fn most_stations(self) -> usize {
        match self {
            Self::FewestStations(_) => usize::MAX,
            Self::ShortestCycle(most) | Self::BestEfficiency(_, most) => most,
        }
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Task {
    pub id: String,
    pub name: String,
    pub time: Time,
    /// The tasks that come first.
    pub after: Vec<TaskId>,
    pub party: Option<PartyId>,
    pub strain: f64,
    /// Where it is done today.
    pub today: Option<Place>,
    /// Whether it stays at today's station.
    pub pinned: bool,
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

    /// The station, from 0, that each task is pinned to.
    pub(super) fn pins(&self) -> Vec<Option<usize>> {
        self.tasks.iter().map(|task| task.today.filter(|_| task.pinned).map(|place| place.station)).collect()
    }

    pub(super) fn graph(&self) -> &Graph {
        self.graph.get_or_init(|| Graph::new(&self.tasks))
    }
}
