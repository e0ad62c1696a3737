//! What a planning rule tells the searches.

/// The stations, counted from 0, at which a task may stand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Window {
    pub first: usize,
    /// `usize::MAX` if there is no limit.
    pub last: usize,
}

impl Window {
    pub const ANY: Self = Self { first: 0, last: usize::MAX };

    pub const fn only(station: usize) -> Self {
        Self { first: station, last: station }
    }

    #[inline]
    pub fn contains(self, station: usize) -> bool {
        self.first <= station && station <= self.last
    }

    /// The stations that lie in both.
    pub fn and(self, other: Self) -> Self {
        Self { first: self.first.max(other.first), last: self.last.min(other.last) }
    }

    /// The station by which the task must be placed, if there is one.
    pub fn deadline(self) -> Option<usize> {
        (self.last < usize::MAX).then_some(self.last)
    }
}

/// A rule on where tasks stand, beyond precedence and the cycle time. Tasks are given by their position in the line.
///
/// A rule implements the questions that it has a say in. It must refuse exactly what the checker refuses: a search
/// that finds nothing within the answers takes that as a proof.
pub trait Constraint: Sync {
    /// Where a task may stand, whatever the others do.
    fn window(&self, _task: usize) -> Window {
        Window::ANY
    }

    /// The tasks that must share its station. It is enough that one of a pair names the other.
    fn partners(&self, _task: usize) -> Vec<usize> {
        Vec::new()
    }

    /// Whether [`Constraint::may_share`] refuses it any task. Only such tasks are asked about.
    fn has_conflicts(&self, _task: usize) -> bool {
        false
    }

    /// Whether two tasks may stand at one station. Their order must not matter.
    fn may_share(&self, _task: usize, _other: usize) -> bool {
        true
    }
}
