//! Plugs lines into the negotiation. Parties negotiate their costs at one cycle time.

use super::balance::{Ant, Fit, Problem, Question, StationTrail};
use super::ledger::CostEvaluator;
use super::search::{Change, Floor, Move, slot};
use super::thesis::Builder;
use super::{Algorithm, Balance, Goal, Ledger, Line, Place, RedLine, Solution, Time, story};
use crate::colony::{Budget, ColonyState, Rng, Run, Sampling};
use crate::negotiation::{
    Acceptance, Colony, Delegates, Draft, Kind, Mandate, Neighbourhood, Party, PartyId, PlanningAlone, SearchState,
    Terms, Violation, count, some_names,
};

impl Line {
    /// The best balance for the goal, by a search with a fixed seed and effort. It settles the
    /// cycle time where the scenario gives stations instead. `None` if the pins leave no balance.
    pub fn settled(&self) -> Option<&Solution> {
        let search =
            || self.balance(Algorithm::AUTO, None, &Run::new(0, Budget::Effort(Algorithm::AUTO.default_effort() / 3)));
        self.settled.get_or_init(search).as_ref()
    }

    /// Today's assignment, if every task has one, or the rule that it breaks. Without a given cycle
    /// time it has its own.
    pub fn today(&self) -> Result<Option<Balance>, Violation> {
        let Some(places) = self.tasks.iter().map(|task| task.today).collect::<Option<Vec<Place>>>() else {
            return Ok(None);
        };
        let mut balance = Balance::of(Time(1), &places);
        balance.cycle = match self.goal {
            Goal::FewestStations(cycle) => cycle,
            _ => balance.stations.iter().map(|station| self.load(station)).fold(Time(1), Time::max),
        };
        self.check_balance(&balance).map(|()| Some(balance))
    }

    /// The cycle time at which parties negotiate.
    fn cycle(&self) -> Time {
        match self.goal {
            Goal::FewestStations(cycle) => cycle,
            _ => self.settled().map_or(self.total_time(), |solution| solution.balance.cycle),
        }
    }

    /// Why today's assignment is not the yardstick, if the scenario gives one.
    pub fn baseline_notice(&self) -> Option<String> {
        let reason = match self.today() {
            Err(violation) => violation.0,
            Ok(Some(today)) if self.has_parties && today.cycle > self.cycle() => {
                format!("its cycle time is {}, not {}", today.cycle, self.cycle())
            }
            Ok(None) if self.tasks.iter().any(|task| task.today.is_some() && !task.pinned) => {
                "some tasks have no `station`".to_owned()
            }
            Ok(_) => return None,
        };
        Some(format!("today's assignment gives way to a computed balance: {reason}"))
    }

    fn pins_with(&self, red_lines: &[RedLine]) -> Option<Vec<Option<usize>>> {
        let mut pins = self.pins();
        let agrees = |line: &RedLine| *pins[line.task].get_or_insert(line.station) == line.station;
        red_lines.iter().all(agrees).then_some(pins)
    }

    /// `balance` if it keeps to the pins, else any balance that does.
    fn places_within(&self, problem: &Problem<'_>, balance: &Balance) -> Option<Vec<Place>> {
        let places = balance.places();
        if places.iter().zip(&problem.pins).all(|(place, pin)| pin.is_none_or(|pin| pin == place.station)) {
            return Some(places);
        }
        let question = Question {
            stations: self.goal.most_stations().min(problem.most_useful_stations()),
            cycle: balance.cycle.0,
        };
        let mut trail = StationTrail::new(places.len(), balance.stations.len());
        trail.reinforce(&places.iter().map(|place| place.station).enumerate().collect::<Vec<_>>(), 1.0);
        let run = Run::new(0, Budget::Effort(400_000));
        (0..10).find_map(|generation| {
            let step = run.part(generation.into(), 0.1);
            match Ant::draw(problem, generation, 0, &mut step.rng())
                .following(0.2)
                .walk(problem, question, &trail, &step)
                .fit
            {
                Fit::Yes(places) => Some(places),
                Fit::No | Fit::Unknown => None,
            }
        })
    }
}

impl Neighbourhood for Floor<'_> {
    fn size(&self) -> usize {
        self.movable.len()
    }

    fn propose(&mut self, rng: &mut Rng) -> bool {
        self.propose_move(self.movable[rng.below(self.movable.len())], rng)
    }

    fn propose_all(&mut self, other: &Self) {
        self.propose_floor(other);
    }
}

impl Draft for Floor<'_> {
    type CostEvaluator = CostEvaluator;

    fn change(&self) -> &Change {
        &self.change
    }

    fn commit(&mut self) {
        self.commit_move();
    }
}

/// Ants that build from whole station loads, on a trail that follows the draft.
struct Loaders<'a> {
    problem: &'a Problem<'a>,
    cycle: i64,
    trail: StationTrail,
    /// A search of part of the line leaves the rest alone, and builds no new balance.
    is_whole: bool,
}

impl Loaders<'_> {
    fn follow(&mut self, places: &[Place], rate: f64) {
        self.trail.reinforce(&places.iter().map(|place| place.station).enumerate().collect::<Vec<_>>(), rate);
    }
}

