//! Stage 4 for a supply chain: from its tables to the text of its scenario.

mod bill_lines;
mod bill_shape;
mod bills;
mod briefs;
mod companies;
mod costs;
mod effective_bill;
mod end_products;
pub mod findings;
mod items;
mod lead_times;
mod lots;
mod operations;
mod order_doubts;
mod orders;
mod phantoms;
mod resources;
mod schedule;
mod stock;
mod stores;
mod terms;
mod variants;
mod when;
mod write;

use std::collections::BTreeSet;

use super::account::{Account, Choice, Effect, Examples, Refusal, Subject};
use super::mapping::Mapping;
use super::parties;
use super::table::InputTable;
use super::vocabulary::{Key, Role};
use crate::negotiation::count;
use crate::scenario::nearest;
use crate::scenario::writer::Writer;
use bill_lines::BillTable;
use findings::ReceiptNames;
use items::{Items, rows_by_item};
use operations::Operations;
use orders::{Kind, Orders};
use resources::Resources;
use schedule::{Calendar, Schedule};
use stock::Stock;
use terms::Terms;

/// Completes `file`, which has its heading. `no_demand` is the refusal for tables without any.
pub fn write<'a>(
    tables: &'a [InputTable<'a>],
    mapping: &'a Mapping,
    file: Writer,
    no_demand: Refusal,
    account: &mut Account,
) -> Result<(String, ReceiptNames), Refusal> {
    let options = &mapping.options;
    let mut items = Items::declare(tables, &mapping.conversions)?;
    let listed = items.all.entries.iter().filter(|item| item.is_listed).count();
    let mut operations = Operations::read(tables, &mut items)?;
    let mut bills = Vec::new();
    for table in tables.iter().filter(|table| table.role == Role::Bom) {
        bills.push(bill_lines::read(table, tables, (&mut items, &mut operations), options, account)?);
    }
    let in_bills_only = items.all.entries.iter().filter(|item| item.is_listed).count() - listed;
    if listed > 0 && in_bills_only > 0 {
        account.note(format!("Only the bill of materials names {}.", count(in_bills_only, "item")));
    }
    let products = |operation: &str| operations.product(operations.all.peek(operation)?);
    let orders = Orders::read(tables, &mut items, &products, options, account)?;
    if orders.entries.iter().all(|entry| entry.is_supply()) {
        return Err(no_demand);
    }
    bills::choose(&mut bills, (&mut items, &mut operations), &orders, options, account)?;
    describe(tables, &bills, &mut items, &orders, account)?;
    report_unknown_items(&items, &orders, account);
    let dissolved = phantoms::dissolve(&mut items, &orders, account);
    let planned: Vec<usize> = (0..items.all.len()).filter(|item| !dissolved.contains(item)).collect();
    if options.cumulative && bills.is_empty() {
        account.warn(
            Effect::Costs,
            Subject::Choice(Choice::Cumulative),
            "--cumulative is not used, as there is no bill of materials",
            "",
        );
    }

    let calendar = Calendar::of(&orders, options, account)?;
    let lead_times = lead_times::lead_times(&items, &operations, calendar, options, account)?;
    let schedule = Schedule::of(&orders, calendar, &items, &lead_times, account)?;
    let origin = &tables.iter().find(|table| table.role == Role::Items).unwrap_or(&tables[0]).name;
    let mut parties = parties::read(tables)?;
    let chain = write::Chain {
        costs: costs::costs(&items, &planned, calendar.bucket, mapping, origin, account)?,
        yields: lots::yields(&items, &operations, account),
        resources: Resources::read(tables, (&items, &operations), calendar.bucket, options, account)?,
        owners: companies::assign(&items, &planned, &mut parties, options, account),
        items: &items,
        planned,
        calendar,
        lead_times,
        schedule,
    };
    items.report(account);
    let text = chain.write(file, parties, options, account);
    let names = chain
        .schedule
        .receipt_names
        .into_iter()
        .map(|((item, period), name)| ((items.all.ids[item].clone(), period), name));
    Ok((text, names.collect()))
}

