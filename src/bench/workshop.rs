//! A full workshop over SSH on this machine: how quickly keys are answered while all tables search.

use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::runtime::Runtime;

use super::client::Client;
use super::{Bench, Failure, peak_memory};
use crate::chain::Chain;
use crate::colony::{Sampling, stream};
use crate::game::{Game, Phase, Room, Rules, Timing, Workshop};
use crate::host::{self, Seats};
use crate::negotiation::Case;
use crate::report::{Cell, Sheet};
use crate::scenario::{Scenario, bundled, parse_case};

const TABLES: usize = 10;
/// As the default of `host --grace`.
const GRACE: Duration = Duration::from_secs(30);
/// How often to look whether everybody has joined. No timed key waits for this.
const JOIN_POLL: Duration = Duration::from_millis(50);
/// A client gives up on a game that does not end.
const LONGEST_GAME: Duration = Duration::from_secs(600);
/// A client pauses for this long between keys, and up to the spread longer, so that the clients fall out of step.
const KEY_PAUSE_SECONDS: f64 = 0.1;
const KEY_PAUSE_SPREAD: f64 = 0.3;

fn runtime() -> io::Result<Runtime> {
    tokio::runtime::Builder::new_current_thread().enable_all().build()
}

/// The clients run in this process too, so the figures include their share of the processor and the memory.
pub fn run(bench: &Bench<'_>) -> Result<Vec<Sheet>, Failure> {
    let scenario = Scenario::parse(bundled::ALL[0].source())?;
    let case = Arc::new(parse_case::<Chain>(&scenario.source)?);
    let folder = tempfile::tempdir_in(&bench.folder)?;
    let host = runtime()?;
    let (mut waits, finished) = host.block_on(host_and_play(bench, &scenario, &case, folder.path()))?;
    host.shutdown_background();
    waits.sort();
    let at = |share: f64| {
        waits
            .get((share * (waits.len().max(1) - 1) as f64) as usize)
            .map_or(Cell::Empty, |wait| Cell::Fixed(wait.as_secs_f64() * 1e3, 1))
    };
    let title = format!("{} clients at {TABLES} tables", TABLES * case.parties.len());
    let mut sheet = Sheet::new(title, ["Games finished", "Keys", "Median ms", "95% ms", "Longest ms", "Peak MB"]);
    sheet.push([
        finished.into(),
        waits.len().into(),
        at(0.5),
        at(0.95),
        at(1.0),
        peak_memory().map_or(Cell::Empty, |megabytes| Cell::Fixed(megabytes, 0)),
    ]);
    Ok(vec![sheet])
}

/// Returns how long each key took, and the number of games that came to an end.
async fn host_and_play(
    bench: &Bench<'_>,
    scenario: &Scenario,
    case: &Arc<Case<Chain>>,
    folder: &Path,
) -> Result<(Vec<Duration>, usize), Failure> {
    let workshop = Workshop::new(TABLES, case.parties.len())?;
    let codes: Vec<String> = workshop.codes.concat();
    let rules = Rules::new(bench.defaults.preferences, true, true);
    let timing = Timing { pace: bench.defaults.pace, timer: None, grace: GRACE };
    let (room, _) = Room::open((scenario, case), (workshop, folder.to_owned()), rules, timing, false)?;
    let listener = tokio::net::TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    let (address, key) = (listener.local_addr()?, host::host_key(&folder.join("host_key"))?.0);
    room.keep_time();
    let seats = Seats { room: Arc::clone(&room), look: Arc::new(bench.defaults.look.clone()) };
    host::Server::start(listener, key, Arc::new(seats));
    let guests = tokio::task::spawn_blocking(move || runtime()?.block_on(play_all(address, codes)));
    let has_empty_seat = || room.tables().iter().flat_map(|table| &table.seats).any(|seat| seat.connection.is_none());
    while !guests.is_finished() && has_empty_seat() {
        tokio::time::sleep(JOIN_POLL).await;
    }
    room.start();
    let waits = guests.await.map_err(io::Error::other)??;
    let finished = room.tables().iter().filter(|table| table.session.inspect(Game::phase) == Phase::Over).count();
    Ok((waits, finished))
}

async fn play_all(address: SocketAddr, codes: Vec<String>) -> io::Result<Vec<Duration>> {
    let mut players = tokio::task::JoinSet::new();
    for (seed, code) in (0..).zip(codes) {
        players.spawn(play(address, code, seed));
    }
    let mut waits = Vec::new();
    for player in players.join_all().await {
        waits.extend(player.map_err(io::Error::other)?);
    }
    Ok(waits)
}

/// Plays a seat to the debrief, opening and closing the help a few times a second. Returns how long each of
/// those keys took.
async fn play(address: SocketAddr, code: String, seed: u64) -> Result<Vec<Duration>, russh::Error> {
    let (mut client, mut rng, mut waits) = (Client::join(address, &code).await?, stream(seed), Vec::new());
    let deadline = Instant::now() + LONGEST_GAME;
    let mut screen = client.wait(|screen| screen.contains("Round")).await?;
    while !screen.contains("Debrief") && Instant::now() < deadline {
        if screen.contains("· briefing") || screen.contains("· result") {
            client.press("\r").await?;
        } else if screen.contains("· your vote") {
            client.press("ajaja\r").await?;
        }
        for is_open in [true, false] {
            tokio::time::sleep(Duration::from_secs_f64(KEY_PAUSE_SECONDS + KEY_PAUSE_SPREAD * rng.unit())).await;
            let start = Instant::now();
            client.press("?").await?;
            screen = client.wait(|screen| screen.contains("This help") == is_open).await?;
            waits.push(start.elapsed());
        }
    }
    Ok(waits)
}
