//! The plans that no other beats in both cost and emissions (van den Heuvel, Romeijn, Romero Morales
//! and Wagelmans, section 2): the cheapest plan under one cap after another.

use std::sync::Arc;

use super::POOLED;
use crate::chain::{Caps, Chain, Plan};
use crate::colony::Run;
use crate::negotiation::{Case, Priced, Violation, solve};
use crate::tolerance;

/// The share of the budget for the cheapest plan. It is the only search without a plan to start from.
const FIRST_SHARE: f64 = 0.1;
/// A stretch of caps that is wider than the whole range over this is halved, and a narrower one is searched from its
/// top. Halving spreads the points evenly if the searches run out; searching from the top takes fewer to find all.
const COARSE_STRETCHES: f64 = 6.0;

#[derive(Debug, Clone)]
pub struct Point {
    pub emissions: f64,
    pub priced: Priced<Plan>,
}

#[derive(Debug, Clone)]
pub struct Frontier {
    /// From the cheapest plan to the cleanest.
    pub points: Vec<Point>,
    /// Whether every stretch between two points was searched.
    pub is_complete: bool,
}

impl Frontier {
    /// The caps that are tried at most.
    pub const SEARCHES: usize = 48;
}

pub fn frontier(case: &Case<Chain>, run: &Run) -> Result<Frontier, Violation> {
    let point = |priced: Priced<Plan>| Point { emissions: case.model.emissions(&priced.plan).total(), priced };
    let capped = |total: f64| Case {
        model: Arc::new(case.model.with_caps(Caps { total: Some(total), ..case.model.caps })),
        ..case.clone()
    };
    let mut points = vec![point(solve(case, POOLED, &run.part(0, FIRST_SHARE))?.agreed)];
    points.extend(case.price(capped(points[0].emissions).model.cleanest_plan().clone()).ok().map(point));
    let (least, most) = points
        .iter()
        .fold((f64::MAX, 0.0f64), |(least, most), point| (least.min(point.emissions), most.max(point.emissions)));
    let gap = tolerance::NEXT_CAP * most.max(1.0);
    // The caps that could still bring a new plan. A search under a cap settles all caps down to what its plan emits.
    let mut open: Vec<(f64, f64)> = Vec::new();
    if most - gap > least {
        open.push((least, most - gap));
    }
    for search in 1..=Frontier::SEARCHES {
        if run.is_stopped() {
            break;
        }
        open.sort_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0)));
        let Some((low, high)) = open.pop() else { break };
        let cap = if high - low > (most - least) / COARSE_STRETCHES { low.midpoint(high) } else { high };
        let within = points.iter().filter(|point| point.emissions <= cap + gap / 2.0);
        let Some(start) = within.min_by_key(|point| point.priced.total).map(|point| Arc::clone(&point.priced.plan))
        else {
            break;
        };
        let found = point(capped(cap + gap / 2.0).improve(
            POOLED,
            &start,
            &run.part(search as u64, (1.0 - FIRST_SHARE) / Frontier::SEARCHES as f64),
        )?);
        if cap < high {
            open.push((cap + gap, high));
        }
        if found.emissions - gap >= low {
            open.push((low, found.emissions - gap));
        }
        for (_, end) in &mut open {
            if (found.emissions..=cap).contains(end) {
                *end = found.emissions - gap;
            }
        }
        open.retain(|stretch| stretch.0 <= stretch.1);
        points.push(found);
    }
    points.sort_by(|a, b| a.priced.total.cmp(&b.priced.total).then(a.emissions.total_cmp(&b.emissions)));
    let mut cleanest = f64::MAX;
    points.retain(|point| {
        let is_cleaner = point.emissions < cleanest - gap / 2.0;
        cleanest = cleanest.min(point.emissions);
        is_cleaner
    });
    Ok(Frontier { points, is_complete: open.is_empty() && !run.is_stopped() })
}
