//! A workshop's room: what a guest is told about the clock and the books, and what the projector says.

use std::time::Duration;

use super::money::MoneyFormat;
use super::text::{Text, Tone, Words, clock, strong, text};
use crate::game::{Debrief, HostedTable, Marks, Phase, Room, SeatView, TableStatus, Turnout};
use crate::negotiation::{Kind, Money, PartyId, count};

/// Time enough to mark three proposals and submit.
const WARNING_TIME: Duration = Duration::from_secs(20);

pub const TOO_MANY_MESSAGES: &str = "One message a second, please.";
pub const VOTE_AGAIN: &str = "The ballot has changed since you voted. Look at it, and submit again.";
pub const MOVED: &str = "The facilitator has moved you to this seat.";

/// Shortly before time is up: what will then be cast for the seat.
pub fn time_warning<K: Kind>(view: &SeatView<K>, table: &TableStatus, marks: &Marks) -> Option<&'static str> {
    if !view.must_vote() || marks.approved.is_empty() || table.time_left? > WARNING_TIME {
        return None;
    }
    Some(if marks.is_blank() {
        "Time is nearly up. While all is unmarked, your delegate will vote for you."
    } else if marks.approved.contains(&None) {
        "Time is nearly up. Your marks will stand; unmarked proposals count as vetoed."
    } else {
        "Time is nearly up. Your marks will then be your vote."
    })
}

/// For a seat whose game is over while other tables play on.
pub fn books_shut<K: Kind>(view: &SeatView<K>) -> Vec<Text> {
    let amounts = MoneyFormat::for_seat(view);
    let mut result = match view.full {
        Some(_) => text![strong("Your table is through. "), "You scored ", amounts.gain(view.score)],
        None => {
            text![strong("Your table is through. "), "Against planning alone you end at ", amounts.gain(view.score)]
        }
    };
    result.extend(text![
        view.target().map_or(".".to_owned(), |target| format!("; your target was {}.", amounts.plain(target)))
    ]);
    let why = "Other tables still play on the same figures, so the books stay shut until they finish, or the \
               facilitator opens them.";
    vec![result, text![], text![why]]
}

/// How far a table is, without any figure.
pub fn progress<K: Kind>(room: &Room<K>, table: &HostedTable<K>) -> String {
    let (phase, round) = table.session.inspect(|game| (game.phase(), game.round_number()));
    let left = room.time_left(table).map(|left| format!(", {} left", clock(left))).unwrap_or_default();
    let round = format!("Round {round} of {}", room.rules().rounds);
    match phase {
        Phase::Over => "finished".to_owned(),
        Phase::Reviewing => "closing".to_owned(),
        _ if !table.has_started => "not started".to_owned(),
        _ if !table.is_attended() => "waits for a player".to_owned(),
        Phase::Voting => format!("{round}{left}"),
        Phase::Preparing | Phase::Searching => format!("{round}, searching"),
    }
}

/// Whether the seat had submitted, and has to again.
pub fn must_vote_again<K: Kind>(view: &SeatView<K>) -> bool {
    view.must_vote() && view.ballot().is_some_and(|ballot| ballot.was_submitted)
}

pub const SEAT_MARKS: &str = "● here  ✓ has voted  ! dropped out  ○ empty or bot";

/// One of [`SEAT_MARKS`] for each seat of a table.
pub fn seat_marks<K: Kind>(table: &HostedTable<K>) -> Vec<Words> {
    let (phase, people, awaited) = table.session.inspect(|game| (game.phase(), game.people(), game.awaited()));
    let mark = |seat: PartyId| match table.seats[seat].connection {
        None if people.contains(&seat) => Tone::Bad.words("! "),
        _ if phase == Phase::Voting && people.contains(&seat) && !awaited.contains(&seat) => {
            Tone::Party(seat).words("✓ ")
        }
        Some(_) => Tone::Party(seat).words("● "),
        None => Tone::Muted.words("○ "),
    };
    PartyId::all(table.seats.len()).map(mark).collect()
}

