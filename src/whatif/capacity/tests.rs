//! The bounds and the pegging against many valid plans, and the sentences on small cases.

use std::sync::Arc;

use proptest::prelude::*;

use super::bounds::Proof;
use super::own_part::OwnPart;
use super::pegging::peg;
use super::*;
use crate::chain::{
    Caps, Chain, ItemId, Ledger, Order, PerPeriod, Plan, ResourceCosts, ResourceId, Routing, Storage, samples,
};
use crate::colony::{Budget, Rng, Run, Sampling, stream};
use crate::negotiation::{Case, Kind, Money, PartyId};
use crate::scenario::{Source, parse_case};
use crate::testing::case_of;

const PERIODS: usize = 6;

/// A random chain whose first company has a tight machine and a small store. End items may wait.
fn strained(seed: u64) -> Case<Chain> {
    let (sample, mut rng) = (samples::with_everything(seed, PERIODS).case, stream(seed));
    let (mut items, mut resources) = (sample.model.items.clone(), vec![sample.model.resources[0].clone(); 2]);
    resources[1].name = "Shed".to_owned();
    for (item, users) in items.iter_mut().zip(&sample.model.users) {
        let routing = Routing { resource: ResourceId(0), setup_time: rng.below(3) as f64, unit_time: 0.5 };
        item.routing = (item.party == PartyId(0)).then_some(routing);
        item.storage = (item.party == PartyId(0)).then_some(Storage { resource: ResourceId(1), unit_space: 2.0 });
        item.may_wait = users.is_empty() && rng.chance(0.5);
    }
    let mut ledgers = vec![Ledger::default(); sample.ledgers.len()];
    for (ledger, old) in ledgers.iter_mut().zip(&sample.ledgers) {
        old.items().iter().for_each(|costs| ledger.add_item(costs.clone()));
    }
    for resource in ResourceId::all(2) {
        let capacity = PerPeriod::Varying((0..PERIODS).map(|_| rng.below(8) as f64).collect());
        ledgers[0].add_resource(ResourceCosts { resource, capacity, overtime: 5.0 });
    }
    case_of(Chain::new(PERIODS, "week".to_owned(), items, resources, Caps::default()), ledgers)
}

/// Covers each shortage with a lot that reaches some periods ahead, and lets demand wait at random. It need not be valid.
fn random_plan(chain: &Chain, rng: &mut Rng) -> Plan {
    let mut plan = Plan::lot_for_lot(chain);
    plan.orders.iter_mut().for_each(|orders| orders.retain(|order| order.period < 1));
    let eagerness = rng.unit();
    for (id, item) in chain.item_ids().zip(&chain.items) {
        for period in item.lead_time..PERIODS {
            let stock = chain.flow(&plan, id).stock;
            let short = |period: usize| chain.safety_stock(id, period as i32 + 1) - stock[period];
            let waits = item.may_wait && period + 1 < PERIODS && rng.chance(0.5);
            if short(period) > 1e-9 && !waits {
                let reach = if rng.chance(eagerness) { rng.below(PERIODS - period) } else { 0 };
                let quantity = item.lot_for((period..=period + reach).map(short).fold(0.0, f64::max));
                plan.orders[id].push(Order { period: (period - item.lead_time) as i32 + 1, quantity });
            }
        }
    }
    plan
}

fn valid_plans(chain: &Chain, seed: u64) -> Vec<Arc<Plan>> {
    let mut rng = stream(seed);
    let plans = (0..30).map(|_| random_plan(chain, &mut rng)).chain([chain.first_plan()]);
    plans.filter(|plan| chain.check(plan).is_ok()).map(Arc::new).collect()
}

fn analysis(case: &Case<Chain>, plan: &Arc<Plan>) -> Analysis {
    Analysis::of(VisiblePlan::with_open_books(case, plan).unwrap())
}

fn as_seat(case: &Case<Chain>, seat: PartyId, plan: &Arc<Plan>) -> Option<Analysis> {
    VisiblePlan::for_seat(&case.about, &case.model, &case.parties, (seat, &case.ledgers[seat]), plan).map(Analysis::of)
}

fn spots(analysis: &Analysis) -> impl Iterator<Item = Spot> + use<> {
    (0..analysis.profiles.len()).flat_map(|profile| (0..PERIODS).map(move |period| Spot { profile, period }))
}

fn run() -> Run {
    Run::new(1, Budget::Effort(4_000))
}

