//! The rows of figures that My plan shows for one item of a chain.

use super::{Chain, Item, ItemId, Plan};
use crate::negotiation::{quantity, short};
use crate::tolerance;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Need,
    Order,
    Arrival,
    Stock,
    Late,
    SafetyStock,
}

impl Measure {
    /// The rows that an item has, from the top.
    pub fn of(item: &Item) -> Vec<Self> {
        let mut measures = vec![Self::Need, Self::Order];
        if item.order_yield.has_loss() {
            measures.push(Self::Arrival);
        }
        measures.push(Self::Stock);
        if item.may_wait {
            measures.push(Self::Late);
        }
        if !item.safety_stock.is_empty() {
            measures.push(Self::SafetyStock);
        }
        measures
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Need => "need",
            Self::Order => "order",
            Self::Arrival => "arrives",
            Self::Stock => "stock",
            Self::Late => "late",
            Self::SafetyStock => "safety",
        }
    }

    /// What explains the row's figures, where they would puzzle.
    pub fn note(self, item: &Item) -> String {
        match self {
            Self::Need if item.owed > 0.0 => format!("{} owed", short(item.owed)),
            Self::Arrival => format!("{}% yield", quantity(item.order_yield.percent())),
            _ => String::new(),
        }
    }

    /// One figure per period.
    pub fn figures(self, chain: &Chain, plan: &Plan, id: ItemId) -> Vec<f64> {
        let (item, periods) = (&chain.items[id], 1..=chain.periods as i32);
        match self {
            Self::Need => chain.flow(plan, id).needs,
            Self::Order => periods.map(|period| plan.quantity(id, period)).collect(),
            Self::Arrival => {
                periods.map(|period| item.order_yield.of(plan.quantity(id, period - item.lead_time as i32))).collect()
            }
            Self::Stock => {
                let stocks = periods.zip(chain.held(plan, id));
                stocks.map(|(period, stock)| shown_stock(item, stock, chain.safety_stock(id, period))).collect()
            }
            Self::Late => chain.backlog(plan, id),
            Self::SafetyStock => periods.map(|period| chain.safety_stock(id, period)).collect(),
        }
    }
}

/// A forecast of 57.6 bikes leaves 0.4 of the last one, which nobody would count as stock.
fn shown_stock(item: &Item, stock: f64, safety_stock: f64) -> f64 {
    if item.is_counted() {
        return (stock + tolerance::ABSOLUTE).floor().max(safety_stock);
    }
    if stock < tolerance::ABSOLUTE { 0.0 } else { stock }
}
