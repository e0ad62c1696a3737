//! `antmoot import`

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::{Failure, output};
use crate::scenario::{Scenario, Source, req};

/// Turn a benchmark file into a scenario
#[derive(clap::Args)]
#[command(after_help = "Example:
  antmoot import instance.req --parties 5 --lead-time 1 --output chain.toml")]
pub struct Args {
    /// A lot-sizing benchmark (.req)
    file: PathBuf,
    /// The scenario to write
    #[arg(long, value_name = "SCENARIO.toml")]
    output: PathBuf,
    /// The number of parties of a .req file
    #[arg(long, value_name = "N", default_value = "1", value_parser = PossibleValuesParser::new(["1", "2", "5"]).try_map(|count| count.parse::<usize>()))]
    parties: usize,
    /// The lead time of every component
    #[arg(long, value_name = "N", default_value_t = 0)]
    lead_time: usize,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        output::vet(&self.output, [self.file.as_path()])?;
        let name = self.file.file_stem().unwrap_or_default().to_string_lossy();
        let choices = req::Choices { parties: self.parties, lead_time: self.lead_time };
        let text = req::convert(&Source::read(&self.file)?, &name, choices)?;
        let scenario =
            Scenario::parse(Source::from_text(format!("the scenario made from {}", self.file.display()), text))?;
        output::note(format_args!("Read a {}.", scenario.blurb()));
        output::save(&self.output, &scenario.source.text)
    }
}
