//! What a column can stand for. The names are those of `--column` and of mapping files.
//!
//! A figure that `scenario::keys` declares for import is a key without a line here. It needs one only where a header
//! rule or other code names it.

use std::sync::LazyLock;

use crate::scenario::keys::{self as scenario, Import, Section};

/// What the cells under a key look like.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// A name or a code, which may be a number too.
    Any,
    /// Text that is no number.
    Word,
    /// With or without a unit.
    Number,
    Date,
    /// A period's number or name, or a date.
    Period,
    Flag,
    Unit,
}

/// Each line gives a variant, its name, its shape and, unless `scenario::keys` has it, its meaning.
macro_rules! keys {
    ($($variant:ident $name:literal $shape:ident $($meaning:literal)?,)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Key {
            $($variant,)*
            /// A declared figure that has no variant, by its place among the declared ones.
            Declared(u8),
        }

        impl Key {
            const VARIANTS: &[(Self, &str)] = &[$((Self::$variant, $name)),*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                    Self::Declared(place) => FIGURES[usize::from(place)].declared.name,
                }
            }

            pub const fn shape(self) -> Shape {
                match self {
                    $(Self::$variant => Shape::$shape,)*
                    Self::Declared(_) => Shape::Number,
                }
            }

            const fn own_meaning(self) -> &'static str {
                match self {
                    $(Self::$variant => concat!($($meaning)?),)*
                    Self::Declared(_) => "",
                }
            }
        }
    };
}

keys! {
    Item "item" Any "the item",
    Id "id" Any "another number of the item",
    Name "name" Any "its name",
    Party "party" Any "the company or crew",
    Supplier "supplier" Any "the supplier",
    Customer "customer" Any "the customer",
    Location "location" Any "the warehouse or plant",
    Parent "parent" Any "what is made",
    Component "component" Any "what goes into it",
    Level "level" Any "the depth in the bill",
    Position "position" Any "the line's number",
    Bom "bom" Any "the bill's number",
    Version "version" Any "the bill's version",
    Order "order" Any "the order's number",
    Quantity "quantity" Number "the quantity",
    BaseQuantity "base_quantity" Number "the batch that the bill is for",
    TotalQuantity "total_quantity" Number "the quantity per end product",
    Delivered "delivered" Number "what is delivered already",
    Remaining "remaining" Number "what is still open",
    Cancelled "cancelled" Number "what was called off",
    Forecast "forecast" Number "the forecast",
    Receipts "receipts" Number "what is on its way",
    OpeningStock "opening_stock" Number "the stock on hand",
    Available "available" Number "the stock that is free",
    Reserved "reserved" Number "stock that is spoken for",
    Blocked "blocked" Number "stock that cannot be used",
    Owed "owed" Number "what is owed to customers",
    SafetyStock "safety_stock" Number,
    MinLot "min_lot" Number,
    LotMultiple "lot_multiple" Number,
    LotSize "lot_size" Number "a fixed lot, or a lot rule",
    Yield "yield" Number "the share that is good",
    Scrap "scrap" Number "the share of scrap",
    Loss "loss" Number "the share of the output that is lost",
    Period "period" Period "the period",
    Year "year" Number "the year",
    Date "date" Date "the due date",
    StartDate "start_date" Date "the day that work starts",
    OrderDate "order_date" Date "the day it was ordered",
    DoneDate "done_date" Date "the day it was delivered, if it was",
    ValidFrom "valid_from" Date "the first day it applies",
    ValidTo "valid_to" Date "the last day it applies",
    LeadTime "lead_time" Number "the lead time",
    LeadTimePeriods "lead_time_periods" Number "the lead time, in periods",
    LeadTimeSeconds "lead_time_seconds" Number "the lead time, in seconds",
    LeadTimeHours "lead_time_hours" Number "the lead time, in hours",
    LeadTimeDays "lead_time_days" Number "the lead time, in days",
    LeadTimeWorkingDays "lead_time_working_days" Number "the lead time, in working days",
    LeadTimeWeeks "lead_time_weeks" Number "the lead time, in weeks",
    LeadTimeMonths "lead_time_months" Number "the lead time, in months",
    MakeTime "make_time" Number "the lead time of what is made here",
    TimeUnit "time_unit" Word "the unit of the row's times",
    Status "status" Any "open, closed or draft",
    Active "active" Flag "yes if the row counts",
    Closed "closed" Flag "yes if the row does not count",
    Preferred "preferred" Flag "yes for the one to use",
    Priority "priority" Number "lowest for the one to use",
    Phantom "phantom" Flag "yes if it is never stocked",
    Variant "variant" Any "the variant it applies to",
    Alternative "alternative" Any "marks substitute lines",
    Type "type" Word "made, bought or phantom",
    Measure "measure" Word "what the row's figures are",
    Unit "unit" Unit "the unit of measure",
    BaseUnit "base_unit" Unit "the unit of the batch",
    PurchaseUnit "purchase_unit" Unit "the unit it is bought in",
    UnitFactor "unit_factor" Number "stock units in one such unit",
    SetupCost "setup_cost" Number,
    HoldingCost "holding_cost" Number,
    HoldingRate "holding_rate" Number "the same, as a share of its cost",
    BackorderCost "backorder_cost" Number,
    UnitCost "unit_cost" Number "what a unit is worth",
    Resource "resource" Any "the machine or team",
    Store "store" Any "the resource that holds its stock",
    UnitSpace "unit_space" Number "the space that a unit takes",
    Capacity "capacity" Number "its time in a period, or its space",
    Machines "machines" Number "how many work side by side",
    OvertimeCost "overtime_cost" Number,
    UnitTime "unit_time" Number "the time for a unit",
    SetupTime "setup_time" Number "the time for a setup",
    SetupEmissions "setup_emissions" Number,
    UnitEmissions "unit_emissions" Number,
    HoldingEmissions "holding_emissions" Number,
    Task "task" Any "the task or operation",
    Time "time" Number "the time it takes",
    After "after" Any "tasks that come first",
    Followers "followers" Any "tasks that follow",
    Strain "strain" Number,
    Station "station" Number "today's station",
    Leg "leg" Word "front or back of a U",
    Pinned "pinned" Flag "yes if it cannot move",
    Brief "brief" Any "the seat's briefing",
    Persona "persona" Word "how its bot behaves",
    StationCost "station_cost" Number,
    PresenceCost "presence_cost" Number,
    CrossoverCost "crossover_cost" Number,
    StrainLimit "strain_limit" Number,
    StrainCost "strain_cost" Number,
    Ignore "ignore" Any "changes no plan",
}

