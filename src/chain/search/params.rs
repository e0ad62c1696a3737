//! The chain search's tuned numbers, and the tables from which its moves are picked.
//!
//! Judge a change by `antmoot bench`. The annealer's own numbers are in `negotiation/params.rs`,
//! and the published ones of CACM are in `cacm.rs`.

/// Budgets, in plans evaluated. A decision is whether one item has an order in one period.
pub mod effort {
    /// Planning alone's share of a solve. Each company's problem is far easier than the joint one.
    pub const ALONE_SHARE: f64 = 0.15;
    /// The default budget, bounded so that a small chain is solved well and a large one in seconds.
    pub const PER_DECISION: u64 = 6_000;
    pub const LEAST: u64 = 300_000;
    pub const MOST: u64 = 20_000_000;
    /// Even the largest chain gets this much, or most decisions would hardly be looked at.
    pub const LEAST_PER_DECISION: u64 = 30;
    /// Under veto, a chain beyond the paper's sizes gets this many ants, each of which tries every decision.
    pub const LEAST_CACM_ANTS: u64 = 10;
    /// Repairing a first plan gets the default budget divided by this: it runs when a scenario loads.
    pub const REPAIR_DIVISOR: u64 = 4;
}

/// Planning alone.
pub mod alone {
    /// How often everybody plans when companies supply each other, so that each can answer the others.
    pub const PASSES: usize = 3;
    /// A company counts as having at least one in this many items, so that it has moves enough to plan well.
    pub const SMALLEST_COMPANY: f64 = 50.0;
}

/// The part of the plan that a search within a game's round may edit.
pub mod region {
    /// A shorter window leaves an order nowhere to move.
    pub const LEAST_PERIODS: usize = 3;
}

/// The generations of ants.
pub mod colony {
    use crate::negotiation::Cooling;

    /// Two ants give the crossover two sources, and keep two cores busy.
    pub const LEAST_ANTS: usize = 2;
    /// The moves per item that calibration tries: enough for a temperature to cross orders of magnitude.
    pub const CALIBRATION_MOVES: usize = 300;
    /// The first generation's share of the budget.
    pub const FIRST_SHARE: f64 = 0.15;
    /// The same under concession. Only the first generation has give and take, since a later ant's
    /// pieces pass only if nobody loses by them.
    pub const FIRST_SHARE_UNDER_CONCESSION: f64 = 0.85;
    /// The moves per decision that a later ant makes. Many short searches beat a few long ones.
    pub const MOVES_PER_DECISION: f64 = 3.0;
    /// The same for an ant without local search, whose budget pays only for its walk and its pieces.
    pub const MOVES_PER_DECISION_UNANNEALED: f64 = 0.25;
    /// With fewer moves, copying the draft for an ant would take longer than its search.
    pub const LEAST_MOVES: f64 = 40.0;
    /// A bound on the count of generations, for budgets without practical end.
    pub const MOST_GENERATIONS: f64 = 1e7;
    /// The share of a generation's budget for the crossover, which tries each piece only a few times.
    pub const CROSSOVER_SHARE: f64 = 0.04;

    /// With this upper bound, an ant leaves a settled trail at one node in fifty.
    pub const MOST_PHEROMONE: f64 = 50.0;
    /// How far the trail moves towards a plan. The draft outweighs an ant, and the first draft all but
    /// replaces the starting trail, which knows nothing.
    pub const ANT_DEPOSIT: f64 = 0.2;
    pub const DRAFT_DEPOSIT: f64 = 0.3;
    pub const FIRST_DRAFT_DEPOSIT: f64 = 0.8;
    /// The same for each agreement of a game, so that the latest outweighs all before it.
    pub const AGREEMENT_DEPOSIT: f64 = 0.6;

    /// The share of the later ants that start from another order cycle, where that can be priced.
    pub const CYCLE_ANTS: f64 = 0.6;
    /// The order cycles that a first ant prices. It has a long search ahead, so a good start pays.
    pub const FIRST_CYCLE_TRIES: usize = 24;
    /// A later ant prices from one up to this many, so that some start from a good cycle and some from any.
    pub const MOST_CYCLE_TRIES: usize = 8;
    /// The most of an ant's budget that pricing them may take, since each touches the whole plan.
    pub const CYCLE_SHARE: f64 = 0.2;

