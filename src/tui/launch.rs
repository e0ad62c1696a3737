//! Opens the right scene for a scenario or a saved game.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::Scene;
use super::balancer::Balancer;
use super::demo::Demo;
use super::kinds::Draw;
use super::local_game::LocalGame;

use super::replay::Replay;
use super::seating::Seating;
use super::tour_view::TourView;
use super::workbench::Workbench;
use crate::game::{Command, Entry, Game, GameStore, Journal, Notifier, Rules, Saved, Session};
use crate::negotiation::{Case, Level, PartyId};
use crate::scenario::{Fault, Model, Preferences, Scenario, Setting, stem, with_case};

/// A fresh seed is short enough to be read out to a class.
const FRESH_SEEDS: u64 = 99_999;

/// The layers of choices around a scenario's own.
#[derive(Debug, Clone, Copy)]
pub struct Choices {
    pub flags: Preferences,
    /// The user's settings over the defaults.
    pub settings: Preferences,
    pub local_search: bool,
    pub colony: bool,
}

impl Choices {
    pub fn rules(&self, scenario: &Scenario) -> Rules {
        Rules::new(self.preferences(scenario), self.local_search, self.colony)
    }

    fn preferences(&self, scenario: &Scenario) -> Preferences {
        self.flags.or(scenario.preferences).or(self.settings)
    }

    /// Whether a game under these rules gets a fresh seed.
    pub fn draws_seed(&self, rules: Rules, scenario: &Scenario) -> bool {
        !rules.level.is_basic() && self.preferences(scenario).seed.is_none()
    }

    /// The rules for one new game.
    pub fn dealt(&self, rules: Rules, scenario: &Scenario) -> Rules {
        match getrandom::u64() {
            Ok(number) if self.draws_seed(rules, scenario) => Rules { seed: 1 + number % FRESH_SEEDS, ..rules },
            _ => rules,
        }
    }
}

/// What every scene needs in order to start another.
#[derive(Clone)]
pub struct Launcher {
    pub choices: Choices,
    pub pace: Duration,
    pub notifier: Notifier,
    pub store: GameStore,
}

type Opened = Result<Box<dyn Scene>, Fault>;

impl Launcher {
    /// The first scene for a scenario: the choice of a seat or, if `seats` names some, the game.
    pub fn open(&self, scenario: &Scenario, seats: &[String]) -> Opened {
        match self.live_view(scenario, "auto")? {
            Some(_) if !seats.is_empty() => {
                Err(Fault::new("--as", format!("{} has no parties", scenario.source.name), "leave out --as"))
            }
            Some(view) => Ok(view),
            None => with_case!(scenario, "a game", case => self.open_game(scenario, case, seats))?,
        }
    }

    /// The view of a search by the named algorithm, for a scenario that has nothing to negotiate.
    pub fn live_view(&self, scenario: &Scenario, algorithm: &str) -> Result<Option<Box<dyn Scene>>, Fault> {
        let (rules, notifier) = (self.choices.rules(scenario), self.notifier.clone());
        Ok(match &scenario.model {
            Model::Line(case) if !case.model.has_parties => {
                let algorithm =
                    crate::scenario::algorithm(algorithm, crate::line::Algorithm::all(), crate::line::Algorithm::name)?;
                Some(Box::new(Balancer::new(Arc::clone(case), rules, algorithm, notifier)))
            }
            Model::Tour(cities) => Some(Box::new(TourView::new(
                Arc::clone(cities),
                rules,
                crate::scenario::tour_algorithm(algorithm, cities)?,
                notifier,
                self.pace,
            ))),
            _ => None,
        })
    }

    /// The what-if workbench, with some changes made already. `in_base` are those that the scenario has over its file.
    pub fn workbench(&self, scenario: &Scenario, in_base: &[Setting], changes: Vec<Setting>) -> Opened {
        let (rules, notifier) = (self.choices.rules(scenario), self.notifier.clone());
        with_case!(scenario, "what-if planning", case => {
            let workbench = Workbench::new((scenario.source.clone(), case), in_base, changes, rules, notifier)?;
            Ok(Box::new(workbench) as Box<dyn Scene>)
        })?
    }

    /// The same over another scene, to which Esc goes back.
    pub fn workbench_on_top(&self, scenario: &Scenario) -> Opened {
        let (rules, notifier) = (self.choices.rules(scenario), self.notifier.clone());
        with_case!(scenario, "what-if planning", case => {
            let mut workbench = Workbench::new((scenario.source.clone(), case), &[], Vec::new(), rules, notifier)?;
            workbench.is_on_top = true;
            Ok(Box::new(workbench) as Box<dyn Scene>)
        })?
    }

