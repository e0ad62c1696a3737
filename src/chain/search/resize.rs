//! Moves that set the size of a netted item's lots, by giving them lower bounds.

use std::ops::Range;

use super::draft::Draft;
use super::netting;
use super::params::resize::{self as params, Size};
use super::period_set::PeriodSet;
use super::state::{Delegates, SearchState};
use crate::chain::network::Link;
use crate::chain::pricing::{Request, Suggestion};
use crate::chain::rules::{Limits, Lot};
use crate::colony::{Rng, Sampling};

/// Clears the lower bounds of the lots next to the orders that a move changes.
pub fn release_lower_bounds<const W: usize>(draft: &mut Draft<'_, W>, item: usize, moved: PeriodSet<W>) {
    for period in moved.iter() {
        let orders = draft.orders(item);
        for neighbour in [orders.last_before(period), orders.first_from(period + 1)].into_iter().flatten() {
            draft.edit_lower_bound(item, neighbour, 0.0);
        }
    }
}

/// Makes part of a lot earlier, or takes that back: to keep within a limit, or to use up a
/// component's leftover. Returns the order periods that go with it.
pub fn resize<const W: usize>(
    state: &mut SearchState<'_, W>,
    item: usize,
    window: &Range<usize>,
    rng: &mut Rng,
) -> PeriodSet<W> {
    let (orders, span) = (state.draft.orders(item), PeriodSet::span(window.clone()));
    let candidates = if (orders & span).is_empty() || rng.chance(params::NEW_ORDER) { span } else { orders & span };
    let Some(period) = candidates.any(rng) else { return orders };
    let orders = orders.with(period);
    let size = draw_size(state, item, period, rng);

    let draft = &mut state.draft;
    let lot = draft.cells(item)[period].lot;
    let is_bounded = draft.lower_bounds(item)[period] > 0.0;
    if draft.nodes[item].may_wait() && 0.0 < size && size < lot && rng.chance(params::POSTPONE) {
        return postpone(draft, item, orders, (period, size), span, rng);
    }
    if size >= lot || size <= 0.0 || (is_bounded && rng.chance(params::LOWER_OWN_BOUND)) {
        // The next lot shrinks by itself when this one grows, unless a bound holds it up.
        if let Some(next) = orders.first_from(period + 1)
            && rng.chance(params::OFFSET_NEXT_BOUND)
        {
            let bound = draft.lower_bounds(item)[next];
            draft.edit_lower_bound(item, next, if bound > 0.0 { (bound + lot - size).max(0.0) } else { 0.0 });
        }
        draft.edit_lower_bound(item, period, size.max(0.0));
        return orders;
    }
    // This lot can shrink only if an earlier one, new or not, takes the rest.
    let earlier = if rng.chance(params::TO_PREVIOUS_ORDER) {
        orders.last_before(period)
    } else {
        period.checked_sub(1 + rng.below(params::NEAR_PERIODS))
    };
    let Some(earlier) = earlier.filter(|&earlier| span.has(earlier)) else { return orders };
    draft.edit_lower_bound(item, earlier, draft.cells(item)[earlier].lot + lot - size);
    draft.edit_lower_bound(item, period, if is_bounded { size } else { 0.0 });
    orders.with(earlier)
}

/// Shrinks the lot in `period` to `size`, and leaves the rest waiting for a later order, new or not.
fn postpone<const W: usize>(
    draft: &mut Draft<'_, W>,
    item: usize,
    orders: PeriodSet<W>,
    (period, size): (usize, f64),
    span: PeriodSet<W>,
    rng: &mut Rng,
) -> PeriodSet<W> {
    let near = period + 1 + rng.below(params::NEAR_PERIODS);
    let later = match orders.first_from(period + 1) {
        Some(next) if next < near || rng.chance(params::TO_NEXT_ORDER) => next,
        _ => near,
    };
    if later >= draft.chain.periods || !span.has(later) {
        return orders;
    }
    let cells = draft.cells(item);
    let enlarged = cells[later].lot + cells[period].lot - size;
    draft.edit_lower_bound(item, period, size);
    draft.edit_lower_bound(item, later, enlarged);
    orders.with(later)
}

