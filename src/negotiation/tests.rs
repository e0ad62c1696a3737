//! What the mediator and the other parties can learn, and that the mechanisms say so.

use std::sync::Arc;

use super::panel::Panel;
use super::selector::{BallotSelector, Candidate};
use super::*;
use crate::colony::{Budget, Run, Sampling, stream};

/// A change is each party's rise in cost, followed by the rise in violation.
#[derive(Clone)]
struct OpenCosts;

impl CostEvaluator for OpenCosts {
    type Change = [f64; 3];
    type Request<'a> = ();
    type Suggestion = &'static str;

    fn evaluate(&mut self, change: &[f64; 3], effects: &mut Effects) {
        effects.add(PartyId(0), change[0]);
        effects.add(PartyId(1), change[1]);
        effects.add_violation(change[2]);
    }

    fn suggest(&self, (): ()) -> &'static str {
        "order in week 3"
    }
}

fn delegates(terms: Terms) -> Delegates<OpenCosts> {
    Delegates::new(OpenCosts, terms, &[100.0; 2], &[100.0; 2], &[Stance::default(); 2])
}

fn money<const N: usize>(amounts: [f64; N]) -> Vec<Money> {
    amounts.map(Money::round).into()
}

#[test]
fn only_compensation_tells_the_mediator_an_amount() {
    let answer = |mechanism| delegates(Terms::of(mechanism)).ask(&[7.0, -9.0, 0.0], Acceptance::STRICT);
    assert_eq!(Mechanism::ALL.map(answer), [Answer::Vote(false), Answer::Vote(false), Answer::Price(-2.0)]);
}

/// The token's field is private to this module, so the compiler refuses it anywhere else.
#[test]
fn only_planning_alone_gets_the_token_that_hears_one_party() {
    let mut makers = Vec::new();
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/negotiation")).unwrap() {
        let path = entry.unwrap().path();
        if path.is_file() && !path.ends_with("tests.rs") {
            let source = std::fs::read_to_string(path).unwrap();
            makers.extend(
                source.lines().filter(|line| line.contains("PlanningAlone(")).map(|line| line.trim().to_owned()),
            );
        }
    }
    makers.sort();
    assert_eq!(makers.len(), 2, "{makers:?}");
    assert_eq!(makers[0], "pub struct PlanningAlone(pub(super) ());");
    assert!(makers[1].contains("plan_alone(delegates, &PlanningAlone(())"), "{makers:?}");
}

#[test]
fn a_mechanism_under_which_parties_suggest_moves_says_so() {
    let suggests = |mechanism| delegates(Terms::of(mechanism)).suggest(()).is_some();
    assert_eq!(Mechanism::ALL.map(suggests), [false, true, true]);
    for secret in ["schedule", "cost ratio", "capacity"] {
        assert!(Mechanism::Concession.reveals().contains(secret), "{secret}");
    }
}

#[test]
fn a_ballot_among_ants_goes_by_the_agreed_rule() {
    let winner = |rule: Rule| {
        let first = delegates(Terms { rule, ..Terms::of(Mechanism::Veto) });
        let mut cheaper = first.clone();
        cheaper.follow(&[-1.0, -1.0, 0.0]);
        Delegates::elect([&first, &cheaper].into_iter())
    };
    assert_eq!(Rule::ALL.map(winner), [Some(0), Some(1), Some(1)]);
}

#[test]
fn a_constraint_overrules_a_vote_and_adds_to_a_price() {
    let ask = |mechanism, change, penalty| {
        delegates(Terms::of(mechanism)).ask(&change, Acceptance { temperature: 0.0, penalty })
    };
    assert_eq!(ask(Mechanism::Veto, [-1.0, -1.0, 2.0], 5.0), Answer::Vote(false));
    assert_eq!(ask(Mechanism::Veto, [1.0, 1.0, -2.0], 5.0), Answer::Vote(true));
    assert_eq!(ask(Mechanism::Veto, [-1.0, -1.0, 2.0], 0.0), Answer::Vote(true));
    assert_eq!(ask(Mechanism::Compensation, [-1.0, -1.0, 2.0], 5.0), Answer::Price(8.0));
}

/// The ballot of a late round, where planning alone stands at 100 for each of two parties.
fn ballot(mechanism: Mechanism, drafts: &[[f64; 2]], margin: u32, bots: &[(PartyId, f64)]) -> Vec<(Author, usize)> {
    let (alone, costs): (Vec<Money>, Vec<Vec<Money>>) =
        (money([100.0; 2]), drafts.iter().copied().map(money).collect());
    let stances = [Stance { margin, give: None }, Stance::default()];
    let selector = BallotSelector {
        candidates: &drafts
            .iter()
            .map(|_| Candidate { scope: 0.5, refusals: Vec::new(), shunned_by: Vec::new() })
            .collect::<Vec<_>>(),
        panel: &Panel::new(mechanism, costs.iter().map(Vec::as_slice).collect(), &alone, &alone, &stances),
        round: 3,
        rounds: 4,
        most_proposals: 3,
        settled: &Settlement::none(2),
        offerers: bots,
        must_move: false,
    };
    let picks = if mechanism.has_payments() { selector.pick_by_price() } else { selector.pick_by_votes() };
    picks.iter().map(|pick| (pick.author, pick.draft)).collect()
}

