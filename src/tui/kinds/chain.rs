//! Plugs chains into the screens of a game.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::{Cursor, Draw, Edit, PlanContext, chain_plan, chain_tree};
use crate::chain::{Chain, Plan, RedLine};
use crate::game::SeatView;
use crate::negotiation::{PartyId, Violation};
use crate::tui::Action;
use crate::tui::paint::Paint;
use crate::tui::scene::KeyHint;
use crate::whatif::capacity::VisiblePlan;

impl Draw for Chain {
    const STRUCTURE: &'static str = "Chain";
    const TRAIL: &'static str = "Where the ants place orders: items down, time across";
    const EDITS: &'static [KeyHint] =
        &[(Action::Up, ""), (Action::Left, ""), (Action::Change, "order on/off"), (Action::RedLine, "red line")];
    const CHANGE_LEGEND: &'static str = "+ new order  ~ other size  - order goes";
    const PLAN_HELP: &'static str = "For each of your items: what is needed, what you order, and what is left in stock. \
        Every order costs a setup, and stock costs money for as long as it waits. A red line bars orders in one period.";

    fn trail_row(&self, share: f64) -> (String, Option<PartyId>) {
        let item = &self.items[((share * self.items.len() as f64) as usize).min(self.items.len() - 1)];
        (item.name.clone(), Some(item.party))
    }

    fn plan_extent(context: &PlanContext<'_, Self>) -> (usize, usize) {
        (context.model.items_of(context.me).count(), context.model.periods)
    }

    fn structure_extent(context: &PlanContext<'_, Self>) -> (usize, usize) {
        (chain_tree::branches(context.model).len(), 1)
    }

    fn cursor_at(context: &PlanContext<'_, Self>, red_line: &RedLine) -> Option<Cursor> {
        let row = context.model.items_of(context.me).position(|item| item == red_line.item)?;
        Some(Cursor { row, column: usize::try_from(red_line.period - 1).ok()? })
    }

    fn draw_plan(context: &PlanContext<'_, Self>, paint: &mut Paint<'_>, area: Rect, detail: Rect) {
        chain_plan::draw(context, paint, area, detail);
    }

    fn draw_structure(context: &PlanContext<'_, Self>, paint: &mut Paint<'_>, area: Rect) {
        chain_tree::draw(context, paint, area);
    }

    fn capacity(view: &SeatView<Self>, plan: &Arc<Plan>) -> Option<VisiblePlan> {
        VisiblePlan::for_seat(&view.about, &view.model, &view.parties, (view.me, &view.ledger), plan)
    }

    fn edit(context: &PlanContext<'_, Self>, action: Action) -> Option<Result<Edit<Self>, Violation>> {
        let (item, period) =
            (context.model.items_of(context.me).nth(context.cursor.row)?, context.cursor.column as i32 + 1);
        match action {
            Action::Change => Some(context.model.toggle_order(context.plan, item, period).map(Edit::Plan)),
            Action::RedLine => Some(Ok(Edit::RedLine(RedLine { item, period }))),
            _ => None,
        }
    }
}
