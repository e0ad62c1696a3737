//! What a player does before voting: counter-proposals, and at the full level talk and reworking.

use std::sync::Arc;

use super::counter::CounterOffer;
use super::talk::{Pick, TalkMenu};
use super::{Dialog, Play, Screen};
use crate::game::wording::{ballot, concerns, talk};
use crate::tui::kinds::Draw;

impl<K: Draw> Play<K> {
    /// Why no move can be made now, if none can.
    fn why_no_move(&self) -> Option<String> {
        let reason = match (self.view.must_vote(), self.view.moves_left(), &self.view.full) {
            (false, ..) => "You can do that while you have a ballot to fill in.",
            (true, 0, Some(_)) => "You have made both your moves for this round.",
            (true, 0, None) => "You have made your counter-proposal for this round.",
            _ => return None,
        };
        Some(reason.to_owned())
    }

    pub(super) fn open_counter(&mut self) {
        self.notice = self.why_no_move();
        let (Some((plan, name)), Some(standing), None) = (self.shown(), &self.view.standing, &self.notice) else {
            return;
        };
        let base = self.proposal().map(|proposal| (self.selected, proposal));
        if let Err(violation) = self.view.model.check(plan) {
            let start = base.map_or(standing, |(_, proposal)| &proposal.position);
            let Some(mended) = self.view.mended(&start.plan, plan) else {
                return self.notice = Some(format!("This plan cannot be proposed: {violation}."));
            };
            self.edits.push(Arc::new(mended));
            self.screen = Screen::Plan;
            return self.notice = Some(concerns::MENDED.to_owned());
        }
        if let Some(objection) = ballot::crossed_red_line(&self.view, plan) {
            return self.notice = Some(objection);
        }
        if !self.view.has_payments() && self.edits.is_empty() {
            self.screen = Screen::Plan;
            return self.notice = Some("Change the plan here first; then propose it.".to_owned());
        }
        self.dialog = Some(Dialog::Counter(CounterOffer::new(&self.view, Arc::clone(plan), name, base, standing)));
    }

    /// Returns the dialog if the offer is refused.
    pub(super) fn propose(&mut self, offer: CounterOffer<K>) -> Option<Dialog<K>> {
        let count = self.marks.len();
        if !self.send(offer.command(&self.view)) {
            return Some(Dialog::Counter(offer));
        }
        self.marks.push(Some(true));
        self.ranking.insert(0, count);
        (self.selected, self.screen, self.edits) = (count, Screen::Ballot, Vec::new());
        self.notice = Some(talk::OFFERED.to_owned());
        None
    }

    pub(super) fn open_talk(&mut self) {
        if self.view.must_vote() && !TalkMenu::is_empty(&self.view) {
            self.dialog = Some(Dialog::Talk(TalkMenu::default()));
        } else {
            self.notice = self.why_no_move();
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
            return self.notice = Some(format!("Undo your edit first: {violation}."));
        }
        let own = self.view.concerns();
        let broken: Vec<usize> =
            (0..own.len()).filter(|&index| !own[index].concern.holds(&*self.view.model, plan)).collect();
        let choices: Vec<&[usize]> =
            (broken.len() > 1).then_some(&broken[..]).into_iter().chain(broken.chunks(1)).collect();
        let mut in_turn = (0..choices.len()).map(|step| (first + step) % choices.len());
        let Some((choice, reworked)) =
            in_turn.find_map(|choice| Some((choice, self.view.reworked(plan, choices[choice])?)))
        else {
            return self.notice =
                Some(if broken.is_empty() { concerns::ALL_MET } else { concerns::NO_REWORK }.to_owned());
        };
        self.notice = Some(concerns::reworked(&self.view, choices[choice], choices.len() > 1));
        let reworked = Arc::new(reworked);
        self.edits.push(Arc::clone(&reworked));
        self.rework = Some((reworked, choice));
    }
}
