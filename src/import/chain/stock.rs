//! Each item's opening stock: warehouses add up, and a figure that stands in two files counts once.

use std::collections::BTreeMap;

use super::items::Items;
use crate::import::account::{Account, Effect, Examples, Refusal};
use crate::import::table::{Field, InputTable, Record};
use crate::import::values::loose;
use crate::import::vocabulary::{Concept, Key, Role, Words};
use crate::negotiation::quantity;
use crate::tolerance;

/// What one table has of one item in one warehouse.
#[derive(Clone)]
struct Count<'a> {
    /// Empty if the table names none.
    location: String,
    on_hand: f64,
    field: Field<'a>,
}

#[derive(Default)]
pub struct Stock<'a> {
    /// By item, and then by table.
    counts: BTreeMap<usize, BTreeMap<usize, Vec<Count<'a>>>>,
    /// What is reserved, blocked or owed, by item and then by table.
    deductions: BTreeMap<usize, BTreeMap<usize, f64>>,
    /// By table.
    doubts: BTreeMap<usize, Doubts<'a>>,
}

struct Doubts<'a> {
    table: &'a InputTable<'a>,
    reserved: Vec<usize>,
    blocked: Examples,
    repeated: Examples,
}

impl<'a> Stock<'a> {
    pub fn read(&mut self, item: usize, record: Record<'a>, items: &mut Items<'a>) -> Result<(), Refusal> {
        let table = record.table;
        let mut figure = |key: Key| -> Result<Option<f64>, Refusal> {
            let quantities = record.all(key).map(|field| items.quantity(item, field, Key::Unit));
            Ok(quantities.collect::<Result<Vec<f64>, Refusal>>()?.into_iter().reduce(|sum, more| sum + more))
        };
        let (on_hand, available) = (figure(Key::OpeningStock)?, figure(Key::Available)?);
        let [reserved, blocked, owed] = [figure(Key::Reserved)?, figure(Key::Blocked)?, figure(Key::Owed)?]
            .map(|figure| figure.unwrap_or(0.0).abs());
        // What is "available" is net already, but may count supply that is yet to come.
        let (counted, spoken_for) = match (on_hand, available) {
            (Some(on_hand), Some(available)) => (on_hand, (on_hand - available).max(reserved)),
            (None, Some(available)) => (available, 0.0),
            (on_hand, None) => (on_hand.unwrap_or(0.0), reserved + blocked),
        };
        let Some(field) =
            [Key::OpeningStock, Key::Available, Key::Reserved, Key::Owed].into_iter().find_map(|key| record.get(key))
        else {
            return Ok(());
        };
        let new_doubts =
            || Doubts { table, reserved: Vec::new(), blocked: Examples::default(), repeated: Examples::default() };
        let (doubts, id) = (self.doubts.entry(table.reading.place).or_insert_with(new_doubts), &items.all.ids[item]);
        if let Some(mark) = blocking_mark(record)? {
            doubts.blocked.add(format!("{} `{id}` ({})", quantity(counted), mark.text()));
            return Ok(());
        }
        let location = record.text(Key::Location).map(|name| loose(&name)).unwrap_or_default();
        let counts = self.counts.entry(item).or_default().entry(table.reading.place).or_default();
        if is_subtotal(&location, counted, counts) {
            return Ok(());
        }
        match counts.iter_mut().find(|count| count.location == location) {
            // A bill or a list of sources repeats the item's stock on each of its rows.
            Some(count) if table.role != Role::Stock && count.on_hand == counted => return Ok(()),
            Some(count) if table.role != Role::Stock => {
                let cause = format!("`{id}` already has the opening_stock {}", quantity(count.on_hand));
                return Err(field.fault(
                    cause,
                    format!("make them agree, or add them up with {}", table.reading.role_flag("stock")),
                ));
            }
            Some(count) => {
                count.on_hand += counted;
                // The bins of one warehouse add up beyond doubt.
                let places = table.reading.columns.iter().filter(|column| column.words.has(Concept::Location));
                if places.count() < 2 {
                    doubts.repeated.add(format!("`{id}`"));
                }
            }
            None => counts.push(Count { location, on_hand: counted, field }),
        }
        if spoken_for > blocked {
            doubts.reserved.push(item);
        }
        *self.deductions.entry(item).or_default().entry(table.reading.place).or_default() += spoken_for + owed;
        Ok(())
    }

