//! The screen that the whole room may see: how to join, and how far each table is.

use ratatui::layout::Rect;
use ratatui::style::{Color, Style, Stylize};
use ratatui::text::Line;

use super::facilitator::Facilitator;
use crate::game::HostedTable;
use crate::game::wording::room as wording;
use crate::report::Qr;
use crate::tui::kinds::Draw;
use crate::tui::look::row;
use crate::tui::paint::{Grid, Paint, cells, height_of, split_left, split_top};

/// The light modules around a QR code. Two are enough for phones, and leave room for it in 24 rows.
const QUIET_ZONE: usize = 2;
/// What the words beside the code need.
const LEAST_TEXT_WIDTH: u16 = 40;

/// Black on white whatever the theme, since not every phone reads a code that is inverted. A row holds two of modules.
fn qr_lines(qr: &Qr) -> Vec<Line<'static>> {
    let side = qr.width() + 2 * QUIET_ZONE;
    let is_dark = |x: usize, y: usize| qr.is_dark(x.wrapping_sub(QUIET_ZONE), y.wrapping_sub(QUIET_ZONE));
    let block = |x: usize, y: usize| match (is_dark(x, y), is_dark(x, y + 1)) {
        (true, true) => '█',
        (true, false) => '▀',
        (false, true) => '▄',
        (false, false) => ' ',
    };
    let style = Style::new().fg(Color::Indexed(16)).bg(Color::Indexed(231));
    (0..side).step_by(2).map(|y| Line::styled((0..side).map(|x| block(x, y)).collect::<String>(), style)).collect()
}

impl<K: Draw> Facilitator<K> {
    pub(super) fn draw_projector(&self, paint: &mut Paint<'_>, area: Rect, tables: &[HostedTable<K>]) {
        let (look, invitation) = (paint.look, &self.invitation);
        let room_code = invitation.links.as_ref().zip(self.room.room_code());
        let area = room_code.as_ref().map_or(area, |(links, code)| draw_qr(paint, area, &links.join(code)));
        let ssh = look.accent(invitation.command.clone());
        let (title, mut lines) = match (&invitation.links, room_code) {
            (_, Some((links, code))) => {
                let typed = [
                    row!["Scan the code, or open"],
                    row![look.accent(links.to_string())],
                    row!["and type ", look.accent(code)],
                ];
                ("Take a free seat", typed.to_vec())
            }
            (Some(links), None) => (
                "Join with your card",
                vec![
                    row!["Scan it, or type its code at ", look.accent(links.to_string())],
                    row!["In a terminal: ", ssh],
                ],
            ),
            (None, None) => ("Join with the code on your card", vec![row![], row![ssh]]),
        };
        lines.extend([row![], row![self.room.rules().terms.mechanism.summary()]]);
        let (top, rest) = split_top(area, (height_of(&lines, area.width - 4) + 2).max(7));
        let inner = paint.panel(top, title);
        paint.text(inner, lines.into_iter().map(Line::centered));

        let is_wide = rest.width >= Paint::MESSAGE_WIDTH;
        let line = |(number, table): (usize, &HostedTable<K>)| {
            let mut cells = vec![
                row![format!("Table {}", number + 1).bold()],
                wording::seat_marks(table).into_iter().map(|mark| look.span(mark)).collect(),
                row![wording::progress(&self.room, table)],
            ];
            cells.extend(is_wide.then(|| row![wording::agreements(table)]));
            cells
        };
        let inner = paint.panel(rest, "Tables");
        if is_wide {
            paint.edge_note(rest, false, row![look.muted(wording::SEAT_MARKS)]);
        }
        let hidden = self.scroll.min(tables.len().saturating_sub(inner.height.into()));
        paint.grid(
            Rect { width: inner.width.min(76), ..inner },
            Grid::new(&[], tables.iter().enumerate().skip(hidden).map(line).collect()).elastic(2),
        );
    }
}

/// Draws the code at the left if it fits whole, and returns the room beside it.
fn draw_qr(paint: &mut Paint<'_>, area: Rect, link: &str) -> Rect {
    let lines = Qr::of(link).as_ref().map(qr_lines).unwrap_or_default();
    let width = cells(lines.first().map_or(0, Line::width));
    if paint.look.is_ascii || cells(lines.len()) > area.height || width + LEAST_TEXT_WIDTH > area.width {
        return area;
    }
    let (left, rest) = split_left(area, width + 1);
    paint.lines(Rect { width, ..left }, lines);
    rest
}
