//! A plan as lot sizes, with its stock, loads and cost. A move edits it in place, and is then kept
//! or undone.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::params;
use super::problem::{Part, Problem, StockTerms};
use super::task::Lots;

/// Takes a quantity of an item from one period to another. Either can be the horizon.
#[derive(Debug, Clone, Copy)]
pub struct Shift {
    pub item: usize,
    pub from: usize,
    pub to: usize,
    pub quantity: f64,
}

/// The totals of a solution. Costs leave out what is the same in every plan.
#[derive(Debug, Clone, Copy, Default)]
pub struct Totals {
    /// Setups, holding and waiting.
    pub running: f64,
    /// Excess over limits, at its true cost.
    pub excess: f64,
    /// How many caps are broken.
    pub broken: i32,
    /// What the move under way has added in excess, at the search's prices.
    pub penalty: f64,
}

/// What the move under way has done to one item.
#[derive(Debug, Clone, Default)]
pub struct Marks {
    /// Where its old rows start in `saved_rows`.
    saved_at: Option<usize>,
    /// The periods in which users have changed its slack since it was last repaired.
    disturbed: Range<usize>,
    /// Whether the move placed its lots on purpose, so that they should not follow its users.
    pub is_placed: bool,
}

#[derive(Clone)]
pub struct Solution<'a> {
    pub problem: &'a Problem<'a>,
    pub lots: Lots,
    /// How far each period's stock lies above the least allowed.
    pub slack: Lots,
    /// By limit.
    pub loads: Vec<f64>,
    pub prices: Vec<f64>,
    pub totals: Totals,
    pub marks: Vec<Marks>,
    /// The items that await repair, users first.
    pending: BinaryHeap<Reverse<usize>>,
    saved_totals: Totals,
    saved_items: Vec<usize>,
    /// The old lots and then the old slack of each of `saved_items`.
    saved_rows: Vec<f64>,
    /// Each limit that the move has touched, with its load before that.
    pub saved_loads: Vec<(usize, f64)>,
}

impl<'a> Solution<'a> {
    pub fn new(problem: &'a Problem<'a>, lots: Lots) -> Self {
        let mut solution = Self {
            problem,
            lots,
            slack: problem.base_slack.clone(),
            loads: vec![0.0; problem.limits.len()],
            prices: problem.limits.iter().map(|limit| limit.first_price).collect(),
            totals: Totals::default(),
            marks: vec![Marks::default(); problem.parts.len()],
            pending: BinaryHeap::new(),
            saved_totals: Totals::default(),
            saved_items: Vec::new(),
            saved_rows: Vec::new(),
            saved_loads: Vec::new(),
        };
        for item in 0..problem.parts.len() {
            solution.count_item(item);
            solution.keep();
        }
        solution
    }

    /// Works out one item's slack, and adds its costs and loads.
    fn count_item(&mut self, item: usize) {
        let (problem, part) = (self.problem, &self.problem.parts[item]);
        let mut level = 0.0;
        for period in 0..problem.periods {
            level += self.lots[item][period];
            for &(user, quantity) in &part.users {
                level -= quantity * self.lots[user].get(period + problem.parts[user].lead_time).unwrap_or(&0.0);
            }
            self.slack[item][period] += level;
            self.count_lot(item, period, 0.0, self.lots[item][period]);
            if let Some(terms) = &part.stock_terms {
                self.count_stock(terms, period, 0.0, self.slack[item][period] + terms.offset[period]);
            }
        }
    }

    /// The true cost; infinite if a cap is broken.
    #[inline]
    pub fn cost(&self) -> f64 {
        if self.totals.broken > 0 { f64::INFINITY } else { self.totals.running + self.totals.excess }
    }

    /// Becomes `other` if that meets every need at a lower true cost.
    pub fn keep_cheaper(&mut self, other: Self) {
        let is_short = |(item, part): (usize, &Part)| {
            other.least_slack(item, 0..other.problem.periods) < -params::SHORT_IN_NOISE * part.negligible
        };
        if other.cost() < self.cost() && !other.problem.parts.iter().enumerate().any(is_short) {
            *self = other;
        }
    }

    /// What the move under way costs at the search's prices.
    #[inline]
    pub fn loss(&self) -> f64 {
        self.totals.running - self.saved_totals.running + self.totals.penalty
    }

    /// How much more a limit can take; negative if it is exceeded.
    #[inline]
    pub fn room(&self, limit: usize) -> f64 {
        self.problem.limits[limit].capacity - self.loads[limit]
    }

    /// The first period after `period` with an order, or else the horizon.
    #[inline]
    pub fn next_order(&self, item: usize, period: usize) -> usize {
        let later = &self.lots[item][period + 1..];
        later.iter().position(|&lot| lot > 0.0).map_or(self.problem.periods, |gap| period + 1 + gap)
    }

    /// The last period before `period` with an order.
    #[inline]
    pub fn previous_order(&self, item: usize, period: usize) -> Option<usize> {
        self.lots[item][..period].iter().rposition(|&lot| lot > 0.0)
    }

    #[inline]
    pub fn least_slack(&self, item: usize, periods: Range<usize>) -> f64 {
        self.slack[item][periods].iter().fold(f64::INFINITY, |least, &slack| if slack < least { slack } else { least })
    }

