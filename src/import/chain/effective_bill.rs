//! Reduces one bill to the lines that apply, and adds them up by component.

use std::cmp::Reverse;
use std::collections::HashMap;

use jiff::civil::Date;

use super::bill_lines::{Bill, BillLine};
use super::items::Items;
use super::operations::Operations;
use super::orders::Orders;
use super::terms::lost_share;
use super::variants;
use crate::import::account::{Account, Effect, Examples, Refusal};
use crate::import::guess::Evidence;
use crate::import::table::{Field, InputTable};
use crate::import::values::loose;
use crate::import::vocabulary::{Concept, Key, RowKind, State, Words, flag};
use crate::negotiation::count;

/// A bill with only the lines that apply, added up by component.
pub struct EffectiveBill<'a> {
    pub bill: Bill<'a>,
    pub table: &'a InputTable<'a>,
    pub parts: Vec<(usize, f64)>,
    pub loss: f64,
    pub rank: Rank,
}

/// Lowest for the bill to use. The fields count in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    is_draft: bool,
    is_not_preferred: bool,
    priority: i64,
    valid_from: Reverse<Option<Date>>,
}

/// What was decided in one table, for the account.
#[derive(Default)]
pub struct Decisions {
    void: usize,
    closed: Examples,
    changing: Examples,
    unknown_states: Examples,
    substitutes: Examples,
    variants: Examples,
    by_period: Examples,
    added_up: Examples,
    by_products: Examples,
    scrap: Examples,
    no_material: Examples,
    per_lot: Examples,
    same_position: Examples,
    pub nothing_left: Examples,
}

/// Whether a cell of a bill speaks of the parent rather than of the component.
pub fn is_about_parent(field: Field<'_>) -> bool {
    let table = field.record.table;
    let (Some(column), Some(component)) = (field.column, table.column(Key::Component)) else { return true };
    let stands_between =
        table.column(Key::Parent).is_some_and(|parent| parent.index < column.index) && column.index < component.index;
    let words = &column.words;
    // A CAD program's "BOM structure" is known by its cells, and speaks of each line.
    let is_of_bill = words.has(Concept::Bom) && column.evidence != Evidence::Values;
    let is_called_so = is_of_bill
        || words.has_any(&[Concept::Parent, Concept::Header])
        || (column.key != Some(Key::Type) && words.has_any(&[Concept::Run, Concept::Work]));
    (stands_between || is_called_so) && !words.has_any(&[Concept::Component, Concept::Line])
}

/// Keeps the lines of one bill that apply.
pub struct LineFilter<'a, 'b> {
    pub parent: usize,
    pub items: &'b Items<'a>,
    pub orders: &'b Orders<'a>,
    pub decisions: &'b mut Decisions,
    pub states: &'b mut HashMap<String, Option<State>>,
}

