//! Suspending, continuing and hanging up, with a shell that controls jobs and without one.

use std::io::Read;
use std::net::TcpStream;
use std::time::{Duration, Instant};

use super::window::{PATIENCE, Window, signal};
use crate::home::TempHome;

const PLAY: &str = "\"$ANTMOOT\" play bakery --as mill";
const HOST: &str = "\"$ANTMOOT\" host bakery --headless --listen 127.0.0.1:0";

/// A folder with `wrapper`, a script that runs a command as its child and notes both process ids.
fn folder_with_wrapper(command: &str) -> TempHome {
    let home = TempHome::unpaced();
    let wrapper = format!("echo $$ > wrapper.pid\nsh -c 'echo $$ > child.pid; exec {command}'\necho Ended with $?\n");
    home.write("wrapper", wrapper);
    home
}

fn process_id(home: &TempHome, name: &str) -> u32 {
    home.read(&format!("{name}.pid")).trim().parse().unwrap()
}

fn shell(home: &TempHome, first_command: &str) -> Window {
    let mut window = home.script("PS1='prompt> ' ENV= exec sh -i");
    window.wait("prompt>");
    window.press(&format!("{first_command}\r"));
    window
}

fn is_stopped(process: u32) -> bool {
    std::fs::read_to_string(format!("/proc/{process}/status")).unwrap().contains("State:\tT")
}

fn wait_until(what: &str, holds: impl Fn() -> bool) {
    let deadline = Instant::now() + PATIENCE;
    while !holds() {
        assert!(Instant::now() < deadline, "waited in vain until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// Waits for the whole briefing. The footer is drawn last.
fn wait_for_briefing(window: &mut Window) {
    window.wait("· briefing");
    window.wait("q quit");
}

fn assert_plays_on(window: &mut Window, last_words: &str) {
    wait_for_briefing(window);
    window.press("\r");
    window.wait("· your vote");
    window.press("q");
    window.wait(last_words);
    window.assert_restored();
}

#[test]
fn without_a_shell_to_return_to_the_game_goes_on() {
    let home = folder_with_wrapper(PLAY);
    for line in [format!("echo $$ > child.pid; exec {PLAY}"), "exec sh wrapper".to_owned()] {
        let mut window = home.script(&line);
        wait_for_briefing(&mut window);
        window.clear();
        window.press("\x1a");
        wait_for_briefing(&mut window);
        window.clear();
        signal("TSTP", process_id(&home, "child"));
        assert_plays_on(&mut window, "Your game is saved");
    }
}

#[test]
fn ctrl_z_returns_to_the_shell_and_fg_draws_the_screen_again() {
    let home = folder_with_wrapper(PLAY);
    for command in [PLAY, "sh wrapper"] {
        let mut window = shell(&home, command);
        wait_for_briefing(&mut window);
        window.press("\x1a");
        window.wait("Stopped");
        window.assert_restored();
        window.press("fg\r");
        assert_plays_on(&mut window, "Your game is saved");
    }
}

#[test]
fn a_tstp_from_outside_stops_the_program_and_not_its_script() {
    let home = folder_with_wrapper(PLAY);
    let mut window = shell(&home, "sh wrapper");
    wait_for_briefing(&mut window);
    let program = process_id(&home, "child");
    signal("TSTP", program);
    window.wait("sh wrapper");
    wait_until("the program stops", || is_stopped(program));
    assert!(!is_stopped(process_id(&home, "wrapper")));
    signal("CONT", program);
    assert_plays_on(&mut window, "Ended with 0");
}

#[test]
fn a_tstp_stops_a_headless_host_and_not_its_script() {
    let home = folder_with_wrapper(HOST);
    let mut window = shell(&home, "sh wrapper");
    window.wait("Only this machine");
    let host = process_id(&home, "child");
    signal("TSTP", host);
    wait_until("the host stops", || is_stopped(host));
    assert!(!is_stopped(process_id(&home, "wrapper")));
    signal("CONT", host);
    signal("TERM", host);
    window.wait("Ended with 0");
}

#[test]
fn a_hang_up_ends_a_headless_host() {
    let home = folder_with_wrapper(HOST);
    let mut window = home.script("exec sh wrapper");
    window.wait("Only this machine");
    signal("HUP", process_id(&home, "child"));
    window.wait("Ended with 0");
}

#[test]
fn under_nohup_a_headless_host_outlives_a_hang_up() {
    let home = TempHome::unpaced();
    home.write("seats.json", "");
    let mut window = home.script(&format!("exec nohup {HOST} > seats.json 2> log"));
    wait_until("the seats are printed", || home.read("seats.json").ends_with('\n'));
    let seats: serde_json::Value = serde_json::from_str(&home.read("seats.json")).unwrap();
    let host = window.child.process_id().unwrap();
    signal("HUP", host);
    // A host that is closing might still greet a first guest.
    for _ in 0..3 {
        let mut greeting = [0; 4];
        TcpStream::connect(seats["address"].as_str().unwrap()).unwrap().read_exact(&mut greeting).unwrap();
        assert_eq!(&greeting, b"SSH-");
        std::thread::sleep(Duration::from_millis(100));
    }
    signal("TERM", host);
    assert!(window.child.wait().unwrap().success());
}
