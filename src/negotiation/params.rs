//! The tuned numbers of the searches that all kinds share. Judge a change by `antmoot bench`.

/// The annealer, and the calibration of its temperatures.
pub mod annealing {
    /// The share of moves that pass at a calibrated temperature: hot enough to leave a local optimum,
    /// and cool enough to keep most of a good plan.
    pub const ACCEPTANCE_RATE: f64 = 0.2;
    /// The most of a search's budget that calibration may take.
    pub const MOST_CALIBRATION_SHARE: f64 = 0.1;
    /// The first correction of a temperature, as a logarithm. It is large, to cross orders of magnitude.
    pub const FIRST_CORRECTION: f64 = 2.0;
    /// After this many answers the corrections have halved, so that the temperature settles.
    pub const CORRECTION_HALF_LIFE: f64 = 40.0;
    /// Bounds on a temperature, for subjects whose moves always pass or never do.
    pub const LEAST_TEMPERATURE: f64 = 1e-9;
    pub const MOST_TEMPERATURE: f64 = 1e15;
    /// Temperatures are of one scale if their logarithms have a standard deviation below this, a factor of 5.
    pub const ONE_SCALE: f64 = 1.6;
    /// The factor by which temperatures of one scale may be drawn together, since one temperature
    /// weighs everybody's losses alike.
    pub const PULL_WITHIN_ONE_SCALE: f64 = 3.0;
    /// The same for temperatures that lie far apart, where the differences are real and not noise.
    pub const PULL_ACROSS_SCALES: f64 = 1.3;
    /// Cooling ends at this share of the calibrated temperatures. Below it hardly a loss passes.
    pub const FINAL_HEAT: f64 = 0.05;
    /// The share of the budget between two steps of cooling. It keeps a power out of the inner loop.
    pub const COOLING_STEP: f64 = 0.002;
    /// A loss of this many temperatures passes once in 160,000 times, so it is refused without a draw.
    pub const HOPELESS_LOSS: f64 = 12.0;
    /// What breaking a constraint is worth is unknown, so each run draws its penalty, from e^-3 to
    /// e^3 times the typical temperature.
    pub const PENALTY_LOG_RANGE: f64 = 3.0;
}

/// The ant search of lines and haulage.
pub mod ants {
    /// One ant goes on from the draft, and one from a plan that the colony builds.
    pub const LEAST_ANTS: usize = 2;
    /// The moves that calibration tries. Most are infeasible or no loss, and so tell nothing.
    pub const CALIBRATION_MOVES: usize = 6_000;
    /// The moves per task or load that a later ant makes. More gives fewer, deeper searches.
    pub const MOVES_PER_SUBJECT: f64 = 400.0;
    /// The share of those moves that an ant gets when it only builds a plan, without local search.
    pub const BUILDING_ONLY: f64 = 0.05;
    /// A bound on the count of generations, for budgets without practical end.
    pub const MOST_GENERATIONS: f64 = 1e6;
    /// The first generation's share of the budget. It starts from the worst plan, so it is the longest.
    pub const FIRST_SHARE: f64 = 0.3;
    /// The same under concession, where only the first generation has give and take.
    pub const FIRST_SHARE_UNDER_CONCESSION: f64 = 0.6;
    /// The share of an ant's budget for building its plan. The rest anneals it.
    pub const BUILDING_SHARE: f64 = 0.15;
    /// The first generation's heat, as a share of the calibrated temperature. It has no good plan to lose.
    pub const FIRST_HEAT: f64 = 0.7;
    /// A later ant draws its heat from this up to `REHEAT_RANGE` times as much: some polish, others shake.
    pub const LEAST_REHEAT: f64 = 0.1;
    pub const REHEAT_RANGE: f64 = 12.0;
    /// A plan of fewer tasks or loads cools down quickly, and its good versions lie far apart. So it
    /// is reheated more, by up to `MOST_SMALL_PLAN_BOOST` times.
    pub const SMALL_PLAN: f64 = 50.0;
    pub const MOST_SMALL_PLAN_BOOST: f64 = 5.0;
    /// The share of an ant's moves with a temperature. The rest descend to a local optimum.
    pub const COOLING_SHARE: f64 = 0.9;
}

/// The drafts of a game's round, and the ballot that is picked from them.
pub mod ballot {
    /// The searches of parts of the plan in one round, so that there are steps of many sizes.
    pub const DRAFTS: usize = 24;
    /// The share of the round's budget for one search of the whole plan, which shows what is left to save.
    pub const SURVEY_SHARE: f64 = 0.35;
    /// The drafts may change from a twentieth of the plan up to `SCOPE_RANGE` times that, most of it.
    pub const LEAST_SCOPE: f64 = 0.05;
    pub const SCOPE_RANGE: f64 = 16.0;
    /// One draft in this many ignores the survey's plan, for variety. The others head for it.
    pub const UNAIMED_EVERY: usize = 3;
    /// The mediator aims at a little more than an even part of what is left, since some rounds fail.
    pub const PACE: f64 = 1.15;
    /// A step is at most this multiple of the whole saving per round, so lost rounds cannot all be made up.
    pub const LONGEST_STEP: f64 = 1.6;
    /// The other proposals, as multiples of the mediator's step: a bolder and a smaller one in turn.
    pub const OTHER_STEPS: [f64; 2] = [1.5, 0.7];
    /// What counts against a plan that is on the ballot already, as the logarithm of a wrong size.
    /// It can come again with other payments if nothing else is near.
    pub const REPEAT_PENALTY: f64 = 1.0;
    /// What a party's weight rises by when a plan that it vetoed comes back.
    pub const SWEETENER: f64 = 0.25;
    /// Without prices, the scope that the first round aims at. It grows to the whole plan in the last.
    pub const FIRST_SCOPE: f64 = 0.1;
    /// What each party that would say no counts against a draft, as the logarithm of a wrong scope.
    pub const OBJECTION_PENALTY: f64 = 0.3;
    /// A bot's offer may have this multiple of the round's scope, so that it too is a step that can be followed.
    pub const WIDEST_OFFER: f64 = 2.0;
}
