//! The program against the checker, without a solver: a plan is written into its columns.

use std::collections::{HashMap, HashSet};

use proptest::prelude::*;

use super::formulate;
use super::names::{label, name, unique_labels};
use super::program::{Domain, Program, Sense};
use crate::chain::{Caps, Chain, Item, ItemCosts, ItemId, Ledger, LotRules, Order, PerPeriod, Plan, samples};
use crate::colony::{Rng, Sampling, stream};
use crate::negotiation::{Case, Kind};
use crate::testing::{case_of, cases};
use crate::tolerance::ABSOLUTE;

#[derive(Debug, PartialEq)]
enum Verdict {
    Costs(f64),
    /// An order is larger than a cheapest plan needs.
    Wasteful,
    Breaks(String),
}

/// The value of each column under a plan. `None` if an order has no column, or is too large for it.
fn values(program: &Program, chain: &Chain, plan: &Plan) -> Option<Vec<f64>> {
    let places: HashMap<&str, usize> = program.columns.iter().map(|column| column.name.as_str()).zip(0..).collect();
    let mut values = vec![0.0; places.len()];
    for (item, orders) in chain.items.iter().zip(&plan.orders) {
        for &Order { period, quantity } in orders {
            let place = |kind: &str| places.get(name(kind, &label(&item.id), period).as_str()).copied();
            (values[place("order")?], values[place("setup")?]) = (quantity, 1.0);
            if let Some(lots) = place("lots") {
                values[lots] = quantity / item.lot_rules.multiple?;
            }
        }
    }
    // Each of these rows settles the columns of its own item or resource and period.
    for row in &program.rows {
        let (kind, rest) = row.name.split_once('_')?;
        let excess = row.terms.iter().map(|&(column, factor)| factor * values[column]).sum::<f64>() - row.right_side;
        let place = |kind: &str| places.get(format!("{kind}_{rest}").as_str()).copied();
        match (kind, place("backlog")) {
            ("largest", _) if excess > ABSOLUTE => return None,
            ("balance", Some(backlog)) if excess < 0.0 => values[backlog] = -excess,
            ("balance", _) => values[place("stock")?] = excess,
            ("load", _) => values[place("overtime")?] = excess.max(0.0),
            _ => {}
        }
    }
    Some(values)
}

fn judge(program: &Program, chain: &Chain, plan: &Plan) -> Verdict {
    let Some(values) = values(program, chain, plan) else { return Verdict::Wasteful };
    for (column, &value) in program.columns.iter().zip(&values) {
        let is_allowed = match column.domain {
            Domain::AtLeast(least) => value >= least - ABSOLUTE,
            Domain::Binary => value == 0.0 || value == 1.0,
            Domain::Integer(most) => (value - value.round()).abs() <= ABSOLUTE && value <= most + ABSOLUTE,
        };
        if !is_allowed {
            return Verdict::Breaks(column.name.clone());
        }
    }
    for row in &program.rows {
        let excess = row.terms.iter().map(|&(column, factor)| factor * values[column]).sum::<f64>() - row.right_side;
        let breach = match row.sense {
            Sense::AtMost => excess,
            Sense::Equal => excess.abs(),
            Sense::AtLeast => -excess,
        };
        if breach > ABSOLUTE {
            return Verdict::Breaks(row.name.clone());
        }
    }
    Verdict::Costs(program.columns.iter().zip(&values).map(|(column, value)| column.cost * value).sum())
}

/// Resizes an order, or moves it or a part of it to a period nearby.
fn disturb(plan: &mut Plan, rng: &mut Rng) {
    let item = rng.below(plan.orders.len());
    let orders = &mut plan.orders[item];
    if orders.is_empty() {
        return;
    }
    let place = rng.below(orders.len());
    let Order { period, quantity } = orders[place];
    let taken = [0.0, quantity, quantity, quantity / 2.0, 1.0][rng.below(5)];
    let (period, added) = (period + [-2, -1, -1, 0, 1][rng.below(5)], if taken > 0.0 { taken } else { 1.0 });
    orders[place].quantity -= taken.min(quantity);
    match orders.binary_search_by_key(&period, |order| order.period) {
        Ok(found) => orders[found].quantity += added,
        Err(gap) => orders.insert(gap, Order { period, quantity: added }),
    }
    orders.retain(|order| order.quantity > 0.0);
}

fn assert_costs_as_checked(case: &Case<Chain>, program: &Program, plan: &Plan) {
    let checked: f64 = case.exact_costs(plan).iter().sum();
    let verdict = judge(program, &case.model, plan);
    let is_same = matches!(verdict, Verdict::Costs(cost) if (cost - checked).abs() <= ABSOLUTE * (1.0 + checked));
    assert!(case.model.check(plan).is_ok() && is_same, "{verdict:?} against {checked} for {plan:?}");
}

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn the_program_takes_and_prices_plans_as_the_checker_does(seed: u64, periods in 1..9usize) {
        let (case, mut rng) = (samples::with_constraints(seed, periods).case, stream(seed));
        let (program, mut valid) = (formulate(&case).unwrap(), case.model.first_plan());
        assert_costs_as_checked(&case, &program, &valid);
        for _ in 0..60 {
            let mut plan = valid.clone();
            disturb(&mut plan, &mut rng);
            match judge(&program, &case.model, &plan) {
                Verdict::Wasteful => {}
                Verdict::Breaks(name) => prop_assert!(case.model.check(&plan).is_err(), "{name} refuses {plan:?}"),
                Verdict::Costs(_) => {
                    assert_costs_as_checked(&case, &program, &plan);
                    valid = plan;
                }
            }
        }
    }
}

