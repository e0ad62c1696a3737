//! The round under way: the search, the proposals, the hint, and how everybody stands.

use std::cmp::Ordering;

use super::briefing::PREPARING;
use super::concerns;
use super::money::MoneyFormat;
use super::text::{Control, Text, Tone, Words, plain, strong, text};
use crate::game::{Message, Phase, ProposalView, RoundView, SeatView, TableStatus, letter};
use crate::negotiation::{Author, Kind, Mechanism, Money, PartyId, Reply, Rule, listed};

pub const NOT_STARTED: &str = "Waiting for the start…";
pub const HINT_TITLE: &str = "How your numbers would vote";

/// What goes on while no ballot is open.
pub const fn activity(phase: Phase) -> &'static str {
    match phase {
        Phase::Preparing => PREPARING,
        Phase::Searching | Phase::Voting => "The colony is searching for plans that suit everybody…",
        Phase::Reviewing | Phase::Over => "The negotiation is over. Opening the books to see what was possible…",
    }
}

/// In place of a ballot without proposals.
pub fn nothing_found() -> Vec<Text> {
    vec![
        text!["The colony found nothing this round that the parties could agree on."],
        text![],
        text![
            Control::Confirm,
            " goes on. You can also edit the plan on screen ",
            Control::PlanScreen,
            " and propose it, or give your delegate other instructions."
        ],
    ]
}

/// A proposal's letter and headline.
pub fn title(index: usize, headline: &str) -> String {
    format!("{}  {headline}", letter(index))
}

/// Where a proposal comes from, in a word or two.
pub fn origin<K: Kind>(view: &SeatView<K>, author: Author) -> Words {
    match author {
        Author::Mediator => plain("Mediator"),
        Author::Offer(party) | Author::Counter(party) => Tone::Party(party).words(view.name(party)),
    }
}

/// How the seat has marked a proposal, if it has. A red line overrules the mark.
pub fn mark<P>(proposal: &ProposalView<P>, is_approved: Option<bool>) -> Option<Words> {
    if proposal.advice == Some(Reply::RedLine) {
        return Some(Tone::Bad.words("red line"));
    }
    Some(if is_approved? { Tone::Good.words("✓ yes") } else { Tone::Bad.words("✗ veto") })
}

/// Whether a proposal wins or loses one of the seat's concerns. The ballot says no more, and My plan the rest.
pub fn touches_concern<K: Kind>(view: &SeatView<K>, round: &RoundView<K::Plan>, index: usize) -> bool {
    let (model, plan) = (&*view.model, &round.proposals[index].position.plan);
    view.concerns().iter().any(|own| own.concern.holds(model, plan) != own.concern.holds(model, &round.before.plan))
}

/// What the ballot still needs: the seat's marks, or the votes of others.
pub fn missing<K: Kind>(view: &SeatView<K>, marks: &[Option<bool>]) -> String {
    if !view.must_vote() {
        return format!("waiting for {}", listed(&view.names(&view.awaited)));
    }
    let marked = if marks.contains(&None) { "unmarked counts as a veto" } else { "all marked" };
    match view.ballot() {
        Some(round) if marks.len() > 1 => format!("{} · {marked}", precedence(view, round, marks)),
        _ => marked.to_owned(),
    }
}

/// Which proposal wins if several pass.
fn precedence<K: Kind>(view: &SeatView<K>, round: &RoundView<K::Plan>, marks: &[Option<bool>]) -> String {
    let mut approved: Vec<usize> = (0..marks.len()).filter(|&index| marks[index] == Some(true)).collect();
    approved.retain(|&index| index < round.proposals.len());
    let gain = |index: usize| round.gain(&round.proposals[index].position);
    approved.sort_by_key(|&index| round.proposals[index].author.precedence());
    if let [first, second, ..] = approved[..]
        && [first, second].iter().all(|&index| round.proposals[index].author == Author::Counter(view.me))
        && round.proposals[first].position.plan == round.proposals[second].position.plan
        && gain(second) > gain(first)
    {
        approved.swap(0, 1);
    }
    let best = approved.iter().copied().max_by_key(|&index| gain(index));
    match view.rules.terms.rule {
        Rule::Approval if let ([first, _, ..], Some(best)) = (&approved[..], best) => {
            if gain(best) > gain(*first) {
                format!("{} would win over {}, which pays you more", letter(*first), letter(best))
            } else {
                format!("if several pass, {} wins", letter(*first))
            }
        }
        Rule::Approval if round.proposals.iter().any(|proposal| matches!(proposal.author, Author::Counter(_))) => {
            "a player's own offer goes first".to_owned()
        }
        Rule::Approval => "if several pass, the first wins".to_owned(),
        Rule::Borda => "if several pass, the best ranked wins".to_owned(),
        Rule::Rawls => "if several pass, the lowest top cost wins".to_owned(),
    }
}

