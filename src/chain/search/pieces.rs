//! Takes from an ant's plan the parts that the table likes better than the draft's.
//!
//! Two plans differ in stretches, each between two orders that both have. Stretches that feed one
//! another form a piece, and pieces hardly affect each other, so each is put to the table alone.

use std::ops::Range;

use super::draft::Draft;
use super::row::Row;
use super::table::Table;
use crate::colony::BudgetMeter;
use crate::negotiation::Answer;

/// Periods of one item in which the two plans differ.
struct Stretch {
    item: usize,
    periods: Range<usize>,
    /// The last period in which an order differs.
    last: usize,
    /// The overlapping stretches of its components, and of the items made from it.
    below: Vec<usize>,
    above: Vec<usize>,
}

fn stretches<const W: usize>(ours: &Draft<'_, W>, theirs: &Draft<'_, W>) -> Vec<Stretch> {
    let (mut all, mut of_item) = (Vec::new(), Vec::new());
    for item in 0..ours.nodes.len() {
        let floors = ours.floors(item).iter().zip(theirs.floors(item)).enumerate();
        let resized: Row<W> = floors.filter(|(_, (a, b))| a != b).map(|(period, _)| period).collect();
        let differing = ours.orders(item) ^ theirs.orders(item) | resized;
        let common = ours.orders(item) & !differing;
        let (first, mut from) = (all.len(), 0);
        while let Some(period) = differing.first_from(from) {
            from = common.first_from(period).unwrap_or(ours.chain.periods);
            let periods = common.last_before(period).unwrap_or(0)..from;
            let last = differing.last_before(from).unwrap_or(period);
            all.push(Stretch { item, periods, last, below: Vec::new(), above: Vec::new() });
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

/// The stretches reached from `root` over the links that `next` gives and `admits` lets pass.
fn reach<'a, I: Iterator<Item = &'a usize>>(
    root: usize,
    seen: &mut [bool],
    next: impl Fn(usize) -> I,
    admits: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let mut piece = vec![root];
    seen[root] = true;
    let mut cursor = 0;
    while let Some(&stretch) = piece.get(cursor) {
        for &other in next(stretch) {
            if !seen[other] && admits(other) {
                seen[other] = true;
                piece.push(other);
            }
        }
        cursor += 1;
    }
    piece
}

/// Offers the table the ant's plan piece by piece, then for a price all the rest at once, then each
/// stretch with those below it, in either direction. Only changes that need no concession pass.
pub fn recombine<const W: usize>(table: &mut Table<'_, W>, ant: &Draft<'_, W>, meter: &mut BudgetMeter) {
    let (original, names_prices) = (table.draft.clone(), table.delegates.names_prices());
    let all = stretches(&original, ant);
    // Which stretches the draft has taken from the ant.
    let mut taken = vec![false; all.len()];
    let mut offer = |piece: &[usize], taken: &mut [bool]| {
        for &stretch in piece {
            let Stretch { item, periods, .. } = &all[stretch];
            let source = if taken[stretch] { &original } else { ant };
            table.draft.edit_towards(source, *item, Row::span(periods.clone()));
        }
        meter.spend(1);
        let passes = table.draft.propose(|ripple| ripple.orders)
            && match table.ask(0.0, f64::INFINITY) {
                Answer::Vote(unanimous) => unanimous,
                Answer::Price(price) => price < 0.0,
            };
        if passes {
            table.adopt();
            meter.approve();
            piece.iter().for_each(|&stretch| taken[stretch] ^= true);
        }
        table.draft.withdraw();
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
    let rest: Vec<usize> = (0..all.len()).filter(|&stretch| !taken[stretch]).collect();
    if names_prices && !rest.is_empty() {
        offer(&rest, &mut taken);
    }
    seen.fill(false);
    for root in (0..all.len()).rev().chain(0..all.len()) {
        let piece = reach(root, &mut seen, |at| all[at].below.iter(), |other| taken[other] == taken[root]);
        piece.iter().for_each(|&stretch| seen[stretch] = false);
        if !offer(&piece, &mut taken) {
            return;
        }
    }
}
