//! The search's running figures against the plain checker, move by move.

use proptest::prelude::*;

use super::draft::Draft;
use super::region::Region;
use super::state::SearchState;
use super::{moves, order_cycle};

use crate::chain::pricing::{Request, Suggestion};
use crate::chain::rules::{Limits, Lot};
use crate::chain::{Chain, ItemId, Plan, samples};
use crate::colony::stream;
use crate::negotiation::{Acceptance, Answer, Case, Draft as _, Kind, Mechanism};
use crate::testing::cases;

fn costs(case: &Case<Chain>, plan: &Plan) -> Vec<f64> {
    case.ledgers.iter().map(|ledger| ledger.statement(&case.model, plan).iter().map(|line| line.1).sum()).collect()
}

fn assert_same_lots(one: &Draft<'_, 2>, other: &Draft<'_, 2>) {
    for item in 0..one.nodes.len() {
        let total: f64 = one.cells(item).iter().map(|cell| cell.lot).sum();
        for (ours, theirs) in one.cells(item).iter().zip(other.cells(item)) {
            assert!((ours.lot - theirs.lot).abs() <= 1e-9 * total, "{ours:?} against {theirs:?}");
        }
    }
}

/// Puts random moves to the vote, and shows `inspect` each one that passes.
fn walk(case: &Case<Chain>, mechanism: Mechanism, seed: u64, mut inspect: impl FnMut(&SearchState<'_, 2>)) {
    const LENIENT: Acceptance = Acceptance::unconstrained(50.0);
    let (chain, start, mut rng) = (&case.model, case.model.first_plan(), stream(seed));
    let mut state =
        SearchState { draft: Draft::of(chain, &start).unwrap(), delegates: case.honest_delegates(mechanism, &start) };
    let region = Region::of_items(chain, chain.item_ids());
    for turn in 0..400 {
        let is_proposed = match turn % 10 {
            0 => !region.windows.is_empty() && order_cycle::propose(&mut state, &region, &mut rng),
            _ => moves::propose(&mut state, &region, &mut rng).is_some(),
        };
        if is_proposed && state.put_to_vote(LENIENT, &mut rng) {
            inspect(&state);
        }
        state.draft.withdraw();
    }
}

/// `Mechanism::reveals` and the docs must go on saying this for as long as it holds.
#[test]
fn under_concession_a_suggested_lot_gives_away_the_capacity() {
    let sample = samples::with_lot_rules(1, true);
    let (chain, start) = (&sample.case.model, sample.case.model.first_plan());
    let item = chain.items.iter().position(|item| item.routing.is_some()).unwrap();
    let size = start.quantity(ItemId(item), 1);
    let request = || Request::LargestLot(Lot { item, period: 0, size, is_built_ahead: false }, Limits::All);
    let suggest = |mechanism: Mechanism| sample.case.honest_delegates(mechanism, &start).suggest(request());
    assert!(suggest(Mechanism::Veto).is_none());

    let Some(Suggestion::Lot(largest)) = suggest(Mechanism::Concession) else { panic!("no lot was suggested") };
    let load = |id: ItemId| {
        let quantity = if id.0 == item { largest } else { start.quantity(id, 1) };
        chain.items[id].routing.map_or(0.0, |routing| routing.load(quantity))
    };
    assert_eq!(chain.item_ids().map(load).sum::<f64>(), sample.capacity);
}

proptest! {
 #![proptest_config(cases(64))]

    #[test]
    fn incremental_equals_full_evaluation(seed: u64, periods in prop_oneof![3..16usize, 62..70usize]) {
        let case = samples::with_everything(seed, periods).case;
        walk(&case, Mechanism::Compensation, seed, |state| {
            let plan = state.draft.plan();
            assert_eq!(case.model.check(&plan), Ok(()));
            // A plan gives its quantities to twelve digits, and what a yield leaves over stays in stock.
            // In a full store a unit costs ten times as much as to hold.
            let ordered: f64 = plan.orders.iter().flatten().map(|order| order.quantity).sum();
            let noise = 1e-6 + 1e-10 * ordered * periods as f64;
            for (tracked, full) in state.delegates.tracked_costs().into_iter().zip(costs(&case, &plan)) {
                assert!((tracked - full).abs() <= noise + 1e-9 * full, "{tracked} against {full}");
            }
            let rebuilt = Draft::<2>::of(&case.model, &plan).unwrap();
            // A lot that rules have sized is read back from its decimal form, which can differ in the last bits.
            let has_rules = rebuilt.nodes.iter().any(|node| node.netting.is_some());
            assert!(has_rules || rebuilt.same_cells(&state.draft));
            assert!((0..plan.orders.len()).all(|item| rebuilt.orders(item) == state.draft.orders(item)));
            assert_same_lots(&rebuilt, &state.draft);
        });
    }

    #[test]
    fn bounds_on_all_lots_turn_any_draft_into_any_other(seed: u64, periods in 3..16usize) {
        let case = samples::with_everything(seed, periods).case;
        let first = Draft::<2>::of(&case.model, &case.model.first_plan()).unwrap();
        walk(&case, Mechanism::Compensation, seed, |state| {
            let (goal, mut draft) = (&state.draft, first.clone());
            for item in 0..goal.nodes.len() {
                draft.edit(item, goal.orders(item));
                if goal.nodes[item].netting.is_some() {
                    goal.orders(item).iter().for_each(|period| draft.edit_lower_bound(item, period, goal.cells(item)[period].lot));
                }
            }
            assert!(draft.propose(|affected| affected.orders));
            draft.commit();
            assert_same_lots(&draft, goal);
        });
    }

    #[test]
    fn the_rules_refuse_just_the_moves_that_the_checker_would(seed: u64, periods in 3..16usize) {
        let case = samples::with_constraints(seed, periods).case;
        let (chain, start, mut rng) = (&case.model, case.model.first_plan(), stream(seed));
        let delegates = case.honest_delegates(Mechanism::Compensation, &start);
        let mut state = SearchState::<1> { draft: Draft::of(chain, &start).unwrap(), delegates };
        let region = Region::of_items(chain, chain.item_ids());
        for _ in 0..200 {
            if moves::propose(&mut state, &region, &mut rng).is_some() {
                let is_refused = state.ask(Acceptance::STRICT) == Answer::Price(f64::INFINITY);
                let mut moved = state.draft.clone();
                moved.commit();
                prop_assert_eq!(is_refused, chain.check(&moved.plan()).is_err());
                if !is_refused {
                    state.adopt();
                }
            }
            state.draft.withdraw();
        }
    }

    #[test]
    fn no_move_that_escapes_a_veto_raises_a_cost(seed: u64, periods in 3..16usize) {
        let case = samples::with_everything(seed, periods).case;
        let mut before = costs(&case, &case.model.first_plan());
        walk(&case, Mechanism::Veto, seed, |state| {
            let after = costs(&case, &state.draft.plan());
            assert!(after.iter().zip(&before).all(|(after, before)| *after <= before + 1e-6), "{before:?} to {after:?}");
            before = after;
        });
    }
}
