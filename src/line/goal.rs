//! What a balance is judged by when no party has a say.

use super::{Balance, Time};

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

/// The best balance found, and how good it is known to be.
#[derive(Debug, Clone, PartialEq)]
pub struct Solution {
    pub balance: Balance,
    /// No balance has a lower value of the goal.
    pub lower_bound: i64,
}

impl Solution {
    pub fn is_optimal(&self, goal: Goal) -> bool {
        goal.value(&self.balance) <= self.lower_bound
    }
}
