//! The least cost of a small chain, by methods that share no code with the search.

use std::collections::BTreeMap;

use super::samples::{LARGEST_RULE, Sample};
use crate::chain::{Item, ItemId};

/// An item's setup and holding cost in a period counted from 0.
fn rates(sample: &Sample, item: usize, period: usize) -> (f64, f64) {
    sample.case.ledgers.iter().find_map(|ledger| ledger.rates(ItemId(item), period as i32 + 1)).unwrap()
}

/// The sum of the lead times on the longest way from an item down.
fn total_lead_time(sample: &Sample, item: usize) -> usize {
    let item = &sample.case.model.items[item];
    item.lead_time + item.components.iter().map(|&(part, _)| total_lead_time(sample, part.0)).max().unwrap_or(0)
}

/// The least stock of an item in a period counted from 0.
fn least_stock(sample: &Sample, item: usize, period: usize) -> f64 {
    if period < total_lead_time(sample, item) {
        return 0.0;
    }
    sample.case.model.items[item].safety_stock.get(period).copied().unwrap_or(0.0)
}

/// What an item's customers take in a period counted from 0.
fn sales(item: &Item, period: usize) -> f64 {
    item.demand.get(period).unwrap_or(&0.0) + if period == 0 { item.owed } else { 0.0 }
}

/// Tries every set of order periods from `first` on. Without opening stock, lot rules, capacity or a
/// safety stock that falls, some best plan orders only when stock is down to the least allowed.
pub fn by_order_periods(sample: &Sample, first: usize) -> f64 {
    /// Plans the items from `number` on for `needs`, which start at `first`.
    fn descend(sample: &Sample, first: usize, number: usize, needs: &[Vec<f64>], spent: f64, best: &mut f64) {
        let Some(item) = sample.case.model.items.get(number) else { return *best = spent };
        let periods = needs[number].len();
        let rates: Vec<(f64, f64)> = (0..periods).map(|period| rates(sample, number, first + period)).collect();
        let least: Vec<f64> = (0..periods).map(|period| least_stock(sample, number, first + period)).collect();
        'sets: for releases in 0..1usize << (periods - item.lead_time) {
            let (mut needs, mut stock, mut cost) = (needs.to_vec(), 0.0, spent);
            for period in (0..periods).rev() {
                cost += rates[period].1 * (stock + least[period]);
                let least_before = if period > 0 { least[period - 1] } else { 0.0 };
                stock += needs[number][period] + (least[period] - least_before);
                if (releases << item.lead_time) >> period & 1 == 1 {
                    if stock == 0.0 {
                        continue 'sets;
                    }
                    let (release, lot) = (period - item.lead_time, item.order_yield.order_for(stock));
                    stock = 0.0;
                    cost += rates[release].0;
                    item.components.iter().for_each(|&(part, quantity)| needs[part][release] += quantity * lot);
                }
            }
            if stock == 0.0 && cost < *best {
                descend(sample, first, number + 1, &needs, cost, best);
            }
        }
    }
    let (chain, mut best) = (&sample.case.model, f64::INFINITY);
    let row = |item: &Item| (first..chain.periods).map(|period| sales(item, period)).collect();
    let needs: Vec<Vec<f64>> = chain.items.iter().map(row).collect();
    descend(sample, first, 0, &needs, 0.0, &mut best);
    best
}

/// The stocks of three items, and the resource's load so far in the period.
type State = ([i16; 3], i16);

/// Tries every whole quantity of three items without lead times, by dynamic programming over their
/// stocks. Only the last item may have a yield. Returns `None` if every such plan costs more than `bound`.
pub fn by_quantities(sample: &Sample, bound: f64) -> Option<f64> {
    let chain = &sample.case.model;
    let opening = std::array::from_fn(|item| chain.items[item].opening_stock as i16);
    let mut states: BTreeMap<State, f64> = BTreeMap::from([((opening, 0), 0.0)]);
    for period in 0..chain.periods {
        // No order lifts a stock further than this above all that is still to be sold or kept.
        const SURPLUS: i16 = 2 * LARGEST_RULE as i16;
        let mut to_sell = [0; 3];
        for (number, item) in chain.items.iter().enumerate() {
            to_sell[number] += item.demand.iter().skip(period + 1).sum::<f64>() as i16;
            // Components may be made now for demand that is still waiting.
            let backlog = states.keys().map(|(stocks, _)| sales(item, period) as i16 - stocks[number]).max();
            if item.may_wait {
                to_sell[number] += backlog.unwrap_or(0).max(0);
            }
            to_sell[number] += item.peak_safety_stock() as i16;
            item.components.iter().for_each(|&(part, quantity)| to_sell[part.0] += to_sell[number] * quantity as i16);
            let ((setup, holding), mut next) = (rates(sample, number, period), BTreeMap::new());
            let inflow = (item.receipts[period] - sales(item, period)) as i16;
            let least = least_stock(sample, number, period) as i16;
            let may_wait = item.may_wait && least == 0 && period + 1 < chain.periods;
            let backorder = sample.case.ledgers[item.party].backorder_rate(ItemId(number), period as i32 + 1).unwrap();
            let unit_space = item.storage.map_or(0.0, |storage| storage.unit_space);
            let is_allowed =
                |lot: f64| lot >= item.lot_rules.min_lot && lot % item.lot_rules.multiple.unwrap_or(1.0) == 0.0;
            for ((stocks, load), spent) in states {
                let level = stocks[number] + inflow;
                let smallest = if may_wait { 0 } else { (least - level).max(0) };
                for lot in smallest..=(to_sell[number] + SURPLUS - level).max(0) {
                    let (mut stocks, quantity) = (stocks, item.order_yield.order_for(f64::from(lot)));
                    stocks[number] = level + lot;
                    item.components.iter().for_each(|&(part, per_unit)| stocks[part.0] -= lot * per_unit as i16);
                    let (held, waiting) = (f64::from(stocks[number].max(0)), f64::from(-stocks[number].min(0)));
                    let load = f64::from(load)
                        + item.routing.map_or(0.0, |routing| routing.load(quantity))
                        + unit_space * held;
                    let overtime = (load - sample.capacity).max(0.0);
                    let cost = spent
                        + if lot > 0 { setup } else { 0.0 }
                        + holding * held
                        + backorder * waiting
                        + sample.overtime_cost * overtime;
                    if cost <= bound && (lot == 0 || is_allowed(quantity)) {
                        let is_shared = chain.items[number + 1..]
                            .iter()
                            .any(|later| later.routing.is_some() || later.storage.is_some());
                        let load = if is_shared { (load - overtime) as i16 } else { 0 };
                        next.entry((stocks, load))
                            .and_modify(|least: &mut f64| *least = least.min(cost))
                            .or_insert(cost);
                    }
                }
            }
            states = next;
        }
    }
    states.into_values().reduce(f64::min)
}