proptest! {
    #![proptest_config(crate::testing::cases(200))]
    #[test]
    fn no_valid_plan_lies_below_a_bound(seed: u64) {
        let case = strained(seed);
        for plan in valid_plans(&case.model, seed) {
            let analysis = analysis(&case, &plan);
            for spot in spots(&analysis) {
                let (profile, Some(proof)) = (&analysis.profiles[spot.profile], analysis.proof(spot)) else { continue };
                let periods = if let Proof::Work { until, .. } = proof { 0..=until } else { spot.period..=spot.period };
                let planned: f64 = periods.map(|period| profile.excess(period)).sum();
                prop_assert!(planned >= proof.least_excess() - 1e-5, "{planned} against {proof:?}");
            }
        }
    }

    #[test]
    fn layers_and_pegs_add_up_to_the_load_and_overloads_to_the_ledger(seed: u64) {
        let case = strained(seed);
        for plan in valid_plans(&case.model, seed).iter().take(3) {
            let analysis = analysis(&case, plan);
            let resources = || analysis.profiles.iter().filter(|profile| profile.capacity.is_some());
            for (profile, period) in resources().flat_map(|profile| (0..PERIODS).map(move |period| (profile, period))) {
                let stacked: f64 = profile.layers(&case.model, 1).iter().map(|layer| layer.values[period]).sum();
                let pegged: f64 = peg(&case.model, plan, profile, period).iter().map(|peg| peg.load).sum();
                let load = profile.totals[period];
                prop_assert!((stacked - load).abs() < 1e-6 && (pegged - load).abs() < 1e-4 * load.max(1.0));
            }
            let charged: f64 = case.ledgers[0].overloads(&case.model, plan).iter().map(|overload| overload.cost).sum();
            prop_assert!((resources().map(Profile::total_cost).sum::<f64>() - charged).abs() < 1e-3);
        }
    }
}

#[test]
fn the_random_chains_have_many_valid_plans_and_meet_every_kind_of_proof() {
    let (mut seen, mut plans) = ([0; 3], 0);
    for case in (0..100).map(strained) {
        plans += valid_plans(&case.model, 1).len();
        let analysis = analysis(&case, &Arc::new(case.model.first_plan()));
        for proof in spots(&analysis).filter_map(|spot| analysis.proof(spot)) {
            match proof {
                Proof::Work { .. } => seen[0] += 1,
                Proof::Stock { .. } => seen[1] += 1,
                Proof::LeadTimes { .. } => seen[2] += 1,
            }
        }
    }
    assert!(plans >= 1_000 && seen.iter().all(|&count| count >= 10), "{plans} plans, {seen:?}");
}

#[test]
fn one_more_unit_saves_no_more_than_its_price_and_a_seat_moves_no_customer() {
    for seed in 0..20 {
        let (case, seat) = (strained(seed), PartyId(0));
        let plan = Arc::new(case.model.first_plan());
        for analysis in [analysis(&case, &plan), as_seat(&case, seat, &plan).unwrap()] {
            let Progress::Done(trial) = analysis.solve_again(&[analysis.worst_of(0)], 1, &run())[0] else { panic!() };
            assert!(trial.saving.is_none_or(|saving| (Money::ZERO..=Money::round(5.0)).contains(&saving)), "{trial:?}");
        }
        let part = OwnPart::of(&case, seat, &plan);
        assert_eq!(part.case.model.check(&part.start), Ok(()), "seed {seed}");
        let mut replaced = part.start.clone();
        replaced.orders.iter_mut().for_each(|orders| *orders = vec![(1, 1e6).into()]);
        let merged = part.merged(replaced);
        let buys_from_seat = |&id: &ItemId| {
            let item = &case.model.items[id];
            item.party != seat && item.components.iter().any(|&(part, _)| case.model.items[part].party == seat)
        };
        assert!(case.model.item_ids().filter(buys_from_seat).all(|id| merged.orders[id] == plan.orders[id]));
    }
}

fn case(periods: usize, tables: &str) -> Case<Chain> {
    let text = format!("format = 1\nname = \"Test\"\nkind = \"chain\"\nperiods = {periods}\n{tables}");
    parse_case(&Source::from_text("test.toml", text)).unwrap()
}

fn plan(orders: &[&[(i32, f64)]]) -> Arc<Plan> {
    Arc::new(Plan { orders: orders.iter().map(|orders| orders.iter().map(|&order| order.into()).collect()).collect() })
}

/// All that is said about the worst spot.
fn said(analysis: &Analysis) -> String {
    let spot = analysis.worst_of(0);
    let explanation = analysis.explain(spot, analysis.solve_again(&[spot], 1, &run())[0]);
    let answers = explanation.answers.iter().map(|(question, answer)| format!("\n{question} {answer}"));
    explanation.headline.clone() + &answers.collect::<String>()
}

#[track_caller]
fn assert_says(analysis: &Analysis, phrases: &[&str]) {
    let said = said(analysis);
    assert!(phrases.iter().all(|phrase| said.contains(phrase)), "{said}");
}

