//! Finds the parent of each line of a bill: in a column, above it by level, in another table, or through an operation.

use std::collections::{HashMap, HashSet};

use super::bill_shape::{label_keys, level, lists_parts, names_direct_parents};
use super::items::Items;
use super::operations::Operations;
use crate::import::account::{Account, Choice, Effect, Examples, Refusal, Subject};
use crate::import::mapping::Options;
use crate::import::table::{Field, Heads, InputTable, Line, Record};
use crate::import::values::{loose, parts_with_quantities};
use crate::import::vocabulary::{Concept, Key, Role, Words, plain};

#[derive(Clone)]
pub struct BillLine<'a> {
    pub component: usize,
    /// Per unit of the parent. Negative for a by-product.
    pub quantity: f64,
    pub line: Line<'a>,
}

/// One bill of one parent, or one appearance of it in an indented bill.
#[derive(Clone)]
pub struct Bill<'a> {
    /// `None` where the table leaves its end product unnamed.
    pub parent: Option<usize>,
    /// What tells it from the parent's other bills; empty if nothing does.
    pub label: String,
    /// The operation that it belongs to.
    pub route: Option<usize>,
    pub lines: Vec<BillLine<'a>>,
}

/// What a table of bills holds.
pub struct BillTable<'a> {
    pub table: &'a InputTable<'a>,
    pub bills: Vec<Bill<'a>>,
    /// Each row with the item that it describes.
    pub rows: Vec<(usize, Record<'a>)>,
    /// The rows that stand above all others, each as a line of an end product that the table may not name.
    pub tops: Vec<BillLine<'a>>,
    /// Whether those rows are at level 0, and so end products themselves.
    pub has_own_tops: bool,
}

struct Reader<'a, 'b> {
    found: BillTable<'a>,
    items: &'b mut Items<'a>,
    is_cumulative: bool,
    /// By parent and label, the bill that its next line belongs to.
    open: HashMap<(usize, String), usize>,
    orphans: Examples,
    /// Whether some quantity is for a batch of unknown size.
    lacks_batch: bool,
}

pub fn read<'a>(
    table: &'a InputTable<'a>,
    all: &'a [InputTable<'a>],
    (items, operations): (&mut Items<'a>, &mut Operations<'a>),
    options: &Options,
    account: &mut Account,
) -> Result<BillTable<'a>, Refusal> {
    table.need_column(&[Key::Component])?;
    let is_total = !table.has(Key::Quantity) && table.has(Key::TotalQuantity);
    let found = BillTable { table, bills: Vec::new(), rows: Vec::new(), tops: Vec::new(), has_own_tops: false };
    let mut reader = Reader {
        found,
        items,
        is_cumulative: options.cumulative || is_total,
        open: HashMap::new(),
        orphans: Examples::default(),
        lacks_batch: false,
    };
    let heads = Heads::new(table, all);
    let has_parents = table.column(Key::Parent).is_some() || !heads.is_empty();
    if table.has(Key::Level) && !(has_parents && names_direct_parents(table)) {
        reader.by_level(account)?;
    } else if has_parents || table.has(Key::Bom) && !table.has(Key::Parent) && !table.has(Key::Task) {
        reader.by_parent(&heads)?;
    } else if table.has(Key::Task) && !table.has(Key::Parent) {
        reader.by_operation(operations)?;
    } else {
        reader.by_level(account)?;
    }
    if !table.has(Key::Quantity) && !is_total && !lists_parts(table) {
        let text = format!("{}: no column gives quantities, so each component counts once", table.name);
        account.warn(
            Effect::Quantities,
            table.subject(),
            text,
            format!("give {}", table.flag_for(Key::Quantity, "quantity")),
        );
    }
    if is_total && !options.cumulative {
        let (subject, header) = table.cite(Key::TotalQuantity);
        let text = format!("{}: {header} is taken to be per end product", table.name);
        account.warn(
            Effect::Quantities,
            subject,
            text,
            format!("if it is per parent, give {}", table.flag_for(Key::TotalQuantity, "quantity")),
        );
    }
    if reader.lacks_batch {
        let (subject, header) = table.cite(Key::Quantity);
        let text = format!("{}: no column gives the size of the batch, so {header} is taken for one unit", table.name);
        account.warn(
            Effect::Quantities,
            subject,
            text,
            "add a column \"Batch size\", or give `values = { base_quantity = N }` in a mapping",
        );
    }
    if reader.orphans.any() {
        let text = format!("{}: no table says what {} makes, so those lines are left out", table.name, reader.orphans);
        account.warn(Effect::Rows, table.subject(), text, "add the table of bills or operations that they belong to");
    }
    Ok(reader.found)
}

