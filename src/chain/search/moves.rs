//! The local search's moves: add, drop or shift an order, and let the components follow.

use super::draft::{Cell, Draft, Ripple};
use super::region::Region;
use super::resize::{release_floors, repack, resize};
use super::row::Row;
use super::table::Table;
use super::{Delegates, ruled};
use crate::chain::ledger::{Request, Suggestion};
use crate::chain::{Chain, ItemId, Plan};
use crate::colony::{Rng, Sampling};

/// The share of moves in which an item's maker suggests a whole schedule.
const SCHEDULES: f64 = 0.012;
/// The share of moves in which everything made from the item makes the same change.
const LEADS: f64 = 0.03;
/// The share of moves that set the size of a lot, where the item has rules.
const RESIZES: f64 = 0.35;
/// The chance that a move also shifts a neighbouring order, to keep the orders evenly spaced.
const RESPACING: f64 = 0.2;

/// Moves each of the orders `which` forward to the next need, unless another order comes first.
#[inline]
pub fn slide<const W: usize>(orders: Row<W>, which: Row<W>, needs: Row<W>) -> Row<W> {
    let mut slid = orders & !which;
    for order in which.iter() {
        if let Some(need) = needs.first_from(order)
            && orders.first_from(order + 1).is_none_or(|next| need < next)
        {
            slid.put(need, true);
        }
    }
    slid
}

/// An item that ordered for every need still does. Otherwise each order moves to the nearest need.
#[inline]
pub fn keep_step<const W: usize>(ripple: &Ripple<'_, W>) -> Row<W> {
    let &Ripple { orders, old_needs, needs, .. } = ripple;
    if (old_needs & !orders).is_empty() {
        return needs;
    }
    let nearest = |order: usize| {
        let neighbours = [needs.first_from(order), needs.last_before(order)];
        neighbours.into_iter().flatten().min_by_key(|need| need.abs_diff(order))
    };
    orders & !old_needs | (orders & old_needs).iter().filter_map(nearest).collect()
}

/// How components answer a change in their users' orders. It is drawn afresh for every move.
#[derive(Clone, Copy)]
enum Following {
    /// Each copies the change with this probability.
    ByChance(f64),
    /// Each maker decides from its own costs, with this weight on stock.
    ByOwnCost(f64),
    /// Each keeps its own rhythm; see [`keep_step`].
    InStep,
}

impl Following {
    #[inline]
    fn draw(rng: &mut Rng) -> Self {
        match rng.below(22) {
            0..14 => Self::ByOwnCost(0.35 + rng.unit() * rng.unit() * 1.6),
            14..17 => Self::ByChance(1.0),
            20.. => Self::InStep,
            other => Self::ByChance([0.9, 0.5, 0.0][other - 17]),
        }
    }

    /// The order periods of one item that a move reaches.
    #[inline]
    fn orders<const W: usize>(self, ripple: &Ripple<'_, W>, delegates: &Delegates, rng: &mut Rng) -> Row<W> {
        let &Ripple { orders, needs, added, dropped, .. } = ripple;
        if (added | dropped).is_empty() {
            return orders;
        }
        let stranded = orders & ripple.old_needs & !needs;
        match self {
            Self::InStep => keep_step(ripple),
            Self::ByChance(probability) => {
                let is_concerned = dropped.is_empty() || !(orders & dropped).is_empty();
                if is_concerned && (probability >= 1.0 || rng.chance(probability)) {
                    orders & !dropped | added
                } else {
                    slide(orders, stranded, needs)
                }
            }
            Self::ByOwnCost(weight) => {
                let mut orders = orders & !stranded;
                // A new need may deserve an order, and an order that lost some may no longer.
                let freed = slide(Row::EMPTY, stranded, needs);
                for period in (added & !orders | dropped & orders | freed & !orders).iter() {
                    let Some(previous) = orders.last_before(period) else {
                        orders.put(period, true);
                        continue;
                    };
                    let next = orders.first_from(period + 1).unwrap_or(ripple.cells.len());
                    let lot: f64 = ripple.cells[period..next].iter().map(|cell| cell.need()).sum();
                    let request =
                        Request::Split { item: ripple.item, stock: weight * lot * (period - previous) as f64 };
                    orders.put(period, matches!(delegates.suggest(request), Suggestion::Yes));
                }
                orders
            }
        }
    }
}

