//! Stage 2: each table's role and columns, from its headers, its name, its values and the other tables.
//!
//! What the user said is never guessed again. The steps, in order: `layout` finds the header, `column` reads each
//! header, `by_values` adds what the cells show, `joins` links lines to their heads, `roles` names the table, and
//! `settle` gives each column its last key.

mod by_values;
mod column;
mod joins;
mod layout;
mod profile;
mod reading;
mod roles;
mod settle;
mod settle_bills;
mod settle_common;
mod settle_items;
mod settle_orders;
mod settle_tasks;
mod summary;
mod task_links;

pub use column::{Column, Evidence};
pub use reading::Reading;
pub use summary::Usage;

use super::account::{Account, Effect, Examples, Refusal, Subject};
use super::cells::{Files, Sheet};
use super::mapping::{ColumnName, HeaderRow, Mapping, TableRule};
use super::values::loose;
use super::vocabulary::{Key, Role};
use crate::scenario::{Fault, did_you_mean};
use by_values::KnownIds;
use profile::Profile;

pub fn tables(files: &Files, mapping: &Mapping, account: &mut Account) -> Result<Vec<Reading>, Refusal> {
    report_unused_rules(files, mapping, account)?;
    let general: Vec<&TableRule> = mapping.tables.iter().filter(|rule| rule.file.is_none()).collect();
    let named: Vec<String> = general.iter().flat_map(|rule| &rule.columns).map(|(_, name)| name.to_string()).collect();
    let open = |place: usize, said: TableRule| Reading::new(place, &files.sheets[place], said, &named);
    let mut readings = Vec::new();
    for (place, sheet) in files.sheets.iter().enumerate() {
        readings.push(open(place, said_about(sheet, mapping))?);
    }
    let known = KnownIds::of(&readings);
    for reading in &mut readings {
        if is_header_data(reading, &known) {
            *reading = open(reading.place, TableRule { header: Some(HeaderRow::None), ..reading.said.clone() })?;
        }
    }
    apply_general_flags(&mut readings, &general, account)?;
    conclude(&mut readings)?;
    leave_out_copies(&mut readings, account);
    readings.iter().for_each(|reading| reading.report(account));
    Ok(readings)
}

/// All rules that name a sheet, in one.
fn said_about(sheet: &Sheet, mapping: &Mapping) -> TableRule {
    let mut said = TableRule::for_sheet(sheet);
    for rule in mapping.tables.iter().filter(|rule| rule.names(sheet)).cloned() {
        // A later rule that gives a key to another column takes it from the earlier.
        if !(is_flag(&rule) && is_flag(&said)) {
            said.columns.retain(|(key, _)| key.may_repeat() || rule.columns.iter().all(|(other, _)| other != key));
        }
        said = TableRule {
            origin: rule.origin,
            file: rule.file,
            sheet: rule.sheet,
            role: rule.role.or(said.role),
            header: rule.header.or(said.header),
            columns: [said.columns, rule.columns].concat(),
            filters: [said.filters, rule.filters].concat(),
            values: [said.values, rule.values].concat(),
            join: [said.join, rule.join].concat(),
            decimal: rule.decimal.or(said.decimal),
            date_order: rule.date_order.or(said.date_order),
        };
    }
    said
}

fn is_flag(rule: &TableRule) -> bool {
    rule.origin.starts_with("--")
}

/// A flag for a file that is not there is a slip. A mapping may well know more files than one export has.
fn report_unused_rules(files: &Files, mapping: &Mapping, account: &mut Account) -> Result<(), Fault> {
    let names: Vec<String> = files.sheets.iter().map(|sheet| sheet.file_name()).collect();
    for rule in mapping.tables.iter().filter(|rule| !files.sheets.iter().any(|sheet| rule.names(sheet))) {
        let Some(file) = &rule.file else { continue };
        let (cause, remedy) =
            (format!("no file or sheet is called `{file}`"), did_you_mean(file, names.iter().map(String::as_str)));
        if is_flag(rule) {
            return Err(Fault::new(&rule.origin, cause, remedy));
        }
        if rule.role != Some(Role::Ignore) {
            account.warn(Effect::Rows, Subject::Nowhere, format!("{}: {cause}", rule.origin), remedy);
        }
    }
    Ok(())
}

/// Whether the row that was taken for the header names items or tasks, as the rows below it do.
fn is_header_data(reading: &Reading, known: &KnownIds) -> bool {
    let is_known = |text: &str| known.has(&loose(text), reading.place);
    let is_data = |column: &Column| is_known(&column.header) && column.profile.is_text() && column.period.is_none();
    let understood = reading.columns.iter().filter(|column| column.key.is_some() && !is_known(&column.header)).count();
    reading.said.header.is_none() && reading.header.is_some() && understood < 2 && reading.columns.iter().any(is_data)
}

