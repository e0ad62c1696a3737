//! The command line: one file per command.

mod bench;
mod capacity;
mod check;
mod compare;
mod config;
mod demo;
mod failure;
mod frontier;
mod host;
mod import;
mod manual;
mod new;
mod options;
mod output;
mod play;
mod progress;
mod replay;
mod report;
mod resume;
mod screen;
mod seat;
pub mod settings;
mod solve;
mod whatif;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use failure::Failure;

/// Plan together, and keep your costs to yourself: an ant colony proposes joint plans, and companies vote on them.
///
/// Without a command, antmoot opens its start screen.
#[derive(Parser)]
#[command(
    name = "antmoot",
    version,
    max_term_width = 100,
    after_help = "Examples:
  antmoot                             choose a scenario and play
  antmoot play e-bikes --as frames    take one seat straight away
  antmoot demo                        watch the three-minute story
  antmoot solve e-bikes               negotiate without a screen
  antmoot new chain > mine.toml       start a scenario of your own"
)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    Play(play::Args),
    Solve(solve::Args),
    Check(check::Args),
    New(new::Args),
    Import(import::Args),
    Whatif(whatif::Args),
    Compare(compare::Args),
    Frontier(frontier::Args),
    Demo(demo::Args),
    Host(host::Args),
    Seat(seat::Args),
    Resume(resume::Args),
    Replay(replay::Args),
    Report(report::Args),
    Bench(bench::Args),
    Config(config::Args),
    Completions(manual::CompletionsArgs),
    Man(manual::ManArgs),
}

pub fn main() -> ExitCode {
    let result = match Cli::parse().command.unwrap_or_else(|| Command::Play(play::Args::default())) {
        Command::Play(args) => args.run(),
        Command::Solve(args) => args.run(),
        Command::Check(args) => args.run(),
        Command::New(args) => args.run(),
        Command::Import(args) => args.run(),
        Command::Whatif(args) => args.run(),
        Command::Compare(args) => args.run(),
        Command::Frontier(args) => args.run(),
        Command::Demo(args) => args.run(),
        Command::Host(args) => args.run(),
        Command::Seat(args) => args.run(),
        Command::Resume(args) => args.run(),
        Command::Replay(args) => args.run(),
        Command::Report(args) => args.run(),
        Command::Completions(args) => args.run(Cli::command()),
        Command::Man(args) => args.run(Cli::command()),
        Command::Bench(args) => args.run(),
        Command::Config(args) => args.run(),
    };
    match result {
        Ok(()) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(failure) => {
            output::note(&failure);
            failure.exit_code()
        }
    }
}
