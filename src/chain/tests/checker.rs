//! Plans that break one rule each, and the rule that the checker names.

use super::stock::{lamps, plan};
use crate::chain::{Caps, Chain, Plan};
use crate::negotiation::Kind;

fn fault(chain: &Chain, broken: &Plan) -> String {
    chain.check(broken).unwrap_err().0
}

/// One order of each item.
fn valid() -> Plan {
    plan(&[(2, 30.0)], &[(1, 30.0)])
}

#[test]
fn a_plan_must_be_well_formed() {
    let chain = lamps(|_, _| ());
    assert_eq!(chain.check(&valid()), Ok(()));
    assert_eq!(fault(&chain, &Plan { orders: vec![Vec::new()] }), "the plan is for another set of items");
    for second in [(3, 0.0), (3, -1.0), (3, f64::NAN), (3, f64::INFINITY), (2, 1.0), (1, 1.0)] {
        let words = format!("lamp: the order in week {} is empty, repeated or out of sequence", second.0);
        assert_eq!(fault(&chain, &plan(&[(2, 30.0), second], &[(1, 31.0)])), words);
    }
}

#[test]
fn an_order_must_arrive_within_the_horizon() {
    for period in [3, i32::MAX] {
        let words = format!("shade: the order in week {period} arrives after the last week");
        assert_eq!(fault(&lamps(|_, _| ()), &plan(&[(2, 30.0)], &[(1, 30.0), (period, 1.0)])), words);
    }
}

#[test]
fn an_order_must_keep_to_its_lot_rules() {
    let least = lamps(|lamp, _| lamp.lot_rules.min_lot = 31.0);
    assert_eq!(fault(&least, &valid()), "lamp: the order in week 2 is below the minimum lot of 31");
    let multiple = lamps(|_, shade| shade.lot_rules.multiple = Some(4.0));
    assert_eq!(fault(&multiple, &valid()), "shade: the order in week 1 is no multiple of 4");
}

#[test]
fn every_need_must_be_met_in_time() {
    let chain = lamps(|_, _| ());
    assert_eq!(fault(&chain, &plan(&[(3, 30.0)], &[(1, 30.0)])), "lamp: short by 6 in week 2");
    assert_eq!(fault(&chain, &plan(&[(2, 30.0)], &[(1, 24.0)])), "shade: short by 6 in week 2");
    assert_eq!(fault(&chain, &plan(&[(2, 30.0)], &[(2, 30.0)])), "shade: short by 30 in week 2");
    let owing = lamps(|lamp, _| lamp.owed = 4.0);
    assert_eq!(fault(&owing, &plan(&[(2, 35.0)], &[(1, 35.0)])), "lamp: short by 4 in week 1");
}

#[test]
fn the_safety_stock_must_be_kept_after_the_loss_in_yield() {
    let broken = plan(&[(2, 24.0)], &[(1, 24.0)]);
    assert_eq!(lamps(|lamp, _| lamp.order_yield = Default::default()).check(&broken), Ok(()));
    assert_eq!(fault(&lamps(|_, _| ()), &broken), "lamp: 4.8 below the safety stock of 10 in week 3");
}

#[test]
fn demand_may_wait_until_the_last_period_but_not_where_a_safety_stock_binds() {
    let patient = lamps(|lamp, _| (lamp.may_wait, lamp.safety_stock) = (true, Vec::new()));
    assert_eq!(patient.check(&plan(&[(3, 17.5)], &[(2, 17.5)])), Ok(()));
    assert_eq!(fault(&patient, &plan(&[(3, 15.0)], &[(2, 15.0)])), "lamp: short by 2 in week 3");
    let guarded = lamps(|lamp, _| (lamp.may_wait, lamp.safety_stock) = (true, vec![0.0, 2.0, 0.0]));
    assert_eq!(fault(&guarded, &plan(&[(3, 17.5)], &[(2, 17.5)])), "lamp: short by 6 in week 2");
}

#[test]
fn demand_that_may_wait_makes_nothing_past_due() {
    let chain = lamps(|lamp, _| (lamp.may_wait, lamp.owed) = (true, 4.0));
    assert_eq!(Plan::lot_for_lot(&chain), plan(&[(2, 25.0), (3, 10.0)], &[(1, 25.0), (2, 10.0)]));
    assert_eq!(fault(&chain, &plan(&[(1, 35.0)], &[(0, 35.0)])), "shade: more is past due by week 0 than need be");
}

#[test]
fn a_backlog_offsets_no_emissions() {
    let chain = lamps(|lamp, _| {
        (lamp.may_wait, lamp.safety_stock, lamp.emissions.per_stock) = (true, vec![0.0, 0.0, 10.0], 1.0);
    });
    let capped = chain.with_caps(Caps { total: Some(9.0), per_period: None });
    assert_eq!(fault(&capped, &plan(&[(3, 30.0)], &[(2, 30.0)])), "the plan emits more than the cap allows");
}

#[test]
fn no_more_may_be_past_due_than_need_be() {
    let broken = plan(&[(1, 30.0)], &[(0, 30.0)]);
    assert_eq!(fault(&lamps(|_, _| ()), &broken), "shade: more is past due by week 0 than need be");
}

#[test]
fn an_order_that_is_past_due_needs_its_components_too() {
    let chain = lamps(|lamp, _| (lamp.owed, lamp.lead_time, lamp.safety_stock) = (4.0, 1, Vec::new()));
    let lamp_orders = [(0, 5.0), (1, 7.5), (2, 10.0)];
    assert_eq!(chain.check(&plan(&lamp_orders, &[(-1, 5.0), (0, 7.5), (1, 10.0)])), Ok(()));
    assert_eq!(fault(&chain, &plan(&lamp_orders, &[(0, 12.5), (1, 10.0)])), "shade: short in week 0");
}

#[test]
fn emissions_must_keep_to_both_caps() {
    // The shades emit 30 in week 1 and the lamps 60 in week 2.
    let chain = lamps(|lamp, shade| (lamp.emissions.per_unit, shade.emissions.per_unit) = (2.0, 1.0));
    let capped =
        |total: f64, per_period: f64| chain.with_caps(Caps { total: Some(total), per_period: Some(per_period) });
    assert_eq!(capped(90.0, 60.0).check(&valid()), Ok(()));
    assert_eq!(fault(&capped(89.0, 60.0), &valid()), "the plan emits more than the cap allows");
    assert_eq!(fault(&capped(90.0, 59.0), &valid()), "the plan emits more than the cap allows");
}
