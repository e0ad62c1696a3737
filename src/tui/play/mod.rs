//! One seat's screens in a game. They reach it through the seat's handle alone.

mod act;
mod ballot;
mod briefing;
mod coaching;
mod colony;
mod counter;
mod dialogs;
mod frame;
mod gain_chart;
mod history;
mod key_hints;
mod moves;
mod plan;
mod talk;

use std::sync::Arc;
use std::time::Instant;

use crossterm::event::Event;

use super::capacity::CapacityScreen;
use super::kinds::{Cursor, Draw, PlanContext};
use super::paint::Prompt;
use crate::game::wording::MoneyFormat;

use super::Action;
use crate::game::{Debrief, Marks, Phase, ProposalView, Reading, SeatHandle, SeatView, Snapshot, TableStatus, letter};
use crate::negotiation::Stance;
use crate::whatif::capacity::VisiblePlan;
use counter::CounterOffer;
use talk::TalkMenu;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Screen {
    Ballot,
    Plan,
    Structure,
    Colony,
    History,
    Capacity,
}

impl Screen {
    const ALL: [Self; 6] = [Self::Ballot, Self::Plan, Self::Structure, Self::Colony, Self::History, Self::Capacity];
    /// Those that every seat has. The debrief has as many pages.
    const COMMON: &[Self] = Self::ALL.split_at(Self::Capacity as usize).0;
}

/// What lies over the screens and takes the keys.
enum Dialog<K: Draw> {
    Briefing,
    /// The result of a round, by its index.
    Result(usize),
    Delegate(Stance),
    Counter(CounterOffer<K>),
    Talk(TalkMenu),
    Hint,
    Message(Prompt),
    End,
}

/// What a player asks of the owner of the game, because a seat cannot do it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Request {
    SkipSearch,
    TogglePause,
    End,
    Leave,
}

pub struct Play<K: Draw> {
    seat: SeatHandle<K>,
    /// `None` in a game at this machine, where the player has a say in its pace and its end.
    pub table: Option<TableStatus>,
    /// The open books, which the owner of the game hands over once it is over.
    debrief: Option<Debrief>,
    last_message: Option<Instant>,
    view: SeatView<K>,
    snapshot: Snapshot,
    /// While the debrief shows, its pages take the screens' places.
    screen: Screen,
    cursors: [Cursor; Screen::ALL.len()],
    capacity: CapacityScreen,
    dialog: Option<Dialog<K>>,
    /// The proposal that the screens are about.
    selected: usize,
    marks: Marks,
    /// The plans that the player has made by editing, the latest last.
    edits: Vec<Arc<K::Plan>>,
    /// Edits that the choice of another proposal has put aside. Undo brings them back.
    set_aside_edits: Vec<Arc<K::Plan>>,
    /// The latest edit if it is a reworking for concerns, and which of the choices it is.
    rework: Option<(Arc<K::Plan>, usize)>,
    /// When Enter last went on to something else. Another soon after is likely a slip.
    went_on: Option<Instant>,
    /// Whether the player has pressed a key here. Someone who comes back lands on a ballot unawares.
    has_acted: bool,
    /// Why the last key did nothing, or what it did.
    notice: Option<String>,
    /// The closed rounds that this seat knows of.
    rounds_seen: usize,
}

impl<K: Draw> Play<K> {
    pub fn new(seat: SeatHandle<K>, table: Option<TableStatus>) -> Self {
        let view = seat.view();
        // Someone who comes back to a game under way goes straight to the ballot.
        let needs_briefing = view.phase != Phase::Over && !view.has_taken_part();
        let mut play = Self {
            table,
            debrief: None,
            last_message: None,
            snapshot: seat.search(),
            screen: Screen::Ballot,
            cursors: Default::default(),
            capacity: CapacityScreen::new(seat.notifier(), view.rules),
            dialog: needs_briefing.then_some(Dialog::Briefing),
            selected: 0,
            marks: Marks::default(),
            edits: Vec::new(),
            set_aside_edits: Vec::new(),
            rework: None,
            went_on: None,
            has_acted: false,
            notice: None,
            rounds_seen: view.closed_rounds().len(),
            seat,
            view,
        };
        play.refresh();
        play
    }

    pub fn seat(&self) -> &SeatHandle<K> {
        &self.seat
    }

    pub fn view(&self) -> &SeatView<K> {
        &self.view
    }

    /// Shows a line until the next key.
    pub fn show_notice(&mut self, notice: String) {
        self.notice = Some(notice);
    }

    /// Whether the player is busy with something else than watching a search.
    pub fn is_busy(&self) -> bool {
        self.view.must_vote() || self.reading().is_some()
    }

    pub fn awaits_debrief(&self) -> bool {
        self.view.phase == Phase::Over && self.debrief.is_none()
    }

    /// Takes the open books, if the owner of the game has them, and turns to their first page.
    pub fn hand_over(&mut self, debrief: Option<Debrief>) {
        if debrief.is_some() {
            (self.debrief, self.screen, self.cursors) = (debrief, Screen::Ballot, Default::default());
            self.dialog.take_if(|dialog| !matches!(dialog, Dialog::Result(_)));
        }
    }

    fn is_local(&self) -> bool {
        self.table.is_none()
    }

