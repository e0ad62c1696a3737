//! A guest's seat: the screens of solo play, with the room's clock and without its controls.

use std::time::{Duration, Instant};

use crossterm::event::Event;
use ratatui::layout::Rect;

use crate::game::GuestSeat;
use crate::tui::kinds::Draw;
use crate::tui::paint::Paint;
use crate::tui::play::Play;
use crate::tui::scene::KeyHint;
use crate::tui::{Action, Scene, Step};

/// Twice a second, so that the countdown skips no second.
const CLOCK_REDRAW: Duration = Duration::from_millis(500);

pub struct Guest<K: Draw> {
    seat: GuestSeat<K>,
    play: Play<K>,
}

impl<K: Draw> Guest<K> {
    pub fn new(seat: GuestSeat<K>) -> Self {
        Self { play: Play::new(seat.handle(), Some(seat.status())), seat }
    }
}

impl<K: Draw> Scene for Guest<K> {
    fn act(&mut self, action: Action) -> Step {
        // No request is granted. The pace and the end are the facilitator's, and another play may follow the debrief.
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
        let (handle, status) = (self.seat.handle(), Some(self.seat.status()));
        if *self.play.seat() == handle {
            self.play.table = status;
            self.play.refresh();
        } else {
            self.play = Play::new(handle, status);
        }
        if self.play.awaits_debrief() {
            self.play.debrief = self.seat.debrief();
        }
    }

    fn is_finished(&self) -> bool {
        self.seat.is_replaced()
    }

    fn next_change(&self) -> Option<Instant> {
        self.play.table.as_ref()?.is_timed.then(|| Instant::now() + CLOCK_REDRAW)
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
            if self.seat.is_replaced() {
                "Your seat was opened from somewhere else."
            } else {
                "Join with the same code to get your seat back."
            }
            .to_owned(),
        )
    }
}
