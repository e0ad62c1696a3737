//! Draws text, panels, dialogs and what frames a screen.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use super::layout::{cells, clip, height_of, paragraph, split_bottom, split_left, split_right, split_top};
use crate::tui::look::row;
use crate::tui::{Action, Look};

pub struct Paint<'a> {
    pub buffer: &'a mut Buffer,
    pub look: &'a Look,
}

impl Paint<'_> {
    /// With its margin it covers the narrowest window from edge to edge, so no scraps of the screen show beside it.
    pub const MESSAGE_WIDTH: u16 = 78;

    pub fn widget(&mut self, area: Rect, widget: impl Widget) {
        widget.render(area.intersection(self.buffer.area), self.buffer);
    }

    /// One line, cut to fit.
    pub fn line(&mut self, area: Rect, line: Line<'static>) {
        self.widget(split_top(area, 1).0, clip(line, area.width.into()));
    }

    /// One line at a place within an area; nothing if the place is outside.
    pub fn put(&mut self, area: Rect, x: usize, y: usize, line: impl Into<Line<'static>>) {
        let place = split_left(split_top(area, cells(y)).1, cells(x)).1;
        self.widget(split_top(place, 1).0, line.into());
    }

    /// Lines that are cut to fit, one per row.
    pub fn lines(&mut self, area: Rect, lines: impl IntoIterator<Item = Line<'static>>) {
        area.rows().zip(lines).for_each(|(row, line)| self.line(row, line));
    }

    /// Lines that wrap. Returns the room left below them.
    pub fn text(&mut self, area: Rect, lines: impl IntoIterator<Item = Line<'static>>) -> Rect {
        let text = paragraph(lines);
        let rest = split_top(area, cells(text.line_count(area.width))).1;
        self.widget(area, text);
        rest
    }

    /// Lines that wrap, scrolled down as far as `scroll` or their end.
    pub fn scrolled(&mut self, area: Rect, lines: Vec<Line<'static>>, scroll: usize) {
        let hidden = height_of(&lines, area.width).saturating_sub(area.height);
        self.widget(area, paragraph(lines).scroll((cells(scroll).min(hidden), 0)));
        if cells(scroll) < hidden {
            let more = row![" ", self.look.key(Action::Down), " more "].right_aligned();
            self.widget(Rect { y: area.bottom(), height: 1, ..area }, more);
        }
    }

    /// Something on the left and something on the right of one row. The left gives way.
    pub fn ends(&mut self, area: Rect, left: Line<'static>, right: Line<'static>) {
        let (start, end) = split_right(area, cells(right.width()));
        self.line(split_right(start, 1).0, left);
        self.line(end, right);
    }

    /// A frame with a title. Returns the room inside.
    pub fn panel(&mut self, area: Rect, title: &str) -> Rect {
        self.widget(area, Block::bordered().border_type(BorderType::Rounded).border_style(self.look.theme.border));
        if !title.is_empty() {
            let title = clip(row![format!(" {title} ").bold().not_dim()], area.width.saturating_sub(2).into());
            self.put(area, 1, 0, title);
        }
        area.inner(Margin::new(2, 1))
    }

    /// A note at the right end of a panel's top or bottom edge.
    pub fn edge_note(&mut self, panel: Rect, is_top: bool, mut note: Line<'static>) {
        note.spans.insert(0, Span::raw(" "));
        note.spans.push(Span::raw(" "));
        let edge = if is_top { split_top(panel, 1).0 } else { split_bottom(panel, 1).1 };
        let place = split_right(edge.inner(Margin::new(1, 0)), cells(note.width())).1;
        self.widget(place, Clear);
        self.line(place, note);
    }

    /// A panel in the middle of `area`, over whatever is there, and tall enough for `lines`.
    pub fn dialog(&mut self, area: Rect, title: &str, width: u16, lines: &[Line<'static>]) -> Rect {
        let width = width.min(area.width);
        let height = height_of(lines, width.saturating_sub(4)).saturating_add(2).min(area.height);
        let place = Rect::new(area.x + (area.width - width) / 2, area.y + (area.height - height) / 2, width, height);
        self.buffer.set_style(area.intersection(self.buffer.area), self.look.theme.muted);
        self.widget(place.outer(Margin::new(1, 0)), Clear);
        self.widget(place, Block::bordered().border_type(BorderType::Thick).border_style(self.look.theme.accent));
        self.put(place, 2, 0, clip(row![format!(" {title} ").bold()], width.saturating_sub(4).into()));
        place.inner(Margin::new(2, 1))
    }

    /// A dialog that holds nothing but `lines`.
    pub fn message(&mut self, area: Rect, title: &str, lines: Vec<Line<'static>>) {
        let inner = self.dialog(area, title, Self::MESSAGE_WIDTH, &lines);
        self.text(inner, lines);
    }

    /// A few lines at the bottom of a screen. Returns the room above.
    pub fn foot(&mut self, area: Rect, lines: Vec<Line<'static>>) -> Rect {
        let rows = if lines.is_empty() { 0 } else { height_of(&lines, area.width.saturating_sub(2)).min(5) };
        let (rest, foot) = split_bottom(area, rows);
        self.text(foot.inner(Margin::new(1, 0)), lines);
        rest
    }

    /// The top line of a screen. Returns the room below.
    pub fn header(&mut self, area: Rect, title: Line<'static>, status: Line<'static>) -> Rect {
        let (top, rest) = split_top(area, 1);
        let left =
            [Span::raw(" "), self.look.accent("antmoot"), Span::raw("  ")].into_iter().chain(title.spans).collect();
        self.ends(split_right(top, 1).0, left, status);
        rest
    }

    /// The row of numbered screens. Returns the room below.
    pub fn tabs(&mut self, area: Rect, names: &[&str], current: usize) -> Rect {
        let tab = |(index, (name, action)): (usize, (&&str, Action))| {
            let label = format!(" {} {name} ", self.look.key(action).content);
            [
                if index == current { Span::styled(label, self.look.theme.selected).bold() } else { Span::raw(label) },
                Span::raw(" "),
            ]
        };
        let line: Line<'static> = names.iter().zip(Action::SCREENS).enumerate().flat_map(tab).collect();
        let (top, rest) = split_top(area, 1);
        self.line(top, line);
        rest
    }
}
