//! What a player does before voting: counter-proposals, and at the full level talk and reworking.

use std::sync::Arc;

use super::counter::CounterOffer;
use super::talk::{Pick, TalkMenu};
use super::{Dialog, Play, Screen};
use crate::game::wording::concerns;
use crate::game::wording::offer::{self, Start};
use crate::tui::kinds::Draw;

impl<K: Draw> Play<K> {
    pub(super) fn open_counter(&mut self) {
        let Some((plan, name)) = self.shown() else { return };
        match offer::start(&self.view, plan, self.selected) {
            Start::Draft(draft) => self.dialog = Some(Dialog::Counter(CounterOffer::new(&self.view, draft, name))),
            Start::Mended(plan) => {
                self.edits.push(Arc::new(plan));
                (self.screen, self.notice) = (Screen::Plan, Some(offer::MENDED.to_owned()));
            }
            Start::EditFirst => (self.screen, self.notice) = (Screen::Plan, Some(offer::EDIT_FIRST.to_owned())),
            Start::Refused(reason) => self.notice = Some(reason),
        }
    }

    /// Returns the dialog if the offer is refused.
    pub(super) fn propose(&mut self, counter: CounterOffer<K>) -> Option<Dialog<K>> {
        let count = self.marks.approved.len();
        if !self.send(counter.draft.command(&self.view)) {
            return Some(Dialog::Counter(counter));
        }
        (self.selected, self.screen, self.edits) = (count, Screen::Ballot, Vec::new());
        self.notice = Some(offer::offered(&self.seat.view(), count).to_owned());
        None
    }

    pub(super) fn open_talk(&mut self) {
        if self.view.must_vote() && !TalkMenu::is_empty(&self.view) {
            self.dialog = Some(Dialog::Talk(TalkMenu::default()));
        } else {
            self.notice = offer::why_no_move(&self.view).map(str::to_owned);
        }
    }

    /// Returns the dialog that follows, if any.
    pub(super) fn make_move(&mut self, menu: &TalkMenu) -> Option<Dialog<K>> {
        match menu.pick(&self.view, self.selected)? {
            Pick::Offer => self.open_counter(),
            Pick::Command(command) => {
                if self.send(command) {
                    self.screen = Screen::Ballot;
                }
            }
        }
        self.dialog.take()
    }

    /// Edits the plan so that it keeps the broken concerns. Pressed again, it takes each alone in turn.
    pub(super) fn rework(&mut self) {
        self.screen = Screen::Plan;
        let mut first = 0;
        if let Some((plan, choice)) = self.rework.take()
            && self.edits.pop_if(|edit| Arc::ptr_eq(edit, &plan)).is_some()
        {
            first = choice + 1;
        }
        let Some((plan, _)) = self.shown() else { return };
        if let Err(violation) = self.view.model.check(plan) {
            return self.notice = Some(concerns::undo_first(&violation));
        }
        let choices = self.view.ways_to_rework(plan);
        let mut in_turn = (0..choices.len()).map(|step| (first + step) % choices.len());
        let Some((choice, reworked)) =
            in_turn.find_map(|choice| Some((choice, self.view.reworked(plan, &choices[choice])?)))
        else {
            return self.notice =
                Some(if choices.is_empty() { concerns::ALL_MET } else { concerns::NO_REWORK }.to_owned());
        };
        let next = (choices.len() > 1).then(|| &choices[(choice + 1) % choices.len()][..]);
        self.notice = Some(concerns::reworked(&self.view, &choices[choice], next));
        let concern = choices[choice][0];
        let reworked = Arc::new(reworked);
        self.edits.push(Arc::clone(&reworked));
        self.rework = Some((reworked, choice));
        self.look_at_concern(concern);
    }

    /// Moves the cursor of My plan to where one of the seat's concerns is.
    pub(super) fn look_at_concern(&mut self, concern: usize) {
        let line = self.view.concerns().get(concern).and_then(|own| own.concern.lines.first());
        if let Some(cursor) = self.context().zip(line).and_then(|(context, line)| K::cursor_at(&context, line)) {
            self.cursors[Screen::Plan as usize] = cursor;
        }
    }
}
