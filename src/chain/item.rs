//! Items and resources, as everybody knows them.

use super::{Emissions, LotRules, Yield};
use crate::negotiation::{PartyId, id_type};

id_type!(
    /// An item's place in `Chain::items`.
    ItemId
);

id_type!(
    /// A resource's place in `Chain::resources`.
    ResourceId
);

/// The time that an item's orders take on a resource.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Routing {
    pub resource: ResourceId,
    pub setup_time: f64,
    pub unit_time: f64,
}

impl Routing {
    /// The time that one order takes; no quantity is no order.
    pub fn load(&self, quantity: f64) -> f64 {
        if quantity > 0.0 { self.setup_time + self.unit_time * quantity } else { 0.0 }
    }
}

/// The room that an item's stock takes in a store, at each period's end.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Storage {
    pub resource: ResourceId,
    pub unit_space: f64,
}

/// A machine, a team or a store. Its capacity is private.
#[derive(Debug, Clone, PartialEq)]
pub struct Resource {
    pub id: String,
    pub name: String,
    pub party: PartyId,
}

/// A product, a part or a material.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Item {
    pub id: String,
    pub name: String,
    pub party: PartyId,
    /// Outside demand per period; empty if there is none.
    pub demand: Vec<f64>,
    /// What one unit uses up.
    pub components: Vec<(ItemId, f64)>,
    pub lead_time: usize,
    /// On hand before period 1; never negative.
    pub opening_stock: f64,
    /// A need in period 1 beside its demand. A file gives it as opening stock below 0.
    pub owed: f64,
    /// The least stock wanted at each period's end; empty if there is none. `Chain::safety_stock` says what binds.
    pub safety_stock: Vec<f64>,
    /// Orders already on their way, per period; empty if there are none.
    pub receipts: Vec<f64>,
    /// Like components, resources and emissions, they count the whole order, whatever its yield.
    pub lot_rules: LotRules,
    pub order_yield: Yield,
    pub routing: Option<Routing>,
    pub storage: Option<Storage>,
    /// Whether its demand may be delivered late. What that costs is private.
    pub may_wait: bool,
    pub emissions: Emissions,
}

impl Item {
    /// The smallest order that covers `shortage` and keeps to the lot rules.
    pub fn lot_for(&self, shortage: f64) -> f64 {
        self.lot_rules.round_up(self.order_yield.order_for(shortage))
    }

    /// Whether it is made in whole units, one by one.
    pub fn is_counted(&self) -> bool {
        self.lot_rules.multiple == Some(1.0)
    }

    /// Whether its safety stock is the same in every period.
    pub fn has_even_safety_stock(&self) -> bool {
        self.safety_stock.windows(2).all(|pair| pair[0] == pair[1])
    }

    /// The highest safety stock of any period.
    pub fn peak_safety_stock(&self) -> f64 {
        self.safety_stock.iter().copied().fold(0.0, f64::max)
    }
}
