//! A player's own edit of a plan.

use super::draft::{AffectedItem, Draft};
use super::follow::slide;
use super::period_set::PeriodSet;
use super::resize::release_lower_bounds;
use crate::chain::{Chain, ItemId, Plan};
use crate::negotiation::Draft as _;

/// `plan` with one order placed or removed. Components that ordered just for it follow.
pub fn toggled<const W: usize>(chain: &Chain, plan: &Plan, ItemId(item): ItemId, period: i32) -> Option<Plan> {
    let mut draft = Draft::<W>::of(chain, plan)?;
    let arrival = usize::try_from(period - 1).ok()? + chain.items[item].lead_time;
    if arrival >= chain.periods {
        return None;
    }
    let moved = PeriodSet::EMPTY.with(arrival);
    draft.edit(item, draft.orders(item) ^ moved);
    if draft.nodes[item].netting.is_some() {
        release_lower_bounds(&mut draft, item, moved);
    }
    let follow = |affected: &AffectedItem<'_, W>| {
        let is_lot_for_lot = affected.orders == affected.old_needs;

        if is_lot_for_lot { affected.needs } else { slide(affected.orders, affected.stranded(), affected.needs) }
    };
    if !draft.propose(follow) {
        return None;
    }
    draft.commit();
    Some(draft.plan())
}
