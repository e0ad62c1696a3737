//! Tells a table's role from its columns, its name and the tables that it joins.

use super::by_values::{ITEM_KEYS, QUANTITY_KEYS, TIME_KEYS};
use super::column::Column;
use super::reading::Reading;
use crate::import::vocabulary::Concept::*;
use crate::import::vocabulary::{Key, Role, party_keys, plain};

pub struct RoleGuess {
    pub role: Role,
    pub why: &'static str,
    /// Another role that the evidence leaves open.
    pub rival: Option<Role>,
}

fn sure(role: Role, why: &'static str) -> Option<RoleGuess> {
    Some(RoleGuess { role, why, rival: None })
}

/// Keys that only a list of items has.
const MASTER_KEYS: [Key; 14] = [
    Key::OpeningStock,
    Key::Available,
    Key::LeadTime,
    Key::MakeTime,
    Key::SetupCost,
    Key::HoldingCost,
    Key::HoldingRate,
    Key::BackorderCost,
    Key::UnitSpace,
    Key::SafetyStock,
    Key::MinLot,
    Key::LotMultiple,
    Key::LotSize,
    Key::UnitFactor,
];

pub fn decide(table: &Reading, all: &[Reading]) -> Option<RoleGuess> {
    let heads: Vec<&Reading> = table.heads.iter().map(|&place| &all[place]).collect();
    if all.iter().any(|lines| lines.heads.contains(&table.place)) {
        let is_items =
            table.has(Key::Bom) && (table.has_any(&MASTER_KEYS) || (table.name.has(Item) && !table.name.has(Bom)));
        return if is_items {
            sure(Role::Items, "it gives each item's bill")
        } else {
            sure(Role::Headers, "another table holds its lines")
        };
    }
    if !heads.is_empty() && table.has_any(&[Key::Bom, Key::Component]) && !table.has(Key::Order) {
        return sure(Role::Bom, "its lines belong to the bills of another table");
    }
    if !heads.is_empty() {
        return of_orders(table, &heads);
    }
    of_work(table, all).or_else(|| of_bills(table)).or_else(|| of_orders(table, &[])).or_else(|| of_lists(table))
}

/// Tasks, operations and resources.
fn of_work(table: &Reading, all: &[Reading]) -> Option<RoleGuess> {
    let (has_items, has_time) = (table.has_any(&ITEM_KEYS), table.has_any(&[Key::Time, Key::UnitTime]));
    let (is_dated, has_quantity) = (table.has_any(&TIME_KEYS), table.has(Key::Quantity));
    if table.has_any(&[Key::After, Key::Followers]) && !(has_items && has_quantity) {
        let has_figure = table.columns.iter().any(|column| column.is_free() && column.profile.is_numbers);
        let has_own_times = has_time || (has_figure && !all.iter().any(|other| other.has(Key::Time)));
        return if has_own_times {
            sure(Role::Tasks, "it has times and an order of work")
        } else {
            sure(Role::Precedences, "it says which task follows which")
        };
    }
    let is_pairs = table.columns.len() == 2 && table.columns.iter().all(|column| column.profile.all(|_| true));
    let tasks =
        all.iter().find(|other| other.place != table.place && other.has(Key::Time) && !other.has_any(&ITEM_KEYS));
    let is_task = |value: &String| {
        tasks
            .iter()
            .flat_map(|tasks| &tasks.columns)
            .any(|column| column.key != Some(Key::Time) && column.profile.values.contains(value))
    };
    if is_pairs && !has_time && table.columns.iter().flat_map(|column| &column.profile.values).all(is_task) {
        return sure(Role::Precedences, "both its columns hold tasks");
    }
    if !has_items && lists_stores(table) {
        return sure(Role::Resources, "it lists stores with their space");
    }
    if table.has_any(&[Key::Capacity, Key::Machines]) && !has_items
        || table.name.has(Resource) && !has_items && !table.has(Key::Task)
    {
        let names_them = table.has_any(&[Key::Resource, Key::Id, Key::Name, Key::Station]);
        return if names_them { sure(Role::Resources, "it lists machines or teams") } else { None };
    }
    let is_chain =
        all.iter().any(|other| other.has_any(&ITEM_KEYS) && (other.is_grid() || other.has_any(&QUANTITY_KEYS)));
    match (table.has(Key::Task), has_items) {
        (true, false) if is_dated && has_quantity => {
            sure(Role::Receipts, "it has operations with dates and quantities")
        }
        (true, false) if (table.has(Key::Resource) || has_time) && is_chain => {
            sure(Role::Operations, "it gives operations their resources")
        }
        (_, false) if has_time && !is_chain && table.has_any(&[Key::Task, Key::Id, Key::Name, Key::Order]) => {
            sure(Role::Tasks, "it has tasks with times")
        }
        (true, true) if table.has(Key::Component) || is_dated => None,
        (true, true) if has_quantity && !has_time && !table.has(Key::Resource) => {
            sure(Role::Bom, "it lists the materials of operations")
        }
        (true, true) if !(table.has(Key::Parent) && table.has(Key::Item)) || has_time => {
            sure(Role::Operations, "it has items with operations")
        }
        (false, true) if table.name.has(Task) && !has_quantity => sure(Role::Operations, "its name says so"),
        _ => None,
    }
}

