//! What only the finished chain shows: supply that comes too late, and orders that are past due.

use std::collections::HashMap;

use crate::chain::Chain;
use crate::import::account::{Account, Choice, Effect, Examples, Subject};
use crate::negotiation::{Kind, count};
use crate::tolerance;

/// What the first receipt is called, by the item's id and the period from 0.
pub type ReceiptNames = HashMap<(String, usize), String>;

pub fn report(chain: &Chain, receipts: &ReceiptNames, account: &mut Account) {
    let (plan, mut late) = (chain.first_plan(), Examples::default());
    for (id, item) in chain.item_ids().zip(&chain.items).filter(|(_, item)| !item.receipts.is_empty()) {
        let Some(first) = plan.orders[id].first() else { continue };
        let needs = chain.flow(&plan, id).needs;
        let first_arrival = (first.period + item.lead_time as i32).max(0) as usize;
        // It is too late if an order comes before it, and either is past due or leaves some of it unused.
        let is_left_over = |period: usize| {
            item.receipts[period..].iter().sum::<f64>() > needs[period..].iter().sum::<f64>() + tolerance::NOTHING
        };
        for period in (first_arrival..chain.periods)
            .filter(|&period| item.receipts[period] > 0.0 && (first.period < 1 || is_left_over(period)))
        {
            let name = receipts.get(&(item.id.clone(), period)).unwrap_or(&item.id);
            late.add(format!("{name} in {} {}", chain.period_name, period + 1));
        }
    }
    if late.any() {
        let text = format!(
            "a receipt comes too late for the need that it would have covered, so the plan orders anew: {late}"
        );
        account.warn(Effect::Quantities, Subject::Nowhere, text, "ask for it earlier, and change its date");
    }
    let past_due: Examples = chain.past_due_warnings(&plan).into_iter().collect();
    if let Some(earliest) = plan.orders.iter().flatten().map(|order| order.period).min().filter(|&period| period < 1) {
        let first: Examples = chain
            .item_ids()
            .filter(|&item| plan.orders[item].first().is_some_and(|order| order.period < 1))
            .map(|item| format!("`{}`", chain.items[item].id))
            .collect();
        let delay = count((1 - earliest) as usize, &chain.period_name);
        let text = format!("orders for {} are past due, by up to {delay}: {first}", count(past_due.count, "item"));
        let remedy = if chain.period_labels.is_empty() {
            ""
        } else {
            "if there is time before the first date, give an earlier --start"
        };
        account.warn(Effect::Timing, Subject::Choice(Choice::Start), text, remedy);
    }
}
