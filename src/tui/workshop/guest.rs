//! A guest's seat: the screens of solo play, with the room's clock and without its controls.

use std::time::{Duration, Instant};

use crossterm::event::Event;
use ratatui::layout::Rect;

use crate::game::{Debrief, GuestSeat};
use crate::tui::kinds::Draw;
use crate::tui::paint::Paint;
use crate::tui::play::Play;
use crate::tui::replay::Replay;
use crate::tui::scene::KeyHint;
use crate::tui::{Action, Scene, Step};

/// Twice a second, so that the countdown skips no second.
const CLOCK_REDRAW: Duration = Duration::from_millis(500);

pub struct Guest<K: Draw> {
    seat: GuestSeat<K>,
    play: Play<K>,
    /// The table's earlier plays, while the guest looks at them.
    earlier: Option<Replay>,
}

impl<K: Draw> Guest<K> {
    pub fn new(seat: GuestSeat<K>) -> Self {
        Self { play: Play::new(seat.handle(), Some(seat.status())), seat, earlier: None }
    }

    /// Opens at the debrief of the latest.
    fn earlier_plays(&self) -> Option<Replay> {
        let name = |(index, debrief): (usize, Debrief)| (format!("play {}", index + 1), debrief);
        let plays: Vec<(String, Debrief)> = self.seat.earlier().into_iter().enumerate().rev().map(name).collect();
        (!plays.is_empty()).then(|| Replay::new(plays).at_debrief())
    }
}

impl<K: Draw> Scene for Guest<K> {
    fn act(&mut self, action: Action) -> Step {
        match (&mut self.earlier, action) {
            (Some(_), Action::Books | Action::Back) => self.earlier = None,
            (Some(replay), _) => {
                if matches!(replay.act(action), Step::Close) {
                    self.earlier = None;
                }
            }
            (None, Action::Books) => self.earlier = self.earlier_plays(),
            // No request is granted. The pace and the end are the facilitator's, and another play may follow.
            (None, _) => drop(self.play.act(action)),
        }
        Step::Stay
    }

    fn type_in(&mut self, event: &Event) -> bool {
        self.earlier.is_none() && self.play.type_in(event)
    }

    fn is_typing(&self) -> bool {
        self.play.is_typing()
    }

    fn refresh(&mut self) {
        let (handle, status) = (self.seat.handle(), Some(self.seat.status()));
        let had_ballot = self.play.view().must_vote();
        if *self.play.seat() == handle {
            self.play.table = status;
            self.play.refresh();
        } else {
            self.play = Play::new(handle, status);
        }
        if self.play.awaits_debrief() {
            self.play.hand_over(self.seat.debrief());
        }
        if self.play.view().must_vote() && !had_ballot {
            self.earlier = None;
        }
        self.seat.has_read(self.play.results_read());
    }

    fn is_finished(&self) -> bool {
        self.seat.is_replaced()
    }

    fn next_change(&self) -> Option<Instant> {
        self.play.table.as_ref()?.is_timed.then(|| Instant::now() + CLOCK_REDRAW)
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        if self.earlier.is_some() {
            return vec![
                (Action::Left, "page"),
                (Action::Up, "scroll"),
                (Action::Next, ""),
                (Action::Back, "back to the game"),
            ];
        }
        let mut hints = self.play.key_hints();
        if self.seat.play() > 0 {
            hints.push((Action::Books, "earlier play"));
        }
        hints
    }

    fn explanation(&self) -> Vec<String> {
        self.play.explanation()
    }

    fn draw(&self, paint: &mut Paint<'_>, area: Rect) {
        match &self.earlier {
            Some(replay) => replay.draw(paint, area),
            None => self.play.draw(paint, area),
        }
    }

    fn farewell(&self) -> Option<String> {
        Some(
            if self.seat.is_replaced() {
                "Your seat was opened from somewhere else, or the facilitator has moved you. Try your code again."
            } else {
                "Join with the same code to get your seat back."
            }
            .to_owned(),
        )
    }
}
