//! Browser requests against a host in this process, on loopback.

use std::net::{Ipv4Addr, SocketAddr};
use std::sync::Arc;

use hyper::{Request, StatusCode};
use tokio::io::AsyncWriteExt;
use tokio::net::{TcpListener, TcpStream};

use super::WebServer;
use crate::bench::browser::{Browser, Connection, attribute};
use crate::chain::Chain;
use crate::game::tests::{ME, reach, room_under, rules, secrets};
use crate::game::{CastBy, Game, Phase, Room, Rules, TableSeat};
use crate::haulage::Haulage;
use crate::line::Line;
use crate::negotiation::{Level, Mechanism, PartyId, Rule};
use crate::report::Links;
use crate::scenario::Load;
use crate::web::{Browse, RoomSite};

const SCREENS: [&str; 7] = ["table", "plan", "offer", "messages", "history", "briefing", "earlier"];

struct Host<K: Browse> {
    room: Arc<Room<K>>,
    address: SocketAddr,
    _server: WebServer,
    _folder: tempfile::TempDir,
}

fn two_rounds(level: Level) -> Rules {
    Rules { level, rounds: 2, ..rules(Mechanism::Compensation, 1) }
}

impl<K: Browse + Load> Host<K> {
    async fn new(name: &str, tables: usize, rules: Rules) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let room = room_under(folder.path(), name, tables, rules);
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await.unwrap();
        let address = listener.local_addr().unwrap();
        let site = RoomSite::new(Arc::clone(&room), Links::parse("https://moot.test").unwrap());
        Self { room, address, _server: WebServer::start(listener, Arc::new(site)), _folder: folder }
    }

    async fn join(&self, table: usize, party: usize) -> Browser {
        let mut browser = Browser::join(self.address, &self.room.codes()[table][party]).await.unwrap();
        browser.submit("", "do=read+0").await.unwrap();
        browser
    }

    async fn get(&self, path: &str) -> hyper::Response<String> {
        Connection::to(self.address).send(Request::get(path), String::new()).await.unwrap()
    }

    /// A seat's vote on each proposal of a closed round.
    fn votes(&self, round: usize, party: usize) -> Vec<(bool, CastBy)> {
        let books = self.room.table(0).session.inspect(Game::open_books).unwrap();
        let proposals = books.proposals.iter().filter(|proposal| proposal.round == round);
        proposals.map(|proposal| (proposal.votes[party].0.is_yes(), proposal.votes[party].1)).collect()
    }
}

async fn see(browser: &mut Browser, text: &str) {
    browser.open("").await.unwrap();
    let watching = async {
        while !browser.page.contains(text) {
            browser.news().await.unwrap();
        }
    };
    let outcome = tokio::time::timeout(std::time::Duration::from_secs(60), watching).await;
    assert!(outcome.is_ok(), "no `{text}` in {}", browser.page);
}

async fn look_around(browser: &mut Browser) {
    for screen in SCREENS {
        for rest in ["", "&proposal=1&part=1", "&proposal=99&part=99999"] {
            browser.open(&format!("?screen={screen}{rest}")).await.unwrap();
        }
    }
    browser.open("").await.unwrap();
}

async fn approve_all(browser: &mut Browser) {
    see(browser, "value=\"vote\"").await;
    browser.submit("", "do=vote&mark-0=yes&mark-1=yes&mark-2=yes&mark-3=yes&mark-4=yes").await.unwrap();
}

async fn go_on(browser: &mut Browser, round: usize) {
    see(browser, &format!("value=\"read {round}\"")).await;
    browser.submit("", &format!("do=read+{round}")).await.unwrap();
}

#[tokio::test]
async fn no_byte_holds_another_seats_figures_until_every_table_is_through() {
    for level in Level::ALL {
        let host = Host::<Chain>::new("e-bikes", 2, two_rounds(level)).await;
        let (mut guests, _slow) = ([host.join(0, 0).await, host.join(0, 1).await], host.join(1, 0).await);
        host.room.start();
        for round in 1..=2 {
            for guest in &mut guests {
                see(guest, "value=\"vote\"").await;
                for form in
                    ["do=ask&party=2&proposal=0", "do=draft+0", "do=propose&gain=x", "do=audit&party=99", "do=nonsense"]
                {
                    guest.submit("", form).await.unwrap();
                }
                look_around(guest).await;
            }
            for guest in &mut guests {
                approve_all(guest).await;
            }
            for guest in &mut guests {
                go_on(guest, round).await;
            }
        }
        let projector = host.get(&format!("/projector/{}", host.room.projector_code())).await.into_body();
        assert!(projector.contains("Tables"));
        for (party, guest) in guests.iter_mut().enumerate() {
            see(guest, "the books stay shut").await;
            look_around(guest).await;
            let [own, foreign] = host.room.table(0).session.inspect(|game| secrets(game, PartyId(party)));
            let is_in = |secret: &&String, bytes: &str| {
                bytes.contains(*secret) || bytes.contains(&format!("\"{}.", secret.replace(',', "")))
            };
            assert!(own.iter().filter(|secret| is_in(secret, &guest.history)).count() > 3);
            assert_eq!(foreign.iter().find(|secret| is_in(secret, &guest.history)), None);
            assert_eq!(own.iter().chain(&foreign).find(|secret| is_in(secret, &projector)), None);
            assert!(
                host.room
                    .codes()
                    .concat()
                    .iter()
                    .all(|code| !guest.history.contains(code) && !projector.contains(code))
            );
        }
        host.room.open_books();
        see(&mut guests[0], "Who they were").await;
        let [_, foreign] = host.room.table(0).session.inspect(|game| secrets(game, ME));
        assert!(foreign.iter().any(|secret| guests[0].page.contains(secret)));
    }
}

