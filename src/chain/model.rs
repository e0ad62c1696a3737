//! The public side of a supply chain: items, what they are made of, and demand.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use super::network::Network;
use super::{Caps, Item, ItemId, Plan, Resource};
use crate::negotiation::PartyId;

/// A bill of materials over a planning horizon. It holds no cost.
#[derive(Debug)]
pub struct Chain {
    pub periods: usize,
    /// What a period is called, such as "week".
    pub period_name: String,
    /// What each period stands for, such as its first day; empty if they have only numbers.
    pub period_labels: Vec<String>,
    pub emission_unit: String,
    /// Every item comes before its components.
    pub items: Vec<Item>,
    pub resources: Vec<Resource>,
    /// For each item, the items made from it and the quantity that each of their units takes.
    pub users: Vec<Vec<(ItemId, f64)>>,
    pub caps: Caps,
    first_arrivals: Vec<usize>,
    /// Worked out on first use, by `preprocess` and `first_plan`.
    pub(super) network: OnceLock<Network>,
    pub(super) cleanest: OnceLock<Plan>,
    pub(super) repaired: OnceLock<Plan>,
}

impl Chain {
    /// The longest horizon that the search's sets of periods hold.
    pub const MOST_PERIODS: usize = 512;

    /// `items` must list every item before its components.
    pub fn new(periods: usize, period_name: String, items: Vec<Item>, resources: Vec<Resource>, caps: Caps) -> Self {
        let mut users = vec![Vec::new(); items.len()];
        for (parent, item) in items.iter().enumerate() {
            for &(component, quantity) in &item.components {
                users[component].push((ItemId(parent), quantity));
            }
        }
        let mut first_arrivals = vec![1; items.len()];
        for (position, item) in items.iter().enumerate().rev() {
            let first_release = item.components.iter().map(|&(component, _)| first_arrivals[component]).max();
            first_arrivals[position] = first_release.unwrap_or(1) + item.lead_time;
        }
        Self {
            periods,
            period_name,
            period_labels: Vec::new(),
            emission_unit: String::new(),
            items,
            resources,
            users,
            caps,
            first_arrivals,
            network: OnceLock::new(),
            cleanest: OnceLock::new(),
            repaired: OnceLock::new(),
        }
    }

    /// The same chain under other caps.
    pub fn with_caps(&self, caps: Caps) -> Self {
        Self::new(self.periods, self.period_name.clone(), self.items.clone(), self.resources.clone(), caps)
    }

    pub fn item_ids(&self) -> impl DoubleEndedIterator<Item = ItemId> + Clone + use<> {
        ItemId::all(self.items.len())
    }

    /// The first period in which an item can arrive if nothing is in stock or past due: 1, plus the
    /// longest chain of lead times from it down. It can lie beyond the horizon.
    pub fn first_arrival(&self, item: ItemId) -> usize {
        self.first_arrivals[item]
    }

    /// The least stock allowed at the end of a period, counted from 1. None binds before the item's
    /// first arrival, so a safety stock makes nothing past due.
    pub fn safety_stock(&self, item: ItemId, period: i32) -> f64 {
        if period < self.first_arrival(item) as i32 {
            return 0.0;
        }
        self.items[item].safety_stock.get(period as usize - 1).copied().unwrap_or(0.0)
    }

    /// The first period in which a safety stock binds, if one ever does.
    pub fn first_safety_period(&self, item: ItemId) -> Option<i32> {
        (1..=self.periods as i32).find(|&period| self.safety_stock(item, period) > 0.0)
    }

    /// Whether demand may still be waiting at the end of a period, counted from 1. All is delivered by
    /// the last period, and nothing waits where a safety stock binds.
    pub fn may_wait(&self, item: ItemId, period: i32) -> bool {
        self.items[item].may_wait && period < self.periods as i32 && self.safety_stock(item, period) == 0.0
    }

    /// The items that a party makes.
    pub fn items_of(&self, party: PartyId) -> impl Iterator<Item = ItemId> + '_ {
        self.item_ids().filter(move |&item| self.items[item].party == party)
    }

    /// Every pair of a supplier and another company that it supplies, in order.
    pub fn trade(&self) -> Vec<(PartyId, PartyId)> {
        let links = self
            .items
            .iter()
            .flat_map(|item| item.components.iter().map(|&(part, _)| (self.items[part].party, item.party)));
        links.filter(|(supplier, customer)| supplier != customer).collect::<BTreeSet<_>>().into_iter().collect()
    }
}
