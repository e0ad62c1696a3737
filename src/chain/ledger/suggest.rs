//! Moves that a company works out from its own costs and suggests to the mediator.

use super::books::{CostEvaluator, Rates};
use crate::chain::Chain;

/// What the mediator asks an item's maker. Periods are those of arrival, from 0.
pub enum Request<'a> {
    /// When would you order, given these net needs and no order before `earliest`? With a `blend` of
    /// 1 your own components are taken to follow the item's orders, with 0 to stay as they are.
    Schedule { item: usize, needs: &'a [f64], earliest: usize, blend: f64 },
    /// Would you place one more order rather than hold this many units for one period?
    Split { item: usize, stock: f64 },
    /// What lot would just fill your resource in this period, in place of the present one?
    Fill { item: usize, period: usize, lot: f64 },
}

/// The maker's answer.
pub enum Suggestion {
    Periods(Vec<usize>),
    Lot(f64),
    Yes,
    No,
}

impl CostEvaluator {
    #[inline]
    pub(super) fn work_out(&self, request: Request<'_>) -> Suggestion {
        match request {
            Request::Schedule { item, needs, earliest, blend } => {
                Suggestion::Periods(wagner_whitin(&self.rates[item], needs, earliest, blend))
            }
            Request::Split { item, stock } if stock > self.rates[item].break_even => Suggestion::Yes,
            Request::Split { .. } => Suggestion::No,
            Request::Fill { item, period, lot } => match self.rates[item].routing.as_deref() {
                Some(&(routing, lead_time)) if routing.unit_time > 0.0 && period >= lead_time => {
                    let room = routing.load(lot) - self.excess[routing.resource.0 * self.periods + period - lead_time];
                    Suggestion::Lot(((room - routing.setup_time) / routing.unit_time).max(0.0))
                }
                _ => Suggestion::No,
            },
        }
    }
}

/// The cheapest order periods for one item (Wagner and Whitin, 1958), with rates that may vary.
fn wagner_whitin(rates: &Rates, needs: &[f64], earliest: usize, blend: f64) -> Vec<usize> {
    let periods = needs.len();
    let blended = rates.added_holding + blend * (rates.holding - rates.added_holding);
    let weight = if rates.holding > 0.0 { blended / rates.holding } else { 0.0 };
    let setup = |period: usize| rates.calendar.as_ref().map_or(rates.setup, |calendar| calendar.setup[period]);
    let holding = |period: usize| {
        weight * rates.calendar.as_ref().map_or(rates.holding, |c| c.carry[period] - c.carry[period + 1])
    };
    // best[end] covers the needs before `end`: its cost, and its last order if that period needs one.
    let mut best: Vec<(f64, Option<usize>)> = vec![(0.0, None); periods + 1];
    for end in earliest + 1..=periods {
        if needs[end - 1] <= 0.0 {
            best[end] = (best[end - 1].0, None);
            continue;
        }
        best[end] = (f64::INFINITY, None);
        let (mut lot, mut carrying) = (0.0, 0.0);
        for start in (earliest..end).rev() {
            carrying += lot * holding(start);
            lot += needs[start];
            if carrying >= best[end].0 {
                break;
            }
            let cost = best[start].0 + setup(start) + carrying;
            if cost < best[end].0 {
                best[end] = (cost, Some(start));
            }
        }
    }
    let (mut orders, mut end) = (Vec::new(), periods);
    while end > earliest {
        orders.extend(best[end].1);
        end = best[end].1.unwrap_or(end - 1);
    }
    orders
}

/// Works out each item's break-even stock, within its maker's own items. An item takes in the
/// components that would like to order more often than it does, as they can only order with it.
pub(super) fn set_break_even(chain: &Chain, rates: &mut [Rates]) {
    // The setup cost and the added holding cost of each item's cluster.
    let mut clusters = vec![(0.0, 0.0); rates.len()];
    let ratio = |(setup, holding): (f64, f64)| if holding > 0.0 { setup / holding } else { f64::MAX };
    for id in chain.item_ids().rev() {
        let item = &chain.items[id];
        let own = item.components.iter().filter(|&&(component, _)| rates[component].party == item.party);
        let mut parts: Vec<(f64, f64)> = own
            .map(|&(component, quantity)| {
                let (setup, holding) = clusters[component];
                (setup / chain.users[component].len() as f64, holding * item.order_yield.per_good_unit(quantity))
            })
            .collect();
        parts.sort_by(|&a, &b| ratio(a).total_cmp(&ratio(b)));
        let mut cluster = (rates[id].setup, rates[id].added_holding);
        for part in parts {
            if ratio(part) < ratio(cluster) {
                cluster = (cluster.0 + part.0, cluster.1 + part.1);
            }
        }
        (clusters[id], rates[id].break_even) = (cluster, ratio(cluster));
    }
}
