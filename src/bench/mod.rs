//! Benchmarks: each suite runs the product on public data and prints our figures beside the published ones.

mod chain;
mod chain_data;
mod chain_speed;
pub mod client;
mod haulage;
mod line;
mod tour;
mod workshop;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueEnum;

use crate::colony::{Budget, Run};
use crate::negotiation::Violation;
use crate::report::Sheet;
use crate::scenario::{Fault, Preferences, read_text};
use crate::tui::Look;

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Suite {
    /// The veto mechanism against Tables 4, 5 and 6 of the CACM paper
    Cacm,
    /// Compensation on the lot-sizing instances
    Compensation,
    /// Concession on the lot-sizing instances
    Concession,
    /// The cost function against published plans, and the speed and growth of a move
    ChainSpeed,
    /// Fewest stations on the U-lines of the thesis
    ULine,
    /// The thesis's own methods on those U-lines
    UVariants,
    /// Fewest stations on Scholl's straight lines
    FewestStations,
    /// Shortest cycle on Scholl's straight lines
    ShortestCycle,
    /// Best efficiency on Scholl's straight lines
    BestEfficiency,
    /// Fewest stations on Otto's lines of 100 and 1,000 tasks
    Otto,
    /// The study of the COMPETants paper, on instances that are generated into the folder
    Competants,
    /// Haulage: auto against COMPETants in equal time, likewise
    Haulage,
    /// auto on TSPLIB tours
    Tour,
    /// The three published ant systems on Oliver30
    TourVariants,
    /// Forty SSH clients at ten tables on this machine
    Workshop,
}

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

/// One line of a table of reference values.
struct Reference {
    table: PathBuf,
    cells: HashMap<String, String>,
}

impl Reference {
    fn text(&self, column: &str) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn number(&self, column: &str) -> Result<f64, Fault> {
        self.text(column).parse::<f64>().ok().filter(|number| (0.0..1e15).contains(number)).ok_or_else(|| {
            let cause = format!("the row of `{}` has no number in the column `{column}`", self.text("file"));
            Fault::new(self.table.display(), cause, "see docs/benchmarks.md for the folder's layout")
        })
    }

    /// The instance that the row is about.
    fn path(&self) -> PathBuf {
        self.table.parent().unwrap_or(Path::new("")).join(self.text("file"))
    }
}

impl Bench<'_> {
    pub fn run(&self, suite: Suite) -> Result<Vec<Sheet>, Failure> {
        use crate::negotiation::Mechanism;
        match suite {
            Suite::Cacm => chain::cacm(self),
            Suite::Compensation => chain::mechanism(self, Mechanism::Compensation),
            Suite::Concession => chain::mechanism(self, Mechanism::Concession),
            Suite::ChainSpeed => chain_speed::run(self),
            Suite::ULine => line::auto(self, &line::U_LINES),
            Suite::UVariants => line::variants(self),
            Suite::FewestStations => line::auto(self, &line::FEWEST_STATIONS),
            Suite::ShortestCycle => line::auto(self, &line::SHORTEST_CYCLE),
            Suite::BestEfficiency => line::auto(self, &line::BEST_EFFICIENCY),
            Suite::Workshop => workshop::run(self),
            Suite::Competants => haulage::study(self),
            Suite::Haulage => haulage::auto(self),
            Suite::Tour => tour::auto(self),
            Suite::TourVariants => tour::variants(self),
            Suite::Otto => line::auto(self, &line::OTTO),
        }
    }

    fn chooses(&self, name: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|only| name.contains(only))
    }

    /// The chosen rows of a reference table in the folder.
    fn references(&self, file: &str, keep: impl Fn(&Reference) -> bool) -> Result<Vec<Reference>, Fault> {
        let table = self.folder.join(file);
        let text = read_text(&table)?;
        let rows = csv::Reader::from_reader(text.as_bytes()).deserialize().collect::<Result<Vec<_>, csv::Error>>();
        let rows = rows.map_err(|error| Fault::new(table.display(), error.to_string(), "use an unchanged table"))?;
        let rows = rows.into_iter().map(|cells| Reference { table: table.clone(), cells });
        Ok(rows.filter(|row| keep(row) && self.chooses(row.text("file"))).step_by(self.every).collect())
    }

    /// A run with the suite's time limit, unless the user set a budget.
    fn timed(&self, seconds: f64) -> Run {
        Run::new(self.seed, self.budget.unwrap_or(Budget::Time(Duration::from_secs_f64(seconds))))
    }
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// By how many percent `value` lies above `reference`.
fn gap(value: f64, reference: f64) -> f64 {
    100.0 * (value - reference) / reference
}

/// The most memory that the process has held, in MB, where the system tells.
fn peak_memory() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    line.split_whitespace().next()?.parse::<f64>().ok().map(|kilobytes| kilobytes / 1024.0)
}
