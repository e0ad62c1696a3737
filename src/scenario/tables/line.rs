//! Writes an assembly line from its tables.

use super::Options;
use super::catalogue::{self, Catalogue};
use super::sheet::Row;
use super::table::{Role, Table};
use crate::scenario::Fault;
use crate::scenario::line::TASK_KEYS;
use crate::scenario::writer::Writer;

pub fn write(tables: &[Table], options: &Options, notes: &mut Vec<String>) -> Result<String, Fault> {
    let rows = || {
        tables
            .iter()
            .filter(|table| table.role == Role::Tasks)
            .flat_map(|table| table.rows.iter().map(move |row| (table, row)))
    };
    let (mut tasks, mut parties) = (Catalogue::default(), catalogue::parties(tables)?);
    for (position, (table, row)) in rows().enumerate() {
        let id = table.need(row, "task")?;
        if tasks.declare(&id) != position {
            return Err(table.fault(
                row,
                table.column("task"),
                format!("the task `{id}` is listed twice"),
                "keep one row for it",
            ));
        }
        table.number(row, "time")?.ok_or_else(|| table.missing(row, "time"))?;
        tasks.describe(position, table, row, &["name", "party", "leg"], &["time", "strain", "station"])?;
        tasks.entries[position].enrol(&mut parties);
    }
    let mut file = Writer::new("Made by `antmoot import`.", "line", &options.name);
    file.text("layout", "straight");
    catalogue::write_parties(&parties, &mut file, notes);
    for (position, (table, row)) in rows().enumerate() {
        let after = predecessors(table, row, &mut tasks)?;
        tasks.entries[position].write(&mut file, "task", TASK_KEYS);
        file.texts("after", &after);
        match table.text(row, "pinned").unwrap_or_default().to_lowercase().as_str() {
            "true" | "yes" | "y" | "x" | "1" | "ja" | "wahr" => drop(file.raw("pinned", "true")),
            "" | "-" | "false" | "no" | "n" | "0" | "nein" | "falsch" => {}
            other => {
                return Err(table.fault(
                    row,
                    table.column("pinned"),
                    format!("`{other}` is neither yes nor no"),
                    "write yes or no",
                ));
            }
        }
    }
    notes.extend(tasks.note());
    notes.extend(
        rows()
            .all(|(table, _)| !table.has("after"))
            .then(|| "There is no predecessors column, so the tasks may come in any order.".to_owned()),
    );
    Ok(file.finish())
}

/// The tasks in a cell: one name, or several between commas, semicolons or spaces.
fn predecessors(table: &Table, row: &Row, tasks: &mut Catalogue) -> Result<Vec<String>, Fault> {
    let text = table.text(row, "after").unwrap_or_default();
    let mut names: Vec<&str> = Vec::new();
    for part in if tasks.find(&text).is_some() {
        vec![text.as_str()]
    } else {
        text.split([',', ';', '|']).map(str::trim).collect()
    } {
        match tasks.find(part) {
            Some(_) => names.push(part),
            None if ["-", "–", "—", "none", "n/a", "0"].contains(&part.to_lowercase().as_str()) => {}
            None => names.extend(part.split_whitespace()),
        }
    }
    let id = |name: &str| {
        tasks
            .find(name)
            .map(|task| tasks.entries[task].id.clone())
            .ok_or_else(|| tasks.unknown(table, row, "after", "task", name))
    };
    names.into_iter().map(id).collect()
}
