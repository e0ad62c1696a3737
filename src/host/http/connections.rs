//! Accepts connections, bounds their number, and cuts those that stall.

use std::collections::VecDeque;
use std::net::IpAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::TokioIo;
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Notify;
use tokio::task::{AbortHandle, JoinSet};
use tokio::time::{sleep, timeout};

use crate::host::server::ACCEPT_RETRY;

/// A browser holds two or three. There is no limit for one address, since a whole room can share it.
const MOST_CONNECTIONS: usize = 2_000;
/// The files that are kept free for journals and for SSH.
const SPARE_FILES: usize = 600;
const LEAST_CONNECTIONS: usize = 100;
/// From the start of one request to that of the next. It ends whatever is too slow: a head, a body or a reader.
const PATIENCE: Duration = Duration::from_secs(30);
/// For a request's line and headers. A browser's are a tenth of this.
const MOST_HEAD_BYTES: usize = 16 * 1024;

/// The other end of a connection. Each request carries it.
pub struct Peer {
    pub address: IpAddr,
    /// Whether it has shown a ticket, or the projector's code.
    pub is_seated: AtomicBool,
    pub is_projector: AtomicBool,
}

/// How many connections this process has files for, once it has asked for all that it may have.
#[cfg(unix)]
fn room_for_connections() -> usize {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
    let (limit, wanted) = (getrlimit(Resource::Nofile), (MOST_CONNECTIONS + SPARE_FILES) as u64);
    let allowed = limit.maximum.map_or(wanted, |maximum| maximum.min(wanted));
    if limit.current.is_some_and(|current| current < allowed) {
        setrlimit(Resource::Nofile, Rlimit { current: Some(allowed), ..limit }).ok();
    }
    let files = getrlimit(Resource::Nofile).current.map_or(wanted, |current| current.min(wanted)) as usize;
    files.saturating_sub(SPARE_FILES).max(LEAST_CONNECTIONS)
}

#[cfg(not(unix))]
fn room_for_connections() -> usize {
    MOST_CONNECTIONS.max(LEAST_CONNECTIONS + SPARE_FILES)
}

/// A newcomer always gets in. At the limit the oldest connection without a seat makes room, so idle ones lock nobody out.
pub async fn accept(listener: TcpListener, router: Router) {
    let (most, mut tasks) = (room_for_connections(), JoinSet::new());
    let mut open: VecDeque<(Arc<Peer>, AbortHandle)> = VecDeque::new();
    loop {
        let Ok((socket, from)) = listener.accept().await else {
            sleep(ACCEPT_RETRY).await;
            continue;
        };
        while tasks.try_join_next().is_some() {}
        open.retain(|(_, task)| !task.is_finished());
        if open.len() >= most {
            let oldest = open.iter().position(|(peer, _)| !peer.is_seated.load(Relaxed)).unwrap_or(0);
            open.remove(oldest).into_iter().for_each(|(_, task)| task.abort());
        }
        let peer = Arc::new(Peer { address: from.ip(), is_seated: false.into(), is_projector: false.into() });
        open.push_back((Arc::clone(&peer), tasks.spawn(hold(socket, peer, router.clone()))));
    }
}

async fn hold(socket: TcpStream, peer: Arc<Peer>, router: Router) {
    socket.set_nodelay(true).ok();
    let (router, requested) = (TowerToHyperService::new(router), Notify::new());
    let service = service_fn(|mut request| {
        requested.notify_one();
        request.extensions_mut().insert(Arc::clone(&peer));
        router.call(request)
    });
    let mut server = http1::Builder::new();
    server.max_buf_size(MOST_HEAD_BYTES).header_read_timeout(None);
    let stall = async { while timeout(PATIENCE, requested.notified()).await.is_ok() {} };
    tokio::select! {
        _ = server.serve_connection(TokioIo::new(socket), service) => {}
        () = stall => {}
    }
}