impl<'a> Colony<Floor<'a>> for Loaders<'_> {
    fn walk(&self, draft: &Floor<'a>, run: &Run) -> Option<Floor<'a>> {
        let mut rng = run.rng();
        let ant = Ant::draw(self.problem, 1 + rng.below(6) as u32, rng.below(2), &mut rng).following(0.3 * rng.unit());
        let question = Question { stations: draft.stations(), cycle: self.cycle };
        match self.is_whole.then(|| ant.walk(self.problem, question, &self.trail, run).fit)? {
            Fit::Yes(places) => Some(draft.with_places(&places)),
            Fit::No | Fit::Unknown => None,
        }
    }

    fn reinforce(&mut self, draft: &Floor<'a>) {
        self.follow(&draft.places(), 0.2);
    }

    fn state(&self) -> ColonyState {
        self.trail.state()
    }
}

impl Kind for Line {
    const NAME: &'static str = "line";
    const ALONE_SHARE: f64 = 0.0;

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

    /// Today's assignment, else the ranked positional weight balance, else the best for the goal.
    fn first_plan(&self) -> Balance {
        let cycle = self.cycle();
        let today =
            self.today().ok().flatten().filter(|today| today.cycle <= cycle).map(|today| Balance { cycle, ..today });
        let ranked = || {
            let tour = Builder::new(&Problem::new(self, self.pins()), cycle.0).by_positional_weight()?;
            Some(Balance::of(cycle, &tour.places)).filter(|balance| self.check_balance(balance).is_ok())
        };
        let settled = || self.settled().map(|solution| solution.balance.clone());
        today.or_else(ranked).or_else(settled).unwrap_or(Balance { cycle, stations: Vec::new() })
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
        let problem = Problem::new(self, self.pins_with(mandate.red_lines)?);
        let mut floor = Floor::new(&problem, cycle.0, self.goal.most_stations(), &self.places_within(&problem, start)?);
        // The books were opened at the start, with the scenario's own pins and empty stations and all.
        let opened = Problem::new(self, self.pins()).pinned_stations();
        let from = start.places().into_iter().map(|place| Place { station: slot(place.station, opened), ..place });
        let moves = from.zip(floor.slots()).enumerate().map(|(task, (from, &to))| Move { task, from, to }).collect();
        delegates.follow(&Change { moves, stations: floor.stations() as isize - start.stations.len() as isize });

        let mut rng = run.rng();
        let is_whole = mandate.scope >= 1.0;
        if !is_whole {
            let width = ((mandate.scope * floor.stations() as f64).round() as usize).max(1);
            let first = rng.below(floor.stations() + 1 - width.min(floor.stations()));
            let places = floor.places();
            floor.movable =
                (0..places.len()).filter(|&task| (first..first + width).contains(&places[task].station)).collect();
        }
        let mut loaders = Loaders {
            problem: &problem,
            cycle: cycle.0,
            trail: StationTrail::new(self.tasks.len(), floor.stations()),
            is_whole,
        };
        mandate.agreements.iter().for_each(|agreed| loaders.follow(&agreed.places(), 0.5));
        let home = floor.slots().to_vec();
        let mut state = SearchState { draft: floor, delegates };
        state.search_with_ants(&mut loaders, mandate.terms, run);
        send_home(&mut state, &home, &mut rng);
        Some(Balance::of(cycle, &state.draft.places()))
    }

    fn default_effort(&self, _terms: Terms) -> u64 {
        (100_000 * self.tasks.len() as u64).clamp(500_000, 20_000_000)
    }

    fn crosses(&self, balance: &Balance, red_line: &RedLine) -> bool {
        balance.stations.get(red_line.station).is_none_or(|station| station.tasks().all(|task| task != red_line.task))
    }

    fn red_line_owner(&self, red_line: &RedLine) -> Option<PartyId> {
        self.tasks.get(red_line.task.0).filter(|_| red_line.station < 2 * self.tasks.len())?.party
    }

    fn can_respect(&self, balance: &Balance, red_lines: &[RedLine]) -> bool {
        self.pins_with(red_lines).is_some_and(|pins| self.places_within(&Problem::new(self, pins), balance).is_some())
    }

    fn red_line_text(&self, red_line: &RedLine) -> String {
        format!("{} stays at station {}", self.tasks[red_line.task].name, red_line.station + 1)
    }

    fn headline(&self, from: &Balance, to: &Balance) -> String {
        story::headline(self, from, to)
    }

    fn gist(&self, from: &Balance, to: &Balance) -> String {
        story::gist(self, from, to)
    }

    fn story(&self, from: &Balance, to: &Balance, reader: PartyId) -> String {
        story::sentence(self, from, to, reader)
    }
}

/// Undoes the moves that nobody gains by, singly and in pairs, so that a proposal changes no more than it must.
fn send_home(state: &mut SearchState<Floor<'_>>, home: &[Place], rng: &mut Rng) {
    const MOST_PAIRED: usize = 60;
    for _ in 0..4 {
        let away: Vec<usize> = (0..home.len()).filter(|&task| state.draft.slots()[task] != home[task]).collect();
        for (position, &task) in away.iter().enumerate() {
            let partners = away[..position]
                .iter()
                .filter(|_| away.len() <= MOST_PAIRED)
                .map(|&other| vec![(task, home[task]), (other, home[other])]);
            for moves in [vec![(task, home[task])]].into_iter().chain(partners) {
                if state.draft.propose_places(&moves) {
                    state.put_to_vote(Acceptance::STRICT, rng);
                }
            }
        }
    }
}
