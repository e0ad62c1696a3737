//! What each action does in a game.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Dialog, Play, Request, Screen};
use crate::game::wording::{ballot, delegate, room};
use crate::game::{MESSAGE_INTERVAL, MESSAGE_LENGTH, Phase, SeatCommand};
use crate::negotiation::{Mechanism, Rule, Stance};
use crate::tui::kinds::{Cursor, Draw, Edit};
use crate::tui::paint::Prompt;

use crate::tui::{Action, debrief};

/// Nobody has read a ballot this soon after going on to it. Longer catches more slips, and asks more players twice.
const SLIP_TIME: Duration = Duration::from_millis(1_400);
/// In percent. Fine steps where a bluff can pay, and coarse ones beyond, so that the largest is a few keys away.
const FINE_MARGINS_UP_TO: u32 = 50;
const FINE_MARGIN_STEP: i32 = 5;
const COARSE_MARGIN_STEP: i32 = 25;

impl<K: Draw> Play<K> {
    /// Sends a command to the game. Returns false, and shows why, if it is refused.
    pub(super) fn send(&mut self, command: SeatCommand<K>) -> bool {
        match self.seat.send(command) {
            Ok(()) => true,
            Err(violation) => {
                self.notice = Some(violation.0);
                false
            }
        }
    }

    pub(super) fn respond(&mut self, action: Action) -> Option<Request> {
        if let Some(dialog) = self.dialog.take() {
            return self.in_dialog(dialog, action);
        }
        if let Some(index) = action.screen() {
            self.screen = *self.screens().get(index).unwrap_or(&self.screen);
            if self.screen == Screen::Plan && self.cursor() == Cursor::default() && !self.shows_debrief() {
                self.look_at_concern(0);
            }
            return None;
        }
        if self.shows_debrief() { self.in_debrief(action) } else { self.in_game(action) }
    }

    fn in_game(&mut self, action: Action) -> Option<Request> {
        match action {
            Action::Back if self.screen == Screen::Plan && !self.edits.is_empty() => self.set_edits_aside(),
            Action::Back => self.screen = Screen::Ballot,
            Action::Confirm if self.screen != Screen::Ballot => self.screen = Screen::Ballot,
            Action::Confirm if self.view.must_vote() && self.is_slip() => {
                self.notice = Some("Nothing is marked yet. Submit again to veto every proposal.".to_owned());
            }
            Action::Confirm if self.view.must_vote() => {
                let (approved, ranks) = self.marks.as_vote();
                self.send(SeatCommand::Vote { round: self.view.round, approved, ranks });
            }
            Action::Confirm | Action::Skip if self.is_local() => return Some(Request::SkipSearch),
            Action::Pause if self.is_local() && self.view.phase != Phase::Voting => return Some(Request::TogglePause),
            Action::Approve | Action::Veto => self.mark(action == Action::Approve),
            Action::Next if !self.marks.approved.is_empty() => {
                self.select((self.selected + 1) % self.marks.approved.len())
            }
            Action::Counter => self.open_counter(),
            Action::Talk if self.view.full.is_some() => self.open_talk(),
            Action::Rework if self.view.full.is_some() => self.rework(),
            Action::Delegate => self.dialog = Some(Dialog::Delegate(self.view.stance)),
            Action::Hint if self.view.ballot().is_some() => self.dialog = Some(Dialog::Hint),
            Action::Briefing => self.dialog = Some(Dialog::Briefing),
            Action::End if self.is_local() => self.dialog = Some(Dialog::End),
            Action::Message if !self.is_local() => self.dialog = Some(Dialog::Message(Prompt::new("", MESSAGE_LENGTH))),
            Action::Undo if self.edits.is_empty() && !self.set_aside_edits.is_empty() => {
                (self.edits, self.screen) = (std::mem::take(&mut self.set_aside_edits), Screen::Plan);
            }
            Action::Undo => drop(self.edits.pop()),
            _ => self.on_screen(action),
        }
        None
    }

    /// Marks the selected proposal, which stays selected.
    fn mark(&mut self, is_approved: bool) {
        if !self.view.must_vote() || self.marks.approved.is_empty() {
            self.notice = Some("There is nothing to vote on just now.".to_owned());
        } else if self.screen != Screen::Ballot && !self.edits.is_empty() {
            self.notice = Some("This is your own edit. Make it a counter-proposal first.".to_owned());
        } else {
            self.marks.approved[self.selected] = Some(is_approved);
            self.share_marks();
        }
    }

    /// A hosted game must know the marks, since they become the vote if time runs out.
    fn share_marks(&mut self) {
        if !self.is_local() && self.view.must_vote() {
            self.send(SeatCommand::Mark { round: self.view.round, marks: self.marks.clone() });
        }
    }

    /// The keys that mean something different on each screen.
    fn on_screen(&mut self, action: Action) {
        let Some(context) = self.context() else { return };
        let extent = match self.screen {
            Screen::Ballot => return self.choose(action),
            Screen::Plan => match K::edit(&context, action) {
                None => K::plan_extent(&context),
                Some(Ok(Edit::Plan(plan))) => {
                    self.notice = ballot::crossed_red_line(&self.view, &plan);
                    return self.edits.push(Arc::new(plan));
                }
                Some(Ok(Edit::RedLine(line))) => {
                    self.notice = Some(delegate::red_line_toggled(&self.view, &line));
                    self.send(SeatCommand::RedLine(line));
                    return;
                }
                Some(Err(violation)) => return self.notice = Some(violation.0),
            },
            Screen::Structure => K::structure_extent(&context),
            Screen::Capacity => return self.capacity.act(action),
            Screen::Colony => (1, 1),
            Screen::History => (self.history_rows().len(), 1),
        };
        self.cursors[self.screen as usize] = self.cursor().moved(action, extent);
    }

