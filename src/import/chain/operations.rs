//! Operations: which item each makes, on which resources, and in what time.

use super::items::Items;
use super::terms::{counts_seconds, lost_share};
use crate::import::account::Refusal;
use crate::import::catalogue::Catalogue;
use crate::import::table::{Field, InputTable};
use crate::import::values::{Duration, TimeUnit};
use crate::import::vocabulary::{Concept, Key, Role, Words};

#[derive(Default)]
pub struct Operation<'a> {
    pub item: Option<usize>,
    /// The operation that it is a step of, or one alternative of.
    owner: Option<usize>,
    has_alternatives: bool,
    pub priority: Option<f64>,
    pub resources: Vec<Field<'a>>,
    pub unit_time: Option<Duration>,
    pub setup_time: Option<Duration>,
    /// The time that it takes whatever the lot.
    pub fixed_time: Option<(Duration, Field<'a>)>,
    pub loss: f64,
    /// Whether it belongs to a way of making its item that was not chosen.
    pub is_unused: bool,
}

#[derive(Default)]
pub struct Operations<'a> {
    pub all: Catalogue<Operation<'a>>,
}

impl<'a> Operations<'a> {
    pub fn read(tables: &'a [InputTable<'a>], items: &mut Items<'a>) -> Result<Self, Refusal> {
        let mut all: Catalogue<Operation<'a>> = Catalogue::default();
        for table in tables.iter().filter(|table| table.role == Role::Operations) {
            table.need_column(&[Key::Task, Key::Item])?;
            // Each item's routing numbers its steps 10, 20, 30 anew.
            let is_by_item =
                table.has(Key::Item) && table.column(Key::Task).is_none_or(|column| !column.profile.is_unique());
            let time_keys = [Key::Time, Key::UnitTime, Key::SetupTime];
            let is_in_seconds =
                table.records().any(|record| time_keys.iter().filter_map(|&key| record.get(key)).any(counts_seconds));
            for record in table.records() {
                let item = record.get(Key::Item).map(|field| items.all.named(field)).transpose()?;
                let position = if is_by_item {
                    all.declare(&format!("{}, row {}", table.name, record.row.number()))
                } else {
                    all.named(record.need(Key::Task)?)?
                };
                let owner = record.get(Key::Parent).map(|field| all.named(field)).transpose()?;
                let time = |key: Key| -> Result<Option<Duration>, Refusal> {
                    let time = record.get(key).map(|field| field.duration(TimeUnit::Minute)).transpose()?;
                    Ok(time
                        .map(|time| Duration { unit: time.unit.or(is_in_seconds.then_some(TimeUnit::Second)), ..time }))
                };
                let operation = &mut all[position];
                (operation.item, operation.owner) = (operation.item.or(item), operation.owner.or(owner));
                operation.has_alternatives |=
                    record.all(Key::Type).any(|field| Words::of(&field.text()).has(Concept::Alternative));
                operation.priority = operation.priority.or(record.number(Key::Priority)?);
                operation.resources.extend(record.get(Key::Resource));
                operation.unit_time = operation.unit_time.or(time(Key::UnitTime)?);
                operation.setup_time = operation.setup_time.or(time(Key::SetupTime)?);
                operation.fixed_time = operation.fixed_time.or(time(Key::Time)?.zip(record.get(Key::Time)));
                for key in [Key::Yield, Key::Loss] {
                    operation.loss += record.get(key).map(|field| lost_share(key, field)).transpose()?.unwrap_or(0.0);
                }
            }
        }
        Ok(Self { all })
    }

    /// An operation and those that it is part of, upwards. Owners that form a loop come to an end too.
    fn owners(&self, operation: usize) -> impl Iterator<Item = usize> {
        /// Routings within alternatives within routings go no deeper.
        const DEEPEST: usize = 16;
        std::iter::successors(Some(operation), |&step| self.all[step].owner).take(DEEPEST)
    }

    /// The item that an operation helps to make.
    pub fn product(&self, operation: usize) -> Option<usize> {
        self.owners(operation).find_map(|step| self.all[step].item)
    }

    /// The whole way of making the product that an operation is a step of, and whether that is one of several.
    pub fn route(&self, operation: usize) -> (usize, bool) {
        let is_alternative = |step: usize| self.all[step].owner.is_some_and(|owner| self.all[owner].has_alternatives);
        match self.owners(operation).find(|&step| is_alternative(step)) {
            Some(route) => (route, true),
            None => (self.owners(operation).last().unwrap_or(operation), false),
        }
    }

    /// The operations by which an item is made.
    pub fn in_use(&self) -> impl Iterator<Item = (usize, &Operation<'a>)> {
        let is_used = |&step: &usize| !self.all[self.route(step).0].is_unused;
        (0..self.all.len()).filter(is_used).filter_map(|step| Some((self.product(step)?, &self.all[step])))
    }
}