    pub fn demo(&self, scenario: &Scenario) -> Opened {
        let rules = self.choices.rules(scenario);
        if let Some(view) = self.live_view(scenario, "auto")? {
            return Ok(view);
        }
        with_case!(scenario, "a demo", case => {
            Box::new(Demo::new(Arc::clone(case), rules, &self.notifier)) as Box<dyn Scene>
        })
    }

    /// Goes on with a saved game.
    pub fn resume(&self, entry: &Entry) -> Opened {
        let saved = Saved::claim(&entry.path)?;
        let (scenario, notice) = (saved.scenario.clone(), saved.was_torn.then_some(Saved::TORN));
        with_case!(&scenario, "a game", case => {
            let game = saved.game(case)?;
            let people = game.people();
            let seats = if people.is_empty() { vec![PartyId(0)] } else { people };
            self.seat(game, saved.into_journal(), entry.path.clone(), &seats, notice)
        })
    }

    pub fn replay(&self, entry: &Entry) -> Opened {
        let plays = entry.debriefs()?;
        let name = |play: usize, table: usize, debrief: &crate::game::Debrief| match entry.is_workshop() {
            true => format!("play {}, table {}", play + 1, table + 1),
            false => debrief.rules.terms.mechanism.name().to_owned(),
        };
        let games = plays.iter().enumerate().flat_map(|(play, tables)| {
            tables.iter().enumerate().map(move |(table, debrief)| (name(play, table, debrief), debrief.clone()))
        });
        Ok(Box::new(Replay::new(games.collect())))
    }

    fn open_game<K: Draw>(&self, scenario: &Scenario, case: &Arc<Case<K>>, names: &[String]) -> Opened {
        let mut seats: Vec<PartyId> = Vec::new();
        for name in names {
            let seat = scenario.find_party(&case.parties, name)?;
            if !seats.contains(&seat) {
                seats.push(seat);
            }
        }
        if case.parties.len() == 1 {
            seats = vec![PartyId(0)];
        }
        let rules = self.choices.rules(scenario);
        if !seats.is_empty() {
            return Ok(self.start_game(scenario, case, rules, &seats));
        }
        let has_played =
            || self.store.entries().iter().any(|entry| entry.summary().is_some_and(|summary| summary.is_over));
        let leads_to_full = self.choices.preferences(scenario).level.is_none() && has_played();
        let rules = if leads_to_full { Rules { level: Level::Full, ..rules } } else { rules };
        let (launcher, scenario, played) = (self.clone(), scenario.clone(), Arc::clone(case));
        let start = move |rules: Rules, seat: PartyId| launcher.start_game(&scenario, &played, rules, &[seat]);
        Ok(Box::new(Seating::new(Arc::clone(case), rules, Box::new(start))))
    }

    fn start_game<K: Draw>(
        &self,
        scenario: &Scenario,
        case: &Arc<Case<K>>,
        rules: Rules,
        seats: &[PartyId],
    ) -> Box<dyn Scene> {
        let (path, rules) = (self.store.fresh(scenario, false), self.choices.dealt(rules, scenario));
        self.seat(Game::new(Arc::clone(case), rules), Journal::create(path.clone(), scenario, rules), path, seats, None)
    }

    fn seat<K: Draw>(
        &self,
        game: Game<K>,
        journal: Journal,
        path: PathBuf,
        seats: &[PartyId],
        notice: Option<&str>,
    ) -> Box<dyn Scene> {
        let newcomers: Vec<PartyId> = seats.iter().copied().filter(|seat| !game.people().contains(seat)).collect();
        let notice = match (notice, journal.lock_warning()) {
            (Some(notice), Some(warning)) => Some(format!("{notice} {warning}")),
            (notice, warning) => notice.or(warning).map(str::to_owned),
        };
        let session = Session::open(game, Some(Box::new(journal)), self.pace, self.notifier.clone());
        for seat in newcomers {
            // Refused only in a game that is over, where the seat is there to read the debrief.
            session.send(Command::Seat { seat, person: true }).ok();
        }
        let name = if path.parent() == Some(&self.store.0) { stem(&path) } else { path.display().to_string() };
        Box::new(LocalGame::new(session, seats).saved_as(name, notice.as_deref()))
    }
}
