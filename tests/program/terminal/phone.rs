//! A real browser beside the stock `ssh`, at one table.

use serde_json::Value;

use super::chromium::Phone;
use super::hosting::Host;
use crate::home::TempHome;

const MARKS: &str = "[...document.querySelectorAll('[type=radio][checked]')].map(mark => mark.value).join()";

#[test]
fn a_phone_plays_a_whole_game_beside_ssh_across_a_reload_and_a_crash() {
    let Some(phone) = Phone::start() else { return };
    let (home, game) = (TempHome::unpaced(), "--rounds 3 --level full --seed 3 --effort 20000");
    let host = Host::with(&home, "0", &format!("{game} --web 127.0.0.1:0"));
    let mut terminal = host.ssh(&home, host.code(), "");
    terminal.wait("· briefing");
    phone.open(host.printed["seats"][1]["link"].as_str().unwrap());
    phone.tap("Take this seat", 1);
    phone.wait("Your target");
    assert!(!phone.evaluate("location.href").to_string().contains(host.printed["seats"][1]["code"].as_str().unwrap()));
    assert_eq!(phone.evaluate("document.cookie"), "");
    // Whoever joins after the first takes over from a bot in the next round.
    terminal.press("\r");
    phone.tap("Go on", 1);
    terminal.wait("Round 1 of 3 · your vote");
    terminal.press("v\r");
    phone.wait_until("/Round 1 of 3 · (result|your vote)/.test(document.title)");
    if phone.evaluate("document.title.includes('your vote')") == true {
        phone.tap("Veto", 1);
        phone.tap("Submit", 1);
    }
    phone.wait("Round 1: no agreement");
    phone.tap("Go on", 1);

    phone.wait("Round 2 of 3 · your vote");
    phone.tap("Approve", 1);
    phone.tap("Veto", 2);
    phone.wait_until(&format!("{MARKS} == 'yes,no'"));
    phone.tap("See the plan", 1);
    phone.wait("Your costs");
    phone.tap("Vote", 1);
    phone.wait("Proposals");
    phone.reload();
    assert_eq!(phone.evaluate(MARKS), "yes,no");
    phone.tap("Submit", 1);
    phone.wait("Waiting for");

    let (port, printed) = (host.port().to_owned(), host.printed.clone());
    drop(host);
    phone.wait("No connection to the host");
    let host = Host::with(&home, &port, &format!("{game} --web {}", printed["web"].as_str().unwrap()));
    assert_eq!(host.printed, printed);
    let mut terminal = host.ssh(&home, host.code(), "");
    terminal.wait("Round 2 of 3 · your vote");
    phone.wait_until("document.getElementById('offline').hidden");
    terminal.press("ajaja\r");
    phone.wait("Round 2 of 3 · result");
    phone.tap("Go on", 1);
    terminal.wait("· result");
    terminal.press("\r");
    terminal.wait("Round 3 of 3 · your vote");
    terminal.press("ajaja\r");
    phone.wait("Round 3 of 3 · your vote");
    phone.tap("Approve", 1);
    phone.tap("Submit", 1);
    phone.wait("· result");
    phone.tap("Go on", 1);
    phone.wait("How you did");

    home.run("report last --output votes.json");
    let report: Value = serde_json::from_str(&home.read("votes.json")).unwrap();
    let second = report["games"][0]["proposals"].as_array().unwrap().iter().filter(|proposal| proposal["round"] == 2);
    let votes: Vec<String> = second
        .take(2)
        .map(|proposal| format!("{} {}", proposal["votes"][1]["approved"], proposal["votes"][1]["cast_by"]))
        .collect();
    assert_eq!(votes, ["true \"person\"", "false \"person\""]);
}
