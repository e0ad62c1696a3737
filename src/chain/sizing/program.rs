//! A solution's neighbourhood as a linear program, whose variables are the changes to its lots.

use microlp::{ComparisonOp, OptimizationDirection, Variable};

use super::params::SOLVER_NOISE;
use super::solution::Solution;
use super::task::Lots;

pub type Terms = Vec<(Variable, f64)>;

pub struct Program<'a> {
    pub solution: &'a Solution<'a>,
    pub lp: microlp::Problem,
    /// For each item, the lots that may change, by period.
    pub changes: Vec<Vec<(usize, Variable)>>,
    /// For each limit: the change in its load, and the room for that.
    pub loads: Vec<Terms>,
    pub rooms: Vec<f64>,
}

impl<'a> Program<'a> {
    /// A program in which no lot may change yet.
    pub fn new(solution: &'a Solution<'a>) -> Self {
        let problem = solution.problem;
        Self {
            solution,
            lp: microlp::Problem::new(OptimizationDirection::Minimize),
            changes: vec![Vec::new(); problem.parts.len()],
            loads: vec![Vec::new(); problem.limits.len()],
            rooms: (0..problem.limits.len()).map(|limit| solution.room(limit)).collect(),
        }
    }

    /// Lets a lot take any size from `least` to `most`. An item's lots must come in the order of their periods.
    pub fn free_lot(&mut self, item: usize, period: usize, least: f64, most: f64) -> Variable {
        let (problem, part) = (self.solution.problem, &self.solution.problem.parts[item]);
        let lot = self.solution.lots[item][period];
        let change = self.lp.add_var(problem.echelon[item][period], (least - lot, most - lot));
        self.changes[item].push((period, change));
        for usage in part.usages.iter().filter(|usage| usage.per_unit > 0.0) {
            self.loads[usage.limit(period - part.lead_time)].push((change, usage.per_unit));
        }
        change
    }

    /// Adds the rows for stock and limits, once all lots are freed.
    pub fn complete(&mut self) {
        for item in 0..self.solution.problem.parts.len() {
            self.add_stock(item);
        }
        self.add_limits();
    }

    /// The lots at the solver's optimum.
    pub fn lots(&self, optimum: &microlp::Solution) -> Lots {
        let mut lots = self.solution.lots.clone();
        for (item, changes) in self.changes.iter().enumerate() {
            let part = &self.solution.problem.parts[item];
            for &(period, change) in changes {
                let lot = lots[item][period] + optimum.var_value(change);
                let lot = part.rules.multiple.map_or(lot, |step| (lot / step).round() * step);
                let is_order = lot > part.negligible.max(SOLVER_NOISE);
                lots[item][period] = if is_order { lot.max(part.rules.min_lot) } else { 0.0 };
            }
        }
        lots
    }

    /// Keeps an item's slack from falling below 0, and charges for its stock where that has terms of its own.
    /// Between two orders the slack only falls, unless a receipt comes, so few periods need a row.
    fn add_stock(&mut self, item: usize) {
        let (problem, part) = (self.solution.problem, &self.solution.problem.parts[item]);
        let mut flows: Vec<(usize, Variable, f64)> =
            self.changes[item].iter().map(|&(period, change)| (period, change, 1.0)).collect();
        for &(user, per_unit) in &part.users {
            let lead_time = problem.parts[user].lead_time;
            flows.extend(self.changes[user].iter().map(|&(period, change)| (period - lead_time, change, -per_unit)));
        }
        flows.sort_by_key(|&(period, ..)| period);
        let Some(&(first, ..)) = flows.first() else { return };
        let (slack, base) = (&self.solution.slack[item], &problem.base_slack[item]);
        let mut flows = flows.into_iter().peekable();
        // The change in slack so far.
        let mut terms: Terms = Vec::new();
        for period in first..problem.periods {
            while let Some((_, change, factor)) = flows.next_if(|&(at, ..)| at == period) {
                terms.push((change, factor));
            }
            let next = period + 1;
            let may_order =
                self.solution.lots[item][next] > 0.0 || self.changes[item].iter().any(|&(at, _)| at == next);
            let can_rise = next == problem.periods || may_order || base[next] > base[period];
            if can_rise || part.stock_terms.is_some() {
                let change = self.lp.add_var(0.0, (-slack[period].max(0.0), f64::INFINITY));
                terms.push((change, -1.0));
                self.lp.add_constraint(&terms, ComparisonOp::Eq, 0.0);
                terms = vec![(change, 1.0)];
                self.add_stock_terms(item, period, change);
            }
        }
    }

    /// Splits a period's stock into what is held and what waits.
    fn add_stock_terms(&mut self, item: usize, period: usize, slack_change: Variable) {
        let Some(terms) = &self.solution.problem.parts[item].stock_terms else { return };
        let stock = self.solution.slack[item][period] + terms.offset[period];
        let mut held_change = slack_change;
        if terms.offset[period] < 0.0 {
            // The backlog is what is held less the stock, and the change in stock has no cost of its own.
            let backlog_change = self.lp.add_var(terms.backlog_cost[period], (stock.min(0.0), f64::INFINITY));
            held_change = self.lp.add_var(0.0, (-stock.max(0.0), f64::INFINITY));
            self.lp.add_constraint(
                [(held_change, 1.0), (backlog_change, -1.0), (slack_change, -1.0)],
                ComparisonOp::Eq,
                0.0,
            );
        }
        for usage in &terms.usages {
            self.loads[usage.limit(period)].push((held_change, usage.per_unit));
        }
    }

    fn add_limits(&mut self) {
        for (index, terms) in self.loads.iter_mut().enumerate().filter(|(_, terms)| !terms.is_empty()) {
            let excess_cost = self.solution.problem.limits[index].excess_cost;
            if excess_cost.is_finite() {
                terms.push((self.lp.add_var(excess_cost, (0.0, f64::INFINITY)), -1.0));
            }
            self.lp.add_constraint(&*terms, ComparisonOp::Le, self.rooms[index]);
        }
    }
}
