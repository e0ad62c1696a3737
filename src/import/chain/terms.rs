//! Each item's costs, lead times, lot rules and supplier, from whichever tables give them.

use std::collections::{BTreeMap, HashMap};

use jiff::civil::Date;

use super::items::{Fact, Items, rows_by_item};
use crate::import::account::{Account, Effect, Examples, Refusal};
use crate::import::table::{Field, InputTable, Line, Record};
use crate::import::values::{Decimal, Duration, TimeUnit, loose};
use crate::import::vocabulary::{Concept, Key, Role, State, Words, figures_of, plain};
use crate::negotiation::quantity;
use crate::scenario::keys::Import;
use crate::scenario::keys::chain::ITEM;
use crate::tolerance;

const LEAD_TIMES: [(Key, Option<TimeUnit>); 8] = [
    (Key::LeadTimePeriods, Some(TimeUnit::Period)),
    (Key::LeadTime, None),
    (Key::LeadTimeSeconds, Some(TimeUnit::Second)),
    (Key::LeadTimeHours, Some(TimeUnit::Hour)),
    (Key::LeadTimeDays, Some(TimeUnit::Day)),
    (Key::LeadTimeWorkingDays, Some(TimeUnit::WorkingDay)),
    (Key::LeadTimeWeeks, Some(TimeUnit::Week)),
    (Key::LeadTimeMonths, Some(TimeUnit::Month)),
];

/// Collects the terms, and the doubts about them.
pub struct Terms<'a, 'b> {
    pub items: &'b mut Items<'a>,
    /// By table and key: the items for which another figure was kept.
    overruled: BTreeMap<(usize, Key), (&'a InputTable<'a>, Examples)>,
    /// By table: lot rules that a plan cannot follow.
    odd_rules: BTreeMap<usize, (&'a InputTable<'a>, Examples)>,
}

impl<'a, 'b> Terms<'a, 'b> {
    pub fn new(items: &'b mut Items<'a>) -> Self {
        Self { items, overruled: BTreeMap::new(), odd_rules: BTreeMap::new() }
    }

    /// Reads one row of each item of a list: the source that is marked, or else the first.
    pub fn read_list(&mut self, table: &'a InputTable<'a>, today: Date, account: &mut Account) -> Result<(), Refusal> {
        let mut rows: BTreeMap<usize, Vec<Record<'a>>> = BTreeMap::new();
        for (id, record) in rows_by_item(table) {
            rows.entry(self.items.all.named(id?)?).or_default().push(record);
        }
        let has_sources = table.role == Role::Sources || table.has(Key::Supplier) || table.has(Key::Location);
        let (mut marked, mut first, mut made, mut states) =
            (Examples::default(), Examples::default(), Examples::default(), HashMap::new());
        for (item, records) in rows {
            if table.role == Role::Sources && self.is_made_here(item) {
                made.add(format!("`{}`", self.items.all.ids[item]));
                continue;
            }
            if !has_sources || records.len() == 1 {
                records.into_iter().try_for_each(|record| self.describe(item, record))?;
                continue;
            }
            let mut ranked = Vec::new();
            for &record in &records {
                let line = Line::new(record);
                let (from, to) = line.validity()?;
                let is_void = line.status(&mut states)?.state == State::Closed
                    || from > Some(today)
                    || to.is_some_and(|to| to < today);
                ranked.push(((is_void, line.rank()?), record));
            }
            ranked.sort_by_key(|(rank, _)| *rank);
            let (rank, chosen) = ranked[0];
            let rivals = ranked[1..].iter().filter(|(_, other)| terms_of(*other) != terms_of(chosen));
            let source = chosen
                .text(Key::Supplier)
                .or(chosen.text(Key::Location))
                .unwrap_or_else(|| format!("row {}", chosen.row.number()));
            let choice = format!("{source} for `{}`", self.items.all.ids[item]);
            match rivals.map(|(other, _)| *other).min() {
                Some(next) if next == rank => first.add(choice),
                Some(_) => marked.add(choice),
                None => {}
            }
            self.describe(item, chosen)?;
        }
        if marked.any() {
            account.note(format!("{}: of several sources, the preferred or valid one is used: {marked}.", table.name));
        }
        if first.any() {
            let key = if table.has(Key::Supplier) { Key::Supplier } else { Key::Location };
            let (subject, header) = table.cite(key);
            let text = format!(
                "{}: of several rows by {header}, none is marked as preferred, so the first is used: {first}",
                table.name
            );
            account.warn(
                Effect::Timing,
                subject,
                text,
                "add a column \"Preferred\", or pick rows with `where` in a mapping",
            );
        }
        if made.any() {
            let text = format!("{}: {made} can be bought or made; the plan makes them, by their bills", table.name);
            account.warn(
                Effect::Quantities,
                table.subject(),
                text,
                "to buy one, leave its bill out with `where` in a mapping",
            );
        }
        Ok(())
    }

