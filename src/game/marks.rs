//! What a player has marked on a ballot that they have yet to submit.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Marks {
    /// By proposal: approved, vetoed or not marked.
    pub approved: Vec<Option<bool>>,
    /// The proposals from the favourite down. Only the Borda rule reads it.
    pub ranking: Vec<usize>,
}

impl Marks {
    pub fn is_blank(&self) -> bool {
        self.approved.iter().all(Option::is_none)
    }

    /// Whether they are for a ballot of this length, and rank each of its proposals once.
    pub fn fit(&self, proposals: usize) -> bool {
        self.approved.len() == proposals
            && self.ranking.len() == proposals
            && (0..proposals).all(|proposal| self.ranking.contains(&proposal))
    }

    /// A proposal's place in the ranking, from 0.
    pub fn rank_of(&self, proposal: usize) -> Option<usize> {
        self.ranking.iter().position(|&other| other == proposal)
    }

    /// Takes in a further proposal. The player's own is approved and ranked first. Any other goes before the first that
    /// `is_worse` than it.
    pub(super) fn extend(&mut self, is_own: bool, is_worse: impl Fn(usize) -> bool) {
        let place = if is_own { Some(0) } else { self.ranking.iter().position(|&other| is_worse(other)) };
        self.ranking.insert(place.unwrap_or(self.ranking.len()), self.approved.len());
        self.approved.push(is_own.then_some(true));
    }

    /// The approvals and the ranks of the vote that they make. What is not marked counts as vetoed.
    pub fn as_vote(&self) -> (Vec<bool>, Vec<usize>) {
        let approved = self.approved.iter().map(|&mark| mark == Some(true)).collect();
        (approved, (0..self.approved.len()).map(|proposal| self.rank_of(proposal).unwrap_or(0)).collect())
    }
}
