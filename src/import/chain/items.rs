//! What is known of each item so far, and its quantities in its own unit.

use std::collections::BTreeMap;

use crate::import::account::{Account, Effect, Examples, Refusal, Subject};
use crate::import::catalogue::Catalogue;
use crate::import::mapping::Conversion;
use crate::import::table::{Field, InputTable, Record};
use crate::import::values::Duration;
use crate::import::vocabulary::{Key, Role, Unit};

/// A figure, and the cell that gave it.
#[derive(Clone, Copy)]
pub struct Fact<'a> {
    pub value: f64,
    pub field: Field<'a>,
}

#[derive(Clone, Default)]
pub struct Item<'a> {
    pub name: Option<String>,
    /// The unit of its stock and its orders.
    pub unit: Option<Unit>,
    /// Whether a list of items or of stock gave that unit, rather than the first line that had one.
    has_own_unit: bool,
    pub purchase_unit: Option<Unit>,
    /// Other units, each with how many of another it holds. Without that other, it holds the item's own.
    packs: Vec<(Unit, f64, Option<Unit>)>,
    /// Whether a list of items or a bill names it.
    pub is_listed: bool,
    pub is_phantom: bool,
    /// Whether it is marked as bought, or as made.
    pub is_bought: Option<bool>,
    pub party: Option<String>,
    pub supplier: Option<String>,
    /// The supplier of one of its open orders.
    pub last_supplier: Option<String>,
    pub facts: BTreeMap<Key, Fact<'a>>,
    /// Under `LeadTime`, `MakeTime`, `UnitTime` and `SetupTime`.
    pub times: BTreeMap<Key, (Duration, Field<'a>)>,
    pub resource: Option<Field<'a>>,
    pub stock: Option<f64>,
    pub components: Vec<(usize, f64)>,
    /// The share of its orders that its bill or its operations lose.
    pub loss: f64,
}

impl Item<'_> {
    pub fn figure(&self, key: Key) -> Option<f64> {
        self.facts.get(&key).map(|fact| fact.value)
    }

    /// How many of `own` one of `unit` is.
    fn factor(&self, unit: &Unit, own: &Unit) -> Option<f64> {
        let through = |(pack, size, of): &(Unit, f64, Option<Unit>)| {
            let of = of.as_ref().unwrap_or(own);
            let forwards = || Some(unit.in_terms_of(pack)? * size * of.in_terms_of(own)?);
            forwards().or_else(|| Some(unit.in_terms_of(of)? / size * pack.in_terms_of(own)?))
        };
        unit.in_terms_of(own).or_else(|| self.packs.iter().find_map(through))
    }
}

#[derive(Default)]
pub struct Items<'a> {
    pub all: Catalogue<Item<'a>>,
    conversions: &'a [Conversion],
    converted: Examples,
    /// Items whose unit no list gives, and whose lines have several.
    unsure: BTreeMap<usize, String>,
}

