//! Moves that a company works out from its own costs and suggests to the mediator.
//!
//! They reveal more than a vote: a best schedule, the ratio of setup to holding cost, and a capacity.
//! `Mechanism::reveals` and `docs/mechanisms.md` must say so for every request.

use std::sync::Arc;

use super::rates::Rates;
use crate::chain::Ledger;
use crate::chain::rules::{Limits, Lot};
use crate::chain::sizing::{Lots, Task};
use crate::colony::Run;
use crate::negotiation::PartyId;

/// What the mediator asks an item's maker. Periods are those of arrival, from 0.
pub enum Request<'a> {
    /// When would you order, given these net needs and no order before `earliest`? With a `blend` of
    /// 1 your own components are taken to follow the item's orders, with 0 to stay as they are.
    Schedule { item: usize, needs: &'a [f64], earliest: usize, blend: f64 },
    /// Would you place one more order rather than hold this many units for one period?
    Split { item: usize, stock: f64 },
    /// How large could this lot be before it reaches one of these limits?
    LargestLot(Lot, Limits),
    /// Which lots would you make, by your own costs and capacities alone?
    OwnLots { party: PartyId, task: &'a Task<'a>, run: &'a Run },
    /// To all: what do an order, stock and waiting cost you, how much room has each resource, and
    /// what does more cost? It is answered only under compensation, where prices would tell as much.
    Quote,
}

/// The maker's answer.
pub enum Suggestion {
    Periods(Vec<usize>),
    Lot(f64),
    Lots(Lots),
    /// In party order.
    Quote(Arc<[Ledger]>),
    Yes,
    No,
}

/// The cheapest order periods for one item (Wagner and Whitin, 1958), with rates that may vary.
pub fn wagner_whitin(rates: &Rates, needs: &[f64], earliest: usize, blend: f64) -> Vec<usize> {
    let periods = needs.len();
    let blended = rates.added_holding + blend * (rates.holding - rates.added_holding);
    let weight = if rates.holding > 0.0 { blended / rates.holding } else { 0.0 };
    let setup = |period: usize| rates.varying.as_ref().map_or(rates.setup, |varying| varying.setup[period]);
    let holding = |period: usize| {
        weight
            * rates.varying.as_ref().map_or(rates.holding, |varying| varying.carry[period] - varying.carry[period + 1])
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
