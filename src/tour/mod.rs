//! Tours: the shortest round trip through some cities. They have no parties, and are solved and watched.

mod distances;
mod local_search;
mod model;
mod params;
mod published;
mod search;
#[cfg(test)]
mod tests;

pub use model::{Cities, Metric, edges};

use crate::colony::{Depositors, Run};

/// `auto`, or a variant of Bullnheimer, Hartl and Strauss (1997).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Algorithm {
    Auto,
    AntSystem,
    Elitist,
    Ranked,
}

impl Algorithm {
    pub const ALL: [Self; 4] = [Self::Auto, Self::AntSystem, Self::Elitist, Self::Ranked];
    /// The published variants keep pheromone on every pair of cities.
    pub const MOST_PUBLISHED: usize = 3_000;

    pub const fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::AntSystem => "as",
            Self::Elitist => "elitist",
            Self::Ranked => "ranked",
        }
    }

    /// In tours for the published variants, where every city sends an ant; in steps of the local search for `auto`.
    pub fn default_effort(self, cities: usize) -> u64 {
        let cities = cities as u64;
        match self {
            Self::Auto => (params::EFFORT_PER_CITY * cities).clamp(params::LEAST_EFFORT, params::MOST_EFFORT),
            _ => published::default_effort(cities),
        }
    }

    /// The cities, from 0, in the order of the best tour found, starting with the first.
    pub fn solve(self, cities: &Cities, run: &Run) -> Vec<usize> {
        let mut tour = match self {
            // Three cities have only one round trip.
            _ if cities.len() <= 3 => (0..cities.len()).collect(),
            Self::Auto => search::solve(cities, run),
            Self::AntSystem => published::solve(cities, Depositors::All, run),
            Self::Elitist => published::solve(cities, Depositors::Elitist(cities.len()), run),
            Self::Ranked => published::solve(cities, published::RANKED, run),
        };
        let first = tour.iter().position(|&city| city == 0).unwrap_or(0);
        tour.rotate_left(first);
        tour
    }
}
