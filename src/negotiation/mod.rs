//! How parties with private costs come to a joint plan: delegates, voting rules, payments and ballots.
//!
//! Nothing here knows a scenario kind. A kind plugs in through [`Kind`].

mod agenda;
mod allowance;
mod ballot;
mod case;
mod delegates;
mod docket;
mod haggle;
mod kind;
mod money;
mod party;
mod payments;
mod persona;
mod solve;
mod terms;
mod words;

pub use agenda::{Agenda, Refusal};
pub use allowance::{Allowance, Cooling};
pub use ballot::{Author, Deal, Proposal, Reply, Vote, decide};
pub use case::{About, Case, Priced};
pub use delegates::{Answer, CostEvaluator, Delegates, Effects, Stance};
pub use docket::elapsed;
pub use haggle::{Colony, Draft, Haggler};
pub use kind::{Kind, Mandate, Violation};
pub use money::Money;
pub(crate) use party::id_type;
pub use party::{Party, PartyId, Persona, Role};
pub use payments::{Settlement, transfers};
pub use persona::Voter;
pub use solve::{Outcome, solve};
pub use terms::{Mechanism, Rule, Terms};
pub use words::{capitalised, count, listed, quantity, some_names};
