//! Which tasks precedence lets a search place next.

use super::Leg;
use super::graph::Graph;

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

/// Keeps the list of ready tasks while a line is filled.
pub struct Availability<'a> {
    pub graph: &'a Graph,
    /// The legs that can be filled.
    pub legs: &'a [Leg],
}

impl Availability<'_> {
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
