//! What the concepts in a header add up to.
//!
//! A rule fits a header that names all the concepts it needs, and no others than those it allows. So "Max stock"
//! is no stock on hand, and ends up in a warning rather than in the plan.

use super::Concept::*;
use super::{Concept, Key, Words, plain};
use crate::scenario::did_you_mean;

/// One thing that a header may stand for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Meaning {
    pub key: Key,
    /// Among columns of one key, the lowest rank wins.
    pub rank: usize,
    /// Whether the header only hints at it. Such a column gives way without a word, and is used with one.
    pub is_hint: bool,
}

struct Rule {
    key: Key,
    needs: &'static [Concept],
    allows: &'static [&'static [Concept]],
    is_hint: bool,
}

const fn rule(key: Key, needs: &'static [Concept], allows: &'static [&'static [Concept]]) -> Rule {
    Rule { key, needs, allows, is_hint: false }
}

const fn hint(key: Key, needs: &'static [Concept], allows: &'static [&'static [Concept]]) -> Rule {
    Rule { key, needs, allows, is_hint: true }
}

/// Exports often say whose column it is: "Quantity (Items)", "bom_line_ids/product_qty", "Sales order line status".
const OWNER: &[Concept] = &[Item, Line, Bom, Component, Order, Sales, Purchase, Work, Header, Id];
const SPAN: &[Concept] = &[Second, Minute, Min, Hour, Day, Working, Week, Month, Period, Time];
const PER_SPAN: &[Concept] = &[Day, Week, Month, Year, Period];
const COUNTED: &[Concept] = &[Quantity, Unit, Base, Total, Amount];
const SHARE: &[Concept] = &[Percent, Rate, Factor, Planned, Confirmed, Run];
const NAMED: &[Concept] = &[Id, Name, Default];
const DATED: &[Concept] = &[Date, Day, Time, Planned];
/// The French word for a balance carries both.
const BALANCE: &[Concept] = &[Remaining, Closed];
const IN_STOCK: &[Concept] = &[Stock, Item, Location, Level, Remaining];

const STORING: &[Concept] = &[Location, Stock, Holding, Space];

/// In order of preference: a header gets the first key that its cells fit, and a key the first header.
const RULES: &[Rule] = &[
    // Names and numbers of things.
    rule(Key::Item, &[Item, Id], &[&[Line, Bom, Order, Sales, Purchase, Work, Stock, Header]]),
    rule(Key::Item, &[Item], &[&[Line, Order, Sales, Purchase, Work, Stock, Header]]),
    rule(Key::Parent, &[Parent], &[&[Item, Id, Bom, Header]]),
    rule(Key::Parent, &[Item, Base], &[&[Id]]),
    rule(Key::Component, &[Component], &[&[Item, Id, Bom, Line]]),
    rule(Key::Bom, &[Bom], &[&[Id, Work, Header, Default]]),
    rule(Key::Bom, &[Bom, Name], &[]),
    rule(Key::Item, &[Item, Bom], &[&[Line]]),
    rule(Key::Level, &[Level], &[&[Bom, Id, Item]]),
    rule(Key::Measure, &[Line], &[]),
    rule(Key::Position, &[Line], &[OWNER, &[Task]]),
    rule(Key::Version, &[Version], &[&[Bom, Id, Work, Parent, Alternative]]),
    rule(Key::Version, &[Alternative, Bom], &[&[Id]]),
    rule(Key::Alternative, &[Alternative], &[&[Item, Component, Group, Id, Line]]),
    rule(Key::Order, &[Order], &[&[Id, Sales, Purchase, Work, Customer, Header, Name, Supplier]]),
    rule(Key::Task, &[Task], &[&[Id, Work]]),
    rule(Key::Id, &[Id], &[&[Default]]),
    rule(Key::Name, &[Name], &[&[Item, Component, Task, Line, Resource]]),
    hint(Key::Name, &[Name, Parent], &[&[Item]]),
    rule(Key::Party, &[Party], &[NAMED]),
    rule(Key::Preferred, &[Default], &[&[Supplier, Bom, Version]]),
    rule(Key::Preferred, &[Standard], &[&[Supplier, Bom, Version]]),
    rule(Key::Preferred, &[Fixed, Supplier], &[]),
    rule(Key::Supplier, &[Supplier], &[&[Default, Item]]),
    rule(Key::Supplier, &[Supplier, Name], &[&[Default, Buy, From]]),
    rule(Key::Supplier, &[Supplier, Id], &[&[Default, Buy, From]]),
    rule(Key::Customer, &[Customer], &[NAMED, &[Sales, To, Party]]),
    rule(Key::Location, &[Location], &[NAMED, &[Stock]]),
    rule(Key::Resource, &[Resource], &[NAMED]),
    // Lead times come before dates and quantities, whose words they share.
    rule(Key::Ignore, &[Lead, Sales], &[SPAN]),
    rule(Key::Ignore, &[Lead, Customer], &[SPAN]),
    rule(Key::TimeUnit, &[Lead, Unit], &[&[Time]]),
    rule(Key::TimeUnit, &[Time, Unit], &[&[Run, Id]]),
    rule(Key::MakeTime, &[Lead, Work], &[SPAN, &[Item, Planned, Fixed]]),
    rule(
        Key::LeadTime,
        &[Lead],
        &[SPAN, &[Item, Component, Planned, Fixed, Purchase, Supplier, Due, Order, Factor, Receipt]],
    ),
    rule(Key::LeadTime, &[Due, Time], &[SPAN, &[Planned, Supplier]]),
    rule(Key::LeadTime, &[Purchase, Time], &[SPAN]),
    // Costs.
    rule(Key::HoldingRate, &[Holding, Percent], &[PER_SPAN, &[Cost, Rate, Stock]]),
    rule(Key::HoldingRate, &[Stock, Cost, Percent], &[PER_SPAN, &[Rate]]),
    rule(Key::HoldingRate, &[Holding, Rate], &[PER_SPAN, &[Cost, Stock]]),
    rule(Key::HoldingRate, &[Stock, Cost, Rate], &[PER_SPAN]),
    rule(Key::HoldingCost, &[Holding], &[PER_SPAN, &[Cost, Unit, Stock, Item, Quantity]]),
    rule(Key::HoldingCost, &[Stock, Cost], &[PER_SPAN, &[Unit, Quantity]]),
    rule(Key::HoldingCost, &[Location, Cost], &[PER_SPAN, &[Unit]]),
    rule(Key::SetupCost, &[Setup], &[&[Cost, Fixed, Order, Lot, Run, Work]]),
    rule(Key::SetupCost, &[Order, Cost], &[&[Fixed]]),
    rule(Key::SetupCost, &[Release, Cost], &[]),
    rule(Key::SetupCost, &[Fixed, Cost], &[]),
    rule(Key::BackorderCost, &[Owed, Cost], &[PER_SPAN, &[Unit, Item, Quantity]]),
    rule(Key::OvertimeCost, &[Overtime], &[SPAN, &[Cost, Rate, Unit]]),
    rule(Key::StationCost, &[Station, Cost], &[]),
    rule(Key::PresenceCost, &[Presence, Cost], &[]),
    rule(Key::CrossoverCost, &[Crossover, Cost], &[]),
    rule(Key::StrainLimit, &[Strain, Limit], &[]),
    rule(Key::StrainCost, &[Strain, Cost], &[]),
    rule(Key::UnitCost, &[Cost], &[&[Unit, Item, Component, Quantity, Purchase, Supplier, Rate, Work]]),
    hint(Key::UnitCost, &[Rate], &[&[Item, Unit]]),
    rule(Key::SetupEmissions, &[Setup, Emission], &[]),
    rule(Key::UnitEmissions, &[Unit, Emission], &[]),
    rule(Key::HoldingEmissions, &[Holding, Emission], &[]),
    // Stock and lot rules.
    rule(Key::SafetyStock, &[Safety], &[COUNTED, IN_STOCK, &[Min]]),
    rule(Key::SafetyStock, &[Min, Stock], &[COUNTED, IN_STOCK]),
    rule(Key::OpeningStock, &[Stock], &[BALANCE, &[Quantity, Unit, Item, Level, Initial, Start, Total]]),
    rule(Key::OpeningStock, &[Initial], &[BALANCE, &[Quantity]]),
    rule(Key::OpeningStock, &[Stock, Location], &[&[Quantity]]),
    rule(Key::Location, &[Stock], &[&[Id, Name]]),
    rule(Key::Available, &[Available], &[COUNTED, IN_STOCK]),
    rule(Key::Reserved, &[Reserved], &[COUNTED, IN_STOCK, &[Sales, Order, Work]]),
    rule(Key::Blocked, &[Blocked], &[COUNTED, IN_STOCK]),
    rule(Key::Closed, &[Blocked], &[]),
    rule(Key::Owed, &[Owed], &[COUNTED, &[Stock, Customer]]),
    rule(Key::LotMultiple, &[Multiple], &[COUNTED, OWNER, &[Lot, Size]]),
    rule(Key::MinLot, &[Min, Lot], &[COUNTED, OWNER, &[Size]]),
    rule(Key::MinLot, &[Min, Quantity], &[COUNTED, OWNER, &[Setup, Supplier]]),
    rule(Key::MinLot, &[Min, Order], &[OWNER, &[Size]]),
    rule(Key::MinLot, &[Min, Size], &[]),
    rule(Key::MinLot, &[Min, Purchase], &[]),
    rule(Key::BaseQuantity, &[Base, Quantity], &[&[Bom, Parent, Lot, Header]]),
    rule(Key::BaseQuantity, &[Base], &[]),
    rule(Key::BaseQuantity, &[Parent, Quantity], &[&[Bom, Header, Item]]),
    rule(Key::BaseQuantity, &[Header, Quantity], &[&[Bom]]),
    rule(Key::BaseQuantity, &[Yield, Quantity], &[&[Bom, Lot]]),
    rule(Key::Quantity, &[Quantity, Per, Lot], &[OWNER, &[Required]]),
    rule(Key::Quantity, &[Amount, Per], &[OWNER, &[Lot, Unit, Parent]]),
    rule(Key::LotSize, &[Lot, Size], &[&[Fixed, Order, Work, Bom, Type, Quantity, Unit]]),
    rule(Key::LotSize, &[Lot, Quantity], &[&[Fixed, Order]]),
    rule(Key::LotSize, &[Fixed, Lot], &[&[Order]]),
    rule(Key::LotSize, &[Fixed, Quantity], &[&[Order, Setup]]),
    rule(Key::LotSize, &[Reorder, Quantity], &[]),
    rule(Key::LotSize, &[Lot, Type], &[]),
    rule(Key::Loss, &[Loss], &[SHARE, &[Work, Parent, Bom, Item, Yield]]),
    rule(Key::Loss, &[Scrap, Parent], &[SHARE]),
    rule(Key::Scrap, &[Scrap], &[SHARE, OWNER, &[Allow]]),
    rule(Key::Scrap, &[Loss, Component], &[SHARE]),
    rule(Key::Yield, &[Yield], &[SHARE, OWNER, &[Lot]]),
    // Quantities.
    rule(Key::Remaining, &[Remaining], &[COUNTED, OWNER, &[Due, Demand, Confirmed, Closed]]),
    rule(Key::Remaining, &[Quantity, Due], &[&[To]]),
    rule(Key::Delivered, &[Delivered], &[COUNTED, OWNER, &[To, Date]]),
    rule(Key::Delivered, &[Quantity, Work], &[]),
    rule(Key::Cancelled, &[Cancelled], &[COUNTED, OWNER]),
    rule(Key::Forecast, &[Forecast], &[COUNTED, PER_SPAN, &[Demand, Sales, Item, Planned]]),
    rule(Key::Receipts, &[Receipt], &[COUNTED, OWNER, &[Confirmed, Remaining]]),
    rule(Key::Quantity, &[Quantity], &[OWNER, &[Unit, Required, Demand, Gross, Customer]]),
    rule(Key::Quantity, &[Quantity, Parent], &[OWNER, &[Unit, Required]]),
    rule(Key::Quantity, &[Demand], &[OWNER, PER_SPAN, &[Gross, Unit, Customer, Total, Quantity]]),
    rule(Key::Quantity, &[Quantity], &[OWNER, &[Unit, Planned, Confirmed, Due, Base, Stock, Projected, Setup, To]]),
    rule(Key::Quantity, &[Required], &[&[Unit, Amount]]),
    rule(Key::TotalQuantity, &[Quantity, Total], &[OWNER, &[Required]]),
    rule(Key::Quantity, &[Per], &[&[Parent, Unit, Item]]),
    hint(Key::Quantity, &[Amount], &[]),
    hint(Key::Quantity, &[Quantity, Created], &[]),
    rule(Key::Quantity, &[Order], &[&[Created, Confirmed, Customer, Sales]]),
    hint(Key::Quantity, &[Sales], &[&[Unit, Planned]]),
    rule(Key::UnitFactor, &[Factor, Unit], &[&[Item, Purchase, Quantity]]),
    hint(Key::UnitFactor, &[Factor], &[]),
    // Dates. In a bill, starts and ends become its validity.
    rule(Key::ValidFrom, &[Valid, From], &[DATED, OWNER]),
    rule(Key::ValidFrom, &[Valid, Start], &[DATED, OWNER]),
    rule(Key::ValidTo, &[Valid, To], &[DATED, OWNER]),
    rule(Key::ValidTo, &[Valid, End], &[DATED, OWNER]),
    rule(Key::ValidFrom, &[Valid], &[DATED, OWNER]),
    rule(Key::DoneDate, &[Closed], &[DATED, OWNER, &[Remaining]]),
    rule(Key::DoneDate, &[Delivered], &[DATED, OWNER]),
    rule(Key::DoneDate, &[Cancelled], &[DATED, OWNER]),
    rule(Key::Date, &[Due], &[DATED, OWNER, &[Customer, Receipt, Required, Demand, End]]),
    rule(Key::Date, &[Required], &[DATED, OWNER, &[Receipt]]),
    rule(Key::Date, &[Demand], &[DATED, OWNER]),
    rule(Key::Date, &[Receipt], &[DATED, OWNER, &[Confirmed]]),
    rule(Key::Date, &[Confirmed], &[DATED, OWNER, &[Due, Supplier]]),
    rule(Key::Date, &[End], &[DATED, OWNER, &[Confirmed, Base, Due]]),
    rule(Key::Date, &[Projected, Date], &[DATED]),
    rule(
        Key::Period,
        &[Week],
        &[DATED, &[Id, Due, Period, Year, Start, Demand, Forecast, Required, Receipt, End, Confirmed]],
    ),
    rule(Key::Period, &[Period], &[DATED, &[Id, Due, Start, Demand, Forecast, Required, Receipt, Confirmed]]),
    rule(Key::Period, &[Month], &[DATED, &[Id, Due, Period, Year, Start, Demand, Forecast, Name]]),
    rule(Key::Period, &[Day], &[&[Id, Due]]),
    rule(Key::Date, &[Date], &[DATED, &[Item, Line, Forecast, Available]]),
    rule(Key::Year, &[Year], &[]),
    rule(Key::StartDate, &[Start], &[DATED, OWNER, &[Confirmed, Base]]),
    rule(Key::StartDate, &[Release], &[DATED, OWNER]),
    rule(Key::ValidFrom, &[From], &[DATED]),
    rule(Key::ValidTo, &[To], &[DATED]),
    rule(Key::OrderDate, &[Order], &[DATED, OWNER, &[Created]]),
    rule(Key::OrderDate, &[Created], &[DATED, OWNER]),
    rule(Key::OrderDate, &[Date], &[DATED, OWNER, &[Setup]]),
    rule(Key::Period, &[Due], &[]),
    // States and kinds.
    rule(Key::Status, &[Status], &[OWNER, &[Due, Total, Stock, Run, Task]]),
    rule(Key::Active, &[Active], &[OWNER]),
    rule(Key::Active, &[Remaining], &[OWNER]),
    rule(Key::Active, &[Valid], &[]),
    rule(Key::Closed, &[Closed], &[OWNER, &[Task, Remaining]]),
    rule(Key::Closed, &[Cancelled], &[OWNER, &[Reason]]),
    rule(Key::Closed, &[Delivered], &[OWNER, &[Due, Total, Task]]),
    rule(Key::Priority, &[Priority], &[OWNER, &[Supplier, Due, Alternative]]),
    rule(Key::Phantom, &[Phantom], &[OWNER, &[Parent]]),
    rule(Key::Variant, &[Variant], &[OWNER, &[Attribute, Amount, Name, Required]]),
    rule(Key::Variant, &[Attribute], &[&[Item, Amount]]),
    rule(Key::Type, &[Type], &[OWNER, &[Receipt, Demand, Supplier]]),
    rule(Key::Type, &[Work, Buy], &[]),
    rule(Key::Type, &[Purchase], &[]),
    rule(Key::PurchaseUnit, &[Unit, Purchase], &[&[Order, Id, Default]]),
    rule(Key::PurchaseUnit, &[Unit, Setup], &[&[Quantity]]),
    rule(Key::Unit, &[Unit, Stock], &[&[Id, Item, Default]]),
    rule(Key::Unit, &[Unit], &[OWNER, &[Default, Name, Quantity]]),
    rule(Key::Unit, &[Quantity], &[]),
    rule(Key::BaseUnit, &[Unit, Base], &[&[Id, Quantity, Item]]),
    rule(Key::BaseUnit, &[Unit, Parent], &[&[Id]]),
    // Resources and tasks.
    rule(Key::Capacity, &[Capacity], &[SPAN, &[Available, Max, Resource, Unit, Quantity, Work]]),
    rule(Key::Capacity, &[Capacity], &[&[Available, Max, Unit, Quantity, Total], STORING]),
    rule(Key::UnitSpace, &[Space], &[&[Unit, Item, Quantity, Required], STORING]),
    rule(Key::Capacity, &[Space], &[&[Available, Max, Total], STORING]),
    rule(Key::Capacity, &[Available, Hour], &[SPAN]),
    rule(Key::Capacity, &[Available, Time], &[SPAN]),
    rule(Key::Capacity, &[Hour, Per, Day], &[&[Working, Work]]),
    rule(Key::Capacity, &[Hour, Per, Week], &[&[Working, Work]]),
    rule(Key::Capacity, &[Hour, Per, Month], &[&[Working, Work]]),
    rule(Key::Machines, &[Max], &[]),
    rule(Key::Machines, &[Quantity, Resource], &[]),
    rule(Key::SetupTime, &[Setup], &[SPAN]),
    rule(Key::UnitTime, &[Time, Unit], &[SPAN, &[Run, Work]]),
    rule(Key::UnitTime, &[Time, Quantity], &[SPAN, &[Run]]),
    rule(Key::UnitTime, &[Unit], &[SPAN, &[Run]]),
    rule(Key::Time, &[Time, Task], &[SPAN]),
    rule(Key::Time, &[Time], &[SPAN, &[Task, Work, Run, Type, Confirmed]]),
    rule(Key::Time, &[Second], &[&[Task]]),
    rule(Key::Time, &[Minute], &[&[Task]]),
    rule(Key::Time, &[Hour], &[&[Task, Run]]),
    hint(Key::Time, &[Day], &[]),
    hint(Key::Time, &[Week], &[]),
    rule(Key::After, &[Predecessor], &[&[Task, Id, Name, Required, Type, Work]]),
    rule(Key::After, &[From], &[&[Task, Id]]),
    rule(Key::Followers, &[Follower], &[&[Task, Id, Name, Type, Work]]),
    rule(Key::Followers, &[To], &[&[Task, Id]]),
    rule(Key::Strain, &[Strain], &[]),
    rule(Key::Station, &[Station], &[&[Id, Work]]),
    rule(Key::Leg, &[Leg], &[]),
    rule(Key::Pinned, &[Pinned], &[]),
    rule(Key::Pinned, &[Fixed], &[]),
    rule(Key::Brief, &[Brief], &[]),
    rule(Key::Persona, &[Persona], &[]),
];

/// Whether a column changes no plan, by its header alone: notes, addresses, money totals, other people's numbers.
fn is_harmless(words: &Words) -> bool {
    let is_sum = words.has(Amount) && words.has_any(&[Total, Line, Order, Sales, Stock, Gross, Projected, Remaining]);
    let is_money = words.has(Cost) || (is_sum && !words.has(Quantity)) || words.has_all(&[Sales, Rate]);
    let is_plan_cost = words.has_any(&[Setup, Holding, Overtime, Owed]);
    let is_foreign_number = words.has(Id) && words.has_any(&[Customer, Supplier, Lot]);
    let is_total = words.has(Total) && words.has_only(&[&[Total, Line, Order, Year, Gross, Projected]]);
    // "Project stock" is stock all the same.
    let is_figure = words.has_any(&[Quantity, Stock, Lead, Safety]) && !words.has_any(&[Id, Type, Per]);
    let is_remark = words.has_any(&[Allow, Billing]) || (words.has_any(&[Note, Group]) && !is_figure);
    is_remark || (is_money && !is_plan_cost) || is_foreign_number || is_total
}

/// Which of a header's words, from 0, names a pallet.
fn pallet_position(header: &str) -> Option<usize> {
    let pallet = super::Unit::known("pallet")?;
    let is_pallet = |word: &str| super::Unit::known(word).is_some_and(|unit| unit.in_terms_of(&pallet).is_some());
    header.split(|letter: char| !letter.is_alphanumeric()).position(is_pallet)
}

/// All that a header may stand for, the likeliest first.
pub fn meanings(header: &str) -> Vec<Meaning> {
    let words = Words::of(header);
    let own_name = Key::all().find(|key| plain(key.name()) == plain(header));
    let fits = |rule: &Rule| words.has_all(rule.needs) && words.has_only(&[&[rule.needs], rule.allows].concat());
    // Each unknown word ranks a header below all that are understood.
    let doubt = RULES.len() * words.unknown();
    let fitting = RULES.iter().enumerate().filter(|(_, rule)| fits(rule));
    let mut found: Vec<Meaning> =
        fitting.map(|(rank, rule)| Meaning { key: rule.key, rank: rank + doubt, is_hint: rule.is_hint }).collect();
    // "Qty per parent" is the line's quantity, though it has the concepts of "Parent qty".
    if words.has_all(&[Parent, Per]) {
        found.retain(|meaning| meaning.key != Key::BaseQuantity);
    }
    // Pallets measure space, and so are no quantity in a bill. "Units per pallet" is the inverse of a unit's space.
    if let Some(position) = pallet_position(header)
        && words.has(Per)
    {
        found.retain(|meaning| meaning.key != Key::Quantity);
        if position == 0 {
            found.insert(0, Meaning { key: Key::UnitSpace, rank: 0, is_hint: false });
        }
    }
    // A column called "Store" is a location, which only a resource of that name makes an item's store.
    if let Some(key) = own_name
        && key != Key::Store
        && !found.iter().any(|meaning| meaning.key == key)
    {
        found.insert(0, Meaning { key, rank: 0, is_hint: false });
    }
    if is_harmless(&words) {
        found.push(Meaning { key: Key::Ignore, rank: 0, is_hint: false });
    }
    found
}

/// A key as the user names it: by its name, or by any header that is understood.
pub fn key_named(word: &str) -> Result<Key, String> {
    let own_name = Key::all().find(|key| plain(key.name()) == plain(word));
    let understood = meanings(word).first().map(|meaning| meaning.key).filter(|&key| key != Key::Ignore);
    match (own_name, understood) {
        (Some(key), _) => Ok(key),
        (None, Some(key)) if Words::of(word).is_understood() => Ok(key),
        _ => Err(format!("`{word}` is no key; {}", did_you_mean(word, Key::all().map(Key::name)))),
    }
}
