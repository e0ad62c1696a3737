//! The stock `ssh` against a host on loopback.

use super::hosting::Host;
use super::window::signal;
use crate::home::TempHome;

#[test]
fn openssh_plays_a_line_across_a_restart_of_the_host() {
    let home = TempHome::unpaced();
    let host = Host::start(&home, "0");
    host.ssh(&home, "aaaaa-aaaaa", "").wait("Permission denied");
    host.ssh(&home, host.code(), "true").wait("request failed");
    let mut window = host.ssh(&home, host.code(), "");
    window.wait("· briefing");
    window.press("\r");
    window.wait("· your vote");
    window.press("ajaja\r");
    window.wait("Round 1 of 2 · result");
    let (port, printed) = (host.port().to_owned(), host.printed.clone());
    drop(host);
    let host = Host::start(&home, &port);
    assert_eq!(host.printed, printed);
    let mut window = host.ssh(&home, host.code(), "");
    window.wait("Round 2 of 2 · your vote");
    window.press("ajaja\r");
    window.wait("· result");
    assert_eq!(window.play_on(), 0);
    window.quit("same code");
}

#[test]
fn a_host_that_ends_hands_its_guests_their_terminals_back() {
    let home = TempHome::unpaced();
    let host = Host::start(&home, "0");
    let mut window = host.ssh(&home, host.code(), "");
    window.wait("· briefing");
    signal("TERM", host.child.id());
    window.wait("The host has stopped");
    window.assert_restored();
}

#[test]
fn printed_codes_survive_another_number_of_tables_but_not_a_new_workshop() {
    let home = TempHome::unpaced();
    let [two, one, changed, new, again] =
        ["--tables 2", "", "--tables 2 --cycle-time 61", "--tables 3 --new", "--tables 2"].map(|options| {
            let host = Host::with(&home, "0", options);
            host.ssh(&home, host.code(), "").wait("· briefing");
            host.printed["seats"].as_array().unwrap().clone()
        });
    assert_eq!((&two[..one.len()], two.len()), (&one[..], 2 * one.len()));
    assert_eq!(changed, two);
    assert_ne!(new[0], one[0]);
    assert_eq!(again[..], new[..two.len()]);
}

#[test]
fn an_ssh_that_refuses_chacha_gets_in_by_aes() {
    let home = TempHome::unpaced();
    let host = Host::start(&home, "0");
    for cipher in ["aes256-gcm@openssh.com", "aes128-gcm@openssh.com", "aes256-ctr", "aes128-ctr"] {
        host.ssh(&home, host.code(), &format!("-c {cipher} -o KexAlgorithms=ecdh-sha2-nistp256")).wait("· briefing");
    }
}
