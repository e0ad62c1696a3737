//! One seat's screens in a game. Everything here is drawn from the seat's view.

mod act;
mod ballot;
mod briefing;
mod colony;
mod dialogs;
mod frame;
mod history;
mod plan;

use std::sync::Arc;
use std::time::Instant;

use crossterm::event::Event;
use ratatui::layout::Rect;

use super::kinds::{Cursor, Draw, PlanContext};
use super::look::MoneyFormat;
use super::paint::{Paint, Prompt};
use super::scene::KeyHint;
use super::{Action, Scene, Step};
use crate::game::{Phase, ProposalView, SeatView, Session, Snapshot, letter};
use crate::negotiation::{Money, PartyId, Stance};
use dialogs::CounterOffer;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Screen {
    Ballot,
    Plan,
    Structure,
    Colony,
    History,
}

impl Screen {
    const ALL: [Self; 5] = [Self::Ballot, Self::Plan, Self::Structure, Self::Colony, Self::History];
}

/// What lies over the screens and takes the keys.
enum Dialog<K: Draw> {
    Briefing,
    /// The result of a round, by its index.
    Result(usize),
    Delegate(Stance),
    Counter(CounterOffer<K>),
    Hint,
    Message(Prompt),
    End,
}

/// Where the player sits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    /// At this machine, and in charge of the game's pace and end.
    Local,
    /// At a hosted table, where the facilitator is.
    Guest,
}

/// What a hosted table adds to a seat's screens.
#[derive(Debug, Clone, Default)]
pub struct Banner {
    pub note: Option<&'static str>,
    /// The time left for the ballot.
    pub clock: Option<String>,
    /// Whether the table has yet to start.
    pub is_waiting: bool,
    /// The seats whose people have dropped out.
    pub away: Vec<PartyId>,
}

pub struct Play<K: Draw> {
    presence: Presence,
    pub banner: Banner,
    /// What the game is saved as.
    saved_as: Option<String>,
    last_message: Option<Instant>,
    session: Arc<Session<K>>,
    view: SeatView<K>,
    snapshot: Snapshot,
    /// While the debrief shows, its pages take the screens' places.
    screen: Screen,
    cursors: [Cursor; 5],
    dialog: Option<Dialog<K>>,
    /// The proposal that the screens are about.
    selected: usize,
    /// The marks on the open ballot, and its proposals from the favourite down.
    marks: Vec<Option<bool>>,
    ranking: Vec<usize>,
    /// The plans that the player has made by editing, the latest last.
    edits: Vec<Arc<K::Plan>>,
    /// Edits that the choice of another proposal has put aside. Undo brings them back.
    set_aside_edits: Vec<Arc<K::Plan>>,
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
    pub fn new(session: Arc<Session<K>>, seat: PartyId, presence: Presence) -> Self {
        let view = session.view(seat);
        let mut play = Self {
            presence,
            banner: Banner::default(),
            saved_as: None,
            last_message: None,
            snapshot: session.monitor.snapshot(),
            screen: Screen::Ballot,
            cursors: Default::default(),
            // Someone who comes back to a game under way goes straight to the ballot.
            dialog: (view.phase != Phase::Over && !view.has_voted()).then_some(Dialog::Briefing),
            selected: 0,
            marks: Vec::new(),
            ranking: Vec::new(),
            edits: Vec::new(),
            set_aside_edits: Vec::new(),
            went_on: None,
            has_acted: false,
            notice: None,
            rounds_seen: view.closed_rounds().len(),
            session,
            view,
        };
        play.refresh();
        play
    }

    /// Tells the seat what its game is saved as, and anything amiss with that.
    pub fn introduce(&mut self, saved_as: String, notice: Option<&str>) {
        (self.saved_as, self.notice) = (Some(saved_as), notice.map(str::to_owned));
    }

    pub fn is_in(&self, session: &Arc<Session<K>>) -> bool {
        Arc::ptr_eq(&self.session, session)
    }

    fn is_local(&self) -> bool {
        self.presence == Presence::Local
    }

    /// In a local game, the next search waits until the player is there to watch it.
    fn hold(&self, is_held: bool) {
        if self.is_local() {
            self.session.hold(is_held);
        }
    }

    fn cursor(&self) -> Cursor {
        self.cursors[self.screen as usize]
    }

    fn amounts(&self) -> MoneyFormat {
        MoneyFormat::around(self.view.alone.as_ref().map_or(Money::ZERO, |alone| alone.cost))
    }

    fn proposal(&self) -> Option<&ProposalView<K::Plan>> {
        self.view.ballot()?.proposals.get(self.selected)
    }

