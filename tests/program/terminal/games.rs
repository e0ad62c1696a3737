//! Whole games, from the start screen to the report.

use crate::home::TempHome;

/// Plays a seat to the end, and returns the saving that the report states.
fn whole_game(arguments: &str) -> f64 {
    let home = TempHome::unpaced();
    let mut window = home.antmoot(arguments);
    window.wait("· briefing");
    assert!(window.play_on() >= 2);
    window.quit("antmoot report");
    saving(&home)
}

fn saving(home: &TempHome) -> f64 {
    let report = home.command("report last --json").output().unwrap().stdout;
    let report: serde_json::Value = serde_json::from_slice(&report).unwrap();
    let game = &report["games"][0];
    assert_eq!(game["finished"], true);
    let alone = game["parties"].as_array().unwrap().iter().map(|party| party["alone_cost"].as_f64().unwrap());
    (alone.sum::<f64>() - game["total_cost"].as_f64().unwrap()).floor()
}

#[test]
fn a_newcomer_plays_a_chain_from_the_start_screen() {
    let home = TempHome::unpaced();
    let mut window = home.antmoot("");
    window.wait("Choose a scenario");
    window.press("j\r");
    window.wait("Valley Mill");
    window.press("\r");
    window.wait("You bake biscuits");
    window.press("\r");
    window.wait("· your vote");
    for (key, text) in [("2", "Crackers"), ("3", "Valley Mill"), ("4", "pheromone"), ("?", "This help")] {
        window.press(key);
        window.wait(text);
    }
    window.press("?1vvv\r");
    window.wait("Round 1 of 4 · result");
    assert_eq!(window.play_on(), 3);
    window.quit("antmoot report");
    assert!(saving(&home) > 0.0);
}

#[test]
fn a_line_is_negotiated() {
    assert!(whole_game("play kettles --as wiring --rounds 3") > 0.0);
}

#[test]
fn carriers_pool_their_loads() {
    assert!(whole_game("play carriers --as coast --rounds 3") > 0.0);
}

#[test]
fn two_players_share_a_keyboard_behind_a_cover() {
    let home = TempHome::unpaced();
    let mut window = home.antmoot("play bakery --as bakery --as mill --rounds 1");
    for (name, brief) in [("Corner Bakery", "You bake biscuits"), ("Valley Mill", "You blend")] {
        window.wait(&format!("Pass the keyboard to {name}"));
        window.press("\r");
        window.wait(brief);
        window.press("\r");
        window.wait("· your vote");
        window.press("aaa\r");
    }
    window.wait("· result");
    assert_eq!(window.play_on(), 0);
    window.quit("antmoot report");
    assert!(saving(&home) > 0.0);
}

#[test]
fn the_demo_tells_its_story() {
    let home = TempHome::unpaced();
    let mut window = home.antmoot("demo bakery");
    for title in ["THE CHAIN", "ALONE COSTS", "VETOES GET THIS FAR", "EVERYONE GAINS", "WHO PAYS WHOM", "IS WORTH"] {
        window.wait(title);
        window.press("\r");
    }
    window.press("q");
    assert!(window.child.wait().unwrap().success());
}