    /// A first ant has no good plan to lose, so it starts at the full temperature and cools slowly.
    pub const FIRST_COOLING: Cooling = Cooling::new(1.0, 0.9);
    /// Under concession, a party that a hot start happens to favour would never concede the way back.
    pub const FIRST_COOLING_UNDER_CONCESSION: Cooling = Cooling::new(0.35, 0.9);
    /// A later ant has few moves, and spends this share of them cooling. The rest descend.
    pub const LATER_COOLING_SHARE: f64 = 0.5;
    /// An ant that starts from the plan aimed at only polishes it.
    pub const AIMED_HEAT: f64 = 0.1;
    /// A later ant stays cool enough to keep its start. After a walk it draws up to `WALK_HEAT_RANGE`
    /// times as much, so that some ants polish what they find and others shake it up first.
    pub const LATER_HEAT: f64 = 0.3;
    pub const WALK_HEAT_RANGE: f64 = 8.0;
}

/// The annealer's moves.
pub mod moves {
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum Move {
        /// The item's maker suggests a whole schedule.
        Schedule,
        /// A [`Step`] that everything made from the item takes too.
        LeadUsers,
        /// A [`Step`].
        Step,
        /// Sets the size of a lot. For an item whose lots are sums of needs, this is one more [`Step`].
        Resize,
    }

    /// The first two take far longer than the others, so they are rare.
    pub const MOVES: [(Move, usize); 4] =
        [(Move::Schedule, 12), (Move::LeadUsers, 30), (Move::Step, 608), (Move::Resize, 350)];

    /// What happens to one order.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub enum Step {
        Add,
        Drop,
        Shift,
    }

    /// Shifts come most often: once the number of orders is about right, their timing is what is left.
    pub const STEPS: [(Step, usize); 3] = [(Step::Add, 5), (Step::Drop, 4), (Step::Shift, 7)];

    /// How components answer a change in their users' orders.
    #[derive(Clone, Copy)]
    pub enum Following {
        /// Each maker decides from its own costs.
        ByOwnCost,
        /// Each copies the change with this probability.
        ByChance(f64),
        /// Each keeps its own order cycle, in step with the new needs.
        Synchronised,
    }

    /// A maker's own choice is mostly right. The rest reach plans that pay only for the chain as a whole.
    pub const FOLLOWINGS: [(Following, usize); 6] = [
        (Following::ByOwnCost, 14),
        (Following::ByChance(1.0), 3),
        (Following::ByChance(0.9), 1),
        (Following::ByChance(0.5), 1),
        (Following::ByChance(0.0), 1),
        (Following::Synchronised, 2),
    ];
    /// A maker weighs its stock by this plus a random share of `STOCK_WEIGHT_RANGE`. The weight is
    /// mostly below 1, since one more order costs its suppliers too, and varies so that answers do.
    pub const LEAST_STOCK_WEIGHT: f64 = 0.35;
    pub const STOCK_WEIGHT_RANGE: f64 = 1.6;

    /// The chance that a step also shifts a neighbouring order, to keep the orders evenly spaced.
    pub const RESPACE: f64 = 0.2;
    /// The chance that a step may use a period without need. That pays only with uneven costs, or
    /// for an item that is netted, which can have reason to build ahead.
    pub const WITHOUT_NEED: f64 = 0.03;
    pub const WITHOUT_NEED_IF_NETTED: f64 = 0.3;
    /// The chance that new order periods come with all lots packed to their limits, where there are any.
    pub const REPACK: f64 = 0.5;
    /// Otherwise, the chance that the lots beside a step lose their lower bounds, which were set for other orders.
    pub const RELEASE_BOUNDS: f64 = 0.5;
    /// Where demand may wait, the chance that a step also chooses anew which needs wait for the orders
    /// beside it. An order often pays in another period only along with that.
    pub const REDIVIDE: f64 = 0.6;
    /// The chance that a resize does just that. The rest fit a lot to a capacity or a lot rule.
    pub const LEAVE_WAITING: f64 = 0.4;
}

