//! What bots do at the full level, beside voting: they answer, offer, tell, audit and remember.
//!
//! A bot goes by its own figures and by what the whole table has heard.

use super::event::Events;
use super::round::Round;
use super::state::Game;
use super::talk::{Answer, Talk};
use super::voice::{self, Situation};
use super::{Event, params};
use crate::colony::{Rng, Sampling, mix, stream};
use crate::negotiation::{Author, Deal, Interests, Kind, Money, PartyId, Persona, Proposal, Reply, Settlement, Voter};

/// From this share of the rounds on, a bot's words show that time is short.
const LATE: f64 = 0.7;
/// Sets the table's luck apart from the seeds of the rounds' searches.
const LUCK_LABEL: u64 = u64::MAX - 1;

/// What an offer lacks for a party, in even shares of the round's boldest step.
fn greed<P>(round: &Round<P>, offer: &Proposal<P>, lack: Money) -> f64 {
    let drafted = round.proposals.iter().take_while(|proposal| !matches!(proposal.author, Author::Counter(_)));
    let step = drafted.chain([offer]).map(|proposal| proposal.deal.even_step(&round.before).abs()).max();
    lack.share_of(step.unwrap_or_default()).min(params::MOST_GREED)
}

impl<K: Kind> Game<K> {
    fn bots(&self) -> impl Iterator<Item = PartyId> {
        self.case.party_ids().filter(|&party| !self.seats[party].is_person)
    }

    /// Random numbers for one occasion in this round.
    fn luck(&self, occasion: usize) -> Rng {
        stream(mix(mix(mix(self.rules.seed, LUCK_LABEL), self.rounds.len() as u64), occasion as u64))
    }

    /// What the table does in answer to an event that has just been applied.
    pub(super) fn reactions(&self, event: &Event<K::Plan, K::RedLine>) -> Events<K> {
        let (Some(round), Some(_)) = (self.rounds.last(), &self.setup) else { return Vec::new() };
        let talk = |talk: Vec<Talk>| talk.into_iter().map(Event::Talked).collect::<Events<K>>();
        match *event {
            Event::Tabled { .. } if self.rules.terms.mechanism.has_payments() => talk(self.audits_and_rumours()),
            Event::Talked(Talk::Asked { by, party, proposal }) if !self.seats[party].is_person => {
                talk(Vec::from_iter(self.answer(party, by, proposal, true)))
            }
            Event::Countered { proposal: Proposal { author: Author::Counter(by), .. } } => {
                let index = round.proposals.len() - 1;
                let mut answers: Vec<Talk> = self.bots().filter_map(|bot| self.answer(bot, by, index, false)).collect();
                // Refusals come last, since a small screen shows only the latest talk.
                answers.sort_by_key(|said| matches!(said, Talk::Answered { answer, .. } if !answer.would_sign));
                let mut events = talk(answers);
                events.extend(self.answering_offer(round).map(|proposal| Event::Countered { proposal }));
                events
            }
            Event::Closed { .. } if !self.has_ended => talk(Vec::from_iter(self.complaint(round))),
            _ => Vec::new(),
        }
    }