/// Whether it gives a capacity to each of some locations, and names no machines.
fn lists_stores(table: &Reading) -> bool {
    let has_row_for_each =
        table.all(Key::Location).chain(table.all(Key::Store)).any(|column| column.profile.is_unique());
    let has_other_names = table.has_any(&[Key::Resource, Key::Id, Key::Name, Key::Station]);
    has_row_for_each
        && table.has_any(&[Key::Capacity, Key::UnitSpace])
        && (!has_other_names || table.is_list_of_locations())
}

fn of_bills(table: &Reading) -> Option<RoleGuess> {
    let is_named = table.name.has(Bom);
    let is_of_orders = !is_named && table.has_any(&[Key::Customer, Key::Order]) && table.has_any(&TIME_KEYS);
    let is_timed =
        table.is_grid() || table.has(Key::Period) || table.all(Key::Date).any(|column| !column.words.has(End));
    let (has_item, has_quantity) = (table.has(Key::Item), table.has_any(&[Key::Quantity, Key::TotalQuantity]));
    if is_of_orders || table.is_grid() {
        return None;
    }
    if table.has(Key::Component)
        && (table.has_any(&[Key::Parent, Key::Bom])
            || (has_item && (has_quantity || is_named || table.columns.len() == 2)))
    {
        return sure(Role::Bom, "it has parents and components");
    }
    if is_timed && !is_named {
        return None;
    }
    let names_parts = has_item || table.has_any(&[Key::Component, Key::Id, Key::Name]);
    if table.has(Key::Parent) && names_parts && (has_item || has_quantity) {
        return sure(Role::Bom, "it has items with their parents");
    }
    if table.has(Key::Level) && names_parts && (has_quantity || is_named || table.has(Key::Component)) {
        return sure(Role::Bom, "it has items by level");
    }
    if !has_quantity || table.name.has(Stock) && !is_named {
        return None;
    }
    if let [first, second, ..] = table.all(Key::Item).collect::<Vec<_>>()[..] {
        let shares_items = !first.profile.values.is_disjoint(&second.profile.values)
            && first.profile.samples != second.profile.samples;
        let is_of_lines = first.is_of_lines() != second.is_of_lines();
        // An item's number and its name go one to one, and a product and its parts do not.
        let is_grouped = first.profile.values.len() < second.profile.values.len();
        if is_named || shares_items || is_of_lines || is_grouped {
            return sure(Role::Bom, "it has two columns of items");
        }
    }
    if is_price_list(table) && !is_named {
        return None;
    }
    let is_per_unit = table.all(Key::Quantity).any(|column| column.words.has(Per));
    let is_parts_list = is_named
        || table.has_any(&[Key::Component, Key::Bom])
        || is_per_unit
        || table.has(Key::Position) && !table.has(Key::Location);
    if is_parts_list && names_parts && !table.name.has_any(&[Order, Demand]) {
        return sure(Role::Bom, "it lists parts with their quantities");
    }
    None
}

/// Whether it ranks suppliers, with the quantity from which their terms apply.
fn is_price_list(table: &Reading) -> bool {
    let is_ranked =
        table.has(Key::Priority) || table.all(Key::Position).any(|column| plain(&column.header).starts_with("sequen"));
    let is_repeated = table.all(Key::Item).any(|column| !column.profile.is_unique());
    table.has(Key::Supplier)
        && table.has(Key::Quantity)
        && table.has(Key::LeadTime)
        && (is_ranked || is_repeated)
        && !table.has_any(&[Key::Component, Key::Bom, Key::Level])
}

