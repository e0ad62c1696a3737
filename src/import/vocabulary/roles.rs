//! What a table can be, and the keys that each role reads.

use super::Key::*;
use super::{Key, figures_of};
use crate::scenario::keys::{Section, chain, line};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Items,
    Stock,
    Sources,
    Bom,
    Demand,
    Forecast,
    Receipts,
    /// The heads of orders or of bills, whose lines stand in another table.
    Headers,
    Operations,
    Resources,
    Parties,
    Tasks,
    Precedences,
    Ignore,
}

const LEAD_TIMES: &[Key] = &[
    LeadTime,
    LeadTimePeriods,
    LeadTimeSeconds,
    LeadTimeHours,
    LeadTimeDays,
    LeadTimeWorkingDays,
    LeadTimeWeeks,
    LeadTimeMonths,
    MakeTime,
    TimeUnit,
];
/// What any table that names an item may say about it.
const POLICY: &[Key] = &[SetupCost, HoldingCost, HoldingRate, SafetyStock, MinLot, LotMultiple, LotSize];
const STOCK: &[Key] = &[OpeningStock, Available, Reserved, Blocked, Owed, Location];
const MASTER: &[Key] = &[
    Name,
    Party,
    Supplier,
    Unit,
    PurchaseUnit,
    UnitFactor,
    UnitCost,
    Yield,
    Scrap,
    Loss,
    Phantom,
    Type,
    Resource,
    UnitTime,
    SetupTime,
    UnitSpace,
];
/// What picks one of several sources or bills.
const CHOICE: &[Key] = &[Status, Active, Closed, Preferred, Priority, ValidFrom, ValidTo];
const WHEN: &[Key] = &[Date, Period, Year, StartDate, OrderDate];
const ORDER: &[Key] = &[Order, DoneDate, Status, Active, Closed, Customer, Supplier, Measure, Type];
const ORDER_LINE: &[Key] =
    &[Item, Quantity, Delivered, Remaining, Cancelled, Forecast, Receipts, Unit, UnitFactor, Variant];
const BILL: &[Key] = &[Parent, Bom, Version, BaseQuantity, BaseUnit];
const BILL_LINE: &[Key] = &[Component, Quantity, TotalQuantity, Level, Position, Variant, Alternative, Period, Task];
/// Keys that describe a row without changing what it means, wherever a role does not read them.
const LABELS: &[Key] =
    &[Id, Name, Party, Supplier, Customer, Location, Position, Order, Bom, Version, OrderDate, Priority, Type, Ignore];

/// The keys of a section's declared figures, but for those that any table may have.
fn declared(section: Section) -> Vec<Key> {
    figures_of(section).map(|figure| figure.key).filter(|key| !POLICY.contains(key)).collect()
}

/// What a scenario says of a party.
pub fn party_keys() -> Vec<Key> {
    [vec![Name, Brief, Persona], declared(line::PARTY)].concat()
}

impl Role {
    pub const ALL: [Self; 14] = [
        Self::Items,
        Self::Stock,
        Self::Sources,
        Self::Bom,
        Self::Demand,
        Self::Forecast,
        Self::Receipts,
        Self::Headers,
        Self::Operations,
        Self::Resources,
        Self::Parties,
        Self::Tasks,
        Self::Precedences,
        Self::Ignore,
    ];

