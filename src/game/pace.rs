//! When a game's searches run, and how slowly.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// How many searches have asked for a turn, and how many may have had one by now.
struct Turns {
    asked: u64,
    granted: u64,
}

/// Its clones share a queue, in which searches take turns in the order of their coming. Fifty at once would leave the
/// guests' screens no processor, and would all finish last.
#[derive(Clone)]
pub struct Pace {
    /// The least time that a round's search takes, so that people can watch it.
    least: Duration,
    queue: Arc<(Mutex<Turns>, Condvar)>,
}

/// A search's leave to run. Dropping it lets the next one start.
pub struct Turn<'a>(&'a Pace);

impl From<Duration> for Pace {
    fn from(least: Duration) -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Self { least, queue: Arc::new((Mutex::new(Turns { asked: 0, granted: cores as u64 }), Condvar::new())) }
    }
}

impl Pace {
    fn turns(&self) -> MutexGuard<'_, Turns> {
        self.queue.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Blocks while there are as many searches as cores.
    pub(super) fn take_turn(&self) -> Turn<'_> {
        let mut turns = self.turns();
        turns.asked += 1;
        let own = turns.asked;
        drop(self.queue.1.wait_while(turns, |turns| turns.granted < own));
        Turn(self)
    }

    /// A search does not dawdle while others wait for it.
    pub(super) fn least_time(&self) -> Duration {
        let turns = self.turns();
        if turns.asked > turns.granted { Duration::ZERO } else { self.least }
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.0.turns().granted += 1;
        self.0.queue.1.notify_all();
    }
}
