//! The state of a game, and how an event changes it.

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::Event;
use super::round::Round;
use super::setup::Setup;
use super::talk::{Message, Talk};
use crate::colony::Budget;
use crate::negotiation::{
    Author, Case, Deal, Kind, Level, Money, PartyId, Persona, Priced, Proposal, Stance, Terms, Violation, Voter,
    elapsed,
};

use crate::scenario::{Preferences, limits, printable};

/// What is fixed before a game starts.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Rules {
    #[serde(flatten)]
    pub terms: Terms,
    #[serde(default, skip_serializing_if = "Level::is_basic")]
    pub level: Level,
    pub rounds: usize,
    /// The most proposals that the search puts on one ballot.
    pub proposals: usize,
    pub seed: u64,
    /// How often a workshop has played its scenario before. That changes the rounds' searches, but not planning alone.
    #[serde(default, skip_serializing_if = "is_first_play")]
    pub play: u64,
    /// For each search; by default it follows the scenario's size.
    pub budget: Option<Budget>,
}

fn is_first_play(play: &u64) -> bool {
    *play == 0
}

impl Rules {
    /// Whether rules that were read from a file are within the limits.
    pub fn are_sound(&self) -> bool {
        let is_bounded = !matches!(self.budget, Some(Budget::Time(time)) if time.as_secs_f64() > limits::SECONDS);
        is_bounded
            && (1..=limits::ROUNDS).contains(&self.rounds)
            && (1..=3).contains(&self.proposals)
            && (1..=limits::BALLOT_SIZE).contains(&self.terms.ballot_size)
    }

    /// The budget that was set, or this many plans.
    pub fn budget_or(&self, effort: u64) -> Budget {
        self.budget.unwrap_or(Budget::Effort(effort))
    }

    /// From the layered choices, whose lowest layer leaves nothing open but the level, the seed and the budget.
    pub fn new(preferences: Preferences, local_search: bool, colony: bool) -> Self {
        let Preferences { level, mechanism, rule, ballot_size, rounds, proposals, seed, budget } = preferences;
        let (mechanism, rule) = (mechanism.unwrap_or_default(), rule.unwrap_or_default());
        let terms = Terms { mechanism, rule, ballot_size: ballot_size.unwrap_or(1), local_search, colony };
        let (rounds, proposals) = (rounds.unwrap_or(1), proposals.unwrap_or(1));
        Self { terms, level: level.unwrap_or_default(), rounds, proposals, seed: seed.unwrap_or(1), play: 0, budget }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    /// Planning alone is being worked out.
    Preparing,
    Searching,
    Voting,
    /// The rounds are over, and the best plan is being sought with open books.
    Reviewing,
    Over,
}

pub(super) struct Seat<R> {
    pub is_person: bool,
    pub stance: Stance,
    pub red_lines: Vec<R>,
}

/// What the rounds are measured against, and what they start from.
#[derive(Clone)]
pub(super) struct Baseline<P> {
    pub alone: Priced<P>,
    pub fallback: Deal<P>,
}

/// The first event of games under the same rules, which is worked out once for all of them.
pub(super) type Opening<K> = Arc<OnceLock<Result<Event<<K as Kind>::Plan, <K as Kind>::RedLine>, Violation>>>;

pub struct Game<K: Kind> {
    pub(super) case: Arc<Case<K>>,
    pub(super) rules: Rules,
    pub(super) seats: Vec<Seat<K::RedLine>>,
    pub(super) opening: Opening<K>,
    pub(super) baseline: Option<Baseline<K::Plan>>,
    /// The deal, at the full level. `case` then has its costs, personas and targets.
    pub(super) setup: Option<Setup<K::RedLine>>,
    pub(super) rounds: Vec<Round<K::Plan>>,
    pub(super) messages: Vec<Message>,
    pub(super) has_ended: bool,
    pub(super) best: Option<Priced<K::Plan>>,
    /// Each party's score had every person approved every gain; empty until that is known.
    pub(super) approving: Vec<Money>,
    /// Rises whenever a search that is under way would be out of date.
    pub(super) epoch: u64,
}

impl<K: Kind> Game<K> {
    /// Older messages are forgotten.
    const MOST_MESSAGES: usize = 500;
    /// So many empty ballots in a row show that there is nothing more to find.
    const EMPTY_BALLOTS_TO_END: usize = 2;

