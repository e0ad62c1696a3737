//! A seat's pages. They reach the game through the seat's handle alone.

mod briefing;
mod debrief;
mod history;
mod offer;
mod plan;
mod table;
mod talk;

use super::address::{Address, Screen};
use super::blocks::{Block, Button, Link, Phrase, Section};
use super::guest::Guest;
use super::kinds::Browse;
use super::page::Page;
use crate::game::wording::results::{self, Detail};
use crate::game::wording::{Tone, ballot, guide, plain_text, room};
use crate::game::{Phase, Reading, SeatView, TableStatus};
use crate::negotiation::Kind;

pub fn page<K: Browse>(guest: &Guest<K>, view: &SeatView<K>, address: Address) -> Page {
    let (table, screen) = (guest.seat.status(), address.screen);
    // A new result comes before everything that is about the old ballot.
    let reading = guest.reading().filter(|reading| match reading {
        Reading::Briefing => screen == Screen::Table,
        Reading::Result(_) => matches!(screen, Screen::Table | Screen::Plan | Screen::Offer),
    });
    let go_on = || Block::Buttons(vec![Button::new("Go on", format!("read {}", view.closed_rounds().len())).main()]);
    let sections = match (reading, screen, &guest.draft) {
        (Some(Reading::Briefing), ..) => {
            let mut sections = briefing::sections(view);
            sections.last_mut().into_iter().for_each(|last| last.blocks.push(go_on()));
            sections
        }
        (Some(Reading::Result(index)), ..) => {
            let mut result = Section::from(results::of_round(view, index, Detail::Full));
            result.blocks.push(go_on());
            vec![result]
        }
        (None, Screen::Offer, Some(draft)) if view.must_vote() => offer::sections(view, draft),
        (None, Screen::Table | Screen::Offer, _) => match guest.seat.debrief() {
            Some(books) => debrief::sections(&books, view.me),
            None => table::sections(view, &table, &guest.handle.search()),
        },
        (None, Screen::Plan, _) => plan::sections(guest, view, address),
        (None, Screen::Messages, _) => history::messages(view),
        (None, Screen::History, _) => history::rounds(view, guest.seat.play()),
        (None, Screen::Briefing, _) => briefing::with_delegate_and_help(view),
        (None, Screen::Earlier, _) => match guest.seat.earlier().get(address.part.unwrap_or(0)) {
            Some(books) => debrief::sections(books, view.me),
            None => history::rounds(view, guest.seat.play()),
        },
    };
    let untimed = TableStatus { time_left: None, ..table.clone() };
    let status = guide::status(view, Some(&untimed), reading, false);
    let is_on_ballot = screen == Screen::Table && reading.is_none();
    let moment =
        (screen == Screen::Table).then_some((view.round, view.must_vote(), view.moves_left(), table.are_books_open));
    Page {
        title: format!("{} · {}", plain_text(&status), view.parties[view.me].name),
        heading: heading(view, guest.place.table),
        status: status.into(),
        time_left: table.time_left,
        is_clock_running: table.is_clock_running,
        tabs: tabs(view, &table, screen),
        alerts: alerts(guest, view, &table),
        notes: notes(view, &table, screen, reading),
        sections,
        stamp: guest.stamp(view),
        scene: format!("{screen:?} {reading:?} {:?}", moment.filter(|_| is_on_ballot)),
        is_live: true,
        is_waiting: is_on_ballot && !view.must_vote() && !table.are_books_open,
        is_projected: false,
    }
}

/// The table's number comes first, since a guest who came by the room's code has to find it.
fn heading<K: Kind>(view: &SeatView<K>, table: usize) -> Phrase {
    let name = Tone::Party(view.me).words(&view.parties[view.me].name).strong();
    Phrase(vec![Tone::Plain.words(format!("Table {} · you are ", table + 1)), name])
}

fn tabs<K: Kind>(view: &SeatView<K>, table: &TableStatus, current: Screen) -> Vec<Link> {
    let first = match (table.are_books_open, view.must_vote()) {
        (true, _) => "Debrief",
        (false, true) => "Vote",
        (false, false) => "Table",
    };
    let current = match current {
        Screen::Offer => Screen::Table,
        Screen::Earlier => Screen::History,
        screen => screen,
    };
    let names = [
        (Screen::Table, first),
        (Screen::Plan, "My plan"),
        (Screen::Messages, "Messages"),
        (Screen::History, "History"),
        (Screen::Briefing, "Briefing"),
    ];
    names
        .map(|(screen, name)| Link { label: name.into(), address: Address::of(screen), is_current: screen == current })
        .into()
}

fn alerts<K: Kind>(guest: &Guest<K>, view: &SeatView<K>, table: &TableStatus) -> Vec<Phrase> {
    let warning = view.ballot().and_then(|ballot| room::time_warning(view, table, &ballot.marks));
    let warning = warning.or(room::must_vote_again(view).then_some(room::VOTE_AGAIN));
    let others = guest.notice.as_ref().map(|(notice, _)| notice.as_str()).into_iter().chain(view.warning.as_deref());
    warning
        .map(|warning| Tone::Bad.words(warning).strong().into())
        .into_iter()
        .chain(others.map(Phrase::from))
        .collect()
}

fn notes<K: Kind>(view: &SeatView<K>, table: &TableStatus, screen: Screen, reading: Option<Reading>) -> Vec<Phrase> {
    let mut notes = Vec::from_iter(table.note.map(Phrase::from));
    let is_elsewhere =
        reading.is_some() || matches!(screen, Screen::Messages | Screen::History | Screen::Briefing | Screen::Earlier);
    if view.must_vote() && is_elsewhere {
        notes.push(guide::TABLE_WAITS.into());
    } else if view.must_vote() && view.full.is_some() && screen != Screen::Offer {
        notes.extend(guide::next_step(view, screen == Screen::Table, &[]).map(Phrase::from));
    }
    if screen != Screen::Messages && view.phase != Phase::Over {
        notes.extend(ballot::latest_message(view, "Messages").map(Phrase::from));
    }
    notes
}
