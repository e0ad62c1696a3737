//! Reads a supply chain from a scenario file, and its plan from a result.

use serde::Deserialize;

use super::header::PartyRecords;
use super::keys::chain::{ITEM, RESOURCE, SCHEMA, TOP};
use super::keys::{Schema, Store};
use super::order::{describe_loop, topological};
use super::{Fault, Field, Fields, Load, Records, ResultFile, limits};
use crate::chain::{
    Caps, Chain, Item, ItemCosts, ItemId, Ledger, Order, Plan, Resource, ResourceCosts, ResourceId, Routing, Storage,
};
use crate::negotiation::{Kind, quantity};

/// Each item's components with their quantities, by position in the file.
type Bill = Vec<Vec<(usize, f64)>>;

impl Load for Chain {
    const SCHEMA: Schema = SCHEMA;

    fn read(top: &Fields<'_>, parties: &PartyRecords<'_>) -> Result<(Self, Vec<Ledger>), Fault> {
        let periods = TOP.need(top, "periods")?.whole(1..=limits::PERIODS)?;
        let item_records = top.records(ITEM.name, limits::ITEMS)?;
        let resource_records = top.records(RESOURCE.name, limits::ITEMS)?;
        if item_records.ids.is_empty() {
            return Err(top.fault("the chain has no items", "add an `[[item]]`; `antmoot new chain` shows how"));
        }
        let bill = bill_of_materials(&item_records)?;
        check_size(top, &bill, resource_records.ids.len(), periods)?;
        let order = parents_first(&bill, &item_records)?;
        check_only_end_products_wait(&bill, &item_records)?;
        let mut id_at = vec![ItemId(0); order.len()];
        for (id, &position) in ItemId::all(order.len()).zip(&order) {
            id_at[position] = id;
        }

        let mut ledgers = vec![Ledger::default(); parties.count()];
        let mut resources = Vec::new();
        for (id, fields) in resource_records.ids.iter().zip(&resource_records.tables) {
            RESOURCE.allow(fields)?;
            let party = parties.owner(fields)?;
            ledgers[party].add_resource(resource_costs(ResourceId(resources.len()), fields, periods)?);
            resources.push(Resource { id: id.clone(), name: fields.text_or("name", id)?, party });
        }
        let mut items = Vec::with_capacity(order.len());
        for &position in &order {
            let (id, fields) = (&item_records.ids[position], &item_records.tables[position]);
            let mut item = Item {
                id: id.clone(),
                party: parties.owner(fields)?,
                components: bill[position].iter().map(|&(part, quantity)| (id_at[part], quantity)).collect(),
                routing: routing(fields, &resource_records)?,
                storage: storage(fields, &resource_records)?,
                may_wait: fields.get("backorder_cost").is_some(),
                name: fields.text_or("name", id)?,
                ..Item::default()
            };
            let mut costs = ItemCosts { item: id_at[position], ..ItemCosts::default() };
            store_figures(fields, periods, &mut item, &mut costs)?;
            check_least_yield(fields)?;
            ledgers[item.party].add_item(costs);
            items.push(item);
        }
        if let Some(item) = first_overflow(&items) {
            return Err(overflow_fault(&items[..=item], &item_records.tables[order[item]]));
        }
        let caps =
            Caps { total: TOP.optional(top, "max_emissions")?, per_period: TOP.optional(top, "max_period_emissions")? };
        let mut chain = Self::new(periods, top.text_or("period_name", "period")?, items, resources, caps);
        chain.period_labels = top.optional("period_labels", |field| labels(field, periods))?.unwrap_or_default();
        chain.emission_unit = top.text_or("emission_unit", "")?;
        check_constraints(top, &chain)?;
        Ok((chain, ledgers))
    }

