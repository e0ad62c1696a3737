//! The parties' delegates: the only way from a mediator to a private cost.
//!
//! [`Delegates`] keeps the books in a private field and answers with a vote or, under
//! compensation, a price. A mediator is handed this type and the public model, and nothing else.

use serde::{Deserialize, Serialize};

use super::{Mechanism, Money, PartyId, Rule};
use crate::colony::{Rng, Sampling, stream};

/// All parties' costs in the form that a search needs: quick to ask about a small change.
pub trait CostEvaluator: Clone + Send + Sync {
    /// A public description of the step from the draft to another plan.
    type Change;
    /// A public request for a move that one party works out from its own costs.
    type Request<'a>;
    /// That move. It holds no cost.
    type Suggestion;

    /// Tells `effects` what the change does to each party's cost.
    fn evaluate(&mut self, change: &Self::Change, effects: &mut Effects);

    /// Notes that the change is now part of the draft.
    fn adopt(&mut self, _change: &Self::Change) {}

    fn suggest(&self, request: Self::Request<'_>) -> Self::Suggestion;
}

/// Each party's change in cost, added up term by term.
#[derive(Debug, Clone)]
pub struct Effects(Vec<Effect>);

#[derive(Debug, Clone, Copy, Default)]
struct Effect {
    sum: f64,
    size: f64,
}

impl Effects {
    #[inline]
    pub fn add(&mut self, party: PartyId, amount: f64) {
        let effect = &mut self.0[party];
        effect.sum += amount;
        effect.size += amount.abs();
    }
}

impl Effect {
    /// The sum, with terms that cancel up to rounding counted as an exact tie.
    #[inline]
    fn net(self) -> f64 {
        if self.sum.abs() <= 1e-11 * self.size { 0.0 } else { self.sum }
    }
}

/// A party's standing instructions to its delegate.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stance {
    /// Under compensation: the percentage by which losses are overstated and savings understated.
    pub margin: u32,
    /// Under concession: how far the cost may rise in one search, in percent. `None` sets no limit.
    pub give: Option<u32>,
}

impl Stance {
    pub const MOST_MARGIN: u32 = 200;
    pub const MOST_GIVE: u32 = 50;

    /// What a party claims when its cost lies `difference` above its cost alone.
    pub fn claim(self, difference: Money) -> Money {
        difference + difference.abs().scaled(f64::from(self.margin) / 100.0)
    }
}

/// The table's answer to one question.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Answer {
    /// Whether everybody said yes.
    Vote(bool),
    /// The sum of everybody's prices.
    Price(f64),
}

impl Answer {
    /// Whether the draft moves. A mediator who hears prices takes a loss as the parties would
    /// concede it, but on the sum.
    #[inline]
    pub fn passes(self, allowance: f64, rng: &mut Rng) -> bool {
        match self {
            Self::Vote(unanimous) => unanimous,
            Self::Price(price) => concedes(price, allowance, rng),
        }
    }
}

/// Accepts a loss with probability exp(-loss / allowance).
#[inline]
fn concedes(loss: f64, allowance: f64, rng: &mut Rng) -> bool {
    loss <= 0.0 || (loss < 12.0 * allowance && rng.chance((-loss / allowance).exp()))
}

#[derive(Debug, Clone, Copy)]
struct Delegate {
    cost: f64,
    alone: f64,
    margin: f64,
    ceiling: f64,
}

impl Delegate {
    /// The change in this party's claim, so that prices add up to the claim for the whole draft.
    #[inline]
    fn price(&self, effect: f64) -> f64 {
        let before = self.cost - self.alone;
        effect + self.margin * ((before + effect).abs() - before.abs())
    }
}

/// One delegate per party, following one draft. Clone it to follow another.
#[derive(Clone)]
pub struct Delegates<B> {
    evaluator: B,
    mechanism: Mechanism,
    delegates: Vec<Delegate>,
    /// While a party plans alone, only its answer counts.
    speaker: Option<PartyId>,
    effects: Effects,
    rng: Rng,
}

