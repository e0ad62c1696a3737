//! A game with open books: who gained, who paid, who bluffed, and what each veto cost.

use super::coaching::Coaching;
use super::{CastBy, Game, Phase, Rules};
use crate::negotiation::{About, Author, Kind, Money, PartyId, Persona, Priced, Reply};

#[derive(Debug, Clone, PartialEq)]
pub struct PartyResult {
    pub id: String,
    pub name: String,
    /// `None` where a person played, if only for some rounds.
    pub persona: Option<Persona>,
    /// The rounds in which a bot voted at its seat.
    pub bot_rounds: usize,
    pub alone: Money,
    pub agreed: Money,
    pub payment: Money,
    /// What it said the agreed plan costs it over planning alone.
    pub claim: Money,
    pub target: Option<Money>,
    /// Its gain under what stood before the first round.
    pub opening_gain: Money,
    /// What it is judged by. At the basic level that is its gain.
    pub score: Money,
    /// Whether an audit has found its claims padded.
    pub was_caught: bool,
    /// At the full level.
    pub coaching: Option<Coaching>,
}

impl PartyResult {
    /// What the agreed plan truly costs it over planning alone.
    pub fn true_change(&self) -> Money {
        self.agreed - self.alone
    }

    pub fn gain(&self) -> Money {
        self.payment - self.true_change()
    }
}

/// One proposal of a ballot.
#[derive(Debug, Clone, PartialEq)]
pub struct ProposalResult {
    pub round: usize,
    pub index: usize,
    pub headline: String,
    /// Its title as each party read it.
    pub titles: Vec<String>,
    /// The group's cost under it.
    pub total: Money,
    pub author: Author,
    /// Each party's gain over planning alone.
    pub gains: Vec<Money>,
    /// Empty while the ballot is open.
    pub votes: Vec<(Reply, CastBy)>,
    pub is_agreed: bool,
    /// How much cheaper for the group it was than what stood after the round, and than what stands now.
    pub forgone_then: Money,
    pub forgone_for_good: Money,
}

impl ProposalResult {
    /// The title by which a seat knows it, or else the public one.
    pub fn title_for(&self, seat: Option<PartyId>) -> &str {
        seat.map_or(&self.headline, |seat| &self.titles[seat])
    }

    pub fn vetoers(&self) -> Vec<PartyId> {
        PartyId::all(self.votes.len()).filter(|&party| !self.votes[party].0.is_yes()).collect()
    }
}

/// Who decided a game.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Turnout {
    /// A workshop's table stayed empty.
    Nobody,
    Bots,
    /// People were seated, but time ran out on every ballot before they had marked anything.
    Delegates,
    People,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Debrief {
    pub about: About,
    pub rules: Rules,
    pub is_over: bool,
    /// The group's costs.
    pub alone: Money,
    pub agreed: Money,
    /// The best plan found with open books; until the game is over, the best one proposed.
    pub best: Money,
    /// The group's cost before the first round and after each.
    pub totals_by_round: Vec<Money>,
    pub parties: Vec<PartyResult>,
    pub proposals: Vec<ProposalResult>,
}

impl Debrief {
    pub fn saving(&self) -> Money {
        self.alone - self.agreed
    }

    /// What the group is judged by, as a party is by its score: at the full level its saving in an average round.
    pub fn scored_saving(&self) -> Money {
        if self.rules.level.is_basic() {
            return self.saving();
        }
        let total = |round: usize| self.totals_by_round.get(round).copied().unwrap_or(self.agreed);
        (1..=self.rules.rounds)
            .map(|round| self.alone - total(round))
            .sum::<Money>()
            .scaled(1.0 / self.rules.rounds as f64)
    }

    /// The share of the possible saving that was captured; `None` if there was nothing to save.
    pub fn captured(&self) -> Option<f64> {
        (self.best < self.alone).then(|| self.saving().share_of(self.alone - self.best))
    }

