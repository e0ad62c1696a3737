//! Task and cycle times, exact to six decimals.

use std::fmt;
use std::iter::Sum;

use serde::{Deserialize, Serialize};

/// A whole number of millionths of the scenario's time unit, so that 0.1 and 0.2 fit in 0.3.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Time(pub i64);

impl Time {
    pub const PER_UNIT: i64 = 1_000_000;
    /// The longest time, and the longest sum of task times, in units.
    pub const MOST: f64 = 1e9;

    /// `None` if the number has more than six decimals or is out of range.
    pub fn exactly(units: f64) -> Option<Self> {
        let time = Self((units * Self::PER_UNIT as f64).round() as i64);
        ((0.0..=Self::MOST).contains(&units) && time.units() == units).then_some(time)
    }

    pub fn units(self) -> f64 {
        self.0 as f64 / Self::PER_UNIT as f64
    }

    pub fn times(self, count: usize) -> Self {
        Self(self.0.saturating_mul(count as i64))
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.units().fmt(f)
    }
}

impl Sum for Time {
    fn sum<I: Iterator<Item = Self>>(times: I) -> Self {
        Self(times.fold(0, |sum: i64, time| sum.saturating_add(time.0)))
    }
}
