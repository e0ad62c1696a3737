//! Reads a supply chain from a scenario file, and its plan from a result.

use serde::Deserialize;

use super::header::PartyRecords;
use super::order::{describe_loop, topological};
use super::{Fault, Field, Fields, Load, Records, ResultFile, limits};
use crate::chain::{
    Caps, Chain, Emissions, Item, ItemCosts, ItemId, Ledger, LotRules, Order, PerPeriod, Plan, Resource, ResourceCosts,
    ResourceId, Routing, Yield,
};

use crate::negotiation::{Kind, quantity};

pub const ITEM_KEYS: &[&str] = &[
    "id",
    "name",
    "party",
    "setup_cost",
    "holding_cost",
    "demand",
    "components",
    "lead_time",
    "opening_stock",
    "safety_stock",
    "receipts",
    "min_lot",
    "lot_multiple",
    "yield",
    "resource",
    "unit_time",
    "setup_time",
    "setup_emissions",
    "unit_emissions",
    "holding_emissions",
];

impl Load for Chain {
    const KEYS: &'static [&'static str] = &[
        "periods",
        "period_name",
        "period_labels",
        "emission_unit",
        "max_emissions",
        "max_period_emissions",
        "item",
        "resource",
    ];
    const PARTY_KEYS: &'static [&'static str] = &[];

    fn read(top: &Fields<'_>, parties: &PartyRecords<'_>) -> Result<(Self, Vec<Ledger>), Fault> {
        let periods = top.need("periods", "12")?.whole(1..=limits::PERIODS)?;
        let (records, plants) = (top.records("item", limits::ITEMS)?, top.records("resource", limits::ITEMS)?);
        if records.ids.is_empty() {
            return Err(top.fault("the chain has no items", "add an `[[item]]`; `antmoot new chain` shows how"));
        }
        let bill = bill_of_materials(&records)?;
        let (rows, links) = (records.ids.len().max(plants.ids.len()), bill.iter().map(Vec::len).sum::<usize>());
        for (what, count, most) in
            [("items", rows, limits::ITEM_PERIODS), ("component lines", links, limits::LINK_PERIODS)]
        {
            if count * periods > most {
                let cause = format!("{count} {what} times {periods} periods is more than the limit of {most}");
                return Err(top.fault(cause, "use longer periods, or split the chain"));
            }
        }
        let followers: Vec<Vec<usize>> = bill.iter().map(|parts| parts.iter().map(|part| part.0).collect()).collect();
        let order = topological(&followers).map_err(|cycle| {
            let cause = format!("it is made from itself: {}", describe_loop(&cycle, &records.ids));
            records.tables[cycle[0]].fault(cause, "remove one of these components")
        })?;
        let mut place = vec![ItemId(0); order.len()];
        ItemId::all(order.len()).zip(&order).for_each(|(id, &position)| place[position] = id);

        let mut ledgers = vec![Ledger::default(); parties.count()];
        let mut resources = Vec::new();
        for (id, fields) in plants.ids.iter().zip(&plants.tables) {
            fields.allow(&[&["id", "name", "party", "capacity", "overtime_cost"]])?;
            let party = parties.owner(fields)?;
            let capacity = per_period(fields.need("capacity", "40")?, periods)?;
            let overtime = fields.need("overtime_cost", "55")?.amount()?;
            ledgers[party].add_resource(ResourceCosts::new(ResourceId(resources.len()), capacity, overtime));
            resources.push(Resource { id: id.clone(), name: fields.text_or("name", id)?, party });
        }
        let mut items = Vec::with_capacity(order.len());
        for &position in &order {
            let fields = &records.tables[position];
            let item = Item {
                party: parties.owner(fields)?,
                components: bill[position].iter().map(|&(part, quantity)| (place[part], quantity)).collect(),
                routing: routing(fields, &plants)?,
                ..public_figures(&records.ids[position], fields, periods)?
            };
            let setup = per_period(fields.need("setup_cost", "120")?, periods)?;
            let holding = per_period(fields.need("holding_cost", "2")?, periods)?;
            ledgers[item.party].add_item(ItemCosts::new(place[position], setup, holding));
            items.push(item);
        }
        if let Some(item) = first_overflow(&items) {
            let (culprit, remedy) = if items[..=item].iter().any(|item| item.order_yield.has_loss()) {
                ("with its yields ", "check its `yield`, and the yields and quantities above it")
            } else {
                ("", "check the quantities above it, or use a larger unit")
            };
            let cause = format!("the bill of materials {culprit}multiplies its need to more than {:e}", limits::FIGURE);
            return Err(records.tables[order[item]].fault(cause, remedy));
        }
        let cap = |key: &str| top.optional(key, Field::amount);
        let caps = Caps { total: cap("max_emissions")?, per_period: cap("max_period_emissions")? };
        let mut chain = Self::new(periods, top.text_or("period_name", "period")?, items, resources, caps);
        chain.period_labels = top.optional("period_labels", |field| labels(field, periods))?.unwrap_or_default();
        chain.emission_unit = top.text_or("emission_unit", "")?;
        if caps.any() && chain.check(&chain.first_plan()).is_err() {
            let least = chain.emissions(chain.cleanest_plan());
            let (total, peak) =
                (quantity(least.total()), quantity(least.by_period.iter().copied().fold(0.0, f64::max)));
            let cause = format!(
                "no plan was found within the emissions cap; the closest emits {total} in all and {peak} at its peak"
            );
            return Err(top.fault(cause, "raise the cap"));
        }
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

/// Each item's components, by position in the file.
fn bill_of_materials(records: &Records<'_>) -> Result<Vec<Vec<(usize, f64)>>, Fault> {
    let components = |fields: &Fields<'_>| {
        fields.allow(&[ITEM_KEYS])?;
        let mut parts = Vec::new();
        for field in fields.table("components")?.iter().flat_map(Fields::entries) {
            parts.push((records.find_key(field)?, field.positive()?));
        }
        Ok(parts)
    };
    records.tables.iter().map(components).collect()
}