    /// Whether this seat has a ballot to fill in.
    fn must_vote(&self) -> bool {
        self.view.awaited.contains(&self.view.me)
    }

    fn shows_debrief(&self) -> bool {
        self.view.debrief.is_some() && self.dialog.is_none()
    }

    /// The plan that the screens show, and what to call it: the player's edit, else the selected
    /// proposal, else what stands.
    fn shown(&self) -> Option<(&Arc<K::Plan>, String)> {
        let edited = self.edits.last().map(|plan| (plan, "Your edit".to_owned()));
        let proposed =
            self.proposal().map(|proposal| (&proposal.position.plan, format!("Proposal {}", letter(self.selected))));
        edited.or(proposed).or(self.view.standing.as_ref().map(|standing| (&standing.plan, "As it stands".to_owned())))
    }

    fn context(&self) -> Option<PlanContext<'_, K>> {
        let view = &self.view;
        Some(PlanContext {
            model: &view.model,
            parties: &view.parties,
            me: view.me,
            ledger: &view.ledger,
            red_lines: &view.red_lines,
            standing: &view.standing.as_ref()?.plan,
            plan: self.shown()?.0,
            cursor: self.cursor(),
        })
    }

    /// What a valid plan costs this seat.
    fn cost_of(&self, plan: &K::Plan) -> Money {
        Money::round(self.view.model.statement(&self.view.ledger, plan).iter().map(|line| line.1).sum())
    }
}

impl<K: Draw> Scene for Play<K> {
    fn act(&mut self, action: Action) -> Step {
        self.notice = None;
        let was_ballot = self.dialog.is_none() && self.screen == Screen::Ballot && self.must_vote();
        let step = self.respond(action);
        self.has_acted = true;
        self.went_on = (action == Action::Confirm && !was_ballot).then(Instant::now);
        step
    }

    fn type_in(&mut self, event: &Event) -> bool {
        match &mut self.dialog {
            Some(Dialog::Counter(offer)) => offer.type_in(event),
            Some(Dialog::Message(prompt)) => prompt.type_in(event),
            _ => false,
        }
    }

    fn is_typing(&self) -> bool {
        matches!(self.dialog, Some(Dialog::Message(_)))
    }

    fn refresh(&mut self) {
        let was_over = self.view.phase == Phase::Over;
        self.view = self.session.view(self.view.me);
        self.snapshot = self.session.monitor.snapshot();
        let closed = self.view.closed_rounds().len();
        if closed > self.rounds_seen {
            self.rounds_seen = closed;
            (self.dialog, self.screen, self.selected) = (Some(Dialog::Result(closed - 1)), Screen::Ballot, 0);
            (self.marks, self.ranking, self.edits, self.set_aside_edits) = Default::default();
            self.cursors[Screen::History as usize] = Cursor::default();
        }
        if self.view.phase == Phase::Over && !was_over {
            (self.screen, self.cursors) = (Screen::Ballot, Default::default());
            self.dialog.take_if(|dialog| !matches!(dialog, Dialog::Result(_)));
        }
        let proposals = self.view.ballot().map_or(&[][..], |ballot| &ballot.proposals);
        if self.marks.len() != proposals.len() {
            // Someone who returns to a ballot sees the vote that they have cast.
            let cast = self.view.ballot().and_then(|ballot| ballot.votes[self.view.me].as_ref());
            if let Some(cast) = cast {
                self.marks = cast.vote.replies.iter().map(|reply| Some(reply.is_yes())).collect();
            }
            self.marks.resize(proposals.len(), None);
            self.ranking = (0..proposals.len()).collect();
            self.ranking.sort_by_key(|&index| proposals[index].position.net_cost());
        }
        self.hold(matches!(self.dialog, Some(Dialog::Briefing | Dialog::Result(_))));
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        self.current_key_hints()
    }

    fn explanation(&self) -> Vec<String> {
        self.help()
    }

    fn draw(&self, paint: &mut Paint<'_>, area: Rect) {
        self.draw_frame(paint, area);
    }

    fn farewell(&self) -> Option<String> {
        let name = self.saved_as.as_ref().filter(|_| !self.view.rounds.is_empty())?;
        Some(match (&self.view.warning, self.view.phase) {
            (Some(_), _) => "This game could not be saved in full.".to_owned(),
            (None, Phase::Over) => {
                format!("Your game is saved. For a page to keep: antmoot report {name} --output debrief.html")
            }
            (None, _) => format!("Your game is saved. To go on: antmoot resume {name}"),
        })
    }
}
