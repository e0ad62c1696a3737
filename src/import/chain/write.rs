//! Writes the scenario of an imported chain.

use std::collections::{BTreeMap, BTreeSet};

use super::briefs::Briefs;
use super::costs::{Costs, roll_up};
use super::items::Items;
use super::lots::lot_rules;
use super::resources::Resources;
use super::schedule::{Calendar, Schedule};
use crate::import::account::Account;
use crate::import::mapping::{Options, SplitBy};
use crate::import::parties::{self, Parties};
use crate::import::values::Bucket;
use crate::import::vocabulary::{Key, figures_of};
use crate::negotiation::count;
use crate::scenario::keys::chain::{ITEM, RESOURCE};
use crate::scenario::keys::{self, Holds};
use crate::scenario::limits;
use crate::scenario::writer::{Writer, number, quoted};

/// All that the scenario says. The lists and maps are by item.
pub struct Chain<'a, 'b> {
    pub items: &'b Items<'a>,
    /// The items that the scenario has, in order.
    pub planned: Vec<usize>,
    pub calendar: Calendar,
    pub schedule: Schedule,
    pub lead_times: Vec<f64>,
    pub costs: Vec<Costs>,
    pub yields: Vec<f64>,
    pub resources: Resources,
    pub owners: BTreeMap<usize, usize>,
}

impl Chain<'_, '_> {
    pub fn write(&self, mut file: Writer, mut parties: Parties, options: &Options, account: &mut Account) -> String {
        let periods = self.schedule.periods;
        file.number("periods", periods as f64)
            .optional("period_name", self.calendar.bucket.map(|bucket| quoted(bucket.name())));
        if let (Some(bucket), Some(start)) = (self.calendar.bucket, self.calendar.start) {
            let days: Vec<String> = bucket.starts(start).take(periods).map(|day| day.to_string()).collect();
            file.texts("period_labels", if days.len() == periods { &days } else { &[] });
        }
        let resources = self.resource_owners(&mut parties, options);
        let seats: BTreeSet<usize> = self.owners.values().chain(resources.values().flatten()).copied().collect();
        let mut costs = self.costs.clone();
        roll_up(self.items, &self.yields, &mut costs, options, account);
        let briefs = Briefs::new(
            self.items,
            &costs,
            &self.owners,
            &self.schedule,
            self.calendar.bucket.map_or("period", Bucket::name),
        );
        for &party in &seats {
            let has_brief = parties[party].iter().any(|(key, _)| *key == Key::Brief);
            if seats.len() > 1 && !has_brief {
                parties[party].push((Key::Brief, quoted(&briefs.of(party))));
            }
        }
        // The companies that sell to the market come first.
        let mut seats = Vec::from_iter(seats);
        seats.sort_by_key(|&party| !self.schedule.demand.keys().any(|item| self.owners.get(item) == Some(&party)));
        parties::write(&parties, &seats, &mut file, account);
        let owner = |party: Option<&usize>| party.map(|&party| quoted(&parties.ids[party]));
        let keys = item_keys();
        for &item in &self.planned {
            self.write_item(item, &keys, costs[item], owner(self.owners.get(&item)), options, &mut file);
        }
        for (&position, party) in &resources {
            let resource = &self.resources.all[position];
            file.record(RESOURCE.name, &self.resources.all.ids[position])
                .optional("name", resource.name.as_deref().map(quoted))
                .optional("party", owner(party.as_ref()))
                .optional("capacity", resource.capacity.map(number));
            for figure in figures_of(RESOURCE) {
                file.figure(figure.declared, resource.figures.get(&figure.key).copied());
            }
        }
        let tally = |test: &dyn Fn(usize) -> bool| self.planned.iter().filter(|&&item| test(item)).count();
        let whole = tally(&|item| lot_rules(&self.items.all[item], options).1 == 1.0);
        let fixed = tally(&|item| self.items.all[item].figure(Key::LotSize) > Some(1.0));
        for (number, what) in [(whole, "is in whole units"), (fixed, "is in multiples of a fixed lot")] {
            if number > 0 {
                account.note(format!("The plan for {} {what}.", count(number, "item")));
            }
        }
        file.finish()
    }

    /// The resources with a capacity, each with its own party or else that of an item on it.
    fn resource_owners(&self, parties: &mut Parties, options: &Options) -> BTreeMap<usize, Option<usize>> {
        let seller = self.schedule.demand.keys().chain(self.owners.keys()).find_map(|item| self.owners.get(item));
        let mut owners = BTreeMap::new();
        for (position, resource) in
            self.resources.all.entries.iter().enumerate().filter(|(_, resource)| resource.capacity.is_some())
        {
            let is_named = !self.owners.is_empty() && options.split_by.is_none_or(|split| split == SplitBy::Supplier);
            let own = match &resource.party {
                Some(name) if is_named => Some(parties.find_or_add(name)),
                _ => None,
            };
            let of_user = self.resources.users(position).find_map(|item| self.owners.get(&item)).or(seller);
            owners.insert(position, own.or(of_user.copied()));
        }
        owners
    }

    fn write_item(
        &self,
        position: usize,
        keys: &[(Key, &keys::Key)],
        costs: Costs,
        party: Option<String>,
        options: &Options,
        file: &mut Writer,
    ) {
        let (item, ids) = (&self.items.all[position], &self.items.all.ids);
        let (min_lot, lot_multiple) = lot_rules(item, options);
        let (load, store) = (self.resources.loads.get(&position), self.resources.stores.get(&position));
        let name = item.name.as_ref().map(|name| quoted(&name.chars().take(limits::TEXT_LENGTH).collect::<String>()));
        file.record(ITEM.name, &ids[position]).optional("name", name).optional("party", party);
        for &(key, declared) in keys {
            if key == Key::Resource
                && let Some(load) = load
            {
                file.text(declared.name, &self.resources.all.ids[load.resource]);
            }
            if key == Key::Store
                && let Some(&store) = store
            {
                file.text(declared.name, &self.resources.all.ids[store.resource]);
            }
            // Some figures were worked out from several columns. The others stand as they were read.
            let figure = match key {
                Key::SetupCost => Some(costs.setup),
                Key::HoldingCost => Some(costs.holding),
                Key::BackorderCost => costs.backorder,
                Key::UnitSpace => store.and_then(|store| Some(item.figure(key)? * store.space_factor)),
                Key::LeadTime => Some(self.lead_times[position]),
                Key::OpeningStock => item.stock,
                Key::MinLot => Some(min_lot),
                Key::LotMultiple => Some(lot_multiple),
                Key::Yield => Some(self.yields[position].min(1.0)),
                Key::UnitTime => load.map(|load| load.unit_time),
                Key::SetupTime => load.map(|load| load.setup_time),
                _ => item.figure(key),
            };
            file.figure(declared, figure);
        }
        for (key, series) in [("demand", &self.schedule.demand), ("receipts", &self.schedule.receipts)] {
            if let Some(series) = series.get(&position) {
                file.numbers(key, series);
            }
        }
        file.quantities("components", item.components.iter().map(|&(part, quantity)| (ids[part].as_str(), quantity)));
    }
}

/// The keys of an item that a column can give, in the order of their declarations. Its lists are written after them.
fn item_keys() -> Vec<(Key, &'static keys::Key)> {
    let single = ITEM.keys.iter().filter(|declared| declared.holds != Holds::Series);
    single.filter_map(|declared| Some((Key::named(declared.name)?, declared))).collect()
}