    /// What a bot weighs beside money, in the round at `index`.
    pub(super) fn interests(&self, bot: PartyId, index: usize) -> Option<Interests<'_, K::Plan>> {
        let hand = &self.setup.as_ref()?.hands[bot];
        let standing = self.rounds.get(index).map(|round| &round.before).or(self.standing())?;
        let concerns = move |plan: &K::Plan| self.concern_gains(bot, plan, &standing.priced.plan).sum();
        let grudges = self.case.party_ids().map(|party| self.grudge(bot, party, index)).collect();
        Some(Interests { concerns: Box::new(concerns), temper: hand.temper, grudges })
    }

    /// A bot that refuses a party's first offer of a round asks more of its second at once, and its answer includes
    /// that. Otherwise an outrageous offer would be the cheapest way to hear everybody's least price.
    pub(super) fn affronted<'a>(&self, mut voter: Voter<'a, K::Plan>, round: &Round<K::Plan>) -> Voter<'a, K::Plan> {
        let affront = |party: PartyId| {
            let first = round.proposals.iter().find(|proposal| proposal.author == Author::Counter(party));
            // A concern that the party could not know of is no affront.
            let excused = |offer: &Proposal<K::Plan>| (-voter.concerns(&offer.deal)).max(Money::ZERO);
            let lack = first.map_or(0.0, |offer| greed(round, offer, voter.true_need(offer) - excused(offer)));
            params::AFFRONT * (lack - params::NEAR_MISS).max(0.0)
        };
        let affronts: Vec<f64> = self.case.party_ids().map(affront).collect();
        for (grudge, affront) in voter.interests.iter_mut().flat_map(|interests| &mut interests.grudges).zip(affronts) {
            *grudge += affront;
        }
        voter
    }

    /// How a party has treated a bot before the round at `index`.
    fn grudge(&self, bot: PartyId, party: PartyId, index: usize) -> f64 {
        let mut grudge = 0.0;
        for round in self.rounds.iter().take(index) {
            for (index, proposal) in round.proposals.iter().enumerate() {
                let vetoers = round.vetoers(index);
                if proposal.author == Author::Counter(party) && vetoers.contains(&bot) {
                    let lack = round.votes[bot].as_ref().and_then(|cast| cast.vote.lack(index)).unwrap_or_default();
                    grudge += params::REFUSED_OFFER + params::GREEDY_OFFER * greed(round, proposal, lack);
                } else if proposal.author == Author::Offer(bot) && vetoers == [party] {
                    grudge += params::SANK_OFFER;
                } else if proposal.author == Author::Offer(bot) && round.winner == Some(index) {
                    grudge -= params::SIGNED_OFFER;
                }
            }
            for (by, audited, returned) in round.audits() {
                match returned {
                    Some(_) if audited == party => grudge += params::CAUGHT_PADDING,
                    None if (by, audited) == (party, bot) => grudge += params::WRONGLY_AUDITED,
                    _ => {}
                }
            }
        }
        grudge.clamp(params::GRUDGE_RANGE.0, params::GRUDGE_RANGE.1)
    }

    /// Only a bot that is asked says how much less it would sign for.
    fn answer(&self, bot: PartyId, to: PartyId, index: usize, is_asked: bool) -> Option<Talk> {
        let (round, voter) = self.open_round().zip(self.voter(bot))?;
        let proposal = &round.proposals[index];
        let is_paid = self.rules.terms.mechanism.has_payments();
        let as_it_is = voter.stated_need(proposal);
        let would_sign = if is_paid { as_it_is <= Money::ZERO } else { voter.reply(proposal).is_yes() };
        // The amount must hold for an offer that the asker builds on it, of which the bot may want more or less.
        let in_offer = voter.stated_need(&Proposal { author: Author::Counter(to), ..proposal.clone() });
        let need = if would_sign { in_offer.min(Money::ZERO) } else { in_offer.max(as_it_is) };
        let mut gains = self.concern_gains(bot, &proposal.deal.priced.plan, &round.before.priced.plan);
        let concern = if would_sign { None } else { gains.position(|gain| gain < Money::ZERO) };
        let situation = match (would_sign, self.grudge(bot, to, self.rounds.len() - 1)) {
            (true, ..0.0) => Situation::Grateful,
            (true, _) => Situation::Content,
            (false, params::AUDIBLE_GRUDGE..) => Situation::Resentful,
            (false, _) if voter.elapsed >= LATE => Situation::RunningOut,
            (false, _) => Situation::WantsMore,
        };
        let mut rng = self.luck((1 + round.talk.len()) * self.seats.len() + bot.0);
        let remark = voice::remark(voter.persona, situation, &mut rng).to_owned();
        let need = (is_paid && (is_asked || !would_sign)).then_some(need);
        Some(Talk::Answered { by: bot, to, proposal: index, answer: Answer { would_sign, need, concern, remark } })
    }

    /// Once a round, a bot that refuses the latest offer puts the same plan forward on its own terms.
    fn answering_offer(&self, round: &Round<K::Plan>) -> Option<Proposal<K::Plan>> {
        let mut after_first =
            round.proposals.iter().skip_while(|proposal| !matches!(proposal.author, Author::Counter(_)));
        if !self.rules.terms.mechanism.has_payments()
            || after_first.any(|proposal| matches!(proposal.author, Author::Offer(_)))
        {
            return None;
        }
        let refused = round.proposals.last()?;
        self.bots().find_map(|bot| {
            let voter = self.voter(bot)?;
            let weight = |party: PartyId| if party == bot { voter.persona.slant() } else { 1.0 };
            let weights: Vec<f64> = self.case.party_ids().map(weight).collect();
            let settlement =
                Settlement::fund(refused.deal.settlement.claims.clone(), &round.before.settlement, &weights)?;
            let deal = Deal { priced: refused.deal.priced.clone(), settlement };
            let is_step = deal.even_step(&round.before) > Money::ZERO;
            if !is_step || voter.reply(refused).is_yes() || round.proposals.iter().any(|other| other.deal.equals(&deal))
            {
                return None;
            }
            let offer = Proposal::after(&*self.case.model, &round.before, &round.proposals, Author::Offer(bot), deal);
            voter.reply(&offer).is_yes().then_some(offer)
        })
    }

    /// A bot that has refused the mediator's proposal for a concern tells it. One that would rather be paid for it
    /// waits until a round is lost. One concern a round keeps the mediator's task in bounds.
    fn complaint(&self, round: &Round<K::Plan>) -> Option<Talk> {
        let first = &round.proposals.first()?.deal.priced.plan;
        self.bots().find_map(|bot| {
            let is_patient = matches!(self.case.roles[bot].persona, Persona::Tough | Persona::Bluffer);
            if round.votes[bot].as_ref()?.vote.replies[0] != Reply::Concern || (is_patient && round.winner.is_some()) {
                return None;
            }
            let mut gains = self.concern_gains(bot, first, &round.after().priced.plan);
            self.telling(bot, gains.position(|gain| gain < Money::ZERO)?).ok()
        })
    }

    /// A bot follows up the last round's rumours, where nobody has. Then new ones go round.
    fn audits_and_rumours(&self) -> Vec<Talk> {
        let mut talk: Vec<Talk> = Vec::new();
        let (mut rng, even_share) = (self.luck(0), self.setup.as_ref().map_or(Money::ZERO, |setup| setup.even_share));
        let last = self.rounds.iter().rfind(|round| round.is_closed);
        for party in self.case.party_ids() {
            let is_suspect = last.is_some_and(|last| {
                last.talk.contains(&Talk::Rumour { about: party })
                    && last.audits().all(|(_, audited, _)| audited != party)
            });
            let is_able = |&bot: &PartyId| {
                let has_move = talk.iter().filter(|talk| talk.mover() == Some(bot)).count() < params::MOVES_PER_ROUND;
                bot != party && has_move && matches!(self.case.roles[bot].persona, Persona::Tough | Persona::Honest)
            };
            let padding = self.padding_on_ballot(party).share_of(even_share);
            let is_rumoured =
                rng.chance((params::FALSE_RUMOUR + params::RUMOUR_PER_PADDING * padding).min(params::MOST_RUMOUR));
            if is_suspect && let Some(bot) = self.bots().find(is_able) {
                talk.extend(self.audit(bot, party));
            } else if is_rumoured && self.seats.len() > 1 && (padding > 0.0 || !self.was_caught(party)) {
                talk.push(Talk::Rumour { about: party });
            }
        }
        talk
    }
}