/// Reads the items' terms and stock from the lists, then from the bills, and last from the orders.
fn describe<'a>(
    tables: &'a [InputTable<'a>],
    bills: &[BillTable<'a>],
    items: &mut Items<'a>,
    orders: &Orders<'a>,
    account: &mut Account,
) -> Result<(), Refusal> {
    let (mut terms, mut stock) = (Terms::new(items), Stock::default());
    let mut lists: Vec<&InputTable<'a>> = tables.iter().filter(|table| table.role.is_master()).collect();
    lists.sort_by_key(|table| table.role as usize);
    for table in lists {
        terms.read_list(table, orders.today(), account)?;
        for (id, record) in rows_by_item(table) {
            stock.read(terms.items.all.named(id?)?, record, terms.items)?;
        }
    }
    for &(item, record) in bills.iter().flat_map(|bill| &bill.rows) {
        let is_line = record.get(Key::Component).is_some();
        let parent = record.get(Key::Parent).and_then(|field| terms.items.all.peek(&field.text()));
        if let Some(parent) = parent {
            terms.describe_words(parent, record, |field| {
                !is_line || effective_bill::is_about_parent(field) && !field.is(Key::Party) && !field.is(Key::Supplier)
            })?;
        }
        terms.describe_words(item, record, |field| {
            !is_line || !effective_bill::is_about_parent(field) || field.is(Key::Party) || field.is(Key::Supplier)
        })?;
        terms.describe_figures(item, record)?;
        stock.read(item, record, terms.items)?;
    }
    let tables_with_terms: BTreeSet<usize> = tables
        .iter()
        .filter(|table| table.role.is_dated() && terms::are_in(table))
        .map(|table| table.reading.place)
        .collect();
    for entry in orders.entries.iter().filter(|entry| tables_with_terms.contains(&entry.record.table.reading.place)) {
        terms.describe_figures(entry.item, entry.record)?;
    }
    for table in tables.iter().filter(|table| table.role == Role::Parties) {
        terms.read_suppliers(table)?;
    }
    terms.report(account);
    let ordered: BTreeSet<usize> =
        orders.entries.iter().filter(|entry| entry.kind == Kind::Demand).map(|entry| entry.item).collect();
    stock.settle(items, |item| ordered.contains(&item), account)?;
    for (&item, &on_hand) in &orders.stock {
        items.all[item].stock.get_or_insert(on_hand);
    }
    let bought: Examples = (items.all.entries.iter().zip(&items.all.ids))
        .filter(|(item, _)| item.is_bought == Some(true) && !item.components.is_empty())
        .map(|(_, id)| format!("`{id}`"))
        .collect();
    if bought.any() {
        let text = format!("items are marked as bought and have a bill, so their components are planned too: {bought}");
        account.warn(Effect::Quantities, Subject::Nowhere, text, "leave such a bill out with `where` in a mapping");
    }
    Ok(())
}

/// Names the items with orders that no list and no bill knows, and products that are marked as made and have no bill.
fn report_unknown_items(items: &Items<'_>, orders: &Orders<'_>, account: &mut Account) {
    let known =
        || items.all.entries.iter().zip(&items.all.ids).filter(|(item, _)| item.is_listed).map(|(_, id)| id.as_str());
    let mut seen = BTreeSet::new();
    let mut unknown = orders
        .entries
        .iter()
        .filter(|entry| entry.quantity > 0.0 && !items.all[entry.item].is_listed && seen.insert(entry.item))
        .peekable();
    if let (Some(&&first), Some(_)) = (unknown.peek(), known().next()) {
        let names: Examples = unknown.map(|entry| format!("`{}`", items.all.ids[entry.item])).collect();
        let (table, id) = (first.record.table, &items.all.ids[first.item]);
        let text =
            format!("{}: no list of items and no bill names {names}; they are planned without components", table.name);
        let remedy = nearest(id, known()).map(|close| format!("did you mean `{close}` by `{id}`?"));
        account.warn(Effect::Rows, table.cite(Key::Item).0, text, remedy.unwrap_or_default());
    }
    let has_bills = items.all.entries.iter().any(|item| !item.components.is_empty());
    let lacks_bill = |&item: &usize| {
        items.all[item].is_listed && items.all[item].components.is_empty() && items.all[item].is_bought != Some(true)
    };
    let bare: Vec<usize> = orders.demanded().into_iter().filter(lacks_bill).collect();
    let names: Examples = bare.iter().map(|&item| format!("`{}`", items.all.ids[item])).collect();
    let is_nothing_exploded = orders.demanded().iter().all(|&item| items.all[item].components.is_empty());
    if has_bills
        && names.any()
        && (is_nothing_exploded || bare.iter().any(|&item| items.all[item].is_bought == Some(false)))
    {
        account.warn(Effect::Rows, Subject::Nowhere, format!("there is demand for {names}, but no bill"), "");
    } else if has_bills && names.any() {
        account.note(format!("There is demand for {names}, but no bill."));
    }
}
