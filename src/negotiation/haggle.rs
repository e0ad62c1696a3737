//! A mediator's search for kinds whose ants offer whole plans: lines and haulage.
//!
//! In each generation two ants set out, from the draft or from a plan that the kind's colony builds.
//! They improve their plans by the table's answers, and each is then put to the table as a whole.

use super::{Allowance, Answer, Cooling, CostEvaluator, Delegates, Mechanism, Rule, Terms};
use crate::colony::{BudgetMeter, ColonyState, Rng, Run, Sampling, mix};

/// A plan that can propose small changes to itself.
pub trait Draft: Clone + Send + Sync {
    type CostEvaluator: CostEvaluator;

    /// The number of things that a move can be about, such as tasks or loads.
    fn size(&self) -> usize;

    /// Works out a random move. Returns false if it is not feasible.
    fn propose(&mut self, rng: &mut Rng) -> bool;

    /// Works out the step to another draft.
    fn propose_all(&mut self, other: &Self);

    /// The last proposal.
    fn change(&self) -> &<Self::CostEvaluator as CostEvaluator>::Change;

    fn commit(&mut self);
}

/// The public half of the search.
pub trait Colony<D>: Sync {
    /// A plan built on the trail, or `None` if this ant should start from the draft.
    fn walk(&self, draft: &D, run: &Run) -> Option<D>;

    /// Lays pheromone on the draft.
    fn reinforce(&mut self, draft: &D);

    fn state(&self) -> ColonyState;
}

/// A draft together with the delegates who follow it.
#[derive(Clone)]
pub struct Haggler<D: Draft> {
    pub draft: D,
    delegates: Delegates<D::CostEvaluator>,
}

impl<D: Draft> Haggler<D> {
    /// The moves per subject that a later ant makes.
    const SWEEPS: f64 = 400.0;

    pub fn new(draft: D, delegates: Delegates<D::CostEvaluator>) -> Self {
        Self { draft, delegates }
    }

    /// Puts the last proposal to the table, and adopts it if it passes.
    #[inline]
    pub fn put(&mut self, allowance: f64, rng: &mut Rng) -> bool {
        let passed = self.delegates.ask(self.draft.change(), allowance).passes(allowance, rng);
        if passed {
            self.delegates.adopt(self.draft.change());
            self.draft.commit();
        }
        passed
    }

    /// Puts another draft to the table as a whole. It passes if it needs no concession.
    pub fn offer(&mut self, other: &D) {
        self.draft.propose_all(other);
        if let Answer::Vote(true) | Answer::Price(..=0.0) = self.delegates.ask(self.draft.change(), 0.0) {
            self.delegates.adopt(self.draft.change());
            self.draft.commit();
        }
    }

    /// Moves to another draft without a vote.
    fn jump(&mut self, other: &D) {
        self.draft.propose_all(other);
        self.delegates.follow(self.draft.change());
        self.draft.commit();
    }

    /// The allowance at which a fair share of the moves that somebody minds would pass.
    fn warm_up(&self, meter: &mut BudgetMeter, mut rng: Rng) -> f64 {
        let (mut trial, mut allowance) = (self.clone(), Allowance::new(1));
        for _ in 0..20 * Allowance::TRIALS {
            if meter.progress() > Allowance::MOST_BUDGET {
                break;
            }
            meter.spend(1);
            if trial.draft.propose(&mut rng) && !trial.put(0.0, &mut rng) {
                let level = allowance.of(0);
                allowance.steer(0, trial.delegates.ask(trial.draft.change(), level).passes(level, &mut rng));
            }
        }
        allowance.of(0)
    }

    fn anneal(&mut self, level: f64, mut cooling: Cooling, run: &Run) {
        let (mut meter, mut rng) = (run.meter(), run.rng());
        while meter.is_running() {
            meter.spend(1);
            if self.draft.propose(&mut rng) && self.put(level * cooling.factor(meter.progress()), &mut rng) {
                meter.approve();
            }
        }
    }

    /// Improves the draft for as long as the run allows.
    pub fn negotiate(&mut self, colony: &mut impl Colony<D>, terms: Terms, run: &Run) {
        if self.draft.size() == 0 {
            return;
        }
        let ants = terms.ballot_size.max(2);
        self.delegates.reseed(mix(run.seed(), 0));
        let mut meter = run.meter();
        let level = if terms.mechanism == Mechanism::Veto || !terms.local_search {
            0.0
        } else {
            self.warm_up(&mut meter, run.rng())
        };
        let (run, effort) = meter.remainder(ants);
        drop(meter);
        let per_generation =
            Self::SWEEPS * (self.draft.size() * ants) as f64 * if terms.local_search { 1.0 } else { 0.05 };
        let generations = if terms.colony { (effort / per_generation).round().clamp(2.0, 1e6) as u64 } else { 1 };
        // A small plan cools down again quickly, and its good versions lie far apart, so it is shaken harder.
        let shake = 0.1 * (50.0 / self.draft.size() as f64).powi(2).clamp(1.0, 5.0);
        for generation in 0..generations {
            // The first generation is the longest. Under concession it is where the give and take happens.
            let first = if generations == 1 {
                1.0
            } else if terms.mechanism == Mechanism::Concession {
                0.6
            } else {
                0.3
            };
            let first = if terms.local_search { first } else { 1.0 / generations as f64 };
            let step =
                run.part(generation, if generation == 0 { first } else { (1.0 - first) / (generations - 1) as f64 });
            let send = |number: usize, lane: Run| {
                let mut ant = self.clone();
                ant.delegates.reseed(mix(lane.seed(), 0));
                let walks = terms.colony && (number > 0 || !terms.local_search);
                let walk = walks
                    .then(|| colony.walk(&self.draft, &lane.part(1, if terms.local_search { 0.15 } else { 1.0 })))
                    .flatten();
                if let Some(walk) = &walk {
                    ant.jump(walk);
                }
                if terms.local_search {
                    let heat = if generation == 0 { 0.7 } else { shake * 12f64.powf(lane.rng().unit()) };
                    ant.anneal(level, Cooling::new(heat, 0.9), &lane.part(2, if walks { 0.85 } else { 1.0 }));
                }
                ant
            };
            let mut found = step.side_by_side(if terms.colony { ants } else { 1 }, send);
            if generation == 0 && terms.mechanism == Mechanism::Concession && terms.local_search {
                // The table approved each of this ant's steps from the draft, concessions and all.
                *self = found[0].clone();
            }
            if terms.rule != Rule::Approval && terms.ballot_size > 1 {
                let delegates: Vec<&Delegates<D::CostEvaluator>> = found.iter().map(|ant| &ant.delegates).collect();
                found = vec![found.swap_remove(Delegates::elect(terms.rule, &delegates).unwrap_or(0))];
            }
            found.iter().for_each(|ant| self.offer(&ant.draft));
            colony.reinforce(&self.draft);
            run.show(|| colony.state());
            if run.is_over() {
                return;
            }
        }
    }
}
