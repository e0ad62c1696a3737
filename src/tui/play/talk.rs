//! The menu of a seat's moves at the full level, and the panel with what it has heard.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use crate::game::wording::talk as wording;
use crate::game::{Move, QuickReply, SeatCommand, SeatView, letter};
use crate::negotiation::{Kind, PartyId};
use crate::tui::look::row;
use crate::tui::paint::{Paint, height_of};
use crate::tui::{Action, Look};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Row {
    Reply,
    Ask,
    Offer,
    Tell,
    Audit,
}

/// What the player has picked.
pub enum Pick<K: Kind> {
    Command(SeatCommand<K>),
    /// It has a dialog of its own.
    Offer,
}

#[derive(Default)]
pub struct TalkMenu {
    row: usize,
    /// The option that is chosen in each row, by [`Row`].
    options: [usize; 5],
}

impl TalkMenu {
    /// Each move that is open to the seat, with its options in words.
    fn rows<K: Kind>(view: &SeatView<K>) -> Vec<(Row, Vec<String>)> {
        let mut rows = Vec::new();
        if view.full.as_ref().is_some_and(|full| full.question.is_some()) {
            rows.push((Row::Reply, QuickReply::ALL.map(|reply| reply.words().to_owned()).into()));
        }
        if view.moves_left() > 0 {
            let others: Vec<String> = view.others().map(|party| view.name(party).to_owned()).collect();
            let has_proposals = view.ballot().is_some_and(|ballot| !ballot.proposals.is_empty());
            let untold = view.untold().into_iter().map(|index| view.concerns()[index].concern.text(&*view.model));
            rows.push((Row::Ask, if has_proposals { others.clone() } else { Vec::new() }));
            rows.push((Row::Offer, vec![String::new()]));
            rows.push((Row::Tell, untold.collect()));
            rows.push((Row::Audit, if view.has_payments() { others } else { Vec::new() }));
        }
        rows.retain(|(_, options)| !options.is_empty());
        rows
    }

    pub fn is_empty<K: Kind>(view: &SeatView<K>) -> bool {
        Self::rows(view).is_empty()
    }

    pub fn act<K: Kind>(&mut self, view: &SeatView<K>, action: Action) {
        let rows = Self::rows(view);
        self.row = action.row(self.row, rows.len());
        if let Some((row, options)) = rows.get(self.row) {
            self.options[*row as usize] = action.column(self.options[*row as usize], options.len());
        }
    }

    /// `proposal` is the selected one.
    pub fn pick<K: Kind>(&self, view: &SeatView<K>, proposal: usize) -> Option<Pick<K>> {
        let (row, _) = *Self::rows(view).get(self.row)?;
        let option = self.options[row as usize];
        let party: Option<PartyId> = view.others().nth(option);
        Some(Pick::Command(match row {
            Row::Reply => SeatCommand::Reply(QuickReply::ALL[option]),
            Row::Ask => SeatCommand::Move(Move::Ask { party: party?, proposal }),
            Row::Offer => return Some(Pick::Offer),
            Row::Tell => SeatCommand::Move(Move::Tell(*view.untold().get(option)?)),
            Row::Audit => SeatCommand::Move(Move::Audit(party?)),
        }))
    }

    /// `shown` names the plan that an offer would start from.
    pub fn lines<K: Kind>(
        &self,
        look: &Look,
        view: &SeatView<K>,
        (proposal, shown): (usize, &str),
    ) -> Vec<Line<'static>> {
        let (rows, mut lines) = (Self::rows(view), Vec::new());
        for (position, (row, options)) in rows.iter().enumerate() {
            let question = view.full.as_ref().and_then(|full| full.question);
            let (verb, rest) = match (row, question) {
                (Row::Reply, Some((party, about))) => {
                    ("Reply", format!(" to {} on {}", view.name(party), letter(about)))
                }
                (Row::Ask, _) => ("Ask", format!(" what it needs to sign {}", letter(proposal))),
                (Row::Offer, _) => ("Offer", format!("{shown}, on your own terms")),
                (Row::Tell, _) => ("Tell", String::new()),
                (Row::Audit | Row::Reply, _) => ("Audit", String::new()),
            };
            let option = options.get(self.options[*row as usize]).cloned().unwrap_or_default();
            let is_here = position == self.row;
            let mut line = row![look.accent(if is_here { "› " } else { "  " }), format!("{verb:<7}").bold()];
            line.spans.extend(if is_here && options.len() > 1 {
                look.dial(&option).to_vec()
            } else {
                vec![Span::raw(option)]
            });
            line.spans.push(rest.into());
            lines.push(line);
        }
        let help = match rows.get(self.row) {
            Some((Row::Ask, _)) => wording::ASK_HELP.to_owned(),
            Some((Row::Offer, _)) => wording::OFFER_HELP.to_owned(),
            Some((Row::Tell, _)) => wording::TELL_HELP.to_owned(),
            Some((Row::Audit, _)) => wording::audit_help(view),
            Some((Row::Reply, _)) | None => wording::REPLY_HELP.to_owned(),
        };
        lines.extend([row![], row![help]]);
        lines
    }
}

/// The latest of `lines` that fit.
pub fn draw<K: Kind>(paint: &mut Paint<'_>, area: Rect, view: &SeatView<K>, lines: Vec<Line<'static>>) {
    let inner = paint.panel(area, "Talk");
    paint.edge_note(area, true, row![paint.look.muted(wording::moves_left(view))]);
    let first = (0..lines.len()).find(|&first| height_of(&lines[first..], inner.width) <= inner.height);
    let hidden = first.unwrap_or(lines.len().saturating_sub(1));
    paint.text(inner, lines.into_iter().skip(hidden));
}