    /// A game with a bot in every seat.
    pub fn new(case: Arc<Case<K>>, rules: Rules) -> Self {
        let seat = |_| Seat { is_person: false, stance: Persona::Honest.stance(0.0), red_lines: Vec::new() };
        let seats = case.party_ids().map(seat).collect();
        let (rounds, messages) = (Vec::new(), Vec::new());
        let (baseline, setup, best, approving) = (None, None, None, Vec::new());
        let opening = Opening::<K>::default();
        Self {
            case,
            rules,
            seats,
            opening,
            baseline,
            setup,
            rounds,
            messages,
            has_ended: false,
            best,
            approving,
            epoch: 0,
        }
    }

    pub(super) fn sharing(self, opening: &Opening<K>) -> Self {
        Self { opening: Arc::clone(opening), ..self }
    }

    /// The same deal before its first round, with people in these seats.
    pub(super) fn afresh(&self, people: &[PartyId]) -> Self {
        let mut game = Self::new(Arc::clone(&self.case), self.rules);
        (game.baseline, game.setup) = (self.baseline.clone(), self.setup.clone());
        people.iter().for_each(|&party| game.seats[party].is_person = true);
        game
    }

    /// The number of rounds that ended in an agreement.
    pub fn agreements(&self) -> usize {
        self.rounds.iter().filter(|round| round.winner.is_some()).count()
    }

    pub fn phase(&self) -> Phase {
        if self.baseline.is_none() {
            Phase::Preparing
        } else if self.best.is_some() {
            Phase::Over
        } else if self.has_ended {
            Phase::Reviewing
        } else if self.open_round().is_some() {
            Phase::Voting
        } else {
            Phase::Searching
        }
    }

    /// The round being searched or voted on, from 1; afterwards the last that was played.
    pub fn round_number(&self) -> usize {
        (self.rounds.len() + usize::from(matches!(self.phase(), Phase::Preparing | Phase::Searching))).max(1)
    }

    /// The seats that people hold.
    pub fn people(&self) -> Vec<PartyId> {
        self.case.party_ids().filter(|&party| self.seats[party].is_person).collect()
    }

    /// The people whose votes are still missing on an open ballot.
    pub fn awaited(&self) -> Vec<PartyId> {
        let is_awaited = |&party: &PartyId| self.open_round().is_some_and(|round| round.votes[party].is_none());
        self.people().into_iter().filter(is_awaited).collect()
    }

    pub(super) fn open_round(&self) -> Option<&Round<K::Plan>> {
        self.rounds.last().filter(|round| !round.is_closed)
    }

    /// The agreement, or what stands without one.
    pub(super) fn standing(&self) -> Option<&Deal<K::Plan>> {
        self.rounds.last().map(Round::after).or(self.baseline.as_ref().map(|baseline| &baseline.fallback))
    }

    fn elapsed(&self) -> f64 {
        elapsed(self.round_number(), self.rules.rounds)
    }

    /// The instructions that each delegate follows now.
    pub(super) fn stances(&self) -> Vec<Stance> {
        let usual = |party: PartyId| self.case.roles[party].persona.stance(self.elapsed());
        let stance = |party: PartyId| match &self.seats[party] {
            seat if seat.is_person => seat.stance,
            _ if self.is_held_to_truth(party) => Stance { margin: 0, ..usual(party) },
            _ => usual(party),
        };
        self.case.party_ids().map(stance).collect()
    }

    /// At the full level only a bluffer pads its prices, and only until it is caught.
    fn is_held_to_truth(&self, bot: PartyId) -> bool {
        self.setup.is_some() && (self.case.roles[bot].persona != Persona::Bluffer || self.was_caught(bot))
    }

    pub(super) fn was_caught(&self, party: PartyId) -> bool {
        self.rounds.iter().flat_map(Round::audits).any(|(_, audited, returned)| audited == party && returned.is_some())
    }

    /// By how much a party's claim in a deal lies above the truth.
    pub(super) fn padding(&self, deal: &Deal<K::Plan>, party: PartyId) -> Money {
        match &self.baseline {
            Some(baseline) if self.rules.terms.mechanism.has_payments() => {
                deal.settlement.claims[party] - (deal.priced.costs[party] - baseline.alone.costs[party])
            }
            _ => Money::ZERO,
        }
    }

