//! Plugs lines into the negotiation. Parties negotiate their costs at one cycle time.

use super::balance::{Ant, StationTrail};
use super::constraints::Constraints;
use super::ledger::CostEvaluator;
use super::moves::{Assignment, Change, Move, slot};
use super::problem::{Fit, Problem, Question};
use super::{Balance, Ledger, Line, Place, RedLine, TaskId, concerns, params, story};
use crate::colony::{Budget, ColonyState, Rng, Run, Sampling};
use crate::negotiation::{
    Acceptance, Colony, CostFactors, Delegates, Draft, Kind, Mandate, Neighbourhood, Party, PartyId, PlanningAlone,
    SearchState, Terms, Violation, count, some_names,
};

impl Line {
    /// The places of a valid balance if they lie in the problem's windows, else those of a balance near it that do.
    fn places_within(&self, problem: &Problem<'_>, balance: &Balance) -> Option<Vec<Place>> {
        let (places, constraints) = (balance.places(), &problem.constraints);
        if constraints.has_empty_window() {
            return None;
        }
        if places.iter().zip(constraints.windows()).all(|(place, window)| window.contains(place.station)) {
            return Some(places);
        }
        let stations = self.goal.most_stations().min(constraints.most_useful_stations());
        let question = Question { stations, cycle: balance.cycle.0 };
        let mut trail = StationTrail::new(places.len(), balance.stations.len());
        trail.follow(&places, 1.0);
        let run = Run::new(0, Budget::Effort(params::REPAIR_EFFORT));
        for generation in 0..params::REPAIR_GENERATIONS {
            let step = run.part(generation.into(), 1.0 / f64::from(params::REPAIR_GENERATIONS));
            let ant = Ant::draw(problem, generation, 0, &mut step.rng()).following(params::REPAIR_PHEROMONE);
            if let Fit::Yes(places) = ant.walk(problem, question, &trail, &step).fit {
                return Some(places);
            }
        }
        None
    }

    /// The step from the balance at which a [`CostEvaluator`] starts, empty stations and all, to a draft. Red lines
    /// can give the draft other slots than the scenario's own constraints give the evaluator.
    fn step_from(&self, start: &Balance, draft: &Assignment<'_>) -> Change {
        let numbered = Constraints::of(self).numbered_stations();
        let from = start.places().into_iter().map(|place| Place { station: slot(place.station, numbered), ..place });
        let moves = from.zip(draft.slots()).enumerate().map(|(task, (from, &to))| Move { task, from, to }).collect();
        Change { moves, stations: draft.stations() as isize - start.stations.len() as isize }
    }
}

impl Neighbourhood for Assignment<'_> {
    fn size(&self) -> usize {
        self.movable.len()
    }

    fn propose(&mut self, rng: &mut Rng) -> bool {
        self.propose_move(self.movable[rng.below(self.movable.len())], rng)
    }

    fn propose_all(&mut self, other: &Self) {
        self.propose_step_to(other);
    }
}

impl Draft for Assignment<'_> {
    type CostEvaluator = CostEvaluator;

    fn change(&self) -> &Change {
        &self.change
    }

    fn commit(&mut self) {
        self.commit_move();
    }
}

/// Ants that build from whole station loads, on a trail that follows the draft.
struct BeamColony<'a> {
    problem: &'a Problem<'a>,
    cycle: i64,
    trail: StationTrail,
    /// A search of part of the line leaves the rest alone, and builds no new balance.
    is_whole: bool,
}

impl<'a> Colony<Assignment<'a>> for BeamColony<'_> {
    fn walk(&self, draft: &Assignment<'a>, run: &Run) -> Option<Assignment<'a>> {
        if !self.is_whole {
            return None;
        }
        let mut rng = run.rng();
        let (generation, lane) = (1 + rng.below(params::BEAM_GENERATIONS) as u32, rng.below(2));
        let ant = Ant::draw(self.problem, generation, lane, &mut rng).following(params::MOST_PHEROMONE * rng.unit());
        let question = Question { stations: draft.stations(), cycle: self.cycle };
        match ant.walk(self.problem, question, &self.trail, run).fit {
            Fit::Yes(places) => Some(draft.with_places(&places)),
            Fit::No | Fit::Unknown => None,
        }
    }

    fn reinforce(&mut self, draft: &Assignment<'a>) {
        self.trail.follow(&draft.places(), params::EVAPORATION);
    }

    fn state(&self) -> ColonyState {
        self.trail.state()
    }
}

