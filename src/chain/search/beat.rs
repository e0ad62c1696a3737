//! A change of beat: the end products take a new rhythm, and everything below keeps step.
//!
//! Where a whole chain orders in step, no small move leads from four orders to five, because all
//! of them must shift at once.

use std::cmp::Ordering;

use super::draft::Draft;
use super::moves::{keep_step, schedule_for, slide};
use super::region::Region;
use super::row::Row;
use super::table::Table;
use super::{Delegates, ruled};
use crate::colony::{BudgetMeter, Rng, Sampling, stream};
use crate::negotiation::Answer;

/// Proposes a random beat. Returns whether there is something to ask about.
pub fn propose<const W: usize>(table: &mut Table<'_, W>, region: &Region, rng: &mut Rng) -> bool {
    let Table { draft, delegates, .. } = table;
    let chain = draft.chain;
    let is_top = |item: usize| !chain.users[item].iter().any(|&(user, _)| region.holds(user.0));
    let tops: Vec<(usize, Row<W>)> = region.rows().filter(|&(item, _)| is_top(item)).collect();
    let (leader, _) = tops[rng.below(tops.len())];
    let orders = (draft.orders(leader).len() + rng.below(3)).saturating_sub(1).max(1);
    let beat = with_orders(draft, leader, orders, delegates, rng);
    let together = rng.chance(0.7);
    for &(item, span) in tops.iter().filter(|&&(item, _)| together || item == leader) {
        let needs = draft.needs(item);
        let wish = if item == leader { beat } else { slide(beat, beat & !needs, needs) };
        draft.edit(item, draft.orders(item) & !span | wish & span);
    }
    draft.propose(keep_step) && !draft.change().is_empty()
}

/// A schedule of about this many orders, as the item's maker would space them. Larger needs call
/// for more orders, so the needs are scaled until the number fits, and blurred for variety.
fn with_orders<const W: usize>(
    draft: &Draft<'_, W>,
    item: usize,
    wanted: usize,
    delegates: &Delegates,
    rng: &mut Rng,
) -> Row<W> {
    let blur = rng.unit();
    let mut needs = ruled::net_needs(draft.chain, item, draft.cells(item));
    needs.iter_mut().for_each(|need| *need *= (blur * (2.0 * rng.unit() - 1.0)).exp());
    let (mut beat, mut leap) = (Row::EMPTY, 1e3f64);
    for _ in 0..10 {
        beat = schedule_for(draft.chain, item, &needs, delegates, 1.0);
        let factor = match beat.len().cmp(&wanted) {
            Ordering::Equal => break,
            Ordering::Less => leap,
            Ordering::Greater => leap.recip(),
        };
        needs.iter_mut().for_each(|need| *need *= factor);
        leap = leap.sqrt();
    }
    beat
}

/// Prices some beats and imposes the cheapest, if it costs less than `most`. Only a table that
/// names prices can compare them.
pub fn change<const W: usize>(
    table: &mut Table<'_, W>,
    region: &Region,
    tries: usize,
    most: f64,
    meter: &mut BudgetMeter,
    rng: &mut Rng,
) {
    let mut cheapest = (most, None);
    for _ in 0..tries {
        let seed = rng.below(1 << 30) as u64;
        if meter.is_running()
            && propose(table, region, &mut stream(seed))
            && let Answer::Price(price) = table.ask(0.0, f64::INFINITY)
            && price < cheapest.0
        {
            cheapest = (price, Some(seed));
        }
        meter.spend(1);
        meter.look();
    }
    if cheapest.1.is_some_and(|seed| propose(table, region, &mut stream(seed))) {
        table.impose();
    }
}
