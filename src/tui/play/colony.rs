//! The Colony screen of a game.

use ratatui::layout::Rect;

use super::Play;
use crate::tui::kinds::Draw;
use crate::tui::look::row;
use crate::tui::paint::Paint;

impl<K: Draw> Play<K> {
    pub(super) fn draw_colony(&self, paint: &mut Paint<'_>, area: Rect) {
        let look = paint.look;
        crate::tui::colony::draw(paint, area, &self.snapshot, K::TRAIL, |share| {
            match self.view.model.trail_row(share) {
                (name, Some(party)) => row![look.party(party, &name)],
                (name, None) => row![name],
            }
        });
    }
}
