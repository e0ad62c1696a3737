//! What the facilitator sees: the seats, a table's open books, and the debrief.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::facilitator::{Facilitator, Question, Screen};
use crate::game::wording::clock;
use crate::game::wording::debrief::PAGES;
use crate::game::wording::room::progress;
use crate::game::{Game, HostedTable, Phase, Reading};
use crate::negotiation::PartyId;
use crate::tui::kinds::Draw;
use crate::tui::look::row;
use crate::tui::paint::{Grid, Paint, height_of, split_top};
use crate::tui::{Action, Look, debrief, overview};

impl<K: Draw> Facilitator<K> {
    pub(super) fn draw_screens(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, room) = (paint.look, &self.room);
        let timer = room.timer().map_or("no timer".to_owned(), |timer| format!("timer {}", clock(timer)));
        let status = row![look.warning(if room.is_paused() { "paused · " } else { "" }), timer];
        let area =
            paint.header(area, row![room.case.about.name.clone(), " · ", room.rules().terms.mechanism.name()], status);
        let area = paint.tabs(area, &["Seats", "Open books", "Projector", "Debrief"], self.screen as usize);
        let tables = room.tables();
        let notice = self.notice.clone().or_else(|| room.warning());
        let notice = match self.question {
            Some(Question::Move(seat)) => {
                Some(format!("Where to, from {}? A guest who sits there changes places.", self.name(seat)))
            }
            _ => notice,
        };
        let area = paint.foot(area, Vec::from_iter(notice.map(|notice| row![look.warning(notice)])));
        match self.screen {
            Screen::Seats => self.draw_seats(paint, area, &tables),
            Screen::Books => self.draw_books(paint, area, &tables[self.table()]),
            Screen::Projector => self.draw_projector(paint, area, &tables),
            // An earlier play's figures would give away the one under way.
            Screen::Debrief if room.is_over() || (room.play() > 0 && tables.iter().all(|table| !table.has_started)) => {
                overview::draw_comparison(paint, area, &room.results(), self.scroll)
            }
            Screen::Debrief => {
                let inner = paint.panel(area, "Debrief");
                paint.text(
                    inner,
                    [row![
                        "It appears here when all tables are through. ",
                        look.key(Action::End),
                        " ends the negotiation now."
                    ]],
                );
            }
        }
        match self.question {
            Some(Question::End) => paint.message(
                area,
                "End the negotiation at all tables?",
                vec![row!["What stands now becomes final, and everybody gets the debrief."]],
            ),
            Some(Question::Quit) => paint.message(
                area,
                "Quit?",
                vec![row!["This disconnects everybody. The workshop is saved, and can be resumed."]],
            ),
            Some(Question::Again(mechanism)) => {
                let dial: Line<'static> = [Span::raw("Same scenario, same seats, by  ")]
                    .into_iter()
                    .chain(look.dial(mechanism.name()))
                    .collect();
                paint.message(area, "Play again?", vec![dial, row![], row![mechanism.summary()]]);
            }
            Some(Question::OpenBooks) => paint.message(
                area,
                "Open the books?",
                vec![row!["Each table then sees all true costs and personas as soon as it is through, while others may still play on the same figures."]],
            ),
            Some(Question::Remove(seat)) => paint.message(
                area,
                &format!("Remove the guest of {}?", self.name(seat)),
                vec![row!["Their card and their link stop working. A bot plays the seat until somebody joins with its new code."]],
            ),
            Some(Question::Move(_)) | None => {}
        }
    }

    /// Who holds a seat, and whether they have voted.
    fn seat_state(look: &Look, table: &HostedTable<K>, seat: PartyId) -> [Span<'static>; 2] {
        let (phase, people, awaited) = table.session.inspect(|game| (game.phase(), game.people(), game.awaited()));
        let (presence, is_person) = (table.seats[seat], people.contains(&seat));
        let holder = match presence.connection {
            _ if presence.is_handed_over => look.warning("given to bot"),
            Some(_) if is_person || phase != Phase::Voting => look.good("connected"),
            Some(_) => look.good("joins next"),
            None if is_person => look.bad("dropped out"),
            None if !table.has_started || !table.is_attended() => look.muted("not joined"),
            None => look.muted("bot"),
        };
        let vote = match phase {
            Phase::Reviewing | Phase::Over => "".into(),
            Phase::Voting if is_person && !awaited.contains(&seat) => look.good("✓ voted"),
            _ if table.reading(seat) == Some(Reading::Briefing) => look.warning("on briefing"),
            _ if table.reading(seat).is_some() => look.warning("on result"),
            Phase::Voting if is_person && presence.connection.is_some() => look.warning("deciding"),
            _ => "".into(),
        };
        [holder, vote]
    }

    fn draw_seats(&self, paint: &mut Paint<'_>, area: Rect, tables: &[HostedTable<K>]) {
        let (look, room) = (paint.look, &self.room);
        let (ssh, codes) = (self.invitation.command.clone().bold(), room.codes());
        let mut lines = match &self.invitation.links {
            None => vec![row!["Each player types  ", ssh, "  with their seat's code."]],
            Some(links) => vec![
                row!["Scan a card, or type its code at ", links.to_string().bold()],
                row!["In a terminal: ", ssh],
                row!["For the projector: ", links.projector(&room.projector_code()).bold()],
            ],
        };
        lines.extend(
            self.invitation.way_to_open.iter().map(|option| {
                row![look.warning(format!("Closed to other machines. To open it, restart with {option}"))]
            }),
        );
        let (top, rest) = split_top(area, height_of(&lines, area.width - 4) + 2);
        let inner = paint.panel(top, "How to join");
        paint.text(inner, lines);
        let mut rows: Vec<Vec<Line<'static>>> = Vec::new();
        for (number, table) in tables.iter().enumerate() {
            for (seat, code) in room.case.party_ids().zip(&codes[number]) {
                let [holder, vote] = Self::seat_state(look, table, seat);
                rows.push(vec![
                    row![format!("{}", number + 1)],
                    row![look.party(seat, &room.case.parties[seat].name)],
                    row![code.clone()],
                    row![holder],
                    row![vote],
                ]);
            }
        }
        let inner = paint.panel(rest, "Seats");
        paint.edge_note(
            rest,
            true,
            row![format!("Table {}: {}", self.table() + 1, progress(room, &tables[self.table()]))],
        );
        paint.edge_note(rest, false, row![look.muted("codes: do not project")]);
        paint.grid(
            Rect { width: inner.width.min(84), ..inner },
            Grid::new(&["Table", "Seat", "Code", "Held by     ", "Vote       "], rows)
                .elastic(1)
                .selected(self.selected),
        );
    }

    fn draw_books(&self, paint: &mut Paint<'_>, area: Rect, table: &HostedTable<K>) {
        let (top, rest) = split_top(area, 1);
        let (state, debrief, is_public) = match self.earlier_play {
            Some(play) => {
                let is_between_plays = self.room.tables().iter().all(|table| !table.has_started);
                let debrief = self.room.earlier_of(self.table()).into_iter().nth(play);
                (format!("play {}", play + 1), debrief, is_between_plays || self.room.are_books_open())
            }
            None => (
                progress(&self.room, table),
                table.session.inspect(Game::open_books),
                table.is_over() && self.room.are_books_open(),
            ),
        };
        let title = row![" ", format!("Table {}", self.table() + 1).bold(), format!(" · {state}")];
        let warning = paint.look.warning(if is_public { "" } else { "private figures: do not project " });
        match debrief {
            Some(debrief) if debrief.is_over => {
                paint.ends(top, title, row![warning, " ", PAGES[self.page].bold(), " "]);
                debrief::draw_page(paint, rest, &debrief, None, self.page, self.scroll);
            }
            debrief => {
                paint.ends(top, title, row![warning]);
                if let Some(debrief) = debrief {
                    let round = debrief.proposals.last().map_or(1, |proposal| proposal.round);
                    overview::draw_round(paint, rest, &debrief, round, self.scroll);
                }
            }
        }
    }
}
