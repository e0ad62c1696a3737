//! Stage 4 for an assembly line: tasks, their times and their order.

use std::collections::BTreeSet;

use super::account::{Account, Choice, Effect, Refusal, Subject};
use super::catalogue::Catalogue;
use super::mapping::Options;
use super::parties;
use super::table::{Field, InputTable, Record};
use super::values::{Duration, TimeUnit, task_names};
use super::vocabulary::{Key, Role, figures_of};
use crate::line::Layout;
use crate::scenario::keys::line::TASK;
use crate::scenario::writer::{Writer, number, quoted};
use crate::scenario::{describe_loop, topological};
use crate::tolerance;

/// Each task's predecessors.
type Tasks = Catalogue<Vec<usize>>;

/// Completes `file`, which has its heading.
pub fn write<'a>(
    tables: &'a [InputTable<'a>],
    options: &Options,
    mut file: Writer,
    account: &mut Account,
) -> Result<String, Refusal> {
    let (mut tasks, mut rows) = (Tasks::default(), Vec::new());
    for table in tables.iter().filter(|table| table.role == Role::Tasks) {
        table.need_column(&[Key::Task])?;
        table.need_column(&[Key::Time])?;
        for record in table.records() {
            rows.extend(declare(record, &rows, &mut tasks)?);
        }
    }
    for table in tables.iter().filter(|table| matches!(table.role, Role::Tasks | Role::Precedences)) {
        table.need_column(&[Key::Task])?;
        table.records().try_for_each(|record| link(record, &mut tasks))?;
    }
    let Some(first) = rows.first() else { return Err(tables[0].fault("it holds no tasks", "export it again")) };
    if let Err(cycle) = topological(&tasks.entries) {
        let cause = format!("a task would have to wait for itself: {}", describe_loop(&cycle, &tasks.ids));
        return Err(rows[cycle[0]].fault(Key::After, cause, "remove one of these links"));
    }
    doubt_lack_of_links(&tasks, first.table, account);
    let times = times(&rows, options, account)?;
    doubt_last_task(&tasks, &times, first.table, account);
    let mut crews = parties::read(tables)?;
    let mut crew_of = Vec::new();
    for record in &rows {
        crew_of.push(record.get(Key::Party).map(|field| crews.named(field)).transpose()?);
    }

    file.text("layout", options.layout.unwrap_or(Layout::Straight).name());
    file.optional("cycle_time", options.cycle_time.map(number)).optional("stations", options.stations);
    parties::write(&crews, &Vec::from_iter(0..crews.len()), &mut file, account);
    for (task, record) in rows.iter().enumerate() {
        file.record(TASK.name, &tasks.ids[task])
            .optional("name", record.text(Key::Name).map(|name| quoted(&name)))
            .number("time", times[task])
            .optional("party", crew_of[task].map(|crew| quoted(&crews.ids[crew])));
        for figure in figures_of(TASK) {
            file.optional(figure.declared.name, record.number(figure.key)?.map(number));
        }
        file.optional("station", record.number(Key::Station)?.map(number))
            .optional("leg", record.text(Key::Leg).map(|leg| quoted(&leg)))
            .texts("after", &tasks[task].iter().map(|&before| tasks.ids[before].clone()).collect::<Vec<String>>());
        if record.get(Key::Pinned).map(Field::flag).transpose()? == Some(true) {
            file.raw("pinned", "true");
        }
    }
    tasks.report_spellings(account);
    Ok(file.finish())
}

fn doubt_lack_of_links(tasks: &Tasks, table: &InputTable<'_>, account: &mut Account) {
    if tasks.len() > 1 && tasks.entries.iter().all(Vec::is_empty) {
        let text = format!("{}: no task has a predecessor, so the tasks may come in any order", table.name);
        let remedy = format!("give {}, or a table of precedences", table.flag_for(Key::After, "after"));
        account.warn(Effect::Rows, table.subject(), text, remedy);
    }
}

/// A list often ends with a row for its total.
fn doubt_last_task(tasks: &Tasks, times: &[f64], table: &InputTable<'_>, account: &mut Account) {
    if let [others @ .., last] = times
        && others.len() > 2
        && tasks[others.len()].is_empty()
        && (last - others.iter().sum::<f64>()).abs() < tolerance::ABSOLUTE
    {
        let text = format!(
            "{}: `{}` takes as long as all other tasks, and may be their total",
            table.name,
            tasks.ids[others.len()]
        );
        account.warn(Effect::Rows, table.subject(), text, "if so, delete its row");
    }
}

