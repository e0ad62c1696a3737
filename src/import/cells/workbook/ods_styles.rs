//! The styles of an ods workbook: which sheets are hidden, and each cell style's format, by way of Excel's codes.

use std::collections::{HashMap, HashSet};
use std::io::BufRead;

use super::error::{ReadError, damaged};
use super::format::{CODE_BYTES, Format};
use super::xml::{Node, Tag, Xml};

/// Four times as many as Excel allows. Each takes memory.
const STYLES: usize = 1 << 18;
/// How far a cell style's parents are followed, since they could form a circle.
const GENERATIONS: usize = 16;
/// More digits than a number has.
const MOST_DIGITS: u32 = 32;
/// A format code has four sections at most.
const MOST_MAPS: usize = 3;
/// Marks a duration, until the first part of the time takes its place in brackets.
const ELAPSED: &str = "[]";

/// A data style (OpenDocument 1.3 part 3, 16.29).
#[derive(Default)]
struct DataStyle {
    code: String,
    /// Conditions in Excel's notation, each with the style that then applies instead.
    maps: Vec<(String, String)>,
}

struct CellStyle {
    parent: Option<String>,
    data_style: Option<String>,
}

#[derive(Default)]
pub struct Styles {
    data_styles: HashMap<String, DataStyle>,
    cell_styles: HashMap<String, CellStyle>,
    hidden_tables: HashSet<String>,
    /// By data style, for those that cells have asked for.
    formats: HashMap<String, Format>,
}

impl Styles {
    /// Reads all that an `office:styles` or `office:automatic-styles` element holds, which has just been opened.
    pub fn read(&mut self, xml: &mut Xml<impl BufRead>) -> Result<(), ReadError> {
        let depth = xml.depth();
        let mut current = String::new();
        while let Some(node) = xml.next_within(depth)? {
            let Node::Open(tag) = node else { continue };
            let owned = |attribute| tag.get(attribute).map(String::from);
            match tag.name() {
                "style" => {
                    current = owned("name").unwrap_or_default();
                    if tag.get("family").as_deref() == Some("table-cell") {
                        let style =
                            CellStyle { parent: owned("parent-style-name"), data_style: owned("data-style-name") };
                        self.cell_styles.insert(current.clone(), style);
                    }
                }
                "table-properties" if tag.get("display").as_deref() == Some("false") => {
                    self.hidden_tables.insert(current.clone());
                }
                "number-style" | "percentage-style" | "currency-style" | "date-style" | "time-style" | "text-style" => {
                    let name = owned("name").unwrap_or_default();
                    let code = opening_code(&tag).to_owned();
                    self.data_styles.insert(name, read_data_style(xml, code)?);
                }
                _ => {}
            }
            if self.data_styles.len() + self.cell_styles.len() + self.hidden_tables.len() > STYLES {
                return Err(damaged(format!("it has more than {STYLES} styles")));
            }
        }
        Ok(())
    }

    pub fn hides(&self, table_style: &str) -> bool {
        self.hidden_tables.contains(table_style)
    }

    pub fn format(&mut self, cell_style: &str) -> Format {
        let Some(name) = data_style_name(&self.cell_styles, cell_style) else { return Format::GENERAL };
        if let Some(format) = self.formats.get(name) {
            return format.clone();
        }
        let Some(style) = self.data_styles.get(name) else { return Format::GENERAL };
        let mut code = String::new();
        for (condition, other) in &style.maps {
            if let Some(other) = self.data_styles.get(other) {
                code += &format!("[{condition}]{};", other.code);
            }
        }
        // As in Excel, sections that only dress up negative numbers and zeros do not count.
        for sign_only in ["[>=0]", "[>0]"] {
            if let Some(rest) = code.strip_prefix(sign_only) {
                code = rest.to_owned();
            }
        }
        let format = Format::parse(&(code + &style.code));
        self.formats.insert(name.to_owned(), format.clone());
        format
    }
}