impl<'a> LineFilter<'a, '_> {
    fn name(&self, line: &BillLine<'_>) -> String {
        format!("`{}` in `{}`", self.items.all.ids[line.component], self.items.all.ids[self.parent])
    }

    pub fn effective(
        &mut self,
        table: &'a InputTable<'a>,
        mut bill: Bill<'a>,
        operations: &Operations<'a>,
    ) -> Result<Option<EffectiveBill<'a>>, Refusal> {
        let is_draft = self.keep_in_force(&mut bill.lines)?;
        if let Some(choice) = variants::keep_one(&mut bill.lines, self.orders.variants.get(&self.parent)) {
            self.decisions.variants.add(format!("{choice} of `{}`", self.items.all.ids[self.parent]));
        }
        self.keep_one_period(&mut bill.lines);
        self.drop_substitutes(&mut bill.lines)?;
        bill.lines.retain(|line| self.is_material(line));
        let Some(first) = bill.lines.first() else { return Ok(None) };
        let (is_not_preferred, own_priority) = first.line.rank()?;
        let route_priority = bill.route.and_then(|route| operations.all[route].priority);
        let (valid_from, _) = first.line.validity()?;
        let rank = Rank {
            is_draft,
            is_not_preferred,
            priority: route_priority.map_or(own_priority, |priority| priority as i64),
            // A bill without a version has no date of its own, only its lines have.
            valid_from: Reverse(if bill.label.is_empty() { None } else { valid_from }),
        };
        let mut parts: Vec<(usize, f64)> = Vec::new();
        let mut places: HashMap<usize, (usize, &BillLine<'a>)> = HashMap::new();
        let mut loss = 0.0;
        for line in &bill.lines {
            let mut quantity = line.quantity;
            for (key, field) in
                [Key::Scrap, Key::Yield, Key::Loss].into_iter().filter_map(|key| Some((key, line.line.get(key)?)))
            {
                let lost = lost_share(key, field)?;
                match key {
                    _ if lost == 0.0 => {}
                    Key::Scrap => {
                        quantity *= 1.0 + lost;
                        self.decisions.scrap.add(self.name(line));
                    }
                    _ if is_about_parent(field) => loss = lost,
                    _ => quantity /= 1.0 - lost,
                }
            }
            match places.get(&line.component) {
                _ if quantity < 0.0 => self.decisions.by_products.add(self.name(line)),
                _ if quantity == 0.0 => {}
                Some(&(place, earlier)) => {
                    parts[place].1 += quantity;
                    if [Key::Position, Key::Task, Key::Level]
                        .iter()
                        .all(|&key| line.line.own.text(key) == earlier.line.own.text(key))
                    {
                        self.decisions.added_up.add(self.name(line));
                    }
                }
                None => {
                    places.insert(line.component, (parts.len(), line));
                    parts.push((line.component, quantity));
                }
            }
        }
        Ok(Some(EffectiveBill { bill, table, parts, loss, rank }))
    }

    /// Keeps the lines that are active and valid on the day of the first demand. Returns whether the bill is a draft.
    fn keep_in_force(&mut self, lines: &mut Vec<BillLine<'a>>) -> Result<bool, Refusal> {
        let (today, last_day) = (self.orders.today(), self.orders.last_day());
        let mut kept: Vec<(Option<Date>, BillLine<'a>)> = Vec::new();
        let mut closed: Vec<String> = Vec::new();
        let mut is_draft = true;
        for line in std::mem::take(lines) {
            let (status, (from, to)) = (line.line.status(self.states)?, line.line.validity()?);
            status.unknown.into_iter().for_each(|status| self.decisions.unknown_states.add(format!("`{status}`")));
            is_draft &= status.state == State::Draft;
            if from.is_some_and(|from| today < from && from <= last_day)
                || to.is_some_and(|to| today <= to && to < last_day)
            {
                self.decisions.changing.add(self.name(&line));
            }
            if status.state == State::Closed {
                closed.push(self.name(&line));
            } else if from > Some(today) || to.is_some_and(|to| to < today) {
                self.decisions.void += 1;
            } else {
                kept.push((from, line));
            }
        }
        if !kept.is_empty() {
            closed.into_iter().for_each(|name| self.decisions.closed.add(name));
        }
        // A later line for the same part and position takes the place of an earlier one.
        let place =
            |line: &BillLine<'_>| (line.component, [Key::Position, Key::Task].map(|key| line.line.own.text(key)));
        let mut latest: HashMap<(usize, [Option<String>; 2]), Option<Date>> = HashMap::new();
        for (from, line) in &kept {
            let known = latest.entry(place(line)).or_default();
            *known = (*known).max(*from);
        }
        let mut first_at: HashMap<[Option<String>; 2], (usize, Option<Date>)> = HashMap::new();
        for (from, line) in kept.iter().filter(|(_, line)| line.line.own.get(Key::Position).is_some()) {
            let (part, since) = *first_at.entry(place(line).1).or_insert((line.component, *from));
            if part != line.component && since != *from {
                self.decisions.same_position.add(self.name(line));
            }
        }
        let count = kept.len();
        lines.extend(kept.into_iter().filter(|(from, line)| latest[&place(line)] == *from).map(|(_, line)| line));
        self.decisions.void += count - lines.len();
        Ok(is_draft)
    }

    /// Whether a line's type leaves it a part that is used up.
    fn is_material(&mut self, line: &BillLine<'a>) -> bool {
        for field in line.line.own.all(Key::Type) {
            let (text, name) = (field.text(), self.name(line));
            let is_of_quantity = field.header_has(&[Concept::Quantity, Concept::Base]);
            let left_out = match RowKind::of(&text) {
                Some(RowKind::ByProduct) => &mut self.decisions.by_products,
                Some(RowKind::NoMaterial) => &mut self.decisions.no_material,
                Some(RowKind::PerLot) if is_of_quantity => {
                    self.decisions.per_lot.add(format!("{name} ({} is {text})", field.header()));
                    continue;
                }
                _ if Words::of(&text).has(Concept::Alternative) => &mut self.decisions.no_material,
                _ => continue,
            };
            left_out.add(format!("{name} ({text})"));
            return false;
        }
        true
    }

    /// A bill with a row for each period is the same bill again, so only its first period counts.
    fn keep_one_period(&mut self, lines: &mut Vec<BillLine<'a>>) {
        let mut first: HashMap<usize, (Option<String>, f64)> = HashMap::new();
        for line in std::mem::take(lines) {
            let period = line.line.own.text(Key::Period);
            let (first_period, quantity) = first.entry(line.component).or_insert((period.clone(), line.quantity));
            if *first_period == period {
                lines.push(line);
            } else if *quantity != line.quantity {
                self.decisions.by_period.add(self.name(&line));
            }
        }
    }

    /// A line that is marked as a substitute goes. Of the lines of one group, the preferred or the first stays.
    fn drop_substitutes(&mut self, lines: &mut Vec<BillLine<'a>>) -> Result<(), Refusal> {
        let mut best: HashMap<String, ((bool, i64), usize)> = HashMap::new();
        let mut groups: Vec<Option<String>> = Vec::new();
        for (position, line) in lines.iter().enumerate() {
            let field = line.line.own.get(Key::Alternative);
            let is_flags = field
                .and_then(|field| field.column)
                .is_some_and(|column| column.profile.is_flags() && !column.words.has(Concept::Group));
            let names_a_part = field.is_some_and(|field| {
                self.items.all.peek(&field.text()).is_some() && !field.header_has(&[Concept::Group])
            });
            groups.push(match field.map(Field::text) {
                Some(text) if is_flags => (flag(&text) == Some(true)).then(String::new),
                Some(text) if !names_a_part && !loose(&text).is_empty() => {
                    let rank = (line.line.rank()?, position);
                    let known = best.entry(loose(&text)).or_insert(rank);
                    *known = (*known).min(rank);
                    Some(loose(&text))
                }
                _ => None,
            });
        }
        for (position, (line, group)) in std::mem::take(lines).into_iter().zip(groups).enumerate() {
            if group.is_none_or(|group| best.get(&group).is_some_and(|best| best.1 == position)) {
                lines.push(line);
            } else {
                self.decisions.substitutes.add(self.name(&line));
            }
        }
        Ok(())
    }
}

