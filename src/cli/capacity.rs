//! Shares a command's budget between its own search and the solving again for a report's capacity pages.

use std::sync::Arc;

use super::output::ReportArgs;
use crate::colony::{Budget, Run};
use crate::negotiation::Case;
use crate::report::CapacityPages;
use crate::whatif::Vary;
use crate::whatif::capacity::trial_effort;

/// Seeds the solving again apart from the steps of a command's own search, which count from 0.
const PAGES_LABEL: u64 = u64::MAX;

/// A time limit covers the pages too. An effort stays whole, so that the plan is the same whatever file is written.
pub fn main_search<K: Vary>(case: &Case<K>, result: &ReportArgs, budget: Budget, run: &Run) -> Run {
    if result.has_charts() && K::has_capacity(case) && matches!(budget, Budget::Time(_)) {
        run.part(0, 1.0 - CapacityPages::TIME_SHARE)
    } else {
        run.clone()
    }
}

/// `None` unless the file has room for them, and the scenario something to show. `chosen` is the
/// budget that the user has set.
pub fn pages<K: Vary>(
    case: &Case<K>,
    plan: &Arc<K::Plan>,
    result: &ReportArgs,
    chosen: Option<Budget>,
    run: &Run,
) -> Option<CapacityPages> {
    if !result.has_charts() {
        return None;
    }
    let effort = CapacityPages::MOST_TRIALS as u64 * trial_effort(chosen);
    let run = run.part(PAGES_LABEL, CapacityPages::TIME_SHARE).capped(effort);
    Some(CapacityPages::of(K::capacity(case, plan)?, &run))
}
