//! The dialog in which a player sets the payments of a counter-proposal.

use crossterm::event::{Event, KeyCode};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use crate::game::wording::{MoneyFormat, offer};
use crate::game::{OfferDraft, SeatView};
use crate::negotiation::{Kind, Money};
use crate::tui::look::row;
use crate::tui::paint::{clip, window_start};
use crate::tui::{Action, Look};

/// The arrows take about this many presses to double the gain on offer.
const STEPS_PER_GAIN: f64 = 10.0;
/// A smaller gain is stepped as if it were this share of the seat's cost, or the arrows would get nowhere.
const LEAST_SHARE_OF_COST: f64 = 0.005;
const CENT: f64 = 0.01;
/// Keeps a typed gain within what [`Money`] can hold.
const MOST_DIGITS: usize = 12;
const LABEL_WIDTH: usize = 26;
/// More would not fit the smallest window, so the list scrolls.
const PARTIES_SHOWN: usize = 4;

pub struct CounterOffer<K: Kind> {
    pub draft: OfferDraft<K>,
    name: String,
    /// The row that the keys set. Row 0 is the seat's gain, and the extras follow.
    row: usize,
    /// What one press of an arrow adds; zero where no money changes hands.
    step: Money,
    typed: String,
}

/// The largest of 1, 2 and 5 times a power of ten that is at most `limit`.
fn round_step(limit: f64) -> f64 {
    let magnitude = 10f64.powf(limit.log10().floor());
    [5.0, 2.0].into_iter().map(|factor| factor * magnitude).find(|&step| step <= limit).unwrap_or(magnitude)
}

impl<K: Kind> CounterOffer<K> {
    /// `name` is what the screens call its plan.
    pub fn new(view: &SeatView<K>, draft: OfferDraft<K>, name: String) -> Self {
        let mut step = Money::ZERO;
        if let (Some(ballot), true) = (view.ballot(), view.has_payments()) {
            let on_offer = draft.proposal(view).map_or(Money::ZERO, |proposal| ballot.gain(&proposal.position));
            let gain = on_offer.abs().max(ballot.before.cost.scaled(LEAST_SHARE_OF_COST));
            step = Money::round(round_step((gain.amount() / STEPS_PER_GAIN).max(CENT)));
        }
        Self { draft, name, row: 0, step, typed: String::new() }
    }

    fn value(&self) -> Money {
        self.row.checked_sub(1).map_or(self.draft.gain(), |other| self.draft.extras[other].1)
    }

    fn set_value(&mut self, value: Money) {
        match self.row.checked_sub(1) {
            Some(other) => self.draft.set_extra(other, value),
            None => self.draft.set_gain(value),
        }
    }

    pub fn act(&mut self, view: &SeatView<K>, action: Action) {
        if action == Action::Change && self.draft.has_answers(view) {
            self.draft.meet_answers(view);
        }
        self.row = action.row(self.row, 1 + self.draft.extras.len());
        self.set_value(self.value() + self.step.scaled(action.sideways() as f64));
        self.typed.clear();
    }

    /// Digits set the row's figure. An extra keeps the sign that the arrows gave it.
    pub fn type_in(&mut self, event: &Event) -> bool {
        if self.step == Money::ZERO {
            return false;
        }
        match event.as_key_event().map(|key| key.code) {
            Some(KeyCode::Char(digit @ '0'..='9')) => {
                self.typed.push(digit);
                self.typed.truncate(MOST_DIGITS);
            }
            Some(KeyCode::Backspace) => drop(self.typed.pop()),
            _ => return false,
        }
        let typed = Money::round(self.typed.parse().unwrap_or(0.0));
        self.set_value(if self.row > 0 && self.value() < Money::ZERO { -typed } else { typed });
        true
    }

    pub fn lines(&self, look: &Look, view: &SeatView<K>) -> Vec<Line<'static>> {
        let Some(now) = &view.standing else { return Vec::new() };
        let (draft, amounts) = (&self.draft, MoneyFormat::for_seat(view));
        let figure =
            |label: &str, amount: Money| row![format!("  {label:<LABEL_WIDTH$}{:>12}", amounts.signed(amount))];
        let dial = |row: usize, label: String, amount: Money| -> Line<'static> {
            let (label, amount) = (clip(row![label], LABEL_WIDTH).to_string(), amounts.signed(amount));
            if row != self.row {
                return row![format!("  {label:<LABEL_WIDTH$}{amount:>12}   ")];
            }
            let label = Span::raw(format!("  {label:<width$}", width = (LABEL_WIDTH + 9).saturating_sub(amount.len())));
            [label].into_iter().chain(look.dial(&amount)).collect()
        };
        let mut lines =
            vec![row![format!("{}: ", self.name).bold(), view.model.story(&now.plan, &draft.plan, view.me)], row![]];
        lines.extend(offer::parts(view, draft).into_iter().map(|(label, amount)| figure(&label, amount)));
        if view.has_payments() {
            lines.push(dial(0, offer::GAIN.to_owned(), draft.gain()));
        }
        lines.extend(offer::yardsticks(view, draft).into_iter().map(|(label, amount)| figure(&label, amount).dim()));
        let first = window_start(self.row.saturating_sub(1), PARTIES_SHOWN, draft.extras.len());
        for (other, &(party, extra)) in draft.extras.iter().enumerate().skip(first).take(PARTIES_SHOWN) {
            let mut line = dial(other + 1, format!("Extra for {}", view.name(party)), extra);
            line.spans.push(look.muted(format!(" {}", offer::notes_on_extra(view, draft, other))));
            lines.push(line);
        }
        if view.has_payments() {
            lines.push(row![]);
            lines.extend(look.lines(offer::cautions(view, draft)));
            lines.push(row![look.muted(if view.full.is_some() {
                format!("Arrows or digits set a row. {}", offer::OWN_EXTRAS)
            } else {
                format!("Set your gain with the arrows, or type it. The others share what is left. {}", offer::GREED)
            })]);
        }
        lines
    }
}
