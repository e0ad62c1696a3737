//! The plain checker: follows a plan period by period, sharing no code with the search.

use super::{Chain, Footprint, ItemId, LotRules, Order, Plan};
use crate::negotiation::{self, Violation};
use crate::tolerance::{ABSOLUTE, LONG_SUM, RELATIVE, SHORT_SUM};

/// What happens to one item under a plan. Index 0 is period 1.
#[derive(Debug, Clone, PartialEq)]
pub struct Flow {
    /// Outside demand, what is owed from the start, and what other items' orders use up.
    pub needs: Vec<f64>,
    /// What is left at the end of each period; below 0 while demand waits.
    pub stock: Vec<f64>,
}

impl Chain {
    /// Follows an item's stock through the horizon. The plan's orders must arrive within it.
    pub fn flow(&self, plan: &Plan, id: ItemId) -> Flow {
        let item = &self.items[id];
        let mut needs = item.demand.clone();
        needs.resize(self.periods, 0.0);
        needs[0] += item.owed;
        let mut arrivals = item.receipts.clone();
        arrivals.resize(self.periods, 0.0);
        let mut level = item.opening_stock;
        for &(user, per_unit) in &self.users[id] {
            for order in &plan.orders[user] {
                match usize::try_from(order.period - 1) {
                    Ok(index) => needs[index] += order.quantity * per_unit,
                    Err(_) => level -= order.quantity * per_unit,
                }
            }
        }
        for order in &plan.orders[id] {
            let arriving = item.order_yield.of(order.quantity);
            match usize::try_from(order.period - 1 + item.lead_time as i32) {
                Ok(index) => arrivals[index] += arriving,
                Err(_) => level += arriving,
            }
        }
        let mut stock = Vec::with_capacity(self.periods);
        for (arrival, need) in arrivals.iter().zip(&needs) {
            level += arrival - need;
            stock.push(level);
        }
        Flow { needs, stock }
    }

    /// The stock that is really there at the end of each period: none while demand waits.
    pub fn held(&self, plan: &Plan, id: ItemId) -> Vec<f64> {
        let mut stocks = self.flow(plan, id).stock;
        if self.items[id].may_wait {
            stocks.iter_mut().for_each(|stock| *stock = stock.max(0.0));
        }
        stocks
    }

    /// The demand that is still waiting at the end of each period, without rounding noise.
    pub fn backlog(&self, plan: &Plan, id: ItemId) -> Vec<f64> {
        if !self.items[id].may_wait {
            return vec![0.0; self.periods];
        }
        let Flow { needs, stock } = self.flow(plan, id);
        let noise = ABSOLUTE + RELATIVE * needs.iter().sum::<f64>();
        stock.into_iter().map(|stock| if stock < -noise { -stock } else { 0.0 }).collect()
    }

    /// An order emits when it is released, and stock at the end of each period.
    pub fn emissions(&self, plan: &Plan) -> Footprint {
        let mut footprint = Footprint { past_due: 0.0, by_period: vec![0.0; self.periods] };
        for id in self.item_ids() {
            let rates = self.items[id].emissions;
            for order in &plan.orders[id] {
                let emitted = rates.per_order + rates.per_unit * order.quantity;
                match usize::try_from(order.period - 1) {
                    Ok(index) => footprint.by_period[index] += emitted,
                    Err(_) => footprint.past_due += emitted,
                }
            }
            if rates.per_stock > 0.0 {
                for (emitted, stock) in footprint.by_period.iter_mut().zip(self.held(plan, id)) {
                    *emitted += rates.per_stock * stock;
                }
            }
        }
        footprint
    }

    /// Finds the first rule that a plan breaks.
    pub(super) fn check_plan(&self, plan: &Plan) -> Result<(), Violation> {
        if plan.orders.len() != self.items.len() {
            return Err(Violation("the plan is for another set of items".to_owned()));
        }
        let blame = |id: ItemId| move |fault: String| Violation(format!("{}: {fault}", self.items[id].id));
        for id in self.item_ids() {
            self.check_orders(id, &plan.orders[id]).map_err(blame(id))?;
        }
        let any_past_due = plan.orders.iter().any(|orders| orders.first().is_some_and(|order| order.period < 1));
        let unavoidable = any_past_due.then(|| Plan::lot_for_lot(self));
        for id in self.item_ids() {
            let flow = self.flow(plan, id);
            let used = self.past_needs(plan, id);
            let total_need = flow.needs.iter().sum::<f64>() + used.iter().map(|order| order.quantity).sum::<f64>();
            let slack = ABSOLUTE + RELATIVE * (total_need + self.items[id].peak_safety_stock());
            self.check_stock(id, &flow.stock, slack).map_err(blame(id))?;
            if let Some(unavoidable) = &unavoidable {
                self.check_past(id, &plan.orders[id], &used, &unavoidable.orders[id], slack).map_err(blame(id))?;
            }
        }
        if self.caps.any() && self.caps.excess(&self.emissions(plan), 1.0) > 0.0 {
            return Err(Violation("the plan emits more than the cap allows".to_owned()));
        }
        Ok(())
    }

