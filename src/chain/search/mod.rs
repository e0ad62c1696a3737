//! The mediator's search for chain plans. It works on the public [`Chain`], and learns about costs
//! and planning rules only by asking the delegates.
//!
//! Under veto it is the published CACM, in `cacm`. Under concession and compensation:
//!
//! 1. `colony` calibrates a temperature for each item, and runs generations of a few ants.
//! 2. Each of the `ants` copies the `draft`, and starts from a walk on the pheromone `graph` or from
//!    another `order_cycle`.
//! 3. It runs the negotiation's annealer. One of the `moves` edits one item's order periods, or
//!    does a `resize` of one lot. The item's components `follow`, the `draft` works out the lots that
//!    change (by `netting`, unless they are plain sums of needs), and the delegates price or vote on that change.
//! 4. `crossover` offers the parties the ant's plan piece by piece, and the draft keeps what passes.
//! 5. The pheromone moves towards the draft and the ants.
//!
//! Where capacity, a store or late delivery leaves the sizes open, most of the budget goes through
//! `lot_sizes` to the search in `chain/sizing`. `negotiation/solve.rs` has the steps around all this.
//!
//! `alone` runs the same steps for one company after another. A game's round runs them on a `region`
//! of the plan. All tuned numbers are in `params`.

mod alone;
mod ants;
mod cacm;
mod cell;
mod colony;
mod crossover;
mod draft;
mod follow;
mod graph;
mod lot_sizes;
mod moves;
mod netting;
mod order_cycle;
mod params;
mod period_set;
mod region;
mod resize;
mod state;
#[cfg(test)]
mod tests;
mod toggle;
mod waiting;

pub use params::effort::ALONE_SHARE;

use std::time::{Duration, Instant};

use super::{Chain, ItemId, Order, Plan, RedLine};
use crate::colony::Run;
use crate::negotiation::{Acceptance, Draft as _, Mandate, Mechanism, PlanningAlone};
use draft::Draft;
use lot_sizes::Suppliers;
use params::effort;
use region::Region;
use state::{Delegates, SearchState};

/// Calls a function that is generic over the words in a set of periods with the fewest that hold the horizon.
macro_rules! by_horizon {
    ($chain:expr, $($function:ident)::+($($argument:expr),*)) => {
        match $chain.periods {
            ..=64 => $($function)::+::<1>($($argument),*),
            65..=128 => $($function)::+::<2>($($argument),*),
            _ => $($function)::+::<{ Chain::MOST_PERIODS / 64 }>($($argument),*),
        }
    };
}

pub fn mediate(chain: &Chain, mandate: &Mandate<'_, Chain>, delegates: Delegates, run: &Run) -> Option<Plan> {
    by_horizon!(chain, mediate_in(chain, mandate, delegates, run))
}

fn mediate_in<const W: usize>(
    chain: &Chain,
    mandate: &Mandate<'_, Chain>,
    delegates: Delegates,
    run: &Run,
) -> Option<Plan> {
    let mut state = SearchState::<W> { draft: Draft::of(chain, mandate.start)?, delegates };
    if !state.draft.propose_red_lines(mandate.red_lines) {
        return None;
    }
    state.impose();
    let region = Region::draw(chain, mandate.scope, &mut run.rng());
    if !mandate.terms.local_search || !lot_sizes::is_needed(chain, &region) {
        search_order_periods(&mut state, &region, mandate, run);
    } else if mandate.terms.mechanism.has_payments() {
        let (before, after) = (params::lot_sizes::BEFORE, params::lot_sizes::AFTER);
        search_order_periods(&mut state, &region, mandate, &run.part(0, before));
        lot_sizes::size_by_quotes(&mut state, &region, &run.part(1, 1.0 - before - after));
        search_order_periods(&mut state, &region, mandate, &run.part(2, after));
    } else {
        let own = params::lot_sizes::OWN_LOTS;
        lot_sizes::size_by_parties(&mut state, &region, Suppliers::Follow, &run.part(0, own));
        search_order_periods(&mut state, &region, mandate, &run.part(1, 1.0 - 3.0 * own));
        lot_sizes::size_by_parties(&mut state, &region, Suppliers::Follow, &run.part(2, own));
        lot_sizes::size_by_parties(&mut state, &region, Suppliers::Stay, &run.part(3, own));
    }
    Some(state.draft.plan())
}

