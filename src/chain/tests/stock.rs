//! Owed stock, safety stock and yield in lot-for-lot and in a player's edits.

use crate::chain::{Caps, Chain, Item, ItemId, LotRules, Order, Plan, RedLine, Yield};
use crate::negotiation::Kind;

const LAMP: ItemId = ItemId(0);

/// Lamps that keep 10 in stock and lose a fifth, made from shades that take a week. So the safety
/// stock binds from week 2.
pub fn lamps(change: impl FnOnce(&mut Item, &mut Item)) -> Chain {
    let mut lamp = Item {
        id: "lamp".to_owned(),
        demand: vec![0.0, 6.0, 8.0],
        safety_stock: vec![10.0; 3],
        order_yield: Yield::new(0.8).unwrap(),
        components: vec![(ItemId(1), 1.0)],
        ..Item::default()
    };
    let mut shade = Item { id: "shade".to_owned(), lead_time: 1, ..Item::default() };
    change(&mut lamp, &mut shade);
    Chain::new(3, "week".to_owned(), vec![lamp, shade], Vec::new(), Caps::default())
}

pub fn plan(lamps: &[(i32, f64)], shades: &[(i32, f64)]) -> Plan {
    Plan { orders: [lamps, shades].map(|orders| orders.iter().copied().map(Order::from).collect()).into() }
}

#[test]
fn a_safety_stock_makes_nothing_past_due_but_owed_stock_can() {
    assert_eq!(Plan::lot_for_lot(&lamps(|_, _| ())), plan(&[(2, 20.0), (3, 10.0)], &[(1, 20.0), (2, 10.0)]));
    assert_eq!(
        Plan::lot_for_lot(&lamps(|lamp, _| lamp.owed = 4.0)),
        plan(&[(1, 5.0), (2, 20.0), (3, 10.0)], &[(0, 5.0), (1, 20.0), (2, 10.0)])
    );
}

#[test]
fn lot_rules_count_the_whole_order() {
    let chain = lamps(|lamp, _| lamp.lot_rules = LotRules { min_lot: 22.0, multiple: Some(5.0) });
    assert_eq!(Plan::lot_for_lot(&chain), plan(&[(2, 25.0), (3, 25.0)], &[(1, 25.0), (2, 25.0)]));
}

#[test]
fn an_order_can_come_before_the_safety_stock_binds_if_its_components_are_in_stock() {
    let red_line = [RedLine { item: LAMP, period: 2 }];
    let (bare, stocked) = (lamps(|_, _| ()), lamps(|_, shade| shade.opening_stock = 20.0));
    assert!(!bare.can_respect(&bare.first_plan(), &red_line));
    assert!(stocked.can_respect(&stocked.first_plan(), &red_line));
    assert_eq!(stocked.check(&plan(&[(1, 20.0), (3, 10.0)], &[(2, 10.0)])), Ok(()));
}

#[test]
fn a_removed_order_passes_its_loss_and_its_safety_stock_to_the_one_before() {
    let chain = lamps(|lamp, _| lamp.owed = 4.0);
    let merged = chain.toggle_order(&chain.first_plan(), LAMP, 3).unwrap();
    assert_eq!(merged, plan(&[(1, 5.0), (2, 30.0)], &[(0, 5.0), (1, 30.0)]));
    assert!(chain.toggle_order(&merged, LAMP, 2).unwrap_err().0.contains("components in time"));
}

#[test]
fn a_plan_is_refitted_to_another_yield_and_safety_stock() {
    let old = plan(&[(2, 30.0)], &[(1, 30.0)]);
    let lossless = lamps(|lamp, _| lamp.order_yield = Yield::default());
    assert_eq!(lossless.refit(&old), Some(plan(&[(2, 24.0)], &[(1, 24.0)])));
    let seasonal = lamps(|lamp, _| lamp.safety_stock = vec![0.0, 22.0, 2.0]);
    assert_eq!(seasonal.refit(&old), Some(plan(&[(2, 35.0)], &[(1, 35.0)])));
}
