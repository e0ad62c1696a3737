//! Lower bounds: what no balance can beat.

use super::params::{FRACTIONS, MOST_SCRAPS};
use crate::line::Layout;
use crate::line::problem::Problem;

/// Task sizes under which no station holds more than `capacity`. Any such sizes give a bound on
/// bin packing: they are a dual feasible function of the times.
pub struct Sizes {
    pub of: Vec<i64>,
    pub capacity: i64,
}

impl Sizes {
    pub fn total(&self) -> i64 {
        self.of.iter().sum()
    }

    pub fn stations(&self) -> f64 {
        self.total() as f64 / self.capacity as f64
    }
}

/// The times themselves; the functions of Fekete and Schepers (2001), which count halves, thirds
/// and so on; and those behind Martello and Toth's bound, which round up what leaves only a scrap.
pub fn all_sizes(times: &[i64], cycle: i64) -> impl Iterator<Item = Sizes> + '_ {
    let fractions = (1..=FRACTIONS).map(move |k| {
        let size = |&time: &i64| if (k + 1) * time % cycle == 0 { k * time } else { (k + 1) * time / cycle * cycle };
        Sizes { of: times.iter().map(size).collect(), capacity: k * cycle }
    });
    let mut scraps: Vec<i64> = times.iter().copied().filter(|&time| 2 * time <= cycle).chain([0]).collect();
    scraps.sort_unstable();
    scraps.dedup();
    let every = scraps.len().div_ceil(MOST_SCRAPS);
    let rounded = scraps.into_iter().step_by(every).map(move |scrap| {
        let size = |&time: &i64| {
            if time > cycle - scrap {
                cycle
            } else if time < scrap {
                0
            } else {
                time
            }
        };
        Sizes { of: times.iter().map(size).collect(), capacity: cycle }
    });
    rounded.chain(fractions)
}

pub fn ceiling(amount: i64, capacity: i64) -> usize {
    ((amount + capacity - 1) / capacity) as usize
}

/// The fewest stations that a cycle time could do with; `usize::MAX` if a task does not fit.
pub fn least_stations(problem: &Problem<'_>, cycle: i64) -> usize {
    let graph = problem.graph;
    if graph.times.iter().any(|&time| time > cycle) {
        return usize::MAX;
    }
    let cycle = (cycle / graph.step * graph.step).max(graph.step);
    let packing = all_sizes(&graph.times, cycle).map(|sizes| ceiling(sizes.total(), sizes.capacity)).max().unwrap_or(0);
    // On a straight line, a task's station ends one run of stations and begins another.
    let through = |task: usize| {
        (ceiling(graph.weights[0][task], cycle) + ceiling(graph.weights[1][task], cycle)).saturating_sub(1)
    };
    let precedence = match problem.layout {
        Layout::Straight => (0..graph.len()).map(through).max().unwrap_or(0),
        Layout::U => 0,
    };
    packing.max(precedence).max(by_count(&graph.times, cycle)).max(problem.constraints.least_stations()).max(1)
}

/// A station holds only so many of the longest tasks as the shortest among them allow.
fn by_count(times: &[i64], cycle: i64) -> usize {
    let mut sorted = times.to_vec();
    sorted.sort_unstable_by(|a, b| b.cmp(a));
    let (mut start, mut sum, mut bound) = (0, 0, 0);
    for end in 1..=sorted.len() {
        sum += sorted[end - 1];
        while sum > cycle {
            sum -= sorted[start];
            start += 1;
        }
        bound = bound.max(end.div_ceil(end - start));
    }
    bound
}

/// The cycle time that the total time and the longest task call for.
pub fn rough_cycle(problem: &Problem<'_>, stations: usize) -> i64 {
    let graph = problem.graph;
    let even = ceiling(graph.total / graph.step, stations as i64) as i64 * graph.step;
    graph.times.iter().copied().chain([even, graph.step]).max().unwrap_or(even)
}

/// The shortest cycle time that a number of stations could do with.
pub fn least_cycle(problem: &Problem<'_>, stations: usize) -> i64 {
    let step = problem.graph.step;
    let mut low = rough_cycle(problem, stations) / step;
    let mut high = 2 * low;
    // A cycle time that is ruled out rules out all shorter ones.
    while low < high {
        let middle = low.midpoint(high);
        if least_stations(problem, middle * step) > stations { low = middle + 1 } else { high = middle }
    }
    low * step
}
