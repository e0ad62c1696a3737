//! The mediator's search for chain plans.
//!
//! It works on the public [`Chain`] and learns about costs only by asking the delegates.

mod alone;
mod anneal;
mod beat;
mod cacm;
mod change;
mod colony;
mod draft;
mod gauge;
mod graph;
mod moves;
mod network;
mod pieces;
mod region;
mod resize;
mod row;
mod ruled;
mod table;
#[cfg(test)]
mod tests;

pub use change::{Change, ItemChange};
pub use network::Network;

use std::time::{Duration, Instant};

use super::ledger::CostEvaluator;
use super::{Chain, ItemId, Order, Plan, RedLine};
use crate::colony::Run;
use crate::negotiation::{Mandate, Mechanism};
use draft::Draft;
use table::Table;

type Delegates = crate::negotiation::Delegates<CostEvaluator>;

/// Calls a function that is generic over the words in a bit row with the fewest that hold the horizon.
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
    let mut table = Table::<W>::new(chain, mandate.start, delegates)?;
    table.draft.propose_red_lines(mandate.red_lines).then(|| table.impose())?;
    let region = region::Region::draw(chain, mandate.scope, &mut run.rng());
    match mandate.terms.mechanism {
        Mechanism::Veto => cacm::negotiate(&mut table, &region, mandate, run),
        Mechanism::Concession | Mechanism::Compensation => colony::negotiate(&mut table, &region, mandate, run),
    }
    Some(table.draft.plan())
}

pub fn plan_alone(chain: &Chain, delegates: Delegates, run: &Run) -> Option<Plan> {
    by_horizon!(chain, alone::plan(chain, delegates, run))
}

/// `plan` with the order of `item` in `period` placed or removed, and its components adjusted.
pub fn toggle_order(chain: &Chain, plan: &Plan, item: ItemId, period: i32) -> Option<Plan> {
    by_horizon!(chain, moves::toggled(chain, plan, item, period))
}

/// Whether some plan keeps to the red lines, found by moving the orders of `plan` earlier.
pub fn can_respect(chain: &Chain, plan: &Plan, red_lines: &[RedLine]) -> bool {
    fn respects<const W: usize>(chain: &Chain, plan: &Plan, red_lines: &[RedLine]) -> bool {
        Draft::<W>::of(chain, plan).is_some_and(|mut draft| draft.propose_red_lines(red_lines))
    }
    by_horizon!(chain, respects(chain, plan, red_lines))
}

/// The number of plans that the CACM paper allows for a chain of this size.
pub fn published_effort(chain: &Chain) -> u64 {
    cacm::published_parameters(chain).1
}

/// The mean time to work out and price every lot of `plan`, starting from lot-for-lot.
pub fn time_whole_plan(chain: &Chain, plan: &Plan, delegates: Delegates, repeats: u32) -> Duration {
    fn time<const W: usize>(chain: &Chain, plan: &Plan, mut delegates: Delegates, repeats: u32) -> Option<Duration> {
        let (goal, mut draft) = (Draft::<W>::of(chain, plan)?, Draft::<W>::of(chain, &chain.network().lot_for_lot)?);
        let start = Instant::now();
        for _ in 0..repeats {
            (0..chain.items.len()).for_each(|item| draft.edit(item, goal.orders(item)));
            draft.propose(|ripple| ripple.orders);
            std::hint::black_box(delegates.ask(draft.change(), 0.0));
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
