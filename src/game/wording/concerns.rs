//! A seat's own concerns.

use super::money::MoneyFormat;
use super::text::{Control, Text, Tone, Words, strong, text};
use crate::game::{ConcernView, SeatView};
use crate::negotiation::{Kind, Violation, capitalised, listed};

fn title<K: Kind>(view: &SeatView<K>, own: &ConcernView<K::RedLine>) -> String {
    capitalised(&own.concern.text(&*view.model))
}

/// For the briefing.
pub fn stakes<K: Kind>(view: &SeatView<K>) -> Vec<Text> {
    let line = |own: &ConcernView<K::RedLine>| {
        let worth = MoneyFormat::for_seat(view).plain(own.concern.worth);
        let stake = if own.holds_alone { format!("-{worth} if broken") } else { format!("+{worth} if met") };
        text!["  • ", title(view, own), ": ", strong(stake)]
    };
    view.concerns().iter().map(line).collect()
}

/// How each concern fares in a plan, and what that changes against what stands.
pub fn in_plan<K: Kind>(view: &SeatView<K>, plan: &K::Plan) -> Vec<Text> {
    let (model, amounts) = (&*view.model, MoneyFormat::for_seat(view));
    let line = |own: &ConcernView<K::RedLine>| {
        let (worth, holds) = (own.concern.worth, own.concern.holds(model, plan));
        let held = view.standing.as_ref().is_some_and(|standing| own.concern.holds(model, &standing.plan));
        let told = if own.is_told { ", told" } else { "" };
        let title = format!("{}{told}: ", title(view, own));
        match (holds, held) {
            (true, true) => text![Tone::Good.words("✓ "), title, "still met"],
            (true, false) => text![Tone::Good.words("✓ "), title, "met, ", amounts.gain(worth)],
            (false, true) => {
                text![Tone::Bad.words("✗ "), title, "broken, ", amounts.gain(-worth), "  ", Control::Rework, " reworks"]
            }
            (false, false) => text![
                Tone::Bad.words("✗ "),
                title,
                format!("worth {}  ", amounts.plain(worth)),
                Control::Rework,
                " reworks"
            ],
        }
    };
    view.concerns().iter().map(line).collect()
}

/// A warning if a plan breaks a concern that another party has named, and that holds now.
pub fn of_others<K: Kind>(view: &SeatView<K>, plan: &K::Plan) -> Option<Words> {
    let (model, standing) = (&*view.model, view.standing.as_ref()?);
    let mut known = view.full.as_ref()?.known.iter();
    let (party, concern) =
        known.find(|(_, concern)| concern.holds(model, &standing.plan) && !concern.holds(model, plan))?;
    Some(Tone::Warning.words(format!(
        "{} may object: it wants {}.",
        view.name(*party),
        model.concern_text(&concern.lines)
    )))
}

/// Confirms a reworking for some concerns. `next` are those that another one would be for.
pub fn reworked<K: Kind>(view: &SeatView<K>, kept: &[usize], next: Option<&[usize]>) -> String {
    let ids =
        |some: &[usize]| listed(&some.iter().map(|&index| &*view.concerns()[index].concern.id).collect::<Vec<_>>());
    let again = next.map(|next| format!(" Again: for {} instead.", ids(next))).unwrap_or_default();
    format!("A rough rework for {}: edit it, or offer it.{again}", ids(kept))
}

pub fn undo_first(violation: &Violation) -> String {
    format!("Undo your edit first: {violation}.")
}

pub const ALL_MET: &str = "This plan meets your concerns already.";
pub const NO_REWORK: &str = "No plan near this one keeps that. Try another proposal, or tell the table.";
