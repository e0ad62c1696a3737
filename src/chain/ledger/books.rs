//! All companies' costs, laid out to price a small change quickly.

use std::sync::Arc;

use super::suggest::set_break_even;
use super::{Ledger, PerPeriod, Request, Suggestion};
use crate::chain::search::{Change, ItemChange};
use crate::chain::{Chain, Plan, Routing};
use crate::negotiation::{self, Effects, PartyId};

/// The costs of an item whose rates differ between periods. Indices are periods of arrival, from 0.
#[derive(Debug)]
pub(super) struct Calendar {
    pub(super) setup: Vec<f64>,
    /// The cost of holding one unit from a period to the end of the horizon; one extra 0 at the end.
    pub(super) carry: Vec<f64>,
}

#[derive(Debug, Default)]
pub(super) struct Rates {
    pub(super) party: PartyId,
    /// The rates of every period or, beside a calendar, their means.
    pub(super) setup: f64,
    pub(super) holding: f64,
    /// The part of the holding cost that making the item adds to the company's own components'.
    pub(super) added_holding: f64,
    /// The stock, in units times periods, above which one more order pays, counting those of the
    /// company's own components that would order along with the item.
    pub(super) break_even: f64,
    pub(super) calendar: Option<Box<Calendar>>,
    /// Per unit that arrives. With the item's lead time, since an order loads its resource when it is released.
    pub(super) routing: Option<Box<(Routing, usize)>>,
}

#[derive(Debug, Default, Clone)]
pub(super) struct Plant {
    party: PartyId,
    overtime: f64,
}

/// The private side of a search.
#[derive(Debug, Clone)]
pub struct CostEvaluator {
    pub(super) periods: usize,
    pub(super) rates: Arc<[Rates]>,
    plants: Arc<[Plant]>,
    /// Load less capacity under the draft, by resource and period.
    pub(super) excess: Vec<f64>,
    /// Scratch: the cells of `excess` that an appraisal altered, with their old values.
    altered: Vec<(usize, f64)>,
}

impl CostEvaluator {
    /// Opens the books at `plan`. `ledgers` are in party order.
    pub fn new(chain: &Chain, ledgers: &[&Ledger], plan: &Plan) -> Self {
        let periods = chain.periods;
        let mut rates: Vec<Rates> = chain.items.iter().map(|_| Rates::default()).collect();
        let mut plants = vec![Plant::default(); chain.resources.len()];
        let mut excess = vec![0.0; chain.resources.len() * periods];
        for (party, ledger) in PartyId::all(ledgers.len()).zip(ledgers) {
            for costs in &ledger.items {
                let item = &chain.items[costs.item];
                let per_good_unit = |routing: Routing| Routing {
                    unit_time: item.order_yield.per_good_unit(routing.unit_time),
                    ..routing
                };
                rates[costs.item] = Rates {
                    party,
                    setup: mean(&costs.setup),
                    holding: mean(&costs.holding),
                    added_holding: 0.0,
                    break_even: 0.0,
                    calendar: calendar(&costs.setup, &costs.holding, periods, item.lead_time),
                    routing: item.routing.map(|routing| Box::new((per_good_unit(routing), item.lead_time))),
                };
            }
            for costs in &ledger.resources {
                plants[costs.resource] = Plant { party, overtime: costs.overtime };
                for (period, cell) in (1..).zip(&mut excess[costs.resource.0 * periods..][..periods]) {
                    *cell = -costs.capacity.at(period);
                }
            }
        }
        for (id, item) in chain.item_ids().zip(&chain.items) {
            let own = item.components.iter().filter(|&&(component, _)| rates[component].party == item.party);
            let inherited: f64 = own.map(|&(component, quantity)| quantity * rates[component].holding).sum();
            rates[id].added_holding = (rates[id].holding - item.order_yield.per_good_unit(inherited)).max(0.0);
            if let Some(routing) = item.routing {
                for order in plan.orders[id].iter().filter(|order| order.period >= 1) {
                    excess[routing.resource.0 * periods + order.period as usize - 1] += routing.load(order.quantity);
                }
            }
        }
        set_break_even(chain, &mut rates);
        Self { periods, rates: rates.into(), plants: plants.into(), excess, altered: Vec::new() }
    }

    /// Applies a change to the resources' loads, and reports each rise or fall in overtime cost.
    fn load_resources(&mut self, change: &Change, mut report: impl FnMut(PartyId, f64)) {
        self.altered.clear();
        for entry in &change.items {
            let Some(&(routing, lead_time)) = self.rates[entry.item].routing.as_deref() else { continue };
            let plant = &self.plants[routing.resource];
            for lot in change.lots_of(entry) {
                let cell = routing.resource.0 * self.periods + lot.period - lead_time;
                let before = self.excess[cell];
                let after = before + routing.load(lot.after) - routing.load(lot.before);
                self.altered.push((cell, before));
                self.excess[cell] = after;
                report(plant.party, plant.overtime * (after.max(0.0) - before.max(0.0)));
            }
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
            match &rates.calendar {
                None => {
                    effects.add(rates.party, rates.setup * entry.orders);
                    effects.add(rates.party, rates.holding * entry.stock);
                }
                Some(calendar) => evaluate_by_period(calendar, change, entry, rates.party, effects),
            }
        }
        if !self.excess.is_empty() {
            self.load_resources(change, |party, cost| effects.add(party, cost));
            for &(cell, before) in self.altered.iter().rev() {
                self.excess[cell] = before;
            }
        }
    }

    fn adopt(&mut self, change: &Change) {
        if !self.excess.is_empty() {
            self.load_resources(change, |_, _| ());
        }
    }

    #[inline]
    fn suggest(&self, request: Request<'_>) -> Suggestion {
        self.work_out(request)
    }
}

fn evaluate_by_period(calendar: &Calendar, change: &Change, entry: &ItemChange, party: PartyId, effects: &mut Effects) {
    for need in change.needs_of(entry) {
        effects.add(party, -need.by * calendar.carry[need.period]);
    }
    for lot in change.lots_of(entry) {
        effects.add(party, (lot.after - lot.before) * calendar.carry[lot.period]);
        effects.add(party, lot.orders() * calendar.setup[lot.period]);
    }
}

fn mean(figure: &PerPeriod) -> f64 {
    match figure {
        PerPeriod::Flat(value) => *value,
        PerPeriod::Varying(values) => values.iter().sum::<f64>() / values.len() as f64,
    }
}

fn calendar(setup: &PerPeriod, holding: &PerPeriod, periods: usize, lead_time: usize) -> Option<Box<Calendar>> {
    if matches!((setup, holding), (PerPeriod::Flat(_), PerPeriod::Flat(_))) {
        return None;
    }
    let mut carry = vec![0.0; periods + 1];
    for index in (0..periods).rev() {
        carry[index] = carry[index + 1] + holding.at(index as i32 + 1);
    }
    let setup = (1..=periods as i32).map(|arrival| setup.at(arrival - lead_time as i32)).collect();
    Some(Box::new(Calendar { setup, carry }))
}
