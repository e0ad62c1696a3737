//! The rules of the full level.

use super::*;
use crate::chain::Chain;
use crate::game::OfferDraft;
use crate::game::strategy::{Attentive, Recipe, Strategy, Study, Trial};
use crate::haulage::Haulage;
use crate::line::Line;
use crate::negotiation::{Author, Persona, Stance};

fn full(mechanism: Mechanism, seed: u64) -> Rules {
    Rules { level: Level::Full, rounds: 4, budget: Some(Budget::Effort(20_000)), ..rules(mechanism, seed) }
}

/// A game of e-bikes at its first ballot.
fn opened(seed: u64) -> Game<Chain> {
    let mut game = seated(&case::<Chain>("e-bikes"), full(Mechanism::Compensation, seed), ME);
    advance(&mut game);
    game
}

fn make<K: Kind>(game: &mut Game<K>, chosen: Move<K::Plan>) -> Result<(), String> {
    game.handle(Command::From(ME, SeatCommand::Move(chosen))).map(drop).map_err(|violation| violation.0)
}

fn next_round<K: Kind>(game: &mut Game<K>, approves: bool) {
    vote(game, ME, |_| approves);
    advance(game);
}

fn bot(game: &Game<Chain>, persona: Persona) -> Option<PartyId> {
    PartyId::all(4).skip(1).find(|&party| game.case.roles[party].persona == persona)
}

/// The first proposal's plan, with the seat's payment raised and extras for the others.
fn offer<K: Kind>(game: &Game<K>, more: Money, extras: Vec<Money>) -> Move<K::Plan> {
    let position = game.view(ME).ballot().unwrap().proposals[0].position.clone();
    let payment = position.payment + more - extras.iter().copied().sum();
    Move::Offer(Offer { plan: (*position.plan).clone(), payment, base: Some(0), extras })
}

fn answers(game: &Game<Chain>, proposal: usize) -> Vec<Option<Answer>> {
    let view = game.view(ME);
    PartyId::all(4).map(|party| view.full.as_ref().unwrap().answer(view.round, party, proposal).cloned()).collect()
}

#[test]
fn a_seed_is_one_deal_and_another_seed_another() {
    let [one, same, other] = [1, 1, 2].map(opened);
    assert_eq!(one.setup, same.setup);
    assert_ne!(one.view(ME).alone.unwrap().cost, other.view(ME).alone.unwrap().cost);
    assert_ne!(one.concerns(ME), other.concerns(ME));
    assert!(
        PartyId::all(4).all(|party| one.concerns(party).len() == 2 && one.view(party).target() > Some(Money::ZERO))
    );
}

fn plays_through<K: Load>(name: &str) {
    for mechanism in Mechanism::ALL {
        let mut game = seated(&case::<K>(name), full(mechanism, 3), ME);
        advance(&mut game);
        assert!(!game.concerns(ME).is_empty(), "{name}");
        make(&mut game, Move::Tell(0)).unwrap();
        while game.phase() == Phase::Voting {
            make(&mut game, Move::Ask { party: PartyId(1), proposal: 0 }).ok();
            next_round(&mut game, true);
        }
        let told = &game.concerns(ME)[0];
        let later: Vec<_> = game.rounds[1..].iter().flat_map(|round| &round.proposals).collect();
        assert!(later.iter().all(|proposal| told.holds(&*game.case.model, &proposal.deal.priced.plan)), "{name}");
        assert!(!later.is_empty() || !mechanism.has_payments(), "{name}");
        let debrief = game.debrief().unwrap();
        let coaching = debrief.parties[ME].coaching.as_ref().unwrap();
        let causes: Money = wording::coaching::causes(&debrief, coaching).into_iter().map(|cause| cause.1).sum();
        assert_eq!(causes, game.score(ME));
        assert!(coaching.approving.is_some());
        let charges: Money = game.case.party_ids().map(|party| game.earnings(party).charges).sum();
        assert!(charges.abs() <= Money::from_cents(4), "{charges}");
    }
}

#[test]
fn every_kind_plays_through_and_heeds_what_is_told() {
    plays_through::<Chain>("toys");
    plays_through::<Line>("kettles");
    plays_through::<Haulage>("carriers");
}

#[test]
fn the_gain_counts_by_the_rounds_in_which_it_stands() {
    let mut game = opened(1);
    for approves in [false, true, true, true] {
        next_round(&mut game, approves);
    }
    let view = game.view(ME);
    let gains: Vec<Money> = view.rounds.iter().map(|round| view.gain(round.after())).collect();
    assert!(gains[0] == Money::ZERO && gains[3] > Money::ZERO, "{gains:?}");
    assert_eq!(game.earnings(ME).gain, gains.into_iter().sum::<Money>().scaled(0.25));
}

