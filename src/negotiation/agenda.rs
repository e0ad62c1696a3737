//! Draws up a round's ballot.
//!
//! The engine could reach the best plan at once, but a game must move in steps that a person can
//! follow. So the colony searches many small parts of the plan, and the mediator and the bots pick
//! from the drafts that come back.
//!
//! This file holds the costs, and decides nothing by them. It hands them to the parties' [`Panel`],
//! which the mediator's [`BallotSelector`] can only ask.

use std::sync::Arc;

use super::panel::Panel;
use super::params::ballot::{DRAFTS, LEAST_SCOPE, SCOPE_RANGE, SURVEY_SHARE, UNAIMED_EVERY};
use super::selector::{BallotSelector, Candidate, Pick, elapsed};
use super::{Case, Deal, Kind, Mandate, Money, PartyId, Persona, Priced, Proposal, Settlement, Stance, Terms};
use crate::colony::Run;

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
    /// For each party, what a bot in its seat keeps to in its own offers.
    pub guarded: Vec<Vec<K::RedLine>>,
    pub stances: Vec<Stance>,
    /// The persona of each bot; `None` where a person plays.
    pub personas: Vec<Option<Persona>>,
}

impl<K: Kind> Agenda<K> {
    /// Searches and picks. `on_draft` hears the share of the search that is done, and each party's
    /// net cost under the latest draft.
    pub fn draw_up(&self, run: &Run, mut on_draft: impl FnMut(f64, Option<Vec<Money>>)) -> Vec<Proposal<K::Plan>> {
        let survey = self.explore(1.0, None, &run.part(0, SURVEY_SHARE));
        let best_known = survey.as_ref().map(|survey| survey.plan.as_ref());
        let mut drafts: Vec<(f64, Priced<K::Plan>)> = Vec::new();
        for number in 0..DRAFTS {
            let scope = LEAST_SCOPE * SCOPE_RANGE.powf(number as f64 / (DRAFTS - 1) as f64);
            let aim = if number % UNAIMED_EVERY == 0 { None } else { best_known };
            let draft = self.explore(scope, aim, &run.part(1 + number as u64, (1.0 - SURVEY_SHARE) / DRAFTS as f64));
            on_draft((number + 1) as f64 / DRAFTS as f64, draft.as_ref().map(|draft| self.net_costs(draft)));
            if let Some(draft) = draft {
                drafts.push((scope, draft));
            }
        }
        if let Some(survey) = survey {
            drafts.push((1.0, survey));
        }
        self.ballot(&drafts)
    }

    /// Each party's cost under a draft, less what an even-handed settlement would pay it.
    fn net_costs(&self, draft: &Priced<K::Plan>) -> Vec<Money> {
        if !self.terms.mechanism.has_payments() {
            return draft.costs.clone();
        }
        let claims = Settlement::claims(&draft.costs, &self.alone, &self.stances);
        let Some(settlement) = Settlement::fund(claims, &self.standing.settlement, &vec![1.0; self.alone.len()]) else {
            return draft.costs.clone();
        };
        self.case.party_ids().map(|party| draft.costs[party] - settlement.payment(party)).collect()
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
        let delegates = self.case.delegates(self.terms, start, &self.alone, &self.stances);
        let plan = model.mediate(&mandate, delegates, run)?;
        if plan == *start || self.red_lines.iter().any(|line| model.crosses(&plan, line)) {
            return None;
        }
        self.case.price(plan).ok()
    }

    /// The bots that make offers this round, with their weights: whoever holds out for more than an
    /// even share, then the others in turn.
    fn offerers(&self) -> Vec<(PartyId, f64)> {
        let bots = self.case.party_ids().zip(&self.personas).filter_map(|(party, persona)| Some((party, (*persona)?)));
        let mut offerers: Vec<(PartyId, Persona)> = bots.collect();
        let turn = (self.round - 1).checked_rem(offerers.len()).unwrap_or(0);
        offerers.rotate_left(turn);
        offerers.sort_by_key(|(_, persona)| persona.holdout(elapsed(self.round, self.rounds)) <= 1.0);
        offerers.into_iter().map(|(party, persona)| (party, persona.slant())).collect()
    }

    /// What everybody knows about one of the round's drafts.
    fn candidate(&self, scope: f64, plan: &K::Plan) -> Candidate {
        let refusals = self.refusals.iter().filter(|refusal| *refusal.deal.priced.plan == *plan);
        let refusals = refusals.map(|refusal| (refusal.deal.settlement.payments(), refusal.by.clone()));
        let shuns = |&party: &PartyId| self.guarded[party].iter().any(|line| self.case.model.crosses(plan, line));
        Candidate { scope, refusals: refusals.collect(), shunned_by: self.case.party_ids().filter(shuns).collect() }
    }

    /// Lets the mediator pick among the drafts.
    fn ballot(&self, drafts: &[(f64, Priced<K::Plan>)]) -> Vec<Proposal<K::Plan>> {
        let mechanism = self.terms.mechanism;
        let costs: Vec<&[Money]> = drafts.iter().map(|(_, draft)| draft.costs.as_slice()).collect();
        let candidates: Vec<Candidate> =
            drafts.iter().map(|(scope, draft)| self.candidate(*scope, &draft.plan)).collect();
        let selector = BallotSelector {
            candidates: &candidates,
            panel: &Panel::new(mechanism, costs, &self.standing.priced.costs, &self.alone, &self.stances),
            round: self.round,
            rounds: self.rounds,
            most_proposals: self.most_proposals,
            settled: &self.standing.settlement,
            offerers: &self.offerers(),
            must_move: self.must_move(),
        };
        let picks = if mechanism.has_payments() { selector.pick_by_price() } else { selector.pick_by_votes() };
        let mut proposals: Vec<Proposal<K::Plan>> = Vec::new();
        for Pick { author, draft, settlement } in picks {
            let deal = Deal { priced: drafts[draft].1.clone(), settlement };
            proposals.push(Proposal::after(&*self.case.model, &self.standing, &proposals, author, deal));
        }
        proposals
    }
}
