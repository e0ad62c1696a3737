//! The generations of ants under concession and compensation.

use super::ants::Generation;
use super::crossover::recombine;
use super::draft::Draft;
use super::graph::Graph;
use super::moves;
use super::params::colony as params;
use super::region::Region;
use super::state::SearchState;
use crate::chain::Chain;
use crate::colony::{Run, mix};
use crate::negotiation::{Calibration, Mandate, Temperatures, Terms, calibrate};

/// Runs the colony on a region of the draft.
pub fn negotiate<const W: usize>(
    state: &mut SearchState<'_, W>,
    region: &Region,
    mandate: &Mandate<'_, Chain>,
    run: &Run,
) {
    let (chain, terms) = (state.draft.chain, mandate.terms);
    if region.windows.is_empty() || run.is_over() {
        return;
    }
    let ants = terms.ballot_size.max(params::LEAST_ANTS);
    state.delegates.reseed(mix(run.seed(), 0));
    let (temperatures, run, effort) = warm_up(state, region, terms, ants, run);
    let mut graph = Graph::new(chain, params::MOST_PHEROMONE);
    graph.follow_agreements::<W>(chain, mandate.agreements);
    let aim = mandate.aim.and_then(|aim| Draft::of(chain, aim));
    if mandate.scope >= 1.0
        && let Some(aim) = &aim
    {
        recombine(state, aim, &mut run.meter());
    }

    let shares = BudgetShares::new(terms, region, ants, effort);
    // Generation 0 anneals the draft itself, so there is none without local search.
    let first = if terms.local_search { 0 } else { 1 };
    for number in first..=shares.later_generations {
        let is_first = number == 0;
        let step = run.part(number, shares.of(number));
        let aim = if number <= 1 { aim.as_ref() } else { None };
        let generation =
            Generation { start: state, region, graph: &graph, temperatures: &temperatures, terms, is_first, aim };
        let lanes = if terms.colony { ants } else { 1 };
        let found =
            step.part(0, 1.0 - params::CROSSOVER_SHARE).side_by_side(lanes, |ant, lane| generation.send(ant, &lane));
        let found = SearchState::shortlist(found, terms);
        if is_first && !terms.mechanism.has_payments() {
            // The parties approved each of this ant's steps from the draft, concessions and all.
            *state = found[0].clone();
        }
        let mut meter = step.part(1, params::CROSSOVER_SHARE).meter();
        for ant in &found {
            recombine(state, &ant.draft, &mut meter);
            graph.reinforce(|item| ant.draft.orders(item), params::ANT_DEPOSIT);
        }
        let deposit = if is_first { params::FIRST_DRAFT_DEPOSIT } else { params::DRAFT_DEPOSIT };
        graph.reinforce(|item| state.draft.orders(item), deposit);
        run.show(|| graph.state());
        if run.is_over() {
            return;
        }
    }
}

/// Each item's temperature, with what is left of the run and about how many moves that is.
fn warm_up<const W: usize>(
    state: &SearchState<'_, W>,
    region: &Region,
    terms: Terms,
    ants: usize,
    run: &Run,
) -> (Temperatures, Run, f64) {
    let (subjects, mut meter) = (state.draft.nodes.len(), run.meter());
    let temperatures = if terms.local_search {
        let moves = params::CALIBRATION_MOVES * region.windows.len();
        let calibration = Calibration { subjects, moves, counts_losses_only: false };
        calibrate(state, |trial, rng| moves::propose(trial, region, rng), calibration, &mut meter, run.rng())
    } else {
        Temperatures::frozen(subjects)
    };
    let (rest, effort) = meter.remainder(ants);
    (temperatures, rest, effort)
}

/// How a budget is divided between one long first generation and many short ones.
struct BudgetShares {
    first: f64,
    later_generations: u64,
}

impl BudgetShares {
    fn new(terms: Terms, region: &Region, ants: usize, effort: f64) -> Self {
        let first = match terms {
            Terms { colony: false, .. } => 1.0,
            Terms { local_search: false, .. } => 0.0,
            _ if terms.mechanism.has_payments() => params::FIRST_SHARE,
            _ => params::FIRST_SHARE_UNDER_CONCESSION,
        };
        let per_decision =
            if terms.local_search { params::MOVES_PER_DECISION } else { params::MOVES_PER_DECISION_UNANNEALED };
        let per_ant = (per_decision * region.size() as f64).max(params::LEAST_MOVES);
        let later = (effort * (1.0 - first) / (per_ant * ants as f64)).round().min(params::MOST_GENERATIONS) as u64;
        Self { first, later_generations: if terms.local_search { later } else { later.max(1) } }
    }

    fn of(&self, generation: u64) -> f64 {
        match generation {
            0 if self.later_generations == 0 => 1.0,
            0 => self.first,
            _ => (1.0 - self.first) / self.later_generations as f64,
        }
    }
}