impl<'a> Items<'a> {
    /// Takes the ids, the names and the units from the lists of items, of stock and of sources.
    pub fn declare(tables: &'a [InputTable<'a>], conversions: &'a [Conversion]) -> Result<Self, Refusal> {
        let mut items = Self { conversions, ..Self::default() };
        let mut lists: Vec<&InputTable<'a>> = tables.iter().filter(|table| table.role.is_master()).collect();
        lists.sort_by_key(|table| table.role as usize);
        for (number, table) in lists.into_iter().enumerate() {
            table.need_column(&[Key::Item])?;
            for (id, record) in rows_by_item(table) {
                let id = id?;
                items.all.vet(id)?;
                let is_first_list = number == 0 && table.role == Role::Items;
                let item = if is_first_list { items.all.declare(&id.text()) } else { items.all.named(id)? };
                items.all[item].is_listed |= table.role == Role::Items;
                for alias in record.all(Key::Id).chain(record.get(Key::Name)) {
                    items.all.add_alias(item, &alias.text());
                }
                items.read_units(item, record)?;
            }
        }
        Ok(items)
    }

    fn read_units(&mut self, position: usize, record: Record<'a>) -> Result<(), Refusal> {
        let item = &mut self.all[position];
        let [unit, purchase_unit] =
            [Key::Unit, Key::PurchaseUnit].map(|key| record.get(key).map(|field| Unit::named(&field.text())));
        let factor = record.number(Key::UnitFactor)?.filter(|&factor| factor > 0.0);
        let mut own = if record.table.role == Role::Sources { None } else { unit.clone() };
        match (factor, &purchase_unit, &unit) {
            (Some(factor), Some(pack), _) => item.packs.push((pack.clone(), factor, unit.clone())),
            (Some(factor), None, Some(pack)) if factor != 1.0 => {
                item.packs.push((pack.clone(), factor, None));
                own = None;
            }
            _ => {}
        }
        let stock = record.get(Key::OpeningStock).or(record.get(Key::Available));
        own = own.or(stock.map(Field::quantity).transpose()?.and_then(|(_, unit)| unit));
        item.purchase_unit = item.purchase_unit.take().or(purchase_unit);
        if item.unit.is_none() && own.is_some() {
            (item.unit, item.has_own_unit) = (own, true);
        }
        Ok(())
    }

    /// A cell's quantity in the item's own unit. `unit_key` is the column that gives the cell's unit.
    pub fn quantity(&mut self, item: usize, field: Field<'a>, unit_key: Key) -> Result<f64, Refusal> {
        let (number, unit) = field.quantity()?;
        Ok(number * self.factor(item, field, unit, unit_key)?)
    }

    /// How many of the item's own unit one of a cell's is.
    pub fn factor(
        &mut self,
        position: usize,
        field: Field<'a>,
        unit: Option<Unit>,
        unit_key: Key,
    ) -> Result<f64, Refusal> {
        let (record, id) = (field.record, &self.all.ids[position]);
        if unit.is_none()
            && unit_key == Key::Unit
            && !record.table.role.is_master()
            && let Some(factor) = record.number(Key::UnitFactor)?.filter(|&factor| factor > 0.0)
            && !record.table.has(Key::PurchaseUnit)
        {
            return Ok(factor);
        }
        let item = &self.all[position];
        let of_row = record.get(unit_key);
        if let (None, Some(of_row), Some(own)) = (&unit, of_row, &item.unit)
            && of_row.text() == own.name
        {
            return Ok(1.0);
        }
        // A supplier's terms are in the unit that the item is bought in.
        let of_terms = || record.text(Key::PurchaseUnit).map(|name| Unit::named(&name)).or(item.purchase_unit.clone());
        let unit = unit.or_else(|| of_row.map(|field| Unit::named(&field.text())));
        let Some(unit) = unit.or_else(|| if record.table.role == Role::Sources { of_terms() } else { None }) else {
            return Ok(1.0);
        };
        let Some(own) = item.unit.clone() else {
            self.all[position].unit = Some(unit);
            return Ok(1.0);
        };
        let is_for_it =
            |conversion: &&Conversion| conversion.item.as_ref().is_none_or(|id| self.all.peek(id) == Some(position));
        let mut said: Vec<&Conversion> = self.conversions.iter().filter(is_for_it).collect();
        said.sort_by_key(|conversion| conversion.item.is_none());
        let packs = said.into_iter().map(|said| (said.unit.clone(), said.factor, Some(said.of.clone()))).collect();
        let Some(factor) = (Item { packs, ..Item::default() }).factor(&unit, &own).or_else(|| item.factor(&unit, &own))
        else {
            let cause = format!(
                "`{id}` is in {} here and in {} elsewhere, and one cannot be turned into the other",
                unit.name, own.name
            );
            let remedy = format!(
                "add to a --mapping file: unit = [{{ item = \"{id}\", name = \"{}\", equals = \"N {}\" }}]",
                unit.name, own.name
            );
            let conversion = Some(Box::new(Conversion { item: Some(id.clone()), unit, factor: 1.0, of: own }));
            return Err(Refusal { conversion, ..of_row.unwrap_or(field).fault(cause, remedy) });
        };
        if factor != 1.0 {
            self.converted.add(format!("{} to {}", unit.name, own.name));
            if !item.has_own_unit {
                self.unsure.entry(position).or_insert_with(|| format!("`{id}` ({} and {})", own.name, unit.name));
            }
        }
        Ok(factor)
    }

    /// Each item's components.
    pub fn followers(&self) -> Vec<Vec<usize>> {
        self.all.entries.iter().map(|item| item.components.iter().map(|part| part.0).collect()).collect()
    }

    pub fn report(&self, account: &mut Account) {
        self.all.report_spellings(account);
        if self.converted.any() {
            account.note(format!("Quantities were converted to each item's own unit: {}.", self.converted));
        }
        let has_bare_figures = |item: usize| self.all[item].stock.is_some() || !self.all[item].facts.is_empty();
        let unsure: Examples =
            self.unsure.iter().filter(|(item, _)| has_bare_figures(**item)).map(|(_, words)| words).collect();
        if unsure.any() {
            let text = format!("no list gives the unit of {unsure}, so stock and costs are taken to be in the first");
            account.warn(Effect::Quantities, Subject::Nowhere, text, "add a column of units to the items");
        }
    }
}

/// Each row of a list with the cell that names its item. Further rows of an item may leave that blank.
pub fn rows_by_item<'a>(table: &'a InputTable<'a>) -> impl Iterator<Item = (Result<Field<'a>, Refusal>, Record<'a>)> {
    let may_continue = [Key::Location, Key::Supplier, Key::Measure].into_iter().any(|key| table.has(key));
    let mut last = None;
    table.records().map(move |record| {
        let own = record.get(Key::Item);
        if own.is_some() || !may_continue {
            last = own;
        }
        (last.map_or_else(|| record.need(Key::Item), Ok), record)
    })
}
