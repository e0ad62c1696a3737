//! A set of periods, one bit each.

use std::array::from_fn;
use std::ops::{BitAnd, BitOr, BitXor, Not, Range};

use crate::colony::{Rng, Sampling};

/// Up to `64 * W` periods. With one word, every operation is a few instructions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PeriodSet<const W: usize>([u64; W]);

impl<const W: usize> PeriodSet<W> {
    pub const EMPTY: Self = Self([0; W]);

    /// The periods before `end`.
    #[inline]
    fn before(end: usize) -> Self {
        Self(from_fn(|word| match end.saturating_sub(64 * word) {
            64.. => u64::MAX,
            bits => (1 << bits) - 1,
        }))
    }

    #[inline]
    pub fn span(periods: Range<usize>) -> Self {
        Self::before(periods.end) & !Self::before(periods.start)
    }

    #[inline]
    pub fn has(self, period: usize) -> bool {
        self.0[period / 64 % W] >> (period % 64) & 1 == 1
    }

    #[inline]
    pub fn put(&mut self, period: usize, value: bool) {
        let word = &mut self.0[period / 64 % W];
        *word = *word & !(1 << (period % 64)) | u64::from(value) << (period % 64);
    }

    #[inline]
    pub fn with(mut self, period: usize) -> Self {
        self.put(period, true);
        self
    }

    #[inline]
    pub fn without(mut self, period: usize) -> Self {
        self.put(period, false);
        self
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    #[inline]
    pub fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline]
    pub fn first(self) -> Option<usize> {
        (0..W).find(|&word| self.0[word] != 0).map(|word| 64 * word + self.0[word].trailing_zeros() as usize)
    }

    #[inline]
    pub fn last(self) -> Option<usize> {
        (0..W).rfind(|&word| self.0[word] != 0).map(|word| 64 * word + 63 - self.0[word].leading_zeros() as usize)
    }

    /// The first member from `period` on.
    #[inline]
    pub fn first_from(self, period: usize) -> Option<usize> {
        (self & !Self::before(period)).first()
    }

    /// The last member before `period`.
    #[inline]
    pub fn last_before(self, period: usize) -> Option<usize> {
        (self & Self::before(period)).last()
    }

    /// A random member.
    #[inline]
    pub fn any(self, rng: &mut Rng) -> Option<usize> {
        self.iter().nth(rng.below(self.len()))
    }

    /// The members in rising order.
    #[inline]
    pub fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let word = (0..W).find(|&word| self.0[word] != 0)?;
            let bit = self.0[word].trailing_zeros() as usize;
            self.0[word] &= self.0[word] - 1;
            Some(64 * word + bit)
        })
    }
}

impl<const W: usize> FromIterator<usize> for PeriodSet<W> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = usize>>(periods: I) -> Self {
        periods.into_iter().fold(Self::EMPTY, Self::with)
    }
}

macro_rules! wordwise {
    ($($operator:ident::$method:ident),*) => {$(
        impl<const W: usize> $operator for PeriodSet<W> {
            type Output = Self;
            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(from_fn(|word| self.0[word].$method(other.0[word])))
            }
        }
    )*};
}
wordwise!(BitAnd::bitand, BitOr::bitor, BitXor::bitxor);

impl<const W: usize> Not for PeriodSet<W> {
    type Output = Self;
    #[inline]
    fn not(self) -> Self {
        Self(from_fn(|word| !self.0[word]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_are_found_across_words() {
        let row: PeriodSet<2> = [3, 63, 64, 127].into_iter().collect();
        assert_eq!((row.first_from(4), row.first_from(65), row.first_from(128)), (Some(63), Some(127), None));
        assert_eq!((row.last_before(3), row.last_before(64), row.last_before(128)), (None, Some(63), Some(127)));
        assert_eq!((row & PeriodSet::span(63..127)).iter().collect::<Vec<_>>(), [63, 64]);
    }
}
