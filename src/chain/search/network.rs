//! The chain prepared for the search. Periods count from 0 here.
//!
//! Past-due orders are the same in every plan, so they are folded into each item's fixed supply
//! and the search never looks before period 1.

use crate::chain::plan::dust;
use crate::chain::{Chain, Order, Plan};

/// Rounds an item's quantities to multiples of a power of two, about 13 digits below its total.
///
/// Sums and differences of such numbers are exact. A need that is added and taken away again is
/// therefore exactly zero, and an incremental evaluation equals a full one bit for bit.
#[derive(Debug, Clone, Copy)]
pub struct Grid(f64);

impl Grid {
    fn for_total(total: f64) -> Self {
        Self(if total > 0.0 { 1.5 * 2f64.powi(total.log2().ceil() as i32 + 8) } else { 0.0 })
    }

    #[inline]
    pub fn snap(self, quantity: f64) -> f64 {
        (quantity + self.0) - self.0
    }

    /// How far a lot can lie from its exact value.
    pub fn tolerance(self) -> f64 {
        self.0 * f64::EPSILON * 16.0
    }
}

/// One line of the bill of materials.
#[derive(Debug, Clone, Copy)]
pub struct Link {
    pub component: usize,
    pub quantity: f64,
    pub grid: Grid,
}

#[derive(Debug)]
pub struct Node {
    pub lead_time: usize,
    pub links: Vec<Link>,
    pub grid: Grid,
    /// The first period in which an order can arrive without making anything else late.
    pub earliest: usize,
    /// Present where lots are more than sums of needs.
    pub rules: Option<Box<Rules>>,
}

/// What complicates an item's lots: stock, lot rules or capacity, its own or a component's.
#[derive(Debug)]
pub struct Rules {
    /// What arrives in each period whatever the plan; the first includes the opening stock.
    pub supply: Vec<f64>,
    pub dust: f64,
}

#[derive(Debug)]
pub struct Network {
    pub nodes: Vec<Node>,
    pub lot_for_lot: Plan,
}

impl Network {
    pub fn new(chain: &Chain) -> Self {
        let lot_for_lot = Plan::lot_for_lot(chain);
        let ordered = |orders: &[Order]| orders.iter().map(|order| order.quantity).sum::<f64>();
        let past_due = Plan {
            orders: (lot_for_lot.orders.iter())
                .map(|orders| orders.iter().copied().take_while(|order| order.period < 1).collect())
                .collect(),
        };
        // Components first, so that each item can look at theirs.
        let mut nodes: Vec<Node> = Vec::with_capacity(chain.items.len());
        for id in chain.item_ids().rev() {
            let (item, orders) = (&chain.items[id], &lot_for_lot.orders[id]);
            let node = |component: usize| &nodes[chain.items.len() - 1 - component];
            let links: Vec<Link> = (item.components.iter())
                .map(|&(component, quantity)| Link { component: component.0, quantity, grid: node(component.0).grid })
                .collect();
            let used = chain.users[id].iter().map(|&(user, quantity)| quantity * ordered(&lot_for_lot.orders[user]));
            let need = item.demand.iter().sum::<f64>() + used.sum::<f64>();
            let supply = fixed_supply(chain, &past_due, id.0);
            let is_ruled = supply.iter().any(|&quantity| quantity.abs() > dust(need))
                || item.min_lot > 0.0
                || item.lot_multiple.is_some()
                || item.routing.is_some()
                || chain.caps.per_period.is_some()
                || links.iter().any(|link| node(link.component).rules.is_some());
            let after_components = links.iter().map(|link| node(link.component).earliest).max().unwrap_or(0);
            let first_order = orders.iter().find(|order| order.period >= 1).map(|order| order.period as usize - 1);
            nodes.push(Node {
                lead_time: item.lead_time,
                grid: Grid::for_total(need.max(ordered(orders))),
                earliest: item.lead_time + first_order.map_or(after_components, |first| first.min(after_components)),
                rules: is_ruled.then(|| Box::new(Rules { supply, dust: dust(need) })),
                links,
            });
        }
        nodes.reverse();
        Self { nodes, lot_for_lot }
    }
}

/// An item's stock, receipts and past-due arrivals, less what past-due orders have used up.
fn fixed_supply(chain: &Chain, past_due: &Plan, index: usize) -> Vec<f64> {
    let item = &chain.items[index];
    let mut supply = item.receipts.clone();
    supply.resize(chain.periods, 0.0);
    supply[0] += item.opening_stock;
    for order in &past_due.orders[index] {
        supply[(order.period - 1 + item.lead_time as i32).max(0) as usize] += order.quantity;
    }
    for &(user, quantity) in &chain.users[index] {
        supply[0] -= past_due.orders[user].iter().map(|order| order.quantity * quantity).sum::<f64>();
    }
    supply
}
