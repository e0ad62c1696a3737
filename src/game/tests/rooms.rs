//! A workshop's clocks and controls.

use super::*;
use crate::chain::Chain;

const MILL: PartyId = PartyId(1);

async fn reach(room: &Room<Chain>, table: usize, phase: Phase) {
    let session = room.table(table).session;
    let mut notifier = session.notifier.subscribe();
    while session.inspect(Game::phase) != phase {
        tokio::time::timeout(Duration::from_secs(60), notifier.changed()).await.unwrap().unwrap();
    }
}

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
    assert!(tables[0].had_people() && !tables[1].had_people() && tables[1].proposals.is_empty());
    assert_eq!(Debrief::mean(tables, Debrief::saving), tables[0].saving());
}
