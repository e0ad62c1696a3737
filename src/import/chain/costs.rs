//! Each item's setup, holding and backorder cost. Gaps are filled only as the user has asked.

use std::collections::{BTreeMap, BTreeSet};

use super::items::{Item, Items};
use crate::import::account::{Account, Choice, Effect, Examples, Refusal, Subject};
use crate::import::mapping::{ItemCosts, Mapping, Options};
use crate::import::table::Field;
use crate::import::values::Bucket;
use crate::import::vocabulary::{Concept, Key};
use crate::negotiation::count;
use crate::scenario::{Fault, limits, topological};
use crate::tolerance;

/// An item's costs of an order and of holding a unit for a period.
#[derive(Debug, Clone, Copy, Default)]
pub struct Costs {
    pub setup: f64,
    pub holding: f64,
    /// Of a unit that waits for a period; `None` if its demand may not wait.
    pub backorder: Option<f64>,
    /// Whether the holding cost comes from the default or from a rate.
    is_holding_derived: bool,
}

/// The costs of all items. Where those of the `planned` are missing, the account gets a refusal and the cost is 0.
pub fn costs(
    items: &Items<'_>,
    planned: &[usize],
    bucket: Option<Bucket>,
    mapping: &Mapping,
    origin: &str,
    account: &mut Account,
) -> Result<Vec<Costs>, Refusal> {
    let options = &mapping.options;
    let needs_worth = options.holding_rate.is_some()
        || items.all.entries.iter().any(|item| item.facts.contains_key(&Key::HoldingRate));
    let worth = if needs_worth { unit_costs(items, account) } else { vec![None; items.all.len()] };
    let said = mapped_costs(items, mapping, account);
    let mut all = vec![Costs::default(); items.all.len()];
    let mut gaps = CostGaps::default();
    for &position in planned {
        let (item, said) = (&items.all[position], said.get(&position));
        let mut setup = said.and_then(|costs| costs.setup_cost).or(item.figure(Key::SetupCost));
        if setup.is_none() {
            gaps.left_to_setup_cost += 1;
            setup = options.setup_cost;
        }
        let said_holding = said.and_then(|costs| costs.holding_cost);
        let mut holding = match said_holding {
            Some(cost) => Some(cost),
            None => own_holding_cost(item, worth[position], bucket, account)?,
        };
        if holding.is_none() {
            match (options.holding_rate, worth[position]) {
                (Some(rate), Some(worth)) if worth > 0.0 || options.holding_cost.is_none() => {
                    gaps.left_to_holding_rate += 1;
                    holding = Some(rate * worth);
                }
                _ => {
                    gaps.left_to_holding_cost += 1;
                    holding = options.holding_cost;
                }
            }
        }
        if setup.is_none() {
            gaps.without_setup.push(position);
        }
        if holding.is_none() {
            gaps.without_holding.push(position);
        }
        let is_stated = said_holding.is_some() || item.facts.contains_key(&Key::HoldingCost);
        all[position] = Costs {
            setup: setup.unwrap_or(0.0),
            holding: holding.unwrap_or(0.0),
            backorder: None,
            is_holding_derived: holding.is_some() && !is_stated,
        };
    }
    gaps.report(items, options, origin, account);
    add_backorder_costs(items, planned, bucket, &mut all, account)?;
    Ok(all)
}

/// Lets the items wait that have a cost for it, except components. A cost of 0 was never filled in.
fn add_backorder_costs(
    items: &Items<'_>,
    planned: &[usize],
    bucket: Option<Bucket>,
    costs: &mut [Costs],
    account: &mut Account,
) -> Result<(), Refusal> {
    let components: BTreeSet<usize> =
        planned.iter().flat_map(|&item| &items.all[item].components).map(|&(part, _)| part).collect();
    let (mut waiting, mut passed_over) = (Examples::default(), Examples::default());
    for &position in planned {
        let Some(fact) = items.all[position].facts.get(&Key::BackorderCost).filter(|fact| fact.value > 0.0) else {
            continue;
        };
        let id = format!("`{}`", items.all.ids[position]);
        if components.contains(&position) {
            passed_over.add(id);
        } else {
            costs[position].backorder = Some(fact.value * share_of_span(fact.field, "backorder cost", bucket)?);
            waiting.add(id);
        }
    }
    if waiting.any() {
        account.note(format!("Demand may be delivered late, at its backorder cost: {waiting}."));
    }
    if passed_over.any() {
        let text = format!("a component is never late, so the backorder cost is left out for {passed_over}");
        account.warn(Effect::Costs, Subject::Nowhere, text, "");
    }
    Ok(())
}

