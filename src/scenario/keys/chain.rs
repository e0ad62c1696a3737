//! The keys of a supply chain.

use super::{Absent, Holds, Import, Key, Schema, Section, Store, WhatIf};
use crate::chain::{Chain, Yield};
use crate::negotiation::Kind;
use crate::scenario::limits;

pub const SCHEMA: Schema = Schema { kind: Chain::NAME, sections: &[TOP, ITEM, RESOURCE] };

pub const TOP: Section = Section {
    name: Section::TOP,
    keys: &[
        Key {
            name: "periods",
            label: "the length of the horizon",
            example: "12",
            holds: Holds::Other,
            ..Key::REQUIRED
        },
        Key::other("period_name", "\"week\"", "for display"),
        Key::other("period_labels", "[\"W1\", \"W2\", \"W3\", \"W4\", \"W5\", \"W6\"]", "one text per period"),
        Key::other("emission_unit", "\"kg CO2\"", "for display"),
        Key {
            name: "max_emissions",
            label: "a cap on all emissions",
            example: "900",
            what_if: Some(WhatIf::EACH),
            ..Key::OPTIONAL
        },
        Key {
            name: "max_period_emissions",
            label: "a cap on those of each period",
            example: "200",
            what_if: Some(WhatIf::EACH),
            ..Key::OPTIONAL
        },
    ],
};

