//! The mediator's choice of a ballot among a round's drafts.
//!
//! It sees no cost. What the parties think of a draft, it learns by asking the [`Panel`].

use super::panel::Panel;
use super::params::ballot as params;
use super::{Author, Money, PartyId, Settlement};

/// What everybody knows about one draft.
pub struct Candidate {
    /// How much of the plan its search was free to change.
    pub scope: f64,
    /// The payments with which its plan has been vetoed before, and by whom.
    pub refusals: Vec<(Vec<Money>, Vec<PartyId>)>,
    /// The bots that would not offer it in their own name.
    pub shunned_by: Vec<PartyId>,
}

/// A proposal: a draft by its position, with payments.
pub struct Pick {
    pub author: Author,
    pub draft: usize,
    pub settlement: Settlement,
}

/// A draft with the parties' claims, and what it saves beyond what stands.
struct Quote {
    draft: usize,
    claims: Vec<Money>,
    step: f64,
}

/// A proposal that the mediator looks for.
struct Slot {
    author: Author,
    /// Its author's weight in the further saving, where everybody else has 1.
    slant: f64,
    /// Its step, as a multiple of the mediator's own.
    length: f64,
}

pub struct BallotSelector<'a> {
    pub candidates: &'a [Candidate],
    pub panel: &'a Panel<'a>,
    /// This round, from 1, and how many there are.
    pub round: usize,
    pub rounds: usize,
    pub most_proposals: usize,
    /// The payments that stand.
    pub settled: &'a Settlement,
    /// The bots that make offers, in turn, each with its weight in its own offer.
    pub offerers: &'a [(PartyId, f64)],
    /// Whether what stands crosses a red line, so that even a dearer plan is worth proposing.
    pub must_move: bool,
}

/// The share of the rounds that is gone: 0 in the first, 1 in the last.
pub fn elapsed(round: usize, rounds: usize) -> f64 {
    if rounds > 1 { (round.saturating_sub(1) as f64 / (rounds - 1) as f64).min(1.0) } else { 1.0 }
}

