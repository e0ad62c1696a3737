//! All that can be said about a plan's capacity without a search.

use std::collections::BTreeMap;

use super::bounds::{Bounds, Proof};
use super::profile::{Profile, Subject};
use super::visible::VisiblePlan;
use crate::chain::{Chain, ItemId};

/// One period of one profile, both counted from 0.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot {
    pub profile: usize,
    pub period: usize,
}

pub struct Analysis {
    pub visible: VisiblePlan,
    /// The worst first. There is at least one.
    pub profiles: Vec<Profile>,
    bounds: Bounds,
}

impl Analysis {
    pub fn of(visible: VisiblePlan) -> Self {
        Self { profiles: Profile::all(&visible), bounds: Bounds::of(visible.chain()), visible }
    }

    pub fn chain(&self) -> &Chain {
        self.visible.chain()
    }

    /// Every overload and late delivery, profile by profile.
    pub fn troubles(&self) -> impl Iterator<Item = Spot> + '_ {
        let profiles = self.profiles.iter().enumerate();
        profiles.flat_map(|(profile, of)| of.excess_periods().map(move |period| Spot { profile, period }))
    }

    pub fn worst_of(&self, profile: usize) -> Spot {
        Spot { profile, period: self.profiles[profile].worst_period() }
    }

    /// Where another analysis has the same resource or item.
    pub fn counterpart(&self, profile: usize, other: &Self) -> Option<usize> {
        other.profiles.iter().position(|theirs| theirs.subject == self.profiles[profile].subject)
    }

    pub(super) fn proof(&self, spot: Spot) -> Option<Proof> {
        self.bounds.proof(self.chain(), &self.profiles[spot.profile], spot.period)
    }

    /// Where one more unit of capacity is tried: at the spot itself, or for waiting demand on its busiest machine.
    pub(super) fn place_to_relieve(&self, spot: Spot) -> Option<Spot> {
        let profile = &self.profiles[spot.profile];
        match profile.subject {
            Subject::Machine(_) | Subject::Store(_) => Some(spot),
            Subject::Waiting(item) if profile.excess(spot.period) > 0.0 => self.busiest_machine(item, spot.period),
            Subject::Waiting(_) => None,
        }
    }

    /// Among the machines that make an item or its parts, each in the last period that is in time for `due`.
    fn busiest_machine(&self, item: ItemId, due: usize) -> Option<Spot> {
        let (mut open, mut spots) = (BTreeMap::from([(item, due)]), Vec::new());
        while let Some((id, due)) = open.pop_first() {
            let item = &self.chain().items[id];
            let Some(period) = due.checked_sub(item.lead_time) else { continue };
            let machine = item.routing.map(|routing| Subject::Machine(routing.resource));
            let profile = self.profiles.iter().position(|profile| Some(profile.subject) == machine);
            spots.extend(profile.map(|profile| Spot { profile, period }));
            for &(component, _) in &item.components {
                open.entry(component).and_modify(|due| *due = period.min(*due)).or_insert(period);
            }
        }
        let spare = |spot: &Spot| {
            let profile = &self.profiles[spot.profile];
            if profile.limit(spot.period) > 0.0 { 1.0 - profile.use_in(spot.period) } else { 0.0 }
        };
        spots.into_iter().min_by(|one, other| spare(one).total_cmp(&spare(other)))
    }
}
