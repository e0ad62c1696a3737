//! The state of a game, and how an event changes it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Cast, Event};
use crate::colony::Budget;
use crate::negotiation::{
    Author, Case, Deal, Kind, Money, PartyId, Persona, Priced, Proposal, Stance, Terms, Violation, Voter, elapsed,
    title_after,
};

use crate::scenario::{Preferences, limits, printable};

/// What is fixed before a game starts.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Rules {
    #[serde(flatten)]
    pub terms: Terms,
    pub rounds: usize,
    /// The most proposals that the search puts on one ballot.
    pub proposals: usize,
    pub seed: u64,
    /// For each search; by default it follows the scenario's size.
    pub budget: Option<Budget>,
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

    /// From the layered choices, whose lowest layer leaves nothing open but the budget.
    pub fn new(preferences: Preferences, local_search: bool, colony: bool) -> Self {
        let Preferences { mechanism, rule, ballot_size, rounds, proposals, seed, budget } = preferences;
        let (mechanism, rule) = (mechanism.unwrap_or_default(), rule.unwrap_or_default());
        let terms = Terms { mechanism, rule, ballot_size: ballot_size.unwrap_or(1), local_search, colony };
        Self { terms, rounds: rounds.unwrap_or(1), proposals: proposals.unwrap_or(1), seed: seed.unwrap_or(0), budget }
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

pub(super) struct Round<P> {
    /// What stood when the round began.
    pub before: Deal<P>,
    pub proposals: Vec<Proposal<P>>,
    /// For each proposal, its title as each party reads it.
    pub titles: Vec<Vec<String>>,
    pub drafts: Vec<Vec<Money>>,
    pub votes: Vec<Option<Cast>>,
    pub is_closed: bool,
    pub winner: Option<usize>,
}

impl<P> Round<P> {
    /// Puts a proposal on the ballot, on which everybody then votes anew.
    fn table<K: Kind<Plan = P>>(&mut self, model: &K, proposal: Proposal<P>) {
        let title = |reader: PartyId| {
            let plans = self.proposals.iter().map(|other| &*other.deal.priced.plan);
            let earlier: Vec<(&P, &str)> =
                plans.zip(self.titles.iter().map(|titles| titles[reader].as_str())).collect();
            title_after(model, (&self.before.priced.plan, &proposal.deal.priced.plan), &earlier, Some(reader))
        };
        self.titles.push(PartyId::all(self.votes.len()).map(title).collect());
        self.proposals.push(proposal);
        self.votes.fill(None);
    }

    /// What stands after the round.
    pub fn after(&self) -> &Deal<P> {
        self.winner.map_or(&self.before, |winner| &self.proposals[winner].deal)
    }
}

/// What the rounds are measured against, and what they start from.
pub(super) struct Baseline<P> {
    pub alone: Priced<P>,
    pub fallback: Deal<P>,
}

pub struct Game<K: Kind> {
    pub(super) case: Arc<Case<K>>,
    pub(super) rules: Rules,
    pub(super) seats: Vec<Seat<K::RedLine>>,
    pub(super) baseline: Option<Baseline<K::Plan>>,
    pub(super) rounds: Vec<Round<K::Plan>>,
    pub(super) messages: Vec<(PartyId, String)>,
    pub(super) has_ended: bool,
    pub(super) best: Option<Priced<K::Plan>>,
    /// Rises whenever a search that is under way would be out of date.
    pub(super) epoch: u64,
}

impl<K: Kind> Game<K> {
    /// Older messages are forgotten.
    const MOST_MESSAGES: usize = 50;
    /// So many empty ballots in a row show that there is nothing more to find.
    const EMPTY_BALLOTS_TO_END: usize = 2;

    /// A game with a bot in every seat.
    pub fn new(case: Arc<Case<K>>, rules: Rules) -> Self {
        let seat = |_| Seat { is_person: false, stance: Persona::Honest.stance(0.0), red_lines: Vec::new() };
        let seats = case.party_ids().map(seat).collect();
        let (rounds, messages) = (Vec::new(), Vec::new());
        Self { case, rules, seats, baseline: None, rounds, messages, has_ended: false, best: None, epoch: 0 }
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
        let stance = |party: PartyId| match &self.seats[party] {
            seat if seat.is_person => seat.stance,
            _ => self.case.roles[party].persona.stance(self.elapsed()),
        };
        self.case.party_ids().map(stance).collect()
    }

    /// How a seat's numbers would vote: a bot by its persona, a person's delegate as an honest party.
    pub(super) fn voter(&self, party: PartyId) -> Option<Voter<'_, K::Plan>> {
        Some(Voter {
            party,
            persona: if self.seats[party].is_person { Persona::Honest } else { self.case.roles[party].persona },
            stance: self.stances()[party],
            mechanism: self.rules.terms.mechanism,
            elapsed: self.elapsed(),
            alone: self.baseline.as_ref()?.alone.costs[party],
            standing: self.standing()?,
        })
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
        let (count, standing) = (self.seats.len(), self.standing().cloned());
        match (event, self.rounds.last_mut()) {
            (Event::Seated { seat, person }, _) => self.seats[seat].is_person = person,
            (Event::Opened { alone, fallback }, _) => {
                self.baseline = Some(Baseline { alone, fallback: Deal::unpaid(fallback) })
            }
            (Event::Instructed { seat, stance }, _) => self.seats[seat].stance = stance,
            (Event::RedLine { seat, line }, _) => {
                let lines = &mut self.seats[seat].red_lines;
                if lines.contains(&line) { lines.retain(|other| *other != line) } else { lines.push(line) }
            }
            (Event::Tabled { proposals, drafts }, _) => {
                if let Some(before) = standing {
                    let mut round = Round {
                        before,
                        proposals: Vec::new(),
                        titles: Vec::new(),
                        drafts,
                        votes: vec![None; count],
                        is_closed: false,
                        winner: None,
                    };
                    proposals.into_iter().for_each(|proposal| round.table(&*self.case.model, proposal));
                    self.rounds.push(round);
                }
            }
            (Event::Countered { proposal }, Some(round)) => round.table(&*self.case.model, proposal),
            (Event::Voted { seat, cast }, Some(round)) => round.votes[seat] = Some(cast),
            (Event::Closed { winner }, Some(round)) => {
                (round.is_closed, round.winner) = (true, winner);
                let empty = self.rounds.iter().rev().take_while(|round| round.proposals.is_empty()).count();
                self.has_ended = empty >= Self::EMPTY_BALLOTS_TO_END || self.rounds.len() >= self.rules.rounds;
            }
            (Event::Said { seat, text }, _) => {
                self.messages.push((seat, printable(&text)));
                self.messages.drain(..self.messages.len().saturating_sub(Self::MOST_MESSAGES));
            }
            (Event::Ended, _) => {
                self.rounds.pop_if(|round| !round.is_closed);
                self.has_ended = true;
            }
            (Event::Reviewed { best }, _) => self.best = Some(best),
            (Event::Countered { .. } | Event::Voted { .. } | Event::Closed { .. }, None) => {}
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
            Event::Opened { alone, fallback } => phase == Phase::Preparing && is_plan(alone) && is_plan(fallback),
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
            Event::Closed { winner } => ballot.is_some_and(|length| winner.is_none_or(|winner| winner < length)),
            Event::Ended => !self.has_ended,
            Event::Reviewed { best } => phase == Phase::Reviewing && is_plan(best),
        }
    }
}
