//! Splits a table into parts that fit a worksheet, and loses nothing.

use std::borrow::Cow;

use super::{Cell, Sheet};

/// What one worksheet can hold. Each limit is at least 2.
#[derive(Clone, Copy)]
pub struct Limits {
    /// The header counts too.
    pub rows: usize,
    pub columns: usize,
    /// In UTF-16 units, as Excel counts.
    pub cell_length: usize,
}

type Row<'a> = Vec<Cow<'a, Cell>>;

/// What goes on one worksheet.
pub struct Part<'a> {
    /// The header comes first.
    pub rows: Vec<Row<'a>>,
}

impl Limits {
    pub const EXCEL: Self = Self { rows: 1_048_576, columns: 16_384, cell_length: 32_767 };

    /// At least one part. Every part repeats the header and the first column, which names the rows.
    pub fn split(self, sheet: &Sheet) -> Vec<Part<'_>> {
        let titles = sheet.header.iter().map(|title| Cow::Owned(title.as_str().into()));
        let mut rows = self.wrap(titles.collect());
        for row in &sheet.rows {
            rows.extend(self.wrap(row.iter().map(Cow::Borrowed).collect()));
        }
        let header = rows.remove(0);
        let mut rows = rows.into_iter().peekable();
        let mut parts = Vec::new();
        while parts.is_empty() || rows.peek().is_some() {
            let mut band = vec![header.clone()];
            band.extend(rows.by_ref().take(self.rows - 1));
            parts.extend(self.split_columns(band));
        }
        parts
    }

    fn split_columns(self, rows: Vec<Row<'_>>) -> Vec<Part<'_>> {
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        if width <= self.columns {
            return vec![Part { rows }];
        }
        let mut parts = Vec::new();
        for start in (1..width).step_by(self.columns - 1) {
            let mut part = Part { rows: Vec::new() };
            for row in &rows {
                let others = row.iter().skip(start).take(self.columns - 1);
                part.rows.push(row.first().into_iter().chain(others).cloned().collect());
            }
            parts.push(part);
        }
        parts
    }

    /// The row, and further rows below it in which its long texts go on.
    fn wrap(self, row: Row<'_>) -> Vec<Row<'_>> {
        let width = row.len();
        let mut rows = vec![row];
        for column in 0..width {
            let Cell::Text(text) = &*rows[0][column] else { continue };
            if head(text, self.cell_length).len() == text.len() {
                continue;
            }
            for (line, piece) in self.pieces(text).into_iter().enumerate() {
                if line == rows.len() {
                    rows.push(vec![Cow::Owned(Cell::Empty); width]);
                }
                rows[line][column] = Cow::Owned(piece.into());
            }
        }
        rows
    }

    /// Cuts a text after a comma or else a space where there is one, so that names stay whole.
    fn pieces(self, mut text: &str) -> Vec<String> {
        let mut pieces = Vec::new();
        while !text.is_empty() {
            let fitting = head(text, self.cell_length);
            let after = |separator: &str| fitting.rfind(separator).map(|start| start + separator.len());
            let is_last = fitting.len() == text.len();
            let end = if is_last { text.len() } else { after(", ").or(after(" ")).unwrap_or(fitting.len()) };
            pieces.push(text[..end].to_owned());
            text = &text[end..];
        }
        pieces
    }
}

/// The longest start of a text that has at most `length` UTF-16 units.
pub fn head(text: &str, length: usize) -> &str {
    let mut units = 0;
    for (start, letter) in text.char_indices() {
        units += letter.len_utf16();
        if units > length {
            return &text[..start];
        }
    }
    text
}
