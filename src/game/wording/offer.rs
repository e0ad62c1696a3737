//! A counter-proposal or an offer in the making.

use std::sync::Arc;

use super::ballot::crossed_red_line;
use super::concerns;
use super::money::MoneyFormat;
use super::text::{Control, Text, Tone, text};
use crate::game::{OfferDraft, SeatView, Talk, letter};
use crate::negotiation::{Author, Kind, Money, Violation};

pub const GAIN: &str = "You gain";
pub const OWN_EXTRAS: &str =
    "The others bear a rise in your gain equally. An extra comes out of your gain, and one below 0 adds to it.";
pub const GREED: &str = "A little more may pass. A greedy demand can sink the whole round.";
pub const MENDED: &str = "Other work has moved to make room for your edit. Look at it, then propose it.";
pub const EDIT_FIRST: &str = "Change the plan here first; then propose it.";

pub fn title<K: Kind>(view: &SeatView<K>) -> &'static str {
    if view.full.is_some() { "Your offer" } else { "Your counter-proposal" }
}

/// What comes of a player's wish to propose a plan.
pub enum Start<K: Kind> {
    Draft(OfferDraft<K>),
    /// The plan broke a rule, and other work has moved to make room. The player should look at that first.
    Mended(K::Plan),
    /// Without payments, only another plan is another proposal.
    EditFirst,
    Refused(String),
}

/// `plan` is the proposal at `base`, or an edit of it.
pub fn start<K: Kind>(view: &SeatView<K>, plan: &Arc<K::Plan>, base: usize) -> Start<K> {
    let (Some(ballot), None) = (view.ballot(), why_no_move(view)) else {
        return Start::Refused(why_no_move(view).unwrap_or_default().to_owned());
    };
    let unedited = &ballot.position(base).plan;
    if let Err(violation) = view.model.check(plan) {
        let refused = || Start::Refused(format!("This plan cannot be proposed: {violation}."));
        return view.mended(unedited, plan).map_or_else(refused, Start::Mended);
    }
    if let Some(objection) = crossed_red_line(view, plan) {
        return Start::Refused(objection);
    }
    if !view.has_payments() && plan == unedited {
        return Start::EditFirst;
    }
    Start::Draft(OfferDraft::new(view, ballot, Arc::clone(plan), base))
}

/// What a valid edit of the proposal at `base`, or else of what stands, does to the seat's cost.
pub fn cost_of_edit<K: Kind>(view: &SeatView<K>, plan: &K::Plan, base: usize) -> Option<String> {
    let (amounts, change) = (MoneyFormat::for_seat(view), view.cost_of(plan) - view.proposal_or_standing(base)?.cost);
    Some(match change {
        Money::ZERO => "Your edit leaves your cost as it is.".to_owned(),
        _ if change > Money::ZERO => format!("Your edit costs you {} more.", amounts.plain(change)),
        _ => format!("Your edit saves you {}.", amounts.plain(-change)),
    })
}

/// For an edit that breaks a rule.
pub fn impossible(violation: &Violation) -> String {
    format!("This cannot be done: {violation}.")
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

/// The parts of the seat's gain, each counted as it adds to that.
pub fn parts<K: Kind>(view: &SeatView<K>, draft: &OfferDraft<K>) -> Vec<(String, Money)> {
    let Some(now) = &view.standing else { return Vec::new() };
    let (saving, payment) = (now.cost - draft.cost, draft.payment - now.payment);
    let mut parts =
        vec![(if saving < Money::ZERO { "The plan costs you" } else { "The plan saves you" }.to_owned(), saving)];
    if view.has_payments() {
        parts.push((if payment < Money::ZERO { "You pay" } else { "You are paid" }.to_owned(), payment));
    }
    parts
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

/// How much more a party would get than in the proposal, and what it has asked.
pub fn notes_on_extra<K: Kind>(view: &SeatView<K>, draft: &OfferDraft<K>, other: usize) -> String {
    let amounts = MoneyFormat::for_seat(view);
    let net = draft.net_change(view, other).filter(|&net| net != Money::ZERO).map(|net| match amounts.need(net) {
        less if net < Money::ZERO => format!("{} less", less.trim_start_matches('-')),
        more => format!("{more} more"),
    });
    net.into_iter().chain(asked(view, draft, other)).collect::<Vec<String>>().join("; ")
}

/// What a party has asked, as a change in its payment: about this proposal, or else the last time that it named an amount.
fn asked<K: Kind>(view: &SeatView<K>, draft: &OfferDraft<K>, other: usize) -> Option<String> {
    let party = draft.extras[other].0;
    let change = |need: Money| MoneyFormat::for_seat(view).signed_need(need);
    // What it lacked in an offer says nothing without that offer's extras.
    let is_drafted =
        |round: usize, proposal: usize| view.rounds[round - 1].proposals[proposal].author == Author::Mediator;
    let Some(answer) = draft.answer(view, party) else {
        return view.full.as_ref()?.heard.iter().rev().find_map(|heard| match &heard.talk {
            Talk::Answered { by, proposal, answer, .. }
                if *by == party && heard.round < view.round && is_drafted(heard.round, *proposal) =>
            {
                Some(format!("{} in round {}", change(answer.need?), heard.round))
            }
            _ => None,
        });
    };
    Some(match answer.need {
        Some(need) => format!("asked {}", change(need)),
        None => if answer.would_sign { "had enough" } else { "wanted more" }.to_owned(),
    })
}

/// What the player should know before proposing it.
pub fn cautions<K: Kind>(view: &SeatView<K>, draft: &OfferDraft<K>) -> Vec<Text> {
    let mut lines = Vec::new();
    if view.full.is_some() && draft.is_edited(view) {
        let next = if view.moves_left() > 1 { "An answer will show it" } else { "This is your last move" };
        lines.push(text![Tone::Warning.words(format!("Your edit may cost or save the others money too. {next}."))]);
    } else if draft.has_answers(view) {
        lines.push(text![Control::MeetAnswers, " gives each party just what it asked."]);
    }
    lines.extend(concerns::of_others(view, &draft.plan).map(|words| text![words]));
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
