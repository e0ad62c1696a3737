//! Figures five rows high, for a projector.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use super::{Paint, cells, split_top};

/// Each sign's five rows, between bars.
fn glyph(sign: char) -> &'static str {
    match sign {
        '0' => "###|# #|# #|# #|###",
        '1' => "## | # | # | # |###",
        '2' => "###|  #|###|#  |###",
        '3' => "###|  #|###|  #|###",
        '4' => "# #|# #|###|  #|  #",
        '5' => "###|#  |###|  #|###",
        '6' => "###|#  |###|# #|###",
        '7' => "###|  #|  #|  #|  #",
        '8' => "###|# #|###|# #|###",
        '9' => "###|# #|###|  #|###",
        '+' => "   | # |###| # |   ",
        '-' => "   |   |###|   |   ",
        '%' => "#  #|  # | ## | #  |#  #",
        '.' => " | | | |#",
        ',' => " | | | |,",
        _ => " | | | | ",
    }
}

impl Paint<'_> {
    /// Draws a figure in the middle of five rows, as large as fits. Returns the room below.
    pub fn big(&mut self, area: Rect, figure: &str, style: Style) -> Rect {
        let row = |y: usize, thickness: usize| {
            let dot = |dot: char| match dot {
                '#' => "█".repeat(thickness),
                ',' => format!("{:>thickness$}", "▛"),
                _ => " ".repeat(thickness),
            };
            let signs = figure
                .chars()
                .map(|sign| glyph(sign).split('|').nth(y).unwrap_or("").chars().map(dot).collect::<String>());
            signs.collect::<Vec<String>>().join(&" ".repeat(thickness))
        };
        let width = |thickness: usize| row(0, thickness).chars().count();
        match [2, 1].into_iter().find(|&thickness| width(thickness) <= area.width.into()) {
            Some(thickness) => (0..5).for_each(|y| {
                self.put(
                    area,
                    (usize::from(area.width) - width(thickness)) / 2,
                    y,
                    Span::styled(row(y, thickness), style),
                )
            }),
            None => self.put(area, 0, 2, Span::styled(figure.to_owned(), style).into_centered_line()),
        }
        split_top(area, cells(5)).1
    }
}
