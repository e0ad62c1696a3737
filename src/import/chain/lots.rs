//! Each item's lot rules and yield.

use super::items::{Item, Items};
use super::operations::Operations;
use crate::import::account::{Account, Effect, Examples};
use crate::import::mapping::Options;
use crate::import::vocabulary::Key;

/// An operation that lost everything would call for an endless order.
const MOST_LOSS: f64 = 0.99;

/// An item's smallest order, and the step between order sizes; 0 where there is no such rule.
pub fn lot_rules(item: &Item<'_>, options: &Options) -> (f64, f64) {
    let figure = |key: Key| item.figure(key).unwrap_or(0.0);
    let (least, step, fixed) = (figure(Key::MinLot), figure(Key::LotMultiple), figure(Key::LotSize));
    // What is known to be weighed or measured stays divisible, whatever the flag says.
    let is_counted = item
        .unit
        .as_ref()
        .map_or(options.whole_units, |unit| unit.is_counted || (options.whole_units && !unit.is_known()));
    match (step > 0.0, fixed > 0.0) {
        (true, _) => (least.max(fixed), step),
        (false, true) => (least, fixed),
        (false, false) => (least, if is_counted { 1.0 } else { 0.0 }),
    }
}

/// By item, the share of an order that arrives.
pub fn yields(items: &Items<'_>, operations: &Operations<'_>, account: &mut Account) -> Vec<f64> {
    let lost = |item: &Item<'_>, key: Key| item.figure(key).unwrap_or(0.0);
    // A yield and a scrap rate in one list are two sides of one figure.
    let own = |item: &Item<'_>| {
        (1.0 - lost(item, Key::Yield).max(lost(item, Key::Scrap)).max(lost(item, Key::Loss))) * (1.0 - item.loss)
    };
    let mut yields: Vec<f64> = items.all.entries.iter().map(own).collect();
    operations.in_use().for_each(|(item, operation)| yields[item] *= 1.0 - operation.loss.min(MOST_LOSS));
    let scrapped = items.all.entries.iter().zip(&items.all.ids).filter(|(item, _)| lost(item, Key::Scrap) > 0.0);
    if let Some((item, _)) = scrapped.clone().next() {
        let (table, names) = (
            item.facts[&Key::Scrap].field.record.table,
            scrapped.map(|(_, id)| format!("`{id}`")).collect::<Examples>(),
        );
        let (subject, header) = table.cite(Key::Scrap);
        let text = format!("{}: {header} is read as the share of each order that is lost, for {names}", table.name);
        account.warn(
            Effect::Quantities,
            subject,
            text,
            format!("confirm it with {}", table.flag_for(Key::Scrap, "loss")),
        );
    }
    yields
}
