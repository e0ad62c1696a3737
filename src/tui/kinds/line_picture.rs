//! A line drawn: its U or straight layout, and a stacked bar per station against the cycle time.

use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line as Text, Span};

use crate::line::{Balance, Layout, Line, TaskId};
use crate::negotiation::short;
use crate::tui::Look;
use crate::tui::look::row;
use crate::tui::paint::{Paint, clip, window_start};

pub struct Picture<'a> {
    pub line: &'a Line,
    pub balance: &'a Balance,
    /// Tasks that are elsewhere in this balance are marked.
    pub before: Option<&'a Balance>,
    /// The station to keep in view.
    pub focus: usize,
}

impl Picture<'_> {
    /// Without parties, neighbouring tasks differ in shade alone.
    fn style(&self, look: &Look, task: TaskId) -> Style {
        self.line.tasks[task].party.map_or(look.theme.accent.not_bold(), |party| look.theme.party(party))
    }

    /// The rows that the layout would like.
    pub fn height(&self) -> usize {
        let (front, back) = self.longest_legs();
        front + back + if self.line.layout == Layout::U { 3 } else { 1 }
    }

    fn longest_legs(&self) -> (usize, usize) {
        let stations = self.balance.stations.iter();
        stations.fold((0, 0), |(front, back), station| (front.max(station.front.len()), back.max(station.back.len())))
    }

    /// Stations side by side on the belt, with the front leg's tasks above it and the back leg's below.
    pub fn draw_layout(&self, paint: &mut Paint<'_>, area: Rect) {
        const MARGIN: usize = 5;
        let (look, stations, is_u) = (paint.look, &self.balance.stations, self.line.layout == Layout::U);
        let room = usize::from(area.width).saturating_sub(MARGIN + if is_u { 1 } else { 5 });
        let longest = self.line.tasks.iter().map(|task| task.name.chars().count() + 2).max().unwrap_or(0);
        let width = (room / stations.len().max(1)).clamp(longest.clamp(6, 9), 22);
        let shown = (room / width).min(stations.len());
        let start = window_start(self.focus, shown, stations.len());
        let rows = usize::from(area.height).saturating_sub(if is_u { 3 } else { 1 });
        let (front, back) = self.longest_legs();
        let above = front.min(rows - back.min(rows / 2));
        let below = back.min(rows - above);

        let belt = "─".repeat(shown * width);
        let (is_first, is_last) = (start == 0, start + shown == stations.len());
        let exit = if !is_last {
            "…"
        } else if is_u {
            "╮"
        } else {
            "▶ out"
        };
        paint.put(area, 0, above, format!("{}{belt}{exit}", if is_first { " in ▶" } else { "    …" }));
        if is_u {
            paint.put(area, MARGIN + shown * width, above + 1, if is_last { "│" } else { "" });
            paint.put(
                area,
                0,
                above + 2,
                format!("{}{belt}{}", if is_first { "out ◀" } else { "    …" }, if is_last { "╯" } else { "…" }),
            );
        }
        let (places, old_places) = (self.balance.places(), self.before.map(Balance::places));
        let name = |task: TaskId| {
            let has_moved = old_places.as_ref().is_some_and(|old| old[task] != places[task]);
            let name = Span::styled(self.line.tasks[task].name.clone(), self.style(look, task));
            clip(if has_moved { row![look.warning("•"), name.bold()] } else { row![" ", name] }, width - 1)
        };
        let list = |tasks: &[TaskId], room: usize| -> Vec<Text<'static>> {
            let kept = if tasks.len() > room { room.saturating_sub(1) } else { tasks.len() };
            let word = if width > 9 { " more" } else { "" };
            let mut names: Vec<Text<'static>> = tasks[..kept].iter().copied().map(name).collect();
            if tasks.len() > kept && room > 0 {
                names.push(row![look.muted(format!(" +{}{word}", tasks.len() - kept))]);
            }
            names
        };
        for (column, station) in stations[start..start + shown].iter().enumerate() {
            let (x, label) = (MARGIN + column * width, format!("[{}]", start + column + 1));
            let names = list(&station.front, above);
            let top = above - names.len();
            names.into_iter().enumerate().for_each(|(y, name)| paint.put(area, x, top + y, name));
            list(&station.back, below)
                .into_iter()
                .enumerate()
                .for_each(|(y, name)| paint.put(area, x, above + 3 + y, name));
            if !station.front.is_empty() || station.back.is_empty() {
                paint.put(area, x + 1, above, label.clone().bold());
            }
            if !station.back.is_empty() {
                paint.put(area, x + 1, above + 2, label.bold());
            }
            if station.is_crossover() {
                paint.put(area, x + 2, above + 1, "┃".bold());
            }
        }
    }

    /// One bar per station, a block per task, up to a mark at the cycle time.
    pub fn draw_bars(&self, paint: &mut Paint<'_>, area: Rect) {
        let (look, stations, cycle) = (paint.look, &self.balance.stations, self.balance.cycle);
        let start = window_start(self.focus, area.height.into(), stations.len());
        let longest = stations.iter().map(|station| self.line.load(station)).fold(cycle, Ord::max).units();
        let digits = stations.len().to_string().len();
        let room = usize::from(area.width).saturating_sub(digits + 8);
        let column = |time: f64| (time / longest * room as f64).round() as usize;
        let spacing = (usize::from(area.height) / stations.len().max(1)).clamp(1, 3);
        for (y, (number, station)) in
            (0..).step_by(spacing).zip((1..).zip(stations).skip(start).take(area.height.into()))
        {
            let mut spans = vec![Span::raw(format!("{number:>digits$} "))];
            let (mut elapsed, mut drawn) = (0.0, 0);
            for (position, task) in station.tasks().enumerate() {
                elapsed += self.line.tasks[task].time.units();
                let block = if position % 2 == 0 { "▇" } else { "▒" };
                spans.push(Span::styled(block.repeat(column(elapsed) - drawn), self.style(look, task)));
                drawn = column(elapsed);
            }
            spans.push(look.muted("·".repeat(column(cycle.units()).saturating_sub(drawn))));
            paint.put(area, 0, y, Text::from(spans));
            (y..y + spacing).for_each(|y| paint.put(area, digits + 1 + column(cycle.units()), y, "│"));
            let load = self.line.load(station);
            let figure = format!("{:>5}", short(load.units()));
            paint.put(area, digits + room + 3, y, if load > cycle { look.bad(figure).bold() } else { figure.into() });
        }
    }
}
