//! The workbench's screens.

use std::collections::HashMap;

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use super::{Asking, Screen, Study, Workbench};
use crate::game::wording::MoneyFormat;
use crate::negotiation::Money;
use crate::report::{Cell, difference, side_by_side, verdict};
use crate::tui::capacity::CapacityScreen;
use crate::tui::look::row;
use crate::tui::paint::{Bar, Grid, Paint, cells, height_of, right, split_bottom, split_left, split_top, window_start};
use crate::tui::{Action, Look};
use crate::whatif::{Column, Parameter, Vary};

/// A figure as the screen writes it. A rise in cost is bad news.
fn figure(look: &Look, amounts: MoneyFormat, cell: &Cell) -> Line<'static> {
    right(match *cell {
        Cell::Money(amount) => amounts.plain(amount).into(),
        Cell::Change(amount) => Span::styled(amounts.signed(amount), look.tone(-amount)).bold(),
        Cell::Number(number) if number.abs() >= 1_000.0 => Span::raw(Cell::Number(number.round()).to_string()),
        _ => Span::raw(cell.to_string()),
    })
}

impl<K: Vary> Workbench<K> {
    pub(super) fn draw_screens(&self, paint: &mut Paint<'_>, area: Rect) {
        let look = paint.look;
        let is_current = self
            .study
            .as_ref()
            .is_some_and(|study| study.columns.last().is_some_and(|column| column.settings == self.settings));
        let status = match &self.search {
            Some(_) if is_current => look.muted("first answer; refining…"),
            Some(_) => look.warning("planning…"),
            None => look.good("up to date"),
        };
        let area = paint.header(area, row![self.title.clone(), " · what if?"], row![status]);
        let names = ["Change", "What moved", "Variants", CapacityScreen::NAME];
        let area = paint.tabs(area, &names[..self.screens.len()], self.screen as usize);
        let area = self.draw_foot(paint, area);
        match (self.screen, &self.study) {
            (Screen::Change, study) => {
                let (left, right) = split_left(area, (area.width * 9 / 20).min(56));
                self.draw_parameters(paint, left);
                let inner = paint.panel(right, "Base against variant");
                match study {
                    Some(study) => self.draw_answer(paint, inner, study),
                    None => paint.line(inner, row!["Planning the base…"]),
                }
            }
            (Screen::Moved, Some(study)) => self.draw_moved(paint, area, study),
            (Screen::Capacity, Some(study)) => {
                let is_changed = study.columns.last().is_some_and(|column| !column.settings.is_empty());
                self.capacity.draw(paint, area, if is_changed { "Variant" } else { "Base" });
            }
            (_, Some(study)) => self.draw_variants(paint, area, study),
            (_, None) => drop(paint.panel(area, "Planning the base…")),
        }
    }

    /// The prompt and the notice. Returns the room above them.
    fn draw_foot(&self, paint: &mut Paint<'_>, area: Rect) -> Rect {
        let look = paint.look;
        let mut lines: Vec<Line<'static>> =
            self.notice.iter().map(|notice| row![look.warning(notice.clone())]).collect();
        if let Some((asking, prompt)) = &self.prompt {
            let question = match asking {
                Asking::Value if self.parameter().is_some_and(|parameter| parameter.is_sum) => "Change, such as +20% ",
                Asking::Value => "New value, or a change such as +20 or -5% ",
                Asking::Name => "Name of this variant ",
                Asking::File => "Save as ",
                Asking::Filter => "Find ",
            };
            let mut line = prompt.line(look, usize::from(area.width).saturating_sub(question.len() + 3));
            line.spans.insert(0, question.bold());
            lines.push(line);
        }
        paint.foot(area, lines)
    }

