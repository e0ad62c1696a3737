//! The plan under negotiation, and how an edit spreads down the bill of materials.
//!
//! A plan is a set of order periods per item, and each order covers the needs up to the next. A
//! netted item's lot can also have a lower bound, which builds ahead: the next lot is smaller by as much.
//! For an item whose demand may wait, that bound is the lot's size, and can also leave needs to the next lot.
//!
//! A proposal visits only the items whose needs it changes, in level order, and within them only the
//! lots that it touches. It leaves the draft as it is until it is committed, so a refusal costs nothing.

use super::cell::Cell;
use super::netting;
use super::period_set::PeriodSet;
use crate::chain::change::{Change, ItemChange, LotChange, NeedChange};
use crate::chain::network::Node;
use crate::chain::plan::tidy;
use crate::chain::pricing::CostEvaluator;
use crate::chain::{Chain, Item, Order, Plan, RedLine};
use crate::negotiation::{self, Draft as _};
use crate::tolerance;

/// One item's periods.
#[derive(Debug, Clone, Copy)]
struct ItemState<const W: usize> {
    orders: PeriodSet<W>,
    needs: PeriodSet<W>,
    /// Where an order may arrive.
    open: PeriodSet<W>,
    /// Where the proposal under way changes the need.
    shifted: PeriodSet<W>,
    /// Where it gives one of the item's users an order, and where it takes one away.
    added: PeriodSet<W>,
    dropped: PeriodSet<W>,
    /// The order periods that it asks for, if it edits the item itself.
    wanted: Option<PeriodSet<W>>,
}

/// What a proposal does to an item whose needs it changes.
pub struct AffectedItem<'a, const W: usize> {
    pub item: usize,
    pub orders: PeriodSet<W>,
    /// The periods with a need, before and after.
    pub old_needs: PeriodSet<W>,
    pub needs: PeriodSet<W>,
    /// Where an item made from this one has gained an order, and where one has lost one.
    pub added: PeriodSet<W>,
    pub dropped: PeriodSet<W>,
    pub cells: &'a [Cell],
}

impl<const W: usize> AffectedItem<'_, W> {
    /// The orders whose period has lost its need.
    #[inline]
    pub fn stranded(&self) -> PeriodSet<W> {
        self.orders & self.old_needs & !self.needs
    }
}

/// `W` is the number of 64-bit words in a set of periods.
#[derive(Clone)]
pub struct Draft<'a, const W: usize> {
    pub chain: &'a Chain,
    pub nodes: &'a [Node],
    periods: usize,
    cells: Vec<Cell>,
    items: Vec<ItemState<W>>,
    /// The least that each lot must be, which lets a need be split over orders. Empty if no item is netted.
    lower_bounds: Vec<f64>,
    old_lower_bounds: Vec<(usize, f64)>,
    /// One bit per item that the proposal has yet to visit.
    pending: Vec<u64>,
    first_pending: usize,
    change: Change,
    /// The new order and need periods of each entry of `change`.
    staged: Vec<(PeriodSet<W>, PeriodSet<W>)>,
}

