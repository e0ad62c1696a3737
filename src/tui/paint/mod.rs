//! The drawing that all screens share: panels, text, tables and charts.

mod ascii;
mod big;
mod charts;
mod grid;
mod layout;
mod map;
mod panels;
mod prompt;

pub use ascii::to_ascii;
pub use charts::{Bar, Plot, Series, Stroke};
pub use grid::{Grid, right};
pub use layout::{cells, centered, clip, height_of, split_bottom, split_left, split_right, split_top, window_start};
pub use map::{Frame, Point};
pub use panels::Paint;
pub use prompt::Prompt;
