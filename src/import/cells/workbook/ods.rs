//! Reads an ods workbook (OpenDocument 1.3 part 3, chapter 9), taking no memory for its repeated empty rows.

use std::io::BufRead;

use super::archive::Archive;
use super::collector::Collector;
use super::error::{ReadError, damaged};
use super::format::Format;
use super::grid::{Grid, Merge, UNCALCULATED};
use super::moment::{self, Epoch};
use super::ods_styles::Styles;
use super::xml::{Node, Tag, Xml};
use crate::import::cells::sheet::Cell;
use crate::scenario::limits;

pub const CONTENT: &str = "content.xml";
pub const MANIFEST: &str = "META-INF/manifest.xml";
const STYLES: &str = "styles.xml";
/// The widest sheet that LibreOffice writes.
const COLUMNS: usize = 1 << 14;
/// More spaces in a row tell nothing: a sheet keeps no deeper indentation.
const MOST_SPACES: u32 = 255;

pub fn read(archive: &mut Archive<'_>, collector: &mut Collector<'_>) -> Result<(), ReadError> {
    refuse_encrypted(archive)?;
    let mut styles = Styles::default();
    if archive.has(STYLES) {
        let mut xml = Xml::new(archive.open(STYLES)?);
        while let Some(node) = xml.next()? {
            if matches!(node, Node::Open(tag) if tag.name() == "styles") {
                styles.read(&mut xml)?;
            }
        }
    }
    let mut xml = Xml::new(archive.open(CONTENT)?);
    let mut is_spreadsheet = false;
    while let Some(node) = xml.next()? {
        let Node::Open(tag) = node else { continue };
        match tag.name() {
            "automatic-styles" => styles.read(&mut xml)?,
            "spreadsheet" => is_spreadsheet = true,
            // It keeps a copy of what it links to, as a table.
            "dde-links" => xml.skip_element()?,
            "table" if is_spreadsheet => {
                let title = tag.get("name").unwrap_or_default().into_owned();
                if tag.get("style-name").is_some_and(|style| styles.hides(&style)) {
                    collector.leave_out_hidden(&title)?;
                    xml.skip_element()?;
                    continue;
                }
                let grid = Grid::begin(collector, &title)?;
                Table { grid, styles: &mut styles, column_formats: Vec::new(), row: 0 }.read(&mut xml)?;
            }
            _ => {}
        }
    }
    if !is_spreadsheet {
        return Err(damaged("it is some other kind of document"));
    }
    Ok(())
}

fn refuse_encrypted(archive: &mut Archive<'_>) -> Result<(), ReadError> {
    if !archive.has(MANIFEST) {
        return Ok(());
    }
    let mut xml = Xml::new(archive.open(MANIFEST)?);
    while let Some(node) = xml.next()? {
        if matches!(node, Node::Open(tag) if tag.name() == "encryption-data") {
            return Err(ReadError::Password);
        }
    }
    Ok(())
}

/// What a cell holds, before its format is applied.
#[derive(Debug, Default, PartialEq)]
enum Value {
    #[default]
    Absent,
    Number(f64),
    Percent(f64),
    Money(f64),
    Boolean(bool),
    /// A date or a duration.
    Iso(String),
    Text(String),
    /// In words.
    Error(String),
}

/// A `table:table-cell` element.
#[derive(Default)]
struct Entry {
    value: Value,
    format: Option<Format>,
    has_formula: bool,
    repeats: u32,
    rows_spanned: u32,
    columns_spanned: u32,
}

