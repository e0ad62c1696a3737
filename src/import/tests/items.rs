//! Items: stock, units, sources, resources and companies.

use super::*;
use crate::import::mapping::SplitBy;

const WAX: &str = "Item,Due date,Qty\nwax,2027-03-08,10\n";

#[test]
fn stock_adds_up_by_warehouse_and_counts_once_across_files() {
    let by_warehouse = "Item,Warehouse,On hand,Reserved,Backordered\nwax,N,6,0,0\nwax,S,6,0,1\n";
    assert_eq!(tidy(&[by_warehouse, "items>\nItem,On hand\nwax,12\n", WAX]).item("wax").opening_stock, 11.0);
    assert_refused(&[by_warehouse, "items>\nItem,On hand\nwax,13\n", WAX], "is 13 here, and 12 in");
    let blocked = "Item,Location,Qty\nwax,Main,6\nwax,Quarantine,5\n";
    assert_eq!(assert_warns(&[blocked, WAX], "Quarantine").item("wax").opening_stock, 6.0);
    assert_eq!(assert_warns(&["Item,On hand,Allocated\nwax,6,2\n", WAX], "count twice").item("wax").opening_stock, 4.0);
}

#[test]
fn units_are_converted_or_asked_for() {
    let items = "Item,Unit,On hand\nwax,kg,500 g\n";
    for orders in [
        "Item,Week,Qty,UoM\nwax,1,2500,g\n",
        "Item,Week,Qty (g)\nwax,1,2500\n",
        "Item,Week,Qty,UoM,Qty per UoM\nwax,1,5,box,0.5\n",
    ] {
        let wax = tidy(&[items, orders]).item("wax").clone();
        assert_eq!((wax.opening_stock, wax.demand, wax.lot_rules.multiple), (0.5, vec![2.5], None), "{orders}");
    }
    let import = plain(&[items, "Item,Week,Qty,UoM\nwax,1,5,box\n"]);
    let asked = import.account.refusals[0].conversion.as_ref().unwrap();
    assert_eq!((&*asked.unit.name, &*asked.of.name), ("box", "kg"));
}

#[test]
fn lead_times_come_in_any_unit() {
    for (header, cell) in [
        ("Lead time", "1209600"),
        ("Lead time", "2W"),
        ("Wiederbeschaffungszeit (AT)", "6"),
        ("Délai (jours)", "8"),
        ("Lead time,Lead time unit", "2,weeks"),
    ] {
        assert_eq!(tidy(&[&format!("Item,{header}\nwax,{cell}\n"), WAX]).item("wax").lead_time, 2, "{header}");
    }
    let suppliers = "suppliers>\nSupplier ID,Supplier name,Lead time (days)\nS1,Bee Co,14\n";
    assert_eq!(tidy(&["Item,Supplier ID\nwax,S1\n", suppliers, WAX]).item("wax").lead_time, 2);
}

#[test]
fn one_source_gives_all_the_terms() {
    let sources = "Item,Supplier,MOQ,Lead time (weeks),Priority\nwax,Far,500,4,2\nwax,Near,20,1,1\n";
    let wax = tidy(&[sources, WAX]).item("wax").clone();
    assert_eq!((wax.lot_rules.min_lot, wax.lead_time), (20.0, 1));
    assert_eq!(
        assert_warns(&[&sources.replace(",2\n", ",1\n"), WAX], "Far for `wax`").item("wax").lot_rules.min_lot,
        500.0
    );
}

#[test]
fn a_holding_cost_for_a_year_is_shared_out() {
    let import = tidy(&["Item,Unit cost,Holding cost % per year\nwax,200,26\n", WAX]);
    assert!(import.text().contains("holding_cost = 1\n"), "{}", import.text());
    assert!(tidy(&["Item,Annual holding cost\nwax,104\n", WAX]).text().contains("holding_cost = 2\n"));
}

