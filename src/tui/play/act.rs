//! What each action does in a game, and which are on offer.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::counter::CounterOffer;
use super::{Dialog, Play, Request, Screen};
use crate::game::wording::delegate;
use crate::game::{MESSAGE_LENGTH, Phase, SeatCommand};
use crate::negotiation::{Mechanism, Rule, Stance};
use crate::tui::kinds::{Draw, Edit};
use crate::tui::paint::Prompt;
use crate::tui::scene::KeyHint;
use crate::tui::{Action, debrief};

impl<K: Draw> Play<K> {
    /// Sends a command to the game. Returns false, and shows why, if it is refused.
    fn send(&mut self, command: SeatCommand<K>) -> bool {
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
            self.screen = Screen::ALL[index];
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
                let approved = self.marks.iter().map(|&mark| mark == Some(true)).collect();
                let rank = |index: usize| self.rank_of(index).unwrap_or(0);
                let ranks = (0..self.marks.len()).map(rank).collect();
                self.send(SeatCommand::Vote { round: self.view.round, approved, ranks });
            }
            Action::Confirm | Action::Skip if self.is_local() => return Some(Request::SkipSearch),
            Action::Pause if self.is_local() && self.view.phase != Phase::Voting => return Some(Request::TogglePause),
            Action::Approve | Action::Veto => self.mark(action == Action::Approve),
            Action::Next if !self.marks.is_empty() => self.select((self.selected + 1) % self.marks.len()),
            Action::Counter => self.open_counter(),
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

    /// Marks the selected proposal. On the Table the selection moves on to the next unmarked one.
    fn mark(&mut self, is_approved: bool) {
        if !self.view.must_vote() || self.marks.is_empty() {
            self.notice = Some("There is nothing to vote on just now.".to_owned());
        } else if self.screen != Screen::Ballot && !self.edits.is_empty() {
            self.notice = Some("This is your own edit. Make it a counter-proposal first.".to_owned());
        } else {
            self.marks[self.selected] = Some(is_approved);
            let mut later = self.selected..self.marks.len();
            self.selected = later.find(|&index| self.marks[index].is_none()).unwrap_or(self.selected);
        }
    }

    /// The keys that mean something different on each screen.
    fn on_screen(&mut self, action: Action) {
        let Some(context) = self.context() else { return };
        let extent = match self.screen {
            Screen::Ballot => return self.choose(action),
            Screen::Plan => match K::edit(&context, action) {
                None => K::plan_extent(&context),
                Some(Ok(Edit::Plan(plan))) => return self.edits.push(Arc::new(plan)),
                Some(Ok(Edit::RedLine(line))) => {
                    self.notice = Some(delegate::red_line_toggled(&self.view, &line));
                    self.send(SeatCommand::RedLine(line));
                    return;
                }
                Some(Err(violation)) => return self.notice = Some(violation.0),
            },
            Screen::Structure => K::structure_extent(&context),
            Screen::Colony => (1, 1),
            Screen::History => (self.history_rows().len(), 1),
        };
        self.cursors[self.screen as usize] = self.cursor().moved(action, extent);
    }

    /// Selects another proposal or, under Borda, ranks this one.
    fn choose(&mut self, action: Action) {
        if self.view.rules.terms.rule == Rule::Borda
            && matches!(action, Action::More | Action::Less)
            && let Some(rank) = self.rank_of(self.selected)
        {
            let other = rank.saturating_add_signed(-action.sideways()).min(self.ranking.len() - 1);
            self.ranking.swap(rank, other);
        }
        self.select(action.row(self.selected, self.marks.len()));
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
        let is_unmarked = !self.marks.is_empty() && self.marks.iter().all(Option::is_none);
        is_unmarked
            && (!self.has_acted || self.went_on.is_some_and(|moment| moment.elapsed() < Duration::from_millis(1_400)))
    }

    fn open_counter(&mut self) {
        let (Some((plan, name)), Some(standing), true) = (self.shown(), &self.view.standing, self.view.must_vote())
        else {
            return self.notice =
                Some("You can make a counter-proposal while you have a ballot to fill in.".to_owned());
        };
        if let Err(violation) = self.view.model.check(plan) {
            return self.notice = Some(format!("This plan cannot be proposed: {violation}."));
        }
        if !self.view.has_payments() && self.edits.is_empty() {
            self.screen = Screen::Plan;
            return self.notice = Some("Change the plan here first; then propose it.".to_owned());
        }
        let base = self.proposal().map_or(standing, |proposal| &proposal.position);
        let offer = CounterOffer::new(&self.view, Arc::clone(plan), name, base, standing);
        self.dialog = Some(Dialog::Counter(offer));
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
                if self.last_message.is_some_and(|last| last.elapsed() < Duration::from_secs(1)) =>
            {
                self.notice = Some("One message a second, please.".to_owned());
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
            (Dialog::Counter(offer), Action::Confirm) => {
                let count = self.marks.len();
                if self.send(SeatCommand::Counter { plan: K::Plan::clone(&offer.plan), payment: offer.payment }) {
                    self.marks.push(Some(true));
                    self.ranking.insert(0, count);
                    (self.selected, self.screen, self.edits) = (count, Screen::Ballot, Vec::new());
                    self.notice =
                        Some("It is on the ballot, marked approved. Mark the others, then submit.".to_owned());
                    None
                } else {
                    Some(Dialog::Counter(offer))
                }
            }
            (Dialog::Counter(mut offer), _) => {
                offer.nudge(action.sideways());
                Some(Dialog::Counter(offer))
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
                let size = if stance.margin.saturating_add_signed(step) > 50 { 25 } else { 5 };
                Stance { margin: stance.margin.saturating_add_signed(size * step).min(Stance::MOST_MARGIN), ..stance }
            }
        }
    }

