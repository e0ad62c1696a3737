//! A counter-proposal in the making. The player says what they want to gain, and the payment follows.

use std::sync::Arc;

use crossterm::event::{Event, KeyCode};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use crate::game::wording::{MoneyFormat, ballot, talk};
use crate::game::{Move, Offer, Position, ProposalView, SeatCommand, SeatView, letter};
use crate::negotiation::{Kind, Money, PartyId};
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
const PARTIES_SHOWN: usize = 5;

pub struct CounterOffer<K: Kind> {
    plan: Arc<K::Plan>,
    name: String,
    cost: Money,
    payment: Money,
    /// What stands, from which the gain is counted.
    standing: Position<K::Plan>,
    /// The proposal that it answers, and what an even split of that would bring.
    base: Option<(usize, Money)>,
    /// At the full level: each other party with its extra, and the row that the keys set. Row 0 is the seat's gain.
    extras: Vec<(PartyId, Money)>,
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
        let base = base.map(|(index, proposal)| (index, proposal.even_gain));
        let has_extras = view.full.is_some() && view.has_payments();
        let extras = view.others().filter(|_| has_extras).map(|party| (party, Money::ZERO)).collect();
        Self {
            plan,
            name,
            cost,
            payment: start.payment,
            standing: standing.clone(),
            base,
            extras,
            row: 0,
            step,
            typed: String::new(),
        }
    }

    fn gain(&self) -> Money {
        self.standing.net_cost() - self.cost + self.payment
    }

    pub fn command(&self, view: &SeatView<K>) -> SeatCommand<K> {
        let (plan, payment) = (K::Plan::clone(&self.plan), self.payment);
        if view.full.is_none() {
            return SeatCommand::Counter { plan, payment };
        }
        let mut extras = vec![Money::ZERO; view.parties.len()];
        self.extras.iter().for_each(|&(party, extra)| extras[party] = extra);
        SeatCommand::Move(Move::Offer(Offer { plan, payment, base: self.base.map(|(index, _)| index), extras }))
    }

    /// What each of the others bears of the seat's own demand, beyond a payment that it had.
    fn taken_from_each(&self, before: Money) -> Money {
        let extras: Money = self.extras.iter().map(|&(_, extra)| extra).sum();
        (self.payment + extras - before).scaled(1.0 / self.extras.len().max(1) as f64)
    }

    fn value(&self) -> Money {
        self.row.checked_sub(1).map_or(self.gain(), |other| self.extras[other].1)
    }

    /// An extra comes out of the seat's own payment.
    fn set_value(&mut self, value: Money) {
        let more = value - self.value();
        match self.row.checked_sub(1) {
            Some(other) => (self.extras[other].1, self.payment) = (value, self.payment - more),
            None => self.payment += more,
        }
    }

    pub fn act(&mut self, action: Action) {
        self.row = action.row(self.row, 1 + self.extras.len());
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
        let (now, amounts) = (&self.standing, MoneyFormat::for_seat(view));
        let figure =
            |label: &str, amount: Money| row![format!("  {label:<LABEL_WIDTH$}{:>12}", amounts.signed(amount))];
        let mut lines = vec![
            row![format!("{}: ", self.name).bold(), view.model.story(&now.plan, &self.plan, view.me)],
            row![],
            figure("Change in your cost", self.cost - now.cost),
        ];
        let proposal = view.ballot().zip(self.base).and_then(|(ballot, (index, _))| ballot.proposals.get(index));
        let dial = |row: usize, label: String, amount: Money| -> Line<'static> {
            let (label, amount) = (clip(row![label], LABEL_WIDTH).to_string(), amounts.signed(amount));
            if row != self.row {
                return row![format!("  {label:<LABEL_WIDTH$}{amount:>12}   ")];
            }
            let label = Span::raw(format!("  {label:<width$}", width = (LABEL_WIDTH + 9).saturating_sub(amount.len())));
            [label].into_iter().chain(look.dial(&amount)).collect()
        };
        if view.has_payments() {
            lines.push(figure("Change in your payment", self.payment - now.payment));
            lines.push(dial(0, "You gain".to_owned(), self.gain()));
            let unedited =
                if proposal.is_some_and(|proposal| proposal.position.plan != self.plan) { ", unedited" } else { "" };
            lines.extend(
                self.base
                    .map(|(index, gain)| figure(&format!("Even share of {}{unedited}", letter(index)), gain).dim()),
            );
        }
        let of_concerns = view.concerns_gain(&self.plan, &now.plan);
        if of_concerns != Money::ZERO {
            lines.push(figure("And by your concerns", of_concerns));
        }
        let first = window_start(self.row.saturating_sub(1), PARTIES_SHOWN, self.extras.len());
        for (other, &(party, extra)) in self.extras.iter().enumerate().skip(first).take(PARTIES_SHOWN) {
            let mut line = dial(other + 1, format!("Extra for {}", view.name(party)), extra);
            if let Some((index, _)) = self.base
                && let Some(proposal) = proposal.filter(|proposal| proposal.position.plan == self.plan)
            {
                let net = extra - self.taken_from_each(proposal.position.payment);
                line.spans.push(look.muted(format!(" net {}", amounts.signed(net))));
                if let Some(answer) = view.full.as_ref().and_then(|full| full.answer(view.round, party, index)) {
                    line.spans.push(look.muted(format!("; asked {}", talk::figure(view, answer))));
                }
            }
            lines.push(line);
        }
        if view.has_payments() {
            lines.push(row![]);
            lines.extend(look.lines(ballot::advice_on_counter(self.gain(), view.full.is_none())));
        }
        lines
    }
}
