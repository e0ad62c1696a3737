//! Watches and steers a search that runs in the background: its latest snapshot, and pause, skip and cancel.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use tokio::sync::watch;

use crate::colony::{ColonyState, Watcher};

/// Wakes the screens that show something which has changed.
#[derive(Clone, Default)]
pub struct Notifier(watch::Sender<()>);

impl Notifier {
    pub fn notify(&self) {
        self.0.send_replace(());
    }

    pub fn subscribe(&self) -> watch::Receiver<()> {
        self.0.subscribe()
    }
}

/// What anybody may know about the search.
#[derive(Debug, Clone, Default)]
pub struct Snapshot {
    /// How far the present search is, from 0 to 1.
    pub progress: f64,
    pub is_paused: bool,
    pub colony_state: Arc<ColonyState>,
    /// Plans evaluated in all searches so far.
    pub evaluated: u64,
    /// While the search was at work, not while it waited.
    pub plans_per_second: f64,
    /// The share of plans approved between one snapshot and the next, oldest first.
    pub approval: VecDeque<f64>,
}

#[derive(Default)]
struct State {
    snapshot: Snapshot,
    is_skipping: bool,
    started: Option<Instant>,
    waited: Duration,
    /// The wait at each of the first snapshots, and how many such waits are left.
    delay: (Duration, u32),
    last_snapshot: Option<Instant>,
    /// The counts when the search began, and at the last snapshot.
    evaluated_before: u64,
    counted: (u64, u64),
}

/// Shared between a search and those who watch it.
#[derive(Default)]
pub struct SearchMonitor {
    notifier: Notifier,
    state: Mutex<State>,
    changed: Condvar,
    // Read by the search every few hundred plans, so they stay outside the lock.
    is_paused: AtomicBool,
    is_cancelled: AtomicBool,
    evaluated: AtomicU64,
    approved: AtomicU64,
}

impl SearchMonitor {
    /// No screen needs more frames than this.
    const FRAME: Duration = Duration::from_millis(50);
    /// The approval shares that are kept: twelve seconds of frames.
    const HISTORY: usize = 240;
    /// How many snapshots are delayed: more shows more of a search's start, and puts off its result.
    const SLOW_SNAPSHOTS: u32 = 60;

    pub fn new(notifier: Notifier) -> Self {
        Self { notifier, ..Self::default() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn update(&self, change: impl FnOnce(&mut State)) {
        change(&mut self.state());
        self.changed.notify_all();
        self.notifier.notify();
    }

    pub fn snapshot(&self) -> Snapshot {
        let is_paused = self.is_paused();
        Snapshot { is_paused, evaluated: self.evaluated.load(Relaxed), ..self.state().snapshot.clone() }
    }

    /// Readies the monitor for a new search.
    pub fn begin(&self) {
        self.update(|state| {
            self.is_cancelled.store(false, Relaxed);
            (state.is_skipping, state.snapshot.progress) = (false, 0.0);
            (state.started, state.waited, state.last_snapshot) = (Some(Instant::now()), Duration::ZERO, None);
            state.evaluated_before = self.evaluated.load(Relaxed);
        });
    }

    pub fn is_paused(&self) -> bool {
        self.is_paused.load(Relaxed)
    }

    pub fn pause(&self, is_paused: bool) {
        self.update(|_| self.is_paused.store(is_paused, Relaxed));
    }

    /// Delays the search at each of its first snapshots, so that its start can be followed.
    pub fn slow_down(&self, delay: Duration) {
        self.state().delay = (delay, Self::SLOW_SNAPSHOTS);
    }

    /// Lets the present search finish at full speed.
    pub fn skip(&self) {
        self.update(|state| state.is_skipping = true);
    }

    pub fn cancel(&self) {
        self.update(|_| self.is_cancelled.store(true, Relaxed));
    }

    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }

    /// Reports progress, and holds the search back so that it lasts at least `pace`.
    pub fn advance(&self, progress: f64, pace: Duration) {
        self.update(|state| state.snapshot.progress = progress);
        let (state, now) = (self.state(), Instant::now());
        let due = state.started.unwrap_or(now) + pace.mul_f64(progress);
        self.wait(state, due.saturating_duration_since(now));
    }

    /// Waits, unless the search is skipped or called off.
    fn wait(&self, state: MutexGuard<'_, State>, time: Duration) {
        let start = Instant::now();
        let woken = self.changed.wait_timeout_while(state, time, |state| !state.is_skipping && !self.is_cancelled());
        woken.unwrap_or_else(PoisonError::into_inner).0.waited += start.elapsed();
    }
}

impl Watcher for SearchMonitor {
    fn proceed(&self, evaluated: u64, approved: u64) -> bool {
        self.evaluated.fetch_add(evaluated, Relaxed);
        self.approved.fetch_add(approved, Relaxed);
        if self.is_paused() {
            let (state, now) = (self.state(), Instant::now());
            let started = state.started;
            let woken = self.changed.wait_while(state, |_| self.is_paused() && !self.is_cancelled());
            // Every thread that waited sets the same new start, so the pause counts once.
            woken.unwrap_or_else(PoisonError::into_inner).started = started.map(|started| started + now.elapsed());
        }
        !self.is_cancelled()
    }

    fn observe(&self, colony_state: &dyn Fn() -> ColonyState) {
        if self.state().last_snapshot.is_some_and(|last| last.elapsed() < Self::FRAME) {
            return;
        }
        let colony_state = Arc::new(colony_state());
        let counts = (self.evaluated.load(Relaxed), self.approved.load(Relaxed));
        self.update(|state| {
            let (evaluated, approved) =
                (counts.0.saturating_sub(state.counted.0), counts.1.saturating_sub(state.counted.1));
            let at_work =
                state.started.map_or(Duration::ZERO, |started| started.elapsed().saturating_sub(state.waited));
            let snapshot = &mut state.snapshot;
            snapshot.colony_state = colony_state;
            snapshot.plans_per_second =
                counts.0.saturating_sub(state.evaluated_before) as f64 / at_work.as_secs_f64().max(1e-6);
            if evaluated > 0 {
                snapshot.approval.push_back((approved as f64 / evaluated as f64).min(1.0));
            }
            snapshot.approval.drain(..snapshot.approval.len().saturating_sub(Self::HISTORY));
            (state.counted, state.last_snapshot) = (counts, Some(Instant::now()));
        });
        let mut state = self.state();
        if let (delay, left @ 1..) = state.delay {
            state.delay.1 = left - 1;
            self.wait(state, delay);
        }
    }
}