    fn check_stock(&self, id: ItemId, stocks: &[f64], slack: f64) -> Result<(), String> {
        let unit = &self.period_name;
        for (period, &stock) in (1..).zip(stocks) {
            if self.may_wait(id, period) {
                continue;
            }
            if stock < -slack {
                return Err(format!("short by {} in {unit} {period}", -stock));
            }
            let safety_stock = self.safety_stock(id, period);
            if stock < safety_stock - slack {
                let missing = negotiation::quantity(safety_stock - stock);
                return Err(format!("{missing} below the safety stock of {safety_stock} in {unit} {period}"));
            }
        }
        Ok(())
    }

    fn check_orders(&self, id: ItemId, orders: &[Order]) -> Result<(), String> {
        let (item, unit) = (&self.items[id], &self.period_name);
        let LotRules { min_lot, multiple } = item.lot_rules;
        let mut previous = i32::MIN / 2;
        for &Order { period, quantity } in orders {
            if !(quantity > 0.0 && quantity.is_finite()) || period <= previous {
                return Err(format!("the order in {unit} {period} is empty, repeated or out of sequence"));
            }
            if i64::from(period) + item.lead_time as i64 > self.periods as i64 {
                return Err(format!("the order in {unit} {period} arrives after the last {unit}"));
            }
            if quantity < min_lot * (1.0 - LONG_SUM) - ABSOLUTE {
                return Err(format!("the order in {unit} {period} is below the minimum lot of {min_lot}"));
            }
            if let Some(step) = multiple {
                let steps = quantity / step;
                if (steps - steps.round()).abs() > ABSOLUTE + SHORT_SUM * steps {
                    return Err(format!("the order in {unit} {period} is no multiple of {step}"));
                }
            }
            previous = period;
        }
        Ok(())
    }

    /// What past-due orders use up of an item, earliest first.
    fn past_needs(&self, plan: &Plan, id: ItemId) -> Vec<Order> {
        let mut used = Vec::new();
        for &(user, per_unit) in &self.users[id] {
            let late = plan.orders[user].iter().take_while(|order| order.period < 1);
            used.extend(late.map(|order| Order { period: order.period, quantity: order.quantity * per_unit }));
        }
        used.sort_by_key(|order| order.period);
        used
    }

    /// Before period 1, stock may not run out either, and no more may be late than under lot-for-lot.
    fn check_past(
        &self,
        id: ItemId,
        orders: &[Order],
        used: &[Order],
        unavoidable: &[Order],
        slack: f64,
    ) -> Result<(), String> {
        let (item, unit) = (&self.items[id], &self.period_name);
        let (mut arrived, mut taken) = (RunningTotal::of(orders), RunningTotal::of(used));
        for &Order { period, .. } in used {
            let supply = item.opening_stock + item.order_yield.of(arrived.up_to(period - item.lead_time as i32));
            if supply < taken.up_to(period) - slack {
                return Err(format!("short in {unit} {period}"));
            }
        }
        let (mut late, mut allowed) = (RunningTotal::of(orders), RunningTotal::of(unavoidable));
        for &Order { period, .. } in orders.iter().take_while(|order| order.period < 1) {
            if late.up_to(period) > allowed.up_to(period) + item.order_yield.order_for(slack) {
                return Err(format!("more is past due by {unit} {period} than need be"));
            }
        }
        Ok(())
    }

    /// One warning for each item with orders that should already have been released.
    pub fn past_due_warnings(&self, plan: &Plan) -> Vec<String> {
        let warning = |id: ItemId| {
            let late: Vec<&Order> = plan.orders[id].iter().take_while(|order| order.period < 1).collect();
            let delay = 1 - late.first()?.period;
            let quantity: f64 = late.iter().map(|order| order.quantity).sum();
            let (item, unit) = (&self.items[id].id, &self.period_name);
            let at_most = if late.len() > 1 { "up to " } else { "" };
            let plural = if delay == 1 { "" } else { "s" };
            Some(format!("{item}: {} past due, {at_most}{delay} {unit}{plural} late", negotiation::quantity(quantity)))
        };
        self.item_ids().filter_map(warning).collect()
    }
}

/// Adds up a list of orders as far as a period that only moves forward.
struct RunningTotal<'a> {
    rest: &'a [Order],
    total: f64,
}

impl<'a> RunningTotal<'a> {
    fn of(orders: &'a [Order]) -> Self {
        Self { rest: orders, total: 0.0 }
    }

    fn up_to(&mut self, period: i32) -> f64 {
        while let Some((order, rest)) = self.rest.split_first().filter(|(order, _)| order.period <= period) {
            self.total += order.quantity;
            self.rest = rest;
        }
        self.total
    }
}