fn search_order_periods<const W: usize>(
    state: &mut SearchState<'_, W>,
    region: &Region,
    mandate: &Mandate<'_, Chain>,
    run: &Run,
) {
    match mandate.terms.mechanism {
        Mechanism::Veto => cacm::negotiate(state, region, mandate, run),
        Mechanism::Concession | Mechanism::Compensation => colony::negotiate(state, region, mandate, run),
    }
}

/// `delegates` follow the plan `first`.
pub fn plan_alone(chain: &Chain, first: &Plan, delegates: Delegates, alone: &PlanningAlone, run: &Run) -> Option<Plan> {
    by_horizon!(chain, alone::plan(chain, first, delegates, alone, run))
}

/// `plan` with the order of `item` in `period` placed or removed, and its components adjusted.
pub fn toggle_order(chain: &Chain, plan: &Plan, item: ItemId, period: i32) -> Option<Plan> {
    by_horizon!(chain, toggle::toggled(chain, plan, item, period))
}

/// `plan` with its orders moved earlier, out of the red lines' periods.
pub fn keeping(chain: &Chain, plan: &Plan, red_lines: &[RedLine]) -> Option<Plan> {
    fn moved<const W: usize>(chain: &Chain, plan: &Plan, red_lines: &[RedLine]) -> Option<Plan> {
        let mut draft = Draft::<W>::of(chain, plan)?;
        if !draft.propose_red_lines(red_lines) {
            return None;
        }
        draft.commit();
        Some(draft.plan())
    }
    by_horizon!(chain, moved(chain, plan, red_lines))
}

/// The number of plans that the CACM paper allows for a chain of this size.
pub fn published_effort(chain: &Chain) -> u64 {
    cacm::published_parameters(chain).1
}

/// The default budget under veto: the paper's, or more for a chain beyond its sizes.
pub fn cacm_effort(chain: &Chain) -> u64 {
    published_effort(chain).max(effort::LEAST_CACM_ANTS * decisions(chain))
}

/// Whether the chain needs the search on lot sizes.
pub fn sizes_lots(chain: &Chain) -> bool {
    lot_sizes::is_needed(chain, &Region::of_items(chain, chain.item_ids()))
}

/// The default budget under concession and compensation.
pub fn colony_effort(chain: &Chain) -> u64 {
    let usual = (effort::PER_DECISION * decisions(chain)).clamp(effort::LEAST, effort::MOST);
    usual.max(effort::LEAST_PER_DECISION * decisions(chain))
}

/// The budget for a first plan where lot-for-lot breaks a constraint.
pub fn repair_effort(chain: &Chain) -> u64 {
    colony_effort(chain) / effort::REPAIR_DIVISOR
}

fn decisions(chain: &Chain) -> u64 {
    (chain.items.len() * chain.periods) as u64
}

/// The mean time to work out and price every lot of `plan`, starting from lot-for-lot.
pub fn time_whole_plan(chain: &Chain, plan: &Plan, delegates: Delegates, repeats: u32) -> Duration {
    fn time<const W: usize>(chain: &Chain, plan: &Plan, mut delegates: Delegates, repeats: u32) -> Option<Duration> {
        let (goal, mut draft) = (Draft::<W>::of(chain, plan)?, Draft::<W>::of(chain, &chain.network().lot_for_lot)?);
        let start = Instant::now();
        for _ in 0..repeats {
            (0..chain.items.len()).for_each(|item| draft.edit(item, goal.orders(item)));
            draft.propose(|affected| affected.orders);
            std::hint::black_box(delegates.ask(draft.change(), Acceptance::STRICT));
        }
        Some(start.elapsed() / repeats)
    }
    by_horizon!(chain, time(chain, plan, delegates, repeats)).unwrap_or_default()
}

/// The order periods of `plan` with just the lots that the chain's needs call for.
pub fn refit(chain: &Chain, plan: &Plan) -> Option<Plan> {
    fn decode<const W: usize>(chain: &Chain, plan: &Plan) -> Option<Plan> {
        let emptied = |orders: &Vec<Order>| orders.iter().map(|order| Order { quantity: 0.0, ..*order }).collect();
        Some(Draft::<W>::of(chain, &Plan { orders: plan.orders.iter().map(emptied).collect() })?.plan())
    }
    by_horizon!(chain, decode(chain, plan))
}
