//! `antmoot new`

use super::options::one_of;
use super::{Failure, output};
use crate::scenario::bundled::{Bundled, TEMPLATES};

/// Print a commented scenario to start from
#[derive(clap::Args)]
#[command(after_help = "Example:
  antmoot new chain > mine.toml")]
pub struct Args {
    /// The kind of scenario
    #[arg(value_parser = one_of(TEMPLATES, |template| template.name))]
    kind: Bundled,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        output::print(self.kind.source().text)
    }
}
