//! antmoot: companies with private costs vote on joint plans that an ant colony proposes.
//!
//! Imports point down only; `docs/architecture.md` draws the floors.

mod bench;
mod chain;
mod cli;
mod colony;
mod game;
mod haulage;
mod host;
mod import;
mod line;
mod negotiation;
mod report;
mod scenario;
mod script;
#[cfg(test)]
mod testing;
mod tolerance;
mod tour;
mod tui;
mod web;
mod whatif;

fn main() -> std::process::ExitCode {
    cli::main()
}
