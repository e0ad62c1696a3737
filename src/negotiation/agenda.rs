//! Draws up a round's ballot.
//!
//! The engine could reach the best plan at once, but a game must move in steps that a person can
//! follow. So the colony searches many small parts of the plan, and the mediator and the simulated
//! parties each pick from the drafts that come back.

use std::sync::Arc;

use super::{Author, Case, Deal, Kind, Mandate, Money, PartyId, Persona, Priced, Proposal, Settlement, Stance, Terms};
use crate::colony::Run;

/// The searches of parts of the plan in one round.
const DRAFTS: usize = 24;
/// The share of the round's budget that goes to one search of the whole plan.
const SURVEY: f64 = 0.35;
/// A step is at most this multiple of the whole saving per round, so lost rounds cannot all be made up.
const LONGEST_STEP: f64 = 1.6;
/// What a party's weight rises by when a plan that it vetoed comes back.
const SWEETENER: f64 = 0.25;

/// A proposal that failed, and who vetoed it.
pub struct Refusal<P> {
    pub deal: Deal<P>,
    pub by: Vec<PartyId>,
}

/// Everything that a round's ballot depends on.
pub struct Agenda<K: Kind> {
    pub case: Arc<Case<K>>,
    pub terms: Terms,
    /// This round, from 1, and how many there are.
    pub round: usize,
    pub rounds: usize,
    pub most_proposals: usize,
    pub alone: Vec<Money>,
    pub standing: Deal<K::Plan>,
    pub agreements: Vec<Arc<K::Plan>>,
    pub refusals: Vec<Refusal<K::Plan>>,
    pub red_lines: Vec<K::RedLine>,
    pub stances: Vec<Stance>,
    /// The persona of each simulated party; `None` where a person plays.
    pub personas: Vec<Option<Persona>>,
}

/// The share of the rounds that is gone: 0 in the first, 1 in the last.
pub fn elapsed(round: usize, rounds: usize) -> f64 {
    if rounds > 1 { (round.saturating_sub(1) as f64 / (rounds - 1) as f64).min(1.0) } else { 1.0 }
}

impl<K: Kind> Agenda<K> {
    /// Searches and picks. `on_draft` hears the share of the search that is done, and each party's
    /// net cost under the latest draft.
    pub fn draw_up(&self, run: &Run, mut on_draft: impl FnMut(f64, Option<Vec<Money>>)) -> Vec<Proposal<K::Plan>> {
        let survey = self.explore(1.0, None, &run.part(0, SURVEY));
        let aim = survey.as_ref().map(|survey| Arc::clone(&survey.plan));
        let mut drafts: Vec<(f64, Priced<K::Plan>)> = Vec::new();
        for number in 0..DRAFTS {
            // From a twentieth of the plan to most of it; two searches in three head for the survey's plan.
            let scope = 0.05 * 16f64.powf(number as f64 / (DRAFTS - 1) as f64);
            let aim = aim.as_deref().filter(|_| number % 3 != 0);
            let draft = self.explore(scope, aim, &run.part(1 + number as u64, (1.0 - SURVEY) / DRAFTS as f64));
            on_draft((number + 1) as f64 / DRAFTS as f64, draft.as_ref().map(|draft| self.net_costs(draft)));
            drafts.extend(draft.map(|draft| (scope, draft)));
        }
        drafts.extend(survey.map(|survey| (1.0, survey)));
        let mut distinct: Vec<(f64, Priced<K::Plan>)> = Vec::new();
        for (scope, draft) in drafts {
            let differs = |other: &Priced<K::Plan>| other.costs != draft.costs;
            if (differs(&self.standing.priced) || self.must_move()) && distinct.iter().all(|(_, other)| differs(other))
            {
                distinct.push((scope, draft));
            }
        }
        if self.terms.mechanism.has_payments() { self.pick_by_price(&distinct) } else { self.pick_by_votes(&distinct) }
    }

