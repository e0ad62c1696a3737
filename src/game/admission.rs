//! Who may take which seat of a room: by a card's code, by a browser's ticket, or by the room's code.

use std::io;

use super::Game;
use super::door::{TableSeat, Ticket};
use super::hosted_table::Presence;
use super::room::{Room, State};
use super::workshop::{matches_code, random_code};
use crate::negotiation::{Kind, PartyId};

impl<K: Kind> Room<K> {
    /// By table and party.
    pub fn codes(&self) -> Vec<Vec<String>> {
        self.state().workshop.codes.clone()
    }

    /// The seat of a code, typed in any letter case, with or without its hyphen.
    pub fn seat_of(&self, code: &str) -> Option<TableSeat> {
        let (table, party) = self.state().workshop.seat(code)?;
        Some(TableSeat { table, party: PartyId(party) })
    }

    pub fn room_code(&self) -> Option<String> {
        self.state().door.room_code.clone()
    }

    pub fn is_room_code(&self, typed: &str) -> bool {
        self.room_code().is_some_and(|code| matches_code(&code, typed))
    }

    pub fn projector_code(&self) -> String {
        self.state().door.projector_code.clone()
    }

    pub fn is_projector_code(&self, typed: &str) -> bool {
        matches_code(&self.projector_code(), typed)
    }

    /// Each opening draws a new code, so that one which was closed stays useless.
    pub fn set_room_code(&self, is_open: bool) -> io::Result<()> {
        let mut state = self.state();
        if is_open != state.door.room_code.is_some() {
            state.door.room_code = is_open.then(random_code).transpose()?;
        }
        self.save_door(&mut state);
        Ok(())
    }

    /// A ticket that cannot be saved still works until the host stops.
    fn save_door(&self, state: &mut State<K>) {
        let error = state.door.save(&self.folder).err();
        state.warning = error.map(|error| format!("After a restart, browsers will have to join again ({error})."));
    }

    fn save_codes(&self, state: &mut State<K>) {
        self.save_door(state);
        if let Err(error) = state.workshop.save(&self.folder) {
            state.warning = Some(format!("The changed codes cannot be saved ({error})."));
        }
    }

    pub fn ticket(&self, id: &str, secret: &str) -> Option<Ticket> {
        let state = self.state();
        let exists = |ticket: &&Ticket| {
            state.tables.get(ticket.seat.table).is_some_and(|table| ticket.seat.party.0 < table.seats.len())
        };
        state.door.ticket(id, secret).filter(exists).cloned()
    }

    /// Any other browser loses the seat.
    pub fn issue_ticket(&self, seat: TableSeat) -> io::Result<Ticket> {
        let mut state = self.state();
        let ticket = state.door.issue(seat)?;
        self.save_door(&mut state);
        Ok(ticket)
    }

    pub fn revoke_ticket(&self, seat: TableSeat) {
        let mut state = self.state();
        if state.door.revoke(seat) {
            self.save_door(&mut state);
        }
    }

    /// Whether somebody is at a seat, or may come back to it.
    pub fn is_taken(&self, seat: TableSeat) -> bool {
        let state = self.state();
        let table = &state.tables[seat.table];
        table.seats[seat.party].connection.is_some()
            || state.door.has_ticket(seat)
            || table.session.inspect(Game::people).contains(&seat.party)
    }

    /// One table fills before the next. A seat that the facilitator has given to a bot stays with it.
    pub fn free_seat(&self) -> Option<TableSeat> {
        let tables = self.tables();
        let is_free = |seat: &TableSeat| {
            let table = &tables[seat.table];
            !table.is_over() && !table.seats[seat.party].is_handed_over && !self.is_taken(*seat)
        };
        let seats = |table: usize| self.case.party_ids().map(move |party| TableSeat { table, party });
        (0..tables.len()).flat_map(seats).find(is_free)
    }

    /// Two seats exchange their guests, if they have any. Codes and tickets go with them, so a browser follows by itself.
    pub fn swap_guests(&self, one: TableSeat, other: TableSeat) {
        self.update(|state| {
            let codes = &mut state.workshop.codes;
            let code = codes[one.table][one.party].clone();
            codes[one.table][one.party] = std::mem::replace(&mut codes[other.table][other.party], code);
            for ticket in &mut state.door.tickets {
                if ticket.seat == one || ticket.seat == other {
                    ticket.seat = if ticket.seat == one { other } else { one };
                }
            }
            self.save_codes(state);
            [one, other].into_iter().for_each(|seat| Self::vacate(state, seat));
        });
    }

    /// Puts a guest out. The seat gets a new code, or their card would let them back in.
    pub fn remove_guest(&self, seat: TableSeat) -> io::Result<()> {
        let code = random_code()?;
        self.update(|state| {
            state.workshop.codes[seat.table][seat.party] = code;
            state.door.revoke(seat);
            self.save_codes(state);
            Self::vacate(state, seat);
        });
        Ok(())
    }

    fn vacate(state: &mut State<K>, seat: TableSeat) {
        let table = &mut state.tables[seat.table];
        table.seats[seat.party] = Presence::default();
        table.leave_to_bot(seat.party);
    }
}