    fn in_debrief(&mut self, action: Action) -> Option<Request> {
        let page = self.screen as usize;
        match action {
            Action::Confirm if self.screen == Screen::History => return Some(Request::Leave),
            Action::Confirm | Action::Right | Action::Next => {
                self.screen = Screen::ALL[(page + 1).min(Screen::ALL.len() - 1)]
            }
            Action::Back | Action::Left => self.screen = Screen::ALL[page.saturating_sub(1)],
            _ => {
                let rows = self.debrief.as_ref().map_or(0, |debrief| debrief::rows(debrief, page));
                self.cursors[page] = self.cursor().moved(action, (rows, 1));
            }
        }
        None
    }

    pub fn key_hints(&self) -> Vec<KeyHint> {
        let has_payments = self.view.rules.terms.mechanism.has_payments();
        let mut key_hints: Vec<KeyHint> = match &self.dialog {
            Some(Dialog::Briefing | Dialog::Result(_)) => {
                return vec![(Action::Confirm, "go on"), self.delegate_key_hint(), (Action::Back, "")];
            }
            Some(Dialog::Message(_)) => return vec![(Action::Confirm, "send"), (Action::Back, "cancel")],
            Some(Dialog::Hint) => return vec![(Action::Back, "close")],
            Some(Dialog::Delegate(_)) if self.delegate_key_hint().1.is_empty() => return vec![(Action::Back, "close")],
            Some(Dialog::End) => return vec![(Action::Confirm, "end it"), (Action::Back, "play on")],
            Some(Dialog::Delegate(_)) => {
                return vec![(Action::Left, "change"), (Action::Confirm, "instruct"), (Action::Back, "cancel")];
            }
            Some(Dialog::Counter(_)) => {
                return vec![
                    (Action::Confirm, "propose"),
                    (Action::Back, "cancel"),
                    (Action::Left, if has_payments { "your gain" } else { "" }),
                ];
            }
            None if self.shows_debrief() => {
                let next = if self.screen == Screen::History {
                    if self.is_local() { "finish" } else { "" }
                } else {
                    "next page"
                };
                vec![(Action::Confirm, next), (Action::Back, "back"), (Action::Up, "scroll")]
            }
            None => self.key_hints_in_game(),
        };
        key_hints.extend(Action::SCREENS.map(|screen| (screen, "")));
        key_hints
    }

    /// Under veto a delegate has nothing to set, so only the help lists it.
    fn delegate_key_hint(&self) -> KeyHint {
        (Action::Delegate, if self.view.rules.terms.mechanism == Mechanism::Veto { "" } else { "delegate" })
    }

    fn key_hints_in_game(&self) -> Vec<KeyHint> {
        let mut key_hints: Vec<KeyHint> = Vec::new();
        match self.screen {
            Screen::Ballot if self.view.must_vote() && self.marks.is_empty() => {
                key_hints.extend([(Action::Confirm, "go on"), (Action::End, "end")])
            }
            Screen::Ballot if self.view.must_vote() => {
                key_hints.extend([
                    (Action::Approve, "approve"),
                    (Action::Veto, "veto"),
                    (Action::Confirm, "submit"),
                    (Action::Up, ""),
                ]);
                key_hints.extend((self.view.rules.terms.rule == Rule::Borda).then_some((Action::More, "rank")));
            }
            Screen::Ballot | Screen::Colony => {}
            Screen::Plan => {
                key_hints.extend(K::EDITS);
                key_hints.extend((self.edits.len() + self.set_aside_edits.len() > 0).then_some((Action::Undo, "undo")));
            }
            Screen::Structure | Screen::History => key_hints.push((Action::Up, "move")),
        }
        if self.view.must_vote() {
            key_hints.push((Action::Counter, "counter"));
            let shows_proposal = matches!(self.screen, Screen::Plan | Screen::Structure);
            key_hints.push((Action::Next, if shows_proposal { "next proposal" } else { "" }));
            key_hints.push((Action::Hint, "hint"));
        } else if self.view.phase != Phase::Voting {
            key_hints.extend([
                (Action::Skip, "skip"),
                (Action::Pause, if self.snapshot.is_paused { "go on" } else { "pause" }),
            ]);
        }
        key_hints.extend([
            self.delegate_key_hint(),
            (Action::Briefing, "briefing"),
            (Action::End, "end"),
            (Action::Back, ""),
        ]);
        if !self.is_local() {
            key_hints.retain(|(action, _)| !matches!(action, Action::Skip | Action::Pause | Action::End));
            key_hints.insert(key_hints.len().min(5) - 1, (Action::Message, "message"));
        }
        let mut seen = Vec::new();
        key_hints.retain(|&(action, _)| {
            !seen.contains(&action) && {
                seen.push(action);
                true
            }
        });
        key_hints
    }
}
