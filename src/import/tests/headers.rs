//! What headers are taken for.

use super::super::vocabulary::{figures_of, meanings};
use super::*;
use crate::scenario::keys::chain::ITEM;

#[test]
fn every_spelling_of_the_first_release_keeps_its_meaning() {
    // These keys were split, or take their last meaning from the table.
    let kin = [
        (Key::Party, Key::Supplier),
        (Key::Quantity, Key::Forecast),
        (Key::BaseQuantity, Key::LotSize),
        (Key::Date, Key::OrderDate),
        (Key::LeadTimeDays, Key::LeadTime),
        (Key::LeadTimeWeeks, Key::LeadTime),
        (Key::UnitTime, Key::Time),
    ];
    let mut lost = Vec::new();
    for (name, words) in
        include_str!("../../../tests/formats/headers-1.txt").lines().skip(1).filter_map(|line| line.split_once(':'))
    {
        let key = key_named(name).unwrap();
        assert_eq!(key.name(), name);
        for word in words.split_whitespace().chain([name]) {
            let is_kept = meanings(word).iter().any(|meaning| meaning.key == key || kin.contains(&(key, meaning.key)));
            if !is_kept || key_named(word).is_err() {
                lost.push(word);
            }
        }
    }
    assert_eq!(lost, [""; 0]);
}

#[test]
fn a_header_with_a_word_too_many_is_not_taken_for_the_plain_one() {
    for header in ["Max stock", "Stock value", "Allow negative stock", "Safety time", "Customer lead time"] {
        let keys: Vec<Key> = meanings(header).iter().map(|meaning| meaning.key).collect();
        assert!(keys.iter().all(|&key| key == Key::Ignore), "{header}: {keys:?}");
    }
}

#[test]
fn every_key_has_a_meaning_and_a_name_of_its_own() {
    for key in Key::all() {
        assert!(!key.meaning().is_empty(), "{key:?}");
        assert_eq!(key_named(key.name()), Ok(key));
    }
}

#[test]
fn every_declared_figure_of_an_item_is_read_by_its_name_or_as_said() {
    for figure in figures_of(ITEM) {
        let (name, example) = (figure.declared.name, figure.declared.example);
        let line = format!("\n{name} = {example}\n");
        let items = |header: &str| format!("items>\nitem,{header}\nlamp,{example}\n");
        let demand = "item,period,quantity\nlamp,1,5\n";
        assert!(tidy(&[&items(name), demand]).text().contains(&line), "{name}");

        let columns = vec![(figure.key, mapping::ColumnName::Number(2))];
        let rule = mapping::TableRule { file: Some("items.csv".to_owned()), columns, ..Default::default() };
        let said = Mapping { options: options(), tables: vec![rule], ..Mapping::default() };
        assert!(import(&[&items("ZZ1"), demand], &said).text().contains(&line), "{name}");
    }
}
