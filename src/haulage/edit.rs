//! Plans from routes, and from other plans by a small change. None of this needs a cost.

use super::route::{Problem, Route};
use super::{Haulage, LoadId, Plan, RedLine, Truck};
use crate::negotiation::{PartyId, Violation};

impl Haulage {
    /// The plan of some routes, by depot and first pickup.
    pub(super) fn plan_of(&self, problem: &Problem<'_>, routes: &[Route], mut others: Vec<Truck>) -> Plan {
        others.extend(routes.iter().filter(|route| !route.visits.is_empty()).map(|route| problem.truck(route)));
        let start = |truck: &Truck| truck.stops().next().map_or((0.0, LoadId(0)), |stop| (stop.pickup, stop.load));
        others.sort_by(|a, b| {
            a.depot.cmp(&b.depot).then(start(a).0.total_cmp(&start(b).0)).then(start(a).1.cmp(&start(b).1))
        });
        Plan { trucks: others }
    }

    /// A valid plan near one that was made for other times or loads. Each truck keeps what it can still carry.
    pub fn refit(&self, plan: &Plan) -> Option<Plan> {
        let (problem, mut routes, mut is_carried) = (Problem::new(self), Vec::new(), vec![false; self.loads.len()]);
        for truck in &plan.trucks {
            let mut route = Route::of(&problem, truck);
            while problem.measure(route.depot, &route.visits).is_none() {
                route.visits.pop()?;
            }
            route.distance = problem.measure(route.depot, &route.visits)?;
            route.visits.iter().for_each(|visit| is_carried[visit.load] = true);
            routes.push(route);
        }
        for load in self.load_ids().filter(|&load| !is_carried[load]) {
            if !problem.insert(&mut routes, load, &mut 0) {
                routes.push(problem.own_truck(load)?);
            }
        }
        Some(self.plan_of(&problem, &routes, Vec::new()))
    }

    /// `plan` with a load on a truck of one of `parties`, where it adds least distance.
    /// It gets a new truck if none has room.
    pub fn reassigned(&self, plan: &Plan, load: LoadId, parties: impl Fn(PartyId) -> bool) -> Option<Plan> {
        let mut problem = Problem::new(self);
        let mut routes: Vec<Route> = plan.trucks.iter().map(|truck| Route::of(&problem, truck)).collect();
        for route in &mut routes {
            route.visits.retain(|visit| visit.load != load);
            route.distance = problem.measure(route.depot, &route.visits)?;
        }
        problem.depots.retain(|&depot| self.places[depot].depot.is_some_and(&parties));
        let (mut theirs, others): (Vec<Route>, Vec<Route>) =
            routes.into_iter().partition(|route| problem.depots.contains(&route.depot));
        if !problem.insert(&mut theirs, load, &mut 0) {
            theirs.push(problem.own_truck(load)?);
        }
        Some(self.plan_of(&problem, &[theirs, others].concat(), Vec::new()))
    }

    /// A carrier's own loads, and then those that it carries in either plan. The order depends on neither plan, so a
    /// selection stays put when a load is offered.
    pub fn loads_concerning(&self, carrier: PartyId, plans: [&Plan; 2]) -> Vec<LoadId> {
        let [now, then] = plans.map(|plan| self.carriers_of(plan));
        let mut loads: Vec<LoadId> = self
            .load_ids()
            .filter(|&load| [self.loads[load].party, now[load], then[load]].contains(&carrier))
            .collect();
        let is_foreign = |load: LoadId| self.loads[load].party != carrier;
        loads.sort_by(|&a, &b| {
            is_foreign(a).cmp(&is_foreign(b)).then(self.loads[a].earliest.total_cmp(&self.loads[b].earliest))
        });
        loads
    }

    /// Hands a load that a carrier has to its owner or another one, or else gives it to that carrier, or says why not.
    pub fn toggle_load(&self, plan: &Plan, load: LoadId, carrier: PartyId) -> Result<Plan, Violation> {
        let has_it = self.carriers_of(plan)[load] == carrier;
        let owner = self.loads[load].party;
        if has_it
            && owner != carrier
            && let Some(returned) = self.reassigned(plan, load, |party| party == owner)
        {
            return Ok(returned);
        }
        let reason =
            if has_it { "No other carrier can reach this load." } else { "None of your depots can reach this load." };
        self.reassigned(plan, load, |party| (party == carrier) != has_it).ok_or_else(|| Violation(reason.to_owned()))
    }

    /// `plan` with every kept load back on its owner's trucks.
    pub(super) fn with_loads_kept(&self, plan: &Plan, red_lines: &[RedLine]) -> Option<Plan> {
        let mut plan = plan.clone();
        for line in red_lines {
            if !self.keeps(&plan, line.load) {
                plan = self.reassigned(&plan, line.load, |party| party == self.loads[line.load].party)?;
            }
        }
        Some(plan)
    }
}
