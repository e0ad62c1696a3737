//! A line's balance in a report.

use serde_json::{Value, json};

use super::numbers::{json_number, six_decimals};
use super::{Cell, Chart, Present, Report, Sheet};
use crate::line::{Balance, Goal, Layout, Leg, Line, Solution, TaskId};
use crate::negotiation::{Case, count, quantity};

impl Present for Line {
    fn present(case: &Case<Self>, balance: &Balance, report: &mut Report) {
        let value = case.model.goal.value(balance);
        let lower_bound = case.model.settled().map_or(0, |settled| settled.lower_bound.min(value));
        present_solution(case, &Solution { balance: balance.clone(), lower_bound }, report);
    }
}

pub fn present_solution(case: &Case<Line>, solution: &Solution, report: &mut Report) {
    add_findings(&case.model, solution, report);
    add_json(&case.model, solution, report);
    add_stations(case, &solution.balance, report);
    report.warnings.extend(case.model.baseline_notice());
}

fn add_findings(line: &Line, solution: &Solution, report: &mut Report) {
    let balance = &solution.balance;
    report.summary.push(format!(
        "The {} line has {} at a cycle time of {}: {:.1}% efficient, with an idle time of {}.",
        line.layout.adjective(),
        count(balance.stations.len(), "station"),
        balance.cycle,
        100.0 * line.efficiency(balance),
        line.idle_time(balance)
    ));
    if report.figures.is_empty() {
        let efficiency = format!("{:.1}%", 100.0 * line.efficiency(balance));
        let figures = [balance.stations.len().to_string(), balance.cycle.to_string(), efficiency];
        report.figures.extend(["Stations", "Cycle time", "Efficiency"].map(str::to_owned).into_iter().zip(figures));
    }
    let measure = match line.goal {
        Goal::FewestStations(_) => "number of stations",
        Goal::ShortestCycle(_) => "cycle time",
        Goal::BestEfficiency(..) => "product of stations and cycle time",
    };
    report.summary.push(match solution.is_optimal(line.goal) {
        true => format!("The {measure} is optimal: no balance does better."),
        false => format!("The lower bound on the {measure} is {}.", quantity(line.goal.units(solution.lower_bound))),
    });
}

fn add_json(line: &Line, solution: &Solution, report: &mut Report) {
    let balance = &solution.balance;
    report.put("layout", line.layout.name());
    report.put("cycle_time", json_number(balance.cycle.units()));
    report.put("station_count", balance.stations.len());
    report.put("lower_bound", json_number(line.goal.units(solution.lower_bound)));
    report.put("proven_optimal", solution.is_optimal(line.goal));
    report.put("efficiency", six_decimals(line.efficiency(balance)));
    report.put("idle_time", json_number(line.idle_time(balance).units()));
    report.put("stations", stations_json(line, balance));
}

pub fn stations_json(line: &Line, balance: &Balance) -> Value {
    let ids = |tasks: &[TaskId]| tasks.iter().map(|&task| line.tasks[task].id.clone()).collect::<Vec<String>>();
    balance.stations.iter().map(|station| json!({"front": ids(&station.front), "back": ids(&station.back)})).collect()
}

fn add_stations(case: &Case<Line>, balance: &Balance, report: &mut Report) {
    let line = &case.model;
    let names =
        |tasks: &[TaskId]| tasks.iter().map(|&task| line.tasks[task].name.as_str()).collect::<Vec<&str>>().join(", ");
    let mut stations = Sheet::new("Stations", ["Station", "Load", "Tasks"]);
    if line.layout == Layout::U {
        stations =
            stations.with_note("A unit passes each station twice. Tasks after \"back\" are done on its way back.");
    }
    let mut tasks = Sheet::new("Tasks", ["Station", "Leg", "Task", "Name", "Party", "Time"]);
    let mut chart =
        Chart::new(format!("Work per station, against the cycle time of {}", balance.cycle), ["Work", "Idle"]);
    for (number, station) in (1usize..).zip(&balance.stations) {
        let back = if station.back.is_empty() { String::new() } else { format!("back: {}", names(&station.back)) };
        let list: Vec<String> = [names(&station.front), back].into_iter().filter(|part| !part.is_empty()).collect();
        let load = line.load(station);
        stations.push([number.into(), load.units().into(), list.join("; ").into()]);
        chart.push(format!("Station {number}"), [load.units(), crate::line::Time(balance.cycle.0 - load.0).units()]);
        for (leg, list) in Leg::ALL.into_iter().zip([&station.front, &station.back]) {
            for task in list.iter().map(|&task| &line.tasks[task]) {
                let party = task.party.map_or(Cell::Empty, |party| case.parties[party].name.as_str().into());
                tasks.push([
                    number.into(),
                    leg.name().into(),
                    task.id.as_str().into(),
                    task.name.as_str().into(),
                    party,
                    task.time.units().into(),
                ]);
            }
        }
    }
    report.sheets.push(stations);
    report.details.push(tasks);
    report.charts.push(chart.stacked());
}
