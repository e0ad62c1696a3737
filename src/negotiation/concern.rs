//! What a party wants of a plan, beyond its cost.

use serde::{Deserialize, Serialize};

use super::{Kind, Money};

/// A private wish about a party's own work. `R` is the kind's red line.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Concern<R> {
    /// Its reason in a word, by which a program names it too.
    pub id: String,
    /// It holds in a plan that crosses none of these.
    pub lines: Vec<R>,
    /// In each round in which it holds.
    pub worth: Money,
}

impl<R> Concern<R> {
    pub fn holds<K: Kind<RedLine = R>>(&self, model: &K, plan: &K::Plan) -> bool {
        !self.lines.iter().any(|line| model.crosses(plan, line))
    }

    /// What it adds to a round that runs on `plan`, over one that runs on `other`.
    pub fn gain<K: Kind<RedLine = R>>(&self, model: &K, plan: &K::Plan, other: &K::Plan) -> Money {
        match (self.holds(model, plan), self.holds(model, other)) {
            (true, false) => self.worth,
            (false, true) => -self.worth,
            _ => Money::ZERO,
        }
    }

    /// Such as "no orders in week 9 (stocktaking)".
    pub fn text<K: Kind<RedLine = R>>(&self, model: &K) -> String {
        format!("{} ({})", model.concern_text(&self.lines), self.id)
    }
}