/// Proposes a random move within the region. Returns its item, or `None` if there is nothing to ask about.
#[inline]
pub fn propose<const W: usize>(table: &mut Table<'_, W>, region: &Region, rng: &mut Rng) -> Option<usize> {
    let (item, ref window) = region.windows[rng.below(region.windows.len())];
    let (orders, span, node) = (table.draft.orders(item), Row::span(window.clone()), &table.draft.nodes[item]);
    let has_rules = node.rules.is_some();
    let kind = rng.unit();
    let wish = if has_rules && kind > 1.0 - RESIZES {
        resize(table, item, window, rng)
    } else {
        let draft = &mut table.draft;
        let wish = if kind < SCHEDULES {
            orders & !span | schedule(draft.chain, item, draft.cells(item), &table.delegates, rng.unit()) & span
        } else if rng.chance(if has_rules { 0.3 } else { 0.03 }) {
            // An order in a period without need pays only with uneven costs or rules, so it is rarely tried.
            step(orders, span & Row::span(node.earliest..window.end), span, rng)
        } else {
            step(orders, span & draft.needs(item), span, rng)
        };
        if wish == orders {
            return None;
        }
        let is_capped = draft.chain.caps.per_period.is_some() && draft.chain.items[item].emissions.per_unit > 0.0;
        if is_capped && rng.chance(0.5) {
            repack(table, item, window, wish);
        } else if has_rules && rng.chance(0.5) {
            release_floors(draft, item, wish ^ orders);
        }
        wish
    };
    let Table { draft, delegates, .. } = table;
    draft.edit(item, wish);
    if (SCHEDULES..SCHEDULES + LEADS).contains(&kind) {
        lead_users(draft, item, region, wish);
    }
    let following = Following::draw(rng);
    (draft.propose(|ripple| following.orders(ripple, delegates, rng)) && !draft.change().is_empty()).then_some(item)
}

/// Lets a shared part lead: where it drops or shifts an order, so do all items above it that order
/// for just then. Where a whole chain orders in step, no item could leave the beat alone.
fn lead_users<const W: usize>(draft: &mut Draft<'_, W>, item: usize, region: &Region, wish: Row<W>) {
    let (chain, orders) = (draft.chain, draft.orders(item));
    let mut leaders = vec![(item, wish & !orders, orders & !wish)];
    while let Some((leader, added, dropped)) = leaders.pop() {
        for &(ItemId(user), _) in &chain.users[leader] {
            let lead_time = draft.nodes[user].lead_time;
            let arrivals = |releases: Row<W>| -> Row<W> {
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

/// The order periods that an item's maker would choose for the needs in `cells`.
pub fn schedule<const W: usize>(
    chain: &Chain,
    item: usize,
    cells: &[Cell],
    delegates: &Delegates,
    blend: f64,
) -> Row<W> {
    schedule_for(chain, item, &ruled::net_needs(chain, item, cells), delegates, blend)
}

/// The same for any net needs.
pub fn schedule_for<const W: usize>(
    chain: &Chain,
    item: usize,
    needs: &[f64],
    delegates: &Delegates,
    blend: f64,
) -> Row<W> {
    let earliest = chain.network().nodes[item].earliest;
    match delegates.suggest(Request::Schedule { item, needs, earliest, blend }) {
        Suggestion::Periods(periods) => periods.into_iter().collect(),
        _ => Row::EMPTY,
    }
}

/// Adds, drops or shifts an order among `places`.
#[inline]
fn step<const W: usize>(orders: Row<W>, places: Row<W>, span: Row<W>, rng: &mut Rng) -> Row<W> {
    let shifted = |orders: Row<W>, from: usize, later: bool| {
        let to = if later { places.first_from(from + 1) } else { places.last_before(from) };
        to.filter(|_| span.has(from)).map_or(orders, |to| orders.without(from).with(to))
    };
    let kind = rng.below(16);
    let is_added = kind < 5;
    let Some(period) = (if is_added { places & !orders } else { orders & span }).any(rng) else { return orders };
    let next = orders.first_from(period + 1).filter(|_| rng.chance(RESPACING));
    if kind >= 9 {
        let later = rng.chance(0.5);
        return match next {
            Some(next) if later => shifted(shifted(orders, next, later), period, later),
            Some(next) => shifted(shifted(orders, period, later), next, later),
            None => shifted(orders, period, later),
        };
    }
    // The neighbours make room for a new order, and close up on one that goes.
    let mut wish = orders ^ Row::EMPTY.with(period);
    if let Some(next) = next {
        wish = shifted(wish, next, is_added);
    }
    if let Some(previous) = orders.last_before(period).filter(|_| rng.chance(RESPACING)) {
        wish = shifted(wish, previous, !is_added);
    }
    wish
}

/// `plan` with one order placed or removed. Components that ordered just for it follow.
pub fn toggled<const W: usize>(chain: &Chain, plan: &Plan, ItemId(item): ItemId, period: i32) -> Option<Plan> {
    let mut draft = Draft::<W>::of(chain, plan)?;
    let arrival = usize::try_from(period - 1).ok()? + chain.items[item].lead_time;
    if arrival >= chain.periods {
        return None;
    }
    let moved = Row::EMPTY.with(arrival);
    draft.edit(item, draft.orders(item) ^ moved);
    if draft.nodes[item].rules.is_some() {
        release_floors(&mut draft, item, moved);
    }
    let follow = |ripple: &Ripple<'_, W>| {
        let is_lot_for_lot = ripple.orders == ripple.old_needs;
        let stranded = ripple.orders & ripple.old_needs & !ripple.needs;
        if is_lot_for_lot { ripple.needs } else { slide(ripple.orders, stranded, ripple.needs) }
    };
    draft.propose(follow).then(|| draft.commit())?;
    Some(draft.plan())
}
