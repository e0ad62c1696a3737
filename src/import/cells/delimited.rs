//! The cells of a CSV file (RFC 4180), whatever its delimiter.
//!
//! The `csv` crate lets a quotation mark that is never closed swallow the rows after it, and cannot say that it did.
//! Here such a mark is text, and is reported.

use std::borrow::Cow;
use std::path::Path;

use super::sheet::{Cell, CellCounter, Sheet, letters};
use crate::import::account::Examples;
use crate::import::values::Decimal;
use crate::import::vocabulary::Words;
use crate::scenario::Fault;

/// The last of equally good ones wins.
const DELIMITERS: [u8; 4] = *b"|,;\t";
/// The lines from which the delimiter is told, and the most bytes that they may take.
const SAMPLE_LINES: usize = 40;
const SAMPLE_BYTES: usize = 1 << 18;

/// Also gives the cells with a stray quotation mark.
pub fn read(path: &Path, text: &str) -> Result<(Sheet, Examples), Fault> {
    let declared = text.trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    let declared = declared.filter(|byte| byte.is_ascii() && !b"\n\"".contains(byte));
    let delimiter = declared.unwrap_or_else(|| likeliest_delimiter(text));
    let (mut sheet, mut cell_counter, mut strays) =
        (Sheet::new(path, None), CellCounter::default(), Examples::default());
    sheet.delimiter = Some(delimiter);
    let (mut row, mut column) = (1, 0);
    for field in Scanner::new(text, delimiter) {
        if field.has_stray_quote {
            strays.add(format!("cell {}{row}", letters(column)));
        }
        if declared.is_none() || row > 1 {
            sheet.push(row, column, Cell::Text(&field.text), &mut cell_counter)?;
        }
        column += 1;
        if field.is_last {
            sheet.set_width(row, column);
            (row, column) = (row + 1, 0);
        }
    }
    Ok((sheet, strays))
}

/// The one under which some early row has most known headers, and then most rows are split.
fn likeliest_delimiter(text: &str) -> u8 {
    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let score = |&delimiter: &u8| {
        let mut rows: Vec<(usize, usize)> = Vec::new();
        let mut row: (usize, usize) = Default::default();
        for field in Scanner::new(sample, delimiter) {
            let holds_another = field.text.contains([';', '\t', '|']);
            row = (row.0 + usize::from(!holds_another && Words::of(&field.text).is_understood()), row.1 + 1);
            if field.is_last {
                rows.push(std::mem::take(&mut row));
            }
            if rows.len() == SAMPLE_LINES {
                break;
            }
        }
        rows.retain(|&(_, width)| width > 1);
        let known = rows.iter().map(|&(known, _)| known).max().filter(|&known| known > 1);
        // Decimal commas split rows too, so among equals the rarer sign is the delimiter.
        (known, rows.len())
    };
    DELIMITERS.into_iter().max_by_key(score).unwrap_or(b',')
}

struct Field<'a> {
    text: Cow<'a, str>,
    /// Whether it ends its row.
    is_last: bool,
    has_stray_quote: bool,
}

struct Scanner<'a> {
    text: &'a str,
    delimiter: u8,
    /// Where the next field starts, and where its row did.
    position: usize,
    row_start: usize,
}

impl<'a> Scanner<'a> {
    fn new(text: &'a str, delimiter: u8) -> Self {
        Self { text, delimiter, position: 0, row_start: 0 }
    }

    /// The first delimiter or line end from a place on, or the end of the text.
    fn next_break(&self, from: usize) -> usize {
        let rest = &self.text.as_bytes()[from..];
        from + rest.iter().position(|&byte| byte == self.delimiter || byte == b'\n').unwrap_or(rest.len())
    }

    /// Whether only spaces stand between a place and the end of a field.
    fn ends_field(&self, from: usize) -> bool {
        let mut rest = self.text.as_bytes()[from..].iter().skip_while(|&&byte| byte == b' ' && byte != self.delimiter);
        rest.next().is_none_or(|&byte| byte == self.delimiter || byte == b'\n')
    }

