//! A full workshop over SSH on this machine: how quickly keys are answered while all tables search.

use std::net::{Ipv4Addr, SocketAddr};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::client::Client;
use super::{Bench, Failure, peak_memory};
use crate::chain::Chain;
use crate::colony::{Sampling, stream};
use crate::game::{Game, Phase, Room, Rules, Timing, Workshop};
use crate::host::{self, Seats};
use crate::report::{Cell, Sheet};
use crate::scenario::{Scenario, bundled, parse_case};

const TABLES: usize = 10;

/// The clients run in this process too, so the figures include their share of the processor and the memory.
pub fn run(bench: &Bench<'_>) -> Result<Vec<Sheet>, Failure> {
    let scenario = Scenario::parse(bundled::ALL[0].source())?;
    let case = Arc::new(parse_case::<Chain>(&scenario.source)?);
    let folder = tempfile::tempdir_in(&bench.folder)?;
    let runtime = || tokio::runtime::Builder::new_current_thread().enable_all().build();
    let host = runtime()?;
    let (mut waits, finished) = host.block_on(async {
        let workshop =
            Workshop::new(TABLES, case.parties.len()).map_err(|error| std::io::Error::other(error.to_string()))?;
        let codes: Vec<String> = workshop.codes.concat();
        let rules = Rules::new(bench.defaults.preferences, true, true);
        let timing = Timing { pace: bench.defaults.pace, timer: None, grace: Duration::from_secs(30) };
        let (room, _) = Room::open((&scenario, &case), (workshop, folder.path().to_owned()), rules, timing, false)?;
        let listener = tokio::net::TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
        let (address, key) = (listener.local_addr()?, host::host_key(&folder.path().join("host_key"))?.0);
        room.keep_time();
        host::Server::start(
            listener,
            key,
            Arc::new(Seats { room: Arc::clone(&room), look: Arc::new(bench.defaults.look.clone()) }),
        );
        let guests = tokio::task::spawn_blocking(move || {
            runtime()?.block_on(async {
                let mut players = tokio::task::JoinSet::new();
                (0..).zip(codes).for_each(|(seed, code)| drop(players.spawn(play(address, code, seed))));
                players.join_all().await.into_iter().collect::<Result<Vec<_>, _>>().map_err(std::io::Error::other)
            })
        });
        while !guests.is_finished()
            && room.tables().iter().flat_map(|table| &table.seats).any(|seat| seat.connection.is_none())
        {
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
        room.start();
        let waits = guests.await.map_err(std::io::Error::other)??.concat();
        Ok::<_, Failure>((
            waits,
            room.tables().iter().filter(|table| table.session.inspect(Game::phase) == Phase::Over).count(),
        ))
    })?;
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

/// Plays a seat to the debrief, opening and closing the help a few times a second. Returns how long each of
/// those keys took.
async fn play(address: SocketAddr, code: String, seed: u64) -> Result<Vec<Duration>, russh::Error> {
    let (mut client, mut rng, mut waits) = (Client::join(address, &code).await?, stream(seed), Vec::new());
    let deadline = Instant::now() + Duration::from_secs(600);
    let mut screen = client.wait(|screen| screen.contains("Round")).await?;
    while !screen.contains("Debrief") && Instant::now() < deadline {
        if screen.contains("· briefing") || screen.contains("· result") {
            client.press("\r").await?;
        } else if screen.contains("· your vote") {
            client.press("aaa\r").await?;
        }
        for is_open in [true, false] {
            tokio::time::sleep(Duration::from_secs_f64(0.1 + 0.3 * rng.unit())).await;
            let start = Instant::now();
            client.press("?").await?;
            screen = client.wait(|screen| screen.contains("This help") == is_open).await?;
            waits.push(start.elapsed());
        }
    }
    Ok(waits)
}
