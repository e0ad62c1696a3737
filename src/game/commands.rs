//! What seats and the facilitator can ask of a game, and the events that follow.

use std::time::Duration;

use super::event::Events;
use super::talk::{Move, Offer, QuickReply};
use super::{Cast, CastBy, Event, Game, Marks};
use crate::negotiation::{
    Author, Deal, Kind, Money, PartyId, Proposal, Reply, Settlement, Stance, Violation, Vote, decide, refuse,
};
use crate::scenario::printable;

/// The most characters in a message to the table.
pub const MESSAGE_LENGTH: usize = 120;
/// The least time between two messages of a guest, which keeps one from flooding the table.
pub const MESSAGE_INTERVAL: Duration = Duration::from_secs(1);
pub const BALLOT_CHANGED: &str = "The ballot has changed; please look again.";

/// What a player can do. It names no party: the seat that it is sent from decides for whom it counts.
pub enum SeatCommand<K: Kind> {
    Instruct(Stance),
    /// Draws a red line, or lifts it.
    RedLine(K::RedLine),
    /// At the full level: one of the round's moves, and the answer to another person's question.
    Move(Move<K::Plan>),
    Reply(QuickReply),
    /// Puts a plan on the ballot, for which the seat wants `payment`. The others divide the rest equally.
    Counter {
        plan: K::Plan,
        payment: Money,
    },
    /// These two name the round, so that a late one cannot land on the next ballot.
    Mark {
        round: usize,
        marks: Marks,
    },
    Vote {
        round: usize,
        approved: Vec<bool>,
        ranks: Vec<usize>,
    },
    Say(String),
}

/// What the owner of a game can do.
pub enum Command<K: Kind> {
    /// A person takes a seat, or leaves it to a bot.
    Seat {
        seat: PartyId,
        person: bool,
    },
    /// Passes on a player's command.
    From(PartyId, SeatCommand<K>),
    /// Casts a person's marks as their vote. If they have made none, their delegate votes.
    TimeOut {
        seat: PartyId,
    },
    End,
}

impl<K: Kind> Game<K> {
    /// Far more than a player draws by hand. It bounds what every search has to check.
    const MOST_RED_LINES: usize = 50;

    /// Carries out a command, and returns all that happened as a result.
    pub fn handle(&mut self, command: Command<K>) -> Result<Events<K>, Violation> {
        let event = self.event_for(command)?;
        self.record(event)
    }

    /// Applies an event, and closes the ballot if no person's vote is missing.
    pub fn record(&mut self, event: Event<K::Plan, K::RedLine>) -> Result<Events<K>, Violation> {
        Ok([self.apply_with_reactions(event)?, self.close_if_complete()?].concat())
    }

    fn apply_with_reactions(&mut self, event: Event<K::Plan, K::RedLine>) -> Result<Events<K>, Violation> {
        self.apply(event.clone())?;
        let reactions = self.reactions(&event);
        reactions.iter().try_for_each(|reaction| self.apply(reaction.clone()))?;
        Ok([vec![event], reactions].concat())
    }

    /// Bots vote last, when they have seen every counter-proposal.
    pub(super) fn close_if_complete(&mut self) -> Result<Events<K>, Violation> {
        let Some(round) = self.open_round() else { return Ok(Vec::new()) };
        if !self.awaited().is_empty() {
            return Ok(Vec::new());
        }
        let mut events: Events<K> = Vec::new();
        let mut votes: Vec<Vote> = Vec::new();
        for seat in self.case.party_ids() {
            if let Some(cast) = &round.votes[seat] {
                votes.push(cast.vote.clone());
            } else {
                let cast = self.automatic_vote(seat, CastBy::Bot)?;
                votes.push(cast.vote.clone());
                events.push(Event::Voted { seat, cast });
            }
        }
        let winner = decide(self.rules.terms.rule, &round.proposals, &votes.iter().collect::<Vec<_>>());
        events.iter().try_for_each(|event| self.apply(event.clone()))?;
        events.extend(self.apply_with_reactions(Event::Closed { winner })?);
        Ok(events)
    }

