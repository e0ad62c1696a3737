//! The search that a game needs next, packed so that it can run without the game.

use std::sync::Arc;

use super::event::vetoers;
use super::{Event, Game, Phase};
use crate::colony::{Budget, Run, Watcher, mix};
use crate::negotiation::{Agenda, Case, Kind, Mechanism, Money, PartyId, Priced, Refusal, Terms, Violation};

/// A game plans alone with this multiple of what a solve spends on it. More makes the yardstick of all rounds
/// fairer, and the wait before the first longer.
const ALONE_BUDGET_FACTOR: f64 = 2.0;

enum Task<K: Kind> {
    Prepare(Arc<Case<K>>, Mechanism),
    Search(Box<Agenda<K>>),
    /// Seeks the best plan, from the cheapest one seen.
    Review(Arc<Case<K>>, Priced<K::Plan>),
}

pub struct Job<K: Kind> {
    task: Task<K>,
    seed: u64,
    budget: Budget,
}

impl<K: Kind> Job<K> {
    /// Runs the search. `on_draft` hears each party's net cost under each draft of a round, and how far the
    /// round's search is.
    pub fn run(
        self,
        watcher: Arc<dyn Watcher>,
        mut on_draft: impl FnMut(f64, Option<&[Money]>),
    ) -> Result<Event<K::Plan, K::RedLine>, Violation> {
        let run = Run::watched(self.seed, self.budget, watcher);
        Ok(match self.task {
            Task::Prepare(case, mechanism) => {
                let alone = case.plan_alone(&run.part(0, ALONE_BUDGET_FACTOR * K::ALONE_SHARE))?;
                Event::Opened { fallback: case.fallback(mechanism, &alone)?, alone }
            }
            Task::Search(agenda) => {
                let mut drafts = Vec::new();
                let proposals = agenda.draw_up(&run, |progress, draft| {
                    on_draft(progress, draft.as_deref());
                    drafts.extend(draft);
                });
                Event::Tabled { proposals, drafts }
            }
            Task::Review(case, seen) => {
                let found = case.improve(Terms::of(Mechanism::Compensation), &seen.plan, &run)?;
                Event::Reviewed { best: if found.total < seen.total { found } else { seen } }
            }
        })
    }
}

impl<K: Kind> Game<K> {
    /// A round should take a second or two, whatever the scenario's size.
    const ROUND_EFFORT: (u64, u64) = (1_000_000, 5_000_000);

    pub fn job(&self) -> Option<Job<K>> {
        let (case, rules) = (Arc::clone(&self.case), self.rules);
        let whole = case.model.default_effort(Terms::of(Mechanism::Compensation));
        let (task, label, effort) = match self.phase() {
            Phase::Voting | Phase::Over => return None,
            Phase::Preparing => (Task::Prepare(case, rules.terms.mechanism), 0, whole),
            Phase::Searching => {
                let effort = whole.clamp(Self::ROUND_EFFORT.0, Self::ROUND_EFFORT.1);
                (Task::Search(Box::new(self.agenda()?)), self.round_number() as u64, effort)
            }
            Phase::Reviewing => {
                let proposed =
                    self.rounds.iter().flat_map(|round| &round.proposals).map(|proposal| &proposal.deal.priced);
                let baseline = self.baseline.as_ref()?;
                let seen =
                    proposed.chain([&baseline.alone, &baseline.fallback.priced]).min_by_key(|priced| priced.total)?;
                (Task::Review(case, seen.clone()), u64::MAX, whole)
            }
        };
        Some(Job { task, seed: mix(rules.seed, label), budget: rules.budget_or(effort) })
    }

    /// Every proposal that somebody vetoed.
    pub(super) fn refusals(&self) -> Vec<Refusal<K::Plan>> {
        let mut refusals = Vec::new();
        for round in self.rounds.iter().filter(|round| round.is_closed) {
            for (index, proposal) in round.proposals.iter().enumerate() {
                let by = vetoers(&round.votes, index);
                if !by.is_empty() {
                    refusals.push(Refusal { deal: proposal.deal.clone(), by });
                }
            }
        }
        refusals
    }

    fn agenda(&self) -> Option<Agenda<K>> {
        let agreed = self.rounds.iter().filter(|round| round.winner.is_some());
        let persona = |party: PartyId| (!self.seats[party].is_person).then_some(self.case.roles[party].persona);
        Some(Agenda {
            case: Arc::clone(&self.case),
            terms: self.rules.terms,
            round: self.round_number(),
            rounds: self.rules.rounds,
            most_proposals: self.rules.proposals,
            alone: self.baseline.as_ref()?.alone.costs.clone(),
            standing: self.standing()?.clone(),
            agreements: agreed.map(|round| Arc::clone(&round.after().priced.plan)).collect(),
            refusals: self.refusals(),
            red_lines: self.red_lines(),
            stances: self.stances(),
            personas: self.case.party_ids().map(persona).collect(),
        })
    }
}
