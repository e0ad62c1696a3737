//! Pegging: follows lots and stock up the bill of materials, first in, first out, to what they are for.

use std::collections::BTreeMap;
use std::ops::Range;

use super::profile::Profile;
use crate::chain::{Chain, ItemId, Plan};
use crate::tolerance::{ABSOLUTE, PRINTED};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Purpose {
    /// Outside demand, with what is owed from the start.
    Demand,
    SafetyStock,
    /// Left over from a last lot that the lot rules allow to be no smaller.
    LotRules,
    /// Left over for any other reason.
    Surplus,
}

/// A part of a load, and what it is for in the end.
#[derive(Debug, Clone, PartialEq)]
pub struct Peg {
    pub item: ItemId,
    pub purpose: Purpose,
    pub load: f64,
    /// For demand, the first and the last period in which it is due, counted from 1.
    pub due: (i32, i32),
}

/// What takes units of an item.
#[derive(Clone, Copy)]
enum Taker {
    /// Another item's order, by its position among that item's.
    Order(ItemId, usize),
    End(Purpose),
}

struct Requirement {
    taker: Taker,
    period: i32,
    /// The item's units are numbered as they come in, from its opening stock on.
    units: Range<f64>,
}

/// One item's units: which order brings them, and what takes them.
struct Queue {
    lots: Vec<Range<f64>>,
    requirements: Vec<Requirement>,
}

impl Queue {
    fn of(chain: &Chain, plan: &Plan, id: ItemId) -> Self {
        let item = &chain.items[id];
        let (mut lots, mut made) = (Vec::new(), 0.0);
        for order in &plan.orders[id] {
            let arrival = (order.period + item.lead_time as i32).max(0) as usize;
            let start = item.opening_stock + item.receipts.iter().take(arrival).sum::<f64>() + made;
            lots.push(start..start + item.order_yield.of(order.quantity));
            made += item.order_yield.of(order.quantity);
        }
        let mut requirements = requirements(chain, plan, id);
        let required = requirements.last().map_or(0.0, |last| last.units.end);
        let is_forced = lots.last().zip(plan.orders[id].last()).is_some_and(|(lot, order)| {
            required > lot.start && item.lot_for(required - lot.start) >= order.quantity * (1.0 - PRINTED)
        });
        let taker = Taker::End(if is_forced { Purpose::LotRules } else { Purpose::Surplus });
        requirements.push(Requirement { taker, period: i32::MAX, units: required..f64::INFINITY });
        Self { lots, requirements }
    }
}

/// An item's needs and the rises of its safety stock, in order. Needs that a falling safety stock covers take no
/// further units.
fn requirements(chain: &Chain, plan: &Plan, id: ItemId) -> Vec<Requirement> {
    let item = &chain.items[id];
    let mut needs: BTreeMap<i32, Vec<(Taker, f64)>> = BTreeMap::new();
    for period in 1..=chain.periods {
        let owed = if period == 1 { item.owed } else { 0.0 };
        let demand = item.demand.get(period - 1).unwrap_or(&0.0) + owed;
        needs.insert(period as i32, vec![(Taker::End(Purpose::Demand), demand)]);
    }
    for &(user, per_unit) in &chain.users[id] {
        for (position, order) in plan.orders[user].iter().enumerate() {
            needs.entry(order.period).or_default().push((Taker::Order(user, position), order.quantity * per_unit));
        }
    }
    let (mut requirements, mut needed, mut required) = (Vec::new(), 0.0, 0.0);
    for (period, takers) in needs {
        let need: f64 = takers.iter().map(|taker| taker.1).sum();
        needed += need;
        let rise = (needed + chain.safety_stock(id, period) - required).max(0.0);
        let uncovered = if need > 0.0 { (rise / need).min(1.0) } else { 0.0 };
        let takers = takers.into_iter().map(|(taker, quantity)| (taker, quantity * uncovered));
        for (taker, quantity) in takers.chain([(Taker::End(Purpose::SafetyStock), rise - need)]) {
            if quantity > 0.0 {
                requirements.push(Requirement { taker, period, units: required..required + quantity });
                required += quantity;
            }
        }
    }
    requirements
}

