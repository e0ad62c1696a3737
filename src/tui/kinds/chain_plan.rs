//! My plan for a chain: each own item's need, order and stock by period, and what one order is for.

use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};

use super::{Desk, some_names};
use crate::chain::{Chain, Flow, ItemId, RedLine};
use crate::negotiation::{Money, capitalised, quantity};
use crate::tui::Action;
use crate::tui::look::{row, short};
use crate::tui::paint::{Paint, clip, window_start};

/// The room for an item's name, and for the word on each of its rows.
const NAME: usize = 13;
const LABEL: usize = NAME + 6;

pub fn draw(desk: &Desk<'_, Chain>, paint: &mut Paint<'_>, area: Rect, detail: Rect) {
    let (chain, look, cursor) = (desk.model, paint.look, desk.cursor);
    let own: Vec<ItemId> = chain.items_of(desk.me).collect();
    let room = usize::from(area.height).saturating_sub(1);
    let height = if room >= 4 * own.len() { 4 } else { 3 };
    let first = window_start(cursor.row, room / height, own.len());
    let flows: Vec<(ItemId, Flow)> =
        own.iter().skip(first).take(room / height).map(|&item| (item, chain.flow(desk.plan, item))).collect();
    let figures = flows.iter().flat_map(|(item, flow)| {
        let orders = desk.plan.orders[*item].iter().chain(&desk.standing.orders[*item]).map(|order| order.quantity);
        flow.needs.iter().chain(&flow.stock).copied().chain(orders)
    });
    let width = figures.map(|figure| short(figure).len()).max().unwrap_or(0).max(3) + 2;
    let columns = (usize::from(area.width).saturating_sub(LABEL + 1) / width).min(chain.periods);
    let start = window_start(cursor.column, columns, chain.periods);

    paint.put(area, 0, 0, look.muted(capitalised(&chain.period_name)));
    paint.put(area, LABEL - 1, 0, look.accent(if start > 0 { "‹" } else { "" }));
    paint.put(area, LABEL + columns * width, 0, look.accent(if start + columns < chain.periods { "›" } else { "" }));
    for column in 0..columns {
        paint.put(area, LABEL + column * width, 0, look.muted(format!("{:>width$}", start + column + 1)));
    }
    for (index, (item, flow)) in flows.iter().enumerate() {
        let (y, is_selected) = (1 + index * height, first + index == cursor.row);
        paint.put(area, 0, y + 1, clip(row![look.party(desk.me, &chain.items[*item].name).bold()], NAME));
        for (offset, word) in ["need", "order", "stock"].into_iter().enumerate() {
            paint.put(area, NAME + 1, y + offset, look.muted(word));
        }
        for (column, index) in (start..start + columns).enumerate() {
            let x = LABEL + column * width;
            let figure = |value: f64| if value > 1e-9 { format!("{:>width$}", short(value)) } else { String::new() };
            paint.put(area, x, y, look.muted(figure(flow.needs[index])));
            paint.put(area, x, y + 2, look.muted(figure(flow.stock[index])));
            let (text, style) = order_cell(desk, paint, *item, index as i32 + 1);
            let style = if is_selected && index == cursor.column { style.patch(look.theme.selected) } else { style };
            paint.put(area, x + 1, y + 1, Span::styled(format!("{text:>inner$}", inner = width - 1), style));
        }
    }
    if own.len() > flows.len() {
        let note = format!(" items {} to {} of {} ", first + 1, first + flows.len(), own.len());
        paint.put(Rect { height: area.height + 1, ..area }, 0, area.height.into(), look.muted(note));
    }
    match own.get(cursor.row) {
        Some(&item) => explain(desk, paint, detail, item, cursor.column as i32 + 1),
        None => paint.line(area, row!["You make nothing in this chain."]),
    }
}

/// An order, marked + if it is new, ~ if its size changes, and - if it goes.
fn order_cell(desk: &Desk<'_, Chain>, paint: &Paint<'_>, item: ItemId, period: i32) -> (String, Style) {
    let theme = &paint.look.theme;
    let (before, after) = (desk.standing.quantity(item, period), desk.plan.quantity(item, period));
    let (text, style) = match (before > 0.0, after > 0.0) {
        (false, false) => ("·".to_owned(), theme.muted),
        (true, false) => ("-".to_owned(), theme.warning.bold()),
        (false, true) => (format!("+{}", short(after)), theme.warning.bold()),
        (true, true) if before != after => (format!("~{}", short(after)), theme.warning.bold()),
        (true, true) => (short(after), Style::new().bold()),
    };
    match desk.red_lines.contains(&RedLine { item, period }) {
        true if after > 0.0 => (format!("×{}", short(after)), theme.bad.bold()),
        true => ("×".to_owned(), theme.bad.bold()),
        false => (text, style),
    }
}

/// What the order under the cursor covers, and whose orders caused it.
fn explain(desk: &Desk<'_, Chain>, paint: &mut Paint<'_>, area: Rect, id: ItemId, period: i32) {
    let (chain, look) = (desk.model, paint.look);
    let (item, unit) = (&chain.items[id], &chain.period_name);
    let inner = paint.panel(area, &format!("{}, {unit} {period}", item.name));
    let (lot, arrival) = (desk.plan.quantity(id, period), period + item.lead_time as i32);
    let mut lines: Vec<Line<'static>> = Vec::new();
    if lot > 0.0 {
        let next = desk.plan.orders[id].iter().find(|order| order.period > period);
        let last = next.map_or(chain.periods as i32, |order| order.period + item.lead_time as i32 - 1);
        let span = if last > arrival { format!("{unit}s {arrival} to {last}") } else { format!("{unit} {arrival}") };
        let is_covered = |period: i32| (arrival..=last).contains(&period);
        let mut causes: Vec<String> = Vec::new();
        for &(user, _) in &chain.users[id] {
            if desk.plan.orders[user].iter().any(|order| is_covered(order.period)) {
                let (user, owner) = (&chain.items[user], chain.items[user].party);
                let whose =
                    if owner == desk.me { "your".to_owned() } else { format!("{}'s", desk.parties[owner].name) };
                causes.push(format!("{whose} {}", user.name));
            }
        }
        let is_sold = (1..).zip(&item.demand).any(|(period, &demand)| demand > 0.0 && is_covered(period));
        causes.extend(is_sold.then(|| "the market".to_owned()));
        lines.push(row![format!(
            "This order of {} covers {span}, for {}.",
            quantity(lot),
            some_names(causes.iter().map(String::as_str))
        )]);
    } else {
        lines.push(row!["No order. ", look.key(Action::Change), " places one."]);
    }
    let overloads = desk.ledger.overloads(chain, desk.plan);
    let is_here = |overload: &&crate::chain::Overload| {
        overload.period == period && item.routing.is_some_and(|routing| routing.resource == overload.resource)
    };
    lines.extend(overloads.iter().find(is_here).map(|overload| row![look.warning(overload.describe(chain))]));
    if let Some((setup, holding)) = desk.ledger.rates(id, period) {
        let setup = quantity(Money::round(setup).amount());
        lines
            .push(row![look.muted(format!("An order costs {setup}; a unit in stock {} a {unit}.", quantity(holding)))]);
    }
    paint.text(inner, lines);
}
