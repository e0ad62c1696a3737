//! A chain plan in a report.

use serde_json::{Value, json};

use super::{Present, Report, Sheet};
use crate::chain::{Chain, Plan};
use crate::negotiation::{Case, quantity};

impl Present for Chain {
    fn present(case: &Case<Self>, plan: &Plan, report: &mut Report) {
        let chain = &case.model;
        let emissions = chain.emissions(plan).total();
        if emissions > 0.0 {
            report.summary.push(format!("It emits {}.", quantity(emissions)));
        }
        report.put("emissions", (emissions * 1e6).round() / 1e6);
        let mut orders: Vec<Value> = Vec::new();
        let mut sheet = Sheet::new("Orders", ["Item", "Party", "Orders", "When, and how many"]);
        for (item, row) in chain.items.iter().zip(&plan.orders) {
            orders.extend(
                row.iter().map(|order| json!({"item": item.id, "period": order.period, "quantity": order.quantity})),
            );
            let mut list: Vec<String> =
                row.iter().take(4).map(|order| format!("{}: {}", order.period, quantity(order.quantity))).collect();
            list.extend((row.len() > list.len()).then(|| "...".to_owned()));
            let party = case.parties[item.party].name.as_str();
            sheet.push([item.name.as_str().into(), party.into(), row.len().into(), list.join("  ").into()]);
        }
        report.put("orders", orders);
        report.sheets.push(sheet);
        report.warnings.extend(chain.past_due_warnings(plan));
        for overload in case.ledgers.iter().flat_map(|ledger| ledger.overloads(chain, plan)) {
            report.warnings.push(overload.describe(chain));
        }
    }
}
