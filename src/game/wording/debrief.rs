//! The debrief's sentences, with open books.

use super::money::MoneyFormat;
use super::text::{Text, Tone, Words, strong, text};
use crate::game::{Debrief, PartyResult, ProposalResult, letter};
use crate::negotiation::{Money, PartyId, count, listed, transfers};

pub const PAGES: [&str; 5] = ["Summary", "Who gained", "Claims", "Vetoes", "Ballots"];

pub const SUMMARY_TITLE: &str = "What the negotiation achieved";
pub const TOTALS_TITLE: &str = "Total cost of all parties";
pub const VETOES_TITLE: &str = "What each veto cost the group";

pub const HELP: &str = "The books are open now. The best known plan is the cheapest that a planner who knew \
    every cost could find. A party's gain is its cost alone, less its agreed cost, plus what it is paid.";

pub const NO_COSTLY_VETO: &str =
    "No veto blocked a plan that was cheaper for the group than the one agreed in its place.";
pub const ABOUT_VETOES: &str = "These plans were vetoed, though they were cheaper for the group than the plan that \
    stood after that round. Each bar shows how much cheaper, and whether a later round won that back.";

fn amounts(debrief: &Debrief) -> MoneyFormat {
    MoneyFormat::around(debrief.alone)
}

fn with_currency(debrief: &Debrief, amount: Money) -> String {
    amounts(debrief).with_currency(amount, &debrief.about.currency)
}

/// How the group did and, if a seat is looking, how that did.
pub fn outcome(debrief: &Debrief, me: Option<PartyId>) -> Vec<Text> {
    let mut lines = vec![text![strong(debrief.verdict(|amount| with_currency(debrief, amount)))]];
    if let Some(me) = me {
        let (mine, amounts) = (&debrief.parties[me], amounts(debrief));
        let ending = match mine.target {
            Some(target) if debrief.rules.terms.mechanism.has_payments() && mine.coaching.is_none() => {
                let result = if mine.gain() >= target { "and met" } else { "short of" };
                format!(", {result} your target of {}.", amounts.plain(target))
            }
            _ => ".".to_owned(),
        };
        let (start, end) = match mine.coaching {
            Some(_) => ("The last agreement brings you ", " a round"),
            None => ("You end at ", " against planning alone"),
        };
        lines.push(text![start, amounts.gain(mine.gain()), end, ending]);
    }
    lines
}

/// The group's costs to compare, each with its name and its tone.
pub fn totals(debrief: &Debrief) -> [(&'static str, Money, Tone); 3] {
    [
        ("Planning alone", debrief.alone, Tone::Bad),
        (debrief.outcome_name(), debrief.agreed, Tone::Accent),
        ("Best known", debrief.best, Tone::Good),
    ]
}

/// Who pays whom.
pub fn payments(debrief: &Debrief) -> Vec<Text> {
    let transfers = transfers(&debrief.payments());
    if transfers.is_empty() {
        return vec![text!["No money changes hands."]];
    }
    let name = |party: PartyId| Tone::Party(party).words(&debrief.parties[party].name);
    let line =
        |(payer, payee, amount)| text![name(payer), " pays ", name(payee), " ", strong(with_currency(debrief, amount))];
    transfers.into_iter().map(line).collect()
}

/// Who played a party. A persona shows only where there are payments to bargain over.
pub fn player(debrief: &Debrief, party: &PartyResult) -> Text {
    match party.persona {
        Some(persona) if debrief.rules.terms.mechanism.has_payments() => {
            text!["a bot, ", strong(persona.name()), format!(": {}", persona.summary())]
        }
        Some(_) => text!["a bot"],
        None if party.bot_rounds > 0 => text![format!("a person, and a bot for {}", count(party.bot_rounds, "round"))],
        None => text!["a person"],
    }
}

/// Why there are no claims to check, if there are none.
pub fn why_no_claims(debrief: &Debrief) -> Option<&'static str> {
    if !debrief.rules.terms.mechanism.has_payments() {
        Some("Under this mechanism nobody names a price, so there are no claims to check.")
    } else if !debrief.has_agreement() {
        Some("Nothing was agreed, so there are no claims to check.")
    } else {
        None
    }
}

/// A party's claim, and how honest it was.
pub fn claim(debrief: &Debrief, party: &PartyResult) -> Text {
    let (amounts, padding) = (amounts(debrief), party.claim - party.true_change());
    let remark = if padding == Money::ZERO && party.was_caught {
        Tone::Warning.words(" claimed, true since an audit")
    } else if padding == Money::ZERO {
        Tone::Muted.words(" claimed, honestly")
    } else {
        Tone::Warning.words(format!(" claimed, padded by {}", amounts.plain(padding)))
    };
    text![amounts.signed(party.claim), remark]
}

/// Who vetoed a proposal, and when.
pub fn veto(debrief: &Debrief, proposal: &ProposalResult, me: Option<PartyId>) -> Text {
    let who = listed(&debrief.names(&proposal.vetoers()));
    let what = format!(": {who} vetoed {}, {}", letter(proposal.index), proposal.title_for(me));
    text![strong(format!("Round {}", proposal.round)), what]
}

/// What a veto cost the group, and whether later rounds made that up.
pub fn cost_of_veto(debrief: &Debrief, proposal: &ProposalResult) -> [Words; 2] {
    let amounts = amounts(debrief);
    let fate = match proposal.forgone_for_good {
        Money::ZERO => Tone::Muted.words(", made up later"),
        lost if lost == proposal.forgone_then => Tone::Bad.words(", never made up"),
        lost => Tone::Bad.words(format!(", of which {} never made up", amounts.plain(lost))),
    };
    [strong(amounts.plain(proposal.forgone_then)), fate]
}

pub fn votes(debrief: &Debrief, proposal: &ProposalResult) -> String {
    let vetoers = debrief.names(&proposal.vetoers());
    if vetoers.is_empty() { "Everybody approved.".to_owned() } else { format!("Vetoed by {}.", listed(&vetoers)) }
}
