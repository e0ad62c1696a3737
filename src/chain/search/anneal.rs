//! The local search under concession and compensation: annealing by the table's answers.

use super::moves;
use super::region::Region;
use super::table::Table;
use crate::colony::{BudgetMeter, Rng, Run, Sampling};
use crate::negotiation::{Allowance, Cooling};

/// Finds each item's allowance by trying moves on a copy of the draft.
pub fn warm_up<const W: usize>(
    table: &Table<'_, W>,
    region: &Region,
    meter: &mut BudgetMeter,
    mut rng: Rng,
) -> Allowance {
    let mut table = Table { gauge: None, ..table.clone() };
    let mut allowance = Allowance::new(table.draft.nodes.len());
    for _ in 0..Allowance::TRIALS * region.windows.len() {
        if meter.progress() > Allowance::MOST_BUDGET {
            break;
        }
        meter.spend(1);
        if let Some(item) = moves::propose(&mut table, region, &mut rng) {
            let level = allowance.of(item);
            let passed = table.ask(level, 0.0).passes(level, &mut rng);
            allowance.steer(item, passed);
            if passed {
                table.adopt();
            }
        }
        table.draft.withdraw();
    }
    allowance.settle();
    allowance
}

/// Moves the draft while the allowances shrink.
pub fn anneal<const W: usize>(
    table: &mut Table<'_, W>,
    region: &Region,
    allowance: &Allowance,
    mut cooling: Cooling,
    run: &Run,
) {
    let (mut meter, mut rng) = (run.meter(), run.rng());
    // What going over an emissions cap is worth is unknown, so each ant tries another price for it.
    let strictness = allowance.typical() / table.draft.chain.typical_emissions() * (6.0 * rng.unit() - 3.0).exp();
    while meter.is_running() {
        let factor = cooling.factor(meter.progress());
        meter.spend(1);
        if let Some(item) = moves::propose(table, region, &mut rng) {
            let level = factor * allowance.of(item);
            if table.ask(level, strictness / factor).passes(level, &mut rng) {
                table.adopt();
                meter.approve();
            }
        }
        table.draft.withdraw();
    }
}
