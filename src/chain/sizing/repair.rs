//! Fits the components to a move, level by level: lots come earlier where stock is short, and later
//! where the move has left stock idle. Each choice is greedy, by an estimate.

use std::ops::Range;

use super::params;
use super::solution::{Shift, Solution};
use crate::colony::{Rng, Sampling};

/// How the estimates of one move weigh the costs. What a shift really costs depends on whether the
/// item's own components follow it, so each move takes another guess.
#[derive(Debug, Clone, Copy)]
pub struct Weights {
    setup: f64,
    /// 0 counts holding as if the components stayed, and 1 as if they followed.
    following: f64,
}

impl Weights {
    #[inline]
    pub fn draw(rng: &mut Rng) -> Self {
        let ticket = rng.unit();
        let setup = if ticket < params::MIRRORING {
            0.0
        } else if ticket < params::MIRRORING + params::BATCHING {
            params::BATCHING_WEIGHT
        } else {
            params::LEAST_SETUP_WEIGHT + params::SETUP_WEIGHT_RANGE * rng.unit()
        };
        Self { setup, following: if setup == 0.0 { 1.0 } else { rng.unit() } }
    }

    /// The true cost of a shift that needs no repair.
    pub const PLAIN: Self = Self { setup: 1.0, following: 0.0 };
}

/// The cheapest of the shifts that it is shown.
pub struct Cheapest {
    pub estimate: f64,
    pub shift: Option<Shift>,
    weights: Weights,
}

impl Cheapest {
    #[inline]
    pub fn below(estimate: f64, weights: Weights) -> Self {
        Self { estimate, shift: None, weights }
    }

    #[inline]
    pub fn consider(&mut self, solution: &Solution<'_>, shift: Option<Shift>) {
        let Some(shift) = shift else { return };
        let estimate = solution.estimate(shift, self.weights);
        if estimate < self.estimate {
            (self.estimate, self.shift) = (estimate, Some(shift));
        }
    }
}