    /// An item with a bill and a supplier may be made by that supplier, unless something says that it is made here.
    fn is_made_here(&self, item: usize) -> bool {
        let item = &self.items.all[item];
        !item.components.is_empty() && (item.is_bought == Some(false) || item.times.contains_key(&Key::MakeTime))
    }

    /// Takes what a row says about an item.
    fn describe(&mut self, item: usize, record: Record<'a>) -> Result<(), Refusal> {
        self.describe_words(item, record, |_| true)?;
        self.describe_figures(item, record)
    }

    pub fn describe_figures(&mut self, item: usize, record: Record<'a>) -> Result<(), Refusal> {
        for (key, field) in fields(record, declared(Import::Quantity)) {
            let value = field.not_negative(self.items.quantity(item, field, Key::Unit)?)?;
            self.set(item, key, Fact { value, field })?;
        }
        for (key, field) in fields(record, declared(Import::Amount)) {
            self.set(item, key, Fact { value: field.amount()?, field })?;
        }
        for (key, field) in
            fields(record, declared(Import::PerUnit).chain([Key::HoldingRate, Key::UnitCost, Key::UnitSpace]))
        {
            if key == Key::HoldingRate || (key == Key::HoldingCost && field.is_percentage()) {
                self.set(item, Key::HoldingRate, Fact { value: field.share()?, field })?;
            } else if key == Key::BackorderCost && field.is_percentage() {
                let remedy = format!("give an amount per unit and period, or {}", record.table.flag_for(key, "ignore"));
                return Err(field.fault("the cost of a late unit is a percentage", remedy));
            } else {
                let value = field.amount()? / self.items.factor(item, field, None, Key::Unit)?;
                self.set(item, key, Fact { value, field })?;
            }
        }
        if record.table.role != Role::Bom {
            for (key, field) in fields(record, [Key::Yield, Key::Scrap, Key::Loss]) {
                self.set(item, key, Fact { value: lost_share(key, field)?, field })?;
            }
        }
        if let Some(field) = record.get(Key::LotSize) {
            self.lot_rule(item, field)?;
        }
        self.describe_times(item, record)
    }