    fn event_for(&self, command: Command<K>) -> Result<Event<K::Plan, K::RedLine>, Violation> {
        let is_message = matches!(command, Command::From(_, SeatCommand::Say(_)));
        if self.has_ended && !is_message {
            return refuse("The negotiation is over.");
        }
        match command {
            Command::Seat { seat, person } => Ok(Event::Seated { seat, person }),
            Command::From(seat, _) if !is_message && !self.people().contains(&seat) => {
                refuse("A bot holds this seat just now.")
            }
            Command::From(seat, command) => self.event_for_seat(seat, command),
            Command::TimeOut { seat } if !self.awaited().contains(&seat) => refuse("No vote is missing."),
            Command::TimeOut { seat } => Ok(Event::Voted { seat, cast: self.overdue_vote(seat)? }),
            Command::End => Ok(Event::Ended),
        }
    }

    fn event_for_seat(&self, seat: PartyId, command: SeatCommand<K>) -> Result<Event<K::Plan, K::RedLine>, Violation> {
        Ok(match command {
            SeatCommand::Instruct(stance) => {
                let give = stance.give.map(|give| give.min(Stance::MOST_GIVE));
                Event::Instructed { seat, stance: Stance { margin: stance.margin.min(Stance::MOST_MARGIN), give } }
            }
            SeatCommand::RedLine(line) => {
                self.vet_red_line(seat, &line)?;
                Event::RedLine { seat, line }
            }
            SeatCommand::Move(chosen) => self.event_for_move(seat, chosen)?,
            SeatCommand::Reply(reply) => Event::Talked(self.quick_reply(seat, reply)?),
            SeatCommand::Counter { plan, payment } => {
                let offer = Offer { plan, payment, base: None, extras: Vec::new() };
                if !self.rules.level.is_basic() {
                    return self.event_for_move(seat, Move::Offer(offer));
                }
                Event::Countered { proposal: self.counter(seat, offer)? }
            }
            SeatCommand::Mark { round, marks } => {
                self.vet_ballot(seat, round, marks.approved.len())?;
                Event::Marked { seat, marks }
            }
            SeatCommand::Vote { round, approved, ranks } => {
                self.vet_ballot(seat, round, approved.len())?;
                Event::Voted { seat, cast: self.own_vote(seat, CastBy::Person, (approved, ranks)) }
            }
            SeatCommand::Say(text) => {
                Event::Said { seat, text: printable(text.trim()).chars().take(MESSAGE_LENGTH).collect() }
            }
        })
    }

    /// Whether a seat has this ballot to fill in.
    fn vet_ballot(&self, seat: PartyId, round: usize, proposals: usize) -> Result<(), Violation> {
        match self.open_round() {
            Some(open) if round != self.round_number() || open.proposals.len() != proposals => refuse(BALLOT_CHANGED),
            Some(open) if open.votes[seat].is_some() => refuse("You have voted on this ballot."),
            Some(_) => Ok(()),
            None => refuse(BALLOT_CHANGED),
        }
    }

    fn own_vote(&self, seat: PartyId, by: CastBy, (approved, ranks): (Vec<bool>, Vec<usize>)) -> Cast {
        let replies = approved.iter().map(|&yes| if yes { Reply::Approved } else { Reply::Vetoed }).collect();
        self.cast(seat, by, Vote { replies, ranks, lacks: Vec::new() })
    }

    fn overdue_vote(&self, seat: PartyId) -> Result<Cast, Violation> {
        match self.open_round().map(|round| &round.marks[seat]) {
            Some(marks) if !marks.is_blank() => Ok(self.own_vote(seat, CastBy::Timeout, marks.as_vote())),
            _ => self.automatic_vote(seat, CastBy::Timeout),
        }
    }

