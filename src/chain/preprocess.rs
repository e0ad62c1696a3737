//! Works out the [`Network`] of a chain.

use super::network::{Link, Netting, Network, Node, Rounding};
use super::rules::{self, LotSizing};
use super::{Chain, Item, ItemId, LotRules, Order, Plan, Yield};
use crate::tolerance;

impl Chain {
    /// The chain as the search reads it, worked out on first use.
    pub(super) fn network(&self) -> &Network {
        self.network.get_or_init(|| Network::new(self))
    }
}

impl Network {
    fn new(chain: &Chain) -> Self {
        let lot_for_lot = Plan::lot_for_lot(chain);
        let ordered = |orders: &[Order]| orders.iter().map(|order| order.quantity).sum::<f64>();
        let past_due = Plan {
            orders: (lot_for_lot.orders.iter())
                .map(|orders| orders.iter().copied().take_while(|order| order.period < 1).collect())
                .collect(),
        };
        let fixed_needs: Vec<Vec<f64>> = chain.item_ids().map(|id| fixed_needs(chain, id)).collect();
        // Components first, so that each item can look at theirs.
        let mut nodes: Vec<Node> = Vec::with_capacity(chain.items.len());
        for id in chain.item_ids().rev() {
            let (item, orders) = (&chain.items[id], &lot_for_lot.orders[id]);
            let node = |component: usize| &nodes[chain.items.len() - 1 - component];
            let links: Vec<Link> = (item.components.iter())
                .map(|&(component, quantity)| Link {
                    component: component.0,
                    quantity: item.order_yield.per_good_unit(quantity),
                    rounding: node(component.0).rounding,
                })
                .collect();
            let used = chain.users[id].iter().map(|&(user, quantity)| quantity * ordered(&lot_for_lot.orders[user]));
            let need = fixed_needs[id].iter().sum::<f64>() + used.sum::<f64>();
            let supply = fixed_supply(chain, &past_due, id);
            let negligible = need * tolerance::SEARCH_RELATIVE;
            let lot_sizing = rules::lot_sizing(chain, item);
            let needs_netting = supply.iter().any(|&quantity| quantity.abs() > negligible)
                || has_binding_lot_rules(chain, id, &fixed_needs[id])
                || lot_sizing != LotSizing::WholeNeeds
                || links.iter().any(|link| node(link.component).netting.is_some());
            let after_components = links.iter().map(|link| node(link.component).earliest).max().unwrap_or(0);
            let first_order = orders.iter().find(|order| order.period >= 1).map(|order| order.period as usize - 1);
            nodes.push(Node {
                lead_time: item.lead_time,
                rounding: Rounding::for_total(need.max(item.order_yield.of(ordered(orders)))),
                earliest: item.lead_time + first_order.map_or(after_components, |first| first.min(after_components)),
                netting: needs_netting.then(|| {
                    Box::new(Netting {
                        supply,
                        negligible,
                        lots: rules_in_good_units(item),
                        may_wait: waiting_periods(chain, id),
                    })
                }),
                has_split_lots: lot_sizing != LotSizing::WholeNeeds,
                has_lot_limit: lot_sizing == LotSizing::Limited,
                links,
            });
        }
        nodes.reverse();
        Self { nodes, fixed_needs, lot_for_lot }
    }
}

/// Whole units ask nothing of an item whose needs are all whole, since any sum of them is whole too.
fn has_binding_lot_rules(chain: &Chain, id: ItemId, fixed_needs: &[f64]) -> bool {
    let item = &chain.items[id];
    if item.lot_rules == LotRules::default() {
        return false;
    }
    let is_whole = |quantity: f64| quantity.fract() == 0.0;
    let is_lossless = |item: &Item| item.order_yield == Yield::default();
    let takes_whole_units = |&(user, quantity): &(ItemId, f64)| {
        chain.items[user].is_counted() && is_lossless(&chain.items[user]) && is_whole(quantity)
    };
    let has_whole_needs =
        fixed_needs.iter().all(|&need| is_whole(need)) && chain.users[id].iter().all(takes_whole_units);
    !(item.is_counted() && item.lot_rules.min_lot <= 1.0 && is_lossless(item) && has_whole_needs)
}

fn rules_in_good_units(item: &Item) -> LotRules {
    let (LotRules { min_lot, multiple }, share) = (item.lot_rules, item.order_yield);
    LotRules { min_lot: share.of(min_lot), multiple: multiple.map(|step| share.of(step)) }
}

fn waiting_periods(chain: &Chain, id: ItemId) -> Vec<bool> {
    if !chain.items[id].may_wait {
        return Vec::new();
    }
    (1..=chain.periods as i32).map(|period| chain.may_wait(id, period)).collect()
}

/// By how much an item's safety stock rises in each period; negative where it falls.
fn safety_stock_steps(chain: &Chain, id: ItemId) -> impl Iterator<Item = f64> {
    (1..=chain.periods as i32).map(move |period| chain.safety_stock(id, period) - chain.safety_stock(id, period - 1))
}

/// An item's demand, what it owes, and the rises in its safety stock.
fn fixed_needs(chain: &Chain, id: ItemId) -> Vec<f64> {
    let item = &chain.items[id];
    let mut needs = item.demand.clone();
    if item.owed == 0.0 && item.safety_stock.is_empty() {
        return needs;
    }
    needs.resize(chain.periods, 0.0);
    needs[0] += item.owed;
    for (need, step) in needs.iter_mut().zip(safety_stock_steps(chain, id)) {
        *need += step.max(0.0);
    }
    needs
}

/// An item's stock, receipts, past-due arrivals and the falls in its safety stock, less what past-due
/// orders have used up.
fn fixed_supply(chain: &Chain, past_due: &Plan, id: ItemId) -> Vec<f64> {
    let item = &chain.items[id];
    let mut supply = item.receipts.clone();
    supply.resize(chain.periods, 0.0);
    supply[0] += item.opening_stock;
    for order in &past_due.orders[id] {
        supply[(order.period - 1 + item.lead_time as i32).max(0) as usize] += item.order_yield.of(order.quantity);
    }
    for &(user, quantity) in &chain.users[id] {
        supply[0] -= past_due.orders[user].iter().map(|order| order.quantity * quantity).sum::<f64>();
    }
    for (supply, step) in supply.iter_mut().zip(safety_stock_steps(chain, id)) {
        *supply -= step.min(0.0);
    }
    supply
}
