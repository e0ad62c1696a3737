//! Plugs chains into the negotiation.

use super::pricing::CostEvaluator;
use super::{Chain, ItemId, Ledger, Plan, RedLine, concerns, search, story};
use crate::colony::Run;
use crate::negotiation::{
    CostFactors, Delegates, Kind, Mandate, Mechanism, Party, PartyId, PlanningAlone, Terms, Violation, count,
    some_names,
};
use crate::tolerance;

impl Kind for Chain {
    const NAME: &'static str = "chain";
    const ALONE_SHARE: f64 = search::ALONE_SHARE;
    const CONCERN_REASONS: &'static [&'static str] = concerns::REASONS;

    type Plan = Plan;
    type RedLine = RedLine;
    type Ledger = Ledger;
    type CostEvaluator = CostEvaluator;

    fn outline(&self) -> String {
        format!("{} over {}", count(self.items.len(), "item"), count(self.periods, &self.period_name))
    }

    fn duties(&self, party: PartyId) -> String {
        format!("makes {}", some_names(self.items_of(party).map(|item| self.items[item].name.as_str())))
    }

    fn dependencies(&self, party: PartyId, parties: &[Party]) -> String {
        let trade = self.trade();
        let name = |other: PartyId| parties[other].name.as_str();
        let mut customers: Vec<&str> = trade.iter().filter(|link| link.0 == party).map(|link| name(link.1)).collect();
        if self.items_of(party).any(|item| !self.items[item].demand.is_empty()) {
            customers.push("the market");
        }
        let suppliers: Vec<&str> = trade.iter().filter(|link| link.1 == party).map(|link| name(link.0)).collect();
        let buys = if suppliers.is_empty() {
            String::new()
        } else {
            format!(" You buy from {}.", some_names(suppliers.into_iter()))
        };
        format!("You supply {}.{buys}", some_names(customers.into_iter()))
    }

    fn check(&self, plan: &Plan) -> Result<(), Violation> {
        self.check_plan(plan)
    }

    fn statement(&self, ledger: &Ledger, plan: &Plan) -> Vec<(&'static str, f64)> {
        ledger.statement(self, plan)
    }

    fn evaluator(&self, ledgers: &[&Ledger], plan: &Plan) -> CostEvaluator {
        CostEvaluator::new(self, ledgers, plan)
    }

    fn first_plan(&self) -> Plan {
        self.lot_for_lot_or_repaired().clone()
    }

    fn plan_alone(&self, delegates: Delegates<CostEvaluator>, alone: &PlanningAlone, run: &Run) -> Plan {
        let first = self.first_plan();
        search::plan_alone(self, &first, delegates, alone, run).unwrap_or(first)
    }

    fn fallback(&self, _alone: &Plan) -> Plan {
        self.first_plan()
    }

    fn mediate(&self, mandate: &Mandate<'_, Self>, delegates: Delegates<CostEvaluator>, run: &Run) -> Option<Plan> {
        search::mediate(self, mandate, delegates, run)
    }

    fn default_effort(&self, terms: Terms) -> u64 {
        match terms.mechanism {
            // The paper's budgets are for chains without capacity, and too small to plan one with it alone.
            Mechanism::Veto if search::sizes_lots(self) => search::colony_effort(self),
            // The negotiation itself gets the whole of CACM's budget, after planning alone.
            Mechanism::Veto => (search::cacm_effort(self) as f64 / (1.0 - Self::ALONE_SHARE)) as u64,
            Mechanism::Concession | Mechanism::Compensation => search::colony_effort(self),
        }
    }

    fn crosses(&self, plan: &Plan, red_line: &RedLine) -> bool {
        plan.quantity(red_line.item, red_line.period) > 0.0
    }

    fn red_line_owner(&self, red_line: &RedLine) -> Option<PartyId> {
        if !(1..=self.periods as i32).contains(&red_line.period) {
            return None;
        }
        Some(self.items.get(red_line.item.0)?.party)
    }

    fn keeping(&self, plan: &Plan, red_lines: &[RedLine]) -> Option<Plan> {
        search::keeping(self, plan, red_lines)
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
        format!("no {} order in {} {}", self.items[red_line.item].name, self.period_name, red_line.period)
    }

    fn titles(&self, from: &Plan, to: &Plan, reader: Option<PartyId>) -> Vec<String> {
        story::titles(self, from, to, reader)
    }

    fn gist(&self, from: &Plan, to: &Plan) -> String {
        story::gist(from, to)
    }

    fn story(&self, from: &Plan, to: &Plan, reader: PartyId) -> String {
        story::sentence(self, from, to, reader)
    }
}

impl Chain {
    /// Places an order where there is none and removes one where there is, or says why not.
    pub fn toggle_order(&self, plan: &Plan, item: ItemId, period: i32) -> Result<Plan, Violation> {
        let had_order = plan.quantity(item, period) > 0.0;
        let edited = search::toggle_order(self, plan, item, period);
        let has_earlier = plan.orders[item].iter().any(|order| (1..period).contains(&order.period));
        let reason = match edited {
            Some(edited) if (edited.quantity(item, period) > 0.0) != had_order => return Ok(edited),
            None if had_order && has_earlier => "The order before it could not get enough components in time.",
            Some(_) if had_order && self.items[item].may_wait => {
                "Its demand can wait no longer: place an earlier order first."
            }
            _ if had_order => "This is the first order: place an earlier one before you remove it.",
            None if period as usize + self.items[item].lead_time > self.periods => "It would arrive too late.",
            None => "Its components could not arrive in time.",
            Some(_) => "There is nothing for it to cover before the next order.",
        };
        Err(Violation(reason.to_owned()))
    }

    /// A valid plan with the order periods of `plan`, which was made for other needs.
    pub fn refit(&self, plan: &Plan) -> Option<Plan> {
        // Where the very same orders still do, lots that were split on purpose stay so.
        let ordered = |plan: &Plan, item: ItemId| plan.orders[item].iter().map(|order| order.quantity).sum::<f64>();
        let fresh = search::refit(self, plan);
        let is_as_much = |fresh: &Plan| {
            self.item_ids().all(|item| {
                ordered(plan, item) <= ordered(fresh, item) + self.items[item].lot_for(0.0) + tolerance::ABSOLUTE
            })
        };
        if self.check_plan(plan).is_ok() && fresh.as_ref().is_none_or(is_as_much) { Some(plan.clone()) } else { fresh }
    }

    /// The number of plans that the CACM paper allows for a chain of this size.
    pub fn published_effort(&self) -> u64 {
        search::published_effort(self)
    }

    /// How long the search takes to decode and price all of a plan, which is what a move saves.
    pub fn time_whole_plan(
        &self,
        plan: &Plan,
        delegates: Delegates<CostEvaluator>,
        repeats: u32,
    ) -> std::time::Duration {
        search::time_whole_plan(self, plan, delegates, repeats)
    }
}
