//! Random keys and window sizes at every screen.

use proptest::prelude::*;

use super::*;
use crate::chain::Chain;
use crate::game::tests::{advance, case, rules, seated};
use crate::game::{GuestSeat, Rules};
use crate::haulage::Haulage;
use crate::line::Line;
use crate::negotiation::{Level, Mechanism};

/// Every bound key but quit and save, some of them more often, and some that are only text.
const KEYS: &str = "\r\r\r\r~~?jjjkkhlll122334456\taav++-cctttrrdib   xu/nmfpse90.,é界";
const SCENES: usize = 21;

fn scene(stage: &Stage, number: usize) -> Box<dyn Scene> {
    let (launcher, kinds) = (&stage.launcher, ["bakery", "kettles", "carriers"]);
    match number {
        0 => saved::<Chain>(until_ballot(CHAIN, 2)),
        1 => saved::<Line>(until_ballot(LINE, 2)),
        2 => saved::<Haulage>(until_ballot(HAULAGE, 2)),
        3 => saved::<Chain>(CHAIN),
        4..7 => launcher.workbench(&scenario(kinds[number - 4]), &[], Vec::new()).unwrap(),
        7..10 => launcher.demo(&scenario(kinds[number - 7])).unwrap(),
        10 => launcher.open(&scenario("cities.tsp"), &[]).unwrap(),
        11 => launcher.open(&scenario("tasks.toml"), &[]).unwrap(),
        12 => launcher.open(&scenario("bakery"), &["bakery".into(), "mill".into()]).unwrap(),
        13 => stage.facilitator(),
        14 => {
            let room = room::<Line>(stage.folder.path(), "kettles", 1, 2);
            let guest = Guest::new(GuestSeat::take(Arc::clone(&room), crate::game::TableSeat { table: 0, party: ME }));
            room.start();
            Box::new(guest)
        }
        15 => Box::new(replay::Replay::new(vec![(
            "a line".into(),
            reopen::<Line>(LINE.as_bytes()).unwrap().debrief().unwrap(),
        )])),
        16 => stage.review(),
        17 => saved::<Line>(until_ballot(FULL, 2)),
        18 => saved::<Line>(FULL),
        19 => {
            let rules =
                Rules { level: Level::Full, budget: Some(Budget::Effort(2_000)), ..rules(Mechanism::Concession, 1) };
            let mut game = seated(&case::<Chain>("bakery"), rules, ME);
            advance(&mut game);
            seat(game)
        }
        _ => Box::new(Start::new(launcher.clone()).unwrap()),
    }
}

fn sizes() -> impl Strategy<Value = (u16, u16)> {
    prop_oneof![8 => (80..90_u16, 24..30_u16), 3 => (80..200_u16, 24..70_u16), 1 => (0..80_u16, 0..24_u16)]
}

proptest! {
    #![proptest_config(crate::testing::cases(8))]
    #[test]
    fn no_key_and_no_size_breaks_a_screen(
        steps in prop::collection::vec((prop::sample::select(KEYS.chars().collect::<Vec<_>>()), sizes()), 100),
    ) {
        for number in 0..SCENES {
            let stage = Stage::new();
            let _inside = stage.runtime.enter();
            let mut app = app(scene(&stage, number));
            for &(key, size) in &steps {
                press(&mut app, &key.to_string());
                let screen = if size.0 < 80 { format!("{:?}", app.draw(size).area) } else { text(&app, size) };
                let has_footer = screen.ends_with("quit\n") || screen.ends_with("cancel\n");
                prop_assert!(size.0 < 80 || !app.is_running() || has_footer, "scene {number}:\n{screen}");
            }
        }
    }
}