#[tokio::test]
async fn a_link_seats_only_by_its_button_and_only_from_our_own_page() {
    let host = Host::<Chain>::new("bakery", 1, two_rounds(Level::Basic)).await;
    let link = format!("/join/{}", host.room.codes()[0][0]);
    let preview = host.get(&link).await;
    assert_eq!(preview.body().matches("<button").count(), 1);
    assert!(preview.headers()["content-security-policy"].to_str().unwrap().starts_with("default-src 'none'"));
    assert_eq!(preview.headers()["referrer-policy"], "strict-origin");
    let post = async |origin: &str| {
        Connection::to(host.address).send(Request::post(&link).header("origin", origin), String::new()).await.unwrap()
    };
    for foreign in ["null", "http://elsewhere.test", "https://moot.test.elsewhere.test", "http://127.0.0.1:1"] {
        assert_eq!(post(foreign).await.status(), StatusCode::FORBIDDEN);
    }
    assert!(!host.room.is_taken(TableSeat { table: 0, party: ME }));
    for own in ["https://moot.test".to_owned(), format!("http://{}", host.address)] {
        let seated = post(&own).await;
        let [cookie, page] = ["set-cookie", "location"].map(|name| seated.headers()[name].to_str().unwrap().to_owned());
        assert!(cookie.ends_with("HttpOnly; SameSite=Strict; Secure"), "{cookie}");
        assert_eq!(host.get(&page).await.status(), StatusCode::FORBIDDEN);
    }
    for wrong in ["/join/aaaaa-aaaaa", "/projector/aaaaa-aaaaa", "/join/"] {
        assert_eq!(host.get(wrong).await.status(), StatusCode::NOT_FOUND);
    }
}

#[tokio::test]
async fn a_vote_that_comes_twice_or_late_changes_nothing_and_marks_stand() {
    let host = Host::<Chain>::new("bakery", 1, Rules { rounds: 3, ..two_rounds(Level::Basic) }).await;
    let (mut one, mut other) = (host.join(0, 0).await, host.join(0, 1).await);
    host.room.start();
    see(&mut one, "value=\"vote\"").await;
    let first_page = one.page.clone();
    assert!(one.submit("", "do=vote").await.unwrap().contains("Nothing is marked"));
    one.submit("", "do=vote&mark-0=no").await.unwrap();
    assert!(one.submit("", "do=vote&mark-0=yes").await.unwrap().contains("You have voted"));
    see(&mut other, "value=\"vote\"").await;
    other.submit("", "do=mark&mark-0=no").await.unwrap();
    assert!(other.second_tab(host.address).open("").await.unwrap().contains("name=\"mark-0\" value=\"no\" checked"));
    host.room.close_ballot(0);
    assert_eq!([host.votes(1, 0)[0], host.votes(1, 1)[0]], [(false, CastBy::Person), (false, CastBy::Timeout)]);

    reach(&host.room, 0, Phase::Voting).await;
    one.page = first_page;
    assert!(one.submit("", "do=vote&mark-0=yes").await.unwrap().contains("That ballot has closed"));
    assert_eq!(host.room.table(0).session.inspect(Game::awaited).len(), 2);
}

#[tokio::test]
async fn the_rooms_code_fills_the_seats_and_the_facilitator_moves_and_removes() {
    let host = Host::<Chain>::new("bakery", 2, two_rounds(Level::Basic)).await;
    host.room.set_room_code(true).unwrap();
    let (code, seat) = (host.room.room_code().unwrap(), |table, party| TableSeat { table, party: PartyId(party) });
    let mut guests = vec![host.join(0, 0).await];
    let form = format!("do={}", attribute(host.get(&format!("/join/{code}")).await.body(), "name=\"do\" value=\""));
    for _double_tap in 0..2 {
        let request =
            Request::post(format!("/join/{code}")).header("content-type", "application/x-www-form-urlencoded");
        Connection::to(host.address).send(request, form.clone()).await.unwrap();
    }
    assert_eq!(host.room.free_seat(), Some(seat(1, 0)));
    for _ in 0..2 {
        guests.push(Browser::join(host.address, &code).await.unwrap());
    }
    assert!(Browser::join(host.address, &code).await.is_err_and(|error| error.to_string().contains("409")));
    let again = guests[1].send(Request::post(format!("/join/{code}")), String::new()).await.unwrap();
    assert_eq!(again.headers()["location"], guests[1].path);

    let card = host.room.codes()[0][0].clone();
    host.room.remove_guest(seat(0, 0)).unwrap();
    assert!(guests[0].open("").await.is_err() && host.room.seat_of(&card).is_none());
    host.room.swap_guests(seat(1, 1), seat(0, 0));
    let name = &host.room.case.parties[0].name;
    assert!(guests[2].open("").await.unwrap().contains(&format!("{name}</span></h1>")));
    assert_eq!(host.room.free_seat(), Some(seat(1, 1)));
    host.room.set_room_code(false).unwrap();
    assert!(Browser::join(host.address, &code).await.is_err_and(|error| error.to_string().contains("404")));
    assert!(guests[1].open("").await.is_ok());
}

