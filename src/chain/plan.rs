//! Production plans.

use serde::{Deserialize, Serialize};

use super::ItemId;
use crate::tolerance;

/// One production run or purchase.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(from = "(i32, f64)", into = "(i32, f64)")]
pub struct Order {
    /// When it is released, from 1. Periods from 0 down are past due.
    pub period: i32,
    pub quantity: f64,
}

impl Order {
    /// Whether two orders are the same but for rounding noise.
    pub fn is_like(self, other: Self) -> bool {
        self.period == other.period && (self.quantity - other.quantity).abs() <= tolerance::RELATIVE * self.quantity
    }

    /// Whether two lists of orders are the same but for rounding noise.
    pub fn are_alike(one: &[Self], other: &[Self]) -> bool {
        one.len() == other.len() && one.iter().zip(other).all(|(order, &twin)| order.is_like(twin))
    }
}

impl From<(i32, f64)> for Order {
    fn from((period, quantity): (i32, f64)) -> Self {
        Self { period, quantity }
    }
}

impl From<Order> for (i32, f64) {
    fn from(order: Order) -> Self {
        (order.period, order.quantity)
    }
}

/// Each item's orders, earliest first.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Plan {
    pub orders: Vec<Vec<Order>>,
}

impl Plan {
    pub fn order_count(&self) -> usize {
        self.orders.iter().map(Vec::len).sum()
    }

    /// The quantity of an item released in a period; 0 without an order.
    pub fn quantity(&self, item: ItemId, period: i32) -> f64 {
        let orders = &self.orders[item];
        orders.binary_search_by_key(&period, |order| order.period).map_or(0.0, |found| orders[found].quantity)
    }
}

/// The shortest decimal within `tolerance` of a positive quantity, so that 0.1 + 0.2 reads 0.3.
pub(super) fn tidy(quantity: f64, tolerance: f64) -> f64 {
    let rounded = (0..=12).map(|decimals| 10f64.powi(decimals)).map(|scale| (quantity * scale).round() / scale);
    rounded.into_iter().find(|&short| short > 0.0 && (short - quantity).abs() <= tolerance).unwrap_or(quantity)
}

/// No order of this item may be released in this period.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct RedLine {
    pub item: ItemId,
    pub period: i32,
}
