//! The deal of a game at the full level: costs, personas, concerns and targets, all drawn from the seed.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::params;
use crate::colony::{Rng, Run, Sampling};
use crate::negotiation::{
    Case, Concern, CostFactors, Kind, Mechanism, Money, PartyId, Persona, Priced, Terms, Violation,
};
use crate::scenario::printable;

/// What one party is dealt. `R` is the kind's red line.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Hand<R> {
    pub cost_factors: CostFactors,
    pub persona: Persona,
    /// The even shares that a bot in this seat asks beyond its persona.
    pub temper: f64,
    pub concerns: Vec<Concern<R>>,
    pub target: Money,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Setup<R> {
    pub hands: Vec<Hand<R>>,
    /// The saving that the deal holds, and the unit of its worths: that saving for each party, or a floor.
    pub saving: Money,
    pub even_share: Money,
}

/// A deal, with the plan that the parties would make alone at its costs.
type Dealt<K> = (Setup<<K as Kind>::RedLine>, Priced<<K as Kind>::Plan>);

impl<R: Clone + PartialEq> Setup<R> {
    /// `alone_share` is the share of the run for planning alone.
    pub fn deal<K: Kind<RedLine = R>>(case: &Case<K>, alone_share: f64, run: &Run) -> Result<Dealt<K>, Violation> {
        let mut rng = run.rng();
        let hand = |persona: Persona| Hand {
            cost_factors: std::array::from_fn(|_| 1.0 + within(params::COST_SPREAD, &mut rng)),
            persona,
            temper: within(params::TEMPER_SPREAD, &mut rng)
                + if persona == Persona::Bluffer { params::BLUFFER_TEMPER } else { 0.0 },
            concerns: Vec::new(),
            target: Money::ZERO,
        };
        let hands = personas(case.parties.len(), &mut run.part(2, 0.0).rng()).into_iter().map(hand).collect();
        let mut setup = Self { hands, saving: Money::ZERO, even_share: Money::ZERO };

        let case = setup.applied_to(case);
        let alone = case.plan_alone(&run.part(0, alone_share))?;
        let best = case.improve(Terms::of(Mechanism::Compensation), &alone.plan, &run.part(1, params::SURVEY_SHARE))?;
        setup.saving = (alone.total - best.total).max(Money::ZERO);
        setup.even_share =
            setup.saving.max(alone.total.scaled(params::LEAST_EVEN_SHARE)).scaled(1.0 / case.parties.len() as f64);
        for party in case.party_ids() {
            setup.hands[party].concerns = setup.draw_concerns(&case, party, (&alone, &best), &mut rng);
        }
        for party in case.party_ids() {
            setup.hands[party].target = setup.target(&*case.model, party, &alone.plan);
        }
        Ok((setup, alone))
    }

    /// The scenario with the deal's costs, personas and targets.
    pub fn applied_to<K: Kind<RedLine = R>>(&self, case: &Case<K>) -> Case<K> {
        let mut case = case.clone();
        for ((hand, ledger), role) in self.hands.iter().zip(&mut case.ledgers).zip(&mut case.roles) {
            *ledger = Arc::new(K::rescaled(ledger, hand.cost_factors));
            (role.persona, role.target) = (hand.persona, Some(hand.target));
        }
        case
    }

    /// Whether a deal that was read from a file belongs to the scenario.
    pub fn fits<K: Kind<RedLine = R>>(&self, case: &Case<K>) -> bool {
        let is_concern = |concern: &Concern<R>| {
            printable(&concern.id) == concern.id && concern.lines.iter().all(|line| case.model.has_place_for(line))
        };
        let is_hand = |hand: &Hand<R>| {
            hand.cost_factors.iter().all(|factor| (0.0..=2.0).contains(factor)) && hand.concerns.iter().all(is_concern)
        };
        self.hands.len() == case.parties.len() && self.hands.iter().all(is_hand)
    }

    pub fn audit_fee(&self) -> Money {
        self.even_share.scaled(params::AUDIT_FEE).rounded_up()
    }