    /// By how much the move under way has raised an item's slack in a period.
    #[inline]
    pub fn slack_gained(&self, item: usize, period: usize) -> f64 {
        let old = |at: usize| self.saved_rows[at + self.problem.periods + 1 + period];
        self.marks[item].saved_at.map_or(0.0, |at| self.slack[item][period] - old(at))
    }

    /// Makes a shift, and marks the item's components for repair.
    pub fn apply(&mut self, Shift { item, from, to, quantity }: Shift) {
        let (horizon, part) = (self.problem.periods, &self.problem.parts[item]);
        self.save(item);
        for (period, more) in [(from, -quantity), (to, quantity)] {
            if period < horizon {
                let before = self.lots[item][period];
                self.lots[item][period] += more;
                self.count_lot(item, period, before, before + more);
            }
        }
        let (periods, more) = if to < from { (to..from, quantity) } else { (from..to, -quantity) };
        self.add_slack(item, periods.clone(), more);
        let end = if periods.end == horizon { horizon } else { periods.end - part.lead_time };
        let releases = periods.start - part.lead_time..end;
        for &(component, per_unit) in &part.components {
            self.save(component);
            self.add_slack(component, releases.clone(), -more * per_unit);
            self.disturb(component, releases.clone());
        }
    }

    /// Makes a shift on purpose, which no repair will take back.
    #[inline]
    pub fn place(&mut self, shift: Shift) {
        self.apply(shift);
        self.marks[shift.item].is_placed = true;
    }

    /// Marks some periods of an item for repair.
    #[inline]
    pub fn disturb(&mut self, item: usize, periods: Range<usize>) {
        let disturbed = &mut self.marks[item].disturbed;
        if disturbed.end == 0 {
            *disturbed = periods;
            self.pending.push(Reverse(item));
        } else {
            *disturbed = disturbed.start.min(periods.start)..disturbed.end.max(periods.end);
        }
    }

    /// The next item to repair, with its periods.
    #[inline]
    pub fn next_disturbed(&mut self) -> Option<(usize, Range<usize>)> {
        let Reverse(item) = self.pending.pop()?;
        Some((item, std::mem::take(&mut self.marks[item].disturbed)))
    }

    #[inline]
    fn save(&mut self, item: usize) {
        if self.marks[item].saved_at.is_none() {
            self.marks[item].saved_at = Some(self.saved_rows.len());
            self.saved_items.push(item);
            self.saved_rows.extend_from_slice(&self.lots[item]);
            self.saved_rows.extend_from_slice(&self.slack[item]);
        }
    }

    #[inline]
    fn count_lot(&mut self, item: usize, period: usize, before: f64, after: f64) {
        if before == after {
            return;
        }
        let (problem, part) = (self.problem, &self.problem.parts[item]);
        let orders = f64::from(i8::from(after > 0.0) - i8::from(before > 0.0));
        self.totals.running += orders * problem.setup[item][period] + (after - before) * problem.echelon[item][period];
        for usage in &part.usages {
            self.add_load(usage.limit(period - part.lead_time), usage.load(after) - usage.load(before));
        }
    }

    #[inline]
    fn add_slack(&mut self, item: usize, periods: Range<usize>, more: f64) {
        if let Some(terms) = &self.problem.parts[item].stock_terms {
            for period in periods.clone() {
                let stock = self.slack[item][period] + terms.offset[period];
                self.count_stock(terms, period, stock, stock + more);
            }
        }
        for slack in &mut self.slack[item][periods] {
            *slack += more;
        }
    }

    fn count_stock(&mut self, terms: &StockTerms, period: usize, before: f64, after: f64) {
        self.totals.running += terms.backlog_cost[period] * (before.min(0.0) - after.min(0.0));
        for usage in &terms.usages {
            self.add_load(usage.limit(period), usage.load(after) - usage.load(before));
        }
    }

    #[inline]
    fn add_load(&mut self, index: usize, more: f64) {
        let (limit, load) = (&self.problem.limits[index], self.loads[index]);
        self.saved_loads.push((index, load));
        self.loads[index] += more;
        let (before, after) = (limit.excess(load), limit.excess(load + more));
        self.totals.penalty += self.prices[index] * (after - before);
        if limit.excess_cost.is_finite() {
            self.totals.excess += limit.excess_cost * (after - before);
        } else {
            self.totals.broken += i32::from(after > 0.0) - i32::from(before > 0.0);
        }
    }

    /// The items that the move under way has touched.
    pub fn touched(&self) -> &[usize] {
        &self.saved_items
    }

    /// Ends a move, and keeps it.
    #[inline]
    pub fn keep(&mut self) {
        for item in self.saved_items.drain(..) {
            self.marks[item] = Marks::default();
        }
        self.pending.clear();
        self.saved_rows.clear();
        self.saved_loads.clear();
        self.totals.penalty = 0.0;
        self.saved_totals = self.totals;
    }

    /// Ends a move, and takes it back.
    #[inline]
    pub fn undo(&mut self) {
        let width = self.problem.periods + 1;
        for (position, &item) in self.saved_items.iter().enumerate() {
            let (lots, slack) = self.saved_rows[2 * width * position..][..2 * width].split_at(width);
            self.lots[item].copy_from_slice(lots);
            self.slack[item].copy_from_slice(slack);
        }
        for &(limit, load) in self.saved_loads.iter().rev() {
            self.loads[limit] = load;
        }
        self.totals = self.saved_totals;
        self.keep();
    }
}
