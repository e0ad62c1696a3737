//! The fullest loads that the next station can take, by a short depth-first search.

use super::Graph;
use crate::line::Leg;

/// A task that can be placed, and the leg on which.
pub type Ready = (u32, Leg);

/// A set of tasks.
#[derive(Debug, Clone, Default)]
pub struct TaskSet(Vec<u64>);

impl TaskSet {
    pub fn new(tasks: usize) -> Self {
        Self(vec![0; tasks.div_ceil(64)])
    }

    #[inline]
    pub fn has(&self, task: usize) -> bool {
        self.0[task / 64] >> (task % 64) & 1 == 1
    }

    #[inline]
    pub fn flip(&mut self, task: usize) {
        self.0[task / 64] ^= 1 << (task % 64);
    }
}

/// What holds for all loads of one station.
pub struct Bench<'a> {
    pub graph: &'a Graph,
    /// The legs that can be filled.
    pub legs: &'a [Leg],
    pub cycle: i64,
    pub station: usize,
    /// The first and the last station that each task can be at.
    pub windows: &'a [(usize, usize)],
}

impl Bench<'_> {
    /// Places a task, and adds those that become ready by it.
    #[inline]
    pub fn place(&self, (task, leg): Ready, placed: &mut TaskSet, ready: &mut Vec<Ready>) {
        placed.flip(task as usize);
        let waits =
            |leg: Leg, task: usize| self.graph.waits_for[leg as usize][task].iter().any(|&first| !placed.has(first));
        let other = Leg::ALL[1 - leg as usize];
        for &next in self.graph.frees(task as usize, leg) {
            // On a U, one that waits for nothing on the other leg is listed already, or placed.
            if !waits(leg, next) && (self.legs.len() == 1 || (!placed.has(next) && waits(other, next))) {
                ready.push((next as u32, leg));
            }
        }
    }

    /// The tasks that wait for nothing.
    pub fn first_ready(&self) -> Vec<Ready> {
        let leg =
            |task: usize| self.legs.iter().copied().find(|&leg| self.graph.waits_for[leg as usize][task].is_empty());
        (0..self.graph.len()).filter_map(|task| Some((task as u32, leg(task)?))).collect()
    }
}

/// Lists loads to which no further task could be added.
pub struct Search<'a, F> {
    pub bench: &'a Bench<'a>,
    pub placed: &'a mut TaskSet,
    /// In the order to try them.
    pub ready: &'a mut Vec<Ready>,
    pub load: &'a mut Vec<Ready>,
    /// The most idle time that a load may leave.
    pub most_idle: i64,
    /// How many more steps may be taken. At 0 the list may be incomplete.
    pub steps: u32,
    /// Takes each load with its idle time.
    pub found: F,
}

impl<F: FnMut(&[Ready], &TaskSet, i64)> Search<'_, F> {
    /// A load of more tasks than this is completed greedily, which keeps the recursion shallow.
    const DEEPEST: usize = 200;

    /// Extends the load with tasks from `ready[from..]`. `passed_over` is the shortest that was left out before.
    pub fn extend(&mut self, from: usize, idle: i64, mut passed_over: i64) {
        let Bench { graph, windows, station, .. } = *self.bench;
        if self.load.len() >= Self::DEEPEST {
            return self.complete(from, idle);
        }
        for position in from..self.ready.len() {
            let next = self.ready[position];
            let (time, (first, last)) = (graph.times[next.0 as usize], windows[next.0 as usize]);
            if first > station {
                continue;
            }
            if time <= idle {
                let known = self.ready.len();
                self.bench.place(next, self.placed, self.ready);
                self.load.push(next);
                self.extend(position + 1, idle - time, passed_over);
                self.load.pop();
                self.placed.flip(next.0 as usize);
                self.ready.truncate(known);
                self.steps = self.steps.saturating_sub(1);
                if self.steps == 0 {
                    return;
                }
                passed_over = passed_over.min(time);
            }
            if last <= station {
                return;
            }
        }
        if passed_over > idle && idle <= self.most_idle {
            (self.found)(self.load, self.placed, idle);
        }
    }

    fn complete(&mut self, mut position: usize, mut idle: i64) {
        let (known, depth) = (self.ready.len(), self.load.len());
        while let Some(&next) = self.ready.get(position) {
            let time = self.bench.graph.times[next.0 as usize];
            if time <= idle && self.bench.windows[next.0 as usize].0 <= self.bench.station {
                self.bench.place(next, self.placed, self.ready);
                self.load.push(next);
                idle -= time;
            }
            position += 1;
        }
        if idle <= self.most_idle {
            (self.found)(self.load, self.placed, idle);
        }
        self.load.drain(depth..).for_each(|(task, _)| self.placed.flip(task as usize));
        self.ready.truncate(known);
        self.steps = 0;
    }
}
