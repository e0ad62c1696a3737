//! The moves of the full level, and what a seat hears.

use super::money::MoneyFormat;
use super::text::{Control, Text, Tone, Words, strong, text};
use crate::game::{Answer, Heard, SeatView, Talk, letter};
use crate::negotiation::{Author, Kind, Money, PartyId, count, listed};

pub const ASK_HELP: &str = "It says how much more it needs to sign, or how much less would do, or which concern is \
    in its way. Not everybody tells the truth.";
pub const OFFER_HELP: &str = "Put this plan on the ballot with payments of your choice. Each bot says at once \
    whether it would sign. One that refuses asks more of your next offers, the more the greedier you were.";
pub const TELL_HELP: &str = "From the next round on, every draft keeps this concern, even if that costs the group \
    much of its saving. In every round a tough party or a bluffer will each charge you half its worth.";
pub const REPLY_HELP: &str = "Your answer costs no move, and does not bind you.";

pub fn audit_help<K: Kind>(view: &SeatView<K>) -> String {
    format!(
        "If its prices are padded, it must drop the padding, give back what that has brought it, and pay you {0}. If \
         they are true, you pay the auditor {0}, and it will not forget. The fee is paid once.",
        fee(view)
    )
}

fn fee<K: Kind>(view: &SeatView<K>) -> String {
    MoneyFormat::for_seat(view).plain(view.full.as_ref().map_or(Money::ZERO, |full| full.audit_fee))
}

/// Such as "1 move left".
pub fn moves_left<K: Kind>(view: &SeatView<K>) -> String {
    format!("{} left", count(view.moves_left(), "move"))
}

fn name<K: Kind>(view: &SeatView<K>, party: PartyId) -> Words {
    Tone::Party(party).words(view.name(party))
}

/// A name inside a sentence.
fn object<K: Kind>(view: &SeatView<K>, party: PartyId) -> Words {
    if party == view.me { Tone::Party(party).words("you") } else { name(view, party) }
}

/// What an answer comes to, in a few words.
fn gist<K: Kind>(view: &SeatView<K>, answer: &Answer) -> Words {
    let amounts = MoneyFormat::for_seat(view);
    let spare = answer.need.map(|need| amounts.need(need)).and_then(|need| need.strip_prefix('-').map(str::to_owned));
    match (answer.would_sign, answer.need, spare) {
        (true, _, Some(spare)) => Tone::Good.words(format!("would sign for {spare} less")),
        (true, ..) => Tone::Good.words("would sign"),
        (false, Some(need), _) => Tone::Bad.words(format!("needs {} more", amounts.need(need))),
        (false, None, _) => Tone::Bad.words("would not sign"),
    }
}

pub fn sentence<K: Kind>(view: &SeatView<K>, heard: &Heard) -> Text {
    let concern = heard.concern.as_ref().map_or("", |concern| &concern.text);
    match heard.talk {
        Talk::Asked { by, party, proposal } => {
            text![name(view, by), " asked ", object(view, party), format!(" about {}.", letter(proposal))]
        }
        Talk::Answered { by, proposal, ref answer, .. } => {
            let is_price_free = !view.has_payments() && !view.people.contains(&by);
            let wish = match answer.concern {
                Some(_) => format!(" It wants {concern}."),
                None if is_price_free && !answer.would_sign => " It wants its own work left as it stands.".to_owned(),
                None => String::new(),
            };
            let remark = Tone::Muted.words(format!(" \"{}\"", answer.remark));
            text![strong(format!("{}: ", letter(proposal))), name(view, by), " ", gist(view, answer), ".", wish, remark]
        }
        Talk::Told { by, ref charges, .. } => {
            text![
                name(view, by),
                format!(" told the table: {concern}."),
                Tone::Warning.words(charged(view, by, charges))
            ]
        }
        Talk::Audited { by, party, returned } => {
            let (amounts, is_me) = (MoneyFormat::for_seat(view), party == view.me);
            let finding = match returned {
                Some(returned) => {
                    let pays = if is_me { "You pay" } else { "It pays" };
                    let auditor = if by == view.me { "you" } else { view.name(by) };
                    let back = match returned.among_others(party.0, view.parties.len())[view.me] {
                        _ if returned == Money::ZERO => String::new(),
                        _ if is_me => format!(", and give {} back", amounts.plain(returned)),
                        part => format!(
                            ", and gives back {}, of which you get {}",
                            amounts.plain(returned),
                            amounts.plain(part)
                        ),
                    };
                    Tone::Warning.words(format!(
                        "padded. {pays} {auditor} {}{back}. What stands is settled anew at true prices.",
                        fee(view)
                    ))
                }
                None if by == view.me => Tone::Bad.words(format!("the prices are true. You pay {}.", fee(view))),
                None => Tone::Plain.words("the prices are true."),
            };
            text![name(view, by), " audited ", object(view, party), ": ", finding]
        }
        Talk::Rumour { about } if about == view.me && view.stance.margin == 0 && !was_caught(view) => {
            text!["Rumour has it that your prices look high. In truth they are honest."]
        }
        Talk::Rumour { about } if about == view.me => {
            text![Tone::Warning.words("Rumour has it that your prices look high.")]
        }
        Talk::Rumour { about } => text!["Rumour has it that the prices of ", name(view, about), " look high."],
    }
}

