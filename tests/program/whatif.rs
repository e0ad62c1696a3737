//! What-if questions in scripts, and the files that answers are written to.

use crate::home::TempHome;
use calamine::{Data, Reader, Xlsx};

/// One run for both periods costs 130 and emits 35; two runs cost 200 and emit 10.
const LAMP: &str = r#"format = 1
kind = "chain"
name = "<script>alert(1)</script>"
periods = 2
period_name = "<i>"
currency = "<u>"

[[party]]
id = "maker"
name = "@SUM(1) <img src=x>"

[[item]]
id = "=1+1"
name = "+cmd|<em>"
setup_cost = 100
holding_cost = 1
demand = [12.5, 30]
setup_emissions = 5
holding_emissions = 1
"#;

fn home() -> TempHome {
    let home = TempHome::new();
    home.write("lamp.toml", LAMP);
    home
}

#[test]
fn compare_shows_the_change_and_what_moved() {
    let home = home();
    let same = home.json("compare lamp.toml");
    assert_eq!((&same["base"], same["moved"].as_array().unwrap().len()), (&same["variant"], 0));
    let cut = home.json("compare lamp.toml --set item.*.setup_cost=10");
    assert_eq!([&cut["base"]["total_cost"], &cut["variant"]["total_cost"]], [130.0, 20.0]);
    assert_eq!(cut["moved"][0], "=1+1");
    home.write("other.toml", LAMP.replace("= 100", "= 10"));
    assert_eq!(home.json("compare lamp.toml other.toml"), cut);
    home.assert_refused("compare lamp.toml kettles", &["kettles", "`line`"]);
}

#[test]
fn a_signed_number_changes_a_figure_and_a_bare_one_sets_it() {
    let home = home();
    let total = |change: &str| home.json(&format!("solve lamp.toml --set item.*.{change}"))["total_cost"].clone();
    assert_eq!(["setup_cost=+20", "setup_cost=-20", "setup_cost=20"].map(total), [150.0, 110.0, 40.0]);
    assert_eq!(total("demand=+10"), 140.0);
    home.assert_refused("solve lamp.toml --set max_emissions=+500", &["no figure to change"]);
    home.assert_refused("solve lamp.toml --layout u", &["only to a line"]);
}

#[test]
fn the_frontier_runs_from_the_cheapest_plan_to_the_cleanest() {
    let result = home().json("frontier lamp.toml");
    let point = |plan: &serde_json::Value| ["total_cost", "emissions"].map(|key| plan[key].as_f64().unwrap());
    assert_eq!(
        result["plans"].as_array().unwrap().iter().map(point).collect::<Vec<_>>(),
        [[130.0, 35.0], [200.0, 10.0]]
    );
}

#[test]
fn names_are_no_formulas_in_a_csv_file() {
    let home = home();
    home.json("solve lamp.toml --output plan.csv");
    assert_eq!(
        home.read("plan.csv"),
        "\u{feff}item,name,party,period,arrival,quantity\n'=1+1,'+cmd|<em>,'@SUM(1) <img src=x>,1,1,42.5\n"
    );
}

#[test]
fn a_workbook_holds_names_as_text_and_figures_as_numbers() {
    let home = home();
    home.json("solve lamp.toml --output plan.xlsx");
    let mut book: Xlsx<_> = calamine::open_workbook(home.path("plan.xlsx")).unwrap();
    for name in book.sheet_names() {
        assert!(book.worksheet_formula(&name).unwrap().is_empty(), "{name}");
    }
    let mut cell = |sheet: &str, at: (u32, u32)| book.worksheet_range(sheet).unwrap().get_value(at).cloned().unwrap();
    assert_eq!(cell("Orders", (1, 0)), Data::String("=1+1".to_owned()));
    assert_eq!(cell("Orders", (1, 5)), Data::Float(42.5));
    assert_eq!(cell("Item by period", (3, 3)), Data::Float(30.0));
    assert_eq!(cell("Costs by party", (1, 1)), Data::Float(100.0));
}

#[test]
fn a_page_holds_no_markup_from_names_and_loads_nothing() {
    let home = home();
    for command in ["solve", "compare", "frontier"] {
        home.json(&format!("{command} lamp.toml --output page.html"));
        let page = home.read("page.html");
        assert!(page.contains("alert(1)") && page.contains("<svg"), "{page}");
        for markup in ["<script", "<img", "<i>", "<u>", "<em>", "<link", "://"] {
            assert!(!page.contains(markup), "{command}: {markup}");
        }
    }
}

#[test]
fn an_input_is_never_overwritten() {
    let home = home();
    home.write("lamp.json", LAMP);
    home.write("erp/orders.csv", "item,1\na,5\n");
    for command in [
        "solve lamp.json --output ./lamp.json",
        "frontier lamp.json --output lamp.json",
        "compare lamp.toml lamp.json --output erp/../lamp.json",
        "import erp --setup-cost 1 --holding-cost 1 --output erp/orders.csv",
    ] {
        home.assert_refused(command, &["this is an input"]);
    }
    home.assert_refused("new chain --output lamp.toml", &["exists already"]);
    assert_eq!(["lamp.json", "lamp.toml", "erp/orders.csv"].map(|name| home.read(name)), [LAMP, LAMP, "item,1\na,5\n"]);
}

#[test]
fn reports_show_what_arrives_what_is_kept_and_what_is_owed() {
    let home = home();
    let solve = "solve lamp.toml --set item.*.yield=0.8 --set item.*.safety_stock=10 --set item.*.opening_stock=-7.5";
    let order = home.json(&format!("{solve} --output plan.xlsx"))["orders"][0].take();
    assert_eq!([&order["quantity"], &order["arriving"]], [75.0, 60.0]);

    let mut book: Xlsx<_> = calamine::open_workbook(home.path("plan.xlsx")).unwrap();
    let mut rows = |sheet: &str| -> Vec<String> {
        let line = |row: &[Data]| row[1..].iter().map(Data::to_string).collect::<Vec<_>>().join(",");
        book.worksheet_range(sheet).unwrap().rows().skip(1).map(line).collect()
    };
    assert!(rows("Orders")[0].ends_with(",75,60"));
    assert_eq!(rows("Losses through yield"), ["80,75,60,15"]);
    assert_eq!(rows("Owed and safety stock"), ["7.5,10,1"]);
    assert_eq!(
        rows("Item by period"),
        ["need,,20,30", "order,,75,", "arriving,,60,", "stock,,40,10", "safety stock,,10,10"]
    );
}

#[test]
fn more_demand_orders_no_fraction_of_anything_that_is_counted() {
    let divisible = [
        ("bakery", "sweet-mix plain-mix flour"),
        ("e-bikes", "billet"),
        ("toys", "yellow green red"),
        ("heat-pumps", "casting wire copper-tube copper lamination thin-sheet"),
    ];
    for (scenario, materials) in divisible {
        let result = TempHome::new().json(&format!("solve {scenario} --set item.*.demand=+17%"));
        for order in result["orders"].as_array().unwrap() {
            let is_material = materials.split(' ').any(|material| order["item"] == material);
            assert!(is_material || order["quantity"].as_f64().unwrap().fract() == 0.0, "{scenario}: {order}");
        }
    }
}
