//! The parameters of `auto`, the beam search that balances a line for its goal.

/// The ends of a range from which each ant draws its own value, evenly on a logarithmic scale. No one value suits
/// every line, so the ants try many.
pub type Spread = (f64, f64);

// Effort.

/// The default effort, in steps of the search for loads.
pub const DEFAULT_EFFORT: u64 = 6_000_000;
/// The effort that settles a cycle time for a negotiation. It is spent when a scenario opens, so it is less.
pub const SETTLING_EFFORT: u64 = DEFAULT_EFFORT / 3;
/// The ants that try a question side by side: on a straight line, one from each end.
pub const ANTS: usize = 2;

// The order of the questions.

/// After a yes, the next cycle time lies this many times further below the best. A poor start is left quickly.
pub const STRIDE_GROWTH: i64 = 4;
/// Up to this many tasks times counts of stations, each count gets the full bound. For more, the bounds would take
/// longer than the search.
pub const MOST_FULL_BOUNDS: usize = 50_000;
/// Halving a range of cycle times takes about this many questions. A method of the thesis splits its budget by it.
pub const QUESTIONS_PER_RANGE: usize = 12;

// The size of a beam.

/// Each generation's beam is this much wider. Easy questions stay cheap, and the last beam gets a third of the work
/// or more.
pub const GROWTH: f64 = 1.5;
/// Growth ends here, long after the width has met its limit.
pub const LAST_GROWING_GENERATION: u32 = 60;
/// The most width times tasks. What the kept states and their history take then stays below about 100 MB.
pub const MOST_CELLS: usize = 6_000_000;
/// A state takes room of its own, so a shorter line counts as this many tasks.
pub const LEAST_CELLS_PER_STATE: usize = 100;
/// However long the line, a beam may grow this wide.
pub const LEAST_WIDTH_LIMIT: usize = 4;
/// Some ants keep many partial balances, and others look this many times harder for each one's loads.
pub const DEPTH: Spread = (1.0 / 3.0, 3.0);

/// A limit that rises with the beam's width, but more slowly, since it multiplies the work for each state.
pub struct Growing {
    pub first: f64,
    pub exponent: f64,
    pub most: f64,
}

/// The loads kept for each partial balance.
pub const BRANCHES: Growing = Growing { first: 4.0, exponent: 0.3, most: 400.0 };
/// The steps spent on finding them.
pub const STEPS: Growing = Growing { first: 450.0, exponent: 0.35, most: 2e5 };
/// A load of more tasks than this is completed greedily, which keeps the recursion shallow.
pub const DEEPEST_LOAD: usize = 200;

// What placing a task is worth beside its time, which counts 1 for a whole cycle.

/// Long tasks first, which leaves the short ones to fill gaps.
pub const LENGTH: Spread = (0.02, 0.6);
/// Tasks that hold up much work first, which leaves more choice later.
pub const URGENCY: Spread = (0.005, 0.4);
/// Chance, which breaks ties another way in each generation.
pub const NOISE: Spread = (0.001, 0.01);
/// The trail weighs about as little as chance. More would repeat earlier beams, with their mistakes.
pub const PHEROMONE: f64 = 0.003;
/// The less idle time there is to spare, the less these four may count. They count in full once it is one part in
/// so many of the work, and never less than [`LEAST_LEEWAY`].
pub const FULL_LEEWAY_AT: f64 = 20.0;
pub const LEAST_LEEWAY: f64 = 0.03;

/// The added weight of a task that must be placed by the first station. It falls with the distance of the deadline,
/// and outweighs the rest, since a missed deadline ends a partial balance.
pub const DEADLINE: f64 = 8.0;
/// The part of a cycle that this weight also applies to, so that a task without time is drawn forward too.
pub const DEADLINE_SHARE: f64 = 0.01;
/// On a U, a task with a deadline is reached by the leg with less work before it. This often an ant tries the other.
pub const OTHER_LEG: f64 = 0.25;

/// How much the order in which tasks are tried varies between partial balances, so that they find other loads.
pub const JITTER: f64 = 0.3;

// Bounds. Each further one costs time, and may prune more or prove more.

/// How many of the strongest bin-packing bounds every partial balance is held to.
pub const BEAM_BOUNDS: usize = 2;
/// The functions of Fekete and Schepers that are tried.
pub const FRACTIONS: i64 = 10;
/// The most sizes of scrap that Martello and Toth's bound is tried with.
pub const MOST_SCRAPS: usize = 24;

// The trail.

/// The share of the trail that an ant's furthest partial balance replaces. More forgets earlier questions sooner.
pub const EVAPORATION: f64 = 0.2;
/// Neighbouring stations share a column beyond this many, which bounds the trail's memory.
pub const MOST_COLUMNS: usize = 128;