    fn draw_parameters(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, parameters) = (paint.look, self.parameters());
        let title =
            if self.filter.is_empty() { "Figures".to_owned() } else { format!("Figures with \"{}\"", self.filter) };
        let inner = paint.panel(area, &title);
        let start = window_start(self.rows[Screen::Change as usize], inner.height.into(), parameters.len());
        let before: HashMap<&str, f64> =
            self.base_parameters.iter().map(|parameter| (parameter.path.as_str(), parameter.value)).collect();
        let line = |parameter: &&Parameter| {
            let old = before.get(parameter.path.as_str()).copied().unwrap_or(0.0);
            let mark = if parameter.value > old { "▲" } else { "▼" };
            let (owner, key) = parameter.label.rsplit_once(": ").unwrap_or((&parameter.label, ""));
            let key = if inner.width < 44 { key.trim_end_matches(" cost").trim_end_matches(" stock") } else { key };
            vec![
                row![owner.to_owned()],
                row![key.to_owned()],
                right(if parameter.value == old {
                    parameter.shown().into()
                } else {
                    look.warning(format!("{mark}{}", parameter.shown()))
                }),
            ]
        };
        let rows = parameters.iter().skip(start).take(inner.height.into()).map(line).collect();
        paint.grid(inner, Grid::new(&[], rows).selected(self.rows[Screen::Change as usize].saturating_sub(start)));
        paint.edge_note(
            area,
            false,
            row![look.muted(format!(
                "{} of {}",
                (self.rows[Screen::Change as usize] + 1).min(parameters.len()),
                parameters.len()
            ))],
        );
    }

    /// The changes of a column in words.
    fn changes(&self, column: &Column<K>) -> String {
        let label = |path: &String| {
            self.base_parameters
                .iter()
                .find(|parameter| parameter.path == *path)
                .map_or(path, |parameter| &parameter.label)
                .clone()
        };
        let words = |setting: &crate::scenario::Setting| {
            format!("{}{}{}", label(&setting.path), if setting.is_relative() { " " } else { " = " }, setting.value)
        };
        column.settings.iter().map(words).collect::<Vec<String>>().join("; ")
    }

    fn draw_answer(&self, paint: &mut Paint<'_>, area: Rect, study: &Study<K>) {
        let look = paint.look;
        let (base, variant) = (&study.columns[0], &study.columns[study.columns.len() - 1]);
        let amounts = MoneyFormat::around(base.priced.total);
        let intro = match variant.settings.is_empty() {
            true => vec![row![
                "Choose a figure with ",
                look.key(Action::Up),
                look.key(Action::Down),
                " and change it with ",
                look.key(Action::Left),
                look.key(Action::Right),
                "."
            ]],
            false => vec![row![verdict(base, variant).bold()], row![look.muted(self.changes(variant))]],
        };
        let (top, rest) = split_top(area, height_of(&intro, area.width).clamp(2, 4) + 1);
        paint.text(split_bottom(top, 1).0, intro);
        let figures = side_by_side(&[base, variant]);
        let line = |(label, cells): &(String, Vec<Cell>)| {
            let change = match difference(&cells[0], &cells[1]) {
                Cell::Number(change) if change > 0.0 => {
                    Cell::Text(format!("+{}", figure(look, amounts, &Cell::Number(change))))
                }
                other => other,
            };
            [row![label.clone()]]
                .into_iter()
                .chain(cells.iter().chain([&change]).map(|cell| figure(look, amounts, cell)))
                .collect()
        };
        let rest = paint.grid(rest, Grid::new(&["", "Base", "Variant", "Change"], figures.iter().map(line).collect()));
        let bar = |(label, cells): &(String, Vec<Cell>)| {
            let Cell::Change(change) = difference(&cells[0], &cells[1]) else { return None };
            Some(Bar {
                label: row![label.trim().to_owned()],
                value: change.amount(),
                style: look.tone(-change),
                figure: row![amounts.signed(change)],
            })
        };
        let bars: Vec<Bar> = figures.iter().filter_map(bar).collect();
        if bars.iter().any(|bar| bar.value != 0.0) {
            paint.bars(split_top(rest, 1).1, bars);
        }
    }

    fn draw_moved(&self, paint: &mut Paint<'_>, area: Rect, study: &Study<K>) {
        let (look, moved) = (paint.look, study.columns[study.columns.len() - 1].moved_from(&study.columns[0]));
        let inner = paint.panel(area, "What the variant does differently");
        paint.edge_note(area, true, row![look.muted(K::MOVED_LEGEND)]);
        if moved.is_empty() {
            return paint.line(inner, row!["Nothing moves."]);
        }
        let visible = usize::from(inner.height / 3);
        let start = self.rows[Screen::Moved as usize].min(moved.len().saturating_sub(visible));
        let or_none = |text: &String| if text.is_empty() { "nothing".to_owned() } else { text.clone() };
        let lines = moved.iter().skip(start).take(visible).flat_map(|moved| {
            [
                row![moved.name.clone().bold()],
                row![look.muted("  base     "), or_none(&moved.before)],
                row![look.muted("  variant  "), look.warning(or_none(&moved.after))],
            ]
        });
        paint.lines(inner, lines);
        paint.edge_note(
            area,
            false,
            row![look.muted(format!("{} to {} of {}", start + 1, (start + visible).min(moved.len()), moved.len()))],
        );
    }

    fn draw_variants(&self, paint: &mut Paint<'_>, area: Rect, study: &Study<K>) {
        let look = paint.look;
        let is_shown = |&(position, column): &(usize, &Column<K>)| position == 0 || !column.settings.is_empty();
        let columns: Vec<&Column<K>> =
            study.columns.iter().enumerate().filter(is_shown).map(|(_, column)| column).collect();
        let amounts = MoneyFormat::around(columns[0].priced.total);
        let (top, bottom) = split_bottom(area, cells(self.kept().max(1)) + 2);
        let inner = paint.panel(top, "Side by side");
        let mut header = vec![""];
        header.extend(columns.iter().map(|column| &column.name[..column.name.floor_char_boundary(11)]));
        let line = |(label, cells): (String, Vec<Cell>)| {
            [row![label]].into_iter().chain(cells.iter().map(|cell| figure(look, amounts, cell))).collect()
        };
        let rest = paint.grid(inner, Grid::new(&header, side_by_side(&columns).into_iter().map(line).collect()));
        let bar = |column: &&Column<K>| {
            let (total, change) = (column.priced.total, column.priced.total - columns[0].priced.total);
            let note = if change == Money::ZERO {
                String::new()
            } else {
                format!(" {:+.1}%", 100.0 * change.share_of(columns[0].priced.total))
            };
            Bar {
                label: row![column.name.clone()],
                value: total.amount(),
                style: look.theme.accent,
                figure: row![amounts.plain(total), Span::styled(note, look.tone(-change))],
            }
        };
        if columns[0].case.model.is_priced() {
            paint.bars(split_top(rest, 1).1, columns.iter().map(bar).collect());
        }
        let inner = paint.panel(bottom, "Kept variants");
        let kept = &study.columns[1..study.columns.len() - 1];
        if kept.is_empty() {
            return paint.line(
                inner,
                row![
                    "None yet. Change something, then press ",
                    look.key(Action::KeepVariant),
                    " to keep it under a name until you quit."
                ],
            );
        }
        let rows =
            kept.iter().map(|column| vec![row![column.name.clone()], row![look.muted(self.changes(column))]]).collect();
        paint.grid(inner, Grid::new(&[], rows).elastic(1).selected(self.rows[Screen::Variants as usize]));
    }
}