    /// Each party's cost under a draft, less what an even-handed settlement would pay it.
    fn net_costs(&self, draft: &Priced<K::Plan>) -> Vec<Money> {
        let claims = Settlement::claims(&draft.costs, &self.alone, &self.stances);
        let funded = Settlement::fund(claims, &self.standing.settlement, &vec![1.0; self.alone.len()]);
        match funded.filter(|_| self.terms.mechanism.has_payments()) {
            Some(settlement) => {
                self.case.party_ids().map(|party| draft.costs[party] - settlement.payment(party)).collect()
            }
            None => draft.costs.clone(),
        }
    }

    /// Whether what stands crosses a red line, so that even a dearer plan is worth proposing.
    fn must_move(&self) -> bool {
        self.red_lines.iter().any(|line| self.case.model.crosses(&self.standing.priced.plan, line))
    }

    fn explore(&self, scope: f64, aim: Option<&K::Plan>, run: &Run) -> Option<Priced<K::Plan>> {
        if run.is_stopped() {
            return None;
        }
        let (model, start) = (&self.case.model, self.standing.priced.plan.as_ref());
        let agreements: Vec<&K::Plan> = self.agreements.iter().map(Arc::as_ref).collect();
        let mandate =
            Mandate { terms: self.terms, start, agreements: &agreements, red_lines: &self.red_lines, scope, aim };
        let delegates = self.case.delegates(self.terms.mechanism, start, &self.alone, &self.stances);
        let plan = model.mediate(&mandate, delegates, run)?;
        let is_allowed = plan != *start && !self.red_lines.iter().any(|line| model.crosses(&plan, line));
        self.case.price(plan).ok().filter(|_| is_allowed)
    }

    /// The simulated parties that make offers this round: whoever holds out for more than an even
    /// share, then the others in turn.
    fn offerers(&self) -> Vec<(PartyId, Persona)> {
        let simulated =
            self.case.party_ids().zip(&self.personas).filter_map(|(party, persona)| Some((party, (*persona)?)));
        let mut offerers: Vec<(PartyId, Persona)> = simulated.collect();
        let turn = (self.round - 1).checked_rem(offerers.len()).unwrap_or(0);
        offerers.rotate_left(turn);
        offerers.sort_by_key(|(_, persona)| persona.holdout(elapsed(self.round, self.rounds)) <= 1.0);
        offerers
    }

    /// Puts a deal on the ballot, unless it is already there or was vetoed as it is.
    fn table(&self, ballot: &mut Vec<Proposal<K::Plan>>, author: Author, deal: Deal<K::Plan>) -> bool {
        let known =
            ballot.iter().map(|proposal| &proposal.deal).chain(self.refusals.iter().map(|refusal| &refusal.deal));
        let is_new = ballot.len() < self.most_proposals && known.into_iter().all(|other| !other.equals(&deal));
        if is_new {
            let headline = self.case.model.headline(&self.standing.priced.plan, &deal.priced.plan);
            ballot.push(Proposal { author, headline, deal });
        }
        is_new
    }

