//! Late delivery and stores in a statement, in a player's edits and under red lines.

use super::stock::{lamps, plan};
use crate::chain::{
    Caps, Chain, Item, ItemCosts, ItemId, Ledger, PerPeriod, RedLine, Resource, ResourceCosts, ResourceId, Routing,
    Storage,
};
use crate::negotiation::{Kind, Mechanism, PartyId};
use crate::testing::{case_of, negotiated};

const LAMP: ItemId = ItemId(0);
const SHED: ResourceId = ResourceId(0);

/// Lamps whose demand of 0, 6 and 8 may wait, and of which each takes a space of 2 in a shed.
fn patient_lamps() -> Chain {
    let mut chain = lamps(|lamp, _| {
        (lamp.may_wait, lamp.safety_stock, lamp.order_yield) = (true, Vec::new(), Default::default());
        lamp.storage = Some(Storage { resource: SHED, unit_space: 2.0 });
    });
    chain.resources.push(Resource { id: "shed".to_owned(), name: "Shed".to_owned(), party: PartyId(0) });
    chain
}

fn ledger() -> Ledger {
    let mut ledger = Ledger::default();
    let costs = ItemCosts::new(LAMP, PerPeriod::Flat(100.0), PerPeriod::Flat(1.0));
    ledger.add_item(ItemCosts { backorder: PerPeriod::Flat(5.0), ..costs });
    ledger.add_resource(ResourceCosts { resource: SHED, capacity: PerPeriod::Flat(10.0), overtime: 3.0 });
    ledger
}

#[test]
fn a_backlog_is_paid_for_as_late_and_takes_no_space() {
    let statement = ledger().statement(&patient_lamps(), &plan(&[(3, 14.0)], &[(2, 14.0)]));
    assert_eq!(statement, [("Setups", 100.0), ("Holding", 0.0), ("Late delivery", 30.0), ("Outside storage", 0.0)]);
}

#[test]
fn a_late_delivery_is_named_with_its_quantity_and_its_longest_wait() {
    let (mut chain, late) = (patient_lamps(), plan(&[(3, 14.0)], &[(2, 14.0)]));
    assert_eq!(chain.lateness(&chain.first_plan()), []);
    assert_eq!(chain.lateness(&late)[0].describe(&chain), "lamp: 6 delivered late, by 1 week");
    let story = chain.story(&plan(&[(2, 14.0)], &[(1, 14.0)]), &late, PartyId(0));
    assert!(story.ends_with("you hold less stock in week 2, and you deliver late."), "{story}");
    chain.items[LAMP].owed = 4.0;
    let late = plan(&[(2, 3.0), (3, 15.0)], &[(1, 3.0), (2, 15.0)]);
    assert_eq!(chain.lateness(&late)[0].describe(&chain), "lamp: 10 delivered late, by up to 2 weeks");
}

#[test]
fn what_a_store_cannot_hold_is_outside_storage() {
    let (mut chain, early) = (patient_lamps(), plan(&[(2, 14.0)], &[(1, 14.0)]));
    let warning = |chain: &Chain| ledger().overloads(chain, &early)[0].describe(chain);
    assert_eq!(
        ledger().statement(&chain, &early)[1..],
        [("Holding", 8.0), ("Late delivery", 0.0), ("Outside storage", 18.0)]
    );
    assert_eq!(warning(&chain), "shed: outside storage in week 2, a load of 16 against a capacity of 10");

    chain.items[LAMP].routing = Some(Routing { resource: SHED, setup_time: 2.0, unit_time: 1.0 });
    assert_eq!(ledger().statement(&chain, &early)[3..], [("Overtime", 33.0), ("Outside storage", 33.0)]);
    assert_eq!(warning(&chain), "shed: overtime and outside storage in week 2, a load of 32 against a capacity of 10");
}

#[test]
fn without_its_first_order_demand_waits_for_the_next_but_not_beyond_the_last_period() {
    let chain = patient_lamps();
    let late = chain.toggle_order(&chain.first_plan(), LAMP, 2).unwrap();
    assert_eq!(late, plan(&[(3, 14.0)], &[(2, 14.0)]));
    assert!(chain.toggle_order(&late, LAMP, 3).unwrap_err().0.contains("can wait no longer"));
}

#[test]
fn under_every_mechanism_a_need_can_wait_between_two_orders() {
    let desk = Item { demand: vec![50.0, 0.0, 0.0, 5.0, 60.0], may_wait: true, ..Item::default() };
    let chain = Chain::new(5, "week".to_owned(), vec![desk], Vec::new(), Caps::default());
    let mut ledger = Ledger::default();
    let costs = ItemCosts::new(ItemId(0), PerPeriod::Flat(100.0), PerPeriod::Flat(3.0));
    ledger.add_item(ItemCosts { backorder: PerPeriod::Flat(4.0), ..costs });
    let case = case_of(chain, vec![ledger]);
    for mechanism in Mechanism::ALL {
        let plan = negotiated(&case, mechanism, 1, 3_000).agreed.plan;
        assert_eq!(plan.orders[0], [(1, 50.0).into(), (5, 65.0).into()], "{mechanism:?}");
    }
}

#[test]
fn a_red_line_can_be_kept_by_delivering_late() {
    let (chain, red_line) = (patient_lamps(), |period: i32| RedLine { item: LAMP, period });
    assert!(chain.can_respect(&chain.first_plan(), &[red_line(2)]));
    assert!(!chain.can_respect(&chain.first_plan(), &[red_line(2), red_line(3)]));
}
