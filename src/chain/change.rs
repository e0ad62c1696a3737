//! The public description of a step between two plans, from which each party prices it.
//!
//! Periods count from 0 and are those of arrival, and a lot is the part of an order that arrives.

use std::ops::Range;

/// Only what differs, item by item.
#[derive(Debug, Clone, Default)]
pub struct Change {
    pub items: Vec<ItemChange>,
    pub(super) needs: Vec<NeedChange>,
    pub(super) lots: Vec<LotChange>,
}

#[derive(Debug, Clone)]
pub struct ItemChange {
    pub item: usize,
    /// More orders; fewer if negative.
    pub orders: f64,
    /// More units in stock, summed over the periods.
    pub stock: f64,
    pub(super) needs: Range<u32>,
    pub(super) lots: Range<u32>,
}

#[derive(Debug, Clone, Copy)]
pub struct NeedChange {
    pub period: usize,
    pub by: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct LotChange {
    pub period: usize,
    pub before: f64,
    pub after: f64,
}

impl LotChange {
    /// 1 for a new order, -1 for one that goes, else 0.
    #[inline]
    pub fn orders(&self) -> f64 {
        f64::from(i8::from(self.after > 0.0) - i8::from(self.before > 0.0))
    }
}

impl Change {
    #[inline]
    pub fn needs_of(&self, entry: &ItemChange) -> &[NeedChange] {
        &self.needs[entry.needs.start as usize..entry.needs.end as usize]
    }

    #[inline]
    pub fn lots_of(&self, entry: &ItemChange) -> &[LotChange] {
        &self.lots[entry.lots.start as usize..entry.lots.end as usize]
    }

    /// Whether the plan stays as it is.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.lots.is_empty()
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.items.clear();
        self.needs.clear();
        self.lots.clear();
    }
}
