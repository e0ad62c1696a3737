//! What surrounds a seat's screens: the header, the tabs, the guide for the first round, and the help.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;

use super::{Dialog, Play, Screen};
use crate::game::Phase;
use crate::negotiation::Mechanism;
use crate::tui::kinds::Draw;
use crate::tui::look::{clock, row};
use crate::tui::paint::{Paint, clip};
use crate::tui::{Action, Look, debrief};

impl<K: Draw> Play<K> {
    pub fn draw(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, view) = (paint.look, &self.view);
        let title =
            row![view.about.name.clone(), " · you are ", look.party(view.me, &view.parties[view.me].name).bold()];
        let area = paint.header(area, title, self.status(look));
        let is_behind =
            !self.is_local() && self.must_vote() && matches!(self.dialog, Some(Dialog::Briefing | Dialog::Result(_)));
        let reminder = is_behind.then_some("A ballot is open, and your table waits for you.");
        let notice = self
            .notice
            .as_deref()
            .or(self.table.as_ref().and_then(|table| table.note))
            .or(view.warning.as_deref())
            .or(reminder);
        let talk = self
            .talk(look, usize::from(!self.shows_debrief()))
            .into_iter()
            .map(|line| clip(line, usize::from(area.width) - 2));
        let notice = notice.map(|notice| row![look.warning(notice.to_owned())]).or_else(|| self.guide(look));
        let area = paint.foot(area, talk.chain(notice).collect());
        if let Some(Dialog::Briefing) = self.dialog {
            return self.draw_briefing(paint, area);
        }
        if let Some(debrief) = &self.debrief
            && self.shows_debrief()
        {
            return debrief::draw(paint, area, debrief, Some(view.me), self.screen as usize, self.cursor().row);
        }
        let area = paint.tabs(area, &["Table", "My plan", K::STRUCTURE, "Colony", "History"], self.screen as usize);
        match (self.screen, self.context()) {
            (Screen::Ballot, _) => self.draw_ballot(paint, area),
            (Screen::Colony, _) => self.draw_colony(paint, area),
            (Screen::History, _) => self.draw_history(paint, area),
            (Screen::Plan, Some(context)) => self.draw_plan(&context, paint, area),
            (Screen::Structure, Some(context)) => K::draw_structure(&context, paint, area),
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
            _ if self.is_waiting_for_start() => (view.round, "not started".into()),
            (_, Phase::Voting) if self.must_vote() => (view.round, look.accent("your vote")),
            (_, Phase::Voting) => (view.round, "waiting".into()),
            _ if self.snapshot.is_paused => (view.round, look.warning("paused")),
            (_, Phase::Reviewing) => (view.round, "closing".into()),
            (_, Phase::Preparing | Phase::Searching) => (view.round, "searching".into()),
        };
        let time_left = self.table.as_ref().and_then(|table| table.time_left);
        row![
            format!("Round {round} of {}", view.rules.rounds).bold(),
            " · ",
            state,
            look.warning(time_left.map(|left| format!(" {}", clock(left))).unwrap_or_default())
        ]
    }

    /// What to do next: step by step in the first round, then one new idea a round.
    fn guide(&self, look: &Look) -> Option<Line<'static>> {
        let mut line = match self.rounds_seen {
            _ if self.dialog.is_some() || self.view.phase == Phase::Over => None,
            0 => self.first_steps(look),
            _ if self.screen == Screen::Ballot && self.must_vote() => self.next_idea(look),
            _ => None,
        }?;
        line.spans.insert(0, look.accent("Guide: "));
        Some(line)
    }

    fn next_idea(&self, look: &Look) -> Option<Line<'static>> {
        let key = |action: Action| look.key(action);
        Some(match (self.rounds_seen, self.view.rules.terms.mechanism) {
            (1, Mechanism::Compensation) => {
                row!["The even share is not the limit: ", key(Action::Counter), " lets you ask for a little more."]
            }
            (2, Mechanism::Compensation) => {
                row!["Nobody can check your prices. ", key(Action::Delegate), " lets your delegate pad them."]
            }
            (2, Mechanism::Concession) => {
                row!["Stuck? ", key(Action::Delegate), " lets your delegate give more, to gain later."]
            }
            (1, _) | (3, Mechanism::Compensation) => row![
                "On screen ",
                key(Action::Screen2),
                " you can edit the plan, or draw a red line with ",
                key(Action::RedLine),
                "."
            ],
            _ => return None,
        })
    }

    fn first_steps(&self, look: &Look) -> Option<Line<'static>> {
        let key = |action: Action| look.key(action);
        Some(match self.screen {
            Screen::Ballot if self.view.phase != Phase::Voting => {
                row![
                    "The ants are drafting plans, and your delegate answers for you. Each dot in the chart \
                     is a draft. Your turn comes next."
                ]
            }
            Screen::Ballot if !self.must_vote() || self.marks.is_empty() => return None,
            Screen::Ballot if self.marks.iter().all(Option::is_none) => row![
                "Read each proposal with ",
                key(Action::Up),
                key(Action::Down),
                " and look at what you gain. Then ",
                key(Action::Approve),
                " approves it and ",
                key(Action::Veto),
                " vetoes it. It passes only if everybody approves."
            ],
            Screen::Ballot if self.marks.contains(&None) => row![
                "Mark the others too. Approving several is safer, but the one that wins may not be your favourite. \
                 Unsure?",
                key(Action::Hint),
                " gives a hint."
            ],
            Screen::Ballot => row![
                key(Action::Confirm),
                " submits your votes. Want more than is on offer? ",
                key(Action::Counter),
                " makes a counter-proposal, and ",
                key(Action::Screen2),
                " shows the plan itself."
            ],
            _ => row![key(Action::Screen1), " takes you back to the Table."],
        })
    }

    pub fn explanation(&self) -> Vec<String> {
        let terms = self.view.rules.terms;
        let screen = match self.screen {
            _ if self.shows_debrief() => debrief::HELP,
            Screen::Ballot => {
                "A proposal's figures show what changes for you against what stands now. It passes only if everybody \
                 approves; one that you leave unmarked counts as not approved. The mediator goes one step at a time, \
                 so the chart can show drafts that are better than any proposal."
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
