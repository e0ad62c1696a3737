//! A program in a seat.

use serde_json::Value;

use crate::home::TempHome;

/// The lines that these commands bring.
fn play(home: &TempHome, words: &str, commands: &[&str]) -> Vec<Value> {
    let mut command = assert_cmd::Command::from(home.command(&format!("seat {words} --effort 20000")));
    let output = command.write_stdin(commands.join("\n")).assert().success().get_output().stdout.clone();
    String::from_utf8(output).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

const START: &str = r#"{"do": "start"}"#;
const APPROVE: &str = r#"{"do": "vote", "approve": ["A"]}"#;

#[test]
fn a_basic_game_is_played_to_its_end_and_not_saved() {
    let home = TempHome::new();
    let offer = r#"{"do": "offer", "proposal": "A", "gain": 1}"#;
    let lines = play(&home, "bakery --as mill --rounds 2", &[START, offer, APPROVE, APPROVE]);
    let phases: Vec<&str> = lines.iter().map(|line| line["phase"].as_str().unwrap()).collect();
    assert_eq!(phases, ["briefing", "ballot", "ballot", "ballot", "end"]);
    let own = lines[2]["proposals"].as_array().unwrap().last().unwrap();
    assert_eq!((&own["from"], &own["gain"]), (&"mill".into(), &1.0.into()));
    assert_eq!(lines[3]["score"], lines[1]["proposals"][0]["gain"]);
    assert_eq!(lines[3]["news"][0]["agreed"], "A");
    assert!(!home.path("data").exists());
}

#[test]
fn a_refused_command_changes_nothing() {
    let long = "x".repeat(200_000);
    let bad = [
        "not json",
        &long,
        r#"{"do": "dance"}"#,
        r#"{"do": "vote", "approve": ["Z"]}"#,
        r#"{"do": "vote", "approve": [], "typo": 1}"#,
        r#"{"do": "margin", "percent": 201}"#,
        r#"{"do": "offer", "proposal": "A", "gain": 1e300}"#,
        r#"{"do": "offer", "edits": [{"item": "frame", "period": -5}]}"#,
        r#"{"do": "ask", "party": "frames", "proposal": "A"}"#,
        r#"{"do": "tell", "concern": "none"}"#,
        START,
    ];
    let mut lines = play(&TempHome::new(), "e-bikes --as frames --level full --seed 1", &[&[START], &bad[..]].concat());
    assert_eq!(lines.len(), 2 + bad.len());
    lines[1]["news"] = Value::Array(Vec::new());
    for (position, command) in bad.iter().enumerate() {
        let error = lines[2 + position].as_object_mut().unwrap().remove("error");
        assert!(error.is_some() && lines[2 + position] == lines[1], "{command:.60}");
    }
}

#[test]
fn a_full_game_has_answers_and_is_saved_on_request() {
    let home = TempHome::new();
    let ask = r#"{"do": "ask", "party": "velo", "proposal": "A"}"#;
    let lines = play(&home, "e-bikes --as frames --level full --rounds 1 --save", &[START, ask, APPROVE]);
    assert_eq!((&lines[1]["moves_left"], &lines[2]["moves_left"]), (&2.into(), &1.into()));
    assert_eq!((&lines[2]["news"][1]["type"], &lines[2]["news"][1]["from"]), (&"answer".into(), &"velo".into()));
    let report: Value = serde_json::from_str(&home.run("report last --json")).unwrap();
    let mine = report["games"][0]["parties"].as_array().unwrap().iter().find(|party| party["id"] == "frames").unwrap();
    assert_eq!(mine["score"], lines[3]["score"]);
}

#[test]
fn a_full_game_without_a_seed_is_a_fresh_deal() {
    let seed = |_| play(&TempHome::new(), "bakery --as mill --level full", &[])[0]["seed"].as_u64().unwrap();
    let seeds = [0; 3].map(seed);
    assert!(seeds[0] != seeds[1] || seeds[1] != seeds[2]);
}

#[test]
fn a_case_with_nothing_to_gain_is_called_flat() {
    let verdict = TempHome::new().run("check bakery --game --effort 3000 --set item.*.setup_cost=0");
    assert!(verdict.contains("is flat") && verdict.contains("too little to gain"), "{verdict}");
}
