//! A counter-proposal or an offer in the making.

use super::money::MoneyFormat;
use super::text::{Control, Text, Tone, text};
use crate::game::{OfferDraft, SeatView, Talk, letter};
use crate::negotiation::{Kind, Money};

pub const GAIN: &str = "You gain";
pub const OWN_EXTRAS: &str =
    "The others bear a rise in your gain equally. An extra comes out of your gain, and one below 0 adds to it.";
pub const GREED: &str = "A little more may pass. A greedy demand can sink the whole round.";
pub const MENDED: &str = "Other work has moved to make room for your edit. Look at it, then propose it.";
pub const EDIT_FIRST: &str = "Change the plan here first; then propose it.";

pub fn title<K: Kind>(view: &SeatView<K>) -> &'static str {
    if view.full.is_some() { "Your offer" } else { "Your counter-proposal" }
}

/// Why no move can be made now, if none can.
pub fn why_no_move<K: Kind>(view: &SeatView<K>) -> Option<&'static str> {
    match (view.must_vote(), view.moves_left(), &view.full) {
        (false, ..) => Some("You can do that while you have a ballot to fill in."),
        (true, 0, Some(_)) => Some("You have made both your moves for this round."),
        (true, 0, None) => Some("You have made your counter-proposal for this round."),
        _ => None,
    }
}

/// What to hold the gain against: an even share, and what the seat's concerns add.
pub fn yardsticks<K: Kind>(view: &SeatView<K>, draft: &OfferDraft<K>) -> Vec<(String, Money)> {
    let mut figures = Vec::new();
    if let (Some(index), Some(proposal), true) = (draft.base, draft.proposal(view), view.has_payments()) {
        let unedited = if draft.is_edited(view) { ", unedited" } else { "" };
        figures.push((format!("Even share of {}{unedited}", letter(index)), proposal.even_gain));
    }
    let of_concerns = view.standing.as_ref().map(|standing| view.concerns_gain(&draft.plan, &standing.plan));
    figures
        .extend(of_concerns.filter(|&gain| gain != Money::ZERO).map(|gain| ("And by your concerns".to_owned(), gain)));
    figures
}

/// What a party has asked, as a change in its payment: about this proposal, or else the last time that it named an amount.
pub fn asked<K: Kind>(view: &SeatView<K>, draft: &OfferDraft<K>, other: usize) -> Option<String> {
    let party = draft.extras[other].0;
    let change = |need: Money| {
        format!("{}{}", if need > Money::ZERO { "+" } else { "" }, MoneyFormat::for_seat(view).need(need))
    };
    let Some(answer) = draft.answer(view, party) else {
        return view.full.as_ref()?.heard.iter().rev().find_map(|heard| match &heard.talk {
            Talk::Answered { by, answer, .. } if *by == party && heard.round < view.round => {
                Some(format!("{} in round {}", change(answer.need?), heard.round))
            }
            _ => None,
        });
    };
    Some(match answer.need {
        Some(need) => format!("asked {}", change(need)),
        None => if answer.would_sign { "would sign" } else { "wants more" }.to_owned(),
    })
}

/// What the player should know before proposing it.
pub fn cautions<K: Kind>(view: &SeatView<K>, draft: &OfferDraft<K>) -> Vec<Text> {
    let mut lines = Vec::new();
    if view.full.is_some() && draft.is_edited(view) {
        let next = if view.moves_left() > 1 { "Their answers will say how much" } else { "This is your last move" };
        lines.push(text![Tone::Warning.words(format!("Your edit may cost the others too. {next}."))]);
    } else if draft.has_answers(view) {
        lines.push(text![Control::MeetAnswers, " gives each party just what it asked."]);
    }
    if draft.gain() < Money::ZERO {
        lines.push(text![Tone::Bad.words("In money, this would leave you worse off than you are now.")]);
    }
    lines
}

/// After the seat's offer has joined the ballot at `index`.
pub fn offered<K: Kind>(view: &SeatView<K>, index: usize) -> &'static str {
    let refuses = |party| {
        let answer = view.full.as_ref().and_then(|full| full.answer(view.round, party, index));
        answer.is_some_and(|answer| !answer.would_sign)
    };
    match (view.others().any(refuses), view.moves_left() > 0 && view.has_payments()) {
        (true, true) => "Not all would sign it. Offer it again with what they lack, or vote.",
        (true, false) => "Not all would sign it. Approve another proposal too, or the round may be lost.",
        (false, _) => "It is on the ballot, marked approved. Mark the others, then submit.",
    }
}
