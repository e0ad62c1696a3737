//! `antmoot host`

use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};
use tokio::net::TcpListener;

use super::options::{ChangeArgs, GameArgs, SearchArgs, TermsArgs, seconds, up_to};
use super::screen::{in_runtime, need_terminal, run_scene};
use super::settings::{Settings, data_folder, game_store};
use super::{Failure, output};
use crate::game::{Notifier, Room, Rules, Timing, Workshop, WorkshopChoice};
use crate::host::{self, Seats, WebServer};
use crate::negotiation::Case;
use crate::report::{self, Links};
use crate::scenario::{Fault, Scenario, with_case};
use crate::tui::signals::EndSignals;
use crate::tui::{Draw, Facilitator, Invitation};
use crate::web::{Browse, RoomSite};

/// How often a headless host looks for a new warning: soon enough for someone who reads its log.
const WARNING_PERIOD: Duration = Duration::from_secs(1);

/// Run a workshop: people join from their phones or laptops, by browser or ssh
#[derive(clap::Args)]
#[command(after_help = "Examples:
  antmoot host e-bikes --tables 3 --web 0.0.0.0:8080 --cards cards.html
  antmoot host e-bikes --listen 0.0.0.0:2222
  antmoot host kettles --mechanism veto --timer 120

A workshop that is unfinished, or ended in the last four hours, is resumed by the same command.
Other options start a new workshop with the same codes.")]
pub struct Args {
    /// A file, or the name of a bundled scenario
    scenario: PathBuf,
    /// The number of tables that play side by side
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = up_to(Workshop::MOST_TABLES))]
    tables: usize,
    #[command(flatten)]
    game: GameArgs,
    /// Start a new workshop with new codes, even if one could be resumed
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
    /// Where to listen for ssh; 0.0.0.0:2222 lets other machines in, and port 0 picks a free one
    #[arg(long, value_name = "ADDRESS:PORT", default_value = "127.0.0.1:2222")]
    listen: SocketAddr,
    /// Also serve the seats to browsers; 0.0.0.0:8080 lets phones in
    #[arg(long, value_name = "ADDRESS:PORT")]
    web: Option<SocketAddr>,
    /// The address that links and QR codes name, such as that of a TLS proxy in front of --web
    #[arg(long, value_name = "URL", requires = "web", value_parser = Links::parse)]
    public_url: Option<Links>,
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
        let choices = self.game.over(self.search.choices(&self.terms, &settings)?);
        let scenario = self.changes.load(&self.scenario)?;
        let rules = choices.dealt(choices.rules(&scenario), &scenario);
        let is_same_game = |saved: Rules| {
            saved == Rules { seed: if choices.draws_seed(rules, &scenario) { saved.seed } else { rules.seed }, ..rules }
        };
        let choice = match self.new {
            true => WorkshopChoice::New { tables: self.tables, earlier: Vec::new() },
            false => WorkshopChoice::find(&game_store(), &scenario, is_same_game, self.tables, !self.hosting.headless),
        };
        self.hosting.host(settings, &scenario, rules, choice)
    }
}

impl HostingArgs {
    pub fn host(
        &self,
        settings: Settings,
        scenario: &Scenario,
        rules: Rules,
        choice: WorkshopChoice,
    ) -> Result<(), Failure> {
        if let Some(path) = &self.cards {
            output::check_target(path, scenario.source.path.as_deref())?;
        }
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
        with_case!(scenario, "a workshop", case => in_runtime(self.serve(settings, (scenario, case), rules, choice)))?
    }

    /// What `resume` needs in order to host as now.
    fn options(&self, Addresses { ssh, web }: Addresses) -> String {
        let timer = self.timer.map(|timer| format!(" --timer {}", timer.as_secs_f64())).unwrap_or_default();
        let web = web.map(|web| format!(" --web {web}")).unwrap_or_default();
        let public_url = self.public_url.as_ref().map(|url| format!(" --public-url {url}")).unwrap_or_default();
        format!("--listen {ssh}{web}{public_url} --grace {}{timer}", self.grace.as_secs_f64())
    }

    /// The option that would let other machines in by the way that guests are told to come, if that is closed to them.
    fn way_to_open(&self, Addresses { ssh, web }: Addresses) -> Option<String> {
        let (flag, address) = web.map_or(("--listen", ssh), |web| ("--web", web));
        (address.ip().is_loopback() && self.public_url.is_none()).then(|| format!("{flag} 0.0.0.0:{}", address.port()))
    }