/// A `--column` without a file is for the tables that need it. One that is understood without it, and would become
/// something else with it, is left as it is.
fn apply_general_flags(readings: &mut [Reading], rules: &[&TableRule], account: &mut Account) -> Result<(), Refusal> {
    if rules.is_empty() {
        return Ok(());
    }
    let flags: Vec<(&TableRule, Key, &ColumnName)> =
        rules.iter().flat_map(|&rule| rule.columns.iter().map(move |(key, name)| (rule, *key, name))).collect();
    let with = |readings: &[Reading], applies: &dyn Fn(usize, usize) -> bool| {
        let mut readings = readings.to_vec();
        for reading in &mut readings {
            for (flag, &(_, key, name)) in flags.iter().enumerate() {
                let found = reading.find_column(name).filter(|&position| !reading.columns[position].is_said());
                if let Some(position) = found
                    && applies(flag, reading.place)
                {
                    reading.say(position, key);
                }
            }
        }
        readings
    };
    let (mut without, mut with_all) = (readings.to_vec(), with(readings, &|_, _| true));
    conclude(&mut without)?;
    conclude(&mut with_all)?;
    let mut targets: Vec<Vec<usize>> = Vec::new();
    for &(rule, key, name) in &flags {
        let having: Vec<usize> =
            (0..readings.len()).filter(|&place| readings[place].find_column(name).is_some()).collect();
        if having.is_empty() {
            return Err(Fault::new(&rule.origin, "no table has this header", "check its spelling").into());
        }
        let suits = |&place: &usize| {
            let (before, after) = (without[place].role, with_all[place].role);
            let stays_whole = [Key::Item, Key::Quantity]
                .iter()
                .all(|&needed| with_all[place].has(needed) || !without[place].has(needed));
            before.is_none()
                || (before == after
                    && stays_whole
                    && with_all[place]
                        .columns
                        .iter()
                        .any(|column| column.is_said() && with_all[place].usage(column) != Usage::Unread))
        };
        let is_open_to_it = |&place: &usize| key != Key::Receipts || !without[place].why.contains("customers");
        let choices = [
            having.iter().copied().filter(suits).collect(),
            having.iter().copied().filter(is_open_to_it).collect(),
            having.clone(),
        ];
        let chosen: Vec<usize> = choices.into_iter().find(|places: &Vec<usize>| !places.is_empty()).unwrap_or_default();
        let spared: Examples =
            having.iter().filter(|place| !chosen.contains(place)).map(|&place| readings[place].sheet.name()).collect();
        if spared.any() {
            let text = format!("{} is not applied to {spared}, where that header means something else", rule.origin);
            account.warn(
                Effect::Rows,
                Subject::Nowhere,
                text,
                "name the table that it is for, as in --column 'FILE:KEY=HEADER'",
            );
        }
        targets.push(chosen);
    }
    let said = with(readings, &|flag, place| targets[flag].contains(&place));
    readings.clone_from_slice(&said);
    Ok(())
}

/// Takes the tables from their headers to their roles and final keys.
fn conclude(readings: &mut [Reading]) -> Result<(), Refusal> {
    let known = KnownIds::of(readings);
    readings.iter_mut().for_each(|reading| by_values::infer(reading, &known));
    // Items that were found by their values may explain yet another table.
    let known = KnownIds::of(readings);
    readings.iter_mut().for_each(|reading| by_values::infer(reading, &known));
    joins::link(readings)?;
    let role_guesses: Vec<_> = readings.iter().map(|reading| roles::decide(reading, readings)).collect();
    for (reading, role_guess) in readings.iter_mut().zip(role_guesses) {
        if let (None, Some(role_guess)) = (reading.role, role_guess) {
            (reading.role, reading.why, reading.rival) = (Some(role_guess.role), role_guess.why, role_guess.rival);
        }
    }
    let is_demand = |reading: &Reading| {
        matches!(reading.role, Some(Role::Demand | Role::Forecast))
            || reading.role == Some(Role::Items) && reading.is_grid()
    };
    if !readings.iter().any(is_demand) {
        for reading in readings.iter_mut().filter(|reading| reading.rival == Some(Role::Demand)) {
            (reading.role, reading.rival, reading.why) =
                (Some(Role::Demand), reading.role, "no other table holds demand");
        }
    }
    for reading in readings {
        if let Some(role) = reading.role {
            settle::columns(reading, role);
        }
    }
    Ok(())
}

/// A folder often holds one table twice, as CSV and as a workbook.
fn leave_out_copies(readings: &mut [Reading], account: &mut Account) {
    fn texts(reading: &Reading) -> impl Iterator<Item = std::borrow::Cow<'_, str>> {
        reading.data().flat_map(|row| row.cells()).map(|(_, cell)| cell.text())
    }
    for place in 0..readings.len() {
        let copy = &readings[place];
        let is_original = |other: &&Reading| {
            other.role == copy.role && other.rows.len() == copy.rows.len() && texts(other).eq(texts(copy))
        };
        let may_be_copy = copy.said.role.is_none() && copy.role.is_some_and(Role::is_dated) && !copy.rows.is_empty();
        if may_be_copy && let Some(original) = readings[..place].iter().find(is_original) {
            let text =
                format!("{} has the same rows as {}, so they count once", copy.sheet.name(), original.sheet.name());
            let remedy = format!("to add them up, give {}", copy.role_flag(copy.role.map_or("", Role::name)));
            account.warn(Effect::Rows, Subject::Table(place), text, remedy);
            (readings[place].role, readings[place].why) = (Some(Role::Ignore), "it repeats another table");
        }
    }
}
