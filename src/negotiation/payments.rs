//! Who pays whom under compensation.

use serde::{Deserialize, Serialize};

use super::{Money, PartyId, Stance};

/// The money side of a plan. Each party is made whole for its claim and gets a share of what is left.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Settlement {
    /// What each party says the plan costs it over planning alone; a saving is negative.
    pub claims: Vec<Money>,
    /// Each party's part of the claimed saving.
    pub shares: Vec<Money>,
}

impl Settlement {
    /// No claims and no payments.
    pub fn none(parties: usize) -> Self {
        Self { claims: vec![Money::ZERO; parties], shares: vec![Money::ZERO; parties] }
    }

    /// Every party's claim for a plan, made afresh against planning alone.
    pub fn claims(costs: &[Money], alone: &[Money], stances: &[Stance]) -> Vec<Money> {
        costs.iter().zip(alone).zip(stances).map(|((&cost, &alone), stance)| stance.claim(cost - alone)).collect()
    }

    /// Funds a plan from its claims, or returns `None` if they leave nothing to share. Everybody
    /// keeps the share that they hold under `standing`, and the further saving is divided by
    /// `weights`. If the saving has shrunk, all shares shrink in proportion.
    pub fn fund(claims: Vec<Money>, standing: &Self, weights: &[f64]) -> Option<Self> {
        let saving = -claims.iter().copied().sum::<Money>();
        if saving < Money::ZERO {
            return None;
        }
        let further = saving - standing.saving();
        let shares = if further >= Money::ZERO {
            further.split(weights).into_iter().zip(&standing.shares).map(|(more, &held)| held + more).collect()
        } else {
            saving.split(&standing.shares.iter().map(|share| share.amount().max(0.0)).collect::<Vec<f64>>())
        };
        Some(Self { claims, shares })
    }

    /// A party's own terms: it gets `payment`, and the others keep their shares and divide what is
    /// left, or what is missing, equally.
    pub fn on_demand(claims: Vec<Money>, standing: &Self, party: PartyId, payment: Money) -> Self {
        let mut shares = standing.shares.clone();
        let others: Vec<PartyId> = PartyId::all(claims.len()).filter(|&other| other != party).collect();
        shares[party] = if others.is_empty() { -claims[party] } else { payment - claims[party] };
        let rest = -claims.iter().chain(&shares).copied().sum::<Money>();
        for (&other, part) in others.iter().zip(rest.split(&vec![1.0; others.len()])) {
            shares[other] += part;
        }
        Self { claims, shares }
    }

    /// Cuts a party's claim to its true change in cost. The saving that this uncovers is shared equally.
    pub fn unpad(&mut self, party: PartyId, true_change: Money) {
        let padding = std::mem::replace(&mut self.claims[party], true_change) - true_change;
        for (share, part) in self.shares.iter_mut().zip(padding.split(&vec![1.0; self.claims.len()])) {
            *share += part;
        }
    }

    /// The saving that the claims leave.
    pub fn saving(&self) -> Money {
        self.shares.iter().copied().sum()
    }

    /// What a party receives. The payments of all parties add up to zero.
    pub fn payment(&self, party: PartyId) -> Money {
        self.claims[party] + self.shares[party]
    }

    pub fn payments(&self) -> Vec<Money> {
        PartyId::all(self.claims.len()).map(|party| self.payment(party)).collect()
    }
}

/// A few transfers that make up the payments: payer, payee and amount, the largest parties first.
pub fn transfers(payments: &[Money]) -> Vec<(PartyId, PartyId, Money)> {
    let mut open = payments.to_vec();
    let mut transfers = Vec::new();
    let parties = PartyId::all(open.len());
    while let (Some(payer), Some(payee)) =
        (parties.clone().min_by_key(|&party| open[party]), parties.clone().max_by_key(|&party| open[party]))
    {
        let amount = open[payee].min(-open[payer]);
        if amount <= Money::ZERO {
            break;
        }
        open[payer] += amount;
        open[payee] -= amount;
        transfers.push((payer, payee, amount));
    }
    transfers
}