impl Entry {
    /// Where the value is a text or absent, the element's paragraphs have yet to be read.
    fn from_tag(tag: &Tag<'_>, styles: &mut Styles) -> Result<Self, ReadError> {
        let mut entry = Self { repeats: 1, rows_spanned: 1, columns_spanned: 1, ..Self::default() };
        let (mut kind, mut stored, mut is_error) = (None, None, false);
        for (name, value) in tag.attributes() {
            match name {
                // LibreOffice's own calcext:value-type, which stands beside office:value-type.
                "value-type" if value == "error" => is_error = true,
                "value-type" => kind = Some(value),
                "value" | "date-value" | "time-value" | "boolean-value" => stored = Some(value),
                // A number may also be given as a text, which must not replace it.
                "string-value" if stored.is_none() => stored = Some(value),
                "style-name" => entry.format = Some(styles.format(&value)),
                "formula" => entry.has_formula = true,
                "number-columns-repeated" => entry.repeats = amount(&value)?,
                "number-rows-spanned" => entry.rows_spanned = amount(&value)?,
                "number-columns-spanned" => entry.columns_spanned = amount(&value)?,
                _ => {}
            }
        }
        entry.value = match (kind.as_deref(), stored.as_deref()) {
            _ if is_error => Value::Error(String::new()),
            (Some("float"), Some(stored)) => Value::Number(number(stored)?),
            (Some("percentage"), Some(stored)) => Value::Percent(number(stored)?),
            (Some("currency"), Some(stored)) => Value::Money(number(stored)?),
            (Some("boolean"), Some(stored)) => Value::Boolean(stored.eq_ignore_ascii_case("true") || stored == "1"),
            (Some("date" | "time"), Some(stored)) => Value::Iso(stored.to_owned()),
            (Some("string"), stored) => Value::Text(stored.unwrap_or_default().to_owned()),
            _ => Value::Absent,
        };
        Ok(entry)
    }

    fn read_content(&mut self, xml: &mut Xml<impl BufRead>) -> Result<(), ReadError> {
        match &mut self.value {
            Value::Error(error) => *error = format!("the error {}", paragraphs(xml)?.unwrap_or_default().trim()),
            Value::Text(text) if text.is_empty() => *text = paragraphs(xml)?.unwrap_or_default(),
            Value::Absent => self.value = paragraphs(xml)?.map_or(Value::Absent, Value::Text),
            _ => xml.skip_element()?,
        }
        Ok(())
    }

    fn is_filled(&self) -> bool {
        match &self.value {
            Value::Absent => self.has_formula,
            Value::Text(text) => !text.trim().is_empty(),
            _ => true,
        }
    }

    fn cell<'a>(&'a self, format: &Format, scratch: &'a mut String) -> Cell<'a> {
        match &self.value {
            Value::Absent => UNCALCULATED,
            Value::Percent(share) if share.is_finite() => Cell::Percent(*share),
            Value::Number(number) => format.show(*number, Epoch::default(), scratch),
            Value::Money(number) | Value::Percent(number) => Format::GENERAL.show(*number, Epoch::default(), scratch),
            Value::Boolean(flag) => Cell::Text(if *flag { "true" } else { "false" }),
            Value::Iso(iso) => moment::from_iso(iso, format.clock(), scratch),
            Value::Text(text) => Cell::Text(text),
            Value::Error(error) => Cell::Unusable(error),
        }
    }
}

/// A `table:table` element while it is being read.
struct Table<'s, 'r, 'a> {
    grid: Grid<'r, 'a>,
    styles: &'s mut Styles,
    /// For the cells that have no style of their own.
    column_formats: Vec<Format>,
    row: u32,
}