fn was_caught<K: Kind>(view: &SeatView<K>) -> bool {
    let mut heard = view.full.iter().flat_map(|full| &full.heard);
    heard.any(|heard| matches!(heard.talk, Talk::Audited { party, returned: Some(_), .. } if party == view.me))
}

fn charged<K: Kind>(view: &SeatView<K>, by: PartyId, charges: &[Money]) -> String {
    let amounts = MoneyFormat::for_seat(view);
    let charging = view.others().filter(|&party| by == view.me && charges[party] > Money::ZERO);
    let charges: Vec<String> =
        charging.map(|party| format!("{} charges {}", view.name(party), amounts.plain(charges[party]))).collect();
    if charges.is_empty() { String::new() } else { format!(" {} a round for it.", listed(&charges)) }
}

/// The talk of one round, counted from 1. A question of the seat's own shows in its answer.
pub fn of_round<K: Kind>(view: &SeatView<K>, round: usize) -> Vec<Text> {
    let heard = view.full.iter().flat_map(|full| &full.heard).filter(|heard| heard.round == round);
    let is_answered_at_once =
        |heard: &&Heard| matches!(heard.talk, Talk::Asked { party, .. } if !view.people.contains(&party));
    let question = view.full.as_ref().and_then(|full| full.question).filter(|_| view.must_vote());
    let prompt = question.map(|(party, about)| {
        text![name(view, party), format!(" would like your answer on {}, under ", letter(about)), Control::Talk, "."]
    });
    let sentences = heard.filter(|heard| !is_answered_at_once(heard)).map(|heard| sentence(view, heard));
    sentences.chain(answering_offer(view)).chain(prompt).collect()
}

/// Points to the offer with which a bot has just answered another.
fn answering_offer<K: Kind>(view: &SeatView<K>) -> Option<Text> {
    let ballot = view.ballot()?;
    let [.., refused, last] = &ballot.proposals[..] else { return None };
    let (Author::Counter(_), Author::Offer(bot)) = (refused.author, last.author) else { return None };
    Some(text![
        name(view, bot),
        strong(format!(" answers with {}", letter(ballot.proposals.len() - 1))),
        ": the same plan on its terms, if all agree. You would gain ",
        MoneyFormat::for_seat(view).gain(ballot.gain(&last.position)),
        "."
    ])
}

/// What a closed round has shown: who signed against their word, and what the others have told or audited.
pub fn after_round<K: Kind>(view: &SeatView<K>, index: usize) -> Vec<Text> {
    let (round, mut lines) = (&view.rounds[index], Vec::new());
    for heard in view.full.iter().flat_map(|full| &full.heard).filter(|heard| heard.round == index + 1) {
        match heard.talk {
            Talk::Answered { by, proposal, ref answer, .. }
                if by != view.me && !answer.would_sign && !round.vetoers(proposal).contains(&by) =>
            {
                lines.push(text![
                    name(view, by),
                    format!(" said that {} was not enough, and then approved it.", letter(proposal))
                ]);
            }
            Talk::Told { by, .. } | Talk::Audited { by, .. } if by != view.me => lines.push(sentence(view, heard)),
            _ => {}
        }
    }
    lines
}