/// What a proposal changes for the seat, in its plan and in money.
pub fn description<K: Kind>(view: &SeatView<K>, round: &RoundView<K::Plan>, index: usize) -> Text {
    let proposal = &round.proposals[index];
    let story = view.model.story(&round.before.plan, &proposal.position.plan, view.me);
    let mut description = text![strong(format!("{}: ", letter(index)))];
    description
        .extend(concerns::of_others(view, &proposal.position.plan).into_iter().flat_map(|warning| text![warning, " "]));
    description.extend(text![story, " ", terms(view, round, proposal)]);
    description
}

fn terms<K: Kind>(view: &SeatView<K>, round: &RoundView<K::Plan>, proposal: &ProposalView<K::Plan>) -> String {
    if proposal.advice == Some(Reply::RedLine) {
        return "It crosses your red line, so it counts as vetoed.".to_owned();
    }
    let amounts = MoneyFormat::for_seat(view);
    let cost = proposal.position.cost - round.before.cost;
    let costs = match cost.cmp(&Money::ZERO) {
        Ordering::Less => format!("You save {}", amounts.plain(-cost)),
        Ordering::Equal => "Your cost stays the same".to_owned(),
        Ordering::Greater => format!("It costs you {} more", amounts.plain(cost)),
    };
    if !view.has_payments() {
        return format!("{costs}.");
    }
    let payment = proposal.position.payment - round.before.payment;
    let verb = if payment < Money::ZERO { "pay" } else { "are paid" };
    let split = match proposal.author {
        Author::Mediator => "The mediator splits the saving even-handedly.".to_owned(),
        Author::Offer(party) => format!("{} keeps the largest share.", view.name(party)),
        Author::Counter(party) => format!("{} set the payment.", view.name(party)),
    };
    format!("{costs} and you {verb} {}. {split}", amounts.plain(payment.abs()))
}

/// How the seat's own numbers would vote on a proposal, and why.
pub fn advice<K: Kind>(view: &SeatView<K>, round: &RoundView<K::Plan>, index: usize) -> (Words, String) {
    let proposal = &round.proposals[index];
    let change = MoneyFormat::for_seat(view).plain(round.gain(&proposal.position).abs());
    let advice = match proposal.advice {
        // A lost round stays lost, so at the full level a small gain is better than none.
        Some(Reply::SmallShare | Reply::NotWorthIt) if view.full.is_some() => Reply::Approved,
        advice => advice.unwrap_or(Reply::Vetoed),
    };
    let mut reason = match advice {
        Reply::PaidEnough => format!("The payment leaves you {change} better off, with a fair share."),
        Reply::NoLoss => "It changes nothing for you, and may open the way to more.".to_owned(),
        Reply::Concedes => format!("It costs you {change}, which is within what you said you would give."),
        Reply::WorseOff => format!("It leaves you {change} worse off than now."),
        Reply::SmallShare => format!("You gain {change}, well under an even share of this saving."),
        Reply::NotWorthIt => format!("You gain {change}, which is little for so much change."),
        Reply::RedLine => "It crosses one of your red lines.".to_owned(),
        _ => format!("It leaves you {change} better off than now."),
    };
    let (money, concerns) = (round.gain(&proposal.position), of_concerns(view, round, index));
    if concerns != Money::ZERO && advice != Reply::RedLine {
        let amounts = MoneyFormat::for_seat(view);
        reason = format!(
            "It brings you {} in money, and {} by your concerns.",
            amounts.signed(money),
            amounts.signed(concerns)
        );
    }
    let verdict = if is_advised(view, round, index) { Tone::Good.words("Approve.") } else { Tone::Bad.words("Veto.") };
    (verdict.strong(), reason)
}

/// The delegate's advice, unless the seat's concerns have a say.
fn is_advised<K: Kind>(view: &SeatView<K>, round: &RoundView<K::Plan>, index: usize) -> bool {
    let (proposal, concerns) = (&round.proposals[index], of_concerns(view, round, index));
    let takes_any_gain = view.full.is_some() && view.has_payments();
    if (concerns == Money::ZERO && !takes_any_gain) || proposal.advice == Some(Reply::RedLine) {
        return proposal.advice.is_some_and(Reply::is_yes);
    }
    round.gain(&proposal.position) + concerns >= Money::ZERO
}

/// What the seat's concerns add to a proposal.
fn of_concerns<K: Kind>(view: &SeatView<K>, round: &RoundView<K::Plan>, index: usize) -> Money {
    view.concerns_gain(&round.proposals[index].position.plan, &round.before.plan)
}

