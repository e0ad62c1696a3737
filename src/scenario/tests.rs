//! The benchmark formats, changes by path, and damaged files of every format.

use proptest::prelude::*;

use super::*;
use crate::testing::{cases, damaged};

const REQ: &str = "3 2 1\n\n1 2\n2 0,5\n3 1\n\n1 50\n2 60\n3 70\n\n1 10\n2 20\n\n1 2 3\n2\n3\n\n1 3\n2\n";
const IN2: &str = "3\n4\n5\n6\n1,2\n1,3\n-1,-1\nA remark\n";
const ALB: &str = "<number of tasks>\n3\n\n<cycle time>\n9\n\n<order strength>\n0,667\n\n\
    <task times>\n1 4\n2 5\n3 6\n\n<precedence relations>\n1,2\n1,3\n\n<end>";
const TOURS: [&str; 2] = [
    "NAME: a\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 3.5 4\n3 -1 2\nEOF\n",
    "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1 2\n3\n\
    DISPLAY_DATA_SECTION\n1 0 0\n2 1 1\n3 2 0\n",
];

fn source(text: &str) -> Source {
    Source::from_text("test", text)
}

fn template(kind: usize) -> Source {
    bundled::TEMPLATES[kind].source()
}

fn changed(source: &Source, setting: &str) -> Result<Source, Fault> {
    source.with(&[setting.parse().unwrap()])
}

/// A reader gives a scenario that can be described, or an error with a remedy and no control codes.
pub fn assert_sound(read: Result<Source, Fault>) {
    match read.and_then(Scenario::parse) {
        Ok(scenario) => assert_eq!(printable(&scenario.blurb()), scenario.blurb(), "{:?}", scenario.warnings()),
        Err(fault) => {
            let shown = fault.to_string();
            assert!(shown.contains("help: ") && shown.lines().all(|line| printable(line) == line), "{shown}");
        }
    }
}

#[test]
fn a_req_file_gives_its_costs_demand_components_and_parties() {
    let text = req::convert(&source(REQ), "test", req::Choices { parties: 2, lead_time: 1 }).unwrap();
    for item in [
        "\"1\"\nparty = \"party-1\"\nsetup_cost = 50\nholding_cost = 2\ndemand = [10, 20]\ncomponents = { 2 = 1, 3 = 1 }",
        "\"2\"\nparty = \"party-2\"\nsetup_cost = 60\nholding_cost = 0.5\nlead_time = 1\n",
    ] {
        assert!(text.contains(item), "{text}");
    }
}

#[test]
fn both_line_formats_give_the_same_line() {
    let [in2, alb] = [IN2, ALB].map(|text| albp::convert(&source(text), "test").unwrap());
    assert_eq!(in2, alb.replace("cycle_time = 9\n", ""));
    assert!(alb.contains("cycle_time = 9\n") && alb.ends_with("id = \"3\"\ntime = 6\nafter = [\"1\"]\n"), "{alb}");
}

#[test]
fn a_setting_changes_one_line_and_keeps_its_comment() {
    for (setting, line) in [
        ("item.lamp.setup_cost=75", "setup_cost = 75                 # the cost of an order"),
        ("item.*.demand=+20%", "demand = [0, 36, 42, 36, 48, 54]  # optional"),
        ("item.lamp.demand.3=1", "demand = [0, 30, 1, 30, 40, 45]  # optional"),
        ("item.lamp.components.cable=-10%", "components = { shade = 1, cable = 1.35 }  # optional"),
        ("item.cable.opening_stock=-40", "opening_stock = -20              # optional"),
        ("resource.kiln.capacity.2=8", "capacity = [40, 8, 40, 40, 40, 40]                   # its time"),
    ] {
        let (old, new) = (template(0).text, changed(&template(0), setting).unwrap().text);
        let differing: Vec<&str> = new.lines().zip(old.lines()).filter(|(a, b)| a != b).map(|pair| pair.0).collect();
        assert!(matches!(differing[..], [only] if only.starts_with(line)), "{setting}: {differing:?}");
    }
}

