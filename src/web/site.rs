//! A room's pages, and the browsers that hold its seats.

use std::collections::HashMap;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use tokio::sync::watch;

use super::address::{Address, Fields};
use super::guest::Guest;
use super::kinds::Browse;
use super::page::Page;
use super::{actions, entrance, projector, screens};
use crate::game::wording::room;
use crate::game::{GuestSeat, Room, TableSeat, Ticket};
use crate::report::Links;

/// A phone locks itself while its owner talks. So a browser counts as gone only after this many times the grace.
const SLEEP_IN_GRACES: u32 = 4;
/// An open page asks for news more often than this.
const LEAST_SLEEP: Duration = Duration::from_secs(15);

/// Why a browser asks for a page.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Visit {
    /// Its user has come to it.
    Load,
    /// It wants news.
    Poll,
    /// The server looks again whether there is any. That is no sign of life.
    Recheck,
}

pub enum Arrival {
    Seated(Ticket),
    Unknown,
    RoomIsFull,
}

/// A workshop of any kind, as a server sees it. A page for a ticket holds only what that ticket's seat may know.
pub trait Site: Send + Sync + 'static {
    fn links(&self) -> &Links;

    /// Whether it is a seat's code, or the room's.
    fn knows(&self, code: &str) -> bool;
    fn is_room_code(&self, code: &str) -> bool;
    fn invitation(&self, code: &str) -> Option<Page>;
    /// `held` are the tickets that the browser has already. One that fits the code is kept.
    fn admit(&self, code: &str, form: &Fields, held: &[Ticket]) -> io::Result<Arrival>;
    fn ticket(&self, id: &str, secret: &str) -> Option<Ticket>;

    /// The page, and what fires when it may have changed. `ticket` must have been looked up just now.
    fn page(&self, ticket: &Ticket, address: Address, visit: Visit) -> (Page, watch::Receiver<()>);
    /// Returns the page to go to.
    fn act(&self, ticket: &Ticket, address: Address, fields: &Fields) -> Address;
    fn is_projector_code(&self, code: &str) -> bool;
    fn projector(&self) -> Page;

    /// Gives up the seats of browsers that have been silent for too long. Their tickets still hold.
    fn drop_silent(&self);
}

pub struct RoomSite<K: Browse> {
    room: Arc<Room<K>>,
    links: Links,
    sleep: Duration,
    /// By the id of their tickets, each with its last sign of life.
    guests: Mutex<HashMap<String, (Guest<K>, Instant)>>,
    /// The last form by which each seat was taken, with the ticket that it got.
    arrivals: Mutex<HashMap<TableSeat, (String, Ticket)>>,
}

impl<K: Browse> RoomSite<K> {
    pub fn new(room: Arc<Room<K>>, links: Links) -> Self {
        let sleep = (SLEEP_IN_GRACES * room.grace()).max(LEAST_SLEEP);
        Self { room, links, sleep, guests: Mutex::default(), arrivals: Mutex::default() }
    }

    fn guests(&self) -> MutexGuard<'_, HashMap<String, (Guest<K>, Instant)>> {
        self.guests.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes the ticket's seat, unless its browser has that already.
    fn with_guest<T>(&self, ticket: &Ticket, is_alive: bool, work: impl FnOnce(&mut Guest<K>) -> T) -> T {
        let mut guests = self.guests();
        let (mut guest, last_seen) = match guests.remove(&ticket.id) {
            Some((guest, last_seen)) if guest.place == ticket.seat && !guest.seat.is_replaced() => (guest, last_seen),
            known => {
                let mut guest = Guest::new(GuestSeat::take(Arc::clone(&self.room), ticket.seat), ticket.seat);
                if known.is_some_and(|(old, _)| old.place != ticket.seat) {
                    guest.tell(room::MOVED);
                }
                (guest, Instant::now())
            }
        };
        let result = work(&mut guest);
        guests.insert(ticket.id.clone(), (guest, if is_alive { Instant::now() } else { last_seen }));
        result
    }

    fn name(&self, seat: TableSeat) -> String {
        format!("{}, at table {}", self.room.case.parties[seat.party].name, seat.table + 1)
    }
}

impl<K: Browse> Site for RoomSite<K> {
    fn links(&self) -> &Links {
        &self.links
    }

    fn knows(&self, code: &str) -> bool {
        self.room.seat_of(code).is_some() | self.room.is_room_code(code)
    }

    fn is_room_code(&self, code: &str) -> bool {
        self.room.is_room_code(code)
    }

    fn invitation(&self, code: &str) -> Option<Page> {
        let seat = self.room.seat_of(code);
        let is_open = seat.is_some_and(|seat| self.room.table(seat.table).seats[seat.party].connection.is_some());
        self.knows(code)
            .then(|| entrance::invitation(&self.room.case.about.name, seat.map(|seat| self.name(seat)), is_open))
    }

    fn admit(&self, code: &str, form: &Fields, held: &[Ticket]) -> io::Result<Arrival> {
        if !self.knows(code) {
            return Ok(Arrival::Unknown);
        }
        let seat = self.room.seat_of(code);
        let once = form.text("do").filter(|once| once.len() == entrance::ONCE_LETTERS);
        let mut arrivals = self.arrivals.lock().unwrap_or_else(PoisonError::into_inner);
        let repeated = arrivals.values().find(|(other, _)| Some(other.as_str()) == once);
        let repeated = repeated.and_then(|(_, ticket)| self.room.ticket(&ticket.id, &ticket.secret));
        let ticket = match held.iter().chain(&repeated).find(|ticket| seat.is_none_or(|seat| seat == ticket.seat)) {
            Some(ticket) => ticket.clone(),
            None => match seat.or_else(|| self.room.free_seat()) {
                Some(seat) => self.room.issue_ticket(seat)?,
                None => return Ok(Arrival::RoomIsFull),
            },
        };
        arrivals.extend(once.map(|once| (ticket.seat, (once.to_owned(), ticket.clone()))));
        self.with_guest(&ticket, true, |_| ());
        Ok(Arrival::Seated(ticket))
    }

    fn ticket(&self, id: &str, secret: &str) -> Option<Ticket> {
        self.room.ticket(id, secret)
    }

    fn page(&self, ticket: &Ticket, address: Address, visit: Visit) -> (Page, watch::Receiver<()>) {
        self.with_guest(ticket, visit != Visit::Recheck, |guest| {
            let changes = guest.handle.subscribe();
            if visit == Visit::Load {
                // A notice stays for the page that first shows it.
                guest.notice.take_if(|(_, was_shown)| std::mem::replace(was_shown, true));
            }
            let view = guest.refresh();
            (screens::page(guest, &view, address), changes)
        })
    }

    fn act(&self, ticket: &Ticket, address: Address, fields: &Fields) -> Address {
        self.with_guest(ticket, true, |guest| actions::carry_out(guest, address, fields))
    }

    fn is_projector_code(&self, code: &str) -> bool {
        self.room.is_projector_code(code)
    }

    fn projector(&self) -> Page {
        projector::page(&self.room, &self.links)
    }

    fn drop_silent(&self) {
        self.guests().retain(|_, (guest, last_seen)| {
            if guest.seat.is_at_rest() && !guest.seat.is_replaced() {
                // Phones are in pockets while the facilitator speaks.
                *last_seen = Instant::now();
            }
            last_seen.elapsed() < self.sleep
        });
    }
}