fn per_period(field: Field<'_>, periods: usize) -> Result<PerPeriod, Fault> {
    if field.elements().is_some() {
        field.series(periods).map(PerPeriod::Varying)
    } else {
        field.amount().map(PerPeriod::Flat)
    }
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

fn safety_stock(field: Field<'_>, periods: usize) -> Result<Vec<f64>, Fault> {
    let levels = per_period(field, periods)?;
    let levels: Vec<f64> = (1..=periods as i32).map(|period| levels.at(period)).collect();
    Ok(if levels.iter().any(|&level| level > 0.0) { levels } else { Vec::new() })
}

fn order_yield(field: Field<'_>) -> Result<Yield, Fault> {
    let share = field.number()?;
    match Yield::new(share) {
        Some(valid) if share >= limits::LEAST_YIELD => Ok(valid),
        Some(_) => {
            let cause = format!("`yield` is below the limit of {}", limits::LEAST_YIELD);
            Err(field.fault(cause, "give the share of an order that arrives, and convert units in `components`"))
        }
        None => Err(field.fault(
            "`yield` must be above 0 and at most 1",
            "give the share of an order that arrives, such as 0.95 for 95%",
        )),
    }
}

fn public_figures(id: &str, fields: &Fields<'_>, periods: usize) -> Result<Item, Fault> {
    let series = |key: &str| Ok(fields.optional(key, |field| field.series(periods))?.unwrap_or_default());
    let balance = fields.optional("opening_stock", Field::number)?.unwrap_or(0.0);
    let (opening_stock, owed) = if balance < 0.0 { (0.0, -balance) } else { (balance, 0.0) };
    Ok(Item {
        id: id.to_owned(),
        name: fields.text_or("name", id)?,
        demand: series("demand")?,
        lead_time: fields.optional("lead_time", |field| field.whole(0..=10_000))?.unwrap_or(0),
        opening_stock,
        owed,
        safety_stock: fields.optional("safety_stock", |field| safety_stock(field, periods))?.unwrap_or_default(),
        receipts: series("receipts")?,
        lot_rules: LotRules {
            min_lot: fields.amount_or_zero("min_lot")?,
            multiple: fields.optional("lot_multiple", Field::positive)?,
        },
        order_yield: fields.optional("yield", order_yield)?.unwrap_or_default(),
        emissions: Emissions {
            per_order: fields.amount_or_zero("setup_emissions")?,
            per_unit: fields.amount_or_zero("unit_emissions")?,
            per_stock: fields.amount_or_zero("holding_emissions")?,
        },
        ..Item::default()
    })
}

fn routing(fields: &Fields<'_>, plants: &Records<'_>) -> Result<Option<Routing>, Fault> {
    let (setup_time, unit_time) = (fields.amount_or_zero("setup_time")?, fields.amount_or_zero("unit_time")?);
    match fields.get("resource") {
        Some(field) => Ok(Some(Routing { resource: ResourceId(plants.find(field)?), setup_time, unit_time })),
        None if setup_time + unit_time > 0.0 => {
            Err(fields.fault("it takes time, but names no `resource`", "add `resource = \"...\"`, or remove the times"))
        }
        None => Ok(None),
    }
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
