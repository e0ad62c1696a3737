//! The choice of a seat, a level and a mechanism, from public facts alone.

use std::sync::Arc;

use ratatui::layout::{Margin, Rect};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::kinds::Draw;
use super::look::row;
use super::paint::{Grid, Paint, cells, height_of, split_top};
use super::scene::KeyHint;
use super::{Action, Scene, Step};
use crate::game::Rules;
use crate::negotiation::{Case, Level, Mechanism, PartyId};

/// Starts the game with what was chosen.
type StartGame = Box<dyn Fn(Rules, PartyId) -> Box<dyn Scene> + Send>;

pub struct Seating<K: Draw> {
    start: StartGame,
    case: Arc<Case<K>>,
    rules: Rules,
    seat: PartyId,
}

impl<K: Draw> Seating<K> {
    pub fn new(case: Arc<Case<K>>, rules: Rules, start: StartGame) -> Self {
        Self { start, case, rules, seat: PartyId(0) }
    }
}

impl<K: Draw> Scene for Seating<K> {
    fn act(&mut self, action: Action) -> Step {
        match action {
            Action::Confirm => return Step::Open((self.start)(self.rules, self.seat)),
            Action::Back => return Step::Close,
            Action::Next => self.rules.level = if self.rules.level.is_basic() { Level::Full } else { Level::Basic },
            _ => {
                self.rules.terms.mechanism = action.among(&Mechanism::ALL, self.rules.terms.mechanism);
                self.seat = PartyId(action.row(self.seat.0, self.case.parties.len()));
            }
        }
        Step::Stay
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        vec![
            (Action::Up, "seat"),
            (Action::Left, "mechanism"),
            (Action::Next, "level"),
            (Action::Confirm, "play"),
            (Action::Back, "back"),
        ]
    }

    fn explanation(&self) -> Vec<String> {
        Mechanism::ALL
            .map(|mechanism| format!("{}: {} {}", mechanism.name(), mechanism.summary(), mechanism.reveals()))
            .into()
    }

    fn draw(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, case) = (paint.look, &self.case);
        let area = paint.header(area, row![case.about.name.clone()], row!["Choose your seat"]);
        let rest = paint.text(area.inner(Margin::new(2, 0)), [row![], row![case.about.description.clone()], row![]]);
        let area = Rect { y: rest.y.min(area.y + 5), height: rest.height.max(area.height - 5), ..area };
        let (seats, rest) = split_top(area, (cells(case.parties.len()) + 5).min(area.height.saturating_sub(9)));
        let seat = |party: PartyId| {
            vec![row![look.party(party, &case.parties[party].name)], row![look.muted(case.model.duties(party))]]
        };
        let inner = paint.panel(seats, "Who will you be?");
        let (list, note) = split_top(inner, inner.height.saturating_sub(3));
        paint.grid(list, Grid::new(&[], case.party_ids().map(seat).collect()).elastic(1).selected(self.seat.0));
        paint.text(
            note,
            [row![], row![case.model.dependencies(self.seat, &case.parties), " Bots play the other seats."]],
        );

        let chosen = self.rules.terms.mechanism;
        let options = |names: &[&'static str], chosen: &str| -> Line<'static> {
            let option = |&name: &&'static str| {
                let label = format!(" {name} ");
                [
                    if name == chosen { Span::styled(label, look.theme.selected).bold() } else { Span::raw(label) },
                    Span::raw(" "),
                ]
            };
            names.iter().flat_map(option).collect()
        };
        let (top, rest) = split_top(rest, 4);
        let inner = paint.panel(top, "Which game?");
        paint.lines(
            inner,
            [options(&Level::ALL.map(Level::name), self.rules.level.name()), row![self.rules.level.summary()]],
        );
        let lines = [
            options(&Mechanism::ALL.map(Mechanism::name), chosen.name()),
            row![chosen.summary()],
            row![look.muted(chosen.reveals())],
        ];
        // What a mechanism reveals is in the help too, so it gives way whole.
        let fits = height_of(&lines, rest.width.saturating_sub(4)) + 2 <= rest.height;
        let inner = paint.panel(split_top(rest, 8).0, "How will you negotiate?");
        paint.text(inner, lines.into_iter().take(if fits { 3 } else { 2 }));
    }
}
