//! How large an input may be. Each limit is checked before the memory that it guards is taken.

pub const FILE_BYTES: u64 = 64 << 20;
/// A CSV file or a workbook.
pub const TABLE_BYTES: u64 = 256 << 20;
/// All parts of a workbook, unpacked.
pub const UNPACKED_BYTES: u64 = 1 << 30;
/// The part with its cell formats, which calamine blows up fortyfold.
pub const STYLE_BYTES: u64 = 16 << 20;
/// Room for the longest text that Excel allows in a cell.
pub const CELL_BYTES: usize = 1 << 17;
/// The filled cells of one CSV file or workbook.
pub const CELLS: usize = 20_000_000;
/// The values and lines of one scenario file. Parsing takes far more memory per value than the text does.
pub const VALUES: usize = 6_000_000;
pub const JOURNAL_BYTES: u64 = 1 << 30;
pub const PARTIES: usize = 32;
pub const ITEMS: usize = 20_000;
pub const PERIODS: usize = crate::chain::Chain::MOST_PERIODS;
/// In periods.
pub const LEAD_TIME: usize = 10_000;
/// Items times periods, and likewise resources times periods.
pub const ITEM_PERIODS: usize = 4_000_000;
/// Lines of the bill of materials times periods.
pub const LINK_PERIODS: usize = 40_000_000;
pub const TASKS: usize = 20_000;
pub const PRECEDENCES: usize = 400_000;
pub const LOADS: usize = 6_000;
pub const PLACES: usize = 12_000;
pub const DEPOTS: usize = 200;
/// Pickup times are checked to a millionth, which a longer horizon would not allow.
pub const HORIZON: f64 = 1e6;
pub const CITIES: usize = 20_000;
/// Any cost, quantity or time, and the quantities that a bill of materials multiplies up to.
pub const FIGURE: f64 = 1e15;
/// Stock is checked to a millionth, so with a lower yield a whole unit ordered would pass for rounding noise.
pub const LEAST_YIELD: f64 = 1e-6;
pub const ID_LENGTH: usize = 120;
/// Briefs and descriptions, in characters.
pub const TEXT_LENGTH: usize = 4_000;
pub const ROUNDS: usize = 50;
/// On one ballot of a game.
pub const PROPOSALS: usize = 3;
pub const BALLOT_SIZE: usize = 200;
pub const SECONDS: f64 = 1e6;