impl Table<'_, '_, '_> {
    fn read(mut self, xml: &mut Xml<impl BufRead>) -> Result<(), ReadError> {
        let depth = xml.depth();
        while let Some(node) = xml.next_within(depth)? {
            let Node::Open(tag) = node else { continue };
            let default_format = tag.get("default-cell-style-name").map(|style| self.styles.format(&style));
            match tag.name() {
                "table-column" => {
                    let repeats = repeats(&tag, "number-columns-repeated")? as usize;
                    let width = self.column_formats.len().saturating_add(repeats).min(COLUMNS);
                    self.column_formats.resize(width, default_format.unwrap_or_default());
                }
                "table-row" => {
                    let repeats = repeats(&tag, "number-rows-repeated")?;
                    self.read_row(xml, repeats, default_format.as_ref())?;
                }
                // Drawings can hold tables of their own.
                "shapes" => xml.skip_element()?,
                _ => {}
            }
        }
        self.grid.finish()
    }

    fn read_row(
        &mut self,
        xml: &mut Xml<impl BufRead>,
        repeats: u32,
        format: Option<&Format>,
    ) -> Result<(), ReadError> {
        let depth = xml.depth();
        let mut to_repeat = Vec::new();
        let mut column: u32 = 0;
        while let Some(node) = xml.next_within(depth)? {
            let Node::Open(tag) = node else { continue };
            let is_cell = tag.name() == "table-cell";
            if !is_cell && tag.name() != "covered-table-cell" {
                xml.skip_element()?;
                continue;
            }
            let mut entry = Entry::from_tag(&tag, self.styles)?;
            entry.read_content(xml)?;
            let first_column = column;
            column = column.saturating_add(entry.repeats);
            if entry.has_formula {
                self.grid
                    .count_formula(matches!(entry.value, Value::Number(0.0) | Value::Percent(0.0) | Value::Money(0.0)));
            }
            if is_cell && entry.is_filled() {
                self.put(self.row, first_column, &entry, format)?;
                if repeats > 1 {
                    to_repeat.push((first_column, entry));
                }
            }
        }
        let next_row = self.row.saturating_add(repeats);
        if !to_repeat.is_empty() {
            for row in self.row + 1..next_row {
                to_repeat.iter().try_for_each(|(column, entry)| self.put(row, *column, entry, format))?;
            }
        }
        self.row = next_row;
        Ok(())
    }

    fn put(
        &mut self,
        row: u32,
        first_column: u32,
        entry: &Entry,
        row_format: Option<&Format>,
    ) -> Result<(), ReadError> {
        let mut scratch = String::new();
        for offset in 0..entry.repeats {
            let column = first_column.saturating_add(offset);
            let format = entry.format.as_ref().or(row_format).or(self.column_formats.get(column as usize));
            self.grid.put((row, column), entry.cell(format.unwrap_or(&Format::GENERAL), &mut scratch))?;
            let last = (row.saturating_add(entry.rows_spanned - 1), column.saturating_add(entry.columns_spanned - 1));
            self.grid.merge(Merge { first: (row, column), last })?;
        }
        Ok(())
    }
}

/// How many rows or columns something stands for: at least one.
fn amount(text: &str) -> Result<u32, ReadError> {
    let amount: u32 = text.parse().map_err(|_| damaged(format!("`{text}` is no number of rows or columns")))?;
    Ok(amount.max(1))
}

fn repeats(tag: &Tag<'_>, attribute: &str) -> Result<u32, ReadError> {
    tag.get(attribute).map_or(Ok(1), |text| amount(&text))
}

fn number(text: &str) -> Result<f64, ReadError> {
    text.trim().parse().map_err(|_| damaged(format!("`{text}` is no number")))
}

/// The text of the cell that has just been opened, if it has any paragraph. Comments and drawings are left out.
fn paragraphs(xml: &mut Xml<impl BufRead>) -> Result<Option<String>, ReadError> {
    let depth = xml.depth();
    let mut all: Option<String> = None;
    while let Some(node) = xml.next_within(depth)? {
        let Node::Open(tag) = node else { continue };
        if !matches!(tag.name(), "p" | "h") {
            xml.skip_element()?;
            continue;
        }
        if let Some(earlier) = &mut all {
            append(earlier, " ");
        }
        read_paragraph(xml, all.get_or_insert_default())?;
    }
    Ok(all)
}

fn read_paragraph(xml: &mut Xml<impl BufRead>, all: &mut String) -> Result<(), ReadError> {
    let depth = xml.depth();
    while let Some(node) = xml.next_within(depth)? {
        match node {
            Node::Text(text) => append(all, &text),
            Node::Open(tag) => match tag.name() {
                "s" => append(all, &" ".repeat(tag.whole_number("c").unwrap_or(1).min(MOST_SPACES) as usize)),
                "tab" | "line-break" => append(all, " "),
                "annotation" => xml.skip_element()?,
                _ => {}
            },
            _ => {}
        }
    }
    Ok(())
}

/// A text stops growing once it is long enough for the sheet to refuse it.
fn append(all: &mut String, text: &str) {
    if all.len() <= limits::CELL_BYTES {
        all.push_str(text);
    }
}