    async fn serve<K: Draw + Browse>(
        &self,
        settings: Settings,
        (scenario, case): (&Scenario, &Arc<Case<K>>),
        rules: Rules,
        choice: WorkshopChoice,
    ) -> Result<(), Failure> {
        let listener = bind("--listen", self.listen).await?;
        let web_listener = match self.web {
            Some(address) => Some(bind("--web", address).await?),
            None => None,
        };
        let addresses = Addresses {
            ssh: listener.local_addr()?,
            web: web_listener.as_ref().map(TcpListener::local_addr).transpose()?,
        };
        let (key, key_warning) = host::host_key(&data_folder().join("host_key"))?;
        let mut notices = Vec::from_iter(key_warning);
        let stored = choice.settle(&game_store(), scenario, &mut notices)?;
        let timing = Timing { pace: settings.pace, timer: self.timer, grace: self.grace };
        let (room, room_notices) = Room::open((scenario, case), stored, rules, timing, self.headless)?;
        notices.extend(room_notices);
        let invitation = Invitation {
            command: host::join_command(addresses.ssh),
            way_to_open: self.way_to_open(addresses),
            options: self.options(addresses),
            fingerprint: key.fingerprint(Default::default()).to_string(),
            links: self.public_url.clone().or(addresses.web.map(host::links)),
        };
        if let Some(path) = &self.cards {
            output::save(
                path,
                report::role_cards(
                    case,
                    room.rules().level,
                    &room.codes(),
                    &invitation.command,
                    invitation.links.as_ref(),
                )
                .map_err(|error| Failure::Other(error.to_string()))?,
            )?;
        }
        room.keep_time();
        // Guests get the default keys and colours, which their cards describe.
        let look = crate::tui::Look { is_ascii: settings.look.is_ascii, ..Settings::layered(None, false)?.look };
        let server =
            host::Server::start(listener, key, Arc::new(Seats { room: Arc::clone(&room), look: Arc::new(look) }));
        let mut web_server = None;
        if let Some((listener, links)) = web_listener.zip(invitation.links.clone()) {
            // Without a facilitator to open it, the room's code is there for whoever has read the printed line.
            room.set_room_code(self.headless || room.room_code().is_some())?;
            web_server = Some(WebServer::start(listener, Arc::new(RoomSite::new(Arc::clone(&room), links))));
        }
        let result = if self.headless {
            run_headless(&room, addresses, &invitation, &notices).await
        } else {
            let notice = (!notices.is_empty()).then(|| notices.join(" "));
            run_scene(settings, Box::new(Facilitator::new(room, invitation, notice)), &Notifier::default()).await
        };
        drop(web_server);
        server.close().await;
        result
    }
}

/// Where the host listens.
#[derive(Clone, Copy)]
struct Addresses {
    ssh: SocketAddr,
    web: Option<SocketAddr>,
}

async fn bind(flag: &str, address: SocketAddr) -> Result<TcpListener, Failure> {
    let listener = TcpListener::bind(address).await;
    listener.map_err(|error| Failure::Other(format!("cannot listen on {address}: {error}; choose another with {flag}")))
}

/// The line that a headless host prints first.
fn seats_json<K: Draw>(room: &Room<K>, addresses: Addresses, links: Option<&Links>) -> Value {
    let mut seats = Vec::new();
    for (table, codes) in (1..).zip(room.codes()) {
        for (party, code) in room.case.parties.iter().zip(codes) {
            let mut seat = json!({"table": table, "party": party.id, "code": code});
            if let Some(links) = links {
                seat["link"] = links.join(&code).into();
            }
            seats.push(seat);
        }
    }
    let mut line = json!({"address": addresses.ssh.to_string(), "seats": seats});
    if let Some((web, links)) = addresses.web.zip(links) {
        line["web"] = web.to_string().into();
        line["room"] = room.room_code().map(|code| links.join(&code)).into();
        line["projector"] = links.projector(&room.projector_code()).into();
    }
    line
}

/// Prints the seats, and then each new warning until a signal ends the host.
async fn run_headless<K: Draw>(
    room: &Room<K>,
    addresses: Addresses,
    invitation: &Invitation,
    notices: &[String],
) -> Result<(), Failure> {
    let mut end_signals = EndSignals::new()?;
    output::print(format!("{}\n", seats_json(room, addresses, invitation.links.as_ref())))?;
    notices.iter().for_each(output::note);
    if let Some(option) = &invitation.way_to_open {
        output::note(format_args!("Only this machine can join; {option} lets the room in."));
    }
    let mut warned = None;
    while tokio::time::timeout(WARNING_PERIOD, end_signals.next()).await.is_err() {
        let warning = room.warning();
        if warning != warned
            && let Some(warning) = &warning
        {
            output::note(format_args!("warning: {warning}"));
        }
        warned = warning;
    }
    Ok(())
}
