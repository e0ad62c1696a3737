//! Planning alone: customers before their suppliers, each company for all of its own items.

use super::region::Region;
use super::table::Table;
use super::{Delegates, colony, moves};
use crate::chain::{Chain, Plan};
use crate::colony::Run;
use crate::negotiation::{Kind, Mandate, Mechanism, PartyId, Terms};

/// How often everybody plans when companies supply each other.
const PASSES: usize = 3;

/// `delegates` follow the first plan.
pub fn plan<const W: usize>(chain: &Chain, delegates: Delegates, run: &Run) -> Option<Plan> {
    let first = chain.first_plan();
    let mandate = Mandate::free(Terms::of(Mechanism::Compensation), &first);
    let mut table = Table::<W>::new(chain, &first, delegates)?;
    let turns = turns(chain);
    // A company with few items still needs enough moves to plan them well.
    let weight = |party: PartyId| (chain.items_of(party).count() as f64).max(chain.items.len() as f64 / 50.0);
    let total: f64 = turns.iter().map(|&party| weight(party)).sum();
    for (turn, &party) in turns.iter().enumerate() {
        table.delegates.hear_only(party);
        let is_first_turn = !turns[..turn].contains(&party);
        if is_first_turn && !chain.caps.any() {
            start_item_by_item(&mut table, party);
        }
        let region = Region::of_items(chain, chain.items_of(party));
        let step = run.part(turn as u64, weight(party) / total);
        colony::negotiate(&mut table, &region, &mandate, &step);
    }
    Some(table.draft.plan())
}

/// A quick first plan: the best schedule for each of a company's items in turn, where that is in time.
fn start_item_by_item<const W: usize>(table: &mut Table<'_, W>, party: PartyId) {
    let chain = table.draft.chain;
    let schedule = |table: &Table<'_, W>, item: usize| {
        moves::schedule(table.draft.chain, item, table.draft.cells(item), &table.delegates, 1.0)
    };
    let own: Vec<usize> = chain.items_of(party).map(|item| item.0).collect();
    own.iter().for_each(|&item| table.draft.touch(item));
    // Those who plan later supply lot for lot meanwhile.
    let delegates = &table.delegates;
    let is_in_time = table.draft.propose(|ripple| match chain.items[ripple.item].party == party {
        true => moves::schedule(chain, ripple.item, ripple.cells, delegates, 1.0),
        false => ripple.needs,
    });
    if is_in_time {
        return table.impose();
    }
    for item in own {
        table.draft.edit(item, schedule(table, item));
        if table.draft.propose(|ripple| ripple.needs) {
            table.impose();
        }
    }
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
