//! Plugs lines into the screens of a game.

use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line as Text, Span};

use super::line_picture::Picture;
use super::{Cursor, Draw, Edit, PlanContext};
use crate::line::{Layout, Leg, Line, Place, RedLine, TaskId};
use crate::negotiation::{PartyId, Violation, count, short};
use crate::tui::Action;
use crate::tui::look::row;
use crate::tui::paint::{Paint, cells, clip, split_top, window_start};
use crate::tui::scene::KeyHint;

/// The rows of My plan: the seat's own tasks, then everybody else's, since those may have to make room.
fn listed(context: &PlanContext<'_, Line>) -> Vec<TaskId> {
    let mut tasks: Vec<TaskId> = context.model.task_ids().collect();
    tasks.sort_by_key(|&task| context.model.tasks[task].party != Some(context.me));
    tasks
}

impl Draw for Line {
    const STRUCTURE: &'static str = "Line";
    const TRAIL: &'static str = "Where the ants place tasks: tasks down, stations across";
    const EDITS: &'static [KeyHint] =
        &[(Action::Up, ""), (Action::Left, "move task"), (Action::Change, "other leg"), (Action::RedLine, "red line")];
    const CHANGE_LEGEND: &'static str = "○ where it is now";
    const PLAN_HELP: &'static str = "Each task's station and leg; your own come first. Move one to see at once what that \
        costs or breaks. A red line pins one of your tasks to the station where it is shown.";

    fn trail_row(&self, share: f64) -> (String, Option<PartyId>) {
        let task = &self.tasks[((share * self.tasks.len() as f64) as usize).min(self.tasks.len() - 1)];
        (task.name.clone(), task.party)
    }

    fn plan_extent(context: &PlanContext<'_, Self>) -> (usize, usize) {
        (context.model.tasks.len(), 1)
    }

    fn structure_extent(context: &PlanContext<'_, Self>) -> (usize, usize) {
        (context.plan.stations.len(), 1)
    }

    fn cursor_at(context: &PlanContext<'_, Self>, red_line: &RedLine) -> Option<Cursor> {
        Some(Cursor { row: listed(context).iter().position(|&task| task == red_line.task)?, column: 0 })
    }

    fn draw_plan(context: &PlanContext<'_, Self>, paint: &mut Paint<'_>, area: Rect, detail: Rect) {
        // Where the columns for the crew, the time and the first station start.
        const CREW: usize = 18;
        const TIME: usize = 28;
        const LABEL: usize = 34;
        let (line, look, tasks) = (context.model, paint.look, listed(context));
        let (places, old_places) = (context.plan.places(), context.standing.places());
        let selected = tasks[context.cursor.row.min(tasks.len() - 1)];
        let stations = context.plan.stations.len().max(context.standing.stations.len());
        let room = usize::from(area.width).saturating_sub(LABEL);
        let width = (room / stations.max(1)).clamp(6, 9);
        let start = window_start(places[selected].station, room / width, stations);
        let visible = usize::from(area.height).saturating_sub(2);
        let first = window_start(context.cursor.row, visible, tasks.len());
        paint.put(area, 0, 0, look.muted(format!("{:CREW$}{:<crew$} Time", "  Task", "Crew", crew = TIME - CREW)));
        paint.put(area, 2, 1, look.muted(format!("Time in all, at most {}", context.plan.cycle)));
        for (y, &task) in (2..).zip(tasks.iter().skip(first).take(visible)) {
            let name = line.tasks[task].name.clone();
            let name = line.tasks[task].party.map_or_else(|| name.clone().into(), |party| look.party(party, &name));
            let is_own = line.tasks[task].party == Some(context.me);
            paint.put(
                area,
                0,
                y,
                clip(
                    row![
                        look.accent(if task == selected { "› " } else { "  " }),
                        if is_own { name.bold() } else { name }
                    ],
                    CREW - 1,
                ),
            );
            if let Some(party) = line.tasks[task].party {
                let crew = if is_own { "you" } else { &context.parties[party].name };
                paint.put(area, CREW, y, clip(row![look.party(party, crew)], TIME - CREW));
            }
            paint.put(area, TIME, y, look.muted(format!("{:>5}", short(line.tasks[task].time.units()))));
        }
        for (column, station) in (start..stations).take(room / width).enumerate() {
            let (x, load) =
                (LABEL + column * width, context.plan.stations.get(station).map(|station| line.load(station)));
            paint.put(area, x, 0, look.muted(format!("{:^width$}", format!("Stn {}", station + 1))));
            let figure = format!("{:^width$}", load.map(|load| short(load.units())).unwrap_or_default());
            paint.put(
                area,
                x,
                1,
                if load > Some(context.plan.cycle) { look.bad(figure).bold() } else { figure.into() },
            );
            for (y, &task) in (2..).zip(tasks.iter().skip(first).take(visible)) {
                let is_pinned = line.tasks[task].pinned || context.red_lines.contains(&RedLine { task, station });
                let word = if line.layout == Layout::U { places[task].leg.name() } else { "■" };
                let mark = match (places[task].station == station, old_places[task].station == station) {
                    (true, _) if is_pinned => Span::raw(format!("×{word}")),
                    (true, _) if context.is_of_concern(&RedLine { task, station }) => {
                        look.good(format!("!{word}")).bold()
                    }
                    (false, _) if context.is_of_concern(&RedLine { task, station }) => look.bad("!").bold(),
                    (true, _) if places[task] != old_places[task] => look.warning(word).bold(),
                    (true, _) => word.into(),
                    (false, _) if context.red_lines.contains(&RedLine { task, station }) => look.bad("×"),
                    (false, true) => look.warning("○"),
                    (false, false) => look.muted("·"),
                };
                let is_here = task == selected && places[task].station == station;
                let style = if is_here { mark.style.patch(look.theme.selected) } else { mark.style };
                paint.put(area, x, y, Span::styled(format!("{:^width$}", mark.content), style));
            }
        }

        let task = &line.tasks[selected];
        let inner = paint.panel(detail, &task.name);
        let mut lines = vec![row![line.task_notes(selected)]];
        // As many rates as fit whole.
        for rate in context.ledger.rates() {
            lines.push(row![look.muted(format!("You pay {rate}."))]);
            if crate::tui::paint::height_of(&lines, inner.width) > inner.height {
                lines.pop();
            }
        }
        paint.text(inner, lines);
    }

