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
    harmonise(&mut columns, &run.part(2, 0.2));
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
fn every_knob_can_be_turned_up() {
    fn turn<K: Vary>(name: &str) {
        let (source, all) = (source(name), knobs(&source(name), K::DIALS).unwrap());
        assert!(all.len() > 3, "{name}");
        for knob in all {
            let turned = knobs(&source.with(&[knob.step(1, None).0]).unwrap(), K::DIALS).unwrap();
            assert!(turned.iter().any(|new| new.path == knob.path && new.value > knob.value), "{}", knob.path);
        }
    }
    turn::<Chain>("chain");
    turn::<Line>("line");
    turn::<Haulage>("haulage");
}