    /// A red line counts as a veto, whatever the vote says.
    fn cast(&self, seat: PartyId, by: CastBy, mut vote: Vote) -> Cast {
        for (reply, proposal) in
            vote.replies.iter_mut().zip(self.open_round().iter().flat_map(|round| &round.proposals))
        {
            if self.crosses(seat, &proposal.deal.priced.plan) {
                *reply = Reply::RedLine;
            }
        }
        Cast { by, vote }
    }

    /// The vote of a bot, or of an absent person's delegate.
    fn automatic_vote(&self, seat: PartyId, by: CastBy) -> Result<Cast, Violation> {
        match self.open_round().zip(self.voter(seat)) {
            Some((round, voter)) => Ok(self.cast(seat, by, voter.vote(&round.proposals))),
            None => refuse("No ballot is open."),
        }
    }

    fn vet_red_line(&self, seat: PartyId, line: &K::RedLine) -> Result<(), Violation> {
        let (own, model) = (&self.seats[seat].red_lines, &self.case.model);
        if model.red_line_owner(line) != Some(seat) {
            return refuse("You can draw red lines only on your own work.");
        }
        if self.open_round().is_some_and(|round| round.votes[seat].is_some()) {
            return refuse("You have voted; red lines can wait for the next round.");
        }
        if own.contains(line) {
            return Ok(());
        }
        if self.concerns(seat).iter().any(|concern| concern.lines.contains(line)) {
            return refuse("That is a concern of yours. To have every draft keep it, tell the table.");
        }
        if own.len() >= Self::MOST_RED_LINES {
            return refuse("That is too many red lines; lift one first.");
        }
        let all = [self.heeded(), vec![line.clone()]].concat();
        match self.standing() {
            Some(standing) if model.can_respect(&standing.priced.plan, &all) => Ok(()),
            Some(_) => refuse("No plan could keep to that red line."),
            None => refuse("The first plan is not ready yet."),
        }
    }

    pub(super) fn counter(&self, seat: PartyId, offer: Offer<K::Plan>) -> Result<Proposal<K::Plan>, Violation> {
        let Offer { plan, payment, base, extras } = offer;
        let (Some(round), Some(baseline)) = (self.open_round(), &self.baseline) else {
            return refuse("You can make a counter-proposal once the ballot is open.");
        };
        if self.rules.level.is_basic()
            && round.proposals.iter().any(|proposal| proposal.author == Author::Counter(seat))
        {
            return refuse("You have made your counter-proposal for this round.");
        }
        let priced = self.case.price(plan)?;
        let model = &self.case.model;
        if let Some(line) = self.red_lines().iter().find(|line| model.crosses(&priced.plan, line)) {
            return refuse(format!("That crosses a red line: {}.", model.red_line_text(line)));
        }
        let mut deal = Deal::unpaid(priced);
        if self.rules.terms.mechanism.has_payments() {
            // At the full level a margin counts from the next ballot on, or an audit would take back what it never brought.
            let stances = if self.rules.level.is_basic() { self.stances() } else { round.stances.clone() };
            let claims = Settlement::claims(&deal.priced.costs, &baseline.alone.costs, &stances);
            let base = base.and_then(|base| round.proposals.get(base)).map_or(&round.before, |base| &base.deal);
            let mut start = base.settlement.clone();
            start.shares.iter_mut().zip(extras).for_each(|(share, extra)| *share += extra);
            deal.settlement = Settlement::on_demand(claims, &start, seat, payment);
        }
        if deal.equals(&round.before) || round.proposals.iter().any(|proposal| proposal.deal.equals(&deal)) {
            return refuse("That is agreed or on the ballot already; change the plan or the payment.");
        }
        if self.refusals().iter().any(|refusal| refusal.deal.equals(&deal)) {
            return refuse("That was vetoed before; change the plan or the payment.");
        }
        Ok(Proposal::after(&**model, &round.before, &round.proposals, Author::Counter(seat), deal))
    }
}