    /// What that takes from the others. The rest of it comes out of the party's own share.
    pub(super) fn profit_of_padding(&self, deal: &Deal<K::Plan>, party: PartyId) -> Money {
        self.padding(deal, party).scaled(1.0 - 1.0 / self.seats.len() as f64)
    }

    /// How a seat's numbers would vote on the open ballot: a bot by its persona, a person's delegate as an honest party.
    pub(super) fn voter(&self, party: PartyId) -> Option<Voter<'_, K::Plan>> {
        self.voter_in(self.rounds.len().checked_sub(1)?, party)
    }

    pub(super) fn voter_in(&self, index: usize, party: PartyId) -> Option<Voter<'_, K::Plan>> {
        let (round, is_person) = (self.rounds.get(index)?, self.seats[party].is_person);
        let voter = Voter {
            party,
            persona: if is_person { Persona::Honest } else { self.case.roles[party].persona },
            stance: self.stances()[party],
            mechanism: self.rules.terms.mechanism,
            elapsed: elapsed(index + 1, self.rules.rounds),
            alone: self.baseline.as_ref()?.alone.costs[party],
            standing: &round.before,
            interests: if is_person { None } else { self.interests(party, index) },
        };
        Some(self.affronted(voter, round))
    }

    /// Whether a plan crosses one of a seat's red lines.
    pub(super) fn crosses(&self, seat: PartyId, plan: &K::Plan) -> bool {
        self.seats[seat].red_lines.iter().any(|line| self.case.model.crosses(plan, line))
    }

    pub(super) fn red_lines(&self) -> Vec<K::RedLine> {
        self.seats.iter().flat_map(|seat| seat.red_lines.iter().cloned()).collect()
    }

    /// Records an event. One that does not fit the game, as from a damaged file, changes nothing.
    pub fn apply(&mut self, event: Event<K::Plan, K::RedLine>) -> Result<(), Violation> {
        if !self.fits(&event) {
            return Err(Violation("it does not fit the game so far".to_owned()));
        }
        self.epoch += u64::from(!matches!(event, Event::Said { .. }));
        let (round_number, standing, stances) = (self.round_number(), self.standing().cloned(), self.stances());
        match (event, self.rounds.last_mut()) {
            (Event::Seated { seat, person }, _) => self.seats[seat].is_person = person,
            (Event::Opened { alone, fallback, setup }, _) => {
                if let Some(setup) = &setup {
                    self.case = Arc::new(setup.applied_to(&self.case));
                }
                (self.baseline, self.setup) = (Some(Baseline { alone, fallback: Deal::unpaid(fallback) }), setup);
            }
            (Event::Talked(talk), Some(round)) => {
                if let (Talk::Audited { party, returned: Some(_), .. }, Some(baseline)) = (&talk, &self.baseline) {
                    round.unpad(*party, baseline.alone.costs[*party]);
                    self.seats[*party].stance.margin = 0;
                }
                if let Talk::Answered { to, .. } = talk {
                    // Whoever has voted meanwhile gets to vote again, knowing the answer.
                    round.reopen(to);
                }
                round.talk.push(talk);
            }
            (Event::Instructed { seat, stance }, _) => self.seats[seat].stance = stance,
            (Event::RedLine { seat, line }, _) => {
                let lines = &mut self.seats[seat].red_lines;
                if lines.contains(&line) { lines.retain(|other| *other != line) } else { lines.push(line) }
            }
            (Event::Tabled { proposals, drafts }, _) => {
                if let Some(before) = standing {
                    let mut round = Round::new(before, drafts, stances);
                    proposals.into_iter().for_each(|proposal| round.table(&*self.case.model, proposal));
                    self.rounds.push(round);
                }
            }
            (Event::Countered { proposal }, Some(round)) => round.table(&*self.case.model, proposal),
            (Event::Voted { seat, cast }, Some(round)) => round.cast(seat, cast),
            (Event::Marked { seat, marks }, Some(round)) => round.marks[seat] = marks,
            (Event::Closed { winner }, Some(round)) => {
                (round.is_closed, round.winner) = (true, winner);
                let empty = self.rounds.iter().rev().take_while(|round| round.proposals.is_empty()).count();
                self.has_ended = empty >= Self::EMPTY_BALLOTS_TO_END || self.rounds.len() >= self.rules.rounds;
            }
            (Event::Said { seat, text }, _) => {
                self.messages.push(Message { round: round_number, by: seat, text: printable(&text).into() });
                self.messages.drain(..self.messages.len().saturating_sub(Self::MOST_MESSAGES));
            }
            (Event::Ended, _) => {
                self.rounds.pop_if(|round| !round.is_closed);
                self.has_ended = true;
            }
            (Event::Reviewed { best, approving }, _) => (self.best, self.approving) = (Some(best), approving),
            (
                Event::Countered { .. }
                | Event::Talked(_)
                | Event::Marked { .. }
                | Event::Voted { .. }
                | Event::Closed { .. },
                None,
            ) => {}
        }
        Ok(())
    }

    fn fits(&self, event: &Event<K::Plan, K::RedLine>) -> bool {
        let (count, phase) = (self.seats.len(), self.phase());
        let is_seat = |seat: &PartyId| seat.0 < count;
        let is_plan =
            |priced: &Priced<K::Plan>| priced.costs.len() == count && self.case.model.check(&priced.plan).is_ok();
        let is_proposal = |proposal: &Proposal<K::Plan>| {
            let Deal { priced, settlement } = &proposal.deal;
            let has_author = !matches!(proposal.author, Author::Offer(seat) | Author::Counter(seat) if !is_seat(&seat));
            has_author
                && printable(&proposal.headline) == proposal.headline
                && is_plan(priced)
                && settlement.claims.len() == count
                && settlement.shares.len() == count
        };
        let ballot = self.open_round().map(|round| round.proposals.len());
        match event {
            Event::Seated { seat, .. } | Event::Instructed { seat, .. } | Event::Said { seat, .. } => is_seat(seat),
            Event::Opened { alone, fallback, setup } => {
                let fits_level = setup.as_ref().map_or(self.rules.level.is_basic(), |setup| setup.fits(&self.case));
                phase == Phase::Preparing && is_plan(alone) && is_plan(fallback) && fits_level
            }
            Event::Talked(talk) => self.fits_talk(talk),
            Event::RedLine { seat, line } => self.case.model.red_line_owner(line) == Some(*seat),
            Event::Tabled { proposals, drafts } => {
                phase == Phase::Searching
                    && proposals.iter().all(is_proposal)
                    && drafts.iter().all(|costs| costs.len() == count)
            }
            Event::Countered { proposal } => ballot.is_some() && is_proposal(proposal),
            Event::Voted { seat, cast } => {
                is_seat(seat) && ballot == Some(cast.vote.replies.len()) && ballot == Some(cast.vote.ranks.len())
            }
            Event::Marked { seat, marks } => is_seat(seat) && ballot.is_some_and(|length| marks.fit(length)),
            Event::Closed { winner } => ballot.is_some_and(|length| winner.is_none_or(|winner| winner < length)),
            Event::Ended => !self.has_ended,
            Event::Reviewed { best, approving } => {
                phase == Phase::Reviewing && is_plan(best) && [0, count].contains(&approving.len())
            }
        }
    }

    fn fits_talk(&self, talk: &Talk) -> bool {
        let (Some(setup), Some(round)) = (&self.setup, self.rounds.last()) else { return false };
        let are_seats = |seats: &[PartyId]| seats.iter().all(|seat| seat.0 < self.seats.len());
        let is_concern = |party: PartyId, concern: usize| concern < setup.hands[party].concerns.len();
        match *talk {
            // A bot tells its concern once the ballot has closed.
            Talk::Told { by, concern, ref charges } => {
                are_seats(&[by]) && is_concern(by, concern) && charges.len() == self.seats.len()
            }
            _ if round.is_closed => false,
            Talk::Asked { by, party, proposal } => are_seats(&[by, party]) && proposal < round.proposals.len(),
            Talk::Answered { by, to, proposal, ref answer } => {
                are_seats(&[by, to])
                    && proposal < round.proposals.len()
                    && answer.concern.is_none_or(|concern| is_concern(by, concern))
                    && printable(&answer.remark) == answer.remark
            }
            Talk::Audited { by, party, .. } => are_seats(&[by, party]),
            Talk::Rumour { about } => are_seats(&[about]),
        }
    }
}
