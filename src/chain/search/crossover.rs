//! Partition crossover: takes from an ant's plan the parts that the parties like better than the draft's.
//!
//! Two plans differ in segments, each between two orders that both have. Segments that feed one
//! another form a piece, and pieces hardly affect each other, so each is voted on alone.

use std::ops::Range;

use super::draft::Draft;
use super::period_set::PeriodSet;
use super::state::SearchState;
use crate::colony::BudgetMeter;
use crate::negotiation::{Acceptance, Answer, Draft as _};

/// Periods of one item in which the two plans differ.
struct Segment {
    item: usize,
    periods: Range<usize>,
    /// The last period in which an order differs.
    last: usize,
    /// The overlapping segments of its components, and of the items made from it.
    below: Vec<usize>,
    above: Vec<usize>,
}

fn segments<const W: usize>(ours: &Draft<'_, W>, theirs: &Draft<'_, W>) -> Vec<Segment> {
    let (mut all, mut of_item) = (Vec::new(), Vec::new());
    for item in 0..ours.nodes.len() {
        let lower_bounds = ours.lower_bounds(item).iter().zip(theirs.lower_bounds(item)).enumerate();
        let resized: PeriodSet<W> = lower_bounds.filter(|(_, (a, b))| a != b).map(|(period, _)| period).collect();
        let differing = ours.orders(item) ^ theirs.orders(item) | resized;
        let common = ours.orders(item) & !differing;
        let (first, mut from) = (all.len(), 0);
        while let Some(period) = differing.first_from(from) {
            from = common.first_from(period).unwrap_or(ours.chain.periods);
            let periods = common.last_before(period).unwrap_or(0)..from;
            let last = differing.last_before(from).unwrap_or(period);
            all.push(Segment { item, periods, last, below: Vec::new(), above: Vec::new() });
        }
        of_item.push(first..all.len());
    }
    for upper in 0..all.len() {
        let node = &ours.nodes[all[upper].item];
        for lower in node.links.iter().flat_map(|link| of_item[link.component].clone()) {
            let Range { start, end } = all[lower].periods;
            if start + node.lead_time <= all[upper].last && all[upper].periods.start < end + node.lead_time {
                all[upper].below.push(lower);
                all[lower].above.push(upper);
            }
        }
    }
    all
}

/// The segments reached from `root` over the links that `next` gives and `admits` lets pass.
fn reach<'a, I: Iterator<Item = &'a usize>>(
    root: usize,
    seen: &mut [bool],
    next: impl Fn(usize) -> I,
    admits: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let mut piece = vec![root];
    seen[root] = true;
    let mut cursor = 0;
    while let Some(&segment) = piece.get(cursor) {
        for &other in next(segment) {
            if !seen[other] && admits(other) {
                seen[other] = true;
                piece.push(other);
            }
        }
        cursor += 1;
    }
    piece
}

/// Offers the parties the ant's plan piece by piece, then for a price all the rest at once, then each
/// segment with those below it, in either direction. Only changes that need no concession pass.
pub fn recombine<const W: usize>(state: &mut SearchState<'_, W>, ant: &Draft<'_, W>, meter: &mut BudgetMeter) {
    let (original, names_prices) = (state.draft.clone(), state.delegates.names_prices());
    let all = segments(&original, ant);
    // Which segments the draft has taken from the ant.
    let mut taken = vec![false; all.len()];
    let mut offer = |piece: &[usize], taken: &mut [bool]| {
        for &segment in piece {
            let Segment { item, periods, .. } = &all[segment];
            let source = if taken[segment] { &original } else { ant };
            state.draft.edit_towards(source, *item, PeriodSet::span(periods.clone()));
        }
        meter.spend(1);
        let passes = state.draft.propose(|affected| affected.orders)
            && match state.ask(Acceptance::STRICT) {
                Answer::Vote(unanimous) => unanimous,
                Answer::Price(price) => price < 0.0,
            };
        if passes {
            state.adopt();
            meter.approve();
            piece.iter().for_each(|&segment| taken[segment] ^= true);
        }
        state.draft.withdraw();
        meter.is_running()
    };
    let mut seen = vec![false; all.len()];
    for root in 0..all.len() {
        if !seen[root] {
            let piece = reach(root, &mut seen, |at| all[at].below.iter().chain(&all[at].above), |_| true);
            offer(&piece, &mut taken);
        }
    }
    // Pieces can also depend on each other through an item whose order periods are the same in both plans.
    let rest: Vec<usize> = (0..all.len()).filter(|&segment| !taken[segment]).collect();
    if names_prices && !rest.is_empty() {
        offer(&rest, &mut taken);
    }
    seen.fill(false);
    for root in (0..all.len()).rev().chain(0..all.len()) {
        let piece = reach(root, &mut seen, |at| all[at].below.iter(), |other| taken[other] == taken[root]);
        piece.iter().for_each(|&segment| seen[segment] = false);
        if !offer(&piece, &mut taken) {
            return;
        }
    }
}
