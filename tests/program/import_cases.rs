//! Each folder of tables in `import/` gives the plan in `import/expected.csv`: `wick=80` is ordered in all, `wick@2=80`
//! in period 2, and `cut<fold` is a working order. Without a plan, a warning must hold one of the words under `told`.

use std::path::Path;

use serde_json::Value;

use crate::home::TempHome;

fn holds(fact: &str, result: &Value) -> bool {
    let list = |key: &str| result[key].as_array().cloned().unwrap_or_default();
    if let Some((before, after)) = fact.split_once('<') {
        let order: Vec<Value> =
            list("stations").iter().flat_map(|station| station["front"].as_array().unwrap().clone()).collect();
        let place = |task: &str| order.iter().position(|known| known == task).unwrap();
        return place(before) < place(after);
    }
    let (subject, value) = fact.rsplit_once('=').unwrap();
    let value: f64 = value.parse().unwrap();
    if subject == "stations" {
        return result["station_count"].as_f64() == Some(value);
    }
    let (item, period) = subject.split_once('@').map_or((subject, None), |(item, period)| (item, period.parse().ok()));
    let is_meant = |order: &&Value| order["item"] == item && period.is_none_or(|period: i64| order["period"] == period);
    let ordered: f64 = list("orders").iter().filter(is_meant).map(|order| order["quantity"].as_f64().unwrap()).sum();
    (ordered - value).abs() < 1e-6
}

#[test]
fn every_case_gives_its_plan_or_its_warning_and_so_does_its_saved_mapping() {
    let (folder, mut count) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/import"), 0);
    for row in csv::Reader::from_path(folder.join("expected.csv")).unwrap().deserialize() {
        let (case, flags, plan, told): (String, String, String, String) = row.unwrap();
        let home = TempHome::new();
        for file in folder.join(&case).read_dir().unwrap().map(Result::unwrap) {
            home.write(&format!("in/{}", file.file_name().display()), std::fs::read(file.path()).unwrap());
        }
        let warnings =
            home.warnings(&format!("import in {flags} --output out.toml --save-mapping map.toml")).to_lowercase();
        let result = home.json("solve out.toml");
        if plan.is_empty() {
            assert!(told.to_lowercase().split('|').any(|word| warnings.contains(word)), "{case}: {warnings}");
        } else {
            plan.split(';').for_each(|fact| assert!(holds(fact, &result), "{case}: {fact} in {result}"));
        }
        let scenario = home.read("out.toml");
        home.run("import in --mapping map.toml --output out.toml");
        assert_eq!(home.read("out.toml"), scenario, "{case}");
        count += 1;
    }
    assert_eq!(count + 1, folder.read_dir().unwrap().count(), "a case has no row in expected.csv");
}