/// A size worth trying for one lot; 0 leaves it to the needs.
fn draw_size<const W: usize>(state: &SearchState<'_, W>, item: usize, period: usize, rng: &mut Rng) -> f64 {
    let SearchState { draft, delegates } = state;
    let rules = draft.nodes[item].lot_rules();
    let size = draft.cells(item)[period].lot;
    let lot = Lot { item, period, size, is_built_ahead: rng.chance(params::BUILT_AHEAD) };
    let up_to = |limits: Limits| largest_lot(delegates, lot, limits).map(|largest| rules.round_down(largest));
    match rng.pick(&params::SIZES) {
        Size::Needs => 0.0,
        Size::FillConstraint => up_to(Limits::Constraints).or_else(|| up_to(Limits::All)).unwrap_or(0.0),
        Size::FillCapacity => up_to(Limits::All).unwrap_or(0.0),
        Size::NextMultiple => match rules.multiple {
            Some(step) if rng.chance(params::MULTIPLE_MORE) => size + step,
            Some(step) => size - step,
            None => rules.min_lot,
        },
        Size::UseLeftover => rules.round_down(size + leftover(draft, item, period, rng)),
    }
}

fn largest_lot(delegates: &Delegates, lot: Lot, limits: Limits) -> Option<f64> {
    match delegates.suggest(Request::LargestLot(lot, limits))? {
        Suggestion::Lot(largest) => Some(largest),
        _ => None,
    }
}

/// Sizes all lots afresh for the order periods `wanted`, from the last to the first: each as large
/// as the constraints allow, with the rest passed to the order before.
pub fn repack<const W: usize>(
    state: &mut SearchState<'_, W>,
    item: usize,
    window: &Range<usize>,
    wanted: PeriodSet<W>,
) {
    let SearchState { draft, delegates } = state;
    let needs = netting::net_needs(draft.chain, item, draft.cells(item));
    let mut unmet = 0.0;
    for period in window.clone().rev() {
        unmet += needs[period];
        let mut size = 0.0;
        if wanted.has(period) {
            let lot = Lot { item, period, size: draft.cells(item)[period].lot, is_built_ahead: false };
            size = largest_lot(delegates, lot, Limits::Constraints).unwrap_or(unmet).clamp(0.0, unmet);
        }
        draft.edit_lower_bound(item, period, size);
        unmet -= size;
    }
}

/// By how much a lot would have to grow to use up what is left of one component, or to shrink to
/// need one step less of it.
fn leftover<const W: usize>(draft: &Draft<'_, W>, item: usize, period: usize, rng: &mut Rng) -> f64 {
    let node = &draft.nodes[item];
    let (mut link, mut release) = (node.links.get(rng.below(node.links.len())), period - node.lead_time);
    let mut per_unit = 1.0;
    while let Some(&Link { component, quantity, .. }) = link {
        let node = &draft.nodes[component];
        let (cells, orders) = (draft.cells(component), draft.orders(component));
        let rules = node.lot_rules();
        per_unit *= quantity;
        let next = orders.first_from(release + 1).unwrap_or(cells.len());
        let left = netting::least_stock(draft.chain, component, cells, release..next);
        if left > 0.0 && (node.links.is_empty() || rng.chance(params::NEAREST_LEFTOVER)) {
            let step = if rng.chance(params::USE_UP) { 0.0 } else { rules.multiple.unwrap_or(rules.min_lot) };
            return (left - step) / per_unit;
        }
        let Some(order) = orders.last_before(release + 1) else { return 0.0 };
        if node.links.is_empty() {
            // Nothing is left over, so try the smallest lot that the component's own rules allow.
            let shrunk = rules.multiple.map_or(rules.min_lot, |step| cells[order].lot - step);
            let target = if rng.chance(params::SMALLER_LOT) { shrunk } else { 0.0 };
            return (target - cells[order].lot) / per_unit;
        }
        (link, release) = (node.links.get(rng.below(node.links.len())), order - node.lead_time);
    }
    0.0
}
