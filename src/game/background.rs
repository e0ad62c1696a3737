//! One search outside a game, on a blocking thread. Dropping it calls it off, so a newer one can take its place.

use std::sync::{Arc, OnceLock};

use super::{Notifier, SearchMonitor};
use crate::colony::{Budget, Run};

pub struct Background<T> {
    pub monitor: Arc<SearchMonitor>,
    result: Arc<OnceLock<T>>,
}

impl<T: Send + Sync + 'static> Background<T> {
    /// Must be called within a tokio runtime. `notifier` fires as the search goes on, and when it ends.
    pub fn start(
        notifier: &Notifier,
        seed: u64,
        budget: Budget,
        search: impl FnOnce(&Run) -> T + Send + 'static,
    ) -> Self {
        let (monitor, result) = (Arc::new(SearchMonitor::new(notifier.clone())), Arc::new(OnceLock::new()));
        monitor.begin();
        let (watcher, slot, notifier) = (Arc::clone(&monitor), Arc::clone(&result), notifier.clone());
        tokio::task::spawn_blocking(move || {
            slot.get_or_init(|| search(&Run::watched(seed, budget, watcher)));
            notifier.notify();
        });
        Self { monitor, result }
    }

    pub fn result(&self) -> Option<&T> {
        self.result.get()
    }
}

impl<T> Drop for Background<T> {
    fn drop(&mut self) {
        self.monitor.cancel();
    }
}
