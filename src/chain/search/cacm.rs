//! The collaborative ant colony metaheuristic (Buer, Homberger and Gehring): the veto mechanism.
//!
//! The readings that the paper leaves open are listed in `docs/methods.md`.

use rayon::prelude::*;

use super::draft::AffectedItem;
use super::graph::Graph;
use super::moves;
use super::period_set::PeriodSet;
use super::region::Region;
use super::state::{Delegates, SearchState};
use crate::chain::Chain;
use crate::colony::{BudgetMeter, Rng, Run, mix, stream};
use crate::negotiation::{Acceptance, Answer, Draft as _, Mandate, Rule};

/// Evaporation and intensification (Table 3).
const RATE: f64 = 0.05;

/// The highest pheromone value and the number of plans, by class of instance (Table 3).
pub fn published_parameters(chain: &Chain) -> (f64, u64) {
    match chain.items.len() * chain.periods {
        ..=200 => (100.0, 50_000),
        201..=5_000 => (1_000.0, 200_000),
        _ => (1_500.0, 400_000),
    }
}

/// A plan with its encoding: the periods in which each item may have an order (section 3.2).
#[derive(Clone)]
struct Encoded<'a, const W: usize> {
    state: SearchState<'a, W>,
    genes: Vec<PeriodSet<W>>,
}

impl<const W: usize> Encoded<'_, W> {
    /// Decodes the touched items and all that they reach.
    fn decode(&mut self) -> bool {
        let (genes, nodes, chain) = (&self.genes, self.state.draft.nodes, self.state.draft.chain);
        self.state.draft.propose(|affected: &AffectedItem<'_, W>| {
            // A possible order in a period without need is not placed (equation 12), except ahead of outside demand.
            let is_sold = !chain.items[affected.item].demand.is_empty();
            let node = &nodes[affected.item];
            let in_time = PeriodSet::span(node.earliest..chain.periods);
            let usable = if node.may_wait() {
                // An order that components in stock allow can come before `earliest`.
                in_time | affected.orders
            } else if is_sold {
                in_time
            } else {
                affected.needs
            };
            genes[affected.item] & usable
        })
    }

    /// Proposes another encoding, or keeps the present one if the other cannot be met in time.
    fn propose(&mut self, genes: Vec<PeriodSet<W>>) -> Option<Vec<PeriodSet<W>>> {
        let old = std::mem::replace(&mut self.genes, genes);
        for item in (0..old.len()).filter(|&item| old[item] != self.genes[item]) {
            self.state.draft.touch(item);
        }
        if self.decode() {
            return Some(old);
        }
        self.genes = old;
        None
    }

    /// Complete approval (section 3.6.1) of the last proposal.
    fn is_approved(&mut self) -> bool {
        self.state.ask(Acceptance::STRICT) == Answer::Vote(true)
    }

    /// Algorithm 2: flips every bit once, and keeps the flips that nobody vetoes.
    fn search_locally(&mut self, flips: &[(usize, usize)], meter: &mut BudgetMeter) {
        for &(item, period) in flips {
            if !meter.is_running() {
                return;
            }
            meter.spend(1);
            let before = self.genes[item];
            self.genes[item].put(period, !before.has(period));
            self.state.draft.touch(item);
            if self.decode() && self.is_approved() {
                self.state.adopt();
                meter.approve();
            } else {
                self.genes[item] = before;
            }
        }
    }

    /// The encoding cannot say that a need waits although an earlier order could cover it. So the items
    /// that may wait also get one of the annealer's moves for each of their periods, under the same veto.
    fn try_late_delivery(&mut self, waiting: &Region, rng: &mut Rng, meter: &mut BudgetMeter) {
        for _ in 0..waiting.size() {
            if !meter.is_running() {
                return;
            }
            meter.spend(1);
            if moves::propose(&mut self.state, waiting, rng).is_some() && self.is_approved() {
                let changed: Vec<usize> = self.state.draft.change().items.iter().map(|entry| entry.item).collect();
                self.state.adopt();
                meter.approve();
                for item in changed {
                    self.genes[item] = self.state.draft.orders(item);
                }
            }
            self.state.draft.withdraw();
        }
    }
}

