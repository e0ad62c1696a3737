//! A chain plan in a report.

use serde_json::{Value, json};

use super::chain_stock::{denoised, late_deliveries, late_deliveries_json, stock_rules, yield_losses};
use super::numbers::six_decimals;
use super::{Cell, Chart, Present, Report, Sheet, surplus};
use crate::chain::{Chain, Item, Order, Plan};
use crate::negotiation::{Case, capitalised, quantity};
use crate::tolerance;

/// A larger grid would make a workbook slow to write and to open, and the list of orders holds the whole plan.
const MOST_GRID_CELLS: usize = 500_000;
/// Need, order and stock.
const GRID_ROWS_PER_ITEM: usize = 3;
/// The orders of an item that fit on one line of a terminal.
const LISTED_ORDERS: usize = 4;
/// More columns would not fit across a printed page.
const MOST_PAGE_PERIODS: usize = 18;

impl Present for Chain {
    fn present(case: &Case<Self>, plan: &Plan, report: &mut Report) {
        let (chain, unit) = (&case.model, capitalised(&case.model.period_name));
        add_emissions(chain, plan, &unit, report);
        if let [first, .., last] = &chain.period_labels[..] {
            report.summary.push(format!("{unit} 1 is {first}, and {} {} is {last}.", chain.period_name, chain.periods));
        }
        report.summary.extend(surplus(case, plan));
        report.put("orders", orders_json(chain, plan));
        let lateness = chain.lateness(plan);
        if chain.items.iter().any(|item| item.may_wait) {
            report.put("late_deliveries", late_deliveries_json(chain, &lateness));
        }
        let overview = orders_by_item(case, plan, &unit);
        if chain.periods <= MOST_PAGE_PERIODS {
            report.wide_sheets.push(calendar(case, plan, &overview.title));
        }
        report.sheets.push(overview);
        report.sheets.extend(late_deliveries(chain, &lateness));
        report.sheets.extend(yield_losses(chain, plan));
        report.sheets.extend(stock_rules(chain));
        report.details.push(order_list(case, plan));
        if GRID_ROWS_PER_ITEM * chain.items.len() * chain.periods <= MOST_GRID_CELLS {
            report.details.push(grid(chain, plan, &unit));
        }
        report.warnings.extend(chain.past_due_warnings(plan));
        report.warnings.extend(lateness.iter().map(|late| late.describe(chain)));
        let overloads = case.ledgers.iter().flat_map(|ledger| ledger.overloads(chain, plan));
        report.warnings.extend(overloads.map(|overload| overload.describe(chain)));
    }
}

fn add_emissions(chain: &Chain, plan: &Plan, unit: &str, report: &mut Report) {
    let footprint = chain.emissions(plan);
    report.put("emissions", six_decimals(footprint.total()));
    if footprint.total() > 0.0 {
        let amount = format!("{} {}", quantity(footprint.total()), chain.emission_unit);
        report.summary.push(format!("The plan emits {}.", amount.trim_end()));
        let mut chart = Chart::new("Emissions", ["Emissions"]);
        for (period, &emitted) in (1..).zip(&footprint.by_period) {
            chart.push(format!("{unit} {period}"), [emitted]);
        }
        report.charts.push(chart);
    }
}

/// A row for each item, with its first orders.
fn orders_by_item(case: &Case<Chain>, plan: &Plan, unit: &str) -> Sheet {
    let mut sheet = Sheet::new("Orders by item", ["Item", "Party", "Orders", &format!("{unit}: quantity")]);
    sheet.count_column = sheet.header.iter().position(|title| title == "Orders");
    for (item, orders) in case.model.items.iter().zip(&plan.orders) {
        let entry = |order: &Order| format!("{}: {}", order.period, quantity(order.quantity));
        let mut list: Vec<String> = orders.iter().take(LISTED_ORDERS).map(entry).collect();
        if orders.len() > LISTED_ORDERS {
            list.push("...".to_owned());
        }
        let (name, party) = (item.name.as_str(), case.parties[item.party].name.as_str());
        sheet.push([name.into(), party.into(), orders.len().into(), list.join(" | ").into()]);
    }
    sheet
}

