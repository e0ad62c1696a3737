//! The mediator's search for kinds whose ants offer whole plans: lines and haulage.
//!
//! In each generation a few ants set out, from the draft or from a plan that the kind's colony
//! builds. Each anneals its plan, which is then offered to the parties as a whole.

use super::anneal::{Calibration, anneal, calibrate};
use super::delegates::{Acceptance, Answer};
use super::params::ants as params;
use super::search_state::{Draft, SearchState};
use super::temperature::{Cooling, Temperatures};
use super::terms::{Mechanism, Terms};
use crate::colony::{ColonyState, Rng, Run, Sampling, mix};

/// A draft that can propose changes to itself.
pub trait Neighbourhood: Draft {
    /// The number of things that a move can be about, such as tasks or loads.
    fn size(&self) -> usize;

    /// Works out a random move. Returns false if it is not feasible.
    fn propose(&mut self, rng: &mut Rng) -> bool;

    /// Works out the step to another draft.
    fn propose_all(&mut self, other: &Self);
}

/// Builds the plans that ants start from.
pub trait Colony<D>: Sync {
    /// A plan built on the trail, or `None` if this ant should start from the draft.
    fn walk(&self, draft: &D, run: &Run) -> Option<D>;

    /// Lays pheromone on the draft.
    fn reinforce(&mut self, draft: &D);

    fn state(&self) -> ColonyState;
}

impl<D: Neighbourhood> SearchState<D> {
    /// Offers the parties another draft as a whole. It passes if it needs no concession.
    pub fn offer(&mut self, other: &D) {
        self.draft.propose_all(other);
        if let Answer::Vote(true) | Answer::Price(..=0.0) = self.ask(Acceptance::STRICT) {
            self.adopt();
        }
    }

    /// Improves the draft for as long as the run allows.
    pub fn search_with_ants(&mut self, colony: &mut impl Colony<D>, terms: Terms, run: &Run) {
        if self.draft.size() == 0 {
            return;
        }
        let ants = terms.ballot_size.max(params::LEAST_ANTS);
        self.delegates.reseed(mix(run.seed(), 0));
        let (temperatures, run, effort) = self.warm_up(terms, ants, run);
        let shares = BudgetShares::new(terms, self.draft.size() * ants, effort);
        for number in 0..shares.generations {
            let is_first = number == 0;
            let generation = Generation { start: self, colony, temperatures: &temperatures, terms, is_first };
            let step = run.part(number, if is_first { shares.first } else { shares.later() });
            let found = step.side_by_side(if terms.colony { ants } else { 1 }, |ant, lane| generation.send(ant, &lane));
            if is_first && terms.mechanism == Mechanism::Concession && terms.local_search {
                // The parties approved each of this ant's steps from the draft, concessions and all.
                *self = found[0].clone();
            }
            for ant in Self::shortlist(found, terms) {
                self.offer(&ant.draft);
            }
            colony.reinforce(&self.draft);
            run.show(|| colony.state());
            if run.is_over() {
                return;
            }
        }
    }

    /// The temperature for the terms, with what is left of the run and about how many moves that is.
    fn warm_up(&self, terms: Terms, ants: usize, run: &Run) -> (Temperatures, Run, f64) {
        let mut meter = run.meter();
        let temperatures = if terms.mechanism == Mechanism::Veto || !terms.local_search {
            Temperatures::frozen(1)
        } else {
            let calibration = Calibration { subjects: 1, moves: params::CALIBRATION_MOVES, counts_losses_only: true };
            calibrate(self, propose, calibration, &mut meter, run.rng())
        };
        let (rest, effort) = meter.remainder(ants);
        (temperatures, rest, effort)
    }
}

/// A random move. All moves share one temperature.
#[inline]
fn propose<D: Neighbourhood>(state: &mut SearchState<D>, rng: &mut Rng) -> Option<usize> {
    state.draft.propose(rng).then_some(0)
}

/// How a budget is divided among generations.
struct BudgetShares {
    generations: u64,
    first: f64,
}

impl BudgetShares {
    /// `subjects` counts the tasks or loads of all of a generation's ants.
    fn new(terms: Terms, subjects: usize, effort: f64) -> Self {
        if !terms.colony {
            return Self { generations: 1, first: 1.0 };
        }
        let depth = if terms.local_search { 1.0 } else { params::BUILDING_ONLY };
        let per_generation = params::MOVES_PER_SUBJECT * subjects as f64 * depth;
        let generations = (effort / per_generation).round().clamp(2.0, params::MOST_GENERATIONS);
        let first = match terms.mechanism {
            _ if !terms.local_search => 1.0 / generations,
            Mechanism::Concession => params::FIRST_SHARE_UNDER_CONCESSION,
            Mechanism::Veto | Mechanism::Compensation => params::FIRST_SHARE,
        };
        Self { generations: generations as u64, first }
    }

    /// The share of each generation after the first.
    fn later(&self) -> f64 {
        (1.0 - self.first) / (self.generations - 1) as f64
    }
}

/// What the ants of one generation have in common.
struct Generation<'a, D: Draft, C> {
    start: &'a SearchState<D>,
    colony: &'a C,
    temperatures: &'a Temperatures,
    terms: Terms,
    is_first: bool,
}

impl<D: Neighbourhood, C: Colony<D>> Generation<'_, D, C> {
    /// One ant. Ant 0 anneals the draft itself, and the others a plan that the colony builds.
    fn send(&self, number: usize, run: &Run) -> SearchState<D> {
        let Terms { colony, local_search, .. } = self.terms;
        let mut ant = self.start.clone();
        ant.delegates.reseed(mix(run.seed(), 0));
        let building_share = match (colony, local_search) {
            (true, false) => 1.0,
            (true, true) if number > 0 => params::BUILDING_SHARE,
            _ => 0.0,
        };
        if building_share > 0.0
            && let Some(built) = self.colony.walk(&self.start.draft, &run.part(1, building_share))
        {
            ant.draft.propose_all(&built);
            ant.impose();
        }
        if local_search {
            let cooling = Cooling::new(self.heat(&mut run.rng()), params::COOLING_SHARE);
            anneal(&mut ant, propose, self.temperatures, cooling, &run.part(2, 1.0 - building_share));
        }
        ant
    }

    /// The share of the calibrated temperature at which an ant starts.
    fn heat(&self, rng: &mut Rng) -> f64 {
        if self.is_first {
            return params::FIRST_HEAT;
        }
        let smallness = params::SMALL_PLAN / self.start.draft.size() as f64;
        let boost = smallness.powi(2).clamp(1.0, params::MOST_SMALL_PLAN_BOOST);
        params::LEAST_REHEAT * boost * params::REHEAT_RANGE.powf(rng.unit())
    }
}
