//! The keys of haulage.

use super::{Absent, Holds, Key, Schema, Section, WhatIf};
use crate::haulage::Haulage;
use crate::negotiation::Kind;

pub const SCHEMA: Schema = Schema { kind: Haulage::NAME, sections: &[TOP, PARTY, PLACE, LOAD] };

pub const TOP: Section = Section {
    name: Section::TOP,
    keys: &[
        Key {
            name: "horizon",
            label: "every truck is home by then",
            example: "8",
            holds: Holds::Positive,
            what_if: Some(WhatIf::EACH),
            ..Key::REQUIRED
        },
        Key {
            name: "max_away",
            label: "the longest trip from the depot and back",
            example: "6",
            holds: Holds::Positive,
            what_if: Some(WhatIf::EACH),
            ..Key::OPTIONAL
        },
        Key {
            name: "speed",
            label: "distance per unit of time",
            example: "60",
            holds: Holds::Positive,
            absent: Absent::Default(1.0),
            what_if: Some(WhatIf::EACH),
            ..Key::OPTIONAL
        },
    ],
};

pub const PARTY: Section = Section {
    name: Section::PARTY,
    keys: &[
        Key {
            name: "truck_cost",
            label: "per truck used from its depots",
            example: "20",
            what_if: Some(WhatIf::EACH_AND_ALL),
            ..Key::REQUIRED
        },
        Key {
            name: "distance_cost",
            label: "per unit that those trucks drive",
            help: "loaded or empty",
            example: "1",
            what_if: Some(WhatIf::EACH_AND_ALL),
            ..Key::REQUIRED
        },
    ],
};

pub const PLACE: Section = Section {
    name: "place",
    keys: &[
        Key::ID,
        Key::NAME,
        Key {
            name: "x",
            label: "east",
            help: "distances are straight lines",
            example: "0.1",
            holds: Holds::Coordinate,
            ..Key::REQUIRED
        },
        Key { name: "y", label: "north", example: "0.4", holds: Holds::Coordinate, ..Key::REQUIRED },
        Key::other("depot", "\"north\"", "the party that can base trucks here"),
    ],
};

pub const LOAD: Section = Section {
    name: "load",
    keys: &[
        Key::ID,
        Key::NAME,
        Key {
            name: "from",
            label: "where it is picked up",
            example: "\"a-place\"",
            holds: Holds::Other,
            ..Key::REQUIRED
        },
        Key {
            name: "to",
            label: "where it is delivered",
            example: "\"a-place\"",
            holds: Holds::Other,
            ..Key::REQUIRED
        },
        Key {
            name: "earliest",
            label: "the earliest pickup",
            example: "1",
            absent: Absent::Default(0.0),
            what_if: Some(WhatIf::EACH),
            ..Key::OPTIONAL
        },
        Key {
            name: "latest",
            label: "the latest delivery",
            help: "the horizon by default",
            example: "4",
            what_if: Some(WhatIf::EACH),
            ..Key::OPTIONAL
        },
        Key::other("party", "\"north\"", "its owner, if there are several parties"),
    ],
};