/// How many of the spans that a cost's header names, as in "per month", make a year.
fn spans_per_year(field: Field<'_>) -> Option<f64> {
    if field.header_has(&[Concept::Year]) { Some(1.0) } else { span_named(field).map(Bucket::per_year) }
}

fn span_named(field: Field<'_>) -> Option<Bucket> {
    Bucket::named_in(&field.column?.words)
}

/// What turns a cost for the span in its header into one for a period.
fn share_of_span(field: Field<'_>, cost: &str, bucket: Option<Bucket>) -> Result<f64, Refusal> {
    match (spans_per_year(field), bucket) {
        // A year is not quite 52 weeks, but a week is 7 days.
        (_, Some(bucket @ (Bucket::Day | Bucket::Week)))
            if let Some(span @ (Bucket::Day | Bucket::Week)) = span_named(field) =>
        {
            Ok(bucket.days() / span.days())
        }
        (Some(per_year), Some(bucket)) => Ok(per_year / bucket.per_year()),
        (Some(_), None) if span_named(field).is_none() => {
            let cause = format!("the {cost} is for a year, but the length of a period is unknown");
            Err(field.fault(cause, "give --bucket day, week or month").about(Choice::Bucket))
        }
        _ => Ok(1.0),
    }
}

/// The costs that the mapping gives, by item.
fn mapped_costs<'m>(items: &Items<'_>, mapping: &'m Mapping, account: &mut Account) -> BTreeMap<usize, &'m ItemCosts> {
    let mut said = BTreeMap::new();
    for costs in &mapping.items {
        if let Some(item) = items.all.peek(&costs.id) {
            said.insert(item, costs);
        } else {
            let text = format!("the mapping has costs for `{}`, which no table names", costs.id);
            account.warn(Effect::Costs, Subject::Nowhere, text, "");
        }
    }
    said
}

/// The items whose costs no table gives: how many are left to each flag, and which have none even so.
#[derive(Default)]
struct CostGaps {
    left_to_setup_cost: usize,
    left_to_holding_cost: usize,
    left_to_holding_rate: usize,
    without_setup: Vec<usize>,
    without_holding: Vec<usize>,
}

impl CostGaps {
    fn report(self, items: &Items<'_>, options: &Options, origin: &str, account: &mut Account) {
        for (missing, choice, key, flags) in [
            (self.without_setup, Choice::SetupCost, "setup_cost", "--setup-cost X"),
            (
                self.without_holding,
                Choice::HoldingCost,
                "holding_cost",
                "--holding-cost X, or --holding-rate R with a unit cost column",
            ),
        ] {
            let Some(&first) = missing.first() else { continue };
            let mut cause =
                format!("there is no {key} for {}, such as `{}`", count(missing.len(), "item"), items.all.ids[first]);
            if choice == Choice::HoldingCost && options.holding_rate.is_some() {
                cause.push_str(", as there is no unit cost to take a share of");
            }
            let fault = Fault::new(origin, cause, format!("add it to the items, or give {flags}"));
            account.refusals.push(Refusal::new(fault, Subject::Choice(choice)));
        }
        for (given, number, key, flag) in [
            (options.setup_cost, self.left_to_setup_cost, "setup_cost", "--setup-cost"),
            (options.holding_cost, self.left_to_holding_cost, "holding_cost", "--holding-cost"),
            (options.holding_rate, self.left_to_holding_rate, "holding_cost", "--holding-rate"),
        ] {
            match (given, number) {
                (None, _) => {}
                (Some(_), 0) => account.note(format!("{flag} is not used for any item.")),
                (Some(_), _) => {
                    account.note(format!("The {key} of {} comes from the flags ({flag}).", count(number, "item")))
                }
            }
        }
    }
}