pub const ITEM: Section = Section {
    name: "item",
    keys: &[
        Key::ID,
        Key::NAME,
        Key::other("party", "\"maker\"", "its maker, if there are several parties"),
        Key {
            name: "setup_cost",
            label: "the cost of an order",
            example: "120",
            holds: Holds::PerPeriod,
            what_if: Some(WhatIf::EACH_AND_ALL),
            import: Import::Amount,
            store: Store::ItemCosts(|costs, value| costs.setup = value.per_period()),
            ..Key::REQUIRED
        },
        Key {
            name: "holding_cost",
            label: "the cost of holding a unit",
            help: "paid at a period's end",
            example: "2",
            holds: Holds::PerPeriod,
            what_if: Some(WhatIf::EACH_AND_ALL),
            import: Import::PerUnit,
            store: Store::ItemCosts(|costs, value| costs.holding = value.per_period()),
            ..Key::REQUIRED
        },
        Key {
            name: "backorder_cost",
            label: "the cost of a unit of demand that waits",
            help: "paid at a period's end; without it nothing is delivered late",
            example: "8",
            holds: Holds::PerPeriod,
            what_if: Some(WhatIf::EACH_AND_ALL),
            import: Import::PerUnit,
            store: Store::ItemCosts(|costs, value| costs.backorder = value.per_period()),
            ..Key::OPTIONAL
        },
        Key {
            name: "demand",
            label: "outside demand",
            help: "any item may have some",
            example: "[0, 30, 35, 30, 40, 45]",
            holds: Holds::Series,
            absent: Absent::Default(0.0),
            what_if: Some(WhatIf { rank: -1, ..WhatIf::EACH_AND_ALL }),
            store: Store::Item(|item, value| item.demand = value.series()),
            ..Key::OPTIONAL
        },
        Key::other("components", "{ shade = 1 }", "the quantity of each per unit"),
        Key {
            name: "lead_time",
            label: "periods from release to arrival",
            example: "1",
            holds: Holds::Whole { least: 0, most: limits::LEAD_TIME },
            absent: Absent::Default(0.0),
            what_if: Some(WhatIf { where_absent: true, ..WhatIf::EACH }),
            store: Store::Item(|item, value| item.lead_time = value.number() as usize),
            ..Key::OPTIONAL
        },
        Key {
            name: "opening_stock",
            label: "the stock on hand",
            help: "below 0, that much is owed in period 1",
            example: "20",
            holds: Holds::Signed,
            absent: Absent::Default(0.0),
            what_if: Some(WhatIf::EACH),
            store: Store::Item(|item, value| {
                let balance = value.number();
                if balance < 0.0 {
                    item.owed = -balance;
                } else {
                    item.opening_stock = balance;
                }
            }),
            ..Key::OPTIONAL
        },
        Key {
            name: "safety_stock",
            label: "the least stock to keep",
            example: "10",
            holds: Holds::PerPeriod,
            absent: Absent::Default(0.0),
            what_if: Some(WhatIf { where_absent: true, ..WhatIf::EACH_AND_ALL }),
            import: Import::Quantity,
            store: Store::Item(|item, value| {
                let levels = value.series();
                if levels.iter().any(|&level| level > 0.0) {
                    item.safety_stock = levels;
                }
            }),
            ..Key::OPTIONAL
        },
        Key {
            name: "receipts",
            label: "orders already on their way",
            example: "[0, 50, 0, 0, 0, 0]",
            holds: Holds::Series,
            absent: Absent::Default(0.0),
            store: Store::Item(|item, value| item.receipts = value.series()),
            ..Key::OPTIONAL
        },
        Key {
            name: "min_lot",
            label: "the smallest order",
            example: "20",
            absent: Absent::Default(0.0),
            what_if: Some(WhatIf { rank: 1, ..WhatIf::EACH }),
            import: Import::Quantity,
            store: Store::Item(|item, value| item.lot_rules.min_lot = value.number()),
            ..Key::OPTIONAL
        },
        Key {
            name: "lot_multiple",
            label: "the step between order sizes",
            help: "without it an item is divisible",
            example: "1",
            holds: Holds::Positive,
            import: Import::Quantity,
            store: Store::Item(|item, value| item.lot_rules.multiple = Some(value.number())),
            ..Key::OPTIONAL
        },
        Key {
            name: "yield",
            label: "the share of an order that arrives",
            example: "0.95",
            holds: Holds::Share,
            absent: Absent::Default(1.0),
            what_if: Some(WhatIf { where_absent: true, ..WhatIf::EACH }),
            store: Store::Item(|item, value| item.order_yield = Yield::new(value.number()).unwrap_or_default()),
            ..Key::OPTIONAL
        },
        Key::other("resource", "\"kiln\"", "the machine or team that makes it"),
        Key { name: "unit_time", label: "the time that a unit takes there", example: "0.25", ..Key::OPTIONAL },
        Key { name: "setup_time", label: "the time that an order takes there", example: "4", ..Key::OPTIONAL },
        Key::other("store", "\"shed\"", "the resource that holds its stock"),
        Key {
            name: "unit_space",
            label: "the space that a unit takes there",
            example: "2",
            absent: Absent::Default(1.0),
            what_if: Some(WhatIf::EACH),
            ..Key::OPTIONAL
        },
        Key {
            name: "setup_emissions",
            label: "emissions of an order",
            example: "90",
            import: Import::Amount,
            store: Store::Item(|item, value| item.emissions.per_order = value.number()),
            ..Key::OPTIONAL
        },
        Key {
            name: "unit_emissions",
            label: "emissions of a unit",
            example: "1.5",
            import: Import::Amount,
            store: Store::Item(|item, value| item.emissions.per_unit = value.number()),
            ..Key::OPTIONAL
        },
        Key {
            name: "holding_emissions",
            label: "emissions of a unit in stock",
            example: "0.2",
            import: Import::Amount,
            store: Store::Item(|item, value| item.emissions.per_stock = value.number()),
            ..Key::OPTIONAL
        },
    ],
};

pub const RESOURCE: Section = Section {
    name: "resource",
    keys: &[
        Key::ID,
        Key::NAME,
        Key::other("party", "\"glass\"", "its owner, if there are several parties"),
        Key {
            name: "capacity",
            label: "its time in a period",
            help: "for a store, its space",
            example: "40",
            holds: Holds::PerPeriod,
            what_if: Some(WhatIf::EACH_AND_ALL),
            store: Store::ResourceCosts(|costs, value| costs.capacity = value.per_period()),
            ..Key::REQUIRED
        },
        Key {
            name: "overtime_cost",
            label: "the cost of time beyond that",
            help: "per unit of time; for a store, the price of outside storage",
            example: "55",
            what_if: Some(WhatIf::EACH),
            import: Import::Amount,
            store: Store::ResourceCosts(|costs, value| costs.overtime = value.number()),
            ..Key::REQUIRED
        },
    ],
};
