//! One game shared by its seats, with its searches running on a blocking thread.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use super::pace::Pace;
use super::{Command, Event, Game, Notifier, Phase, SearchMonitor, SeatView};
use crate::negotiation::{Kind, Money, PartyId, Violation};

/// Keeps a game's events beyond the life of the program.
pub trait Recorder<K: Kind>: Send {
    /// Returns once the events are safe, or with a warning for the players.
    fn record(&mut self, events: &[Event<K::Plan, K::RedLine>]) -> Result<(), String>;
}

struct Shared<K: Kind> {
    game: Game<K>,
    recorder: Option<Box<dyn Recorder<K>>>,
    /// Each party's net cost under the drafts of the search that is under way.
    drafts: Vec<Vec<Money>>,
    /// The seats that people wait to take over.
    expected: Vec<PartyId>,
    is_held: bool,
    is_working: bool,
    has_failed: bool,
    /// Something that every seat should know, such as a full disk.
    warning: Option<String>,
}

impl<K: Kind> Shared<K> {
    fn keep(&mut self, events: &[Event<K::Plan, K::RedLine>]) {
        self.warning = self.recorder.as_mut().and_then(|recorder| recorder.record(events).err());
    }

    /// Between two ballots, hands the bots' seats to those who wait for them.
    fn seat_arrivals(&mut self) {
        let people = self.game.people();
        for seat in self.expected.clone().into_iter().filter(|seat| !people.contains(seat)) {
            if matches!(self.game.phase(), Phase::Preparing | Phase::Searching)
                && let Ok(events) = self.game.handle(Command::Seat { seat, person: true })
            {
                self.keep(&events);
            }
        }
    }
}

pub struct Session<K: Kind> {
    shared: Mutex<Shared<K>>,
    pub monitor: Arc<SearchMonitor>,
    pub notifier: Notifier,
    pace: Pace,
    runtime: tokio::runtime::Handle,
}

impl<K: Kind> Session<K> {
    /// Starts work on planning alone. The first round waits for [`Session::hold`] to release it.
    /// Must be called within a tokio runtime.
    pub fn open(
        mut game: Game<K>,
        recorder: Option<Box<dyn Recorder<K>>>,
        pace: impl Into<Pace>,
        notifier: Notifier,
    ) -> Arc<Self> {
        // A crash can fall between the last person's vote and the closing of the ballot.
        let closing = game.close_if_complete().unwrap_or_default();
        let mut shared = Shared {
            game,
            recorder,
            drafts: Vec::new(),
            expected: Vec::new(),
            is_held: true,
            is_working: false,
            has_failed: false,
            warning: None,
        };
        shared.keep(&closing);
        let (monitor, runtime) = (Arc::new(SearchMonitor::new(notifier.clone())), tokio::runtime::Handle::current());
        let session = Arc::new(Self { shared: Mutex::new(shared), monitor, notifier, pace: pace.into(), runtime });
        session.work();
        session
    }

    fn shared(&self) -> MutexGuard<'_, Shared<K>> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Reads the game with open books.
    pub fn inspect<T>(&self, read: impl FnOnce(&Game<K>) -> T) -> T {
        read(&self.shared().game)
    }

    pub(super) fn view(&self, seat: PartyId) -> SeatView<K> {
        let shared = self.shared();
        let drafts = shared.drafts.iter().map(|costs| costs[seat]).collect();
        SeatView { drafts, warning: shared.warning.clone(), ..shared.game.view(seat) }
    }

    pub fn warning(&self) -> Option<String> {
        self.shared().warning.clone()
    }

    /// Whether a search has failed, so that the game cannot go on.
    pub fn has_failed(&self) -> bool {
        self.shared().has_failed
    }

    /// Carries out a command. When this returns, what it did is in the journal.
    pub fn send(self: &Arc<Self>, command: Command<K>) -> Result<(), Violation> {
        {
            let mut shared = self.shared();
            let (phase, epoch) = (shared.game.phase(), shared.game.epoch);
            let events = shared.game.handle(command)?;
            shared.keep(&events);
            if phase == Phase::Searching && shared.game.epoch != epoch {
                self.monitor.cancel();
            }
        }
        self.work();
        Ok(())
    }

    /// While held, no round's search starts.
    pub fn hold(self: &Arc<Self>, is_held: bool) {
        if std::mem::replace(&mut self.shared().is_held, is_held) != is_held {
            self.work();
        }
    }

    /// Names the seats that people are to hold from the next ballot on.
    pub fn expect(self: &Arc<Self>, seats: Vec<PartyId>) {
        self.shared().expected = seats;
        self.work();
    }

    /// Starts the search that the game needs, unless one is running.
    fn work(self: &Arc<Self>) {
        let mut shared = self.shared();
        shared.seat_arrivals();
        self.notifier.notify();
        let (phase, epoch) = (shared.game.phase(), shared.game.epoch);
        if shared.is_working || (shared.is_held && phase == Phase::Searching) {
            return;
        }
        let Some(job) = shared.game.job() else { return };
        shared.is_working = true;
        self.monitor.begin();
        // The thread holds the session weakly, so that dropping the session cancels the search.
        let (session, monitor, pace): (Weak<Self>, _, _) =
            (Arc::downgrade(self), Arc::clone(&self.monitor), self.pace.clone());
        self.runtime.spawn_blocking(move || {
            let turn = pace.take_turn();
            let outcome = job.run(monitor.clone(), |progress, costs| {
                if let Some(costs) = costs
                    && let Some(session) = session.upgrade()
                {
                    session.shared().drafts.push(costs.to_vec());
                }
                monitor.advance(progress, pace.least_time());
            });
            drop(turn);
            if let Some(session) = session.upgrade() {
                session.finish(outcome, (phase == Phase::Searching).then_some(epoch));
            }
        });
    }

    /// Takes a search's result, unless it was made for an `epoch` that has passed.
    fn finish(self: &Arc<Self>, outcome: Result<Event<K::Plan, K::RedLine>, Violation>, epoch: Option<u64>) {
        let mut shared = self.shared();
        shared.drafts.clear();
        if epoch.is_none_or(|epoch| epoch == shared.game.epoch) {
            match outcome.and_then(|event| shared.game.record(event)) {
                Ok(events) => shared.keep(&events),
                Err(violation) => {
                    // The same search would fail again, so none is started.
                    shared.warning = Some(format!("The game cannot go on: {violation}."));
                    shared.has_failed = true;
                    return self.notifier.notify();
                }
            }
        }
        shared.is_working = false;
        drop(shared);
        self.work();
    }
}

impl<K: Kind> Drop for Session<K> {
    fn drop(&mut self) {
        self.monitor.cancel();
    }
}
