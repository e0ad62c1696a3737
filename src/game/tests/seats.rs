//! What a seat's handle shows, and for whom it acts.

use super::*;
use crate::chain::{Chain, RedLine};
use crate::negotiation::{Author, Stance};

const OTHER: PartyId = PartyId(1);

/// Two people before the first ballot, and their handles.
fn two_seats(case: &Arc<Case<Chain>>, mechanism: Mechanism) -> (Arc<Session<Chain>>, [SeatHandle<Chain>; 2]) {
    let mut game = seated(case, rules(mechanism, 1), ME);
    game.handle(Command::Seat { seat: OTHER, person: true }).unwrap();
    advance(&mut game);
    let session = Session::open(game, None, Duration::ZERO, Notifier::default());
    let handles = [ME, OTHER].map(|party| SeatHandle::new(&session, party));
    (session, handles)
}

fn approve_all(seat: &SeatHandle<Chain>) {
    let view = seat.view();
    let count = view.ballot().unwrap().proposals.len();
    seat.send(SeatCommand::Vote { round: view.round, approved: vec![true; count], ranks: (0..count).collect() })
        .unwrap();
}

/// Every amount and every free text in a view.
/// The patterns name each field, so a new one has to be judged here.
fn contents(view: SeatView<Chain>) -> (Vec<Money>, String) {
    let SeatView {
        about,
        messages,
        warning,
        role,
        alone,
        standing,
        rounds,
        mut drafts,
        model: _,
        parties: _,
        rules: _,
        phase: _,
        round: _,
        people: _,
        awaited: _,
        me: _,
        ledger: _,
        stance: _,
        red_lines: _,
        score: _,
        full: _,
    } = view;
    let mut texts = vec![about.description, role.brief, format!("{messages:?} {warning:?}")];
    let mut positions: Vec<Position<_>> = alone.into_iter().chain(standing).collect();
    for RoundView {
        before,
        proposals,
        drafts: costs,
        votes: _,
        marks: _,
        revision: _,
        was_submitted: _,
        is_closed: _,
        winner: _,
    } in rounds
    {
        positions.push(before);
        drafts.extend(costs);
        for ProposalView { headline, position, author: _, advice: _, even_gain: _ } in proposals {
            texts.push(headline);
            positions.push(position);
        }
    }
    let amounts = positions.into_iter().flat_map(|Position { cost, payment, plan: _ }| [cost, payment, cost - payment]);
    (amounts.chain(drafts).chain(role.target).collect(), texts.join("\n"))
}

/// A party's cost alone, its net cost under each draft, and its cost, payment and net cost under each proposal.
fn figures(game: &Game<Chain>, party: PartyId) -> Vec<Money> {
    let mut figures = vec![game.baseline.as_ref().unwrap().alone.costs[party]];
    for round in &game.rounds {
        figures.extend(round.drafts.iter().map(|costs| costs[party]));
        for deal in round.proposals.iter().map(|proposal| &proposal.deal) {
            figures.extend([deal.priced.costs[party], deal.settlement.payment(party), deal.net_cost(party)]);
        }
    }
    figures.retain(|&figure| figure != Money::ZERO);
    figures
}

#[tokio::test]
async fn a_view_holds_no_figure_of_another_seat_even_after_the_end() {
    let case = case::<Chain>("e-bikes");
    for mechanism in Mechanism::ALL {
        let (session, seats) = two_seats(&case, mechanism);
        let check = || {
            for (party, seat) in [ME, OTHER].into_iter().zip(&seats) {
                let view = seat.view();
                assert!(view.me == party && Arc::ptr_eq(&view.ledger, &case.ledgers[party]));
                for (voter, cast) in case.party_ids().zip(&view.rounds[0].votes) {
                    assert!(voter == party || cast.as_ref().is_none_or(|cast| cast.vote.ranks.is_empty()));
                }
                let (amounts, texts) = contents(view);
                for owner in case.party_ids() {
                    let figures = session.inspect(|game| figures(game, owner));
                    let shown: Vec<Money> = figures.iter().copied().filter(|figure| amounts.contains(figure)).collect();
                    assert_eq!(shown, if owner == party { figures } else { Vec::new() }, "{mechanism:?}, {owner:?}");
                    assert_eq!(texts.contains(&case.roles[owner].brief), owner == party);
                }
            }
        };
        check();
        seats.iter().for_each(approve_all);
        assert!(session.inspect(Game::debrief).is_none());
        let mut changes = seats[0].subscribe();
        session.send(Command::End).unwrap();
        while seats[0].view().phase != Phase::Over {
            tokio::time::timeout(Duration::from_secs(60), changes.changed()).await.unwrap().unwrap();
        }
        assert!(session.inspect(Game::debrief).is_some());
        check();
    }
}

#[tokio::test]
async fn a_command_counts_for_the_seat_that_sends_it_and_no_other() {
    let case = case::<Chain>("e-bikes");
    let (_session, [mine, other]) = two_seats(&case, Mechanism::Compensation);

    mine.send(SeatCommand::Instruct(Stance { margin: 20, give: None })).unwrap();
    assert_eq!([&mine, &other].map(|seat| seat.view().stance.margin), [20, 0]);

    let Position { plan, payment, .. } = mine.view().ballot().unwrap().proposals[0].position.clone();
    mine.send(SeatCommand::Counter { plan: (*plan).clone(), payment: payment + Money::round(10.0) }).unwrap();
    assert_eq!(other.view().ballot().unwrap().proposals.last().unwrap().author, Author::Counter(ME));

    let item = case.model.items_of(ME).next().unwrap();
    let line = RedLine { item, period: plan.orders[item][2].period };
    assert!(other.send(SeatCommand::RedLine(line)).is_err());
    mine.send(SeatCommand::RedLine(line)).unwrap();
    assert_eq!([&mine, &other].map(|seat| seat.view().red_lines), [vec![line], vec![]]);

    other.send(SeatCommand::Say("Hello".to_owned())).unwrap();
    assert_eq!(mine.view().messages.iter().map(|sent| (sent.by, &*sent.text)).collect::<Vec<_>>(), [(OTHER, "Hello")]);

    approve_all(&mine);
    assert_eq!(other.view().awaited, [OTHER]);
    assert_eq!([&mine, &other].map(|seat| seat.view().ballot().unwrap().votes[ME].is_some()), [true, false]);
}

#[tokio::test]
async fn a_seat_that_a_bot_holds_can_only_talk() {
    let (session, [mine, _]) = two_seats(&case::<Chain>("bakery"), Mechanism::Compensation);
    session.send(Command::Seat { seat: ME, person: false }).unwrap();
    let refusal = mine.send(SeatCommand::Instruct(Stance { margin: 20, give: None })).unwrap_err();
    assert_eq!((refusal.0.as_str(), mine.view().stance.margin), ("A bot holds this seat just now.", 0));
    assert_eq!(mine.send(SeatCommand::Say("Hello".to_owned())), Ok(()));
}
