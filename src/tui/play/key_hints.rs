//! Which actions are on offer in a game, for the footer and the help.

use super::{Dialog, Play, Screen};
use crate::game::Phase;
use crate::negotiation::{Mechanism, Rule};
use crate::tui::Action;
use crate::tui::kinds::Draw;
use crate::tui::scene::KeyHint;

/// The hints that come before a guest's key for messages, so that a narrow footer still has room for it.
const BEFORE_MESSAGE: usize = 4;

impl<K: Draw> Play<K> {
    pub fn key_hints(&self) -> Vec<KeyHint> {
        let mut hints = match &self.dialog {
            Some(dialog) => return self.hints_in_dialog(dialog),
            None if self.shows_debrief() => self.hints_in_debrief(),
            None => self.hints_in_game(),
        };
        hints.extend(Action::SCREENS[..self.screens().len()].iter().map(|&screen| (screen, "")));
        hints
    }

    fn hints_in_dialog(&self, dialog: &Dialog<K>) -> Vec<KeyHint> {
        match dialog {
            Dialog::Briefing | Dialog::Result(_) => {
                vec![(Action::Confirm, "go on"), self.delegate_hint(), (Action::Back, "")]
            }
            Dialog::Message(_) => vec![(Action::Confirm, "send"), (Action::Back, "cancel")],
            Dialog::Talk(_) => vec![
                (Action::Up, "move"),
                (Action::Left, "choose"),
                (Action::Confirm, "do it"),
                (Action::Back, "cancel"),
            ],
            Dialog::Hint => vec![(Action::Back, "close")],
            Dialog::End => vec![(Action::Confirm, "end it"), (Action::Back, "play on")],
            Dialog::Delegate(_) if !self.has_delegate_setting() => vec![(Action::Back, "close")],
            Dialog::Delegate(_) => {
                vec![(Action::Left, "change"), (Action::Confirm, "instruct"), (Action::Back, "cancel")]
            }
            Dialog::Counter(counter) => {
                let gain = match (self.view.has_payments(), &self.view.full) {
                    (false, _) => "",
                    (true, Some(_)) => "less, more",
                    (true, None) => "your gain",
                };
                let meet = counter.draft.has_answers(&self.view).then_some((Action::Change, "as asked"));
                let always = [(Action::Confirm, "propose"), (Action::Back, "cancel"), (Action::Left, gain)];
                always.into_iter().chain(meet).collect()
            }
        }
    }

    fn hints_in_debrief(&self) -> Vec<KeyHint> {
        let next = match self.screen {
            last if self.screens().last() != Some(&last) => "next page",
            _ if self.is_local() => "finish",
            _ => "",
        };
        vec![(Action::Confirm, next), (Action::Back, "back"), (Action::Up, "scroll")]
    }

    fn has_delegate_setting(&self) -> bool {
        self.view.rules.terms.mechanism != Mechanism::Veto
    }

    /// Where a delegate has nothing to set, only the help lists it.
    fn delegate_hint(&self) -> KeyHint {
        (Action::Delegate, if self.has_delegate_setting() { "delegate" } else { "" })
    }

    fn hints_in_game(&self) -> Vec<KeyHint> {
        let mut hints = self.hints_on_screen();
        if self.view.must_vote() {
            let next = if matches!(self.screen, Screen::Plan | Screen::Structure | Screen::Capacity) {
                "next proposal"
            } else {
                ""
            };
            if self.view.full.is_some() {
                hints.extend([(Action::Counter, "offer"), (Action::Talk, "talk")]);
            } else {
                hints.push((Action::Counter, "counter"));
            }
            hints.extend([(Action::Next, next), (Action::Hint, "hint")]);
        } else if self.view.phase != Phase::Voting {
            let pause = if self.snapshot.is_paused { "go on" } else { "pause" };
            hints.extend([(Action::Skip, "skip"), (Action::Pause, pause)]);
        }
        hints.extend([self.delegate_hint(), (Action::Briefing, "briefing")]);
        if !hints.iter().any(|&(action, _)| action == Action::End) {
            hints.push((Action::End, "end"));
        }
        hints.push((Action::Back, ""));
        if !self.is_local() {
            hints.retain(|(action, _)| !matches!(action, Action::Skip | Action::Pause | Action::End));
            hints.insert(BEFORE_MESSAGE.min(hints.len() - 1), (Action::Message, "message"));
        }
        hints
    }

    fn hints_on_screen(&self) -> Vec<KeyHint> {
        let mut hints = Vec::new();
        match self.screen {
            Screen::Ballot if self.view.must_vote() && self.marks.approved.is_empty() => {
                hints.extend([(Action::Confirm, "go on"), (Action::End, "end")]);
            }
            Screen::Ballot if self.view.must_vote() => {
                hints.extend([
                    (Action::Approve, "approve"),
                    (Action::Veto, "veto"),
                    (Action::Confirm, "submit"),
                    (Action::Up, ""),
                ]);
                if self.view.rules.terms.rule == Rule::Borda {
                    hints.push((Action::More, "rank"));
                }
            }
            Screen::Ballot | Screen::Colony => {}
            Screen::Capacity => hints.extend(self.capacity.key_hints()),
            Screen::Plan => {
                hints.extend(K::EDITS);
                if !self.view.concerns().is_empty() {
                    hints.push((Action::Rework, ""));
                }
                if !self.edits.is_empty() || !self.set_aside_edits.is_empty() {
                    hints.push((Action::Undo, "undo"));
                }
            }
            Screen::Structure | Screen::History => hints.push((Action::Up, "move")),
        }
        hints
    }
}
