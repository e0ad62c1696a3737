//! What each screen shows, and what it must not.

use insta::assert_snapshot;

use super::*;
use crate::chain::Chain;
use crate::game::tests::{advance, case, rules, seated, secrets, vote};
use crate::haulage::Haulage;
use crate::line::Line;
use crate::negotiation::Mechanism;
use crate::scenario::parse_case;

const SEAT: [&str; 10] = ["1", "2", "3", "4", "5", "1b", "~d", "~i", "~c", "~?"];

#[test]
fn a_seat_at_each_kind_of_table() {
    let stage = Stage::new();
    let _inside = stage.runtime.enter();
    let mut chain = app(saved::<Chain>(until_ballot(CHAIN, 2)));
    assert_snapshot!("chain", walk(&mut chain, &SEAT, SMALL));
    assert_snapshot!("chain_large", walk(&mut chain, &["~", "ajaja\r"], LARGE));
    assert_snapshot!("line", walk(&mut app(saved::<Line>(until_ballot(LINE, 2))), &SEAT[..3], SMALL));
    assert_snapshot!("haulage", walk(&mut app(saved::<Haulage>(until_ballot(HAULAGE, 2))), &SEAT[..3], SMALL));
}

#[test]
fn the_full_level_from_its_briefing_to_its_score() {
    let stage = Stage::new();
    let _inside = stage.runtime.enter();
    let steps = ["", "\r", "2", "r", "c", "\r", "t", "\r"];
    let ballot = walk(&mut app(saved::<Line>(until_ballot(FULL, 1))), &steps, SMALL);
    assert_snapshot!("full_level", ballot + &walk(&mut app(saved::<Line>(FULL)), &[""], SMALL));
}

#[test]
fn owed_stock_safety_stock_and_yield_are_shown_and_no_fraction_of_a_biscuit() {
    let stage = Stage::new();
    let _inside = stage.runtime.enter();
    let settings = [
        "item.biscuits.opening_stock=-40",
        "item.biscuits.safety_stock=60",
        "item.biscuits.yield=0.8",
        "item.crackers.demand=+3%",
    ];
    let source = bundled::find("bakery").unwrap().source().with(&settings.map(|text| text.parse().unwrap())).unwrap();
    let case = Arc::new(parse_case::<Chain>(&source).unwrap());
    let mut game = seated(&case, rules(Mechanism::Compensation, 1), ME);
    advance(&mut game);
    assert_snapshot!("stock_rules", walk(&mut app(seat(game)), &["~2", "3"], SMALL));
}

#[test]
fn demand_that_waits_is_shown_as_late() {
    let stage = Stage::new();
    let _inside = stage.runtime.enter();
    let settings = ["item.biscuits.opening_stock=-40", "item.biscuits.backorder_cost=0.1"];
    let source = bundled::find("bakery").unwrap().source().with(&settings.map(|text| text.parse().unwrap())).unwrap();
    let case = Arc::new(parse_case::<Chain>(&source).unwrap());
    let mut game = seated(&case, rules(Mechanism::Compensation, 1), ME);
    advance(&mut game);
    assert_snapshot!("late_delivery", walk(&mut app(seat(game)), &["~2", "lll"], SMALL));
}

#[test]
fn the_debrief_and_the_replay() {
    let stage = Stage::new();
    let _inside = stage.runtime.enter();
    assert_snapshot!("debrief", walk(&mut app(saved::<Chain>(CHAIN)), &SEAT[..5], SMALL));
    let debrief = reopen::<Chain>(CHAIN.as_bytes()).unwrap().debrief().unwrap();
    let replay = replay::Replay::new(vec![("compensation".to_owned(), debrief)]);
    assert_snapshot!("replay", walk(&mut app(Box::new(replay)), &["", "l"], SMALL));
}

#[test]
fn the_way_in() {
    let stage = Stage::new();
    let _inside = stage.runtime.enter();
    let mut start = app(Box::new(Start::new(stage.launcher.clone()).unwrap()));
    assert_snapshot!("start", walk(&mut start, &["", "\r"], SMALL));
    assert!(text(&start, (79, 24)).contains("Too small"));
}

