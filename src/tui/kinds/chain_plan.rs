//! My plan for a chain: each own item's need, order and stock by period, and what one order is for.

use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};

use super::PlanContext;
use crate::chain::{Chain, ItemId, Measure, Order, OrderNotes, RedLine};
use crate::negotiation::{Money, capitalised, quantity, short};
use crate::tolerance;
use crate::tui::Action;
use crate::tui::look::row;
use crate::tui::paint::{Paint, clip, height_of, window_start};

/// The room for an item's name.
const NAME: usize = 13;

/// An item with its rows of figures.
type Block = (ItemId, Vec<(Measure, Vec<f64>)>);

pub fn draw(context: &PlanContext<'_, Chain>, paint: &mut Paint<'_>, area: Rect, detail: Rect) {
    let (chain, look, cursor) = (context.model, paint.look, context.cursor);
    let own: Vec<ItemId> = chain.items_of(context.me).collect();
    let measures: Vec<Vec<Measure>> = own.iter().map(|&item| Measure::of(&chain.items[item])).collect();
    let label = NAME + 1 + measures.iter().flatten().map(|measure| measure.word().len()).max().unwrap_or(0);
    let room = usize::from(area.height).saturating_sub(1);
    let most_rows = measures.iter().map(Vec::len).max().unwrap_or(1);
    let visible = (room / most_rows).min(own.len());
    let has_room_for_gaps = room >= (most_rows + 1) * visible;
    let height = most_rows + usize::from(has_room_for_gaps);
    let first = window_start(cursor.row, visible, own.len());
    let block = |(&item, measures): (&ItemId, &Vec<Measure>)| -> Block {
        (item, measures.iter().map(|&measure| (measure, measure.figures(chain, context.plan, item))).collect())
    };
    let blocks: Vec<Block> = own.iter().zip(&measures).skip(first).take(visible).map(block).collect();
    let width = column_width(context, &blocks);
    let columns = (usize::from(area.width).saturating_sub(label + 1) / width).min(chain.periods);
    let start = window_start(cursor.column, columns, chain.periods);

    paint.put(area, 0, 0, look.muted(capitalised(&chain.period_name)));
    paint.put(area, label - 1, 0, look.accent(if start > 0 { "‹" } else { "" }));
    paint.put(area, label + columns * width, 0, look.accent(if start + columns < chain.periods { "›" } else { "" }));
    for column in 0..columns {
        paint.put(area, label + column * width, 0, look.muted(format!("{:>width$}", start + column + 1)));
    }
    for (place, (id, rows)) in blocks.iter().enumerate() {
        let (item, is_selected) = (&chain.items[*id], first + place == cursor.row);
        for (y, &(measure, ref figures)) in (1 + place * height..).zip(rows) {
            let margin = match measure {
                Measure::Order => look.party(context.me, &item.name).bold(),
                _ => look.muted(measure.note(item)),
            };
            paint.put(area, 0, y, clip(row![margin], NAME));
            paint.put(area, NAME + 1, y, look.muted(measure.word()));
            for (column, index) in (start..start + columns).enumerate() {
                let x = label + column * width;
                if measure == Measure::Order {
                    let (text, mut style) = order_cell(context, paint, *id, index as i32 + 1);
                    if is_selected && index == cursor.column {
                        style = style.patch(look.theme.selected);
                    }
                    paint.put(area, x + 1, y, Span::styled(format!("{text:>inner$}", inner = width - 1), style));
                } else if figures[index] > tolerance::NOTHING {
                    let text = format!("{:>width$}", short(figures[index]));
                    paint.put(area, x, y, if measure == Measure::Late { look.warning(text) } else { look.muted(text) });
                }
            }
        }
    }
    if own.len() > blocks.len() {
        let note = format!(" items {} to {} of {} ", first + 1, first + blocks.len(), own.len());
        paint.put(Rect { height: area.height + 1, ..area }, 0, area.height.into(), look.muted(note));
    }
    match own.get(cursor.row) {
        Some(&item) => explain(context, paint, detail, item, cursor.column as i32 + 1),
        None => paint.line(area, row!["You make nothing in this chain."]),
    }
}

