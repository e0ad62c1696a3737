//! One table of a workshop: its game, who is connected to it, and its clocks.

use std::sync::Arc;
use std::time::Duration;

use super::pace::Pace;
use super::{Command, Game, Journal, Notifier, Phase, Session};
use crate::negotiation::{Kind, PartyId};

/// The longest that a ballot's clock waits for those who still read. More would let one idle guest stall a table.
const MOST_READING_TIME: Duration = Duration::from_secs(30);

/// What a player reads before going on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    Briefing,
    /// The result of a round, by its index.
    Result(usize),
}

impl Reading {
    /// What is left to read of `closed` rounds for somebody who has gone on from `results_read` of them, or is still at
    /// the briefing.
    pub fn pending(results_read: Option<usize>, closed: usize) -> Option<Self> {
        match results_read {
            None => Some(Self::Briefing),
            Some(read) => (read < closed).then(|| Self::Result(closed - 1)),
        }
    }
}

/// How long people get.
#[derive(Debug, Clone, Copy)]
pub struct Timing {
    pub pace: Duration,
    /// For a ballot; `None` sets no limit.
    pub timer: Option<Duration>,
    /// For someone who has dropped out, before their delegate votes.
    pub grace: Duration,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Presence {
    /// The number of the connection that holds the seat.
    pub connection: Option<u64>,
    /// The facilitator has given the seat to a bot.
    pub is_handed_over: bool,
    /// How long the table has gone on without its person.
    pub(super) away: Duration,
    /// The results that its guest has gone on from; `None` while they are at the briefing.
    pub(super) results_read: Option<usize>,
}

/// One table as it stands.
pub struct HostedTable<K: Kind> {
    pub session: Arc<Session<K>>,
    pub seats: Vec<Presence>,
    pub has_started: bool,
    /// The round and length of the ballot that is being timed, and for how long it has been open.
    pub(super) ballot: Option<(usize, usize)>,
    pub(super) elapsed: Duration,
    /// How long that ballot's clock has waited for readers.
    reading_time: Duration,
    /// How long nobody has been connected.
    pub(super) deserted: Duration,
    /// Whether its guests have been given the debrief of this play.
    pub(super) has_debrief: bool,
}

impl<K: Kind> Clone for HostedTable<K> {
    fn clone(&self) -> Self {
        Self { session: Arc::clone(&self.session), seats: self.seats.clone(), ..*self }
    }
}

impl<K: Kind> HostedTable<K> {
    /// Opens a table for a new or resumed game. `is_under_way` says whether the facilitator had started the tables.
    pub(super) fn open(game: Game<K>, journal: Journal, pace: Pace, is_under_way: bool) -> Self {
        let (is_untouched, people) = (game.rounds.is_empty(), game.people());
        let seats = vec![Presence::default(); game.case.parties.len()];
        let session = Session::open(game, Some(Box::new(journal)), pace, Notifier::default());
        session.hold(is_untouched);
        if is_untouched {
            for seat in people {
                // Whoever only looked in before the start has no claim on the table. Refused if the game is over.
                session.send(Command::Seat { seat, person: false }).ok();
            }
        }
        let (has_started, [elapsed, reading_time, deserted]) = (!is_untouched || is_under_way, [Duration::ZERO; 3]);
        Self { session, seats, has_started, ballot: None, elapsed, reading_time, deserted, has_debrief: false }
    }

    /// What the guest at a seat has yet to go on from.
    pub fn reading(&self, seat: PartyId) -> Option<Reading> {
        self.seats[seat].connection?;
        let closed = self.session.inspect(|game| game.rounds.iter().filter(|round| round.is_closed).count());
        Reading::pending(self.seats[seat].results_read, closed)
    }

    pub fn is_over(&self) -> bool {
        self.session.inspect(Game::phase) == Phase::Over
    }

    /// Restarts the timer for a new ballot, and sets it back for one that has grown.
    pub(super) fn follow_ballot(&mut self, timer: Option<Duration>) {
        let ballot = self.session.inspect(|game| Some((game.round_number(), game.open_round()?.proposals.len())));
        match (std::mem::replace(&mut self.ballot, ballot), ballot) {
            (old, new) if old == new => {}
            // After a counter-proposal everybody votes anew, and gets at least half the time to read it.
            (Some(old), Some(new)) if old.0 == new.0 => self.elapsed = self.elapsed.min(timer.unwrap_or_default() / 2),
            _ => (self.elapsed, self.reading_time) = (Duration::ZERO, Duration::ZERO),
        }
    }

    /// Runs the clocks, unless nobody is connected, and casts the votes of those who are out of time. A ballot's
    /// clock starts when everybody has the ballot before them.
    pub(super) fn pass_time(&mut self, passed: Duration, timing: Timing) {
        if self.seats.iter().all(|seat| seat.connection.is_none()) {
            self.deserted += passed;
            return;
        }
        self.deserted = Duration::ZERO;
        let patience = timing.timer.unwrap_or_default().min(MOST_READING_TIME);
        let has_reader = self.session.inspect(Game::awaited).into_iter().any(|seat| self.reading(seat).is_some());
        if has_reader && self.elapsed.is_zero() && self.reading_time < patience {
            self.reading_time += passed;
        } else if self.ballot.is_some() {
            self.elapsed += passed;
        }
        self.seats.iter_mut().filter(|seat| seat.connection.is_none()).for_each(|seat| seat.away += passed);
        let is_late = timing.timer.is_some_and(|timer| self.elapsed >= timer);
        self.time_out(|seat| {
            is_late || (self.seats[seat].connection.is_none() && self.seats[seat].away >= timing.grace)
        });
    }

    /// Whether somebody has come to it, or the facilitator has given a seat to a bot. Until then it waits.
    pub fn is_attended(&self) -> bool {
        self.seats.iter().any(|seat| seat.connection.is_some() || seat.is_handed_over)
            || self.session.inspect(|game| !game.people().is_empty() || !game.rounds.is_empty())
    }

    /// Whoever has connected to a bot's seat takes it over between two ballots.
    pub(super) fn seat_arrivals(&self) {
        let is_there = |&seat: &PartyId| self.seats[seat].connection.is_some() && !self.seats[seat].is_handed_over;
        self.session.expect(PartyId::all(self.seats.len()).filter(is_there).collect());
    }

    pub(super) fn leave_to_bot(&self, seat: PartyId) {
        self.seat_arrivals();
        // Refused only when the game is over, and then it makes no difference.
        self.session.send(Command::Seat { seat, person: false }).ok();
    }

    pub(super) fn time_out(&self, is_due: impl Fn(PartyId) -> bool) {
        for seat in self.session.inspect(Game::awaited).into_iter().filter(|&seat| is_due(seat)) {
            // Refused only if the ballot has closed meanwhile.
            self.session.send(Command::TimeOut { seat }).ok();
        }
    }
}
