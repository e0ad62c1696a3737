//! Nothing is lost, whatever happens to the program or its folder.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::window::{Window, signal};
use crate::home::TempHome;

fn round(window: &Window) -> usize {
    window.screen().split("Round ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap()
}

#[test]
fn no_confirmed_vote_is_lost_to_a_kill() {
    let home = TempHome::unpaced();
    let mut window = home.antmoot("play e-bikes --as frames --effort 100000");
    let (mut dice, mut confirmed) = (7_u64, 0);
    // Each life sends one vote, and is cut short at some moment before, at or after the result.
    while confirmed < 6 {
        if window.wait_any(&["· briefing", "· your vote"]) == "· briefing" {
            window.press("\r");
            window.wait("· your vote");
        }
        let voted = round(&window);
        assert!(voted > confirmed, "round {voted} came back after round {confirmed} was confirmed");
        confirmed = voted - 1;
        dice = dice.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let end = Instant::now() + Duration::from_micros(1 << ((dice >> 40) % 12 + 6));
        window.press("aaa\r");
        if window.watch(&["· result"], end).is_some() {
            confirmed = voted;
            window.press("\r");
            window.watch(&[], end);
        }
        signal("KILL", window.child.process_id().unwrap());
        window.child.wait().unwrap();
        window = home.antmoot("resume");
    }

    window.wait("· your vote");
    assert!(round(&window) > confirmed);
}

#[test]
fn a_quit_returns_to_the_same_ballot_and_a_second_program_is_refused() {
    let home = TempHome::unpaced();
    let mut window = home.antmoot("play bakery --as mill");
    window.wait("· briefing");
    window.press("\r");
    window.wait("· your vote");
    window.press("aaa\r");
    window.wait("· result");
    window.press("\r");
    window.wait("· your vote");
    // The footer is drawn last, so once it has changed, the rest of the frame is there.
    let settled = |window: &mut Window| {
        window.press("?");
        window.wait("Esc close");
        window.press("?");
        window.wait("a approve");
        window.screen().lines().take(23).map(|line| line.trim_end().to_owned()).collect::<Vec<_>>()
    };
    let ballot = settled(&mut window);
    home.antmoot("resume").wait("has this game open");
    window.quit("antmoot resume");
    let mut window = home.antmoot("resume");
    window.wait("Round 2 of 4 · your vote");
    assert_eq!(settled(&mut window), ballot);
    home.antmoot("replay last").wait("Round 1 of 4 · replay");
}

#[cfg(target_os = "linux")]
#[test]
fn a_game_that_cannot_be_saved_warns_and_goes_on() {
    let home = TempHome::unpaced();
    home.write("data", "a file where the folder should be");
    let mut window = home.antmoot("play bakery --as mill --rounds 2");
    window.wait("cannot be saved");
    assert_eq!(window.play_on(), 2);
    window.quit("could not be saved");
}

/// Starts the program with one function of the C library replaced by one that fails with `error`.
#[cfg(target_os = "linux")]
fn with_failing(home: &TempHome, function: &str, error: &str, arguments: &str) -> Window {
    home.write("fail.c", format!("#include <errno.h>\nint {function}() {{ errno = {error}; return -1; }}\n"));
    let mut compiler = std::process::Command::new("cc");
    compiler.args(["-shared", "-fPIC", "-o", "fail.so", "fail.c"]).current_dir(home.path(""));
    assert!(compiler.status().unwrap().success());
    home.script(&format!("LD_PRELOAD=./fail.so exec \"$ANTMOOT\" {arguments}"))
}

#[cfg(target_os = "linux")]
#[test]
fn without_locks_a_game_is_saved_and_resumed_with_one_warning_each_time() {
    let home = TempHome::unpaced();
    let mut window = with_failing(&home, "flock", "ENOLCK", "play bakery --as mill");
    window.wait("cannot be locked");
    window.press("\r");
    window.wait("· your vote");
    window.press("aaa\r");
    window.wait("· result");
    window.press("\r");
    window.wait("Round 2 of 4 · your vote");
    assert!(!window.screen().contains("cannot be"), "{}", window.screen());
    window.quit("Your game is saved");

    let mut window = with_failing(&home, "flock", "ENOLCK", "resume last");
    window.wait("Round 2 of 4 · your vote");
    window.wait("cannot be locked");
}

#[cfg(target_os = "linux")]
#[test]
fn without_locks_a_workshop_is_saved_with_one_warning_for_all_tables() {
    let home = TempHome::unpaced();
    let mut window = with_failing(&home, "flock", "ENOLCK", "host bakery --tables 3 --headless --listen 127.0.0.1:0");
    window.wait("Only this machine");
    assert_eq!(window.screen().matches("cannot be locked").count(), 1, "{}", window.screen());
    assert!(home.run("resume --list").contains("bakery-workshop"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_game_of_which_nothing_could_be_written_leaves_no_file() {
    let home = TempHome::unpaced();
    let mut window = with_failing(&home, "ftruncate64", "ENOSPC", "play bakery --as mill");
    window.wait("cannot be saved");
    window.press("\r");
    window.wait("· your vote");
    window.quit("could not be saved");
    assert_eq!(games_folder(&home).read_dir().unwrap().count(), 0);
}

fn games_folder(home: &TempHome) -> PathBuf {
    let list = home.run("resume --list");
    list.lines().find_map(|line| line.strip_prefix("Saved in ")).unwrap().into()
}

#[test]
fn last_passes_over_files_that_hold_no_game() {
    let home = TempHome::unpaced();
    let mut window = home.antmoot("play bakery --as mill");
    window.wait("· briefing");
    window.press("\r");
    window.wait("· your vote");
    window.quit("antmoot resume");
    let folder = games_folder(&home);
    std::fs::create_dir(folder.join("later-bakery-workshop")).unwrap();
    for (name, text) in [
        ("later-bakery.jsonl", ""),
        ("later-bakery-2.jsonl", "{\"format\":1,\"tit"),
        ("later-bakery-3.jsonl", "\0\0\0\n"),
        ("later-bakery-workshop/play-1-table-1.jsonl", ""),
    ] {
        std::fs::write(folder.join(name), text).unwrap();
    }
    for name in ["last", "bakery"] {
        let mut window = home.antmoot(&format!("resume {name}"));
        window.wait("Round 1 of 4");
        window.quit("antmoot resume");
    }
    home.assert_refused("report later-bakery", &["this is no saved game"]);
}

#[test]
fn a_workshop_is_resumed_although_some_tables_were_never_saved() {
    let home = TempHome::unpaced();
    let host = |arguments: &str| {
        let mut window = home.antmoot(&format!("{arguments} --headless --listen 127.0.0.1:0"));
        window.wait("Only this machine");
        signal("TERM", window.child.process_id().unwrap());
        assert!(window.child.wait().unwrap().success());
        window.screen()
    };
    host("host bakery --tables 3");
    let workshop = games_folder(&home).read_dir().unwrap().next().unwrap().unwrap().path();
    let journal = |table: usize| workshop.join(format!("play-1-table-{table}.jsonl"));
    for arguments in ["resume last", "host bakery --tables 3"] {
        std::fs::write(journal(1), "").unwrap();
        std::fs::remove_file(journal(2)).unwrap();
        assert!(host(arguments).contains("Resumed"));
        for table in 1..=3 {
            assert!(std::fs::read_to_string(journal(table)).unwrap().starts_with("{\"format\":2"));
        }
    }
}
