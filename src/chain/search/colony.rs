//! The colony under concession and compensation.
//!
//! In each generation a few ants walk the search graph or change the chain's beat, anneal their plans
//! side by side by the table's answers, and offer them piece by piece. The pheromone then
//! follows the draft and the ants.

use super::Delegates;
use super::anneal::{anneal, warm_up};
use super::beat;
use super::draft::Draft;
use super::graph::Graph;
use super::moves::slide;
use super::pieces::recombine;
use super::region::Region;
use super::table::Table;
use crate::chain::Chain;
use crate::colony::{Run, Sampling, mix};
use crate::negotiation::{Allowance, Cooling, Mandate, Rule, Terms};

/// With this upper bound, an ant leaves a settled trail at one node in fifty.
const MOST_PHEROMONE: f64 = 50.0;
/// The moves per order decision that a later ant makes. Many short walks beat a few long ones.
const SWEEPS: f64 = 3.0;
/// The share of the later ants that set out from a change of beat, where the table can price one.
const BEATS: f64 = 0.6;

/// Runs the colony on a region of the draft.
pub fn negotiate<const W: usize>(table: &mut Table<'_, W>, region: &Region, mandate: &Mandate<'_, Chain>, run: &Run) {
    let (chain, terms) = (table.draft.chain, mandate.terms);
    if region.windows.is_empty() || run.is_over() {
        return;
    }
    let ants = terms.ballot_size.max(2);
    table.delegates.reseed(mix(run.seed(), 0));
    let mut meter = run.meter();
    let allowance = if terms.local_search { warm_up(table, region, &mut meter, run.rng()) } else { Allowance::new(0) };
    let (run, effort) = meter.remainder(ants);
    drop(meter);
    let mut graph = Graph::new(chain, MOST_PHEROMONE);
    graph.follow_agreements::<W>(chain, mandate.agreements);
    let aim = mandate.aim.and_then(|aim| Draft::of(chain, aim));

    if let Some(aim) = aim.as_ref().filter(|_| mandate.scope >= 1.0) {
        recombine(table, aim, &mut run.meter());
    }

    // The first generation anneals at length. Under concession that is where the give and take
    // happens, since a later ant's pieces pass only if nobody loses by them.
    let first_share = match terms {
        Terms { colony: false, .. } => 1.0,
        Terms { local_search: false, .. } => 0.0,
        _ if terms.mechanism.has_payments() => 0.15,
        _ => 0.85,
    };
    let per_ant = if terms.local_search { SWEEPS * region.size() as f64 } else { region.size() as f64 / 4.0 };
    let later = (effort * (1.0 - first_share) / (per_ant.max(40.0) * ants as f64)).round().min(1e7) as u64;
    let later = if terms.local_search { later } else { later.max(1) };
    for generation in u64::from(!terms.local_search)..=later {
        let share = match generation {
            0 if later == 0 => 1.0,
            0 => first_share,
            _ => (1.0 - first_share) / later as f64,
        };
        let step = run.part(generation, share);
        let aim = aim.as_ref().filter(|_| generation <= 1);
        let scouts =
            Scouts { table, region, graph: &graph, allowance: &allowance, terms, is_first: generation == 0, aim };
        let lanes = if terms.colony { ants } else { 1 };
        let mut found = step.part(0, 0.96).side_by_side(lanes, |number, lane| scouts.send(number, &lane));
        if terms.rule != Rule::Approval && terms.ballot_size > 1 {
            let delegates: Vec<&Delegates> = found.iter().map(|ant| &ant.delegates).collect();
            found = vec![found.swap_remove(Delegates::elect(terms.rule, &delegates).unwrap_or(0))];
        }
        if generation == 0 && !terms.mechanism.has_payments() {
            // The table approved each of this ant's steps from the draft, concessions and all.
            *table = found[0].clone();
        }
        let mut meter = step.part(1, 0.04).meter();
        for ant in &found {
            recombine(table, &ant.draft, &mut meter);
            graph.reinforce(|item| ant.draft.orders(item), 0.2);
        }
        graph.reinforce(|item| table.draft.orders(item), if generation == 0 { 0.8 } else { 0.3 });
        run.show(|| graph.state());
        if run.is_over() {
            return;
        }
    }
}

/// What the ants of one generation have in common.
struct Scouts<'a, 'chain, const W: usize> {
    table: &'a Table<'chain, W>,
    region: &'a Region,
    graph: &'a Graph,
    allowance: &'a Allowance,
    terms: Terms,
    is_first: bool,
    aim: Option<&'a Draft<'a, W>>,
}

impl<'chain, const W: usize> Scouts<'_, 'chain, W> {
    /// One ant. The first generation sets out from the draft, later ones from a walk on the graph or
    /// from another beat, and one from the plan that the search aims at, if there is one.
    fn send(&self, number: usize, run: &Run) -> Table<'chain, W> {
        let mut ant = self.table.clone();
        ant.delegates.reseed(mix(run.seed(), 0));
        let (aim, start) = (self.aim.filter(|_| number == 1), run.part(2, 0.2));
        // A new beat needs prices to choose it and a local search to tidy up, and would seldom keep to a cap.
        let may_change_beat = self.terms.local_search && ant.delegates.names_prices() && ant.gauge.is_none();
        let mut rng = start.rng();
        let cooling = match aim {
            Some(_) => {
                self.walk(&mut ant, aim, run);
                Cooling::new(0.1, 0.5)
            }
            None if self.is_first => {
                if may_change_beat {
                    // The first ant takes only a cheaper beat. The others take any, so that the colony starts apart.
                    let most = if number == 0 { 0.0 } else { f64::INFINITY };
                    beat::change(&mut ant, self.region, 24, most, &mut start.meter(), &mut rng);
                }
                // A party that a hot start happens to favour would never concede the way back.
                Cooling::new(if self.terms.mechanism.has_payments() { 1.0 } else { 0.35 }, 0.9)
            }
            None if may_change_beat && rng.chance(BEATS) => {
                beat::change(&mut ant, self.region, 1 + rng.below(8), f64::INFINITY, &mut start.meter(), &mut rng);
                Cooling::new(0.3, 0.5)
            }
            None => {
                self.walk(&mut ant, None, run);
                // Some ants polish what they find, and others shake it up first.
                Cooling::new(0.3 * 8f64.powf(rng.unit()), 0.5)
            }
        };
        if self.terms.local_search {
            anneal(&mut ant, self.region, self.allowance, cooling, &run.part(1, 1.0));
        }
        ant
    }

    /// Takes an ant through the region: along the plan that it aims at, or else on the graph.
    fn walk(&self, ant: &mut Table<'chain, W>, aim: Option<&Draft<'_, W>>, run: &Run) {
        let mut rng = run.rng();
        let mut paths = vec![None; ant.draft.nodes.len()];
        for (item, periods) in self.region.rows() {
            let path = aim.map_or_else(|| self.graph.walk(item, periods, &mut rng), |aim| aim.orders(item));
            paths[item] = Some(ant.draft.orders(item) & !periods | path & periods);
            ant.draft.touch(item);
        }
        let is_feasible = ant.draft.propose(|ripple| {
            let orders = paths[ripple.item].unwrap_or(ripple.orders);
            // An order without a need stays only where the draft has it so on purpose.
            let on_purpose = ripple.orders & !ripple.old_needs;
            slide(orders, orders & !ripple.needs & !on_purpose, ripple.needs)
        });
        if is_feasible {
            ant.impose();
        }
        run.meter().spend(1);
    }
}