    /// In `--role` and in mapping files.
    pub const fn name(self) -> &'static str {
        self.words().0
    }

    /// What a planner would call such a table.
    pub const fn meaning(self) -> &'static str {
        self.words().1
    }

    /// What such a table holds.
    pub const fn example(self) -> &'static str {
        self.words().2
    }

    const fn words(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Items => ("items", "items", "each item with its costs, lead time or lot rules"),
            Self::Stock => ("stock", "stock", "what is on hand; rows add up"),
            Self::Sources => ("sources", "sources of supply", "suppliers with their lead times and minimums"),
            Self::Bom => ("bom", "a bill of materials", "what goes into what"),
            Self::Demand => ("demand", "demand", "sales orders, or demand by period"),
            Self::Forecast => ("forecast", "a forecast", "expected demand, which orders consume"),
            Self::Receipts => ("receipts", "supply on its way", "open purchase orders and work orders"),
            Self::Headers => ("headers", "heads of orders or bills", "their lines stand in another table"),
            Self::Operations => ("operations", "operations", "routings: which work makes an item, and where"),
            Self::Resources => ("resources", "resources", "machines or teams with their capacity"),
            Self::Parties => ("parties", "parties", "companies or crews"),
            Self::Tasks => ("tasks", "tasks", "the work of an assembly line, with times"),
            Self::Precedences => ("precedences", "precedences", "which task follows which"),
            Self::Ignore => ("ignore", "left out", "it changes no plan"),
        }
    }

    /// Whether its rows describe items.
    pub fn is_master(self) -> bool {
        matches!(self, Self::Items | Self::Stock | Self::Sources)
    }

    /// Whether its rows are quantities at some time.
    pub fn is_dated(self) -> bool {
        matches!(self, Self::Demand | Self::Forecast | Self::Receipts)
    }

    /// The keys that it reads, the most usual first.
    pub fn keys(self) -> Vec<Key> {
        let lists: &[&[Key]] = match self {
            Self::Items | Self::Stock | Self::Sources => &[
                &[Item, Id, Bom, Receipts, Date, Measure],
                STOCK,
                POLICY,
                LEAD_TIMES,
                MASTER,
                &declared(chain::ITEM),
                CHOICE,
            ],
            Self::Bom => &[BILL, BILL_LINE, CHOICE, MASTER, &declared(chain::ITEM), STOCK, POLICY, LEAD_TIMES],
            Self::Demand | Self::Forecast => &[ORDER_LINE, WHEN, ORDER, POLICY, LEAD_TIMES],
            Self::Receipts => &[ORDER_LINE, WHEN, ORDER, &[Task]],
            Self::Headers => &[
                BILL,
                WHEN,
                &[Order, DoneDate, Customer, Supplier, Measure, Location, Type, Phantom, Loss, Yield],
                CHOICE,
            ],
            Self::Operations => {
                &[&[Task, Item, Parent, Resource, UnitTime, SetupTime, Time, TimeUnit, Type, Priority, Yield, Loss]]
            }
            Self::Resources => &[&[Resource, Name, Party, Capacity, Machines], &declared(chain::RESOURCE), &[TimeUnit]],
            Self::Parties => &[&[Party], &party_keys(), LEAD_TIMES],
            Self::Tasks => &[
                &[Task, Time, After, Followers, Name, Party],
                &declared(line::TASK),
                &[Station, Leg, Pinned, TimeUnit],
            ],
            Self::Precedences => &[&[Task, After, Followers]],
            Self::Ignore => &[],
        };
        let mut keys = lists.concat();
        if self == Self::Items {
            keys.push(Store);
        }
        keys
    }

    pub fn reads(self, key: Key) -> bool {
        self.keys().contains(&key)
    }

    /// Whether a key that it does not read can be left out without changing the plan.
    pub fn can_spare(self, key: Key) -> bool {
        let own: &[Key] = match self {
            Self::Items | Self::Stock | Self::Sources => &[Variant, Level, BaseUnit, DoneDate],
            Self::Demand | Self::Forecast | Self::Receipts => &[UnitCost, Resource, BaseUnit],
            Self::Headers => &[UnitCost, Unit, Resource],
            Self::Operations | Self::Resources | Self::Parties => &[UnitCost, Unit, Status, Active],
            Self::Tasks | Self::Precedences => &[UnitCost, Unit, Item, Resource],
            Self::Bom => &[],
            Self::Ignore => return true,
        };
        LABELS.contains(&key) || own.contains(&key)
    }
}
