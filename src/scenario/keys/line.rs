//! The keys of an assembly line.

use super::{Absent, Holds, Import, Key, Schema, Section, Store, WhatIf};
use crate::line::Line;
use crate::negotiation::Kind;
use crate::scenario::limits;

pub const SCHEMA: Schema = Schema { kind: Line::NAME, sections: &[TOP, TASK, PARTY] };

pub const TOP: Section = Section {
    name: Section::TOP,
    keys: &[
        Key { name: "layout", label: "\"u\" or \"straight\"", example: "\"u\"", holds: Holds::Other, ..Key::REQUIRED },
        Key {
            name: "cycle_time",
            label: "the goal of fewest stations",
            help: "give this or stations",
            example: "30",
            holds: Holds::Time,
            what_if: Some(WhatIf::EACH),
            ..Key::OPTIONAL
        },
        Key {
            name: "stations",
            label: "the goal of the shortest cycle",
            help: "or [2, 4] for the best efficiency",
            example: "3",
            holds: Holds::Whole { least: 1, most: limits::TASKS },
            what_if: Some(WhatIf::EACH),
            ..Key::OPTIONAL
        },
    ],
};

pub const TASK: Section = Section {
    name: "task",
    keys: &[
        Key::ID,
        Key::NAME,
        Key {
            name: "time",
            label: "the time it takes",
            help: "exact to six decimals",
            example: "12.5",
            holds: Holds::Time,
            what_if: Some(WhatIf::EACH_AND_ALL),
            ..Key::REQUIRED
        },
        Key::other("after", "[\"frame\"]", "the tasks that come first"),
        Key::other("party", "\"wiring\"", "its crew"),
        Key {
            name: "strain",
            label: "the strain on the worker",
            example: "3",
            absent: Absent::Default(0.0),
            import: Import::Amount,
            store: Store::Task(|task, value| task.strain = value.number()),
            ..Key::OPTIONAL
        },
        Key::other("station", "1", "today's station"),
        Key::other("leg", "\"front\"", "today's leg of a U, \"front\" or \"back\""),
        Key::other("pinned", "true", "it stays at that station"),
    ],
};

/// In the order that `line::Ledger::new` takes them.
pub const PARTY: Section = Section {
    name: Section::PARTY,
    keys: &[
        Key {
            name: "station_cost",
            label: "its cost per station",
            example: "500",
            what_if: Some(WhatIf::EACH),
            import: Import::Amount,
            ..Key::OPTIONAL
        },
        Key {
            name: "presence_cost",
            label: "its cost per station it works at",
            example: "200",
            what_if: Some(WhatIf::EACH),
            import: Import::Amount,
            ..Key::OPTIONAL
        },
        Key {
            name: "crossover_cost",
            label: "its cost of working on both legs",
            help: "per station",
            example: "50",
            what_if: Some(WhatIf::EACH),
            import: Import::Amount,
            ..Key::OPTIONAL
        },
        Key {
            name: "strain_limit",
            label: "the strain it bears for free",
            help: "at one station",
            example: "4",
            what_if: Some(WhatIf::EACH),
            import: Import::Amount,
            ..Key::OPTIONAL
        },
        Key {
            name: "strain_cost",
            label: "its cost of strain beyond that",
            help: "per unit",
            example: "40",
            what_if: Some(WhatIf::EACH),
            import: Import::Amount,
            ..Key::OPTIONAL
        },
    ],
};
