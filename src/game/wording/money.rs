//! Amounts as a player reads them.

use super::text::{Tone, Words};
use crate::game::SeatView;
use crate::negotiation::{Kind, Money};

/// How amounts are written on one screen: without cents where they would only be noise.
#[derive(Debug, Clone, Copy)]
pub struct MoneyFormat {
    decimals: usize,
}

impl MoneyFormat {
    /// From here on, rounding to whole units is off by a thousandth at most.
    const LEAST_WITHOUT_CENTS: f64 = 500.0;

    /// For a seat's own figures.
    pub fn for_seat<K: Kind>(view: &SeatView<K>) -> Self {
        Self::around(view.alone.as_ref().map_or(Money::ZERO, |alone| alone.cost))
    }

    /// For amounts of about this size.
    pub fn around(size: Money) -> Self {
        Self { decimals: if size.abs() >= Money::round(Self::LEAST_WITHOUT_CENTS) { 0 } else { 2 } }
    }

    pub fn plain(self, amount: Money) -> String {
        format!("{amount:.decimals$}", decimals = self.decimals)
    }

    /// An amount that somebody needs, which must not be rounded down.
    pub fn need(self, amount: Money) -> String {
        let whole = Money::round(amount.amount().ceil());
        self.plain(if self.decimals == 0 { whole } else { amount })
    }

    pub fn signed_need(self, amount: Money) -> String {
        format!("{}{}", if amount > Money::ZERO { "+" } else { "" }, self.need(amount))
    }

    pub fn signed(self, amount: Money) -> String {
        format!("{amount:+.decimals$}", decimals = self.decimals)
    }

    /// A gain or a loss, with its sign and its tone.
    pub fn gain(self, gain: Money) -> Words {
        Tone::of_gain(gain).words(self.signed(gain)).strong()
    }

    pub fn with_currency(self, amount: Money, currency: &str) -> String {
        format!("{} {currency}", self.plain(amount)).trim_end().to_owned()
    }
}