impl Decisions {
    pub fn report(&self, table: &InputTable<'_>, today: Date, account: &mut Account) {
        if self.void > 0 {
            account.note(format!("{}: {} left out, as not valid on {today}.", table.name, count(self.void, "line")));
        }
        let validity = if table.has(Key::ValidFrom) { Key::ValidFrom } else { Key::ValidTo };
        let state = [Key::Status, Key::Active].into_iter().find(|&key| table.has(key)).unwrap_or(Key::Closed);
        let pick = "pick rows with `where` in a mapping";
        let mut warn = |examples: &Examples, key: Key, text: &dyn Fn(String) -> String, remedy: &str| {
            if examples.any() {
                let (subject, header) = table.cite(key);
                account.warn(
                    Effect::Quantities,
                    subject,
                    format!("{}: {}: {examples}", table.name, text(header)),
                    remedy,
                );
            }
        };
        warn(
            &self.nothing_left,
            Key::Parent,
            &|_| format!("no bill is active and valid on {today}, so nothing goes into these"),
            "",
        );
        warn(
            &self.changing,
            validity,
            &|header| format!("by {header} some lines change within the plan, which keeps to the bill of {today}"),
            "",
        );
        warn(
            &self.variants,
            Key::Variant,
            &|header| format!("by {header} there are variants, and all demand is planned as one"),
            pick,
        );
        warn(
            &self.by_period,
            Key::Period,
            &|header| format!("quantities differ by {header}, and the first is used"),
            pick,
        );
        warn(&self.closed, state, &|header| format!("lines are left out by {header}"), "");
        warn(
            &self.unknown_states,
            Key::Status,
            &|header| format!("lines count although their {header} is not understood"),
            pick,
        );
        warn(
            &self.substitutes,
            Key::Alternative,
            &|header| format!("by {header} these are substitutes, and left out"),
            pick,
        );
        warn(&self.no_material, Key::Type, &|header| format!("lines are left out by their {header}"), "");
        warn(
            &self.per_lot,
            Key::Type,
            &|_| "a quantity for a whole lot is counted for every unit".to_owned(),
            "divide it by the usual lot",
        );
        warn(
            &self.same_position,
            Key::Position,
            &|header| format!("a part counts beside an older one at the same {header}"),
            "if it replaces that, give the older one its last day",
        );
        warn(&self.by_products, Key::Quantity, &|_| "by-products are left out".to_owned(), "");
        warn(&self.added_up, Key::Component, &|_| "a component that is listed twice is added up".to_owned(), "");
        let divide = format!("if it is a share of what is issued, give {}", table.flag_for(Key::Scrap, "loss"));
        warn(&self.scrap, Key::Scrap, &|header| format!("{header} is added on top of the quantity"), &divide);
    }
}
