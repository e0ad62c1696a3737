//! What a plan emits, and the caps on that.

use crate::tolerance;

/// What an item emits.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Emissions {
    pub per_order: f64,
    pub per_unit: f64,
    /// Per unit left at the end of a period.
    pub per_stock: f64,
}

/// The most that a plan may emit.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Caps {
    pub total: Option<f64>,
    pub per_period: Option<f64>,
}

impl Caps {
    pub fn any(self) -> bool {
        self != Self::default()
    }

    /// All emissions above the caps, beyond `leeway` times the tolerance for rounding.
    pub fn excess(self, footprint: &Footprint, leeway: f64) -> f64 {
        let over = |emitted: f64, cap: f64| (emitted - cap - leeway * tolerance::RELATIVE * (1.0 + cap)).max(0.0);
        let by_period = |cap: f64| footprint.by_period.iter().map(|&emitted| over(emitted, cap)).sum();
        self.total.map_or(0.0, |cap| over(footprint.total(), cap)) + self.per_period.map_or(0.0, by_period)
    }
}

/// Emissions by when they arise.
#[derive(Debug, Clone, PartialEq)]
pub struct Footprint {
    /// From orders that should have been released before period 1.
    pub past_due: f64,
    pub by_period: Vec<f64>,
}

impl Footprint {
    pub fn total(&self) -> f64 {
        self.past_due + self.by_period.iter().sum::<f64>()
    }
}
