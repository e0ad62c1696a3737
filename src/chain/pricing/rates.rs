//! Each item's setup and holding costs, laid out to price a small change quickly.

use crate::chain::{Chain, Ledger, PerPeriod};
use crate::negotiation::PartyId;

#[derive(Debug, Default)]
pub struct Rates {
    pub party: PartyId,
    /// The rates of every period or, if they vary, their means.
    pub setup: f64,
    pub holding: f64,
    /// The part of the holding cost that making the item adds to the company's own components'.
    pub added_holding: f64,
    /// The stock, in units times periods, above which one more order pays, counting those of the
    /// company's own components that would order along with the item.
    pub break_even: f64,
    pub varying: Option<Box<VaryingRates>>,
}

/// The costs of an item whose rates differ between periods. Indices are periods of arrival, from 0.
#[derive(Debug)]
pub struct VaryingRates {
    pub setup: Vec<f64>,
    /// The cost of holding one unit from a period to the end of the horizon; one extra 0 at the end.
    pub carry: Vec<f64>,
}

impl Rates {
    /// The rates of every item. `ledgers` are in party order.
    pub fn of_items(chain: &Chain, ledgers: &[&Ledger]) -> Vec<Self> {
        let mut rates: Vec<Self> = chain.items.iter().map(|_| Self::default()).collect();
        for (party, ledger) in PartyId::all(ledgers.len()).zip(ledgers) {
            for costs in ledger.items() {
                let lead_time = chain.items[costs.item].lead_time;
                rates[costs.item] = Self {
                    party,
                    setup: mean(&costs.setup),
                    holding: mean(&costs.holding),
                    varying: varying(&costs.setup, &costs.holding, chain.periods, lead_time),
                    ..Self::default()
                };
            }
        }
        for (id, item) in chain.item_ids().zip(&chain.items) {
            let own = item.components.iter().filter(|&&(component, _)| rates[component].party == item.party);
            let inherited: f64 = own.map(|&(component, quantity)| quantity * rates[component].holding).sum();
            rates[id].added_holding = (rates[id].holding - item.order_yield.per_good_unit(inherited)).max(0.0);
        }
        set_break_even(chain, &mut rates);
        rates
    }
}

fn mean(figure: &PerPeriod) -> f64 {
    match figure {
        PerPeriod::Flat(value) => *value,
        PerPeriod::Varying(values) => values.iter().sum::<f64>() / values.len() as f64,
    }
}

fn varying(setup: &PerPeriod, holding: &PerPeriod, periods: usize, lead_time: usize) -> Option<Box<VaryingRates>> {
    if matches!((setup, holding), (PerPeriod::Flat(_), PerPeriod::Flat(_))) {
        return None;
    }
    let mut carry = vec![0.0; periods + 1];
    for index in (0..periods).rev() {
        carry[index] = carry[index + 1] + holding.at(index as i32 + 1);
    }
    let setup = (1..=periods as i32).map(|arrival| setup.at(arrival - lead_time as i32)).collect();
    Some(Box::new(VaryingRates { setup, carry }))
}

/// Works out each item's break-even stock, within its maker's own items. An item takes in the
/// components that would like to order more often than it does, as they can only order with it.
fn set_break_even(chain: &Chain, rates: &mut [Rates]) {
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