#[test]
fn times_take_the_unit_of_the_capacity() {
    let tables = [
        "Item,Machine,Run time (min),Setup time (h)\nwax,vat,30,2\n",
        "Machine,Capacity (hours),Overtime cost\nvat,40,9\n",
        WAX,
    ];
    let routing = tidy(&tables).item("wax").routing.unwrap();
    assert_eq!((routing.unit_time, routing.setup_time), (0.5, 2.0));
    assert_warns(&[tables[0], WAX], "limit nothing");
}

#[test]
fn an_unknown_column_of_figures_is_never_dropped_in_silence() {
    for cell in ["7", "2027-01-04", "yes"] {
        assert_warns(&[&format!("Item,On hand,Frobnication\nwax,1,{cell}\n"), WAX], "\"Frobnication\" is not read");
    }
    tidy(&["Item,On hand,Frobnication,Weight (kg),Created by\nwax,1,some words,3,jo\n", WAX]);
}

#[test]
fn a_chain_is_split_into_companies_that_each_get_a_brief_of_their_own_figures() {
    let tables = [
        "Parent,Component,Qty\ncandle,wick,1\nwick,yarn,2\n",
        "Item,Setup cost\ncandle,11\nwick,222\nyarn,333\n",
        "Item,1,2,3\ncandle,5,5,5\n",
        "PO,Vendor,Item,Week,Qty\nP1,Spinner,yarn,1,4\n",
    ];
    for (split_by, parties) in [(None, 1), (Some(SplitBy::Supplier), 2), (Some(SplitBy::Level), 3)] {
        let import = import(&tables, &Mapping { options: Options { split_by, ..options() }, ..Mapping::default() });
        let Model::Chain(case) = &import.finished().unwrap().model else { panic!() };
        assert_eq!(case.parties.len(), parties);
        if split_by != Some(SplitBy::Level) {
            continue;
        }
        for (item, setup) in case.model.items.iter().zip(["11", "222", "333"]) {
            let told: Vec<bool> =
                case.roles.iter().map(|role| role.brief.contains(&format!("costs you {setup},"))).collect();
            assert_eq!(told, case.party_ids().map(|party| party == item.party).collect::<Vec<bool>>());
        }
    }
}

#[test]
fn an_assumed_holding_cost_is_rolled_up_only_on_request() {
    let tables = [
        "Parent,Component,Qty\nbox,candle,3\ncandle,wick,2\nlamp,wick,5\n",
        "Item,Holding cost,Yield\nbox,,50%\ncandle,,\nlamp,0.5,\nwick,,\n",
        "Item,1,2,3\nbox,5,5,5\nlamp,1,1,1\n",
    ];
    for (roll_up, costs) in [(false, [1.0, 1.0, 0.5]), (true, [12.0, 2.0, 0.5])] {
        let import = import(&tables, &Mapping { options: Options { roll_up, ..options() }, ..Mapping::default() });
        let Model::Chain(case) = &import.finished().unwrap().model else { panic!() };
        let holding = |id: &str| {
            let item = case.model.item_ids().find(|&item| case.model.items[item].id == id).unwrap();
            case.ledgers[0].rates(item, 1).unwrap().1
        };
        assert_eq!(["box", "candle", "lamp"].map(holding), costs);
        assert_eq!(import.account.notes.iter().any(|note| note.contains("--roll-up")), !roll_up);
    }
}

#[test]
fn a_row_for_all_warehouses_is_not_added() {
    let stock = "Item,Warehouse,On hand\na,East,100\na,West,20\na,All,120\n";
    assert_eq!(tidy(&[stock, "Item,Week,Qty\na,1,10\n"]).item("a").opening_stock, 120.0);
}

#[test]
fn a_lot_rule_is_named_if_it_is_at_odds_with_its_size() {
    let demand = "Item,Week,Qty\na,1,10\n";
    tidy(&["Item,Lot Sizing Rule,Lot Size\na,Fixed,100\nb,Lot-for-lot,0\n", demand]);
    assert_warns(&["Item,Lot Sizing Rule,Lot Size\na,POQ,3\n", demand], "Lot Sizing Rule");
}
