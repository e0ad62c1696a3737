//! The Chain screen: who supplies whom, and the bill of materials as a tree with each item's orders.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::PlanContext;
use crate::chain::{Chain, Item, ItemId, Plan};
use crate::negotiation::{Party, PartyId, capitalised, count, quantity, short, some_names};
use crate::tui::Look;
use crate::tui::look::row;
use crate::tui::paint::{Grid, Paint, cells, split_bottom, split_top, window_start};

/// Deeper levels are indented no further, which leaves room for the item's name.
const MOST_INDENTS: usize = 12;

/// One row of the tree.
pub struct Branch {
    pub item: ItemId,
    /// How many go into the item above.
    quantity: f64,
    depth: usize,
    /// Bit 0: more siblings follow. Bit n: the same for the branch n levels up.
    continues: u32,
    /// Its components are shown where it first appears.
    is_repeat: bool,
}

impl Branch {
    /// The item's name behind the lines of the tree.
    pub fn label(&self, chain: &Chain, look: &Look) -> Line<'static> {
        let item = &chain.items[self.item];
        let joint = |level: usize| match (self.continues >> level & 1 == 1, level) {
            (true, 0) => "├ ",
            (false, 0) => "└ ",
            (true, _) => "│ ",
            (false, _) => "  ",
        };
        let times = if self.quantity == 1.0 { String::new() } else { format!("{} × ", quantity(self.quantity)) };
        row![
            look.muted((0..self.depth.min(MOST_INDENTS)).rev().map(joint).collect::<String>()),
            look.muted(times),
            look.party(item.party, &item.name),
            look.muted(if self.is_repeat { " (as above)".to_owned() } else { stock_tags(item) })
        ]
    }
}

pub fn branches(chain: &Chain) -> Vec<Branch> {
    let roots = chain.item_ids().rev().filter(|&item| chain.users[item].is_empty());
    let mut stack: Vec<Branch> =
        roots.map(|item| Branch { item, quantity: 1.0, depth: 0, continues: 0, is_repeat: false }).collect();
    let (mut rows, mut seen) = (Vec::new(), vec![false; chain.items.len()]);
    while let Some(mut branch) = stack.pop() {
        let components = &chain.items[branch.item].components;
        branch.is_repeat = std::mem::replace(&mut seen[branch.item], true) && !components.is_empty();
        let shown = if branch.is_repeat { &[] } else { &components[..] };
        for (position, &(item, quantity)) in shown.iter().rev().enumerate() {
            let continues = branch.continues << 1 | u32::from(position > 0);
            stack.push(Branch { item, quantity, depth: branch.depth + 1, continues, is_repeat: false });
        }
        rows.push(branch);
    }
    rows
}

/// One line per customer: the companies that supply it.
pub fn trade_lines(chain: &Chain, parties: &[Party], look: &Look) -> Vec<Line<'static>> {
    let trade = chain.trade();
    let mut customers: Vec<PartyId> = Vec::new();
    for item in chain.items.iter().rev() {
        if !customers.contains(&item.party) {
            customers.push(item.party);
        }
    }
    let line = |customer: PartyId| {
        let mut spans: Vec<Span<'static>> = Vec::new();
        for &(supplier, _) in trade.iter().filter(|link| link.1 == customer) {
            spans.extend([look.party(supplier, &parties[supplier].name), look.muted(" + ")]);
        }
        let is_supplied = spans.pop().is_some();
        if is_supplied {
            spans.push(Span::raw(" ──▶ "));
        }
        spans.push(look.party(customer, &parties[customer].name).bold());
        let sells = chain.items_of(customer).any(|item| !chain.items[item].demand.is_empty());
        if sells {
            spans.push(Span::raw(" ──▶ the market"));
        }
        (is_supplied || sells).then(|| Line::from(spans))
    };
    customers.into_iter().filter_map(line).collect()
}

/// An item's orders over time in at most `width` marks.
pub fn order_strip(chain: &Chain, plan: &Plan, item: ItemId, width: usize) -> String {
    let width = width.clamp(1, chain.periods);
    let mut marks = vec!['·'; width];
    for order in plan.orders[item].iter().filter(|order| order.period >= 1) {
        marks[(order.period as usize - 1) * width / chain.periods] = '■';
    }
    marks.into_iter().collect()
}

