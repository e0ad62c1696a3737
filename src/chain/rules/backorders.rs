//! A cost: each unit of demand that waits is paid for at the end of each period.

use std::sync::Arc;

use super::rule::{LotSizing, PlanningRule};
use super::stocks::Stocks;
use crate::chain::change::Change;
use crate::chain::{Chain, Item, Ledger, Plan};
use crate::negotiation::{Effects, PartyId};

/// What one more waiting unit of an item costs its maker.
#[derive(Clone, Default)]
struct Rates {
    party: PartyId,
    /// The backorder cost plus the holding cost. The evaluator charges holding on the stock net of the
    /// backlog, and so credits it for each unit that waits.
    by_period: Vec<f64>,
}

#[derive(Clone)]
pub struct Backorders {
    /// By item.
    rates: Arc<[Rates]>,
    stocks: Stocks,
}

impl PlanningRule for Backorders {
    fn new(chain: &Chain, ledgers: &[&Ledger], plan: &Plan) -> Option<Self> {
        if ledgers.is_empty() || !chain.items.iter().any(|item| item.may_wait) {
            return None;
        }
        let mut rates = vec![Rates::default(); chain.items.len()];
        for (party, ledger) in PartyId::all(ledgers.len()).zip(ledgers) {
            for costs in ledger.items().iter().filter(|costs| chain.items[costs.item].may_wait) {
                let rate = |period: i32| costs.backorder.at(period) + costs.holding.at(period);
                rates[costs.item] = Rates { party, by_period: (1..=chain.periods as i32).map(rate).collect() };
            }
        }
        Some(Self { rates: rates.into(), stocks: Stocks::new(chain, plan, |item| item.may_wait) })
    }

    fn lot_sizing(_: &Chain, item: &Item) -> LotSizing {
        if item.may_wait { LotSizing::Split } else { LotSizing::WholeNeeds }
    }

    fn is_constraint(&self) -> bool {
        false
    }

    fn evaluate(&mut self, change: &Change, effects: &mut Effects) {
        for entry in &change.items {
            let Rates { party, by_period } = &self.rates[entry.item];
            if !by_period.is_empty() {
                self.stocks
                    .visit(change, entry, |stock| effects.add(*party, by_period[stock.period] * stock.more_waiting()));
            }
        }
    }

    fn commit(&mut self, change: &Change) {
        self.stocks.commit(change);
    }
}
