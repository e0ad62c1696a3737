//! Moves for an item whose demand may wait.
//!
//! Without capacity or lot rules, some best plan gives each order a stretch of whole periods' needs
//! around it (Zangwill, 1969). These moves choose where one order's stretch ends and the next begins.

use std::ops::Range;

use super::draft::Draft;
use super::netting;
use super::period_set::PeriodSet;
use crate::colony::{Rng, Sampling};

/// Has one order leave the last needs before the next waiting, or other ones than it does. Returns the
/// order periods, which stay the same; `None` if no order in the window has a next.
pub fn leave_waiting<const W: usize>(
    draft: &mut Draft<'_, W>,
    item: usize,
    window: &Range<usize>,
    rng: &mut Rng,
) -> Option<PeriodSet<W>> {
    let orders = draft.orders(item);
    let period = (orders.without(orders.last()?) & PeriodSet::span(window.clone())).any(rng)?;
    let next = orders.first_from(period + 1)?;
    divide(draft, item, orders, period..next + 1, rng);
    Some(orders)
}

/// Divides the needs afresh among the orders around those that `wanted` adds or drops.
pub fn redivide<const W: usize>(draft: &mut Draft<'_, W>, item: usize, wanted: PeriodSet<W>, rng: &mut Rng) {
    let moved = wanted ^ draft.orders(item);
    let (Some(first), Some(last)) = (moved.first(), moved.last()) else { return };
    let start = wanted.last_before(first).unwrap_or(0);
    let end = wanted.first_from(last + 1).map_or(draft.chain.periods, |next| next + 1);
    divide(draft, item, wanted, start..end, rng);
}

/// Sizes the orders within `periods`. Each but the last covers the needs up to a random period before
/// the next, and the last makes up the rest, so that stock after it stays as it is.
fn divide<const W: usize>(
    draft: &mut Draft<'_, W>,
    item: usize,
    orders: PeriodSet<W>,
    periods: Range<usize>,
    rng: &mut Rng,
) {
    let (cells, rules) = (draft.cells(item), draft.nodes[item].lot_rules());
    let needs = netting::net_needs(draft.chain, item, cells);
    let made_before = |end: usize| cells[..end].iter().map(|cell| cell.lot).sum::<f64>();
    let (mut made, made_in_the_end) = (made_before(periods.start), made_before(periods.end));
    let negligible = draft.nodes[item].netting.as_ref().map_or(0.0, |netting| netting.negligible);
    for period in (orders & PeriodSet::span(periods.clone())).iter() {
        let size = match orders.first_from(period + 1) {
            None => 0.0,
            Some(next) if next >= periods.end => made_in_the_end - made,
            Some(next) => {
                // Waiting is mostly dearer than holding, so the later of two draws is taken.
                let last_covered = period + rng.below(next - period).max(rng.below(next - period));
                needs[..=last_covered].iter().sum::<f64>() - made
            }
        };
        let bound = if size > negligible { rules.round_up(size) } else { 0.0 };
        draft.edit_lower_bound(item, period, bound);
        made += bound;
    }
}
