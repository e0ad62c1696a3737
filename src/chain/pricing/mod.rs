//! The parties' side of the search. The mediator reaches it only through the negotiation's delegates.

mod evaluator;
mod rates;
mod suggest;

pub use evaluator::CostEvaluator;
pub use suggest::{Request, Suggestion};
