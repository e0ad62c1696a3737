//! The debrief's page on one party's own play, at the full level.

use super::money::MoneyFormat;
use super::text::{Text, Tone, strong, text};
use crate::game::{Coaching, Debrief, PartyResult};
use crate::negotiation::{Money, capitalised, count, listed};

pub const PAGE: &str = "Score";
pub const CAUSES_TITLE: &str = "Where your score came from, in an average round";

/// The score beside the target, and beside doing nothing clever.
pub fn verdict(debrief: &Debrief, mine: &PartyResult, coaching: &Coaching) -> Vec<Text> {
    let amounts = MoneyFormat::around(debrief.alone);
    let mut first = text!["You scored ", amounts.gain(mine.score)];
    match mine.target.filter(|_| debrief.rules.terms.mechanism.has_payments()) {
        Some(target) if mine.score >= target => first.extend(text![
            ", and ",
            Tone::Good.words("met").strong(),
            format!(" your target of {}.", amounts.plain(target))
        ]),
        Some(target) => first.extend(text![
            ", ",
            strong(amounts.plain(target - mine.score)),
            format!(" short of your target of {}.", amounts.plain(target))
        ]),
        None => first.extend(text!["."]),
    }
    let approving = coaching.approving.map(|score| {
        text![format!("Approving every gain would have scored about {} on this deal.", amounts.signed(score))]
    });
    [first].into_iter().chain(approving).collect()
}

/// The parts of the score. They add up to it.
pub fn causes(debrief: &Debrief, coaching: &Coaching) -> Vec<(String, Money)> {
    let earnings = &coaching.earnings;
    let is_paid = debrief.rules.terms.mechanism.has_payments();
    let plain_share = earnings.gain - earnings.padding - earnings.bargaining;
    let mut causes =
        vec![(if is_paid { "An even share of the saving" } else { "Your own costs" }.to_owned(), plain_share)];
    let others = [
        ("Bargaining over shares", earnings.bargaining),
        ("Your margin", earnings.padding),
        ("Audits", earnings.audits),
        ("Charges for telling", earnings.charges),
    ];
    causes.extend(
        others.into_iter().filter(|cause| cause.1 != Money::ZERO).map(|(label, amount)| (label.to_owned(), amount)),
    );
    for (concern, &earned) in coaching.concerns.iter().zip(&earnings.concerns) {
        causes.push((
            format!("{}, met in {} of {}", capitalised(&concern.id), concern.rounds_held, debrief.rules.rounds),
            earned,
        ));
    }
    causes
}

/// What was left on the table, the dearest first.
pub fn regrets(debrief: &Debrief, coaching: &Coaching) -> Vec<Text> {
    let (amounts, rounds) = (MoneyFormat::around(debrief.alone), debrief.rules.rounds);
    let mut regrets: Vec<(Money, String)> = Vec::new();
    for concern in coaching.concerns.iter().filter(|concern| concern.rounds_held < rounds) {
        let missed = concern.worth.scaled((rounds - concern.rounds_held) as f64 / rounds as f64);
        regrets.push((
            missed,
            format!(
                "for {} in which your concern was not met: {}",
                count(rounds - concern.rounds_held, "round"),
                concern.text
            ),
        ));
    }
    if let Some(&(round, more)) = coaching.outranked.iter().max_by_key(|&&(_, more)| more) {
        let cause = format!("in round {round}, where a better proposal passed too, but lost to one that you approved");
        regrets.push((more.scaled(1.0 / rounds as f64), cause));
    }
    for is_own_doing in [true, false] {
        let lost: Vec<_> = coaching.lost_rounds.iter().filter(|lost| lost.is_own_doing == is_own_doing).collect();
        let numbers: Vec<String> = lost.iter().map(|lost| lost.round.to_string()).collect();
        let which = format!("round{} {}", if lost.len() > 1 { "s" } else { "" }, listed(&numbers));
        let cause = if is_own_doing { "which your own veto sank" } else { "which others sank" };
        regrets.push((lost.iter().map(|lost| lost.cost).sum(), format!("in {which}, {cause}")));
    }
    if coaching.earnings.bargaining <= Money::ZERO && debrief.rules.terms.mechanism.has_payments() {
        let advice = "In all you got no more than even shares, counting what you paid for reworked plans. Ask who would sign \
                      for less, and offer just that.";
        return [ranked(regrets, amounts), vec![text![advice]]].concat();
    }
    ranked(regrets, amounts)
}

fn ranked(mut regrets: Vec<(Money, String)>, amounts: MoneyFormat) -> Vec<Text> {
    regrets.retain(|regret| regret.0 > Money::ZERO);
    regrets.sort_by_key(|regret| -regret.0);
    regrets.into_iter().map(|(amount, cause)| text![strong(amounts.plain(amount)), format!(" {cause}.")]).collect()
}