/// A line's quantity, or the refusal for its blank cell.
fn filled_in(quantity: Option<f64>, record: Record<'_>) -> Result<f64, Refusal> {
    if quantity.is_none() {
        record.need(Key::Quantity)?;
    }
    Ok(quantity.unwrap_or(0.0))
}

impl<'a> Reader<'a, '_> {
    fn item(&mut self, field: Field<'a>) -> Result<usize, Refusal> {
        let item = self.items.all.named(field)?;
        self.items.all[item].is_listed = true;
        Ok(item)
    }

    /// A row's component, and its quantity unless that cell is blank.
    fn component(&mut self, record: Record<'a>) -> Result<(usize, Option<f64>), Refusal> {
        let item = self.item(record.need(Key::Component)?)?;
        self.found.rows.push((item, record));
        let Some(key) = [Key::Quantity, Key::TotalQuantity].into_iter().find(|&key| record.table.has(key)) else {
            return Ok((item, Some(1.0)));
        };
        Ok((item, record.get(key).map(|field| self.items.quantity(item, field, Key::Unit)).transpose()?))
    }

    /// The components of a cell that lists them with their quantities.
    fn listed_parts(&mut self, record: Record<'a>) -> Option<Vec<(usize, f64)>> {
        if !lists_parts(record.table) {
            return None;
        }
        let mut parts = Vec::new();
        for (id, quantity) in parts_with_quantities(&record.text(Key::Component)?)? {
            let item = self.items.all.find_or_add(id);
            self.items.all[item].is_listed = true;
            parts.push((item, quantity));
        }
        Some(parts)
    }

    /// How many of the parent the quantities are for.
    fn batch(&mut self, parent: usize, line: &Line<'a>) -> Result<f64, Refusal> {
        let from_group = || line.group.and_then(|(row, _)| row.get(Key::BaseQuantity));
        let Some(field) = line.get(Key::BaseQuantity).or_else(from_group) else {
            self.lacks_batch |= line.get(Key::Quantity).is_some_and(|field| field.header_has(&[Concept::Lot]));
            return Ok(1.0);
        };
        let batch = field.not_negative(self.items.quantity(parent, field, Key::BaseUnit)?)?;
        Ok(if batch > 0.0 { batch } else { 1.0 })
    }

    fn bill(&mut self, parent: usize, label: String) -> &mut Bill<'a> {
        let bills = &mut self.found.bills;
        let position = *self.open.entry((parent, label.clone())).or_insert_with(|| {
            bills.push(Bill { parent: Some(parent), label, route: None, lines: Vec::new() });
            bills.len() - 1
        });
        &mut bills[position]
    }

    /// A parent stands on every row, on the first of its group, or in a table of heads.
    fn by_parent(&mut self, heads: &Heads<'a>) -> Result<(), Refusal> {
        let table = self.found.table;
        let leader = if table.column(Key::Parent).is_some() { Key::Parent } else { Key::Bom };
        // Where parents are repeated, a row without one is a top row rather than the rest of a group.
        let is_grouped =
            table.column(leader).is_some_and(|column| column.profile.has_gaps() && !column.profile.has_runs);
        let parents: HashSet<String> =
            table.records().filter_map(|record| Some(loose(&record.text(leader)?))).collect();
        let labels = label_keys(table);
        let mut group: Option<(Record<'a>, usize)> = None;
        let mut totals: HashMap<usize, f64> = HashMap::new();
        for record in table.records() {
            let (own, part) = (record.get(leader), record.get(Key::Component));
            let is_at_top = record.get(Key::Level).and_then(|field| level(field, false)) == Some(0);
            let is_parent = part.is_some_and(|part| parents.contains(&loose(&part.text())));
            let is_own_line = part.is_some() && own.map(Field::text) == part.map(Field::text) && leader == Key::Parent;
            if part.is_some()
                && (is_own_line && (is_at_top || table.has(Key::Level))
                    || own.is_none() && (group.is_none() || is_at_top || (is_parent && !is_grouped)))
            {
                let (item, quantity) = self.component(record)?;
                totals.insert(item, quantity.unwrap_or(1.0));
                continue;
            }
            let mut line = Line { group: if own.is_none() { group } else { None }, ..Line::new(record) };
            if own.is_some() {
                let end = if part.is_some() {
                    table.column(Key::Component).map_or(0, |column| column.index)
                } else {
                    usize::MAX
                };
                group = Some((record, end));
            }
            let Some(head) = own.or_else(|| group?.0.get(leader)) else {
                return Err(record.fault(leader, "the parent is missing", "fill it in, or delete the row"));
            };
            for (parent, rows) in self.parents_of(head, &line, heads)? {
                line.heads = rows;
                let label: Vec<String> =
                    labels.iter().filter_map(|&key| Some(line.get(key)?.text().into_owned())).collect();
                let label = label.join(" ");
                if own.is_some() && is_grouped {
                    // The parent is named anew, so another bill of it begins.
                    self.open.remove(&(parent, label.clone()));
                }
                if part.is_none() {
                    self.found.rows.push((parent, record));
                    continue;
                }
                if let Some(parts) = self.listed_parts(record) {
                    let lines = parts.into_iter().map(|(component, quantity)| BillLine {
                        component,
                        quantity,
                        line: line.clone(),
                    });
                    self.bill(parent, label).lines.extend(lines);
                    continue;
                }
                let (component, quantity) = self.component(record)?;
                let quantity = filled_in(quantity, record)?;
                let per = match totals.get(&parent) {
                    Some(&total) if self.is_cumulative && total > 0.0 => total,
                    _ => self.batch(parent, &line)?,
                };
                self.bill(parent, label).lines.push(BillLine {
                    component,
                    quantity: quantity / per,
                    line: line.clone(),
                });
                totals.insert(component, quantity);
                if table.has(Key::Level) && !table.has(Key::Bom) {
                    // An exploded bill lists an assembly's components again wherever it is used.
                    self.open.remove(&(component, String::new()));
                }
            }
        }
        Ok(())
    }

    /// The parents of a line, each with the heads that apply. `head` is the line's parent, or the number of its bill.
    fn parents_of(
        &mut self,
        head: Field<'a>,
        line: &Line<'a>,
        heads: &Heads<'a>,
    ) -> Result<Vec<(usize, Vec<Record<'a>>)>, Refusal> {
        let version = line.get(Key::Version).map(|field| loose(&field.text()));
        let fits = |row: &&Record<'a>| {
            version.is_none() || row.text(Key::Version).is_none_or(|other| Some(loose(&other)) == version)
        };
        let mut products: Vec<(Field<'a>, Record<'a>)> = Vec::new();
        let mut others: Vec<Record<'a>> = Vec::new();
        let has_own_parent = line.own.table.column(Key::Parent).is_some();
        for rows in heads.of(line) {
            let named: Vec<_> = rows
                .iter()
                .filter(fits)
                .filter_map(|&row| Some((row.get(Key::Parent).or(row.get(Key::Item))?, row)))
                .collect();
            if products.is_empty() && !named.is_empty() && !has_own_parent {
                products = named;
            } else {
                others.extend(rows.iter().find(fits).filter(|row| row.table.role == Role::Headers));
            }
        }
        if products.is_empty() {
            // A bill often has the number of its product.
            if has_own_parent
                || heads.is_empty()
                || self.items.all.peek(&head.text()).is_some()
                || !others.is_empty() && others.iter().all(|row| !row.table.has(Key::Parent))
            {
                return Ok(vec![(self.item(head)?, others)]);
            }
            self.orphans.add(format!("the bill `{}`", head.text()));
        }
        let with_heads = |(field, row): (Field<'a>, Record<'a>)| {
            let own = Some(row).filter(|row| row.table.role == Role::Headers);
            Ok((self.item(field)?, own.into_iter().chain(others.iter().copied()).collect()))
        };
        products.into_iter().map(with_heads).collect()
    }

    /// Each row belongs to the nearest row above it of a lower level. Without levels, indentation takes their place.
    fn by_level(&mut self, account: &mut Account) -> Result<(), Refusal> {
        let table = self.found.table;
        let is_outline = |text: &str| text.trim_matches('.').contains('.') && !text.ends_with(".0");
        let has_outline = table.records().any(|record| record.text(Key::Level).is_some_and(|text| is_outline(&text)));
        let indent =
            |record: Record<'a>| table.column(Key::Component).map_or(0, |column| record.row.indent(column.index));
        let mut indents: Vec<usize> = table.records().map(indent).collect();
        indents.sort_unstable();
        indents.dedup();
        let mut has_multiplied_parts = false;
        // The rows above: level, bill and quantity.
        let mut path: Vec<(usize, usize, f64)> = Vec::new();
        let mut batches = Examples::default();
        for record in table.records() {
            let depth = match record.get(Key::Level) {
                Some(field) => level(field, has_outline).ok_or_else(|| field.is_not("a level such as 0, 1 or 1.2"))?,
                None if !table.has(Key::Level) => 1 + indents.partition_point(|&other| other < indent(record)),
                // CAD programs give the top row no number.
                None if path.is_empty() => 0,
                None => return record.need(Key::Level).map(drop),
            };
            let (component, quantity) = self.component(record)?;
            let line = Line::new(record);
            path.truncate(path.partition_point(|above| above.0 < depth));
            match (path.last(), record.get(Key::Parent)) {
                (Some(&(above, ..)), _) if depth > above + 1 && table.has(Key::Level) => {
                    return Err(record.fault(
                        Key::Level,
                        format!("level {depth} follows level {above}"),
                        "keep the rows in the order of the export",
                    ));
                }
                (Some(&(_, bill, total)), _) => {
                    let quantity = filled_in(quantity, record)?;
                    let parent = self.found.bills[bill].parent.unwrap_or(component);
                    has_multiplied_parts |= total != 1.0;
                    let per = if self.is_cumulative && total > 0.0 { total } else { self.batch(parent, &line)? };
                    self.found.bills[bill].lines.push(BillLine { component, quantity: quantity / per, line });
                }
                (None, Some(top)) if self.item(top)? != component => {
                    let parent = self.item(top)?;
                    let quantity = quantity.unwrap_or(1.0) / self.batch(parent, &line)?;
                    self.bill(parent, String::new()).lines.push(BillLine { component, quantity, line });
                }
                (None, _) => {
                    self.found.has_own_tops |= depth == 0;
                    if depth == 0
                        && quantity.is_some_and(|quantity| quantity > 1.0)
                        && !self.is_cumulative
                        && !table.has(Key::BaseQuantity)
                    {
                        batches.add(format!("`{}`", self.items.all.ids[component]));
                    }
                    let batch = record.number(Key::BaseQuantity)?.filter(|&batch| batch > 0.0).unwrap_or(1.0);
                    self.found.tops.push(BillLine { component, quantity: quantity.unwrap_or(1.0) / batch, line });
                }
            }
            path.push((depth, self.found.bills.len(), quantity.unwrap_or(1.0)));
            self.found.bills.push(Bill {
                parent: Some(component),
                label: String::new(),
                route: None,
                lines: Vec::new(),
            });
        }
        // SAP's multi-level explosion gives quantities per end product, and other programs' per parent.
        let is_explosion = table
            .column(Key::Level)
            .is_some_and(|column| ["explosion", "auflosung"].iter().any(|word| plain(&column.header).contains(word)));
        if is_explosion && has_multiplied_parts && !self.is_cumulative {
            let text = format!(
                "{}: {} is taken per parent, though an explosion may give it per end product",
                table.name,
                table.cite(Key::Quantity).1
            );
            account.warn(Effect::Quantities, Subject::Choice(Choice::Cumulative), text, "if so, give --cumulative");
        }
        if batches.any() {
            let text = format!(
                "{}: the top row of {batches} has more than 1 in {}, yet the rows below are taken as for one",
                table.name,
                table.cite(Key::Quantity).1
            );
            account.warn(
                Effect::Quantities,
                Subject::Choice(Choice::Cumulative),
                text,
                "if they are for all of them, give --cumulative",
            );
        }
        Ok(())
    }

    /// Materials go to the product of their operation. Where some quantities are negative, those are used up and the
    /// others are made.
    fn by_operation(&mut self, operations: &mut Operations<'a>) -> Result<(), Refusal> {
        let table = self.found.table;
        let is_signed =
            table.column(Key::Quantity).is_some_and(|column| column.profile.any_number(|quantity| quantity < 0.0));
        let mut inputs: Vec<(usize, BillLine<'a>)> = Vec::new();
        let mut outputs: HashMap<usize, f64> = HashMap::new();
        for record in table.records() {
            let operation = operations.all.named(record.need(Key::Task)?)?;
            let (component, quantity) = self.component(record)?;
            let quantity = filled_in(quantity, record)?;
            let is_called_output =
                record.all(Key::Type).any(|field| Words::of(&field.text()).has_any(&[Concept::Base, Concept::Work]));
            let is_output = if is_signed {
                quantity > 0.0
            } else {
                is_called_output || operations.product(operation) == Some(component)
            };
            let route = operations.route(operation).0;
            if is_output && operations.product(operation).is_none_or(|product| product == component) {
                operations.all[route].item.get_or_insert(component);
                *outputs.entry(route).or_default() += quantity;
            } else {
                let quantity = if is_output { -quantity } else { quantity.abs() };
                inputs.push((operation, BillLine { component, quantity, line: Line::new(record) }));
            }
        }
        for (operation, mut line) in inputs {
            let Some(parent) = operations.product(operation) else {
                self.orphans.add(format!("the operation `{}`", operations.all.ids[operation]));
                continue;
            };
            let (route, is_alternative) = operations.route(operation);
            line.quantity /= outputs.get(&route).copied().filter(|&made| made > 0.0).unwrap_or(1.0);
            // Operations that each give the product are alternatives. Others are steps, whose materials add up.
            let is_own_way = is_alternative || outputs.contains_key(&route);
            self.items.all[parent].is_listed = true;
            let bill = self.bill(parent, if is_own_way { operations.all.ids[route].clone() } else { String::new() });
            bill.route = is_own_way.then_some(route);
            bill.lines.push(line);
        }
        Ok(())
    }
}