    /// Under compensation the mediator hears each draft's claims, and so can size its step.
    fn pick_by_price(&self, drafts: &[(f64, Priced<K::Plan>)]) -> Vec<Proposal<K::Plan>> {
        let claims = |draft: &Priced<K::Plan>| Settlement::claims(&draft.costs, &self.alone, &self.stances);
        let held = self.standing.settlement.saving();
        let step = |draft: &Priced<K::Plan>| (-claims(draft).into_iter().sum::<Money>() - held).amount();
        let mut steps: Vec<(f64, &Priced<K::Plan>)> = drafts.iter().map(|(_, draft)| (step(draft), draft)).collect();
        let remaining = steps.iter().map(|step| step.0).fold(f64::MIN, f64::max);
        steps.retain(|&(step, _)| step > 0.0 || (self.must_move() && step == remaining));
        let longest = LONGEST_STEP * (held.amount() + remaining) / self.rounds as f64;
        let stride = (1.15 * remaining / (self.rounds + 1 - self.round) as f64).min(longest);

        let mut ballot: Vec<Proposal<K::Plan>> = Vec::new();
        let offers = self.offerers().into_iter().zip([1.5, 0.7].into_iter().cycle());
        let offers = offers.map(|((party, persona), length)| (Author::Offer(party), persona.slant(), length));
        // Where people hold every seat there are no offers, and the mediator adds a bolder and a smaller step.
        let extra = [1.5, 0.7]
            .map(|length| (Author::Mediator, 1.0, length))
            .into_iter()
            .filter(|_| self.personas.iter().all(Option::is_none));
        for (author, slant, length) in [(Author::Mediator, 1.0, 1.0)].into_iter().chain(offers).chain(extra) {
            let is_taken = |draft: &Priced<K::Plan>| ballot.iter().any(|taken| taken.deal.priced.costs == draft.costs);
            let miss = |step: f64| (step.max(0.01) / (length * stride).max(0.01)).ln().abs();
            // A plan that is already on the ballot can come again with other payments, if nothing else is near.
            let unfit = |&(step, draft): &(f64, &Priced<K::Plan>)| miss(step) + if is_taken(draft) { 1.0 } else { 0.0 };
            steps.sort_by(|a, b| unfit(a).total_cmp(&unfit(b)));
            for &(_, draft) in &steps {
                let weight = |party: PartyId| {
                    let vetoes =
                        self.refusals.iter().filter(|r| r.deal.priced.plan == draft.plan && r.by.contains(&party));
                    SWEETENER * vetoes.count() as f64 + if author == Author::Offer(party) { slant } else { 1.0 }
                };
                let weights: Vec<f64> = self.case.party_ids().map(weight).collect();
                let Some(settlement) = Settlement::fund(claims(draft), &self.standing.settlement, &weights) else {
                    continue;
                };
                if self.table(&mut ballot, author, Deal { priced: draft.clone(), settlement }) {
                    break;
                }
            }
        }
        ballot
    }

    /// Without prices the mediator knows only how much of the plan a draft was free to change, and
    /// how many parties would say yes. Each simulated party offers the draft that suits it best.
    fn pick_by_votes(&self, drafts: &[(f64, Priced<K::Plan>)]) -> Vec<Proposal<K::Plan>> {
        let now = &self.standing.priced.costs;
        let stride = 0.1 + 0.9 * elapsed(self.round, self.rounds).powi(2);
        let doubts = |draft: &Priced<K::Plan>| draft.costs.iter().zip(now).filter(|(then, now)| then > now).count();
        let unfit = |(scope, draft): &&(f64, Priced<K::Plan>)| (scope / stride).ln().abs() + 0.3 * doubts(draft) as f64;
        let mut ranked: Vec<&(f64, Priced<K::Plan>)> = drafts.iter().collect();
        ranked.sort_by(|a, b| unfit(a).total_cmp(&unfit(b)));
        let mut ballot: Vec<Proposal<K::Plan>> = Vec::new();
        let mut table_first = |author: Author, ranked: &[&(f64, Priced<K::Plan>)]| {
            ranked.iter().any(|(_, draft)| self.table(&mut ballot, author, Deal::unpaid(draft.clone())))
        };
        table_first(Author::Mediator, &ranked);
        for (party, _) in self.offerers() {
            let mut liked = ranked.clone();
            liked.retain(|(scope, draft)| *scope <= 2.0 * stride && draft.costs[party] < now[party]);
            liked.sort_by_key(|(_, draft)| draft.costs[party]);
            table_first(Author::Offer(party), &liked);
        }
        // Where people hold every seat there are no offers, and the mediator gives them a choice.
        if self.personas.iter().all(Option::is_none) {
            while table_first(Author::Mediator, &ranked) {}
        }
        ballot
    }
}
