//! Amounts of money, exact to the cent.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Neg, Sub, SubAssign};

use serde::{Deserialize, Serialize};

/// A whole number of cents. Everything that is shown, compared on a ballot or paid has this type.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Money(i64);

impl Money {
    pub const ZERO: Self = Self(0);

    /// No plan may cost more. Sums over all parties and claims with margins then stay in range.
    pub const MOST: f64 = 1e15;

    pub const fn from_cents(cents: i64) -> Self {
        Self(cents)
    }

    /// Rounds to the nearest cent.
    pub fn round(amount: f64) -> Self {
        Self((amount * 100.0).round() as i64)
    }

    pub const fn cents(self) -> i64 {
        self.0
    }

    pub fn amount(self) -> f64 {
        self.0 as f64 / 100.0
    }

    pub const fn abs(self) -> Self {
        Self(self.0.saturating_abs())
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self((self.0 as f64 * factor).round() as i64)
    }

    /// The least amount of two significant digits that is no smaller, as one names it in talk.
    pub fn rounded_up(self) -> Self {
        let unit = 10i64.pow(self.0.unsigned_abs().max(10).ilog10() - 1);
        Self(self.0.saturating_add(unit - 1).div_euclid(unit).saturating_mul(unit))
    }

    /// This amount as a share of `whole`; nothing is 0% of nothing.
    pub fn share_of(self, whole: Self) -> f64 {
        if whole == Self::ZERO { 0.0 } else { self.0 as f64 / whole.0 as f64 }
    }

    /// Divides the amount in proportion to `weights`, so that the parts add up to it exactly.
    pub fn split(self, weights: &[f64]) -> Vec<Self> {
        let total: f64 = weights.iter().sum();
        let (mut running, mut handed_out) = (0.0, Self::ZERO);
        let mut parts = Vec::with_capacity(weights.len());
        for (index, weight) in weights.iter().enumerate() {
            running += if total > 0.0 { weight / total } else { 1.0 / weights.len() as f64 };
            let so_far = if index + 1 == weights.len() { self } else { self.scaled(running.min(1.0)) };
            parts.push(so_far - handed_out);
            handed_out = so_far;
        }
        parts
    }

    /// Divides the amount equally among `count` places, of which the one at `except` gets nothing.
    pub fn among_others(self, except: usize, count: usize) -> Vec<Self> {
        let mut parts = self.split(&vec![1.0; count.saturating_sub(1)]);
        parts.insert(except.min(parts.len()), Self::ZERO);
        parts
    }
}

/// Writes `1,234.50`. The precision `{:.0}` drops the cents and `{:+}` signs a gain.
impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let whole_only = f.precision() == Some(0);
        let cents = self.0.unsigned_abs();
        let cents = if whole_only { (cents + 50) / 100 * 100 } else { cents };
        let digits = (cents / 100).to_string();
        let mut text = String::new();
        if cents > 0 && (self.0 < 0 || f.sign_plus()) {
            text.push(if self.0 < 0 { '-' } else { '+' });
        }
        for (place, digit) in digits.chars().enumerate() {
            if place > 0 && (digits.len() - place).is_multiple_of(3) {
                text.push(',');
            }
            text.push(digit);
        }
        if !whole_only {
            text.push_str(&format!(".{:02}", cents % 100));
        }
        write!(f, "{text:>width$}", width = f.width().unwrap_or(0))
    }
}

impl Add for Money {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Money {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Neg for Money {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0.saturating_neg())
    }
}

impl AddAssign for Money {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Money {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl Sum for Money {
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        amounts.fold(Self::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_are_grouped_and_signed() {
        let amount = Money::round(1234567.5);
        assert_eq!(format!("{amount} {amount:+.0} {:>8}", -Money::round(0.4)), "1,234,567.50 +1,234,568    -0.40");
        assert_eq!(format!("{:+.0}", -Money::round(0.4)), "0");
    }

    #[test]
    fn an_amount_that_is_named_in_talk_is_round_and_enough() {
        let amounts = [1_234.5, 120.0, 0.07, 0.0, -1_299.0].map(|amount| Money::round(amount).rounded_up().amount());
        assert_eq!(amounts, [1_300.0, 120.0, 0.07, 0.0, -1_200.0]);
    }

    #[test]
    fn a_split_loses_no_cent() {
        let parts = Money::from_cents(100).split(&[1.0, 1.0, 1.0]);
        assert_eq!(parts.iter().map(|part| part.cents()).collect::<Vec<_>>(), [33, 34, 33]);
    }
}
