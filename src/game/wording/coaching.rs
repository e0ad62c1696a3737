//! The debrief's page on one party's own play, at the full level.

use super::money::MoneyFormat;
use super::text::{Text, Tone, strong, text};
use crate::game::coaching::ConcernResult;
use crate::game::{Coaching, Debrief, PartyResult};
use crate::negotiation::{Money, PartyId, capitalised, count, listed};

pub const PAGE: &str = "Score";
pub const VERDICT_TITLE: &str = "How you did";
pub const REGRETS_TITLE: &str = "What could have raised your score, at most";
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
        let start = format!("Approving every gain would score about {}, so your play made ", amounts.signed(score));
        text![start, amounts.gain(mine.score - score), "."]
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
        (
            if earnings.bargaining < Money::ZERO { "Less than even shares" } else { "More than even shares" },
            earnings.bargaining,
        ),
        ("Padding your prices", earnings.padding),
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

/// Something that the score could have had, and how to get it.
struct Regret {
    amount: Money,
    cause: String,
    advice: &'static str,
}

/// What was left on the table, the dearest first, and advice on the dearest.
pub fn regrets(debrief: &Debrief, coaching: &Coaching) -> (Vec<Text>, Option<Text>) {
    let amounts = MoneyFormat::around(debrief.alone);
    let mut regrets: Vec<Regret> = unmet_concerns(debrief, coaching);
    regrets.extend(overpaying(debrief, coaching));
    regrets.extend(of_rounds(debrief, coaching));
    regrets.retain(|regret| regret.amount > Money::ZERO);
    regrets.sort_by_key(|regret| -regret.amount);
    let advice = regrets.first().map(|regret| text![Tone::Accent.words("Next time: "), regret.advice]);
    let line = |regret: Regret| text![strong(amounts.plain(regret.amount)), format!(" {}.", regret.cause)];
    (regrets.into_iter().map(line).collect(), advice)
}

fn unmet_concerns(debrief: &Debrief, coaching: &Coaching) -> Vec<Regret> {
    let rounds = debrief.rules.rounds;
    let regret = |concern: &ConcernResult| Regret {
        amount: concern.worth.scaled((rounds - concern.rounds_held) as f64 / rounds as f64),
        cause: format!(
            "by meeting your concern ({}) in {}",
            concern.id,
            count(rounds - concern.rounds_held, "more round")
        ),
        advice: "try a rework in round 1, since a concern pays in every round. Keep it if it costs less than it is \
                 worth, and keep a move to pay what the others then lack.",
    };
    coaching.concerns.iter().map(regret).collect()
}

fn overpaying(debrief: &Debrief, coaching: &Coaching) -> Option<Regret> {
    let softest = PartyId::all(coaching.overpaid.len()).max_by_key(|&party| coaching.overpaid[party])?;
    Some(Regret {
        amount: coaching.overpaid.iter().copied().sum(),
        cause: format!("by paying just what they would sign for, above all {}", debrief.parties[softest].name),
        advice: "ask early who would sign for less, and from then on offer each party only what it needs. A share \
                 that you win stays yours in all later rounds.",
    })
}

fn of_rounds(debrief: &Debrief, coaching: &Coaching) -> Vec<Regret> {
    let regret = |rounds: Vec<(usize, Money)>, what: &str, advice: &'static str| {
        let numbers: Vec<String> = rounds.iter().map(|(round, _)| round.to_string()).collect();
        let cause = format!("in round{} {}, {what}", if rounds.len() > 1 { "s" } else { "" }, listed(&numbers));
        Regret { amount: rounds.iter().map(|&(_, amount)| amount).sum(), cause, advice }
    };
    let lost = |is_own_doing: bool| {
        let rounds = coaching.lost_rounds.iter().filter(|lost| lost.is_own_doing == is_own_doing);
        rounds.map(|lost| (lost.round, lost.cost)).collect()
    };
    let in_score = |&(round, more): &(usize, Money)| (round, more.scaled(1.0 / debrief.rules.rounds as f64));
    vec![
        regret(
            lost(true),
            "where only your own veto stood in the way",
            "approve a modest gain too; a lost round stays lost.",
        ),
        regret(
            lost(false),
            "where others vetoed what you wanted",
            "ask who is in the way before you vote, and offer the plan with what they lack.",
        ),
        regret(
            coaching.outranked.iter().map(in_score).collect(),
            "where a better proposal passed too",
            "once all would sign the proposal that you like best, approve no other.",
        ),
        regret(
            coaching.timid_rounds.clone(),
            "where a bolder plan was on the ballot",
            "build your offer on the plan with the largest even share, whoever proposed it. An early step counts \
             most often.",
        ),
    ]
}