/// Load on its way up the bill of materials.
#[derive(Default)]
struct Trace {
    /// The load that each item's orders still have to pass on, by their position.
    open: BTreeMap<ItemId, BTreeMap<usize, f64>>,
    pegs: BTreeMap<(ItemId, Purpose), Peg>,
}

impl Trace {
    fn add(&mut self, item: ItemId, taker: Taker, period: i32, load: f64) {
        match taker {
            Taker::Order(user, position) => *self.open.entry(user).or_default().entry(position).or_default() += load,
            Taker::End(purpose) => {
                let first = Peg { item, purpose, load: 0.0, due: (period, period) };
                let peg = self.pegs.entry((item, purpose)).or_insert(first);
                peg.load += load;
                peg.due = (peg.due.0.min(period), peg.due.1.max(period));
            }
        }
    }

    /// Shares a load among whatever takes these units.
    fn spread(&mut self, item: ItemId, queue: &Queue, units: &Range<f64>, load: f64) {
        let size = units.end - units.start;
        for requirement in &queue.requirements {
            let taken = requirement.units.end.min(units.end) - requirement.units.start.max(units.start);
            if taken > 0.0 && taken > size * PRINTED {
                self.add(item, requirement.taker, requirement.period, load * taken / size);
            }
        }
    }

    /// The stock at a period's end is for later requirements, or else it is safety stock.
    fn spread_stock(&mut self, chain: &Chain, plan: &Plan, item: ItemId, period: usize, load: f64) {
        let (queue, number) = (Queue::of(chain, plan, item), period as i32 + 1);
        let stock = chain.flow(plan, item).stock[period];
        let earlier = queue.requirements.iter().take_while(|requirement| requirement.period <= number);
        let required = earlier.last().map_or(0.0, |last| last.units.end);
        let model = &chain.items[item];
        let arrived = plan.orders[item].iter().filter(|order| order.period + model.lead_time as i32 <= number);
        let supplied = model.opening_stock
            + model.receipts.iter().take(period + 1).sum::<f64>()
            + model.order_yield.of(arrived.map(|order| order.quantity).sum());
        let ahead = (supplied - required).max(0.0).min(stock);
        self.spread(item, &queue, &(required..required + ahead), load * ahead / stock);
        if stock - ahead > ABSOLUTE {
            self.add(item, Taker::End(Purpose::SafetyStock), number, load * (stock - ahead) / stock);
        }
    }
}

/// What a resource's load in a period is for, the largest part first. A lot's setup goes with the lot.
pub fn peg(chain: &Chain, plan: &Plan, profile: &Profile, period: usize) -> Vec<Peg> {
    let mut trace = Trace::default();
    for load in &profile.items {
        let work = load.running[period] + load.setups[period];
        let position = plan.orders[load.item].iter().position(|order| order.period == period as i32 + 1);
        if let Some(position) = position
            && work > 0.0
        {
            trace.add(load.item, Taker::Order(load.item, position), period as i32 + 1, work);
        }
        if load.stored[period] > 0.0 {
            trace.spread_stock(chain, plan, load.item, period, load.stored[period]);
        }
    }
    // Components come last in a chain, so each item has all of its load by the time that it is taken.
    while let Some((item, loads)) = trace.open.pop_last() {
        let queue = Queue::of(chain, plan, item);
        for (position, load) in loads {
            trace.spread(item, &queue, &queue.lots[position], load);
        }
    }
    let mut pegs: Vec<Peg> = trace.pegs.into_values().collect();
    pegs.sort_by(|one, other| other.load.total_cmp(&one.load));
    pegs
}