    /// `is_ordered` says whether an item has open sales orders.
    pub fn settle(
        self,
        items: &mut Items<'a>,
        is_ordered: impl Fn(usize) -> bool,
        account: &mut Account,
    ) -> Result<(), Refusal> {
        let mut twice = Examples::default();
        for (&item, tables) in &self.counts {
            let id = &items.all.ids[item];
            let mut lists: Vec<&Vec<Count<'a>>> =
                tables.values().filter(|counts| counts.iter().any(|count| count.on_hand != 0.0)).collect();
            // Lists by warehouse come first, so that a total can be held against all of them.
            lists.sort_by_key(|counts| counts[0].location.is_empty());
            let mut all: Vec<Count<'a>> = Vec::new();
            for count in lists.into_iter().flatten() {
                let is_same_place = |known: &&Count<'a>| known.location == count.location || count.location.is_empty();
                let earlier: Vec<&Count<'a>> = all
                    .iter()
                    .filter(is_same_place)
                    .filter(|known| !std::ptr::eq(known.field.record.table, count.field.record.table))
                    .collect();
                let known: f64 = earlier.iter().map(|known| known.on_hand).sum();
                match earlier.first() {
                    None => all.push(count.clone()),
                    Some(_) if (known - count.on_hand).abs() <= tolerance::RELATIVE * known.abs() => {
                        twice.add(format!("`{id}`"))
                    }
                    Some(other) => return Err(clash(id, count, known, other)),
                }
            }
            let deducted = self.deductions[&item].values().copied().fold(0.0, f64::max);
            items.all[item].stock = Some(all.iter().map(|count| count.on_hand).sum::<f64>() - deducted);
        }
        if twice.any() {
            account.note(format!("The stock of {twice} stands in two tables, and counts once."));
        }
        for doubts in self.doubts.into_values() {
            doubts.report(items, &is_ordered, account);
        }
        Ok(())
    }
}

impl Doubts<'_> {
    fn report(self, items: &Items<'_>, is_ordered: impl Fn(usize) -> bool, account: &mut Account) {
        let Self { table, reserved, blocked, repeated } = self;
        let (subject, header) = table.cite(if table.has(Key::Reserved) { Key::Reserved } else { Key::Available });
        let names = |ordered: bool| {
            reserved
                .iter()
                .filter(|&&item| !ordered || is_ordered(item))
                .map(|&item| format!("`{}`", items.all.ids[item]))
                .collect::<Examples>()
        };
        if names(true).any() {
            let text = format!(
                "{}: by {header}, some stock of {} is reserved and not used; if it is reserved for the orders here, they count twice",
                table.name,
                names(true)
            );
            let remedy = format!(
                "then give {}",
                table.flag_for(if table.has(Key::Reserved) { Key::Reserved } else { Key::Available }, "ignore")
            );
            account.warn(Effect::Quantities, subject, text, remedy);
        } else if names(false).any() {
            account.note(format!(
                "{}: by {header}, some stock of {} is reserved and not used.",
                table.name,
                names(false)
            ));
        }
        if blocked.any() {
            account.warn(
                Effect::Quantities,
                table.subject(),
                format!("{}: stock that cannot be used is left out: {blocked}", table.name),
                "",
            );
        }
        if repeated.any() {
            let text = format!("{}: {repeated} stand in several rows for one place, which are added up", table.name);
            account.warn(
                Effect::Quantities,
                table.subject(),
                text,
                "if they are counts of several days, pick one with `where` in a mapping",
            );
        }
    }
}

/// Whether a row for all warehouses, or for none, repeats the sum of the item's rows above it.
fn is_subtotal(location: &str, on_hand: f64, above: &[Count<'_>]) -> bool {
    const ALL: [&str; 8] = ["all", "alle", "tous", "toutes", "todos", "todas", "tutti", "*"];
    let is_for_all = location.split(' ').next().is_some_and(|word| ALL.contains(&word));
    let is_for_none = location.is_empty() && above.len() > 1;
    let sum: f64 = above.iter().map(|count| count.on_hand).sum();
    (is_for_all || is_for_none) && !above.is_empty() && (sum - on_hand).abs() <= tolerance::RELATIVE * sum.abs()
}

fn clash(id: &str, count: &Count<'_>, known: f64, other: &Count<'_>) -> Refusal {
    let table = count.field.record.table;
    let (here, there) = (quantity(count.on_hand), quantity(known));
    let cause = format!("the stock of `{id}` is {here} here, and {there} in {}", other.field.record.table.name);
    let ignore =
        table.flag_for(count.field.column.and_then(|column| column.key).unwrap_or(Key::OpeningStock), "ignore");
    count.field.fault(cause, format!("give {ignore}; or, if they add up, give each table its own `values = {{ location = \"...\" }}` in a mapping"))
}

/// The cell that says that a row's stock cannot be used.
fn blocking_mark(record: Record<'_>) -> Result<Option<Field<'_>>, Refusal> {
    if record.table.role != Role::Stock {
        return Ok(None);
    }
    for field in record.all(Key::Closed) {
        if field.flag()? {
            return Ok(Some(field));
        }
    }
    let mut marks = [Key::Status, Key::Type, Key::Location].into_iter().flat_map(|key| record.all(key));
    Ok(marks.find(|field| {
        let words = Words::of(&field.text());
        // Some programs book what was delivered to a location "Customers".
        let is_with_others = field.is(Key::Location) && words.has_any(&[Concept::Customer, Concept::Supplier]);
        is_with_others || words.has_any(&[Concept::Blocked, Concept::Scrap, Concept::Reserved, Concept::Cancelled])
    }))
}
