//! The unit of a draft's table of needs and lots.

/// One item in one period.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Cell {
    /// The need under the draft.
    pub committed_need: f64,
    /// What the proposal under way adds to the need.
    pub shift: f64,
    /// The lot that arrives.
    pub lot: f64,
}

impl Cell {
    /// The need, with the proposal under way.
    #[inline]
    pub fn need(&self) -> f64 {
        self.committed_need + self.shift
    }
}
