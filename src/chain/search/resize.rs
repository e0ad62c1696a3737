//! Moves that set the size of a lot, for items with stock, lot rules, capacity or emission caps.

use std::ops::Range;

use super::draft::Draft;
use super::network::Link;
use super::row::Row;
use super::ruled;
use super::table::Table;
use crate::chain::ledger::{Request, Suggestion};
use crate::colony::{Rng, Sampling};

/// The share of resizing moves that may be about a period without an order.
const NEW_ORDERS: f64 = 0.15;

/// Clears the floors of the lots next to the orders that a move changes.
pub fn release_floors<const W: usize>(draft: &mut Draft<'_, W>, item: usize, moved: Row<W>) {
    for period in moved.iter() {
        let orders = draft.orders(item);
        for neighbour in [orders.last_before(period), orders.first_from(period + 1)].into_iter().flatten() {
            draft.edit_floor(item, neighbour, 0.0);
        }
    }
}

/// Makes part of a lot earlier, or takes that back: to keep within capacity, or to use up a
/// component's leftover. Returns the order periods that go with it.
pub fn resize<const W: usize>(table: &mut Table<'_, W>, item: usize, window: &Range<usize>, rng: &mut Rng) -> Row<W> {
    let Table { draft, delegates, gauge } = table;
    let (orders, span) = (draft.orders(item), Row::span(window.clone()));
    // An order that no need calls for can pay by using up components that are dearer to hold.
    let candidates = if (orders & span).is_empty() || rng.chance(NEW_ORDERS) { span } else { orders & span };
    let Some(period) = candidates.any(rng) else { return orders };
    let lot_at = |period: usize| draft.cells(item)[period].lot;
    let (lot, orders) = (lot_at(period), orders.with(period));
    let fitting = |period: usize| match delegates.suggest(Request::Fill { item, period, lot: lot_at(period) }) {
        Suggestion::Lot(fitting) => Some(fitting),
        _ => None,
    };
    let part = &draft.chain.items[item];
    let (rules, rates) = (draft.nodes[item].lot_rules(), part.emissions_per_good_unit());
    // A unit made a period early also emits while it waits.
    let per_unit = rates.per_unit + if rng.chance(0.5) { rates.per_stock } else { 0.0 };
    let round_down = |lot: f64| rules.round_down(lot);
    let size = match rng.below(6) {
        0 => 0.0,
        1 if per_unit > 0.0
            && let Some(room) = gauge.as_ref().and_then(|gauge| gauge.room(period - part.lead_time)) =>
        {
            round_down(lot + room / per_unit)
        }
        1 | 2 => fitting(period).map_or(0.0, round_down),
        3 => rules.multiple.map_or(rules.min_lot, |step| if rng.chance(0.5) { lot + step } else { lot - step }),
        _ => round_down(lot + leftover(draft, item, period, rng)),
    };
    let is_floored = draft.floors(item)[period] > 0.0;
    if size >= lot || size <= 0.0 || (is_floored && rng.chance(0.5)) {
        // The next lot shrinks by itself when this one grows, unless a floor holds it up.
        if let Some(next) = orders.first_from(period + 1).filter(|_| rng.chance(0.5)) {
            let floor = draft.floors(item)[next];
            draft.edit_floor(item, next, if floor > 0.0 { (floor + lot - size).max(0.0) } else { 0.0 });
        }
        draft.edit_floor(item, period, size.max(0.0));
        return orders;
    }
    // This lot can shrink only if an earlier one, new or not, takes the rest.
    let earlier = if rng.chance(0.5) { orders.last_before(period) } else { period.checked_sub(1 + rng.below(2)) };
    let Some(earlier) = earlier.filter(|&earlier| span.has(earlier)) else { return orders };
    draft.edit_floor(item, earlier, lot_at(earlier) + lot - size);
    draft.edit_floor(item, period, if is_floored { size } else { 0.0 });
    orders.with(earlier)
}

/// Sizes all lots afresh for the order periods `wish`, from the last to the first: each as large as
/// its period's emissions cap allows, with the rest passed to the order before.
pub fn repack<const W: usize>(table: &mut Table<'_, W>, item: usize, window: &Range<usize>, wish: Row<W>) {
    let Table { draft, gauge, .. } = table;
    let part = &draft.chain.items[item];
    let (needs, rates) = (ruled::net_needs(draft.chain, item, draft.cells(item)), part.emissions_per_good_unit());
    let mut unmet = 0.0;
    for period in window.clone().rev() {
        unmet += needs[period];
        let (lot, room) =
            (draft.cells(item)[period].lot, gauge.as_ref().and_then(|gauge| gauge.room(period - part.lead_time)));
        let room = room.unwrap_or(f64::INFINITY) - if lot > 0.0 { 0.0 } else { rates.per_order };
        let size = if wish.has(period) { (lot + room / rates.per_unit).clamp(0.0, unmet) } else { 0.0 };
        draft.edit_floor(item, period, size);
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
        let left = ruled::least_stock(draft.chain, component, cells, release..next);
        if left > 0.0 && (node.links.is_empty() || rng.chance(0.7)) {
            let step = if rng.chance(0.6) { 0.0 } else { rules.multiple.unwrap_or(rules.min_lot) };
            return (left - step) / per_unit;
        }
        let Some(order) = orders.last_before(release + 1) else { return 0.0 };
        if node.links.is_empty() {
            // Nothing is left over, so try the smallest lot that the component's own rules allow.
            let shrunk = rules.multiple.map_or(rules.min_lot, |step| cells[order].lot - step);
            return (if rng.chance(0.5) { shrunk } else { 0.0 } - cells[order].lot) / per_unit;
        }
        (link, release) = (node.links.get(rng.below(node.links.len())), order - node.lead_time);
    }
    0.0
}
