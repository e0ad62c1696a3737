//! A guest's screens and the facilitator's, in a room whose clocks move only by hand.

use super::*;
use crate::chain::Chain;
use crate::game::tests::reach;
use crate::game::{CastBy, GuestSeat, Phase, Room, TableSeat};
use crate::negotiation::PartyId;
use crate::report::Links;

fn guest(room: &Arc<Room<Chain>>, table: usize, party: usize) -> App {
    app(Box::new(Guest::new(GuestSeat::take(Arc::clone(room), TableSeat { table, party: PartyId(party) }))))
}

fn facilitator(room: &Arc<Room<Chain>>) -> App {
    let (command, links) = ("ssh CODE@host".to_owned(), Some(Links::plain("192.168.100.100:8080")));
    let invitation =
        Invitation { command, way_to_open: None, options: String::new(), fingerprint: String::new(), links };
    app(Box::new(Facilitator::new(Arc::clone(room), invitation, None)))
}

/// The screen after some keys, with its lines joined again.
fn after(app: &mut App, keys: &str) -> String {
    app.refresh();
    press(app, keys);
    app.refresh();
    text(app, SMALL).split_whitespace().collect::<Vec<&str>>().join(" ")
}

fn pass(room: &Room<Chain>, seconds: u64) {
    (0..seconds).for_each(|_| room.tick(Duration::from_secs(1)));
}

#[tokio::test]
async fn vetoes_that_were_only_marked_stand_after_a_dropout_and_a_timeout() {
    let folder = tempfile::tempdir().unwrap();
    let room = room::<Chain>(folder.path(), "bakery", 1, 2);
    room.set_timer(Some(Duration::from_secs(60)));
    let mut first = guest(&room, 0, 0);
    room.start();
    reach(&room, 0, Phase::Voting).await;
    assert!(!after(&mut first, "\r").contains("nearly up"));
    pass(&room, 45);
    assert!(after(&mut first, "").contains("your delegate will vote"));
    assert!(after(&mut first, "v").contains("unmarked proposals count as vetoed"));
    drop(first);
    let mut again = guest(&room, 0, 0);
    assert!(after(&mut again, "").contains("✗ veto"));
    pass(&room, 15);
    let books = room.table(0).session.inspect(Game::open_books).unwrap();
    let votes = books.proposals.iter().filter(|proposal| proposal.round == 1).map(|proposal| proposal.votes[0]);
    assert!(votes.clone().count() > 1 && votes.clone().all(|(reply, by)| !reply.is_yes() && by == CastBy::Timeout));
}

#[tokio::test]
async fn the_clock_waits_for_a_reader_but_not_for_good() {
    let folder = tempfile::tempdir().unwrap();
    let room = room::<Chain>(folder.path(), "bakery", 1, 3);
    room.set_timer(Some(Duration::from_secs(60)));
    let (mut reader, mut desk) = (guest(&room, 0, 0), facilitator(&room));
    room.start();
    reach(&room, 0, Phase::Voting).await;
    assert!(after(&mut desk, "").contains("on briefing"));
    after(&mut reader, "\r");
    assert!(after(&mut desk, "").contains("deciding"));
    after(&mut reader, "a\r");
    reach(&room, 0, Phase::Voting).await;
    pass(&room, 30);
    assert!(after(&mut reader, "").contains("result 1:00") && after(&mut desk, "").contains("on result"));
    pass(&room, 1);
    assert!(after(&mut reader, "").contains("your vote 0:59"));
}

#[tokio::test]
async fn the_books_stay_shut_while_a_table_plays_and_an_earlier_play_stays_in_reach() {
    let folder = tempfile::tempdir().unwrap();
    let room = room::<Chain>(folder.path(), "bakery", 2, 1);
    let (mut quick, mut slow, mut desk) = (guest(&room, 0, 0), guest(&room, 1, 0), facilitator(&room));
    room.start();
    reach(&room, 0, Phase::Voting).await;
    after(&mut quick, "\ra\r");
    reach(&room, 0, Phase::Over).await;
    let waiting = after(&mut quick, "\r");
    assert!(waiting.contains("books stay shut") && !waiting.contains("Debrief"), "{waiting}");
    assert!(after(&mut desk, "2").contains("do not project"));
    reach(&room, 1, Phase::Voting).await;
    after(&mut slow, "\ra\r");
    reach(&room, 1, Phase::Over).await;
    assert!(after(&mut quick, "").contains("Debrief") && !after(&mut desk, "2").contains("do not project"));

    after(&mut desk, "\r\r");
    assert!(after(&mut quick, "").contains("briefing"));
    for (app, keys) in [(&mut quick, "o"), (&mut desk, "2 ")] {
        let screen = after(app, keys);
        assert!(screen.contains("play 1") && screen.contains("What the negotiation achieved"), "{screen}");
    }
    room.start();
    reach(&room, 0, Phase::Voting).await;
    room.close_ballot(0);
    reach(&room, 0, Phase::Over).await;
    assert!(!room.are_books_open());
    after(&mut desk, "o\r");
    assert!(room.are_books_open());
}

#[tokio::test]
async fn a_long_message_is_shown_whole_and_kept_in_history() {
    let folder = tempfile::tempdir().unwrap();
    let room = room::<Chain>(folder.path(), "bakery", 1, 2);
    let (mut one, mut other) = (guest(&room, 0, 0), guest(&room, 0, 1));
    reach(&room, 0, Phase::Searching).await;
    let long = format!("{}the end", "word ".repeat(22));
    after(&mut one, &format!("\rm{long}\r"));
    assert!(after(&mut other, "\r").contains(&long));
    assert!(after(&mut other, "mNoted\r").contains("Noted (+1 in History)"));
    assert!(after(&mut other, "5j").contains("the end"));
}

#[tokio::test]
async fn the_facilitator_shows_the_rooms_code_and_moves_and_removes_a_guest() {
    let folder = tempfile::tempdir().unwrap();
    let room = room::<Chain>(folder.path(), "bakery", 2, 2);
    let (seated, mut desk, card) = (guest(&room, 0, 0), facilitator(&room), room.codes()[0][0].clone());
    let projected = after(&mut desk, "g");
    assert!(projected.contains(&room.room_code().unwrap()) && projected.contains('█') && !projected.contains(&card));
    after(&mut desk, "g1Mlj\r");
    assert_eq!((room.room_code(), room.seat_of(&card)), (None, Some(TableSeat { table: 1, party: PartyId(1) })));
    drop(seated);
    let _moved = guest(&room, 1, 1);
    after(&mut desk, "X\r");
    assert_eq!(room.seat_of(&card), None);
}
