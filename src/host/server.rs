//! Accepts connections, and cuts those that never join, fall silent or are done.

use std::borrow::Cow;
use std::io;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Context, Poll};
use std::time::Duration;

use russh::keys::PrivateKey;
use russh::server::Config;
use russh::{MethodKind, MethodSet, Preferred, cipher, kex};
use tokio::io::{AsyncRead, ReadBuf};
use tokio::net::tcp::OwnedReadHalf;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::task::JoinHandle;
use tokio::time::{sleep, timeout};

use super::connection::{Connection, SeatDirectory, Stage};
use super::throttle::Throttle;

/// From connecting to having a screen. It includes the time that a person takes to accept the host key.
const TIME_TO_JOIN: Duration = Duration::from_secs(120);
/// A client is asked for a sign of life this often, and counts as gone once it has missed some in a row.
const KEEPALIVE: Duration = Duration::from_secs(5);
const MOST_MISSED: usize = 4;
/// The time that a goodbye gets to go out.
const CLOSE_TIMEOUT: Duration = Duration::from_secs(2);
/// The tries at a code on one connection, and the least time that a refusal takes. `Throttle` does the rest.
const MOST_ATTEMPTS: usize = 3;
const REJECTION_TIME: Duration = Duration::from_millis(200);
/// The bytes that a client may send ahead. A guest sends only keys.
const INPUT_WINDOW: u32 = 64 * 1024;
/// A hardened `ssh` and paramiko refuse ChaCha20, and russh's own list leaves out one that they may ask for.
const CIPHERS: &[cipher::Name] = &[
    cipher::CHACHA20_POLY1305,
    cipher::AES_256_GCM,
    cipher::AES_128_GCM,
    cipher::AES_256_CTR,
    cipher::AES_192_CTR,
    cipher::AES_128_CTR,
];
/// Keeps a failing `accept` from spinning.
pub(super) const ACCEPT_RETRY: Duration = Duration::from_millis(100);

pub struct Server {
    accepting: JoinHandle<()>,
    /// Each connection holds a receiver for as long as it lasts.
    closing: watch::Sender<bool>,
}

impl Server {
    pub fn start(listener: TcpListener, key: PrivateKey, seats: Arc<dyn SeatDirectory>) -> Self {
        let closing = watch::Sender::new(false);
        Self { accepting: tokio::spawn(accept(listener, key, seats, closing.clone())), closing }
    }

    /// Hands each guest their terminal back. `ssh` does not do that when a connection just ends.
    pub async fn close(self) {
        self.accepting.abort();
        self.closing.send_replace(true);
        timeout(CLOSE_TIMEOUT, self.closing.closed()).await.ok();
    }
}

/// russh's own, which start with ML-KEM, and then the NIST curves for an `ssh` that may use nothing else.
fn key_exchanges() -> Cow<'static, [kex::Name]> {
    [&Preferred::DEFAULT.kex[..], &[kex::ECDH_SHA2_NISTP256, kex::ECDH_SHA2_NISTP384]].concat().into()
}

async fn accept(listener: TcpListener, key: PrivateKey, seats: Arc<dyn SeatDirectory>, closing: watch::Sender<bool>) {
    let config = Arc::new(Config {
        keys: vec![key],
        methods: MethodSet::from(&[MethodKind::None, MethodKind::Password][..]),
        max_auth_attempts: MOST_ATTEMPTS,
        auth_rejection_time: REJECTION_TIME,
        preferred: Preferred { cipher: CIPHERS.into(), kex: key_exchanges(), ..Preferred::DEFAULT },
        inactivity_timeout: None,
        keepalive_interval: Some(KEEPALIVE),
        // russh would also count the time in which `ssh` waits for its user to accept the host key.
        keepalive_max: 0,
        window_size: INPUT_WINDOW,
        ..Config::default()
    });
    let throttle = Throttle::default();
    loop {
        let Ok((socket, peer)) = listener.accept().await else {
            // Most likely out of file handles, which passes.
            sleep(ACCEPT_RETRY).await;
            continue;
        };
        if let Some(permit) = throttle.admit(peer.ip()) {
            let connection = Connection::new(Arc::clone(&seats), permit, closing.subscribe());
            tokio::spawn(hold(socket, Arc::clone(&config), connection));
        }
    }
}

/// Runs one connection. Dropping russh's future cuts it, whatever state it is in.
async fn hold(socket: TcpStream, config: Arc<Config>, connection: Connection) {
    socket.set_nodelay(true).ok();
    let (mut stage, was_heard) = (connection.stage(), Arc::new(AtomicBool::new(true)));
    let (input, output) = socket.into_split();
    let stream = tokio::io::join(WatchedInput { input, was_heard: Arc::clone(&was_heard) }, output);
    let talk = async { russh::server::start_stream(config, stream, connection).await?.1.await };
    let silence = async {
        // Counting turns, not time, spares the guests when the host itself was suspended.
        let mut missed = 0;
        while missed < MOST_MISSED {
            sleep(KEEPALIVE).await;
            missed = if was_heard.swap(false, Relaxed) { 0 } else { missed + 1 };
        }
    };
    let supervise = async {
        if timeout(TIME_TO_JOIN, stage.wait_for(|&stage| stage != Stage::Joining)).await.is_ok() {
            let done = async { stage.wait_for(|&stage| stage == Stage::Done).await.is_ok() };
            tokio::select! {
                _ = done => sleep(CLOSE_TIMEOUT).await,
                () = silence => {}
            }
        }
    };
    tokio::select! {
        _ = talk => {}
        () = supervise => {}
    }
}

/// A socket's input, which notes that something came.
struct WatchedInput {
    input: OwnedReadHalf,
    was_heard: Arc<AtomicBool>,
}

impl AsyncRead for WatchedInput {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        let poll = Pin::new(&mut self.input).poll_read(context, buffer);
        self.was_heard.fetch_or(poll.is_ready(), Relaxed);
        poll
    }
}
