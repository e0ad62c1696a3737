//! Reads an xls workbook of Excel 5 to 2003. Records are named and numbered as in [MS-XLS] 2.3.

use std::collections::{BTreeSet, HashMap};
use std::io::{Cursor, Read};

use cfb::CompoundFile;

use super::binary::{Fields, SharedStrings, error_name};
use super::collector::Collector;
use super::error::{ReadError, damaged};
use super::format::Format;
use super::grid::{Grid, Merge, Place, Style};
use super::moment::Epoch;
use super::xls_records::{Alphabet, Records};

const FORMULA: u16 = 0x0006;
const EOF: u16 = 0x000A;
const DATE_1904: u16 = 0x0022;
const FILE_PASS: u16 = 0x002F;
const CODE_PAGE: u16 = 0x0042;
const BOUND_SHEET: u16 = 0x0085;
const MUL_RK: u16 = 0x00BD;
/// A Label with fonts, of Excel 5 and 95.
const R_STRING: u16 = 0x00D6;
const XF: u16 = 0x00E0;
const MERGE_CELLS: u16 = 0x00E5;
const SST: u16 = 0x00FC;
const LABEL_SST: u16 = 0x00FD;
const NUMBER: u16 = 0x0203;
const LABEL: u16 = 0x0204;
const BOOL_ERR: u16 = 0x0205;
const STRING: u16 = 0x0207;
const RK: u16 = 0x027E;
const FORMAT: u16 = 0x041E;
const BOF: u16 = 0x0809;

/// BOF.vers of Excel 5 and 95.
const BIFF5: u16 = 0x0500;
/// BoundSheet8.dt of a sheet with cells.
const WORKSHEET: u8 = 0;
/// BoundSheet8.hsState: hidden, or very hidden.
const HIDDEN_BITS: u8 = 0x03;
/// Where XF.cIndent lies, counted from the end of XF.ifmt, and its bits.
const INDENT_OFFSET: usize = 4;
const INDENT_BITS: u8 = 0x0F;
/// A cell names its XF in two bytes, so further ones are of no use.
const STYLES: usize = 1 << 16;
/// An RkRec (2.5.218): a style and a number.
const RK_REC_BYTES: usize = 6;
// The first byte of a FormulaValue (2.5.133) that is no number.
const STRING_RESULT: u8 = 0;
const BOOLEAN_RESULT: u8 = 1;
const ERROR_RESULT: u8 = 2;

/// What the start of the stream says about all sheets.
struct Globals {
    alphabet: Alphabet,
    epoch: Epoch,
    styles: Vec<Style>,
    strings: SharedStrings,
    sheets: Vec<BoundSheet>,
}

struct BoundSheet {
    title: String,
    /// Where its records begin in the stream.
    start: usize,
    is_hidden: bool,
}

pub fn read(bytes: &[u8], collector: &mut Collector<'_>) -> Result<(), ReadError> {
    let stream = workbook_stream(bytes)?;
    let globals = read_globals(&stream)?;
    let starts: BTreeSet<usize> = globals.sheets.iter().map(|sheet| sheet.start).collect();
    if starts.len() < globals.sheets.len() {
        return Err(damaged("its list of sheets is faulty"));
    }
    for sheet in &globals.sheets {
        if sheet.is_hidden {
            collector.leave_out_hidden(&sheet.title)?;
            continue;
        }
        let mut grid = Grid::begin(collector, &sheet.title)?;
        let end = starts.range(sheet.start..).nth(1).copied().unwrap_or(stream.len());
        let records = stream.get(sheet.start..end).ok_or_else(|| damaged("it ends too early"))?;
        read_sheet(Records::new(records), &globals, &mut grid)?;
        grid.finish()?;
    }
    Ok(())
}

fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>, ReadError> {
    let mut file = CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    // An xlsx or xlsb workbook with a password ([MS-OFFCRYPTO] 2.3.4.4).
    if file.is_stream("EncryptedPackage") {
        return Err(ReadError::Password);
    }
    let Some(name) = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name)) else {
        return Err(damaged("it is some other kind of Office document"));
    };
    // A damaged stream can claim any length, but a sound one is shorter than its file.
    let mut stream = Vec::new();
    file.open_stream(name).map_err(damaged)?.take(bytes.len() as u64).read_to_end(&mut stream).map_err(damaged)?;
    Ok(stream)
}

