//! Which workshop a `host` command opens: an earlier one again, or a new one that keeps the printed codes.

use std::path::PathBuf;
use std::time::Duration;

use super::{Entry, GameStore, Rules, Saved, Workshop};
use crate::scenario::{Fault, Scenario};

/// For this long, a workshop whose tables are all through may still get another play.
const BETWEEN_PLAYS: Duration = Duration::from_hours(4);

pub enum WorkshopChoice {
    Resumed(Entry),
    /// With the workshops whose cards may be in people's hands, the latest first.
    New {
        tables: usize,
        earlier: Vec<(Entry, Workshop)>,
    },
}

impl WorkshopChoice {
    /// Only a facilitator, and no headless host, can set up another play of a finished workshop.
    pub fn find(
        store: &GameStore,
        scenario: &Scenario,
        is_same_game: impl Fn(Rules) -> bool,
        tables: usize,
        can_play_again: bool,
    ) -> Self {
        let mut earlier = Vec::new();
        for entry in store.entries().into_iter().filter(Entry::is_workshop) {
            let Some(first) = entry.journals().into_iter().flatten().next() else { continue };
            let (Ok(workshop), Ok(saved)) = (Workshop::read(&entry.path), Saved::read(&first)) else {
                continue;
            };
            let is_same_text = saved.scenario.source.text == scenario.source.text;
            let is_same_name =
                saved.scenario.source.name == scenario.source.name && saved.scenario.parties() == scenario.parties();
            if !is_same_text && !is_same_name {
                continue;
            }
            let is_recent = can_play_again && entry.changed().elapsed().is_ok_and(|age| age < BETWEEN_PLAYS);
            let is_open = entry.summary().is_some_and(|summary| !summary.is_over || is_recent);
            if is_open && is_same_text && is_same_game(saved.rules) && workshop.codes.len() == tables {
                return Self::Resumed(entry);
            }
            // Codes that were given up once must not come back.
            let is_last = workshop.starts_afresh;
            if is_open {
                earlier.push((entry, workshop));
            }
            if is_last {
                break;
            }
        }
        Self::New { tables, earlier }
    }

    /// The workshop's codes and its folder.
    pub fn settle(
        self,
        store: &GameStore,
        scenario: &Scenario,
        notices: &mut Vec<String>,
    ) -> Result<(Workshop, PathBuf), Fault> {
        let (tables, earlier) = match self {
            Self::New { tables, earlier } => (tables, earlier),
            Self::Resumed(entry) => {
                notices.push(format!("Resumed {} with its codes; `host --new` starts afresh.", entry.id));
                return Ok((Workshop::read(&entry.path)?, entry.path));
            }
        };
        let mut workshop = Workshop::new(tables, scenario.parties()).map_err(|error| {
            Fault::new("host", format!("there are no random numbers for the codes: {error}"), "try again")
        })?;
        if let Some((entry, _)) = earlier.first() {
            notices.push(format!(
                "Other options start a new workshop with the same codes; `resume {}` returns to the old one.",
                entry.id
            ));
        }
        earlier.into_iter().rev().for_each(|(_, older)| workshop.inherit(older));
        let folder = store.fresh(scenario, true);
        if let Err(error) = workshop.create(&folder) {
            notices.push(format!("The codes cannot be saved ({error}); a restart will bring new ones."));
        }
        Ok((workshop, folder))
    }
}
