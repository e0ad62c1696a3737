//! `antmoot seat`

use std::io::{self, BufRead, Read};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::options::{ChangeArgs, GameArgs, SearchArgs, TermsArgs};
use super::screen::in_runtime;
use super::settings::{Settings, game_store};
use super::{Failure, output};
use crate::game::{Command, Game, Journal, Notifier, Recorder, Rules, Session};
use crate::negotiation::Case;
use crate::scenario::{Fault, Model, Scenario, stem, with_case};
use crate::script::{Script, ScriptedSeat};

/// Far more than any command needs. It bounds the memory and the edits of one.
const MOST_COMMAND_BYTES: usize = 1 << 16;

/// Let a program play one seat, in lines of JSON
#[derive(clap::Args)]
#[command(
    after_help = r#"It prints the seat's view as one line, reads one command, and so on to the end. Some commands:
  {"do": "start"}
  {"do": "margin", "percent": 20}
  {"do": "vote", "approve": ["A", "C"]}
  {"do": "offer", "proposal": "A", "gain": 720}
  {"do": "ask", "party": "velo", "proposal": "A"}

Example:
  antmoot seat e-bikes --as frames --level full --seed 7

docs/seat.md has all fields and commands, and a small bot."#
)]
pub struct Args {
    /// A file, or the name of a bundled scenario
    scenario: PathBuf,
    /// The party to play
    #[arg(long = "as", value_name = "PARTY")]
    seat: String,
    /// Save the game, for `replay` and `report`
    #[arg(long)]
    save: bool,
    #[command(flatten)]
    game: GameArgs,
    #[command(flatten)]
    changes: ChangeArgs,
    #[command(flatten)]
    terms: TermsArgs,
    #[command(flatten)]
    search: SearchArgs,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let choices = self.game.over(self.search.choices(&self.terms, &Settings::load()?)?);
        let scenario = self.changes.load(&self.scenario)?;
        if matches!(&scenario.model, Model::Line(case) if !case.model.has_parties) {
            return Err(Fault::new(&scenario.source.name, "it has no parties", "use `antmoot solve`").into());
        }
        scenario.vet_costs()?;
        let rules = choices.dealt(choices.rules(&scenario), &scenario);
        with_case!(&scenario, "a game", case => in_runtime(self.play(&scenario, case, rules)))?
    }

    /// The end of the input ends the program, and leaves the game unfinished.
    async fn play<K: Script>(&self, scenario: &Scenario, case: &Arc<Case<K>>, rules: Rules) -> Result<(), Failure> {
        let party = scenario.find_party(&case.parties, &self.seat)?;
        let mut recorder: Option<Box<dyn Recorder<K>>> = None;
        if self.save {
            let path = game_store().fresh(scenario, false);
            output::note(format_args!("Saving as {}", stem(&path)));
            recorder = Some(Box::new(Journal::create(path, scenario, rules)));
        }
        let session = Session::open(Game::new(Arc::clone(case), rules), recorder, Duration::ZERO, Notifier::default());
        session.send(Command::Seat { seat: party, person: true })?;
        let mut seat = ScriptedSeat::new(session, party);
        loop {
            let (line, is_last) = seat.next_line().await.map_err(|violation| Failure::Other(violation.0))?;
            output::print(format!("{line}\n"))?;
            if is_last {
                return Ok(());
            }
            match read_command(&mut io::stdin().lock())? {
                None => return Ok(()),
                Some(command) if command.len() > MOST_COMMAND_BYTES => {
                    seat.refuse(format!("A command may have at most {MOST_COMMAND_BYTES} bytes."));
                }
                Some(command) => seat.take(&command),
            }
        }
    }
}

/// The next line. Of one that is too long it returns the start, and skips the rest.
fn read_command(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut line = Vec::new();
    if input.take(MOST_COMMAND_BYTES as u64 + 1).read_until(b'\n', &mut line)? == 0 {
        return Ok(None);
    }
    if line.len() > MOST_COMMAND_BYTES && !line.ends_with(b"\n") {
        input.skip_until(b'\n')?;
    }
    Ok(Some(line))
}
