//! Compensation on random chains, among parties that bluff and hold out.

use std::sync::Arc;

use proptest::prelude::*;

use super::tests::{ME, advance, rules, seated, vote};
use super::{Command, Phase, Rules, SeatCommand};
use crate::chain::samples;
use crate::colony::Budget;
use crate::negotiation::{Mechanism, Money, Persona, Stance};
use crate::testing::cases;

proptest! {
    #![proptest_config(cases(32))]

    #[test]
    fn payments_add_up_to_zero_and_nobody_ends_worse_off_than_alone(
        seed: u64,
        margin in prop_oneof![0..30u32, 0..=Stance::MOST_MARGIN],
        others in prop::array::uniform2(prop::sample::select(&[Persona::Bluffer, Persona::Bluffer, Persona::Tough, Persona::Generous])),
    ) {
        let mut case = samples::with_everything(seed, 10).case;
        case.roles[1..].iter_mut().zip(others).for_each(|(role, persona)| role.persona = persona);
        let rules = Rules { rounds: 4, budget: Some(Budget::Effort(10_000)), ..rules(Mechanism::Compensation, seed) };
        let case = Arc::new(case);
        let mut game = seated(&case, rules, ME);
        game.handle(Command::From(ME, SeatCommand::Instruct(Stance { margin, give: None }))).unwrap();
        advance(&mut game);
        while game.phase() == Phase::Voting {
            vote(&mut game, ME, |_| true);
            advance(&mut game);
        }
        let alone = &game.baseline.as_ref().unwrap().alone.costs;
        let deals: Vec<_> = game.rounds.iter().flat_map(|round| &round.proposals).map(|proposal| &proposal.deal).collect();
        prop_assume!(!deals.is_empty());
        for deal in deals {
            prop_assert_eq!(deal.settlement.payments().into_iter().sum::<Money>(), Money::ZERO);
            prop_assert!(case.party_ids().all(|party| deal.net_cost(party) <= alone[party]));
        }
    }
}
