//! A task, and the place on the line where it is done.

use super::Time;
use crate::negotiation::{PartyId, id_type};

id_type!(
    /// A task's place in [`Line::tasks`].
    TaskId
);

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Leg {
    #[default]
    Front,
    Back,
}

impl Leg {
    pub const ALL: [Self; 2] = [Self::Front, Self::Back];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Front => "front",
            Self::Back => "back",
        }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Place {
    /// From 0.
    pub station: usize,
    pub leg: Leg,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Task {
    pub id: String,
    pub name: String,
    pub time: Time,
    /// The tasks that come first.
    pub after: Vec<TaskId>,
    pub party: Option<PartyId>,
    pub strain: f64,
    /// Where it is done today.
    pub today: Option<Place>,
    /// Whether it stays at today's station.
    pub pinned: bool,
}
