//! Titles that tell the proposals of one ballot apart.

use super::{Kind, PartyId};

/// The letter by which a ballot's proposal is known.
pub fn letter(index: usize) -> char {
    ('A'..='Z').chain('a'..='z').nth(index).unwrap_or('?')
}

/// The title of a plan that follows `earlier` plans and their titles on a ballot. It speaks of the reader's
/// own work, or of the whole plan if there is no reader.
pub fn title_after<K: Kind>(
    model: &K,
    (standing, plan): (&K::Plan, &K::Plan),
    earlier: &[(&K::Plan, &str)],
    reader: Option<PartyId>,
) -> String {
    if let Some(twin) = earlier.iter().position(|&(other, _)| other == plan) {
        return format!("Plan {}, other payments", letter(twin));
    }
    if plan == standing {
        return "Other payments".to_owned();
    }
    let titles = model.titles(standing, plan, reader);
    let is_free = |title: &&String| earlier.iter().all(|&(_, taken)| taken != title.as_str());
    match titles.iter().find(is_free) {
        Some(title) => title.clone(),
        None => format!("{} (way {})", titles.first().map_or("Another plan", String::as_str), earlier.len() + 1),
    }
}