    /// A share in whole percent, which is 100 only if nothing is missing.
    pub fn percent(share: f64) -> i64 {
        ((100.0 * share).round() as i64).min(if share < 1.0 { 99 } else { i64::MAX })
    }

    pub fn has_agreement(&self) -> bool {
        self.proposals.iter().any(|proposal| proposal.is_agreed)
    }

    pub fn turnout(&self) -> Turnout {
        let votes = || self.proposals.iter().flat_map(|proposal| &proposal.votes);
        if votes().any(|&(reply, by)| by.is_own_choice(reply)) {
            Turnout::People
        } else if votes().any(|&(_, by)| by == CastBy::Timeout) {
            Turnout::Delegates
        } else if self.parties.iter().any(|party| party.persona.is_none()) {
            Turnout::People
        } else if self.proposals.is_empty() {
            Turnout::Nobody
        } else {
            Turnout::Bots
        }
    }

    pub fn had_people(&self) -> bool {
        self.turnout() == Turnout::People
    }

    /// The votes, one for each seat and round, that a delegate cast because time ran out; and all of people's seats.
    pub fn timeouts(&self, party: Option<PartyId>) -> (usize, usize) {
        let ballots = self.proposals.iter().filter(|proposal| proposal.index == 0);
        let votes = ballots.flat_map(|proposal| proposal.votes.iter().enumerate());
        let of_people =
            votes.filter(|&(seat, &(_, by))| by != CastBy::Bot && party.is_none_or(|party| party.0 == seat));
        let are_own: Vec<bool> = of_people.map(|(_, &(reply, by))| by.is_own_choice(reply)).collect();
        (are_own.iter().filter(|&&is_own| !is_own).count(), are_own.len())
    }

    /// How much cheaper for the group than the outcome the best vetoed plan was.
    pub fn lost_to_vetoes(&self) -> Money {
        self.costly_vetoes().first().map_or(Money::ZERO, |proposal| proposal.forgone_for_good)
    }

    /// What to call the plan that stands in the end.
    pub fn outcome_name(&self) -> &'static str {
        if self.has_agreement() { "Agreed" } else { "No agreement" }
    }

    /// The mean of a figure over the tables at which people played or, if there were none, came nearest to that.
    pub fn mean(tables: &[Self], figure: impl Fn(&Self) -> Money) -> Money {
        let best = tables.iter().map(Self::turnout).max();
        let counted: Vec<Money> = tables.iter().filter(|debrief| Some(debrief.turnout()) == best).map(figure).collect();
        counted.iter().copied().sum::<Money>().scaled(1.0 / counted.len().max(1) as f64)
    }

    /// The outcome in a sentence, with amounts written by `money`.
    pub fn verdict(&self, money: impl Fn(Money) -> String) -> String {
        let (saving, possible) = (self.saving(), money(self.alone - self.best));
        match self.captured() {
            _ if saving < Money::ZERO && self.has_agreement() => {
                format!("The agreed plan costs the group {} more than planning alone.", money(-saving))
            }
            _ if saving < Money::ZERO => {
                format!(
                    "Nothing was agreed. The starting plan stands, and costs {} more than planning alone.",
                    money(-saving)
                )
            }
            None if !self.is_over => "Nothing has been saved so far.".to_owned(),
            None => "Planning alone was already as good as any plan found.".to_owned(),
            Some(_) if !self.has_agreement() && saving == Money::ZERO => {
                format!("Nothing was agreed, so nothing was saved, though {possible} was possible.")
            }
            Some(_) if saving == Money::ZERO => format!("Nothing was saved, though {possible} was possible."),
            Some(share) => format!(
                "The group saves {}: {}% of the {possible} that was possible.",
                money(saving),
                Self::percent(share)
            ),
        }
    }

    /// The vetoed proposals that would have saved the group money, the dearest first.
    pub fn costly_vetoes(&self) -> Vec<&ProposalResult> {
        let is_costly =
            |proposal: &&ProposalResult| proposal.forgone_then > Money::ZERO && !proposal.vetoers().is_empty();
        let mut vetoes: Vec<&ProposalResult> = self.proposals.iter().filter(is_costly).collect();
        vetoes.sort_by_key(|proposal| (-proposal.forgone_for_good, -proposal.forgone_then));
        vetoes
    }

    pub fn names(&self, parties: &[PartyId]) -> Vec<&str> {
        parties.iter().map(|&party| self.parties[party].name.as_str()).collect()
    }

    pub fn payments(&self) -> Vec<Money> {
        self.parties.iter().map(|party| party.payment).collect()
    }
}

