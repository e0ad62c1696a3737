//! A search's seed and budget, and how both are divided among its steps and threads.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{ColonyState, Rng, Unwatched, Watcher, mix, stream};

/// How long a search may go on.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Budget {
    /// A number of evaluated plans. The result is reproducible.
    Effort(u64),
    /// Time on the clock.
    Time(Duration),
}

#[derive(Debug, Clone, Copy)]
enum Limit {
    Effort(u64),
    Clock { from: Instant, until: Instant },
}

/// What all parts of one search have in common.
struct Shared {
    watcher: Arc<dyn Watcher>,
    evaluations: AtomicU64,
    stopped: AtomicBool,
}

/// One search, or one part of it.
#[derive(Clone)]
pub struct Run {
    seed: u64,
    limit: Limit,
    shared: Arc<Shared>,
}

impl Run {
    /// Starts the clock on a search that nobody watches.
    pub fn new(seed: u64, budget: Budget) -> Self {
        Self::watched(seed, budget, Arc::new(Unwatched))
    }

    /// Starts the clock.
    pub fn watched(seed: u64, budget: Budget, watcher: Arc<dyn Watcher>) -> Self {
        let limit = match budget {
            Budget::Effort(plans) => Limit::Effort(plans),
            Budget::Time(time) => {
                let from = Instant::now();
                Limit::Clock { from, until: from + time }
            }
        };
        let shared = Shared { watcher, evaluations: AtomicU64::new(0), stopped: AtomicBool::new(false) };
        Self { seed, limit, shared: Arc::new(shared) }
    }

    pub fn seed(&self) -> u64 {
        self.seed
    }

    pub fn rng(&self) -> Rng {
        stream(self.seed)
    }

    /// Plans evaluated so far by all parts of the search.
    pub fn evaluations(&self) -> u64 {
        self.shared.evaluations.load(Relaxed)
    }

    /// Whether the watcher has called the search off.
    pub fn is_stopped(&self) -> bool {
        self.shared.stopped.load(Relaxed)
    }

    /// Whether the search is called off, or its time is up.
    pub fn is_over(&self) -> bool {
        self.is_stopped() || matches!(self.limit, Limit::Clock { until, .. } if Instant::now() >= until)
    }

    /// The time up to the end of this step, if it goes by the clock.
    pub fn time_left(&self) -> Option<Duration> {
        match self.limit {
            Limit::Effort(_) => None,
            Limit::Clock { until, .. } => Some(until.saturating_duration_since(Instant::now())),
        }
    }

    /// A step with a seed of its own and `share` of this budget, counted from now.
    pub fn part(&self, label: u64, share: f64) -> Self {
        let limit = match self.limit {
            Limit::Effort(plans) => Limit::Effort((plans as f64 * share).round() as u64),
            Limit::Clock { from, until } => {
                let now = Instant::now();
                Limit::Clock { from: now, until: until.min(now + (until - from).mul_f64(share)) }
            }
        };
        Self { seed: mix(self.seed, label), limit, shared: Arc::clone(&self.shared) }
    }

    /// A step of a known number of plans, which only the watcher or the clock cuts short.
    pub fn capped(&self, plans: u64) -> Self {
        let limit = if let Limit::Effort(_) = self.limit { Limit::Effort(plans) } else { self.limit };
        Self { limit, ..self.clone() }
    }

    /// Runs `work` once per lane, side by side where there are threads, each on an equal share of
    /// the budget. Results come back in lane order, so the thread count cannot change them.
    pub fn side_by_side<T: Send>(&self, lanes: usize, work: impl Fn(usize, Self) -> T + Sync) -> Vec<T> {
        let turns = match self.limit {
            Limit::Effort(_) => lanes,
            Limit::Clock { .. } => lanes.div_ceil(rayon::current_num_threads()),
        };
        let share = 1.0 / turns.max(1) as f64;
        (0..lanes).into_par_iter().with_max_len(1).map(|lane| work(lane, self.part(lane as u64, share))).collect()
    }

    /// Shows the colony to the watcher.
    pub fn show(&self, colony_state: impl Fn() -> ColonyState) {
        self.shared.watcher.observe(&colony_state);
    }

    /// Counts this part's plans against its budget.
    pub fn meter(&self) -> BudgetMeter {
        let mut meter =
            BudgetMeter { run: self.clone(), spent: 0, reported: 0, approved: 0, next_look: 0, progress: 0.0 };
        meter.look();
        meter
    }
}