impl Kind for Line {
    const NAME: &'static str = "line";
    const ALONE_SHARE: f64 = 0.0;
    const SAVES_IN_LEAPS: bool = true;
    const CONCERN_REASONS: &'static [&'static str] = concerns::REASONS;

    type Plan = Balance;
    type RedLine = RedLine;
    type Ledger = Ledger;
    type CostEvaluator = CostEvaluator;

    fn outline(&self) -> String {
        count(self.tasks.len(), "task")
    }

    fn duties(&self, party: PartyId) -> String {
        let mut own =
            self.tasks.iter().filter(|task| task.party == Some(party)).map(|task| task.name.as_str()).peekable();
        if own.peek().is_some() {
            format!("does {}", some_names(own))
        } else {
            "runs the line, and has no tasks of its own".to_owned()
        }
    }

    fn dependencies(&self, _party: PartyId, _parties: &[Party]) -> String {
        format!("The line is {}, with {}.", self.layout.adjective(), count(self.tasks.len(), "task"))
    }

    fn check(&self, balance: &Balance) -> Result<(), Violation> {
        self.check_balance(balance)
    }

    fn statement(&self, ledger: &Ledger, balance: &Balance) -> Vec<(&'static str, f64)> {
        ledger.statement(self, balance)
    }

    fn evaluator(&self, ledgers: &[&Ledger], balance: &Balance) -> CostEvaluator {
        CostEvaluator::new(self, ledgers, balance)
    }

    fn first_plan(&self) -> Balance {
        self.baseline()
    }

    fn plan_alone(&self, _delegates: Delegates<CostEvaluator>, _alone: &PlanningAlone, _run: &Run) -> Balance {
        self.first_plan()
    }

    fn mediate(
        &self,
        mandate: &Mandate<'_, Self>,
        mut delegates: Delegates<CostEvaluator>,
        run: &Run,
    ) -> Option<Balance> {
        let (start, cycle) = (mandate.start, mandate.start.cycle);
        let problem = Problem::new(self, Constraints::with_red_lines(self, mandate.red_lines));
        let places = self.places_within(&problem, start)?;
        let mut draft = Assignment::new(&problem, cycle.0, self.goal.most_stations(), &places);
        delegates.follow(&self.step_from(start, &draft));

        let mut rng = run.rng();
        let is_whole = mandate.scope >= 1.0;
        if !is_whole {
            draft.narrow_to(mandate.scope, &mut rng);
        }
        let mut trail = StationTrail::new(self.tasks.len(), draft.stations());
        for agreed in mandate.agreements {
            trail.follow(&agreed.places(), params::AGREEMENT_EVAPORATION);
        }
        let mut colony = BeamColony { problem: &problem, cycle: cycle.0, trail, is_whole };
        let home = draft.slots().to_vec();
        let mut state = SearchState { draft, delegates };
        state.search_with_ants(&mut colony, mandate.terms, run);
        undo_needless_moves(&mut state, &home, &mut rng);
        Some(Balance::of(cycle, &state.draft.places()))
    }

    fn default_effort(&self, _terms: Terms) -> u64 {
        (params::EFFORT_PER_TASK * self.tasks.len() as u64).clamp(params::LEAST_EFFORT, params::MOST_EFFORT)
    }

    fn crosses(&self, balance: &Balance, red_line: &RedLine) -> bool {
        balance.stations.get(red_line.station).is_none_or(|station| station.tasks().all(|task| task != red_line.task))
    }

    fn red_line_owner(&self, red_line: &RedLine) -> Option<PartyId> {
        // A station far beyond any balance of these tasks would only make the search long.
        if red_line.station >= 2 * self.tasks.len() {
            return None;
        }
        self.tasks.get(red_line.task.0)?.party
    }

    fn keeping(&self, plan: &Balance, red_lines: &[RedLine]) -> Option<Balance> {
        if let Some(near) = concerns::by_one_exchange(self, plan, red_lines) {
            return Some(near);
        }
        let problem = Problem::new(self, Constraints::with_red_lines(self, red_lines));
        Some(Balance::of(plan.cycle, &self.places_within(&problem, plan)?))
    }

    fn mended(&self, base: &Balance, edited: &Balance) -> Option<Balance> {
        let pin = |(task, _, place): (TaskId, Place, Place)| RedLine { task, station: place.station };
        let pins: Vec<RedLine> = story::moved(self, base, edited).into_iter().map(pin).collect();
        self.keeping(base, &pins).filter(|mended| mended != base)
    }

    fn has_place_for(&self, red_line: &RedLine) -> bool {
        red_line.task.0 < self.tasks.len() && red_line.station < 2 * self.tasks.len()
    }

    fn rescaled(ledger: &Ledger, factors: CostFactors) -> Ledger {
        ledger.rescaled(factors)
    }

    fn concerns_against(&self, party: PartyId, plan: &Balance) -> Vec<Vec<RedLine>> {
        concerns::against(self, party, plan)
    }

    fn concern_text(&self, red_lines: &[RedLine]) -> String {
        concerns::text(self, red_lines)
    }

    fn red_line_text(&self, red_line: &RedLine) -> String {
        format!("{} stays at station {}", self.tasks[red_line.task].name, red_line.station + 1)
    }

    fn titles(&self, from: &Balance, to: &Balance, reader: Option<PartyId>) -> Vec<String> {
        story::titles(self, from, to, reader)
    }

    fn gist(&self, from: &Balance, to: &Balance) -> String {
        story::gist(self, from, to)
    }

    fn story(&self, from: &Balance, to: &Balance, reader: PartyId) -> String {
        story::sentence(self, from, to, reader)
    }
}

/// Undoes the moves that nobody gains by, singly and in pairs, so that a proposal changes no more than it must.
fn undo_needless_moves(state: &mut SearchState<Assignment<'_>>, home: &[Place], rng: &mut Rng) {
    for _ in 0..params::UNDO_PASSES {
        let away: Vec<usize> = (0..home.len()).filter(|&task| state.draft.slots()[task] != home[task]).collect();
        for (position, &task) in away.iter().enumerate() {
            let others = if away.len() <= params::MOST_PAIRED { &away[..position] } else { &[] };
            let pairs = others.iter().map(|&other| vec![(task, home[task]), (other, home[other])]);
            for moves in [vec![(task, home[task])]].into_iter().chain(pairs) {
                if state.draft.propose_places(&moves) {
                    state.put_to_vote(Acceptance::STRICT, rng);
                }
            }
        }
    }
}
