//! Guests against a host in this process, on loopback.

use std::time::Duration;

use super::*;
use crate::bench::client::{Client, Trusting};
use crate::chain::Chain;
use crate::cli::settings::Settings;
use crate::game::tests::{room, secrets};
use crate::game::{CastBy, Game};
use crate::negotiation::PartyId;

async fn host(folder: &Path) -> (Arc<Room<Chain>>, SocketAddr) {
    let room = room(folder, "e-bikes", 1, 3);
    let listener = tokio::net::TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await.unwrap();
    let (address, key) = (listener.local_addr().unwrap(), host_key(&folder.join("key")).unwrap().0);
    let look = Arc::new(Settings::layered(None, false).unwrap().look);
    Server::start(listener, key, Arc::new(Seats { room: Arc::clone(&room), look }));
    (room, address)
}

async fn see(client: &mut Client, text: &str) -> String {
    client.wait(|screen| screen.contains(text)).await.unwrap_or_else(|error| panic!("no `{text}`: {error}"))
}

/// Looks at every screen, and then approves everything.
async fn vote(client: &mut Client, round: usize) {
    see(client, &format!("Round {round} of 3 · your vote")).await;
    for screen in ["2", "3", "4", "5", "1"] {
        for (keys, is_open) in [(format!("{screen}?"), true), ("?".to_owned(), false)] {
            client.press(&keys).await.unwrap();
            client.wait(|screen| screen.contains("This help") == is_open).await.unwrap();
        }
    }
    client.press("aaa\r").await.unwrap();
}

async fn go_on(client: &mut Client, after: &str) {
    see(client, after).await;
    client.press("\r").await.unwrap();
}

#[tokio::test]
async fn two_guests_and_bots_finish_a_game_though_one_drops_out() {
    let folder = tempfile::tempdir().unwrap();
    let (room, address) = host(folder.path()).await;
    let codes = &room.codes()[0];
    let mut one = Client::join(address, &codes[0]).await.unwrap();
    let mut other = Client::join(address, &codes[1].to_uppercase()).await.unwrap();
    go_on(&mut one, "· briefing").await;
    go_on(&mut other, "· briefing").await;
    room.start();
    one.press("m<b>hello\r").await.unwrap();
    see(&mut other, "<b>hello").await;
    vote(&mut one, 1).await;
    vote(&mut other, 1).await;
    go_on(&mut one, "· result").await;
    go_on(&mut other, "· result").await;
    vote(&mut one, 2).await;
    see(&mut other, "Round 2 of 3 · your vote").await;
    let earlier = std::mem::take(&mut other.history);
    drop(other);
    while room.table(0).seats[1].connection.is_some() {
        tokio::time::sleep(Duration::from_millis(5)).await;
    }
    let mut other = Client::join(address, &codes[1]).await.unwrap();
    vote(&mut other, 2).await;
    go_on(&mut one, "· result").await;
    go_on(&mut other, "· result").await;
    vote(&mut one, 3).await;
    vote(&mut other, 3).await;
    see(&mut one, "· result").await;
    see(&mut other, "· result").await;
    let session = room.table(0).session;
    for (seat, seen) in [one.history.clone(), earlier + &other.history].iter().enumerate() {
        let [own, foreign] = session.inspect(|game| secrets(game, PartyId(seat)));
        assert!(own.iter().filter(|&secret| seen.contains(secret)).count() > 3);
        assert_eq!(foreign.iter().find(|&secret| seen.contains(secret)), None);
    }
    go_on(&mut one, "· result").await;
    see(&mut one, "Debrief").await;
    let debrief = session.inspect(Game::debrief).unwrap();
    let by = [CastBy::Person, CastBy::Person, CastBy::Bot, CastBy::Bot];
    assert!(debrief.proposals.iter().all(|motion| motion.votes.iter().map(|vote| vote.1).eq(by)));
    assert_eq!(debrief.proposals.last().unwrap().round, 3);
}

#[tokio::test]
async fn a_wrong_code_is_refused_and_a_right_one_gets_a_seat_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let (room, address) = host(folder.path()).await;
    assert!(matches!(Client::connect(address, "aaaaa-aaaaa").await, Err(russh::Error::NotAuthenticated)));
    let connection = Client::connect(address, &room.codes()[0][0]).await.unwrap();
    // The only place that the forwarding is asked for is this very host.
    assert!(connection.channel_open_direct_tcpip("127.0.0.1", address.port().into(), "127.0.0.1", 0).await.is_err());
    let mut channel = connection.channel_open_session().await.unwrap();
    assert!(connection.channel_open_session().await.is_err());
    channel.exec(true, "true").await.unwrap();
    assert!(matches!(channel.wait().await, Some(russh::ChannelMsg::Failure)));
    channel.set_env(true, "LANG", "C").await.unwrap();
    assert!(matches!(channel.wait().await, Some(russh::ChannelMsg::Failure)));
    channel.request_subsystem(true, "sftp").await.unwrap();
    assert!(matches!(channel.wait().await, Some(russh::ChannelMsg::Failure)));
}

#[tokio::test]
async fn a_client_that_insists_on_a_post_quantum_key_exchange_gets_it() {
    let folder = tempfile::tempdir().unwrap();
    let (room, address) = host(folder.path()).await;
    let preferred = russh::Preferred { kex: [russh::kex::MLKEM768X25519_SHA256][..].into(), ..Default::default() };
    let config = Arc::new(russh::client::Config { preferred, ..Default::default() });
    let mut connection = russh::client::connect(config, address, Trusting).await.unwrap();
    assert!(connection.authenticate_none(&room.codes()[0][0]).await.unwrap().success());
}
