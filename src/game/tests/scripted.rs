//! Whole games with scripted players.

use super::*;
use crate::chain::{Chain, ItemId, RedLine};
use crate::negotiation::{Author, Reply, Rule, Stance};

#[derive(Debug, Clone, Copy)]
enum Script {
    ApproveAll,
    VetoAll,
    /// Counters the mediator's proposal, asking this many times the gain that it offers.
    Ask(f64),
    Bluff(u32),
}

fn play(script: Script, seat: PartyId, seed: u64) -> Game<Chain> {
    let mut game = seated(&case::<Chain>("e-bikes"), rules(Mechanism::Compensation, seed), seat);
    if let Script::Bluff(margin) = script {
        game.handle(Command::From(seat, SeatCommand::Instruct(Stance { margin, give: None }))).unwrap();
    }
    advance(&mut game);
    while game.phase() == Phase::Voting {
        let view = game.view(seat);
        let round = view.ballot().unwrap();
        if let (Script::Ask(factor), Some(first)) = (script, round.proposals.first()) {
            let gain = round.before.net_cost() - first.position.net_cost();
            let (plan, payment) = ((*first.position.plan).clone(), first.position.payment + gain.scaled(factor - 1.0));
            game.handle(Command::From(seat, SeatCommand::Counter { plan, payment })).ok();
        }
        vote(&mut game, seat, |_| !matches!(script, Script::VetoAll));
        advance(&mut game);
    }
    game
}

/// The player's mean gain and the group's mean share of the possible saving, over three games.
fn outcome(script: Script, seat: PartyId) -> (f64, f64) {
    let debriefs = [1, 2, 3].map(|seed| play(script, seat, seed).debrief().unwrap());
    let mean = |figure: &dyn Fn(&Debrief) -> f64| debriefs.iter().map(figure).sum::<f64>() / 3.0;
    (mean(&|debrief| debrief.parties[seat].gain().amount()), mean(&|debrief| debrief.captured().unwrap()))
}

#[test]
fn most_rounds_move_the_player_noticeably() {
    for seat in PartyId::all(4) {
        let view = play(Script::ApproveAll, seat, 4).view(seat);
        // Noticeable: a twentieth of what the whole game brings the player.
        let noticeable = view.gain(view.standing.as_ref().unwrap()).scaled(0.05);
        let moves = |round: &&RoundView<_>| {
            round.proposals.iter().any(|p| round.before.net_cost() - p.position.net_cost() >= noticeable)
        };
        assert!(noticeable > Money::round(50.0));
        assert!(view.rounds.iter().filter(moves).count() >= 5, "seat {seat:?}");
    }
}

#[test]
fn talks_remove_most_of_the_overtime_at_a_bottleneck() {
    let case = case::<Chain>("toys");
    let mut game = seated(&case, Rules { rounds: 6, ..rules(Mechanism::Compensation, 1) }, ME);
    advance(&mut game);
    while game.phase() == Phase::Voting {
        vote(&mut game, ME, |_| true);
        advance(&mut game);
    }
    let overtime =
        |plan| case.ledgers[ME].overloads(&case.model, plan).iter().map(|overload| overload.cost).sum::<f64>();
    let (alone, agreed) = (&game.baseline.as_ref().unwrap().alone, game.view(ME).standing.unwrap());
    assert!(overtime(&agreed.plan) < 0.25 * overtime(&alone.plan));
    assert!(game.debrief().unwrap().parties.iter().all(|party| party.gain() > Money::round(1_000.0)));
}

#[test]
fn ways_of_playing_end_differently() {
    let [approve, veto, little, much] =
        [Script::ApproveAll, Script::VetoAll, Script::Ask(1.15), Script::Ask(5.0)].map(|script| outcome(script, ME));
    assert_eq!(veto, (0.0, 0.0));
    assert!(approve.1 > 0.85, "{approve:?}");
    assert!(approve.0 < case::<Chain>("e-bikes").roles[ME].target.unwrap().amount(), "{approve:?}");
    assert!(little.0 > 1.05 * approve.0, "{little:?} against {approve:?}");
    assert!(much.0 < 0.5 * approve.0, "{much:?} against {approve:?}");
}

#[test]
fn a_modest_bluff_pays_and_a_greedy_one_sinks_deals() {
    let [honest, modest, greedy] = [0, 15, 200].map(|margin| outcome(Script::Bluff(margin), ME));
    assert!(modest.0 > 1.05 * honest.0, "{modest:?} against {honest:?}");
    assert!(greedy.0 < honest.0 && greedy.1 < 0.7 * honest.1, "{greedy:?} against {honest:?}");
}

