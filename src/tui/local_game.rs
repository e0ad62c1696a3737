//! A game at this machine: one player, or several at one keyboard with a cover screen between them.
//!
//! It owns the session, and does for the players what a seat cannot.

use std::sync::Arc;

use crossterm::event::Event;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::kinds::Draw;
use super::look::row;
use super::paint::Paint;
use super::play::{Play, Request};
use super::scene::KeyHint;
use super::{Action, Scene, Step};
use crate::game::{Command, Game, Phase, SeatHandle, Session};
use crate::negotiation::PartyId;

pub struct LocalGame<K: Draw> {
    session: Arc<Session<K>>,
    players: Vec<Play<K>>,
    /// The player who has the keyboard.
    current: usize,
    is_covered: bool,
    /// The name by which the saved game is found again.
    saved_as: Option<String>,
}

impl<K: Draw> LocalGame<K> {
    /// `seats` must not be empty.
    pub fn new(session: Arc<Session<K>>, seats: &[PartyId]) -> Self {
        let players = seats.iter().map(|&seat| Play::new(SeatHandle::new(&session, seat), None)).collect();
        let mut game = Self { session, players, current: 0, is_covered: seats.len() > 1, saved_as: None };
        game.pass_keyboard();
        game
    }

    /// Says what the game is saved as, and tells the players anything amiss with that.
    pub fn saved_as(mut self, name: String, notice: Option<&str>) -> Self {
        if let Some(notice) = notice {
            self.players.iter_mut().for_each(|play| play.show_notice(notice.to_owned()));
        }
        Self { saved_as: Some(name), ..self }
    }

    fn play(&self) -> &Play<K> {
        &self.players[self.current]
    }

    /// Covers the screen for the next player who has to vote, once the present one need not.
    fn pass_keyboard(&mut self) {
        let awaited = self.session.inspect(Game::awaited);
        let is_awaited = |play: &Play<K>| awaited.contains(&play.view().me);
        if !is_awaited(self.play())
            && let Some(next) = self.players.iter().position(is_awaited)
        {
            (self.current, self.is_covered) = (next, true);
        }
    }

    fn grant(&mut self, request: Request) -> Step {
        let monitor = &self.session.monitor;
        match request {
            Request::SkipSearch => {
                monitor.pause(false);
                monitor.skip();
            }
            Request::TogglePause => monitor.pause(!monitor.is_paused()),
            Request::End => {
                monitor.pause(false);
                if let Err(violation) = self.session.send(Command::End) {
                    self.players[self.current].show_notice(violation.0);
                }
            }
            Request::Leave => return Step::Close,
        }
        Step::Stay
    }

    fn draw_cover(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, view) = (paint.look, self.play().view());
        let round = format!("Round {} of {}", self.session.inspect(Game::round_number), view.rules.rounds);
        let area = paint.header(area, row![view.about.name.clone()], row![round.bold()]);
        let lines = [
            row![],
            row!["Pass the keyboard to ", look.party(view.me, &view.parties[view.me].name).bold(), "."],
            row![],
            row!["Everybody else: please look away."],
            row![],
        ];
        paint.message(area, "Next player", lines.map(Line::centered).into());
    }
}

impl<K: Draw> Scene for LocalGame<K> {
    fn act(&mut self, action: Action) -> Step {
        if self.is_covered {
            self.is_covered = action != Action::Confirm;
            return Step::Stay;
        }
        match self.players[self.current].act(action) {
            Some(request) => self.grant(request),
            None => Step::Stay,
        }
    }

    fn type_in(&mut self, event: &Event) -> bool {
        !self.is_covered && self.players[self.current].type_in(event)
    }

    fn refresh(&mut self) {
        let play = &mut self.players[self.current];
        play.refresh();
        if play.awaits_debrief() {
            play.hand_over(self.session.inspect(Game::debrief));
        }
        // The next search waits until the player is there to watch it.
        self.session.hold(play.is_busy());
        self.pass_keyboard();
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        if self.is_covered { vec![(Action::Confirm, "it is me")] } else { self.play().key_hints() }
    }

    fn explanation(&self) -> Vec<String> {
        self.play().explanation()
    }

    fn draw(&self, paint: &mut Paint<'_>, area: Rect) {
        if self.is_covered { self.draw_cover(paint, area) } else { self.play().draw(paint, area) }
    }

    fn farewell(&self) -> Option<String> {
        let (name, view) = (self.saved_as.as_ref()?, self.play().view());
        if view.rounds.is_empty() {
            return None;
        }
        Some(match (&view.warning, view.phase) {
            (Some(_), _) => "This game could not be saved in full.".to_owned(),
            (None, Phase::Over) => {
                format!("Your game is saved. For a page to keep:\nantmoot report {name} --output debrief.html")
            }
            (None, _) => format!("Your game is saved. To go on: antmoot resume {name}"),
        })
    }
}
