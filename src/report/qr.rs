//! A link as a QR code.

use qrcode::{Color, EcLevel, QrCode};

/// The light modules around a code. The standard asks for four.
const QUIET_ZONE: usize = 4;

pub struct Qr(QrCode);

impl Qr {
    /// The least error correction gives the largest modules, which read best from afar. `None` if the link is too long.
    pub fn of(link: &str) -> Option<Self> {
        QrCode::with_error_correction_level(link, EcLevel::L).ok().map(Self)
    }

    /// In modules, without the quiet zone.
    pub fn width(&self) -> usize {
        self.0.width()
    }

    /// All around the code is light.
    pub fn is_dark(&self, x: usize, y: usize) -> bool {
        x < self.width() && y < self.width() && self.0[(x, y)] == Color::Dark
    }

    /// The side of a picture of it, in modules.
    pub fn side(&self) -> usize {
        self.width() + 2 * QUIET_ZONE
    }

    /// The dark modules of that picture, as the data of an SVG path.
    pub fn path(&self) -> String {
        let modules = (0..self.width()).flat_map(|y| (0..self.width()).map(move |x| (x, y)));
        let square = |(x, y): (usize, usize)| format!("M{} {}h1v1h-1z", x + QUIET_ZONE, y + QUIET_ZONE);
        modules.filter(|&(x, y)| self.is_dark(x, y)).map(square).collect()
    }
}
