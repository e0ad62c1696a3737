//! Rows in aligned columns, scrolled so that the selected one is in view.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::{Paint, cells, split_left, split_top, window_start};
use crate::tui::look::row;

/// A cell that is set flush right.
pub fn right(content: impl Into<Line<'static>>) -> Line<'static> {
    content.into().right_aligned()
}

#[derive(Default)]
pub struct Grid {
    /// Empty for a table without one. Each title is aligned as its column's first cell is.
    pub header: Vec<String>,
    pub rows: Vec<Vec<Line<'static>>>,
    /// The column that takes up spare room, and gives way when there is too little.
    pub elastic: usize,
    pub selected: Option<usize>,
}

impl Grid {
    pub fn new(header: &[&str], rows: Vec<Vec<Line<'static>>>) -> Self {
        Self { header: header.iter().map(|&title| title.to_owned()).collect(), rows, ..Self::default() }
    }

    pub fn elastic(self, elastic: usize) -> Self {
        Self { elastic, ..self }
    }

    pub fn selected(self, selected: usize) -> Self {
        Self { selected: Some(selected), ..self }
    }
}

impl Paint<'_> {
    /// Returns the room left below the table.
    pub fn grid(&mut self, area: Rect, grid: Grid) -> Rect {
        const GAP: usize = 2;
        let Grid { header, mut rows, elastic, selected } = grid;
        let room = usize::from(area.height).saturating_sub(usize::from(!header.is_empty()));
        let start = window_start(selected.unwrap_or(0), room, rows.len());
        let is_cut = rows.len() > start + room;
        rows.truncate(start + room);
        rows.drain(..start);
        let title = |(column, title): (usize, String)| {
            let alignment = rows.first().and_then(|row| row.get(column)?.alignment);
            Line { alignment, ..row![self.look.muted(title)] }
        };
        let header: Vec<Line<'static>> = header.into_iter().enumerate().map(title).collect();
        let mut lines: Vec<(Option<usize>, Vec<Line<'static>>)> = (start..).map(Some).zip(rows).collect();
        if !header.is_empty() {
            lines.insert(0, (None, header));
        }
        let columns = lines.iter().map(|(_, row)| row.len()).max().unwrap_or(0);
        let widest =
            |column: usize| lines.iter().filter_map(|(_, row)| row.get(column)).map(Line::width).max().unwrap_or(0);
        let mut widths: Vec<usize> = (0..columns).map(widest).collect();
        let margin = if selected.is_some() { 2 } else { 0 };
        let fixed: usize =
            widths.iter().enumerate().filter(|&(column, _)| column != elastic).map(|(_, width)| width + GAP).sum();
        if let Some(width) = widths.get_mut(elastic) {
            *width = usize::from(area.width).saturating_sub(fixed + margin).max((*width).min(6));
        }
        let rest = split_top(area, cells(lines.len())).1;
        for (place, (index, row)) in area.rows().zip(lines) {
            let mut left = split_left(place, cells(margin)).1;
            for (cell, &width) in row.into_iter().zip(&widths) {
                self.line(split_left(left, cells(width)).0, cell);
                left = split_left(left, cells(width + GAP)).1;
            }
            if index.is_some() && index == selected {
                self.line(split_left(place, 1).0, row![self.look.accent("›")]);
                self.buffer.set_style(place, ratatui::style::Modifier::BOLD);
            }
        }
        if is_cut {
            self.widget(Rect::new(area.right(), area.bottom().saturating_sub(1), 1, 1), row![self.look.muted("↓")]);
        }
        rest
    }
}