    fn read_plan(&self, result: &ResultFile) -> Result<Plan, Fault> {
        #[derive(Deserialize)]
        struct Entry {
            item: String,
            period: i32,
            quantity: f64,
        }
        let items = result.index("item", self.items.iter().map(|item| item.id.as_str()));
        let mut orders = vec![Vec::new(); self.items.len()];
        for Entry { item, period, quantity } in result.field::<Vec<Entry>>("orders")? {
            orders[items(&item)?].push(Order { period, quantity });
        }
        orders.iter_mut().for_each(|row| row.sort_by_key(|order| order.period));
        Ok(Plan { orders })
    }
}

fn bill_of_materials(records: &Records<'_>) -> Result<Bill, Fault> {
    let components = |fields: &Fields<'_>| {
        ITEM.allow(fields)?;
        let mut parts = Vec::new();
        for field in fields.table("components")?.iter().flat_map(Fields::entries) {
            parts.push((records.find_key(field)?, field.positive()?));
        }
        Ok(parts)
    };
    records.tables.iter().map(components).collect()
}

fn check_size(top: &Fields<'_>, bill: &Bill, resources: usize, periods: usize) -> Result<(), Fault> {
    let rows = bill.len().max(resources);
    let links: usize = bill.iter().map(Vec::len).sum();
    for (what, count, most) in [("items", rows, limits::ITEM_PERIODS), ("component lines", links, limits::LINK_PERIODS)]
    {
        if count * periods > most {
            let cause = format!("{count} {what} times {periods} periods is more than the limit of {most}");
            return Err(top.fault(cause, "use longer periods, or split the chain"));
        }
    }
    Ok(())
}

/// The items' positions in the file, each before those of its components.
fn parents_first(bill: &Bill, records: &Records<'_>) -> Result<Vec<usize>, Fault> {
    let followers: Vec<Vec<usize>> = bill.iter().map(|parts| parts.iter().map(|part| part.0).collect()).collect();
    topological(&followers).map_err(|cycle| {
        let cause = format!("it is made from itself: {}", describe_loop(&cycle, &records.ids));
        records.tables[cycle[0]].fault(cause, "remove one of these components")
    })
}

fn store_figures(fields: &Fields<'_>, periods: usize, item: &mut Item, costs: &mut ItemCosts) -> Result<(), Fault> {
    for (store, value) in ITEM.values(fields, periods)? {
        match store {
            Store::Item(store) => store(item, value),
            Store::ItemCosts(store) => store(costs, value),
            _ => unreachable!("an item's keys are stored in the item or its costs"),
        }
    }
    Ok(())
}

fn resource_costs(resource: ResourceId, fields: &Fields<'_>, periods: usize) -> Result<ResourceCosts, Fault> {
    let mut costs = ResourceCosts { resource, ..ResourceCosts::default() };
    for (store, value) in RESOURCE.values(fields, periods)? {
        match store {
            Store::ResourceCosts(store) => store(&mut costs, value),
            _ => unreachable!("a resource's keys are stored in its costs"),
        }
    }
    Ok(costs)
}

fn labels(field: Field<'_>, periods: usize) -> Result<Vec<String>, Fault> {
    match field.elements().filter(|elements| elements.len() == periods) {
        Some(elements) => elements.map(Field::text).collect(),
        None => Err(field.fault(
            format!("`period_labels` must be a list of {periods} texts"),
            "give one per period, or leave it out",
        )),
    }
}

fn check_least_yield(fields: &Fields<'_>) -> Result<(), Fault> {
    if let Some(field) = fields.get("yield")
        && field.number()? < limits::LEAST_YIELD
    {
        let cause = format!("`yield` is below the limit of {}", limits::LEAST_YIELD);
        return Err(field.fault(cause, "give the share of an order that arrives, and convert units in `components`"));
    }
    Ok(())
}

