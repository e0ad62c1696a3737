//! Differences come from the change and not from the search, however short that is.

use proptest::prelude::*;

use super::*;
use crate::chain::Chain;
use crate::colony::Budget;
use crate::haulage::Haulage;
use crate::line::Line;
use crate::scenario::bundled;
use crate::testing::cases;

fn source(name: &str) -> Source {
    bundled::ALL.iter().chain(bundled::TEMPLATES).find(|scenario| scenario.name == name).unwrap().source()
}

fn compared<K: Vary>(name: &str, settings: &[Setting], seed: u64) -> [Column<K>; 2] {
    let (source, run) = (source(name), Run::new(seed, Budget::Effort(600)));
    let base = Column::plan("base", &source, &[], None, &run.part(0, 0.2)).unwrap();
    let variant = Column::plan("variant", &source, settings, Some(&base), &run.part(1, 0.6)).unwrap();
    let mut columns = [base, variant];
    exchange_plans(&mut columns, &run.part(2, 0.2));
    columns
}

/// Checks a scenario against itself, against a copy that differs only in name, and against a cut in `cost`.
fn check<K: Vary>(name: &str, cost: &str, percent: u32, seed: u64) {
    for settings in [&[][..], &[Setting::new("name", "Another name")]] {
        let [base, same] = compared::<K>(name, settings, seed);
        assert_eq!((&same.priced.costs, same.moved_from(&base)), (&base.priced.costs, Vec::new()), "{name}");
    }
    let [base, cut] = compared::<K>(name, &[Setting::new(cost, format!("-{percent}%"))], seed);
    assert!(cut.priced.total <= base.priced.total, "{name}: {} against {}", cut.priced.total, base.priced.total);
}

proptest! {
    #![proptest_config(cases(6))]

    #[test]
    fn no_change_shows_no_difference_and_a_cost_cut_no_rise(seed: u64, percent in prop_oneof![0..2u32, 2..=100u32]) {
        check::<Chain>("e-bikes", "item.*.setup_cost", percent, seed);
        check::<Chain>("heat-pumps", "item.*.holding_cost", percent, seed);
        check::<Chain>("chain", "resource.*.overtime_cost", percent, seed);
        check::<Line>("kettles", "party.*.presence_cost", percent, seed);
        check::<Haulage>("carriers", "party.*.truck_cost", percent, seed);
    }
}

#[test]
fn every_parameter_can_be_turned() {
    fn turn<K: Vary>(name: &str) {
        let (source, all) = (source(name), parameters(&source(name), K::SCHEMA).unwrap());
        assert!(all.len() > 3, "{name}");
        for parameter in all {
            // A full yield can only go down.
            let direction = if parameter.path.ends_with(".yield") { -1 } else { 1 };
            let turned = parameters(&source.with(&[parameter.step(direction, None).0]).unwrap(), K::SCHEMA).unwrap();
            let new = turned.iter().find(|new| new.path == parameter.path).unwrap();
            assert!((new.value - parameter.value) * direction as f64 > 0.0, "{}", parameter.path);
        }
    }
    turn::<Chain>("chain");
    turn::<Line>("line");
    turn::<Haulage>("haulage");
}

/// The figures that a parameter of the chain template passes, from the setting `start` on.
fn turned(start: &str, directions: &[isize]) -> Vec<f64> {
    let start: Setting = start.parse().unwrap();
    let base = source("chain").with(std::slice::from_ref(&start)).unwrap();
    let parameter = |settings: &[Setting]| {
        let all = parameters(&base.with(settings).unwrap(), Chain::SCHEMA).unwrap();
        all.into_iter().find(|parameter| parameter.path == start.path).unwrap()
    };
    let (mut settings, mut figures) = (Vec::new(), Vec::new());
    for &direction in directions {
        let (setting, replaces) = parameter(&settings).step(direction, settings.last());
        if replaces {
            settings.pop();
        }
        settings.push(setting);
        figures.push(parameter(&settings).value);
    }
    figures
}

#[test]
fn a_yield_turns_by_points_and_stays_a_share() {
    assert_eq!(turned("item.shade.yield=0.98", &[1, 1, 1, -1]), [0.99, 1.0, 1.0, 0.99]);
    assert_eq!(turned("item.shade.yield=0.02", &[-1, -1]), [0.01, 0.01]);
}

#[test]
fn turning_owed_stock_up_owes_less() {
    assert_eq!(turned("item.lamp.opening_stock=-40", &[1, 1, -1]), [-36.0, -32.0, -36.0]);
    assert_eq!(turned("item.lamp.opening_stock=-1", &[1, 1]), [0.0, 1.0]);
}