impl<K: Kind> Game<K> {
    /// The books as the seats may see them: only once the game is over.
    pub fn debrief(&self) -> Option<Debrief> {
        if self.phase() == Phase::Over { self.open_books() } else { None }
    }

    /// The books as they stand, for the facilitator and for reports.
    pub fn open_books(&self) -> Option<Debrief> {
        let (baseline, standing) = (self.baseline.as_ref()?, self.standing()?);
        let (alone, agreed) = (&baseline.alone, &standing.priced);
        let voters = |party: PartyId| self.rounds.iter().filter_map(move |round| Some(round.votes[party].as_ref()?.by));
        let party = |party: PartyId| PartyResult {
            id: self.case.parties[party].id.clone(),
            name: self.case.parties[party].name.clone(),
            opening_gain: alone.costs[party] - baseline.fallback.net_cost(party),
            persona: (!self.seats[party].is_person && voters(party).all(|by| by == CastBy::Bot))
                .then_some(self.case.roles[party].persona),
            bot_rounds: voters(party).filter(|&by| by == CastBy::Bot).count(),
            alone: alone.costs[party],
            agreed: agreed.costs[party],
            payment: standing.settlement.payment(party),
            claim: standing.settlement.claims[party],
            target: self.case.roles[party].target,
            score: self.score(party),
            was_caught: self.was_caught(party),
            coaching: self.coaching(party),
        };
        let closed = self.rounds.iter().filter(|round| round.is_closed);
        let proposals = self.proposal_results(alone, agreed);
        let seen = proposals.iter().map(|proposal| proposal.total).chain([alone.total, agreed.total]);
        Some(Debrief {
            about: self.case.about.clone(),
            rules: self.rules,
            is_over: self.phase() == Phase::Over,
            alone: alone.total,
            agreed: agreed.total,
            best: seen.chain(self.best.as_ref().map(|best| best.total)).min()?,
            totals_by_round: [&baseline.fallback]
                .into_iter()
                .chain(closed.map(|round| round.after()))
                .map(|deal| deal.priced.total)
                .collect(),
            parties: self.case.party_ids().map(party).collect(),
            proposals,
        })
    }

    fn proposal_results(&self, alone: &Priced<K::Plan>, agreed: &Priced<K::Plan>) -> Vec<ProposalResult> {
        let mut results = Vec::new();
        for (number, round) in (1..).zip(&self.rounds) {
            let casts = if round.is_closed { &round.votes[..] } else { &[] };
            for (index, proposal) in round.proposals.iter().enumerate() {
                let total = proposal.deal.priced.total;
                let gain = |party: PartyId| alone.costs[party] - proposal.deal.net_cost(party);
                results.push(ProposalResult {
                    round: number,
                    index,
                    headline: proposal.headline.clone(),
                    titles: round.titles[index].clone(),
                    total,
                    author: proposal.author,
                    gains: self.case.party_ids().map(gain).collect(),
                    votes: casts.iter().flatten().map(|cast| (cast.vote.replies[index], cast.by)).collect(),
                    is_agreed: round.winner == Some(index),
                    forgone_then: (round.after().priced.total - total).max(Money::ZERO),
                    forgone_for_good: (agreed.total - total).max(Money::ZERO),
                });
            }
        }
        results
    }
}
