//! One move: a quantity of one item goes to another period, and all else makes way.

use std::ops::Range;

use super::params::{self, Amount, Target};
use super::repair::Weights;
use super::solution::{Shift, Solution};
use crate::colony::{Rng, Sampling};

impl Solution<'_> {
    /// Makes a random move of an item . Returns whether it is feasible and loses
    /// no more than `most_loss`. Either way it must then be kept or undone.
    #[inline]
    pub fn try_move(&mut self, item: usize, most_loss: f64, rng: &mut Rng) -> bool {
        let Some(shift) = self.draw_shift(item, rng) else { return false };
        let weights = Weights::draw(rng);
        self.place(shift);
        if shift.to == self.problem.periods {
            // What is no longer made may have to be made at another time.
            self.disturb(item, shift.from..shift.to);
        } else if shift.to > shift.from && !self.push_users(item, shift.from..shift.to, rng) {
            return false;
        }
        if !self.repair(weights) {
            return false;
        }
        self.loss() <= most_loss || self.exchange(shift, most_loss, weights, rng)
    }

    /// A shift from one of the item's orders.
    #[inline]
    fn draw_shift(&self, item: usize, rng: &mut Rng) -> Option<Shift> {
        let horizon = self.problem.periods;
        let window = &self.problem.parts[item].window;
        let period = window.start + rng.below(window.len());
        let from = self.previous_order(item, period + 1).unwrap_or_else(|| self.next_order(item, period));
        if from == horizon {
            return None;
        }
        let previous = self.previous_order(item, from);
        let to = match rng.pick(&params::TARGETS) {
            Target::PreviousOrder => previous?,
            Target::NextOrder => self.next_order(item, from),
            Target::PeriodBefore => from.checked_sub(1)?,
            Target::PeriodAfter => from + 1,
            Target::GapBefore => from.checked_sub(1 + rng.below(from + 1 - previous.unwrap_or(0)))?,
            Target::GapAfter => (from + 1 + rng.below(self.next_order(item, from) + 1 - from)).min(horizon),
            Target::Horizon => horizon,
        };
        if !self.problem.is_open(item, from) || !self.problem.is_open(item, to) {
            return None;
        }
        self.draw_quantity(item, from, to, rng)
    }

    /// A quantity at which something becomes tight: in a best plan, every lot has such a size.
    #[inline]
    fn draw_quantity(&self, item: usize, from: usize, to: usize, rng: &mut Rng) -> Option<Shift> {
        let lot = self.lots[item][from];
        let free = self.free_to_shift(item, from, to);
        let (overload, room) = (-self.fitting(item, from), self.fitting(item, to));
        let negligible = self.problem.parts[item].negligible;
        match rng.pick(&params::AMOUNTS) {
            Amount::Overload if overload > negligible => self.at_least(item, from, to, overload),
            Amount::Room if room > negligible && room < lot => {
                let is_limited = to > from && free > negligible;
                self.at_most(item, from, to, if is_limited { room.min(free) } else { room })
            }
            Amount::Stock if self.problem.parts[item].stock_terms.is_some() => {
                self.at_least(item, from, to, self.stock_to_shift(item, from, to, rng))
            }
            Amount::Whole => self.at_least(item, from, to, lot),
            _ if free > negligible => self.at_most(item, from, to, free),
            _ => self.at_least(item, from, to, self.step(item, from, to, rng)),
        }
    }

    /// The most that can shift without making anything short: the item's own stock if it comes
    /// later, and its components' if earlier.
    #[inline]
    pub fn free_to_shift(&self, item: usize, from: usize, to: usize) -> f64 {
        if to > from {
            return self.least_slack(item, from..to);
        }
        let part = &self.problem.parts[item];
        let releases = to - part.lead_time..from - part.lead_time;
        let covered = |&(component, per_unit): &(usize, f64)| self.least_slack(component, releases.clone()) / per_unit;
        part.components.iter().map(covered).fold(f64::INFINITY, f64::min)
    }

    /// Where nothing shifts freely: one lot multiple, or the whole lot.
    fn step(&self, item: usize, from: usize, to: usize, rng: &mut Rng) -> f64 {
        let part = &self.problem.parts[item];
        match part.rules.multiple {
            Some(multiple) if to < from && rng.chance(params::ONE_MULTIPLE) => multiple,
            _ => self.lots[item][from],
        }
    }

    /// What would empty the stock or the backlog, or just fill a store, in a period between the two.
    fn stock_to_shift(&self, item: usize, from: usize, to: usize, rng: &mut Rng) -> f64 {
        let Some(terms) = &self.problem.parts[item].stock_terms else { return 0.0 };
        let period = from.min(to) + rng.below(from.abs_diff(to));
        match terms.usages.get(rng.below(terms.usages.len() + 1)) {
            Some(usage) => (self.room(usage.limit(period)) / usage.per_unit).abs(),
            None => (self.slack[item][period] + terms.offset[period]).abs(),
        }
    }

    /// Makes the item's users later, and theirs in turn, until it is not short in `periods`.
    /// Returns false if that is impossible, or takes too many shifts.
    fn push_users(&mut self, item: usize, periods: Range<usize>, rng: &mut Rng) -> bool {
        let mut shifts_left = params::MOST_PUSHES;
        self.push_within(item, periods, &mut shifts_left, rng)
    }

    fn push_within(&mut self, item: usize, periods: Range<usize>, shifts_left: &mut usize, rng: &mut Rng) -> bool {
        for period in periods.clone() {
            while self.slack[item][period] < -self.problem.parts[item].negligible {
                let Some(shift) = self.user_shift(item, period, periods.end, rng) else { return false };
                if *shifts_left == 0 {
                    return false;
                }
                *shifts_left -= 1;
                self.place(shift);
                if !self.push_within(shift.item, shift.from..shift.to, shifts_left, rng) {
                    return false;
                }
            }
        }
        true
    }

    /// Takes what is short in `period` from a user's order of that period, and releases it in `until`.
    /// A user that can spare it from its own stock comes first.
    fn user_shift(&self, item: usize, period: usize, until: usize, rng: &mut Rng) -> Option<Shift> {
        let users = &self.problem.parts[item].users;
        let (first, shortage) = (rng.below(users.len()), -self.slack[item][period]);
        let mut fallback = None;
        for &(user, per_unit) in users[first..].iter().chain(&users[..first]) {
            let lead_time = self.problem.parts[user].lead_time;
            let (from, to) = (period + lead_time, until + lead_time);
            if to >= self.problem.periods || self.lots[user][from] == 0.0 {
                continue;
            }
            let spare = self.least_slack(user, from..to);
            let needed = self.at_least(user, from, to, shortage / per_unit);
            if needed.is_some_and(|shift| shift.quantity <= spare) {
                return needed;
            }
            if let Some(shift) = self.at_most(user, from, to, spare) {
                return Some(shift);
            }
            if !self.problem.parts[user].users.is_empty() {
                fallback = fallback.or(needed);
            }
        }
        fallback
    }
}
