//! One ant under concession or compensation: where it starts, and how hot it anneals.

use super::draft::Draft;
use super::follow::slide;
use super::graph::Graph;
use super::params::colony as params;
use super::region::Region;
use super::state::SearchState;
use super::{moves, order_cycle};
use crate::colony::{Run, Sampling, mix};
use crate::negotiation::{Cooling, Temperatures, Terms, anneal};

/// What the ants of one generation have in common.
pub struct Generation<'a, 'chain, const W: usize> {
    pub start: &'a SearchState<'chain, W>,
    pub region: &'a Region,
    pub graph: &'a Graph,
    pub temperatures: &'a Temperatures,
    pub terms: Terms,
    pub is_first: bool,
    /// A distant plan, which ant 1 starts from.
    pub aim: Option<&'a Draft<'a, W>>,
}

impl<'chain, const W: usize> Generation<'_, 'chain, W> {
    /// One ant's whole search.
    pub fn send(&self, number: usize, run: &Run) -> SearchState<'chain, W> {
        let mut ant = self.start.clone();
        ant.delegates.reseed(mix(run.seed(), 0));
        let cooling = self.set_out(&mut ant, number, run);
        if self.terms.local_search {
            let region = self.region;
            anneal(
                &mut ant,
                |ant, rng| moves::propose(ant, region, rng),
                self.temperatures,
                cooling,
                &run.part(1, 1.0),
            );
        }
        ant
    }

    /// Takes an ant to its start, and returns the cooling that suits it. The first generation starts
    /// from the draft, and later ones from another order cycle or from a walk on the graph.
    fn set_out(&self, ant: &mut SearchState<'chain, W>, number: usize, run: &Run) -> Cooling {
        let later_cooling = |heat: f64| Cooling::new(heat, params::LATER_COOLING_SHARE);
        if number == 1 && self.aim.is_some() {
            self.walk(ant, self.aim, run);
            return later_cooling(params::AIMED_HEAT);
        }
        let start = run.part(2, params::CYCLE_SHARE);
        let mut rng = start.rng();
        // A new cycle needs prices to choose it and a local search to tidy up.
        let may_change_cycle = self.terms.local_search && ant.delegates.names_prices();
        if self.is_first {
            if may_change_cycle {
                // The first ant takes only a cheaper cycle. The others take any, so that the colony starts apart.
                let most = if number == 0 { 0.0 } else { f64::INFINITY };
                order_cycle::impose_cheapest(
                    ant,
                    self.region,
                    params::FIRST_CYCLE_TRIES,
                    most,
                    &mut start.meter(),
                    &mut rng,
                );
            }
            let has_payments = self.terms.mechanism.has_payments();
            return if has_payments { params::FIRST_COOLING } else { params::FIRST_COOLING_UNDER_CONCESSION };
        }
        if may_change_cycle && rng.chance(params::CYCLE_ANTS) {
            let tries = 1 + rng.below(params::MOST_CYCLE_TRIES);
            let has_changed =
                order_cycle::impose_cheapest(ant, self.region, tries, f64::INFINITY, &mut start.meter(), &mut rng);
            // A tight constraint lets few cycles through, and the ant then walks instead.
            if has_changed || !ant.delegates.has_constraints() {
                return later_cooling(params::LATER_HEAT);
            }
        }
        self.walk(ant, None, run);
        later_cooling(params::LATER_HEAT * params::WALK_HEAT_RANGE.powf(rng.unit()))
    }

    /// Takes an ant through the region: along the plan that it aims at, or else on the graph.
    fn walk(&self, ant: &mut SearchState<'chain, W>, aim: Option<&Draft<'_, W>>, run: &Run) {
        let mut rng = run.rng();
        let mut paths = vec![None; ant.draft.nodes.len()];
        for (item, periods) in self.region.sets() {
            let path = match aim {
                Some(aim) => aim.orders(item),
                None => self.graph.walk(item, periods, &mut rng),
            };
            paths[item] = Some(ant.draft.orders(item) & !periods | path & periods);
            ant.draft.touch(item);
        }
        let is_feasible = ant.draft.propose(|affected| {
            let orders = paths[affected.item].unwrap_or(affected.orders);
            // An order without a need stays only where the draft has it so on purpose.
            let on_purpose = affected.orders & !affected.old_needs;
            slide(orders, orders & !affected.needs & !on_purpose, affected.needs)
        });
        if is_feasible {
            ant.impose();
        }
        run.meter().spend(1);
    }
}
