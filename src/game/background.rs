//! One search outside a game, on a blocking thread. Dropping it calls it off, so a newer one can take its place.

use std::sync::{Arc, OnceLock};

use super::{Bell, Live};
use crate::colony::{Budget, Run};

pub struct Background<T> {
    pub live: Arc<Live>,
    result: Arc<OnceLock<T>>,
}

impl<T: Send + Sync + 'static> Background<T> {
    /// Must be called within a tokio runtime. The bell rings as the search goes on, and when it ends.
    pub fn start(bell: &Bell, seed: u64, budget: Budget, search: impl FnOnce(&Run) -> T + Send + 'static) -> Self {
        let (live, result) = (Arc::new(Live::new(bell.clone())), Arc::new(OnceLock::new()));
        live.begin();
        let (watcher, slot, bell) = (Arc::clone(&live), Arc::clone(&result), bell.clone());
        tokio::task::spawn_blocking(move || {
            slot.get_or_init(|| search(&Run::watched(seed, budget, watcher)));
            bell.ring();
        });
        Self { live, result }
    }

    pub fn result(&self) -> Option<&T> {
        self.result.get()
    }
}

impl<T> Drop for Background<T> {
    fn drop(&mut self) {
        self.live.cancel();
    }
}
