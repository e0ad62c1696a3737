//! The figures of a scenario that the workbench lists, read from its text by the declared keys.

use crate::negotiation::{capitalised, quantity};
use crate::scenario::keys::{Holds, Key, Schema, Section, WhatIf};
use crate::scenario::{Fault, Field, Fields, Setting, Source};

/// The usual step, in percent: large enough to move a plan, and small enough to feel one's way.
const STEP_PERCENT: f64 = 10.0;
/// A sum from here up is shown without decimals.
const ROUNDED_FROM: f64 = 100.0;

/// How far one step changes a parameter.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum StepSize {
    Percent,
    One,
    /// A percentage point, for a share that stays above 0 and at most 1.
    Point,
}

impl StepSize {
    fn of(key: &Key) -> Self {
        match key.holds {
            Holds::Whole { .. } => Self::One,
            Holds::Share => Self::Point,
            _ => Self::Percent,
        }
    }
}

/// A figure that can be changed, or several that change together.
#[derive(Debug, Clone, PartialEq)]
pub struct Parameter {
    pub label: String,
    /// As `--set` takes it.
    pub path: String,
    /// The figure or, for several, their sum.
    pub value: f64,
    /// Whether it stands for several figures, so that only a percentage makes sense.
    pub is_sum: bool,
    step_size: StepSize,
}

impl Parameter {
    pub fn shown(&self) -> String {
        quantity(if self.is_sum && self.value >= ROUNDED_FROM { self.value.round() } else { self.value })
    }

    /// The setting that takes it one step up or down. `last` is the change just before; if that was
    /// a step of this parameter, the new setting replaces it, and the flag says so.
    pub fn step(&self, direction: isize, last: Option<&Setting>) -> (Setting, bool) {
        let direction = direction as f64;
        let last = last.filter(|last| last.path == self.path);
        let percent = last.and_then(|last| last.value.strip_suffix('%')?.parse::<f64>().ok());
        let number = last.and_then(|last| last.value.parse::<f64>().ok());
        let (amount, figure) = if last.is_some_and(Setting::is_relative) { (number, None) } else { (None, number) };
        let (value, replaces) = if self.step_size == StepSize::Point {
            let points = (100.0 * figure.unwrap_or(self.value) + direction).round().clamp(1.0, 100.0);
            ((points / 100.0).to_string(), figure.is_some())
        } else if self.value < 0.0 {
            // A percentage would take a figure below 0 the wrong way.
            let step = (-self.value / (100.0 / STEP_PERCENT)).ceil();
            (format!("{:+}", amount.unwrap_or(0.0) + step * direction), amount.is_some())
        } else if self.step_size == StepSize::One || (self.value == 0.0 && percent.is_none()) {
            ((figure.unwrap_or(self.value) + direction).max(0.0).to_string(), figure.is_some())
        } else {
            (format!("{:+}%", (percent.unwrap_or(0.0) + STEP_PERCENT * direction).max(-100.0)), percent.is_some())
        };
        (Setting::new(&self.path, value), replaces)
    }
}

/// A scenario's parameters, the broadest first: single periods would bury the rest.
pub fn parameters(source: &Source, schema: Schema) -> Result<Vec<Parameter>, Fault> {
    Fields::parse(source, |top| {
        let mut list = List { period_name: top.text_or("period_name", "period")?, ..List::default() };
        for section in schema.sections {
            if section.name == Section::TOP {
                list.add_top(top, section)?;
            } else {
                list.add_records(top, section)?;
            }
        }
        Ok([list.of_scenario, list.of_records, list.of_periods].concat())
    })
}

#[derive(Default)]
struct List {
    period_name: String,
    of_scenario: Vec<Parameter>,
    of_records: Vec<Parameter>,
    of_periods: Vec<Parameter>,
}

impl List {
    fn add_top(&mut self, top: &Fields<'_>, section: &Section) -> Result<(), Fault> {
        for (key, _) in offered(section) {
            // A range of stations is no single figure.
            let Some(field) = top.get(key.name).filter(|field| field.elements().is_none()) else { continue };
            self.of_scenario.push(Parameter {
                label: capitalised(&in_words(key)),
                path: key.name.to_owned(),
                value: field.number()?,
                is_sum: false,
                step_size: StepSize::of(key),
            });
        }
        Ok(())
    }

    fn add_records(&mut self, top: &Fields<'_>, section: &Section) -> Result<(), Fault> {
        let (keys, records) = (offered(section), top.records(section.name, usize::MAX)?);
        let mut totals: Vec<Option<f64>> = vec![None; keys.len()];
        for (id, fields) in records.ids.iter().zip(&records.tables) {
            let name = fields.text_or("name", id)?;
            for (&(key, what_if), total) in keys.iter().zip(&mut totals) {
                let field = fields.get(key.name);
                let value = match (field, key.default()) {
                    (Some(field), _) => sum(field)?,
                    (None, Some(default)) if what_if.where_absent => default,
                    (None, _) => continue,
                };
                let parameter = Parameter {
                    label: format!("{name}: {}", in_words(key)),
                    path: format!("{}.{id}.{}", section.name, key.name),
                    value,
                    is_sum: field.and_then(Field::elements).is_some(),
                    step_size: StepSize::of(key),
                };
                if let Some(field) = field {
                    *total.get_or_insert(0.0) += value;
                    self.add_periods(&parameter, field)?;
                }
                self.of_records.push(parameter);
            }
        }
        for ((key, what_if), total) in keys.into_iter().zip(totals) {
            if what_if.all_at_once
                && let Some(value) = total
            {
                self.of_scenario.push(Parameter {
                    label: format!("All: {}", in_words(key)),
                    path: format!("{}.*.{}", section.name, key.name),
                    value,
                    is_sum: true,
                    step_size: StepSize::Percent,
                });
            }
        }
        Ok(())
    }

    /// One parameter for each element, if the field is a list.
    fn add_periods(&mut self, whole: &Parameter, field: Field<'_>) -> Result<(), Fault> {
        for (period, element) in (1..).zip(field.elements().into_iter().flatten()) {
            self.of_periods.push(Parameter {
                label: format!("{}, {} {period}", whole.label, self.period_name),
                path: format!("{}.{period}", whole.path),
                value: element.number()?,
                is_sum: false,
                step_size: StepSize::Percent,
            });
        }
        Ok(())
    }
}

/// The keys of a section that the workbench lists, in its order.
fn offered(section: &Section) -> Vec<(&'static Key, WhatIf)> {
    let mut keys: Vec<(&Key, WhatIf)> = section.keys.iter().filter_map(|key| Some((key, key.what_if?))).collect();
    keys.sort_by_key(|(_, what_if)| what_if.rank);
    keys
}

fn in_words(key: &Key) -> String {
    key.name.replace('_', " ")
}

fn sum(field: Field<'_>) -> Result<f64, Fault> {
    field.one_or_more().into_iter().map(Field::number).sum()
}
