//! How components answer when the items made from them change their orders.

use super::draft::AffectedItem;
use super::params::moves::{FOLLOWINGS, Following, LEAST_STOCK_WEIGHT, STOCK_WEIGHT_RANGE};
use super::period_set::PeriodSet;
use super::state::Delegates;
use crate::chain::pricing::{Request, Suggestion};
use crate::colony::{Rng, Sampling};

/// Moves each of the orders `which` forward to the next need, unless another order comes first.
#[inline]
pub fn slide<const W: usize>(orders: PeriodSet<W>, which: PeriodSet<W>, needs: PeriodSet<W>) -> PeriodSet<W> {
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
pub fn synchronised<const W: usize>(affected: &AffectedItem<'_, W>) -> PeriodSet<W> {
    let &AffectedItem { orders, old_needs, needs, .. } = affected;
    if (old_needs & !orders).is_empty() {
        return needs;
    }
    let nearest = |order: usize| {
        let neighbours = [needs.first_from(order), needs.last_before(order)];
        neighbours.into_iter().flatten().min_by_key(|need| need.abs_diff(order))
    };
    orders & !old_needs | (orders & old_needs).iter().filter_map(nearest).collect()
}

/// The way in which all components follow one move.
#[derive(Clone, Copy)]
pub struct Follower {
    following: Following,
    /// The weight on stock where makers decide by their own costs.
    stock_weight: f64,
}

impl Follower {
    #[inline]
    pub fn draw(rng: &mut Rng) -> Self {
        let following = rng.pick(&FOLLOWINGS);
        let stock_weight = match following {
            Following::ByOwnCost => LEAST_STOCK_WEIGHT + rng.unit() * rng.unit() * STOCK_WEIGHT_RANGE,
            Following::ByChance(_) | Following::Synchronised => 1.0,
        };
        Self { following, stock_weight }
    }

    /// The order periods of one item that the move reaches.
    #[inline]
    pub fn orders<const W: usize>(
        self,
        affected: &AffectedItem<'_, W>,
        delegates: &Delegates,
        rng: &mut Rng,
    ) -> PeriodSet<W> {
        let &AffectedItem { orders, needs, added, dropped, .. } = affected;
        if (added | dropped).is_empty() {
            return orders;
        }
        match self.following {
            Following::Synchronised => synchronised(affected),
            Following::ByOwnCost => by_own_cost(affected, self.stock_weight, delegates),
            Following::ByChance(probability) => {
                let is_concerned = dropped.is_empty() || !(orders & dropped).is_empty();
                if is_concerned && (probability >= 1.0 || rng.chance(probability)) {
                    orders & !dropped | added
                } else {
                    slide(orders, affected.stranded(), needs)
                }
            }
        }
    }
}

/// Asks the item's maker about each period in which the move may have changed whether an order pays.
#[inline]
fn by_own_cost<const W: usize>(
    affected: &AffectedItem<'_, W>,
    stock_weight: f64,
    delegates: &Delegates,
) -> PeriodSet<W> {
    let &AffectedItem { item, needs, added, dropped, cells, .. } = affected;
    let stranded = affected.stranded();
    let mut orders = affected.orders & !stranded;
    // A new need may deserve an order, and an order that lost some may no longer.
    let freed = slide(PeriodSet::EMPTY, stranded, needs);
    for period in (added & !orders | dropped & orders | freed & !orders).iter() {
        let Some(previous) = orders.last_before(period) else {
            orders.put(period, true);
            continue;
        };
        let next = orders.first_from(period + 1).unwrap_or(cells.len());
        let lot: f64 = cells[period..next].iter().map(|cell| cell.need()).sum();
        let request = Request::Split { item, stock: stock_weight * lot * (period - previous) as f64 };
        orders.put(period, matches!(delegates.suggest(request), Some(Suggestion::Yes)));
    }
    orders
}
