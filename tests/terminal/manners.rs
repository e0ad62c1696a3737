//! Signals, settings and the user's files.

use crate::window::Home;

#[test]
fn a_signal_hands_the_terminal_back() {
    let home = Home::new();
    let mut window = home.antmoot("play bakery --as mill");
    window.wait("· briefing");
    window.press("\r");
    window.wait("· your vote");
    window.signal("TERM");
    window.wait("Your game is saved");
    window.assert_restored();
}

#[test]
fn ctrl_c_gives_the_best_plan_so_far() {
    let home = Home::new();
    let mut window = home.antmoot("solve heat-pumps --time-limit 600 --output plan.json");
    window.wait("plans");
    window.press("\x03");
    window.wait("Wrote plan.json");
    assert!(home.command("check heat-pumps --plan plan.json").output().unwrap().status.success());
}

#[test]
fn settings_of_the_first_release_still_apply() {
    let home = Home::with_settings(include_str!("../formats/settings-1.toml"));
    let mut window = home.antmoot("play bakery --as mill");
    window.wait("briefing");
    window.press("\r");
    window.wait("y approve");
    assert!(window.screen().is_ascii(), "{}", window.screen());
}

#[test]
fn a_variant_is_saved_with_its_comments_and_never_over_the_original() {
    let (home, original) = (Home::new(), include_str!("../../assets/scenarios/bakery.toml"));
    let read = |name: &str| std::fs::read_to_string(home.0.path().join(name)).unwrap();
    std::fs::write(home.0.path().join("mine.toml"), original).unwrap();
    let mut window = home.antmoot("whatif mine.toml");
    window.wait("up to date");
    window.press("+");
    window.wait("The total rises");
    window.press("w\x15mine.toml\r");
    window.wait("exists");
    window.press("\x15more.toml\r");
    window.wait("Saved");
    assert_eq!(read("mine.toml"), original);
    assert!(read("more.toml").starts_with("# An invented scenario") && read("more.toml").contains("[132, 99,"));
}
