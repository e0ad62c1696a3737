//! Steps through a saved game round by round, with open books, and on into its debrief.

use ratatui::layout::Rect;
use ratatui::style::Stylize;

use super::look::row;
use super::paint::Paint;
use super::scene::KeyHint;
use super::{Action, Scene, Step, debrief, overview};
use crate::game::Debrief;
use crate::game::wording::debrief::{HELP, PAGES};

pub struct Replay {
    /// Each game with what to call it; a workshop has several.
    games: Vec<(String, Debrief)>,
    game: usize,
    /// The rounds, then the debrief's pages.
    step: usize,
    scroll: usize,
}

impl Replay {
    /// `games` must not be empty.
    pub fn new(games: Vec<(String, Debrief)>) -> Self {
        Self { games, game: 0, step: 0, scroll: 0 }
    }

    pub fn at_debrief(self) -> Self {
        Self { step: self.rounds(), ..self }
    }

    fn rounds(&self) -> usize {
        let debrief = &self.games[self.game].1;
        debrief.proposals.last().map_or(0, |proposal| proposal.round).max(debrief.totals_by_round.len() - 1)
    }
}

impl Scene for Replay {
    fn act(&mut self, action: Action) -> Step {
        let (before, steps) = ((self.game, self.step), self.rounds() + PAGES.len());
        match action {
            Action::Back if self.step >= self.rounds() && self.step > 0 => self.step = 0,
            Action::Back => return Step::Close,
            Action::Confirm if self.step + 1 == steps => return Step::Close,
            Action::Confirm => self.step += 1,
            Action::Next => (self.game, self.step) = ((self.game + 1) % self.games.len(), 0),
            _ if let Some(page) = action.screen().filter(|&page| page < PAGES.len()) => {
                self.step = self.rounds() + page
            }
            _ => self.step = action.column(self.step, steps),
        }
        let debrief = &self.games[self.game].1;
        let rows =
            self.step.checked_sub(self.rounds()).map_or(debrief.parties.len(), |page| debrief::rows(debrief, page));
        self.scroll = if before == (self.game, self.step) { action.row(self.scroll, rows) } else { 0 };
        Step::Stay
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        let is_in_rounds = self.step < self.rounds() || self.step == 0;
        let mut key_hints = vec![
            (Action::Left, "step"),
            (Action::Confirm, "next"),
            (Action::Screen1, if is_in_rounds { "debrief" } else { "" }),
            (Action::Up, ""),
        ];
        if self.games.len() > 1 {
            key_hints.push((Action::Next, "next table"));
        }
        key_hints.push((Action::Back, if is_in_rounds { "leave" } else { "back to round 1" }));
        key_hints
    }

    fn explanation(&self) -> Vec<String> {
        vec![
            HELP.to_owned(),
            "A vote cast by timeout was a person's delegate, when time ran out or the person was away.".to_owned(),
        ]
    }

    fn draw(&self, paint: &mut Paint<'_>, area: Rect) {
        let (name, debrief) = &self.games[self.game];
        let title = row![debrief.about.name.clone(), " · ", name.clone()];
        match self.step.checked_sub(self.rounds()) {
            None => {
                let area = paint.header(
                    area,
                    title,
                    row![format!("Round {} of {}", self.step + 1, debrief.rules.rounds).bold(), " · replay"],
                );
                overview::draw_round(paint, area, debrief, self.step + 1, self.scroll);
            }
            Some(page) => {
                let area = paint.header(
                    area,
                    title,
                    row![if debrief.is_over { "Debrief" } else { "So far (unfinished)" }.bold()],
                );
                debrief::draw(paint, area, debrief, None, page, self.scroll);
            }
        }
    }
}
