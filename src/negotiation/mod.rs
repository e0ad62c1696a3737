//! How parties with private costs come to a joint plan: delegates, voting rules, payments and ballots.
//!
//! Nothing here knows a scenario kind. A kind plugs in through [`Kind`].

mod agenda;
mod anneal;
mod ant_search;
mod ballot;
mod case;
mod concern;
mod delegates;
mod evaluator;
mod kind;
mod money;
mod panel;
mod params;
mod party;
mod payments;
mod persona;
mod search_state;
mod selector;
mod solve;
mod temperature;
mod terms;
#[cfg(test)]
mod tests;
mod titles;
mod words;

pub use agenda::{Agenda, Refusal};
pub use anneal::{Calibration, anneal, calibrate, cool_down};
pub use ant_search::{Colony, Neighbourhood};
pub use ballot::{Author, Deal, Proposal, Reply, Vote, decide};
pub use case::{About, Case, Priced};
pub use concern::Concern;
pub use delegates::{Acceptance, Answer, Delegates, PlanningAlone, Stance};
pub use evaluator::{CostEvaluator, Effects};
pub use kind::{CostFactors, Kind, Mandate, Violation, dealt, refuse};
pub use money::Money;
pub(crate) use party::id_type;
pub use party::{Party, PartyId, Persona, Role};
pub use payments::{Settlement, transfers};
pub use persona::{Interests, Voter};
pub use search_state::{Draft, SearchState};
pub use selector::elapsed;
pub use solve::{Outcome, solve};
pub use temperature::{Cooling, Temperatures};
pub use terms::{Level, Mechanism, Rule, Terms};
pub use titles::{letter, title_after};
pub use words::{capitalised, count, listed, quantity, short, some_names};
