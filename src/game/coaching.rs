//! What the debrief of the full level tells one party about its own play.

use super::round::Round;
use super::score::Earnings;
use super::state::Game;
use crate::negotiation::{Author, Kind, Money, PartyId, Proposal};

/// A step must be this much longer than the agreed one for the debrief to call its plan bolder.
const CLEARLY_BOLDER: f64 = 0.2;

/// A round without an agreement, though a proposal would have brought the party something.
#[derive(Debug, Clone, PartialEq)]
pub struct LostRound {
    /// From 1.
    pub round: usize,
    /// What the nearest such proposal would have added to the score in this round alone.
    pub cost: Money,
    /// Whether the party's own veto was the only one against it.
    pub is_own_doing: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct ConcernResult {
    pub id: String,
    pub text: String,
    pub worth: Money,
    pub rounds_held: usize,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Coaching {
    pub earnings: Earnings,
    /// In the order of `earnings.concerns`.
    pub concerns: Vec<ConcernResult>,
    pub lost_rounds: Vec<LostRound>,
    /// Each round, from 1, in which a better proposal for it passed too, with what that would have added to the round.
    pub outranked: Vec<(usize, Money)>,
    /// The rounds, from 1, in which a bolder plan than the agreed one was on the ballot, and what even shares of the
    /// difference would have added to the score in those rounds alone.
    pub timid_rounds: Vec<(usize, Money)>,
    /// For each party, what the score would have gained had that bot got just what it would have signed for.
    pub overpaid: Vec<Money>,
    /// Its score had every person approved every gain.
    pub approving: Option<Money>,
}

impl<K: Kind> Game<K> {
    pub(super) fn coaching(&self, party: PartyId) -> Option<Coaching> {
        let (_, standing) = self.setup.as_ref().zip(self.standing())?;
        let model = &*self.case.model;
        let deals =
            || (0..self.rules.rounds).map(|number| self.rounds.get(number).map_or(standing, |round| round.after()));
        let concerns = self.concerns(party).iter().map(|concern| ConcernResult {
            id: concern.id.clone(),
            text: concern.text(model),
            worth: concern.worth,
            rounds_held: deals().filter(|deal| concern.holds(model, &deal.priced.plan)).count(),
        });
        Some(Coaching {
            earnings: self.earnings(party),
            concerns: concerns.collect(),
            lost_rounds: (0..self.rounds.len()).filter_map(|number| self.lost_round(number, party)).collect(),
            outranked: (0..self.rounds.len()).filter_map(|number| self.outranked(number, party)).collect(),
            timid_rounds: (0..self.rounds.len()).filter_map(|number| self.timid_round(number)).collect(),
            overpaid: self.case.party_ids().map(|bot| self.overpaid(bot, party)).collect(),
            approving: self.approving.get(party.0).copied(),
        })
    }

    /// What a proposal adds to a party's round, in money and by its concerns.
    fn worth_of(&self, round: &Round<K::Plan>, index: usize, party: PartyId) -> Money {
        let deal = &round.proposals[index].deal;
        let concerns = self.concern_gains(party, &deal.priced.plan, &round.before.priced.plan);
        round.before.net_cost(party) - deal.net_cost(party) + concerns.sum()
    }

    fn outranked(&self, number: usize, party: PartyId) -> Option<(usize, Money)> {
        let round = &self.rounds[number];
        let agreed = self.worth_of(round, round.winner?, party);
        let passed = (0..round.proposals.len()).filter(|&index| round.vetoers(index).is_empty());
        let more = passed.map(|index| self.worth_of(round, index, party)).max()? - agreed;
        (more > Money::ZERO).then_some((number + 1, more))
    }

    fn timid_round(&self, number: usize) -> Option<(usize, Money)> {
        let round = &self.rounds[number];
        let step = |index: usize| round.proposals[index].deal.even_step(&round.before);
        let drafted =
            (0..round.proposals.len()).filter(|&index| !matches!(round.proposals[index].author, Author::Counter(_)));
        let more = drafted.map(step).max()? - step(round.winner?);
        let is_clear = more > step(round.winner?).abs().scaled(CLEARLY_BOLDER);
        is_clear.then(|| (number + 1, more.scaled(1.0 / self.rules.rounds as f64)))
    }

    /// A share that is won stays won, so it counts in all further rounds. No more is counted than the bot gained.
    fn overpaid(&self, bot: PartyId, party: PartyId) -> Money {
        if bot == party || self.seats[bot].is_person || !self.rules.terms.mechanism.has_payments() {
            return Money::ZERO;
        }
        let spare = |(number, round): (usize, &Round<K::Plan>)| {
            let offer = Proposal { author: Author::Counter(party), ..round.proposals[round.winner?].clone() };
            let gained = round.before.net_cost(bot) - offer.deal.net_cost(bot);
            let spare = (-self.voter_in(number, bot)?.true_need(&offer)).min(gained).max(Money::ZERO);
            Some(spare.scaled((self.rules.rounds - number) as f64 / self.rules.rounds as f64))
        };
        self.rounds.iter().enumerate().filter_map(spare).sum()
    }

    /// It goes by the proposal that came nearest to passing.
    fn lost_round(&self, number: usize, party: PartyId) -> Option<LostRound> {
        let round = &self.rounds[number];
        if !round.is_closed || round.winner.is_some() {
            return None;
        }
        let gain = |index: usize| self.worth_of(round, index, party);
        let others_against = |index: usize| round.vetoers(index).iter().filter(|&&vetoer| vetoer != party).count();
        let gainful = (0..round.proposals.len()).filter(|&index| gain(index) > Money::ZERO);
        let nearest = gainful.min_by_key(|&index| (others_against(index), index))?;
        let cost = gain(nearest).scaled(1.0 / self.rules.rounds as f64);
        Some(LostRound { round: number + 1, cost, is_own_doing: others_against(nearest) == 0 })
    }
}
