//! What was left out or assumed in a table of orders, in words.

use std::collections::BTreeMap;

use crate::import::account::{Account, Effect, Examples};
use crate::import::table::InputTable;
use crate::import::vocabulary::{Concept, Key, Role};
use crate::negotiation::count;

#[derive(Default)]
pub struct Doubts {
    pub closed: usize,
    pub blank: usize,
    pub results: Examples,
    pub drafts: Examples,
    pub unknown_states: Examples,
    pub unknown_measures: Examples,
    pub planned_receipts: Examples,
    pub other_documents: Examples,
    /// Statuses that would close an order on the other side of the trade.
    pub other_side: Examples,
    pub billed: Examples,
    /// Rows whose open quantity does not fit their other quantities.
    pub at_odds: Examples,
    pub partly_done: Examples,
    pub negative: Examples,
    pub headless: Examples,
    pub undated: Examples,
    /// With the key of the date that stands in.
    pub not_due: BTreeMap<Key, Examples>,
}

impl Doubts {
    pub fn report(&self, table: &InputTable<'_>, account: &mut Account) {
        let name = &table.name;
        if self.closed > 0 {
            account.note(format!("{name}: {} left out, as closed or delivered in full.", count(self.closed, "row")));
        }
        if self.blank > 0 {
            let text = format!("{name}: {} without a quantity counted as 0", count(self.blank, "row"));
            // A period may have no demand, but an order is for something.
            if table.has(Key::Order) {
                account.warn(Effect::Quantities, table.cite(Key::Quantity).0, text, "fill it in");
            } else {
                account.note(format!("{text}."));
            }
        }
        if self.results.any() {
            account.note(format!("{name}: the rows {} are an earlier plan's results, and left out.", self.results));
        }
        let pick = "pick the rows that count with `where` in a mapping";
        let mut warn =
            |effect: Effect, examples: &Examples, key: Key, text: &dyn Fn(String) -> String, remedy: &str| {
                if examples.any() {
                    let (subject, header) = table.cite(key);
                    account.warn(effect, subject, format!("{name}: {}: {examples}", text(header)), remedy);
                }
            };
        let count_all = format!("to count them, give {}", table.flag_for(Key::Status, "ignore"));
        warn(
            Effect::Rows,
            &self.unknown_states,
            Key::Status,
            &|header| format!("rows count as open although their {header} is not understood"),
            pick,
        );
        warn(
            Effect::Rows,
            &self.drafts,
            Key::Status,
            &|header| format!("rows that are not firm by {header} are left out"),
            &count_all,
        );
        warn(
            Effect::Rows,
            &self.unknown_measures,
            Key::Measure,
            &|header| format!("rows are left out, as their {header} is no demand, forecast or receipt"),
            "",
        );
        warn(
            Effect::Rows,
            &self.planned_receipts,
            Key::Measure,
            &|_| "rows are taken as supply that is on its way".to_owned(),
            pick,
        );
        warn(
            Effect::Rows,
            &self.headless,
            Key::Order,
            &|header| format!("lines are left out, as no head has their {header}"),
            "export the heads and the lines alike",
        );
        warn(
            Effect::Quantities,
            &self.partly_done,
            Key::Status,
            &|header| format!("no column says how much is delivered, so rows count in full despite their {header}"),
            "",
        );
        warn(
            Effect::Quantities,
            &self.negative,
            Key::Quantity,
            &|_| "negative quantities, such as returns, are left out".to_owned(),
            "",
        );
        warn(
            Effect::Rows,
            &self.other_documents,
            Key::Type,
            &|header| format!("rows that are no firm orders for goods by {header} are left out"),
            &format!("to count them, give {}", table.flag_for(Key::Type, "ignore")),
        );
        warn(
            Effect::Rows,
            &self.other_side,
            Key::Status,
            &|header| {
                format!("rows count as open, since their {header} does not say that the goods have changed hands")
            },
            pick,
        );
        warn(
            Effect::Rows,
            &self.billed,
            Key::Status,
            &|header| format!("rows of which nothing is delivered are left out by their {header}"),
            &count_all,
        );
        warn(
            Effect::Quantities,
            &self.at_odds,
            Key::Remaining,
            &|header| format!("{header} counts, though it is not what was ordered less what was delivered"),
            &format!("if it means something else, give {}", table.flag_for(Key::Remaining, "ignore")),
        );
        let is_supply = table.role == Role::Receipts || table.role.is_master();
        let timing = if is_supply { "to arrive one lead time later" } else { "to be due then" };
        let undated_key = if table.has(Key::Receipts) { Key::Receipts } else { Key::Quantity };
        warn(
            Effect::Timing,
            &self.undated,
            undated_key,
            &|header| format!("{header} has no date, so it is taken to be ordered before the start and {timing}"),
            "add a column of due dates",
        );
        for (&key, examples) in &self.not_due {
            let is_bare = table
                .column(key)
                .is_some_and(|column| !column.words.has_any(&[Concept::Order, Concept::Created, Concept::Start]));
            let remedy = if is_bare || !table.has(Key::Date) {
                format!("if that is the due date, give {}", table.flag_for(key, "date"))
            } else {
                String::new()
            };
            warn(
                Effect::Timing,
                examples,
                key,
                &|header| format!("without a due date, orders go by {header} and are taken {timing}"),
                &remedy,
            );
        }
    }
}
