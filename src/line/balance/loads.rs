//! The fullest loads that the next station can take, by a short depth-first search.

use super::params::DEEPEST_LOAD;
use crate::line::available::{Availability, Ready, TaskSet};
use crate::line::constraints::{Constraints, Window};

/// Lists loads to which no further task could be added. That loses no optimum, since such a task could be brought
/// forward from any later station (Jackson's maximum load rule). A task with partners or conflicts cannot always be,
/// so loads are listed both with and without it.
pub struct LoadSearch<'a, F> {
    pub availability: &'a Availability<'a>,
    pub constraints: &'a Constraints<'a>,
    /// By task: what the constraints and precedence leave of the line.
    pub windows: &'a [Window],
    pub station: usize,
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

impl<F: FnMut(&[Ready], &TaskSet, i64)> LoadSearch<'_, F> {
    pub fn run(&mut self, cycle: i64) {
        // Most of the balancer's time is spent here, so a line without links gets a loop that asks about none.
        if self.constraints.has_links() {
            self.extend::<true>(0, cycle, i64::MAX);
        } else {
            self.extend::<false>(0, cycle, i64::MAX);
        }
    }

    /// Extends the load with tasks from `ready[from..]`. `passed_over` is the shortest that was left out before.
    fn extend<const HAS_LINKS: bool>(&mut self, from: usize, idle: i64, mut passed_over: i64) {
        let (graph, windows, station) = (self.availability.graph, self.windows, self.station);
        if self.load.len() >= DEEPEST_LOAD {
            return self.complete_greedily(from, idle);
        }
        for position in from..self.ready.len() {
            let next = self.ready[position];
            let task = next.0 as usize;
            let (time, window) = (graph.times[task], windows[task]);
            if window.first > station {
                continue;
            }
            let is_linked = HAS_LINKS && self.constraints.is_linked(task);
            if time <= idle && (!is_linked || self.may_join(task)) {
                let known = self.ready.len();
                self.availability.place(next, self.placed, self.ready);
                self.load.push(next);
                self.extend::<HAS_LINKS>(position + 1, idle - time, passed_over);
                self.load.pop();
                self.placed.flip(task);
                self.ready.truncate(known);
                self.steps = self.steps.saturating_sub(1);
                if self.steps == 0 {
                    return;
                }
                if !is_linked {
                    passed_over = passed_over.min(time);
                }
            }
            if window.last <= station {
                return;
            }
        }
        if passed_over > idle && idle <= self.most_idle && (!HAS_LINKS || self.has_all_partners()) {
            (self.found)(self.load, self.placed, idle);
        }
    }

    fn complete_greedily(&mut self, mut position: usize, mut idle: i64) {
        let (known, depth) = (self.ready.len(), self.load.len());
        while let Some(&next) = self.ready.get(position) {
            let task = next.0 as usize;
            let time = self.availability.graph.times[task];
            if time <= idle && self.windows[task].first <= self.station && self.may_join(task) {
                self.availability.place(next, self.placed, self.ready);
                self.load.push(next);
                idle -= time;
            }
            position += 1;
        }
        if idle <= self.most_idle && self.has_all_partners() {
            (self.found)(self.load, self.placed, idle);
        }
        self.load.drain(depth..).for_each(|(task, _)| self.placed.flip(task as usize));
        self.ready.truncate(known);
        self.steps = 0;
    }

    fn may_join(&self, task: usize) -> bool {
        self.constraints.may_join(task, self.load.iter().map(|&(other, _)| other as usize))
    }

    /// Earlier loads have all their partners, so a partner that is placed is in this one.
    fn has_all_partners(&self) -> bool {
        let mut partners = self.load.iter().flat_map(|&(task, _)| self.constraints.partners(task as usize));
        partners.all(|&partner| self.placed.has(partner))
    }
}
