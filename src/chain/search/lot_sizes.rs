//! Hands the draft to the search on lot sizes, and offers the parties what comes back.

use super::crossover::recombine;
use super::draft::AffectedItem;
use super::follow::synchronised;
use super::params::lot_sizes as params;
use super::period_set::PeriodSet;
use super::region::Region;
use super::state::SearchState;
use crate::chain::Chain;
use crate::chain::pricing::{Request, Suggestion};
use crate::chain::sizing::{self, ByPeriod, Lots, Task};
use crate::colony::Run;
use crate::negotiation::{Acceptance, Answer, PartyId};

/// Whether the order periods leave some of a region's lot sizes open. If not, the colony alone does better.
pub fn is_needed(chain: &Chain, region: &Region) -> bool {
    let nodes = &chain.network().nodes;
    let is_split = |&(item, _): &(usize, _)| nodes[item].has_split_lots;
    region.windows.iter().any(is_split)
}

/// The mediator sizes all lots of the region, by the parties' quotes.
pub fn size_by_quotes<const W: usize>(state: &mut SearchState<'_, W>, region: &Region, run: &Run) {
    let Some(Suggestion::Quote(ledgers)) = state.delegates.suggest(Request::Quote) else { return };
    let task = task(state, region, |_| true, |_| true);
    if let Some(lots) = sizing::improve(&task, &ledgers, run) {
        offer(state, &lots, &task.subjects, |affected| affected.orders, run);
    }
}

/// What a party's suppliers do while it sizes its own lots.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Suppliers {
    /// They keep their lots, so it can use only what they have made by then.
    Stay,
    /// They deliver whatever it asks for, as far as lead times allow.
    Follow,
}

/// Each party of the region in turn, customers first, sizes its own lots.
pub fn size_by_parties<const W: usize>(
    state: &mut SearchState<'_, W>,
    region: &Region,
    suppliers: Suppliers,
    run: &Run,
) {
    let chain = state.draft.chain;
    let mut parties: Vec<(PartyId, usize)> = Vec::new();
    for &(item, _) in &region.windows {
        let party = chain.items[item].party;
        match parties.iter_mut().find(|(other, _)| *other == party) {
            Some((_, count)) => *count += 1,
            None => parties.push((party, 1)),
        }
    }
    for (party, count) in parties {
        let share = count as f64 / region.windows.len() as f64;
        size_own_lots(state, region, party, suppliers, &run.part(party.0 as u64, share));
    }
}

/// One party sizes its own lots in the region, by its own costs alone.
pub fn size_own_lots<const W: usize>(
    state: &mut SearchState<'_, W>,
    region: &Region,
    party: PartyId,
    suppliers: Suppliers,
    run: &Run,
) {
    let chain = state.draft.chain;
    let is_own = |item: usize| chain.items[item].party == party;
    let mut is_open: Vec<bool> = (0..chain.items.len()).map(is_own).collect();
    if suppliers == Suppliers::Follow {
        for item in 0..chain.items.len() {
            is_open[item] |= chain.users[item].iter().any(|&(user, _)| is_open[user]);
        }
    }
    let task = task(state, region, |item| is_open[item], is_own);
    let Some(Suggestion::Lots(lots)) = state.delegates.suggest(Request::OwnLots { party, task: &task, run }) else {
        return;
    };
    let follow = |affected: &AffectedItem<'_, W>| match suppliers {
        Suppliers::Follow => synchronised(affected),
        Suppliers::Stay => affected.orders,
    };
    offer(state, &lots, &task.subjects, follow, run);
}

/// The draft's lots. Those of the region's open items may change, and moves are about its subjects.
fn task<'a, const W: usize>(
    state: &SearchState<'a, W>,
    region: &Region,
    is_open: impl Fn(usize) -> bool,
    is_subject: impl Fn(usize) -> bool,
) -> Task<'a> {
    let (draft, chain) = (&state.draft, state.draft.chain);
    let (mut start, mut open) = (Lots::new(chain), ByPeriod::new(chain));
    for item in 0..chain.items.len() {
        for (lot, cell) in start[item].iter_mut().zip(draft.cells(item)) {
            *lot = cell.lot;
        }
    }
    let mut subjects = Vec::new();
    for (item, periods) in region.sets::<W>().filter(|&(item, _)| is_open(item)) {
        let periods = periods & draft.open(item);
        for period in periods.iter() {
            open[item][period] = true;
        }
        if is_subject(item) && !periods.is_empty() {
            subjects.push(item);
        }
    }
    Task { chain, start, open, subjects }
}

/// Offers the parties new lots for some items: all at once, and if that fails piece by piece.
/// `follow` gives the order periods of the other items that are reached.
fn offer<const W: usize>(
    state: &mut SearchState<'_, W>,
    lots: &Lots,
    items: &[usize],
    follow: impl FnMut(&AffectedItem<'_, W>) -> PeriodSet<W>,
    run: &Run,
) {
    let mut sized = state.clone();
    let draft = &mut sized.draft;
    for &item in items {
        let lots = &lots[item][..draft.chain.periods];
        draft.edit(item, (0..lots.len()).filter(|&period| lots[period] > 0.0).collect());
        if draft.nodes[item].netting.is_some() {
            for (period, &lot) in lots.iter().enumerate() {
                draft.edit_lower_bound(item, period, lot);
            }
        }
    }
    if !draft.propose(follow) {
        return;
    }
    let passes = matches!(sized.ask(Acceptance::STRICT), Answer::Vote(true) | Answer::Price(..=0.0));
    sized.adopt();
    sized.draft.drop_idle_lower_bounds();
    if passes {
        *state = sized;
    } else {
        recombine(state, &sized.draft, &mut run.part(0, params::CROSSOVER_SHARE).meter());
    }
}