/// Raises each derived holding cost to that of the item's components if the options say so, and else notes the need.
///
/// Where an assembly is cheaper to hold than its parts, the cheapest plan builds spare parts into goods that nobody ordered.
pub fn roll_up(items: &Items<'_>, yields: &[f64], costs: &mut [Costs], options: &Options, account: &mut Account) {
    let mut cheaper = Examples::default();
    for item in topological(&items.followers()).unwrap_or_default().into_iter().rev() {
        let parts = &items.all[item].components;
        let per_unit_ordered: f64 = parts.iter().map(|&(part, quantity)| costs[part].holding * quantity).sum();
        let of_parts = (per_unit_ordered / yields[item]).min(limits::FIGURE);
        if !costs[item].is_holding_derived || costs[item].holding >= of_parts * (1.0 - tolerance::RELATIVE) {
            continue;
        }
        cheaper.add(format!("`{}`", items.all.ids[item]));
        if options.roll_up {
            costs[item].holding = of_parts;
        }
    }
    if !cheaper.any() {
        return;
    }
    let number = count(cheaper.count, "item");
    account.note(if options.roll_up {
        format!("The holding_cost of {number} was raised to that of its components: {cheaper}.")
    } else {
        format!(
            "The holding_cost of {number} is below that of its components, so a plan may build spare parts into goods \
             that nobody ordered: {cheaper}. --roll-up raises it."
        )
    });
}

/// The holding cost that the tables give, as an amount or as a rate, for one period.
fn own_holding_cost(
    item: &Item<'_>,
    worth: Option<f64>,
    bucket: Option<Bucket>,
    account: &mut Account,
) -> Result<Option<f64>, Refusal> {
    let (fact, factor) = match (item.facts.get(&Key::HoldingCost), item.facts.get(&Key::HoldingRate)) {
        (Some(fact), _) => (fact, Some(1.0)),
        (None, Some(fact)) => (fact, worth),
        (None, None) => return Ok(None),
    };
    let (table, is_rate) = (fact.field.record.table, !item.facts.contains_key(&Key::HoldingCost));
    let (subject, header) = table.cite(fact.field.column.and_then(|column| column.key).unwrap_or(Key::HoldingRate));
    let Some(factor) = factor else {
        account.warn(
            Effect::Costs,
            subject,
            format!("{}: {header} is a percentage, and some items have no unit cost to apply it to", table.name),
            "",
        );
        return Ok(None);
    };
    let share = share_of_span(fact.field, "holding cost", bucket)?;
    if is_rate && spans_per_year(fact.field).is_none() && !fact.field.header_has(&[Concept::Period]) {
        let text = format!(
            "{}: {header} is read as a share of the unit cost per {}, but may be per year",
            table.name,
            bucket.map_or("period", Bucket::name)
        );
        account.warn(Effect::Costs, subject, text, "end the header in \"per year\" or \"per period\"");
    }
    Ok(Some(fact.value * factor * share))
}

/// What a unit of each item is worth. An assembly without a unit cost is worth its components.
fn unit_costs(items: &Items<'_>, account: &mut Account) -> Vec<Option<f64>> {
    let mut worth: Vec<Option<f64>> = items.all.entries.iter().map(|item| item.figure(Key::UnitCost)).collect();
    let mut rolled = 0;
    for item in topological(&items.followers()).unwrap_or_default().into_iter().rev() {
        let parts = &items.all[item].components;
        let sum: Option<f64> = parts.iter().map(|&(part, quantity)| Some(worth[part]? * quantity)).sum();
        if !parts.is_empty() && sum.is_some() && worth[item].is_none_or(|worth| worth == 0.0) {
            worth[item] = sum;
            rolled += 1;
        }
    }
    if rolled > 0 {
        account.note(format!("The unit cost of {} is the sum of its components'.", count(rolled, "item")));
    }
    worth
}