/// A number that goes from a column into the scenario as its declaration says.
#[derive(Debug, Clone, Copy)]
pub struct Figure {
    pub key: Key,
    pub declared: &'static scenario::Key,
    section: &'static str,
}

/// The sections of a scenario that tables can fill.
const SECTIONS: [Section; 4] =
    [scenario::chain::ITEM, scenario::chain::RESOURCE, scenario::line::TASK, scenario::line::PARTY];

static FIGURES: LazyLock<Vec<Figure>> = LazyLock::new(|| {
    let mut figures = Vec::new();
    for section in SECTIONS {
        for declared in section.keys.iter().filter(|declared| declared.import != Import::Custom) {
            let key = Key::variant(declared.name).unwrap_or(Key::Declared(figures.len() as u8));
            figures.push(Figure { key, declared, section: section.name });
        }
    }
    figures
});

/// A section's figures, in the order of their declarations.
pub fn figures_of(section: Section) -> impl Iterator<Item = Figure> + Clone {
    FIGURES.iter().copied().filter(move |figure| figure.section == section.name)
}

impl Key {
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        let others = FIGURES.iter().map(|figure| figure.key).filter(|key| matches!(key, Self::Declared(_)));
        Self::VARIANTS.iter().map(|&(key, _)| key).chain(others)
    }

    fn variant(name: &str) -> Option<Self> {
        Self::VARIANTS.iter().find(|(_, known)| *known == name).map(|&(key, _)| key)
    }

    /// The key with exactly this name.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|key| key.name() == name)
    }

    /// What a planner would call it.
    pub fn meaning(self) -> &'static str {
        match FIGURES.iter().find(|figure| figure.key == self) {
            Some(figure) => figure.declared.label,
            None => self.own_meaning(),
        }
    }

    /// Whether a table may have several columns of it.
    pub fn may_repeat(self) -> bool {
        matches!(
            self,
            Self::After | Self::Followers | Self::Id | Self::Variant | Self::Type | Self::Closed | Self::Ignore
        )
    }
}
