//! The score at the full level: each round is a stretch of business, run on what stands when it closes.

use super::state::Game;
use super::talk::Talk;
use crate::negotiation::{Deal, Kind, Money, PartyId};

/// A party's score by cause, each as a mean over all rounds. Those still to come run on what stands.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Earnings {
    /// Its gain over planning alone, of which the next two are parts.
    pub gain: Money,
    /// What its claims' padding took from the others.
    pub padding: Money,
    /// What it got beyond an even split of each step.
    pub bargaining: Money,
    pub concerns: Vec<Money>,
    /// For concerns that were told: what it was paid, less what it paid.
    pub charges: Money,
    /// Fees, and padding that was returned.
    pub audits: Money,
}

impl Earnings {
    pub fn score(&self) -> Money {
        self.gain + self.concerns.iter().copied().sum() + self.charges + self.audits
    }
}

impl<K: Kind> Game<K> {
    /// What a party is judged by. At the basic level that is its gain under what stands.
    pub fn score(&self, party: PartyId) -> Money {
        match (&self.baseline, self.standing()) {
            _ if self.setup.is_some() => self.earnings(party).score(),
            (Some(baseline), Some(standing)) => baseline.alone.costs[party] - standing.net_cost(party),
            _ => Money::ZERO,
        }
    }

    pub(super) fn earnings(&self, party: PartyId) -> Earnings {
        let (Some(baseline), Some(standing)) = (&self.baseline, self.standing()) else { return Earnings::default() };
        let (alone, model) = (&baseline.alone, &*self.case.model);
        let mut sums = Earnings { concerns: vec![Money::ZERO; self.concerns(party).len()], ..Earnings::default() };
        let mut bargained = Money::ZERO;
        for number in 0..self.rules.rounds {
            let round = self.rounds.get(number);
            let deal = round.map_or(standing, |round| round.after());
            if let Some(round) = round {
                bargained += round.before.net_cost(party) - deal.net_cost(party) - deal.even_gain(&round.before, party);
                sums.audits += round.audits().map(|audit| self.outcome_of_audit(audit, party)).sum();
            }
            sums.gain += alone.costs[party] - deal.net_cost(party);
            sums.padding += self.profit_of_padding(deal, party);
            sums.bargaining += bargained;
            for (sum, concern) in sums.concerns.iter_mut().zip(self.concerns(party)) {
                *sum += concern.gain(model, &deal.priced.plan, &alone.plan);
            }
            sums.charges += self.charges(number, deal, party);
        }
        let mean = |sum: Money| sum.scaled(1.0 / self.rules.rounds as f64);
        Earnings {
            gain: mean(sums.gain),
            padding: mean(sums.padding),
            bargaining: mean(sums.bargaining),
            concerns: sums.concerns.into_iter().map(mean).collect(),
            charges: mean(sums.charges),
            audits: mean(sums.audits),
        }
    }

    /// What a party is paid in one round for concerns that were told before it, less what it pays.
    pub(super) fn charges(&self, number: usize, deal: &Deal<K::Plan>, party: PartyId) -> Money {
        let mut balance = Money::ZERO;
        for talk in self.rounds.iter().take(number).flat_map(|round| &round.talk) {
            if let Talk::Told { by, concern, charges } = talk
                && self.concerns(*by)[*concern].holds(&*self.case.model, &deal.priced.plan)
            {
                balance += if *by == party { -charges.iter().copied().sum::<Money>() } else { charges[party] };
            }
        }
        balance
    }

    /// A party that is caught pays the fee to its auditor, and the others share what it returns. A false alarm
    /// costs the auditor the fee.
    fn outcome_of_audit(&self, (by, audited, returned): (PartyId, PartyId, Option<Money>), party: PartyId) -> Money {
        let fee = self.setup.as_ref().map_or(Money::ZERO, |setup| setup.audit_fee());
        match returned {
            Some(returned) if party == audited => -fee - returned,
            Some(returned) => {
                let reward = if party == by { fee } else { Money::ZERO };
                reward + returned.among_others(audited.0, self.seats.len())[party]
            }
            None if party == by => -fee,
            None => Money::ZERO,
        }
    }
}