#[test]
fn a_seat_has_two_moves_and_none_at_the_basic_level() {
    let mut game = opened(1);
    let ask = |party: usize| Move::Ask { party: PartyId(party), proposal: 0 };
    assert!(make(&mut game, ask(0)).is_err() && make(&mut game, ask(9)).is_err());
    assert!(make(&mut game, ask(1)).is_ok() && make(&mut game, ask(2)).is_ok());
    assert!(make(&mut game, ask(3)).unwrap_err().contains("both your moves"));
    next_round(&mut game, true);
    assert_eq!(game.view(ME).moves_left(), 2);
    let mut basic = reopen::<Chain>(until_ballot(CHAIN, 1).as_bytes()).unwrap();
    assert!(make(&mut basic, ask(1)).unwrap_err().contains("full level"));
}

#[test]
fn paying_what_the_bots_lack_gets_their_votes() {
    for seed in 1..=4 {
        let mut game = opened(seed);
        let (first, greed) =
            (game.rounds[0].proposals.len(), game.view(ME).ballot().unwrap().proposals[0].even_gain.scaled(3.0));
        let greedy = offer(&game, greed, Vec::new());
        make(&mut game, greedy).unwrap();
        let lack = |answer: Option<Answer>| answer.and_then(|answer| answer.need).unwrap_or_default();
        let lacks: Vec<Money> = answers(&game, first).into_iter().map(lack).collect();
        assert!(lacks.iter().any(|&lack| lack > Money::ZERO));

        let (second, view) = (game.rounds[0].proposals.len(), game.view(ME));
        let mut draft = OfferDraft::new(
            &view,
            view.ballot().unwrap(),
            view.ballot().unwrap().proposals[first].position.plan.clone(),
            first,
        );
        draft.meet_answers(&view);
        assert_eq!(draft.net_change(&view, 0), Some(lacks[1]));
        game.handle(Command::From(ME, draft.command(&view))).unwrap();
        assert!(answers(&game, second).into_iter().flatten().all(|answer| answer.would_sign));
        vote(&mut game, ME, |proposal| proposal.author == Author::Counter(ME));
        assert_eq!(game.rounds[0].winner, Some(second));
        assert_eq!(game.rounds[0].after().settlement.payments().into_iter().sum::<Money>(), Money::ZERO);
    }
}

#[test]
fn the_debrief_says_what_a_bot_would_have_given_up_when_asked() {
    let asked = |seed: u64| {
        let mut game = opened(seed);
        let generous = bot(&game, Persona::Generous)?;
        make(&mut game, Move::Ask { party: generous, proposal: 0 }).unwrap();
        let spare = -answers(&game, 0)[generous].clone()?.need?;
        (spare > Money::ZERO).then_some((game, generous, spare))
    };
    let (mut game, generous, spare) = (1..20).find_map(asked).unwrap();
    vote(&mut game, ME, |_| true);
    game.rounds[0].winner = Some(0);
    let overpaid = game.coaching(ME).unwrap().overpaid;
    assert!((overpaid[generous] - spare).abs() <= spare.scaled(0.05), "{overpaid:?} {spare}");
    assert_eq!(overpaid[ME], Money::ZERO);
}

#[test]
fn an_outrageous_offer_makes_the_next_one_dearer_at_once() {
    let gain_after = |demand: f64| {
        let mut game = opened(1);
        let first = game.rounds[0].proposals.len();
        let probe = offer(&game, game.view(ME).ballot().unwrap().proposals[0].even_gain.scaled(demand), Vec::new());
        make(&mut game, probe).unwrap();
        let view = game.view(ME);
        let ballot = view.ballot().unwrap();
        let mut draft = OfferDraft::new(&view, ballot, ballot.proposals[first].position.plan.clone(), first);
        draft.meet_answers(&view);
        draft.gain()
    };
    assert!(gain_after(9.0) < gain_after(1.0));
}

#[test]
fn a_margin_that_is_set_on_an_open_ballot_pads_no_offer_on_it() {
    let mut game = opened(1);
    game.handle(Command::From(ME, SeatCommand::Instruct(Stance { margin: 40, give: None }))).unwrap();
    let own = offer(&game, Money::round(10.0), Vec::new());
    make(&mut game, own).unwrap();
    assert!(game.rounds[0].proposals.iter().any(|proposal| proposal.author == Author::Counter(ME)));
    assert_eq!(game.padding_on_ballot(ME), Money::ZERO);
}

#[test]
fn of_two_own_offers_that_pass_the_better_wins() {
    let mut game = opened(1);
    let first = game.rounds[0].proposals.len();
    for gift in [90_000.0, 80_000.0] {
        let generous = offer(&game, Money::round(-gift), Vec::new());
        make(&mut game, generous).unwrap();
    }
    vote(&mut game, ME, |_| true);
    assert!(game.rounds[0].vetoers(first).is_empty());
    assert_eq!(game.rounds[0].winner, Some(first + 1));
}

#[test]
fn a_red_line_is_no_way_to_tell_a_concern_for_nothing() {
    let mut game = opened(1);
    let line = game.concerns(ME)[0].lines[0];
    assert!(game.handle(Command::From(ME, SeatCommand::RedLine(line))).unwrap_err().0.contains("tell the table"));
}

