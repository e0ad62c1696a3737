//! A progress bar on a terminal, and Ctrl-C as a request for the best plan so far.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use signal_hook::consts::SIGINT;

use super::output::note;
use crate::colony::{Budget, Run, Watcher};

/// The status with which shells report a program that Ctrl-C ended.
const INTERRUPTED_STATUS: i32 = 128 + SIGINT;
/// Finer than the bar or its percentage can show.
const BAR_STEPS: u64 = 1_000;
/// Looks fluent, and takes no time from the search.
const REDRAW_PERIOD: Duration = Duration::from_millis(100);

#[derive(Default)]
struct Counter {
    evaluated: AtomicU64,
    is_interrupted: Arc<AtomicBool>,
}

impl Watcher for Counter {
    fn proceed(&self, evaluated: u64, _approved: u64) -> bool {
        self.evaluated.fetch_add(evaluated, Relaxed);
        !self.is_interrupted.load(Relaxed)
    }
}

/// Runs a search under the bar. The first Ctrl-C stops the search, and a second the program.
pub fn watched<T>(seed: u64, budget: Budget, search: impl FnOnce(&Run) -> T) -> T {
    let counter = Arc::new(Counter::default());
    // Without the handlers, Ctrl-C simply ends the program.
    signal_hook::flag::register_conditional_shutdown(SIGINT, INTERRUPTED_STATUS, Arc::clone(&counter.is_interrupted))
        .ok();
    signal_hook::flag::register(SIGINT, Arc::clone(&counter.is_interrupted)).ok();
    let (done, waiting) = mpsc::channel::<()>();
    let result = std::thread::scope(|scope| {
        let counted = &counter;
        scope.spawn(move || show_bar(counted, budget, &waiting));
        let result = search(&Run::watched(seed, budget, counter.clone()));
        drop(done);
        result
    });
    if counter.is_interrupted.load(Relaxed) {
        note("warning: interrupted; this is the best plan found so far");
    }
    result
}

/// indicatif draws only where standard error is a terminal.
fn show_bar(counter: &Counter, budget: Budget, done: &mpsc::Receiver<()>) {
    let style = ProgressStyle::with_template("Searching {bar:32} {percent:>3}%  {msg}");
    let bar = ProgressBar::new(BAR_STEPS).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let start = Instant::now();
    while done.recv_timeout(REDRAW_PERIOD) == Err(RecvTimeoutError::Timeout) {
        let evaluated = counter.evaluated.load(Relaxed);
        let share = match budget {
            Budget::Effort(plans) => evaluated as f64 / plans as f64,
            Budget::Time(time) => start.elapsed().div_duration_f64(time),
        };
        bar.set_message(format!("{} plans", HumanCount(evaluated)));
        bar.set_position((share.min(1.0) * BAR_STEPS as f64) as u64);
    }
    bar.finish_and_clear();
}
