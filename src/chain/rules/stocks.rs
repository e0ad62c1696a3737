//! Follows the stock of those items for which a rule needs its level, and not just its change.

use std::sync::Arc;

use crate::chain::change::{Change, ItemChange};
use crate::chain::{Chain, Item, Plan};

/// One item's stock at the end of one period, before and after a change. It is below 0 while demand waits.
#[derive(Clone, Copy)]
pub struct StockChange {
    pub period: usize,
    before: f64,
    after: f64,
}

impl StockChange {
    /// How much more is really in stock.
    pub fn more_held(self) -> f64 {
        self.after.max(0.0) - self.before.max(0.0)
    }

    /// How much more demand waits.
    pub fn more_waiting(self) -> f64 {
        self.before.min(0.0) - self.after.min(0.0)
    }
}

/// The stocks under a draft, safety stock included.
#[derive(Clone)]
pub struct Stocks {
    periods: usize,
    /// By item, where its periods start in `levels`.
    rows: Arc<[Option<usize>]>,
    levels: Vec<f64>,
}

impl Stocks {
    pub fn new(chain: &Chain, plan: &Plan, is_followed: impl Fn(&Item) -> bool) -> Self {
        let (mut rows, mut levels) = (vec![None; chain.items.len()], Vec::new());
        for id in chain.item_ids().filter(|&id| is_followed(&chain.items[id])) {
            rows[id] = Some(levels.len());
            levels.extend(chain.flow(plan, id).stock);
        }
        Self { periods: chain.periods, rows: rows.into(), levels }
    }

    /// Whether no item is followed.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.levels.is_empty()
    }

    /// Shows `visit` each period in which an item's stock changes, if the item is followed.
    pub fn visit(&self, change: &Change, entry: &ItemChange, mut visit: impl FnMut(StockChange)) {
        let Some(row) = self.rows[entry.item] else { return };
        for_each_rise(change, entry, self.periods, |period, rise| {
            let before = self.levels[row + period];
            visit(StockChange { period, before, after: before + rise });
        });
    }

    pub fn commit(&mut self, change: &Change) {
        if self.is_empty() {
            return;
        }
        for entry in &change.items {
            let Some(row) = self.rows[entry.item] else { continue };
            for_each_rise(change, entry, self.periods, |period, rise| self.levels[row + period] += rise);
        }
    }
}

/// Calls `visit` with each period in which an item's stock differs, and by how much it is higher. A change
/// lists needs and lots by period, and they are rounded so that what cancels comes to exactly 0.
fn for_each_rise(change: &Change, entry: &ItemChange, periods: usize, mut visit: impl FnMut(usize, f64)) {
    let mut needs = change.needs_of(entry).iter().peekable();
    let mut lots = change.lots_of(entry).iter().peekable();
    let (mut from, mut rise) = (0, 0.0);
    while from < periods {
        if let Some(need) = needs.next_if(|need| need.period == from) {
            rise -= need.by;
        }
        if let Some(lot) = lots.next_if(|lot| lot.period == from) {
            rise += lot.after - lot.before;
        }
        let next_need = needs.peek().map_or(periods, |need| need.period);
        let until = lots.peek().map_or(periods, |lot| lot.period).min(next_need);
        if rise != 0.0 {
            (from..until).for_each(|period| visit(period, rise));
        }
        from = until;
    }
}
