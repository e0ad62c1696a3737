//! How a scenario kind is drawn and edited in a game.

mod chain;
mod chain_plan;
mod chain_tree;
mod haulage;
mod line;
mod line_picture;

use std::sync::Arc;

use ratatui::layout::Rect;

pub use chain_tree::{Branch, branches};
pub use line_picture::Picture;

use super::Action;
use super::paint::Paint;
use super::scene::KeyHint;
use crate::game::{ConcernView, SeatView};
use crate::negotiation::{Kind, Party, PartyId, Violation};
use crate::whatif::capacity::VisiblePlan;

/// A place on a screen. What a row and a column are is up to the screen.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Cursor {
    pub row: usize,
    pub column: usize,
}

impl Cursor {
    pub fn moved(self, action: Action, (rows, columns): (usize, usize)) -> Self {
        Self { row: action.row(self.row, rows), column: action.column(self.column, columns) }
    }
}

/// What a seat has before it: public facts, its own ledger, and two plans.
pub struct PlanContext<'a, K: Kind> {
    pub model: &'a K,
    pub parties: &'a [Party],
    pub me: PartyId,
    pub ledger: &'a K::Ledger,
    pub red_lines: &'a [K::RedLine],
    pub concerns: &'a [ConcernView<K::RedLine>],
    /// What stands, and the plan that is held against it. That one may break a rule, if it was edited.
    pub standing: &'a K::Plan,
    pub plan: &'a K::Plan,
    pub cursor: Cursor,
}

impl<K: Kind> PlanContext<'_, K> {
    /// Whether one of the seat's concerns is about this place in the plan.
    pub fn is_of_concern(&self, line: &K::RedLine) -> bool {
        self.concerns.iter().any(|own| own.concern.lines.contains(line))
    }

    /// The row under the cursor. An onlooker, who has no seat, has no cursor either.
    pub fn selected(&self) -> Option<usize> {
        (self.me.0 < self.parties.len()).then_some(self.cursor.row)
    }
}

/// What a key on the plan asks for.
pub enum Edit<K: Kind> {
    Plan(K::Plan),
    RedLine(K::RedLine),
}

pub trait Draw: Kind {
    /// The name of the screen that shows the public structure.
    const STRUCTURE: &'static str;
    /// What the heat map of the Colony screen shows.
    const TRAIL: &'static str;
    /// The keys that edit the plan, and a sentence on how to read it.
    const EDITS: &'static [KeyHint];
    const PLAN_HELP: &'static str;
    /// How My plan marks what differs from the standing plan.
    const CHANGE_LEGEND: &'static str;

    /// The row of the heat map that lies `share` of the way down: its name and its owner.
    fn trail_row(&self, share: f64) -> (String, Option<PartyId>);

    /// The rows and columns that the cursor has on My plan, and on the structure screen.
    fn plan_extent(context: &PlanContext<'_, Self>) -> (usize, usize);
    fn structure_extent(context: &PlanContext<'_, Self>) -> (usize, usize);

    /// Where on My plan the place of a red line is; `None` if it is not listed.
    fn cursor_at(context: &PlanContext<'_, Self>, red_line: &Self::RedLine) -> Option<Cursor>;

    /// Draws the seat's own part of the plan into `area`, and what is under the cursor into `detail`.
    fn draw_plan(context: &PlanContext<'_, Self>, paint: &mut Paint<'_>, area: Rect, detail: Rect);
    fn draw_structure(context: &PlanContext<'_, Self>, paint: &mut Paint<'_>, area: Rect);

    /// What the seat's Capacity screen shows of a plan; `None` if the seat has no such screen.
    fn capacity(_view: &SeatView<Self>, _plan: &Arc<Self::Plan>) -> Option<VisiblePlan> {
        None
    }

    /// What an action does to the plan at the cursor; `None` if it is no edit.
    fn edit(context: &PlanContext<'_, Self>, action: Action) -> Option<Result<Edit<Self>, Violation>>;
}
