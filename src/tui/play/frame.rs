//! What surrounds a seat's screens: the header, the tabs, the guide for the first round, and the help.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::{Dialog, Play, Screen};
use crate::game::Phase;
use crate::tui::kinds::Draw;
use crate::tui::look::row;
use crate::tui::paint::{Paint, clip};
use crate::tui::{Action, Look, debrief};

impl<K: Draw> Play<K> {
    pub(super) fn draw_frame(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, view) = (paint.look, &self.view);
        let title =
            row![view.about.name.clone(), " · you are ", look.party(view.me, &view.parties[view.me].name).bold()];
        let area = paint.header(area, title, self.status(look));
        let notice = self.notice.as_deref().or(self.banner.note).or(view.warning.as_deref());
        let talk = self
            .talk(look, usize::from(!self.shows_debrief()))
            .into_iter()
            .map(|line| clip(line, usize::from(area.width) - 2));
        let notice = notice.map(|notice| row![look.warning(notice.to_owned())]).or_else(|| self.guide(look));
        let area = paint.foot(area, talk.chain(notice).collect());
        if let Some(Dialog::Briefing) = self.dialog {
            return self.draw_briefing(paint, area);
        }
        if let Some(debrief) = view.debrief.as_ref().filter(|_| self.shows_debrief()) {
            return debrief::draw(paint, area, debrief, Some(view.me), self.screen as usize, self.cursor().row);
        }
        let area = paint.tabs(area, &["Table", "My plan", K::STRUCTURE, "Colony", "History"], self.screen as usize);
        match (self.screen, self.desk()) {
            (Screen::Table, _) => self.draw_table(paint, area),
            (Screen::Colony, _) => self.draw_colony(paint, area),
            (Screen::History, _) => self.draw_history(paint, area),
            (Screen::Plan, Some(desk)) => self.draw_plan(&desk, paint, area),
            (Screen::Structure, Some(desk)) => K::draw_structure(&desk, paint, area),
            (Screen::Plan | Screen::Structure, None) => {
                let inner = paint.panel(area, "");
                paint.line(inner, row!["Working out what everybody would do alone…"]);
            }
        }
        self.draw_dialog(paint, area);
    }

    fn status(&self, look: &Look) -> Line<'static> {
        let view = &self.view;
        let (round, state) = match (&self.dialog, view.phase) {
            (Some(Dialog::Result(index)), _) => (index + 1, "result".into()),
            (_, Phase::Over) => return row!["Debrief · open books".bold()],
            (Some(Dialog::Briefing), _) => (view.round, "briefing".into()),
            _ if self.banner.is_waiting => (view.round, "not started".into()),
            (_, Phase::Voting) if self.must_vote() => (view.round, look.accent("your vote")),
            (_, Phase::Voting) => (view.round, "waiting".into()),
            _ if self.snapshot.is_paused => (view.round, look.warning("paused")),
            (_, Phase::Reviewing) => (view.round, "closing".into()),
            (_, Phase::Preparing | Phase::Searching) => (view.round, "searching".into()),
        };
        row![
            format!("Round {round} of {}", view.rules.rounds).bold(),
            " · ",
            state,
            look.warning(self.banner.clock.as_ref().map(|clock| format!(" {clock}")).unwrap_or_default())
        ]
    }

    /// What to do next, during the first round.
    fn guide(&self, look: &Look) -> Option<Line<'static>> {
        if self.rounds_seen > 0 || self.dialog.is_some() || self.view.phase == Phase::Over {
            return None;
        }
        let key = |action: Action| look.key(action);
        let mut line = match self.screen {
            Screen::Table if self.view.phase != Phase::Voting => {
                row![
                    "The ants are drafting plans, and your delegate answers for you. Each dot in the chart \
                     is a draft. Your turn comes next."
                ]
            }
            Screen::Table if !self.must_vote() || self.marks.is_empty() => return None,
            Screen::Table if self.marks.iter().all(Option::is_none) => row![
                "Read each proposal with ",
                key(Action::Up),
                key(Action::Down),
                " and look at what you gain. Then ",
                key(Action::Approve),
                " approves it and ",
                key(Action::Veto),
                " vetoes it. It passes only if everybody approves."
            ],
            Screen::Table if self.marks.contains(&None) => row![
                "Mark the others too: you may approve several, in case somebody vetoes your favourite. Unsure? ",
                key(Action::Hint),
                " gives a hint."
            ],
            Screen::Table => row![
                key(Action::Confirm),
                " submits your votes. Want more than is on offer? ",
                key(Action::Counter),
                " makes a counter-proposal, and ",
                key(Action::Screen2),
                " shows the plan itself."
            ],
            _ => row![key(Action::Screen1), " takes you back to the table."],
        };
        line.spans.insert(0, look.accent("Guide: "));
        Some(line)
    }

    pub(super) fn help(&self) -> Vec<String> {
        let terms = self.view.rules.terms;
        let screen = match self.screen {
            _ if self.shows_debrief() => debrief::HELP,
            Screen::Table => {
                "A proposal's figures show what changes for you against what stands now. It passes only if everybody \
                 approves; one that you leave unmarked counts as not approved."
            }
            Screen::Plan => K::PLAN_HELP,
            Screen::Structure => "Everybody at the table knows what this screen shows. It holds no costs.",
            Screen::Colony => {
                "Ants build plans by following pheromone, which gathers where agreed plans have gone and evaporates \
                 elsewhere. Your delegate answers their small questions by your instructions."
            }
            Screen::History => "Every proposal so far, what it would have changed for you, and who vetoed it.",
        };
        vec![
            screen.to_owned(),
            format!("{} {}", terms.mechanism.summary(), terms.mechanism.reveals()),
            terms.rule.summary().to_owned(),
        ]
    }
}
