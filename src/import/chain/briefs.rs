//! A briefing for each seat of an imported chain, from public facts and that seat's own costs alone.

use std::collections::BTreeMap;

use super::costs::Costs;
use super::items::Items;
use super::schedule::Schedule;
use crate::negotiation::{count, quantity};
use crate::scenario::topological;

/// A longer name would crowd a brief, so the id stands for it.
const LONGEST_NAME: usize = 60;
/// From here up, "about" needs no decimals.
const ROUNDED_FROM: f64 = 10.0;

pub struct Briefs<'a, 'b> {
    items: &'b Items<'a>,
    costs: &'b [Costs],
    owners: &'b BTreeMap<usize, usize>,
    schedule: &'b Schedule,
    /// By item, over the whole plan.
    needs: Vec<f64>,
    /// What a period is called.
    unit: &'b str,
}

impl<'a, 'b> Briefs<'a, 'b> {
    pub fn new(
        items: &'b Items<'a>,
        costs: &'b [Costs],
        owners: &'b BTreeMap<usize, usize>,
        schedule: &'b Schedule,
        unit: &'b str,
    ) -> Self {
        let mut needs = vec![0.0; items.all.len()];
        for item in topological(&items.followers()).unwrap_or_default() {
            needs[item] += schedule.demand.get(&item).map_or(0.0, |demand| demand.iter().sum());
            for &(part, per_unit) in &items.all[item].components {
                needs[part] += per_unit * needs[item];
            }
        }
        Self { items, costs, owners, schedule, needs, unit }
    }

    pub fn of(&self, party: usize) -> String {
        let own: Vec<usize> = self.owners.iter().filter(|&(_, &owner)| owner == party).map(|(&item, _)| item).collect();
        let busy_periods = (0..self.schedule.periods)
            .filter(|&period| self.schedule.demand.values().any(|demand| demand[period] > 0.0))
            .count();
        let usual_need = |item: usize| self.needs[item] / busy_periods.max(1) as f64;
        // By the economic order quantity, an item's cost grows with the root of this product.
        let weight = |&item: &usize| self.costs[item].setup * self.costs[item].holding * usual_need(item);
        let Some(main) = own
            .iter()
            .copied()
            .filter(|&item| self.needs[item] > 0.0)
            .max_by(|one, other| weight(one).total_cmp(&weight(other)))
        else {
            return "Nobody needs your items in this plan, so you have little at stake, but every agreement needs your yes.".to_owned();
        };
        let (Costs { setup, holding, .. }, unit) = (self.costs[main], self.unit);
        let name = self.items.all[main]
            .name
            .as_deref()
            .filter(|name| name.len() <= LONGEST_NAME)
            .unwrap_or(&self.items.all.ids[main]);
        let keeping = holding * usual_need(main);
        let facts = format!(
            "{name} weighs most on your costs: an order costs you {}, and keeping a {unit}'s need in stock for a {unit} costs about {}.",
            quantity(setup),
            quantity(if keeping >= ROUNDED_FROM { keeping.round() } else { keeping })
        );
        // The periods between orders of the economic order quantity.
        let cycle = (2.0 * setup / keeping).sqrt().round().min(self.schedule.periods as f64);
        let is_other = |item: &usize| self.owners.get(item).is_some_and(|&owner| owner != party);
        let supplies =
            self.owners.keys().filter(|item| is_other(item)).any(|&user| {
                self.items.all[user].components.iter().any(|(part, _)| self.owners.get(part) == Some(&party))
            });
        let buys = own.iter().any(|&item| self.items.all[item].components.iter().any(|(part, _)| is_other(part)));
        let liking = if cycle >= 2.0 {
            format!("So you like large lots, about one every {}.", count(cycle as usize, unit))
        } else {
            format!("So you like small lots, every {unit} that has a need.")
        };
        let stakes = [
            (
                supplies,
                "You may save if your customers ordered less often and at the same times; offer them part of that.",
            ),
            (
                buys,
                "Your suppliers may ask you for fewer, larger orders. If so, the extra stock would be yours, so have them pay for it.",
            ),
        ];
        let stakes = stakes.into_iter().filter(|(applies, _)| *applies).map(|(_, words)| words.to_owned());
        [facts, liking].into_iter().chain(stakes).collect::<Vec<String>>().join(" ")
    }
}