impl BallotSelector<'_> {
    /// The drafts that differ from what stands and from each other.
    fn distinct_drafts(&self) -> Vec<usize> {
        let mut distinct: Vec<usize> = Vec::new();
        for draft in 0..self.candidates.len() {
            let is_step = self.must_move || !self.panel.changes_nothing(draft);
            if is_step && !distinct.iter().any(|&other| self.panel.are_twins(draft, other)) {
                distinct.push(draft);
            }
        }
        distinct
    }

    /// Whether the ballot has room for a proposal that is not on it yet, and was not vetoed as it is.
    fn admits(&self, ballot: &[Pick], draft: usize, settlement: &Settlement) -> bool {
        let payments = settlement.payments();
        ballot.len() < self.most_proposals
            && !ballot.iter().any(|other| other.draft == draft && other.settlement.payments() == payments)
            && !self.candidates[draft].refusals.iter().any(|(refused, _)| *refused == payments)
    }

    /// Under compensation the mediator hears each draft's claims, and so can size its step.
    pub fn pick_by_price(&self) -> Vec<Pick> {
        let held = self.settled.saving();
        let quote = |draft: usize| {
            let claims = self.panel.claims(draft)?;
            let saving = -claims.iter().copied().sum::<Money>();
            Some(Quote { draft, claims, step: (saving - held).amount() })
        };
        let mut quotes: Vec<Quote> = self.distinct_drafts().into_iter().filter_map(quote).collect();
        let remaining = quotes.iter().map(|quote| quote.step).fold(f64::MIN, f64::max);
        quotes.retain(|quote| quote.step > 0.0 || (self.must_move && quote.step == remaining));
        let longest = params::LONGEST_STEP * (held.amount() + remaining) / self.rounds as f64;
        let rounds_left = (self.rounds + 1 - self.round) as f64;
        let stride = (params::PACE * remaining / rounds_left).min(longest);

        let cent = Money::from_cents(1).amount();
        let mut ballot: Vec<Pick> = Vec::new();
        for slot in self.slots() {
            let wanted = (slot.length * stride).max(cent);
            let misfit = |quote: &Quote| {
                let is_taken = ballot.iter().any(|taken| taken.draft == quote.draft);
                (quote.step.max(cent) / wanted).ln().abs() + if is_taken { params::REPEAT_PENALTY } else { 0.0 }
            };
            quotes.sort_by(|a, b| misfit(a).total_cmp(&misfit(b)));
            let mut funded = quotes.iter().filter_map(|quote| self.fund(quote, &slot));
            if let Some(pick) = funded.find(|pick| self.admits(&ballot, pick.draft, &pick.settlement)) {
                ballot.push(pick);
            }
        }
        ballot
    }

    /// The mediator's own proposal, and then the bots' offers. Where people hold every seat there are
    /// no offers, and the mediator fills their places.
    fn slots(&self) -> Vec<Slot> {
        let mediator = |length: f64| Slot { author: Author::Mediator, slant: 1.0, length };
        let mut slots = vec![mediator(1.0)];
        if self.offerers.is_empty() {
            slots.extend(params::OTHER_STEPS.map(mediator));
        }
        for (&(party, slant), &length) in self.offerers.iter().zip(params::OTHER_STEPS.iter().cycle()) {
            slots.push(Slot { author: Author::Offer(party), slant, length });
        }
        slots
    }

    /// A draft with payments, if its claims leave anything to share.
    fn fund(&self, quote: &Quote, slot: &Slot) -> Option<Pick> {
        let Candidate { refusals, shunned_by, .. } = &self.candidates[quote.draft];
        if shunned_by.iter().any(|&party| slot.author == Author::Offer(party)) {
            return None;
        }
        let weight = |party: PartyId| {
            let vetoes = refusals.iter().filter(|(_, vetoers)| vetoers.contains(&party)).count();
            let own = if slot.author == Author::Offer(party) { slot.slant } else { 1.0 };
            own + params::SWEETENER * vetoes as f64
        };
        let weights: Vec<f64> = PartyId::all(quote.claims.len()).map(weight).collect();
        let settlement = Settlement::fund(quote.claims.clone(), self.settled, &weights)?;
        Some(Pick { author: slot.author, draft: quote.draft, settlement })
    }

    /// Without prices the mediator knows only how much of the plan a draft was free to change, and
    /// how many parties would say yes. Each bot picks its own offer.
    pub fn pick_by_votes(&self) -> Vec<Pick> {
        let scope = |draft: usize| self.candidates[draft].scope;
        let wanted = params::FIRST_SCOPE + (1.0 - params::FIRST_SCOPE) * elapsed(self.round, self.rounds).powi(2);
        let misfit = |draft: usize| {
            (scope(draft) / wanted).ln().abs() + params::OBJECTION_PENALTY * self.panel.objections(draft) as f64
        };
        let mut ranked = self.distinct_drafts();
        ranked.sort_by(|&a, &b| misfit(a).total_cmp(&misfit(b)));

        let unpaid = Settlement::none(self.settled.shares.len());
        let pick = |author: Author, draft: usize| Pick { author, draft, settlement: unpaid.clone() };
        let mut ballot: Vec<Pick> = Vec::new();
        // Where people hold every seat there are no offers, and the mediator gives them a choice.
        let own_proposals = if self.offerers.is_empty() { self.most_proposals } else { 1 };
        for &draft in &ranked {
            if ballot.len() < own_proposals && self.admits(&ballot, draft, &unpaid) {
                ballot.push(pick(Author::Mediator, draft));
            }
        }
        for &(party, _) in self.offerers {
            let is_open = |&draft: &usize| {
                scope(draft) <= params::WIDEST_OFFER * wanted
                    && self.admits(&ballot, draft, &unpaid)
                    && !self.candidates[draft].shunned_by.contains(&party)
            };
            if let Some(draft) = self.panel.offer(party, ranked.iter().copied().filter(is_open)) {
                ballot.push(pick(Author::Offer(party), draft));
            }
        }
        ballot
    }
}