/// A row for each order.
fn order_list(case: &Case<Chain>, plan: &Plan) -> Sheet {
    let chain = &case.model;
    let mut sheet = Sheet::new("Orders", ["Item", "Name", "Party", "Period", "Arrival", "Quantity"]);
    let has_labels = !chain.period_labels.is_empty();
    if has_labels {
        sheet.header.extend(["Period label", "Arrival label"].map(str::to_owned));
    }
    let has_losses = chain.items.iter().any(|item| item.order_yield.has_loss());
    if has_losses {
        sheet.header.push("Arriving".to_owned());
    }
    let label = |period: f64| match chain.period_labels.get((period as usize).wrapping_sub(1)) {
        Some(label) => Cell::from(label.as_str()),
        None => "past due".into(),
    };
    for (item, orders) in chain.items.iter().zip(&plan.orders) {
        let (id, name, party) = (item.id.as_str(), item.name.as_str(), case.parties[item.party].name.as_str());
        for order in orders {
            let (period, arrival) = (f64::from(order.period), f64::from(order.period) + item.lead_time as f64);
            let mut cells =
                vec![id.into(), name.into(), party.into(), period.into(), arrival.into(), order.quantity.into()];
            if has_labels {
                cells.extend([period, arrival].map(label));
            }
            if has_losses {
                cells.push(arriving(item, order.quantity).into());
            }
            sheet.push(cells);
        }
    }
    sheet
}

pub fn orders_json(chain: &Chain, plan: &Plan) -> Value {
    let orders =
        chain.items.iter().zip(&plan.orders).flat_map(|(item, orders)| orders.iter().map(move |order| (item, order)));
    let entry = |(item, order): (&Item, &Order)| {
        let mut entry = json!({"item": item.id, "period": order.period, "quantity": order.quantity});
        if item.order_yield.has_loss() {
            entry["arriving"] = arriving(item, order.quantity).into();
        }
        entry
    };
    orders.map(entry).collect()
}

fn arriving(item: &Item, ordered: f64) -> f64 {
    if item.order_yield.has_loss() { denoised(item.order_yield.of(ordered)) } else { ordered }
}

/// An amount without rounding noise; none leaves its cell empty.
fn cell(amount: f64) -> Cell {
    if amount > tolerance::NOTHING { Cell::Number(denoised(amount)) } else { Cell::Empty }
}

fn past_due(orders: &[Order]) -> f64 {
    orders.iter().filter(|order| order.period < 1).map(|order| order.quantity).sum()
}

/// Each item's orders under their periods.
fn calendar(case: &Case<Chain>, plan: &Plan, title: &str) -> Sheet {
    let chain = &case.model;
    let is_late = plan.orders.iter().any(|orders| past_due(orders) > 0.0);
    let mut sheet =
        Sheet::new(title, ["Item", "Party"]).with_note(format!("The quantity to order in each {}.", chain.period_name));
    if is_late {
        sheet.header.push("Past due".to_owned());
    }
    sheet.header.extend((1..=chain.periods).map(|period| period.to_string()));
    for (id, item) in chain.item_ids().zip(&chain.items) {
        let mut cells = vec![item.name.as_str().into(), case.parties[item.party].name.as_str().into()];
        if is_late {
            cells.push(cell(past_due(&plan.orders[id])));
        }
        cells.extend((1..=chain.periods as i32).map(|period| cell(plan.quantity(id, period))));
        sheet.push(cells);
    }
    sheet
}

/// Each item's need, order and stock in every period, and what arrives, what is late and its safety stock
/// where it has those.
fn grid(chain: &Chain, plan: &Plan, unit: &str) -> Sheet {
    let label =
        |period: usize| chain.period_labels.get(period - 1).cloned().unwrap_or_else(|| format!("{unit} {period}"));
    let periods = (1..=chain.periods).map(label);
    let mut sheet =
        Sheet::new("Item by period", ["Item", "Row", "Past due"].map(str::to_owned).into_iter().chain(periods));
    let periods = 1..=chain.periods as i32;
    for (id, item) in chain.item_ids().zip(&chain.items) {
        let (flow, orders) = (chain.flow(plan, id), &plan.orders[id]);
        let ordered = periods.clone().map(|period| plan.quantity(id, period)).collect();
        let mut rows = vec![("need", 0.0, flow.needs), ("order", past_due(orders), ordered)];
        if item.order_yield.has_loss() {
            let lead_time = item.lead_time as i32;
            let before = orders.iter().filter(|order| order.period + lead_time < 1).map(|order| order.quantity).sum();
            let arrivals = periods.clone().map(|period| arriving(item, plan.quantity(id, period - lead_time)));
            rows.push(("arriving", arriving(item, before), arrivals.collect()));
        }
        rows.push(("stock", 0.0, chain.held(plan, id)));
        if item.may_wait {
            rows.push(("late", 0.0, chain.backlog(plan, id)));
        }
        if !item.safety_stock.is_empty() {
            rows.push(("safety stock", 0.0, periods.clone().map(|period| chain.safety_stock(id, period)).collect()));
        }
        for (name, before, row) in rows {
            let words = [item.id.as_str().into(), name.into(), cell(before)];
            sheet.push(words.into_iter().chain(row.into_iter().map(cell)));
        }
    }
    sheet
}
