//! Who makes each item: the companies that the tables name, the suppliers, or one company for each level.

use std::collections::{BTreeMap, BTreeSet};

use super::items::{Item, Items};
use crate::import::account::{Account, Choice, Effect, Subject};
use crate::import::mapping::{Options, SplitBy};
use crate::import::parties::Parties;
use crate::import::vocabulary::Key;
use crate::negotiation::count;
use crate::scenario::writer::quoted;
use crate::scenario::{limits, topological};

/// The id and the name of the company whose files these are.
const HOME: (&str, &str) = ("planner", "Our company");
/// By level, from the end products down. A table of more would be no game.
const TIERS: [(&str, &str); 4] = [
    ("assembly", "Final assembly"),
    ("modules", "Module maker"),
    ("parts", "Parts maker"),
    ("materials", "Materials supplier"),
];

fn company(parties: &mut Parties, (id, name): (&str, &str)) -> usize {
    let party = parties.find_or_add(id);
    if parties[party].iter().all(|(key, _)| *key != Key::Name) {
        parties[party].insert(0, (Key::Name, quoted(name)));
    }
    party
}

/// The party of each of the `planned` items; empty for a chain without parties.
pub fn assign(
    items: &Items<'_>,
    planned: &[usize],
    parties: &mut Parties,
    options: &Options,
    account: &mut Account,
) -> BTreeMap<usize, usize> {
    let has_companies = planned.iter().any(|&item| items.all[item].party.is_some());
    let named = |item: &Item<'_>| match options.split_by {
        Some(SplitBy::Supplier) => item.supplier.clone().or(item.last_supplier.clone()).or(item.party.clone()),
        Some(SplitBy::None) => None,
        _ if has_companies => item.party.clone(),
        _ => item.supplier.clone(),
    };
    let mut owners: BTreeMap<usize, usize> = match options.split_by {
        Some(SplitBy::Level) => by_level(items, planned, parties),
        _ => planned.iter().filter_map(|&item| Some((item, parties.find_or_add(&named(&items.all[item])?)))).collect(),
    };
    let others = planned.len() - owners.len();
    if others > 0 && (!owners.is_empty() || options.party.is_some()) {
        let is_sole =
            owners.values().collect::<BTreeSet<&usize>>().len() == 1 && has_companies && options.split_by.is_none();
        let home = match (&options.party, owners.values().next()) {
            (Some(name), _) => parties.find_or_add(name),
            (None, Some(&owner)) if is_sole => owner,
            (None, _) => company(parties, HOME),
        };
        for &item in planned {
            owners.entry(item).or_insert(home);
        }
        let source =
            if options.party.is_some() { "as --party says" } else { "as no table names theirs; --party gives another" };
        let is_own_company = parties[home].contains(&(Key::Name, quoted(HOME.1)));
        let name = if is_own_company { quoted(HOME.1) } else { format!("`{}`", parties.ids[home]) };
        account.note(format!("The party of {} is {name}, {source}.", count(others, "item")));
    } else if options.party.is_some() {
        account.note("--party is not used, as every item has its own.");
    }
    merge_smallest(&mut owners, parties, account);
    if owners.values().collect::<BTreeSet<&usize>>().len() < 2 {
        match options.split_by {
            None => account.note(
                "The tables name no companies to negotiate. For a game, give --split-by supplier or --split-by level.",
            ),
            Some(SplitBy::None) => {}
            Some(split) => {
                let text = format!("there is only one {}, so the chain has only one company", split.name());
                account.warn(Effect::Costs, Subject::Choice(Choice::SplitBy), text, "");
            }
        }
    }
    owners
}

/// An item belongs to the deepest level at which it is used.
fn by_level(items: &Items<'_>, planned: &[usize], parties: &mut Parties) -> BTreeMap<usize, usize> {
    let mut levels = vec![0; items.all.len()];
    for item in topological(&items.followers())
        .unwrap_or_default()
        .into_iter()
        .filter(|item| planned.binary_search(item).is_ok())
    {
        for &(part, _) in &items.all[item].components {
            levels[part] = levels[part].max(levels[item] + 1);
        }
    }
    let deepest = levels.iter().copied().max().unwrap_or(0).min(TIERS.len() - 1);
    // A shallow chain has an assembler and a parts maker, and no module maker between them.
    let tiers: Vec<usize> =
        (0..=deepest).map(|level| company(parties, TIERS[if deepest == 1 { 2 * level } else { level }])).collect();
    planned.iter().map(|&item| (item, tiers[levels[item].min(deepest)])).collect()
}

/// A scenario has a limit on its parties, so the suppliers with the fewest items become one.
fn merge_smallest(owners: &mut BTreeMap<usize, usize>, parties: &mut Parties, account: &mut Account) {
    let mut sizes: BTreeMap<usize, usize> = BTreeMap::new();
    owners.values().for_each(|&party| *sizes.entry(party).or_default() += 1);
    if sizes.len() <= limits::PARTIES {
        return;
    }
    let mut by_size: Vec<usize> = sizes.keys().copied().collect();
    by_size.sort_by_key(|party| std::cmp::Reverse(sizes[party]));
    let smallest: BTreeSet<usize> = by_size.split_off(limits::PARTIES - 1).into_iter().collect();
    let others = company(parties, ("others", "Other suppliers"));
    owners.values_mut().filter(|party| smallest.contains(party)).for_each(|party| *party = others);
    account.note(format!("The {} companies with the fewest items are one party, `others`.", smallest.len()));
}