fn routing(fields: &Fields<'_>, resources: &Records<'_>) -> Result<Option<Routing>, Fault> {
    let (setup_time, unit_time) = (ITEM.number(fields, "setup_time")?, ITEM.number(fields, "unit_time")?);
    match fields.get("resource") {
        Some(field) => Ok(Some(Routing { resource: ResourceId(resources.find(field)?), setup_time, unit_time })),
        None if setup_time + unit_time > 0.0 => {
            Err(fields.fault("it takes time, but names no `resource`", "add `resource = \"...\"`, or remove the times"))
        }
        None => Ok(None),
    }
}

fn storage(fields: &Fields<'_>, resources: &Records<'_>) -> Result<Option<Storage>, Fault> {
    let unit_space = ITEM.number(fields, "unit_space")?;
    match (fields.get("store"), fields.get("unit_space")) {
        (Some(field), _) if resources.ids.is_empty() => Err(field.fault(
            format!("there is no resource `{}`", field.id()?),
            "add a `[[resource]]` with that `id`, its space as `capacity` and the price of outside storage as `overtime_cost`",
        )),
        (Some(field), _) => Ok(Some(Storage { resource: ResourceId(resources.find(field)?), unit_space })),
        (None, Some(field)) => {
            Err(field.key_fault("it takes space, but names no `store`", "add `store = \"...\"`, or remove `unit_space`"))
        }
        (None, None) => Ok(None),
    }
}

/// An order cannot wait for its components, so a component cannot be delivered late.
fn check_only_end_products_wait(bill: &Bill, records: &Records<'_>) -> Result<(), Fault> {
    for (user, parts) in records.ids.iter().zip(bill) {
        if let Some(field) = parts.iter().find_map(|&(part, _)| records.tables[part].get("backorder_cost")) {
            let cause =
                format!("`backorder_cost` is only for an item that is no component, and this one goes into `{user}`");
            return Err(field.key_fault(
                cause,
                "remove it, or give the demand that may wait to an item of its own, made from this one",
            ));
        }
    }
    Ok(())
}

/// The first item of which more could be needed than a number holds exactly.
fn first_overflow(items: &[Item]) -> Option<usize> {
    let own_need = |item: &Item| item.demand.iter().sum::<f64>() + item.owed + item.peak_safety_stock();
    let mut needs: Vec<f64> = items.iter().map(own_need).collect();
    for (position, item) in items.iter().enumerate() {
        let made = if needs[position] > 0.0 { item.lot_for(needs[position]) } else { 0.0 };
        if made > limits::FIGURE {
            return Some(position);
        }
        item.components.iter().for_each(|&(component, quantity)| needs[component] += made * quantity);
    }
    None
}

/// `items` end with the one whose need is too large, and `fields` are its own.
fn overflow_fault(items: &[Item], fields: &Fields<'_>) -> Fault {
    let (culprit, remedy) = if items.iter().any(|item| item.order_yield.has_loss()) {
        ("with its yields ", "check its `yield`, and the yields and quantities above it")
    } else {
        ("", "check the quantities above it, or use a larger unit")
    };
    fields
        .fault(format!("the bill of materials {culprit}multiplies its need to more than {:e}", limits::FIGURE), remedy)
}

/// Refuses a chain for which no valid plan is found.
fn check_constraints(top: &Fields<'_>, chain: &Chain) -> Result<(), Fault> {
    if !chain.has_constraints() {
        return Ok(());
    }
    let closest = chain.first_plan();
    let Err(violation) = chain.check(&closest) else { return Ok(()) };
    let least = chain.emissions(&closest);
    if chain.caps.excess(&least, 1.0) == 0.0 {
        return Err(top.fault(format!("no valid plan was found; in the closest, {violation}"), "loosen that rule"));
    }
    let total = quantity(least.total());
    let peak = quantity(least.by_period.iter().copied().fold(0.0, f64::max));
    let cause =
        format!("no plan was found within the emissions cap; the closest emits {total} in all and {peak} at its peak");
    Err(top.fault(cause, "raise the cap"))
}
