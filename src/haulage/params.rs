//! The parameters of `auto`. Those that COMPETants takes from its paper stand in `competants.rs` and `construct.rs`.

// The budget.

/// The share of a solve in which the carriers plan alone. A poor plan alone would overstate what they save together.
pub const ALONE_SHARE: f64 = 0.35;
/// The default effort in moves per load. Its limits search few loads thoroughly, and bound the wait for many.
pub const EFFORT_PER_LOAD: u64 = 40_000;
pub const LEAST_EFFORT: u64 = 400_000;
pub const MOST_EFFORT: u64 = 7_000_000;
/// Very many loads get this much each all the same, or the annealing would cool before it had moved them.
pub const LEAST_EFFORT_PER_LOAD: u64 = 10_000;
/// The trucks that the first plan tries for each load, which keeps its time linear in the loads.
pub const TRUCKS_TRIED: usize = 60;

// The start by COMPETants.

/// The annealing's share of the budget. The ants, which get the rest, only give it a start.
pub const ANNEALING_SHARE: f64 = 0.9;
/// Far fewer than the paper's, so that this small budget lasts for some iterations.
pub const STARTING_ANTS: usize = 32;
/// Beyond this many loads a few ants would use up the budget, and their trails the memory.
pub const MOST_LOADS_FOR_ANTS: usize = 1_500;
/// An ant weighs every open load at each step. So many of these count as one move of the annealing.
pub const WEIGHINGS_PER_MOVE: usize = 128;
/// The ways between places are stored for up to this many, which take 24 MB.
pub const MOST_STORED_PLACES: usize = 1_000;

// Moves.

/// What a move does with a random load.
#[derive(Debug, Clone, Copy)]
pub enum Move {
    /// Bases its truck at a random depot.
    ChangeDepot,
    /// Decides afresh whether trips end before and after it.
    RedrawTrips,
    /// Gives it, with some or all of the loads after it, to another truck.
    NewTruck,
    /// Brings it beside another load. How, depends on whether they are on one truck.
    Beside(OneTruck, TwoTrucks),
}

#[derive(Debug, Clone, Copy)]
pub enum OneTruck {
    /// Moves a short run of loads.
    Relocate,
    /// Swaps two loads.
    Swap,
}

#[derive(Debug, Clone, Copy)]
pub enum TwoTrucks {
    /// Moves a short run of loads.
    Relocate,
    /// Swaps two short runs (cross-exchange).
    Exchange,
    /// Swaps all that follows (2-opt*).
    SwapTails,
}

/// In percent. Most of the saving lies in which load follows which. Depots and trips have few choices, and a new truck
/// seldom pays.
pub const MOVES: [(Move, usize); 7] = [
    (Move::ChangeDepot, 3),
    (Move::RedrawTrips, 5),
    (Move::NewTruck, 1),
    (Move::Beside(OneTruck::Relocate, TwoTrucks::Relocate), 31),
    (Move::Beside(OneTruck::Relocate, TwoTrucks::Exchange), 30),
    (Move::Beside(OneTruck::Swap, TwoTrucks::Exchange), 5),
    (Move::Beside(OneTruck::Swap, TwoTrucks::SwapTails), 25),
];

/// The most loads in a short run. Longer ones seldom fit the windows of another truck.
pub const LONGEST_RUN: usize = 3;
/// How often a new truck takes all later loads, which splits the route, in place of a short run.
pub const WHOLE_TAIL: f64 = 0.5;
/// How often a load goes after the one chosen as its predecessor, and not before it.
pub const AFTER_PREDECESSOR: f64 = 0.9;
/// How often the truck that takes on a load also changes its depot, which may suit its new loads better.
pub const NEW_DEPOT: f64 = 0.05;
/// How often a trip ends where two stretches are joined. It also ends wherever it must, so this is seldom needed.
pub const NEW_TRIP: f64 = 0.12;

/// A predecessor is the nearest of up to so many loads that fit in time. More makes the moves greedier.
pub const MOST_COMPARED: usize = 6;
/// The most loads drawn in search of those, which bounds the time of a move.
pub const MOST_DRAWN: usize = 24;
/// A predecessor that must be done long before leaves a gap that others would fill. The gap that is allowed is drawn
/// up to this share of the horizon.
pub const LONGEST_GAP: f64 = 0.15;
/// How often such a load counts all the same, so that no order is out of reach.
pub const ANY_GAP: f64 = 0.1;

// Diversification. Few loads leave few feasible moves, and their good plans lie far apart, so the search must try what
// would be a waste on more. These chances hold in full up to `FEW_LOADS`, and fall with the square of the loads beyond.

pub const FEW_LOADS: f64 = 7.0;
/// A move takes any load as the neighbour; and, likewise, any depot for each truck.
pub const BLIND_MOVE: f64 = 0.5;
/// Added to [`NEW_TRIP`].
pub const MORE_NEW_TRIPS: f64 = 0.28;
/// An ant starts afresh, with a truck for each load.
pub const RESTART: f64 = 0.8;

// Route elimination.

/// How often an ant that has emptied a truck goes on to the next. It may stop, since the fewest need not be cheapest.
pub const ELIMINATE_ANOTHER: f64 = 0.9;
/// The truck to empty is the one with the shortest route among so many: likely to succeed, yet not always the same.
pub const TRUCKS_COMPARED: usize = 4;
/// Ejecting a load costs 1, and 1 more for each time that it found no room. Against that, this is the weight of
/// driving for the whole horizon.
pub const EJECTION_DISTANCE: f64 = 20.0;
/// The ejected loads' own drives count this many times. Once would leave only the change in empty running; more
/// prefers to eject short loads, which are easier to place.
pub const EJECTED_DRIVE: f64 = 1.5;
/// Chance of up to this much keeps two loads from ejecting each other for ever.
pub const EJECTION_NOISE: f64 = 0.3;
