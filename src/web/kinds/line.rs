//! A line's balance: the work of each station, and a row for each task.

use serde_json::json;

use super::{Browse, PlanPage, edit_button, note};
use crate::game::wording::Tone;
use crate::line::{Layout, Leg, Line, Place, RedLine, TaskId};
use crate::negotiation::short;
use crate::web::blocks::{Bar, Block, Phrase, Row, Section};

impl Browse for Line {
    fn plan_sections(page: &PlanPage<'_, Self>) -> Vec<Section> {
        let (line, view, balance) = (&*page.view.model, page.view, page.plan);
        let bar = |(number, station)| {
            let load = line.load(station);
            let tone = if load > balance.cycle { Tone::Bad } else { Tone::Accent };
            let figure = format!(
                "{} of {}{}",
                short(load.units()),
                balance.cycle,
                if load > balance.cycle { ": too much" } else { "" }
            );
            Bar { label: format!("Station {number}").into(), value: load.units(), figure: figure.into(), tone }
        };
        let stations = Block::bars((1_usize..).zip(&balance.stations).map(bar));
        // The others' tasks are listed too, since they may have to make room.
        let mut tasks: Vec<TaskId> = line.task_ids().collect();
        tasks.sort_by_key(|&task| line.tasks[task].party != Some(view.me));
        let (shown, pages) = page.rows(tasks.len());
        let (places, old_places) = (balance.places(), page.standing.places());
        let rows = tasks[shown].iter().map(|&task| row(page, task, places[task], old_places[task])).collect();
        let rates =
            Block::lines(view.ledger.rates().into_iter().map(|rate| Tone::Muted.words(format!("You pay {rate}."))));
        let blocks =
            [rates].into_iter().chain(pages).chain([Block::list(&["Task", "Time", "Station"], rows)]).collect();
        vec![
            Section::new("Work per station, against the cycle time", vec![stations]),
            Section::new("Tasks, your own first", blocks),
        ]
    }
}

fn row(page: &PlanPage<'_, Line>, id: TaskId, place: Place, old_place: Place) -> Row {
    let (line, view) = (&*page.view.model, page.view);
    let (task, is_u) = (&line.tasks[id], line.layout == Layout::U);
    let words = |place: Place| {
        if is_u { format!("{}, {}", place.station + 1, place.leg.name()) } else { (place.station + 1).to_string() }
    };
    let mut name = vec![Tone::Plain.words(&task.name).strong()];
    name.extend(
        task.party
            .filter(|&party| party != view.me)
            .map(|party| Tone::Party(party).words(format!(" {}", view.name(party)))),
    );

    let mut remarks =
        Vec::from_iter((place != old_place).then(|| Tone::Warning.words(format!("Was at {}.", words(old_place)))));
    for own in view.concerns() {
        for pin in own.concern.lines.iter().filter(|pin| pin.task == id) {
            let tone = if pin.station == place.station { Tone::Good } else { Tone::Bad };
            remarks.push(tone.words(format!("Your concern: station {} ({}).", pin.station + 1, own.concern.id)));
        }
    }
    let drawn = view.red_lines.iter().copied().find(|pin| pin.task == id);
    remarks.extend(drawn.map(|pin| Tone::Bad.words(format!("Your red line: station {}.", pin.station + 1))));
    remarks.push(Tone::Muted.words(line.task_notes(id)));

    let move_to = |label: &str, to: Place| {
        let spot = json!({"task": task.id, "station": to.station + 1, "leg": to.leg.name()});
        edit_button(label, spot, format!("move {} to station {}", task.name, words(to)))
    };
    let mut buttons =
        Vec::from_iter(place.station.checked_sub(1).map(|station| move_to("←", Place { station, ..place })));
    buttons.push(move_to("→", Place { station: place.station + 1, ..place }));
    buttons.extend(is_u.then(|| move_to("Other leg", Place { leg: Leg::ALL[1 - place.leg as usize], ..place })));
    if task.party == Some(view.me) {
        buttons.push(page.red_line_button(&drawn.unwrap_or(RedLine { task: id, station: place.station }), "Red line"));
    }
    let station = if place == old_place { Tone::Plain } else { Tone::Warning }.words(words(place)).strong();
    Row { cells: vec![Phrase(name), short(task.time.units()).into(), station.into()], buttons, note: note(remarks) }
}
