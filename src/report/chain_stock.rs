//! The items of a chain that owe stock, keep a safety stock, are delivered late or lose part of their orders.

use serde_json::{Value, json};

use super::numbers::six_decimals;
use super::{Cell, Sheet};
use crate::chain::{Chain, ItemId, Lateness, Plan};

/// Who starts in arrears, and who holds stock that no order can go without. `None` if nobody does.
pub fn stock_rules(chain: &Chain) -> Option<Sheet> {
    let unit = &chain.period_name;
    let header = ["Item", "Owed at the start", "Safety stock", &format!("Binds from {unit}")];
    let mut sheet = Sheet::new("Owed and safety stock", header).with_note(format!(
        "What is owed is a need in {unit} 1. A safety stock binds once the item and its components can have arrived."
    ));
    for (id, item) in chain.item_ids().zip(&chain.items) {
        if item.owed == 0.0 && item.safety_stock.is_empty() {
            continue;
        }
        let owed = if item.owed > 0.0 { item.owed.into() } else { Cell::Empty };
        sheet.push([item.name.as_str().into(), owed].into_iter().chain(safety_cells(chain, id)));
    }
    (!sheet.rows.is_empty()).then_some(sheet)
}

/// An item's safety stock, and the period from which it binds.
fn safety_cells(chain: &Chain, id: ItemId) -> [Cell; 2] {
    let item = &chain.items[id];
    if item.safety_stock.is_empty() {
        return [Cell::Empty, Cell::Empty];
    }
    let peak = Cell::from(item.peak_safety_stock());
    let level = if item.has_even_safety_stock() { peak } else { format!("up to {peak}").into() };
    [level, chain.first_safety_period(id).map_or("never".into(), |period| f64::from(period).into())]
}

/// A row for each item that is delivered late. `None` if there is none.
pub fn late_deliveries(chain: &Chain, lateness: &[Lateness]) -> Option<Sheet> {
    let unit = &chain.period_name;
    let header = ["Item", "Delivered late", &format!("Longest wait, {unit}s"), &format!("First {unit} short")];
    let mut sheet = Sheet::new("Late deliveries", header).with_note(format!("All is delivered by the last {unit}."));
    for late in lateness {
        let first = 1 + late.backlog.iter().take_while(|&&waiting| waiting == 0.0).count();
        let name = chain.items[late.item].name.as_str();
        sheet.push([name.into(), six_decimals(late.quantity).into(), late.longest_wait.into(), first.into()]);
    }
    (!sheet.rows.is_empty()).then_some(sheet)
}

pub fn late_deliveries_json(chain: &Chain, lateness: &[Lateness]) -> Value {
    let entry = |late: &Lateness| {
        let waiting: Vec<f64> = late.backlog.iter().copied().map(six_decimals).collect();
        json!({"item": chain.items[late.item].id, "quantity": six_decimals(late.quantity), "waiting": waiting})
    };
    lateness.iter().map(entry).collect()
}

/// What arrives beside what is ordered, for the items that lose some. `None` if there are none.
pub fn yield_losses(chain: &Chain, plan: &Plan) -> Option<Sheet> {
    let mut sheet = Sheet::new("Losses through yield", ["Item", "Yield %", "Ordered", "Arriving", "Lost"])
        .with_note("Components, resources, emissions and lot rules count the whole order.");
    for (item, orders) in chain.items.iter().zip(&plan.orders) {
        if !item.order_yield.has_loss() {
            continue;
        }
        let ordered: f64 = orders.iter().map(|order| order.quantity).sum();
        let arriving = item.order_yield.of(ordered);
        let figures = [item.order_yield.percent(), ordered, arriving, ordered - arriving];
        sheet.push([item.name.as_str().into()].into_iter().chain(figures.map(|figure| denoised(figure).into())));
    }
    (!sheet.rows.is_empty()).then_some(sheet)
}

/// An amount to nine decimals, so that 0.95 times 3 reads 2.85.
pub fn denoised(amount: f64) -> f64 {
    (amount * 1e9).round() / 1e9 + 0.0
}
