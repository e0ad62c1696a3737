//! The capacity part of pages and workbooks.

use calamine::{Reader, Xlsx};

use crate::home::TempHome;

/// 130 hours of work fall due within two periods of 60.
const GEARS: &str = r#"format = 1
kind = "chain"
name = "Gears"
periods = 2
resource = [{ id = "hobber", name = "<b>=a!B2's", capacity = 60, overtime_cost = 30 }]
item = [{ id = "gear", name = "<img>", setup_cost = 100, holding_cost = 0.5, demand = [0, 130], resource = "hobber", unit_time = 1 }]
"#;

#[test]
fn a_page_and_a_workbook_explain_an_overload_with_equal_bytes_and_leave_the_result_alone() {
    let home = TempHome::new();
    home.write("gears.toml", GEARS);
    for name in ["plan.html", "plan.xlsx"] {
        let written = |threads: usize| {
            let result = home.json(&format!("solve gears.toml --output {name} --threads {threads}"));
            assert_eq!(result, home.json("solve gears.toml"));
            std::fs::read(home.path(name)).unwrap()
        };
        assert!(written(1) == written(2));
    }
    let page = home.read("plan.html");
    for phrase in ["hours of work by period", "class=\"plot\"", "No plan has less overtime", "Saves 30.00"] {
        assert!(page.contains(phrase), "{phrase}");
    }
    assert!(!page.contains("<img>") && !page.contains("<b>=a"));

    let mut book: Xlsx<_> = calamine::open_workbook(home.path("plan.xlsx")).unwrap();
    let explained = book.worksheet_range("Capacity explained").unwrap();
    assert!(explained.rows().any(|row| row[2].to_string().starts_with("No plan has less overtime")));
    let archive = std::fs::read(home.path("plan.xlsx")).unwrap();
    assert!(String::from_utf8_lossy(&archive).contains("xl/charts/chart1.xml"));
}

#[test]
fn a_comparison_shows_the_variant_and_a_chain_without_resources_shows_nothing() {
    let home = TempHome::new();
    home.write("gears.toml", GEARS);
    home.json("compare gears.toml --set resource.hobber.capacity=200 --output change.html");
    let page = home.read("change.html");
    assert!(page.contains("Capacity in the variant") && page.contains("never over capacity"));
    home.json("solve bakery --output plan.html");
    assert!(!home.read("plan.html").to_lowercase().contains("capacity"));
}