    fn reading(&self) -> Option<Reading> {
        match self.dialog {
            Some(Dialog::Briefing) => Some(Reading::Briefing),
            Some(Dialog::Result(index)) => Some(Reading::Result(index)),
            _ => None,
        }
    }

    /// The results that the player has gone on from; `None` at the briefing.
    pub fn results_read(&self) -> Option<usize> {
        match self.reading() {
            Some(Reading::Briefing) => None,
            Some(Reading::Result(index)) => Some(index),
            None => Some(self.rounds_seen),
        }
    }

    fn cursor(&self) -> Cursor {
        self.cursors[self.screen as usize]
    }

    fn amounts(&self) -> MoneyFormat {
        MoneyFormat::for_seat(&self.view)
    }

    fn proposal(&self) -> Option<&ProposalView<K::Plan>> {
        self.view.ballot()?.proposals.get(self.selected)
    }

    fn shows_debrief(&self) -> bool {
        self.debrief.is_some() && self.dialog.is_none()
    }

    /// The plan that the screens show, and what to call it: the player's edit, else the selected
    /// proposal, else what stands.
    fn shown(&self) -> Option<(&Arc<K::Plan>, String)> {
        let edited = self.edits.last().map(|plan| (plan, "Your edit".to_owned()));
        let proposed =
            self.proposal().map(|proposal| (&proposal.position.plan, format!("Proposal {}", letter(self.selected))));
        edited.or(proposed).or(self.view.standing.as_ref().map(|standing| (&standing.plan, "As it stands".to_owned())))
    }

    fn visible_plan(&self) -> Option<VisiblePlan> {
        K::capacity(&self.view, self.shown()?.0)
    }

    /// The screens that the digits reach now.
    fn screens(&self) -> &'static [Screen] {
        let has_sixth = if self.debrief.is_some() { self.has_score_page() } else { self.visible_plan().is_some() };
        if has_sixth { &Screen::ALL } else { Screen::COMMON }
    }

    /// At the full level the debrief opens with one more page.
    fn has_score_page(&self) -> bool {
        self.view.full.is_some()
    }

    /// Which of the debrief's common pages is shown; `None` on the page of the score.
    fn debrief_page(&self) -> Option<usize> {
        (self.screen as usize).checked_sub(usize::from(self.has_score_page()))
    }

    fn context(&self) -> Option<PlanContext<'_, K>> {
        let view = &self.view;
        Some(PlanContext {
            model: &view.model,
            parties: &view.parties,
            me: view.me,
            ledger: &view.ledger,
            red_lines: &view.red_lines,
            concerns: view.concerns(),
            standing: &view.standing.as_ref()?.plan,
            plan: self.shown()?.0,
            cursor: self.cursor(),
        })
    }

    pub fn act(&mut self, action: Action) -> Option<Request> {
        self.notice = None;
        let was_ballot = self.dialog.is_none() && self.screen == Screen::Ballot && self.view.must_vote();
        let request = self.respond(action);
        self.has_acted = true;
        let goes_on = action == Action::Confirm && !was_ballot;
        self.went_on = goes_on.then(Instant::now);
        request
    }

    pub fn type_in(&mut self, event: &Event) -> bool {
        match &mut self.dialog {
            Some(Dialog::Counter(offer)) => offer.type_in(event),
            Some(Dialog::Message(prompt)) => prompt.type_in(event),
            _ => false,
        }
    }

    pub fn is_typing(&self) -> bool {
        matches!(self.dialog, Some(Dialog::Message(_)))
    }

    pub fn refresh(&mut self) {
        let was_over = self.view.phase == Phase::Over;
        self.view = self.seat.view();
        self.snapshot = self.seat.search();
        let closed = self.view.closed_rounds().len();
        if closed > self.rounds_seen {
            self.rounds_seen = closed;
            (self.dialog, self.screen, self.selected) = (Some(Dialog::Result(closed - 1)), Screen::Ballot, 0);
            (self.marks, self.edits, self.set_aside_edits) = Default::default();
            self.cursors[Screen::History as usize] = Cursor::default();
        }
        if self.view.phase == Phase::Over && !was_over {
            (self.screen, self.cursors) = (Screen::Ballot, Default::default());
            self.dialog.take_if(|dialog| !matches!(dialog, Dialog::Result(_)));
        }
        if self.view.must_vote() && self.table.as_ref().is_some_and(|table| table.is_clock_running) {
            // The clock has waited as long as it can, and must not run behind a result. History has that too.
            self.dialog.take_if(|dialog| matches!(dialog, Dialog::Result(_)));
        }
        self.follow_ballot();
        self.capacity.follow(if self.screen == Screen::Capacity { self.visible_plan() } else { None });
    }

    /// Takes the game's marks for a ballot that is new or has grown. In a game at this machine it knows none that
    /// are not submitted, so those are kept.
    fn follow_ballot(&mut self) {
        let known = self.view.ballot().map(|ballot| ballot.marks.clone()).unwrap_or_default();
        if self.marks.approved.len() != known.approved.len() {
            let made = std::mem::replace(&mut self.marks, known).approved;
            for (mark, made) in self.marks.approved.iter_mut().zip(made) {
                *mark = made.or(*mark);
            }
        }
    }
}