impl<'a, const W: usize> Draft<'a, W> {
    /// The draft of a valid plan.
    pub fn of(chain: &'a Chain, plan: &Plan) -> Option<Self> {
        let (nodes, periods) = (&chain.network().nodes[..], chain.periods);
        let none = PeriodSet::EMPTY;
        let blank = |node: &Node| ItemState {
            orders: none,
            needs: none,
            open: PeriodSet::span(node.lead_time..periods),
            shifted: none,
            added: none,
            dropped: none,
            wanted: None,
        };
        let any_netted = nodes.iter().any(|node| node.netting.is_some());
        let mut draft = Self {
            chain,
            nodes,
            periods,
            cells: vec![Cell::default(); nodes.len() * periods],
            items: nodes.iter().map(blank).collect(),
            lower_bounds: vec![0.0; if any_netted { nodes.len() * periods } else { 0 }],
            old_lower_bounds: Vec::new(),
            pending: vec![0; nodes.len().div_ceil(64)],
            first_pending: 0,
            change: Change::default(),
            staged: Vec::new(),
        };
        for (item, node) in nodes.iter().enumerate() {
            for (period, &need) in chain.network().fixed_needs[item].iter().enumerate() {
                draft.cells[item * periods + period].shift = node.rounding.snap(need);
                draft.items[item].shifted.put(period, true);
            }
            let mut orders = none;
            for order in plan.orders[item].iter().filter(|order| order.period >= 1) {
                let arrival = order.period as usize - 1 + node.lead_time;
                orders.put(arrival, true);
                if node.netting.is_some() {
                    draft.lower_bounds[item * periods + arrival] = chain.items[item].order_yield.of(order.quantity);
                }
            }
            draft.edit(item, orders);
        }
        if !draft.propose(|affected| affected.orders) {
            return None;
        }
        draft.commit();
        // The change that built the whole plan is far larger than any to come.
        (draft.change, draft.staged) = (Change::default(), Vec::new());
        draft.drop_idle_lower_bounds();
        Some(draft)
    }

    /// Clears the lower bounds that hold no lot up, so that those lots follow their needs.
    pub fn drop_idle_lower_bounds(&mut self) {
        for item in (0..self.nodes.len()).filter(|&item| self.nodes[item].netting.is_some()) {
            let span = item * self.periods..(item + 1) * self.periods;
            netting::drop_idle_lower_bounds(self.chain, item, &self.cells[span.clone()], &mut self.lower_bounds[span]);
        }
    }

    pub fn plan(&self) -> Plan {
        let orders = |(item, node): (usize, &Node)| {
            let past_due = self.chain.network().lot_for_lot.orders[item].iter().take_while(|order| order.period < 1);
            let planned = self.items[item].orders.iter().map(|arrival| {
                let Item { lot_rules, order_yield, .. } = self.chain.items[item];
                let lot = order_yield.order_for(self.cells(item)[arrival].lot);
                let quantity = match lot_rules.multiple {
                    Some(step) => tidy((lot / step).round() * step, lot * tolerance::ONE_OPERATION),
                    None => tidy(lot, order_yield.order_for(node.rounding.tolerance())),
                };
                Order { period: (arrival + 1 - node.lead_time) as i32, quantity }
            });
            past_due.copied().chain(planned).collect()
        };
        Plan { orders: self.nodes.iter().enumerate().map(orders).collect() }
    }

    #[inline]
    pub fn orders(&self, item: usize) -> PeriodSet<W> {
        self.items[item].orders
    }

    /// The periods in which an order may arrive.
    pub fn open(&self, item: usize) -> PeriodSet<W> {
        self.items[item].open
    }

    #[inline]
    pub fn needs(&self, item: usize) -> PeriodSet<W> {
        self.items[item].needs
    }

    #[inline]
    pub fn cells(&self, item: usize) -> &[Cell] {
        &self.cells[item * self.periods..][..self.periods]
    }

    /// The lower bounds of an item's lots; empty unless the item is netted.
    pub fn lower_bounds(&self, item: usize) -> &[f64] {
        if self.nodes[item].netting.is_some() { &self.lower_bounds[item * self.periods..][..self.periods] } else { &[] }
    }

    /// Has the next proposal visit an item.
    #[inline]
    pub fn touch(&mut self, item: usize) {
        self.pending[item / 64] |= 1 << (item % 64);
        self.first_pending = self.first_pending.min(item / 64);
    }

    /// Asks for these order periods in the next proposal. Needless orders are dropped, and one is
    /// added if the first need that cannot wait would go unmet.
    #[inline]
    pub fn edit(&mut self, item: usize, orders: PeriodSet<W>) {
        self.items[item].wanted = Some(orders);
        self.touch(item);
    }

    /// The order periods that the next proposal will ask for, as edited so far.
    #[inline]
    pub fn edited(&self, item: usize) -> PeriodSet<W> {
        self.items[item].wanted.unwrap_or(self.items[item].orders)
    }