/// The items and periods whose bits the local search flips. The first period always permits an order,
/// unless its demand may wait.
fn flippable(chain: &Chain, region: &Region) -> Vec<(usize, usize)> {
    let mut flips = Vec::new();
    for (item, periods) in &region.windows {
        let may_wait = chain.items[*item].may_wait;
        flips.extend(periods.clone().filter(|&period| period > 0 || may_wait).map(|period| (*item, period)));
    }
    flips
}

/// Algorithm 1.
pub fn negotiate<const W: usize>(
    state: &mut SearchState<'_, W>,
    region: &Region,
    mandate: &Mandate<'_, Chain>,
    run: &Run,
) {
    let (chain, terms) = (state.draft.chain, mandate.terms);
    let mut graph = Graph::new(chain, published_parameters(chain).0);
    graph.follow_agreements::<W>(chain, mandate.agreements);
    let genes = |item: usize| state.draft.orders(item);
    let mut agreed = Encoded { genes: (0..chain.items.len()).map(genes).collect(), state: state.clone() };
    let flips = if terms.local_search { flippable(chain, region) } else { Vec::new() };
    let mut waiting = region.clone();
    waiting.windows.retain(|&(item, _)| terms.local_search && chain.items[item].may_wait);
    let (mut meter, mut rng) = (run.meter(), run.rng());
    let mut iteration = 0;
    while meter.is_running() {
        let send = |number: usize, meter: &mut BudgetMeter| {
            let mut ant = agreed.clone();
            if terms.colony {
                let mut rng = stream(mix(mix(run.seed(), iteration), number as u64));
                let mut genes = ant.genes.clone();
                for (item, periods) in region.sets() {
                    genes[item] = genes[item] & !periods | graph.walk(item, periods, &mut rng);
                }
                if ant.propose(genes).is_some() {
                    ant.state.impose();
                }
            }
            meter.spend(1);
            ant.search_locally(&flips, meter);
            ant
        };
        let winner = if terms.ballot_size > 1 && terms.colony {
            let per_ant = 1 + flips.len() as u64;
            let ants: Vec<Encoded<'_, W>> = (0..terms.ballot_size)
                .into_par_iter()
                .map(|number| send(number, &mut run.capped(per_ant).meter()))
                .collect();
            meter.count_elsewhere(per_ant * ants.len() as u64);
            elect(&mut agreed, ants, mandate)
        } else {
            send(0, &mut meter).genes
        };
        if let Some(old) = agreed.propose(winner) {
            if agreed.is_approved() { agreed.state.adopt() } else { agreed.genes = old }
        }
        agreed.try_late_delivery(&waiting, &mut rng, &mut meter);
        if terms.colony {
            graph.reinforce(|item| agreed.genes[item], RATE);
        }
        run.show(|| graph.state());
        meter.look();
        iteration += 1;
    }
    *state = agreed.state;
}

/// Section 3.6: the rule picks one of the ants' plans. Under approval that is the first that nobody vetoes.
fn elect<const W: usize>(
    agreed: &mut Encoded<'_, W>,
    mut ants: Vec<Encoded<'_, W>>,
    mandate: &Mandate<'_, Chain>,
) -> Vec<PeriodSet<W>> {
    let winner = if mandate.terms.rule == Rule::Approval {
        ants.iter().position(|ant| {
            let Some(old) = agreed.propose(ant.genes.clone()) else { return false };
            agreed.genes = old;
            agreed.is_approved()
        })
    } else {
        Delegates::elect(ants.iter().map(|ant| &ant.state.delegates))
    };
    ants.swap_remove(winner.unwrap_or(0)).genes
}
