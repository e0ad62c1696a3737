//! Opens the right scene for a scenario. This is where the screens learn which kinds there are.

use std::sync::Arc;
use std::time::Duration;

use super::Scene;
use super::balancer::Balancer;
use super::kinds::Draw;
use super::play::Play;
use super::seating::Seating;
use super::workbench::Workbench;
use crate::game::{Bell, Command, Game, Rules, Session};
use crate::line::Algorithm;
use crate::negotiation::{Case, Mechanism, PartyId, Terms};
use crate::scenario::{Fault, Model, Preferences, Scenario, Setting, did_you_mean, with_case};
use crate::whatif::Vary;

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
        Rules::new(self.flags.or(scenario.preferences).or(self.settings), self.local_search, self.colony)
    }
}

/// What every scene needs in order to start another.
#[derive(Clone)]
pub struct Launcher {
    pub choices: Choices,
    pub pace: Duration,
    pub bell: Bell,
}

impl Launcher {
    /// The first scene for a scenario: the choice of a seat or, if `seats` names some, the game.
    pub fn open(&self, scenario: &Scenario, seats: &[String]) -> Result<Box<dyn Scene>, Fault> {
        match &scenario.model {
            Model::Chain(case) => self.open_game(scenario, case, seats),
            Model::Line(case) if case.model.has_parties => self.open_game(scenario, case, seats),
            Model::Line(case) => {
                let rules = self.choices.rules(scenario);
                Ok(Box::new(Balancer::new(Arc::clone(case), rules, Algorithm::AUTO, self.bell.clone())))
            }
        }
    }

    /// The what-if workbench, with some changes made already.
    pub fn workbench(&self, scenario: &Scenario, changes: Vec<Setting>) -> Result<Box<dyn Scene>, Fault> {
        fn open<K: Vary>(
            launcher: &Launcher,
            scenario: &Scenario,
            case: &Case<K>,
            changes: Vec<Setting>,
        ) -> Result<Box<dyn Scene>, Fault> {
            let (rules, effort) =
                (launcher.choices.rules(scenario), case.model.default_effort(Terms::of(Mechanism::Compensation)));
            Ok(Box::new(Workbench::<K>::new(
                scenario.source.clone(),
                case.about.name.clone(),
                changes,
                rules,
                effort,
                launcher.bell.clone(),
            )?))
        }
        with_case!(scenario, "what-if planning", case => open(self, scenario, case, changes))?
    }

    fn open_game<K: Draw>(
        &self,
        scenario: &Scenario,
        case: &Arc<Case<K>>,
        seats: &[String],
    ) -> Result<Box<dyn Scene>, Fault> {
        let find = |name: &String| {
            let is_named = |&party: &PartyId| {
                [&case.parties[party].id, &case.parties[party].name]
                    .iter()
                    .any(|known| known.eq_ignore_ascii_case(name))
            };
            case.party_ids().find(is_named).ok_or_else(|| {
                let remedy = did_you_mean(name, case.parties.iter().map(|party| party.id.as_str()));
                Fault::new("--as", format!("{} has no party `{name}`", scenario.source.name), remedy)
            })
        };
        let mut seats = seats.iter().map(find).collect::<Result<Vec<PartyId>, Fault>>()?;
        seats.extend((case.parties.len() == 1).then_some(PartyId(0)));
        let rules = self.choices.rules(scenario);
        Ok(match seats.first() {
            None => Box::new(Seating::new(self.clone(), Arc::clone(case), rules)),
            Some(&seat) => self.start_game(case, rules, seat),
        })
    }

    pub(super) fn start_game<K: Draw>(&self, case: &Arc<Case<K>>, rules: Rules, seat: PartyId) -> Box<dyn Scene> {
        let session = Session::open(Game::new(Arc::clone(case), rules), None, self.pace, self.bell.clone());
        // A game that has only just begun refuses nobody a seat.
        session.send(Command::Seat { seat, person: true }).ok();
        Box::new(Play::new(session, seat))
    }
}
