//! The annealer's moves: edit one item's orders, and let its components follow.

use std::borrow::Cow;
use std::ops::Range;

use super::cell::Cell;
use super::draft::Draft;
use super::follow::Follower;
use super::netting;
use super::params::moves::{self as params, Move, Step};
use super::period_set::PeriodSet;
use super::region::Region;
use super::resize::{release_lower_bounds, repack, resize};
use super::state::{Delegates, SearchState};
use super::waiting::{leave_waiting, redivide};
use crate::chain::pricing::{Request, Suggestion};
use crate::chain::{Chain, ItemId};
use crate::colony::{Rng, Sampling};
use crate::negotiation::Draft as _;

/// Proposes a random move within the region. Returns its item, or `None` if there is nothing to ask about.
#[inline]
pub fn propose<const W: usize>(state: &mut SearchState<'_, W>, region: &Region, rng: &mut Rng) -> Option<usize> {
    let (item, ref window) = region.windows[rng.below(region.windows.len())];
    let kind = rng.pick(&params::MOVES);
    let node = &state.draft.nodes[item];
    let wanted = if kind == Move::Resize && node.may_wait() && rng.chance(params::LEAVE_WAITING) {
        leave_waiting(&mut state.draft, item, window, rng)?
    } else if kind == Move::Resize && node.netting.is_some() {
        resize(state, item, window, rng)
    } else {
        retime(state, item, window, kind, rng)?
    };
    let SearchState { draft, delegates } = state;
    draft.edit(item, wanted);
    if kind == Move::LeadUsers {
        lead_users(draft, item, region, wanted);
    }
    let follower = Follower::draw(rng);
    let is_feasible = draft.propose(|affected| follower.orders(affected, delegates, rng));
    if is_feasible && !draft.change().is_empty() { Some(item) } else { None }
}

/// Other order periods for an item, with the lower bounds that go with them. `None` if they come out the same.
#[inline]
fn retime<const W: usize>(
    state: &mut SearchState<'_, W>,
    item: usize,
    window: &Range<usize>,
    kind: Move,
    rng: &mut Rng,
) -> Option<PeriodSet<W>> {
    let draft = &state.draft;
    let (orders, span, node) = (draft.orders(item), PeriodSet::span(window.clone()), &draft.nodes[item]);
    let is_netted = node.netting.is_some();
    let wanted = if kind == Move::Schedule {
        orders & !span | schedule(draft.chain, item, draft.cells(item), &state.delegates, rng.unit()) & span
    } else if rng.chance(if is_netted { params::WITHOUT_NEED_IF_NETTED } else { params::WITHOUT_NEED }) {
        step(orders, span & PeriodSet::span(node.earliest..window.end), span, rng)
    } else {
        step(orders, span & draft.needs(item), span, rng)
    };
    if wanted == orders {
        return None;
    }
    if node.has_lot_limit && rng.chance(params::REPACK) {
        repack(state, item, window, wanted);
    } else if node.may_wait() && rng.chance(params::REDIVIDE) {
        redivide(&mut state.draft, item, wanted, rng);
    } else if is_netted && rng.chance(params::RELEASE_BOUNDS) {
        release_lower_bounds(&mut state.draft, item, wanted ^ orders);
    }
    Some(wanted)
}

/// Lets a shared part lead: where it drops or shifts an order, so do all items above it that order
/// for just then. Where a whole chain orders in step, no item could leave the cycle alone.
fn lead_users<const W: usize>(draft: &mut Draft<'_, W>, item: usize, region: &Region, wanted: PeriodSet<W>) {
    let (chain, orders) = (draft.chain, draft.orders(item));
    let mut leaders = vec![(item, wanted & !orders, orders & !wanted)];
    while let Some((leader, added, dropped)) = leaders.pop() {
        for &(ItemId(user), _) in &chain.users[leader] {
            let lead_time = draft.nodes[user].lead_time;
            let arrivals = |releases: PeriodSet<W>| -> PeriodSet<W> {
                releases.iter().map(|release| release + lead_time).filter(|&arrival| arrival < chain.periods).collect()
            };
            let (orders, added, dropped) = (draft.edited(user), arrivals(added), arrivals(dropped));
            if orders == draft.orders(user) && !(orders & dropped).is_empty() && region.holds(user) {
                draft.edit(user, orders & !dropped | added);
                leaders.push((user, added, dropped));
            }
        }
    }
}

/// The order periods that an item's maker would choose for the needs in `cells`. For `blend`, see
/// [`Request::Schedule`].
pub fn schedule<const W: usize>(
    chain: &Chain,
    item: usize,
    cells: &[Cell],
    delegates: &Delegates,
    blend: f64,
) -> PeriodSet<W> {
    schedule_for(chain, item, &netting::net_needs(chain, item, cells), delegates, blend)
}

/// The same for any net needs.
pub fn schedule_for<const W: usize>(
    chain: &Chain,
    item: usize,
    needs: &[f64],
    delegates: &Delegates,
    blend: f64,
) -> PeriodSet<W> {
    let node = &chain.network().nodes[item];
    let (earliest, mut needs) = (node.earliest, Cow::Borrowed(needs));
    if node.may_wait() && earliest < needs.len() {
        // What no order can meet in time waits for the first that can arrive.
        let backlog: f64 = needs[..earliest].iter().sum();
        needs.to_mut()[earliest] += backlog;
    }
    match delegates.suggest(Request::Schedule { item, needs: &needs, earliest, blend }) {
        Some(Suggestion::Periods(periods)) => periods.into_iter().collect(),
        _ => PeriodSet::EMPTY,
    }
}

/// Adds, drops or shifts an order within `span`. New orders go to `places`.
#[inline]
fn step<const W: usize>(orders: PeriodSet<W>, places: PeriodSet<W>, span: PeriodSet<W>, rng: &mut Rng) -> PeriodSet<W> {
    let shifted = |orders: PeriodSet<W>, from: usize, later: bool| {
        let to = if later { places.first_from(from + 1) } else { places.last_before(from) };
        match to {
            Some(to) if span.has(from) => orders.without(from).with(to),
            _ => orders,
        }
    };
    let step = rng.pick(&params::STEPS);
    let is_added = step == Step::Add;
    let candidates = if is_added { places & !orders } else { orders & span };
    let Some(period) = candidates.any(rng) else { return orders };
    let next = respaced(orders.first_from(period + 1), rng);
    if step == Step::Shift {
        let later = rng.chance(0.5);
        return match next {
            Some(next) if later => shifted(shifted(orders, next, later), period, later),
            Some(next) => shifted(shifted(orders, period, later), next, later),
            None => shifted(orders, period, later),
        };
    }
    // The neighbours make room for a new order, and close up on one that goes.
    let mut wanted = orders ^ PeriodSet::EMPTY.with(period);
    if let Some(next) = next {
        wanted = shifted(wanted, next, is_added);
    }
    if let Some(previous) = respaced(orders.last_before(period), rng) {
        wanted = shifted(wanted, previous, !is_added);
    }
    wanted
}

/// A step's neighbouring order, if there is one and it is to shift too.
#[inline]
fn respaced(neighbour: Option<usize>, rng: &mut Rng) -> Option<usize> {
    if neighbour.is_some() && rng.chance(params::RESPACE) { neighbour } else { None }
}
