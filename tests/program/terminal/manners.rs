//! Signals, settings and the user's files.

use super::window::signal;
use crate::home::TempHome;

#[test]
fn a_signal_hands_the_terminal_back() {
    let home = TempHome::unpaced();
    let mut window = home.antmoot("play bakery --as mill");
    window.wait("· briefing");
    window.press("\r");
    window.wait("· your vote");
    signal("TERM", window.child.process_id().unwrap());
    window.wait("Your game is saved");
    window.assert_restored();
}

#[test]
fn ctrl_c_gives_the_best_plan_so_far() {
    let home = TempHome::unpaced();
    let mut window = home.antmoot("solve heat-pumps --time-limit 600 --output plan.json");
    window.wait("plans");
    window.press("\x03");
    window.wait("Wrote plan.json");
    home.run("check heat-pumps --plan plan.json");
}

#[test]
fn settings_of_the_first_release_still_apply() {
    let home = TempHome::with_settings(include_str!("../../formats/settings-1.toml"));
    let mut window = home.antmoot("play bakery --as mill");
    window.wait("briefing");
    window.press("\r");
    window.wait("y approve");
    assert!(window.screen().is_ascii(), "{}", window.screen());
}

#[test]
fn a_variant_is_saved_with_its_comments_and_never_over_the_original() {
    let (home, original) = (TempHome::unpaced(), include_str!("../../../assets/scenarios/bakery.toml"));
    home.write("mine.toml", original);
    let mut window = home.antmoot("whatif mine.toml");
    window.wait("up to date");
    window.press("+");
    window.wait("The total rises");
    window.press("w\x15mine.toml\r");
    window.wait("exists");
    window.press("\x15more.toml\r");
    window.wait("Saved");
    window.quit("antmoot whatif mine.toml --set 'item.*.demand=+10%'");
    assert_eq!(home.read("mine.toml"), original);
    assert!(
        home.read("more.toml").starts_with("# An invented scenario") && home.read("more.toml").contains("[132, 99,")
    );
}

#[test]
fn hurrying_through_with_enter_does_not_veto_a_ballot_unseen() {
    let home = TempHome::unpaced();
    let mut window = home.antmoot("play bakery --as mill");
    window.wait("· briefing");
    window.press("\r");
    window.wait("· your vote");
    window.press("b\r\r");
    window.wait("Nothing is marked yet");
    window.press("\r");
    window.wait("no agreement");
}
