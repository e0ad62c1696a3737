//! Plugs haulage into the screens of a game: the map, and a carrier's trucks on a time axis.

use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};

use super::{Cursor, Draw, Edit, PlanContext};
use crate::haulage::{Haulage, Leg, LoadId, PlaceId, RedLine, Truck};
use crate::negotiation::{PartyId, Violation, count, quantity, short};
use crate::tui::Action;
use crate::tui::look::row;
use crate::tui::paint::{Frame, Grid, Paint, Point, clip, right, split_right, split_top, window_start};
use crate::tui::scene::KeyHint;

/// More would fill the map, and only slow down each frame.
const MOST_TRUCKS_DRAWN: usize = 200;
/// More names would cover each other.
const MOST_PLACES_NAMED: usize = 30;
/// The room for a carrier's name in the list of loads.
const CARRIER_WIDTH: usize = 10;

fn listed(context: &PlanContext<'_, Haulage>) -> Vec<LoadId> {
    context.model.loads_concerning(context.me, [context.standing, context.plan])
}

impl Draw for Haulage {
    const STRUCTURE: &'static str = "Map";
    const TRAIL: &'static str = "Which load the ants carry next: after the one in each row";
    const EDITS: &'static [KeyHint] =
        &[(Action::Up, "load"), (Action::Change, "offer/take"), (Action::RedLine, "red line")];
    const CHANGE_LEGEND: &'static str = "• changes hands";
    const PLAN_HELP: &'static str = "Your trucks through time, each load in its owner's colour. Offering a load \
        gives it back to its owner, or your own to the carrier for whom it adds least distance. \
        A red line keeps one of your loads on your own trucks.";

    fn trail_row(&self, share: f64) -> (String, Option<PartyId>) {
        let load = &self.loads[((share * self.loads.len() as f64) as usize).min(self.loads.len() - 1)];
        (load.name.clone(), Some(load.party))
    }

    fn plan_extent(context: &PlanContext<'_, Self>) -> (usize, usize) {
        (listed(context).len(), 1)
    }

    fn structure_extent(context: &PlanContext<'_, Self>) -> (usize, usize) {
        (context.plan.trucks.len() + 1, 1)
    }

    fn cursor_at(context: &PlanContext<'_, Self>, red_line: &RedLine) -> Option<Cursor> {
        Some(Cursor { row: listed(context).iter().position(|&load| load == red_line.load)?, column: 0 })
    }

    fn draw_plan(context: &PlanContext<'_, Self>, paint: &mut Paint<'_>, area: Rect, detail: Rect) {
        let (haulage, look, loads) = (context.model, paint.look, listed(context));
        let selected = loads.get(context.cursor.row.min(loads.len().saturating_sub(1))).copied();
        let (axis, list) = split_right(area, (area.width * 5 / 9).min(56));
        draw_trucks(context, paint, split_right(axis, 2).0, selected);
        let [now, then] = [context.standing, context.plan].map(|plan| haulage.carriers_of(plan));
        let name =
            |party: PartyId| look.party(party, if party == context.me { "you" } else { &context.parties[party].name });
        let line = |&load: &LoadId| {
            let mark = if context.red_lines.contains(&RedLine { load }) {
                look.bad("×")
            } else if context.is_of_concern(&RedLine { load }) {
                if then[load] == context.me { look.good("!") } else { look.bad("!") }
            } else {
                look.warning(if now[load] == then[load] { " " } else { "•" })
            };
            vec![
                row![look.party(haulage.loads[load].party, &haulage.loads[load].name)],
                clip(row![name(haulage.loads[load].party)], CARRIER_WIDTH),
                clip(row![mark, name(then[load])], CARRIER_WIDTH + 1),
            ]
        };
        paint.grid(
            list,
            Grid::new(&["Load", "Owner", " Carried by"], loads.iter().map(line).collect())
                .selected(context.cursor.row.min(loads.len().saturating_sub(1))),
        );

        let Some(load) = selected.map(|load| &haulage.loads[load]) else { return };
        let inner = paint.panel(detail, &load.name);
        let (from, to) = (&haulage.places[load.from].name, &haulage.places[load.to].name);
        let own = haulage.trucks_of(context.plan, context.me);
        paint.text(
            inner,
            [
                row![format!(
                    "{from} to {to}. Ready at time {}, due by {}.",
                    quantity(load.earliest),
                    quantity(load.latest)
                )],
                row![look.muted(format!(
                    "You use {}, and run {:.0}% empty.",
                    count(own.clone().count(), "truck"),
                    100.0 * haulage.empty_share(own)
                ))],
            ],
        );
    }

