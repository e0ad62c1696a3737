//! How far two figures may differ through rounding, and still count as the same.
//!
//! The checkers allow [`ABSOLUTE`] and [`RELATIVE`]. The searches allow themselves less, so that a
//! plan which a search takes for feasible always passes its checker.

/// A quantity or a time below this is noise. It is the margin that a checker gives a plan.
pub const ABSOLUTE: f64 = 1e-6;

/// The share by which two ways to the same figure may differ, such as a sum in another order. It is
/// far above the error of such a sum, and far below what anybody reads.
pub const RELATIVE: f64 = 1e-9;

/// The share of an item's needs, a capacity or a distance that a search takes for noise: a tenth of [`RELATIVE`].
pub const SEARCH_RELATIVE: f64 = 1e-10;

/// The share of a lot multiple that calls for no further multiple: a tenth of [`ABSOLUTE`].
pub const LOT_MULTIPLE: f64 = 1e-7;

/// Costs that cancel to within this share of their sizes are a tie. Otherwise a veto could rest on noise.
pub const COST_TIE: f64 = 1e-11;

/// The error of a sum of some thousand terms, as a share of it.
pub const LONG_SUM: f64 = 1e-12;

/// The error of a sum of some dozen terms, as a share of it.
pub const SHORT_SUM: f64 = 1e-14;

/// The error of one product or quotient, as a share of it.
pub const ONE_OPERATION: f64 = 1e-15;

/// What is left where figures cancel. An amount up to this is shown as none, rounds nothing up,
/// and makes no truck late.
pub const NOTHING: f64 = 1e-9;

/// The share by which two figures may differ if one of them was printed with six digits or more.
pub const PRINTED: f64 = 1e-6;

/// The share by which a printed total may differ from the sum of its rounded rows.
pub const PRINTED_TOTAL: f64 = 1e-3;

/// The share by which an emission cap must lie below a plan's emissions to rule it out: far above [`RELATIVE`].
pub const NEXT_CAP: f64 = 1e-7;