pub fn draw(context: &PlanContext<'_, Chain>, paint: &mut Paint<'_>, area: Rect) {
    let (chain, look) = (context.model, paint.look);
    let trade = trade_lines(chain, context.parties, look);
    let (top, rest) = split_top(area, cells(trade.len()).min(area.height / 4) + 2);
    let inner = paint.panel(top, "Who supplies whom");
    paint.lines(inner, trade);

    let has_stock_rules = chain.items.iter().any(|item| !stock_tags(item).is_empty());
    let (tree, foot) = split_bottom(rest, 1 + u16::from(has_stock_rules));
    let inner = paint.panel(tree, "What goes into what");
    let branches = branches(chain);
    let visible = usize::from(inner.height).saturating_sub(1);
    let start = window_start(context.cursor.row, visible, branches.len());
    let line = |branch: &Branch| {
        let item = &chain.items[branch.item];
        let owner = if item.party == context.me { "You" } else { &context.parties[item.party].name };
        vec![
            branch.label(chain, look),
            row![look.party(item.party, owner)],
            row![look.party(item.party, &order_strip(chain, context.plan, branch.item, usize::from(inner.width) / 3))],
        ]
    };
    let rows = branches.iter().skip(start).take(visible).map(line).collect();
    let orders = format!("Orders by {}", chain.period_name);
    let grid = Grid::new(&["Item", "Made by", &orders], rows);
    let Some((selected, branch)) = context.selected().and_then(|row| Some((row, branches.get(row)?))) else {
        paint.grid(inner, grid);
        return;
    };
    paint.grid(inner, grid.selected(selected.saturating_sub(start)));
    paint.edge_note(tree, false, row![look.muted(format!("{} of {}", selected + 1, branches.len()))]);

    let item = &chain.items[branch.item];
    let mut facts = vec![count(context.plan.orders[branch.item].len(), "order")];
    if item.lead_time > 0 {
        facts.push(format!("takes {}", count(item.lead_time, &chain.period_name)));
    }
    if !item.demand.is_empty() {
        facts.push(format!("the market takes {}", quantity(item.demand.iter().sum())));
    }
    let users = chain.users[branch.item].iter().map(|&(user, _)| chain.items[user].name.as_str());
    if users.len() > 0 {
        facts.push(format!("goes into {}", some_names(users)));
    }
    let summary = row![" ", item.name.clone().bold(), format!(": {}.", facts.join("; "))];
    paint.lines(foot, vec![summary, row![" ", stock_sentence(chain, branch.item)]]);
}

/// What an item owes, keeps and loses, in brackets after its name; empty if it does none of that.
fn stock_tags(item: &Item) -> String {
    let mut tags = Vec::new();
    if item.owed > 0.0 {
        tags.push(format!("owes {}", short(item.owed)));
    }
    if !item.safety_stock.is_empty() {
        let bound = if item.has_even_safety_stock() { "" } else { "up to " };
        tags.push(format!("keeps {bound}{}", short(item.peak_safety_stock())));
    }
    if item.order_yield.has_loss() {
        tags.push(format!("loses {}%", quantity(100.0 - item.order_yield.percent())));
    }
    if tags.is_empty() { String::new() } else { format!(" ({})", tags.join(", ")) }
}

/// The same spelt out.
fn stock_sentence(chain: &Chain, id: ItemId) -> String {
    let (item, unit) = (&chain.items[id], &chain.period_name);
    let mut facts = Vec::new();
    if item.owed > 0.0 {
        facts.push(format!("{} owed at the start", quantity(item.owed)));
    }
    if !item.safety_stock.is_empty() {
        facts.push(match chain.first_safety_period(id) {
            Some(period) => format!("safety stock from {unit} {period}"),
            None => "its safety stock cannot arrive in time".to_owned(),
        });
    }
    if item.order_yield.has_loss() {
        facts.push(format!("{}% of an order arrives", quantity(item.order_yield.percent())));
    }
    if facts.is_empty() { String::new() } else { capitalised(&format!("{}.", facts.join("; "))) }
}