fn of_orders(table: &Reading, heads: &[&Reading]) -> Option<RoleGuess> {
    let is_timed = table.has_any(&TIME_KEYS) || heads.iter().any(|heads| heads.has_any(&TIME_KEYS));
    let is_by_column = table.all(Key::Quantity).any(|column| column.evidence == super::Evidence::Values);
    let names_items = table.has_any(&ITEM_KEYS) || table.has_any(&[Key::Id, Key::Name]) || is_by_column;
    let is_named = table.name.has_any(&[Order, Demand, Forecast, Sales, Receipt]);
    let is_list = table.has_any(&QUANTITY_KEYS) && (is_timed || is_named || table.has(Key::Customer));
    if !names_items || !(is_list || table.is_grid()) {
        return None;
    }
    let is_stock = table.name.has(Stock) && !is_named && !table.has_any(&[Key::Measure, Key::Order, Key::Customer]);
    if is_stock && table.is_grid() {
        return None;
    }
    let has_stock = table.has_any(&[Key::OpeningStock, Key::Available]) && !table.is_grid();
    let is_only_on_order = !table.has_any(&[Key::Quantity, Key::Forecast, Key::Remaining]);
    if is_stock || has_stock && (is_only_on_order || !table.has_any(&[Key::Date, Key::Period])) {
        return None;
    }
    let role_guess = supply_or_demand(table, heads);
    let describes_items = table.has_any(&MASTER_KEYS) || table.has_any(&[Key::Party, Key::UnitCost, Key::Resource]);
    if table.is_grid() && describes_items && role_guess.role == Role::Demand {
        return sure(Role::Items, "it has items with a column for each period");
    }
    Some(role_guess)
}

/// Weighs the signs of either side. A customer's order may have a "PO number" too, so that counts least.
fn supply_or_demand(table: &Reading, heads: &[&Reading]) -> RoleGuess {
    let (mut supply, mut demand) = (0, 0);
    for table in heads.iter().copied().chain([table]) {
        let name = &table.name;
        let is_sold = name.has_any(&[Sales, Customer, Demand, Forecast]);
        let header_has = |key: Key, concept| table.all(key).any(|column| column.words.has(concept));
        let is_work = header_has(Key::Order, Work) || (name.has_all(&[Work, Order]) && !is_sold);
        // Each sign has its weight. Those above `CLEAR` settle the matter unless a sign of the other side is there.
        let supply_signs = [
            (is_work, 7),
            (!is_sold && name.has_any(&[Purchase, Supplier, Receipt]), 3),
            (table.has(Key::Receipts) && !table.has_any(&[Key::Quantity, Key::Forecast]), 9),
            (table.has(Key::Supplier) || table.has(Key::Task), 2),
            (table.has(Key::Supplier) && table.has(Key::Order) && !table.has(Key::Customer), 1),
            (header_has(Key::Date, Receipt) || header_has(Key::Order, Supplier), 2),
            (table.all(Key::Order).any(|column| column.words.has(Purchase) && !column.words.has(Customer)), 1),
        ];
        let demand_signs = [
            (table.has(Key::Customer), 4),
            (is_sold, 3),
            (header_has(Key::Order, Sales), 2),
            (header_has(Key::Quantity, Demand) || table.has(Key::Forecast), 3),
        ];
        let weight = |signs: &[(bool, u32)]| {
            signs.iter().filter(|(is_there, _)| *is_there).map(|(_, weight)| weight).sum::<u32>()
        };
        supply += weight(&supply_signs);
        demand += weight(&demand_signs);
    }
    /// The least lead that leaves no doubt: a name, or a supplier with a purchase order's number.
    const CLEAR: u32 = 3;
    if table.has(Key::Measure) {
        let role = if supply >= demand + CLEAR { Role::Receipts } else { Role::Demand };
        return RoleGuess { role, why: "each row says what it is", rival: None };
    }
    if supply > demand {
        let rival = (supply < demand + CLEAR).then_some(Role::Demand);
        return RoleGuess { role: Role::Receipts, why: "it speaks of suppliers, purchases or work orders", rival };
    }
    let is_forecast =
        table.name.has(Forecast) && !table.has(Key::Forecast) || table.has(Key::Forecast) && !table.has(Key::Quantity);
    if is_forecast {
        return RoleGuess { role: Role::Forecast, why: "it speaks of a forecast", rival: None };
    }
    let why =
        if demand > 0 { "it speaks of customers, sales or demand" } else { "it has quantities of items over time" };
    RoleGuess { role: Role::Demand, why, rival: (supply > 0 && supply == demand).then_some(Role::Receipts) }
}