#[test]
fn the_projector_shows_no_code() {
    let stage = Stage::new();
    let _inside = stage.runtime.enter();
    let mut host = app(stage.facilitator());
    let is_code = |word: &str| word.len() == 11 && word.as_bytes()[5] == b'-';
    assert_eq!(text(&host, SMALL).split_whitespace().filter(|word| is_code(word)).count(), 4);
    assert_snapshot!("projector", walk(&mut host, &["3"], SMALL));
}

#[test]
fn the_demo() {
    let stage = Stage::new();
    let _inside = stage.runtime.enter();
    let mut demo = app(stage.launcher.demo(&scenario("bakery")).unwrap());
    press(&mut demo, "pl");
    await_text(&mut demo, "PLANNING ALONE");
    assert_snapshot!("demo", walk(&mut demo, &["", "l", "l", "l", "l"], SMALL));
}

#[test]
fn the_workbench_and_the_balancing_view() {
    let stage = Stage::new();
    let _inside = stage.runtime.enter();
    let mut bench = app(stage.launcher.workbench(&scenario("bakery"), &[], Vec::new()).unwrap());
    for keys in ["", "+++++"] {
        press(&mut bench, keys);
        await_text(&mut bench, "up to date");
    }
    assert_snapshot!("workbench", walk(&mut bench, &["1", "2", "3"], SMALL));
    let mut line = app(stage.launcher.open(&scenario("tasks.toml"), &[]).unwrap());
    await_text(&mut line, "optimal ╮╭");
    await_text(&mut line, "optimal ╮\n");
    assert_snapshot!("balancer", walk(&mut line, &["1"], SMALL));
}

#[test]
fn going_back_from_a_changed_what_if_asks_first() {
    let stage = Stage::new();
    let _inside = stage.runtime.enter();
    let mut bench = app(stage.launcher.workbench_on_top(&scenario("bakery")).unwrap());
    press(&mut bench, "+~");
    assert!(text(&bench, SMALL).contains("not saved"));
    press(&mut bench, "~");
    assert!(!bench.is_running());
}

#[test]
fn no_screen_of_a_seat_holds_the_figures_of_another() {
    let stage = Stage::new();
    let _inside = stage.runtime.enter();
    for mechanism in Mechanism::ALL {
        let mut game = seated(&case::<Chain>("e-bikes"), rules(mechanism, 1), ME);
        for _ in 0..2 {
            advance(&mut game);
            vote(&mut game, ME, |_| true);
        }
        advance(&mut game);
        let [own, foreign] = secrets(&game, ME);
        let mut app = app(seat(game));
        let mut seen = String::new();
        for (size, keys) in [(SMALL, "~\t"), (LARGE, "~\t"), (LARGE, "~ajaja\r")] {
            seen += &(walk(&mut app, &SEAT, size) + &walk(&mut app, &["~1", keys], size));
        }
        assert!(own.iter().filter(|&secret| seen.contains(secret)).count() > 3, "{mechanism:?}");
        assert_eq!(foreign.iter().find(|&secret| seen.contains(secret)), None, "{mechanism:?}");
        press(&mut app, "e\r");
        await_text(&mut app, "Debrief");
        let debrief = walk(&mut app, &SEAT[..5], LARGE);
        assert!(foreign.iter().any(|secret| debrief.contains(secret)));
    }
}

#[test]
fn an_export_is_corrected_saved_and_played() {
    let stage = Stage::new();
    let _inside = stage.runtime.enter();
    let mut review = app(stage.review());
    await_text(&mut review, "2 to answer");
    let mut shown = walk(&mut review, &["", "\rdear\r"], SMALL);
    press(&mut review, "~\r150\r");
    await_text(&mut review, "1 to answer");
    press(&mut review, "\r1.5%\r");
    await_text(&mut review, "First plan");
    shown += &walk(&mut review, &["2jjjjjj", "\rweeks"], SMALL);
    press(&mut review, "\r");
    await_text(&mut review, "(was ");
    shown += &walk(&mut review, &["4", "5"], SMALL);
    assert_snapshot!("import", shown);

    press(&mut review, "wj\r\r");
    assert!(text(&review, SMALL).contains("Who will you be?"));
    let saved = |name: &str| std::fs::read_to_string(stage.folder.path().join(name)).unwrap();
    assert!(saved("garden.toml").contains("lead_time = 7"));
    assert!(saved("garden.mapping.toml").contains("lead_time_weeks = \"Lead time (days)\""));
}