    /// Sets a lower bound for the next proposal. The item must be netted. Follow a refusal with `withdraw`.
    pub fn edit_lower_bound(&mut self, item: usize, period: usize, bound: f64) {
        let cell = item * self.periods + period;
        self.old_lower_bounds.push((cell, std::mem::replace(&mut self.lower_bounds[cell], bound)));
        self.touch(item);
    }

    /// Closes the red lines' periods for good, and proposes moving their orders out of them.
    pub fn propose_red_lines(&mut self, red_lines: &[RedLine]) -> bool {
        for &RedLine { item, period } in red_lines {
            let arrival = (period - 1).max(0) as usize + self.nodes[item].lead_time;
            if arrival < self.periods {
                self.items[item].open.put(arrival, false);
                self.touch(item.0);
            }
        }
        self.propose(|affected| affected.orders)
    }

    /// Works out what the edits change. `follow` gives the order periods of each item that is
    /// reached without having been edited. Returns false if some need could not be met in time.
    #[inline]
    pub fn propose(&mut self, mut follow: impl FnMut(&AffectedItem<'_, W>) -> PeriodSet<W>) -> bool {
        self.change.clear();
        self.staged.clear();
        let mut feasible = true;
        for word in std::mem::replace(&mut self.first_pending, usize::MAX)..self.pending.len() {
            while self.pending[word] != 0 {
                let item = 64 * word + self.pending[word].trailing_zeros() as usize;
                self.pending[word] &= self.pending[word] - 1;
                feasible = feasible && self.visit(item, &mut follow).is_some();
                let state = &mut self.items[item];
                for period in state.shifted.iter() {
                    self.cells[item * self.periods + period].shift = 0.0;
                }
                (state.shifted, state.added, state.dropped, state.wanted) =
                    (PeriodSet::EMPTY, PeriodSet::EMPTY, PeriodSet::EMPTY, None);
            }
        }
        feasible
    }

    /// Settles one item's orders and lots, and passes the changed needs on to its components.
    #[inline]
    fn visit(&mut self, item: usize, follow: &mut impl FnMut(&AffectedItem<'_, W>) -> PeriodSet<W>) -> Option<()> {
        let (node, state, periods) = (&self.nodes[item], self.items[item], self.periods);
        let cells = &self.cells[item * periods..][..periods];
        let change = &mut self.change;
        let (first_need, first_lot) = (change.needs.len(), change.lots.len());
        let (mut needs, mut stock, mut count) = (state.needs, 0.0, 0.0);
        for period in state.shifted.iter() {
            let cell = &cells[period];
            needs.put(period, cell.need() > 0.0);
            stock -= cell.shift * (periods - period) as i32 as f64;
            change.needs.push(NeedChange { period, by: cell.shift });
        }
        let ItemState { orders: old, needs: old_needs, added, dropped, .. } = state;
        let wanted = match state.wanted {
            Some(wanted) => wanted,
            None => follow(&AffectedItem { item, orders: old, old_needs, needs, added, dropped, cells }),
        };
        let orders = match &node.netting {
            None => plain_lots(wanted, &state, needs, cells, &mut change.lots)?,
            Some(_) => {
                let lower_bounds = &self.lower_bounds[item * periods..][..periods];
                netting::lots(self.chain, item, wanted, state.open, cells, lower_bounds, &mut change.lots)?
            }
        };
        for lot in &change.lots[first_lot..] {
            stock += (lot.after - lot.before) * (periods - lot.period) as i32 as f64;
            count += lot.orders();
            let release = lot.period - node.lead_time;
            for link in &node.links {
                let by = link.rounding.snap(lot.after * link.quantity) - link.rounding.snap(lot.before * link.quantity);
                self.cells[link.component * periods + release].shift += by;
                let state = &mut self.items[link.component];
                state.shifted.put(release, true);
                if lot.before == 0.0 {
                    state.added.put(release, true);
                } else if lot.after == 0.0 {
                    state.dropped.put(release, true);
                }
                self.pending[link.component / 64] |= 1 << (link.component % 64);
            }
        }
        change.items.push(ItemChange {
            item,
            orders: count,
            stock,
            needs: first_need as u32..change.needs.len() as u32,
            lots: first_lot as u32..change.lots.len() as u32,
        });
        self.staged.push((orders, needs));
        Some(())
    }

    /// Edits the draft towards another one, within some periods of one item.
    pub fn edit_towards(&mut self, other: &Draft<'_, W>, item: usize, periods: PeriodSet<W>) {
        self.edit(item, self.edited(item) & !periods | other.orders(item) & periods);
        if self.nodes[item].netting.is_some() {
            for period in periods.iter() {
                self.edit_lower_bound(item, period, other.lower_bounds(item)[period]);
            }
        }
    }

    /// Whether two drafts agree in every need and lot, bit for bit.
    #[cfg(test)]
    pub fn same_cells(&self, other: &Self) -> bool {
        self.cells == other.cells
    }
}

impl<const W: usize> negotiation::Draft for Draft<'_, W> {
    type CostEvaluator = CostEvaluator;

    /// The last proposal.
    #[inline]
    fn change(&self) -> &Change {
        &self.change
    }

    /// Makes the last proposal, which must have been feasible, part of the draft.
    fn commit(&mut self) {
        for (entry, &(orders, needs)) in self.change.items.iter().zip(&self.staged) {
            let cells = &mut self.cells[entry.item * self.periods..][..self.periods];
            for need in self.change.needs_of(entry) {
                cells[need.period].committed_need += need.by;
            }
            for lot in self.change.lots_of(entry) {
                cells[lot.period].lot = lot.after;
                if lot.after == 0.0 && !self.lower_bounds.is_empty() {
                    self.lower_bounds[entry.item * self.periods + lot.period] = 0.0;
                }
            }
            (self.items[entry.item].orders, self.items[entry.item].needs) = (orders, needs);
        }
        self.old_lower_bounds.clear();
        // A change to the whole plan is large, and would be copied into every ant.
        self.change.clear();
        self.staged.clear();
    }

    /// Takes back the lower bounds of a proposal that was not committed.
    #[inline]
    fn withdraw(&mut self) {
        while let Some((cell, bound)) = self.old_lower_bounds.pop() {
            self.lower_bounds[cell] = bound;
        }
    }
}

/// Orders and changed lots of an item whose lots are plain sums of needs.
#[inline]
fn plain_lots<const W: usize>(
    wanted: PeriodSet<W>,
    state: &ItemState<W>,
    needs: PeriodSet<W>,
    cells: &[Cell],
    lots: &mut Vec<LotChange>,
) -> Option<PeriodSet<W>> {
    let mut orders = wanted & state.open;
    if let Some(first) = needs.first()
        && orders.first().is_none_or(|order| order > first)
    {
        orders.put(state.open.last_before(first + 1)?, true);
    }
    let end = cells.len();
    for dry in (orders & !needs).iter() {
        if needs.first_from(dry).unwrap_or(end) >= orders.first_from(dry + 1).unwrap_or(end) {
            orders.put(dry, false);
        }
    }
    // A lot can change only if its order does, or if a need or an order changes within its reach.
    let moved = orders ^ state.orders;
    let kept = orders & state.orders;
    let mut touched = moved;
    for period in (state.shifted | moved).iter() {
        if let Some(order) = kept.last_before(period + 1) {
            touched.put(order, true);
        }
    }
    for period in touched.iter() {
        let reach = if orders.has(period) { orders.first_from(period + 1).unwrap_or(end) } else { period };
        let after: f64 = cells[period..reach].iter().fold(0.0, |sum, cell| sum + cell.need());
        if after != cells[period].lot {
            lots.push(LotChange { period, before: cells[period].lot, after });
        }
    }
    Some(orders)
}
