//! A haulage plan: the seat's trucks with their loads, and a row for each load that concerns it.

use super::{Browse, PAGE_LENGTH, PlanPage, edit_button, note};
use crate::game::wording::Tone;
use crate::haulage::{Haulage, LoadId, RedLine, Truck};
use crate::negotiation::{PartyId, count, quantity};
use crate::script::Script;
use crate::web::blocks::{Block, Row, Section};

impl Browse for Haulage {
    fn plan_sections(page: &PlanPage<'_, Self>) -> Vec<Section> {
        let (haulage, view) = (&*page.view.model, page.view);
        let loads = haulage.loads_concerning(view.me, [page.standing, page.plan]);
        let [now, then] = [page.standing, page.plan].map(|plan| haulage.carriers_of(plan));
        let (shown, pages) = page.rows(loads.len());
        let rows = loads[shown].iter().map(|&load| row(page, load, now[load], then[load])).collect();
        let list = pages.into_iter().chain([Block::list(&["Load", "Owner", "Carried by"], rows)]).collect();

        let trucks = haulage.trucks_of(page.plan, view.me);
        let summary = format!(
            "You use {}, and run {:.0}% empty.",
            count(trucks.clone().count(), "truck"),
            100.0 * haulage.empty_share(trucks.clone())
        );
        let truck = |(number, truck): (usize, &Truck)| {
            let loads: Vec<&str> = truck.stops().map(|stop| haulage.loads[stop.load].name.as_str()).collect();
            Row::of(vec![
                number.to_string().into(),
                loads.join(", ").into(),
                format!("{:.0}%", 100.0 * haulage.empty_share([truck])).into(),
            ])
        };
        let fleet = Block::list(
            &["Truck", "Its loads, in turn", "Empty"],
            (1..).zip(trucks).take(PAGE_LENGTH).map(truck).collect(),
        );
        vec![
            Section::new("Loads, your own first", list),
            Section::new("Your trucks", vec![Block::line(summary), fleet]).aside(),
        ]
    }
}

fn row(page: &PlanPage<'_, Haulage>, id: LoadId, old_carrier: PartyId, carrier: PartyId) -> Row {
    let (haulage, view, line) = (&*page.view.model, page.view, RedLine { load: id });
    let (load, has_it) = (&haulage.loads[id], carrier == view.me);
    let name = |party: PartyId| Tone::Party(party).words(view.name(party));
    let mut remarks = Vec::from_iter(
        (carrier != old_carrier).then(|| Tone::Warning.words(format!("{} carried it.", view.name(old_carrier)))),
    );
    remarks.extend(page.concern_at(&line).map(|id| {
        if has_it { Tone::Good } else { Tone::Bad }.words(format!("Your concern: to carry it yourself ({id})."))
    }));
    if view.red_lines.contains(&line) {
        remarks.push(Tone::Bad.words("Your red line."));
    }
    let (from, to) = (&haulage.places[load.from].name, &haulage.places[load.to].name);
    remarks.push(Tone::Muted.words(format!(
        "{from} to {to}, between times {} and {}.",
        quantity(load.earliest),
        quantity(load.latest)
    )));
    let mut buttons =
        vec![edit_button(if has_it { "Hand over" } else { "Take" }, haulage.red_line_json(&line), load.name.clone())];
    buttons.extend((load.party == view.me).then(|| page.red_line_button(&line, "Red line")));
    Row {
        cells: vec![Tone::Plain.words(&load.name).strong().into(), name(load.party).into(), name(carrier).into()],
        buttons,
        note: note(remarks),
    }
}
