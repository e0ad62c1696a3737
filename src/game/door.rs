//! How browsers get into a workshop, and stay in: the room's code, and a ticket for each seat that one holds.

use std::io;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::workshop::{is_code, is_same_secret, random_code, random_letters, replace_secret};
use crate::negotiation::PartyId;

const FILE: &str = "browsers.json";
/// A ticket is never typed, so it can be long: 26 letters are 128 bits.
const SECRET_LETTERS: usize = 26;
/// Enough to tell the tickets of one browser apart.
const ID_LETTERS: usize = 8;
/// Far more than the tickets of the largest workshop take.
const MOST_BYTES: u64 = 1 << 22;

/// One seat of a workshop. Tables count from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct TableSeat {
    pub table: usize,
    pub party: PartyId,
}

/// What a browser shows in place of a seat's code. The id names its page, and is no secret.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Ticket {
    pub id: String,
    pub secret: String,
    pub seat: TableSeat,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Door {
    format: u32,
    pub tickets: Vec<Ticket>,
    /// While there is one, it hands out the free seats.
    pub room_code: Option<String>,
    /// Opens the projector's page, which shows the room's code.
    pub projector_code: String,
}

impl Door {
    /// The door that was saved in `folder`. A damaged one is replaced: the cards let everybody in again.
    pub fn open(folder: &Path) -> io::Result<Self> {
        let is_sound = |door: &Self| {
            door.format == 1
                && door.room_code.iter().chain([&door.projector_code]).all(|code| is_code(code))
                && door.tickets.iter().all(|ticket| ticket.secret.len() == SECRET_LETTERS)
        };
        let file =
            std::fs::File::open(folder.join(FILE)).map(|file| io::BufReader::new(io::Read::take(file, MOST_BYTES)));
        match file.ok().and_then(|file| serde_json::from_reader(file).ok()).filter(is_sound) {
            Some(door) => Ok(door),
            None => Ok(Self { format: 1, tickets: Vec::new(), room_code: None, projector_code: random_code()? }),
        }
    }

    pub fn save(&self, folder: &Path) -> io::Result<()> {
        replace_secret(&folder.join(FILE), &serde_json::to_vec_pretty(self)?)
    }

    /// A new ticket for a seat, in place of its old one.
    pub fn issue(&mut self, seat: TableSeat) -> io::Result<Ticket> {
        let ticket = Ticket { id: random_letters(ID_LETTERS)?, secret: random_letters(SECRET_LETTERS)?, seat };
        self.revoke(seat);
        self.tickets.push(ticket.clone());
        Ok(ticket)
    }

    /// Returns whether the seat had a ticket.
    pub fn revoke(&mut self, seat: TableSeat) -> bool {
        self.tickets.extract_if(.., |ticket| ticket.seat == seat).count() > 0
    }

    pub fn has_ticket(&self, seat: TableSeat) -> bool {
        self.tickets.iter().any(|ticket| ticket.seat == seat)
    }

    pub fn ticket(&self, id: &str, secret: &str) -> Option<&Ticket> {
        self.tickets
            .iter()
            .find(|ticket| ticket.id == id && is_same_secret(ticket.secret.as_bytes(), secret.as_bytes()))
    }
}