/// Gives the row back if its task is new. A task may have one row for each predecessor.
fn declare<'a>(record: Record<'a>, rows: &[Record<'a>], tasks: &mut Tasks) -> Result<Option<Record<'a>>, Refusal> {
    let id = record.need(Key::Task)?;
    tasks.vet(id)?;
    let task = tasks.declare(&id.text());
    let Some(first) = rows.get(task) else {
        if let Some(name) = record.text(Key::Name) {
            tasks.add_alias(task, &name);
        }
        return Ok(Some(record));
    };
    let links = |record: Record<'_>| [Key::After, Key::Followers].map(|key| record.text(key));
    if record.text(Key::Time).is_none_or(|time| Some(time) == first.text(Key::Time)) && links(record) != links(*first) {
        return Ok(None);
    }
    Err(id.fault(format!("the task `{}` is listed twice", id.text()), "keep one row for it"))
}

fn listed_in(field: Field<'_>, tasks: &mut Tasks) -> Result<Vec<usize>, Refusal> {
    let text = field.text();
    let mut names = task_names(&text, &|name| tasks.peek(name).is_some());
    // A spreadsheet with decimal commas stores "1,2" as a number.
    if let ([only], None) = (&names[..], tasks.peek(&text))
        && only.parse::<f64>().is_ok()
    {
        names = only.split('.').collect();
    }
    let mut found = Vec::new();
    for name in names {
        let task =
            tasks.find(name).ok_or_else(|| field.fault(format!("there is no task `{name}`"), tasks.suggest(name)))?;
        found.push(task);
    }
    Ok(found)
}

fn link(record: Record<'_>, tasks: &mut Tasks) -> Result<(), Refusal> {
    let mut steps: Vec<Vec<usize>> = Vec::new();
    for key in [Key::After, Key::Task, Key::Followers].into_iter().filter(|&key| record.table.has(key)) {
        let lists =
            record.all(key).map(|field| listed_in(field, tasks)).collect::<Result<Vec<Vec<usize>>, Refusal>>()?;
        steps.push(lists.concat());
    }
    for pair in steps.windows(2) {
        for (&first, &second) in pair[0].iter().flat_map(|first| pair[1].iter().map(move |second| (first, second))) {
            if !tasks[second].contains(&first) {
                tasks[second].push(first);
            }
        }
    }
    Ok(())
}

/// The times as they stand if all have one unit, since the cycle time is given in that; else in seconds.
fn times(rows: &[Record<'_>], options: &Options, account: &mut Account) -> Result<Vec<f64>, Refusal> {
    let read = |record: &Record<'_>| record.need(Key::Time)?.duration(TimeUnit::Minute);
    let times: Vec<Duration> = rows.iter().map(read).collect::<Result<_, Refusal>>()?;
    let units: BTreeSet<Option<TimeUnit>> =
        times.iter().filter(|time| time.amount > 0.0).map(|time| time.unit).collect();
    let mut unit = units.first().copied().flatten();
    let mut amounts = Vec::new();
    for (time, record) in times.iter().zip(rows) {
        let amount = if units.len() > 1 && time.amount > 0.0 {
            unit = Some(TimeUnit::Second);
            time.seconds().ok_or_else(|| {
                record.fault(Key::Time, "other times have a unit, and this one has none", "add its unit")
            })?
        } else {
            time.amount
        };
        // A line's times have six decimals.
        amounts.push((amount * 1e6).round() / 1e6);
    }
    let Some(unit) = unit else { return Ok(amounts) };
    account.note(format!("Times are in {}s, and so is the cycle time.", unit.name()));
    if unit != TimeUnit::Second && options.cycle_time.is_some_and(|cycle| cycle > amounts.iter().sum()) {
        let text =
            format!("all the work fits one station, as {} counts {}s", rows[0].table.cite(Key::Time).1, unit.name());
        account.warn(Effect::Quantities, Subject::Choice(Choice::CycleTime), text, "give --cycle-time in that unit");
    }
    Ok(amounts)
}
