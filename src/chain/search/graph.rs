//! The black and white search graph of Buer, Homberger and Gehring's CACM (section 3.3).
//!
//! An ant passes one node per item and period: black for a possible order, white for none. The two
//! edges into a node carry the same pheromone. That is the one reading of equation 18 under which
//! the edges out of every node keep adding up to the maximum, as equation 16 requires.

use super::params::colony::AGREEMENT_DEPOSIT;
use super::period_set::PeriodSet;
use crate::chain::{Chain, Plan};
use crate::colony::{ColonyState, HeatMap, Rng, Sampling, Trail};

const WHITE: usize = 0;
const BLACK: usize = 1;

/// The pheromone on the graph, within the bounds of a max-min ant system.
#[derive(Debug, Clone)]
pub struct Graph {
    trail: Trail,
    items: usize,
    periods: usize,
    most: f64,
}

impl Graph {
    const LEAST: f64 = 1.0;

    /// The biased start of section 3.3.2: nearly all ants take the black nodes.
    pub fn new(chain: &Chain, most: f64) -> Self {
        let (items, periods) = (chain.items.len(), chain.periods);
        let mut trail = Trail::new(items, 2 * periods, Self::LEAST);
        for item in 0..items {
            (0..periods).for_each(|period| trail.set(item, 2 * period + BLACK, most - 1.0));
        }
        Self { trail, items, periods, most }
    }

    /// The probability that an ant takes the black node (equation 16).
    #[inline]
    fn black(&self, item: usize, period: usize) -> f64 {
        let black = self.trail.get(item, 2 * period + BLACK);
        black / (black + self.trail.get(item, 2 * period + WHITE))
    }

    /// An ant's way through some of an item's periods.
    pub fn walk<const W: usize>(&self, item: usize, periods: PeriodSet<W>, rng: &mut Rng) -> PeriodSet<W> {
        periods.iter().filter(|&period| rng.chance(self.black(item, period))).collect()
    }

    /// Equation 18, with `rate` for both evaporation and intensification.
    pub fn reinforce<const W: usize>(&mut self, path: impl Fn(usize) -> PeriodSet<W>, rate: f64) {
        self.trail.evaporate(rate);
        for item in 0..self.items {
            let orders = path(item);
            for period in 0..self.periods {
                self.trail.deposit(item, 2 * period + usize::from(orders.has(period)), rate * self.most);
            }
        }
        self.trail.clamp(Self::LEAST, self.most);
    }

    /// Lets the pheromone follow a game's agreements, the latest most of all.
    pub fn follow_agreements<const W: usize>(&mut self, chain: &Chain, agreements: &[&Plan]) {
        for plan in agreements {
            let arrivals = |item: usize| -> PeriodSet<W> {
                let planned = plan.orders[item].iter().filter(|order| order.period >= 1);
                planned.map(|order| order.period as usize - 1 + chain.items[item].lead_time).collect()
            };
            self.reinforce(arrivals, AGREEMENT_DEPOSIT);
        }
    }

    pub fn state(&self) -> ColonyState {
        let heat = HeatMap::sample(self.items, self.periods, |item, period| self.black(item, period));
        let certainty = heat.cells.iter().map(|&share| f64::from(2.0 * share - 1.0).abs()).sum::<f64>();
        ColonyState { settled: certainty / heat.cells.len().max(1) as f64, heat, ..ColonyState::default() }
    }
}
