//! Reads an xlsx or xlsm workbook cell by cell, since calamine's `Range` would take memory for every empty cell.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::archive::{AS_CSV, Archive};
use super::collector::Collector;
use super::error::{ReadError, damaged};
use super::format::Format;
use super::grid::{Grid, Merge, Place, Style, UNCALCULATED};
use super::moment::{self, Epoch};
use super::xml::{Node, Xml};

/// calamine copies a format code and a font name into every style that uses them. This is the room for the copies.
const STYLE_COPY_BYTES: usize = 128 << 20;

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

pub fn read(bytes: &[u8], archive: &mut Archive<'_>, collector: &mut Collector<'_>) -> Result<(), ReadError> {
    let main_part = archive.main_part()?;
    let mut parts = sheet_parts(archive, &main_part)?;
    vet_styles(archive, &main_part)?;
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut styles = Vec::new();
    for about in book.sheets_metadata().to_vec() {
        if about.typ != SheetType::WorkSheet {
            continue;
        }
        if about.visible != SheetVisible::Visible {
            collector.leave_out_hidden(&about.name)?;
            continue;
        }
        let mut grid = Grid::begin(collector, &about.name)?;
        let part = parts.remove(&about.name).ok_or_else(|| damaged("its list of sheets is faulty"))?;
        let survey = archive.survey(&part)?;
        let has_empty_cells = read_values(&mut book, &about.name, &mut styles, &mut grid)?;
        if survey.may_hold_formulas {
            read_formulas(&mut book, &about.name, has_empty_cells, &mut grid)?;
        }
        if let Some(start) = survey.merges_from {
            read_merges(archive, &part, start, &mut grid)?;
        }
        grid.finish()?;
    }
    Ok(())
}

/// The part that holds each sheet, by the sheet's title. calamine does not tell.
fn sheet_parts(archive: &mut Archive<'_>, main_part: &str) -> Result<HashMap<String, String>, ReadError> {
    let mut links = archive.relationships(main_part)?;
    let mut xml = Xml::new(archive.open(main_part)?);
    let mut parts = HashMap::new();
    while let Some(node) = xml.next()? {
        if let Node::Open(tag) = node
            && tag.name() == "sheet"
            && let (Some(title), Some(id)) = (tag.get("name"), tag.get("id"))
            && let Some(link) = links.remove(id.as_ref())
        {
            parts.insert(title.into_owned(), link.part);
        }
    }
    Ok(parts)
}

fn vet_styles(archive: &mut Archive<'_>, main_part: &str) -> Result<(), ReadError> {
    let (folder, _) = main_part.rsplit_once('/').unwrap_or_default();
    let part = format!("{folder}/styles.xml");
    if !archive.has(&part) {
        return Ok(());
    }
    let mut xml = Xml::new(archive.open(&part)?);
    let (mut styles, mut longest): (usize, usize) = (0, 0);
    while let Some(node) = xml.next()? {
        let Node::Open(tag) = node else { continue };
        styles += usize::from(tag.name() == "xf");
        for (name, value) in tag.attributes() {
            if matches!(name, "formatCode" | "val") {
                longest = longest.max(value.len());
            }
        }
    }
    if styles.saturating_mul(longest) > STYLE_COPY_BYTES {
        let cause = format!("its cell formats take more than {} MB", STYLE_COPY_BYTES >> 20);
        return Err(ReadError::TooLarge { cause, remedy: AS_CSV });
    }
    Ok(())
}

fn understood(styles: &[calamine::Style]) -> Vec<Style> {
    let mut formats = HashMap::new();
    let mut understood = Vec::new();
    for style in styles {
        let mut format = Format::GENERAL;
        if let Some(given) = &style.number_format {
            let known = formats.entry(given.format_id).or_insert_with(|| match given.format_id {
                // calamine says "General" for the built-in formats that it has no code for.
                Some(id) if given.format_code == "General" => Format::built_in(id),
                _ => Format::parse(&given.format_code),
            });
            format = known.clone();
        }
        let indent = style.alignment.as_ref().and_then(|alignment| alignment.indent).unwrap_or(0);
        understood.push(Style { format, indent });
    }
    understood
}

