//! What the facilitator sees: the seats, a table's open books, the projector view and the debrief.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::facilitator::{Facilitator, Question, Screen};
use crate::game::wording::clock;
use crate::game::wording::debrief::PAGES;
use crate::game::{Game, HostedTable, Phase};
use crate::negotiation::{PartyId, count};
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
        let notice = self.notice.clone().or_else(|| tables.iter().find_map(|table| table.session.warning()));
        let area = paint.foot(area, Vec::from_iter(notice.map(|notice| row![look.warning(notice)])));
        match self.screen {
            Screen::Seats => self.draw_seats(paint, area, &tables),
            Screen::Books => self.draw_books(paint, area, &tables[self.table()]),
            Screen::Projector => self.draw_projector(paint, area, &tables),
            // An earlier play's figures would give away the one under way.
            Screen::Debrief if room.is_over() => overview::draw_comparison(paint, area, &room.results(), self.scroll),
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
            None => {}
        }
    }

    /// How far a table is, without any figure.
    fn progress(&self, table: &HostedTable<K>) -> String {
        let (phase, round) = table.session.inspect(|game| (game.phase(), game.round_number()));
        let left = self.room.time_left(table).map(|left| format!(", {} left", clock(left))).unwrap_or_default();
        let round = format!("Round {round} of {}", self.room.rules().rounds);
        match phase {
            Phase::Over => "finished".to_owned(),
            Phase::Reviewing => "closing".to_owned(),
            _ if !table.has_started => "not started".to_owned(),
            _ if !table.is_attended() => "waits for a player".to_owned(),
            Phase::Voting => format!("{round}{left}"),
            Phase::Preparing | Phase::Searching => format!("{round}, searching"),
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
            Phase::Voting if awaited.contains(&seat) => look.warning("deciding"),
            Phase::Voting if is_person => look.good("✓ voted"),
            _ => "".into(),
        };
        [holder, vote]
    }

    fn draw_seats(&self, paint: &mut Paint<'_>, area: Rect, tables: &[HostedTable<K>]) {
        let (look, room) = (paint.look, &self.room);
        let mut lines =
            vec![row!["Each player types  ", self.invitation.command.clone().bold(), "  with their seat's code."]];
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
            for (seat, code) in room.case.party_ids().zip(&room.workshop.codes[number]) {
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
            row![format!("Table {}: {}", self.table() + 1, self.progress(&tables[self.table()]))],
        );
        paint.edge_note(rest, false, row![look.muted("codes: do not project")]);
        paint.grid(
            Rect { width: inner.width.min(84), ..inner },
            Grid::new(&["Table", "Seat", "Code", "Held by     ", "Vote    "], rows).elastic(1).selected(self.selected),
        );
    }

    fn draw_books(&self, paint: &mut Paint<'_>, area: Rect, table: &HostedTable<K>) {
        let (top, rest) = split_top(area, 1);
        let title = row![" ", format!("Table {}", self.table() + 1).bold(), format!(" · {}", self.progress(table))];
        match table.session.inspect(Game::open_books) {
            Some(debrief) if debrief.is_over => {
                paint.ends(top, title, row![PAGES[self.page].bold(), " "]);
                debrief::draw_page(paint, rest, &debrief, None, self.page, self.scroll);
            }
            debrief => {
                paint.ends(top, title, row![paint.look.muted("private figures: do not project ")]);
                if let Some(debrief) = debrief {
                    let round = debrief.proposals.last().map_or(1, |proposal| proposal.round);
                    overview::draw_round(paint, rest, &debrief, round, self.scroll);
                }
            }
        }
    }

    fn draw_projector(&self, paint: &mut Paint<'_>, area: Rect, tables: &[HostedTable<K>]) {
        let (look, mechanism) = (paint.look, self.room.rules().terms.mechanism);
        let (top, rest) = split_top(area, 7);
        let inner = paint.panel(top, "Join with the code on your card");
        let lines = [row![], row![look.accent(self.invitation.command.clone())], row![], row![mechanism.summary()]];
        paint.text(inner, lines.map(Line::centered));
        let line = |(number, table): (usize, &HostedTable<K>)| {
            let (phase, people, awaited) = table.session.inspect(|game| (game.phase(), game.people(), game.awaited()));
            let mark = |seat: PartyId| match table.seats[seat].connection {
                None if people.contains(&seat) => look.bad("! "),
                _ if phase == Phase::Voting && people.contains(&seat) && !awaited.contains(&seat) => {
                    look.party(seat, "✓ ")
                }
                Some(_) => look.party(seat, "● "),
                None => look.muted("○ "),
            };
            let agreements = count(table.session.inspect(Game::agreements), "agreement");
            vec![
                row![format!("Table {}", number + 1).bold()],
                self.room.case.party_ids().map(mark).collect(),
                row![self.progress(table)],
                row![agreements],
            ]
        };
        let inner = paint.panel(rest, "Tables");
        paint.edge_note(rest, false, row![look.muted("● here  ✓ has voted  ! dropped out  ○ empty or bot")]);
        let hidden = self.scroll.min(tables.len().saturating_sub(inner.height.into()));
        paint.grid(
            Rect { width: inner.width.min(76), ..inner },
            Grid::new(&[], tables.iter().enumerate().skip(hidden).map(line).collect()).elastic(2),
        );
    }
}