pub fn agreements<K: Kind>(table: &HostedTable<K>) -> String {
    count(table.session.inspect(|game| game.agreements()), "agreement")
}

/// What tells the play at `index` from the others; nothing if there is only one.
pub fn play_name(plays: &[Vec<Debrief>], index: usize) -> String {
    let mechanism = |tables: &Vec<Debrief>| tables.first().map(|debrief| debrief.rules.terms.mechanism);
    let own = mechanism(&plays[index]);
    match plays.iter().filter(|tables| mechanism(tables) == own).count() {
        _ if plays.len() == 1 => String::new(),
        1 => own.map_or("", |mechanism| mechanism.name()).to_owned(),
        _ => format!("play {}", index + 1),
    }
}

/// One bar of the tables' comparison.
pub struct Saving {
    pub label: String,
    pub amount: Money,
    pub figure: Text,
    pub tone: Tone,
}

/// Whether the plays are at the full level, where every round counts and each play has a deal of its own.
pub fn are_dealt(plays: &[Vec<Debrief>]) -> bool {
    plays.iter().flatten().any(|debrief| !debrief.rules.level.is_basic())
}

pub fn savings_title(plays: &[Vec<Debrief>]) -> &'static str {
    if are_dealt(plays) {
        "What each table saved in an average round"
    } else {
        "What each table saved against planning alone"
    }
}

/// The best known saving, and then each table's. Plays on the same figures stand side by side, table by table, and
/// plays on different deals one after the other.
pub fn savings(plays: &[Vec<Debrief>]) -> Vec<Saving> {
    let all: Vec<usize> = (0..plays.len()).collect();
    all.chunks(if are_dealt(plays) { 1 } else { all.len().max(1) }).flat_map(|alike| savings_of(plays, alike)).collect()
}

fn savings_of(plays: &[Vec<Debrief>], alike: &[usize]) -> Vec<Saving> {
    let debriefs = || alike.iter().flat_map(|&play| &plays[play]);
    let Some(best) = debriefs().map(|debrief| debrief.alone - debrief.best).max() else { return Vec::new() };
    let amounts = MoneyFormat::around(debriefs().map(|debrief| debrief.alone).max().unwrap_or_default());
    let label = |what: &str, play: usize| match play_name(plays, play) {
        name if name.is_empty() => what.to_owned(),
        name => format!("{what}, {name}"),
    };
    let best_label = if let &[play] = alike { label("Best known", play) } else { "Best known".to_owned() };
    let mut bars =
        vec![Saving { label: best_label, amount: best, figure: text![amounts.signed(best)], tone: Tone::Good }];
    for table in 0..plays.iter().map(Vec::len).max().unwrap_or(0) {
        for (play, debrief) in alike.iter().filter_map(|&play| Some((play, plays[play].get(table)?))) {
            let (saving, turnout) = (debrief.scored_saving(), debrief.turnout());
            let figure = match turnout {
                Turnout::Nobody | Turnout::Bots => text![Tone::Muted.words("no players")],
                Turnout::Delegates => text![Tone::Muted.words("all votes timed out")],
                Turnout::People if !debrief.has_agreement() && saving == Money::ZERO => text!["no agreement"],
                Turnout::People if !debrief.has_agreement() => text![amounts.gain(saving), " no agreement"],
                Turnout::People if saving > Money::ZERO => {
                    text![amounts.gain(saving), format!(" {}%", Debrief::percent(saving.share_of(best)))]
                }
                Turnout::People => text![amounts.gain(saving)],
            };
            bars.push(Saving {
                label: label(&format!("Table {}", table + 1), play),
                amount: if turnout == Turnout::People { saving } else { Money::ZERO },
                figure,
                tone: if play + 1 == plays.len() { Tone::Accent } else { Tone::Warning },
            });
        }
    }
    bars
}
