//! Reads an xlsb workbook. Records are named and numbered as in [MS-XLSB] 2.3, without the prefix Brt.

use std::collections::HashMap;
use std::io::{BufRead, Read};

use super::archive::Archive;
use super::binary::{Fields, SharedStrings, cut_short, error_name, utf16_units};
use super::collector::Collector;
use super::error::{ReadError, damaged};
use super::format::Format;
use super::grid::{Grid, Merge, Place, Style};
use super::moment::Epoch;

pub const WORKBOOK: &str = "xl/workbook.bin";
const STYLES: &str = "xl/styles.bin";
const STRINGS: &str = "xl/sharedStrings.bin";

const ROW_HDR: u32 = 0;
const CELL_BLANK: u32 = 1;
const CELL_RK: u32 = 2;
const CELL_ERROR: u32 = 3;
const CELL_BOOL: u32 = 4;
const CELL_REAL: u32 = 5;
const CELL_ST: u32 = 6;
const CELL_ISST: u32 = 7;
const FMLA_STRING: u32 = 8;
const FMLA_NUM: u32 = 9;
const FMLA_BOOL: u32 = 10;
const FMLA_ERROR: u32 = 11;
/// The records from here to `SHORT_ISST` are those from `CELL_BLANK` on, for the next column and without its number.
/// The specification leaves them out, but Excel reads them and SheetJS writes them.
const SHORT_BLANK: u32 = 12;
const SHORT_ISST: u32 = 18;
const SST_ITEM: u32 = 19;
const FMT: u32 = 44;
const XF: u32 = 47;
const CELL_R_STRING: u32 = 62;
const END_SHEET: u32 = 130;
const WB_PROP: u32 = 153;
const BUNDLE_SH: u32 = 156;
const MERGE_CELL: u32 = 176;
const BEGIN_CELL_XFS: u32 = 617;
const END_CELL_XFS: u32 = 618;

/// BrtWbProp.f1904.
const IS_1904: u8 = 0x01;
/// Cell.iStyleRef (2.5.9), which shares four bytes with some flags.
const STYLE_BITS: u32 = 0x00FF_FFFF;
/// The length of an XLNullableWideString that is absent.
const NO_STRING: u32 = u32::MAX;
/// Far more than the longest text takes with all its fonts. No more of a record is kept in memory.
const RECORD_BYTES: u64 = 1 << 20;

struct Globals {
    epoch: Epoch,
    styles: Vec<Style>,
    strings: SharedStrings,
}

struct BundleSheet {
    title: String,
    relationship: String,
    is_hidden: bool,
}

pub fn read(archive: &mut Archive<'_>, collector: &mut Collector<'_>) -> Result<(), ReadError> {
    let (sheets, epoch) = read_workbook(archive)?;
    let globals = Globals { epoch, styles: read_styles(archive)?, strings: read_strings(archive)? };
    let mut links = archive.relationships(WORKBOOK)?;
    for sheet in sheets {
        let link = links.remove(&sheet.relationship).ok_or_else(|| damaged("its list of sheets is faulty"))?;
        if !link.is_worksheet {
            continue;
        }
        if sheet.is_hidden {
            collector.leave_out_hidden(&sheet.title)?;
            continue;
        }
        let mut grid = Grid::begin(collector, &sheet.title)?;
        read_sheet(Records::new(archive.open(&link.part)?), &globals, &mut grid)?;
        grid.finish()?;
    }
    Ok(())
}

fn read_workbook(archive: &mut Archive<'_>) -> Result<(Vec<BundleSheet>, Epoch), ReadError> {
    let mut records = Records::new(archive.open(WORKBOOK)?);
    let (mut sheets, mut epoch) = (Vec::new(), Epoch::default());
    while let Some((kind, mut fields)) = records.next()? {
        if kind == WB_PROP {
            epoch = Epoch::new(fields.u8()? & IS_1904 != 0);
        } else if kind == BUNDLE_SH {
            let is_hidden = fields.u32()? != 0;
            let _tab = fields.u32()?;
            let relationship = wide_string(&mut fields)?;
            // A macro module is listed too, but has no part.
            if !relationship.is_empty() {
                sheets.push(BundleSheet { title: wide_string(&mut fields)?, relationship, is_hidden });
            }
        }
    }
    Ok((sheets, epoch))
}

fn read_styles(archive: &mut Archive<'_>) -> Result<Vec<Style>, ReadError> {
    let mut styles = Vec::new();
    if !archive.has(STYLES) {
        return Ok(styles);
    }
    let mut records = Records::new(archive.open(STYLES)?);
    let mut formats = HashMap::new();
    // The named styles come first, as XF records too.
    let mut are_for_cells = false;
    while let Some((kind, mut fields)) = records.next()? {
        match kind {
            FMT => {
                let id = fields.u16()?;
                formats.insert(id, Format::parse(&wide_string(&mut fields)?));
            }
            BEGIN_CELL_XFS => are_for_cells = true,
            XF if are_for_cells => {
                let _parent = fields.u16()?;
                let format = Format::by_id(&formats, fields.u16()?);
                let (_font, _fill, _border) = (fields.u16()?, fields.u16()?, fields.u16()?);
                let [_rotation, indent] = fields.array()?;
                styles.push(Style { format, indent });
            }
            END_CELL_XFS => break,
            _ => {}
        }
    }
    Ok(styles)
}

