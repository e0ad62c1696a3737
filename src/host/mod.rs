//! Serves a workshop's seats over SSH, and in `http` to browsers. A guest gets the screens of their seat, and nothing else.

mod connection;
mod guest;
mod http;
mod keys;
mod server;
#[cfg(test)]
mod tests;
mod throttle;

use std::io;
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::path::Path;
use std::sync::Arc;

use russh::keys::PrivateKey;
use russh::keys::ssh_key::LineEnding;
use russh::keys::ssh_key::private::Ed25519Keypair;
use tokio::sync::watch;

pub use http::WebServer;
pub use server::Server;

use crate::game::{GuestSeat, Room, write_secret};
use crate::report::Links;
use crate::tui::{App, Draw, Guest, Look};

/// A room's seats behind the server.
pub struct Seats<K: Draw> {
    pub room: Arc<Room<K>>,
    pub look: Arc<Look>,
}

impl<K: Draw> connection::SeatDirectory for Seats<K> {
    fn knows(&self, code: &str) -> bool {
        self.room.seat_of(code).is_some()
    }

    fn open(&self, code: &str) -> Option<(App, watch::Receiver<()>)> {
        let place = self.room.seat_of(code)?;
        // A browser that held the seat would take it back by itself.
        self.room.revoke_ticket(place);
        let seat = GuestSeat::take(Arc::clone(&self.room), place);
        // A table keeps its notifier from one play to the next.
        let changes = seat.handle().subscribe();
        Some((App::new(Arc::clone(&self.look), Box::new(Guest::new(seat))), changes))
    }
}

/// The host key kept at `path`, which is made on first use. The warning says if it could not be kept.
pub fn host_key(path: &Path) -> io::Result<(PrivateKey, Option<String>)> {
    if let Ok(text) = std::fs::read(path) {
        let damaged = |error| {
            io::Error::other(format!(
                "the host key {} is damaged ({error}); delete it to get a new one",
                path.display()
            ))
        };
        return Ok((PrivateKey::from_openssh(text).map_err(damaged)?, None));
    }
    let mut seed = [0; 32];
    getrandom::fill(&mut seed).map_err(|error| io::Error::other(error.to_string()))?;
    let key = PrivateKey::from(Ed25519Keypair::from_seed(&seed));
    let saved = write_secret(path, key.to_openssh(LineEnding::LF).map_err(io::Error::other)?.as_bytes());
    Ok((
        key,
        saved
            .err()
            .map(|error| format!("the host key cannot be kept ({error}), so ssh will warn guests after a restart")),
    ))
}

/// The command by which a guest joins, with `CODE` for their code.
pub fn join_command(address: SocketAddr) -> String {
    format!(
        "ssh -p {} CODE@{}",
        address.port(),
        reachable(address).map_or("THIS-MACHINE".to_owned(), |ip| ip.to_string())
    )
}

/// Where browsers find a server that listens at `address`.
pub fn links(address: SocketAddr) -> Links {
    let ip = reachable(address).unwrap_or(Ipv4Addr::LOCALHOST.into());
    Links::plain(&SocketAddr::new(ip, address.port()).to_string())
}

fn reachable(address: SocketAddr) -> Option<IpAddr> {
    if address.ip().is_unspecified() { outward_address() } else { Some(address.ip()) }
}

/// One of this machine's own addresses that others could reach, read from its network interfaces.
fn outward_address() -> Option<IpAddr> {
    let addresses = if_addrs::get_if_addrs()
        .ok()?
        .into_iter()
        .filter(|interface| !interface.is_loopback() && interface.ip().is_ipv4());
    // Bridges for containers and virtual machines lead nowhere.
    let is_virtual =
        |name: &str| ["docker", "br-", "virbr", "veth", "vmnet"].iter().any(|prefix| name.starts_with(prefix));
    addresses.min_by_key(|interface| is_virtual(&interface.name)).map(|interface| interface.ip())
}
