//! A full workshop on this machine, half over SSH and half by browser requests: how quickly it answers while all tables
//! search, and whether every vote is kept.

use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use tokio::net::TcpListener;
use tokio::runtime::Runtime;
use tokio::task::JoinSet;

use super::workshop_guests::{Record, play_by_browser, play_by_ssh};
use super::{Bench, Failure, peak_memory};
use crate::chain::Chain;
use crate::game::{CastBy, Debrief, Room, Rules, Saved, Timing, Workshop};
use crate::host::{self, Seats, WebServer};
use crate::negotiation::Case;
use crate::report::{Cell, Links, Sheet};
use crate::scenario::{Scenario, bundled, parse_case};
use crate::web::RoomSite;

/// As the default of `host --grace`.
const GRACE: Duration = Duration::from_secs(30);
/// How often to look whether everybody has joined. No timed action waits for this.
const JOIN_POLL: Duration = Duration::from_millis(50);
/// SSH admits only so many at once from one address, so the guests come in one after the other.
const JOIN_INTERVAL: Duration = Duration::from_millis(20);

fn runtime() -> io::Result<Runtime> {
    tokio::runtime::Builder::new_current_thread().enable_all().build()
}

/// Each table has guests of both sorts.
fn uses_browser(party: usize) -> bool {
    party % 2 == 1
}

/// The clients run in this process too, so the figures include their share of the processor and the memory.
pub fn run(bench: &Bench<'_>) -> Result<Vec<Sheet>, Failure> {
    let scenario = Scenario::parse(bundled::ALL[0].source())?;
    let case = Arc::new(parse_case::<Chain>(&scenario.source)?);
    let (folder, host) = (tempfile::tempdir_in(&bench.folder)?, runtime()?);
    let tables = Workshop::MOST_TABLES.div_ceil(bench.every);
    let records = host.block_on(host_and_play(bench, (&scenario, &case), tables, folder.path()))?;
    let memory = peak_memory().map_or(Cell::Empty, |megabytes| Cell::Fixed(megabytes, 0));
    host.shutdown_background();

    // The votes are held against the journals, since those are what would outlast a crash.
    let mut books: Vec<Option<Debrief>> = Vec::new();
    for table in 0..tables {
        books.push(Saved::read(&Workshop::journal(folder.path(), 0, table))?.game(&case)?.debrief());
    }
    let title =
        format!("{} guests at {tables} tables, of which {} finished", records.len(), books.iter().flatten().count());
    let header = ["Guests", "Votes", "Lost", "Actions", "Median ms", "95% ms", "Longest ms", "Peak MB"];
    let mut sheet = Sheet::new(title, header);
    for (name, sorts) in [("By SSH", &[false][..]), ("By browser", &[true]), ("All", &[false, true])] {
        let chosen = || records.iter().filter(|(_, party, _)| sorts.contains(&uses_browser(*party)));
        let votes: usize = chosen().map(|(.., record)| record.votes.len()).sum();
        let lost: usize =
            chosen().map(|(table, party, record)| lost_votes(books[*table].as_ref(), *party, record)).sum();
        let mut waits: Vec<Duration> = chosen().flat_map(|(.., record)| record.waits.iter().copied()).collect();
        waits.sort();
        let at = |share: f64| {
            let wait = waits.get((share * (waits.len().max(1) - 1) as f64) as usize);
            wait.map_or(Cell::Empty, |wait| Cell::Fixed(wait.as_secs_f64() * 1e3, 1))
        };
        let memory = if sorts.len() > 1 { memory.clone() } else { Cell::Empty };
        sheet.push([name.into(), votes.into(), lost.into(), waits.len().into(), at(0.5), at(0.95), at(1.0), memory]);
    }
    Ok(vec![sheet])
}

/// The votes that a guest sent, and that the books do not have as theirs and as they were sent.
fn lost_votes(books: Option<&Debrief>, party: usize, record: &Record) -> usize {
    let is_kept = |&(round, vetoed): &(usize, bool)| {
        let Some(books) = books else { return false };
        let mut proposals = books.proposals.iter().filter(|proposal| proposal.round == round);
        round < books.totals_by_round.len()
            && proposals.all(|proposal| {
                let (reply, by) = proposal.votes[party];
                by == CastBy::Person && reply.is_yes() != (vetoed && proposal.index == 0)
            })
    };
    record.votes.iter().filter(|vote| !is_kept(vote)).count()
}

/// Returns each guest's table, party and record.
async fn host_and_play(
    bench: &Bench<'_>,
    (scenario, case): (&Scenario, &Arc<Case<Chain>>),
    tables: usize,
    folder: &Path,
) -> Result<Vec<(usize, usize, Record)>, Failure> {
    let workshop = Workshop::new(tables, case.parties.len())?;
    let rules = Rules { budget: bench.budget, ..Rules::new(bench.defaults.preferences, true, true) };
    let timing = Timing { pace: bench.defaults.pace, timer: None, grace: GRACE };
    let (room, _) = Room::open((scenario, case), (workshop, folder.to_owned()), rules, timing, false)?;
    let (ssh, web) =
        (TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?, TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?);
    let (addresses, codes) = ((ssh.local_addr()?, web.local_addr()?), room.codes());
    room.keep_time();
    let seats = Seats { room: Arc::clone(&room), look: Arc::new(bench.defaults.look.clone()) };
    host::Server::start(ssh, host::host_key(&folder.join("host_key"))?.0, Arc::new(seats));
    let _web =
        WebServer::start(web, Arc::new(RoomSite::new(Arc::clone(&room), Links::plain(&addresses.1.to_string()))));
    let guests = tokio::task::spawn_blocking(move || runtime()?.block_on(play_all(addresses, codes)));
    let has_empty_seat = || room.tables().iter().flat_map(|table| &table.seats).any(|seat| seat.connection.is_none());
    while !guests.is_finished() && has_empty_seat() {
        tokio::time::sleep(JOIN_POLL).await;
    }
    room.start();
    Ok(guests.await.map_err(io::Error::other)??)
}

async fn play_all(
    (ssh, web): (SocketAddr, SocketAddr),
    codes: Vec<Vec<String>>,
) -> io::Result<Vec<(usize, usize, Record)>> {
    let mut players = JoinSet::new();
    for (table, codes) in codes.into_iter().enumerate() {
        for (party, code) in codes.into_iter().enumerate() {
            let seed = players.len() as u64;
            players.spawn(async move {
                let record = match uses_browser(party) {
                    true => play_by_browser(web, &code, seed).await?,
                    false => play_by_ssh(ssh, &code, seed).await.map_err(io::Error::other)?,
                };
                Ok((table, party, record))
            });
            tokio::time::sleep(JOIN_INTERVAL).await;
        }
    }
    let mut records = Vec::new();
    // One guest that fails would leave its table waiting for good, so that ends the run.
    while let Some(record) = players.join_next().await {
        records.push(record.map_err(io::Error::other).and_then(|record: io::Result<_>| record)?);
    }
    Ok(records)
}