#[tokio::test]
async fn stalled_connections_large_bodies_and_markup_harm_nobody() {
    let host = Host::<Chain>::new("bakery", 1, two_rounds(Level::Basic)).await;
    let mut stalled = Vec::new();
    for start in ["", "GET / HT", "POST / HTTP/1.1\r\ncontent-length: 9\r\n\r\ncode"].repeat(20) {
        stalled.push(TcpStream::connect(host.address).await.unwrap());
        stalled.last_mut().unwrap().write_all(start.as_bytes()).await.unwrap();
    }
    let (mut one, mut other) = (host.join(0, 0).await, host.join(0, 1).await);
    let large = one.second_tab(host.address).send(Request::post(&one.path), "text=".repeat(4_000)).await.unwrap();
    assert_eq!(large.status(), StatusCode::PAYLOAD_TOO_LARGE);
    one.submit("?screen=messages", "do=say&text=%3Cscript%3E%1B%22hello").await.unwrap();
    see(&mut other, "hello").await;
    assert!(!other.page.contains("<script>") && !other.page.contains('\u{1b}'));
}

/// The action of each button on a page, as a form's field.
fn buttons(page: &str) -> Vec<String> {
    let encoded =
        |action: &str| action.replace("&#34;", "\"").bytes().map(|byte| format!("%{byte:02x}")).collect::<String>();
    page.split("name=\"do\"").skip(1).map(|rest| format!("do={}", encoded(attribute(rest, "value=\"")))).collect()
}

async fn edits_and_offers<K: Browse + Load>(name: &str, mechanism: Mechanism) {
    let mut rules = Rules { level: Level::Full, rounds: 1, ..rules(mechanism, 2) };
    rules.terms.rule = Rule::Borda;
    let host = Host::<K>::new(name, 1, rules).await;
    let mut guest = host.join(0, 0).await;
    host.room.start();
    see(&mut guest, "value=\"vote\"").await;
    let plan = "?screen=plan";
    let actions = buttons(guest.open(plan).await.unwrap());
    let with_verb = |verb: &'static str| {
        let start: String = verb.bytes().map(|byte| format!("%{byte:02x}")).collect();
        actions.iter().filter(move |action| action.starts_with(&format!("do={start}")))
    };
    let mut is_offered = false;
    for edit in with_verb("rework").chain(with_verb("edit").take(12)) {
        let is_edited = guest.submit(plan, edit).await.unwrap().contains("Your edit");
        assert!(!guest.page.contains("could not be read"));
        is_offered = is_edited && guest.submit(plan, "do=draft+0").await.unwrap().contains("value=\"propose\"");
        if is_offered {
            break;
        }
        guest.submit(plan, "do=undo").await.unwrap();
    }
    assert!(is_offered, "{name}");
    let extras: String =
        (0..9).map(|other| format!("&extra-{other}={}&extra-{other}-shown=0", other.min(1) * 5)).collect();
    guest.submit("?screen=offer", &format!("do=propose&gain=100{extras}")).await.unwrap();
    assert!(
        guest.page.contains("1 move left") && guest.page.contains("You set the payment") == mechanism.has_payments(),
        "{}",
        guest.page
    );
    if mechanism.has_payments() {
        let gain = 100 - 5 * (host.room.case.parties.len() - 2);
        assert!(guest.page.contains(&format!(">+{gain}")), "{}", guest.page);
    }
    let mut has_red_line = false;
    for red_line in with_verb("red-line").take(12) {
        has_red_line = has_red_line || guest.submit(plan, red_line).await.unwrap().contains("Your red line");
    }
    assert!(has_red_line, "{name}");
    approve_all(&mut guest).await;
    go_on(&mut guest, 1).await;
    see(&mut guest, "How you did").await;
    host.room.play_again(Mechanism::Veto);
    assert!(guest.open("").await.unwrap().contains("Your briefing"));
    assert!(guest.open("?screen=earlier").await.unwrap().contains("How you did"));
}

#[tokio::test]
async fn every_kind_is_edited_offered_and_debriefed_by_its_buttons() {
    edits_and_offers::<Chain>("toys", Mechanism::Compensation).await;
    edits_and_offers::<Line>("kettles", Mechanism::Compensation).await;
    edits_and_offers::<Haulage>("carriers", Mechanism::Concession).await;
}