/// Tells whether any cell had no value. Fills `styles` at the first sheet: only a sheet's reader gives them.
fn read_values(
    book: &mut Book<'_>,
    title: &str,
    styles: &mut Vec<Style>,
    grid: &mut Grid<'_, '_>,
) -> Result<bool, ReadError> {
    let epoch = Epoch::new(book.has_1904_epoch());
    let mut reader = book.worksheet_cells_reader(title).map_err(damaged)?;
    if styles.is_empty() {
        *styles = understood(reader.styles());
    }
    let mut has_empty_cells = false;
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let (place, style) = (cell.get_position(), Style::among(styles, style));
        match cell.get_value() {
            DataRef::Empty => has_empty_cells = true,
            DataRef::SharedString(text) => grid.text(place, text, style)?,
            DataRef::String(text) => grid.text(place, text, style)?,
            DataRef::Int(whole) => grid.number(place, *whole as f64, &style.format, epoch)?,
            DataRef::Float(number) => grid.number(place, *number, &style.format, epoch)?,
            DataRef::DateTime(days) => grid.number(place, days.as_f64(), &style.format, epoch)?,
            DataRef::DateTimeIso(iso) | DataRef::DurationIso(iso) => {
                grid.put(place, moment::from_iso(iso, style.format.clock(), &mut String::new()))?;
            }
            DataRef::Bool(flag) => grid.boolean(place, *flag)?,
            DataRef::Error(error) => grid.error(place, &error.to_string())?,
        }
    }
    Ok(has_empty_cells)
}

/// A second pass, as calamine gives either a cell's style or its formula.
fn read_formulas(
    book: &mut Book<'_>,
    title: &str,
    has_empty_cells: bool,
    grid: &mut Grid<'_, '_>,
) -> Result<(), ReadError> {
    let mut reader = book.worksheet_cells_reader(title).map_err(damaged)?;
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        if cell.formula.is_none() {
            continue;
        }
        let is_zero = matches!(cell.value, DataRef::Int(0) | DataRef::Float(0.0));
        grid.count_formula(is_zero);
        if cell.value == DataRef::Empty {
            grid.put(cell.pos, UNCALCULATED)?;
        }
        // All formulas were calculated, and not all to 0: there is nothing left to learn.
        if !is_zero && !has_empty_cells {
            break;
        }
    }
    Ok(())
}

/// Parses only the end of the sheet, where calamine would go through all its cells again.
fn read_merges(archive: &mut Archive<'_>, part: &str, start: u64, grid: &mut Grid<'_, '_>) -> Result<(), ReadError> {
    let mut source = archive.open(part)?;
    std::io::copy(&mut source.by_ref().take(start), &mut std::io::sink()).map_err(damaged)?;
    let mut xml = Xml::new(source);
    while let Some(node) = xml.next()? {
        if let Node::Open(tag) = node
            && tag.name() == "mergeCell"
            && let Some(merge) = tag.get("ref").and_then(|range| merge(&range))
        {
            grid.merge(merge)?;
        }
    }
    Ok(())
}

/// A range such as `A2:B7`.
fn merge(range: &str) -> Option<Merge> {
    let (first, last) = range.split_once(':')?;
    Some(Merge { first: place(first)?, last: place(last)? })
}

fn place(address: &str) -> Option<Place> {
    let (letters, digits) = address.split_at(address.find(|letter: char| letter.is_ascii_digit())?);
    let mut column: u32 = 0;
    for letter in letters.bytes().filter(u8::is_ascii_alphabetic) {
        column = column.checked_mul(26)?.checked_add(u32::from(letter.to_ascii_uppercase() - b'A') + 1)?;
    }
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}
