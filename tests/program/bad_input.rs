//! Files of format version 1 open, and each way of spoiling one gives a message with the cause.

use crate::home::TempHome;

const CHAIN: &str = include_str!("../formats/scenario-chain-1.toml");
const LINE: &str = include_str!("../formats/scenario-line-1.toml");
const HAULAGE: &str = include_str!("../formats/scenario-haulage-1.toml");

#[test]
fn version_1_scenarios_open_and_their_plans_check() {
    let home = TempHome::new();
    for (text, kind) in [(CHAIN, "chain"), (LINE, "line"), (HAULAGE, "haulage")] {
        home.write("old.toml", text);
        assert_eq!(home.json("solve old.toml --output plan.json")["kind"], kind);
        assert!(home.run("check old.toml --plan plan.json").contains("The plan is valid"));
        home.write("plan.json", &home.read("plan.json")[..60]);
        home.assert_refused("check old.toml --plan plan.json", &["plan.json", "not valid JSON"]);
    }
}

#[test]
fn a_spoilt_scenario_is_refused_with_the_place_and_the_cause() {
    let home = TempHome::new();
    for (text, good, bad, cause) in [
        (CHAIN, "setup_cost = 60", "setup_cost = nan", "`setup_cost` must be a finite number"),
        (CHAIN, "[0, 30,", "[inf, 30,", "`demand` must be a finite number"),
        (CHAIN, "holding_cost = 2.5", "holding_cost = 1e300", "no larger than 1e15"),
        (CHAIN, "setup_cost = 60", "setup_cost = -1", "cannot be negative"),
        (CHAIN, "cable = 1.5", "cable = 1e15", "multiplies its need"),
        (CHAIN, "cable = 1.5", "lamp = 1", "made from itself"),
        (CHAIN, "id = \"cable\"", "id = \"lamp\"", "`lamp` is used twice"),
        (CHAIN, "lead_time", "leadtime", "did you mean `lead_time`"),
        (CHAIN, "periods = 6", "periods = 1000000", "whole number from 1 to"),
        (CHAIN, "format = 1", "format = 2", "newer format"),
        (LINE, "time = 18", "time = nan", "`time` must be a finite number"),
        (LINE, "id = \"motor\"", "id = \"frame\"", "`frame` is used twice"),
        (LINE, "[\"frame\"]", "[\"guard\"]", "before itself"),
        (HAULAGE, "x = 10", "x = -inf", "`x` must be a finite number"),
        (HAULAGE, "id = \"steel\"", "id = \"ore\"", "`ore` is used twice"),
    ] {
        home.write("bad.toml", text.replacen(good, bad, 1));
        home.assert_refused("check bad.toml", &["--> bad.toml:", cause]);
    }
}

#[test]
fn costs_too_large_to_add_up_are_refused() {
    let home = TempHome::new();
    for (text, good, bad) in [
        (CHAIN.replace("unit_time = 0.25", "unit_time = 1e9"), "overtime_cost = 55", "overtime_cost = 1e15"),
        (LINE.replace("strain = 3", "strain = 1e15"), "strain_cost = 40", "strain_cost = 1e15"),
        (HAULAGE.to_owned(), "distance_cost = 1.1", "distance_cost = 1e15"),
    ] {
        home.write("bad.toml", text.replacen(good, bad, 1));
        home.assert_refused("solve bad.toml --effort 100", &["bad.toml", "add up to more than 1e15"]);
    }
}

#[test]
fn empty_and_cut_off_files_and_folders_are_named_as_such() {
    let home = TempHome::new();
    for (name, cut, cause) in [
        ("a.toml", &CHAIN[..CHAIN.find("35, 30").unwrap()], "not valid TOML"),
        ("a.IN2", "3\n4\n5\n", "cut off"),
        ("a.alb", "<number of tasks>\n2\n<task times>\n1 4\n", "cut off"),
        ("a.tsp", "DIMENSION: 2\nEDGE_WEIGHT_TYPE: ATT\nNODE_COORD_SECTION\n1 0 0\n", "DIMENSION calls for 6"),
        ("a.req", "1 1 1\n\n1 2\n", "lacks the setup costs"),
        ("a.csv", "task,time\na,4\nb", "cell B3: the time is missing"),
        ("a.xlsx", "PK\u{3}\u{4}\u{14}", "no readable workbook"),
    ] {
        let is_imported = ["a.req", "a.csv", "a.xlsx"].contains(&name);
        let command = if is_imported { format!("import {name} --output out.toml") } else { format!("check {name}") };
        for (text, cause) in [("", "empty"), (cut, cause)] {
            home.write(name, text);
            home.assert_refused(&command, &[name, cause]);
        }
    }
    home.write("folder/notes.md", "");
    home.assert_refused("check folder", &["this is a folder"]);
    home.assert_refused("check a.csv", &["antmoot import"]);
    home.assert_refused("import folder --output out.toml", &["holds no CSV file"]);
    home.assert_refused("solve bakery --output folder", &["this is a folder"]);
}

#[test]
fn a_spoilt_cell_is_named() {
    let home = TempHome::new();
    for (row, cause) in [
        ("b,NaN", "cell B3: `NaN` is not a length of time"),
        ("b,1e999", "cell B3: `1e999` is not a length of time"),
        ("b,1e300", "cell B3: `1e300` is too large"),
        ("a,5", "cell A3: the task `a` is listed twice"),
    ] {
        home.write("tasks.csv", format!("task,time\na,4\n{row}\n"));
        home.assert_refused("import tasks.csv --stations 2 --output out.toml", &[cause]);
    }
}

#[test]
fn a_file_past_a_limit_is_refused() {
    let home = TempHome::new();
    std::fs::File::create(home.path("big.toml")).unwrap().set_len(65 << 20).unwrap();
    home.assert_refused("check big.toml", &["larger than 64 MB"]);
    let parties: String = (0..31).map(|number| format!("[[party]]\nid = {number}\n")).collect();
    for (text, cause) in [
        (format!("{CHAIN}{parties}"), "the limit is 32"),
        (format!("a = {}{}", "[".repeat(50_000), "]".repeat(50_000)), "recurs"),
        (format!("a = [{}]", "0,".repeat(6_000_000)), "more than 6000000 values"),
    ] {
        home.write("big.toml", text);
        home.assert_refused("check big.toml", &[cause]);
    }
}
