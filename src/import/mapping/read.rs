//! Reads a mapping file.

use super::{
    ColumnName, Conversion, FORMAT, HeaderRow, ItemCosts, Mapping, Options, SplitBy, TableRule, encoding, rate,
};
use crate::import::values::{Bucket, DateOrder, Decimal, split_unit};
use crate::import::vocabulary::{Key, Role, Unit, key_named};
use crate::line::Layout;
use crate::scenario::{Fault, Field, Fields, Source, limits};

const OPTIONS: &[&str] = &[
    "encoding",
    "decimal",
    "date_order",
    "bucket",
    "start",
    "cumulative",
    "whole_units",
    "split_by",
    "setup_cost",
    "holding_cost",
    "holding_rate",
    "roll_up",
    "overtime_cost",
    "lead_time",
    "party",
    "cycle_time",
    "stations",
    "layout",
];
const TABLE_KEYS: &[&str] =
    &["file", "sheet", "role", "header", "columns", "where", "ignore", "values", "join", "decimal", "date_order"];
/// A worksheet has no more.
const MOST_COLUMNS: usize = 16_384;
const MOST_ROWS: usize = 1 << 20;

impl Mapping {
    pub fn read(source: &Source) -> Result<Self, Fault> {
        Fields::parse(source, |top| {
            top.allow(&[&["format", "table", "unit", "item"], OPTIONS])?;
            top.check_format(FORMAT)?;
            let rule =
                |(number, fields): (usize, &Fields<'_>)| table(fields, format!("{}, table {number}", source.name));
            let items = top.records("item", limits::ITEMS)?;
            Ok(Self {
                options: options(top)?,
                tables: (1..).zip(&top.tables("table", limits::ITEMS)?).map(rule).collect::<Result<_, Fault>>()?,
                conversions: top.tables("unit", limits::ITEMS)?.iter().map(conversion).collect::<Result<_, Fault>>()?,
                items: items.ids.iter().zip(&items.tables).map(item_costs).collect::<Result<_, Fault>>()?,
            })
        })
    }
}

/// A value that is written as on the command line, with or without quotes.
fn parsed<T, E: ToString>(field: Field<'_>, parse: impl Fn(&str) -> Result<T, E>) -> Result<T, Fault> {
    let cause = format!("`{}` cannot be read", field.key());
    parse(&field.as_written()?).map_err(|remedy| field.fault(cause, remedy.to_string()))
}

fn options(top: &Fields<'_>) -> Result<Options, Fault> {
    let date = |text: &str| text.parse().map_err(|_| "write it like 2027-03-01");
    Ok(Options {
        encoding: top.optional("encoding", |field| parsed(field, encoding))?,
        decimal: top.optional("decimal", |field| field.choice(&Decimal::ALL, Decimal::name))?,
        date_order: top.optional("date_order", |field| field.choice(&DateOrder::ALL, DateOrder::name))?,
        bucket: top.optional("bucket", |field| field.choice(&Bucket::ALL, Bucket::name))?,
        start: top.optional("start", |field| parsed(field, date))?,
        cumulative: top.optional("cumulative", Field::flag)?.unwrap_or(false),
        whole_units: top.optional("whole_units", Field::flag)?.unwrap_or(false),
        split_by: top.optional("split_by", |field| field.choice(&SplitBy::ALL, SplitBy::name))?,
        setup_cost: top.optional("setup_cost", Field::amount)?,
        holding_cost: top.optional("holding_cost", Field::amount)?,
        holding_rate: top.optional("holding_rate", |field| parsed(field, rate))?,
        roll_up: top.optional("roll_up", Field::flag)?.unwrap_or(false),
        overtime_cost: top.optional("overtime_cost", Field::amount)?,
        lead_time: top.optional("lead_time", |field| field.whole(0..=limits::LEAD_TIME))?,
        party: top.optional("party", Field::id)?,
        cycle_time: top.optional("cycle_time", Field::positive)?,
        stations: top.optional("stations", |field| field.whole(1..=limits::TASKS))?,
        layout: top.optional("layout", |field| field.choice(&Layout::ALL, Layout::name))?,
    })
}

fn column(field: Field<'_>) -> Result<ColumnName, Fault> {
    match field.text() {
        Ok(header) => Ok(ColumnName::Header(header)),
        Err(_) => field.whole(1..=MOST_COLUMNS).map(ColumnName::Number),
    }
}

fn key(field: Field<'_>) -> Result<Key, Fault> {
    key_named(field.key()).map_err(|message| {
        let (cause, remedy) = message.split_once("; ").unwrap_or((&message, ""));
        field.key_fault(cause, remedy)
    })
}

fn header(field: Field<'_>) -> Result<Option<HeaderRow>, Fault> {
    match field.flag() {
        Ok(has_header) => Ok((!has_header).then_some(HeaderRow::None)),
        Err(_) => Ok(Some(HeaderRow::Number(field.whole(1..=MOST_ROWS)?))),
    }
}

fn table(fields: &Fields<'_>, origin: String) -> Result<TableRule, Fault> {
    fields.allow(&[TABLE_KEYS])?;
    let list = |name: &str| fields.get(name).map(Field::one_or_more).unwrap_or_default();
    let mut rule = TableRule {
        origin,
        file: Some(fields.need("file", "\"orders*.csv\"")?.text()?),
        sheet: fields.optional("sheet", Field::text)?,
        role: fields.optional("role", |field| field.choice(&Role::ALL, Role::name))?,
        header: fields.optional("header", header)?.flatten(),
        join: list("join").into_iter().map(Field::text).collect::<Result<_, Fault>>()?,
        decimal: fields.optional("decimal", |field| field.choice(&Decimal::ALL, Decimal::name))?,
        date_order: fields.optional("date_order", |field| field.choice(&DateOrder::ALL, DateOrder::name))?,
        ..TableRule::default()
    };
    for field in list("ignore") {
        rule.columns.push((Key::Ignore, column(field)?));
    }
    for field in fields.table("columns")?.iter().flat_map(Fields::entries) {
        for element in field.one_or_more() {
            rule.columns.push((key(field)?, column(element)?));
        }
    }
    for field in fields.table("values")?.iter().flat_map(Fields::entries) {
        rule.values.push((key(field)?, field.as_written()?));
    }
    for field in fields.table("where")?.iter().flat_map(Fields::entries) {
        let wanted = field.one_or_more().into_iter().map(Field::as_written).collect::<Result<_, Fault>>()?;
        rule.filters.push((ColumnName::Header(field.key().to_owned()), wanted));
    }
    Ok(rule)
}

fn conversion(fields: &Fields<'_>) -> Result<Conversion, Fault> {
    fields.allow(&[&["name", "equals", "item"]])?;
    let size = |text: &str| {
        let (figure, unit) = split_unit(text);
        match Decimal::Point.read(figure) {
            Some(factor) if factor > 0.0 && !unit.is_empty() => Ok((factor, Unit::named(unit))),
            _ => Err("write a number and a unit, such as \"12 pcs\""),
        }
    };
    let (factor, of) = parsed(fields.need("equals", "\"12 pcs\"")?, size)?;
    let unit = Unit::named(&fields.need("name", "\"box\"")?.text()?);
    Ok(Conversion { item: fields.optional("item", Field::id)?, unit, factor, of })
}

fn item_costs((id, fields): (&String, &Fields<'_>)) -> Result<ItemCosts, Fault> {
    fields.allow(&[&["id", "setup_cost", "holding_cost"]])?;
    Ok(ItemCosts {
        id: id.clone(),
        setup_cost: fields.optional("setup_cost", Field::amount)?,
        holding_cost: fields.optional("holding_cost", Field::amount)?,
    })
}