impl Solution<'_> {
    /// The least shift of `quantity` or more that keeps to the lot rules, or else of the whole lot.
    #[inline]
    pub fn at_least(&self, item: usize, from: usize, to: usize, quantity: f64) -> Option<Shift> {
        let (problem, part) = (self.problem, &self.problem.parts[item]);
        if quantity <= part.negligible || !problem.is_open(item, from) || !problem.is_open(item, to) {
            return None;
        }
        let is_new = to < problem.periods && self.lots[item][to] == 0.0;
        let mut quantity = part.rules.multiple_up(if is_new { quantity.max(part.rules.min_lot) } else { quantity });
        let lot = self.lots[item][from];
        if from < problem.periods && lot - quantity < (part.rules.min_lot - part.negligible).max(part.negligible) {
            quantity = lot;
        }
        Some(Shift { item, from, to, quantity })
    }

    /// The largest shift of `quantity` or less that keeps to the lot rules.
    #[inline]
    pub fn at_most(&self, item: usize, from: usize, to: usize, quantity: f64) -> Option<Shift> {
        let (problem, part) = (self.problem, &self.problem.parts[item]);
        if quantity <= part.negligible || !problem.is_open(item, from) || !problem.is_open(item, to) {
            return None;
        }
        let (lot, min_lot) = (self.lots[item][from], part.rules.min_lot);
        if quantity >= lot - part.negligible {
            return Some(Shift { item, from, to, quantity: lot });
        }
        let quantity = part.rules.round_down(quantity.min(lot - min_lot));
        let is_new = to < problem.periods && self.lots[item][to] == 0.0;
        if quantity <= part.negligible || (is_new && quantity < min_lot - part.negligible) {
            return None;
        }
        Some(Shift { item, from, to, quantity: if quantity >= lot - part.negligible { lot } else { quantity } })
    }

    /// How much can be added to a lot before one of its limits is exceeded.
    #[inline]
    pub fn fitting(&self, item: usize, period: usize) -> f64 {
        let part = &self.problem.parts[item];
        let mut most = f64::INFINITY;
        if period < self.problem.periods {
            for usage in part.usages.iter().filter(|usage| usage.per_unit > 0.0) {
                let setup = if self.lots[item][period] > 0.0 { 0.0 } else { usage.per_order };
                most = most.min((self.room(usage.limit(period - part.lead_time)) - setup) / usage.per_unit);
            }
        }
        most
    }

    /// About what a shift costs at the search's prices, without the repair that it calls for.
    #[inline]
    pub fn estimate(&self, Shift { item, from, to, quantity }: Shift, weights: Weights) -> f64 {
        let (problem, part) = (self.problem, &self.problem.parts[item]);
        let mut cost = 0.0;
        for (period, more) in [(from, -quantity), (to, quantity)] {
            if period == problem.periods {
                continue;
            }
            let (before, echelon) = (self.lots[item][period], problem.echelon[item][period]);
            let orders = f64::from(i8::from(before + more > 0.0) - i8::from(before > 0.0));
            cost += weights.setup * orders * problem.setup[item][period];
            cost += more * (echelon + weights.following * (problem.carry[item][period] - echelon));
            for usage in &part.usages {
                let limit = usage.limit(period - part.lead_time);
                let excess = -self.room(limit);
                let added = usage.per_order * orders + usage.per_unit * more;
                cost += self.prices[limit] * ((excess + added).max(0.0) - excess.max(0.0));
            }
        }
        cost
    }

    /// Repairs all that the shifts so far have disturbed. Returns false if some need cannot be met.
    pub fn repair(&mut self, weights: Weights) -> bool {
        while let Some((item, periods)) = self.next_disturbed() {
            if !self.pull(item, periods.clone(), weights) {
                return false;
            }
            if !self.marks[item].is_placed {
                self.postpone(item, periods, weights);
            }
        }
        true
    }

    /// Covers each shortage from the next lot: by the order before, by a new one, or by moving that whole lot.
    #[inline]
    fn pull(&mut self, item: usize, periods: Range<usize>, weights: Weights) -> bool {
        let (problem, negligible) = (self.problem, self.problem.parts[item].negligible);
        for period in periods {
            while self.slack[item][period] < -negligible {
                let Some(latest) = problem.open[item][..=period].iter().rposition(|&is_open| is_open) else {
                    return false;
                };
                let mut from = self.next_order(item, period);
                let shortage = -self.least_slack(item, period..from);
                while !problem.is_open(item, from) {
                    from = self.next_order(item, from);
                }
                let mut cheapest = Cheapest::below(f64::INFINITY, weights);
                cheapest.consider(self, self.at_least(item, from, latest, shortage));
                if let Some(previous) = self.previous_order(item, latest) {
                    cheapest.consider(self, self.at_least(item, from, previous, shortage));
                }
                if self.lots[item][from] > shortage + negligible {
                    cheapest.consider(self, self.at_least(item, from, latest, self.lots[item][from]));
                }
                let Some(shift) = cheapest.shift else { return false };
                self.apply(shift);
            }
        }
        true
    }

    /// Makes later what the move has left idle, where that seems to pay.
    #[inline]
    fn postpone(&mut self, item: usize, periods: Range<usize>, weights: Weights) {
        let negligible = self.problem.parts[item].negligible;
        if !periods.clone().any(|period| self.slack_gained(item, period) > negligible) {
            return;
        }
        let first = self.previous_order(item, periods.start + 1);
        let mut from = first.unwrap_or_else(|| self.next_order(item, periods.start));
        while from < periods.end {
            if let Some(shift) = self.best_postponement(item, from, weights) {
                self.apply(shift);
            }
            from = self.next_order(item, from);
        }
    }

    /// Where the idle part of one lot should go: to the next order, or to a period whose need has risen.
    #[inline]
    fn best_postponement(&self, item: usize, from: usize, weights: Weights) -> Option<Shift> {
        let (negligible, next) = (self.problem.parts[item].negligible, self.next_order(item, from));
        let mut cheapest = Cheapest::below(0.0, weights);
        let mut idle = self.lots[item][from];
        for to in from + 1..=next {
            idle = idle.min(self.slack[item][to - 1]);
            if idle <= negligible {
                break;
            }
            let is_whole = idle >= self.lots[item][from] - negligible;
            if to == next || is_whole || self.slack_gained(item, to) < self.slack_gained(item, to - 1) - negligible {
                cheapest.consider(self, self.at_most(item, from, to, idle));
                if self.problem.is_open(item, to) && self.fitting(item, to) < idle {
                    cheapest.consider(self, self.at_most(item, from, to, self.fitting(item, to)));
                }
            }
        }
        cheapest.shift
    }
}
