//! Prices a change for every company: setups and holding here, and all else by the planning rules.

use std::sync::Arc;

use super::rates::{Rates, VaryingRates};
use super::suggest::{Request, Suggestion, wagner_whitin};
use crate::chain::change::{Change, ItemChange};
use crate::chain::rules::Rules;
use crate::chain::{Chain, Ledger, Plan, sizing};
use crate::negotiation::{self, Effects, Mechanism, PartyId};

/// The private side of a search.
#[derive(Clone)]
pub struct CostEvaluator {
    rates: Arc<[Rates]>,
    rules: Rules,
    ledgers: Arc<[Ledger]>,
}

impl CostEvaluator {
    /// For a search that starts at `plan`. `ledgers` are in party order.
    pub fn new(chain: &Chain, ledgers: &[&Ledger], plan: &Plan) -> Self {
        Self {
            rates: Rates::of_items(chain, ledgers).into(),
            rules: Rules::new(chain, ledgers, plan),
            ledgers: ledgers.iter().copied().cloned().collect(),
        }
    }
}

impl negotiation::CostEvaluator for CostEvaluator {
    type Change = Change;
    type Request<'a> = Request<'a>;
    type Suggestion = Suggestion;

    #[inline]
    fn evaluate(&mut self, change: &Change, effects: &mut Effects) {
        for entry in &change.items {
            let rates = &self.rates[entry.item];
            match &rates.varying {
                None => {
                    effects.add(rates.party, rates.setup * entry.orders);
                    effects.add(rates.party, rates.holding * entry.stock);
                }
                Some(varying) => evaluate_by_period(varying, change, entry, rates.party, effects),
            }
        }
        self.rules.evaluate(change, effects);
    }

    #[inline]
    fn adopt(&mut self, change: &Change) {
        self.rules.commit(change);
    }

    #[inline]
    fn suggest(&self, request: Request<'_>) -> Suggestion {
        match request {
            Request::Schedule { item, needs, earliest, blend } => {
                Suggestion::Periods(wagner_whitin(&self.rates[item], needs, earliest, blend))
            }
            Request::Split { item, stock } if stock > self.rates[item].break_even => Suggestion::Yes,
            Request::Split { .. } => Suggestion::No,
            Request::OwnLots { party, task, run } => {
                sizing::improve(task, std::slice::from_ref(&self.ledgers[party]), run)
                    .map_or(Suggestion::No, Suggestion::Lots)
            }
            Request::Quote => Suggestion::Quote(Arc::clone(&self.ledgers)),
            Request::LargestLot(lot, limits) => {
                self.rules.largest_lot(lot, limits).map_or(Suggestion::No, Suggestion::Lot)
            }
        }
    }

    #[inline]
    fn is_answered(request: &Request<'_>, mechanism: Mechanism) -> bool {
        match request {
            Request::OwnLots { .. } => true,
            Request::Schedule { .. } | Request::Split { .. } | Request::LargestLot(..) => mechanism != Mechanism::Veto,
            Request::Quote => mechanism.has_payments(),
        }
    }

    fn has_constraints(&self) -> bool {
        self.rules.has_constraints()
    }
}

fn evaluate_by_period(
    rates: &VaryingRates,
    change: &Change,
    entry: &ItemChange,
    party: PartyId,
    effects: &mut Effects,
) {
    for need in change.needs_of(entry) {
        effects.add(party, -need.by * rates.carry[need.period]);
    }
    for lot in change.lots_of(entry) {
        effects.add(party, (lot.after - lot.before) * rates.carry[lot.period]);
        effects.add(party, lot.orders() * rates.setup[lot.period]);
    }
}