#[test]
fn a_yield_is_one_until_it_is_changed_and_never_more() {
    let yields = |source: &Source| -> Vec<String> {
        source.text.lines().filter_map(|line| line.strip_prefix("yield = ")).map(str::to_owned).collect()
    };
    let lower = changed(&template(0), "item.*.yield=-5%").unwrap();
    assert_eq!(yields(&lower), ["0.95"; 3]);
    assert_eq!(yields(&changed(&lower, "item.lamp.yield=+10%").unwrap()), ["1", "0.95", "0.95"]);
    assert_eq!(yields(&changed(&lower, "item.lamp.yield=-0.15").unwrap()), ["0.8", "0.95", "0.95"]);
}

#[test]
fn a_star_reaches_only_the_items_that_can_wait_or_take_space() {
    let settings = ["item.*.backorder_cost=5", "item.cable.store=kiln", "item.*.unit_space=+50%"];
    let scenario = Scenario::changed(&template(0), &settings.map(|setting| setting.parse().unwrap())).unwrap();
    let Model::Chain(case) = &scenario.model else { panic!("the template is a chain") };
    for item in &case.model.items {
        assert_eq!(item.may_wait, item.id == "lamp");
        assert_eq!(item.storage.map(|storage| storage.unit_space), (item.id == "cable").then_some(1.5));
    }
}

#[test]
fn yields_that_multiply_a_need_beyond_the_limit_are_named() {
    let tiny = changed(&template(0), "item.*.yield=0.000001").unwrap();
    for need in ["item.lamp.safety_stock=5000", "item.lamp.opening_stock=-5000"] {
        let fault = changed(&tiny, need).and_then(Scenario::parse).err().unwrap().to_string();
        assert!(fault.contains("with its yields") && fault.contains("check its `yield`"), "{fault}");
    }
}

#[test]
fn a_new_goal_keeps_the_comments_of_the_old() {
    let text = changed(&source("# Agreed in May\ncycle_time = 30 # the goal\n"), "stations=3").unwrap().text;
    assert_eq!(text, "# Agreed in May\nstations = 3 # the goal\n");
}

#[test]
fn a_slip_in_a_setting_is_named() {
    for (setting, words) in [
        ("item.lmap.setup_cost=1", "did you mean `lamp`"),
        ("item.lamp.setup_cots=1", "did you mean `setup_cost`"),
        ("item.lamp.demand.7=1", "use 1 to 6"),
        ("item.*.demand=20%", "needs a sign"),
        ("item.shade.yield=95%", "set a share like 0.95"),
        ("item.shade.yield=95", "0.95 for 95%"),
        ("item.shade.yield=-100%", "above 0"),
        ("item.shade.yield=1e-9", "below the limit"),
        ("item.shade.backorder_cost=5", "no component, and this one goes into `lamp`"),
        ("item.lamp.backorder_cost.2=5", "set it for all periods first"),
        ("item.lamp.unit_space=2", "names no `store`"),
        ("item.*.unit_space=2", "set a `store` first"),
        ("item.lamp.store=klin", "did you mean `kiln`"),
        ("item.cable.safety_stock=-5", "cannot be negative"),
        ("item.cable.safety_stock=[1, 2]", "there are 6 periods"),
    ] {
        let fault = changed(&template(0), setting).and_then(Scenario::parse).err().unwrap();
        assert!(fault.to_string().contains(words), "{fault}");
    }
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn damaged_scenarios_are_read_or_refused(text in (0..3usize).prop_flat_map(|kind| damaged(&template(kind).text))) {
        assert_sound(Ok(source(&text)));
    }

    #[test]
    fn damaged_settings_are_applied_or_refused(
        text in prop_oneof![damaged("item.lamp.demand.3=+20%"), damaged("item.*.components.cable=[1, 2]")],
    ) {
        if let Ok(setting) = text.parse() {
            assert_sound(template(0).with(&[setting]));
        }
    }

    #[test]
    fn damaged_req_files_are_read_or_refused(text in damaged(REQ), parties in prop::sample::select(&[1, 2, 5][..])) {
        assert_sound(req::convert(&source(&text), "test", req::Choices { parties, lead_time: 1 }).map(|text| source(&text)));
    }

    #[test]
    fn damaged_line_files_are_read_or_refused(text in prop_oneof![damaged(IN2), damaged(ALB)]) {
        assert_sound(albp::convert(&source(&text), "test").and_then(|text| changed(&source(&text), "stations=2")));
    }

    #[test]
    fn damaged_tours_are_read_or_refused(text in prop_oneof![damaged(TOURS[0]), damaged(TOURS[1])]) {
        assert_sound(Ok(Source::from_text("test.tsp", text)));
    }
}
