//! Phantoms: assemblies that are never stocked, and give way to their components.

use std::collections::BTreeSet;

use super::bill_lines::Bill;
use super::effective_bill::is_about_parent;
use super::items::Items;
use super::orders::Orders;
use super::terms::says_phantom;
use crate::import::account::{Account, Effect, Examples, Refusal, Subject};
use crate::import::table::Field;
use crate::scenario::topological;

/// A mark on a line is the component's if that has a bill, and else the parent's.
pub fn mark<'a>(bills: &[Bill<'a>], items: &mut Items<'a>) -> Result<(), Refusal> {
    let parents: BTreeSet<usize> =
        bills.iter().filter(|bill| !bill.lines.is_empty()).filter_map(|bill| bill.parent).collect();
    for bill in bills {
        let marks: Vec<Option<Field<'a>>> =
            bill.lines.iter().map(|line| says_phantom(&line.line)).collect::<Result<_, Refusal>>()?;
        let is_all_marked = marks.iter().all(Option::is_some);
        for (line, field) in bill.lines.iter().zip(marks).filter_map(|(line, mark)| Some((line, mark?))) {
            let is_of_parent = is_about_parent(field) || (is_all_marked && !parents.contains(&line.component));
            if let Some(item) = if is_of_parent { bill.parent } else { Some(line.component) } {
                items.all[item].is_phantom = true;
            }
        }
    }
    Ok(())
}

/// Puts each phantom's components in its place. Returns the phantoms that nothing needs any more.
pub fn dissolve(items: &mut Items<'_>, orders: &Orders<'_>, account: &mut Account) -> BTreeSet<usize> {
    let mut dissolved = BTreeSet::new();
    for parent in topological(&items.followers()).unwrap_or_default().into_iter().rev() {
        if !items.all[parent].components.iter().any(|&(part, _)| items.all[part].is_phantom) {
            continue;
        }
        let mut parts: Vec<(usize, f64)> = Vec::new();
        for &(part, quantity) in &items.all[parent].components {
            let inner = &items.all[part];
            let is_phantom = inner.is_phantom && !inner.components.is_empty();
            if is_phantom {
                dissolved.insert(part);
            }
            let own = [(part, 1.0 - inner.loss)];
            for &(part, per_unit) in if is_phantom { &inner.components[..] } else { &own[..] } {
                let needed = quantity * per_unit / (1.0 - inner.loss);
                match parts.iter_mut().find(|known| known.0 == part) {
                    Some(known) => known.1 += needed,
                    None => parts.push((part, needed)),
                }
            }
        }
        items.all[parent].components = parts;
    }
    let names = |test: &dyn Fn(usize) -> bool| {
        dissolved
            .iter()
            .filter(|&&item| test(item))
            .map(|&item| format!("`{}`", items.all.ids[item]))
            .collect::<Examples>()
    };
    if names(&|_| true).any() {
        account.note(format!("Phantoms give way to their components: {}.", names(&|_| true)));
    }
    let stocked = names(&|item| items.all[item].stock.is_some_and(|stock| stock > 0.0));
    if stocked.any() {
        account.warn(
            Effect::Quantities,
            Subject::Nowhere,
            format!("the stock of the phantom {stocked} is not used for its parents"),
            "",
        );
    }
    let ordered: BTreeSet<usize> = orders.entries.iter().map(|entry| entry.item).collect();
    &dissolved - &ordered
}
