//! The loads that a carrier may want on its own trucks, whatever that costs.

use super::{Haulage, Plan, RedLine};
use crate::negotiation::{PartyId, listed};

pub const REASONS: &[&str] = &["customer", "contract", "driver", "insurance", "promise", "permit"];

/// Each of the carrier's loads that another one carries.
pub fn against(haulage: &Haulage, party: PartyId, plan: &Plan) -> Vec<Vec<RedLine>> {
    let carried = haulage.load_ids().zip(haulage.carriers_of(plan));
    let handed_over = carried.filter(|&(load, carrier)| haulage.loads[load].party == party && carrier != party);
    handed_over.map(|(load, _)| vec![RedLine { load }]).collect()
}

pub fn text(haulage: &Haulage, red_lines: &[RedLine]) -> String {
    let kept = |line: &RedLine| {
        let load = &haulage.loads[line.load];
        format!("{} on a truck of {}", load.name, haulage.carriers[load.party])
    };
    listed(&red_lines.iter().map(kept).collect::<Vec<String>>())
}
