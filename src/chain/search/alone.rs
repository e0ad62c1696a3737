//! Planning alone: customers before their suppliers, each company for all of its own items.

use super::draft::Draft;
use super::lot_sizes::{self, Suppliers};
use super::params::alone::{PASSES, SMALLEST_COMPANY};
use super::params::lot_sizes::OWN_LOTS_ALONE;
use super::region::Region;
use super::state::{Delegates, SearchState};
use super::{colony, moves};
use crate::chain::{Chain, Plan};
use crate::colony::Run;
use crate::negotiation::{Acceptance, Answer, Mandate, Mechanism, PartyId, PlanningAlone, Terms};

/// `delegates` follow the plan `first`.
pub fn plan<const W: usize>(
    chain: &Chain,
    first: &Plan,
    delegates: Delegates,
    alone: &PlanningAlone,
    run: &Run,
) -> Option<Plan> {
    let mandate = Mandate::free(Terms::of(Mechanism::Compensation), first);
    let mut state = SearchState::<W> { draft: Draft::of(chain, first)?, delegates };
    let (turns, whole) = (turns(chain), Region::of_items(chain, chain.item_ids()));
    let weight =
        |party: PartyId| (chain.items_of(party).count() as f64).max(chain.items.len() as f64 / SMALLEST_COMPANY);
    let total: f64 = turns.iter().map(|&party| weight(party)).sum();
    for (turn, &party) in turns.iter().enumerate() {
        state.delegates.hear_only(party, alone);
        let is_first_turn = !turns[..turn].contains(&party);
        if is_first_turn {
            start_item_by_item(&mut state, party);
        }
        let region = Region::of_items(chain, chain.items_of(party));
        let step = run.part(turn as u64, weight(party) / total);
        if lot_sizes::is_needed(chain, &region) {
            let around = (1.0 - OWN_LOTS_ALONE) / 2.0;
            colony::negotiate(&mut state, &region, &mandate, &step.part(0, around));
            lot_sizes::size_own_lots(&mut state, &whole, party, Suppliers::Follow, &step.part(1, OWN_LOTS_ALONE));
            colony::negotiate(&mut state, &region, &mandate, &step.part(2, around));
        } else {
            colony::negotiate(&mut state, &region, &mandate, &step);
        }
    }
    Some(state.draft.plan())
}

/// A quick first plan: the best schedule for each of a company's items in turn, where that is feasible.
fn start_item_by_item<const W: usize>(state: &mut SearchState<'_, W>, party: PartyId) {
    let chain = state.draft.chain;
    let schedule = |state: &SearchState<'_, W>, item: usize| {
        moves::schedule(state.draft.chain, item, state.draft.cells(item), &state.delegates, 1.0)
    };
    let own: Vec<usize> = chain.items_of(party).map(|item| item.0).collect();
    own.iter().for_each(|&item| state.draft.touch(item));
    // Those who plan later supply lot for lot meanwhile.
    let delegates = &state.delegates;
    let is_in_time = state.draft.propose(|affected| match chain.items[affected.item].party == party {
        true => moves::schedule(chain, affected.item, affected.cells, delegates, 1.0),
        false => affected.needs,
    });
    if is_in_time && keeps_constraints(state) {
        return state.adopt();
    }
    for item in own {
        state.draft.edit(item, schedule(state, item));
        if state.draft.propose(|affected| affected.needs) && keeps_constraints(state) {
            state.adopt();
        }
    }
}

/// Whether the proposed change breaks no constraint, whatever it costs.
fn keeps_constraints<const W: usize>(state: &mut SearchState<'_, W>) -> bool {
    state.ask(Acceptance::STRICT) != Answer::Price(f64::INFINITY)
}

/// Who plans when. Everybody plans once if there is an order in which customers come first.
fn turns(chain: &Chain) -> Vec<PartyId> {
    let mut waiting: Vec<PartyId> = Vec::new();
    for item in &chain.items {
        if !waiting.contains(&item.party) {
            waiting.push(item.party);
        }
    }
    let supplies = chain.trade();
    let (mut turns, mut passes) = (Vec::new(), 1);
    while !waiting.is_empty() {
        let is_free = |party: &PartyId| waiting.iter().all(|&other| supplies.binary_search(&(*party, other)).is_err());
        let free = waiting.iter().position(is_free);
        if free.is_none() {
            passes = PASSES;
        }
        turns.push(waiting.remove(free.unwrap_or(0)));
    }
    turns.repeat(passes)
}