    /// The mark that closes the one at `open`. Within one line, lone marks may stand before it, as in "28" tyre".
    fn closing_quote(&self, open: usize) -> Option<usize> {
        let (mut from, mut has_lone_mark) = (open + 1, false);
        loop {
            let mark = from + self.text[from..].find('"')?;
            let spans_lines = || self.text[open..mark].contains('\n');
            if self.text[mark + 1..].starts_with('"') {
                from = mark + 2;
            } else if self.ends_field(mark + 1) {
                let is_stray = spans_lines() && (has_lone_mark || self.swallows_rows(mark));
                return (!is_stray).then_some(mark);
            } else if spans_lines() || self.text.as_bytes()[mark - 1] == self.delimiter {
                return None;
            } else {
                (from, has_lone_mark) = (mark + 1, true);
            }
        }
    }

    /// Whether the lines up to a closing mark are rows of their own, as between two ditto marks: each has as many
    /// cells as the first, and a figure in the same column.
    fn swallows_rows(&self, close: usize) -> bool {
        let end = self.text[close..].find('\n').map_or(self.text.len(), |offset| close + offset);
        let figures = |line: &str| -> Vec<bool> {
            let is_figure = |cell: &str| Decimal::ALL.iter().any(|decimal| decimal.read(cell.trim()).is_some());
            line.split(char::from(self.delimiter)).map(is_figure).collect()
        };
        let mut lines = self.text[self.row_start..end].lines().filter(|line| !line.trim().is_empty()).map(figures);
        let Some(first) = lines.next() else { return false };
        lines.all(|line| line.len() == first.len() && line.iter().zip(&first).any(|(&here, &there)| here && there))
    }
}

impl<'a> Iterator for Scanner<'a> {
    type Item = Field<'a>;

    fn next(&mut self) -> Option<Field<'a>> {
        let start = self.position;
        let rest = self.text.get(start..)?;
        let open = self.text.len() - rest.trim_start_matches(' ').len();
        let is_opened = self.delimiter != b' ' && self.text[open..].starts_with('"') || rest.starts_with('"');
        let close = if is_opened { self.closing_quote(open) } else { None };
        let end = self.next_break(close.unwrap_or(start));
        let text: Cow<'a, str> = match close.map(|close| &self.text[open + 1..close]) {
            Some(quoted) if quoted.contains('"') => quoted.replace("\"\"", "\"").into(),
            Some(quoted) => quoted.into(),
            None => self.text[start..end].into(),
        };
        let is_last = self.text.as_bytes().get(end) != Some(&self.delimiter);
        self.position = end + 1;
        if is_last {
            self.row_start = self.position;
        }
        let has_stray_quote = is_opened && close.is_none() && text.matches('"').count() % 2 == 1;
        Some(Field { text, is_last, has_stray_quote })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The rows with `|` between their filled cells, and the number of stray marks.
    fn rows(text: &str) -> (Vec<String>, usize) {
        let (sheet, strays) = read(Path::new("test.csv"), text).unwrap();
        let row = |row: super::super::Row<'_>| row.cells().map(|(_, cell)| cell.text()).collect::<Vec<_>>().join("|");
        (sheet.rows().map(row).collect(), strays.count)
    }

    #[test]
    fn quoted_cells_hold_delimiters_marks_and_lines() {
        let text = "item,qty,note\n\"a, \"\"b\"\"\",1, \"x,\n\ny,2,z\nw\" \nc,2,28\" tyre\n\"d\" e,3,\"4\" nail\"";
        let expected = ["item|qty|note", "a, \"b\"|1|x, y,2,z w", "c|2|28\" tyre", "\"d\" e|3|4\" nail"];
        assert_eq!(rows(text), (expected.map(str::to_owned).into(), 0));
    }

    #[test]
    fn a_stray_mark_swallows_no_row() {
        for (text, strays) in [
            ("item,qty,note\na,1,\"rush\nb,2,\nc,3,\n", 1),
            ("item,qty,note\na,1,\"\nb,2,\"\nc,3,\n", 2),
            ("item,qty,note\na,1,\"rush\nb,2,\"sound, this\"\nc,3,\n", 1),
            ("item,qty,note\na,1,\"rush\nb,2,\nc,3,12\"\n", 1),
        ] {
            let (rows, found) = rows(text);
            assert_eq!((rows.len(), found), (4, strays), "{text}");
        }
    }

    #[test]
    fn decimal_commas_are_no_delimiters() {
        assert_eq!(rows("a;1,5;2,5\nb;3,5;4,5\n").0, ["a|1,5|2,5", "b|3,5|4,5"]);
    }
}
