//! The commands that a program can send. `S` is the kind's spot in a plan.

use std::collections::BTreeMap;

use serde::Deserialize;

#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "snake_case", deny_unknown_fields, bound = "S: Deserialize<'de>")]
pub enum Request<S> {
    Start {},
    Margin {
        percent: f64,
    },
    Give {
        percent: f64,
    },
    RedLine {
        at: S,
    },
    Vote {
        approve: Vec<String>,
        /// From the favourite down. Those left out follow by their gain.
        #[serde(default)]
        ranks: Vec<String>,
    },
    /// Shows what edits would do, and costs no move.
    Try {
        proposal: Option<String>,
        #[serde(default = "Vec::new")]
        edits: Vec<S>,
        #[serde(default)]
        keep: Vec<String>,
    },
    Offer {
        proposal: Option<String>,
        #[serde(default = "Vec::new")]
        edits: Vec<S>,
        #[serde(default)]
        keep: Vec<String>,
        gain: Option<f64>,
        #[serde(default)]
        extra: BTreeMap<String, f64>,
        /// Whether the others start from an even split, and not from the proposal's.
        #[serde(default)]
        even: bool,
    },
    Ask {
        party: String,
        proposal: String,
    },
    Tell {
        concern: String,
    },
    Audit {
        party: String,
    },
    End {},
}