    /// Takes the names and marks in those of a row's columns that pass a test.
    pub fn describe_words(
        &mut self,
        position: usize,
        record: Record<'a>,
        is_own: impl Fn(Field<'a>) -> bool,
    ) -> Result<(), Refusal> {
        let own = |key: Key| record.get(key).filter(|&field| is_own(field));
        let (id, item) = (&self.items.all.ids[position], &mut self.items.all.entries[position]);
        item.name = item.name.take().or(own(Key::Name).map(|field| field.text().into_owned()));
        item.resource = item.resource.or(own(Key::Resource));
        item.supplier = item.supplier.take().or(own(Key::Supplier).map(|field| field.text().into_owned()));
        if let Some(field) = own(Key::Party) {
            let known = item.party.get_or_insert_with(|| field.text().into_owned());
            if loose(known) != loose(&field.text()) {
                return Err(field.fault(
                    format!("`{id}` already has the party {known}"),
                    "keep one row for it, or make them agree",
                ));
            }
        }
        if record.table.role != Role::Bom {
            item.is_phantom |= says_phantom(&Line::new(record))?.is_some();
        }
        for kind in record.all(Key::Type).filter(|&field| is_own(field)).map(|field| Words::of(&field.text())) {
            let (is_bought, is_made) = (kind.has_any(&[Concept::Buy, Concept::Purchase]), kind.has(Concept::Work));
            item.is_bought = item.is_bought.or((is_bought != is_made).then_some(is_bought));
        }
        Ok(())
    }

    fn describe_times(&mut self, item: usize, record: Record<'a>) -> Result<(), Refusal> {
        let lead_time = LEAD_TIMES.into_iter().find_map(|(key, unit)| Some((Key::LeadTime, record.get(key)?, unit)));
        let others =
            fields(record, [Key::MakeTime, Key::UnitTime, Key::SetupTime]).map(|(key, field)| (key, field, None));
        for (key, field, unit) in lead_time.into_iter().chain(others) {
            let is_lead_time = matches!(key, Key::LeadTime | Key::MakeTime);
            let mut time = field.duration(if is_lead_time { TimeUnit::Month } else { TimeUnit::Minute })?;
            if unit.is_some() && field.signed().is_ok() {
                time.unit = unit;
            }
            if is_lead_time && time.unit.is_none() && counts_seconds(field) {
                time.unit = Some(TimeUnit::Second);
            }
            let known = self.items.all[item].times.get(&key).copied();
            let length = |time: Duration| time.seconds().unwrap_or(time.amount);
            if self.prevails(
                item,
                key,
                Fact { value: length(time), field },
                known.map(|(time, field)| Fact { value: length(time), field }),
            )? {
                self.items.all[item].times.insert(key, (time, field));
            }
        }
        Ok(())
    }

    /// An item without a lead time of its own has that of its supplier.
    pub fn read_suppliers(&mut self, table: &'a InputTable<'a>) -> Result<(), Refusal> {
        let mut rows: HashMap<String, Record<'a>> = HashMap::new();
        for record in table.records() {
            rows.extend(
                [Key::Party, Key::Name].into_iter().filter_map(|key| Some((loose(&record.text(key)?), record))),
            );
        }
        for position in 0..self.items.all.len() {
            let item = &self.items.all[position];
            let supplier = item.supplier.as_ref().or(item.party.as_ref()).and_then(|name| rows.get(&loose(name)));
            if let Some(&record) = supplier
                && !item.times.contains_key(&Key::LeadTime)
            {
                self.describe_times(position, record)?;
            }
        }
        Ok(())
    }

    /// A number is a fixed lot, of which several may be ordered. Textbooks write "L4L", "FOQ 50" or "Min 50".
    fn lot_rule(&mut self, item: usize, field: Field<'a>) -> Result<(), Refusal> {
        const LOT_FOR_LOT: [&str; 9] =
            ["l4l", "lfl", "lotforlot", "lot4lot", "ex", "exact", "exakt", "lotealote", "lotpourlot"];
        let text = field.text();
        if text.starts_with(|first: char| first.is_ascii_digit() || first == '.') && field.quantity().is_ok() {
            let value = self.items.quantity(item, field, Key::Unit)?;
            return self.set(item, Key::LotSize, Fact { value, field });
        }
        let words = Words::of(&text);
        let size = Decimal::Point.read(text.trim_matches(|letter: char| !letter.is_ascii_digit()));
        if LOT_FOR_LOT.contains(&plain(&text).as_str()) {
            return Ok(());
        }
        let is_in_units = words.unknown() == 0 && !words.has_any(&[Concept::Period, Concept::Week]);
        match size {
            Some(value) if is_in_units => {
                self.set(item, if words.has(Concept::Min) { Key::MinLot } else { Key::LotSize }, Fact { value, field })
            }
            _ => {
                let table = field.record.table;
                self.odd_rules
                    .entry(table.reading.place)
                    .or_insert((table, Examples::default()))
                    .1
                    .add(format!("`{text}`"));
                Ok(())
            }
        }
    }

    fn set(&mut self, item: usize, key: Key, fact: Fact<'a>) -> Result<(), Refusal> {
        if self.prevails(item, key, fact, self.items.all[item].facts.get(&key).copied())? {
            self.items.all[item].facts.insert(key, fact);
        }
        Ok(())
    }

    /// Whether a figure takes the place of the one known. An ERP system writes 0 for what was never filled in, and a
    /// supplier's terms come before the item's. Two lists of items that differ settle nothing.
    fn prevails(&mut self, item: usize, key: Key, new: Fact<'a>, known: Option<Fact<'a>>) -> Result<bool, Refusal> {
        let Some(known) = known.filter(|known| known.value != 0.0) else { return Ok(true) };
        let (ours, theirs) = (new.field.record.table, known.field.record.table);
        if new.value == 0.0
            || (new.value - known.value).abs() <= tolerance::RELATIVE * known.value
            || key == Key::UnitCost
        {
            return Ok(false);
        }
        let id = &self.items.all.ids[item];
        if ours.role == Role::Items && theirs.role == Role::Items {
            let cause = format!("`{id}` already has the {} {} from {}", key.name(), known.field.text(), theirs.name);
            let remedy = format!(
                "make them agree, or give {}",
                ours.flag_for(new.field.column.and_then(|column| column.key).unwrap_or(key), "ignore")
            );
            return Err(new.field.fault(cause, remedy));
        }
        let is_new_better = ours.role == Role::Sources && theirs.role != Role::Sources;
        let (kept, lost) = if is_new_better { (new, known) } else { (known, new) };
        let (table, key) = (lost.field.record.table, lost.field.column.and_then(|column| column.key).unwrap_or(key));
        let example = format!("`{id}` ({} in {})", kept.field.text(), kept.field.record.table.name);
        self.overruled.entry((table.reading.place, key)).or_insert((table, Examples::default())).1.add(example);
        Ok(is_new_better)
    }

    pub fn report(self, account: &mut Account) {
        for ((_, key), (table, examples)) in self.overruled {
            let (subject, header) = table.cite(key);
            let text = format!("{}: {header} gives way to another figure for {examples}", table.name);
            account.warn(
                Effect::Timing,
                subject,
                text,
                format!("make them agree, or give {}", table.flag_for(key, "ignore")),
            );
        }
        for (table, rules) in self.odd_rules.into_values() {
            let (subject, header) = table.cite(Key::LotSize);
            let text = format!(
                "{}: the rule {rules} in {header} is not kept to, so the plan picks those lots freely",
                table.name
            );
            account.warn(Effect::Quantities, subject, text, "write a fixed lot as its number");
        }
    }
}

/// A row's filled cells under some keys.
fn fields<'a>(record: Record<'a>, keys: impl IntoIterator<Item = Key>) -> impl Iterator<Item = (Key, Field<'a>)> {
    keys.into_iter().filter_map(move |key| Some((key, record.get(key)?)))
}