    /// Concerns that the best plan breaks: one that is cheap for the group to keep, and one that is dearer.
    fn draw_concerns<K: Kind<RedLine = R>>(
        &self,
        case: &Case<K>,
        party: PartyId,
        (alone, best): (&Priced<K::Plan>, &Priced<K::Plan>),
        rng: &mut Rng,
    ) -> Vec<Concern<R>> {
        let model = &*case.model;
        let cost_of = |lines: &[R]| Some(case.price(model.keeping(&best.plan, lines)?).ok()?.total - best.total);
        let mut possible = model.concerns_against(party, &best.plan);
        rng.shuffle(&mut possible);
        possible.truncate(params::CONCERNS_PRICED);
        let mut priced: Vec<(Money, Vec<R>)> =
            possible.into_iter().filter_map(|lines| Some((cost_of(&lines)?, lines))).collect();
        priced.sort_by_key(|&(cost, _)| cost);
        let bearable = priced.partition_point(|&(cost, _)| cost <= self.even_share.scaled(params::DEAREST_CONCERN));
        priced.truncate(bearable.max(params::CONCERNS_PER_SEAT));
        // The first choice is from the cheaper half. After it the dearer half has its turn.
        let middle = priced.len().div_ceil(2);
        rng.shuffle(&mut priced[..middle]);
        rng.shuffle(&mut priced[middle..]);
        if middle > 1 {
            priced[1..].rotate_left(middle - 1);
        }

        let mut reasons = K::CONCERN_REASONS.to_vec();
        rng.shuffle(&mut reasons);
        let (mut concerns, mut taken): (Vec<Concern<R>>, Vec<R>) = (Vec::new(), Vec::new());
        for (_, lines) in priced {
            let together = [taken.clone(), lines.clone()].concat();
            let is_full = concerns.len() == params::CONCERNS_PER_SEAT;
            if is_full || lines.iter().any(|line| taken.contains(line)) || cost_of(&together).is_none() {
                continue;
            }
            let mut concern = Concern { id: reasons[concerns.len()].to_owned(), lines, worth: Money::ZERO };
            let worth = params::LEAST_WORTH + (params::MOST_WORTH - params::LEAST_WORTH) * rng.unit();
            let factor = if concern.holds(model, &alone.plan) { params::GUARD_WORTH } else { 1.0 };
            concern.worth = self.even_share.scaled(worth * factor).rounded_up();
            concerns.push(concern);
            taken = together;
        }
        // Their order must not say which is the cheap one.
        rng.shuffle(&mut concerns);
        concerns
    }

    fn target<K: Kind<RedLine = R>>(&self, model: &K, party: PartyId, alone: &K::Plan) -> Money {
        use params::target as weight;
        let worth = |hand: &Hand<R>, holds_alone: bool| -> f64 {
            let concerns = hand.concerns.iter().filter(|concern| concern.holds(model, alone) == holds_alone);
            concerns.map(|concern| concern.worth.share_of(self.even_share)).sum()
        };
        let (own, mut others) = (&self.hands[party], self.hands.iter().collect::<Vec<&Hand<R>>>());
        others.remove(party.0);
        let slacks = || others.iter().map(|hand| 1.0 - hand.persona.holdout(0.5) - hand.temper);
        let charge: f64 = others.iter().map(|hand| params::charge(hand.persona)).sum();

        let mut shares = weight::BASE + if K::SAVES_IN_LEAPS { weight::LEAPS } else { 0.0 };
        shares += weight::SLACK * slacks().sum::<f64>()
            + weight::LEAST_SLACK * others.len() as f64 * slacks().reduce(f64::min).unwrap_or(0.0);
        if others.len() == 1 {
            shares -= weight::SOLE_OPPONENT;
        }
        shares += weight::WISHES * worth(own, false)
            - weight::CHARGES * charge.min(1.0) * (worth(own, false) + worth(own, true));
        shares -= weight::OTHERS_GUARDS * others.iter().map(|hand| worth(hand, true)).sum::<f64>();
        self.even_share.scaled(shares.clamp(weight::RANGE.0, weight::RANGE.1)).rounded_up()
    }
}

/// A number from `-spread` to `spread`.
fn within(spread: f64, rng: &mut Rng) -> f64 {
    spread * (2.0 * rng.unit() - 1.0)
}

fn personas(count: usize, rng: &mut Rng) -> Vec<Persona> {
    let deck = params::FIRST_PERSONAS.into_iter().chain(params::FURTHER_PERSONAS.into_iter().cycle());
    // One card more than a small table needs keeps the players guessing who is at it.
    let cards = if count < params::FIRST_PERSONAS.len() { count + 1 } else { count };
    let mut deck: Vec<Persona> = deck.take(cards).collect();
    rng.shuffle(&mut deck);
    deck.truncate(count);
    deck
}
