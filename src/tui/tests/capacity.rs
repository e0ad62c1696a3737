//! The Capacity screen: on a given plan, in what-if planning, and at a seat.

use insta::assert_snapshot;
use ratatui::layout::Rect;

use super::*;
use crate::chain::{Chain, Plan};
use crate::game::tests::{advance, rules, seated};
use crate::negotiation::{Case, Mechanism, PartyId};
use crate::scenario::parse_case;
use crate::tui::capacity::CapacityScreen;
use crate::tui::paint::Paint;
use crate::tui::scene::KeyHint;
use crate::whatif::capacity::VisiblePlan;

/// A joinery with a bench and a shed, and a sawmill whose saw cannot keep up. The demand repeats every four weeks.
fn joinery(weeks: usize) -> Source {
    let demand = |pattern: [u32; 4]| format!("{:?}", pattern.into_iter().cycle().take(weeks).collect::<Vec<u32>>());
    let product = |name: &str, pattern: [u32; 4], keys: &str| {
        format!(
            r#"{{ id = "{name}", party = "joinery", setup_cost = 40, holding_cost = 2, demand = {}, resource = "Bench", unit_time = 1, setup_time = 2, store = "Shed", components = {{ Board = 2 }}{keys} }},"#,
            demand(pattern)
        )
    };
    let products = [
        product("Table", [10, 20, 35, 10], ""),
        product("Chair", [12, 8, 20, 16], ", safety_stock = 6"),
        product("Shelf", [5, 9, 10, 0], ", min_lot = 15"),
        product("Stool", [4, 0, 6, 4], ", backorder_cost = 3, lead_time = 1"),
        product("Tray", [2, 3, 0, 5], ""),
    ];
    let text = format!(
        r#"format = 1
name = "Joinery"
kind = "chain"
periods = {weeks}
period_name = "week"
currency = "EUR"
party = [{{ id = "joinery" }}, {{ id = "mill" }}, {{ id = "forest" }}]
resource = [
  {{ id = "Bench", party = "joinery", capacity = 60, overtime_cost = 45 }},
  {{ id = "Shed", party = "joinery", capacity = 14, overtime_cost = 4 }},
  {{ id = "Saw", party = "mill", capacity = 43.21, overtime_cost = 12 }},
]
item = [
{}
  {{ id = "Board", party = "mill", setup_cost = 90, holding_cost = 0.5, resource = "Saw", unit_time = 0.5, components = {{ Log = 0.1 }} }},
  {{ id = "Log", party = "forest", setup_cost = 30, holding_cost = 1 }},
]"#,
        products.join("\n")
    );
    Source::from_text("joinery.toml", text)
}

/// The screen by itself. It is never refreshed, so what it shows does not depend on a search.
struct Still(CapacityScreen);

impl Scene for Still {
    fn act(&mut self, action: Action) -> Step {
        self.0.act(action);
        Step::Stay
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        self.0.key_hints()
    }

    fn explanation(&self) -> Vec<String> {
        self.0.explanation()
    }

    fn draw(&self, paint: &mut Paint<'_>, area: Rect) {
        self.0.draw(paint, area, "Lot for lot");
    }
}

fn lot_for_lot(source: &Source, is_ascii: bool) -> App {
    let case: Case<Chain> = parse_case(source).unwrap();
    let mut screen = CapacityScreen::new(Notifier::default(), rules(Mechanism::Compensation, 1));
    screen.follow(VisiblePlan::with_open_books(&case, &Arc::new(Plan::lot_for_lot(&case.model))));
    let look = Look { is_ascii, ..Settings::layered(None, false).unwrap().look };
    App::new(Arc::new(look), Box::new(Still(screen)))
}

#[test]
fn machines_a_store_and_late_demand() {
    let stage = Stage::new();
    let _inside = stage.runtime.enter();
    assert_snapshot!("capacity", walk(&mut lot_for_lot(&joinery(8), false), &["", "l", "j", "j", "j"], SMALL));
    let long = walk(&mut lot_for_lot(&joinery(60), true), &["", "         "], SMALL);
    assert!(long.is_ascii());
    assert_snapshot!("capacity_long_ascii", long);
}

#[test]
fn what_if_planning_solves_again_in_the_background() {
    let stage = Stage::new();
    let _inside = stage.runtime.enter();
    let scenario = Scenario::parse(joinery(4)).unwrap();
    let mut bench = app(stage.launcher.workbench(&scenario, &[], Vec::new()).unwrap());
    await_text(&mut bench, "up to date");
    press(&mut bench, "4");
    await_text(&mut bench, "One more hour  Saves");
}

#[test]
fn a_seat_sees_its_own_resources_or_has_no_such_screen() {
    let stage = Stage::new();
    let _inside = stage.runtime.enter();
    let case = Arc::new(parse_case::<Chain>(&joinery(4)).unwrap());
    let at_screen_six = |party: usize| {
        let mut game = seated(&case, rules(Mechanism::Compensation, 1), PartyId(party));
        advance(&mut game);
        let session = Session::open(game, None, Duration::ZERO, Notifier::default());
        let mut app = app(Box::new(LocalGame::new(session, &[PartyId(party)])));
        press(&mut app, "6");
        app
    };
    let mut mill = at_screen_six(1);
    await_text(&mut mill, "Saves you");
    let seen = walk(&mut mill, &["", "j", " ", "\t"], LARGE);
    assert!(seen.contains("43.21 available") && !seen.contains("Bench") && !seen.contains("Shed"), "{seen}");
    let seen = walk(&mut at_screen_six(0), &["", "j", "j", "j", " "], LARGE);
    assert!(seen.contains("Bench") && !seen.contains("Saw") && !seen.contains("43.2"), "{seen}");
    assert!(!text(&at_screen_six(2), LARGE).contains("Capacity"));
}

#[test]
fn settings_that_use_the_sixth_screens_key_keep_it() {
    let source = Source::from_text("config.toml", "[keys]\nundo = \"6\"");
    let keymap = Settings::layered(Some(&source), false).unwrap().look.keymap;
    assert_eq!(keymap.action(&KeyCode::Char('6').into()), Some(Action::Undo));
}

#[test]
fn an_empty_chart_says_why() {
    let stage = Stage::new();
    let _inside = stage.runtime.enter();
    let source = joinery(4).with(&["item.Stool.opening_stock=4".parse().unwrap()]).unwrap();
    let mut app = lot_for_lot(&source, false);
    press(&mut app, "jjj");
    assert!(text(&app, SMALL).contains("All demand is delivered on time."));
}

#[test]
fn no_period_and_no_size_breaks_the_screen() {
    let stage = Stage::new();
    let _inside = stage.runtime.enter();
    for weeks in [1, 5, 130] {
        let mut app = lot_for_lot(&joinery(weeks), false);
        for key in "l jjl  kllj ".chars() {
            press(&mut app, &key.to_string());
            assert!([SMALL, LARGE, (200, 24)].iter().all(|&size| text(&app, size).contains("Week ")));
        }
    }
}
