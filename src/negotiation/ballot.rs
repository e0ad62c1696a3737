//! What people vote on: proposals, votes, and which proposal becomes the agreement.

use serde::{Deserialize, Serialize};

use super::{Kind, Money, PartyId, Priced, Rule, Settlement, title_after};

/// A plan with its payments.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Deal<P> {
    pub priced: Priced<P>,
    pub settlement: Settlement,
}

impl<P> Deal<P> {
    pub fn unpaid(priced: Priced<P>) -> Self {
        Self { settlement: Settlement::none(priced.costs.len()), priced }
    }

    /// A party's cost less what it is paid.
    pub fn net_cost(&self, party: PartyId) -> Money {
        self.priced.costs[party] - self.settlement.payment(party)
    }

    /// Each party's even part of what this saves beyond `standing`, by the claims.
    pub fn even_step(&self, standing: &Self) -> Money {
        (self.settlement.saving() - standing.settlement.saving()).scaled(1.0 / self.priced.costs.len() as f64)
    }

    /// What a party would gain over `standing` by this plan, if the further saving were split evenly.
    pub fn even_gain(&self, standing: &Self, party: PartyId) -> Money {
        let share = self.settlement.shares[party] - standing.settlement.shares[party];
        standing.net_cost(party) - self.net_cost(party) - share + self.even_step(standing)
    }
}

impl<P: PartialEq> Deal<P> {
    /// Whether the plan and all payments are the same.
    pub fn equals(&self, other: &Self) -> bool {
        self.priced.plan == other.priced.plan && self.settlement.payments() == other.settlement.payments()
    }
}

/// Who put a proposal on the ballot.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Author {
    Mediator,
    /// A bot's own offer.
    Offer(PartyId),
    /// A person's counter-proposal.
    Counter(PartyId),
}

impl Author {
    /// Among proposals that pass, a lower figure goes first. A person prefers their counter-proposal to the rest.
    pub const fn precedence(self) -> u8 {
        if matches!(self, Self::Counter(_)) { 0 } else { 1 }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Proposal<P> {
    pub author: Author,
    pub headline: String,
    pub deal: Deal<P>,
}

impl<P> Proposal<P> {
    /// The proposal that follows `earlier` ones on a ballot, with a headline that tells it from them.
    pub fn after<K: Kind<Plan = P>>(
        model: &K,
        standing: &Deal<P>,
        earlier: &[Self],
        author: Author,
        deal: Deal<P>,
    ) -> Self {
        let earlier: Vec<(&P, &str)> =
            earlier.iter().map(|other| (&*other.deal.priced.plan, other.headline.as_str())).collect();
        let headline = title_after(model, (&standing.priced.plan, &deal.priced.plan), &earlier, None);
        Self { author, headline, deal }
    }
}

impl<P: PartialEq> Proposal<P> {
    /// Whether both are one person's offers of the same plan, and this one pays them more.
    fn improves_on(&self, other: &Self) -> bool {
        let Author::Counter(party) = self.author else { return false };
        self.author == other.author
            && self.deal.priced.plan == other.deal.priced.plan
            && self.deal.net_cost(party) < other.deal.net_cost(party)
    }
}

/// A party's answer to one proposal, with a reason that is true.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reply {
    /// A person's yes and no, which need no reason.
    Approved,
    Vetoed,
    OwnOffer,
    Saves,
    PaidEnough,
    NoLoss,
    Concedes,
    WorseOff,
    SmallShare,
    NotWorthIt,
    Offended,
    RedLine,
    /// At the full level: the plan meets a concern of the party, or breaks one.
    Suits,
    Concern,
}

impl Reply {
    pub fn is_yes(self) -> bool {
        use Reply::*;
        matches!(self, Approved | OwnOffer | Saves | PaidEnough | NoLoss | Concedes | Suits)
    }

    /// What the party says, if anything.
    pub fn words(self) -> Option<&'static str> {
        Some(match self {
            Self::Approved | Self::Vetoed => return None,
            Self::OwnOffer => "It is our own offer.",
            Self::Saves => "It lowers our costs.",
            Self::PaidEnough => "The payment makes it worth our while.",
            Self::NoLoss => "It does us no harm.",
            Self::Concedes => "It costs us a little, but we can give that.",
            Self::WorseOff => "We would be worse off than we are now.",
            Self::SmallShare => "Our share is too small.",
            Self::NotWorthIt => "Too little is left for us, for so much change.",
            Self::Offended => "After that demand we sign nothing this round.",
            Self::Suits => "It meets a concern of ours.",
            Self::Concern => "It goes against a concern of ours.",
            Self::RedLine => "It crosses a red line of ours.",
        })
    }
}

/// One party's vote on a whole ballot.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Vote {
    /// One per proposal.
    pub replies: Vec<Reply>,
    /// Each proposal's rank, 0 for the favourite. Only the Borda rule reads it.
    pub ranks: Vec<usize>,
    /// The further payment for which the party says it would sign each proposal; zero where it names none.
    /// Empty in a person's vote, and in those of release 0.1.0.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lacks: Vec<Money>,
}

impl Vote {
    /// The further payment that the party asked for a proposal, if it named one.
    pub fn lack(&self, proposal: usize) -> Option<Money> {
        self.lacks.get(proposal).copied().filter(|&lack| lack > Money::ZERO)
    }
}

/// The proposal that becomes the agreement: among those that everybody approved, the rule's choice.
pub fn decide<P: PartialEq>(rule: Rule, proposals: &[Proposal<P>], votes: &[&Vote]) -> Option<usize> {
    let mut passed: Vec<usize> =
        (0..proposals.len()).filter(|&index| votes.iter().all(|vote| vote.replies[index].is_yes())).collect();
    let all_passed = passed.clone();
    passed.retain(|&index| !all_passed.iter().any(|&other| proposals[other].improves_on(&proposals[index])));
    passed.sort_by_key(|&index| proposals[index].author.precedence());
    rule.elect(votes.len(), &passed, |party, index| match rule {
        Rule::Rawls => proposals[index].deal.net_cost(PartyId(party)).amount(),
        Rule::Approval | Rule::Borda => votes[party].ranks[index] as f64,
    })
}
