//! The tuned numbers of the search on lot sizes, and the tables from which its moves are picked.
//!
//! Judge a change by `antmoot bench capacity`. A sweep is one move per item and period.

// Rounds.

/// The runs of one round. Two keep two cores busy, and the better one goes on.
pub const LANES: usize = 2;
/// The share of the budget for the first, cool round, which shows how fast the moves are.
pub const TRIAL_SHARE: f64 = 0.01;
/// The sweeps of the next round. It starts hot and settles the pattern of the large setups, so it is long.
pub const FIRST_SWEEPS: f64 = 1_000.0;
pub const FIRST_HEAT: f64 = 3.0;
/// The sweeps of a later round. Many short ones beat a few long ones.
pub const SWEEPS: f64 = 300.0;
/// A later run draws its heat from this up to `HEAT_RANGE` times as much: some polish, others start afresh.
pub const LEAST_HEAT: f64 = 0.5;
pub const HEAT_RANGE: f64 = 6.0;
/// A round takes all that is left of the budget if that is less than this many rounds.
pub const LAST_ROUND: f64 = 1.5;
/// Under a time limit, the share of the last round for annealing. The rest is for its linear program.
pub const LAST_ANNEAL_SHARE: f64 = 0.9;

// Temperatures.

/// An item's temperature at a heat of 1, as a share of its scale, which is about its setup cost.
pub const TEMPERATURE: f64 = 0.15;
/// The share of a period's holding cost that counts in the scale, so that an item without setups has one.
pub const HOLDING_IN_SCALE: f64 = 0.05;
/// How far an item's scale is its own and not the typical one. Its moves cost other items' setups too.
pub const OWN_SCALE: f64 = 0.8;
/// The share of a run with a temperature. The rest descends.
pub const COOLING_SHARE: f64 = 0.95;

// Prices on excess.

/// A limit's first price is what making its load one period earlier costs in holding. Where holding
/// is all but free, this share of a setup stands in.
pub const LEAST_PRICE_IN_SETUPS: f64 = 0.1;
/// How often the prices adapt in one run.
pub const PRICE_STEPS: f64 = 1_000.0;
/// At these rates a limit that binds is exceeded for two steps in seven, so moves can cross it.
pub const PRICE_RISE: f64 = 0.05;
pub const PRICE_FALL: f64 = 0.02;
/// The fall fades by this power of the progress, and ends at `FALL_ENDS` of the run. Fading sooner
/// freezes the plan early, and never ending leaves it with excess.
pub const FALL_SHAPE: f64 = 4.0;
pub const FALL_ENDS: f64 = 0.9;
/// The least that a price may fall to, as a factor on its first value. A later run draws up to
/// `FLOOR_RANGE` times as much, since low prices lead every run to the same nearly feasible plan.
pub const FIRST_FLOOR: f64 = 0.05;
pub const FLOOR_RANGE: f64 = 100.0;

// Moves.

/// Where a quantity goes.
#[derive(Clone, Copy)]
pub enum Target {
    PreviousOrder,
    NextOrder,
    PeriodBefore,
    PeriodAfter,
    /// Any period back to the previous order, or on to the next.
    GapBefore,
    GapAfter,
    /// It is not made, unless the repair finds that it must be.
    Horizon,
}

/// The two most frequent drop an order and add one. The rest move orders and share out capacity.
pub const TARGETS: [(Target, usize); 7] = [
    (Target::PreviousOrder, 8),
    (Target::NextOrder, 6),
    (Target::PeriodBefore, 5),
    (Target::PeriodAfter, 5),
    (Target::GapBefore, 3),
    (Target::GapAfter, 8),
    (Target::Horizon, 1),
];

/// How much goes. Where one of the last three does not apply, it is `Free`.
#[derive(Clone, Copy)]
pub enum Amount {
    Whole,
    /// As much as makes nothing short.
    Free,
    /// What exceeds a limit where it comes from.
    Overload,
    /// What fits where it goes.
    Room,
    /// What empties the stock or a backlog, or fills a store.
    Stock,
}

/// Only a whole lot saves a setup, so it is tried most.
pub const AMOUNTS: [(Amount, usize); 5] =
    [(Amount::Whole, 4), (Amount::Free, 2), (Amount::Overload, 2), (Amount::Room, 3), (Amount::Stock, 2)];

/// The chance that an item with a lot multiple, of which nothing shifts freely, moves one multiple and not its whole lot.
pub const ONE_MULTIPLE: f64 = 0.5;
/// The most shifts of users that one move may force. Longer chains take long, and seldom pay.
pub const MOST_PUSHES: usize = 12;

// Repair.

/// The share of moves whose components ignore setups, and so copy the move exactly.
pub const MIRRORING: f64 = 0.15;
/// The share of moves whose components weigh setups by `BATCHING_WEIGHT`, and so add no order if they can help it.
pub const BATCHING: f64 = 0.1;
pub const BATCHING_WEIGHT: f64 = 20.0;
/// The others weigh them by this plus a share of `SETUP_WEIGHT_RANGE`: mostly above 1, since a new
/// order can bring more of them further down.
pub const LEAST_SETUP_WEIGHT: f64 = 0.6;
pub const SETUP_WEIGHT_RANGE: f64 = 1.5;

// Exchanges.

/// The most items that give way or take room in one move.
pub const MOST_EXCHANGES: usize = 3;
/// The items that are looked at for each. More would slow every move on a busy resource.
pub const CANDIDATES: usize = 4;
/// What exchanges may be expected to gain beyond removing the new excess, as a share of the item's scale.
pub const HOPE: f64 = 0.5;
/// A shift that gives way may cost this share of the new excess, since passing it on can open the way for the next.
pub const PASSING_ON: f64 = 0.5;
/// Room counts as freed on a limit that was at least this full.
pub const NEARLY_FULL: f64 = 0.98;

// Exact methods.

/// A run's end is sized exactly unless its setups and holding alone lie this share above the best plan.
pub const PROMISING: f64 = 0.05;
/// The most lots in one linear program, whose time grows about with their square.
pub const MOST_SIZED_LOTS: usize = 1_500;
/// The most items times periods that branch and bound is tried on. Beyond that annealing finds more in the time.
pub const MOST_BRANCHED: usize = 48;
/// The share of the remaining time that it may take, which leaves some to size its result.
pub const BRANCH_SHARE: f64 = 0.95;
/// It gets a node for so many of the remaining moves.
pub const MOVES_PER_NODE: f64 = 250.0;
/// The solver cannot be called off, so it stops within about a second whatever the budget.
pub const MOST_NODES: u64 = 5_000;
/// Inequalities over more periods than this slow each node by a quarter, and save no nodes.
pub const LONGEST_CUT: usize = 2;

// Rounding.

/// A lot up to this many of the item's rounding steps is noise. A run adds and takes away millions of times.
pub const NOISE_IN_ROUNDINGS: f64 = 100.0;
/// So is a lot up to this from the solver. An item that nothing needs has no rounding step to go by.
pub const SOLVER_NOISE: f64 = 1e-20;
/// A finished plan may be short by this multiple of the noise. The draft that takes it over makes that up.
pub const SHORT_IN_NOISE: f64 = 10.0;
