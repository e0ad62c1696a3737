//! The chain prepared for the search. Periods count from 0 here.
//!
//! Past-due orders are the same in every plan, so they are folded into each item's fixed supply
//! and the search never looks before period 1.
//!
//! Nor does it know of yields and safety stocks. It counts good units, so a lot is the part of an
//! order that arrives, and components and lot rules are scaled to match. And it counts only the stock
//! above the safety stock, so a rise in that is a need and a fall is a supply.

use super::{LotRules, Plan};

/// Rounds an item's quantities to multiples of a power of two, about 13 digits below its total.
///
/// Sums and differences of such numbers are exact. A need that is added and taken away again is
/// therefore exactly zero, and an incremental evaluation equals a full one bit for bit.
#[derive(Debug, Clone, Copy)]
pub struct Rounding(f64);

impl Rounding {
    pub fn for_total(total: f64) -> Self {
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
    /// Per good unit of the item above.
    pub quantity: f64,
    pub rounding: Rounding,
}

/// One item.
#[derive(Debug)]
pub struct Node {
    pub lead_time: usize,
    pub links: Vec<Link>,
    pub rounding: Rounding,
    /// The first period in which an order can arrive without making anything else late.
    pub earliest: usize,
    /// Present where lots are more than sums of needs.
    pub netting: Option<Box<Netting>>,
    /// Whether a planning rule can make it pay to split its lots.
    pub has_split_lots: bool,
    /// Whether a constraint limits the size of its lots.
    pub has_lot_limit: bool,
}

impl Node {
    /// Whether its demand may be delivered late. A bound on one of its lots is then the lot's exact size.
    #[inline]
    pub fn may_wait(&self) -> bool {
        self.netting.as_ref().is_some_and(|netting| !netting.may_wait.is_empty())
    }

    /// In good units.
    pub fn lot_rules(&self) -> LotRules {
        self.netting.as_ref().map_or_else(LotRules::default, |netting| netting.lots)
    }
}

/// What it takes to size an item's lots by netting its needs against its stock. That is called for by
/// stock, lot rules or a planning rule that splits lots, the item's own or a component's.
#[derive(Debug)]
pub struct Netting {
    /// What arrives in each period whatever the plan; the first includes the opening stock.
    pub supply: Vec<f64>,
    /// A shortage up to this is rounding noise.
    pub negligible: f64,
    /// In good units.
    pub lots: LotRules,
    /// Whether demand may still wait at the end of each period; empty for an item whose demand never does.
    pub may_wait: Vec<bool>,
}

#[derive(Debug)]
pub struct Network {
    pub nodes: Vec<Node>,
    /// Each item's needs that no order causes, per period; empty if there are none.
    pub fixed_needs: Vec<Vec<f64>>,
    pub lot_for_lot: Plan,
}