impl<B: CostEvaluator> Delegates<B> {
    /// Seats the delegates. `costs` are the parties' costs under the draft that `books` describe.
    pub fn new(evaluator: B, mechanism: Mechanism, costs: &[f64], alone: &[f64], stances: &[Stance]) -> Self {
        let seat = |((&cost, &alone), stance): ((&f64, &f64), &Stance)| Delegate {
            cost,
            alone,
            margin: f64::from(stance.margin) / 100.0,
            ceiling: stance.give.map_or(f64::INFINITY, |give| cost * (1.0 + f64::from(give) / 100.0)),
        };
        let delegates: Vec<Delegate> = costs.iter().zip(alone).zip(stances).map(seat).collect();
        let effects = Effects(vec![Effect::default(); delegates.len()]);
        Self { evaluator, mechanism, delegates, speaker: None, effects, rng: stream(0) }
    }

    /// Lets one party decide by its own cost, as when it plans alone.
    pub fn hear_only(&mut self, party: PartyId) {
        self.speaker = Some(party);
    }

    /// Whether answers are prices rather than votes.
    pub fn names_prices(&self) -> bool {
        self.speaker.is_some() || self.mechanism.has_payments()
    }

    /// Gives the delegates their own run of luck.
    pub fn reseed(&mut self, seed: u64) {
        self.rng = stream(seed);
    }

    #[inline]
    fn evaluate(&mut self, change: &B::Change) {
        self.effects.0.fill(Effect::default());
        self.evaluator.evaluate(change, &mut self.effects);
    }

    /// Puts a change to the table. `allowance` is the size of loss that the mediator asks the
    /// parties to concede; under veto they concede none.
    #[inline]
    pub fn ask(&mut self, change: &B::Change, allowance: f64) -> Answer {
        self.evaluate(change);
        if let Some(party) = self.speaker {
            return Answer::Price(self.effects.0[party].net());
        }
        let mut table = self.delegates.iter().zip(self.effects.0.iter().map(|effect| effect.net()));
        match self.mechanism {
            Mechanism::Veto => Answer::Vote(table.all(|(_, effect)| effect <= 0.0)),
            Mechanism::Concession => Answer::Vote(table.all(|(delegate, effect)| {
                (effect <= 0.0 || delegate.cost + effect <= delegate.ceiling)
                    && concedes(effect, allowance, &mut self.rng)
            })),
            Mechanism::Compensation => Answer::Price(table.map(|(delegate, effect)| delegate.price(effect)).sum()),
        }
    }

    /// Tells the delegates that the change they were last asked about is now part of the draft.
    #[inline]
    pub fn adopt(&mut self, change: &B::Change) {
        for (delegate, effect) in self.delegates.iter_mut().zip(&self.effects.0) {
            delegate.cost += effect.net();
        }
        self.evaluator.adopt(change);
    }

    /// Moves the draft without a vote, as when an ant sets out from a plan of its own.
    pub fn follow(&mut self, change: &B::Change) {
        self.evaluate(change);
        self.adopt(change);
    }

    /// Asks one party for a move of its own.
    #[inline]
    pub fn suggest(&self, request: B::Request<'_>) -> B::Suggestion {
        self.evaluator.suggest(request)
    }

    /// Holds a vote among several drafts, each followed by its own delegates.
    pub fn elect(rule: Rule, drafts: &[&Self]) -> Option<usize> {
        let parties = drafts.first()?.delegates.len();
        let candidates: Vec<usize> = (0..drafts.len()).collect();
        let cost = |party: usize, draft: usize| Money::round(drafts[draft].delegates[party].cost).amount();
        rule.elect(parties, &candidates, cost)
    }

    /// The costs that the delegates have tracked, for tests to hold against the checker.
    #[cfg(test)]
    pub fn tracked_costs(&self) -> Vec<f64> {
        self.delegates.iter().map(|delegate| delegate.cost).collect()
    }
}
