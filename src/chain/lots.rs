//! The size of an order: the rules that it keeps to, and how much of it arrives.

use crate::tolerance;

/// The sizes that an item's lots may have.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct LotRules {
    pub min_lot: f64,
    pub multiple: Option<f64>,
}

impl LotRules {
    /// The smallest lot of at least `quantity`.
    #[inline]
    pub fn round_up(self, quantity: f64) -> f64 {
        self.multiple_up(quantity.max(self.min_lot))
    }

    /// The smallest multiple of at least `quantity`. It can be below the minimum lot.
    #[inline]
    pub fn multiple_up(self, quantity: f64) -> f64 {
        self.multiple.map_or(quantity, |step| (quantity / step - tolerance::LOT_MULTIPLE).ceil().max(1.0) * step)
    }

    /// The largest multiple within `quantity`. It can be below the minimum lot.
    pub fn round_down(self, quantity: f64) -> f64 {
        self.multiple.map_or(quantity, |step| (quantity / step + tolerance::LOT_MULTIPLE).floor() * step)
    }
}

/// The share of an order that arrives: above 0, and at most 1. The rest is lost.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Yield(f64);

impl Default for Yield {
    fn default() -> Self {
        Self(1.0)
    }
}

impl Yield {
    /// `None` if that is no share, or nothing would arrive.
    pub fn new(share: f64) -> Option<Self> {
        (share > 0.0 && share <= 1.0).then_some(Self(share))
    }

    pub fn has_loss(self) -> bool {
        self.0 < 1.0
    }

    pub fn percent(self) -> f64 {
        100.0 * self.0
    }

    /// What arrives of an order.
    pub fn of(self, ordered: f64) -> f64 {
        ordered * self.0
    }

    /// The order of which this much arrives.
    pub fn order_for(self, arriving: f64) -> f64 {
        arriving / self.0
    }

    /// Turns a figure per unit ordered, such as a time, into one per unit that arrives.
    pub fn per_good_unit(self, per_unit_ordered: f64) -> f64 {
        per_unit_ordered / self.0
    }
}
