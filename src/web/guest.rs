//! What the server remembers of one browser's seat, beside the game: what it has read, and what it is working on.

use std::sync::Arc;
use std::time::Instant;

use crate::game::{GuestSeat, OfferDraft, Phase, Reading, SeatHandle, SeatView, TableSeat, letter};
use crate::negotiation::Kind;

/// Older edits cannot be undone one by one. It bounds a guest's memory.
const MOST_EDITS: usize = 100;

pub struct Guest<K: Kind> {
    pub seat: GuestSeat<K>,
    pub place: TableSeat,
    pub handle: SeatHandle<K>,
    /// The results that the guest has gone on from; `None` while they are at the briefing.
    pub results_read: Option<usize>,
    /// The plans that the guest has made by editing, the latest last, and the plan that they started from.
    edits: Vec<Arc<K::Plan>>,
    unedited: Option<Arc<K::Plan>>,
    pub draft: Option<OfferDraft<K>>,
    /// What the last form did, or why it did nothing, and whether a page has shown that.
    pub notice: Option<(String, bool)>,
    pub last_message: Option<Instant>,
    /// The closed rounds when the guest last looked.
    rounds_seen: usize,
}

impl<K: Kind> Guest<K> {
    /// Somebody who comes back to a game under way goes straight to the ballot.
    pub fn new(seat: GuestSeat<K>, place: TableSeat) -> Self {
        let handle = seat.handle();
        let view = handle.view();
        let rounds_seen = view.closed_rounds().len();
        Self {
            results_read: (view.phase == Phase::Over || view.has_taken_part()).then_some(rounds_seen),
            edits: Vec::new(),
            unedited: None,
            draft: None,
            notice: None,
            last_message: None,
            rounds_seen,
            seat,
            place,
            handle,
        }
    }

    /// Catches up with the game, and returns its view.
    pub fn refresh(&mut self) -> SeatView<K> {
        let handle = self.seat.handle();
        if handle != self.handle {
            // Another play has begun.
            (self.handle, self.results_read, self.rounds_seen) = (handle, None, usize::MAX);
        }
        let view = self.handle.view();
        let closed = view.closed_rounds().len();
        if std::mem::replace(&mut self.rounds_seen, closed) != closed {
            (self.edits, self.draft, self.notice) = Default::default();
        }
        if view.must_vote() && self.seat.status().is_clock_running {
            // The clock has waited as long as it can, and must not run behind a result. History has that too.
            self.results_read = self.results_read.and(Some(closed));
        }
        self.seat.has_read(self.results_read);
        view
    }

    pub fn reading(&self) -> Option<Reading> {
        Reading::pending(self.results_read, self.rounds_seen)
    }

    pub fn tell(&mut self, notice: impl Into<String>) {
        self.notice = Some((notice.into(), false));
    }

    fn base(view: &SeatView<K>, proposal: usize) -> Option<&Arc<K::Plan>> {
        Some(&view.proposal_or_standing(proposal)?.plan)
    }

    pub fn has_edited(&self, view: &SeatView<K>, proposal: usize) -> bool {
        let is_same = |(base, unedited): (&Arc<K::Plan>, &Arc<K::Plan>)| Arc::ptr_eq(base, unedited);
        !self.edits.is_empty() && Self::base(view, proposal).zip(self.unedited.as_ref()).is_some_and(is_same)
    }

    /// The plan that a page about a proposal shows, and what to call it.
    pub fn shown(&self, view: &SeatView<K>, proposal: usize) -> Option<(Arc<K::Plan>, String)> {
        if self.has_edited(view, proposal) {
            return Some((Arc::clone(self.edits.last()?), "Your edit".to_owned()));
        }
        let is_on_ballot = view.ballot().is_some_and(|ballot| proposal < ballot.proposals.len());
        let name = if is_on_ballot { format!("Proposal {}", letter(proposal)) } else { "As it stands".to_owned() };
        Some((Arc::clone(Self::base(view, proposal)?), name))
    }

    /// An edit of another proposal than the last starts afresh.
    pub fn edit(&mut self, view: &SeatView<K>, proposal: usize, plan: K::Plan) {
        if !self.has_edited(view, proposal) {
            (self.edits, self.unedited) = (Vec::new(), Self::base(view, proposal).cloned());
        }
        self.edits.push(Arc::new(plan));
        self.edits.drain(..self.edits.len().saturating_sub(MOST_EDITS));
    }

    pub fn undo(&mut self) {
        self.edits.pop();
    }

    pub fn drop_edits(&mut self) {
        self.edits.clear();
    }

    /// Names the seat and the ballot that a page shows, and then its state: a form from another page must not count.
    pub fn stamp(&self, view: &SeatView<K>) -> String {
        let revision = view.ballot().map_or(0, |ballot| ballot.revision);
        format!(
            "{}-{}-{}/{}/{revision}/{}",
            self.seat.play(),
            self.place.table,
            view.me.0,
            view.round,
            view.moves_left()
        )
    }
}
