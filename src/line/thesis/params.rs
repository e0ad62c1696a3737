//! The variants of the thesis with their parameters, and our own choices where it leaves one open.

use crate::colony::Depositors;

/// How the trail learns.
#[derive(Debug, Clone, Copy)]
pub enum Update {
    /// Equations 4.4 to 4.7, and section 4.2.3.
    System(fn(usize) -> Depositors),
    /// Equations 4.9 to 4.11, on a trail per leg.
    ColonySystem,
    /// Equations 4.16 to 4.18, with the long tasks favoured (4.19), and this bonus for full stations (4.22).
    Reinforcing { full_load: f64 },
}

/// What is added to the ant colony system.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Addition {
    None,
    /// Section 4.2.5: count where the best balances put each task, then search by those counts alone.
    SecondPhase,
    /// Section 4.2.7: each ant's balance is annealed.
    Annealing,
    /// Section 4.2.8: a task's visibility is how well a quick completion fares after it.
    LookAhead,
}

#[derive(Debug)]
pub struct Variant {
    pub name: &'static str,
    /// The weights of the trail and of visibility.
    pub alpha: i32,
    pub beta: i32,
    /// The share of the trail that evaporates after a tour of the colony.
    pub rho: f64,
    /// q0: how often an ant takes the best choice outright.
    pub greed: f64,
    /// The colony has one ant for so many tasks.
    pub tasks_per_ant: usize,
    pub update: Update,
    pub addition: Addition,
}

impl PartialEq for Variant {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

const AS: Variant = Variant {
    name: "as",
    alpha: 2,
    beta: 2,
    rho: 0.7,
    greed: 0.0,
    tasks_per_ant: 1,
    update: Update::System(|_| Depositors::All),
    addition: Addition::None,
};
const ELITIST: Variant =
    Variant { name: "elitist", beta: 1, rho: 0.9, update: Update::System(Depositors::Elitist), ..AS };
const ACS: Variant =
    Variant { name: "acs", alpha: 1, beta: 1, rho: 0.4, greed: 0.2, update: Update::ColonySystem, ..AS };
const V1: Variant = Variant { name: "v1", rho: 0.9, update: Update::Reinforcing { full_load: 0.0 }, ..ACS };

impl Variant {
    /// In whole balances. It is far less than the thesis spends, and keeps the wait to seconds.
    pub const DEFAULT_EFFORT: u64 = 10_000;

    /// With the parameters of chapter 6.
    pub const ALL: &[Self] = &[
        AS,
        ELITIST,
        Self { name: "ranked", update: Update::System(|_| Depositors::Ranked(SIGMA)), ..ELITIST },
        ACS,
        Self { name: "acs-two-phase", addition: Addition::SecondPhase, ..ACS },
        V1,
        Self {
            name: "v2",
            rho: 0.99,
            greed: 0.8,
            tasks_per_ant: 4,
            update: Update::Reinforcing { full_load: Q2 },
            ..V1
        },
        Self { name: "acs-annealing", addition: Addition::Annealing, ..ACS },
        Self { name: "acs-beam", addition: Addition::LookAhead, ..ACS },
    ];
}

/// The level towards which the local update of the ant colony system draws the trail (section 6.3).
pub const TAU_0: f64 = 0.0028;
/// The bonus of equation 4.22.
const Q2: f64 = 100.0;
/// The ranks that lay pheromone, as in Bullnheimer, Hartl and Strauss.
const SIGMA: usize = 6;
/// The tours of one replication, after which the trail starts afresh.
pub const TOURS: usize = 100;

/// The trail has room for this many more stations than a plain balance needs. Any beyond share the last column.
pub const SPARE_STATIONS: usize = 2;
/// The most tasks times stations of a trail, which bounds its memory.
pub const MOST_TRAIL_CELLS: usize = 4_000_000;

/// The share of the budget for the first of two phases. More gives surer counts, and leaves less time to use them.
pub const FIRST_PHASE: f64 = 0.5;
/// The most places of tasks in the best balances that a replication keeps. A few thousand balances are plenty for
/// the second phase.
pub const MOST_KEPT_PLACES: usize = 2_000_000;
/// In the second phase a place that was never counted keeps this small weight, so that an ant always has a choice.
pub const UNCOUNTED: f64 = 0.01;

/// The moves per task of an ant's annealing. Each round counts as one balance, so more rounds mean fewer ants.
pub const ANNEALING_ROUNDS: usize = 10;
/// In squared cycle times. The thesis gives no schedule; ours falls from here to 0 in a straight line.
pub const FIRST_TEMPERATURE: f64 = 0.05;