/// Counts evaluated plans on one thread. It looks at the clock and the watcher only now and then.
pub struct BudgetMeter {
    run: Run,
    spent: u64,
    reported: u64,
    approved: u64,
    next_look: u64,
    progress: f64,
}

impl BudgetMeter {
    const STRIDE: u64 = 128;

    /// Whether budget is left.
    #[inline]
    pub fn is_running(&self) -> bool {
        self.progress < 1.0
    }

    /// The share of the budget that is spent, from 0 to 1.
    #[inline]
    pub fn progress(&self) -> f64 {
        self.progress
    }

    /// The plans counted so far.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Records evaluated plans.
    #[inline]
    pub fn spend(&mut self, plans: u64) {
        self.spent += plans;
        if self.spent >= self.next_look {
            self.look();
        }
    }

    /// Charges the budget for plans that other meters have already reported.
    pub fn count_elsewhere(&mut self, plans: u64) {
        self.reported += plans;
        self.spend(plans);
    }

    /// Records that the parties approved a plan.
    #[inline]
    pub fn approve(&mut self) {
        self.approved += 1;
    }

    /// What is left of the budget, and about how many plans that is: by the clock, at the speed
    /// so far on each of `lanes` threads.
    pub fn remainder(&self, lanes: usize) -> (Run, f64) {
        let (limit, plans) = match self.run.limit {
            Limit::Effort(plans) => {
                let left = plans.saturating_sub(self.spent);
                (Limit::Effort(left), left as f64)
            }
            Limit::Clock { from, until } => {
                let now = Instant::now().min(until);
                let speed = self.spent as f64 / (now - from).as_secs_f64().max(1e-6);
                let threads = lanes.min(rayon::current_num_threads()) as f64;
                (Limit::Clock { from: now, until }, speed * threads * (until - now).as_secs_f64())
            }
        };
        (Run { limit, seed: mix(self.run.seed, u64::MAX), ..self.run.clone() }, plans)
    }

    /// Ends this step, whatever is left of its budget.
    pub fn finish(&mut self) {
        self.progress = 1.0;
    }

    /// Reads the clock at once, for steps that take long.
    pub fn look(&mut self) {
        let stopped = self.report();
        self.next_look = self.spent + Self::STRIDE;
        self.progress = match self.run.limit {
            _ if stopped => 1.0,
            Limit::Effort(plans) if self.spent >= plans => 1.0,
            Limit::Effort(plans) => {
                self.next_look = self.next_look.min(plans);
                self.spent as f64 / plans as f64
            }
            Limit::Clock { from, until } if until <= from => 1.0,
            Limit::Clock { from, until } => (from.elapsed().as_secs_f64() / (until - from).as_secs_f64()).min(1.0),
        };
    }

    /// Hands the latest counts to the watcher, and says whether the search is called off.
    fn report(&mut self) -> bool {
        let shared = &self.run.shared;
        let fresh = self.spent - self.reported;
        self.reported = self.spent;
        shared.evaluations.fetch_add(fresh, Relaxed);
        if !shared.watcher.proceed(fresh, std::mem::take(&mut self.approved)) {
            shared.stopped.store(true, Relaxed);
        }
        shared.stopped.load(Relaxed)
    }
}

impl Drop for BudgetMeter {
    fn drop(&mut self) {
        self.report();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn exhaust(run: &Run) -> u64 {
        let (mut meter, mut count) = (run.meter(), 0);
        while meter.is_running() {
            meter.spend(1);
            count += 1;
        }
        count
    }

    #[test]
    fn lanes_share_the_effort_and_get_their_own_seeds() {
        let run = Run::new(7, Budget::Effort(1000));
        let lanes = run.side_by_side(4, |_, lane| (exhaust(&lane), lane.seed()));
        assert!(lanes.iter().all(|&(count, _)| count == 250));
        assert_ne!(lanes[0].1, lanes[1].1);
        assert_eq!(run.evaluations(), 1000);
    }

    #[test]
    fn a_watcher_stops_every_part() {
        struct Stop;
        impl Watcher for Stop {
            fn proceed(&self, evaluated: u64, _: u64) -> bool {
                evaluated == 0
            }
        }
        let run = Run::watched(1, Budget::Effort(u64::MAX), Arc::new(Stop));
        assert_eq!(exhaust(&run), BudgetMeter::STRIDE);
        assert!(run.part(1, 0.5).is_over());
    }
}
