//! What one order is for, in words.

use std::ops::RangeInclusive;

use super::{Chain, ItemId, Plan};
use crate::negotiation::{Party, PartyId, quantity, some_names};

/// A plan as one party reads it.
pub struct OrderNotes<'a> {
    pub chain: &'a Chain,
    pub plan: &'a Plan,
    pub parties: &'a [Party],
    pub reader: PartyId,
}

impl OrderNotes<'_> {
    /// What the order of a period covers, and whose orders caused it; `None` if there is no order.
    pub fn purpose(&self, id: ItemId, period: i32) -> Option<String> {
        let (item, unit, lot) = (&self.chain.items[id], &self.chain.period_name, self.plan.quantity(id, period));
        if lot <= 0.0 {
            return None;
        }
        let arrival = period + item.lead_time as i32;
        let next = self.plan.orders[id].iter().find(|order| order.period > period);
        let last = next.map_or(self.chain.periods as i32, |order| order.period + item.lead_time as i32 - 1);
        if let Some(text) = self.beside_backlog(id, lot, arrival..=last) {
            return Some(text);
        }
        let span = if last > arrival { format!("{unit}s {arrival} to {last}") } else { format!("{unit} {arrival}") };
        let causes = self.causes(id, arrival..=last);
        let causes = some_names(causes.iter().map(String::as_str));
        let (ordered, arriving) = (quantity(lot), quantity(item.order_yield.of(lot)));
        Some(if item.order_yield.has_loss() {
            format!("Of {ordered} ordered, {arriving} arrive. They cover {span}, for {causes}.")
        } else {
            format!("This order of {ordered} covers {span}, for {causes}.")
        })
    }

    /// What an order does for demand that waits before it arrives or before the next one does. `reach` runs
    /// from its arrival up to the next. `None` if nothing waits there.
    fn beside_backlog(&self, id: ItemId, lot: f64, reach: RangeInclusive<i32>) -> Option<String> {
        let (chain, arrival) = (self.chain, *reach.start());
        let (backlog, unit) = (chain.backlog(self.plan, id), &chain.period_name);
        let waiting = |period: i32| backlog.get((period as usize).wrapping_sub(1)).copied().unwrap_or(0.0);
        let mut parts = Vec::new();
        if waiting(arrival - 1) > 0.0 {
            parts.push(format!("Demand for {} has waited for it.", quantity(waiting(arrival - 1))));
        }
        if let Some(short) = reach.clone().rfind(|&period| waiting(period) > 0.0) {
            parts.push(format!("Demand for {} is still late after {unit} {short}.", quantity(waiting(short))));
        }
        if parts.is_empty() {
            return None;
        }
        Some(format!("This order of {} arrives in {unit} {arrival}. {}", quantity(lot), parts.join(" ")))
    }

    /// Who and what needs an item in some periods.
    fn causes(&self, id: ItemId, periods: RangeInclusive<i32>) -> Vec<String> {
        let (chain, item) = (self.chain, &self.chain.items[id]);
        let mut causes = Vec::new();
        if item.owed > 0.0 && periods.contains(&1) {
            causes.push(format!("the {} owed", quantity(item.owed)));
        }
        if periods.clone().any(|period| chain.safety_stock(id, period) > chain.safety_stock(id, period - 1)) {
            causes.push("the safety stock".to_owned());
        }
        for &(user, _) in &chain.users[id] {
            if self.plan.orders[user].iter().any(|order| periods.contains(&order.period)) {
                let (user, owner) = (&chain.items[user], chain.items[user].party);
                let whose =
                    if owner == self.reader { "your".to_owned() } else { format!("{}'s", self.parties[owner].name) };
                causes.push(format!("{whose} {}", user.name));
            }
        }
        if (1..).zip(&item.demand).any(|(period, &demand)| demand > 0.0 && periods.contains(&period)) {
            causes.push("the market".to_owned());
        }
        causes
    }
}