#[test]
fn without_prices_the_size_of_a_gain_or_loss_has_no_say_in_the_ballot() {
    let mut rng = stream(1);
    for _ in 0..200 {
        let drafts: Vec<[f64; 2]> = (0..6).map(|_| [(); 2].map(|()| (97 + rng.below(7)) as f64)).collect();
        let stretched: Vec<[f64; 2]> =
            drafts.iter().map(|&[a, b]| [100.0 + (a - 100.0).powi(3), 100.0 + (b - 100.0) / 4.0]).collect();
        let bots = [(PartyId(1), 1.5)];
        assert_eq!(ballot(Mechanism::Veto, &drafts, 0, &bots), ballot(Mechanism::Veto, &stretched, 0, &bots));
    }
}

#[test]
fn a_bot_names_its_offer_and_nothing_of_how_it_ranks_the_rest() {
    let bots = [(PartyId(1), 1.5)];
    for drafts in [
        [[99.0, 99.0], [98.0, 95.0], [97.0, 96.0], [105.0, 80.0]],
        [[99.0, 95.0], [98.0, 99.0], [97.0, 90.0], [105.0, 80.0]],
    ] {
        assert_eq!(
            ballot(Mechanism::Concession, &drafts, 0, &bots),
            [(Author::Mediator, 0), (Author::Offer(PartyId(1)), 3)]
        );
    }
}

#[test]
fn twins_are_dropped_by_claims_and_not_by_true_costs() {
    // With a margin of 100% the first party claims no saving at all, so these two drafts sound the same.
    let drafts = [[90.0, 80.0], [70.0, 80.0]];
    assert_eq!(ballot(Mechanism::Compensation, &drafts, 0, &[]).len(), 2);
    assert_eq!(ballot(Mechanism::Compensation, &drafts, 100, &[]), [(Author::Mediator, 0)]);
}

#[test]
fn with_two_parties_my_payment_and_gain_give_the_other_saving_and_the_help_says_so() {
    let priced =
        |costs: [f64; 2]| Priced { plan: Arc::new(()), costs: money(costs), total: Money::round(costs.iter().sum()) };
    let outcome = Outcome::settle(Mechanism::Compensation, priced([5_000.0, 8_000.0]), priced([5_400.0, 7_000.0]));
    let payment = outcome.payments[0];
    let gain = outcome.alone.costs[0] - outcome.agreed.costs[0] + payment;
    assert_eq!(payment + gain, outcome.alone.costs[1] - outcome.agreed.costs[1]);
    assert!(Mechanism::Compensation.reveals().contains("with two parties"));
}

/// A walk on the whole numbers. The first party pays `scale` times the height of a landscape with a
/// shallow valley at 0 and a deep one at 10.
#[derive(Clone)]
struct Walker {
    at: i32,
    to: i32,
    scale: f64,
    change: [f64; 3],
}

impl Draft for Walker {
    type CostEvaluator = OpenCosts;

    fn change(&self) -> &[f64; 3] {
        &self.change
    }

    fn commit(&mut self) {
        self.at = self.to;
    }
}

#[test]
fn the_annealer_finds_its_own_temperature_and_leaves_a_local_optimum() {
    let height = |at: i32| f64::from(at.abs().min(3 * (at - 10).abs() - 20));
    let propose = |state: &mut SearchState<Walker>, rng: &mut crate::colony::Rng| {
        let walker = &mut state.draft;
        walker.to = walker.at + if rng.chance(0.5) { 1 } else { -1 };
        walker.change = [walker.scale * (height(walker.to) - height(walker.at)), 0.0, 0.0];
        Some(0)
    };
    for scale in [1e-3, 1.0, 1e6] {
        let run = Run::new(1, Budget::Effort(100_000));
        let draft = Walker { at: 0, to: 0, scale, change: [0.0; 3] };
        let start = SearchState { draft, delegates: delegates(Terms::of(Mechanism::Compensation)) };
        let calibration = Calibration { subjects: 1, moves: 2_000, counts_losses_only: true };
        let calibrated = calibrate(&start, propose, calibration, &mut run.meter(), run.rng());
        let end = |temperatures: &Temperatures| {
            let mut state = start.clone();
            anneal(&mut state, propose, temperatures, Cooling::new(1.0, 0.9), &run);
            state.draft.at
        };
        assert_eq!((end(&Temperatures::frozen(1)), end(&calibrated)), (0, 10), "at a scale of {scale}");
    }
}
