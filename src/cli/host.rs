//! `antmoot host`

use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};
use tokio::net::TcpListener;

use super::options::{ChangeArgs, SearchArgs, TermsArgs, seconds, up_to};
use super::play::{in_runtime, need_terminal, run_scene};
use super::settings::{Settings, data_folder, shelf};
use super::{Failure, output};
use crate::game::{Bell, Clocks, Entry, Room, Rules, Saved, Workshop};
use crate::host::{self, Seats};
use crate::negotiation::Case;
use crate::report;
use crate::scenario::{Fault, Scenario, limits, with_case};
use crate::tui::terminal::{Signal, Signals};
use crate::tui::{Draw, Facilitator, Invitation};

/// For this long, a workshop whose tables are all through is still resumed.
const BETWEEN_PLAYS: Duration = Duration::from_hours(4);

/// Run a workshop: people join from their own laptops with ssh
#[derive(clap::Args)]
#[command(after_help = "Examples:
  antmoot host e-bikes --tables 3 --listen 0.0.0.0:2222 --cards cards.html
  antmoot host kettles --mechanism veto --timer 120

A workshop with the same scenario and options is resumed, with the same codes, if it is unfinished or
ended in the last four hours.")]
pub struct Args {
    /// A file, or the name of a bundled scenario
    scenario: PathBuf,
    /// The number of tables that play side by side
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = up_to(Workshop::MOST_TABLES))]
    tables: usize,
    /// The number of rounds [default: the scenario's, else 8]
    #[arg(long, value_name = "N", value_parser = up_to(limits::ROUNDS))]
    rounds: Option<usize>,
    /// Start a new workshop even if one could be resumed
    #[arg(long)]
    new: bool,
    #[command(flatten)]
    hosting: HostingArgs,
    #[command(flatten)]
    changes: ChangeArgs,
    #[command(flatten)]
    terms: TermsArgs,
    #[command(flatten)]
    search: SearchArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Workshops")]
pub struct HostingArgs {
    /// Where to listen; 0.0.0.0:2222 lets other machines in, and port 0 picks a free one
    #[arg(long, value_name = "ADDRESS:PORT", default_value = "127.0.0.1:2222")]
    listen: SocketAddr,
    /// Run without the facilitator's screen, and print the seats as JSON
    #[arg(long)]
    headless: bool,
    /// The time for each ballot [default: no limit]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timer: Option<Duration>,
    /// How long a table waits for someone who drops out, before their delegate votes
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "30")]
    grace: Duration,
    /// Write printable role cards with each seat's brief and code
    #[arg(long, value_name = "FILE.html")]
    cards: Option<PathBuf>,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let settings = Settings::load()?;
        let mut choices = self.search.choices(&self.terms, &settings)?;
        choices.flags.rounds = self.rounds;
        let scenario = self.changes.load(&self.scenario)?;
        let rules = choices.rules(&scenario);
        let is_same = |entry: &Entry| {
            let plays = entry.journals();
            let first = plays
                .first()
                .filter(|tables| tables.len() == self.tables)
                .and_then(|tables| Saved::read(&tables[0]).ok());
            first.is_some_and(|saved| saved.scenario.source.text == scenario.source.text && saved.rules == rules)
        };
        let latest = shelf().entries().into_iter().filter(|entry| !self.new && entry.is_workshop()).find(is_same);
        // A facilitator who restarts between two plays still needs the codes on the cards.
        let is_fresh =
            |entry: &Entry| !self.hosting.headless && entry.changed().elapsed().is_ok_and(|age| age < BETWEEN_PLAYS);
        let resumed = latest.filter(|entry| entry.glimpse().is_some_and(|glimpse| !glimpse.is_over || is_fresh(entry)));
        self.hosting.host(settings, &scenario, rules, resumed.as_ref().ok_or(self.tables))
    }
}

