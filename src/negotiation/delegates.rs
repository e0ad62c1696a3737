//! The parties' delegates: the only way from a mediator to a private cost.
//!
//! [`Delegates`] keeps the costs in a private field, and answers only as the agreed terms allow: with
//! a vote or a price, a suggested move, or the winner of a ballot. A mediator is handed this type and
//! the public model, and nothing else.

use serde::{Deserialize, Serialize};

use super::evaluator::{CostEvaluator, Effects};
use super::params::annealing::HOPELESS_LOSS;
use super::{Mechanism, Money, PartyId, Terms};
use crate::colony::{Rng, Sampling, stream};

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

/// How lenient the mediator asks the parties to be with one change.
#[derive(Debug, Clone, Copy)]
pub struct Acceptance {
    /// The size of loss that the parties are asked to concede. Under veto they concede none.
    pub temperature: f64,
    /// What a unit of violation adds to a price. A vote lets none through, unless this is 0.
    pub penalty: f64,
}

impl Acceptance {
    /// No loss passes, and no rise in violation.
    pub const STRICT: Self = Self { temperature: 0.0, penalty: f64::INFINITY };

    /// Judges by cost alone.
    pub const fn unconstrained(temperature: f64) -> Self {
        Self { temperature, penalty: 0.0 }
    }
}

/// The parties' answer to one question.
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
    pub fn passes(self, temperature: f64, rng: &mut Rng) -> bool {
        match self {
            Self::Vote(unanimous) => unanimous,
            Self::Price(price) => metropolis(price, temperature, rng),
        }
    }
}

/// Accepts a loss with probability exp(-loss / temperature).
#[inline]
fn metropolis(loss: f64, temperature: f64, rng: &mut Rng) -> bool {
    loss <= 0.0 || (loss < HOPELESS_LOSS * temperature && rng.chance((-loss / temperature).exp()))
}

/// Proof that no mediator is listening. Only this module's parent can make one, and it lends one to
/// [`Kind::plan_alone`](super::Kind::plan_alone) and to nothing else.
pub struct PlanningAlone(pub(super) ());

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
pub struct Delegates<E> {
    evaluator: E,
    terms: Terms,
    delegates: Vec<Delegate>,
    /// While a party plans alone, only its answer counts.
    speaker: Option<PartyId>,
    effects: Effects,
    rng: Rng,
}

impl<E: CostEvaluator> Delegates<E> {
    /// `costs` are the parties' costs under the draft that `evaluator` follows.
    pub fn new(evaluator: E, terms: Terms, costs: &[f64], alone: &[f64], stances: &[Stance]) -> Self {
        let seat = |((&cost, &alone), stance): ((&f64, &f64), &Stance)| Delegate {
            cost,
            alone,
            margin: f64::from(stance.margin) / 100.0,
            ceiling: stance.give.map_or(f64::INFINITY, |give| cost * (1.0 + f64::from(give) / 100.0)),
        };
        let delegates: Vec<Delegate> = costs.iter().zip(alone).zip(stances).map(seat).collect();
        let effects = Effects::new(delegates.len());
        Self { evaluator, terms, delegates, speaker: None, effects, rng: stream(0) }
    }

    /// Lets one party decide by its own exact cost.
    pub fn hear_only(&mut self, party: PartyId, _: &PlanningAlone) {
        self.speaker = Some(party);
    }

    /// Whether answers are prices rather than votes.
    pub fn names_prices(&self) -> bool {
        self.speaker.is_some() || self.terms.mechanism.has_payments()
    }

    /// Whether some changes break a constraint.
    pub fn has_constraints(&self) -> bool {
        self.evaluator.has_constraints()
    }

    /// Gives the delegates their own run of luck.
    pub fn reseed(&mut self, seed: u64) {
        self.rng = stream(seed);
    }

    #[inline]
    fn evaluate(&mut self, change: &E::Change) {
        self.effects.clear();
        self.evaluator.evaluate(change, &mut self.effects);
    }

    /// Asks the parties about a change. Constraints are public, and overrule their votes.
    #[inline]
    pub fn ask(&mut self, change: &E::Change, acceptance: Acceptance) -> Answer {
        self.evaluate(change);
        let answer = self.poll(acceptance.temperature);
        let violation = self.effects.violation();
        if violation == 0.0 || acceptance.penalty == 0.0 {
            return answer;
        }
        match answer {
            Answer::Price(price) => Answer::Price(price + acceptance.penalty * violation),
            Answer::Vote(_) => Answer::Vote(violation < 0.0),
        }
    }

    /// The parties' answer on the costs of the change that was last evaluated.
    #[inline]
    fn poll(&mut self, temperature: f64) -> Answer {
        if let Some(party) = self.speaker {
            return Answer::Price(self.effects.cost_of(party));
        }
        let mut effects = self.delegates.iter().zip(self.effects.costs());
        match self.terms.mechanism {
            Mechanism::Veto => Answer::Vote(effects.all(|(_, effect)| effect <= 0.0)),
            Mechanism::Concession => Answer::Vote(effects.all(|(delegate, effect)| {
                let is_within_limit = effect <= 0.0 || delegate.cost + effect <= delegate.ceiling;
                is_within_limit && metropolis(effect, temperature, &mut self.rng)
            })),
            Mechanism::Compensation => Answer::Price(effects.map(|(delegate, effect)| delegate.price(effect)).sum()),
        }
    }

    /// Tells the delegates that the change they were last asked about is now part of the draft.
    #[inline]
    pub fn adopt(&mut self, change: &E::Change) {
        for (delegate, effect) in self.delegates.iter_mut().zip(self.effects.costs()) {
            delegate.cost += effect;
        }
        self.evaluator.adopt(change);
    }

    /// Moves the draft without a vote, as when an ant sets out from a plan of its own.
    pub fn follow(&mut self, change: &E::Change) {
        self.evaluate(change);
        self.adopt(change);
    }

    /// Asks one party for a move of its own. `None` if the mechanism allows no such request.
    #[inline]
    pub fn suggest(&self, request: E::Request<'_>) -> Option<E::Suggestion> {
        if !E::is_answered(&request, self.terms.mechanism) {
            return None;
        }
        Some(self.evaluator.suggest(request))
    }

    /// Holds a ballot by the agreed rule among several drafts, each followed by its own delegates.
    pub fn elect<'a>(drafts: impl Iterator<Item = &'a Self>) -> Option<usize>
    where
        E: 'a,
    {
        let drafts: Vec<&Self> = drafts.collect();
        let first = drafts.first()?;
        let candidates: Vec<usize> = (0..drafts.len()).collect();
        let cost = |party: usize, draft: usize| Money::round(drafts[draft].delegates[party].cost).amount();
        first.terms.rule.elect(first.delegates.len(), &candidates, cost)
    }

    /// The costs that the delegates have tracked, for tests to hold against the checker.
    #[cfg(test)]
    pub fn tracked_costs(&self) -> Vec<f64> {
        self.delegates.iter().map(|delegate| delegate.cost).collect()
    }
}
