//! Emission caps and the frontier of one item, against the cases that van den Heuvel, Romeijn,
//! Romero Morales and Wagelmans solve exactly.

use crate::home::TempHome;
use rand::{Rng, SeedableRng};
use serde_json::Value;

const PERIODS: usize = 10;

/// One item in whole figures.
struct Item {
    demand: Vec<u32>,
    setup_costs: Vec<u32>,
    holding_cost: u32,
    /// Per order, per unit made and per unit held.
    emissions: [u32; 3],
}

impl Item {
    /// Setup costs vary only where stock emits nothing (section 3.1).
    fn random(seed: u64, emissions: [u32; 3]) -> Self {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut below = |bound: u32| rng.next_u32() % bound;
        let demand = (0..PERIODS as u32).map(|period| 1 + below(6 + period)).collect();
        let setup = 15 + below(60);
        let setup_costs = (0..PERIODS).map(|_| setup + if emissions[2] == 0 { below(20) } else { 0 }).collect();
        Self { demand, setup_costs, holding_cost: 1 + below(4), emissions }
    }

    /// A home with the item's scenario as `one.toml`.
    fn home(&self) -> TempHome {
        let Self { demand, setup_costs, holding_cost, emissions: [per_order, per_unit, per_stock] } = self;
        let text = format!(
            "format = 1\nkind = \"chain\"\nname = \"One item\"\nperiods = {PERIODS}\n[[item]]\nid = \"part\"\n\
             demand = {demand:?}\nsetup_cost = {setup_costs:?}\nholding_cost = {holding_cost}\n\
             setup_emissions = {per_order}\nunit_emissions = {per_unit}\nholding_emissions = {per_stock}\n"
        );
        let home = TempHome::new();
        home.write("one.toml", text);
        home
    }

    fn run(&self, command: &str, options: &str) -> Value {
        serde_json::from_str(&self.home().run(&format!("{command} one.toml --json {options}"))).unwrap()
    }

    /// The cost and emissions of the efficient plans, cheapest first. They are among the cheapest plans
    /// with each number of orders, which the recursion for F_n(t) in section 3.1 gives.
    fn frontier(&self) -> Vec<(u32, u32)> {
        let [per_order, per_unit, per_stock] = self.emissions;
        let mut cheapest = [None; PERIODS + 1];
        cheapest[0] = Some((0, per_unit * self.demand.iter().sum::<u32>()));
        let mut plans = Vec::new();
        for _ in 0..PERIODS {
            cheapest = std::array::from_fn(|end| {
                let with_last_order = |start: usize| {
                    let (cost, emitted) = cheapest[start]?;
                    let stock: u32 = (0..).zip(&self.demand[start..end]).map(|(wait, demand)| wait * demand).sum();
                    Some((
                        cost + self.setup_costs[start] + self.holding_cost * stock,
                        emitted + per_order + per_stock * stock,
                    ))
                };
                (0..end).filter_map(with_last_order).min()
            });
            plans.extend(cheapest[PERIODS]);
        }
        plans.sort_unstable();
        plans.dedup_by(|dearer, cheaper| dearer.1 >= cheaper.1);
        plans
    }

    /// The least cost under a cap on each period, by dynamic programming over the stock. Whole units
    /// suffice where the cap bounds just the lot (section 4.2) or just the stock (4.3).
    fn least_cost_within(&self, cap: u32) -> u32 {
        let ([per_order, per_unit, per_stock], total) = (self.emissions, self.demand.iter().sum::<u32>());
        let mut costs: Vec<Option<u32>> = vec![Some(0)];
        for (&demand, &setup) in self.demand.iter().zip(&self.setup_costs) {
            let reach = |stock: u32| {
                let from = |(before, cost): (u32, &Option<u32>)| {
                    let lot = (stock + demand).checked_sub(before)?;
                    let orders = lot.min(1);
                    (per_order * orders + per_unit * lot + per_stock * stock <= cap)
                        .then_some((*cost)? + setup * orders + self.holding_cost * stock)
                };
                (0..).zip(&costs).filter_map(from).min()
            };
            costs = (0..=total).map(reach).collect();
        }
        costs[0].unwrap()
    }
}

fn figures(plan: &Value) -> (f64, f64) {
    (plan["total_cost"].as_f64().unwrap(), plan["emissions"].as_f64().unwrap())
}

/// Items whose orders emit most, and items whose stock does.
fn trade_offs() -> impl Iterator<Item = Item> {
    (0..)
        .zip([[9, 0, 0], [5, 2, 0], [0, 0, 1], [3, 1, 2], [200, 1, 1], [1, 0, 3]])
        .map(|(seed, rates)| Item::random(seed, rates))
}

#[test]
fn the_frontier_holds_exactly_the_efficient_plans() {
    for item in trade_offs() {
        let result = item.run("frontier", "--effort 600000");
        let found: Vec<(f64, f64)> = result["plans"].as_array().unwrap().iter().map(figures).collect();
        let exact: Vec<(f64, f64)> =
            item.frontier().iter().map(|&(cost, emitted)| (cost.into(), emitted.into())).collect();
        assert_eq!(found, exact, "{:?}", item.emissions);
    }
}

#[test]
fn a_cap_on_the_total_gives_the_cheapest_plan_within_it() {
    for item in trade_offs() {
        let frontier = item.frontier();
        for &(cost, cap) in frontier.iter().rev().step_by(2) {
            let result = item.run("solve", &format!("--max-emissions {cap} --effort 30000"));
            assert_eq!(figures(&result), (cost.into(), cap.into()), "{:?}", item.emissions);
        }
        if let Some(too_low) = frontier.last().unwrap().1.checked_sub(1) {
            item.home().assert_refused(&format!("solve one.toml --max-emissions {too_low}"), &["raise the cap"]);
        }
    }
}

#[test]
fn a_cap_on_each_period_gives_the_cheapest_plan_within_it() {
    for seed in 0..4 {
        for (rates, cap) in [([0, 1, 0], 9), ([0, 2, 0], 26), ([4, 1, 0], 15), ([0, 0, 1], 7)] {
            let item = Item::random(seed, rates);
            let result = item.run("solve", &format!("--max-period-emissions {cap} --effort 100000"));
            assert_eq!(figures(&result).0, f64::from(item.least_cost_within(cap)), "seed {seed}, {rates:?}");
        }
    }
}
