//! A press that is too small for a peak: what each mechanism makes of it, and what it gives away.

use crate::chain::pricing::{Request, Suggestion};
use crate::chain::{
    Caps, Chain, Item, ItemCosts, ItemId, Ledger, PerPeriod, Plan, RedLine, Resource, ResourceCosts, ResourceId,
    Routing,
};
use crate::colony::{Budget, Run};
use crate::negotiation::{Case, Kind, Mandate, Mechanism, PartyId, Terms};
use crate::testing::{case_of, negotiated};

const LID: ItemId = ItemId(0);

/// Lids and trays share a press of 50 a week, and 180 of them are wanted in week 4. Their steel comes from a second
/// company, whose setup costs `steel_setup`.
fn press(steel_setup: f64) -> Case<Chain> {
    let pressed = |id: &str, demand: f64| Item {
        id: id.to_owned(),
        demand: vec![0.0, 0.0, 0.0, demand],
        components: vec![(ItemId(2), 1.0)],
        routing: Some(Routing { resource: ResourceId(0), setup_time: 2.0, unit_time: 1.0 }),
        ..Item::default()
    };
    let steel = Item { id: "steel".to_owned(), party: PartyId(1), ..Item::default() };
    let resource = Resource { id: "press".to_owned(), name: "Press".to_owned(), party: PartyId(0) };
    let chain = Chain::new(
        4,
        "week".to_owned(),
        vec![pressed("lid", 84.0), pressed("tray", 96.0), steel],
        vec![resource],
        Caps::default(),
    );
    let mut ledgers = vec![Ledger::default(); 2];
    for (party, item, setup, holding) in [(0, 0, 10.0, 1.0), (0, 1, 10.0, 2.0), (1, 2, steel_setup, 0.0)] {
        ledgers[party].add_item(ItemCosts::new(ItemId(item), PerPeriod::Flat(setup), PerPeriod::Flat(holding)));
    }
    ledgers[0].add_resource(ResourceCosts {
        resource: ResourceId(0),
        capacity: PerPeriod::Flat(50.0),
        overtime: 1_000.0,
    });
    case_of(chain, ledgers)
}

fn quantities(plan: &Plan, item: usize) -> Vec<f64> {
    (1..=4).map(|period| plan.quantity(ItemId(item), period)).collect()
}

#[test]
fn every_mechanism_builds_ahead_and_buys_no_overtime() {
    let case = press(0.0);
    for mechanism in Mechanism::ALL {
        let outcome = negotiated(&case, mechanism, 1, 50_000);
        for plan in [&outcome.alone.plan, &outcome.agreed.plan] {
            assert_eq!(
                [quantities(plan, 0), quantities(plan, 1)],
                [[36.0, 48.0, 0.0, 0.0], [0.0, 0.0, 48.0, 48.0]],
                "{mechanism:?}"
            );
        }
    }
}

#[test]
fn sized_lots_keep_to_a_red_line() {
    let case = press(5.0);
    let (start, red_lines) = (case.model.first_plan(), [RedLine { item: LID, period: 2 }]);
    for mechanism in Mechanism::ALL {
        let mandate = Mandate { red_lines: &red_lines, ..Mandate::free(Terms::of(mechanism), &start) };
        let run = Run::new(1, Budget::Effort(50_000));
        let plan = case.model.mediate(&mandate, case.honest_delegates(mechanism, &start), &run).unwrap();
        assert_eq!((case.model.check(&plan), plan.quantity(LID, 2)), (Ok(()), 0.0));
        assert!(!mechanism.has_payments() || case.ledgers[0].overloads(&case.model, &plan).is_empty());
    }
}

#[test]
fn a_party_that_plans_alone_does_not_go_by_its_suppliers_costs() {
    let alone = |steel_setup: f64| press(steel_setup).plan_alone(&Run::new(1, Budget::Effort(20_000))).unwrap().plan;
    assert_eq!(alone(0.0).orders[..2], alone(1e6).orders[..2]);
}

#[test]
fn only_compensation_gets_quotes_and_the_help_says_so() {
    let case = press(5.0);
    let start = case.model.first_plan();
    let quotes = |mechanism| {
        matches!(case.honest_delegates(mechanism, &start).suggest(Request::Quote), Some(Suggestion::Quote(_)))
    };
    assert_eq!(Mechanism::ALL.map(quotes), [false, false, true]);
    assert!(Mechanism::Compensation.reveals().contains("learns your costs and capacity"));
    assert!(Mechanism::Veto.reveals().contains("your own lots"));
}
