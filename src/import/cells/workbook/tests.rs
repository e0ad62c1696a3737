//! Tests the workbook reader on files that other programs wrote, and on small ones that are put together here.

use std::io::{Cursor, Read, Write};
use std::path::Path;

use jiff::civil::date;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::format::Format;
use super::moment::{self, Epoch};
use super::xls_records::{Alphabet, Records};
use super::{Workbook, is_workbook, read};
use crate::import::cells::sheet::{Cell, letters};

// The same invented content, written by openpyxl, SheetJS, xlwt (with the 1904 epoch) and odfpy.
const XLSX: &[u8] = include_bytes!("../../../../tests/workbooks/parts.xlsx");
const XLSB: &[u8] = include_bytes!("../../../../tests/workbooks/parts.xlsb");
const XLS: &[u8] = include_bytes!("../../../../tests/workbooks/parts.xls");
const ODS: &[u8] = include_bytes!("../../../../tests/workbooks/parts.ods");
const ALL: [&[u8]; 4] = [XLSX, XLSB, XLS, ODS];
const FIRST_SHEET: &str = "xl/worksheets/sheet1.xml";

type Parts = Vec<(String, Vec<u8>)>;

fn opened(bytes: &[u8]) -> Workbook {
    read(Path::new("book"), bytes).unwrap()
}

fn refusal(bytes: &[u8]) -> String {
    read(Path::new("book"), bytes).unwrap_err().cause().to_owned()
}

/// The cells of the first sheet, as in "A1 text".
fn listed(book: &Workbook) -> Vec<String> {
    let mut lines = Vec::new();
    for row in book.sheets[0].rows() {
        lines.extend(row.cells().map(|(column, cell)| format!("{}{} {}", letters(column), row.number(), cell.text())));
    }
    lines
}

fn unzipped(bytes: &[u8]) -> Parts {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).unwrap();
    let mut parts = Vec::new();
    for index in 0..archive.len() {
        let (mut entry, mut content) = (archive.by_index(index).unwrap(), Vec::new());
        entry.read_to_end(&mut content).unwrap();
        parts.push((String::from_utf8_lossy(entry.name_raw()).into_owned(), content));
    }
    parts
}

