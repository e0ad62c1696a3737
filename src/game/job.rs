//! The search that a game needs next, packed so that it can run without the game.

use std::sync::Arc;

use super::setup::Setup;
use super::state::Opening;
use super::{Command, Event, Game, Phase, Rules, SeatCommand};
use crate::colony::{Budget, Run, Watcher, mix};
use crate::negotiation::{Agenda, Case, Kind, Level, Mechanism, Money, PartyId, Priced, Refusal, Terms, Violation};

/// A game plans alone with this multiple of what a solve spends on it. More makes the yardstick of all rounds
/// fairer, and the wait before the first longer.
const ALONE_BUDGET_FACTOR: f64 = 2.0;

/// Playing the deal again for the debrief gets a round's usual effort divided by this, so that all its rounds
/// take about as long as one.
const REPLAY_DIVISOR: u64 = 6;

enum Task<K: Kind> {
    Prepare(Arc<Case<K>>, Rules, Opening<K>),
    Search(Box<Agenda<K>>),
    /// Seeks the best plan, from the cheapest one seen. At the full level it also plays the deal again.
    Review(Arc<Case<K>>, Priced<K::Plan>, Option<Box<Game<K>>>),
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
        let run = Run::watched(self.seed, self.budget, Arc::clone(&watcher));
        Ok(match self.task {
            Task::Prepare(case, rules, opening) => opening.get_or_init(|| prepare(&case, rules, &run)).clone()?,
            Task::Search(agenda) => {
                let mut drafts = Vec::new();
                let proposals = agenda.draw_up(&run, |progress, draft| {
                    on_draft(progress, draft.as_deref());
                    drafts.extend(draft);
                });
                Event::Tabled { proposals, drafts }
            }
            Task::Review(case, seen, again) => {
                let found = case.improve(Terms::of(Mechanism::Compensation), &seen.plan, &run)?;
                let approving = again.map(|game| game.scores_of_approving(&watcher)).transpose()?.unwrap_or_default();
                Event::Reviewed { best: if found.total < seen.total { found } else { seen }, approving }
            }
        })
    }
}

/// Plans alone and, at the full level, deals.
fn prepare<K: Kind>(case: &Case<K>, rules: Rules, run: &Run) -> Result<Event<K::Plan, K::RedLine>, Violation> {
    let (mechanism, alone_share) = (rules.terms.mechanism, ALONE_BUDGET_FACTOR * K::ALONE_SHARE);
    if rules.level == Level::Full {
        let (setup, alone) = Setup::deal(case, alone_share, run)?;
        let fallback = setup.applied_to(case).fallback(mechanism, &alone)?;
        return Ok(Event::Opened { alone, fallback, setup: Some(setup) });
    }
    let alone = case.plan_alone(&run.part(0, alone_share))?;
    Ok(Event::Opened { fallback: case.fallback(mechanism, &alone)?, alone, setup: None })
}

impl<K: Kind> Game<K> {
    /// A round should take a second or two, whatever the scenario's size.
    const ROUND_EFFORT: (u64, u64) = (1_000_000, 5_000_000);

    pub fn job(&self) -> Option<Job<K>> {
        let (case, rules) = (Arc::clone(&self.case), self.rules);
        let whole = case.model.default_effort(Terms::of(Mechanism::Compensation));
        let per_round = whole.clamp(Self::ROUND_EFFORT.0, Self::ROUND_EFFORT.1);
        let (task, label, effort) = match self.phase() {
            Phase::Voting | Phase::Over => return None,
            Phase::Preparing => (Task::Prepare(case, rules, Arc::clone(&self.opening)), 0, whole),
            Phase::Searching => {
                let rounds_so_far =
                    rules.play.wrapping_mul(rules.rounds as u64).wrapping_add(self.round_number() as u64);
                (Task::Search(Box::new(self.agenda()?)), rounds_so_far, per_round)
            }
            Phase::Reviewing => {
                let proposed =
                    self.rounds.iter().flat_map(|round| &round.proposals).map(|proposal| &proposal.deal.priced);
                let baseline = self.baseline.as_ref()?;
                let seen =
                    proposed.chain([&baseline.alone, &baseline.fallback.priced]).min_by_key(|priced| priced.total)?;
                let again = (self.setup.is_some() && !self.people().is_empty()).then(|| {
                    let mut again = self.afresh(&self.people());
                    again.rules.budget = Some(rules.budget_or(per_round / REPLAY_DIVISOR));
                    Box::new(again)
                });
                (Task::Review(case, seen.clone(), again), u64::MAX, whole)
            }
        };
        Some(Job { task, seed: mix(rules.seed, label), budget: rules.budget_or(effort) })
    }

    /// Runs the searches up to the next ballot that a person has to fill in. Returns false if there is none.
    pub(super) fn advance(&mut self, watcher: &Arc<dyn Watcher>) -> Result<bool, Violation> {
        while !self.has_ended
            && let Some(job) = self.job()
        {
            self.record(job.run(Arc::clone(watcher), |_, _| ())?)?;
        }
        Ok(!self.has_ended)
    }

    /// Each party's score if every person approves all that does not leave them worse off, and does nothing else.
    fn scores_of_approving(mut self, watcher: &Arc<dyn Watcher>) -> Result<Vec<Money>, Violation> {
        while self.advance(watcher)? {
            for seat in self.awaited() {
                let Some(round) = self.open_round() else { break };
                let gains =
                    round.proposals.iter().map(|proposal| round.before.net_cost(seat) - proposal.deal.net_cost(seat));
                let approved: Vec<bool> = gains.map(|gain| gain >= Money::ZERO).collect();
                let ranks = (0..approved.len()).collect();
                self.handle(Command::From(seat, SeatCommand::Vote { round: self.round_number(), approved, ranks }))?;
            }
        }
        Ok(self.case.party_ids().map(|party| self.score(party)).collect())
    }

    /// Every proposal that somebody vetoed.
    pub(super) fn refusals(&self) -> Vec<Refusal<K::Plan>> {
        let mut refusals = Vec::new();
        for round in self.rounds.iter().filter(|round| round.is_closed) {
            for (index, proposal) in round.proposals.iter().enumerate() {
                let by = round.vetoers(index);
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
        let standing = self.standing()?;
        let guarded = |party: PartyId| {
            let held =
                self.concerns(party).iter().filter(|concern| concern.holds(&*self.case.model, &standing.priced.plan));
            held.flat_map(|concern| concern.lines.iter().cloned()).collect()
        };
        Some(Agenda {
            case: Arc::clone(&self.case),
            terms: self.rules.terms,
            round: self.round_number(),
            rounds: self.rules.rounds,
            most_proposals: self.rules.proposals,
            alone: self.baseline.as_ref()?.alone.costs.clone(),
            standing: standing.clone(),
            agreements: agreed.map(|round| Arc::clone(&round.after().priced.plan)).collect(),
            refusals: self.refusals(),
            red_lines: self.heeded(),
            guarded: self.case.party_ids().map(guarded).collect(),
            stances: self.stances(),
            personas: self.case.party_ids().map(persona).collect(),
        })
    }
}
