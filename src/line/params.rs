//! The parameters of the crews' negotiation. Those of the balancer and of the thesis are in their own folders.

// Moves.

/// The most tasks that one move takes along or pushes out. Longer chains cost more, and pass less often.
pub const LONGEST_MOVE: usize = 5;
/// How often a task may go beyond its predecessors or followers and take them along. Tightly ordered tasks could
/// hardly move otherwise.
pub const OVERSTEP: f64 = 0.2;
/// How many slots beyond: one station, since every other slot is a spare.
pub const OVERSTEP_SLOTS: usize = 2;
/// An empty slot is a new station, which is seldom wanted, so the target is drawn again up to this often.
pub const REDRAWS: usize = 2;
/// How often a task that is pushed out goes to the station that the first task left, where there is known to be room.
pub const SWAP: f64 = 0.7;

// The ants that build whole balances.

/// Their beams are as wide as those of one of the balancer's first generations. They only give the annealing a start.
pub const BEAM_GENERATIONS: usize = 6;
/// Each draws its weight on the trail up to this, so that some stay near the draft and some go their own way.
pub const MOST_PHEROMONE: f64 = 0.3;
/// The share of the trail that the draft replaces in each generation. More forgets earlier drafts sooner.
pub const EVAPORATION: f64 = 0.2;
/// The same for each earlier agreement. The latest then weighs more than all before it.
pub const AGREEMENT_EVAPORATION: f64 = 0.5;

// The repair of a balance that crosses a red line.

/// Ever wider beams share this effort. It is small, since a player waits for the answer.
pub const REPAIR_EFFORT: u64 = 400_000;
pub const REPAIR_GENERATIONS: u32 = 10;
/// A strong trail keeps the other tasks near their stations.
pub const REPAIR_PHEROMONE: f64 = 0.2;

// Undoing needless moves.

/// A task that goes back can make room for another, so there are several passes.
pub const UNDO_PASSES: usize = 4;
/// The pairs grow with the square of the moved tasks, so they are tried only up to this many tasks.
pub const MOST_PAIRED: usize = 60;

/// The default effort in moves per task. Its limits search a small line thoroughly, and bound the wait for a large one.
pub const EFFORT_PER_TASK: u64 = 100_000;
pub const LEAST_EFFORT: u64 = 500_000;
pub const MOST_EFFORT: u64 = 20_000_000;