    fn draw_structure(context: &PlanContext<'_, Self>, paint: &mut Paint<'_>, area: Rect) {
        let (line, look, balance) = (context.model, paint.look, context.plan);
        let picture = Picture { line, balance, before: Some(context.standing), focus: context.cursor.row };
        let bars = (cells(balance.stations.len()) + 2).min(area.height * 2 / 5);
        let (top, bottom) = split_top(area, (cells(picture.height()) + 2).min(area.height - bars));
        let title =
            format!("{}, {:.0}% busy", count(balance.stations.len(), "station"), 100.0 * line.efficiency(balance));
        let inner = paint.panel(top, &title);
        picture.draw_layout(paint, inner);
        let crossing = if line.layout == Layout::U { "  ┃ works both legs" } else { "" };
        paint.edge_note(top, true, row![look.warning("• moves"), crossing]);
        let inner = paint.panel(bottom, &format!("Work per station, against the cycle time of {}", balance.cycle));
        picture.draw_bars(paint, inner);
        let crews = PartyId::all(context.parties.len())
            .filter(|&party| line.tasks.iter().any(|task| task.party == Some(party)));
        let legend: Text<'static> =
            crews.map(|party| look.party(party, &format!(" ▇ {}", context.parties[party].name))).collect();
        paint.edge_note(bottom, false, legend);
    }

    fn edit(context: &PlanContext<'_, Self>, action: Action) -> Option<Result<Edit<Self>, Violation>> {
        let task = *listed(context).get(context.cursor.row)?;
        let (place, refuse) = (context.plan.places()[task], |reason: &str| Some(Err(Violation(reason.to_owned()))));
        let place = match action {
            Action::RedLine => {
                let drawn = context.red_lines.iter().copied().find(|line| line.task == task);
                return Some(Ok(Edit::RedLine(drawn.unwrap_or(RedLine { task, station: place.station }))));
            }
            Action::Change if context.model.layout == Layout::Straight => {
                return refuse("A straight line has only one leg.");
            }
            Action::Change => Place { leg: Leg::ALL[1 - place.leg as usize], ..place },
            Action::Left if place.station == 0 => return refuse("This is the first station."),
            Action::Right if place.station + 1 >= 2 * context.model.tasks.len() => {
                return refuse("This is the last station.");
            }
            Action::Left | Action::Right => {
                Place { station: place.station.saturating_add_signed(action.sideways()), ..place }
            }
            _ => return None,
        };
        Some(Ok(Edit::Plan(context.model.with_task_at(context.plan, task, place))))
    }
}
