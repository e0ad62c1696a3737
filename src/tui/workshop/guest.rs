//! A guest's seat: the screens of solo play, with the room's clock and without its controls.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crossterm::event::Event;
use ratatui::layout::Rect;

use super::clock;
use crate::game::{Game, Phase, Room};
use crate::negotiation::PartyId;
use crate::tui::kinds::Draw;
use crate::tui::paint::Paint;
use crate::tui::play::{Banner, Play, Presence};
use crate::tui::scene::KeyHint;
use crate::tui::{Action, Scene, Step};

pub struct Guest<K: Draw> {
    room: Arc<Room<K>>,
    table: usize,
    seat: PartyId,
    connection: u64,
    play: Play<K>,
    is_ticking: bool,
    /// The same code has been used from elsewhere.
    is_replaced: bool,
}

impl<K: Draw> Guest<K> {
    /// Takes a seat. Dropping the guest gives it up.
    pub fn new(room: Arc<Room<K>>, table: usize, seat: PartyId) -> Self {
        let connection = room.connect(table, seat);
        let play = Play::new(room.table(table).session, seat, Presence::Guest);
        Self { room, table, seat, connection, play, is_ticking: false, is_replaced: false }
    }
}

impl<K: Draw> Drop for Guest<K> {
    fn drop(&mut self) {
        self.room.disconnect(self.table, self.seat, self.connection);
    }
}

impl<K: Draw> Scene for Guest<K> {
    fn act(&mut self, action: Action) -> Step {
        // Nothing lies behind a guest's seat, and another play may follow the debrief.
        self.play.act(action);
        Step::Stay
    }

    fn type_in(&mut self, event: &Event) -> bool {
        self.play.type_in(event)
    }

    fn is_typing(&self) -> bool {
        self.play.is_typing()
    }

    fn refresh(&mut self) {
        let table = self.room.table(self.table);
        self.is_replaced = table.seats[self.seat].connection != Some(self.connection);
        if !self.play.is_in(&table.session) {
            self.play = Play::new(Arc::clone(&table.session), self.seat, Presence::Guest);
        }
        let (phase, people) = table.session.inspect(|game: &Game<K>| (game.phase(), game.people()));
        let note = match phase {
            Phase::Reviewing | Phase::Over => None,
            _ if self.room.is_paused() => Some("The facilitator has paused the game."),
            _ if !table.has_started => {
                Some("The game starts when the facilitator says so. Meanwhile, have a look around.")
            }
            _ if table.seats[self.seat].is_handed_over => {
                Some("The facilitator has given your seat to a bot. You can watch.")
            }
            _ if !people.contains(&self.seat) => {
                Some("A bot is finishing this round for you. You take over in the next.")
            }
            _ => None,
        };
        self.is_ticking = phase == Phase::Voting && self.room.timer().is_some();
        self.play.banner = Banner {
            note,
            clock: self.room.time_left(&table).filter(|_| self.is_ticking).map(clock),
            is_waiting: !table.has_started,
            away: people.iter().copied().filter(|&seat| table.seats[seat].connection.is_none()).collect(),
        };
        self.play.refresh();
    }

    fn is_finished(&self) -> bool {
        self.is_replaced
    }

    fn next_change(&self) -> Option<Instant> {
        self.is_ticking.then(|| Instant::now() + Duration::from_millis(500))
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        self.play.key_hints()
    }

    fn explanation(&self) -> Vec<String> {
        self.play.explanation()
    }

    fn draw(&self, paint: &mut Paint<'_>, area: Rect) {
        self.play.draw(paint, area);
    }

    fn farewell(&self) -> Option<String> {
        Some(
            if self.is_replaced {
                "Your seat was opened from somewhere else."
            } else {
                "Join with the same code to get your seat back."
            }
            .to_owned(),
        )
    }
}
