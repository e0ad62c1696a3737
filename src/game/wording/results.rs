//! Closed rounds: what was agreed, who vetoed what, and what the parties said.

use super::ballot::title;
use super::money::MoneyFormat;
use super::talk;
use super::text::{Passage, Text, Tone, Words, plain, strong, text};
use crate::game::{CastBy, ConcernView, RoundView, SeatView, letter};
use crate::negotiation::{Author, Kind, Money, PartyId, Reply, Rule, listed};

pub const NO_HISTORY: &str = "Nothing has been voted on yet.";

/// How much of a round's result is told.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Only the reasons for vetoes.
    Brief,
    /// Also why the parties approved what was agreed, with a gap before each proposal.
    Full,
}

/// The result of the closed round at `index`.
pub fn of_round<K: Kind>(view: &SeatView<K>, index: usize, detail: Detail) -> Passage {
    let (round, amounts) = (&view.rounds[index], MoneyFormat::for_seat(view));
    let total = amounts.gain(view.gain(round.after()));
    let (outcome, summary) = match round.winner {
        Some(winner) => {
            let gain = amounts.gain(round.gain(round.after()));
            let summary = match view.full {
                Some(_) => {
                    text!["For you that is ", gain, " a round in money", of_concerns(view, round), ". ", score(view)]
                }
                None => text!["You gain ", gain, " by it, and now stand at ", total, " against planning alone."],
            };
            (format!("{} is agreed", letter(winner)), summary)
        }
        None if view.full.is_some() => {
            ("no agreement".to_owned(), text!["This round runs on the old plan. ", score(view)])
        }
        None => ("no agreement".to_owned(), text!["Nothing changes. You stand at ", total, " against planning alone."]),
    };
    let mut lines = vec![summary];
    lines.extend(talk::after_round(view, index));
    for (place, proposal) in round.proposals.iter().enumerate() {
        let is_agreed = round.winner == Some(place);
        let verdict = if !round.vetoers(place).is_empty() {
            Tone::Bad.words("vetoed")
        } else if is_agreed {
            Tone::Good.words("agreed").strong()
        } else {
            plain(format!("passed too, but {}", why_another_won(view.rules.terms.rule, round)))
        };
        if detail == Detail::Full {
            lines.push(text![]);
        }
        lines.push(text![strong(format!("{}: ", title(place, &proposal.headline))), verdict]);
        lines.extend(replies(view, round, place, detail == Detail::Full && is_agreed));
    }
    Passage { title: format!("Round {}: {outcome}", index + 1), lines }
}

/// What a round's agreement does to the seat's concerns, to follow an amount.
fn of_concerns<K: Kind>(view: &SeatView<K>, round: &RoundView<K::Plan>) -> String {
    let change =
        |own: &ConcernView<K::RedLine>| match own.concern.gain(&*view.model, &round.after().plan, &round.before.plan) {
            Money::ZERO => None,
            gain => Some(format!("{} for {}", MoneyFormat::for_seat(view).signed(gain), own.concern.id)),
        };
    view.concerns().iter().filter_map(change).map(|change| format!(", and {change}")).collect()
}

fn score<K: Kind>(view: &SeatView<K>) -> String {
    let amounts = MoneyFormat::for_seat(view);
    match view.full.as_ref().map_or(Money::ZERO, |full| full.charges) {
        Money::ZERO => format!("As things stand you score {}.", amounts.signed(view.score)),
        charges => {
            format!("With charges of {} a round, you score {}.", amounts.signed(charges), amounts.signed(view.score))
        }
    }
}

fn why_another_won<P>(rule: Rule, round: &RoundView<P>) -> &'static str {
    match (rule, round.winner.map(|winner| round.proposals[winner].author)) {
        (Rule::Approval, Some(Author::Counter(_))) => "a player's own offer goes first",
        (Rule::Approval, _) => "the first that passes wins",
        (Rule::Borda, _) => "another was ranked better",
        (Rule::Rawls, _) => "the Rawls rule chose another",
    }
}

/// The last closed round, in a short sentence for each proposal.
pub fn of_last_round<K: Kind>(view: &SeatView<K>) -> Vec<Text> {
    let Some(round) = view.closed_rounds().last() else { return vec![text![Tone::Muted.words("This is the first.")]] };
    if round.proposals.is_empty() {
        return vec![text!["No proposals."]];
    }
    let sentence = |place: usize| {
        let (name, vetoers) = (letter(place), view.names(&round.vetoers(place)));
        if round.winner == Some(place) {
            text![Tone::Good.words(format!("{name} was agreed."))]
        } else if vetoers.is_empty() {
            text![format!("{name} passed too.")]
        } else {
            text![format!("{} vetoed {name}.", listed(&vetoers))]
        }
    };
    (0..round.proposals.len()).map(sentence).collect()
}

/// What became of a proposal, short enough for a column of the history.
pub fn fate<K: Kind>(view: &SeatView<K>, round: &RoundView<K::Plan>, place: usize) -> Words {
    match round.vetoers(place)[..] {
        _ if round.winner == Some(place) => Tone::Good.words("✓ agreed"),
        [] => plain("passed too"),
        [party] => Tone::Bad.words(format!("✗ {}", view.name(party))),
        ref several => Tone::Bad.words(format!("✗ {} parties", several.len())),
    }
}

/// One past proposal in full: what it would have changed, and what everybody said.
pub fn of_proposal<K: Kind>(view: &SeatView<K>, index: usize, place: usize) -> Passage {
    let round = &view.rounds[index];
    let mut lines = vec![text![view.model.story(&round.before.plan, &round.proposals[place].position.plan, view.me)]];
    lines.extend(replies(view, round, place, true));
    Passage { title: format!("Round {}, proposal {}", index + 1, letter(place)), lines }
}

/// A reply, and the further payment that was asked with it.
type Said = (Reply, Option<Money>);

/// What the parties said about one proposal: vetoes first, and those who said the same on one line.
fn replies<K: Kind>(view: &SeatView<K>, round: &RoundView<K::Plan>, place: usize, with_approvals: bool) -> Vec<Text> {
    let mut groups: Vec<(Said, Vec<String>)> = Vec::new();
    for (party, cast) in PartyId::all(round.votes.len()).zip(&round.votes) {
        let Some(cast) = cast else { continue };
        let reply = cast.vote.replies[place];
        if reply.is_yes() && !with_approvals {
            continue;
        }
        let is_stand_in = (cast.by == CastBy::Timeout && !cast.by.is_own_choice(reply))
            || (cast.by == CastBy::Bot && party == view.me);
        let by = if is_stand_in { format!(" ({})", cast.by.name()) } else { String::new() };
        let name = format!("{}{by}", view.name(party));
        let said = (reply, cast.vote.lack(place));
        match groups.iter_mut().find(|group| group.0 == said) {
            Some(group) => group.1.push(name),
            None => groups.push((said, vec![name])),
        }
    }
    groups.sort_by_key(|((reply, _), _)| reply.is_yes());
    let line = |((reply, lack), names): (Said, Vec<String>)| {
        let mark = if reply.is_yes() { Tone::Good.words("  ✓ ") } else { Tone::Bad.words("  ✗ ") };
        let price = lack.map(|lack| format!(" We need {} more.", MoneyFormat::for_seat(view).need(lack)));
        let words =
            reply.words().map(|words| format!(": \"{words}{}\"", price.unwrap_or_default())).unwrap_or_default();
        text![mark, strong(listed(&names)), words]
    };
    groups.into_iter().map(line).collect()
}
