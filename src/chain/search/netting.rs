//! Sizes the lots of an item with stock, lot rules or lower bounds, by netting its needs against its
//! stock from the first period to the last.
//!
//! Where demand may wait, a bound is a lot's exact size: what the lot leaves short waits for the next.
//! Only a period in which nothing may wait can raise the lot, or call for a first order.

use std::ops::Range;

use super::cell::Cell;
use super::period_set::PeriodSet;
use crate::chain::Chain;
use crate::chain::change::LotChange;
use crate::chain::network::Netting;

/// The most that stock would fall short in `periods`, starting from `stock`.
#[inline]
fn shortage(mut stock: f64, supply: &[f64], cells: &[Cell]) -> f64 {
    let mut lowest = f64::INFINITY;
    for (supply, cell) in supply.iter().zip(cells) {
        stock += supply - cell.need();
        lowest = lowest.min(stock);
    }
    -lowest
}

/// The same for those periods of `reach` in which an item's demand may not wait.
fn binding_shortage(mut stock: f64, netting: &Netting, cells: &[Cell], reach: Range<usize>) -> f64 {
    let mut lowest = f64::INFINITY;
    for period in reach {
        stock += netting.supply[period] - cells[period].need();
        if !netting.may_wait[period] {
            lowest = lowest.min(stock);
        }
    }
    -lowest
}

/// Settles an item's orders and lists the lots that change. Each order covers what would be short
/// before the next, and at least its lower bound. Returns `None` if the first shortage cannot be met.
pub fn lots<const W: usize>(
    chain: &Chain,
    item: usize,
    wanted: PeriodSet<W>,
    open: PeriodSet<W>,
    cells: &[Cell],
    lower_bounds: &[f64],
    changes: &mut Vec<LotChange>,
) -> Option<PeriodSet<W>> {
    let node = &chain.network().nodes[item];
    let netting = node.netting.as_ref()?;
    let (supply, end) = (&netting.supply, cells.len());
    let may_wait = node.may_wait();
    let mut orders = wanted & open;
    let mut stock = 0.0;
    for period in 0..orders.first().unwrap_or(end) {
        stock += supply[period] - cells[period].need();
        if stock < -netting.negligible && !(may_wait && netting.may_wait[period]) {
            orders.put(open.last_before(period + 1)?, true);
            break;
        }
    }
    stock = 0.0;
    for (period, cell) in cells.iter().enumerate() {
        let mut lot = 0.0;
        if orders.has(period) {
            let reach = period..orders.first_from(period + 1).unwrap_or(end);
            let short = if may_wait && lower_bounds[period] > 0.0 {
                binding_shortage(stock, netting, cells, reach)
            } else {
                shortage(stock, &supply[reach.clone()], &cells[reach])
            };
            let least = short.max(lower_bounds[period]);
            if least > netting.negligible {
                lot = node.rounding.snap(netting.lots.round_up(least));
            }
            orders.put(period, lot > 0.0);
        }
        if lot != cell.lot {
            changes.push(LotChange { period, before: cell.lot, after: lot });
        }
        stock += lot + supply[period] - cell.need();
    }
    Some(orders)
}

/// Clears the lower bounds of lots that the needs alone would make just as large.
pub fn drop_idle_lower_bounds(chain: &Chain, item: usize, cells: &[Cell], lower_bounds: &mut [f64]) {
    let Some(netting) = &chain.network().nodes[item].netting else { return };
    let mut stock = 0.0;
    for (period, cell) in cells.iter().enumerate() {
        if cell.lot > 0.0 {
            let next = (period + 1..cells.len()).find(|&later| cells[later].lot > 0.0).unwrap_or(cells.len());
            let short = shortage(stock, &netting.supply[period..next], &cells[period..next]);
            let unbounded = netting.lots.round_up(short);
            let leaves_demand_waiting = !netting.may_wait.is_empty() && unbounded > cell.lot + netting.negligible;
            if short > netting.negligible && unbounded >= cell.lot - netting.negligible && !leaves_demand_waiting {
                lower_bounds[period] = 0.0;
            }
        }
        stock += cell.lot + netting.supply[period] - cell.need();
    }
}

/// What is left of each period's need once stock and receipts are used up.
pub fn net_needs(chain: &Chain, item: usize, cells: &[Cell]) -> Vec<f64> {
    let Some(netting) = &chain.network().nodes[item].netting else { return cells.iter().map(Cell::need).collect() };
    let mut stock = 0.0;
    let net = |(supply, cell): (&f64, &Cell)| {
        stock += supply - cell.need();
        if stock < -netting.negligible { -std::mem::take(&mut stock) } else { 0.0 }
    };
    netting.supply.iter().zip(cells).map(net).collect()
}

/// The lowest stock of an item at the end of any of `periods`.
pub fn least_stock(chain: &Chain, item: usize, cells: &[Cell], periods: Range<usize>) -> f64 {
    let Some(netting) = &chain.network().nodes[item].netting else { return 0.0 };
    let stocks = netting.supply.iter().zip(&cells[..periods.end]).scan(0.0, |stock, (supply, cell)| {
        *stock += supply + cell.lot - cell.need();
        Some(*stock)
    });
    stocks.skip(periods.start).reduce(f64::min).filter(|&stock| stock > netting.negligible).unwrap_or(0.0)
}
