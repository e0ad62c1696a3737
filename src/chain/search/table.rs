//! A draft together with the delegates who follow it.

use super::Delegates;
use super::draft::Draft;
use super::gauge::Gauge;
use crate::chain::{Chain, Plan};
use crate::negotiation::Answer;

#[derive(Clone)]
pub struct Table<'a, const W: usize> {
    pub draft: Draft<'a, W>,
    pub delegates: Delegates,
    /// Present where emissions are capped.
    pub gauge: Option<Gauge>,
}

impl<'a, const W: usize> Table<'a, W> {
    /// `delegates` must follow `plan`.
    pub fn new(chain: &'a Chain, plan: &Plan, delegates: Delegates) -> Option<Self> {
        let gauge = chain.caps.any().then(|| Gauge::new(chain.caps, chain.emissions(plan)));
        Some(Self { draft: Draft::of(chain, plan)?, delegates, gauge })
    }

    #[inline]
    fn excess(&mut self) -> f64 {
        self.gauge.as_mut().map_or(0.0, |gauge| gauge.measure(self.draft.chain, self.draft.change()))
    }

    /// Asks about the proposed change. The mediator adds `penalty` per unit of emissions above
    /// the caps to a price, and lets no such unit through a vote.
    #[inline]
    pub fn ask(&mut self, allowance: f64, penalty: f64) -> Answer {
        let excess = self.excess();
        match self.delegates.ask(self.draft.change(), allowance) {
            answer if excess == 0.0 => answer,
            Answer::Price(price) => Answer::Price(price + penalty * excess),
            Answer::Vote(_) => Answer::Vote(excess < 0.0),
        }
    }

    /// Makes the change that was last asked about part of the draft.
    #[inline]
    pub fn adopt(&mut self) {
        self.delegates.adopt(self.draft.change());
        self.commit();
    }

    /// Makes the proposed change part of the draft without a vote.
    pub fn impose(&mut self) {
        self.excess();
        self.delegates.follow(self.draft.change());
        self.commit();
    }

    #[inline]
    fn commit(&mut self) {
        self.draft.commit();
        if let Some(gauge) = &mut self.gauge {
            gauge.commit();
        }
    }
}
