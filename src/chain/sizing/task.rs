//! What the search on lot sizes is asked to do. It is public, and holds no cost.

use std::ops::{Index, IndexMut};

use crate::chain::Chain;

/// One value per item and period of arrival, from 0.
///
/// Each row has one more place, the horizon, where no lot ever stands and nothing costs anything. A
/// quantity that moves there is no longer made, and one that comes from there is made in addition.
#[derive(Debug, Clone, PartialEq)]
pub struct ByPeriod<T> {
    width: usize,
    values: Vec<T>,
}

/// The part of each order that arrives; 0 where there is no order.
pub type Lots = ByPeriod<f64>;

impl<T: Copy + Default> ByPeriod<T> {
    pub fn new(chain: &Chain) -> Self {
        let width = chain.periods + 1;
        Self { width, values: vec![T::default(); chain.items.len() * width] }
    }
}

impl<T> Index<usize> for ByPeriod<T> {
    type Output = [T];

    #[inline]
    fn index(&self, item: usize) -> &[T] {
        &self.values[item * self.width..][..self.width]
    }
}

impl<T> IndexMut<usize> for ByPeriod<T> {
    #[inline]
    fn index_mut(&mut self, item: usize) -> &mut [T] {
        &mut self.values[item * self.width..][..self.width]
    }
}

pub struct Task<'a> {
    pub chain: &'a Chain,
    /// A plan that meets every need.
    pub start: Lots,
    /// Which lots may change.
    pub open: ByPeriod<bool>,
    /// The items that moves are about, each with an open period. Other open lots change only to make way for these.
    pub subjects: Vec<usize>,
}
