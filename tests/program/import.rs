//! From a planner's spreadsheets to a plan.

use crate::home::TempHome;
use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook, Worksheet};

const CLEAN: [&str; 3] = [
    "item,name,setup_cost,holding_cost\n007,Tür,1200.5,0.5\n008,Scharnier für Türen,80,0.25\n",
    "parent,component,quantity\n007,008,2.5\n",
    "item,date,quantity\n007,2027-03-01,1800\n007,2027-03-10,40.5\n007,2027-03-15,3000\n",
];
const GERMAN: [&str; 3] = [
    "Artikelstamm;;;\r\n;;;\r\nArtikelnummer;Bezeichnung;Rüstkosten;Lagerkosten\r\n\
    007;Tür;1.200,50 €;0,5\r\n 008 ;Scharnier für Türen;80,00 €;0,25\r\n;;;\r\n",
    "sep=;\r\nBAUGRUPPE;KOMPONENTE;MENGE\r\n7;8;2,5\r\n",
    "Artikel;Liefertermin;Menge\r\n007;01.03.2027;1.800\r\n007;10.03.2027;40,5\r\n007;15.03.2027;3.000\r\nSumme;;4.840,5\r\n",
];

fn workbook() -> Vec<u8> {
    let (mut book, day) = (Workbook::new(), Format::new().set_num_format("dd/mm/yyyy"));
    book.add_worksheet().write(0, 0, "Notes on this workbook").unwrap();
    for table in CLEAN {
        let sheet = book.add_worksheet();
        for (row, line) in (2..).zip(table.lines()) {
            for (column, cell) in (1..).zip(line.split(',')) {
                match cell.parse::<f64>() {
                    Ok(number) if !cell.starts_with("00") => sheet.write(row, column, number),
                    _ if cell.starts_with("2027") => {
                        sheet.write_with_format(row, column, ExcelDateTime::parse_from_str(cell).unwrap(), &day)
                    }
                    _ => sheet.write(row, column, cell),
                }
                .unwrap();
            }
        }
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn a_chain_is_the_same_however_it_was_saved() {
    let home = TempHome::new();
    for (number, (clean, german)) in CLEAN.iter().zip(GERMAN).enumerate() {
        let tabbed = format!("\u{feff}{}", clean.replace(',', "\t"));
        home.write(&format!("clean/{number}.csv"), clean);
        home.write(&format!("german/{number}.CSV"), encoding_rs::WINDOWS_1252.encode(german).0);
        home.write(
            &format!("utf16/{number}.txt"),
            tabbed.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>(),
        );
    }
    home.write("book.xlsx", workbook());
    let scenarios = ["clean", "german", "utf16", "book.xlsx"].map(|input| {
        home.run(&format!("import {input} --output doors.toml"));
        // Two runs of doors and hinges, and 40.5 doors held for a week.
        assert_eq!(home.json("solve doors.toml")["total_cost"], 2.0 * 1280.5 + 20.25, "{input}");
        home.read("doors.toml")
    });
    assert!(scenarios.iter().all(|scenario| *scenario == scenarios[0]), "{scenarios:#?}");
}

#[test]
fn an_ambiguous_cell_is_named_with_the_flag_that_settles_it() {
    let home = TempHome::new();
    let import = "import orders.csv --setup-cost 9 --holding-cost 1 --bucket month --output out.toml";
    home.write("orders.csv", "item;date;quantity\na;2027-03-01;5\na;03/04/2027;1,800\n");
    home.assert_refused(&format!("{import} --decimal point"), &["orders.csv, cell B3", "03/04/2027", "--date-order"]);
    home.assert_refused(&format!("{import} --date-order dmy"), &["orders.csv, cell C3", "1,800", "--decimal"]);
    assert!(!home.path("out.toml").exists());
    for (flags, demand) in [("dmy --decimal point", "[5, 1800]"), ("mdy --decimal comma", "[6.8]")] {
        home.run(&format!("{import} --date-order {flags}"));
        assert!(home.read("out.toml").contains(demand), "{flags}");
    }
}

#[test]
fn the_sample_export_needs_its_costs_and_says_what_was_assumed() {
    let home = TempHome::new();
    home.write("erp/bom.csv", include_str!("../../assets/sample/bom.csv"));
    home.write("erp/orders.csv", include_str!("../../assets/sample/orders.csv"));
    home.assert_refused("import erp --output out.toml", &["no setup_cost", "--setup-cost"]);
    home.assert_refused("import erp --setup-cost 250 --output out.toml", &["--holding-rate"]);
    let notes = home.run("import erp --setup-cost 250 --holding-rate 0.5% --output out.toml");
    for note in ["\"Qty per\" as quantity", "1 repeat of an assembly", "setup_cost of 7 items comes from the flags"] {
        assert!(notes.contains(note), "{notes}");
    }
    assert_eq!(home.json("solve out.toml")["parties"].as_array().unwrap().len(), 3);
}

#[test]
fn a_line_imports_under_headers_of_its_own() {
    let home = TempHome::new();
    home.write("tasks.csv", "Xq,Time (s),Predecessors\nload,4,-\nweld,9,load\npack,5,\"load, weld\"\n");
    for (layout, stations) in [("straight", 3), ("u", 2)] {
        home.run(&format!("import tasks.csv --column task=Xq --cycle-time 9 --layout {layout} --output out.toml"));
        assert_eq!(home.json("solve out.toml")["station_count"], stations);
    }
}

#[test]
fn the_workbook_templates_import() {
    let home = TempHome::new();
    for (kind, flags, result) in
        [("chain", "", "3 items over 6 periods, 2 parties"), ("line", " --stations 2", "4 tasks")]
    {
        home.run(&format!("new {kind} --output {kind}.xlsx"));
        let notes = home.run(&format!("import {kind}.xlsx --output out.toml{flags}"));
        assert!(notes.contains(result) && !notes.to_lowercase().contains("left out"), "{notes}");
    }
}

/// Two items with demand in two periods, and whatever `edit` makes of them.
fn items(edit: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row_matrix(0, 0, [["item", "party", "1", "2"], ["a", "x", "5", "6"], ["b", "y", "7", "8"]]).unwrap();
    edit(sheet);
    book.add_worksheet().set_name("Old").unwrap().set_hidden(true).write(0, 0, "item").unwrap();
    book.save_to_buffer().unwrap()
}

#[test]
fn a_workbook_is_read_as_its_sheets_show_it() {
    let (home, import) = (TempHome::new(), "import book.xlsx --setup-cost 9 --holding-cost 1 --output out.toml");
    home.write(
        "book.xlsx",
        items(|sheet| {
            sheet.merge_range(1, 1, 2, 1, "both", &Format::new()).unwrap().write(2, 5, 99).unwrap();
            sheet.write(1, 3, Formula::new("=C2*2")).unwrap();
        }),
    );
    let notes = home.run(import);
    for note in ["1 merged cell, such as B2:B3", "column F (no header)", "Old: left out, as it is hidden"] {
        assert!(notes.contains(note), "{notes}");
    }
    assert!(home.warnings(import).contains("every formula is stored as 0"));
    assert_eq!(home.read("out.toml").matches("party = \"both\"").count(), 2);
    for (row, column, cell) in [(1, 1, "B2"), (0, 3, "D1")] {
        home.write(
            "book.xlsx",
            items(|sheet| {
                sheet.write(row, column, Formula::new("=NA()").set_result("#N/A")).unwrap();
            }),
        );
        home.assert_refused(import, &[cell, "the error #N/A"]);
    }
}

#[test]
fn an_erp_export_is_read_with_its_batches_and_purchases_and_warns_of_the_rest() {
    let (home, import) = (TempHome::new(), "import erp --setup-cost 9 --holding-cost 1 --output out.toml");
    home.write("erp/bom.csv", "Parent,Component,Quantity,Base quantity,Scrap %\npaint,resin,250,100,2\n");
    home.write(
        "erp/sales.csv",
        "PO Number,Item,Due date,Qty Ordered\n17,paint,2027-03-02,40\n18,paint,2027-03-09,30\n",
    );
    home.write("erp/purchases.csv", "PO Number,Vendor,Item,Due date,Quantity\n5,Acme,resin,2027-03-03,60\n");
    home.write("erp/staff.csv", "Who,Shift\nA,1\n");
    home.write("out.toml", "edited by hand");
    let warnings = home.warnings(import);
    assert!(warnings.contains("\"Scrap %\" is added") && warnings.contains("left out erp"), "{warnings}");
    let scenario = home.read("out.toml");
    for line in ["resin = 2.55", "demand = [40, 30]", "receipts = [60, 0]", r#"["2027-03-01", "2027-03-08"]"#] {
        assert!(scenario.contains(line), "{scenario}");
    }
    home.run(&import.replace("9", "8"));
    assert_eq!([home.read("out.toml.bak"), home.read("out.toml.bak2")], ["edited by hand", &scenario]);
    home.run("solve out.toml --effort 3000 --output plan.csv");
    assert!(home.read("plan.csv").contains("2027-03-08"));
}
