//! A change of order cycle: the end products take a new spacing, and everything below keeps in step.
//!
//! Where a whole chain orders in step, no small move leads from four orders to five, because all
//! of them must shift at once.

use std::cmp::Ordering;

use super::draft::Draft;
use super::follow::{slide, synchronised};
use super::moves::schedule_for;
use super::netting;
use super::params::order_cycle::{FIRST_SCALING, SCALINGS, TOGETHER};
use super::period_set::PeriodSet;
use super::region::Region;
use super::state::{Delegates, SearchState};
use crate::colony::{BudgetMeter, Rng, Sampling, stream};
use crate::negotiation::{Acceptance, Answer, Draft as _};

/// Proposes a random cycle. Returns whether there is something to ask about.
pub fn propose<const W: usize>(state: &mut SearchState<'_, W>, region: &Region, rng: &mut Rng) -> bool {
    let SearchState { draft, delegates } = state;
    let chain = draft.chain;
    let is_top = |item: usize| !chain.users[item].iter().any(|&(user, _)| region.holds(user.0));
    let tops: Vec<(usize, PeriodSet<W>)> = region.sets().filter(|&(item, _)| is_top(item)).collect();
    let (leader, _) = tops[rng.below(tops.len())];
    // One order fewer, as many, or one more.
    let orders = (draft.orders(leader).len() + rng.below(3)).saturating_sub(1).max(1);
    let cycle = with_orders(draft, leader, orders, delegates, rng);
    let together = rng.chance(TOGETHER);
    for &(item, span) in tops.iter().filter(|&&(item, _)| together || item == leader) {
        let needs = draft.needs(item);
        let wanted = if item == leader { cycle } else { slide(cycle, cycle & !needs, needs) };
        draft.edit(item, draft.orders(item) & !span | wanted & span);
    }
    draft.propose(synchronised) && !draft.change().is_empty()
}

/// A schedule of about `count` orders, as the item's maker would space them. Larger needs call
/// for more orders, so the needs are scaled until the number fits, and blurred for variety.
fn with_orders<const W: usize>(
    draft: &Draft<'_, W>,
    item: usize,
    count: usize,
    delegates: &Delegates,
    rng: &mut Rng,
) -> PeriodSet<W> {
    let blur = rng.unit();
    let mut needs = netting::net_needs(draft.chain, item, draft.cells(item));
    needs.iter_mut().for_each(|need| *need *= (blur * (2.0 * rng.unit() - 1.0)).exp());
    let (mut schedule, mut scaling) = (PeriodSet::EMPTY, FIRST_SCALING);
    for _ in 0..SCALINGS {
        schedule = schedule_for(draft.chain, item, &needs, delegates, 1.0);
        let factor = match schedule.len().cmp(&count) {
            Ordering::Equal => break,
            Ordering::Less => scaling,
            Ordering::Greater => scaling.recip(),
        };
        needs.iter_mut().for_each(|need| *need *= factor);
        scaling = scaling.sqrt();
    }
    schedule
}

/// Prices some cycles and imposes the cheapest, if it costs less than `most`. Returns whether it did.
/// Only delegates who name prices can compare them, and one that breaks a constraint is never taken.
pub fn impose_cheapest<const W: usize>(
    state: &mut SearchState<'_, W>,
    region: &Region,
    tries: usize,
    most: f64,
    meter: &mut BudgetMeter,
    rng: &mut Rng,
) -> bool {
    // A draft holds one proposal at a time, so the cheapest is kept as the seed that it came from.
    const SEEDS: usize = 1 << 30;
    let (mut lowest_price, mut cheapest) = (most, None);
    for _ in 0..tries {
        let seed = rng.below(SEEDS) as u64;
        if meter.is_running()
            && propose(state, region, &mut stream(seed))
            && let Answer::Price(price) = state.ask(Acceptance::STRICT)
            && price < lowest_price
        {
            (lowest_price, cheapest) = (price, Some(seed));
        }
        meter.spend(1);
        meter.look();
    }
    if let Some(seed) = cheapest
        && propose(state, region, &mut stream(seed))
    {
        state.impose();
        return true;
    }
    false
}