    /// Selects another proposal or, under Borda, ranks this one.
    fn choose(&mut self, action: Action) {
        if self.view.rules.terms.rule == Rule::Borda
            && matches!(action, Action::More | Action::Less)
            && let Some(rank) = self.marks.rank_of(self.selected)
        {
            let other = rank.saturating_add_signed(-action.sideways()).min(self.marks.ranking.len() - 1);
            self.marks.ranking.swap(rank, other);
            self.share_marks();
        }
        self.select(action.row(self.selected, self.marks.approved.len()));
    }

    fn select(&mut self, proposal: usize) {
        if std::mem::replace(&mut self.selected, proposal) != proposal {
            self.set_edits_aside();
        }
    }

    fn set_edits_aside(&mut self) {
        if !self.edits.is_empty() {
            self.set_aside_edits = std::mem::take(&mut self.edits);
            self.notice = Some("Your edit is put aside. Undo brings it back.".to_owned());
        }
    }

    /// Whether an unmarked ballot is being submitted by someone who was only hurrying through the screens before it.
    fn is_slip(&self) -> bool {
        let is_unmarked = !self.marks.approved.is_empty() && self.marks.is_blank();
        is_unmarked && (!self.has_acted || self.went_on.is_some_and(|moment| moment.elapsed() < SLIP_TIME))
    }

    fn in_dialog(&mut self, dialog: Dialog<K>, action: Action) -> Option<Request> {
        self.dialog = match (dialog, action) {
            (Dialog::Briefing, Action::Back)
                if self.is_local() && self.view.rounds.is_empty() && self.view.phase != Phase::Over =>
            {
                return Some(Request::Leave);
            }
            (Dialog::Briefing | Dialog::Result(_), _) if action.screen().is_some() => return self.respond(action),
            (Dialog::Briefing | Dialog::Result(_), Action::Delegate | Action::End) => return self.respond(action),
            (Dialog::Hint, Action::Hint) | (_, Action::Back) => None,
            (Dialog::Briefing | Dialog::Result(_) | Dialog::Hint, Action::Confirm) => None,
            (Dialog::Message(prompt), Action::Confirm)
                if self.last_message.is_some_and(|last| last.elapsed() < MESSAGE_INTERVAL) =>
            {
                self.notice = Some(room::TOO_MANY_MESSAGES.to_owned());
                Some(Dialog::Message(prompt))
            }
            (Dialog::Message(prompt), Action::Confirm) => {
                if !prompt.value().trim().is_empty() && self.send(SeatCommand::Say(prompt.value().to_owned())) {
                    self.last_message = Some(Instant::now());
                }
                None
            }
            (Dialog::End, Action::Confirm) => return Some(Request::End),
            (Dialog::Delegate(stance), Action::Confirm) => {
                if stance != self.view.stance && self.send(SeatCommand::Instruct(stance)) {
                    self.notice = Some(delegate::INSTRUCTED.to_owned());
                }
                None
            }
            (Dialog::Delegate(stance), _) => Some(Dialog::Delegate(self.adjusted(stance, action.sideways() as i32))),
            (Dialog::Counter(offer), Action::Confirm) => self.propose(offer),
            (Dialog::Counter(mut offer), _) => {
                offer.act(&self.view, action);
                Some(Dialog::Counter(offer))
            }
            (Dialog::Talk(menu), Action::Confirm) => self.make_move(&menu),
            (Dialog::Talk(mut menu), _) => {
                menu.act(&self.view, action);
                Some(Dialog::Talk(menu))
            }
            (dialog, _) => Some(dialog),
        };
        None
    }

    fn adjusted(&self, stance: Stance, step: i32) -> Stance {
        match self.view.rules.terms.mechanism {
            Mechanism::Veto => stance,
            Mechanism::Concession => Stance {
                give: stance.give.map(|give| give.saturating_add_signed(step).min(Stance::MOST_GIVE)),
                ..stance
            },
            Mechanism::Compensation => {
                let size = if stance.margin.saturating_add_signed(step) > FINE_MARGINS_UP_TO {
                    COARSE_MARGIN_STEP
                } else {
                    FINE_MARGIN_STEP
                };
                Stance { margin: stance.margin.saturating_add_signed(size * step).min(Stance::MOST_MARGIN), ..stance }
            }
        }
    }

    fn in_debrief(&mut self, action: Action) -> Option<Request> {
        let (page, screens) = (self.screen as usize, self.screens());
        match action {
            Action::Confirm if screens.last() == Some(&self.screen) => return Some(Request::Leave),
            Action::Confirm | Action::Right | Action::Next => self.screen = screens[(page + 1).min(screens.len() - 1)],
            Action::Back | Action::Left => self.screen = Screen::ALL[page.saturating_sub(1)],
            _ => {
                let rows = self
                    .debrief
                    .as_ref()
                    .zip(self.debrief_page())
                    .map_or(0, |(debrief, page)| debrief::rows(debrief, page));
                self.cursors[page] = self.cursor().moved(action, (rows, 1));
            }
        }
        None
    }
}
