//! A counter-proposal in the making. The player says what they want to gain, and the payment follows.

use std::sync::Arc;

use crossterm::event::{Event, KeyCode};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use crate::game::wording::{MoneyFormat, ballot};
use crate::game::{Position, ProposalView, SeatView, letter};
use crate::negotiation::{Kind, Money};
use crate::tui::Look;
use crate::tui::look::row;

/// The arrows take about this many presses to double the gain on offer.
const STEPS_PER_GAIN: f64 = 10.0;
/// A smaller gain is stepped as if it were this share of the seat's cost, or the arrows would get nowhere.
const LEAST_SHARE_OF_COST: f64 = 0.005;
const CENT: f64 = 0.01;
/// Keeps a typed gain within what [`Money`] can hold.
const MOST_DIGITS: usize = 12;

pub struct CounterOffer<K: Kind> {
    pub plan: Arc<K::Plan>,
    name: String,
    cost: Money,
    pub payment: Money,
    /// What stands, from which the gain is counted.
    standing: Position<K::Plan>,
    /// The proposal that it answers, and what an even split of that would bring.
    even_share: Option<(char, Money)>,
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
    /// It opens with the payment of `base`, the proposal that it answers, so an edit's cost shows in the gain.
    pub fn new(
        view: &SeatView<K>,
        plan: Arc<K::Plan>,
        name: String,
        base: Option<(usize, &ProposalView<K::Plan>)>,
        standing: &Position<K::Plan>,
    ) -> Self {
        let (cost, start) = (view.cost_of(&plan), base.map_or(standing, |(_, proposal)| &proposal.position));
        let mut step = Money::ZERO;
        if view.has_payments() {
            let gain = (standing.net_cost() - start.net_cost()).abs().max(standing.cost.scaled(LEAST_SHARE_OF_COST));
            step = Money::round(round_step((gain.amount() / STEPS_PER_GAIN).max(CENT)));
        }
        let even_share = base.map(|(index, proposal)| (letter(index), proposal.even_gain));
        Self {
            plan,
            name,
            cost,
            payment: start.payment,
            standing: standing.clone(),
            even_share,
            step,
            typed: String::new(),
        }
    }

    fn gain(&self) -> Money {
        self.standing.net_cost() - self.cost + self.payment
    }

    pub fn nudge(&mut self, direction: isize) {
        self.payment += self.step.scaled(direction as f64);
        self.typed.clear();
    }

    /// Digits set the gain.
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
        self.payment = Money::round(self.typed.parse().unwrap_or(0.0)) + self.cost - self.standing.net_cost();
        true
    }

    pub fn lines(&self, look: &Look, view: &SeatView<K>) -> Vec<Line<'static>> {
        let (now, amounts) = (&self.standing, MoneyFormat::for_seat(view));
        let figure = |label: &str, amount: Money| row![format!("  {label:<22}{:>12}", amounts.signed(amount))];
        let mut lines = vec![
            row![format!("{}: ", self.name).bold(), view.model.story(&now.plan, &self.plan, view.me)],
            row![],
            figure("Change in your cost", self.cost - now.cost),
        ];
        if view.has_payments() {
            let gain = amounts.signed(self.gain());
            let label = Span::raw(format!("  {:<width$}", "You gain", width = 31usize.saturating_sub(gain.len())));
            lines.extend([
                figure("Change in your payment", self.payment - now.payment),
                [label].into_iter().chain(look.dial(&gain)).collect(),
            ]);
            lines.extend(self.even_share.map(|(name, gain)| figure(&format!("An even share of {name}"), gain).dim()));
            lines.push(row![]);
            lines.extend(look.lines(ballot::advice_on_counter(self.gain())));
        }
        lines
    }
}
