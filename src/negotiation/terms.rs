//! The terms of a negotiation: what parties answer, and which rule picks among plans.

use serde::{Deserialize, Serialize};

/// What a party answers when it is asked about a change.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Mechanism {
    /// Yes, unless my cost rises.
    Veto,
    /// Yes or no, and sometimes yes to a loss.
    Concession,
    /// A price. Winners pay losers.
    #[default]
    Compensation,
}

impl Mechanism {
    pub const ALL: [Self; 3] = [Self::Veto, Self::Concession, Self::Compensation];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Veto => "veto",
            Self::Concession => "concession",
            Self::Compensation => "compensation",
        }
    }

    /// Whether money changes hands.
    pub fn has_payments(self) -> bool {
        self == Self::Compensation
    }

    /// How it works, for someone who has never heard of it.
    pub const fn summary(self) -> &'static str {
        match self {
            Self::Veto => "Anyone can block a plan that costs them more. No money changes hands.",
            Self::Concession => "Everyone gives a little now to gain later. No money changes hands.",
            Self::Compensation => "Those who save pay those who lose, and the rest of the saving is shared.",
        }
    }

    /// What others can learn from it.
    pub const fn reveals(self) -> &'static str {
        match self {
            Self::Veto => {
                "The mediator hears yes or no. Many answers show how your costs compare, never their size. If you have \
                 machines or stores, you also suggest your own lots, which show their capacity."
            }
            Self::Concession => {
                "The mediator hears yes or no, and many answers give the size of a loss. In a chain you also \
                 suggest moves, which show your best schedule, cost ratios and capacity."
            }
            Self::Compensation => {
                "The mediator hears prices, and learns your costs and capacity. Your share shows what the \
                 others claim to save: with two parties, the other's exact claim. Bluffing can pay."
            }
        }
    }
}

/// How much of a negotiation a game has.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    #[default]
    Basic,
    Full,
}

impl Level {
    pub const ALL: [Self; 2] = [Self::Basic, Self::Full];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Basic => "basic",
            Self::Full => "full",
        }
    }

    pub const fn summary(self) -> &'static str {
        match self {
            Self::Basic => "Vote on plans. Only the last agreement counts.",
            Self::Full => "A new deal each time: private concerns, talk, and every round counts.",
        }
    }

    pub fn is_basic(&self) -> bool {
        *self == Self::Basic
    }
}

/// How one plan is picked from several.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Rule {
    /// The first plan that everybody approves.
    #[default]
    Approval,
    /// Borda maximin: the plan whose worst rank is best.
    Borda,
    /// The plan whose highest cost to any party is lowest.
    Rawls,
}

impl Rule {
    pub const ALL: [Self; 3] = [Self::Approval, Self::Borda, Self::Rawls];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Approval => "approval",
            Self::Borda => "borda",
            Self::Rawls => "rawls",
        }
    }

    /// How it decides and what it reveals.
    pub const fn summary(self) -> &'static str {
        match self {
            Self::Approval => "If several proposals pass, a player's own offer wins, or else the first on the ballot.",
            Self::Borda => {
                "If several proposals pass, the one whose worst rank is best wins. The mediator sees your ranking."
            }
            Self::Rawls => {
                "If several proposals pass, the one whose highest cost to anyone is lowest wins. For that the \
                 mediator learns your costs."
            }
        }
    }

    /// Picks one of `candidates`. `burden(party, candidate)` is that party's cost under Rawls
    /// (equation 17 of the CACM paper), and under Borda (section 3.6.2) anything that orders its
    /// preferences, lowest first. Ties go to the earlier candidate.
    pub fn elect(self, parties: usize, candidates: &[usize], burden: impl Fn(usize, usize) -> f64) -> Option<usize> {
        let complaint = |party: usize, candidate: usize| match self {
            Self::Approval => 0.0,
            Self::Borda => {
                let own = burden(party, candidate);
                candidates.iter().filter(|&&other| burden(party, other) < own).count() as f64
            }
            Self::Rawls => burden(party, candidate),
        };
        let loudest = |candidate: usize| (0..parties).map(|party| complaint(party, candidate)).fold(f64::MIN, f64::max);
        let scored = candidates.iter().map(|&candidate| (candidate, loudest(candidate)));
        scored.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(candidate, _)| candidate)
    }
}

/// Everything that the parties settle before they start.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Terms {
    pub mechanism: Mechanism,
    pub rule: Rule,
    /// How many ants' plans are put to one vote inside the search.
    pub ballot_size: usize,
    pub local_search: bool,
    pub colony: bool,
}

impl Terms {
    /// The whole search under one mechanism, with plain approval.
    pub const fn of(mechanism: Mechanism) -> Self {
        Self { mechanism, rule: Rule::Approval, ballot_size: 1, local_search: true, colony: true }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_picks_its_own_winner() {
        let costs = [[10.0, 11.0, 12.0], [90.0, 80.0, 70.0]];
        let winner = |rule: Rule| rule.elect(2, &[0, 1, 2], |party, plan| costs[party][plan]);
        assert_eq!(Rule::ALL.map(winner), [Some(0), Some(1), Some(2)]);
    }
}