/// One kit is needed in the second of two periods. It takes one of each part, and a part costs 5 to hold.
fn kit_of(parts: Vec<Item>, holding_cost: f64) -> Case<Chain> {
    let components = (1..=parts.len()).map(|part| (ItemId(part), 1.0)).collect();
    let mut items = vec![Item { id: "kit".to_owned(), demand: vec![0.0, 1.0], components, ..Item::default() }];
    items.extend(parts.into_iter().zip(1..).map(|(part, number)| Item { id: format!("part-{number}"), ..part }));
    let mut ledger = Ledger::default();
    for id in ItemId::all(items.len()) {
        let holding = if id == ItemId(0) { holding_cost } else { 5.0 };
        ledger.add_item(ItemCosts::new(id, PerPeriod::Flat(1.0), PerPeriod::Flat(holding)));
    }
    case_of(Chain::new(2, "week".to_owned(), items, Vec::new(), Caps::default()), vec![ledger])
}

fn in_multiples_of(step: f64) -> Item {
    Item { lot_rules: LotRules { min_lot: 0.0, multiple: Some(step) }, ..Item::default() }
}

fn one_order_each(period: i32, quantities: &[f64]) -> Plan {
    let orders = |&quantity: &f64| if quantity > 0.0 { vec![Order { period, quantity }] } else { Vec::new() };
    Plan { orders: quantities.iter().map(orders).collect() }
}

#[test]
fn spare_parts_may_be_built_in_only_where_that_pays() {
    let parts = vec![Item { opening_stock: 500.0, ..Item::default() }, Item::default()];
    let all_built_in = one_order_each(1, &[500.0, 0.0, 500.0]);
    let case = kit_of(parts.clone(), 1.0);
    assert_costs_as_checked(&case, &formulate(&case).unwrap(), &all_built_in);

    let case = kit_of(parts, 10.0);
    let program = formulate(&case).unwrap();
    assert_eq!(judge(&program, &case.model, &one_order_each(1, &[1.5, 0.0, 1.5])), Verdict::Wasteful);
}

#[test]
fn an_order_may_grow_until_the_multiples_of_its_parts_come_out_even() {
    for holding_cost in [0.0, 0.01] {
        let case = kit_of(vec![in_multiples_of(17.0), in_multiples_of(19.0)], holding_cost);
        let program = formulate(&case).unwrap();
        assert_costs_as_checked(&case, &program, &one_order_each(2, &[323.0; 3]));
        assert!(program.warnings.is_empty(), "{:?}", program.warnings);
    }
}

#[test]
fn a_limit_that_is_not_proven_is_warned_of() {
    let program = formulate(&kit_of(vec![in_multiples_of(1.0), in_multiples_of(2f64.sqrt())], 0.0)).unwrap();
    assert!(program.warnings[0].starts_with("kit: it is free to hold"), "{:?}", program.warnings);
}

#[test]
fn labels_are_legal_and_unique() {
    let long = "x".repeat(100);
    let ids = ["a-b", "a b", "a_b", "a_b.2", "Tür", "日本", "中国", "1e5: <=\n", &long, &format!("{long}y")];
    let labels = unique_labels(ids.into_iter());
    assert_eq!(labels[..5], ["a_b", "a_b.2", "a_b.3", "a_b_2", "Tur"]);
    assert_eq!(labels.iter().collect::<HashSet<_>>().len(), ids.len());
    assert!(labels.concat().chars().all(|letter| letter.is_ascii_alphanumeric() || "_.".contains(letter)));
}

#[test]
fn both_formats_state_a_small_program() {
    let part = Item { lead_time: 3, ..in_multiples_of(2.5) };
    let mut kit = kit_of(vec![part], 6.0).model.items.clone();
    kit.push(Item { id: "Tür 1".to_owned(), safety_stock: vec![0.0, 3.0], ..in_multiples_of(1.0) });
    let mut ledger = Ledger::default();
    for (id, holding) in ItemId::all(3).zip([6.0, 0.5, 1e-7]) {
        ledger.add_item(ItemCosts::new(id, PerPeriod::Flat(10.0), PerPeriod::Flat(holding)));
    }
    let case = case_of(Chain::new(2, "week".to_owned(), kit, Vec::new(), Caps::default()), vec![ledger]);
    let program = formulate(&case).unwrap();
    insta::assert_snapshot!(format!("{}\n{}", program.to_lp(), program.to_mps()));
}
