//! The briefing: who you are, what you want, and how the game goes.

use super::money::MoneyFormat;
use super::text::{Passage, Text, Tone, Words, strong, text};
use crate::game::SeatView;
use crate::negotiation::{Kind, Money, capitalised, count};

pub const PRIVATE: &str = "for your eyes only";
pub const STAKES_TITLE: &str = "What is at stake";
pub const PREPARING: &str = "Working out what everybody would do alone…";

pub fn role<K: Kind>(view: &SeatView<K>) -> Passage {
    let (name, duties) = (&view.parties[view.me].name, view.model.duties(view.me));
    let dependencies = view.model.dependencies(view.me, &view.parties);
    let mut lines = vec![text![Tone::Muted.words(format!("{name} {duties}. {dependencies}"))]];
    if !view.role.brief.is_empty() {
        lines.push(text![view.role.brief.as_str()]);
    }
    Passage { title: "Your briefing".to_owned(), lines }
}

/// `ending` is a colon where the costs by cause follow.
pub fn cost_alone<K: Kind>(view: &SeatView<K>, cost: Money, ending: &str) -> Text {
    text!["If everybody plans alone, it costs you ", amount(view, cost), ending]
}

/// The seat's concerns, under a line that introduces them.
pub fn concerns<K: Kind>(view: &SeatView<K>) -> Vec<Text> {
    let lines = super::concerns::stakes(view);
    if lines.is_empty() {
        lines
    } else {
        [vec![text!["Your private concerns count in every round too, and no price shows them:"]], lines].concat()
    }
}

pub fn goal<K: Kind>(view: &SeatView<K>) -> Text {
    if let Some(start) = view.start()
        && view.gain(start) != Money::ZERO
    {
        return text![
            "But you start from a simple plan, made with no thought to cost. It costs you ",
            amount(view, start.cost),
            ", and stands unless all agree on a better one."
        ];
    }
    match view.target() {
        Some(target) if view.full.is_some() => {
            text!["Your target: be ", amount(view, target), " better off than that, in an average round."]
        }
        Some(target) => text!["Your target: end at least ", amount(view, target), " better off than that."],
        None => text!["Your aim: end as far below that as you can."],
    }
}

pub fn rules<K: Kind>(view: &SeatView<K>) -> Passage {
    let (mechanism, rounds) = (view.rules.terms.mechanism, count(view.rules.rounds, "round"));
    if !view.rules.level.is_basic() {
        let lines = vec![
            text![format!(
                "Each of {rounds} runs on the last plan that everybody approved, and your score is their mean: a lost \
                 round stays lost. Before each vote you have two moves, to ask, offer, tell or audit."
            )],
            text![strong(format!("{}: ", capitalised(mechanism.name()))), mechanism.summary()],
        ];
        return Passage { title: format!("How it works (deal {})", view.rules.seed), lines };
    }
    let lines = vec![
        text![format!(
            "In each of {rounds} you vote on joint plans. One that everybody approves becomes the agreement, \
             until a later one replaces it."
        )],
        text![strong(format!("{}: ", capitalised(mechanism.name()))), mechanism.summary()],
    ];
    Passage { title: "How it works".to_owned(), lines }
}

fn amount<K: Kind>(view: &SeatView<K>, amount: Money) -> Words {
    strong(MoneyFormat::for_seat(view).with_currency(amount, &view.about.currency))
}