#[test]
fn a_refused_offer_is_remembered() {
    let mut game = opened(1);
    let greedy = offer(&game, Money::round(50_000.0), Vec::new());
    make(&mut game, greedy).unwrap();
    next_round(&mut game, true);
    let grudges = game.interests(PartyId(1), 1).unwrap().grudges;
    assert!(grudges[ME] > 0.1 && grudges[2] < 0.1, "{grudges:?}");
}

#[test]
fn an_audit_finds_the_bluffer_and_costs_its_fee_elsewhere() {
    let mut game = (1..)
        .map(opened)
        .find(|game| bot(game, Persona::Bluffer).is_some() && bot(game, Persona::Tough).is_some())
        .unwrap();
    let (bluffer, tough) = (bot(&game, Persona::Bluffer).unwrap(), bot(&game, Persona::Tough).unwrap());
    let gains = |game: &Game<Chain>| {
        game.view(ME).ballot().unwrap().proposals.iter().map(|proposal| -proposal.position.net_cost()).sum::<Money>()
    };
    let (before, fee) = (gains(&game), game.setup.as_ref().unwrap().audit_fee());
    make(&mut game, Move::Audit(tough)).unwrap();
    assert_eq!((gains(&game), game.earnings(ME).audits), (before, -fee.scaled(0.25)));
    assert!(game.padding_on_ballot(bluffer) > Money::ZERO);
    make(&mut game, Move::Audit(bluffer)).unwrap();
    let view = game.view(ME);
    let (ballot, first) = (view.ballot().unwrap(), &view.ballot().unwrap().proposals[0]);
    assert!((ballot.gain(&first.position) - first.even_gain).abs() <= Money::from_cents(2));
    assert_eq!(game.earnings(ME).audits, Money::ZERO);
    assert!(gains(&game) > before && game.padding_on_ballot(bluffer) == Money::ZERO);
    assert_eq!((game.stances()[bluffer].margin, game.earnings(bluffer).audits), (0, -fee.scaled(0.25)));
}

#[test]
fn bots_often_catch_a_person_who_pads_much() {
    let play = |seed: u64| {
        let mut game =
            seated(&case::<Chain>("e-bikes"), Rules { rounds: 8, ..full(Mechanism::Compensation, seed) }, ME);
        game.handle(Command::From(ME, SeatCommand::Instruct(Stance { margin: 40, give: None }))).unwrap();
        advance(&mut game);
        while game.phase() == Phase::Voting {
            next_round(&mut game, true);
        }
        game
    };
    let caught: Vec<Game<Chain>> = (1..=5).map(play).filter(|game| game.was_caught(ME)).collect();
    assert!(caught.len() >= 2);
    assert!(caught.iter().all(|game| game.view(ME).stance.margin == 0));
    assert!(caught.iter().any(|game| game.earnings(ME).audits < Money::ZERO));
}

#[test]
fn a_question_stays_between_two_seats_and_a_person_replies() {
    let mut game = seated(&case::<Chain>("e-bikes"), full(Mechanism::Compensation, 1), ME);
    let (asked, third) = (PartyId(1), PartyId(2));
    game.handle(Command::Seat { seat: asked, person: true }).unwrap();
    advance(&mut game);
    let reply =
        |game: &mut Game<Chain>| game.handle(Command::From(asked, SeatCommand::Reply(QuickReply::NeedsMore))).is_ok();
    assert!(!reply(&mut game));
    make(&mut game, Move::Ask { party: asked, proposal: 0 }).unwrap();
    assert_eq!(game.view(asked).full.unwrap().question, Some((ME, 0)));
    vote(&mut game, ME, |_| true);
    assert!(reply(&mut game) && !reply(&mut game));
    assert!(game.view(ME).must_vote());
    assert!(!answers(&game, 0)[asked].as_ref().unwrap().would_sign);
    assert!(game.view(third).full.unwrap().heard.iter().all(|heard| matches!(heard.talk, Talk::Rumour { .. })));
}

#[test]
fn attention_beats_the_recipes_and_greed_loses() {
    let attentive = Strategy::Attentive(Attentive::WHOLE);
    let [approve, tuned, greedy] = [Recipe::APPROVE, Recipe::TUNED, Recipe::PAD_GREEDILY].map(Strategy::Recipe);
    let seats: Vec<PartyId> = PartyId::all(4).collect();
    let rules = Rules { rounds: 6, ..full(Mechanism::Compensation, 1) };
    let study =
        Study::run(&case::<Chain>("e-bikes"), rules, (3, &seats), &[attentive, tuned, approve, greedy]).unwrap();
    let scores =
        [attentive, tuned, approve, greedy].map(|strategy| Study::mean(study.of(strategy), Trial::in_even_shares));
    assert!(scores[0] > scores[1] && scores[0] > 1.2 * scores[2] && scores[2] > scores[3], "{scores:?}");
}
