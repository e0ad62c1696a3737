//! The parameters of `auto`. Those of the published variants are the paper's, and stand in `published.rs`.

use crate::colony::Depositors;

// The colony.

/// The ants of a generation. Each runs a whole local search, so a few are enough.
pub const ANTS: usize = 8;
/// How many of them go on from the best tour, in place of building their own.
pub const ANTS_ON_BEST: usize = 2;
/// Only the better ants lay pheromone, by rank.
pub const DEPOSITORS: Depositors = Depositors::Ranked(4);
/// The share of the trail that a generation replaces. More learns faster, and settles sooner on one tour.
pub const EVAPORATION: f64 = 0.3;
/// An edge that every ranked ant takes tends to 1. The first level lies between that and the least.
pub const FIRST_PHEROMONE: f64 = 0.3;
/// Keeps every edge to a near city in reach.
pub const LEAST_PHEROMONE: f64 = 0.01;

/// The steps of local search per city that an ant takes. More gives better tours, and fewer generations.
pub const STEPS_PER_CITY: u64 = 40;
/// On a long tour a fresh ant cannot catch up with the best, so it gets no more steps than these.
pub const MOST_FRESH_STEPS: u64 = 100_000;
/// For the same reason the ants on the best tour get their steps once more for every so many cities.
pub const CITIES_PER_EXTRA_SHARE: u64 = 300;

/// The default effort in steps per city. Its limits give small tours many generations, and bound the wait for
/// large ones.
pub const EFFORT_PER_CITY: u64 = 20_000;
pub const LEAST_EFFORT: u64 = 200_000;
pub const MOST_EFFORT: u64 = 40_000_000;

// The local search.

/// The near cities that an ant or a move considers. Short tours seldom use an edge to a farther one.
pub const NEIGHBOURS: usize = 10;
/// The same for the second new edge of a move, where the work is the product of the two.
pub const SECOND_NEIGHBOURS: usize = 6;
/// The most cities in either stretch of a kick. A local kick is repaired in a few steps, however long the tour.
pub const LONGEST_KICK: usize = 40;

/// Distances are stored for up to this many cities. A larger matrix leaves the cache, and a square root is cheap.
pub const MOST_STORED: usize = 300;
/// Distances on a sphere take four trigonometric calls, so they are stored up to 32 MB.
pub const MOST_STORED_GEOGRAPHIC: usize = 2_000;