/// Items, stock, sources and parties.
fn of_lists(table: &Reading) -> Option<RoleGuess> {
    let name = &table.name;
    let is_id = |column: &&Column| matches!(column.key, Some(Key::Id | Key::Name));
    let has_known_ids =
        table.columns.iter().filter(is_id).any(|column| column.known_items > 0 && column.profile.is_text());
    if !table.has_any(&ITEM_KEYS) {
        let describes_party = table.has_any(&party_keys());
        let has_terms = table.has_any(&MASTER_KEYS);
        let has_item_terms = MASTER_KEYS.iter().any(|&key| key != Key::LeadTime && table.has(key));
        let is_party =
            table.has_any(&[Key::Party, Key::Supplier]) && (describes_party || has_terms || name.has(Supplier));
        let is_supplier = name.has(Supplier) && !name.has(Item) && table.has(Key::Name) && has_terms;
        if (is_party || is_supplier) && !has_item_terms && !has_known_ids && !table.has_any(&[Key::Date, Key::Period]) {
            return sure(Role::Parties, "it describes companies or crews");
        }
        let is_of_others = name.has_any(&[Customer, Supplier, Location, Group, Note, Unit]) || table.has(Key::Customer);
        if is_of_others && !name.has(Item) && !has_known_ids {
            let holds_figures = table
                .columns
                .iter()
                .any(|column| column.profile.holds_figures() && (column.key.is_none() || has_terms));
            return if holds_figures || table.has_any(&QUANTITY_KEYS) {
                None
            } else {
                sure(Role::Ignore, "it names no items")
            };
        }
        if !table.has_any(&[Key::Id, Key::Name])
            || !(has_known_ids || has_terms || name.has_any(&[Item, Stock]) || table.has(Key::UnitCost))
        {
            return None;
        }
    }
    if table.is_grid() {
        return None;
    }
    let has_quantity = table.has_any(&[Key::Quantity, Key::TotalQuantity, Key::Remaining]);
    let has_stock = table.has_any(&[Key::OpeningStock, Key::Available]);
    let is_unique = ITEM_KEYS
        .iter()
        .flat_map(|&key| table.all(key))
        .min_by_key(|column| column.rank)
        .is_none_or(|column| column.profile.is_unique());
    if name.has_any(&[Supplier, Purchase]) && !has_stock
        || table.has(Key::Supplier) && !is_unique && !has_stock && !has_quantity
        || is_price_list(table) && !has_stock
    {
        return sure(Role::Sources, "it gives suppliers' terms for items");
    }
    if has_stock || has_quantity {
        if name.has(Stock) || table.has(Key::Location) && (has_quantity || !is_unique) {
            return sure(Role::Stock, "it has quantities by its name or by warehouse");
        }
        let has_terms =
            MASTER_KEYS.iter().any(|&key| !matches!(key, Key::OpeningStock | Key::Available) && table.has(key));
        if has_stock && !is_unique && !has_terms && !name.has(Item) && !table.has(Key::Supplier) {
            return sure(Role::Stock, "it has several rows of stock for an item");
        }
        let is_about_stock = |key: Key| {
            matches!(
                key,
                Key::Item
                    | Key::Component
                    | Key::OpeningStock
                    | Key::Available
                    | Key::Reserved
                    | Key::Location
                    | Key::Ignore
            )
        };
        if has_stock
            && is_unique
            && !name.has(Item)
            && table.columns.iter().filter_map(|column| column.key).all(is_about_stock)
        {
            return sure(Role::Stock, "it has nothing but what is on hand");
        }
        if !has_stock && !table.has_any(&MASTER_KEYS) {
            // Stock, demand or a bill.
            return None;
        }
    }
    let says_something = table.columns.iter().any(|column| {
        column.key.is_some_and(|key| !ITEM_KEYS.contains(&key) && !TIME_KEYS.contains(&key) && Role::Items.reads(key))
    });
    let is_timed = table.has_any(&[Key::Period]) || table.has(Key::Date) && !is_unique;
    if (says_something || name.has(Item)) && !is_timed { sure(Role::Items, "it describes items") } else { None }
}
