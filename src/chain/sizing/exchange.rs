//! Rescues a move that costs too much. Where it has exceeded a limit another item gives way, and
//! where it has freed one another item takes the room.

use super::params;
use super::problem::Usage;
use super::repair::{Cheapest, Weights};
use super::solution::{Shift, Solution};
use crate::colony::{Rng, Sampling};

impl Solution<'_> {
    /// Adds shifts to the move that began with `first`. Returns whether it then loses no more than `most_loss`.
    pub fn exchange(&mut self, first: Shift, most_loss: f64, weights: Weights, rng: &mut Rng) -> bool {
        let hope = params::HOPE * self.problem.parts[first.item].scale;
        let mut freed_period = first.from - self.problem.parts[first.item].lead_time;
        for _ in 0..params::MOST_EXCHANGES {
            let beyond = self.loss() - most_loss;
            if beyond - self.totals.penalty.max(0.0) > hope {
                return false;
            }
            let mut cheapest = Cheapest::below(0.0, Weights::PLAIN);
            let (exceeded, freed) = self.most_changed_limits();
            if let Some(limit) = exceeded {
                cheapest.estimate = params::PASSING_ON * self.totals.penalty.max(0.0);
                self.give_way(limit, freed_period, &mut cheapest, rng);
            } else if let Some(limit) = freed {
                self.take_room(limit, &mut cheapest, rng);
            }
            let Some(shift) = cheapest.shift else { return false };
            freed_period = shift.from - self.problem.parts[shift.item].lead_time;
            self.place(shift);
            if !self.repair(weights) {
                return false;
            }
            if self.loss() <= most_loss {
                return true;
            }
        }
        false
    }

    /// The limit on which the move has added the dearest excess, and the one that was full and has the dearest new room.
    #[inline]
    fn most_changed_limits(&self) -> (Option<usize>, Option<usize>) {
        let (mut exceeded, mut freed) = ((0.0, None), (0.0, None));
        for (position, &(index, before)) in self.saved_loads.iter().enumerate() {
            let (limit, now, price) = (&self.problem.limits[index], self.loads[index], self.prices[index]);
            let is_first = || self.saved_loads[..position].iter().all(|&(other, _)| other != index);
            let added = price * (limit.excess(now) - limit.excess(before));
            if added > exceeded.0 && is_first() {
                exceeded = (added, Some(index));
            }
            let room = price * (limit.capacity.min(before) - now);
            if before >= params::NEARLY_FULL * limit.capacity && room > freed.0 && is_first() {
                freed = (room, Some(index));
            }
        }
        (exceeded.1, freed.1)
    }

    /// A few of the other items that may have a lot on a limit, each with that lot's period.
    #[inline]
    fn some_loaders(&self, limit: usize, rng: &mut Rng) -> impl Iterator<Item = (usize, usize, Usage)> {
        let (release, loaders) = self.problem.loaders(limit);
        let first = rng.below(loaders.len());
        let in_turn = loaders[first..].iter().chain(&loaders[..first]);
        in_turn.filter_map(move |&(item, usage)| {
            let period = release + self.problem.parts[item].lead_time;
            let is_free =
                period < self.problem.periods && self.problem.open[item][period] && !self.marks[item].is_placed;
            is_free.then_some((item, period, usage))
        })
    }

    /// Shows `cheapest` some ways to take the excess off a limit.
    fn give_way(&self, limit: usize, freed_period: usize, cheapest: &mut Cheapest, rng: &mut Rng) {
        let with_lots = self.some_loaders(limit, rng).filter(|&(item, period, _)| self.lots[item][period] > 0.0);
        for (item, from, usage) in with_lots.take(params::CANDIDATES) {
            let (part, lot) = (&self.problem.parts[item], self.lots[item][from]);
            let excess = -self.room(limit) / usage.per_unit;
            let before = self.previous_order(item, from).unwrap_or(from.saturating_sub(1));
            for to in [freed_period + part.lead_time, before, self.next_order(item, from)] {
                if to == from || to >= self.problem.periods || !self.problem.open[item][to] {
                    continue;
                }
                let most = if to > from { self.least_slack(item, from..to) } else { lot };
                let enough =
                    self.at_least(item, from, to, excess).filter(|shift| shift.quantity <= most + part.negligible);
                cheapest.consider(self, enough);
                cheapest.consider(self, self.at_most(item, from, to, most));
            }
        }
    }

    /// Shows `cheapest` some ways to fill a limit's room: with stock that is made earlier than need
    /// be, or with a next lot that overloads its own period or could go without its order.
    fn take_room(&self, limit: usize, cheapest: &mut Cheapest, rng: &mut Rng) {
        for (item, to, _) in self.some_loaders(limit, rng).take(params::CANDIDATES) {
            let room = self.fitting(item, to);
            if let Some(from) = self.previous_order(item, to) {
                cheapest.consider(self, self.at_most(item, from, to, room.min(self.least_slack(item, from..to))));
            }
            let from = self.next_order(item, to);
            if from < self.problem.periods {
                let wanted = if self.lots[item][from] <= room { room } else { room.min(-self.fitting(item, from)) };
                cheapest.consider(self, self.at_most(item, from, to, wanted));
            }
        }
    }
}