fn read_globals(stream: &[u8]) -> Result<Globals, ReadError> {
    let mut records = Records::new(stream);
    if records.advance()? != BOF {
        return Err(damaged("it does not begin as one of Excel 5 or later"));
    }
    let is_biff5 = records.fields.u16()? == BIFF5;
    let mut alphabet = if is_biff5 { Alphabet::CodePage(encoding_rs::WINDOWS_1252) } else { Alphabet::Unicode };
    let mut epoch = Epoch::default();
    let mut strings = SharedStrings::default();
    let mut formats = HashMap::new();
    let (mut styles, mut sheets) = (Vec::new(), Vec::new());
    loop {
        match records.advance()? {
            EOF => return Ok(Globals { alphabet, epoch, styles, strings, sheets }),
            FILE_PASS => return Err(ReadError::Password),
            DATE_1904 => epoch = Epoch::new(records.fields.u16()? == 1),
            CODE_PAGE if is_biff5 => {
                // Whatever it claims, such a workbook does not hold UTF-16.
                if let Some(encoding) = codepage::to_encoding(records.fields.u16()?)
                    && encoding.is_ascii_compatible()
                {
                    alphabet = Alphabet::CodePage(encoding);
                }
            }
            FORMAT => {
                let id = records.fields.u16()?;
                let code = if is_biff5 { records.short_string(alphabet)? } else { records.string(alphabet)? };
                formats.insert(id, Format::parse(&code));
            }
            XF if styles.len() < STYLES => {
                let _font = records.fields.u16()?;
                let format = Format::by_id(&formats, records.fields.u16()?);
                let indent = match records.fields.0.get(INDENT_OFFSET) {
                    Some(bits) if !is_biff5 => bits & INDENT_BITS,
                    _ => 0,
                };
                styles.push(Style { format, indent });
            }
            SST => {
                // Programs get these counts wrong, so the strings are read to the end of the record.
                let (_uses, _count) = (records.fields.u32()?, records.fields.u32()?);
                while records.has_more()? {
                    strings.push(&records.string(alphabet)?)?;
                }
            }
            BOUND_SHEET => {
                let start = records.fields.u32()? as usize;
                let is_hidden = records.fields.u8()? & HIDDEN_BITS != 0;
                if records.fields.u8()? == WORKSHEET {
                    sheets.push(BoundSheet { title: records.short_string(alphabet)?, start, is_hidden });
                }
            }
            _ => {}
        }
    }
}

fn read_sheet(mut records: Records<'_>, globals: &Globals, grid: &mut Grid<'_, '_>) -> Result<(), ReadError> {
    if records.advance()? != BOF {
        return Err(damaged("the sheet is not where it should be"));
    }
    // A chart on the sheet has a BOF and an EOF of its own, and cell records between them.
    let mut open_charts = 0;
    // The formula whose result the next String record holds.
    let mut awaiting_text = None;
    let mut empty_formulas = 0;
    loop {
        match records.advance()? {
            BOF => open_charts += 1,
            EOF if open_charts == 0 => break,
            EOF => open_charts -= 1,
            _ if open_charts > 0 => {}
            kind @ (NUMBER | RK | LABEL_SST | LABEL | R_STRING | BOOL_ERR) => {
                read_cell(kind, &mut records, globals, grid)?;
            }
            MUL_RK => read_run_of_numbers(records.fields, globals, grid)?,
            FORMULA => {
                let (place, style) = place_and_style(&mut records.fields, globals)?;
                let result = records.fields.array()?;
                grid.count_formula(f64::from_le_bytes(result) == 0.0);
                match result {
                    [STRING_RESULT, .., 0xFF, 0xFF] => awaiting_text = Some((place, style)),
                    [BOOLEAN_RESULT, _, flag, .., 0xFF, 0xFF] => grid.boolean(place, flag != 0)?,
                    [ERROR_RESULT, _, code, .., 0xFF, 0xFF] => grid.error(place, error_name(code))?,
                    [.., 0xFF, 0xFF] => empty_formulas += 1,
                    _ => grid.number(place, f64::from_le_bytes(result), &style.format, globals.epoch)?,
                }
            }
            STRING => {
                if let Some((place, style)) = awaiting_text.take() {
                    grid.text(place, &records.string(globals.alphabet)?, style)?;
                }
            }
            MERGE_CELLS => read_merges(records.fields, grid)?,
            _ => {}
        }
    }
    // The format has no mark for a formula that was never calculated, so export libraries store an empty text.
    if empty_formulas > 0 && empty_formulas == grid.formulas() {
        grid.warn_of_formulas("an empty text");
    }
    Ok(())
}

/// The Cell structure (2.5.19) with which a cell's record begins.
fn place_and_style<'g>(fields: &mut Fields<'_>, globals: &'g Globals) -> Result<(Place, &'g Style), ReadError> {
    let place = (fields.u16()?.into(), fields.u16()?.into());
    Ok((place, Style::among(&globals.styles, fields.u16()?.into())))
}

fn read_cell(
    kind: u16,
    records: &mut Records<'_>,
    globals: &Globals,
    grid: &mut Grid<'_, '_>,
) -> Result<(), ReadError> {
    let (place, style) = place_and_style(&mut records.fields, globals)?;
    match kind {
        NUMBER => grid.number(place, records.fields.f64()?, &style.format, globals.epoch),
        RK => grid.number(place, records.fields.rk_number()?, &style.format, globals.epoch),
        LABEL_SST => grid.text(place, globals.strings.get(records.fields.u32()?)?, style),
        BOOL_ERR => {
            let [value, is_error] = records.fields.array()?;
            if is_error != 0 { grid.error(place, error_name(value)) } else { grid.boolean(place, value != 0) }
        }
        _ => grid.text(place, &records.string(globals.alphabet)?, style),
    }
}

fn read_run_of_numbers(mut fields: Fields<'_>, globals: &Globals, grid: &mut Grid<'_, '_>) -> Result<(), ReadError> {
    let row = u32::from(fields.u16()?);
    let mut column = u32::from(fields.u16()?);
    while fields.0.len() >= RK_REC_BYTES {
        let style = Style::among(&globals.styles, fields.u16()?.into());
        grid.number((row, column), fields.rk_number()?, &style.format, globals.epoch)?;
        column += 1;
    }
    Ok(())
}

fn read_merges(mut fields: Fields<'_>, grid: &mut Grid<'_, '_>) -> Result<(), ReadError> {
    for _ in 0..fields.u16()? {
        let [top, bottom, left, right] = [fields.u16()?, fields.u16()?, fields.u16()?, fields.u16()?].map(u32::from);
        grid.merge(Merge { first: (top, left), last: (bottom, right) })?;
    }
    Ok(())
}
