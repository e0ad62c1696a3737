//! The part of a plan that one search may edit.

use std::ops::Range;

use super::params::region::LEAST_PERIODS;
use super::period_set::PeriodSet;
use crate::chain::{Chain, ItemId};
use crate::colony::{Rng, Sampling};

/// Some items, in level order, each with its periods of arrival.
#[derive(Debug, Clone)]
pub struct Region {
    pub windows: Vec<(usize, Range<usize>)>,
}

impl Region {
    /// The whole horizon of some items.
    pub fn of_items(chain: &Chain, items: impl Iterator<Item = ItemId>) -> Self {
        let nodes = &chain.network().nodes;
        let window = |item: ItemId| (item.0, nodes[item].lead_time..chain.periods);
        Self { windows: items.map(window).filter(|(_, periods)| !periods.is_empty()).collect() }
    }

    /// About the share `scope` of the plan: some items with everything that goes into them, over
    /// a stretch of time that reaches back as far as their lead times do.
    pub fn draw(chain: &Chain, scope: f64, rng: &mut Rng) -> Self {
        if scope >= 1.0 {
            return Self::of_items(chain, chain.item_ids());
        }
        let (nodes, periods) = (&chain.network().nodes, chain.periods);
        let share_of_time = scope.powf(rng.unit());
        let width = ((share_of_time * periods as f64).round() as usize).max(LEAST_PERIODS).min(periods);
        let wanted = scope / share_of_time * nodes.len() as f64;
        // Some draws fall beyond either end, so that the first and last periods are covered too.
        let start = rng.below(periods + width / 2).saturating_sub(width * 3 / 4).min(periods - width);
        let mut roots: Vec<usize> = (0..nodes.len()).collect();
        rng.shuffle(&mut roots);
        let mut windows: Vec<Option<Range<usize>>> = vec![None; nodes.len()];
        let mut count = 0;
        for root in roots {
            let mut reached = vec![(root, start..start + width)];
            while let Some((item, window)) = reached.pop() {
                if windows[item].is_none() {
                    count += 1;
                    let release = window.start.saturating_sub(nodes[item].lead_time)..window.end;
                    reached.extend(nodes[item].links.iter().map(|link| (link.component, release.clone())));
                    windows[item] = Some(window);
                }
            }
            if f64::from(count) >= wanted {
                break;
            }
        }
        let usable = |(item, window): (usize, Option<Range<usize>>)| {
            let window = window.map(|window| window.start.max(nodes[item].lead_time)..window.end)?;
            (!window.is_empty()).then_some((item, window))
        };
        Self { windows: windows.into_iter().enumerate().filter_map(usable).collect() }
    }

    pub fn holds(&self, item: usize) -> bool {
        self.windows.binary_search_by_key(&item, |window| window.0).is_ok()
    }

    /// The number of order decisions in it.
    pub fn size(&self) -> usize {
        self.windows.iter().map(|(_, periods)| periods.len()).sum()
    }

    /// Each item with its periods as a set.
    pub fn sets<const W: usize>(&self) -> impl Iterator<Item = (usize, PeriodSet<W>)> + '_ {
        self.windows.iter().map(|(item, periods)| (*item, PeriodSet::span(periods.clone())))
    }
}
