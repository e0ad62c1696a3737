//! What every suite is given: its folder, the choice of instances and the budget.

use std::path::PathBuf;
use std::time::Duration;

use super::Reference;
use crate::colony::{Budget, Run};
use crate::negotiation::{Mechanism, Terms, Violation};
use crate::scenario::{Fault, Preferences};
use crate::tui::Look;

/// The built-in settings, which the suites that play games use.
pub struct Defaults {
    pub preferences: Preferences,
    pub look: Look,
    pub pace: Duration,
}

/// How a suite is run.
pub struct Bench<'a> {
    pub folder: PathBuf,
    pub seed: u64,
    /// Only instances whose file name holds one of these texts; all if there is none.
    pub only: Vec<String>,
    /// Only every n-th instance.
    pub every: usize,
    /// Replaces the suite's own budgets.
    pub budget: Option<Budget>,
    /// Only this number of parties, where a suite has several.
    pub parties: Option<usize>,
    pub colony: bool,
    pub local_search: bool,
    pub defaults: Defaults,
    /// Takes one line per instance.
    pub log: &'a (dyn Fn(String) + Sync),
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Input(#[from] Fault),
    #[error(transparent)]
    Invalid(#[from] Violation),
    #[error(transparent)]
    System(#[from] std::io::Error),
}

impl Bench<'_> {
    pub fn chooses(&self, name: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|only| name.contains(only))
    }

    /// The chosen rows of a reference table in the folder.
    pub fn references(&self, file: &str, keep: impl Fn(&Reference) -> bool) -> Result<Vec<Reference>, Fault> {
        let rows = Reference::read_all(&self.folder.join(file))?.into_iter();
        Ok(rows.filter(|row| keep(row) && self.chooses(row.text("file"))).step_by(self.every).collect())
    }

    /// A mechanism's terms, less the half of the search that the user switched off.
    pub fn terms(&self, mechanism: Mechanism) -> Terms {
        Terms { colony: self.colony, local_search: self.local_search, ..Terms::of(mechanism) }
    }

    /// The suite's number of plans, unless the user set a budget.
    pub fn budget_or(&self, effort: u64) -> Budget {
        self.budget.unwrap_or(Budget::Effort(effort))
    }

    /// A run with the suite's time limit, unless the user set a budget.
    pub fn timed(&self, seconds: f64) -> Run {
        Run::new(self.seed, self.budget.unwrap_or(Budget::Time(Duration::from_secs_f64(seconds))))
    }
}