/// Room for the longest figure, a mark before it and a gap.
fn column_width(context: &PlanContext<'_, Chain>, blocks: &[Block]) -> usize {
    let figures = blocks.iter().flat_map(|(item, rows)| {
        let standing = context.standing.orders[*item].iter().map(|order| order.quantity);
        rows.iter().flat_map(|(_, figures)| figures.iter().copied()).chain(standing)
    });
    figures.map(|figure| short(figure).len()).max().unwrap_or(0).max(3) + 2
}

/// An order, marked + if it is new, ~ if its size changes, and - if it goes.
fn order_cell(context: &PlanContext<'_, Chain>, paint: &Paint<'_>, item: ItemId, period: i32) -> (String, Style) {
    let theme = &paint.look.theme;
    let (before, after) = (context.standing.quantity(item, period), context.plan.quantity(item, period));
    let is_same_size = Order { period, quantity: before }.is_like(Order { period, quantity: after });
    let (text, style) = match (before > 0.0, after > 0.0) {
        (false, false) => ("·".to_owned(), theme.muted),
        (true, false) => ("-".to_owned(), theme.warning.bold()),
        (false, true) => (format!("+{}", short(after)), theme.warning.bold()),
        (true, true) if !is_same_size => (format!("~{}", short(after)), theme.warning.bold()),
        (true, true) => (short(after), Style::new().bold()),
    };
    match context.red_lines.contains(&RedLine { item, period }) {
        true if after > 0.0 => (format!("×{}", short(after)), theme.bad.bold()),
        true => ("×".to_owned(), theme.bad.bold()),
        false if !context.is_of_concern(&RedLine { item, period }) => (text, style),
        false if after > 0.0 => (format!("!{}", short(after)), theme.bad.bold()),
        false => ("!".to_owned(), theme.good.bold()),
    }
}

/// What the order under the cursor covers, and whose orders caused it.
fn explain(context: &PlanContext<'_, Chain>, paint: &mut Paint<'_>, area: Rect, id: ItemId, period: i32) {
    let (chain, look) = (context.model, paint.look);
    let (item, unit) = (&chain.items[id], &chain.period_name);
    let inner = paint.panel(area, &format!("{}, {unit} {period}", item.name));
    let mut lines: Vec<Line<'static>> = Vec::new();
    let notes = OrderNotes { chain, plan: context.plan, parties: context.parties, reader: context.me };
    if let Some(purpose) = notes.purpose(id, period) {
        lines.push(row![purpose]);
    } else {
        let mut line = row!["No order. ", look.key(Action::Change), " places one."];
        let waiting = chain.backlog(context.plan, id).get(period as usize - 1).copied().unwrap_or(0.0);
        if waiting > 0.0 {
            line.spans.push(look.warning(format!(" Demand for {} is late.", quantity(waiting))));
        }
        lines.push(line);
    }
    let overloads = context.ledger.overloads(chain, context.plan);
    let is_here = |overload: &&crate::chain::Overload| {
        let is_its_machine = item.routing.is_some_and(|routing| routing.resource == overload.resource);
        let is_its_store = item.storage.is_some_and(|storage| storage.resource == overload.resource);
        overload.period == period && (is_its_machine || is_its_store)
    };
    lines.extend(overloads.iter().filter(is_here).map(|overload| row![look.warning(overload.describe(chain))]));
    if let Some((setup, holding)) = context.ledger.rates(id, period) {
        let setup = quantity(Money::round(setup).amount());
        let late = match context.ledger.backorder_rate(id, period) {
            Some(rate) if item.may_wait => format!(", and a late one {}", quantity(rate)),
            _ => String::new(),
        };
        lines.push(row![
            look.muted(format!("An order costs {setup}; a unit in stock {} a {unit}{late}.", quantity(holding)))
        ]);
        // The rates matter least, and half a sentence would only puzzle.
        if height_of(&lines, inner.width) > inner.height {
            lines.pop();
        }
    }
    paint.text(inner, lines);
}
