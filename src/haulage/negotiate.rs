//! Plugs haulage into the negotiation.

use super::competants::{Competants, Judge};
use super::construct::Terrain;
use super::empty::empty_a_truck;
use super::fleet::{Change, Fleet};
use super::ledger::CostEvaluator;
use super::route::{Roads, Route};
use super::{Algorithm, Haulage, Ledger, LoadId, PlaceId, Plan, RedLine, Truck, story};
use crate::colony::{ColonyState, Run, Sampling};
use crate::negotiation::{
    Colony, Delegates, Kind, Mandate, Mechanism, Party, PartyId, PlanningAlone, SearchState, Terms, Violation, count,
    some_names,
};

/// After the ants' start, each generation tries to do with fewer trucks or, on few loads, starts afresh.
struct Emptiers<'a> {
    roads: &'a Roads<'a>,
    colony_state: ColonyState,
}

impl<'a> Colony<Fleet<'a>> for Emptiers<'a> {
    fn walk(&self, draft: &Fleet<'a>, run: &Run) -> Option<Fleet<'a>> {
        let (mut meter, mut rng) = (run.meter(), run.rng());
        if rng.chance(0.8 * draft.boldness()) {
            return draft.scattered(&mut rng);
        }
        let mut routes = empty_a_truck(self.roads, &draft.routes, &mut meter, &mut rng)?;
        while rng.chance(0.9)
            && let Some(fewer) = empty_a_truck(self.roads, &routes, &mut meter, &mut rng)
        {
            routes = fewer;
        }
        Some(Fleet::new(self.roads, routes))
    }

    fn reinforce(&mut self, _: &Fleet<'a>) {}

    fn state(&self) -> ColonyState {
        self.colony_state.clone()
    }
}

/// Improves some routes: COMPETants offers a plan of its own for their loads, and the local search goes on
/// from the better one.
fn improve(
    roads: &Roads<'_>,
    routes: Vec<Route>,
    delegates: Delegates<CostEvaluator>,
    terms: Terms,
    run: &Run,
) -> Vec<Route> {
    let fleet = Fleet::new(roads, routes);
    let (loads, judge) = (fleet.loads().to_vec(), Judge(delegates.clone()));
    let mut state = SearchState { draft: fleet, delegates };
    let (mut colony_state, mut rest) = (ColonyState::default(), 1.0);
    // Beyond this many loads a few ants would use up the budget, and their trails the memory.
    if terms.colony && !loads.is_empty() && (loads.len() <= 1_500 || !terms.local_search) {
        rest = if terms.local_search { 0.9 } else { 0.0 };
        let mut colony = Competants::new(
            Terrain::new(roads, &loads),
            Algorithm::Auto,
            if terms.local_search { 32 } else { Algorithm::ANTS },
        );
        colony.search(&judge, (loads.len() * (1 + loads.len() / 128)) as u64, &run.part(0, 1.0 - rest));
        colony_state = colony.state();
        if let Some((_, routes)) = colony.best {
            state.offer(&Fleet::new(roads, routes));
        }
    }
    if terms.local_search {
        state.search_with_ants(&mut Emptiers { roads, colony_state }, terms, &run.part(1, rest));
    }
    state.draft.routes
}

impl Haulage {
    /// The plan of some routes, by depot and first pickup.
    fn plan_of(&self, roads: &Roads<'_>, routes: &[Route], mut others: Vec<Truck>) -> Plan {
        others.extend(routes.iter().filter(|route| !route.visits.is_empty()).map(|route| roads.truck(route)));
        let start = |truck: &Truck| truck.stops().next().map_or((0.0, LoadId(0)), |stop| (stop.pickup, stop.load));
        others.sort_by(|a, b| {
            a.depot.cmp(&b.depot).then(start(a).0.total_cmp(&start(b).0)).then(start(a).1.cmp(&start(b).1))
        });
        Plan { trucks: others }
    }

    /// The roads from one party's depots.
    fn roads_of<'a>(&'a self, all: &Roads<'a>, party: PartyId) -> Roads<'a> {
        Roads { depots: self.depots().filter(|&depot| all.party(depot) == party).collect(), ..all.clone() }
    }

    /// Who carries a load when everybody plans alone: its owner or, if it is out of their reach, the nearest
    /// depot that can serve it.
    fn natural_carrier(&self, load: LoadId) -> Option<PartyId> {
        let able = self.depots().filter(|&depot| self.can_serve(depot, load));
        let rank = |depot: PlaceId| {
            (self.places[depot].depot != Some(self.loads[load].party), self.distance(depot, self.loads[load].from))
        };
        let ranked = able.map(|depot| (rank(depot), self.places[depot].depot));
        ranked.min_by(|a, b| a.0.0.cmp(&b.0.0).then(a.0.1.total_cmp(&b.0.1)))?.1
    }

    /// One warning for each load that its owner could not carry alone.
    pub fn reach_warnings(&self) -> Vec<String> {
        let warning = |id: LoadId| {
            let (load, carrier) = (&self.loads[id], self.natural_carrier(id)?);
            (carrier != load.party).then(|| {
                format!(
                    "{}: out of its owner's reach, so planning alone gives it to {}",
                    load.id, self.carriers[carrier]
                )
            })
        };
        self.load_ids().filter_map(warning).collect()
    }

    /// A valid plan near one that was made for other times or loads. Each truck keeps what it can still carry.
    pub fn refit(&self, plan: &Plan) -> Option<Plan> {
        let (roads, mut routes, mut is_carried) = (Roads::new(self), Vec::new(), vec![false; self.loads.len()]);
        for truck in &plan.trucks {
            let mut route = Route::of(&roads, truck);
            while roads.measure(route.depot, &route.visits).is_none() {
                route.visits.pop()?;
            }
            route.distance = roads.measure(route.depot, &route.visits)?;
            route.visits.iter().for_each(|visit| is_carried[visit.load] = true);
            routes.push(route);
        }
        for load in self.load_ids().filter(|&load| !is_carried[load]) {
            if !roads.insert(&mut routes, load, &mut 0) {
                routes.push(roads.own_truck(load)?);
            }
        }
        Some(self.plan_of(&roads, &routes, Vec::new()))
    }

    /// A published variant's plan for all loads from all depots. `delegates` must name prices.
    pub fn pooled(&self, algorithm: Algorithm, delegates: Delegates<CostEvaluator>, run: &Run) -> Option<Plan> {
        let (roads, loads) = (Roads::new(self), self.load_ids().collect::<Vec<LoadId>>());
        let mut colony = Competants::new(Terrain::new(&roads, &loads), algorithm, Algorithm::ANTS);
        colony.search(&Judge(delegates), 1, run);
        Some(self.plan_of(&roads, &colony.best?.1, Vec::new()))
    }

    /// `plan` with a load on a truck of one of `parties`, where it adds least distance; on a new truck if none has room.
    pub fn reassigned(&self, plan: &Plan, load: LoadId, parties: impl Fn(PartyId) -> bool) -> Option<Plan> {
        let mut roads = Roads::new(self);
        let mut routes: Vec<Route> = plan.trucks.iter().map(|truck| Route::of(&roads, truck)).collect();
        for route in &mut routes {
            route.visits.retain(|visit| visit.load != load);
            route.distance = roads.measure(route.depot, &route.visits)?;
        }
        roads.depots.retain(|&depot| self.places[depot].depot.is_some_and(&parties));
        let (mut theirs, others): (Vec<Route>, Vec<Route>) =
            routes.into_iter().partition(|route| roads.depots.contains(&route.depot));
        if !roads.insert(&mut theirs, load, &mut 0) {
            theirs.push(roads.own_truck(load)?);
        }
        Some(self.plan_of(&roads, &[theirs, others].concat(), Vec::new()))
    }

    /// `plan` with every kept load back on its owner's trucks.
    fn keeping(&self, plan: &Plan, red_lines: &[RedLine]) -> Option<Plan> {
        red_lines.iter().try_fold(plan.clone(), |plan, line| match self.crosses(&plan, line) {
            true => self.reassigned(&plan, line.load, |party| party == self.loads[line.load].party),
            false => Some(plan),
        })
    }
}

impl Kind for Haulage {
    const NAME: &'static str = "haulage";
    const ALONE_SHARE: f64 = 0.35;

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
        const TRUCKS_TRIED: usize = 60;
        let (all, mut routes) = (Roads::new(self), Vec::new());
        let mut loads: Vec<(Option<PartyId>, LoadId)> =
            self.load_ids().map(|load| (self.natural_carrier(load), load)).collect();
        loads.sort_by(|a, b| a.0.cmp(&b.0).then(self.loads[a.1].latest.total_cmp(&self.loads[b.1].latest)));
        for group in loads.chunk_by(|a, b| a.0 == b.0) {
            let (roads, mut own) = (self.roads_of(&all, group[0].0.unwrap_or_default()), Vec::new());
            for (turn, &(_, load)) in group.iter().enumerate() {
                let start = (turn * TRUCKS_TRIED) % own.len().saturating_sub(TRUCKS_TRIED - 1).max(1);
                let end = own.len().min(start + TRUCKS_TRIED);
                if !roads.insert(&mut own[start..end], load, &mut 0) {
                    own.extend(roads.own_truck(load));
                }
            }
            routes.append(&mut own);
        }
        self.plan_of(&all, &routes, Vec::new())
    }

    fn plan_alone(&self, mut delegates: Delegates<CostEvaluator>, alone: &PlanningAlone, run: &Run) -> Plan {
        let (all, first, mut routes) = (Roads::new(self), self.first_plan(), Vec::new());
        for party in PartyId::all(self.carriers.len()) {
            let roads = self.roads_of(&all, party);
            let own: Vec<Route> = self.trucks_of(&first, party).map(|truck| Route::of(&roads, truck)).collect();
            let share = own.iter().map(|route| route.visits.len()).sum::<usize>() as f64 / self.loads.len() as f64;
            delegates.hear_only(party, alone);
            routes.extend(improve(
                &roads,
                own,
                delegates.clone(),
                Terms::of(Mechanism::Compensation),
                &run.part(party.0 as u64, share),
            ));
        }
        self.plan_of(&all, &routes, Vec::new())
    }

    fn mediate(&self, mandate: &Mandate<'_, Self>, mut delegates: Delegates<CostEvaluator>, run: &Run) -> Option<Plan> {
        let (mut roads, mut rng) = (Roads::new(self), run.rng());
        let mut trucks = self.keeping(mandate.start, mandate.red_lines)?.trucks;
        let mut moved = Change::default();
        for (sign, trucks) in [(-1.0, &mandate.start.trucks), (1.0, &trucks)] {
            trucks.iter().for_each(|truck| moved.count(&roads, &Route::of(&roads, truck), sign));
        }
        delegates.follow(&moved);
        mandate.red_lines.iter().for_each(|line| roads.jobs[line.load].kept_by = Some(self.loads[line.load].party));
        rng.shuffle(&mut trucks);
        let free = ((mandate.scope * trucks.len() as f64).round() as usize).max(2).min(trucks.len());
        let routes: Vec<Route> = trucks.drain(..free).map(|truck| Route::of(&roads, &truck)).collect();
        Some(self.plan_of(&roads, &improve(&roads, routes, delegates, mandate.terms, run), trucks))
    }

    fn default_effort(&self, _: Terms) -> u64 {
        (40_000 * self.loads.len() as u64).clamp(400_000, 7_000_000).max(10_000 * self.loads.len() as u64)
    }

    fn crosses(&self, plan: &Plan, red_line: &RedLine) -> bool {
        self.trucks_of(plan, self.loads[red_line.load].party)
            .all(|truck| truck.stops().all(|stop| stop.load != red_line.load))
    }

    fn red_line_owner(&self, red_line: &RedLine) -> Option<PartyId> {
        Some(self.loads.get(red_line.load.0)?.party)
    }

    fn can_respect(&self, plan: &Plan, red_lines: &[RedLine]) -> bool {
        self.keeping(plan, red_lines).is_some()
    }

    fn red_line_text(&self, red_line: &RedLine) -> String {
        let load = &self.loads[red_line.load];
        format!("{} keeps {}", self.carriers[load.party], load.name)
    }

    fn headline(&self, from: &Plan, to: &Plan) -> String {
        story::headline(self, from, to)
    }

    fn gist(&self, from: &Plan, to: &Plan) -> String {
        story::gist(self, from, to)
    }

    fn story(&self, from: &Plan, to: &Plan, reader: PartyId) -> String {
        story::sentence(self, from, to, reader)
    }
}
