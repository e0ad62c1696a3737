//! The facilitator's controls.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use ratatui::layout::Rect;

use crate::game::wording::debrief::PAGES;
use crate::game::{HostedTable, Room, TableSeat};
use crate::negotiation::{Mechanism, PartyId};
use crate::report::{self, Links};
use crate::scenario::stem;
use crate::tui::kinds::Draw;
use crate::tui::paint::Paint;
use crate::tui::scene::KeyHint;
use crate::tui::{Action, Scene, Step};

/// How guests get in.
#[derive(Debug, Clone)]
pub struct Invitation {
    /// With `CODE` in place of a seat's code.
    pub command: String,
    /// The option that would open the host to the room, while it is closed to other machines.
    pub way_to_open: Option<String>,
    /// The options with which `resume` hosts in the same way.
    pub options: String,
    pub fingerprint: String,
    /// Where browsers are served.
    pub links: Option<Links>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Screen {
    Seats,
    Books,
    Projector,
    Debrief,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Question {
    End,
    Quit,
    Again(Mechanism),
    OpenBooks,
    Remove(TableSeat),
    /// The guest of this seat goes to the one that is selected next.
    Move(TableSeat),
}

pub struct Facilitator<K: Draw> {
    pub(super) room: Arc<Room<K>>,
    pub(super) invitation: Invitation,
    pub(super) screen: Screen,
    /// Counts through the seats of all tables.
    pub(super) selected: usize,
    /// The debrief page of the selected table, once it is through.
    pub(super) page: usize,
    /// The earlier play whose books are shown in place of the present one's.
    pub(super) earlier_play: Option<usize>,
    pub(super) scroll: usize,
    pub(super) question: Option<Question>,
    pub(super) notice: Option<String>,
    was_over: bool,
    has_refreshed: bool,
}

impl<K: Draw> Facilitator<K> {
    const SCREENS: [Screen; 4] = [Screen::Seats, Screen::Books, Screen::Projector, Screen::Debrief];
    const TIMER_STEP: Duration = Duration::from_secs(30);
    /// A longer timer is as good as none.
    const LONGEST_TIMER: Duration = Duration::from_secs(3_600);
    /// A bound on the rows that a screen can hide. Its true length is known only when it is drawn.
    const MOST_SCROLL: usize = 200;
    /// The tables have their own notifiers, so this screen simply looks a few times a second.
    const REDRAW: Duration = Duration::from_millis(250);

    pub fn new(room: Arc<Room<K>>, invitation: Invitation, notice: Option<String>) -> Self {
        Self {
            room,
            invitation,
            screen: Screen::Seats,
            selected: 0,
            page: 0,
            earlier_play: None,
            scroll: 0,
            question: None,
            notice,
            was_over: false,
            has_refreshed: false,
        }
    }

    pub(super) fn table(&self) -> usize {
        self.selected / self.room.case.parties.len()
    }

    fn seat(&self) -> TableSeat {
        TableSeat { table: self.table(), party: PartyId(self.selected % self.room.case.parties.len()) }
    }

    /// Such as "Frame Works at table 2".
    pub(super) fn name(&self, seat: TableSeat) -> String {
        format!("{} at table {}", self.room.case.parties[seat.party].name, seat.table + 1)
    }

    /// Up and down go through the seats, and left and right through the tables.
    fn select(&mut self, action: Action) {
        let (parties, tables) = (self.room.case.parties.len(), self.room.tables().len());
        self.selected = match action {
            Action::Left | Action::Right => action.column(self.table(), tables) * parties + self.selected % parties,
            _ => action.row(self.selected, tables * parties),
        };
    }

    fn toggle_room_code(&mut self) {
        let opens = self.room.room_code().is_none();
        self.notice = match self.invitation.links.as_ref().map(|_| self.room.set_room_code(opens)) {
            None => Some("The room's code is for browsers: restart with --web 0.0.0.0:8080.".to_owned()),
            Some(Err(error)) => Some(format!("No code could be drawn: {error}.")),
            Some(Ok(())) if opens => {
                (self.screen, self.scroll) = (Screen::Projector, 0);
                None
            }
            Some(Ok(())) => Some("The room's code is closed. Those who have a seat keep it.".to_owned()),
        };
    }

    /// Goes back through the plays, and from the first to the present one.
    fn turn_to_earlier_play(&mut self) {
        (self.earlier_play, self.scroll) = (self.earlier_play.unwrap_or(self.room.play()).checked_sub(1), 0);
    }

    fn answer(&mut self, question: Question, action: Action) {
        match (question, action) {
            (_, Action::Back) => {}
            (Question::End, Action::Confirm) => self.room.end(),
            (Question::Again(mechanism), Action::Confirm) => {
                self.room.play_again(mechanism);
                (self.screen, self.earlier_play) = (Screen::Projector, None);
            }
            (Question::Again(mechanism), _) => {
                self.question = Some(Question::Again(action.among(&Mechanism::ALL, mechanism)))
            }
            (Question::OpenBooks, Action::Confirm) => self.room.open_books(),
            (Question::Remove(seat), Action::Confirm) => {
                self.notice = Some(match self.room.remove_guest(seat) {
                    Ok(()) if self.room.room_code().is_some() => {
                        "Removed. Close the room's code, or they can join again.".to_owned()
                    }
                    Ok(()) => "Removed. The seat has a new code.".to_owned(),
                    Err(error) => format!("No new code could be drawn: {error}."),
                });
            }
            (Question::Move(seat), Action::Confirm) if seat == self.seat() => {}
            (Question::Move(seat), Action::Confirm)
                if self.room.table(seat.table).is_over() != self.room.table(self.table()).is_over() =>
            {
                self.notice = Some("One of these tables is through. Move the guest before the next play.".to_owned());
            }
            (Question::Move(seat), Action::Confirm) => {
                self.room.swap_guests(seat, self.seat());
                self.notice =
                    Some("Moved. A browser follows by itself; with ssh, join again with the same code.".to_owned());
            }
            (Question::Move(_), _) => {
                self.select(action);
                self.question = Some(question);
            }
            (Question::End | Question::Quit | Question::OpenBooks | Question::Remove(_), _) => {
                self.question = Some(question)
            }
        }
    }

    /// Writes the role cards or, once the tables are through, the debrief.
    fn save(&self) -> Result<String, String> {
        let (what, page) = match self.room.is_over() {
            true => ("debrief", report::of_games(&self.room.results()).to_html()),
            false => (
                "cards",
                report::role_cards(
                    &self.room.case,
                    self.room.rules().level,
                    &self.room.codes(),
                    &self.invitation.command,
                    self.invitation.links.as_ref(),
                ),
            ),
        };
        let name = format!("{}-{what}.html", stem(&self.room.folder));
        report::save(Path::new(&name), page.map_err(|error| error.to_string())?.as_bytes())
            .map_err(|error| format!("Cannot write {name}: {error}."))?;
        Ok(format!("Wrote {name}. Open it in a browser to print it."))
    }
}

impl<K: Draw> Scene for Facilitator<K> {
    fn act(&mut self, action: Action) -> Step {
        self.notice = None;
        if let (Some(Question::Quit), Action::Confirm) = (self.question, action) {
            return Step::Quit;
        }
        if let Some(question) = self.question.take() {
            self.answer(question, action);
            return Step::Stay;
        }
        let (room, seat) = (&self.room, self.seat());
        match (action, self.screen) {
            (Action::Confirm, _) if room.is_over() => self.question = Some(Question::Again(Mechanism::Compensation)),
            (Action::Confirm, _) => room.start(),
            (Action::Pause, _) => room.pause(!room.is_paused()),
            (Action::End, _) if !room.is_over() => self.question = Some(Question::End),
            (Action::More, _) => room.set_timer(Some(
                (room.timer().unwrap_or(Self::TIMER_STEP) + Self::TIMER_STEP).min(Self::LONGEST_TIMER),
            )),
            (Action::Less, _) => room.set_timer(
                room.timer().and_then(|timer| timer.checked_sub(Self::TIMER_STEP)).filter(|timer| !timer.is_zero()),
            ),
            (Action::Save, _) => self.notice = Some(self.save().unwrap_or_else(|reason| reason)),
            (Action::CloseBallot, Screen::Seats | Screen::Books) => room.close_ballot(self.table()),
            (Action::CloseBallot, _) => (0..room.tables().len()).for_each(|table| room.close_ballot(table)),
            (Action::Books, _) if !room.are_books_open() => self.question = Some(Question::OpenBooks),
            (Action::RoomCode, _) => self.toggle_room_code(),
            (Action::MoveGuest | Action::RemoveGuest, Screen::Seats) if !room.is_taken(seat) => {
                self.notice = Some("Nobody has taken this seat.".to_owned());
            }
            (Action::MoveGuest, Screen::Seats) => self.question = Some(Question::Move(seat)),
            (Action::RemoveGuest, Screen::Seats) => self.question = Some(Question::Remove(seat)),
            (Action::Change, Screen::Seats) => room.hand_over(seat.table, seat.party),
            (Action::Change, Screen::Books) => self.turn_to_earlier_play(),
            (Action::Left | Action::Right, Screen::Books) => self.select(action),
            (Action::Next, Screen::Books) => (self.page, self.scroll) = ((self.page + 1) % PAGES.len(), 0),
            _ if let Some(&screen) = action.screen().and_then(|index| Self::SCREENS.get(index)) => {
                (self.screen, self.scroll) = (screen, 0)
            }
            (_, Screen::Seats) => self.select(action),
            _ => self.scroll = action.row(self.scroll, Self::MOST_SCROLL),
        }
        Step::Stay
    }

    fn may_quit(&mut self) -> bool {
        let has_guests = self.room.tables().iter().flat_map(|table| &table.seats).any(|seat| seat.connection.is_some());
        let was_asked = matches!(self.question.replace(Question::Quit), Some(Question::Quit));
        was_asked || !has_guests || self.was_over
    }

    fn refresh(&mut self) {
        let is_over = self.room.is_over();
        if is_over && !self.was_over {
            (self.screen, self.scroll) = (Screen::Debrief, 0);
            // What was said on opening a finished workshop stays.
            self.notice.take_if(|_| self.has_refreshed);
        }
        (self.was_over, self.has_refreshed) = (is_over, true);
    }

    fn next_change(&self) -> Option<Instant> {
        Some(Instant::now() + Self::REDRAW)
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        let mut key_hints: Vec<KeyHint> = match self.question {
            Some(Question::End) => return vec![(Action::Confirm, "end it"), (Action::Back, "play on")],
            Some(Question::Quit) => return vec![(Action::Confirm, "quit"), (Action::Back, "stay")],
            Some(Question::OpenBooks) => return vec![(Action::Confirm, "open them"), (Action::Back, "cancel")],
            Some(Question::Remove(_)) => return vec![(Action::Confirm, "remove"), (Action::Back, "cancel")],
            Some(Question::Move(_)) => {
                return vec![
                    (Action::Up, "seat"),
                    (Action::Left, "table"),
                    (Action::Confirm, "move here"),
                    (Action::Back, "cancel"),
                ];
            }
            Some(Question::Again(_)) => {
                return vec![(Action::Left, "mechanism"), (Action::Confirm, "set up"), (Action::Back, "cancel")];
            }
            None if self.was_over => vec![(Action::Confirm, "play again"), (Action::Save, "report")],
            None if self.room.tables().iter().all(|table| !table.has_started) => {
                vec![(Action::Confirm, "start"), (Action::Save, "cards"), (Action::More, "timer"), (Action::End, "")]
            }
            None => {
                let pause = if self.room.is_paused() { "go on" } else { "pause" };
                vec![
                    (Action::Pause, pause),
                    (Action::More, "timer"),
                    (Action::CloseBallot, "close ballot"),
                    (Action::End, "end"),
                    (Action::Save, ""),
                ]
            }
        };
        if self.room.tables().iter().any(HostedTable::is_over) && !self.room.are_books_open() {
            key_hints.insert(0, (Action::Books, "open the books"));
        }
        if self.invitation.links.is_some() && !self.was_over {
            key_hints.insert(
                1,
                (Action::RoomCode, if self.room.room_code().is_some() { "close code" } else { "room code" }),
            );
        }
        match self.screen {
            Screen::Seats => key_hints.extend([
                (Action::Change, "bot"),
                (Action::MoveGuest, "move"),
                (Action::RemoveGuest, "remove"),
                (Action::Up, "seat"),
                (Action::Left, ""),
            ]),
            Screen::Books => {
                let has_pages = self.earlier_play.is_some() || self.room.table(self.table()).is_over();
                let pages = [(Action::Next, "page")].into_iter().filter(|_| has_pages);
                let plays = (self.room.play() > 0).then_some((Action::Change, "earlier play"));
                key_hints.splice(..0, [(Action::Left, "table")].into_iter().chain(pages).chain(plays));
            }
            Screen::Projector | Screen::Debrief => key_hints.push((Action::Up, "scroll")),
        }
        key_hints.extend(Action::SCREENS[..4].iter().map(|&screen| (screen, "")));
        key_hints
    }

    fn explanation(&self) -> Vec<String> {
        vec![
            "Seats and Open books show codes and private figures: project only Projector and Debrief.".to_owned(),
            "Closing a ballot casts the marks of those who have not voted; without any, their delegate votes. It \
             closes the selected table's, or \
             from the Projector all tables'. Bots play the seats that nobody has taken, but a table waits \
             for its first player."
                .to_owned(),
            "Everything is saved as it happens. After a quit or a crash, the same host command resumes with \
             the same codes."
                .to_owned(),
            format!("When ssh asks guests to trust this host, it shows {}.", self.invitation.fingerprint),
        ]
    }

    fn draw(&self, paint: &mut Paint<'_>, area: Rect) {
        self.draw_screens(paint, area);
    }

    fn farewell(&self) -> Option<String> {
        let id = stem(&self.room.folder);
        let next = if self.was_over {
            format!("report {id} --output debrief.html")
        } else {
            format!("resume {id} {}", self.invitation.options)
        };
        self.room.folder.exists().then(|| format!("The workshop is saved. Next: antmoot {next}"))
    }
}
