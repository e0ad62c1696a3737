//! Plugs haulage into the negotiation.

use super::change::Change;
use super::competants::Competants;
use super::construct::ConstructionGraph;
use super::elimination::empty_a_truck;
use super::fleet::Fleet;
use super::ledger::CostEvaluator;
use super::route::{Problem, Route};
use super::score::Scorer;
use super::{Algorithm, Haulage, Ledger, LoadId, Plan, RedLine, concerns, params, story};
use crate::colony::{ColonyState, Run, Sampling};
use crate::negotiation::{
    Colony, CostFactors, Delegates, Kind, Mandate, Mechanism, Party, PartyId, PlanningAlone, SearchState, Terms,
    Violation, count, some_names,
};

/// After the ants' start, each generation tries to do with fewer trucks or, on few loads, starts afresh.
struct RouteElimination<'a> {
    problem: &'a Problem<'a>,
    colony_state: ColonyState,
}

impl<'a> Colony<Fleet<'a>> for RouteElimination<'a> {
    fn walk(&self, draft: &Fleet<'a>, run: &Run) -> Option<Fleet<'a>> {
        let (mut meter, mut rng) = (run.meter(), run.rng());
        if rng.chance(params::RESTART * draft.diversification) {
            return draft.scattered(&mut rng);
        }
        let mut routes = empty_a_truck(self.problem, &draft.routes, &mut meter, &mut rng)?;
        while rng.chance(params::ELIMINATE_ANOTHER)
            && let Some(fewer) = empty_a_truck(self.problem, &routes, &mut meter, &mut rng)
        {
            routes = fewer;
        }
        Some(Fleet::new(self.problem, routes))
    }

    fn reinforce(&mut self, _: &Fleet<'a>) {}

    fn state(&self) -> ColonyState {
        self.colony_state.clone()
    }
}

/// Improves some routes: COMPETants offers a plan of its own for their loads, and the local search goes on
/// from the better one.
fn improve(
    problem: &Problem<'_>,
    routes: Vec<Route>,
    delegates: Delegates<CostEvaluator>,
    terms: Terms,
    run: &Run,
) -> Vec<Route> {
    let fleet = Fleet::new(problem, routes);
    let (loads, scorer) = (fleet.loads().to_vec(), Scorer(delegates.clone()));
    let mut state = SearchState { draft: fleet, delegates };
    let (mut colony_state, mut rest) = (ColonyState::default(), 1.0);
    if terms.colony && !loads.is_empty() && (loads.len() <= params::MOST_LOADS_FOR_ANTS || !terms.local_search) {
        rest = if terms.local_search { params::ANNEALING_SHARE } else { 0.0 };
        let ants = if terms.local_search { params::STARTING_ANTS } else { Algorithm::ANTS };
        let moves_per_ant = loads.len() * (1 + loads.len() / params::WEIGHINGS_PER_MOVE);
        let mut colony = Competants::new(ConstructionGraph::new(problem, &loads), Algorithm::Auto, ants);
        colony.search(&scorer, moves_per_ant as u64, &run.part(0, 1.0 - rest));
        colony_state = colony.state();
        if let Some((_, routes)) = colony.best {
            state.offer(&Fleet::new(problem, routes));
        }
    }
    if terms.local_search {
        state.search_with_ants(&mut RouteElimination { problem, colony_state }, terms, &run.part(1, rest));
    }
    state.draft.routes
}

impl Haulage {
    /// The same problem with only one party's depots.
    fn problem_of<'a>(&'a self, all: &Problem<'a>, party: PartyId) -> Problem<'a> {
        Problem { depots: self.depots().filter(|&depot| all.party(depot) == party).collect(), ..all.clone() }
    }

    /// A published variant's plan for all loads from all depots. `delegates` must name prices.
    pub fn pooled(&self, algorithm: Algorithm, delegates: Delegates<CostEvaluator>, run: &Run) -> Option<Plan> {
        let (problem, loads) = (Problem::new(self), self.load_ids().collect::<Vec<LoadId>>());
        let mut colony = Competants::new(ConstructionGraph::new(&problem, &loads), algorithm, Algorithm::ANTS);
        colony.search(&Scorer(delegates), 1, run);
        Some(self.plan_of(&problem, &colony.best?.1, Vec::new()))
    }
}

impl Kind for Haulage {
    const NAME: &'static str = "haulage";
    const ALONE_SHARE: f64 = params::ALONE_SHARE;
    const CONCERN_REASONS: &'static [&'static str] = concerns::REASONS;

    type Plan = Plan;
    type RedLine = RedLine;
    type Ledger = Ledger;
    type CostEvaluator = CostEvaluator;

    fn outline(&self) -> String {
        format!("{} between {}", count(self.loads.len(), "load"), count(self.places.len(), "place"))
    }

    fn duties(&self, party: PartyId) -> String {
        let depots = self.places.iter().filter(|place| place.depot == Some(party)).map(|place| place.name.as_str());
        format!(
            "has {}, and trucks at {}",
            count(self.loads.iter().filter(|load| load.party == party).count(), "load"),
            some_names(depots)
        )
    }

    fn dependencies(&self, _: PartyId, _: &[Party]) -> String {
        "You pay for the trucks from your own depots, whoever's loads they carry.".to_owned()
    }

    fn check(&self, plan: &Plan) -> Result<(), Violation> {
        self.check_plan(plan)
    }

    fn statement(&self, ledger: &Ledger, plan: &Plan) -> Vec<(&'static str, f64)> {
        ledger.statement(self, plan)
    }

    fn evaluator(&self, ledgers: &[&Ledger], _: &Plan) -> CostEvaluator {
        CostEvaluator::new(ledgers)
    }

    /// Each carrier takes its loads by due time, and puts each where it adds least on one of its latest trucks.
    fn first_plan(&self) -> Plan {
        let (all, mut routes) = (Problem::new(self), Vec::new());
        let mut loads: Vec<(Option<PartyId>, LoadId)> =
            self.load_ids().map(|load| (self.natural_carrier(load), load)).collect();
        loads.sort_by(|a, b| a.0.cmp(&b.0).then(self.loads[a.1].latest.total_cmp(&self.loads[b.1].latest)));
        for group in loads.chunk_by(|a, b| a.0 == b.0) {
            let (problem, mut own) = (self.problem_of(&all, group[0].0.unwrap_or_default()), Vec::new());
            for (turn, &(_, load)) in group.iter().enumerate() {
                let start = (turn * params::TRUCKS_TRIED) % own.len().saturating_sub(params::TRUCKS_TRIED - 1).max(1);
                let end = own.len().min(start + params::TRUCKS_TRIED);
                if !problem.insert(&mut own[start..end], load, &mut 0) {
                    own.extend(problem.own_truck(load));
                }
            }
            routes.append(&mut own);
        }
        self.plan_of(&all, &routes, Vec::new())
    }

    fn plan_alone(&self, mut delegates: Delegates<CostEvaluator>, alone: &PlanningAlone, run: &Run) -> Plan {
        let (all, first, mut routes) = (Problem::new(self), self.first_plan(), Vec::new());
        for party in PartyId::all(self.carriers.len()) {
            let problem = self.problem_of(&all, party);
            let own: Vec<Route> = self.trucks_of(&first, party).map(|truck| Route::of(&problem, truck)).collect();
            let share = own.iter().map(|route| route.visits.len()).sum::<usize>() as f64 / self.loads.len() as f64;
            delegates.hear_only(party, alone);
            routes.extend(improve(
                &problem,
                own,
                delegates.clone(),
                Terms::of(Mechanism::Compensation),
                &run.part(party.0 as u64, share),
            ));
        }
        self.plan_of(&all, &routes, Vec::new())
    }

    fn mediate(&self, mandate: &Mandate<'_, Self>, mut delegates: Delegates<CostEvaluator>, run: &Run) -> Option<Plan> {
        let (mut problem, mut rng) = (Problem::new(self), run.rng());
        let mut trucks = self.with_loads_kept(mandate.start, mandate.red_lines)?.trucks;
        let mut moved = Change::default();
        for (sign, trucks) in [(-1.0, &mandate.start.trucks), (1.0, &trucks)] {
            trucks.iter().for_each(|truck| moved.count(&problem, &Route::of(&problem, truck), sign));
        }
        delegates.follow(&moved);
        mandate.red_lines.iter().for_each(|line| problem.jobs[line.load].kept_by = Some(self.loads[line.load].party));
        rng.shuffle(&mut trucks);
        // It takes two trucks to trade a load.
        let free = ((mandate.scope * trucks.len() as f64).round() as usize).max(2).min(trucks.len());
        let routes: Vec<Route> = trucks.drain(..free).map(|truck| Route::of(&problem, &truck)).collect();
        Some(self.plan_of(&problem, &improve(&problem, routes, delegates, mandate.terms, run), trucks))
    }

    fn default_effort(&self, _: Terms) -> u64 {
        let loads = self.loads.len() as u64;
        let effort = (params::EFFORT_PER_LOAD * loads).clamp(params::LEAST_EFFORT, params::MOST_EFFORT);
        effort.max(params::LEAST_EFFORT_PER_LOAD * loads)
    }

    fn crosses(&self, plan: &Plan, red_line: &RedLine) -> bool {
        !self.keeps(plan, red_line.load)
    }

    fn red_line_owner(&self, red_line: &RedLine) -> Option<PartyId> {
        Some(self.loads.get(red_line.load.0)?.party)
    }

    fn keeping(&self, plan: &Plan, red_lines: &[RedLine]) -> Option<Plan> {
        self.with_loads_kept(plan, red_lines)
    }

    fn rescaled(ledger: &Ledger, factors: CostFactors) -> Ledger {
        ledger.rescaled(factors)
    }

    fn concerns_against(&self, party: PartyId, plan: &Plan) -> Vec<Vec<RedLine>> {
        concerns::against(self, party, plan)
    }

    fn concern_text(&self, red_lines: &[RedLine]) -> String {
        concerns::text(self, red_lines)
    }

    fn red_line_text(&self, red_line: &RedLine) -> String {
        let load = &self.loads[red_line.load];
        format!("{} keeps {}", self.carriers[load.party], load.name)
    }

    fn titles(&self, from: &Plan, to: &Plan, reader: Option<PartyId>) -> Vec<String> {
        story::titles(self, from, to, reader)
    }

    fn gist(&self, from: &Plan, to: &Plan) -> String {
        story::gist(self, from, to)
    }

    fn story(&self, from: &Plan, to: &Plan, reader: PartyId) -> String {
        story::sentence(self, from, to, reader)
    }
}