fn read_strings(archive: &mut Archive<'_>) -> Result<SharedStrings, ReadError> {
    let mut strings = SharedStrings::default();
    if !archive.has(STRINGS) {
        return Ok(strings);
    }
    let mut records = Records::new(archive.open(STRINGS)?);
    while let Some((kind, mut fields)) = records.next()? {
        if kind == SST_ITEM {
            strings.push(&rich_string(&mut fields)?)?;
        }
    }
    Ok(strings)
}

fn read_sheet(mut records: Records<impl BufRead>, globals: &Globals, grid: &mut Grid<'_, '_>) -> Result<(), ReadError> {
    let (mut row, mut next_column) = (0, 0);
    while let Some((kind, mut fields)) = records.next()? {
        match kind {
            ROW_HDR => (row, next_column) = (fields.u32()?, 0),
            CELL_BLANK..=FMLA_ERROR | CELL_R_STRING => {
                let column = fields.u32()?;
                read_cell(kind, (row, column), fields, globals, grid)?;
                next_column = column.saturating_add(1);
            }
            SHORT_BLANK..=SHORT_ISST => {
                read_cell(kind - SHORT_BLANK + CELL_BLANK, (row, next_column), fields, globals, grid)?;
                next_column = next_column.saturating_add(1);
            }
            MERGE_CELL => {
                let [top, bottom, left, right] = [fields.u32()?, fields.u32()?, fields.u32()?, fields.u32()?];
                grid.merge(Merge { first: (top, left), last: (bottom, right) })?;
            }
            END_SHEET => return Ok(()),
            _ => {}
        }
    }
    Err(damaged("it ends too early"))
}

fn read_cell(
    kind: u32,
    place: Place,
    mut fields: Fields<'_>,
    globals: &Globals,
    grid: &mut Grid<'_, '_>,
) -> Result<(), ReadError> {
    let style = Style::among(&globals.styles, (fields.u32()? & STYLE_BITS) as usize);
    if matches!(kind, FMLA_STRING | FMLA_BOOL | FMLA_ERROR) {
        grid.count_formula(false);
    }
    match kind {
        CELL_RK => grid.number(place, fields.rk_number()?, &style.format, globals.epoch),
        CELL_REAL => grid.number(place, fields.f64()?, &style.format, globals.epoch),
        FMLA_NUM => {
            let result = fields.f64()?;
            grid.count_formula(result == 0.0);
            grid.number(place, result, &style.format, globals.epoch)
        }
        CELL_ERROR | FMLA_ERROR => grid.error(place, error_name(fields.u8()?)),
        CELL_BOOL | FMLA_BOOL => grid.boolean(place, fields.u8()? != 0),
        CELL_ST | FMLA_STRING => grid.text(place, &wide_string(&mut fields)?, style),
        CELL_R_STRING => grid.text(place, &rich_string(&mut fields)?, style),
        CELL_ISST => grid.text(place, globals.strings.get(fields.u32()?)?, style),
        _ => Ok(()),
    }
}

/// An XLWideString (2.5.168).
fn wide_string(fields: &mut Fields<'_>) -> Result<String, ReadError> {
    let length = fields.u32()?;
    if length == NO_STRING {
        return Ok(String::new());
    }
    let units = utf16_units(fields.bytes((length as usize).saturating_mul(2))?);
    Ok(char::decode_utf16(units).map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
}

/// The text of a RichStr (2.5.121).
fn rich_string(fields: &mut Fields<'_>) -> Result<String, ReadError> {
    let _flags = fields.u8()?;
    wide_string(fields)
}

/// The records of a part (2.1.4): each is a type, a size and that many bytes.
struct Records<R> {
    source: R,
    buffer: Vec<u8>,
}

impl<R: BufRead> Records<R> {
    fn new(source: R) -> Self {
        Self { source, buffer: Vec::new() }
    }

    fn next(&mut self) -> Result<Option<(u32, Fields<'_>)>, ReadError> {
        if self.source.fill_buf().map_err(damaged)?.is_empty() {
            return Ok(None);
        }
        let kind = self.packed_number(2)?;
        let size = u64::from(self.packed_number(4)?);
        self.buffer.resize(size.min(RECORD_BYTES) as usize, 0);
        self.source.read_exact(&mut self.buffer).map_err(|_| cut_short())?;
        if size > RECORD_BYTES {
            let mut rest = self.source.by_ref().take(size - RECORD_BYTES);
            std::io::copy(&mut rest, &mut std::io::sink()).map_err(damaged)?;
        }
        Ok(Some((kind, Fields(&self.buffer))))
    }

    /// Seven bits in each byte, lowest first. The eighth says that another byte follows.
    fn packed_number(&mut self, most_bytes: u32) -> Result<u32, ReadError> {
        let mut number = 0;
        for position in 0..most_bytes {
            let mut byte = [0];
            self.source.read_exact(&mut byte).map_err(|_| cut_short())?;
            number |= u32::from(byte[0] & 0x7F) << (7 * position);
            if byte[0] & 0x80 == 0 {
                break;
            }
        }
        Ok(number)
    }
}