/// The keys of an item's declared figures that are read in one way.
fn declared(import: Import) -> impl Iterator<Item = Key> {
    figures_of(ITEM).filter(move |figure| figure.declared.import == import).map(|figure| figure.key)
}

/// The keys of an item's figures, lot rules and lead times.
fn term_keys() -> impl Iterator<Item = Key> {
    let figures = figures_of(ITEM).map(|figure| figure.key);
    figures.chain(LEAD_TIMES.map(|(key, _)| key)).chain([Key::LotSize, Key::MakeTime])
}

/// Whether a table says anything of an item's terms.
pub fn are_in(table: &InputTable<'_>) -> bool {
    table.has(Key::HoldingRate) || term_keys().any(|key| table.has(key))
}

/// What differs between two sources that matters to a plan.
fn terms_of(record: Record<'_>) -> Vec<Option<String>> {
    term_keys().chain([Key::Supplier]).map(|key| record.text(key)).collect()
}

/// Whether a column without a unit counts seconds: whole minutes, of which some add up to an hour or more. As days
/// that would be ten years.
pub fn counts_seconds(field: Field<'_>) -> bool {
    field.column.is_some_and(|column| {
        column.profile.all_numbers(|time| time % 60.0 == 0.0) && column.profile.any_number(|time| time >= 3_600.0)
    })
}

/// The share that is lost, from a cell of yield, scrap or loss.
pub fn lost_share(key: Key, field: Field<'_>) -> Result<f64, Refusal> {
    let share = field.share()?;
    // A yield of 0 was never filled in.
    let lost = if key == Key::Yield && share > 0.0 { 1.0 - share } else { share };
    if !(0.0..1.0).contains(&lost) {
        let cause = format!("`{}` would be a {} of {}%", field.text(), key.name(), quantity(100.0 * share));
        return Err(field.fault(cause, format!("correct it, or give {}", field.record.table.flag_for(key, "KEY"))));
    }
    Ok(lost)
}

/// The cell that marks a line as a phantom.
pub fn says_phantom<'a>(line: &Line<'a>) -> Result<Option<Field<'a>>, Refusal> {
    match line.get(Key::Phantom) {
        Some(field) if field.flag()? => Ok(Some(field)),
        _ => Ok(line.all(Key::Type).find(|&field| {
            // An item of the type "Kit" is often stocked. A bill of that type never is.
            let is_kit = plain(&field.text()) == "kit"
                && !field.header_has(&[Concept::Bom])
                && field.record.table.role.is_master();
            let words = Words::of(&field.text());
            // Among lines of the type "Item", one of the type "Production BOM" stands for that bill's lines.
            let is_inner_bill = field.record.table.role == Role::Bom
                && words.has(Concept::Bom)
                && field.column.is_some_and(|column| column.profile.any(|text| Words::of(text).has(Concept::Item)));
            (words.has(Concept::Phantom) && !is_kit) || is_inner_bill
        })),
    }
}
