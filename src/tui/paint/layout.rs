//! Divides an area, and measures and cuts text to fit it.

use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Wrap};
use unicode_width::UnicodeWidthChar;

/// More than any window has, and so far below the largest length that a few can be added up.
const MOST_CELLS: usize = 10_000;

/// The middle of an area, about this wide and high at most.
pub fn centered(area: Rect, columns: u16, rows: u16) -> Rect {
    area.inner(Margin::new(area.width.saturating_sub(columns) / 2, area.height.saturating_sub(rows) / 2))
}

pub fn split_top(area: Rect, rows: u16) -> (Rect, Rect) {
    let rows = rows.min(area.height);
    (Rect { height: rows, ..area }, Rect { y: area.y + rows, height: area.height - rows, ..area })
}

pub fn split_bottom(area: Rect, rows: u16) -> (Rect, Rect) {
    split_top(area, area.height.saturating_sub(rows))
}

pub fn split_left(area: Rect, columns: u16) -> (Rect, Rect) {
    let columns = columns.min(area.width);
    (Rect { width: columns, ..area }, Rect { x: area.x + columns, width: area.width - columns, ..area })
}

pub fn split_right(area: Rect, columns: u16) -> (Rect, Rect) {
    split_left(area, area.width.saturating_sub(columns))
}

/// A count of rows or columns as a length on the screen.
pub fn cells(count: usize) -> u16 {
    count.min(MOST_CELLS) as u16
}

/// The first of `visible` positions among `count` that keeps `cursor` near the middle.
pub fn window_start(cursor: usize, visible: usize, count: usize) -> usize {
    cursor.saturating_sub(visible / 2).min(count.saturating_sub(visible))
}

/// The line cut to a display width, with an ellipsis if anything is lost.
pub fn clip(mut line: Line<'static>, width: usize) -> Line<'static> {
    if line.width() <= width {
        return line;
    }
    let (mut room, mut is_full) = (width.saturating_sub(1), width == 0);
    for span in &mut line.spans {
        let mut kept = String::new();
        for letter in span.content.chars() {
            match room.checked_sub(letter.width().unwrap_or(0)) {
                _ if is_full => break,
                Some(left) => {
                    room = left;
                    kept.push(letter);
                }
                None => {
                    is_full = true;
                    kept.push('…');
                }
            }
        }
        span.content = kept.into();
    }
    line
}

pub(super) fn paragraph(lines: impl IntoIterator<Item = Line<'static>>) -> Paragraph<'static> {
    Paragraph::new(lines.into_iter().collect::<Vec<_>>()).wrap(Wrap { trim: false })
}

/// The rows that some lines take once they are wrapped.
pub fn height_of(lines: &[Line<'static>], width: u16) -> u16 {
    cells(paragraph(lines.iter().cloned()).line_count(width))
}
