//! `antmoot bench`

use std::path::PathBuf;

use super::options::{AblationArgs, SearchArgs, TermsArgs, up_to};
use super::settings::Settings;
use super::{Failure, output};
use crate::bench::{self, Bench, Suite};
use crate::report;

/// Run a benchmark on public data, and print the figures beside the published ones
#[derive(clap::Args)]
#[command(after_help = "Examples:
  antmoot bench cacm data/chain
  antmoot bench compensation data/chain --only small,medium
  antmoot bench capacity data/capacity --only plants --every 4
  antmoot bench play --effort 60000

docs/benchmarks.md says where the data comes from and how its folders are laid out.")]
pub struct Args {
    suite: Suite,
    /// The folder with the instances and their reference values; for `workshop`, one to save games in
    #[arg(default_value = ".", hide_default_value = true)]
    folder: PathBuf,
    /// Only instances whose path holds one of these texts
    #[arg(long, value_name = "TEXT", value_delimiter = ',')]
    only: Vec<String>,
    /// Only every N-th instance
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = up_to(10_000))]
    every: usize,
    /// Only this number of parties, where a suite has several
    #[arg(long, value_name = "N")]
    parties: Option<usize>,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    ablation: AblationArgs,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let choices = self.search.choices(&TermsArgs::default(), &Settings::default())?;
        let Settings { preferences, look, pace, .. } = Settings::layered(None, false)?;
        let bench = Bench {
            folder: self.folder,
            seed: choices.flags.seed.unwrap_or(1),
            only: self.only,
            every: self.every,
            budget: choices.flags.budget,
            parties: self.parties,
            colony: !self.ablation.no_colony,
            local_search: !self.ablation.no_local_search,
            defaults: bench::Defaults { preferences, look, pace },
            log: &|line| output::note(line),
        };
        let sheets = self.suite.run(&bench).map_err(|failure| match failure {
            bench::Failure::Input(fault) => Failure::from(fault),
            bench::Failure::System(error) => error.into(),
            bench::Failure::Invalid(violation) => violation.into(),
        })?;
        let tables: Vec<String> = sheets.iter().filter(|sheet| !sheet.rows.is_empty()).map(report::table).collect();
        output::print(tables.join("\n"))
    }
}
