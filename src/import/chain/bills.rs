//! Decides which of an item's bills counts.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::bill_lines::BillTable;
use super::effective_bill::{Decisions, EffectiveBill, LineFilter};
use super::end_products::name_end_products;
use super::items::Items;
use super::operations::Operations;
use super::orders::Orders;
use super::phantoms;
use crate::import::account::{Account, Choice, Effect, Examples, Refusal};
use crate::import::mapping::Options;
use crate::import::table::InputTable;
use crate::import::vocabulary::Key;
use crate::negotiation::count;
use crate::scenario::{describe_loop, topological};
use crate::tolerance;

pub fn choose<'a>(
    tables: &mut [BillTable<'a>],
    (items, operations): (&mut Items<'a>, &mut Operations<'a>),
    orders: &Orders<'a>,
    options: &Options,
    account: &mut Account,
) -> Result<(), Refusal> {
    name_end_products(tables, items, orders, account)?;
    let effective_bills = candidates(tables, items, operations, orders, account)?;
    keep_one_each(effective_bills, items, operations, options, account)?;
    refuse_loops(tables, items)
}

/// By product, each of its bills with the lines that apply.
fn candidates<'a>(
    tables: &[BillTable<'a>],
    items: &mut Items<'a>,
    operations: &mut Operations<'a>,
    orders: &Orders<'a>,
    account: &mut Account,
) -> Result<BTreeMap<usize, Vec<EffectiveBill<'a>>>, Refusal> {
    let mut effective_bills: BTreeMap<usize, Vec<EffectiveBill<'a>>> = BTreeMap::new();
    for BillTable { table, bills, .. } in tables {
        let (mut decisions, mut states) = (Decisions::default(), HashMap::new());
        let mut emptied = BTreeSet::new();
        phantoms::mark(bills, items)?;
        for (parent, bill) in
            bills.iter().filter(|bill| !bill.lines.is_empty()).filter_map(|bill| Some((bill.parent?, bill)))
        {
            let mut filter = LineFilter { parent, items, orders, decisions: &mut decisions, states: &mut states };
            match filter.effective(table, bill.clone(), operations)? {
                Some(effective) => effective_bills.entry(parent).or_default().push(effective),
                None => {
                    emptied.insert(parent);
                }
            }
        }
        decisions.nothing_left = emptied
            .iter()
            .filter(|parent| !effective_bills.contains_key(parent))
            .map(|&parent| format!("`{}`", items.all.ids[parent]))
            .collect();
        decisions.report(table, orders.today(), account);
    }
    Ok(effective_bills)
}

/// Gives each product the components of its best-ranked bill.
fn keep_one_each<'a>(
    effective_bills: BTreeMap<usize, Vec<EffectiveBill<'a>>>,
    items: &mut Items<'a>,
    operations: &mut Operations<'a>,
    options: &Options,
    account: &mut Account,
) -> Result<(), Refusal> {
    let mut marked = Examples::default();
    let mut first: BTreeMap<usize, (&InputTable<'a>, Examples)> = BTreeMap::new();
    let mut repeats: usize = 0;
    for (parent, mut effective_bills) in effective_bills {
        effective_bills.sort_by_key(|effective| effective.rank);
        let (chosen, id) = (&effective_bills[0], &items.all.ids[parent]);
        let rival = effective_bills[1..].iter().find(|other| !is_same(&other.parts, &chosen.parts));
        let label = if chosen.bill.label.is_empty() {
            format!("row {}", chosen.bill.lines[0].line.own.row.number())
        } else {
            chosen.bill.label.clone()
        };
        match rival {
            None => repeats += effective_bills.len() - 1,
            Some(rival)
                if std::ptr::eq(rival.table, chosen.table)
                    && rival.table.has(Key::Level)
                    && rival.bill.label == chosen.bill.label =>
            {
                return Err(disagreement(id, rival, options));
            }
            Some(rival) if rival.rank == chosen.rank => {
                first
                    .entry(chosen.table.reading.place)
                    .or_insert((chosen.table, Examples::default()))
                    .1
                    .add(format!("{label} for `{id}`"));
            }
            Some(_) => marked.add(format!("{label} for `{id}`")),
        }
        for route in effective_bills[1..].iter().filter_map(|other| other.bill.route) {
            operations.all[route].is_unused = true;
        }
        (items.all[parent].components, items.all[parent].loss) = (chosen.parts.clone(), chosen.loss);
    }
    if repeats > 0 {
        account.note(format!("{} of an assembly counted once.", count(repeats, "repeat")));
    }
    if marked.any() {
        account.note(format!("Of several bills, the default or latest one is used: {marked}."));
    }
    for (table, choices) in first.into_values() {
        let (subject, header) =
            table.cite([Key::Version, Key::Bom].into_iter().find(|&key| table.has(key)).unwrap_or(Key::Parent));
        let text = format!(
            "{}: there are several bills by {header} and none is marked as the default, so the first is used: {choices}",
            table.name
        );
        account.warn(Effect::Quantities, subject, text, "pick another with `where` in a mapping");
    }
    Ok(())
}

fn refuse_loops(tables: &[BillTable<'_>], items: &Items<'_>) -> Result<(), Refusal> {
    if let Err(cycle) = topological(&items.followers()) {
        let cause = format!("an item is made from itself: {}", describe_loop(&cycle, &items.all.ids));
        let lines = tables
            .iter()
            .flat_map(|table| &table.bills)
            .filter(|bill| bill.parent == Some(cycle[0]))
            .flat_map(|bill| &bill.lines);
        let line = lines.into_iter().find(|line| line.component == cycle[1 % cycle.len()]);
        return Err(line.map_or_else(
            || tables[0].table.fault(&cause, "remove one of these lines"),
            |line| line.line.own.fault(Key::Component, &cause, "remove one of these lines"),
        ));
    }
    Ok(())
}

fn is_same(one: &[(usize, f64)], other: &[(usize, f64)]) -> bool {
    let is_in_other = |&(item, quantity): &(usize, f64)| {
        other.iter().any(|part| part.0 == item && (part.1 - quantity).abs() <= tolerance::PRINTED * quantity)
    };
    one.len() == other.len() && one.iter().all(is_in_other)
}

fn disagreement(id: &str, rival: &EffectiveBill<'_>, options: &Options) -> Refusal {
    let cause = format!("`{id}` has other components or quantities here than where it first appears");
    let remedy = if options.cumulative {
        "make them agree, or leave out --cumulative"
    } else {
        "if quantities are per end product, give --cumulative"
    };
    rival.bill.lines[0].line.own.fault(Key::Quantity, cause, remedy).about(Choice::Cumulative)
}
