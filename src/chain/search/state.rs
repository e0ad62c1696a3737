//! The negotiation's search types, for chains.

use super::draft::Draft;
use crate::chain::pricing::CostEvaluator;
use crate::negotiation;

pub type Delegates = negotiation::Delegates<CostEvaluator>;

/// A draft together with the delegates who follow it.
pub type SearchState<'a, const W: usize> = negotiation::SearchState<Draft<'a, W>>;
