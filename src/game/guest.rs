//! A guest's hold on one seat of a workshop, from connecting to leaving.

use std::sync::Arc;
use std::time::Duration;

use super::{Debrief, Game, Phase, Room, SeatHandle, TableSeat};
use crate::negotiation::{Kind, PartyId};

/// What a hosted table adds to a seat's view.
#[derive(Debug, Clone)]
pub struct TableStatus {
    /// Why the guest cannot play just now.
    pub note: Option<&'static str>,
    /// Whether a ballot is open under a timer, and the time left for it.
    pub is_timed: bool,
    pub time_left: Option<Duration>,
    /// Whether that time is running. It waits for readers, and during a pause.
    pub is_clock_running: bool,
    /// Whether a table that is through gets its debrief.
    pub are_books_open: bool,
    /// Whether the table has yet to start.
    pub is_waiting: bool,
    /// The seats whose people have dropped out.
    pub away: Vec<PartyId>,
}

/// It keeps the room to itself, so a guest's screens reach no other seat or table. Dropping it gives the seat up.
pub struct GuestSeat<K: Kind> {
    room: Arc<Room<K>>,
    table: usize,
    party: PartyId,
    connection: u64,
}

impl<K: Kind> GuestSeat<K> {
    /// Takes a seat, in place of any older connection to it.
    pub fn take(room: Arc<Room<K>>, TableSeat { table, party }: TableSeat) -> Self {
        let connection = room.connect(table, party);
        Self { room, table, party, connection }
    }

    /// The seat in the play that is under way. Each play has its own.
    pub fn handle(&self) -> SeatHandle<K> {
        SeatHandle::new(&self.room.table(self.table).session, self.party)
    }

    /// The table's books, once its game is over and the room's books are open.
    pub fn debrief(&self) -> Option<Debrief> {
        if !self.are_books_open() {
            return None;
        }
        self.room.table(self.table).session.inspect(Game::debrief)
    }

    fn are_books_open(&self) -> bool {
        let table = self.room.table(self.table);
        table.is_over() && (table.has_debrief || self.room.are_books_open())
    }

    /// Whether no vote can be missed just now: before the start, in a pause, or after the end.
    pub fn is_at_rest(&self) -> bool {
        let table = self.room.table(self.table);
        !table.has_started || table.is_over() || self.room.is_paused()
    }

    /// The table's books of the plays before this one.
    pub fn earlier(&self) -> Vec<Debrief> {
        self.room.earlier_of(self.table)
    }

    /// The number of the play that is under way, from 0.
    pub fn play(&self) -> usize {
        self.room.play()
    }

    /// Tells the room how many results the guest has gone on from; `None` while they are at the briefing.
    pub fn has_read(&self, results: Option<usize>) {
        let presence = &mut self.room.state().tables[self.table].seats[self.party];
        if presence.connection == Some(self.connection) {
            presence.results_read = results;
        }
    }

    /// Whether the seat has been opened elsewhere, or the facilitator has moved or removed its guest.
    pub fn is_replaced(&self) -> bool {
        self.room.table(self.table).seats[self.party].connection != Some(self.connection)
    }

    pub fn status(&self) -> TableStatus {
        let table = self.room.table(self.table);
        let (phase, people) = table.session.inspect(|game| (game.phase(), game.people()));
        let note = match phase {
            Phase::Reviewing | Phase::Over => None,
            _ if self.room.is_paused() => Some("The facilitator has paused the game."),
            _ if !table.has_started => {
                Some("The game starts when the facilitator says so. Meanwhile, have a look around.")
            }
            _ if table.seats[self.party].is_handed_over => {
                Some("The facilitator has given your seat to a bot. You can watch.")
            }
            _ if !people.contains(&self.party) => {
                Some("A bot is finishing this round for you. You take over in the next.")
            }
            _ => None,
        };
        let is_timed = phase == Phase::Voting && self.room.timer().is_some();
        TableStatus {
            note,
            is_timed,
            time_left: if is_timed { self.room.time_left(&table) } else { None },
            is_clock_running: is_timed && table.ballot.is_some() && !table.elapsed.is_zero() && !self.room.is_paused(),
            are_books_open: self.are_books_open(),
            is_waiting: !table.has_started,
            away: people.into_iter().filter(|&seat| table.seats[seat].connection.is_none()).collect(),
        }
    }
}

impl<K: Kind> Drop for GuestSeat<K> {
    fn drop(&mut self) {
        self.room.disconnect(self.table, self.party, self.connection);
    }
}