#[test]
fn payments_balance_and_nobody_loses_whoever_bluffs() {
    for (seed, margin) in (1..).zip([0, 10, 40, 200]) {
        let game = play(Script::Bluff(margin), PartyId(seed % 4), seed as u64);
        let alone = &game.baseline.as_ref().unwrap().alone.costs;
        for deal in game.rounds.iter().flat_map(|round| &round.proposals).map(|proposal| &proposal.deal) {
            assert_eq!(deal.settlement.payments().into_iter().sum::<Money>(), Money::ZERO);
            assert!(PartyId::all(4).all(|party| deal.net_cost(party) <= alone[party]));
        }
    }
}

#[test]
fn a_veto_binds_and_the_proposal_does_not_come_back() {
    for mechanism in Mechanism::ALL {
        let mut game = seated(&case::<Chain>("bakery"), rules(mechanism, 1), ME);
        advance(&mut game);
        while game.phase() == Phase::Voting {
            vote(&mut game, ME, |_| false);
            advance(&mut game);
        }
        let deals: Vec<_> =
            game.rounds.iter().flat_map(|round| &round.proposals).map(|proposal| &proposal.deal).collect();
        assert!(deals.len() > 1 && game.rounds.iter().all(|round| round.winner.is_none()), "{mechanism:?}");
        assert!((0..deals.len()).all(|one| (0..one).all(|other| !deals[one].equals(deals[other]))));
    }
}

#[test]
fn no_proposal_crosses_a_red_line() {
    let case = case::<Chain>("e-bikes");
    let mut game = seated(&case, rules(Mechanism::Compensation, 1), ME);
    advance(&mut game);
    let (item, plan) =
        (case.model.items_of(ME).next().unwrap(), game.view(ME).ballot().unwrap().proposals[0].position.plan.clone());
    let line = RedLine { item, period: plan.orders[item][2].period };
    assert!(game.handle(Command::From(ME, SeatCommand::RedLine(RedLine { item, period: 1 }))).is_err());
    assert!(game.handle(Command::From(ME, SeatCommand::RedLine(RedLine { item: ItemId(0), period: 3 }))).is_err());
    game.handle(Command::From(ME, SeatCommand::RedLine(line))).unwrap();
    while game.phase() == Phase::Voting {
        vote(&mut game, ME, |_| true);
        advance(&mut game);
    }
    assert_eq!(game.rounds[0].votes[ME].as_ref().unwrap().vote.replies[0], Reply::RedLine);
    let later: Vec<_> = game.rounds[1..].iter().flat_map(|round| &round.proposals).collect();
    assert!(later.len() > 5 && later.iter().all(|proposal| !case.model.crosses(&proposal.deal.priced.plan, &line)));
}

#[test]
fn what_bots_say_is_true() {
    for mechanism in Mechanism::ALL {
        let mut game = seated(&case::<Chain>("e-bikes"), rules(mechanism, 2), ME);
        advance(&mut game);
        while game.phase() == Phase::Voting {
            vote(&mut game, ME, |_| true);
            advance(&mut game);
        }
        assert!(game.rounds.iter().any(|round| round.winner.is_some()), "{mechanism:?}");
        for (round, party) in
            game.rounds.iter().flat_map(|round| PartyId::all(4).skip(1).map(move |party| (round, party)))
        {
            for (proposal, reply) in round.proposals.iter().zip(&round.votes[party].as_ref().unwrap().vote.replies) {
                let gain = round.before.net_cost(party) - proposal.deal.net_cost(party);
                let holds = match reply {
                    Reply::WorseOff | Reply::Concedes => gain < Money::ZERO,
                    Reply::Saves => proposal.deal.priced.costs[party] < round.before.priced.costs[party],
                    Reply::OwnOffer => proposal.author == Author::Offer(party),
                    _ => gain >= Money::ZERO,
                };
                assert!(holds, "{reply:?} at a gain of {gain}");
            }
        }
    }
}

#[test]
fn under_borda_the_ranking_decides() {
    let winner = |favourite: usize| {
        let terms = Terms { rule: Rule::Borda, ..Terms::of(Mechanism::Compensation) };
        let mut game = seated(&case::<Chain>("bakery"), Rules { terms, ..rules(Mechanism::Compensation, 1) }, ME);
        game.handle(Command::Seat { seat: PartyId(1), person: true }).unwrap();
        advance(&mut game);
        let count = game.view(ME).ballot().unwrap().proposals.len();
        let ranks: Vec<usize> = (0..count).map(|index| usize::from(index != favourite)).collect();
        for seat in PartyId::all(2) {
            game.handle(Command::From(
                seat,
                SeatCommand::Vote { round: 1, approved: vec![true; count], ranks: ranks.clone() },
            ))
            .unwrap();
        }
        game.rounds[0].winner
    };
    assert_eq!([winner(0), winner(1)], [Some(0), Some(1)]);
}
