//! Each scenario in `cases/` gives what `cases/expected.csv` says: a figure (`shop.payment` is that
//! field of that party), or the words that its warning or error must hold.

use std::collections::BTreeSet;
use std::path::Path;

use crate::home::TempHome;
use serde_json::Value;

fn assert_gives(home: &TempHome, file: &str, field: &str, expected: &str) {
    let (command, words) = (format!("solve {file} --json"), expected.split(' ').collect::<Vec<&str>>());
    if field == "error" {
        return home.assert_refused(&command, &[&words[..], &[file]].concat());
    }
    let result: Value = serde_json::from_str(&home.run(&command)).unwrap();
    if field == "warning" {
        let warnings = result["warnings"].to_string();
        return assert!(words.iter().all(|word| warnings.contains(word)), "{file}: {warnings}");
    }
    let figure = match field.split_once('.') {
        Some((id, field)) => {
            &result["parties"].as_array().unwrap().iter().find(|party| party["id"] == id).unwrap()[field]
        }
        None => &result[field],
    };
    assert_eq!(figure.as_f64(), Some(expected.parse().unwrap()), "{file}: {field}");
}

#[test]
fn every_case_gives_its_expected_result() {
    let (home, folder) = (TempHome::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases"));
    let mut files = BTreeSet::new();
    for row in csv::Reader::from_path(folder.join("expected.csv")).unwrap().deserialize() {
        let (file, field, expected): (String, String, String) = row.unwrap();
        home.write(&file, std::fs::read(folder.join(&file)).unwrap());
        assert_gives(&home, &file, &field, &expected);
        files.insert(file);
    }
    assert_eq!(files.len() + 1, folder.read_dir().unwrap().count(), "a scenario has no row in expected.csv");
}
