//! `antmoot solve`: the seed alone decides the result, and a scenario without a plan is refused.

use crate::home::TempHome;

/// The same seed gives the same bytes on one and two threads.
fn assert_reproducible(arguments: &str, file: Option<(&str, &str)>) {
    let home = TempHome::new();
    if let Some((name, text)) = file {
        home.write(name, text);
    }
    let solve = |threads: u32| home.run(&format!("solve {arguments} --json --seed 7 --threads {threads}"));
    assert_eq!(solve(1), solve(2), "{arguments}");
}

#[test]
fn threads_do_not_change_a_negotiation() {
    for scenario in ["e-bikes", "kettles", "carriers"] {
        for mechanism in ["veto", "concession", "compensation"] {
            for vote in ["--rule approval", "--rule borda --ballot-size 3"] {
                assert_reproducible(&format!("{scenario} --mechanism {mechanism} {vote} --effort 40000"), None);
            }
        }
    }
}

#[test]
fn threads_do_not_change_a_published_method() {
    assert_reproducible("kettles --algorithm v2 --effort 300", None);
    assert_reproducible("carriers --algorithm competants --effort 480", None);
}

#[test]
fn threads_do_not_change_a_balance() {
    let task = |id: usize| {
        let after = if id > 4 { format!("\"{}\"", id - 1 - id * id % 4) } else { String::new() };
        format!("[[task]]\nid = \"{id}\"\ntime = {}\nafter = [{after}]\n", 100 + id * id * 37 % 401)
    };
    let tasks: String = (1..=60).map(task).collect();
    let text = format!("format = 1\nkind = \"line\"\nname = \"Long\"\nlayout = \"u\"\nstations = 19\n{tasks}");
    for layout in ["u", "straight"] {
        assert_reproducible(&format!("long.toml --layout {layout} --effort 50000"), Some(("long.toml", &text)));
    }
}

#[test]
fn threads_do_not_change_a_tour() {
    let cities: String = (1..=150).map(|id| format!("{id} {} {}\n", id * id * 31 % 997, id * id * id % 991)).collect();
    let text =
        format!("NAME: spread\nTYPE: TSP\nDIMENSION: 150\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{cities}EOF\n");
    for (algorithm, effort) in [("auto", 60_000), ("as", 450), ("elitist", 450), ("ranked", 450)] {
        assert_reproducible(
            &format!("spread.tsp --algorithm {algorithm} --effort {effort}"),
            Some(("spread.tsp", &text)),
        );
    }
}

#[test]
fn another_seed_gives_another_search() {
    let orders = |seed: u32| TempHome::new().json(&format!("solve e-bikes --seed {seed}"))["orders"].take();
    assert_ne!(orders(1), orders(2));
}

#[test]
fn a_load_that_no_truck_can_serve_is_refused() {
    let text = r#"
        format = 1
        kind = "haulage"
        name = "Too far"
        horizon = 8
        max_away = 5
        party = [{ id = "north", truck_cost = 20, distance_cost = 1 }]
        place = [{ id = "port", x = 0, y = 0, depot = "north" }, { id = "mill", x = 3, y = 0 }]
        load = [{ id = "steel", from = "port", to = "mill", party = "north" }]
    "#;
    let home = TempHome::new();
    home.write("far.toml", text);
    home.assert_refused("solve far.toml", &["far.toml", "steel", "round trip takes 6", "raise `max_away`"]);
}

#[test]
fn a_chain_that_orders_in_step_finds_its_beat_from_any_seed() {
    let home = TempHome::new();
    let total = |seed: u32| {
        let result =
            home.run(&format!("solve e-bikes --set item.*.setup_cost=+40% --effort 400000 --seed {seed} --json"));
        serde_json::from_str::<serde_json::Value>(&result).unwrap()["total_cost"].as_f64().unwrap()
    };
    // Every item orders in weeks 1, 5, 9 and 13. Three orders each are 0.4% dearer, and no small move away.
    assert_eq!([1, 2, 3, 4].map(total), [107_220.0; 4]);
}

#[test]
fn equal_runs_give_equal_files_whenever_they_are_made() {
    let home = TempHome::new();
    let files = || {
        ["plan.xlsx", "plan.html", "plan.csv"].map(|name| {
            home.json(&format!("solve bakery --output {name}"));
            std::fs::read(home.path(name)).unwrap()
        })
    };
    let first = files();
    std::thread::sleep(std::time::Duration::from_secs(1));
    assert!(files() == first);
}

#[test]
fn a_station_whose_tasks_overfill_a_cell_is_written_in_full() {
    use calamine::{Reader, Xlsx};
    let home = TempHome::new();
    let names: Vec<String> = (0..400).map(|task| format!("Step {task} {}", "x".repeat(80))).collect();
    let mut scenario = "format = 1\nname = \"Long\"\nkind = \"line\"\nlayout = \"u\"\ncycle_time = 400\n".to_owned();
    for (id, name) in names.iter().enumerate() {
        scenario.push_str(&format!("[[task]]\nid = \"t{id}\"\nname = \"{name}\"\ntime = 1\n"));
    }
    home.write("line.toml", scenario);
    home.json("solve line.toml --output plan.xlsx");
    let mut book: Xlsx<_> = calamine::open_workbook(home.path("plan.xlsx")).unwrap();
    let stations = book.worksheet_range("Stations").unwrap();
    let tasks: String = stations.rows().skip(1).map(|row| row[2].to_string()).collect();
    assert_eq!(stations.height(), 3);
    assert!(names.iter().all(|name| tasks.contains(name)));
}