fn gears(keys: &str, overtime_cost: f64) -> Case<Chain> {
    let tables = format!(
        r#"resource = [{{ id = "hobber", capacity = 60, overtime_cost = {overtime_cost} }}]
item = [{{ id = "gear", setup_cost = 100, holding_cost = 0.5, resource = "hobber", unit_time = 1, {keys} }}]"#
    );
    case(2, &tables)
}

#[test]
fn overtime_is_called_unavoidable_with_a_proof_and_avoidable_with_a_plan() {
    let forced = analysis(&gears("demand = [0, 130]", 30.0), &plan(&[&[(1, 60.0), (2, 70.0)]]));
    assert_says(&forced, &[": 10 over", "No plan has less overtime up to period 2", "Saves 30.00."]);
    let chosen = analysis(&gears("demand = [0, 100]", 1.0), &plan(&[&[(2, 100.0)]]));
    assert_says(&chosen, &["gear due in period 2 (100)", "Yes.", "costs 80.00 more", "Saves 1.00."]);
    // Two setups do not fit, but the bound counts one.
    let open = analysis(&gears("demand = [0, 110], setup_time = 8", 1.0), &plan(&[&[(2, 110.0)]]));
    assert_says(&open, &["1 setup (8)", "Not known:"]);
}

#[test]
fn lot_for_lot_proves_nothing_where_a_larger_lot_makes_less() {
    let case = gears("demand = [50, 55], min_lot = 100", 0.0);
    let analysis = analysis(&case, &Arc::new(case.model.first_plan()));
    assert_eq!(analysis.proof(Spot { profile: 0, period: 1 }).map(Proof::least_excess), None);
    let second = analysis.explain(Spot { profile: 0, period: 1 }, Progress::NotTried);
    assert_eq!(second.answers[1].1, "gear left over by its lot rules (95) and gear due in period 2 (5).");
}

#[test]
fn a_better_plan_is_not_credited_to_the_extra_hour() {
    let poor = analysis(&gears("demand = [0, 100]", 30.0), &plan(&[&[(2, 100.0)]]));
    assert_says(&poor, &["Saves 0.50. Even without it, a plan 1,080.00 cheaper was found"]);
}

#[test]
fn a_plan_found_for_one_period_answers_for_the_others() {
    let twice_over = analysis(&gears("demand = [0, 100]", 30.0), &plan(&[&[(1, 70.0), (2, 70.0)]]));
    let spots = [0, 1].map(|period| Spot { profile: 0, period });
    let untried = twice_over.explain(spots[1], twice_over.solve_again(&spots, 1, &run())[1]);
    assert!(untried.answers.last().unwrap().1.starts_with("Yes."), "{untried:?}");
}

#[test]
fn late_demand_and_a_full_store_are_explained() {
    let item = r#"item = [{ id = "pump", setup_cost = 9, holding_cost = 1, backorder_cost = 2, lead_time = 2, opening_stock = 3, demand = [5, 4, 1] }]"#;
    let late = analysis(&case(3, item), &plan(&[&[(1, 7.0)]]));
    assert_says(&late, &["6 units late", "Due in periods 1 to 2", "delivered in period 3", "allow at most 3"]);
    let tables = r#"resource = [{ id = "shed", capacity = 10, overtime_cost = 1 }]
item = [{ id = "pump", setup_cost = 99, holding_cost = 1, store = "shed", safety_stock = 12, demand = [5, 4] }]"#;
    let full = analysis(&case(2, tables), &plan(&[&[(1, 21.0)]]));
    assert_says(&full, &["safety stock of pump (12) and pump due in period 2 (4)", "at least 2 units of room"]);
}

fn supplier_and_customer(customer: &str) -> Case<Chain> {
    let tables = format!(
        r#"party = [{{ id = "maker" }}, {{ id = "mill" }}]
resource = [
  {{ id = "line", party = "maker", overtime_cost = 7, {customer} }},
  {{ id = "hobber", party = "mill", capacity = 60, overtime_cost = 30 }},
]
item = [
  {{ id = "box", party = "maker", setup_cost = 5, holding_cost = 1, demand = [0, 20, 30], resource = "line", unit_time = 1, components = {{ gear = 2 }} }},
  {{ id = "gear", party = "mill", setup_cost = 100, holding_cost = 0.5, resource = "hobber", unit_time = 1 }},
]"#
    );
    case(3, &tables)
}

#[test]
fn a_seat_solves_again_for_itself_and_learns_nothing_of_another() {
    let plan = plan(&[&[(2, 50.0)], &[(2, 100.0)]]);
    let seats = ["capacity = 1", "capacity = 500"]
        .map(|line| as_seat(&supplier_and_customer(line), PartyId(1), &plan).unwrap());
    assert_eq!(seats[0].profiles.len(), 1);
    assert_eq!(said(&seats[0]), said(&seats[1]));
    assert_says(&seats[0], &["box due in periods 2 to 3 (100)", "Saves you 0.50", "1,080.00"]);
}