    fn draw_structure(context: &PlanContext<'_, Self>, paint: &mut Paint<'_>, area: Rect) {
        let (haulage, look, trucks) = (context.model, paint.look, &context.plan.trucks);
        let (map, side) = split_right(area, 31);
        let chosen = context.cursor.row.checked_sub(1).and_then(|index| trucks.get(index));
        let inner = paint.panel(
            map,
            &format!("{}, running {:.0}% empty", count(trucks.len(), "truck"), 100.0 * haulage.empty_share(trucks)),
        );
        paint.edge_note(map, false, row![look.muted("■ depot  ○ place  grey: empty")]);
        let point = |place: PlaceId| (haulage.places[place].x, haulage.places[place].y);
        let frame = Frame::around(inner, PlaceId::all(haulage.places.len()).map(point), 8);
        let mut paths: Vec<(Vec<Point>, Style)> = Vec::new();
        for is_loaded in [false, true] {
            for truck in
                trucks.iter().filter(|&truck| chosen.is_none_or(|chosen| chosen == truck)).take(MOST_TRUCKS_DRAWN)
            {
                let style = if is_loaded { look.theme.party(haulage.owner(truck)) } else { look.theme.faint };
                paths.extend(
                    haulage
                        .legs(truck)
                        .iter()
                        .filter(|leg| leg.load.is_some() == is_loaded)
                        .map(|leg| (vec![point(leg.from), point(leg.to)], style)),
                );
            }
        }
        paint.paths(&frame, &paths);
        for (id, place) in PlaceId::all(haulage.places.len()).zip(&haulage.places) {
            let name = if haulage.places.len() <= MOST_PLACES_NAMED { place.name.as_str() } else { "" };
            paint.pin(
                &frame,
                point(id),
                row![
                    place.depot.map_or_else(
                        || format!("○{name}").into(),
                        |party| look.party(party, &format!("■{name}")).bold()
                    )
                ],
            );
        }
        let line = |truck: &Truck| {
            let owner = haulage.owner(truck);
            vec![
                row![look.party(owner, &context.parties[owner].name)],
                right(truck.stops().count().to_string()),
                right(format!("{:.0}%", 100.0 * haulage.empty_share([truck]))),
            ]
        };
        let all = vec![
            row!["All trucks"],
            right(haulage.loads.len().to_string()),
            right(format!("{:.0}%", 100.0 * haulage.empty_share(trucks))),
        ];
        let inner = paint.panel(side, "Trucks");
        paint.grid(
            inner,
            Grid::new(&["", "Loads", "Empty"], [all].into_iter().chain(trucks.iter().map(line)).collect())
                .selected(context.cursor.row.min(trucks.len())),
        );
    }

    fn edit(context: &PlanContext<'_, Self>, action: Action) -> Option<Result<Edit<Self>, Violation>> {
        let loads = listed(context);
        let load = *loads.get(context.cursor.row.min(loads.len().checked_sub(1)?))?;
        match action {
            Action::RedLine => Some(Ok(Edit::RedLine(RedLine { load }))),
            Action::Change => Some(context.model.toggle_load(context.plan, load, context.me).map(Edit::Plan)),
            _ => None,
        }
    }
}

/// The seat's trucks, one row each, from time 0 to the horizon.
fn draw_trucks(context: &PlanContext<'_, Haulage>, paint: &mut Paint<'_>, area: Rect, selected: Option<LoadId>) {
    let (haulage, look) = (context.model, paint.look);
    let trucks: Vec<&Truck> = haulage.trucks_of(context.plan, context.me).collect();
    let room = usize::from(area.width).saturating_sub(3);
    let column = |time: f64| ((time / haulage.horizon * room as f64).round() as usize).min(room);
    let (heading, rest) = split_top(area, 1);
    paint.line(heading, row![look.muted("Your trucks, one to a row")]);
    let (top, rest) = split_top(rest, 1);
    paint.ends(top, row![look.muted("   time 0")], row![look.muted(short(haulage.horizon))]);
    paint.put(top, 3 + room / 2 - 1, 0, look.muted(short(haulage.horizon / 2.0)));
    let rows = usize::from(rest.height).saturating_sub(1);
    let spacing = 1 + usize::from(2 * trucks.len() <= rows);
    let focus = trucks.iter().position(|truck| truck.stops().any(|stop| Some(stop.load) == selected)).unwrap_or(0);
    for (y, (number, truck)) in
        (0..).step_by(spacing).zip((1..).zip(&trucks).skip(window_start(focus, rows, trucks.len())).take(rows))
    {
        paint.put(rest, 0, y, row![format!("{number:>2} "), look.muted("·".repeat(room))]);
        let legs = haulage.legs(truck);
        // Loads are drawn last and at least one cell wide, and neighbours differ in shade.
        for (position, Leg { start, end, load, .. }) in
            legs.iter().filter(|leg| leg.load.is_none()).chain(legs.iter().filter(|leg| leg.load.is_some())).enumerate()
        {
            let width = (column(*end) - column(start.max(0.0))).max(usize::from(load.is_some()));
            let block = match load {
                Some(load) if Some(*load) == selected => Span::raw("█".repeat(width)),
                Some(load) => look
                    .party(haulage.loads[*load].party, &if position % 2 == 0 { "▇" } else { "▒" }.repeat(width))
                    .not_dim(),
                None => look.bad("─".repeat(width)).not_dim(),
            };
            paint.put(rest, 3 + column(start.max(0.0)), y, Line::from(block.not_dim()));
        }
    }
    let legend = if trucks.is_empty() {
        row!["You have no trucks out."]
    } else {
        row![look.muted("▇▒ loaded  "), look.bad("─ empty"), look.muted("  · waiting")]
    };
    paint.put(rest, 3, rows, legend);
}