/// What follows the advice on each proposal: which one wins if several pass, and what the hint cannot know.
pub fn advice_on_whole<K: Kind>(view: &SeatView<K>, round: &RoundView<K::Plan>) -> Vec<Text> {
    let is_acceptable = |&index: &usize| is_advised(view, round, index);
    let acceptable: Vec<usize> = (0..round.proposals.len()).filter(is_acceptable).collect();
    let best = acceptable
        .iter()
        .min_by_key(|&&index| round.proposals[index].position.net_cost() - of_concerns(view, round, index));
    let mut lines = Vec::new();
    if let (Some(&first), Some(&best)) = (acceptable.first(), best)
        && first != best
        && view.rules.terms.rule == Rule::Approval
        && !matches!(round.proposals[best].author, Author::Counter(_))
    {
        let (first, best) = (letter(first), letter(best));
        lines.push(text![format!(
            "{best} is best for you, but {first} wins if both pass. Approve only {best} to get it, at the risk of \
             getting nothing."
        )]);
    }
    lines.push(text![Tone::Muted.words("The hint knows only your own figures, not how the others will vote.")]);
    lines
}

/// Why a plan cannot be proposed, if it crosses one of the seat's own red lines.
pub fn crossed_red_line<K: Kind>(view: &SeatView<K>, plan: &K::Plan) -> Option<String> {
    let line = view.red_lines.iter().find(|line| view.model.crosses(plan, line))?;
    Some(format!("This plan crosses your red line ({}), so you cannot propose it.", view.model.red_line_text(line)))
}

/// The seat's own figures and instructions, each with its label.
pub fn standing<K: Kind>(view: &SeatView<K>) -> Vec<(&'static str, Words)> {
    let amounts = MoneyFormat::for_seat(view);
    let mut rows = Vec::new();
    if let (Some(alone), Some(standing)) = (&view.alone, &view.standing) {
        let is_basic = view.full.is_none();
        if is_basic {
            rows.push(("Cost alone", plain(amounts.plain(alone.cost))));
            rows.push(("Cost now", plain(amounts.plain(standing.cost))));
        }
        if view.has_payments() && is_basic {
            let label = if standing.payment < Money::ZERO { "You pay" } else { "You are paid" };
            rows.push((label, plain(amounts.plain(standing.payment.abs()))));
        }
        rows.push((if is_basic { "Gain so far" } else { "Gain a round" }, amounts.gain(view.gain(standing))));
        if !is_basic {
            let met = view.concerns().iter().filter(|own| own.concern.holds(&*view.model, &standing.plan)).count();
            rows.push(("Concerns met", plain(format!("{met} of {}", view.concerns().len()))));
            let charges = view.full.as_ref().map(|full| full.charges).filter(|&charges| charges != Money::ZERO);
            rows.extend(charges.map(|charges| ("Charges a round", amounts.gain(charges))));
            rows.push(("On course for", amounts.gain(view.score)));
        }
    }
    if let Some(target) = view.target() {
        rows.push(("Target", plain(amounts.signed(target))));
    }
    match view.rules.terms.mechanism {
        Mechanism::Veto => {}
        Mechanism::Concession => rows.push(("Delegate gives", plain(format!("{}%", view.stance.give.unwrap_or(0))))),
        Mechanism::Compensation if view.stance.margin == 0 => {}
        Mechanism::Compensation => rows.push(("Prices padded by", plain(format!("{}%", view.stance.margin)))),
    }
    if !view.red_lines.is_empty() {
        rows.push(("Red lines", plain(view.red_lines.len().to_string())));
    }
    rows
}

/// What another party is doing, in a word or two.
pub fn presence<K: Kind>(view: &SeatView<K>, table: Option<&TableStatus>, party: PartyId) -> Words {
    let is_person = view.people.contains(&party);
    match view.phase {
        _ if table.is_some_and(|table| table.away.contains(&party)) => Tone::Bad.words("dropped out"),
        Phase::Voting if view.awaited.contains(&party) => Tone::Warning.words("deciding"),
        Phase::Voting if is_person => Tone::Good.words("voted"),
        Phase::Voting => Tone::Muted.words("ready"),
        _ => Tone::Muted.words(if is_person { "person" } else { "bot" }),
    }
}

pub fn message<K: Kind>(view: &SeatView<K>, Message { by, text, .. }: &Message) -> Text {
    text![Tone::Party(*by).words(view.name(*by)).strong(), format!(": {text}")]
}

/// It stays for its round and the next, and says how many came before it in that time. `screen` has them all.
pub fn latest_message<K: Kind>(view: &SeatView<K>, screen: &str) -> Option<Text> {
    let mut recent = view.messages.iter().rev().take_while(|sent| sent.round + 1 >= view.round);
    let mut line = message(view, recent.next()?);
    if let earlier @ 1.. = recent.count() {
        line.push(Tone::Muted.words(format!(" (+{earlier} in {screen})")).into());
    }
    Some(line)
}

/// The latest messages of the table.
pub fn messages<K: Kind>(view: &SeatView<K>, most: usize) -> Vec<Text> {
    view.messages[view.messages.len().saturating_sub(most)..].iter().map(|sent| message(view, sent)).collect()
}
