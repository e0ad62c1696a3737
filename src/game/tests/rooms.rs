//! A workshop's clocks and controls.

use super::*;
use crate::chain::Chain;

const MILL: PartyId = PartyId(1);

fn awaited(room: &Room<Chain>) -> Vec<PartyId> {
    room.table(0).session.inspect(Game::awaited)
}

fn cast_by(room: &Room<Chain>, round: usize, seat: PartyId) -> Option<CastBy> {
    room.table(0).session.inspect(|game| game.rounds[round].votes[seat].as_ref().map(|cast| cast.by))
}

fn pass(room: &Room<Chain>, seconds: u64) {
    room.tick(Duration::from_secs(seconds));
}

#[tokio::test]
async fn the_delegate_of_someone_away_votes_after_the_grace() {
    let folder = tempfile::tempdir().unwrap();
    let room = room::<Chain>(folder.path(), "bakery", 1, 4);
    let connection = [ME, MILL].map(|seat| room.connect(0, seat))[1];
    room.start();
    reach(&room, 0, Phase::Voting).await;
    room.disconnect(0, MILL, connection);
    pass(&room, 29);
    assert_eq!(awaited(&room), [ME, MILL]);
    pass(&room, 1);
    assert_eq!((awaited(&room), cast_by(&room, 0, MILL)), (vec![ME], Some(CastBy::Timeout)));
}

#[tokio::test]
async fn a_pause_freezes_the_timer_and_a_latecomer_waits_for_the_next_round() {
    let folder = tempfile::tempdir().unwrap();
    let room = room::<Chain>(folder.path(), "bakery", 1, 4);
    room.connect(0, ME);
    room.set_timer(Some(Duration::from_secs(60)));
    room.start();
    reach(&room, 0, Phase::Voting).await;
    room.connect(0, MILL);
    // The first half minute goes to the guest who never leaves the briefing.
    pass(&room, 30);
    pass(&room, 50);
    room.pause(true);
    pass(&room, 500);
    assert_eq!((awaited(&room), room.time_left(&room.table(0))), (vec![ME], Some(Duration::from_secs(10))));
    room.pause(false);
    pass(&room, 10);
    assert_eq!([ME, MILL].map(|seat| cast_by(&room, 0, seat)), [Some(CastBy::Timeout), Some(CastBy::Bot)]);
    reach(&room, 0, Phase::Voting).await;
    assert_eq!(awaited(&room), [ME, MILL]);
    room.hand_over(0, MILL);
    assert_eq!(awaited(&room), [ME]);
}

#[tokio::test]
async fn ending_leads_to_the_debrief_and_a_second_play_keeps_the_first() {
    let folder = tempfile::tempdir().unwrap();
    let room = room::<Chain>(folder.path(), "bakery", 2, 4);
    for (play, mechanism) in [(1, Mechanism::Compensation), (2, Mechanism::Veto)] {
        room.end();
        reach(&room, 0, Phase::Over).await;
        reach(&room, 1, Phase::Over).await;
        let results = room.results();
        assert_eq!((results.len(), results[play - 1][1].rules.terms.mechanism), (play, mechanism));
        room.play_again(Mechanism::Veto);
    }
}

#[tokio::test]
async fn an_empty_table_waits_for_a_player_but_does_not_hold_up_the_debrief() {
    let folder = tempfile::tempdir().unwrap();
    let room = room::<Chain>(folder.path(), "bakery", 2, 1);
    // A trial of the network before the start does not count as coming.
    room.disconnect(1, ME, room.connect(1, ME));
    room.connect(0, ME);
    room.start();
    reach(&room, 0, Phase::Voting).await;
    room.close_ballot(0);
    reach(&room, 0, Phase::Over).await;
    reach(&room, 1, Phase::Searching).await;
    pass(&room, 1);
    reach(&room, 1, Phase::Over).await;
    let tables = &room.results()[0];
    assert_eq!([tables[0].turnout(), tables[1].turnout()], [Turnout::Delegates, Turnout::Nobody]);
    assert_eq!(Debrief::mean(tables, Debrief::saving), tables[0].saving());
}

/// The books of one table whose guest never votes, or vetoes everything.
async fn books_of(mechanism: Mechanism, vetoes: bool) -> Debrief {
    let folder = tempfile::tempdir().unwrap();
    let room = room_under::<Chain>(folder.path(), "bakery", 1, Rules { rounds: 1, ..rules(mechanism, 1) });
    room.connect(0, ME);
    room.start();
    reach(&room, 0, Phase::Voting).await;
    let seat = SeatHandle::new(&room.table(0).session, ME);
    let mut marks = seat.view().ballot().unwrap().marks.clone();
    marks.approved[0] = vetoes.then_some(false);
    seat.send(SeatCommand::Mark { round: 1, marks }).unwrap();
    room.close_ballot(0);
    reach(&room, 0, Phase::Over).await;
    room.results()[0][0].clone()
}

#[tokio::test]
async fn a_report_says_in_words_that_votes_timed_out_or_nothing_was_agreed() {
    let absent = crate::report::of_games(&[vec![books_of(Mechanism::Compensation, false).await]]);
    let html = absent.to_html().unwrap();
    assert!(
        html.contains("Every vote timed out") && html.contains("a delegate (timed out)") && !html.contains("% of the")
    );
    let stuck = crate::report::of_games(&[vec![books_of(Mechanism::Veto, true).await]]);
    assert!(
        stuck.summary[0].contains("Nothing was agreed") && stuck.summary[0].contains("Vetoes cost"),
        "{:?}",
        stuck.summary
    );
    assert!(stuck.figures.iter().all(|(label, _)| label != "Agreed"));
    for totals in [&absent.sheets[0], &stuck.sheets[0]] {
        let captured = totals.header.iter().position(|title| title == "Captured %").unwrap();
        assert_eq!(totals.rows[0][captured], crate::report::Cell::Empty);
    }
}

#[tokio::test]
async fn a_second_play_by_the_same_mechanism_has_other_proposals_and_the_same_yardstick() {
    let folder = tempfile::tempdir().unwrap();
    let room = room::<Chain>(folder.path(), "e-bikes", 1, 1);
    room.connect(0, ME);
    for _ in 0..2 {
        room.play_again(Mechanism::Compensation);
        room.start();
        reach(&room, 0, Phase::Voting).await;
        room.close_ballot(0);
        reach(&room, 0, Phase::Over).await;
    }
    let results = room.results();
    let totals = |play: usize| results[play][0].proposals.iter().map(|proposal| proposal.total).collect::<Vec<Money>>();
    assert_eq!(results[0][0].alone, results[1][0].alone);
    assert_ne!(totals(0), totals(1));
}

#[tokio::test]
async fn the_browsers_of_a_saved_workshop_keep_their_seats() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("browsers.json"), include_str!("../../../tests/formats/browsers-1.json"))
        .unwrap();
    let room = room::<Chain>(folder.path(), "bakery", 1, 1);
    assert_eq!(room.ticket("k4wq7nzd", "b3x9tmr2vh6cjw8pyd5gsa4enf").unwrap().seat.party, MILL);
    assert!(
        room.ticket("k4wq7nzd", "").is_none()
            && room.is_room_code("RT7KD X2MWA")
            && room.is_projector_code("hn3vb-q8zce")
    );
}