/// The move that sets the size of a lot. Where a chance is a half, neither way is known to be better.
pub mod resize {
    /// The size that a lot is given.
    #[derive(Clone, Copy)]
    pub enum Size {
        /// Just what the needs call for.
        Needs,
        /// Up to a constraint, or else as `FillCapacity`.
        FillConstraint,
        /// Up to its first limit, such as the start of overtime.
        FillCapacity,
        /// One lot multiple more or less, or else the minimum lot.
        NextMultiple,
        /// What uses up a component's leftover.
        UseLeftover,
    }

    /// A best lot has one of these sizes. Leftovers count double, since any component can have one.
    pub const SIZES: [(Size, usize); 5] = [
        (Size::Needs, 1),
        (Size::FillConstraint, 1),
        (Size::FillCapacity, 1),
        (Size::NextMultiple, 1),
        (Size::UseLeftover, 2),
    ];

    /// The chance that the move may pick a period without an order. An order that no need calls for
    /// can pay by using up components that are dearer to hold.
    pub const NEW_ORDER: f64 = 0.15;
    /// The chance that a limit is worked out as if the added units stayed in stock.
    pub const BUILT_AHEAD: f64 = 0.5;
    /// The chance of one multiple more, and not one less.
    pub const MULTIPLE_MORE: f64 = 0.5;
    /// The chance that a bounded lot shrinks by a lower bound alone, and passes nothing to an earlier order.
    pub const LOWER_OWN_BOUND: f64 = 0.5;
    /// The chance that the next lot's bound falls by what this lot grows.
    pub const OFFSET_NEXT_BOUND: f64 = 0.5;
    /// The chance that what a lot sheds goes to the order before, and not to one of the `NEAR_PERIODS` before.
    pub const TO_PREVIOUS_ORDER: f64 = 0.5;
    pub const NEAR_PERIODS: usize = 2;
    /// Where demand may wait, the chance that what a lot sheds goes to a later order, and not an earlier one.
    pub const POSTPONE: f64 = 0.5;
    /// The chance that this is the next order, and not one of the `NEAR_PERIODS` after.
    pub const TO_NEXT_ORDER: f64 = 0.5;
    /// The chance of taking a component's leftover, and not looking further down for another.
    pub const NEAREST_LEFTOVER: f64 = 0.7;
    /// The chance of using that leftover up, and not shrinking so as to need one lot step less.
    pub const USE_UP: f64 = 0.6;
    /// Where nothing is left over, the chance of needing the next smaller lot of a material, and not none.
    pub const SMALLER_LOT: f64 = 0.5;
}

/// A change of order cycle.
pub mod order_cycle {
    /// The chance that all end products take the new cycle, which components that they share need.
    pub const TOGETHER: f64 = 0.7;
    /// The needs are scaled until their best schedule has the orders wanted: first by this factor, and
    /// then by its square root each time. After `SCALINGS` steps the factor is near 1.01.
    pub const FIRST_SCALING: f64 = 1e3;
    pub const SCALINGS: usize = 10;
}

/// How a budget is shared with the search on lot sizes, where that is needed.
pub mod lot_sizes {
    /// Under compensation the colony goes first, since it is quick to find the chain's order cycles.
    pub const BEFORE: f64 = 0.05;
    /// It also goes last. It alone makes more than is needed where that pays, and knows every planning rule.
    pub const AFTER: f64 = 0.03;
    /// Under veto and concession the parties size their own lots three times, each on this share: at
    /// the start, and at the end with their suppliers following and then staying.
    pub const OWN_LOTS: f64 = 0.1;
    /// The share of a company's turn at planning alone for its lot sizes. The colony has the rest, before and after.
    pub const OWN_LOTS_ALONE: f64 = 0.7;
    /// The share for offering sized lots piece by piece, if they fail as a whole.
    pub const CROSSOVER_SHARE: f64 = 0.02;
}