fn data_style_name<'a>(cell_styles: &'a HashMap<String, CellStyle>, name: &str) -> Option<&'a str> {
    let lineage = std::iter::successors(cell_styles.get(name), |style| cell_styles.get(style.parent.as_ref()?));
    lineage.take(GENERATIONS).find_map(|style| style.data_style.as_deref())
}

/// What the kind of a data style alone says.
fn opening_code(tag: &Tag<'_>) -> &'static str {
    match tag.name() {
        "percentage-style" => "%",
        "currency-style" => "[$¤]",
        _ if tag.get("truncate-on-overflow").as_deref() == Some("false") => ELAPSED,
        _ => "",
    }
}

fn read_data_style(xml: &mut Xml<impl BufRead>, code: String) -> Result<DataStyle, ReadError> {
    let depth = xml.depth();
    let mut style = DataStyle { code, maps: Vec::new() };
    let mut is_in_text = false;
    while let Some(node) = xml.next_within(depth)? {
        if style.code.len() > CODE_BYTES {
            continue;
        }
        match node {
            Node::Open(tag) => match tag.name() {
                "text" => is_in_text = true,
                "number" => style.code += &digits(&tag),
                "fraction" => style.code += "?/?",
                "scientific-number" => style.code += "0E+0",
                "currency-symbol" => style.code += "[$¤]",
                "year" | "month" | "day" | "day-of-week" | "quarter" | "week-of-year" => style.code += "y",
                unit @ ("hours" | "minutes" | "seconds") => {
                    let letter = &unit[..1];
                    if style.code.starts_with(ELAPSED) {
                        style.code = format!("[{letter}]");
                    } else {
                        style.code += letter;
                    }
                }
                "embedded-text" => {
                    let position = tag.whole_number("position").unwrap_or(0);
                    embed_text(xml, position as usize, &mut style.code)?;
                }
                "map" if style.maps.len() < MOST_MAPS => {
                    let condition = tag.get("condition").unwrap_or_default().replace("value()", "").replace("!=", "<>");
                    style.maps.push((condition, tag.get("apply-style-name").unwrap_or_default().into_owned()));
                }
                _ => {}
            },
            Node::Text(text) if is_in_text => style.code += &escaped(&text),
            Node::Close => is_in_text = false,
            _ => {}
        }
    }
    Ok(style)
}

/// The code for a `number:number` element.
fn digits(tag: &Tag<'_>) -> String {
    let zeros = tag.whole_number("min-integer-digits").unwrap_or(1).min(MOST_DIGITS);
    let grouping = if tag.get("grouping").as_deref() == Some("true") { "#," } else { "" };
    let decimals = if tag.whole_number("decimal-places").unwrap_or(0) > 0 { ".0" } else { "" };
    let scale = if tag.get("display-factor").is_some_and(|factor| factor != "1") { "," } else { "" };
    format!("{grouping}#{}{decimals}{scale}", "0".repeat(zeros as usize))
}

/// Puts the text of a `number:embedded-text` element so many digits before the end of the code.
fn embed_text(xml: &mut Xml<impl BufRead>, position: usize, code: &mut String) -> Result<(), ReadError> {
    let mut digits = code.rmatch_indices('0').map(|(at, _)| at).filter(|at| !code[..*at].ends_with('\\'));
    let mut at = match position.checked_sub(1) {
        Some(before) => digits.nth(before).unwrap_or(0),
        None => code.len(),
    };
    let depth = xml.depth();
    while let Some(node) = xml.next_within(depth)? {
        if let Node::Text(text) = node
            && code.len() <= CODE_BYTES
        {
            let text = escaped(&text);
            code.insert_str(at, &text);
            at += text.len();
        }
    }
    Ok(())
}

fn escaped(text: &str) -> String {
    text.chars().take(CODE_BYTES).flat_map(|letter| ['\\', letter]).collect()
}