fn zipped(parts: &Parts) -> Vec<u8> {
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        writer.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
        writer.write_all(content).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn with_part(bytes: &[u8], name: &str, content: &str) -> Vec<u8> {
    let mut parts = unzipped(bytes);
    parts.retain(|(other, _)| other != name);
    parts.push((name.to_owned(), content.into()));
    zipped(&parts)
}

fn xlsx_with(cells: &str, after: &str) -> Vec<u8> {
    with_part(XLSX, FIRST_SHEET, &format!("<worksheet><sheetData><row>{cells}</row></sheetData>{after}</worksheet>"))
}

fn ods_with(styles: &str, rows: &str) -> Vec<u8> {
    let table = format!("<spreadsheet><table name='Parts'>{rows}</table></spreadsheet>");
    with_part(ODS, "content.xml", &format!("<document><automatic-styles>{styles}</automatic-styles>{table}</document>"))
}

fn compound_file(stream: &str, content: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream(stream).unwrap().write_all(content).unwrap();
    file.into_inner().into_inner()
}

#[test]
fn every_kind_of_workbook_gives_the_same_cells() {
    let expected = [
        Cell::Text("Zahnrad Ø5 & 歯車"),
        Cell::Number(-1234.5),
        Cell::Percent(0.02),
        Cell::Text("00007"),
        Cell::Text("001-2345"),
        Cell::Text("5 kg"),
        Cell::Number(1.125),
        Cell::Number(9.5),
        Cell::Text("0:00:45"),
        Cell::Text("30:00:01.5"),
        Cell::Text("0:40"),
        Cell::Date(date(2026, 3, 1)),
        Cell::Text("true"),
        Cell::Unusable("the error #DIV/0!"),
        Cell::Number(1.0),
        Cell::Number(2.0),
    ];
    let notes = [
        "book, sheet Parts: 1 merged cell, such as A16:A17, counted in full in every row.",
        "book, sheet Old: left out, as it is hidden.",
    ];
    for bytes in ALL {
        assert!(is_workbook(bytes));
        let book = opened(bytes);
        assert_eq!(book.sheets.len(), 1);
        assert_eq!(book.sheets[0].rows().filter_map(|row| row.at(1)).collect::<Vec<_>>(), expected);
        assert_eq!(listed(&book)[28..], ["A16 merged", "B16 1", "A17 merged", "B17 2"]);
        assert_eq!(book.notes, notes);
        assert!(book.warnings.is_empty());
    }
    assert!(!is_workbook(b"PK,Item\n1,A\n"));
}

#[test]
fn formats_change_only_what_they_should() {
    let cases = [
        ("General", 0.5, Cell::Number(0.5)),
        ("0.00E+00", 12.0, Cell::Number(12.0)),
        ("# ?/?", 1.5, Cell::Number(1.5)),
        ("#,##0_);[Red](#,##0)", -7.0, Cell::Number(-7.0)),
        ("0.0%;[Red]-0.0%", -0.1, Cell::Percent(-0.1)),
        ("0\"%\"", 5.0, Cell::Text("5 %")),
        ("00000", 1234567.0, Cell::Text("1234567")),
        ("00000", 7.5, Cell::Number(7.5)),
        ("\"P-\"0000", 7.0, Cell::Text("P-0007")),
        ("[<=99999]00000;00000\\-0000", 12345678.0, Cell::Text("01234-5678")),
        ("[=1]0\" day\";0\" days\"", 3.0, Cell::Text("3 days")),
        ("General\" h\"", 2.5, Cell::Text("2.5 h")),
        ("#,##0\\ \"PCS\"", 1200.0, Cell::Text("1200 PCS")),
        ("0.000 \"kg\"", 0.125, Cell::Text("0.125 kg")),
        ("0.0,\" t\"", 1500.0, Cell::Number(1500.0)),
        ("0.00 \"EUR\"", 5.0, Cell::Number(5.0)),
        ("0.00\\ [$kr.-406]", 5.0, Cell::Number(5.0)),
        ("0.00 \"€/kg\"", 5.0, Cell::Number(5.0)),
        ("mm:ss", 40.0 / 86_400.0, Cell::Text("0:40")),
        ("[h]:mm", -1.5, Cell::Text("-36:00")),
        ("[$-409]h:mm AM/PM", 46_082.75, Cell::Text("18:00")),
        ("mmm", 59.0, Cell::Date(date(1900, 2, 28))),
        ("d.m.yy", 61.0, Cell::Date(date(1900, 3, 1))),
        ("d.m.yy", 1e9, Cell::Unusable("a date or time that is out of range")),
    ];
    for (code, number, expected) in cases {
        assert_eq!(Format::parse(code).show(number, Epoch::Year1900, &mut String::new()), expected, "{code}");
    }
}

#[test]
fn iso_dates_and_times_are_read() {
    let day = Cell::Date(date(2026, 3, 1));
    let cases = [
        ("2026-03-01", day),
        ("2026-03-01T23:00:00.000Z", day),
        ("08:30:00", Cell::Text("8:30:00")),
        ("P1DT2H", Cell::Text("26:00:00")),
    ];
    for (iso, expected) in cases {
        assert_eq!(moment::from_iso(iso, None, &mut String::new()), expected);
    }
}

#[test]
fn formulas_without_results_are_pointed_out() {
    let uncalculated = opened(&xlsx_with("<c><f>1</f><v>1</v></c><c><f>1</f><v/></c><c><v>3</v></c>", ""));
    assert_eq!(listed(&uncalculated), ["A1 1", "B1 a formula that was never calculated", "C1 3"]);
    assert!(uncalculated.warnings.is_empty());
    let uncalculated = opened(&ods_with("", "<table-row><table-cell formula='1'/></table-row>"));
    assert_eq!(listed(&uncalculated), ["A1 a formula that was never calculated"]);

    let zero_in_ods = "<table-row><table-cell formula='1' value-type='float' value='0'/></table-row>";
    for bytes in [xlsx_with("<c><f>1</f><v>0</v></c>", ""), ods_with("", zero_in_ods)] {
        assert!(opened(&bytes).warnings[0].starts_with("book, sheet Parts: every formula is stored as 0."));
    }
}

#[test]
fn cells_are_put_in_order_and_a_merge_hides_what_it_covers() {
    let cells = "<c r='XFD1048576'><v>9</v></c><c r='A2'><v>2</v></c><c r='A1'><v>1</v></c>";
    let book = opened(&xlsx_with(cells, "<mergeCells><mergeCell ref='A1:B3'/><mergeCell ref='C1:C2'/></mergeCells>"));
    assert_eq!(listed(&book), ["A1 1", "A2 1", "A3 1", "XFD1048576 9"]);
}

#[test]
fn indentation_is_kept_through_a_merge() {
    let cell = "<c s='1' t='inlineStr'><is><t>leg</t></is></c>";
    let sheet = xlsx_with(cell, "<mergeCells><mergeCell ref='A1:A2'/></mergeCells>");
    let styles = "<styleSheet><cellXfs><xf/><xf><alignment indent='2'/></xf></cellXfs></styleSheet>";
    let book = opened(&with_part(&sheet, "xl/styles.xml", styles));
    assert_eq!(book.sheets[0].rows().map(|row| row.indent(0)).collect::<Vec<_>>(), [2, 2]);
}

#[test]
fn ods_cells_repeat_and_inherit_their_formats() {
    let styles = "<number-style name='plus'><number min-integer-digits='1'/><text> kg</text></number-style>\
        <number-style name='both'><text>-</text><number/><map condition='value()&gt;=0' apply-style-name='plus'/>\
        </number-style><style name='parent' family='table-cell' data-style-name='both'/>\
        <style name='child' family='table-cell' parent-style-name='parent'/>";
    let rows = "<table-column/><table-column default-cell-style-name='child'/><table-row number-rows-repeated='2'>\
        <table-cell value-type='float' value='4' number-columns-repeated='2'/></table-row>\
        <table-row><table-cell><annotation><p>a remark</p></annotation><p>a<s/><span>b</span></p><p>c</p></table-cell>\
        </table-row>";
    assert_eq!(listed(&opened(&ods_with(styles, rows))), ["A1 4", "B1 4 kg", "A2 4", "B2 4 kg", "A3 a b c"]);
}

#[test]
fn an_xls_string_goes_on_in_the_next_record() {
    let stream = b"\xFC\x00\x05\x00\x03\x00\x00ab\x3C\x00\x03\x00\x01\xAC\x20";
    let mut records = Records::new(stream);
    records.advance().unwrap();
    assert_eq!(records.string(Alphabet::Unicode).unwrap(), "ab€");
}

#[test]
fn a_password_is_named_as_the_cause() {
    let bof_and_file_pass = b"\x09\x08\x02\x00\x00\x06\x2F\x00\x02\x00\x01\x00";
    let locked = [
        compound_file("EncryptedPackage", b"unreadable"),
        compound_file("Workbook", bof_and_file_pass),
        with_part(ODS, "META-INF/manifest.xml", "<manifest><file-entry><encryption-data/></file-entry></manifest>"),
    ];
    for bytes in locked {
        assert_eq!(refusal(&bytes), "this workbook is protected by a password");
    }
}

#[test]
fn other_documents_are_refused() {
    assert!(refusal(&compound_file("WordDocument", b"a letter")).contains("some other kind"));
    assert!(refusal(&with_part(ODS, "content.xml", "<text><table/></text>")).contains("some other kind"));
}

#[test]
fn small_files_cannot_ask_for_much_memory() {
    let far_off = "<table-row number-rows-repeated='4000000000'><table-cell/></table-row>\
        <table-row><table-cell><p>a</p></table-cell></table-row>";
    assert!(refusal(&ods_with("", far_off)).ends_with("a cell lies outside the sheet"));

    let long = format!("<c t='inlineStr'><is><t>{}</t></is></c>", "a".repeat(30_000));
    let merged = xlsx_with(&long, "<mergeCells><mergeCell ref='A1:A1048576'/></mergeCells>");
    assert!(refusal(&merged).starts_with("it holds more than"));

    let styles = format!("<a><numFmt formatCode='{}'/>{}</a>", "0".repeat(100_000), "<xf/>".repeat(10_000));
    assert!(refusal(&with_part(XLSX, "xl/styles.xml", &styles)).starts_with("its cell formats take more than"));
}

fn damage(bytes: &mut Vec<u8>, random: &mut Xoshiro256PlusPlus) {
    let mut below = |bound: usize| random.next_u32() as usize % bound.max(1);
    if below(5) == 0 {
        return bytes.truncate(below(bytes.len()));
    }
    for _ in 0..=below(4) {
        let values = [0, 0xFF, b'0' + below(10) as u8, below(256) as u8];
        let position = below(bytes.len());
        if let Some(byte) = bytes.get_mut(position) {
            *byte = values[below(values.len())];
        }
    }
}

#[test]
fn damaged_workbooks_are_read_or_refused() {
    const ROUNDS: usize = 500;
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for sound in ALL {
        for _ in 0..ROUNDS {
            let mut bytes = sound.to_vec();
            damage(&mut bytes, &mut random);
            let _ = read(Path::new("book"), &bytes);
        }
    }
    // An archive's checksums catch most damage, so the parts are also damaged before they are packed.
    for sound in [XLSX, XLSB, ODS].map(unzipped) {
        for round in 0..ROUNDS {
            let mut parts = sound.clone();
            damage(&mut parts[round % sound.len()].1, &mut random);
            let _ = read(Path::new("book"), &zipped(&parts));
        }
    }
}
