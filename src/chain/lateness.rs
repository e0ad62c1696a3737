//! How much of an item's demand a plan delivers late, and how late.

use super::{Chain, ItemId, Plan};
use crate::negotiation::{count, quantity};
use crate::tolerance;

/// The demand of one item that waits. What has waited longest is delivered first.
#[derive(Debug, Clone, PartialEq)]
pub struct Lateness {
    pub item: ItemId,
    /// The units that are not delivered in their own period.
    pub quantity: f64,
    /// The most periods that one of them waits.
    pub longest_wait: usize,
    /// What is waiting at the end of each period.
    pub backlog: Vec<f64>,
}

impl Lateness {
    /// Names the item, the quantity and how late it is.
    pub fn describe(&self, chain: &Chain) -> String {
        let at_most = if self.longest_wait > 1 { "up to " } else { "" };
        let delay = count(self.longest_wait, &chain.period_name);
        format!("{}: {} delivered late, by {at_most}{delay}", chain.items[self.item].id, quantity(self.quantity))
    }
}

impl Chain {
    /// The items that are delivered late.
    pub fn lateness(&self, plan: &Plan) -> Vec<Lateness> {
        self.item_ids().filter_map(|item| self.lateness_of(plan, item)).collect()
    }

    fn lateness_of(&self, plan: &Plan, item: ItemId) -> Option<Lateness> {
        if !self.items[item].may_wait {
            return None;
        }
        let (needs, backlog) = (self.flow(plan, item).needs, self.backlog(plan, item));
        let quantity: f64 = backlog.iter().zip(&needs).map(|(waiting, need)| waiting.min(*need)).sum();
        let noise = tolerance::ABSOLUTE + tolerance::RELATIVE * needs.iter().sum::<f64>();
        // A backlog is made of the latest needs, so its oldest unit is as old as it takes periods to add up to it.
        let age = |period: usize| {
            let (mut rest, mut age) = (backlog[period], 0);
            while rest > noise && age <= period {
                rest -= needs[period - age];
                age += 1;
            }
            age
        };
        let longest_wait = (0..self.periods).map(age).max().unwrap_or(0);
        (longest_wait > 0).then_some(Lateness { item, quantity, longest_wait, backlog })
    }
}