impl HostingArgs {
    /// Hosts a saved workshop, or a new one with this many tables.
    pub fn host(
        &self,
        settings: Settings,
        scenario: &Scenario,
        rules: Rules,
        saved: Result<&Entry, usize>,
    ) -> Result<(), Failure> {
        self.cards.as_deref().map(|path| output::vet(path, scenario.source.path.as_deref())).transpose()?;
        if scenario.parties() < 2 {
            return Err(Fault::new(
                &scenario.source.name,
                "a workshop needs at least two parties",
                "add `[[party]]` tables, or use `antmoot play`",
            )
            .into());
        }
        if !self.headless {
            need_terminal("`antmoot host SCENARIO --headless`")?;
        }
        with_case!(scenario, "a workshop", case => in_runtime(self.serve(settings, (scenario, case), rules, saved)))?
    }

    async fn serve<K: Draw>(
        &self,
        settings: Settings,
        (scenario, case): (&Scenario, &Arc<Case<K>>),
        rules: Rules,
        saved: Result<&Entry, usize>,
    ) -> Result<(), Failure> {
        let listener = TcpListener::bind(self.listen).await;
        let listener = listener.map_err(|error| {
            Failure::Other(format!("cannot listen on {}: {error}; choose another with --listen", self.listen))
        })?;
        let address = listener.local_addr()?;
        let (key, key_warning) = host::host_key(&data_folder().join("host_key"))?;
        let mut notices = Vec::from_iter(key_warning);
        let stored = match saved {
            Ok(entry) => {
                notices.push(format!("Resumed {} with its codes; `host --new` starts afresh.", entry.id));
                (Workshop::read(&entry.path)?, entry.path.clone())
            }
            Err(tables) => {
                let workshop = Workshop::new(tables, case.parties.len())
                    .map_err(|error| Failure::Other(format!("no random numbers for the codes: {error}")))?;
                let folder = shelf().fresh(&case.about.name, true);
                notices.extend(
                    workshop
                        .save(&folder)
                        .err()
                        .map(|error| format!("The codes cannot be saved ({error}); a restart will bring new ones.")),
                );
                (workshop, folder)
            }
        };
        let clocks = Clocks { pace: settings.pace, timer: self.timer, grace: self.grace };
        let (room, torn) = Room::open((scenario, case), stored, rules, clocks, self.headless)?;
        notices.extend(torn);
        let invitation = Invitation {
            command: host::join_command(address),
            way_to_open: address.ip().is_loopback().then(|| format!("--listen 0.0.0.0:{}", address.port())),
            fingerprint: key.fingerprint(Default::default()).to_string(),
        };
        if let Some(path) = &self.cards {
            output::save(
                path,
                report::role_cards(case, &room.workshop.codes, &invitation.command)
                    .map_err(|error| Failure::Other(error.to_string()))?,
            )?;
        }
        room.keep_time();
        // Guests get the default keys and colours, which their cards describe.
        let look = crate::tui::Look { is_ascii: settings.look.is_ascii, ..Settings::layered(None, false)?.look };
        tokio::spawn(host::serve(listener, key, Arc::new(Seats { room: Arc::clone(&room), look: Arc::new(look) })));
        if !self.headless {
            let notice = (!notices.is_empty()).then(|| notices.join(" "));
            return run_scene(settings, Box::new(Facilitator::new(room, invitation, notice)), &Bell::default()).await;
        }
        let mut signals = Signals::new()?;
        let seats = room.workshop.codes.iter().enumerate().flat_map(|(table, codes)| {
            case.parties
                .iter()
                .zip(codes)
                .map(move |(party, code)| json!({"table": table + 1, "party": party.id, "code": code}))
        });
        output::print(format!(
            "{}\n",
            json!({"address": address.to_string(), "seats": seats.collect::<Vec<Value>>()})
        ))?;
        notices.iter().for_each(output::note);
        invitation
            .way_to_open
            .inspect(|option| output::note(format_args!("Only this machine can join; {option} lets the room in.")));
        let mut warned = None;
        while !matches!(tokio::time::timeout(Duration::from_secs(1), signals.next()).await, Ok(Signal::End)) {
            let warning = room.tables().iter().find_map(|table| table.session.warning());
            warning
                .iter()
                .filter(|_| warning != warned)
                .for_each(|warning| output::note(format_args!("warning: {warning}")));
            warned = warning;
        }
        Ok(())
    }
}
