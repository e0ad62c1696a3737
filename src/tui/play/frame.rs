//! What surrounds a seat's screens: the header, the tabs, the lines at the foot, and the help.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::{Dialog, Play, Screen};
use crate::game::wording::{self, ballot, briefing, guide, room};
use crate::tui::capacity::CapacityScreen;
use crate::tui::kinds::Draw;
use crate::tui::look::row;
use crate::tui::paint::Paint;
use crate::tui::{Look, debrief};

impl<K: Draw> Play<K> {
    pub fn draw(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, view) = (paint.look, &self.view);
        let status = guide::status(view, self.table.as_ref(), self.reading(), self.snapshot.is_paused);
        let area = paint.header(area, look.line(guide::title(view)), look.line(status));
        let area = paint.foot(area, self.foot(look));
        if let Some(Dialog::Briefing) = self.dialog {
            return self.draw_briefing(paint, area);
        }
        if let Some(debrief) = &self.debrief
            && self.shows_debrief()
        {
            let score_page = self.has_score_page().then_some(wording::coaching::PAGE);
            let pages: Vec<&str> = score_page.into_iter().chain(wording::debrief::PAGES).collect();
            let (area, mine) = (paint.tabs(area, &pages, self.screen as usize), &debrief.parties[view.me]);
            if let Some(page) = self.debrief_page() {
                debrief::draw_page(paint, area, debrief, Some(view.me), page, self.cursor().row);
            } else if let Some(coaching) = &mine.coaching {
                super::coaching::draw(paint, area, debrief, mine, coaching);
            }
            return;
        }
        let names = ["Table", "My plan", K::STRUCTURE, "Colony", "History", CapacityScreen::NAME];
        let area = paint.tabs(area, &names[..self.screens().len()], self.screen as usize);
        match (self.screen, self.context()) {
            (Screen::Ballot, _) => self.draw_ballot(paint, area),
            (Screen::Colony, _) => self.draw_colony(paint, area),
            (Screen::History, _) => self.draw_history(paint, area),
            (Screen::Capacity, _) => {
                self.capacity.draw(paint, area, &self.shown().map(|(_, name)| name).unwrap_or_default())
            }
            (Screen::Plan, Some(context)) => self.draw_plan(&context, paint, area),
            (Screen::Structure, Some(context)) => K::draw_structure(&context, paint, area),
            (Screen::Plan | Screen::Structure, None) => {
                let inner = paint.panel(area, "");
                paint.line(inner, row![briefing::PREPARING]);
            }
        }
        self.draw_dialog(paint, area);
    }

    /// A warning of the clock, a notice or else the guide, and the table's latest message.
    fn foot(&self, look: &Look) -> Vec<Line<'static>> {
        let warning = self.table.as_ref().and_then(|table| room::time_warning(&self.view, table, &self.marks));
        let mut lines = Vec::from_iter(warning.map(|warning| row![look.bad(warning).bold()]));
        if let Some(notice) = self.most_urgent_notice() {
            lines.push(row![look.warning(notice.to_owned())]);
        } else if self.dialog.is_none()
            && warning.is_none()
            && let Some(step) = guide::next_step(&self.view, self.screen == Screen::Ballot, &self.marks.approved)
        {
            lines.push(look.line(step));
        }
        if !self.shows_debrief() {
            lines.extend(ballot::latest_message(&self.view, "History").map(|message| look.line(message)));
        }
        lines
    }

    fn most_urgent_notice(&self) -> Option<&str> {
        let from_table = self.table.as_ref().and_then(|table| table.note);
        let keeps_table_waiting = !self.is_local() && self.view.must_vote() && self.reading().is_some();
        let reminder = keeps_table_waiting.then_some(guide::TABLE_WAITS);
        self.notice
            .as_deref()
            .or(from_table)
            .or(self.view.warning.as_deref())
            .or(reminder)
            .or(room::must_vote_again(&self.view).then_some(room::VOTE_AGAIN))
    }

    pub fn explanation(&self) -> Vec<String> {
        let screen = match self.screen {
            _ if self.shows_debrief() => wording::debrief::HELP,
            Screen::Ballot => guide::BALLOT_HELP,
            Screen::Plan => K::PLAN_HELP,
            Screen::Structure => guide::STRUCTURE_HELP,
            Screen::Colony => guide::COLONY_HELP,
            Screen::History => guide::HISTORY_HELP,
            Screen::Capacity => return self.capacity.explanation(),
        };
        let [mechanism, rule] = guide::terms_help(self.view.rules.terms);
        let level = self.view.full.as_ref().map(|_| guide::FULL_LEVEL_HELP.to_owned());
        [screen.to_owned()].into_iter().chain(level).chain([mechanism, rule]).collect()
    }
}
