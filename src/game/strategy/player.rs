//! One seat of a game that runs without a session.

use std::time::{Duration, Instant};

use crate::game::{Command, Game, Move, SeatCommand, SeatView};
use crate::negotiation::{Kind, PartyId, Violation};

pub struct Player<'a, K: Kind> {
    game: &'a mut Game<K>,
    me: PartyId,
    /// The longest wait for the answer to a move.
    pub slowest_answer: Duration,
}

impl<'a, K: Kind> Player<'a, K> {
    pub fn new(game: &'a mut Game<K>, me: PartyId) -> Self {
        Self { game, me, slowest_answer: Duration::ZERO }
    }

    pub fn view(&self) -> SeatView<K> {
        self.game.view(self.me)
    }

    pub fn send(&mut self, command: SeatCommand<K>) -> Result<(), Violation> {
        self.game.handle(Command::From(self.me, command)).map(drop)
    }

    /// Returns false if the move is refused, which costs nothing.
    pub fn make(&mut self, chosen: Move<K::Plan>) -> bool {
        let start = Instant::now();
        let is_made = self.send(SeatCommand::Move(chosen)).is_ok();
        self.slowest_answer = self.slowest_answer.max(start.elapsed());
        is_made
    }

    pub fn vote(&mut self, round: usize, approved: Vec<bool>) -> Result<(), Violation> {
        self.send(SeatCommand::Vote { round, ranks: (0..approved.len()).collect(), approved })
    }
}
