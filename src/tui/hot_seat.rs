//! Several players at one keyboard, with a cover screen between them.

use std::sync::Arc;

use crossterm::event::Event;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::kinds::Draw;
use super::look::row;
use super::paint::Paint;
use super::play::{Play, Presence};
use super::scene::KeyHint;
use super::{Action, Scene, Step};
use crate::game::{Game, Session};
use crate::negotiation::PartyId;

pub struct HotSeat<K: Draw> {
    session: Arc<Session<K>>,
    players: Vec<(PartyId, Play<K>)>,
    current: usize,
    is_covered: bool,
}

impl<K: Draw> HotSeat<K> {
    /// `seats` must not be empty.
    pub fn new(session: Arc<Session<K>>, seats: &[PartyId], prepare: impl Fn(&mut Play<K>)) -> Self {
        let player = |&seat: &PartyId| {
            let mut play = Play::new(Arc::clone(&session), seat, Presence::Local);
            prepare(&mut play);
            (seat, play)
        };
        let players: Vec<(PartyId, Play<K>)> = seats.iter().map(player).collect();
        let awaited = session.inspect(Game::awaited);
        let current = seats.iter().position(|seat| awaited.contains(seat)).unwrap_or(0);
        Self { session, players, current, is_covered: true }
    }

    fn play(&self) -> &Play<K> {
        &self.players[self.current].1
    }
}

impl<K: Draw> Scene for HotSeat<K> {
    fn act(&mut self, action: Action) -> Step {
        if self.is_covered {
            self.is_covered = action != Action::Confirm;
            return Step::Stay;
        }
        self.players[self.current].1.act(action)
    }

    fn type_in(&mut self, event: &Event) -> bool {
        !self.is_covered && self.players[self.current].1.type_in(event)
    }

    fn refresh(&mut self) {
        self.players[self.current].1.refresh();
        let awaited = self.session.inspect(Game::awaited);
        if !awaited.contains(&self.players[self.current].0)
            && let Some(next) = self.players.iter().position(|(seat, _)| awaited.contains(seat))
        {
            (self.current, self.is_covered) = (next, true);
        }
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        if self.is_covered { vec![(Action::Confirm, "it is me")] } else { self.play().key_hints() }
    }

    fn explanation(&self) -> Vec<String> {
        self.play().explanation()
    }

    fn draw(&self, paint: &mut Paint<'_>, area: Rect) {
        if !self.is_covered {
            return self.play().draw(paint, area);
        }
        let (look, seat) = (paint.look, self.players[self.current].0);
        let (title, name, round) = self.session.inspect(|game| {
            let round = format!("Round {} of {}", game.round_number(), game.rules().rounds);
            (game.case().about.name.clone(), game.case().parties[seat].name.clone(), round)
        });
        let area = paint.header(area, row![title], row![round.bold()]);
        let lines = [
            row![],
            row!["Pass the keyboard to ", look.party(seat, &name).bold(), "."],
            row![],
            row!["Everybody else: please look away."],
            row![],
        ];
        paint.message(area, "Next player", lines.map(Line::centered).into());
    }

    fn farewell(&self) -> Option<String> {
        self.play().farewell()
    }
}
