//! The tuned numbers of the full level. Judge a change by `antmoot bench play`.
//!
//! Amounts are in even shares: the saving that the deal holds, divided by the number of parties.

use crate::negotiation::Persona;

/// What a seat may do in a round before it votes. One would leave no room to act on an answer.
pub const MOVES_PER_ROUND: usize = 2;

// The deal.

/// How far a cost may lie from the scenario's. That changes the best plan, and keeps the story true.
pub const COST_SPREAD: f64 = 0.15;
/// The first personas that are dealt, in this order. Two tough bots would block the early rounds by themselves,
/// and without one a fixed counter-proposal would always pass.
pub const FIRST_PERSONAS: [Persona; 4] = [Persona::Tough, Persona::Bluffer, Persona::Generous, Persona::Honest];
/// A larger table is filled with these, in turn.
pub const FURTHER_PERSONAS: [Persona; 3] = [Persona::Honest, Persona::Bluffer, Persona::Generous];
/// How far a bot's demands may lie from its persona's, so that no figure from the last game still holds.
pub const TEMPER_SPREAD: f64 = 0.15;
/// A bluffer asks this much more than at the basic level, so that the seat with the tough persona has an opponent too.
pub const BLUFFER_TEMPER: f64 = 0.15;
/// The share of a solve's budget for finding what the deal holds.
pub const SURVEY_SHARE: f64 = 1.0;
/// Where nothing can be saved, this share of a party's cost stands in for the even share.
pub const LEAST_EVEN_SHARE: f64 = 0.002;

// Concerns.

pub const CONCERNS_PER_SEAT: usize = 2;
/// The possible concerns that are priced for each party, so that one cheap and one dear can be dealt.
pub const CONCERNS_PRICED: usize = 12;
/// A concern that costs the group more than this would end the talks if it were told.
pub const DEAREST_CONCERN: f64 = 2.0;
/// A concern's worth lies between these: more than one round's step, and less than the saving.
pub const LEAST_WORTH: f64 = 0.45;
pub const MOST_WORTH: f64 = 0.7;
/// One that holds when planning alone is worth this much of that, or refusing everything would pay.
pub const GUARD_WORTH: f64 = 0.5;
/// What a bot charges for working around a concern that is told, as a share of its worth. With much less, telling
/// everything at once would be a recipe.
pub const fn charge(persona: Persona) -> f64 {
    match persona {
        Persona::Tough | Persona::Bluffer => 0.5,
        Persona::Honest | Persona::Generous => 0.0,
    }
}

/// The target is a weighted sum of what the deal offers a seat. The weights are a least-squares fit to the scores of
/// the attentive strategy and the best recipes, on other seeds than the benchmark's. `BASE` then puts it between them.
pub mod target {
    pub const BASE: f64 = 0.56;
    /// Less with a sole opponent, which cannot be paid out of a softer party's share.
    pub const SOLE_OPPONENT: f64 = 0.43;
    /// More where the saving comes in a few large steps, and so is banked early.
    pub const LEAPS: f64 = 0.26;
    /// On the even shares that the others would give up: all together, and as many times what the firmest would.
    pub const SLACK: f64 = 0.21;
    pub const LEAST_SLACK: f64 = 0.05;
    /// On the seat's concerns that can be won.
    pub const WISHES: f64 = 0.82;
    /// Against what telling all its concerns would be charged.
    pub const CHARGES: f64 = 0.71;
    /// Against the others' concerns that can be lost, for which they refuse plans.
    pub const OTHERS_GUARDS: f64 = 0.19;
    /// At a large table the sums grow beyond what a seat can reach with two moves.
    pub const RANGE: (f64, f64) = (0.1, 2.0);
}

// Audits.

/// Small beside a bluffer's padding, and too much to audit on a whim.
pub const AUDIT_FEE: f64 = 0.25;
/// The chance in each round that a party's prices are said to look high: for honest ones, and more for each even
/// share of padding. A little padding may go unnoticed for a whole game, and much never does.
pub const FALSE_RUMOUR: f64 = 0.02;
pub const RUMOUR_PER_PADDING: f64 = 1.0;
pub const MOST_RUMOUR: f64 = 0.8;

// Memory: the even shares that a bot asks more of a party's offers.

/// For each offer that it refused, and more for each even share that the offer lacked, up to `MOST_GREED`.
pub const REFUSED_OFFER: f64 = 0.03;
pub const GREEDY_OFFER: f64 = 0.08;
pub const MOST_GREED: f64 = 2.0;
/// In the same round, for each even share that the first offer lacked beyond a near miss. Without this, asking
/// six times too much and then paying what is lacking beats attentive play.
pub const AFFRONT: f64 = 0.9;
pub const NEAR_MISS: f64 = 0.1;
/// For an audit that found its own books in order, and for padding that any audit found.
pub const WRONGLY_AUDITED: f64 = 0.2;
pub const CAUGHT_PADDING: f64 = 0.25;
/// For each of its own offers that the party alone sank, and less for each that was agreed.
pub const SANK_OFFER: f64 = 0.03;
pub const SIGNED_OFFER: f64 = 0.04;
/// Goodwill and ill will have their limits.
pub const GRUDGE_RANGE: (f64, f64) = (-0.15, 0.6);
/// From here on its words show it.
pub const AUDIBLE_GRUDGE: f64 = 0.15;
