//! Serves a workshop's pages over HTTP.

mod connections;
mod guard;
mod routes;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

use tokio::net::TcpListener;
use tokio::task::JoinSet;

use crate::web::Site;

/// How often browsers that have fallen silent are looked for.
const SWEEP: Duration = Duration::from_secs(1);

/// Dropping it closes every connection. The pages then try again until a host is back.
pub struct WebServer {
    _tasks: JoinSet<()>,
}

impl WebServer {
    pub fn start(listener: TcpListener, site: Arc<dyn Site>) -> Self {
        let mut tasks = JoinSet::new();
        tasks.spawn(connections::accept(listener, routes::router(Arc::clone(&site))));
        tasks.spawn(async move {
            loop {
                tokio::time::sleep(SWEEP).await;
                site.drop_silent();
            }
        });
        Self { _tasks: tasks }
    }
}
