//! Stores, and demand that may wait.

use super::*;

const DEMAND: &str = "Item,Week,Qty\na,1,10\n";

impl Import {
    /// An item's store, and the space of a unit there.
    #[track_caller]
    fn storage(&self, id: &str) -> Option<(&str, f64)> {
        let storage = self.item(id).storage?;
        Some((&self.chain().resources[storage.resource].id, storage.unit_space))
    }
}

#[test]
fn a_location_with_a_capacity_is_a_store() {
    for (items, stores) in [
        ("item,store,unit_space\na,shed,2\n", "resource,capacity,overtime_cost\nshed,90,25\n"),
        ("item,plant,store,unit_space\na,north,shed,2\n", "store,capacity,overtime_cost\nshed,90,25\n"),
        ("Item,Warehouse,Space per unit\na,Shed,2\n", "Warehouse,Storage capacity,Outside storage cost\nshed,90,25\n"),
        ("Artikel;Lagerort;Platzbedarf\na;shed;2\n", "Lagerort;Lagerkapazität;Außenlagerkosten\nshed;90;25\n"),
        ("Article;Entrepôt;Encombrement\na;shed;2\n", "Entrepôt;Capacité;Coût de stockage externe\nshed;90;25\n"),
        ("Item,Warehouse,Space\na,shed,2\n", "warehouses>\nWarehouse,Name,Space,Overflow cost\nshed,Old barn,90,25\n"),
    ] {
        let import = tidy(&[items, stores, DEMAND]);
        assert_eq!(import.storage("a"), Some(("shed", 2.0)), "{items}");
        assert!(import.text().contains("capacity = 90\novertime_cost = 25\n"), "{}", import.text());
    }
}

#[test]
fn a_mere_location_is_no_store() {
    for header in ["Warehouse", "Store", "Storage location"] {
        let import = tidy(&[&format!("Item,{header},On hand\na,East,4\na,West,3\n"), DEMAND]);
        assert_eq!((import.storage("a"), import.item("a").opening_stock), (None, 7.0), "{header}");
    }
    let plant = "Resource,Capacity (hours),Overtime cost\nNorth,40,5\n";
    assert_eq!(tidy(&["Item,Plant,Lead time\na,North,0\n", plant, DEMAND]).storage("a"), None);
}

#[test]
fn what_a_store_lacks_is_named() {
    let shed = "Warehouse,Capacity,Overtime cost\nshed,90,25\n";
    assert_warns(&["item,store,unit_space\na,shed,2\n", DEMAND], "the space of a unit limits nothing");
    assert_warns(&["Item,Lead time\na,0\n", shed, DEMAND], "no item has these as its store");
    assert_warns(&["Item,Warehouse,On hand\na,shed,4\n", shed, DEMAND], "so each takes 1");
    assert_warns(&["Item,Warehouse,On hand\na,yard,4\na,shed,3\n", shed, DEMAND], "`shed` for `a`");
    assert_warns(&["item,store,unit_space\na,shed,2\n", "store,capacity\nshed,90\n", DEMAND], "outside storage");
}

#[test]
fn a_mapping_can_name_the_store() {
    let columns = vec![(Key::Store, mapping::ColumnName::Number(2)), (Key::UnitSpace, mapping::ColumnName::Number(3))];
    let rule = mapping::TableRule { file: Some("items.csv".to_owned()), columns, ..Default::default() };
    let said = Mapping { options: options(), tables: vec![rule], ..Mapping::default() };
    let (items, shed) = ("items>\nitem,ZZ1,ZZ2\na,shed,2\n", "resource,capacity,overtime_cost\nshed,90,25\n");
    assert_eq!(import(&[items, shed, DEMAND], &said).storage("a"), Some(("shed", 2.0)));
    assert!(import(&[items, DEMAND], &said).doubts().contains("these stores limit nothing: `shed`"));
}

#[test]
fn a_backorder_cost_lets_an_end_product_wait() {
    for header in ["Backorder cost", "Shortage cost per unit", "Fehlmengenkosten", "Coût de retard", "缺货成本"] {
        let import = tidy(&[&format!("Item,{header}\na,8\nb,0\n"), DEMAND]);
        assert!(import.text().contains("backorder_cost = 8\n") && !import.item("b").may_wait, "{header}");
    }
    let yearly = tidy(&["Item,Backorder cost per year\na,104\n", "Item,Date,Qty\na,2027-03-01,10\na,2027-03-09,5\n"]);
    assert!(yearly.text().contains("backorder_cost = 2\n"), "{}", yearly.text());
    let tables = ["Item,Backorder cost\na,8\nb,3\n", "Parent,Component,Qty\na,b,1\n", DEMAND];
    let import = assert_warns(&tables, "the backorder cost is left out for `b`");
    assert!(import.item("a").may_wait && !import.item("b").may_wait);
}

#[test]
fn space_is_converted_into_the_unit_of_its_store() {
    let stores = "Warehouse,Capacity (m3),Overflow cost\nshed,60,25\n";
    let import = plain(&["Item,Store,Space per unit (l)\na,shed,2\n", stores, DEMAND]);
    assert_eq!(import.storage("a"), Some(("shed", 0.002)));
    let import = assert_warns(&["Item,Store,Space per unit (m2)\na,shed,2\n", stores, DEMAND], "different units");
    assert_eq!(import.storage("a"), Some(("shed", 2.0)));
}

#[test]
fn pallets_do_not_make_a_list_of_items_a_bill() {
    let stores = "Warehouse,Capacity,Overflow cost\nshed,60,25\n";
    let import = plain(&["Item,Store,Pallets per unit\na,shed,0.5\n", stores, DEMAND]);
    assert_eq!(import.storage("a"), Some(("shed", 0.5)));
    let import = assert_warns(&["Item,Store,Units per pallet\na,shed,40\n", stores, DEMAND], "Units per pallet");
    assert_eq!(import.storage("a"), Some(("shed", 1.0)));
}

#[test]
fn hours_per_week_are_a_capacity_and_a_week_has_seven_days() {
    let items = "Item,Machine,Unit time (h),Backorder cost per day\na,press,1,9\n";
    let text = plain(&[items, "Machine,Hours per week,Overtime cost\npress,40,45\n", DEMAND]).text().to_owned();
    assert!(text.contains("capacity = 40\n") && text.contains("backorder_cost = 63\n"), "{text}");
}
