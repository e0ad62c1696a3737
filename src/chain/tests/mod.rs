//! Small random chains against exhaustive search, and what the mechanisms promise on them.

mod bottleneck;
mod checker;
mod exact;
pub mod samples;
mod stock;
mod waiting;

use proptest::prelude::*;

use crate::negotiation::Mechanism;
use crate::testing::{assert_promises_kept, cases, negotiated};
use samples::Sample;

/// A third of the least effort that a solve gets by default.
const EFFORT: u64 = 100_000;

fn found(sample: &Sample, seed: u64) -> f64 {
    negotiated(&sample.case, Mechanism::Compensation, seed, EFFORT).agreed.total.amount()
}

/// By how many percent the search misses the optimum in whole units on average.
fn mean_gap(draw: impl Fn(u64) -> Sample) -> f64 {
    const CHAINS: u32 = 30;
    let gap = |seed: u32| {
        let sample = draw(seed.into());
        let agreed = negotiated(&sample.case, Mechanism::Compensation, seed.into(), EFFORT).agreed;
        let found = agreed.total.amount();
        let Some(best) = exact::by_quantities(&sample, found + 0.01) else {
            // Parts of a unit can fill a machine or a store exactly.
            let mut orders = agreed.plan.orders.iter().flatten();
            assert!(orders.any(|order| order.quantity.fract() != 0.0), "{:?} beats the optimum", agreed.plan);
            return 0.0;
        };
        if found > best + 0.005 { 100.0 * (found / best - 1.0) } else { 0.0 }
    };
    (0..CHAINS).map(gap).sum::<f64>() / f64::from(CHAINS)
}

#[test]
fn stock_and_lot_rules_cost_within_half_a_percent_of_the_optimum() {
    let gap = mean_gap(|seed| samples::with_lot_rules(seed, false));
    assert!(gap <= 0.5, "{gap}%");
}

#[test]
fn capacity_costs_within_a_tenth_of_a_percent_of_the_optimum() {
    let gap = mean_gap(|seed| samples::with_lot_rules(seed, true));
    assert!(gap <= 0.1, "{gap}%");
}

#[test]
fn owed_stock_safety_stock_and_yield_cost_within_half_a_percent_of_the_optimum() {
    for has_capacity in [false, true] {
        let gap = mean_gap(|seed| samples::with_stock_rules(seed, has_capacity));
        assert!(gap <= 0.5, "{gap}%, with capacity: {has_capacity}");
    }
}

#[test]
fn late_delivery_and_stores_cost_within_a_tenth_of_a_percent_of_the_optimum() {
    for has_capacity in [false, true] {
        let gap = mean_gap(|seed| samples::with_waiting_and_stores(seed, has_capacity));
        assert!(gap <= 0.1, "{gap}%, with capacity: {has_capacity}");
    }
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn small_chains_agree_with_exhaustive_search(seed: u64) {
        let sample = samples::with_lead_times(seed);
        let (found, best) = (found(&sample, seed), exact::by_order_periods(&sample, 0));
        prop_assert!((found - best).abs() < 0.011, "{found} against {best}");
    }

    #[test]
    fn yields_and_safety_stocks_agree_with_exhaustive_search(seed: u64) {
        let sample = samples::with_yields_and_lead_times(seed);
        let (found, best) = (found(&sample, seed), exact::by_order_periods(&sample, 0));
        prop_assert!((found - best).abs() < 0.011, "{found} against {best}");
    }

    #[test]
    fn every_mechanism_keeps_its_promises(seed: u64, periods in 1..20usize) {
        assert_promises_kept(&samples::with_everything(seed, periods).case, seed, 5_000);
    }
}

proptest! {
    #![proptest_config(cases(12))]

    /// The demand straddles the end of a word of the search's sets of periods.
    #[test]
    fn long_horizons_agree_with_exhaustive_search(seed: u64, idle in prop_oneof![59..64usize, 123..128usize]) {
        let sample = samples::after_idle_periods(seed, idle);
        let (found, best) = (found(&sample, seed), exact::by_order_periods(&sample, idle));
        prop_assert!((found - best).abs() < 0.011, "{found} against {best}");
    }
}
